"""A scenario as a job for OpenQuake."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
import polars as pl

from tierod.core.arrays import Floats, Ints, distinct_rows
from tierod.core.errors import InputError
from tierod.formats.inventory.inventory import Inventory
from tierod.formats.openquake.job import write_job
from tierod.hazard.ensembles import Ensemble
from tierod.hazard.intensity import HIGHEST
from tierod.hazard.shaking import Shaking
from tierod.hazard.spectrum import at_sites
from tierod.jobs.territory.piece import Plan, Work
from tierod.territory.curves import Curves
from tierod.territory.fragility import Discrete

MAX_CURVES = 5000
_INTENSITIES = np.linspace(0.05, HIGHEST, 240)
_ACCELERATIONS = np.geomspace(1e-4, 10, 500)
_SITES_AT_A_TIME = 2000


def export_job(plan: Plan, inventory: Inventory, folder: Path) -> None:
    """Each distinct curve becomes a table fine enough for straight lines between its points."""
    work = Work(plan, replace(inventory, sheet=inventory.sheet.whole()), None)
    if isinstance(work.shaking, Ensemble) and work.shaking.rates is not None:
        raise InputError("Only a scenario can be written as an OpenQuake job.")
    rows = work.rows[work.positions.known()[work.rows]]
    if len(rows) < len(work.rows) or not len(rows):
        raise InputError("OpenQuake needs a position for every assessed row, and at least one row.")
    curves = work.buildings.curves.take(rows)
    lon, lat = work.positions.lon[rows].round(5), work.positions.lat[rows].round(5)
    first_at_site, site = distinct_rows(lon, lat)

    first, curve = curves.alike(*_shapes(work, rows))
    if len(first) > MAX_CURVES:
        raise InputError(
            f"The rows have {len(first):,} distinct curves; the limit for a job is {MAX_CURVES:,}."
        )
    functions = [
        _tabulated(curves.take(first[[i]]), work, rows[first[[i]]]) for i in range(len(first))
    ]
    measures = list(dict.fromkeys(function.measure for function in functions))
    if isinstance(work.shaking, Shaking):
        levels = work.shaking.take(rows).measure(measures[0])
        if not np.allclose(levels, levels[first_at_site][site], rtol=1e-3):
            raise InputError(
                "Rows at one position have different shaking, which OpenQuake cannot hold."
            )

    exposed = work.amounts()
    assets = pl.DataFrame(
        {"id": rows + 1, "lon": lon, "lat": lat, "taxonomy": curve, "number": exposed["count"]}
    )
    assets = assets.with_columns(
        pl.format("row_{}", "id").alias("id"),
        pl.format("curve_{}", "taxonomy").alias("taxonomy"),
        structural=exposed.get("value", exposed["count"]),
        **({"night": exposed["occupants"]} if "occupants" in exposed else {}),
    )
    sites = pl.DataFrame(
        {"site_id": range(len(first_at_site)), "lon": lon[first_at_site], "lat": lat[first_at_site]}
    )
    write_job(folder, assets, functions, sites, _fields(work, rows[first_at_site], measures))


def _local(work: Work, rows: Ints) -> Shaking:
    shaking = work.shaking
    return (
        shaking.shake(shaking.site[rows]) if isinstance(shaking, Ensemble) else shaking.take(rows)
    )


def _shapes(work: Work, rows: Ints) -> list[Floats]:
    """The capacity method's fragility in PGA depends on the shape of the row's spectrum too."""
    if work.plan.model.method != "capacity":
        return []
    if isinstance(work.shaking, Ensemble):
        if work.sample().has_ordinates():
            raise InputError(
                "Capacity curves under many spectra have no fragility in PGA to export."
            )
        return []
    demand = work.shaking.take(rows).demand(work.plan.model.tables)
    return [np.broadcast_to(np.round(v, 3), len(rows)) for v in (demand.f0, demand.tc, demand.td)]


def _tabulated(curves: Curves, work: Work, row: Ints) -> Discrete:
    (measure,), model = curves.measures(), work.plan.model
    levels = _INTENSITIES if measure == "MMI" else _ACCELERATIONS
    spectrum = None
    if model.method == "capacity" and isinstance(work.shaking, Shaking):
        shape = at_sites(work.shaking.demand(model.tables), row)
        spectrum = replace(shape, ag=levels[:, None], soil_factor=1.0)
    exceedance = curves.damage(Shaking({measure: levels[:, None]}, model.law, spectrum)).exceedance
    return Discrete(measure, levels, np.clip(exceedance[..., 0], 0, 1), 0)


def _fields(work: Work, rows: Ints, measures: list[str]) -> Iterator[pl.DataFrame]:
    for start in range(0, len(rows), _SITES_AT_A_TIME):
        shaking = _local(work, rows[start : start + _SITES_AT_A_TIME])
        values = {
            f"gmv_{name}": np.atleast_2d(np.maximum(shaking.measure(name), 0)) for name in measures
        }
        event, site = np.meshgrid(
            *map(np.arange, values[f"gmv_{measures[0]}"].shape), indexing="ij"
        )
        columns: dict[str, np.ndarray] = {"site_id": site + start, "event_id": event, **values}
        yield pl.DataFrame({name: np.ravel(column, order="F") for name, column in columns.items()})
