"""An upright sheet of masonry, laid in running bond round its openings and its special stones."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import ceil
from typing import Any, NamedTuple

import numpy as np
import shapely

from tierod.building.blocks.pieces import Coursing
from tierod.building.blocks.solids import Faces, prism
from tierod.building.blocks.wall_ends import End
from tierod.core.geometry import Plane

_DUST = 1e-4
"""In m2."""
_FLAT, _NARROW, _CLOSER = 0.35, 0.15, 0.24
"""Shares of a block: of a flat sliver, of a narrow one, and of the least that ends a course."""


class Stone(NamedTuple):
    """A lintel, a voussoir or the masonry under a plate: one block, however fine the rest are."""

    shape: Any
    name: Hashable


class Cut(NamedTuple):
    shape: Any
    stone: Hashable = None
    tooth_of: int | None = None
    is_flat: bool = False
    is_narrow: bool = False


@dataclass(frozen=True)
class Panel:
    plane: Plane
    thickness: float
    ends: tuple[End, End]
    masonry: Any
    """Its shape in elevation, without the openings."""
    overlap: float
    """Of its units, over the height of a course."""

    def cuts(self, coursing: Coursing, stones: Sequence[Stone]) -> Iterator[Cut]:
        rest = self.masonry
        for stone in stones:
            yield from (Cut(own, stone.name) for own in _polygons(stone.shape & rest))
            rest = rest - stone.shape
        if rest.is_empty:
            return
        _, foot, _, top = self.masonry.bounds
        length = 2 * self.overlap * coursing.height_between(foot, top)
        for number, low, high in coursing.between(foot, top):
            edges, owners = self._head_joints(number, high - low, length)
            course = rest & shapely.box(edges[0], low, edges[-1], high)
            cells = shapely.intersection(course, shapely.box(edges[:-1], low, edges[1:], high))
            for cell, owner in zip(cells, owners, strict=True):
                for shape in _polygons(cell):
                    west, south, east, north = shape.bounds
                    is_flat = shape.area < _FLAT * (high - low) * (east - west)
                    is_narrow = shape.area < _NARROW * length * (north - south)
                    yield Cut(shape, None, owner, is_flat, is_narrow)

    def faces(self, shape: Any) -> Faces:
        s, z = shapely.get_coordinates(shape)[:-1].T
        start, end = self.ends
        outlines = []
        for offset in (-self.thickness / 2, self.thickness / 2):
            first, last = start.station + start.skew * offset, end.station + end.skew * offset
            own = np.clip(s, first, last)
            own[s < start.station + 1e-6], own[s > end.station - 1e-6] = first, last
            places = self.plane.points(own) + offset * self.plane.across
            outlines.append(np.column_stack([places, z]))
        return prism(*outlines)

    def _head_joints(
        self, course: int, height: float, length: float
    ) -> tuple[list[float], list[int | None]]:
        """Laid out from the middle, so that it does not matter which way the wall was drawn."""
        start, end = self.ends
        span, middle = end.station - start.station, (start.station + end.station) / 2
        skews = [abs(own.skew) * self.thickness / 2 for own in self.ends]
        teeth = [
            min(min(own.toothing, self.overlap) * height + skew, span / 3) if own.toothing else 0
            for own, skew in zip(self.ends, skews, strict=True)
        ]
        first, last = (max(a, b) + _CLOSER * length for a, b in zip(skews, teeth, strict=True))
        count = ceil(span / length)
        joints = middle + (np.arange(-count, count) + course % 2 / 2) * length
        inner = joints[(joints > start.station + first) & (joints < end.station - last)]
        edges = [start.station, *inner.tolist(), end.station]
        owners: list[int | None] = [None] * (len(edges) - 1)
        if course % 2 and teeth[0]:
            edges.insert(1, start.station + teeth[0])
            owners.insert(0, start.meets)
        if course % 2 and teeth[1]:
            edges.insert(-1, end.station - teeth[1])
            owners.append(end.meets)
        return edges, owners


def _polygons(shape: Any) -> Iterator[Any]:
    """Each with no hole, and no corner on a straight side."""
    for part in [shape] if shape.geom_type == "Polygon" else shapely.get_parts(shape):
        if part.area < _DUST or part.area < 1e-3 * part.length:
            continue
        if not shapely.get_num_interior_rings(part):
            yield shapely.simplify(part, 1e-7)
            continue
        west, south, east, north = part.bounds
        for a, b in pairwise((west, part.interiors[0].centroid.x, east)):
            yield from _polygons(part & shapely.box(a, south, b, north))
