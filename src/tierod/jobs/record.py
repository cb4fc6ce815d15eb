"""The measures and spectra of one accelerogram."""

from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import polars as pl

from tierod.core.arrays import floats
from tierod.core.errors import InputError
from tierod.core.phrases import say
from tierod.formats.output.files import check_targets, replacing
from tierod.formats.output.tables import write_csv
from tierod.formats.records import read_record
from tierod.formats.spectra import read_spectrum
from tierod.hazard.records import Record, response_spectrum, scale_to
from tierod.hazard.spectrum import Spectrum, to_displacement
from tierod.jobs.answer import Answer
from tierod.jobs.arguments import converting

if TYPE_CHECKING:
    from matplotlib.figure import Figure

PERIODS = np.concatenate([np.arange(0, 50) / 50, np.arange(20, 81) / 20])
_DRIFT = 0.2
_LARGE_SCALING = 4


@converting
def record(
    path: str | Path,
    *,
    periods: Sequence[float] | None = None,
    damping: float = 5,
    units: str | None = None,
    dt: float | None = None,
    column: int | str | None = None,
    target: str | Path | Spectrum | None = None,
    period_range: Sequence[float] = (0.1, 2),
    scaled: str | Path | None = None,
) -> Answer:
    """Peak values, Arias intensity, duration and response spectra of an accelerogram.

    Args:
        path: An ESM, PEER or older ITACA file, or bare columns.
        periods: In s; by default 0 to 4.
        damping: In per cent.
        units: "g", "m/s2" or "cm/s2", for bare columns.
        dt: The time step, for bare columns with no times.
        column: Which of several bare columns to read, counted from 1; "all" reads row by row.
        target: A spectrum, or its file, to find the scale factor for.
        period_range: The shortest and longest period over which to fit the target.
        scaled: A CSV file to write the scaled record to.
    """
    motion = read_record(Path(path), units, dt, column)
    goal = read_spectrum(Path(target)) if isinstance(target, str | Path) else target
    asked = PERIODS if periods is None else floats(periods)
    pseudo, absolute = response_spectrum(motion.acceleration, motion.step, asked, damping)
    table = pl.DataFrame(
        {
            "period": asked,
            "sa": pseudo,
            "sa_absolute": absolute,
            "sd": to_displacement(pseudo, asked),
        }
    )
    values, warnings = _measures(motion)
    factor = None
    if goal is not None:
        if len(period_range) != 2:
            raise InputError("The range is two periods, as in 0.1,2.")
        scaling = scale_to(motion, goal, *period_range)
        values["scaling"], factor = asdict(scaling), scaling.factor
        if not 1 / _LARGE_SCALING < factor < _LARGE_SCALING:
            warnings.append(
                say("A factor of {factor:.3g} is far from 1; seek another record.", factor=factor)
            )
    if scaled is not None:
        if factor is None:
            raise InputError("--scaled needs a --target to scale to.")
        check_targets([Path(scaled)], [".csv"], [Path(path)])
        _write(motion.scaled(factor), Path(scaled))
    values["spectrum"] = table.to_dicts()
    return Answer(
        values, warnings, table=table, draw=lambda: _figure(motion, damping, goal, factor)
    )


def _measures(motion: Record) -> tuple[dict[str, Any], list[str]]:
    velocity = motion.velocity()
    values = {
        "pga": motion.pga,
        "pgv": float(np.abs(velocity).max()),
        "pgd": float(np.abs(motion.displacement()).max()),
        "arias_intensity": float(motion.arias_intensity()[-1]),
        "significant_duration": motion.significant_duration(),
        "duration": float(motion.times[-1]),
        "dt": motion.step,
    }
    if abs(velocity[-1]) > _DRIFT * values["pgv"]:
        return values, [say("The velocity does not return to zero, so PGV and PGD are unreliable.")]
    return values, []


def _write(motion: Record, path: Path) -> None:
    columns = {"time (s)": motion.times.round(9), "acceleration (g)": motion.acceleration}
    with replacing(path) as draft:
        write_csv([pl.DataFrame(columns)], draft)


def _figure(
    motion: Record, damping: float, goal: Spectrum | None, factor: float | None
) -> "Figure":
    from tierod.report.spectra import Curve, record_figure

    pseudo, absolute = response_spectrum(motion.acceleration, motion.step, PERIODS, damping)
    curves = [
        Curve(say("Pseudo-acceleration, {damping:g} %", damping=damping), PERIODS, pseudo),
        Curve(say("Absolute acceleration"), PERIODS, absolute),
    ]
    if goal is not None and factor is not None:
        known = PERIODS[goal.longest_period >= PERIODS]
        curves.append(Curve(say("Target"), known, goal.elastic(known, damping)))
        curves.append(Curve(say("Scaled by {factor:.3g}", factor=factor), PERIODS, factor * pseudo))
    return record_figure(motion.name, motion.times, motion.acceleration, curves)
