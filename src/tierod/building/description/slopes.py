"""The shape of a pitched roof: two pitches or one, and a hip at either end."""

from typing import Any

import numpy as np
import shapely

from tierod.building.description.coverings import Roof
from tierod.core.arrays import Floats, floats
from tierod.core.geometry import left_of

_VERGE = 1.0
"""In m: a roof that passes its ridge by no more than this only overhangs there."""


class Slopes:
    def __init__(self, roof: Roof, shape: Any) -> None:
        assert roof.ridge is not None
        self.eaves, self.rise = roof.eaves, roof.ridge.z - roof.eaves
        self.ends = floats([roof.ridge.start, roof.ridge.to])
        self._corners = corners = shapely.get_coordinates(shape)
        steps = np.diff(self.ends if np.ptp(self.ends, axis=0).any() else corners, axis=0)
        longest = steps[np.hypot(*steps.T).argmax()]
        self.along = floats(longest / np.hypot(*longest))
        """Along the ridge; for a pyramid, along the longest side."""
        self.across = left_of(self.along)
        self.hips = [
            (shape & self._triangle(way), way)
            for way in (self.along, -self.along)
            if self._run(way) > _VERGE
        ]
        """Each as its region in plan and the way down it, like `pitches`."""
        rest = shape - shapely.union_all([region for region, _ in self.hips])
        ways = [way for way in (self.across, -self.across) if self._run(way) > _VERGE]
        self.pitches = (
            [(rest & self._half(way), way) for way in ways]
            if len(ways) == 2
            else [(rest, max(self.across, -self.across, key=self._run))]
        )

    def head(self, downhill: Floats) -> float:
        """Where a slope starts, as a distance along the way down it."""
        return float((self.ends @ downhill).max())

    def z(self, points: Floats, at_eaves: bool = False) -> Floats:
        """Of the roof over points. With `at_eaves`, a point near a low edge is at the eaves."""
        fall = np.zeros(len(points))
        for _, way in (*self.pitches, *self.hips):
            passed, run = points @ way - self.head(way), self._run(way)
            share = np.where(
                at_eaves & (passed > max(run - 1.5 * _VERGE, run / 2)), 1, passed / run
            )
            fall = np.maximum(fall, share)
        return floats(self.eaves + self.rise * (1 - np.minimum(fall, 1)))

    def _run(self, way: Floats) -> float:
        return float((self._corners @ way).max()) - self.head(way)

    def _triangle(self, way: Floats) -> Any:
        apex = self.ends[(self.ends @ way).argmax()]
        sides = (side * self._run(side) for side in (self.across, -self.across))
        return shapely.Polygon(
            [apex, *(apex + 2 * (self._run(way) * way + side) for side in sides)]
        )

    def _half(self, way: Floats) -> Any:
        far = 2 * float(np.hypot(*np.ptp(np.vstack([self._corners, self.ends]), axis=0)))
        first, second = self.ends[0] - far * self.along, self.ends[0] + far * self.along
        return shapely.Polygon([first, second, second + far * way, first + far * way])
