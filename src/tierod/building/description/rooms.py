"""Rooms, what covers each, and what lies on either side of a wall."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
import shapely
from shapely import affinity

from tierod.building.description.coverings import Floor, Roof, Stair, Vault
from tierod.building.description.layout import PARALLEL, Layout
from tierod.building.description.walls import level_near
from tierod.core.arrays import Floats, floats
from tierod.core.errors import PartError
from tierod.core.geometry import cross
from tierod.core.phrases import say

_ROUNDING = 1e-3
_OVERLAP = 0.05
_LEAST_ROOM = 1.5
"""In m2 between centre lines. Less is a flue or a slip of the drawing."""
_COVERED = 0.8
_BESIDE = 0.3
"""In m from a wall's centre line: where its side is looked at."""


@dataclass(frozen=True, eq=False)
class Cover:
    """A floor, stair, vault or roof in its place."""

    part: Floor | Stair | Vault | Roof
    name: str
    place: tuple[str, int]
    level: int
    shape: Any
    """Drawn on to the walls' centre lines. That of a roof keeps its overhang."""

    @property
    def kind(self) -> str:
        return self.place[0].removesuffix("s")

    @property
    def area(self) -> float:
        """As typed, which is what its loads are counted on."""
        return float(shapely.Polygon(self.part.outline).area)


@dataclass(frozen=True)
class Uncovered:
    level: int
    place: str
    is_top: bool
    """Nothing covers it further up either."""


class Rooms:
    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.levels = range(1, len(layout.levels) + 1)
        self.covers = list(self._covers())
        self._at = {k: [cover for cover in self.covers if cover.level == k] for k in self.levels}
        self._trees = {k: shapely.STRtree([c.shape for c in at]) for k, at in self._at.items()}
        for level in self.levels:
            self._check_apart(level)

    def covers_at(self, level: int) -> list[Cover]:
        return self._at[level]

    def covers_over(self, point: Floats, level: int) -> list[Cover]:
        found = self._trees[level].query(shapely.Point(point), "dwithin", _ROUNDING)
        return [self._at[level][i] for i in sorted(found)]

    def beside(self, wall: int, station: float, side: int) -> Floats:
        """A point by a wall: on its left, seen from its start, if `side` is 1, and else right."""
        plane = self.layout.planes[wall]
        return plane.point(station) + side * _BESIDE * plane.across

    def is_indoors(self, points: Floats, storey: int) -> np.ndarray:
        return np.asarray(shapely.contains_xy(self._indoors[storey], *points.T))

    def open_sides(self, wall: int, storey: int) -> list[int]:
        """The sides on which a quarter or more of a wall faces the open air."""
        stations = np.linspace(0.05, 0.95, 10) * self.layout.elevations[wall].length
        sides = {side: floats([self.beside(wall, s, side) for s in stations]) for side in (1, -1)}
        return [side for side, at in sides.items() if self.is_indoors(at, storey).mean() < 0.75]

    @cached_property
    def outer_walls(self) -> list[int]:
        return [
            wall
            for wall, elevation in enumerate(self.layout.elevations)
            if any(self.open_sides(wall, storey) for storey in elevation.storeys)
        ]

    @cached_property
    def enclosures(self) -> dict[int, list[Any]]:
        """By storey, the polygons that its walls and the beams over it close."""
        found = {}
        for level in self.levels:
            beams = [b for b in self.layout.description.beams if b.level == level]
            lines = [
                *self._wall_lines(self.layout.walls_at(level)),
                *(_longer(shapely.LineString([b.start, b.to]), _BESIDE) for b in beams),
            ]
            found[level] = [part for part in _polygons(lines) if part.area > _ROUNDING]
        return found

    def cells(self, cover: Cover) -> list[Floats]:
        """A covering's parts between walls, each as its corners anticlockwise."""
        layout, outline = self.layout, cover.shape
        walls = [w for w in layout.walls_near(outline) if layout.is_at(w, cover.level)]
        parts = _polygons([outline.boundary, *self._wall_lines(walls)])
        inside = [p for p in parts if p.area > _ROUNDING and outline.contains(p.point_on_surface())]
        if cover.kind == "roof":
            centres = floats([part.point_on_surface().coords[0] for part in inside])
            is_over_room = self.is_indoors(centres, cover.level)
            inside = [p for p, kept in zip(inside, is_over_room, strict=True) if kept]
        rings = (floats(shapely.orient_polygons(part).exterior.coords)[:-1] for part in inside)
        return [self._true_corners(ring, cover.level) for ring in rings]

    @cached_property
    def uncovered(self) -> list[Uncovered]:
        """Rooms that lack a floor or a roof, and that the file does not call voids."""
        found: list[Uncovered] = []
        description = self.layout.description
        for level in self.levels:
            voids = [v.at for v in description.voids if not v.levels or level in v.levels]
            for room in self.enclosures[level]:
                if room.area < _LEAST_ROOM or self._is_covered(room, [level]):
                    continue
                if any(shapely.intersects_xy(room, *at) for at in voids):
                    continue
                is_top = not self._is_covered(room, list(self.levels[level:]))
                # In a building with no floors at all, such as a church, tall rooms are the rule.
                if is_top or description.floors:
                    bare = room - self._over(room, [level])
                    place = self.layout.axes.place(bare.point_on_surface().coords[0])
                    found.append(Uncovered(level, place, is_top))
        return found

    @cached_property
    def roofless(self) -> list[str]:
        """The places of rooms whose last covering is a floor."""
        found = []
        for level in self.levels:
            for room in self.enclosures[level]:
                point = floats(room.point_on_surface().coords[0])
                kinds = {cover.kind for cover in self.covers_over(point, level)}
                above = list(self.levels[level:])
                if kinds == {"floor"} and not self._is_covered(room, above, 0.5):
                    found.append(self.layout.axes.place(point))
        return found

    @cached_property
    def remarks(self) -> list[str]:
        return [
            say(
                "The room at {place} has no floor, vault or roof at level {level}. Describe it, or "
                "list the room under `voids`.",
                place=room.place,
                level=room.level,
            )
            for room in self.uncovered
        ]

    @cached_property
    def _indoors(self) -> dict[int, Any]:
        """Where anything is covered, an enclosure that nothing covers is a courtyard."""
        found = {}
        for level in self.levels:
            above = list(self.levels[level - 1 :])
            rooms = [
                room
                for room in self.enclosures[level]
                if not any(map(self._at.get, above)) or self._is_covered(room, above, 0.5)
            ]
            floors = [cover.shape for cover in self._at[level] if cover.kind != "roof"]
            found[level] = shapely.union_all([*rooms, *floors], grid_size=1e-6)
            shapely.prepare(found[level])
        return found

    def _over(self, room: Any, levels: list[int]) -> Any:
        near = [self._at[k][i].shape for k in levels for i in self._trees[k].query(room)]
        return shapely.union_all([shape & room for shape in near], grid_size=1e-6)

    def _is_covered(self, room: Any, levels: list[int], share: float = _COVERED) -> bool:
        return bool(self._over(room, levels).area >= share * room.area)

    def _covers(self) -> Iterator[Cover]:
        layout, description = self.layout, self.layout.description
        for key in ("floors", "stairs", "vaults", "roofs"):
            for i, part in enumerate(getattr(description, key)):
                name = description.floor_name(i) if key == "floors" else part.name
                level = level_near(layout.levels, part.eaves) if key == "roofs" else part.level
                yield Cover(part, name, (key, i), level, layout.snapped(part.outline, level))

    def _check_apart(self, level: int) -> None:
        """A roof may lie over the rest, and a floor over a vault that carries none."""
        covers = self._at[level]
        pairs = self._trees[level].query([cover.shape for cover in covers]).T if covers else ()
        for first, second in ((covers[i], covers[j]) for i, j in pairs if i < j):
            is_ceiling = any(
                isinstance(c.part, Vault) and not (c.part.fill or c.part.q) for c in (first, second)
            )
            if first.kind != second.kind and (is_ceiling or second.kind == "roof"):
                continue
            shared = first.shape & second.shape
            if shared.area > _OVERLAP * min(first.shape.area, second.shape.area):
                raise PartError(
                    second.place,
                    f'The {first.kind} "{first.name}" and the {second.kind} "{second.name}" '
                    f"overlap on level {level}, at "
                    f"{self.layout.axes.place(shared.point_on_surface().coords[0])}. Cut one "
                    "outline back",
                )

    def _wall_lines(self, walls: list[int]) -> list[Any]:
        """They run a hair past their ends, so that rounding leaves no room open."""
        layout = self.layout
        lines = [_longer(layout.axis_lines[wall], 1e-4) for wall in walls]
        for junction in (j for w in walls for j in layout.junctions_of[w] if j.in_line):
            link = shapely.shortest_line(*layout.axis_lines[list(junction.walls)])
            lines += [_longer(link, 1e-4)] if link.length > 1e-6 else []
        return lines

    def _true_corners(self, ring: Floats, level: int) -> Floats:
        """Without the points that rounding leaves along a slanting edge, where no wall crosses."""
        layout = self.layout
        ring = ring[np.hypot(*(ring - np.roll(ring, 1, axis=0)).T) > _ROUNDING]
        kept = []
        for before, point, after in zip(
            np.roll(ring, 1, 0), ring, np.roll(ring, -1, 0), strict=True
        ):
            edge, place = (after - before) / np.hypot(*(after - before)), shapely.Point(point)
            if abs(cross(edge, point - before)) > _ROUNDING or any(
                layout.is_at(w, level)
                and abs(cross(edge, layout.planes[w].along)) >= PARALLEL
                and layout.axis_lines[w].distance(place) < _ROUNDING
                for w in layout.walls_near(place, 1)
            ):
                kept.append(point)
        return floats(kept)


def _longer(line: Any, by: float) -> Any:
    scale = 1 + 2 * by / line.length
    return affinity.scale(line, scale, scale)


def _polygons(lines: list[Any]) -> Any:
    return shapely.get_parts(shapely.polygonize([shapely.union_all(lines, grid_size=1e-6)]))


def rooms_of(layout: Layout) -> Rooms:
    return _rooms(layout.unrestrained)


_rooms = lru_cache(maxsize=16)(Rooms)
