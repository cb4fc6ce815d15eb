"""A building's natural frequencies, from records of its ambient vibration."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import polars as pl

from tierod.core.arrays import within
from tierod.core.errors import InputError
from tierod.core.phrases import say
from tierod.formats.ambient import read_channels
from tierod.hazard.ambient import decompose
from tierod.jobs.answer import Answer
from tierod.jobs.arguments import converting

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_LEAST_CYCLES = 200
_BELOW_FILTER = 0.4
"""Of the sampling rate; above it a recorder's own filter shapes the spectrum."""


@converting
def vibration(
    files: str | Path | Sequence[str | Path],
    *,
    dt: float | None = None,
    band: Sequence[float] = (0.2, 25),
    peaks: int = 8,
    segment: float | None = None,
) -> Answer:
    """Natural frequencies, and shapes if there are several channels, from ambient vibration.

    Args:
        files: miniSEED, or columns of numbers, recorded together and in one unit.
        dt: The time step, for columns with no times.
        band: The lowest and highest frequency to search, in Hz.
        peaks: How many to list, from the lowest up.
        segment: In s. A longer one parts closer modes, and is noisier.
    """
    paths = [Path(path) for path in ([files] if isinstance(files, str | Path) else files)]
    if not paths:
        raise InputError("Name at least one record.")
    if len(band) != 2 or not 0 < band[0] < band[1] < 1e6:
        raise InputError("The band is two rising frequencies in Hz, as in 0.2,25.")
    within("The number of peaks", peaks, 1, 50)
    within("The time step", 1 if dt is None else dt, 1e-5, 1, "s")
    within("The segment", 1 if segment is None else segment, 1, 3600, "s")
    channels, warnings = read_channels(paths, dt)
    found = decompose(channels, band[0], min(band[1], _BELOW_FILTER / channels.step), segment)
    listed, names = found.peaks[:peaks], channels.names
    if not listed:
        warnings.append(say("No peak stands clear of the noise. Record for longer, or higher up."))
    elif listed[0].frequency * channels.duration < _LEAST_CYCLES:
        warnings.append(say("The record is short for its lowest peak, which is only approximate."))
    if more := len(found.peaks) - len(listed):
        warnings.append(say("{count} higher peaks are not listed; raise --peaks.", count=more))
    modes = [
        {"frequency": peak.frequency, "period": 1 / peak.frequency, "prominence": peak.prominence}
        | ({"shape": peak.shape.tolist()} if len(names) > 1 else {})
        for peak in listed
    ]
    columns = {key: [mode[key] for mode in modes] for key in ("frequency", "period", "prominence")}
    columns |= {f"shape {name}": [p.shape[i] for p in listed] for i, name in enumerate(names)}

    def draw() -> "Figure":
        from tierod.report.vibration import vibration_figure

        return vibration_figure(found, listed, names)

    values = {
        "channels": list(names),
        "duration": channels.duration,
        "dt": channels.step,
        "resolution": found.resolution,
        "modes": modes,
    }
    return Answer(values, warnings, table=pl.DataFrame(columns), draw=draw)
