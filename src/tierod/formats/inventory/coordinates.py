"""Coordinates as they are written in cells."""

import re

import numpy as np
import polars as pl

from tierod.core.arrays import Floats
from tierod.formats.inventory.reading import Reading
from tierod.formats.numbers import parse_numbers

_PART = r"(\d+(?:[.,]\d+)?)"
_ANGLE = re.compile(
    rf"""(-|[NSEWO])?\s*{_PART}\s*(?:[°º]\s*(?:{_PART}\s*['′’]\s*(?:{_PART}\s*(?:["″”]|'')?)?)?)?"""
    r"\s*([NSEWO]|[^\w\s%-])?"
)
_SOUTH_OR_WEST = {"-", "S", "W", "O"}


def parse_coordinates(reading: Reading, cells: pl.Series) -> Floats:
    """Numbers, also as 42°21'00"N or with a stray sign after them. NaN for anything else."""
    numbers = parse_numbers(cells)
    if (numbers.abs() > 360).sum() > numbers.count() / 2:
        numbers = reading.large_numbers(cells)
    values: Floats = numbers.to_numpy(writable=True)
    odd = np.flatnonzero(numbers.is_nan().fill_null(False).to_numpy())
    values[odd] = [_angle(text) for text in cells.gather(odd).cast(pl.String)]
    return values


def _angle(text: str) -> float:
    match = _ANGLE.fullmatch(" ".join(text.upper().split())) if len(text) < 50 else None
    if match is None:
        return np.nan
    before, *parts, after = match.groups()
    degrees, minutes, seconds = (float((part or "0").replace(",", ".")) for part in parts)
    if max(minutes, seconds) >= 60:
        return np.nan
    return (-1 if {before, after} & _SOUTH_OR_WEST else 1) * (
        degrees + minutes / 60 + seconds / 3600
    )
