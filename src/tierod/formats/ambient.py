"""Ambient vibration records: miniSEED, or a column of numbers for each channel."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from tierod.core.arrays import Floats, floats
from tierod.core.errors import InputError
from tierod.core.extras import require
from tierod.core.phrases import say
from tierod.formats.bare_columns import bare_columns
from tierod.formats.inventory.columns import unit_of
from tierod.formats.text import MIB, check_readable, read_text
from tierod.hazard.ambient import MOST_CHANNELS, Channels

MAX_BYTES, MAX_TEXT_BYTES = 500 * MIB, 100 * MIB
_MINISEED = re.compile(rb"[0-9 \0]{6}[DRQM][ \0].{0,40}[\0-\x08]|MS\x03", re.DOTALL)
_SECONDS = {"ms": 1e-3, "us": 1e-6, "µs": 1e-6}


@dataclass(frozen=True)
class _Trace:
    name: str
    samples: Floats
    step: float
    start: float | None = None


def read_channels(paths: Sequence[Path], dt: float | None) -> tuple[Channels, list[str]]:
    """All the files' channels over the time that they share, and remarks on what was left out."""
    traces, remarks = list[_Trace](), list[str]()
    for path in paths:
        check_readable(path, MAX_BYTES)
        with path.open("rb") as file:
            is_miniseed = _MINISEED.match(file.read(64))
        traces += _miniseed(path, remarks) if is_miniseed else _columns(path, dt, len(paths) > 1)
        if len(traces) > MOST_CHANNELS:
            raise InputError(f"{path} brings the channels to over {MOST_CHANNELS}, the limit.")
    first = traces[0]
    for trace in traces:
        if abs(trace.step / first.step - 1) > 1e-4:
            raise InputError(
                f"{first.name} has {1 / first.step:g} samples a second and {trace.name} has "
                f"{1 / trace.step:g}. Give only records that were made together."
            )
        if not np.isfinite(trace.samples).all() or not np.ptp(trace.samples):
            raise InputError(f"The channel {trace.name} is constant or spoilt. Leave it out.")
    latest = max((trace.start for trace in traces if trace.start is not None), default=0)
    cut = [
        t.samples[0 if t.start is None else round((latest - t.start) / t.step) :] for t in traces
    ]
    count = min(map(len, cut))
    if not count:
        raise InputError("The records do not overlap in time. Give each set-up a run of its own.")
    if count < 0.99 * max(len(trace.samples) for trace in traces):
        remarks.append(
            say("Only the {time:.0f} s that all channels share are used.", time=count * first.step)
        )
    names = [trace.name for trace in traces]
    unique = (f"{n} ({i})" if names.count(n) > 1 else n for i, n in enumerate(names, 1))
    return Channels(tuple(unique), floats([s[:count] for s in cut]), first.step), remarks


def _miniseed(path: Path, remarks: list[str]) -> list[_Trace]:
    require("site", "pymseed")
    import pymseed

    traces = []
    try:
        for channel in pymseed.MS3TraceList.from_file(str(path), unpack_data=True):
            name = channel.sourceid.removeprefix("FDSN:")
            parts = [part for part in channel if part.samprate > 0 and part.sampletype != "t"]
            if len(parts) > 1:
                remarks.append(say("{name} has gaps; its longest stretch is used.", name=name))
            if parts:
                part = max(parts, key=lambda part: part.numsamples)
                samples = np.array(part.np_datasamples, float)
                traces.append(_Trace(name, samples, 1 / part.samprate, part.starttime / 1e9))
    except pymseed.PymseedError as error:
        raise InputError(f"{path} is damaged miniSEED: {str(error)[:200]}") from None
    if not traces:
        raise InputError(f"{path} holds no samples.")
    return traces


def _columns(path: Path, dt: float | None, with_file_name: bool) -> list[_Trace]:
    above, block = bare_columns(read_text(path, MAX_TEXT_BYTES).text, str(path))
    names = _headings(above, block.shape[1])
    is_rising = (np.diff(block, axis=0) > 0).sum(axis=0) > 0.9 * len(block)
    if is_rising.all():
        raise InputError(f"{path} holds only times, and no channel.")
    if is_rising.any():
        # Of a count of samples and a time, the time has the smaller step.
        clock = min(np.flatnonzero(is_rising), key=lambda i: np.ptp(block[:, i]))
        steps = np.diff(block[:, clock])
        step = float(steps.mean())
        if (uneven := np.flatnonzero(abs(steps / np.median(steps) - 1) > 0.5)).size:
            raise InputError(
                f"{path}: the times are uneven after {block[uneven[0], clock]:.12g}. Use a stretch "
                "with no gap, and write the times with enough decimals."
            )
        step *= _SECONDS.get(unit_of(names[clock]), 1)
        if dt is not None and step != 1 and abs(step / dt - 1) > 0.01:
            raise InputError(f"{path}: its times step by {step:g} s, but --dt is {dt:g}.")
        dt = dt or (step if step < 1 else None)
    if dt is None:
        raise InputError(f"{path} has no column of times in s. Give the step with --dt.")
    prefix = f"{path.name} " * with_file_name
    return [_Trace(prefix + names[i], block[:, i], dt) for i in np.flatnonzero(~is_rising)]


def _headings(above: str, count: int) -> list[str]:
    line = next((line for line in above.split("\n")[::-1] if line.strip(" \t\r,;")), "")
    for separator in (";", "\t", ",", None):
        cells = [cell.strip() for cell in line.strip("# \t\r,;").split(separator)]
        if len(cells) == count:
            return cells
    return [f"column {number}" for number in range(1, count + 1)]
