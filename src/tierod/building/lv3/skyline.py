"""Compiled Cholesky factors of a symmetric matrix stored row by row from its first entry."""

from typing import NamedTuple

import numpy as np
from numba import njit

from tierod.building.lv3.member_law import compiled
from tierod.core.arrays import Floats, Ints


class CompressedRows(NamedTuple):
    pointers: Ints
    columns: Ints
    values: Floats


@njit(cache=True, nogil=True, fastmath=True, inline="always")
def _dot(a: Floats, b: Floats) -> float:
    total = 0.0
    for k in range(len(a)):
        total += a[k] * b[k]
    return total


@njit(cache=True, nogil=True, fastmath=True)
def factorise(values: Floats, first: Ints, offset: Ints, from_row: int) -> bool:
    """In place, where entry (i, j) is `values[offset[i] + j]`. False unless positive definite.

    The rows above `from_row` must hold their factors already.
    """
    for i in range(from_row, len(first)):
        row = offset[i]
        for j in range(first[i], i):
            start, other = max(first[i], first[j]), offset[j]
            known = _dot(values[row + start : row + j], values[other + start : other + j])
            values[row + j] = (values[row + j] - known) * values[other + j]
        part = values[row + first[i] : row + i]
        pivot = values[row + i] - _dot(part, part)
        if not pivot > 0:
            return False
        values[row + i] = 1 / np.sqrt(pivot)
    return True


@njit(cache=True, nogil=True, fastmath=True)
def substitute(values: Floats, first: Ints, offset: Ints, load: Floats) -> Floats:
    """The displacements under a load, by forward and back substitution in the factors."""
    x = load.copy()
    for i in range(len(first)):
        row = offset[i]
        x[i] = (x[i] - _dot(values[row + first[i] : row + i], x[first[i] : i])) * values[row + i]
    for i in range(len(first) - 1, -1, -1):
        row = offset[i]
        x[i] *= values[row + i]
        known, part, above = x[i], values[row + first[i] : row + i], x[first[i] : i]
        for k in range(len(part)):
            above[k] -= part[k] * known
    return x


@compiled
def sparse_product(matrix: CompressedRows, x: Floats) -> Floats:
    pointers, columns, values = matrix
    product = np.zeros(len(pointers) - 1)
    for i in range(len(product)):
        for k in range(pointers[i], pointers[i + 1]):
            product[i] += values[k] * x[columns[k]]
    return product


@compiled
def inner(a: Floats, b: Floats) -> float:
    return _dot(a, b)
