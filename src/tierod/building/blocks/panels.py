"""An upright sheet of masonry, laid in running bond round its openings and its special stones."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import shapely

from tierod.building.blocks.pieces import Coursing
from tierod.building.blocks.solids import Faces, prism
from tierod.building.blocks.wall_ends import End
from tierod.core.geometry import Plane

_DUST = 1e-4
"""In m2."""
_FLAT, _NARROW = 0.35, 0.15
"""Shares of a block's height and length, under which a piece is a sliver."""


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
        """A whole number of blocks fits between its teeth, so its ends are alike in any cut."""
        start, end = self.ends
        first, last = (
            min(
                min(own.toothing, self.overlap) * height + abs(own.skew) * self.thickness / 2,
                (end.station - start.station) / 3,
            )
            for own in self.ends
        )
        low, high = start.station + first, end.station - last
        halves = np.linspace(low, high, 2 * max(round((high - low) / length), 1) + 1)
        inner = halves[1 + course % 2 : -1 : 2]
        edges = [start.station, *inner.tolist(), end.station]
        owners: list[int | None] = [None] * (len(edges) - 1)
        if course % 2 and start.toothing:
            edges.insert(1, low)
            owners.insert(0, start.meets)
        if course % 2 and end.toothing:
            edges.insert(-1, high)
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
