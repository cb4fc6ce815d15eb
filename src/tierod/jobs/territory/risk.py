"""How often each building of an inventory reaches each damage grade."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

from tierod.core.arrays import within
from tierod.core.errors import InputError, one_of
from tierod.core.phrases import say
from tierod.core.progress import Progress, silent
from tierod.formats.curves import read_curves
from tierod.formats.inventory.inventory import Inventory, as_inventory
from tierod.hazard.geodesy import SITE_REACH_KM, nearest_sites
from tierod.hazard.steps import steps_of_curves
from tierod.jobs.arguments import converting
from tierod.jobs.territory.damage import risk_columns
from tierod.jobs.territory.earthquakes import Hazard, on_national_grid
from tierod.jobs.territory.models import Model, choose_model
from tierod.jobs.territory.piece import Plan
from tierod.jobs.territory.result import Result
from tierod.jobs.territory.run import group_names, run
from tierod.report.outcome import risk_view

RANKINGS = {"damage": "rate_d3", "loss": "yearly_loss", "priority": "priority"}


@converting
def risk(
    inventory: Any,
    *,
    curves: str | Path | None = None,
    years: float = 50,
    grid: str | Path | None = None,
    soil: str | None = None,
    topography: str = "T1",
    method: str = "macroseismic",
    fragility: str | Path | None = None,
    calibration: str | Path | None = None,
    classes: str | Path | None = None,
    intensity_law: str = "lagomarsino",
    regional_factor: float = 0.0,
    tables: str | Path | None = None,
    rank_by: str = "damage",
    by: str | Sequence[str] = (),
    strict: bool = False,
    scheduler: str | None = None,
    progress: Progress = silent,
) -> Result:
    """Yearly rates of each damage grade, their chances over `years`, and the yearly loss.

    The hazard is that of `curves`, or else of Italy's national grid. The other arguments are those
    of `scenario`.
    """
    within("The period", years, 1, 10_000, "years")
    model = choose_model(
        method, fragility, calibration, classes, regional_factor, intensity_law, tables
    )
    buildings = as_inventory(inventory)
    plan = risk_plan(buildings, curves, years, grid, soil, topography, model, rank_by, by)
    return run(plan, buildings, strict, scheduler, progress)


def risk_plan(
    buildings: Inventory,
    curves: str | Path | None,
    years: float,
    grid: str | Path | None,
    soil: str | None,
    topography: str,
    model: Model,
    rank_by: str,
    by: str | Sequence[str],
) -> Plan:
    if curves is None:
        hazard = on_national_grid(None, grid, soil, topography, model)
    elif (soil, topography) != (None, "T1"):
        raise InputError(
            "Hazard curves already hold their soil; leave out --soil and --topography."
        )
    else:
        hazard = _from_curves(Path(curves), model)
    ranking = RANKINGS[one_of("The ranking", rank_by, RANKINGS)]
    return Plan(
        hazard,
        model,
        risk_view(years),
        partial(risk_columns, years=years),
        group_names(buildings, by),
        ranking,
    )


def _from_curves(path: Path, model: Model) -> Hazard:
    curves = read_curves(path)
    reaches = None
    if curves.lon is not None and curves.lat is not None:
        sites = curves.lon, curves.lat
        reaches = lambda lon, lat: nearest_sites(lon, lat, *sites, SITE_REACH_KM) >= 0  # noqa: E731
    return Hazard(
        say("Hazard curves of {measure} in {name}", measure=curves.measure, name=path.name),
        say("A row takes the nearest curve within 15 km, which is taken to include its soil."),
        lambda _, positions: steps_of_curves(curves, positions.lon, positions.lat, model.law),
        reaches,
    )
