"""The building in plan: where walls meet, which floors they bound, and the loads of those."""

from collections import defaultdict
from copy import copy
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations
from math import cos, radians, sin
from typing import Any

import numpy as np
import shapely
from shapely import affinity

from tierod.building.description.elevation import Elevation
from tierod.building.lv3.frame import Plane
from tierod.building.lv3.spec import Floor, FrameSpec
from tierod.core.arrays import Floats, floats
from tierod.core.errors import InputError

PARALLEL = 0.1
"""The sine of the angle under which two walls count as in line."""
MOST_OVERHANG = 1.5
_SLACK = 0.02
_ROUNDING = 1e-3
_STRIPS = 120


@dataclass(frozen=True)
class Junction:
    walls: tuple[int, int]
    point: Floats
    in_line: bool


def cross(a: Floats, b: Floats) -> float:
    return float(a[0] * b[1] - a[1] * b[0])


def span_directions(floor: Floor) -> list[Floats]:
    angles = (
        {"x": [0], "y": [90], "both": [0, 90]}[floor.span]
        if isinstance(floor.span, str)
        else [floor.span]
    )
    return [floats([cos(radians(angle)), sin(radians(angle))]).round(15) for angle in angles]


class Layout:
    def __init__(self, spec: FrameSpec) -> None:
        self.spec = spec
        self.elevations = [Elevation(wall, spec.levels) for wall in spec.walls]
        self.planes = [
            Plane(w.name, floats(w.start), (floats(w.to) - w.start) / w.length) for w in spec.walls
        ]
        self.lines = [shapely.LineString([wall.start, wall.to]) for wall in spec.walls]
        self.reach = floats([max(wall.thickness) / 2 + _SLACK for wall in spec.walls])
        self.junctions = self._junctions()
        self._check_floors_apart()
        self.outer_walls = self._outer_walls()
        self.floor_loads: dict[tuple[int, int], list[tuple[float, float]]] = defaultdict(list)
        """By wall and level: places along the wall, each with its weight."""
        for number, floor in enumerate(spec.floors, 1):
            self._bear(
                floor,
                f'Floor "{floor.name}"'
                if floor.name
                else f"Floor {number}, on level {floor.level},",
            )

    def walls_at(self, level: int) -> list[int]:
        return [i for i, elevation in enumerate(self.elevations) if elevation.top >= level]

    def crossing(self, wall: int) -> list[int]:
        meetings = (j.walls for j in self.junctions if wall in j.walls and not j.in_line)
        return [other for walls in meetings for other in walls if other != wall]

    def axis(self, wall: int) -> Any:
        """A wall's centre line, drawn on to the centre lines of the walls that it ends at."""
        plane = self.planes[wall]
        stations = [
            0,
            self.spec.walls[wall].length,
            *(plane.station(j.point) for j in self.junctions if wall in j.walls),
        ]
        return shapely.LineString([plane.point(min(stations)), plane.point(max(stations))])

    def outline(self, floor: Floor) -> Any:
        """With its corners moved on to the walls' centre lines, if drawn within their thickness."""
        walls = self.walls_at(floor.level)
        corners = []
        for corner in floats(floor.outline):
            near = {
                w
                for w in walls
                if self.lines[w].distance(shapely.Point(corner)) <= 1.5 * self.reach[w]
            }
            meetings = [j.point for j in self.junctions if near.issuperset(j.walls)]
            on_walls = [self.planes[w].point(self.planes[w].station(corner)) for w in sorted(near)]
            corners.append(
                min(
                    meetings or on_walls or [corner],
                    key=lambda point: float(np.hypot(*(point - corner))),
                )
            )
        return shapely.make_valid(shapely.Polygon(corners))

    def cells(self, floor: Floor) -> list[Floats]:
        """The floor's parts between walls, each as its corners anticlockwise."""
        outline = self.outline(floor)
        # Walls run a hair past their ends, so that rounding leaves no room open.
        axes = [affinity.scale(self.axis(w), 1.00001, 1.00001) for w in self.walls_at(floor.level)]
        parts = shapely.get_parts(
            shapely.polygonize([shapely.union_all([outline.boundary, *axes], grid_size=1e-6)])
        )
        inside = [p for p in parts if p.area > 1e-3 and outline.contains(p.point_on_surface())]
        rings = (floats(shapely.orient_polygons(part).exterior.coords)[:-1] for part in inside)
        return [self._true_corners(ring, floor.level) for ring in rings]

    def _true_corners(self, ring: Floats, level: int) -> Floats:
        """Without the points that rounding leaves along a slanting edge, where no wall crosses."""
        ring = ring[np.hypot(*(ring - np.roll(ring, 1, axis=0)).T) > _ROUNDING]
        axes = {w: self.axis(w) for w in self.walls_at(level)}
        kept = []
        for before, point, after in zip(
            np.roll(ring, 1, 0), ring, np.roll(ring, -1, 0), strict=True
        ):
            edge, place = (after - before) / np.hypot(*(after - before)), shapely.Point(point)
            if abs(cross(edge, point - before)) > _ROUNDING or any(
                abs(cross(edge, self.planes[w].along)) >= PARALLEL
                and axis.distance(place) < _ROUNDING
                for w, axis in axes.items()
            ):
                kept.append(point)
        return floats(kept)

    def _outer_walls(self) -> list[int]:
        """Those that, in some storey, have open air beside much of their length."""
        outer = set()
        for level in range(1, len(self.spec.levels) + 1):
            walls = self.walls_at(level)
            around = shapely.union_all(
                [self.axis(w).buffer(0.01, cap_style="square") for w in walls]
            )
            floors = [self.outline(floor) for floor in self.spec.floors if floor.level == level]
            # Where floors are drawn, an enclosure without one is a courtyard.
            inside = shapely.union_all(
                floors or [shapely.Polygon(part.exterior) for part in shapely.get_parts(around)]
            )
            for w in walls:
                plane, stations = (
                    self.planes[w],
                    np.linspace(0.05, 0.95, 10) * self.spec.walls[w].length,
                )
                for side in (1, -1):
                    points = floats([plane.point(s) + side * 0.3 * plane.across for s in stations])
                    if (~shapely.contains_xy(inside, *points.T)).mean() > 0.25:
                        outer.add(w)
        return sorted(outer)

    def _junctions(self) -> list[Junction]:
        found = []
        near = shapely.STRtree(self.lines).query(self.lines, "dwithin", 2 * self.reach.max())
        for a, b in sorted((int(a), int(b)) for a, b in near.T if a < b):
            first, second = self.planes[a], self.planes[b]
            lengths = [self.spec.walls[i].length for i in (a, b)]
            sine = cross(first.along, second.along)
            if abs(sine) >= PARALLEL:
                point = first.point(cross(second.origin - first.origin, second.along) / sine)
                margins = self.reach[[b, a]] / abs(sine)
                if all(
                    -m <= p.station(point) <= n + m
                    for p, n, m in zip((first, second), lengths, margins, strict=True)
                ):
                    found.append(Junction((a, b), point, False))
            elif self.lines[a].distance(self.lines[b]) <= min(self.reach[[a, b]]):
                low, high = sorted(first.station(second.point(s)) for s in (0, lengths[1]))
                if min(high, lengths[0]) - max(low, 0) > 2 * max(self.reach[[a, b]]):
                    raise InputError(
                        f'Walls "{first.name}" and "{second.name}" stand in the same place.'
                    )
                found.append(
                    Junction((a, b), first.point((min(high, lengths[0]) + max(low, 0)) / 2), True)
                )
        return found

    def _check_floors_apart(self) -> None:
        floors = [
            (i, floor.level, shapely.Polygon(floor.outline))
            for i, floor in enumerate(self.spec.floors, 1)
        ]
        for (i, level, first), (j, other, second) in combinations(floors, 2):
            if level == other and (first & second).area > 0.05 * min(first.area, second.area):
                raise InputError(f"Floors {i} and {j} overlap on level {level}.")

    def _bear(self, floor: Floor, name: str) -> None:
        """Strips along the span each give their load to the nearest walls that they cross."""
        outline, directions = self.outline(floor), span_directions(floor)
        weight = floor.load * shapely.Polygon(floor.outline).area / len(directions)
        for along in directions:
            across = along[::-1] * [-1, 1]
            corners = shapely.get_coordinates(outline) @ np.column_stack([along, across])
            (first, low), (last, high) = corners.min(axis=0), corners.max(axis=0)
            parts = []
            for offset in low + (np.arange(_STRIPS) + 0.5) / _STRIPS * (high - low):
                line = shapely.LineString(
                    [offset * across + t * along for t in (first - 1, last + 1)]
                )
                supports = self._supports(floor.level, along, offset * across)
                for piece in shapely.get_parts(line & outline):
                    if piece.length > 1e-6:
                        parts += self._shared_out(
                            np.sort(floats(piece.coords) @ along), supports, name
                        )
            total = sum(length for _, _, length in parts)
            for wall, s, length in parts:
                self.floor_loads[wall, floor.level].append((s, weight * length / total))

    def _supports(
        self, level: int, along: Floats, through: Floats
    ) -> list[tuple[float, int, float]]:
        supports = []
        for wall in self.walls_at(level):
            plane = self.planes[wall]
            if abs(sine := cross(plane.along, along)) > 1e-6:
                s = cross(through - plane.origin, along) / sine
                if -self.reach.max() <= s <= self.spec.walls[wall].length + self.reach.max():
                    supports.append((float(plane.point(s) @ along), wall, s))
        return sorted(supports)

    def _shared_out(
        self, ends: Floats, supports: list[tuple[float, int, float]], name: str
    ) -> list[tuple[int, float, float]]:
        start, end = ends[0], ends[-1]
        under = [
            (t, wall, s)
            for t, wall, s in supports
            if start - self.reach[wall] <= t <= end + self.reach[wall]
        ]
        if not under or max(under[0][0] - start, end - under[-1][0]) > MOST_OVERHANG:
            where = "at one end of its span" if under else "along its span"
            raise InputError(
                f"{name} has no wall under it {where}. Check its outline, its span and the "
                "walls' storeys."
            )
        places = floats([t for t, _, _ in under])
        bounds = np.clip(
            np.concatenate([[start], (places[:-1] + places[1:]) / 2, [end]]), start, end
        )
        return [
            (wall, s, float(length))
            for (_, wall, s), length in zip(under, np.diff(bounds), strict=True)
        ]


def layout_of(spec: FrameSpec) -> Layout:
    """Designs that change neither the walls' lines nor the floors share the costly geometry."""
    bare = {
        "openings": (),
        "masonry": ("",),
        "ties": (),
        "ring_beams": (),
        "anchors": (),
        "bond": 0,
        "buttresses": None,
    }
    layout = copy(
        _shared_layout(spec.changed(walls=tuple(wall.changed(**bare) for wall in spec.walls)))
    )
    layout.spec, layout.elevations = spec, [Elevation(wall, spec.levels) for wall in spec.walls]
    return layout


_shared_layout = lru_cache(maxsize=16)(Layout)
