"""A building's own axes, so that no result depends on how its survey was turned."""

from dataclasses import dataclass
from math import atan2, cos, degrees, radians, sin
from typing import Any

import numpy as np

from tierod.building.description.description import Description
from tierod.core.arrays import Floats, floats
from tierod.core.spec import Spec

_ALIGNED = 0.5
"""In degrees: walls this near to parallel or to square count as one family."""
_POINTS = ("start", "to", "through", "at")


@dataclass(frozen=True)
class Axes:
    angle: float = 0
    """In degrees, from the survey's x to the building's."""

    @property
    def matrix(self) -> Floats:
        """Its rows are the building's x and y."""
        c, s = cos(radians(self.angle)), sin(radians(self.angle))
        return floats([[c, s], [-s, c]])

    def from_survey(self, points: Any) -> Floats:
        return floats(floats(points) @ self.matrix.T)

    def to_survey(self, points: Any) -> Floats:
        return floats(floats(points) @ self.matrix)

    def in_space(self, points: Floats) -> Floats:
        """Rows of x, y and z, in the survey's axes."""
        return np.column_stack([self.to_survey(points[:, :2]), points[:, 2]])

    def place(self, point: Any) -> str:
        """For a message: a point as the file would write it."""
        x, y = self.to_survey(point).round(2) + 0.0
        return f"[{x:g}, {y:g}]"

    def turned(self, description: Description) -> Description:
        """The same building in these axes."""
        if not self.angle:
            return description
        lists = {
            name: tuple(map(self._part, parts))
            for name, parts in description
            if name != "levels" and isinstance(parts, tuple)
        }
        if ground := description.ground:
            points = tuple((*self._point(point[:2]), point[2]) for point in ground.points)
            ground = ground.changed(points=points)
        turned: Description = description.changed(**lists, ground=ground)
        return turned

    def _part(self, part: Spec) -> Any:
        own = dict(part)
        changes: dict[str, Any] = {
            key: self._point(own[key]) for key in _POINTS if isinstance(own.get(key), tuple)
        }
        if "outline" in own:
            changes["outline"] = tuple(map(self._point, own["outline"]))
        if own.get("ridge"):
            changes["ridge"] = self._part(own["ridge"])
        for key in ("span", "angle"):
            if own.get(key) not in (None, "both"):
                changes[key] = {"x": 0, "y": 90}.get(own[key], own[key]) - self.angle
        return part.changed(**changes)

    def _point(self, point: Any) -> tuple[float, float]:
        x, y = self.from_survey(point).round(9).tolist()
        return x, y


def axes_of(description: Description) -> Axes:
    """Along the family of walls that has most masonry in plan, within 45 degrees of the survey."""
    walls = [wall for wall in description.walls if wall.through is None]
    if description.axes is not None or not walls:
        return Axes(description.axes or 0)
    angles = floats([degrees(atan2(w.to[1] - w.start[1], w.to[0] - w.start[0])) for w in walls])
    areas = floats([wall.length * wall.thickness[0] for wall in walls])
    apart = (angles[:, None] - angles + 45) % 90 - 45
    support = np.exp(-((apart / _ALIGNED) ** 2)) @ areas
    main = np.lexsort((areas.round(6), support.round(6)))[-1]
    return Axes(round(float((angles[main] + 45) % 90 - 45), 9))
