"""A survey of observed damage, pooled into the cells that a calibration is fitted on."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import polars as pl
from scipy.special import logit

from tierod.core.arrays import Bools, Ints, distinct_rows
from tierod.core.errors import InputError
from tierod.core.phrases import say
from tierod.formats.inventory.columns import find_heading
from tierod.formats.inventory.exposed import read_exposed
from tierod.formats.inventory.positions import read_positions
from tierod.formats.inventory.reading import Distinct, Reading
from tierod.formats.inventory.shaking import has_shaking, read_shaking
from tierod.formats.text import plain
from tierod.jobs.territory.models import Model, macroseismic
from tierod.territory.calibration import Calibration
from tierod.territory.fitting import Cells
from tierod.territory.macroseismic import (
    MacroseismicCurves,
)

LEAST_BUILDINGS = 30
LEAST_PLACES = 5
MOST_FOLDS = 40
MOST_LEVELS = 30
REGIONAL, DUCTILITY, LAW, TYPOLOGY = "regional_factor", "ductility", "intensity_law", "typology"
_CELL_DEGREES = 0.1
_POOLED_INTENSITY = 0.02


@dataclass(frozen=True)
class Survey:
    """The pooled survey, and what turns coefficients back into a calibration."""

    cells: Cells
    places: list[str]
    levels: dict[str, list[str]]
    is_monument: Bools
    pivot: float
    plain: Calibration
    """With the survey's types and range, and no term yet."""


def warnings_of(reading: Reading) -> list[str]:
    reasons = reading.refusals.alias("reason").drop_nulls().value_counts(sort=True).head(10)
    left_out = [
        say("Left out, {rows:,} row(s): {reason}.", rows=n, reason=text)
        for text, n in reasons.rows()
    ]
    return [*reading.understanding.warnings, *left_out]


def _grade(text: str) -> float | None:
    match = re.fullmatch(r"(?:DS?|G)?\s*([0-5])(?:[.,]0*)?", text.upper())
    return float(match[1]) if match else None


def pool(reading: Reading, model: Model, extra: Sequence[str]) -> Survey:
    source = reading.sheet.source
    if not (reading.candidates("damage") and has_shaking(reading)):
        raise InputError(
            f"{source} needs a column damage (grades 0 to 5), and intensity or pga. Name one with "
            "--column damage=NAME."
        )
    buildings = macroseismic(reading, model)
    curves = buildings.curves
    assert isinstance(curves, MacroseismicCurves)
    grade, count = reading.coded("damage", _grade, required=True), read_exposed(reading)["count"]
    shaking = read_shaking(reading, model.law)
    reading.take(shaking.refusals, {})
    reading.refuse(np.isnan(grade), say("no damage given"))
    reading.refuse(np.isinf(shaking.intensity) | (count == 0), say("no shaking, or no buildings"))
    rows = np.flatnonzero(reading.usable)
    if count[rows].sum() < LEAST_BUILDINGS:
        raise InputError(
            "\n".join(
                [f"{source} has under {LEAST_BUILDINGS} usable buildings.", *warnings_of(reading)]
            )
        )
    curves, shaking = curves.take(rows), shaking.take(rows)
    by_pga = bool(np.isnan(shaking.given["MMI"]).all())

    names = [
        *reading.candidates("height")[:1],
        *(find_heading(n, reading.sheet.frame.columns, source) for n in extra),
    ]
    if (observed := reading.candidates("damage")[0]) in names:
        raise InputError(
            f'Column "{observed}" is the damage to be predicted, so it cannot be a --term too.'
        )
    factors = {TYPOLOGY: buildings.typology, **{name: reading.use("terms", name) for name in names}}
    levels = {
        name: _levels(name, cells.gather(rows), insist=name in extra)
        for name, cells in factors.items()
    }
    levels = {name: found for name, found in levels.items() if len(found.texts) > 1}
    places, fold, is_placed = _places(reading, rows)

    first, cell = distinct_rows(
        places.which,
        curves.index,
        curves.ductility,
        (shaking.intensity / _POOLED_INTENSITY).round(),
        *(d.which for d in levels.values()),
    )
    counts = np.zeros((len(first), 6))
    np.add.at(counts, (cell, grade[rows].astype(int)), count[rows])
    weight = counts.sum(axis=1)
    intensity = np.bincount(cell, count[rows] * shaking.intensity) / weight
    curves, pivot = curves.take(first), float(np.average(intensity, weights=weight))
    published = logit(curves.mean(replace(shaking, given={"MMI": intensity})) / 5)
    per_degree = (2 / curves.ductility)[:, None]
    terms = {REGIONAL: per_degree}
    if is_placed:
        terms[DUCTILITY] = published[:, None]
        if by_pga:
            terms[LAW] = per_degree * (intensity - pivot)[:, None]
        for name, found in levels.items():
            indicators = np.eye(len(found.texts))[found.which[first]]
            terms[name] = per_degree * (indicators - np.average(indicators, axis=0, weights=weight))
    level = shaking.pga if by_pga else shaking.intensity
    span = float(level.min()), float(level.max())
    plain_calibration = Calibration(
        0,
        tuple(buildings.typology.gather(rows).unique().sort()),
        intensity_range=None if by_pga else span,
        pga_range=span if by_pga else None,
        law=(model.law.c1, model.law.c2) if by_pga else None,
    )
    cells = Cells(published, terms, counts, places.which[first], fold[places.which[first]])
    return Survey(
        cells,
        places.texts,
        {n: d.texts for n, d in levels.items()},
        curves.is_monument,
        pivot,
        plain_calibration,
    )


def _levels(name: str, cells: pl.Series, insist: bool) -> Distinct:
    found = Distinct.of(cells)
    spelling = {plain(text): text for text in reversed(found.texts)}
    if len(spelling) <= MOST_LEVELS:
        return Distinct.of(
            pl.Series([spelling[plain(text)] for text in found.texts]).gather(found.which)
        )
    if insist:
        raise InputError(
            f'Column "{name}" has {len(spelling):,} values; a term takes at most {MOST_LEVELS}.'
        )
    return Distinct([""], found.which * 0)


def _places(reading: Reading, rows: Ints) -> tuple[Distinct, Ints, bool]:
    """Municipalities or else map cells, the fold of each, and whether they are real places."""
    names = (
        reading.text("municipality")
        .gather(rows)
        .cast(pl.String)
        .str.strip_chars()
        .str.to_uppercase()
    )
    if names.n_unique() < LEAST_PLACES:
        positions = read_positions(reading, needed=False)
        x, y = (
            pl.Series(v[rows] // _CELL_DEGREES * _CELL_DEGREES).round(1).cast(pl.String)
            for v in (positions.lon, positions.lat)
        )
        names = x + " " + y
    is_placed = names.n_unique() >= LEAST_PLACES
    if not is_placed:
        names = pl.Series(np.arange(len(rows)) % (2 * LEAST_PLACES))
        reading.understanding.warnings.append(
            say(
                "With under five municipalities nothing can be tested on a place left "
                "out. Only the "
                "regional factor is fitted, and its interval and errors are too hopeful."
            )
        )
    places = Distinct.of(names)
    if len(places.texts) < 3:
        raise InputError(f"{reading.sheet.source} has too few rows to leave any out of a fit.")
    return places, np.arange(len(places.texts)) % MOST_FOLDS, is_placed
