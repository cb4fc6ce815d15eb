"""The damage models that a run can use, each of which gives an inventory's rows their curves."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
import polars as pl

from tierod.core.arrays import Bools, Floats, within
from tierod.core.errors import InputError, listing, one_of
from tierod.core.phrases import say
from tierod.core.tables import Table, Tables
from tierod.formats.calibration import read_calibration
from tierod.formats.capacity_classes import read_classes
from tierod.formats.inventory.reading import Distinct, Reading
from tierod.formats.inventory.stock import MAX_REGIONAL_FACTOR, read_stock
from tierod.formats.inventory.types import Types, read_types
from tierod.formats.openquake.fragility import read_fragility
from tierod.formats.text import plain
from tierod.hazard.intensity import IntensityLaw, intensity_law
from tierod.hazard.shaking import Shaking
from tierod.jobs.coefficients import load_tables
from tierod.territory.calibration import Calibration
from tierod.territory.curves import Curves
from tierod.territory.fragility import GRADES, FragilityCurves, FragilitySet
from tierod.territory.macroseismic import MacroseismicCurves
from tierod.territory.typologies import MONUMENTS, TYPOLOGIES, is_among
from tierod.territory.vulnerability import Stock, Vulnerability, vulnerability

METHODS = ("macroseismic", "capacity")


@dataclass(frozen=True)
class Model:
    method: str
    tables: Tables
    law: IntensityLaw
    regional_factor: float = 0
    calibration: Calibration | None = None
    fragility: FragilitySet | None = None
    classes: tuple[list[str], Floats, Floats, Floats] | None = None
    reduction: float = 0
    """Taken off every vulnerability index, as strengthening would."""


@dataclass
class Buildings:
    """A piece's rows as a model sees them."""

    curves: Curves
    typology: pl.Series
    level: Floats
    index: Floats
    bounds: tuple[Curves, Curves] | None = None
    """The curves at the two ends of the index's plausible range."""
    assumptions: list[str] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    extrapolated: Callable[[Shaking, np.ndarray], Bools] | None = None
    """Which of some rows are shaken outside what a calibration saw."""


def choose_model(
    method: str,
    fragility: str | Path | None,
    calibration: str | Path | None,
    classes: str | Path | None,
    regional_factor: float,
    law: str,
    tables: str | Path | None,
) -> Model:
    method = one_of("The method", method, METHODS)
    within("The regional factor", regional_factor, -MAX_REGIONAL_FACTOR, MAX_REGIONAL_FACTOR)
    chosen = {
        "--method capacity": method == "capacity",
        "--fragility": fragility is not None,
        "--calibration": calibration is not None,
        "--regional-factor": regional_factor != 0 and method != "capacity",
    }
    if sum(chosen.values()) > 1:
        raise InputError(
            f"These do not go together: {listing(name for name in chosen if chosen[name])}."
        )
    if classes is not None and method != "capacity":
        raise InputError("--classes goes with --method capacity.")
    coefficients = load_tables(tables)
    return Model(
        method,
        coefficients,
        intensity_law(law, coefficients),
        regional_factor,
        None if calibration is None else read_calibration(Path(calibration)),
        None if fragility is None else read_fragility(Path(fragility)),
        None if classes is None else read_classes(Path(classes)),
    )


def indexed(reading: Reading, types: Types, model: Model) -> tuple[Stock, Vulnerability, Buildings]:
    """Each row's vulnerability index and macroseismic curves, with nothing refused yet."""
    stock = read_stock(reading, types, model.regional_factor, model.tables)
    found = vulnerability(stock, model.tables)
    if model.reduction:
        found = replace(found, index=found.index - model.reduction)
    curves, low, high = (
        MacroseismicCurves(index, found.ductility, found.is_monument)
        for index in (found.index, found.low, found.high)
    )
    assumptions: list[str] = [
        say(
            "The vulnerability index V comes from the type alone at level 0, from a "
            "quick survey at "
            "level 1, and from a detailed index at level 2. The mapping from words and taxonomy "
            "strings to types is model-labelled."
        ),
        say(
            "The plausible range comes from the doubt about V alone. It narrows as the survey "
            "grows, and leaves out the doubt about the shaking."
        ),
    ]
    if model.regional_factor:
        assumptions.append(
            say(
                "A regional factor of {shift:+g} applies to dwellings.", shift=model.regional_factor
            )
        )
        if found.is_monument[reading.usable].all() and reading.is_first:
            reading.understanding.warnings.append(
                say("The regional factor changed nothing: it applies to dwellings only.")
            )
    level = found.level.astype(float)
    return (
        stock,
        found,
        Buildings(
            curves, types.names(), level, found.index, (low, high), assumptions, [*found.tables]
        ),
    )


def macroseismic(reading: Reading, model: Model) -> Buildings:
    stock, found, buildings = indexed(reading, read_types(reading), model)
    reading.take(found.refusals, found.notes)
    buildings.assumptions += [
        say(
            "Macroseismic method: the mean damage grade is 2.5 [1 + tanh((I + 6.25 V − 13.1) / Q)] "
            "(Lagomarsino, eq. 7.5). Monuments' grades are binomial (eq. 7.2), and dwellings' "
            "follow the beta distribution (eq. 6.9)."
        )
    ]
    if model.calibration is not None:
        _calibrate(buildings, reading, stock, found, model.calibration, model.law)
    else:
        buildings.assumptions.append(
            say(
                "The curves are as published. At L'Aquila in 2009 they overstated "
                "dwellings' damage."
            )
        )
    return buildings


def _calibrate(
    buildings: Buildings,
    reading: Reading,
    stock: Stock,
    found: Vulnerability,
    calibration: Calibration,
    law: IntensityLaw,
) -> None:
    kinds = [name in MONUMENTS.rows for name in calibration.types]
    rows = np.isin(found.is_monument, kinds)
    shift = np.array([calibration.type_shifts.get(name, 0) for name in TYPOLOGIES])[stock.typology]
    shift = (
        shift + calibration.regional_factor + _column_shifts(reading, calibration, rows)
    ) * rows
    reading.note(~rows, say("not calibrated, since the survey had no building of this kind"))
    reading.note(
        rows & ~is_among(stock.typology, calibration.types), say("calibrated on other types")
    )

    ductility = found.ductility * np.where(rows, calibration.ductility_factor, 1)
    own_law = (
        None
        if calibration.law is None
        else replace(law, c1=calibration.law[0], c2=calibration.law[1])
    )
    buildings.curves, low, high = (
        MacroseismicCurves(
            index + shift, ductility, found.is_monument, rows, own_law, calibration.dispersion
        )
        for index in (found.index, found.low, found.high)
    )
    buildings.bounds, buildings.index = (low, high), found.index + shift
    buildings.assumptions.append(
        say(
            "A calibration shifts V by {shift:+.3f}, with its further terms.",
            shift=calibration.regional_factor,
        )
    )
    if own_law is not None:
        buildings.assumptions.append(
            say(
                "Calibrated rows follow the PGA, as their survey did, through PGA = {c1:.3g} × "
                "{c2:.3g}^(I − 5) g. That I is a fitted quantity, not the intensity shown.",
                c1=own_law.c1,
                c2=own_law.c2,
            )
        )

    def extrapolated(shaking: Shaking, among: np.ndarray) -> Bools:
        least, most = calibration.pga_range or calibration.intensity_range or (-np.inf, np.inf)
        level = shaking.pga if calibration.pga_range else shaking.intensity
        return np.asarray(rows[among] & ((level < least) | (level > most)))

    buildings.extrapolated = extrapolated


def _column_shifts(reading: Reading, calibration: Calibration, rows: Bools) -> Floats:
    total = np.zeros(reading.size)
    headings = {plain(name): name for name in reading.sheet.frame.columns}
    for column, by_level in calibration.column_shifts.items():
        shifts = np.full(reading.size, np.nan)
        if heading := headings.get(plain(column)):
            levels = Distinct.of(reading.use("calibration", heading))
            known = {plain(level): value for level, value in by_level.items()}
            shifts = levels.spread([known.get(plain(text)) for text in levels.texts])
        reading.note(rows & np.isnan(shifts), f"{say('calibrated without this term')}: {column}")
        total += np.nan_to_num(shifts)
    return total


def by_fragility(reading: Reading, fragility: FragilitySet) -> Buildings:
    """A row takes the function named in its `fragility` or type column, or named for its type."""
    numbers = {name: i for i, name in enumerate(fragility.functions)}
    function = np.full(reading.size, -1)
    shown = pl.repeat(None, reading.size, dtype=pl.String, eager=True)
    for role in ("fragility", "typology"):
        for column in reading.candidates(role):
            texts = Distinct.of(reading.use(role, column))
            named = texts.spread([numbers.get(text, -1) for text in texts.texts], np.int64)
            function, shown = (
                np.where(function < 0, named, function),
                shown.fill_null(texts.rows().replace("", None)),
            )
    types = read_types(reading, exempt=shown.is_not_null().to_numpy())
    by_type = np.array([*(numbers.get(name, -1) for name in TYPOLOGIES), -1, -1])[types.codes]
    function = np.where(function < 0, by_type, function)
    reading.refuse(function < 0, say("no fragility function"), shown.fill_null(types.names()))
    if len(fragility.states) < GRADES:
        reading.understanding.warnings.append(
            say(
                "{name} has {states} limit states, taken as grades 1 to {states}. No building "
                "reaches grade 5, so collapses and deaths are understated unless --tables says "
                "what the last state costs.",
                name=fragility.name,
                states=len(fragility.states),
            )
        )
    curves = FragilityCurves(np.maximum(function, 0), tuple(fragility.functions.values()))
    names = types.names().fill_null(pl.Series([*numbers, None]).gather(function))
    blank = np.full(reading.size, np.nan)
    line = say(
        "Damage follows the fragility functions of {name}, read as OpenQuake reads them.",
        name=fragility.name,
    )
    return Buildings(curves, names, blank, blank, assumptions=[line])
