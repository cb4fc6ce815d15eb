"""A plan cut along given lines into quadrilaterals and, where they do not fit, triangles."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import shapely

from tierod.core.arrays import Floats, Ints, floats

_GRID = 0.001
_LEAST_TURN = 0.05
"""The sine of the least angle by which a quadrilateral's side turns at a corner."""


class Cells(NamedTuple):
    points: Floats
    corners: Ints
    """Anticlockwise. A triangle repeats its last corner."""

    @property
    def is_triangle(self) -> np.ndarray:
        return np.asarray(self.corners[:, 2] == self.corners[:, 3])

    @property
    def centres(self) -> Floats:
        at = self.points[self.corners]
        return floats(np.where(self.is_triangle[:, None], at[:, :3].mean(axis=1), at.mean(axis=1)))


def cells_of(lines: Sequence[Floats], plans: Sequence[Any]) -> Cells:
    """Those within any of the plans. No diagonal is favoured, so a mirror image gets the same."""
    parts = _enclosed(shapely.union_all(shapely.linestrings(lines), grid_size=_GRID))
    inside = shapely.STRtree(plans).query(shapely.point_on_surface(parts), "intersects")[0]
    # A second pass drops the corners that the lines' loose ends leave along a side.
    edges = shapely.line_merge(shapely.union_all(shapely.boundary(parts[np.unique(inside)])))
    parts = _enclosed(shapely.simplify(edges, _GRID))
    inside = shapely.STRtree(plans).query(shapely.point_on_surface(parts), "intersects")[0]
    parts = shapely.orient_polygons(parts[np.unique(inside)])
    corners = floats([cell for part in parts for cell in _split(part)])
    points, numbers = np.unique(corners.reshape(-1, 2), axis=0, return_inverse=True)
    return Cells(points, numbers.reshape(-1, 4))


def _enclosed(lines: Any) -> Any:
    return shapely.get_parts(shapely.polygonize(shapely.get_parts(lines)))


def _split(part: Any) -> Iterator[Any]:
    ring = shapely.get_coordinates(part)
    sides, is_plain = np.diff(ring, axis=0), not shapely.get_num_interior_rings(part)
    if is_plain and len(sides) == 3:
        yield _triangle(ring)
    elif is_plain and len(sides) == 4 and _sines(sides[[3, 0, 1, 2]], sides).min() > _LEAST_TURN:
        yield ring[:4]
    elif is_plain and _sines(sides, (centre := ring[:-1].mean(axis=0)) - ring[:-1]).min() > 1e-3:
        yield from ((a, b, centre, centre) for a, b in pairwise(ring))
    else:
        triangles = shapely.get_parts(shapely.constrained_delaunay_triangles(part))
        for triangle in shapely.orient_polygons(triangles[shapely.area(triangles) > 1e-9]):
            yield _triangle(shapely.get_coordinates(triangle))


def _triangle(ring: Floats) -> Floats:
    """From its longest side, since a wedge's stresses depend on which corner is last."""
    longest = int(np.hypot(*np.diff(ring, axis=0).T).argmax())
    return floats(ring[(longest + np.array([0, 1, 2, 2])) % 3])


def _sines(a: Floats, b: Floats) -> Floats:
    lengths = np.hypot(*a.T) * np.hypot(*b.T) + 1e-30
    return floats((a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]) / lengths)
