"""Accelerograms from ESM, PEER, the older ITACA, and bare columns."""

import re
from pathlib import Path

import numpy as np

from tierod.core.arrays import Floats
from tierod.core.errors import InputError, listing
from tierod.formats.bare_columns import NUMBER, bare_columns
from tierod.formats.numbers import parse_number
from tierod.formats.text import MIB, read_text
from tierod.hazard.records import STEPS, Record
from tierod.hazard.units import IN_G, MAX_PGA

MAX_BYTES = 128 * MIB
ROW_BY_ROW = "all"
_HEADER_LINES = 100
_LEAST_STEPS = 10
_WAVER = 0.45
"""Rounded times waver by a fraction of the step; a lost line doubles it."""
_UNIT_IN_HEADING = re.compile(r"[(\[]\s*(g|gal|c?m/s(?:\^?2|²|/s))\s*[)\]]", re.IGNORECASE)


def read_record(
    path: Path, units: str | None = None, step: float | None = None, column: int | str | None = None
) -> Record:
    """Only bare columns take `units`, and a `step` if they hold no time; `column` counts from 1.

    A `column` of "all" reads one series that is wrapped several values to a line.
    """
    text, source = read_text(path, MAX_BYTES).text, str(path)
    top = "\n".join(text.split("\n", _HEADER_LINES)[:_HEADER_LINES])
    if re.search(r"^\s*SAMPLING_INTERVAL_S\s*:", top, re.MULTILINE):
        values, stated_step, stated_units = _esm(text, top, source)
    elif re.search(r"NPTS.*DT", top):
        values, stated_step, stated_units = _peer(text, top, source)
    elif "Time Increment" in top:
        values, stated_step, stated_units = _itaca(text, top, source)
    else:
        values, stated_step, stated_units = _bare(text, source, step, column)

    if not (units or stated_units):
        raise InputError(
            f"{path} does not state its units; its peak is {np.abs(values).max():.4g}. Add "
            "--units g, --units m/s2 or --units cm/s2."
        )
    factors = {_to_g(unit, source) for unit in (units, stated_units) if unit}
    if len(factors) > 1 or (step is not None and not np.isclose(step, stated_step)):
        raise InputError(
            f"{path} states {stated_units or 'no units'} and a step of {stated_step:g} s; the "
            "options disagree."
        )
    record = Record(values * factors.pop(), stated_step, path.name)
    if not STEPS[0] <= record.step <= STEPS[1]:
        raise InputError(
            f"{path}: a step of {record.step:g} s is outside {STEPS[0]:g} to {STEPS[1]:g} s."
        )
    if len(values) < 2 or not 0 < record.pga <= MAX_PGA:
        raise InputError(
            f"{path}: {len(values):,} value(s) with a peak of {record.pga:.4g} g are no "
            "earthquake. Check the units."
        )
    return record


def _to_g(unit: str, source: str) -> float:
    name = (
        re.sub(r"[\s^]", "", unit.lower())
        .replace("²", "2")
        .replace("sec", "s")
        .replace("s/s", "s2")
    )
    if name not in IN_G:
        raise InputError(f'{source}: the unit "{unit}" is not one of {listing(IN_G)}.')
    return IN_G[name]


def _field(top: str, pattern: str, what: str, source: str) -> str:
    match = re.search(pattern, top, re.MULTILINE | re.IGNORECASE)
    if match is None:
        raise InputError(f"{source}: the header does not give {what}.")
    return match[1].strip()


def _number(top: str, name: str, what: str, source: str) -> float:
    text = _field(top, name + r"[ \t]*(\d*[.,]?\d+(?:e[+-]?\d+)?)", what, source)
    return parse_number(text) or 0


def _insist_on_acceleration(kind: str, source: str) -> None:
    if not re.search("accel", kind, re.IGNORECASE) or re.search("spectr", kind, re.IGNORECASE):
        raise InputError(f'{source} holds "{kind}", not an accelerogram.')


def _samples(text: str, last_header_line: str, count: float, source: str) -> Floats:
    """The numbers under the header, which in fixed fields may run together."""
    header = list(re.finditer(last_header_line, text[: MIB // 16], re.MULTILINE | re.IGNORECASE))[
        -1
    ]
    body = text[header.end() :]
    if "." not in body:
        body = body.replace(",", ".")
    if stray := re.search(r"[^\d\s.eE+-]", body):
        line = text.count("\n", 0, header.end() + stray.start()) + 1
        raise InputError(f'{source}, line {line}: "{stray[0]}" has no place among the samples.')
    values = np.array(NUMBER.findall(body), dtype=float)
    if len(values) != count or not count:
        raise InputError(f"{source} promises {count:,.0f} samples, but holds {len(values):,}.")
    return values


def _esm(text: str, top: str, source: str) -> tuple[Floats, float, str | None]:
    _insist_on_acceleration(_field(top, r"^\s*DATA_TYPE\s*:(.*)", "DATA_TYPE", source), source)
    values = _samples(
        text, r"^[ \t]*[A-Z][\w/^]*[ \t]*:.*", _number(top, "NDATA ?:", "NDATA", source), source
    )
    step = _number(top, "SAMPLING_INTERVAL_S ?:", "the time step", source)
    return values, step, _field(top, r"^\s*UNITS\s*:(.*)", "UNITS", source)


def _peer(text: str, top: str, source: str) -> tuple[Floats, float, str | None]:
    _insist_on_acceleration(_field(top, r"^(.*) IN UNITS OF", "the units", source), source)
    if old := re.search(r"^\s*(\d+)\s+(\d*\.\d+)\s+NPTS", top, re.MULTILINE):
        count, step = float(old[1]), float(old[2])
    else:
        count = float(_field(top, r"NPTS\s*=\s*(\d+)", "NPTS", source))
        step = _number(top, r"DT\s*=", "DT", source)
    units = _field(top, r"UNITS OF ([\w/^]+)", "the units", source)
    return _samples(text, r"^.*NPTS.*", count, source), step, units


def _itaca(text: str, top: str, source: str) -> tuple[Floats, float, str | None]:
    _insist_on_acceleration(_field(top, r"^(.*) time series in", "the units", source), source)
    count = _number(top, r"Number of Data\s*:", "the number of data", source)
    step = _number(top, r"Time Increment \(s\)\s*:", "the time step", source)
    units = _field(top, r"time series in (\S+)", "the units", source)
    return _samples(text, r"^.*time series in.*", count, source), step, units


def _bare(
    text: str, source: str, step: float | None, column: int | str | None
) -> tuple[Floats, float, str | None]:
    above, block = bare_columns(text, source, may_end_short=True)
    stated = set(_UNIT_IN_HEADING.findall(above))
    units = stated.pop() if len(stated) == 1 else None
    ends_short = bool(np.isnan(block[-1, -1]))
    time = _time_column(block[:-1] if ends_short else block)
    is_wrapped = time is None and (
        str(column).lower() == ROW_BY_ROW or (ends_short and column is None)
    )
    if ends_short and not is_wrapped:
        raise InputError(f"{source}: the last line holds fewer numbers than the others.")
    if time is not None:
        step = _time_step(block[:, time], source)
    elif step is None:
        raise InputError(
            f"{source} has no column of times. Give the time step with --dt, and --units."
        )
    values = block[~np.isnan(block)] if is_wrapped else _chosen(block, time, column, source)
    return values, step, units


def _time_column(block: Floats) -> int | None:
    """The first column if it rises. Another must rise evenly, as a drifting motion does not."""
    gaps = np.diff(block, axis=0)
    if block.shape[1] > 1 and len(gaps) > 0 and np.mean(gaps[:, 0] > 0) > 0.9:
        return 0
    if len(gaps) < _LEAST_STEPS:
        return None
    usual = np.median(gaps, axis=0)
    even = np.flatnonzero(np.mean(np.abs(gaps - usual) < _WAVER * usual, axis=0) > 0.9)
    return int(even[0]) if len(even) else None


def _time_step(times: Floats, source: str) -> float:
    gaps = np.diff(times)
    step = float(gaps.mean())
    if (uneven := np.abs(gaps - step) > _WAVER * step).any():
        raise InputError(f"{source}: the time step is not even, at {times[uneven.argmax()]:g} s.")
    return step


def _chosen(block: Floats, time: int | None, column: int | str | None, source: str) -> Floats:
    choices = [i + 1 for i in range(block.shape[1]) if i != time]
    if not choices:
        raise InputError(f"{source} holds times, but no accelerations.")
    column = choices[0] if column is None and len(choices) == 1 else column
    if str(column) not in map(str, choices):
        wrapped = (
            f" If it is one series wrapped {len(choices)} values to a line, read it row by row "
            f"with --column {ROW_BY_ROW}."
        )
        raise InputError(
            f"{source}: say which column is the acceleration: --column {listing(choices)}."
            + (wrapped if time is None and len(choices) > 1 else "")
        )
    return block[:, int(str(column)) - 1]
