"""A described wall as it would fall to one side: what stops it, and what it then carries."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, pairwise

import numpy as np

from tierod.building.description.coverings import Vault
from tierod.building.description.rooms import Cover
from tierod.building.gravity.bearings import Bearing, Support
from tierod.building.gravity.takedown import TakeDown
from tierod.building.lv2.strip import Course, Force, Props, Sides, Strip
from tierod.core.arrays import Floats, floats

LEAST_HEIGHT = 0.3
"""In m: less wall than this above a support is no mechanism."""
STAGGERED = 0.5
"""In m: a neighbour's floor this far from every level strikes the wall itself."""
_LEAST_BAY = 0.5
_ON_THE_FACE = ("vault", "neighbour")
_BAND = 0.25


@dataclass(frozen=True)
class Bay:
    """A stretch of wall between cross walls, beams or the ends of a neighbour."""

    start: float
    end: float
    stops: tuple[tuple[float, float], ...]
    """Ranges of z in which floors, a neighbour or the ground stand in its way, from its foot up."""
    is_outdoors: bool
    """On the side to which it falls, at its top."""

    @property
    def middle(self) -> float:
        return (self.start + self.end) / 2

    @property
    def lowest_hinge(self) -> float:
        return max(top for _, top in self.stops)


class Face:
    """`side` is the one to which the wall falls, as in `Rooms.beside`."""

    def __init__(self, gravity: TakeDown, wall: int, side: int) -> None:
        self.gravity, self.layout, self.number, self.side = gravity, gravity.layout, wall, side
        self.wall, self.elevation = self.layout.walls[wall], self.layout.elevations[wall]
        self.plane = self.layout.planes[wall]
        self.outwards = side * self.plane.across
        self.contacts = [contact for contact in gravity.contacts if contact.wall == wall]

    @cached_property
    def cross_walls(self) -> list[tuple[float, int]]:
        """With their stations. One that stands on a vault or a beam steadies nothing."""
        crossings = self.layout.crossings(self.number)
        return [(s, other) for s, other in crossings if not self.layout.walls[other].rests_on]

    @cached_property
    def bays(self) -> list[Bay]:
        beams = (b for b in self.gravity.on_wall(self.number) if b.source.kind == "beam")
        stations = [
            *(s for s, _ in self.cross_walls),
            *self._ends_of_neighbours(),
            *(float(bearing.stations[0]) for bearing in beams if self._parts_rooms(bearing)),
        ]
        length = self.elevation.length
        inner = sorted(s for s in stations if _LEAST_BAY < s < length - _LEAST_BAY)
        groups = np.split(floats(inner), np.flatnonzero(np.diff(inner) > _LEAST_BAY) + 1)
        cuts = [0, *(float(group.mean()) for group in groups if group.size), length]
        return [self._bay(start, end) for start, end in pairwise(cuts)]

    def stretches(self) -> list[list[Bay]]:
        """Neighbouring bays that can turn about the same hinge."""
        runs = groupby(self.bays, key=lambda bay: (self._hinge_storey(bay), self.is_stopped(bay)))
        return [list(bays) for (_, is_stopped), bays in runs if not is_stopped]

    def is_stopped(self, bay: Bay) -> bool:
        return bay.lowest_hinge > self.top_between(bay.start, bay.end) - LEAST_HEIGHT

    def top_between(self, start: float, end: float) -> float:
        inner = (s for s in self.elevation.profile[:, 0] if start < s < end)
        return float(self.elevation.top_at([start + 1e-6, *inner, end - 1e-6]).max())

    def covers_beside(self, bay: Bay, level: int, side: int) -> list[Cover]:
        rooms = self.gravity.rooms
        point = rooms.beside(self.number, bay.middle, side)
        return [
            cover
            for cover in rooms.covers_over(point, level)
            if cover.kind != "roof" or rooms.is_indoors(point[None], level)[0]
        ]

    def is_pushed(self, bay: Bay) -> bool:
        """Whether anything but its own inertia drives it this way."""
        return any(f.thrust > 0 or f.pushing for f in self.forces(bay.start, bay.end))

    def sides_behind(self, start: float, end: float) -> list[tuple[float, int]]:
        """The cross walls that run back from it, away from the fall."""
        return [
            (s, other)
            for s, other in self.cross_walls
            if start - _LEAST_BAY <= s <= end + _LEAST_BAY and self._runs(other, s, -1)
        ]

    def walls_ahead(self) -> list[tuple[float, int]]:
        """The cross walls that it would lean on. Its end only slides along one that passes it."""
        low, high = self.layout.extents[self.number]
        return [
            (s, other)
            for s, other in self.cross_walls
            if self._runs(other, s, 1)
            and not (self._runs(other, s, -1) and min(s - low, high - s) < _LEAST_BAY)
        ]

    def strip(self, start: float, end: float) -> Strip:
        """Without its ties, anchors and ring beams."""
        wall, share = self.wall, (end - start) / self.elevation.length
        props = None
        if own := wall.buttresses:
            props = Props(own.depth, own.top_depth, own.height, own.count * own.width * share)
        return Strip(
            self.courses(start, end), self.forces(start, end), (), self._sides(start, end), props
        )

    def courses(self, start: float, end: float) -> tuple[Course, ...]:
        tiles, weights = self.elevation.tiles, self.gravity.tile_weights[self.number]
        lengths = np.minimum(tiles["end"], end) - np.maximum(tiles["start"], start)
        inside = lengths > 1e-9
        tiles, lengths = tiles[inside], lengths[inside]
        per_metre = (
            weights[inside]
            * lengths
            / ((tiles["end"] - tiles["start"]) * (tiles["top"] - tiles["bottom"]))
        )
        cuts = np.unique(np.concatenate([tiles["bottom"], tiles["top"]]).round(9))
        heights = (cuts[1:] + cuts[:-1])[:, None] / 2
        holds = (tiles["bottom"] < heights) & (heights < tiles["top"])
        # A bay that is all opening at some height hangs on its neighbours; a sliver stands for it.
        nets, rates = np.maximum(holds @ lengths, 1e-3), holds @ per_metre
        courses = []
        for (bottom, top), net, rate in zip(
            pairwise(cuts.tolist()), nets.tolist(), rates.tolist(), strict=True
        ):
            storey = self.elevation.storey_at((bottom + top) / 2)
            thickness = self.wall.thickness_at(storey)
            unit_weight = round(rate / (net * thickness), 9)
            courses.append(
                Course(bottom, top, thickness, round(net, 9), unit_weight, self._blocks[storey])
            )
        return tuple(courses)

    def forces(self, start: float, end: float) -> tuple[Force, ...]:
        """Gathered by their arm and by bands of height."""
        rows, length = self._forces, self.elevation.length
        # A force right on the line between two bays is shared by them.
        low, high = (-1 if start < 1e-6 else start), (length + 1 if end > length - 1e-6 else end)
        shares = np.clip(0.5 + np.minimum(rows[:, 0] - low, high - rows[:, 0]) / 0.01, 0, 1)
        rows, shares = rows[shares > 0], shares[shares > 0]
        keys = np.round(rows[:, 1] / _BAND + 0.123) * 100 + rows[:, 2].round(3)
        forces = [
            Force(
                self.layout.levels[beam.level - 1],
                self.wall.thickness_at(beam.level) / 2,
                beam.per_metre * (end - start),
            )
            for beam in self.wall.ring_beams
        ]
        for key in np.unique(keys):
            own, share = rows[keys == key], shares[keys == key]
            z = np.average(own[:, 1], weights=share * np.abs(own[:, 3:]).sum(axis=1))
            forces.append(Force(*floats([z, own[0, 2], *(share @ own[:, 3:])]).round(9).tolist()))
        return tuple(forces)

    @cached_property
    def _forces(self) -> Floats:
        """Rows of station, z, arm, weight, thrust and pushing weight."""
        rows = np.vstack([np.zeros((0, 6)), *map(self._rows_of, self.gravity.on_wall(self.number))])
        return floats(rows[np.abs(rows[:, 3:]).sum(axis=1) > 1e-9])

    def _rows_of(self, bearing: Bearing) -> Floats:
        combination, kind, z = self.gravity.combination, bearing.source.kind, bearing.z
        thickness = self.elevation.thickness_at(float(z.mean()) + (1e-3 if kind == "earth" else 0))
        arm = thickness / 2
        if bearing.side and (kind in _ON_THE_FACE or (bearing.thrusts.any() and kind != "roof")):
            arm = 0 if bearing.side == self.side else thickness
        weights, facing = bearing.weights @ combination, bearing.directions @ self.outwards
        pushing = np.zeros(len(z))
        if kind in ("earth", "neighbour"):
            # Neither can be relied on to push back.
            facing = np.maximum(facing, 0)
            is_staggered = np.abs(floats(self.layout.levels) - z.mean()).min() > STAGGERED
            # A neighbour's floor pounds with its whole weight, of which this wall carries half.
            pushing = facing * (bearing.pushing if kind == "earth" else is_staggered * weights)
        thrusts = bearing.net_thrusts(combination) * facing
        return np.column_stack(
            [bearing.stations, z, np.full(len(z), arm), weights, thrusts, pushing]
        )

    @cached_property
    def _blocks(self) -> dict[int, int]:
        """By storey. A level with no floor and no change of thickness does not part two blocks."""
        blocks, wall = {self.elevation.first: 0}, self.wall
        for storey in self.elevation.storeys[1:]:
            is_floor = bool(self.gravity.rooms.covers_at(storey - 1))
            is_step = wall.thickness_at(storey) != wall.thickness_at(storey - 1)
            blocks[storey] = blocks[storey - 1] + (is_floor or is_step)
        return blocks

    def _sides(self, start: float, end: float) -> Sides:
        """A cross wall between two bays gives half of itself to each."""
        wall, length = self.wall, self.elevation.length
        if not (wall.bond or wall.toothing):
            return Sides()
        shared = [s for s in (start, end) if 1e-6 < s < length - 1e-6]
        thickness = sum(
            min(self.layout.walls[other].thickness)
            * (0.5 if any(abs(s - edge) <= _LEAST_BAY for edge in shared) else 1)
            for s, other in self.sides_behind(start, end)
            if self.layout.elevations[other].last >= self.elevation.last
        )
        if teeth := wall.toothing:
            return Sides(0, 0, teeth.course_height, teeth.overlap, thickness)
        return Sides(max(wall.bond, 1), thickness)

    def _runs(self, other: int, station: float, sense: int) -> bool:
        """Whether a cross wall goes on ahead of it, for a sense of 1, or behind it."""
        ends = floats([self.layout.walls[other].start, self.layout.walls[other].to])
        beyond = sense * (ends - self.plane.point(station)) @ self.outwards
        return bool(beyond.max() > self.layout.reach[self.number] + 0.1)

    def _ends_of_neighbours(self) -> list[float]:
        """One that goes on as another of the same height does not end."""
        ends = Counter(
            (round(s, 6), contact.side, contact.neighbour.height, contact.neighbour.gap)
            for contact in self.contacts
            for s in (contact.start, contact.end)
        )
        return [s for (s, *_), count in ends.items() if count == 1]

    def _parts_rooms(self, bearing: Bearing) -> bool:
        """Whether different coverings lie before and after a beam's seat."""
        rooms, s, level = self.gravity.rooms, float(bearing.stations[0]), bearing.source.level
        before, after = (
            [rooms.covers_over(rooms.beside(self.number, s + way, side), level) for side in (1, -1)]
            for way in (-0.2, 0.2)
        )
        return before != after

    def _hinge_storey(self, bay: Bay) -> float:
        """Bays on sloping ground turn together, though the ground rises along them."""
        blocked = [top for bottom, top in bay.stops[1:]]
        return round(max(blocked, default=0), 3)

    def _bay(self, start: float, end: float) -> Bay:
        elevation, rooms, middle = self.elevation, self.gravity.rooms, (start + end) / 2
        bay = Bay(start, end, (), False)
        beside = rooms.beside(self.number, middle, self.side)[None]
        foot, ground = max(elevation.foot, 0), self.layout.description.ground
        if ground and not rooms.is_indoors(beside, elevation.first)[0]:
            foot = max(foot, float(ground.heights(self.plane.points(floats([start, end]))).min()))
        stops = [(elevation.foot, foot)]
        stops += [
            (elevation.foot, contact.neighbour.height)
            for contact in self.contacts
            if contact.side == self.side
            and contact.start < middle < contact.end
            and not contact.neighbour.gap
        ]
        for level in elevation.storeys:
            heights = (
                self._stop(cover, bay) for cover in self.covers_beside(bay, level, self.side)
            )
            stops += [(z, z) for z in heights if z is not None]
        return Bay(start, end, tuple(stops), not rooms.is_indoors(beside, elevation.last)[0])

    def _stop(self, cover: Cover, bay: Bay) -> float | None:
        """A covering stops a wall that it bears on, or that rises past it."""
        borne = [
            z
            for bearing in self.gravity.on(Support("wall", self.number))
            if bearing.source.place == cover.place and bearing.side == self.side
            for z in bearing.z[(bearing.stations > bay.start) & (bearing.stations < bay.end)]
        ]
        level = self.layout.levels[cover.level - 1]
        if cover.kind == "roof":
            return max(borne, default=None)
        if isinstance(cover.part, Vault) and not cover.part.fill:
            return max(borne, default=None)
        rises_past = self.top_between(bay.start, bay.end) > level + LEAST_HEIGHT
        return level if cover.kind != "stair" and (borne or rises_past) else None
