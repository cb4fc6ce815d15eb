"""One earthquake over an inventory."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from tierod.core.errors import InputError, listing, one_of
from tierod.core.progress import Progress, silent
from tierod.formats.inventory.inventory import as_inventory
from tierod.jobs.arguments import converting
from tierod.jobs.territory import earthquakes
from tierod.jobs.territory.damage import scenario_columns
from tierod.jobs.territory.earthquakes import Hazard
from tierod.jobs.territory.models import choose_model
from tierod.jobs.territory.piece import Plan
from tierod.jobs.territory.result import Result
from tierod.jobs.territory.run import group_names, run
from tierod.report.outcome import DAMAGE

RANKINGS = {"damage": "mean_damage", "loss": "loss", "priority": "priority"}
DEFAULT_SAMPLES = 200


@converting
def scenario(
    inventory: Any,
    *,
    intensity: float | str | None = None,
    pga: float | None = None,
    shakemap: str | Path | None = None,
    earthquake: Sequence[float] | None = None,
    return_period: float | None = None,
    spectrum: str | Path | None = None,
    fields: str | Path | None = None,
    sites: str | Path | None = None,
    samples: int | None = None,
    uncertainty: str | Path | None = None,
    seed: int = 1,
    grid: str | Path | None = None,
    code: str | None = None,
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
    """The damage that one earthquake does to each building of an inventory.

    `inventory` is a file or a table, or what `read_inventory` made of one. The other arguments are
    the options of `tierod scenario`. Give one earthquake, or none to use the inventory's
    `intensity` or `pga` column. `progress` is called with each stage and the share of it done.
    """
    model = choose_model(
        method, fragility, calibration, classes, regional_factor, intensity_law, tables
    )
    is_sampled = samples is not None or uncertainty is not None

    def on_map(path: str | Path) -> Hazard:
        if not is_sampled:
            return earthquakes.on_shakemap(Path(path), model)
        sigmas = None if uncertainty is None else Path(uncertainty)
        count = DEFAULT_SAMPLES if samples is None else samples
        return earthquakes.sampled_shakemap(Path(path), sigmas, count, seed, model)

    ways: dict[str, tuple[Any, Callable[[Any], Hazard]]] = {
        "--intensity": (intensity, lambda given: earthquakes.uniform_intensity(given, model)),
        "--pga": (pga, lambda given: earthquakes.uniform_pga(given, model)),
        "--shakemap": (shakemap, on_map),
        "--earthquake": (earthquake, lambda given: earthquakes.at_epicentre(given, model)),
        "--return-period": (
            return_period,
            lambda given: earthquakes.on_national_grid(given, grid, soil, topography, model),
        ),
        "--spectrum": (spectrum, lambda given: earthquakes.uniform_spectrum(Path(given), model)),
        "--fields": (
            fields,
            lambda given: earthquakes.in_fields(Path(given), Path(sites or ""), model),
        ),
    }
    named = [name for name, (given, _) in ways.items() if given is not None]
    faults = {
        f"Give one earthquake, not several: {listing(named)}.": len(named) > 1,
        "--fields and --sites go together.": (fields is None) != (sites is None),
        "--samples and --uncertainty go with --shakemap.": is_sampled and shakemap is None,
        "--code goes with --pga, or with a pga column.": code is not None
        and named not in ([], ["--pga"]),
        "--soil and --topography go with --return-period or --code.": (soil, topography)
        != (None, "T1")
        and code is None
        and return_period is None,
    }
    if fault := next((text for text, applies in faults.items() if applies), None):
        raise InputError(fault)
    given, make = ways[named[0]] if named else (model, earthquakes.in_columns)
    hazard = make(given)
    if code is not None:
        hazard = earthquakes.through_soil(hazard, code, soil, topography, model)

    buildings = as_inventory(inventory)
    ranking = RANKINGS[one_of("The ranking", rank_by, RANKINGS)]
    plan = Plan(hazard, model, DAMAGE, scenario_columns, group_names(buildings, by), ranking)
    return run(plan, buildings, strict, scheduler, progress)
