"""Plane figures."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated

import numpy as np
import shapely
from numpy.typing import ArrayLike
from pydantic import AfterValidator, Field

from tierod.core.arrays import Floats, floats
from tierod.core.spec import Point


@dataclass(frozen=True)
class Figure:
    area: float
    centroid: Floats
    inertia: Floats
    """Second moments about the centroid: the integrals of x squared and of y squared."""


@dataclass(frozen=True)
class Plane:
    """A wall's vertical plane, in which a point is its distance s along it and its height z."""

    name: str
    origin: Floats
    along: Floats

    @classmethod
    def between(cls, name: str, start: ArrayLike, end: ArrayLike) -> "Plane":
        step = floats(end) - floats(start)
        return cls(name, floats(start), step / np.hypot(*step))

    @property
    def across(self) -> Floats:
        return left_of(self.along)

    def point(self, s: float) -> Floats:
        return self.origin + s * self.along

    def points(self, stations: Floats) -> Floats:
        return self.origin + np.outer(stations, self.along)

    def station(self, point: Floats) -> float:
        return float((point - self.origin) @ self.along)


def left_of(way: Floats) -> Floats:
    """A direction turned by a right angle, anticlockwise."""
    return floats(way[::-1] * [-1, 1])


def cross(a: Floats, b: Floats) -> float:
    return float(a[0] * b[1] - a[1] * b[0])


def figure_of(shape: shapely.Geometry) -> Figure:
    rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(shape)))
    return _measured([floats(ring.coords) for ring in rings])


def figure_within(outline: ArrayLike) -> Figure:
    points = floats(outline)
    found = _measured([np.vstack([points, points[:1]])])
    return Figure(abs(found.area), found.centroid, np.abs(found.inertia))


def _measured(rings: Sequence[Floats]) -> Figure:
    origin = rings[0][0]
    area, first, second = 0.0, np.zeros(2), np.zeros(2)
    for ring in rings:
        a, b = ring[:-1] - origin, ring[1:] - origin
        cross = a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]
        area += cross.sum() / 2
        first += cross @ (a + b) / 6
        second += cross @ (a * a + a * b + b * b) / 12
    centroid = first / area
    return Figure(float(area), origin + centroid, second - area * centroid**2)


def simple_outline(points: Sequence[tuple[float, float]]) -> Sequence[tuple[float, float]]:
    """Refuses a polygon that crosses itself or encloses nothing."""
    if len(set(points)) < 3:
        raise ValueError("a polygon needs three or more corners")
    polygon = shapely.Polygon(points)
    if polygon.convex_hull.area < 1e-9:
        raise ValueError("this polygon's corners lie on one line")
    if not polygon.is_valid:
        place = shapely.is_valid_reason(polygon).partition("[")[2].rstrip("]").replace(" ", ", ")
        raise ValueError(f"this polygon crosses itself, at {place}")
    return points


def rectangle(x0: float, y0: float, x1: float, y1: float) -> Floats:
    return floats([[x0, y0], [x1, y0], [x1, y1], [x0, y1]])


Outline = Annotated[tuple[Point, ...], AfterValidator(simple_outline), Field(max_length=2000)]
