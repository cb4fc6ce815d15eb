"""Sparse factors L D L^T of a stiffness whose pattern is fixed, for use inside compiled loops.

The order of minimum degree condenses each wall onto its junctions and floors first. Columns that
share a pattern form a front, which is worked as a dense block.
"""

from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse
from scipy.sparse.linalg import splu

from tierod.building.lv3.compiling import internal
from tierod.core.arrays import Floats, Ints

Places = NDArray[np.uint32]
"""Unsigned, so that compiled code need not test for an index from the end."""


def as_places(values: ArrayLike) -> Places:
    return np.asarray(values, dtype=np.uint32)


class Pattern(NamedTuple):
    """Of the lower triangle, by columns. Each column starts at its diagonal."""

    starts: Places
    rows: Places
    fronts: Places
    """The first column of each front, and then the number of columns."""
    targets: Places
    """Front by front, the entries of later columns that it changes."""


def minimum_degree(coupled: Any) -> Ints:
    """The order in which to eliminate the unknowns, from a matrix of those that are coupled."""
    links = sparse.csc_array(coupled != 0).astype(float)
    dominant = sparse.csc_array(links + sparse.diags_array(links.sum(axis=0) + 1))
    factors = splu(dominant, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    return np.argsort(factors.perm_c)


def pattern_of(coupled: Any) -> Pattern:
    """With the entries that elimination fills in."""
    lower = sparse.csc_array(sparse.tril(coupled, -1))
    below = [set(lower.indices[a:b].tolist()) for a, b in pairwise(lower.indptr)]
    columns = []
    for column, own in enumerate(below):
        columns.append([column, *sorted(own)])
        if own:
            below[columns[-1][1]].update(columns[-1][2:])
    starts = np.cumsum([0, *map(len, columns)]).astype(np.uint32)
    fronts = [j for j, own in enumerate(columns) if j == 0 or columns[j - 1][1:] != own]
    fronts.append(len(columns))
    bare = Pattern(starts, np.concatenate(columns).astype(np.uint32), as_places(fronts), starts)
    later = [np.array(columns[end - 1][1:], dtype=np.int64) for end in fronts[1:]]
    pairs = {size: np.triu_indices(size) for size in set(map(len, later))}
    j, i = (np.concatenate([own[pairs[len(own)][side]] for own in later]) for side in (0, 1))
    return bare._replace(targets=places_of(bare, i, j))


def places_of(pattern: Pattern, rows: Ints, columns: Ints) -> Places:
    """Where entries of the lower triangle are stored."""
    size = len(pattern.starts) - 1
    stored = np.repeat(np.arange(size), np.diff(pattern.starts)) * size + pattern.rows
    return np.searchsorted(stored, columns.astype(np.int64) * size + rows).astype(np.uint32)


@internal
def factorise(pattern: Pattern, values: Floats) -> bool:
    """In place: each column keeps L D under the inverse of its pivot. False unless positive."""
    starts, _, fronts, targets = pattern
    sums, done = np.empty(len(starts)), np.uint64(0)
    for front in range(len(fronts) - 1):
        first, last = np.uint64(fronts[front]), np.uint64(fronts[front + 1])
        height = np.uint64(starts[first + np.uint64(1)] - starts[first])
        for row in range(height):
            count, column = height - row, first + row
            for i in range(count):
                sums[i] = 0.0
            for earlier in range(first, min(column, last)):
                at = starts[earlier] + column - earlier
                factor = values[at] * values[starts[earlier]]
                for i in range(count):
                    sums[i] += factor * values[at + i]
            if column < last:
                at = np.uint64(starts[column])
                for i in range(count):
                    values[at + i] -= sums[i]
                if not values[at] > 0:
                    return False
                values[at] = 1 / values[at]
            else:
                for i in range(count):
                    values[targets[done + i]] -= sums[i]
                done += count
    return True


@internal
def forward(pattern: Pattern, values: Floats, x: Floats) -> None:
    """Turn a load into the inverse of L times it, in place."""
    starts, rows = pattern.starts, pattern.rows
    for j in range(len(x)):
        known = x[j] * values[starts[j]]
        for k in range(np.uint32(starts[j] + 1), starts[j + 1]):
            x[rows[k]] -= values[k] * known


@internal
def flexibility(pattern: Pattern, values: Floats, a: Floats, b: Floats) -> float:
    """The work of one load on the displacements of another, both as `forward` left them."""
    total = 0.0
    for j in range(len(a)):
        total += a[j] * b[j] * values[pattern.starts[j]]
    return total


@internal
def backward(pattern: Pattern, values: Floats, x: Floats) -> None:
    """Turn what `forward` left into the displacements, in place."""
    starts, rows = pattern.starts, pattern.rows
    for j in range(len(x) - 1, -1, -1):
        rest = x[j]
        for k in range(np.uint32(starts[j] + 1), starts[j + 1]):
            rest -= values[k] * x[rows[k]]
        x[j] = rest * values[starts[j]]
