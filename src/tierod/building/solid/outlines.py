"""Walls and masonry columns in plan, and the lines along which a mesh must be cut. In m."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import shapely

from tierod.building.description.coverings import span_directions
from tierod.building.description.layout import Junction, Layout
from tierod.building.description.members import Column
from tierod.building.description.walls import Opening, Patch
from tierod.building.gravity.bearings import divided
from tierod.core.arrays import Floats, floats
from tierod.core.geometry import Plane, cross

SAME_CUT = 0.02
"""Cuts this near to each other are one."""
_OVERSHOOT = 0.004
"""Lines run this far past each other, so that rounding leaves no cell open."""
_KINK = 0.55
"""The sine of the angle under which two walls that follow on are mitred."""
_ARCH_STRIPS = 4


class End(NamedTuple):
    """A line across a wall: its station on the centre line, and its lead per metre to the left."""

    station: float
    skew: float = 0


class WallOutline:
    """It runs on to the far face of each wall that it ends at."""

    def __init__(self, layout: Layout, number: int) -> None:
        self._layout, self._number = layout, number
        self.wall, self.plane = layout.walls[number], layout.planes[number]
        self.elevation = layout.elevations[number]
        self.ends = {k: (self._end(k, -1), self._end(k, 1)) for k in self.elevation.storeys}

    def plan(self, storey: int) -> Any:
        (start, end), half = self.ends[storey], self.wall.thickness_at(storey) / 2
        corners = [*self._across(start, half), *self._across(end, half)[::-1]]
        return shapely.make_valid(shapely.Polygon(corners))

    def lines(self, step: float) -> Iterator[Floats]:
        """The faces of every storey, and cuts no more than `step` apart."""
        ends = [end for pair in self.ends.values() for end in pair]
        half = max(self.wall.thickness) / 2 + _OVERSHOOT
        for offset in {side * t / 2 for t in self.wall.thickness for side in (1, -1)}:
            reached = [end.station + end.skew * offset for end in ends]
            stations = floats([min(reached) - _OVERSHOOT, max(reached) + _OVERSHOOT])
            yield self.plane.points(stations) + offset * self.plane.across
        for end in {*ends, *map(End, self._stations(step))}:
            yield self._across(end, half)

    def _across(self, end: End, half: float) -> Floats:
        way = self.plane.across + end.skew * self.plane.along
        return self.plane.point(end.station) + np.outer([-half, half], way)

    def _end(self, storey: int, sense: int) -> End:
        own = End(self.elevation.length * (sense > 0))
        met = [
            end
            for junction in self._layout.junctions_of[self._number]
            if self._layout.is_at(junction.other(self._number), storey)
            for end in [self._meeting(junction, storey, sense)]
            if sense * (end.station - own.station) > -SAME_CUT
        ]
        return max(met, key=lambda end: sense * end.station, default=own)

    def _meeting(self, junction: Junction, storey: int, sense: int) -> End:
        layout, other = self._layout, junction.other(self._number)
        along, station = layout.planes[other].along, self.plane.station(junction.point)
        sine, cosine = cross(self.plane.along, along), float(self.plane.along @ along)
        curve = layout.runs[other].curve
        if abs(sine) >= _KINK and not (curve and curve == layout.runs[self._number].curve):
            half = layout.walls[other].thickness_at(storey) / 2
            return End(station + sense * half / abs(sine), cosine / sine)
        onward = 1 if cosine > 0 else -1
        return End(station, -onward * sine / (1 + abs(cosine)))

    def _stations(self, step: float) -> list[float]:
        """Between the walls that cross it, whose own faces cut it there."""
        wall, found = self.wall, []
        wanted = [s for s, _ in wall.top]
        parts: list[Opening | Patch] = [*wall.openings, *wall.patches]
        for part in parts:
            strips = _ARCH_STRIPS if getattr(part, "rise", 0) else 1
            wanted += np.linspace(part.at, part.at + part.width, strips + 1).tolist()
        cuts = _merged(floats(wanted))
        for start, end in self._clear_stretches():
            inner = cuts[(cuts > start + SAME_CUT) & (cuts < end - SAME_CUT)]
            found += divided([start, *inner, end], step * 1.01)[1:-1].tolist()
        return found

    def _clear_stretches(self) -> Iterator[tuple[float, float]]:
        layout, half = self._layout, max(self.wall.thickness) / 2
        taken = [(end.station, abs(end.skew) * half) for pair in self.ends.values() for end in pair]
        for station, other in layout.crossings(self._number):
            along = layout.planes[other].along
            if (sine := abs(cross(self.plane.along, along))) >= _KINK:
                width = max(layout.walls[other].thickness) / 2
                taken.append(
                    (station, (width + half * abs(float(self.plane.along @ along))) / sine)
                )
        spans = sorted((middle - reach, middle + reach) for middle, reach in taken)
        reached = -np.inf
        for (_, end), (start, _) in pairwise(spans):
            if start > (reached := max(reached, end)) + SAME_CUT:
                yield reached, start


class ColumnOutline:
    """A round column is the square of its area, and a cluster stands side by side."""

    def __init__(self, column: Column) -> None:
        section = column.section
        self.depth = section.area**0.5 if column.diameter else section.depth
        self.width = column.count * section.area / self.depth
        self.plane = Plane(column.name, floats(column.at), span_directions(column.angle)[0])

    def plan(self) -> Any:
        x, y = self.width / 2, self.depth / 2
        return shapely.Polygon(self._placed([(-x, -y), (x, -y), (x, y), (-x, y)]))

    def lines(self, step: float) -> Iterator[Floats]:
        x, y = self.width / 2, self.depth / 2
        for s in divided([-x, x], step * 1.01):
            yield self._placed([(s, -y - _OVERSHOOT), (s, y + _OVERSHOOT)])
        for s in divided([-y, y], step * 1.01):
            yield self._placed([(-x - _OVERSHOOT, s), (x + _OVERSHOOT, s)])

    def _placed(self, points: Any) -> Floats:
        return floats(self.plane.origin + floats(points) @ [self.plane.along, self.plane.across])


def _merged(stations: Floats) -> Floats:
    ordered = np.unique(stations.round(6))
    groups = np.cumsum(np.diff(ordered, prepend=-np.inf) > SAME_CUT + 1e-4) - 1
    return floats(np.bincount(groups, ordered) / np.bincount(groups))
