"""The three kinds of element: their corners, shape functions and integration points.

Linear elements lock in bending. So a tetrahedron or a wedge gains a quadratic function on each
edge, and a hexahedron gains 21 enhanced strains that belong to it alone.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, product
from typing import Any

import numpy as np
from scipy.special import roots_jacobi

from tierod.core.arrays import Floats, floats

_CUBE = [(x, y, z) for z in (0, 1) for x, y in ((0, 0), (1, 0), (1, 1), (0, 1))]
_SIDES = ((0, 1), (1, 2), (2, 0))
_TETRA_EDGES = tuple(combinations(range(4), 2))
_ENHANCED = tuple(
    strain
    for a, b, c in ((0, 1, 2), (1, 2, 0), (2, 0, 1))
    for strain in (
        *((a, a, factors) for factors in ((a,), (a, b), (a, c))),
        *((a, b, factors) for factors in ((a,), (b,), (a, c), (b, c))),
    )
)


@dataclass(frozen=True)
class Shape:
    corners: int
    edges: tuple[tuple[int, int], ...]
    """Those that carry unknowns."""
    faces: tuple[tuple[int, int, int, int], ...]
    """Anticlockwise from outside. A triangle repeats its last corner."""
    functions: Callable[..., list[Any]]
    """Of the corners, then of the edges."""
    points: Floats
    weights: Floats
    enhanced: tuple[tuple[int, int, tuple[int, ...]], ...] = ()
    """The two axes of each further strain, and the coordinates that multiply it."""

    @cached_property
    def values(self) -> Floats:
        """By point and function."""
        return floats(self.functions(*self.points.T)).T

    @cached_property
    def slopes(self) -> Floats:
        """By point, function and axis. A complex step is exact for polynomials."""
        stepped = [self.functions(*(self.points + 1e-30j * axis).T) for axis in np.eye(3)]
        return floats(np.imag(stepped).T / 1e-30)

    @cached_property
    def to_corners(self) -> Floats:
        """Carries values from the integration points out to the corners."""
        return floats(np.linalg.pinv(self.values[:, : self.corners]))


def _tetra(r: Any, s: Any, t: Any) -> list[Any]:
    linear = [1 - r - s - t, r, s, t]
    return linear + [4 * linear[a] * linear[b] for a, b in _TETRA_EDGES]


def _wedge(r: Any, s: Any, t: Any) -> list[Any]:
    flat, ends = [1 - r - s, r, s], [1 - t, t]
    return [
        *(f * end for end in ends for f in flat),
        *(4 * flat[a] * flat[b] * end for end in ends for a, b in _SIDES),
        *(4 * f * t * (1 - t) for f in flat),
    ]


def _hexahedron(r: Any, s: Any, t: Any) -> list[Any]:
    return [(1 - r, r)[x] * (1 - s, s)[y] * (1 - t, t)[z] for x, y, z in _CUBE]


def _rule(count: int, collapsed: tuple[int, int, int]) -> tuple[Floats, Floats]:
    """Gauss's points in a cube, which is collapsed on to a wedge or a tetrahedron."""
    lines = []
    for power in collapsed:
        x, w = roots_jacobi(count, power, 0)
        lines.append(np.column_stack([(x + 1) / 2, w / 2 ** (power + 1)]))
    grid = floats(list(product(*lines)))
    points = grid[:, :, 0].copy()
    for axis in np.flatnonzero(collapsed):
        points[:, :axis] *= 1 - grid[:, axis, :1]
    return points, grid[:, :, 1].prod(axis=1)


SHAPES = {
    "tetra": Shape(
        4,
        tuple((a, b) for a, b in _TETRA_EDGES),
        ((0, 2, 1, 1), (0, 1, 3, 3), (1, 2, 3, 3), (0, 3, 2, 2)),
        _tetra,
        *_rule(3, (0, 1, 2)),
    ),
    "wedge": Shape(
        6,
        (*_SIDES, (3, 4), (4, 5), (5, 3), (0, 3), (1, 4), (2, 5)),
        ((0, 2, 1, 1), (3, 4, 5, 5), (0, 1, 4, 3), (1, 2, 5, 4), (2, 0, 3, 5)),
        _wedge,
        *_rule(3, (0, 1, 0)),
    ),
    "hexahedron": Shape(
        8,
        (),
        ((0, 3, 2, 1), (4, 5, 6, 7), (0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 7, 6), (3, 0, 4, 7)),
        _hexahedron,
        *_rule(2, (0, 0, 0)),
        _ENHANCED,
    ),
}


def jacobians(shape: Shape, corners: Floats) -> Floats:
    """By element and point: the slope of each coordinate along each of the element's axes."""
    centred = corners - corners[:, :1]
    return floats(centred.transpose(0, 2, 1)[:, None] @ shape.slopes[:, : shape.corners])
