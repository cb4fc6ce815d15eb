"""Array types, and range checks that work on arrays and numbers alike."""

from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tierod.core.errors import InputError

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.int64]
Bools: TypeAlias = NDArray[np.bool_]

Flags: TypeAlias = Mapping[str, Bools]
"""Remarks, each with the rows that it applies to."""


def floats(values: ArrayLike) -> Floats:
    try:
        return np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError):
        raise InputError(f'"{str(values)[:60]}" should be a number, or an array of them.') from None


def within(name: str, values: ArrayLike, low: float, high: float, unit: str = "") -> Floats:
    """The values as floats, or an error with the limits. NaN is outside every range."""
    array = floats(values)
    outside = ~((array >= low) & (array <= high))
    if outside.any():
        limits = f"{low:g} to {high:g} {unit}".rstrip()
        raise InputError(f"{name} is {array[outside].flat[0]:g}, outside the range {limits}.")
    return array


def positive(name: str, values: ArrayLike) -> Floats:
    array = floats(values)
    wrong = ~(np.isfinite(array) & (array > 0))
    if wrong.any():
        raise InputError(f"{name} is {array[wrong].flat[0]:g}; it must be above zero.")
    return array


def distinct_rows(*columns: Any) -> tuple[Ints, Ints]:
    """The first row of each distinct combination of values, and each row's combination."""
    import polars as pl

    frame = pl.DataFrame({str(i): column for i, column in enumerate(columns)})
    first = frame.with_row_index("row").select(pl.col("row").min().over(frame.columns))
    rows = first.to_series().to_numpy()
    is_first = rows == np.arange(len(rows))
    return np.flatnonzero(is_first), (np.cumsum(is_first) - 1)[rows]
