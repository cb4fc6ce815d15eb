"""The fragility curves of one type or class, and its capacity against a demand."""

from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from tierod.core.arrays import within
from tierod.core.errors import InputError
from tierod.formats.inventory.inventory import read_inventory
from tierod.formats.inventory.reading import Reading
from tierod.formats.spectra import read_spectrum
from tierod.hazard.shaking import Shaking
from tierod.hazard.spectrum import to_displacement
from tierod.hazard.units import MAX_PGA
from tierod.jobs.answer import Answer
from tierod.jobs.arguments import converting
from tierod.jobs.territory.models import choose_model
from tierod.jobs.territory.piece import buildings_of
from tierod.masonry.damage_states import grades_from
from tierod.territory.capacity import CapacityCurves
from tierod.territory.vulnerability import NEEDS_YEAR

_INTENSITIES = np.arange(8, 25) / 2
_ACCELERATIONS = np.arange(0, 31) / 20


@converting
def curves(
    name: str,
    *,
    method: str = "macroseismic",
    storeys: int | None = None,
    year: int | None = None,
    period: float | None = None,
    pga: float | None = None,
    spectrum: str | Path | None = None,
    fragility: str | Path | None = None,
    calibration: str | Path | None = None,
    classes: str | Path | None = None,
    intensity_law: str = "lagomarsino",
    regional_factor: float = 0.0,
    tables: str | Path | None = None,
) -> Answer:
    """The chance of reaching each grade as shaking grows, for a type, a class or a function.

    With the capacity method and a `pga` or a `spectrum`, also the performance point.
    """
    model = choose_model(
        method, fragility, calibration, classes, regional_factor, intensity_law, tables
    )
    reading = Reading(
        read_inventory([{"typology": name, "storeys": storeys, "year": year, "period": period}]), {}
    )
    buildings = buildings_of(reading, model)
    if not reading.usable[0]:
        reason = reading.refusals[0]
        mend = (
            "Give it as in --year 1930."
            if reason == NEEDS_YEAR
            else "Barcelona's classes, such as rc_mid, need --method capacity."
        )
        raise InputError(f'"{name}" has no curves: {reason}. {mend}')
    found, (measure,) = buildings.curves, buildings.curves.measures()
    if pga is not None and spectrum is not None:
        raise InputError("Give --pga or --spectrum, not both.")
    event = (
        None
        if pga is None
        else Shaking({"PGA": within("The PGA", [pga], 0, MAX_PGA, "g")}, model.law)
    )
    shape = None if spectrum is None else read_spectrum(Path(spectrum))
    event = event if shape is None else Shaking.of_spectrum(shape, model.law)

    def reached(levels: np.ndarray) -> np.ndarray:
        scaled = None if shape is None else shape.scaled(levels[:, None] / shape.pga)
        return found.damage(Shaking({measure: levels[:, None]}, model.law, scaled)).exceedance[
            ..., 0
        ]

    levels = _INTENSITIES if measure == "MMI" else _ACCELERATIONS
    table = pl.DataFrame(
        {measure: levels, **{f"D{k}": v for k, v in enumerate(reached(levels), 1)}}
    )
    index = float(buildings.index[0])
    values: dict[str, Any] = {
        "name": name,
        "vulnerability_index": None if np.isnan(index) else index,
    }
    demand = None if event is None else event.demand(model.tables)
    if isinstance(found, CapacityCurves):
        values |= {"period": float(found.period[0]), "ay": float(found.ay[0])}
        values["dy"] = float(to_displacement(found.ay, found.period)[0])
        states = zip(found.thresholds[:, 0].tolist(), found.dispersions[:, 0].tolist(), strict=True)
        values["states"] = [
            {"state": k, "sd": sd, "beta": beta} for k, (sd, beta) in enumerate(states, 1)
        ]
        values["performance_point"] = (
            None if demand is None else float(found.displacement(demand)[0])
        )
    if event is not None and event.has(measure):
        values["chances"] = {
            f"p{k}": float(p[0]) for k, p in enumerate(grades_from(found.damage(event).exceedance))
        }

    def draw() -> Any:
        from tierod.report.fragility import curves_figure

        fine = np.linspace(levels[0], levels[-1], 300)
        return curves_figure(values, measure, fine, reached(fine), demand)

    return Answer({**values, "fragility": table.to_dicts()}, (), buildings.tables, table, draw)
