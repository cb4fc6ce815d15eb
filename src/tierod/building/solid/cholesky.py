"""A multifrontal Cholesky factor of a stiffness matrix, on METIS's order and LAPACK's kernels.

SuperLU keeps two triangles and is far slower on solids, and the faster libraries are GPL or have
no wheels for every system.
"""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numba import njit
from scipy.linalg import blas, lapack
from scipy.sparse import csr_array

from tierod.core.arrays import Bools, Floats, Ints
from tierod.core.errors import InputError

MOST_BYTES = 24 * 2**30
_LEAF = 24
"""Branches of the elimination tree with no more nodes than this are one dense block."""
_LEAST_PIVOT = 1e-11


class FreeToMove(Exception):
    def __init__(self, node: int) -> None:
        self.node = node


@dataclass(frozen=True)
class _Front:
    own: slice
    later: Ints
    inverse: Floats
    """Of the factor's diagonal block."""
    below: Floats


class Cholesky:
    def __init__(self, matrix: Any, free: Bools) -> None:
        """`matrix` has a 3 by 3 block for each pair of nodes, and `free` is by node and axis."""
        self._free = free.ravel()
        graph = csr_array((np.ones(len(matrix.indices), bool), matrix.indices, matrix.indptr))
        order, bounds = _ordered(graph, np.flatnonzero(free.any(axis=1)))
        self._unknowns = _unknowns(order)
        borders, children = _borders(graph[order][:, order], bounds)
        own = np.diff(bounds)
        self.bytes = int(72 * own @ (own + np.array([len(b) for b in borders])))
        if self.bytes > MOST_BYTES:
            raise InputError(
                f"This mesh needs over {self.bytes / 2**30:.0f} GiB to solve, and the limit is "
                f"{MOST_BYTES / 2**30:.0f}. Use larger elements, or hexahedra."
            )
        rank = np.full(len(free), -1)
        rank[order] = np.arange(len(order))
        diagonal = np.where(self._free, matrix.diagonal(), 1)[self._unknowns]
        self._fronts: list[_Front] = []
        updates: dict[int, Floats] = {}
        blocks = (matrix.indptr.astype(np.int64), matrix.indices.astype(np.int64), matrix.data)
        slot = np.zeros(len(order), np.int64)
        for number, (start, stop) in enumerate(pairwise(bounds)):
            border, span = borders[number], slice(3 * start, 3 * stop)
            slot[start:stop] = np.arange(stop - start)
            slot[border] = stop - start + np.arange(len(border))
            n, m = 3 * (stop - start), 3 * len(border)
            # Never empty, so that numba sees one layout of array.
            head, below, rest = (
                np.zeros((max(a, 3), max(b, 3)), order="F") for a, b in ((n, n), (m, n), (m, m))
            )
            _gather(*blocks, free, order[start:stop], rank, slot, head, below)
            for child in children[number]:
                _extend(updates.pop(child), _unknowns(slot[borders[child]]), head, below, rest)
            head, failed = lapack.dpotrf(head, lower=1, overwrite_a=1)
            pivots = head.diagonal() ** 2 / diagonal[span]
            if failed or pivots.min() < _LEAST_PIVOT:
                raise FreeToMove(
                    int(order[start + (failed - 1 if failed else pivots.argmin()) // 3])
                )
            if m:
                below = blas.dtrsm(1.0, head, below, side=1, lower=1, trans_a=1, overwrite_b=1)
                updates[number] = blas.dsyrk(-1.0, below, 1.0, rest, lower=1, overwrite_c=1)
            inverse = lapack.dtrtri(head, lower=1, overwrite_c=1)[0]
            self._fronts.append(_Front(span, _unknowns(border), inverse, below[:m]))

    def solve(self, loads: Floats) -> Floats:
        """A column of displacements for each column of loads; zero where it is held."""
        x = loads[self._unknowns] * self._free[self._unknowns, None]
        for front in self._fronts:
            x[front.own] = part = front.inverse @ x[front.own]
            x[front.later] -= front.below @ part
        for front in reversed(self._fronts):
            x[front.own] = front.inverse.T @ (x[front.own] - front.below.T @ x[front.later])
        found = np.zeros_like(loads)
        found[self._unknowns] = x
        return found


def _unknowns(nodes: Ints) -> Ints:
    return (3 * nodes[:, None] + np.arange(3)).ravel()


def _ordered(graph: Any, active: Ints) -> tuple[Ints, Ints]:
    """The nodes in the order of elimination, and where each front starts and ends in it."""
    import pymetis

    links = graph[active][:, active]
    links.setdiag(False)
    links.eliminate_zeros()
    order = np.arange(len(active))
    if len(active) > _LEAF:
        adjacency = pymetis.CSRAdjacency(
            *(a.astype(np.int64) for a in (links.indptr, links.indices))
        )
        order = np.asarray(pymetis.nested_dissection(adjacency)[0])
    links = links[order][:, order]
    tops = _front_tops(links.indptr.astype(np.int64), links.indices.astype(np.int64))
    sizes = np.unique(tops, return_counts=True)[1]
    return active[order[np.argsort(tops, kind="stable")]], np.r_[0, sizes.cumsum()]


def _borders(graph: Any, bounds: Ints) -> tuple[list[Ints], list[list[int]]]:
    """The later nodes that each front touches, and the fronts that hand it their updates."""
    borders: list[Ints] = []
    children: list[list[int]] = [[] for _ in bounds[1:]]
    for number, (start, stop) in enumerate(pairwise(bounds)):
        own = graph.indices[graph.indptr[start] : graph.indptr[stop]]
        touched = np.concatenate([own, *(borders[child] for child in children[number])])
        borders.append(border := np.unique(touched[touched >= stop]).astype(np.int64))
        if len(border):
            children[np.searchsorted(bounds, border[0], "right") - 1].append(number)
    return borders, children


@njit(cache=True)
def _front_tops(starts: Ints, neighbours: Ints) -> Ints:
    """Each node's front, named by its last node: a small branch, or a chain with no large fork."""
    count = len(starts) - 1
    parent, ancestor = np.full(count, -1), np.full(count, -1)
    for node in range(count):
        for other in neighbours[starts[node] : starts[node + 1]]:
            while 0 <= other < node:
                above, ancestor[other] = ancestor[other], node
                if above < 0:
                    parent[other] = node
                other = above
    size, forks = np.full(count, 1), np.full(count, 0)
    for node in range(count):
        if parent[node] >= 0:
            size[parent[node]] += size[node]
            forks[parent[node]] += size[node] > _LEAF
    tops = np.arange(count)
    for node in range(count - 1, -1, -1):
        up = parent[node]
        if up >= 0 and (forks[up] == 0 or (size[node] > _LEAF and forks[up] == 1)):
            tops[node] = tops[up]
    return tops


@njit(cache=True)
def _gather(
    starts: Ints,
    columns: Ints,
    blocks: Floats,
    free: Bools,
    nodes: Ints,
    rank: Ints,
    slot: Ints,
    head: Floats,
    below: Floats,
) -> None:
    """Copy the matrix's columns of these nodes into their front. A held unknown gets a lone 1."""
    for place, node in enumerate(nodes):
        for entry in range(starts[node], starts[node + 1]):
            other = columns[entry]
            if rank[other] < rank[node]:
                continue
            for i in range(3):
                for j in range(3):
                    row, column = 3 * slot[rank[other]] + j, 3 * place + i
                    is_free = free[node, i] and free[other, j]
                    value = blocks[entry, i, j] if is_free else 1.0 * (row == column)
                    if row < len(head):
                        head[row, column] = value
                    else:
                        below[row - len(head), column] = value


@njit(cache=True)
def _extend(update: Floats, slots: Ints, head: Floats, below: Floats, rest: Floats) -> None:
    """Add the lower triangle of a child's update to a front."""
    own = len(head)
    for j, column in enumerate(slots):
        for i in range(j, len(slots)):
            if column >= own:
                rest[slots[i] - own, column - own] += update[i, j]
            elif slots[i] >= own:
                below[slots[i] - own, column] += update[i, j]
            else:
                head[slots[i], column] += update[i, j]
