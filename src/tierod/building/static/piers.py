"""A wall's piers as upright strips, each with the loads over its share of the wall."""

from collections.abc import Iterator
from functools import cached_property
from itertools import compress, pairwise
from math import ceil
from typing import Any

import numpy as np
import shapely

from tierod.building.basis.basis import Basis
from tierod.building.description.coverings import Floor, Roof, Vault
from tierod.building.description.loads import CASES, G1
from tierod.building.description.walls import NEAR
from tierod.building.gravity.bearings import SPACING, Bearing
from tierod.building.gravity.takedown import TakeDown
from tierod.building.static.combinations import untied_thrusts
from tierod.building.static.compression import Strips
from tierod.building.static.strength import design_strength, lateral_restraint
from tierod.core.arrays import Floats, floats

_HEIGHTS = np.linspace(0, 1, 9)
_LEAST_CROSS_WALL, _CROSS_WALL_LENGTH = 0.2, 1 / 5
"""Its thickness in m, and its length over the height, to stiffen a wall (NTC 2018, 4.5.6.2)."""
_ON_THE_HEAD = ("floor", "stair", "roof", "load", "wall", "column")


class Piers:
    """A pier longer than its storey is high is cut into overlapping strips of that length."""

    def __init__(self, gravity: TakeDown, number: int, basis: Basis, leading: Floats) -> None:
        """`leading` is the combination under which ties take their share of the thrusts."""
        self.gravity, self.number, self.basis, self.leading = gravity, number, basis, leading
        layout = self.layout = gravity.layout
        self.wall, self.elevation = layout.walls[number], layout.elevations[number]
        self.plane, self.bearings = layout.planes[number], gravity.on_wall(number)
        rows = floats(list(self._cut())).T
        storeys, self.start, self.end, self.left, self.right, self.lintel = rows
        self.storey, self.middle = storeys.astype(int), (self.start + self.end) / 2
        self.thickness = floats([self.wall.thickness_at(k) for k in self.storey])
        self._find_hinges()

    @cached_property
    def strips(self) -> Strips:
        """Moments are positive where they move the line of thrust along `plane.across`."""
        stations, z, weights, pushes, levers, storeys, on_head = self._point_loads()
        half = (
            np.minimum(SPACING / 2, np.minimum(stations, self.elevation.length - stations)) + 1e-6
        )
        shares = self._overlaps(stations - half, stations + half) / (2 * half)
        is_own, is_above = storeys == self.storey[:, None], storeys > self.storey[:, None]
        couples = weights * levers[:, None]
        bends = pushes.any(axis=1) | (~on_head & (levers != 0))
        heights, moments = self._bending(
            z[bends], pushes[bends], (couples * ~on_head[:, None])[bends], shares[:, bends]
        )
        # Under its lintels a pier has its spandrels too. It is given the greatest Mv.
        lintel = np.minimum(self.head, self.lintel)
        heights = np.insert(heights, 1, lintel, axis=1)
        at_lintel = np.where((lintel < self.head)[:, None], moments[:, 2], moments[:, 0])
        moments = np.insert(moments, 1, at_lintel, axis=1)
        is_over = on_head | (z >= heights[..., None])
        tiles = self.elevation.tiles
        widths = self._overlaps(tiles["start"], tiles["end"]) / (tiles["end"] - tiles["start"])
        rising = (tiles["top"] - heights[..., None]) / (tiles["top"] - tiles["bottom"])
        masonry = (np.clip(rising, 0, 1) * widths[:, None]) @ self.gravity.tile_weights[self.number]
        for beam in self.wall.ring_beams:
            masonry += (beam.per_metre * self.reach * (beam.level >= self.storey))[:, None]
        leaf = self.wall.leaf or 0
        return Strips(
            station=self.middle,
            area=(self.end - self.start) * self.thickness,
            thickness=self.thickness,
            height=self.upper - self.lower,
            slenderness=self._effective_height() / np.maximum(self.thickness - leaf, leaf),
            strength=self._strengths(),
            from_above=masonry[..., None] * G1 + ((shares * is_above) @ weights)[:, None],
            carried=((shares * is_own)[:, None] * is_over) @ weights,
            head_moment=(shares * is_own * on_head) @ couples,
            offsets=self._offsets(),
            moments=moments,
            lintel=(lintel - self.foot) / (self.head - self.foot),
        )

    @property
    def reach(self) -> Floats:
        """The length of wall whose loads each strip takes."""
        return floats(self.right - self.left)

    def _cut(self) -> Iterator[tuple[float, ...]]:
        """Storey, ends, the ends of its share, and the z of the lowest lintel in that share.

        A share runs to the middle of each opening.
        """
        elevation = self.elevation
        for storey, piers in elevation.piers.items():
            height = elevation.z[storey] - elevation.bottom_of(storey)
            gaps = [(a.end + b.start) / 2 for a, b in pairwise(piers)]
            for pier, left, right in zip(piers, [0, *gaps], [*gaps, elevation.length], strict=True):
                width = min(pier.width, height)
                steps = ceil(2 * (pier.width - width) / width - 1e-6)
                for i in range(steps + 1):
                    start = pier.start + (pier.width - width) * i / max(steps, 1)
                    end = start + width
                    beside = compress(pier.beside, (i == 0, i == steps))
                    lintel = min((gap.top for gap in beside if gap.openings), default=np.inf)
                    share = start if i else left, end if i < steps else right
                    yield storey, start, end, *share, lintel

    def _overlaps(self, starts: Floats, ends: Floats) -> Floats:
        left = np.where(self.left > 0, self.left, -1)[:, None]
        right = np.where(self.right < self.elevation.length, self.right, np.inf)[:, None]
        return floats(np.maximum(np.minimum(ends, right) - np.maximum(starts, left), 0))

    def _find_hinges(self) -> None:
        """A strip is hinged at its foot, and at each level where a covering lies beside it."""
        elevation, wall = self.elevation, self.wall
        points = shapely.points(self.plane.points(self.middle))
        self.head = floats(elevation.z)[self.storey]
        self.foot = floats([elevation.bottom_of(storey) for storey in self.storey])
        top = elevation.top_at(self.middle)
        self.lower, self.upper = np.full(len(top), elevation.foot), np.full(len(top), np.inf)
        for level in elevation.storeys:
            covers = self.gravity.rooms.covers_at(level)
            shapes = np.array([cover.shape for cover in covers], object)[:, None]
            is_beside = shapely.dwithin(shapes, points, self.layout.reach[self.number] + NEAR)
            is_held, z = is_beside.any(axis=0), np.minimum(elevation.z[level], top)
            if level == elevation.last:
                is_flat = [not (isinstance(c.part, Roof) and c.part.ridge) for c in covers]
                z = np.where(is_beside[np.array(is_flat, bool)].any(axis=0), z, top)
                self.head = np.where(
                    self.storey == level, np.maximum(z, self.foot + NEAR), self.head
                )
                holds = np.array([_holds_a_head(cover.part) for cover in covers], bool)
                is_propped = is_beside[holds].any(axis=0) | self._is_tied(level)
                self.is_free = ~is_held & np.isinf(self.upper)
                self.is_cantilever = ~is_propped & np.isinf(self.upper)
                is_held[:] = True
            self.lower = np.where(is_held & (level < self.storey), z, self.lower)
            self.upper = np.where(
                is_held & (level >= self.storey), np.fmin(z, self.upper), self.upper
            )
        self.upper = np.maximum(self.upper, self.head)
        self.is_free &= not any(own.level == elevation.last for own in wall.ring_beams)

    def _is_tied(self, level: int) -> bool:
        """Whether those restraints are strong enough is for the mechanisms to tell."""
        ties = (tie for _, other in self._cross_walls for tie in self.layout.walls[other].ties)
        return any(own.level == level for own in (*self.wall.ring_beams, *ties))

    @cached_property
    def _cross_walls(self) -> list[tuple[float, int]]:
        return self.layout.crossings(self.number)

    def _point_loads(self) -> list[Any]:
        none = np.zeros(0)
        by_case = np.zeros((0, len(CASES)))
        empty = (none, none, by_case, by_case, none, none, none.astype(bool))
        columns = zip(empty, *map(self._loads_of, self.bearings), strict=True)
        return [np.concatenate(column) for column in columns]

    def _loads_of(self, bearing: Bearing) -> tuple[np.ndarray, ...]:
        """A reaction acts at a third of its seat from the face: the seat is the whole of a wall's
        top, and half of a wall that goes on above."""
        elevation, source, count = self.elevation, bearing.source, len(bearing.z)
        storey = elevation.storey_at(float(bearing.z.max()))
        thickness = self.wall.thickness_at(storey)
        seat = thickness if storey == elevation.last else thickness / 2
        if source.kind == "beam":
            seat = min(self.gravity.supports.beams[source.place[1]].bearing or seat, thickness)
        on_head = (bearing.z >= elevation.z[storey] - NEAR) | (source.kind in _ON_THE_HEAD)
        pushes = 0 * bearing.thrusts
        if bearing.thrusts.any():
            across = bearing.directions @ self.plane.across
            across *= ~self._meets_cross_wall(bearing, storey)
            pushes = untied_thrusts(bearing, self.leading) * across[:, None]
        lever = np.full(count, bearing.side * (thickness / 2 - seat / 3))
        storeys = np.full(count, storey)
        return bearing.stations, bearing.z, bearing.weights, pushes, lever, storeys, on_head

    def _meets_cross_wall(self, bearing: Bearing, storey: int) -> np.ndarray:
        """A thrust at one point, right on a cross wall, runs into that wall's plane."""
        found = np.zeros(len(bearing.z), bool)
        for station, other in self._cross_walls if np.ptp(bearing.stations) < 1e-6 else ():
            if self.layout.is_at(other, storey) and not self.layout.runs[other].curve:
                found |= np.abs(bearing.stations - station) <= self.layout.reach[other]
        return found

    def _bending(
        self, z: Floats, pushes: Floats, couples: Floats, shares: Floats
    ) -> tuple[Floats, Floats]:
        """The heights of each strip's four sections, and Mv there by load case."""
        head, foot, lower = self.head[:, None], self.foot[:, None], self.lower[:, None]
        heights = np.hstack([head, (head + foot) / 2, (head + foot) / 2, foot])
        if not len(z):
            return heights, np.zeros((*heights.shape, len(CASES)))
        peaks = floats([b.z.mean() for b in self.bearings if b.thrusts.any()]).round(2)
        near_peaks = np.add.outer(np.unique(peaks), [-0.01, 0.01]).ravel()
        tried = np.hstack([foot + (head - foot) * _HEIGHTS, np.clip(near_peaks, foot, head), lower])
        is_last_span = self.upper >= np.minimum(self.elevation.eaves, self.elevation.z[-1]) - 1e-6
        shares = shares * (z > lower) * ((z <= self.upper[:, None] + 1e-6) | is_last_span[:, None])
        arms = z - tried[..., None]
        over = shares[:, None] * (arms > 1e-9)
        free = (over * arms) @ pushes + over @ couples
        propped = (self.upper[:, None] - tried) / (self.upper[:, None] - lower)
        is_pushed = (shares @ np.abs(pushes)).any(axis=1)
        propped[self.is_cantilever & is_pushed] = 0
        self.is_free |= self.is_cantilever & is_pushed
        moments = (free - propped[..., None] * free[:, -1:])[:, :-1]
        rows, greatest = np.arange(len(head)), np.abs(moments @ self.leading).argmax(axis=1)
        sections = np.tile([len(_HEIGHTS) - 1, len(_HEIGHTS) // 2, 0, 0], (len(rows), 1))
        is_bent = moments.any(axis=(1, 2))
        sections[:, 2] = np.where(is_bent, greatest, sections[:, 1])
        return tried[rows[:, None], sections], moments[rows[:, None], sections]

    def _effective_height(self) -> Floats:
        """h0 = rho h, eq. 4.5.5; twice the height for a strip whose head nothing holds."""
        heights = self.upper - self.lower
        rho = np.where(self.is_free, 2.0, 1.0)
        for i in range(len(rho)) if self.wall.bond or self.wall.toothing else ():
            if spacing := self._blind_bay(self.storey[i], self.middle[i], heights[i]):
                rho[i] = lateral_restraint(rho[i] * heights[i], spacing) * rho[i]
        return floats(rho * heights)

    def _blind_bay(self, storey: int, station: float, height: float) -> float | None:
        stiffening = [
            s for s, other in self._cross_walls if self._stiffens(other, s, storey, height)
        ]
        before = max((s for s in stiffening if s < station - 1e-6), default=None)
        after = min((s for s in stiffening if s > station + 1e-6), default=None)
        if before is None or after is None:
            return None
        is_open = any(gap.end > before and gap.start < after for gap in self.elevation.gaps[storey])
        return None if is_open else after - before

    def _stiffens(self, other: int, station: float, storey: int, height: float) -> bool:
        cross, least = self.layout.elevations[other], _CROSS_WALL_LENGTH * height
        if storey not in cross.storeys or cross.wall.thickness_at(storey) < _LEAST_CROSS_WALL:
            return False
        at = self.layout.planes[other].station(self.plane.point(station))
        clear = least + self.wall.thickness_at(storey) / 2
        is_open = any(gap.end > at - clear and gap.start < at + clear for gap in cross.gaps[storey])
        return cross.length >= least and not is_open

    def _strengths(self) -> Floats:
        basis, strengths = self.basis, np.zeros(len(self.storey))
        for storey in self.elevation.storeys:
            masonry = basis.design(self.wall.masonry_at(storey))
            strengths[self.storey == storey] = design_strength(masonry, basis.tables)
        patched = [patch.storey for patch in self.wall.patches]
        for i in np.flatnonzero(np.isin(self.storey, patched)) if patched else ():
            box = self.start[i], self.foot[i], self.end[i], self.head[i]
            masonry = basis.design_mixed(self.elevation.mixes(self.storey[i], box))
            strengths[i] = design_strength(masonry, basis.tables)
        return strengths

    def _offsets(self) -> Floats:
        """A thinner storey stands centred or flush: with an outer face, or indoors with either."""
        offsets = np.zeros((len(self.storey), 2))
        for storey in self.elevation.storeys[:-1]:
            if step := (self.wall.thickness_at(storey) - self.wall.thickness_at(storey + 1)) / 2:
                sides = self.gravity.rooms.open_sides(self.number, storey + 1) or [-1, 1]
                possible = [0, *(step * side for side in sides)]
                offsets[self.storey == storey] = min(possible), max(possible)
        return offsets


def _holds_a_head(part: object) -> bool:
    """A vault or a roof that pushes a wall cannot also hold it back."""
    if isinstance(part, Roof):
        return part.structure != "rafters"
    return isinstance(part, Floor) or (isinstance(part, Vault) and part.diaphragm is not None)
