"""What one part puts on another, and the parts that can take it. Forces are in kN."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import numpy as np
import shapely

from tierod.building.description.layout import Layout
from tierod.building.description.loads import CASES
from tierod.building.description.walls import NEAR
from tierod.core.arrays import Floats, floats
from tierod.core.geometry import Plane

SPACING = 0.25
"""In m: the widest strip whose load is taken to act at one point."""


class Support(NamedTuple):
    kind: Literal["wall", "beam", "column"]
    number: int
    """Among the layout's walls, or the description's beams or columns."""


class Source(NamedTuple):
    kind: str
    """floor, stair, vault, roof, beam, wall, column, load, earth or neighbour."""
    name: str
    level: int
    place: tuple[str, int]


@dataclass(frozen=True)
class Bearing:
    """Point forces of one source on one support. Each has a value for every load case."""

    source: Source
    support: Support
    stations: Floats
    z: Floats
    weights: Floats
    side: int
    """The face that it comes from, as in `Rooms.beside`; 0 where it stands on top."""
    thrusts: Floats
    directions: Floats
    """Of each thrust, in plan."""
    tied: Floats
    """The part of each thrust that the source's own ties can take."""
    pushing: Floats
    """Weight that rests elsewhere, and in an earthquake pushes along `directions`."""

    def net_thrusts(self, combination: Floats) -> Floats:
        return np.maximum(self.thrusts @ combination - self.tied, 0)


@dataclass(frozen=True)
class PointLoads:
    """Weights on their way down, by place in plan and load case."""

    source: Source
    points: Floats
    weights: Floats

    def where(self, chosen: Any) -> "PointLoads":
        return PointLoads(self.source, self.points[chosen], self.weights[chosen])


class Supports:
    """The walls, beams and columns of a layout, as places to put loads."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.beams, self.columns = layout.description.beams, layout.description.columns
        self.beam_planes = [Plane.between(b.name, b.start, b.to) for b in self.beams]
        self._beam_tree = shapely.STRtree([shapely.LineString([b.start, b.to]) for b in self.beams])
        self._column_tree = shapely.STRtree([shapely.Point(column.at) for column in self.columns])

    def name(self, support: Support) -> str:
        if support.kind == "wall":
            return self.layout.name_of(support.number)
        return (self.beams if support.kind == "beam" else self.columns)[support.number].name

    def plane(self, support: Support) -> Plane:
        if support.kind == "column":
            column = self.columns[support.number]
            return Plane(column.name, floats(column.at), floats([1, 0]))
        return (self.layout.planes if support.kind == "wall" else self.beam_planes)[support.number]

    def length(self, support: Support) -> float:
        if support.kind == "wall":
            return self.layout.elevations[support.number].length
        return self.beams[support.number].length if support.kind == "beam" else 0

    def extent(self, support: Support) -> Floats:
        if support.kind == "wall":
            return floats(self.layout.extents[support.number])
        return floats([0, self.length(support)])

    def half_width(self, support: Support, z: float) -> float:
        """From its centre line to its face."""
        if support.kind == "wall":
            return self.layout.elevations[support.number].thickness_at(z + 1e-3) / 2
        if support.kind == "beam":
            return self.beams[support.number].section.width * self.beams[support.number].count / 2
        section = self.columns[support.number].section
        return min(section.width, section.depth) / 2

    def reach(self, support: Support) -> float:
        """How far from its centre line a load may be drawn and still rest on it."""
        if support.kind == "wall":
            return float(self.layout.reach[support.number])
        return self.half_width(support, 0) + NEAR

    def lines_near(self, shape: Any, level: int, margin: float) -> list[Support]:
        """The bearing walls and the beams that rise to a level."""
        layout = self.layout
        walls = (w for w in layout.walls_near(shape, margin) if layout.walls[w].carries_floors)
        beams = np.sort(self._beam_tree.query(shape, "dwithin", margin + 0.5)).tolist()
        return [
            *(Support("wall", w) for w in walls if layout.is_at(w, level)),
            *(Support("beam", b) for b in beams if self.beams[b].level == level),
        ]

    def columns_near(self, shape: Any, level: int) -> Iterator[Support]:
        for number in np.sort(self._column_tree.query(shape, "dwithin", 5)).tolist():
            column, support = self.columns[number], Support("column", number)
            rises = column.first_storey <= level <= column.last_storey(self.layout.levels)
            if rises and shape.distance(shapely.Point(column.at)) <= self.reach(support):
                yield support

    def under(self, point: Floats, level: int) -> list[Support]:
        """A column if there is one; or else every wall there; or else every beam."""
        place = shapely.Point(point)
        if columns := list(self.columns_near(place, level)):
            return columns[:1]
        found = [s for s in self.lines_near(place, level, 0) if self.is_over(point[None], s)[0]]
        return [support for support in found if support.kind == "wall"] or found

    def is_over(self, points: Floats, support: Support) -> np.ndarray:
        plane, (low, high), reach = self.plane(support), self.extent(support), self.reach(support)
        stations, offsets = ((points - plane.origin) @ way for way in (plane.along, plane.across))
        is_along = (stations >= low - reach) & (stations <= high + reach)
        return np.asarray(is_along & (np.abs(offsets) <= reach))

    def side_of(self, support: Support, towards: Floats) -> int:
        """The face of a wall or beam that looks that way; 0 if that is along it."""
        facing = float(self.plane(support).across @ towards)
        return 0 if support.kind == "column" or abs(facing) < 1e-6 else int(np.sign(facing))

    def bearing(
        self,
        source: Source,
        support: Support,
        stations: Any,
        weights: Any = 0,
        *,
        z: Any = None,
        side: int = 0,
        thrusts: Any = 0,
        directions: Any = 0,
        pushing: Any = 0,
    ) -> Bearing:
        """At its source's level unless `z` says otherwise, and never off the support."""
        places = np.clip(np.atleast_1d(stations), 0, self.length(support))
        count = len(places)
        heights = np.broadcast_to(self.layout.levels[source.level - 1] if z is None else z, count)
        if support.kind == "wall":
            heights = np.minimum(heights, self.layout.elevations[support.number].top_at(places))
        return Bearing(
            source,
            support,
            floats(places),
            floats(heights),
            floats(np.broadcast_to(weights, (count, len(CASES)))),
            side,
            floats(np.broadcast_to(thrusts, (count, len(CASES)))),
            floats(np.broadcast_to(directions, (count, 2))),
            np.zeros(count),
            floats(np.broadcast_to(pushing, count)),
        )


def divided(cuts: Any, spacing: float = SPACING) -> Floats:
    """The cuts in order, with more between them wherever they are over `spacing` apart."""
    ends = np.unique(floats(cuts).round(7))
    counts = np.maximum(np.ceil(np.diff(ends) / spacing - 1e-6), 1).astype(int)
    steps = np.arange(counts.sum()) - np.repeat(counts.cumsum() - counts, counts)
    inner = np.repeat(ends[:-1], counts) + steps * np.repeat(np.diff(ends) / counts, counts)
    return np.append(inner, ends[-1])


def middles(edges: Floats) -> Floats:
    return (edges[1:] + edges[:-1]) / 2
