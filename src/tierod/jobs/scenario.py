"""One earthquake over an inventory."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from tierod.core.arrays import Bools, Floats, Ints
from tierod.core.errors import InputError, listing
from tierod.core.phrases import say
from tierod.core.progress import Progress, silent
from tierod.hazard import intensity as intensity_scale
from tierod.hazard.intensity import IntensityLaw
from tierod.jobs import earthquakes
from tierod.jobs.coefficients import load_tables
from tierod.jobs.result import Result
from tierod.jobs.run import Run
from tierod.report.outcome import DAMAGE
from tierod.territory.macroseismic import grade_probabilities, mean_damage, unusable
from tierod.territory.totals import GRADE_COLUMNS
from tierod.territory.vulnerability import Vulnerability


def scenario(
    inventory: Any,
    *,
    intensity: float | str | None = None,
    pga: float | None = None,
    shakemap: str | Path | None = None,
    earthquake: Sequence[float] | None = None,
    intensity_law: str = "lagomarsino",
    regional_factor: float = 0.0,
    tables: str | Path | None = None,
    by: str | Sequence[str] = (),
    strict: bool = False,
    progress: Progress = silent,
) -> Result:
    """The damage that one earthquake does to each building of an inventory.

    Give one of the four earthquakes, or none to use the inventory's `intensity` or `pga` column.

    Args:
        inventory: A file or a table, or what `read_inventory` made of one.
        intensity: EMS-98 intensity everywhere: 8, "VIII" or "VII-VIII".
        pga: Peak ground acceleration everywhere, in g.
        shakemap: A ShakeMap's grid.xml.
        earthquake: Magnitude, longitude and latitude.
        intensity_law: "lagomarsino" or "faenza-michelini", between PGA and intensity.
        regional_factor: Added to the vulnerability index of dwellings.
        tables: A file that overrides coefficients.
        by: Columns to give totals by.
        strict: Raise unless every row is understood and assessed.
        progress: Called with each stage's name and the share of it that is done.
    """
    given = {"intensity": intensity, "pga": pga, "shakemap": shakemap, "earthquake": earthquake}
    if len(named := [f"--{name}" for name, value in given.items() if value is not None]) > 1:
        raise InputError(f"Give one earthquake, not several: {listing(named)}.")
    coefficients = load_tables(tables)
    law = intensity_scale.intensity_law(intensity_law, coefficients)
    if intensity is not None:
        event = earthquakes.uniform_intensity(intensity, law)
    elif pga is not None:
        event = earthquakes.uniform_pga(pga, law)
    elif shakemap is not None:
        event = earthquakes.on_shakemap(Path(shakemap), law)
    elif earthquake is not None:
        event = earthquakes.at_epicentre(earthquake, law, coefficients)
    else:
        event = earthquakes.in_columns(law)

    progress(say("Understanding the rows"), 0)
    run = Run(
        inventory, coefficients, regional_factor, by, needs_positions=event.reaches is not None
    )
    event.check_axes(run.reading, run.positions)
    shaking = event.shake(run.reading, run.positions)
    run.reading.take(shaking.refusals, shaking.notes)

    progress(say("Assessing"), 0)
    rows = np.flatnonzero(run.reading.usable)
    run.add(
        {"intensity": np.maximum(shaking.intensity, intensity_scale.LOWEST), "pga": shaking.pga}
    )
    run.add_vulnerability()
    run.add(_damage(shaking.intensity[rows], run.vulnerability, rows), rows)
    run.assume(event.assumption, _law_assumption(law), tables=(law.table, *event.tables))
    run.assume(*_method_assumptions(run.vulnerability.is_monument[rows]))
    return run.finish(DAMAGE, event.title, epicentre=event.epicentre, strict=strict)


def _damage(intensity: Floats, buildings: Vulnerability, rows: Ints) -> dict[str, Floats]:
    mean, low, high = (
        mean_damage(intensity, index[rows], buildings.ductility[rows])
        for index in (buildings.index, buildings.low, buildings.high)
    )
    probabilities = grade_probabilities(mean, buildings.is_monument[rows])
    return {
        "mean_damage": mean,
        "mean_damage_low": low,
        "mean_damage_high": high,
        **dict(zip(GRADE_COLUMNS, probabilities.T, strict=True)),
        "unusable": unusable(probabilities),
    }


def _law_assumption(law: IntensityLaw) -> str:
    return say(
        "Where only one of intensity I and PGA is known, PGA = {c1:.3g} × {c2:.3g}^(I − 5) g gives "
        "the other. The MCS, MMI and EMS-98 scales are taken as equal.",
        c1=law.c1,
        c2=law.c2,
    )


def _method_assumptions(is_monument: Bools) -> list[str]:
    lines = [
        say(
            "Macroseismic method: the mean damage grade is 2.5 [1 + tanh((I + 6.25 V − "
            "13.1) / Q)], "
            "from the vulnerability index V and the ductility index Q (Lagomarsino, eq. 7.5)."
        ),
        say(
            "The plausible range comes from the doubt about V alone. It narrows as the survey "
            "grows, and leaves out the doubt about the shaking."
        ),
    ]
    if is_monument.any():
        lines.append(say("Monuments' damage grades follow the binomial distribution (eq. 7.2)."))
    if not is_monument.all():
        lines.append(say("Dwellings' damage grades follow the beta distribution, t = 8 (eq. 6.9)."))
    return [*lines, say("A building counts as unusable from grade 3 up.")]
