"""A wall of the file in plan, straight or curved, in the file's own coordinates."""

from typing import Any

import numpy as np
import shapely

from tierod.building.description.axes import Axes
from tierod.building.description.curves import arc_through
from tierod.building.description.walls import Wall
from tierod.core.arrays import Floats, floats
from tierod.core.geometry import left_of


class Trace:
    def __init__(self, wall: Wall, axes: Axes) -> None:
        self.wall, self.length, self._axes = wall, wall.length, axes

    def in_own_axes(self, stations: Any) -> Floats:
        wall = self.wall
        if wall.through is None:
            return floats(
                wall.start + np.outer(stations, np.subtract(wall.to, wall.start)) / self.length
            )
        arc = arc_through(wall.start, wall.through, wall.to)
        return floats([arc.point(station) for station in stations])

    def at(self, station: float) -> tuple[Floats, Floats]:
        """The point, and the way that the wall runs there."""
        before, after = self._axes.to_survey(self.in_own_axes([station - 1e-3, station + 1e-3]))
        return (before + after) / 2, (after - before) / np.hypot(*(after - before))

    def line(self, start: float, end: float, offset: float = 0) -> Floats:
        """`offset` is to the left."""
        places = map(self.at, np.linspace(start, end, 25 if self.wall.through else 2))
        return floats([point + offset * left_of(way) for point, way in places])

    def strip(self, start: float, end: float, thickness: float) -> Any:
        left, right = (self.line(start, end, side * thickness / 2) for side in (1, -1))
        return shapely.make_valid(shapely.Polygon([*left, *right[::-1]]))
