"""The seismic action at one site."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import polars as pl

from tierod.core.arrays import Floats, floats, within
from tierod.core.errors import InputError, one_of
from tierod.core.phrases import say
from tierod.core.tables import Tables
from tierod.formats.spectra import read_profile
from tierod.hazard import codes, near_fault
from tierod.hazard.action import SiteSpectra
from tierod.hazard.codes import CODES, SOILS, Ground
from tierod.hazard.ground_type import GROUND_TYPES, ground_type
from tierod.hazard.spectrum import Spectrum, is_tabulated, to_displacement
from tierod.jobs import site_action
from tierod.jobs.answer import Answer
from tierod.jobs.arguments import converting
from tierod.jobs.coefficients import load_tables
from tierod.jobs.site_action import Action, Earthquake
from tierod.jobs.site_spectra import NearFault, Series, floor_series, floor_warnings

if TYPE_CHECKING:
    from matplotlib.figure import Figure

LONGEST_DRAWN = 4.0


@converting
def site(
    *,
    lon: float | None = None,
    lat: float | None = None,
    datum: str = "wgs84",
    grid: str | Path | None = None,
    ag: float | None = None,
    f0: float | None = None,
    tc_star: float | None = None,
    zone: str | None = None,
    spectrum: str | Path | None = None,
    code: str | None = None,
    return_period: float | None = None,
    limit_state: str | None = None,
    nominal_life: float = 50,
    use_class: str = "II",
    inspections: int = 1,
    importance: float | str | None = None,
    use: str | None = None,
    soil: str | None = None,
    profile: str | Path | None = None,
    records: str | Path | Sequence[str | Path] = (),
    units: str | None = None,
    water_table: float | None = None,
    topography: str = "T1",
    relative_height: float = 1,
    damping: float = 5,
    q: float | None = None,
    vertical: bool = False,
    floor: Sequence[float] | None = None,
    magnitude: float | None = None,
    distance: Sequence[float] = (),
    fault: str = "strike-slip",
    along: float | None = None,
    angle: float = 0,
    pulse_period: float | None = None,
    pulse_on_site: bool = False,
    periods: Sequence[float] | None = None,
    tables: str | Path | None = None,
    td: float | None = None,
) -> Answer:
    """A site's hazard parameters and spectra. The arguments are the options of `tierod site`.

    State the hazard by `lon` and `lat` on Italy's grid, by `ag`, by a Greek `zone`, or by a
    `spectrum` file.
    """
    coefficients = load_tables(tables)
    if (lon is None) != (lat is None):
        raise InputError("Give both --lon and --lat.")
    site_action.choose_source(lon=lon, ag=ag, zone=zone, spectrum=spectrum)
    if ag is None and (f0, tc_star) != (None, None):
        raise InputError("--f0 and --tc-star go with --ag.")
    default_code = "ec8-type1" if zone else "opcm3274" if use and ag is not None else "ntc2018"
    code = one_of("The code", code or default_code, CODES)
    if td is not None:
        within("TD", td, *codes.TD_RANGE, "s")
        if code not in codes.FIXED_SHAPES or spectrum is not None:
            raise InputError("--td goes with a --zone, or with a --code of fixed shape.")
    _check_ground(soil, profile, bool(records), (units, water_table) != (None, None))
    layers = (
        None
        if profile is None or records
        else ground_type(read_profile(Path(profile)), code, coefficients)
    )
    ground = Ground.named(layers.soil if layers else soil or "A", topography, relative_height)
    wanted = Earthquake(
        return_period, limit_state, nominal_life, use_class, inspections, importance, use
    )
    spectra = SiteSpectra(code, ground, coefficients, wanted.factor(), td)

    if lon is not None and lat is not None:
        action = site_action.on_grid((lon, lat, datum), grid, wanted, spectra)
    elif ag is not None:
        action = site_action.typed_in(ag, f0, tc_star, wanted, spectra)
    elif zone is not None:
        action = site_action.in_zone(zone, wanted, spectra)
    else:
        action = site_action.from_file(Path(spectrum or ""), wanted)
    _describe_ground(action, ground, stated=bool(soil or profile))
    if layers:
        action.values["profile"] = {**layers.averages, "bedrock_depth": layers.bedrock_depth}
        action.tables.append(coefficients[GROUND_TYPES])
        action.warnings += layers.remarks

    on_rock = []
    if records:
        from tierod.jobs.site_response import amplify

        on_rock = amplify(action, Path(profile or ""), records, units, water_table, damping)
    series = _code_series(action, code, ground, damping, q, vertical, coefficients) + on_rock
    if floor is not None:
        series += floor_series(action.spectrum, floor, damping)
        action.warnings += floor_warnings(action.spectrum, floor, damping)
    vs30 = action.values.get("profile", {}).get("vs30")
    if not vs30 and magnitude is not None and distance and not pulse_on_site:
        action.tables.append(coefficients[GROUND_TYPES].part("typical_vs30"))
    vs30 = vs30 or coefficients[GROUND_TYPES].cell(SOILS[ground.soil], "typical_vs30")
    source = None if magnitude is None else NearFault(magnitude, fault, along, angle, pulse_period)
    series += _pulse_series(
        action, source, distance, None if pulse_on_site else vs30, damping, coefficients
    )
    return _answer(action, series, periods)


def _check_ground(soil: object, profile: object, has_records: bool, has_details: bool) -> None:
    if profile is not None and soil is not None:
        raise InputError("Give --soil or --profile, not both.")
    if has_records and profile is None:
        raise InputError("--records needs the soil's --profile.")
    if has_details and not has_records:
        raise InputError("--units and --water-table go with --records.")


def _describe_ground(action: Action, ground: Ground, stated: bool) -> None:
    if is_tabulated(action.spectrum):
        if ground != Ground():
            action.warnings.append(
                say("Your spectrum is taken to include its soil and topography.")
            )
        return
    action.values |= {"soil": SOILS[ground.soil], "topography": codes.SLOPES[ground.slope]}
    if not stated:
        action.warnings.append(say("No soil was given, so this is on rock (A)."))


def _code_series(
    action: Action,
    code: str,
    ground: Ground,
    damping: float,
    q: float | None,
    vertical: bool,
    tables: Tables,
) -> list[Series]:
    spectrum = action.spectrum
    label = say("{name}, elastic, {damping:g} %", name=spectrum.name, damping=damping)
    series = [Series("sa", label, partial(spectrum.elastic, damping=damping))]
    if q is not None:
        series.append(
            Series(
                "design",
                say("Design, q = {q:g}", q=q),
                partial(spectrum.design, q=q),
                elastic=False,
            )
        )
    if vertical:
        if is_tabulated(spectrum):
            raise InputError("Only a code has a vertical spectrum; leave out --vertical.")
        upright = codes.vertical_spectrum(spectrum, code, ground, tables)
        series.append(Series("vertical", upright.name, partial(upright.elastic, damping=damping)))
        action.tables.append(tables[codes.VERTICAL].part(code))
    return series


def _pulse_series(
    action: Action,
    source: NearFault | None,
    distances: Sequence[float],
    vs30: float | None,
    damping: float,
    tables: Tables,
) -> list[Series]:
    if source is None:
        if distances:
            raise InputError("--distance goes with --magnitude.")
        return []
    wanted: Sequence[float | None] = list(dict.fromkeys(distances))
    found = [source.at(km, action.spectrum, vs30, damping, tables) for km in wanted or [None]]
    action.values["near_fault"] = [values for _, values in found]
    action.tables.append(tables[near_fault.PULSE])
    if source.along is None or not distances:
        action.warnings.append(
            say(
                "Near-fault spectra assume a pulse. For its probability, give --distance "
                "and --along."
            )
        )
    if source.pulse_period is not None and (vs30 is None or not distances):
        action.warnings.append(
            say(
                "Neither a fixed pulse period nor the site's own spectrum has a scatter, so the "
                "low and high near-fault spectra equal the mean."
            )
        )
    return [series for series, _ in found]


def _default_periods(spectrum: Spectrum) -> Floats:
    longest = min(LONGEST_DRAWN, spectrum.longest_period)
    even = np.concatenate([np.arange(0, 100) / 100, np.arange(20, 81) / 20])
    corners = (
        []
        if is_tabulated(spectrum)
        else [float(t) for t in (spectrum.tb, spectrum.tc, spectrum.td)]
    )
    periods = np.unique(np.concatenate([even, floats(corners)]).round(6))
    return periods[periods <= longest]


def _answer(action: Action, series: list[Series], asked: Sequence[float] | None) -> Answer:
    dense = _default_periods(action.spectrum)
    periods = dense if asked is None else floats(asked)
    columns = {"period": periods}
    for one in series:
        columns[one.column] = one.at(periods)
        if one.band:
            columns[f"{one.column}_low"], columns[f"{one.column}_high"] = (
                edge(periods) for edge in one.band
            )
        if one.column == "sa":
            columns["sd"] = to_displacement(columns["sa"], periods)
    table = pl.DataFrame(columns)

    def draw() -> "Figure":
        from tierod.report.spectra import Curve, spectra_figure

        curves = []
        for one in series:
            low, high = (edge(dense) for edge in one.band) if one.band else (None, None)
            curves.append(Curve(one.label, dense, one.at(dense), low, high, one.elastic))
        return spectra_figure(_title(action), curves)

    values = {
        "code": action.spectrum.name,
        **site_action.parameters(action.spectrum),
        **action.values,
    }
    return Answer(
        {**values, "spectrum": table.to_dicts()}, action.warnings, action.tables, table, draw
    )


def _title(action: Action) -> str:
    values = action.values
    parts = [
        f"ag {values.get('rock_ag', float(action.spectrum.ag)):.3f} g",
        say("soil {soil}, {topography}", **values) if "soil" in values else "",
        values.get("limit_state", ""),
        say("{return_period:.0f} years", **values) if "return_period" in values else "",
    ]
    return ", ".join(filter(None, parts))
