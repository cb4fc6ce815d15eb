"""A sparse matrix in the form that compiled loops take, and their few operations on vectors."""

from typing import Any, NamedTuple

from scipy import sparse

from tierod.building.lv3.cholesky import Places, as_places
from tierod.building.lv3.compiling import internal
from tierod.core.arrays import Floats, floats


class SparseRows(NamedTuple):
    starts: Places
    columns: Places
    values: Floats


def sparse_rows(matrix: Any) -> SparseRows:
    rows = sparse.csr_array(matrix)
    return SparseRows(as_places(rows.indptr), as_places(rows.indices), floats(rows.data))


@internal
def add_product(total: Floats, factor: float, matrix: SparseRows, x: Floats) -> None:
    starts, columns, values = matrix
    for i in range(len(total)):
        row = 0.0
        for k in range(starts[i], starts[i + 1]):
            row += values[k] * x[columns[k]]
        total[i] += factor * row


@internal
def add_multiple(total: Floats, factor: float, x: Floats) -> None:
    for i in range(len(total)):
        total[i] += factor * x[i]


@internal
def assign(target: Any, source: Any) -> None:
    """A plain loop compiles far sooner than an assignment to a slice."""
    for i in range(len(target)):
        target[i] = source[i]


@internal
def inner(a: Floats, b: Floats) -> float:
    total = 0.0
    for i in range(len(a)):
        total += a[i] * b[i]
    return total
