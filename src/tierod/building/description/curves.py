"""Arcs of circles: a curved wall in plan, and an arch in elevation. Lengths are in m."""

from dataclasses import dataclass
from math import atan2, cos, dist, sin, tau

import numpy as np

from tierod.core.arrays import Floats, floats

XY = tuple[float, float]


@dataclass(frozen=True)
class Arc:
    centre: XY
    radius: float
    start: float
    sweep: float
    """In radians, like `start`; anticlockwise is positive."""

    @property
    def length(self) -> float:
        return self.radius * abs(self.sweep)

    def point(self, distance: float) -> XY:
        angle = self.start + self.sweep * distance / self.length
        return self.centre[0] + self.radius * cos(angle), self.centre[1] + self.radius * sin(angle)


def arc_through(start: XY, middle: XY, end: XY) -> Arc:
    (ax, ay), (bx, by) = ((p[0] - start[0], p[1] - start[1]) for p in (middle, end))
    turn = 2 * (ax * by - ay * bx)
    if abs(turn) < 0.02 * dist(start, end) or dist(start, end) < 0.2:
        raise ValueError("`through` must lie off the line between two different ends")
    a, b = ax**2 + ay**2, bx**2 + by**2
    centre = start[0] + (by * a - ay * b) / turn, start[1] + (ax * b - bx * a) / turn
    first, last = (atan2(p[1] - centre[1], p[0] - centre[0]) for p in (start, end))
    sweep = (last - first) % tau if turn > 0 else -((first - last) % tau)
    return Arc(centre, dist(centre, start), first, sweep)


@dataclass(frozen=True)
class ArchCurve:
    """Flat, segmental or round up to a rise of half the span, and pointed above that."""

    half_span: float
    rise: float

    @property
    def is_pointed(self) -> bool:
        return self.rise > self.half_span

    @property
    def radius(self) -> float:
        return (self.half_span**2 + self.rise**2) / (2 * min(self.rise, self.half_span))

    def height(self, x: Floats, offset: float = 0) -> Floats:
        """Above the springing at x from the crown, of the curve `offset` outside the intrados."""
        if not self.rise:
            return np.full(np.shape(x), float(offset))
        shift = self.radius - self.half_span if self.is_pointed else 0
        drop = 0 if self.is_pointed else self.radius - self.rise
        return np.sqrt(np.maximum((self.radius + offset) ** 2 - (np.abs(x) + shift) ** 2, 0)) - drop

    def mean_heights(self, edges: Floats, offset: float = 0) -> Floats:
        """Of `height`, between each edge and the next."""
        nodes, shares = _GAUSS
        middles, halves = (edges[1:] + edges[:-1]) / 2, np.diff(edges) / 2
        return floats(self.height(middles[:, None] + halves[:, None] * nodes, offset) @ shares / 2)


_GAUSS = np.polynomial.legendre.leggauss(6)
