"""The building in plan, in its own axes: its straight walls, and where they meet."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
import shapely

from tierod.building.description.axes import Axes, axes_of
from tierod.building.description.description import Description
from tierod.building.description.elevation import Elevation
from tierod.building.description.runs import Run, runs_of
from tierod.building.description.walls import NEAR, Wall
from tierod.core.arrays import Floats, floats
from tierod.core.errors import PartError
from tierod.core.geometry import Plane, cross
from tierod.core.phrases import say

PARALLEL = 0.1
"""The sine of the angle under which two walls count as in line."""
_SLACK = 0.02
_UNSEEN = 0.005
"""In m: a miss that is mere rounding."""
_RESTRAINTS: dict[str, Any] = {
    **dict.fromkeys(("ties", "anchors"), ()),
    **dict.fromkeys(("gable_anchors", "toothing", "buttresses"), None),
    "bond": 0,
}


@dataclass(frozen=True)
class Junction:
    walls: tuple[int, int]
    point: Floats
    in_line: bool

    def other(self, wall: int) -> int:
        return sum(self.walls) - wall


class Layout:
    """Walls are known by their place in `walls`, which holds runs and not the file's pieces."""

    def __init__(self, description: Description, runs: Sequence[Run], axes: Axes) -> None:
        self.description, self.runs, self.axes = description, runs, axes
        self.levels, self.walls = description.levels, [run.wall for run in runs]
        self.unrestrained = self
        """The layout that all the same building's designs of ties and anchors share."""
        self.elevations = [Elevation(run, self.levels) for run in runs]
        self.planes = [Plane.between(wall.name, wall.start, wall.to) for wall in self.walls]
        self.lines = shapely.linestrings([[wall.start, wall.to] for wall in self.walls])
        self.reach = floats([max(wall.thickness) / 2 + _SLACK for wall in self.walls])
        self.remarks: tuple[str, ...] = ()
        self._tree = shapely.STRtree(self.lines)
        self.junctions = list(self._junctions())
        self.junctions_of: dict[int, list[Junction]] = defaultdict(list)
        for junction in self.junctions:
            for wall in junction.walls:
                self.junctions_of[wall].append(junction)
        self.extents = floats([self._extent(wall) for wall in range(len(runs))])
        """Each centre line's first and last station, drawn on to the walls that it ends at."""
        self.axis_lines = shapely.linestrings(
            [
                [plane.point(s) for s in ends]
                for plane, ends in zip(self.planes, self.extents, strict=True)
            ]
        )

    @cached_property
    def runs_named(self) -> dict[str, list[int]]:
        """For each wall of the file, its run, or the facets of its curve."""
        found = defaultdict(list)
        for number, run in enumerate(self.runs):
            for piece in run.pieces:
                found[piece.name].append(number)
        return dict(found)

    def name_of(self, wall: int) -> str:
        """A facet goes by the name of its curve."""
        return (self.runs[wall].curve or self.walls[wall]).name

    def is_at(self, wall: int, level: int) -> bool:
        """Whether it rises to this level from below."""
        return level in self.elevations[wall].storeys

    def walls_at(self, level: int) -> list[int]:
        return [wall for wall in range(len(self.walls)) if self.is_at(wall, level)]

    def walls_near(self, shape: Any, margin: float = 0) -> list[int]:
        """Those whose masonry comes within a margin of a point, a line or an area."""
        found = np.sort(self._tree.query(shape, "dwithin", self._widest + margin))
        is_near = shapely.distance(self.lines[found], shape) <= self.reach[found] + margin
        return [int(wall) for wall in found[is_near]]

    def crossings(self, wall: int) -> list[tuple[float, int]]:
        """The walls that meet it at an angle, each with the station at which it does."""
        meetings = (j for j in self.junctions_of[wall] if not j.in_line)
        return sorted((self.planes[wall].station(j.point), j.other(wall)) for j in meetings)

    def snapped(self, outline: Sequence[tuple[float, float]], level: int) -> Any:
        """A polygon whose corners move on to the centre lines, if drawn within the walls."""
        corners = []
        for corner in floats(outline):
            place = shapely.Point(corner)
            near = {
                w
                for w in self.walls_near(place, self._widest / 2)
                if self.is_at(w, level) and self.lines[w].distance(place) <= 1.5 * self.reach[w]
            }
            meetings = [
                j.point for w in sorted(near) for j in self.junctions_of[w] if j.other(w) in near
            ]
            on_walls = [self.planes[w].point(self.planes[w].station(corner)) for w in sorted(near)]
            places = floats(meetings or on_walls or [corner])
            corners.append(places[np.hypot(*(places - corner).T).argmin()])
        return shapely.make_valid(shapely.Polygon(corners))

    @cached_property
    def _widest(self) -> float:
        return float(self.reach.max())

    def _extent(self, wall: int) -> tuple[float, float]:
        met = (self.planes[wall].station(junction.point) for junction in self.junctions_of[wall])
        stations = [0, self.elevations[wall].length, *met]
        return min(stations), max(stations)

    def _junctions(self) -> Iterator[Junction]:
        near = self._tree.query(self.lines, "dwithin", 2 * self._widest + NEAR)
        for a, b in sorted((int(a), int(b)) for a, b in near.T if a < b):
            first, second = self.elevations[a], self.elevations[b]
            if max(first.first, second.first) > min(first.last, second.last):
                continue
            sine = cross(self.planes[a].along, self.planes[b].along)
            if self.runs[a].curve and self.runs[a].curve == self.runs[b].curve:
                found = Junction((a, b), floats(self.walls[a].to), False) if b == a + 1 else None
            else:
                found = self._at_an_angle(a, b) if abs(sine) >= PARALLEL else self._in_line(a, b)
            if found:
                yield found

    def _at_an_angle(self, a: int, b: int) -> Junction | None:
        first, second = self.planes[a], self.planes[b]
        sine = cross(first.along, second.along)
        point = first.point(cross(second.origin - first.origin, second.along) / sine)
        for wall, other in ((a, b), (b, a)):
            s, length = self.planes[wall].station(point), self.elevations[wall].length
            short = max(-s, s - length)
            is_facet = self.runs[wall].curve and not self._ends_curve(wall, s > length / 2)
            if short > (_UNSEEN if is_facet else (self.reach[other] + NEAR) / abs(sine)):
                return None
        for wall, other in ((a, b), (b, a)):
            s, length = self.planes[wall].station(point), self.elevations[wall].length
            short, face = max(-s, s - length), (self.reach[other] - _SLACK) / abs(sine)
            # An end on the other wall's face, or anywhere well inside it, is how many draw.
            if _UNSEEN < short <= NEAR + 1e-9 or short > face + _UNSEEN:
                self._remark(self.name_of(wall), self.name_of(other))
        return Junction((a, b), point, False)

    def _ends_curve(self, facet: int, at_its_end: bool) -> bool:
        beyond = facet + (1 if at_its_end else -1)
        return not 0 <= beyond < len(self.runs) or self.runs[beyond].curve != self.runs[facet].curve

    def _in_line(self, a: int, b: int) -> Junction | None:
        first, second = self.planes[a], self.planes[b]
        apart = self.lines[a].distance(self.lines[b])
        if apart > max(min(self.reach[[a, b]]), NEAR):
            return None
        low, high = sorted(first.station(second.point(s)) for s in (0, self.elevations[b].length))
        low, high = max(low, 0), min(high, self.elevations[a].length)
        if high - low > 2 * max(self.reach[[a, b]]):
            raise PartError(
                self.runs[b].place,
                f'Walls "{first.name}" and "{second.name}" stand in the same place, at '
                f"{self.axes.place(first.point((low + high) / 2))}. Shorten or remove one",
            )
        if low - high > _UNSEEN:
            self._remark(self.name_of(a), self.name_of(b))
        return Junction((a, b), first.point((low + high) / 2), True)

    def _remark(self, first: str, second: str) -> None:
        first, second = sorted((first, second))
        remark = say(
            'Walls "{first}" and "{second}" miss each other by a few centimetres, and were joined.',
            first=first,
            second=second,
        )
        self.remarks = tuple(dict.fromkeys((*self.remarks, remark)))


@lru_cache(maxsize=8)
def layout_of(description: Description) -> Layout:
    axes = axes_of(description)
    turned = axes.turned(description)
    runs, gaps = runs_of(turned.walls, turned.levels)
    bare = tuple(_without_restraints(run) for run in runs)
    layout = copy(_shared_layout(turned.changed(walls=()), bare, axes))
    layout.description, layout.runs, layout.walls = turned, runs, [run.wall for run in runs]
    for first, second in gaps:
        layout._remark(first, second)
    return layout


def _without_restraints(run: Run) -> Run:
    def bare(wall: Wall) -> Any:
        return wall.changed(**_RESTRAINTS)

    return replace(run, wall=bare(run.wall), curve=run.curve and bare(run.curve))


_shared_layout = lru_cache(maxsize=16)(Layout)
