"""The pieces of a described wall, with its lintels, its arched openings and its buttresses."""

from collections.abc import Iterator, Sequence
from math import nan
from typing import Any

import numpy as np
import shapely

from tierod.building.basis.basis import Basis
from tierod.building.blocks.panels import Cut, Panel, Stone
from tierod.building.blocks.pieces import Coursing, Piece
from tierod.building.blocks.solids import prism
from tierod.building.blocks.spec import DETAILS
from tierod.building.blocks.voussoirs import HalfRing, half_length
from tierod.building.blocks.wall_ends import WallEnds
from tierod.building.description.curves import ArchCurve
from tierod.building.description.walls import Opening
from tierod.building.gravity.takedown import TakeDown
from tierod.core.arrays import floats

_FAR = 100.0
_LEAST_VOUSSOIRS = 2


class WallCutter:
    def __init__(self, gravity: TakeDown, number: int, coursing: Coursing, basis: Basis) -> None:
        layout = gravity.layout
        self.gravity, self.number, self.coursing, self.basis = gravity, number, coursing, basis
        self.wall, self.elevation = layout.walls[number], layout.elevations[number]
        self.plane, self.key = layout.planes[number], ("wall", number)
        self.foot = nan if self.wall.rests_on else self.elevation.foot

    def pieces(self, ends: WallEnds, plates: Sequence[Stone]) -> Iterator[Piece]:
        wall, elevation = self.wall, self.elevation
        heads = [self._head(i, opening) for i, opening in enumerate(wall.openings)]
        stones = [*(stone for _, own in heads for stone in own), *plates]
        profile = [(-_FAR, elevation.profile[0, 1]), *elevation.profile]
        profile += [(elevation.length + _FAR, elevation.profile[-1, 1])]
        outline = shapely.Polygon([(-_FAR, -_FAR), *profile, (elevation.length + _FAR, -_FAR)])
        masonry = shapely.make_valid(outline) - shapely.union_all([void for void, _ in heads])
        for storey in elevation.storeys:
            top = elevation.apex if storey == elevation.last else elevation.z[storey]
            overlap = 1 / self.basis.masonry[wall.masonry_at(storey)].interlocking
            for start, end in ends.stretches(self.number, storey):
                shape = masonry & shapely.box(
                    start.station, elevation.bottom_of(storey), end.station, top
                )
                panel = Panel(self.plane, wall.thickness_at(storey), (start, end), shape, overlap)
                near = [stone for stone in stones if stone.shape.intersects(shape)]
                yield from (self._piece(panel, c, storey) for c in panel.cuts(self.coursing, near))
        yield from self._buttresses()

    def _piece(self, panel: Panel, cut: Cut, storey: int) -> Piece:
        sliver = self.key if cut.is_flat or cut.is_narrow else None
        return Piece(
            panel.faces(cut.shape),
            self.key,
            self._masonry(cut.shape, storey),
            cut.stone,
            sliver if cut.tooth_of is None else ("wall", cut.tooth_of),
            only_sideways=not cut.is_flat,
            foot=self.foot,
            heavier=self.gravity.layout.runs[self.number].stretch,
        )

    def _masonry(self, shape: Any, storey: int) -> str:
        """Of a piece that lies across a patch, the weakest."""
        if not self.wall.patches:
            return self.wall.masonry_at(storey)
        mixes = self.elevation.mixes(storey, shape.bounds)
        return self.basis.weakest({name for mix in mixes for name in mix})

    def _head(self, number: int, opening: Opening) -> tuple[Any, list[Stone]]:
        """An opening's shape, and the lintel or the voussoirs over it."""
        details, sill = self.basis.tables[DETAILS], self.elevation.sill_of(opening)
        start, end, head = opening.at, opening.at + opening.width, sill + opening.height
        has_lintel = opening.frame or (opening.lintel or self.wall.lintel) in ("steel", "timber")
        if has_lintel and not opening.rise:
            bearing, depth = details.cell("lintel_bearing"), details.cell("lintel_depth")
            lintel = shapely.box(start - bearing, head, end + bearing, head + depth)
            return shapely.box(start, sill, end, head), [Stone(lintel, (self.key, number))]
        curve = ArchCurve(opening.width / 2, opening.rise)
        count = self.coursing.voussoirs(half_length(curve), _LEAST_VOUSSOIRS)
        ring = HalfRing.of(curve, details.cell("ring_depth"), count)
        place = (start + end) / 2, head - opening.rise
        stones = [Stone(own, (self.key, number, i)) for i, own in enumerate(ring.stones(*place))]
        return ring.void(*place, sill), stones

    def _buttresses(self) -> Iterator[Piece]:
        """Evenly spaced on its outer face, and bonded to it in every course."""
        own, elevation, plane = self.wall.buttresses, self.elevation, self.plane
        if own is None:
            return
        side = next(iter(self.gravity.rooms.open_sides(self.number, elevation.first)), 1)
        heights = elevation.foot, elevation.foot + own.height
        for station in (np.arange(own.count) + 0.5) * elevation.length / own.count:
            top = min(heights[1], float(elevation.top_at(station)))
            for _, low, high in self.coursing.between(elevation.foot, top):
                face = elevation.thickness_at((low + high) / 2) / 2
                depths = np.interp([low, high], heights, [own.depth, own.top_depth])
                offsets = side * (face + floats([0, *np.maximum(depths, 0.02), 0]))
                outlines = (
                    np.column_stack(
                        [plane.point(s) + np.outer(offsets, plane.across), [low, low, high, high]]
                    )
                    for s in (station - own.width / 2, station + own.width / 2)
                )
                masonry = self.wall.masonry_at(elevation.first)
                yield Piece(
                    prism(*outlines), self.key, masonry, None, self.key, True, foot=self.foot
                )
