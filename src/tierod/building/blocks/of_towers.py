"""A tower that is described by its sectors, as a block model. Its corners are in full bond."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import accumulate
from math import cos, inf, nan, pi, radians, sin, tan

import numpy as np
import shapely

from tierod.building.basis.basis import Basis
from tierod.building.blocks.bonding import bonded
from tierod.building.blocks.model import BlockModel, Loads, Part
from tierod.building.blocks.panels import Panel, Stone
from tierod.building.blocks.pieces import Coursing, Key, Piece, first_course, with_halves
from tierod.building.blocks.solids import Solids
from tierod.building.blocks.spec import DETAILS, BlockOptions
from tierod.building.blocks.wall_ends import End
from tierod.building.description.shaft import Shaft
from tierod.building.description.tower_section import FACE_TURNS, Sector
from tierod.core.arrays import floats
from tierod.core.geometry import Plane, left_of

_ROUND_SIDES = 8


class TowerCutter:
    def __init__(self, name: str, shaft: Shaft, options: BlockOptions, basis: Basis) -> None:
        self.name, self.shaft, self.options, self.basis = name, shaft, options, basis
        self.levels = [0, *accumulate(sector.height for sector in shaft.sectors)]
        self.area = sum(2 * sum(sector.sides) * sector.height for sector in shaft.sectors)
        width = min(min(sector.sides) for sector in shaft.sectors)
        self.course = options.course or min(first_course(shaft.height, self.area), width / 4)
        self.beds = with_halves(self.levels[1:], self.course)

    def model(self, fineness: float = 1) -> BlockModel:
        coursing = Coursing.through(self.beds, self.course, fineness)
        pieces = [
            piece
            for sector, foot in zip(self.shaft.sectors, self.levels, strict=False)
            for piece in self._pieces(sector, foot, coursing)
        ]
        solids = Solids.of([piece.faces for piece in pieces])
        weights = solids.volumes * [self.basis.masonry[piece.masonry].weight for piece in pieces]
        model, _ = bonded(pieces, solids, weights, self._part, self.options, self.basis)
        loads, (low, high) = [model.loads], solids.bounds
        for mass in self.shaft.masses:
            z = min(mass.z, self.shaft.height) - 1e-3
            under = np.flatnonzero((low[:, 2] < z) & (z < high[:, 2]))
            areas = solids.volumes[under] / (high - low)[under, 2]
            points = np.column_stack([solids.centroids[under, :2], np.full(len(under), mass.z)])
            loads.append(Loads.of(model.body_of[under], points, mass.weight * areas / areas.sum()))
        return replace(model, loads=Loads.joined(loads))

    def _part(self, key: Key) -> Part:
        return Part(self.name, "tower", 0)

    def _pieces(self, sector: Sector, foot: float, coursing: Coursing) -> Iterator[Piece]:
        masonry, t = sector.masonry or self.shaft.masonry, sector.thickness
        for side, (turn, plane, ends) in enumerate(_sides(sector)):
            shape = shapely.box(ends[0].station, foot, ends[1].station, foot + sector.height)
            voids = list(self._openings(sector, turn, foot))
            shape -= shapely.union_all(voids)
            panel = Panel(plane, t, ends, shape, 1 / self.basis.masonry[masonry].interlocking)
            stones = [Stone(self._lintel(void), (foot, side, i)) for i, void in enumerate(voids)]
            for cut in panel.cuts(coursing, stones) if shape.area else ():
                host = side if cut.is_flat or cut.is_narrow else None
                host = host if cut.tooth_of is None else cut.tooth_of
                yield Piece(
                    panel.faces(cut.shape),
                    ("side", side),
                    masonry,
                    cut.stone,
                    None if host is None else ("side", host),
                    only_sideways=not cut.is_flat,
                    foot=nan if foot else 0,
                )

    def _openings(self, sector: Sector, turn: float, foot: float) -> Iterator[shapely.Polygon]:
        """In the middle of their face, and evenly spaced up the sector."""
        for own in sector.openings:
            if any(FACE_TURNS[face] == turn for face in own.faces()):
                for middle in foot + (np.arange(own.count) + 0.5) * sector.height / own.count:
                    s, z = own.width / 2, own.height / 2
                    yield shapely.box(-s, middle - z, s, middle + z)

    def _lintel(self, void: shapely.Polygon) -> shapely.Polygon:
        details, (west, _, east, head) = self.basis.tables[DETAILS], void.bounds
        bearing = details.cell("lintel_bearing")
        return shapely.box(
            west - bearing, head, east + bearing, head + details.cell("lintel_depth")
        )


def _sides(sector: Sector) -> Iterator[tuple[float, Plane, tuple[End, End]]]:
    """Each with the angle that it faces. A round tower is an octagon of the same area."""
    count, t = _ROUND_SIDES if sector.diameter else 4, sector.thickness
    for side in range(count):
        turn = 360 * side / count
        outwards = floats([cos(radians(turn)), sin(radians(turn))]).round(15)
        if sector.diameter:
            slope = tan(pi / count)
            radius = max((sector.diameter - t) / 2 * pi / (count * slope), t / 2)
            half, following = radius * slope, (side + 1) % count
            ends = End(-half, slope), End(half, -slope, following, inf)
        else:
            radius, half = (sector.sides[side % 2] - t) / 2, sector.sides[1 - side % 2] / 2
            ends = End(-half), End(half)
            if side % 2:
                ends = End(t - half, 0, side - 1, inf), End(half - t, 0, (side + 1) % 4, inf)
        yield turn, Plane("", radius * outwards, left_of(outwards)), ends
