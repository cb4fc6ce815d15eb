"""The joints of an arch, from its springing up to its crown. x runs from the crown; all in m."""

from dataclasses import dataclass
from math import acos, asin, pi, sqrt
from typing import Any

import numpy as np
import shapely

from tierod.building.description.curves import ArchCurve
from tierod.core.arrays import Floats, floats

_THINNEST = 0.01
"""In m, of a springer."""


@dataclass(frozen=True)
class HalfRing:
    intrados: Floats
    extrados: Floats
    """Rows of x and of the height above the springing, one for each joint."""

    @classmethod
    def of(
        cls, curve: ArchCurve, depth: float, count: int, clear: float | None = None
    ) -> "HalfRing":
        """Radial joints. Those of a flat arch fan out to skewbacks at 60 degrees.

        With `clear`, one more stone is a springer, whose extrados ends at that x. So the free arch
        is the same however many voussoirs it has.
        """
        half = curve.half_span
        if not curve.rise:
            spread = 1 + depth / (sqrt(3) * half)
            x = _joints(half, None if clear is None else min(clear / spread, half), 0, count)
            outer = np.column_stack([x * spread, 0 * x + depth])
            return cls(np.column_stack([x, 0 * x]), outer)
        radius = curve.radius
        if curve.is_pointed:
            centre, ends = floats([half - radius, 0]), (0.0, acos(1 - half / radius))
        else:
            drop = radius - curve.rise
            centre, ends = floats([0, -drop]), (asin(drop / radius), pi / 2)
        first = None
        if clear is not None:
            first = acos(min((clear - centre[0]) / (radius + depth), 1))
            first = min(max(first, ends[0] + _THINNEST / radius), (ends[0] + 3 * ends[1]) / 4)
        angles = _joints(ends[0], first, ends[1], count)
        rays = np.column_stack([np.cos(angles), np.sin(angles)])
        inner, outer = centre + radius * rays, centre + (radius + depth) * rays
        inner[0], inner[-1] = (half, 0), (0, curve.rise)
        outer[-1] = 0, curve.height(np.zeros(1), depth)[0]
        return cls(inner, outer)

    def half(self) -> list[Floats]:
        inner, outer = self.intrados, self.extrados
        return list(np.stack([inner[:-1], outer[:-1], outer[1:], inner[1:]], axis=1))

    def stones(self, crown: float, springing: float) -> list[Any]:
        """The polygons of the whole arch, in the plane of its wall."""
        sides = (own * [side, 1] + [crown, springing] for side in (-1, 1) for own in self.half())
        return [shapely.Polygon(own) for own in sides]

    def void(self, crown: float, springing: float, sill: float) -> Any:
        """The opening under it, down to a sill."""
        right = np.vstack([[self.intrados[0, 0], sill - springing], self.intrados])
        outline = np.vstack([right, right[-2::-1] * [-1, 1]])
        return shapely.Polygon(outline + floats([crown, springing])).buffer(0)


def _joints(springing: float, first: float | None, crown: float, count: int) -> Floats:
    if first is None:
        return np.linspace(springing, crown, count + 1)
    return np.append(springing, np.linspace(first, crown, count + 1))


def half_length(curve: ArchCurve) -> float:
    """Near enough to choose a number of voussoirs."""
    return 1.1 * float(np.hypot(curve.half_span, curve.rise))
