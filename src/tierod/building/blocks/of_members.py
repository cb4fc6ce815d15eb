"""The drums of a masonry column, and the voussoirs and spandrels of an arcade."""

from collections.abc import Iterator
from itertools import pairwise
from math import atan2, nan, pi, radians

import numpy as np
import shapely

from tierod.building.basis.basis import Basis
from tierod.building.blocks.panels import Panel, Stone
from tierod.building.blocks.pieces import Coursing, Piece
from tierod.building.blocks.solids import prism
from tierod.building.blocks.voussoirs import HalfRing, half_length
from tierod.building.blocks.wall_ends import End
from tierod.building.description.curves import ArchCurve
from tierod.building.gravity.beams import Seat
from tierod.building.gravity.takedown import TakeDown
from tierod.core.arrays import Floats, floats
from tierod.core.geometry import figure_within, left_of, rectangle

_LEAST_VOUSSOIRS = 3


def column_pieces(gravity: TakeDown, number: int, coursing: Coursing) -> Iterator[Piece]:
    column, levels = gravity.supports.columns[number], gravity.layout.levels
    outline, foot = _plan_of(gravity, number), column.foot(levels)
    for _, low, high in coursing.between(foot, levels[column.last_storey(levels) - 1]):
        yield Piece(
            prism(*(np.column_stack([outline, np.full(len(outline), z)]) for z in (low, high))),
            ("column", number),
            column.masonry or "",
            foot=nan if column.rests_on else foot,
            heavier=column.count * column.section.area / figure_within(outline).area,
        )


def arcade_pieces(
    gravity: TakeDown, number: int, coursing: Coursing, basis: Basis
) -> Iterator[Piece]:
    """Each arch lies between the faces of its supports, and its springers are one with them."""
    beam, plane = gravity.supports.beams[number], gravity.supports.beam_planes[number]
    key, masonry, top = ("beam", number), beam.masonry or "", gravity.layout.levels[beam.level - 1]
    springing = springing_of(gravity, number)
    for span, (left, right) in enumerate(pairwise(gravity.seats[number])):
        ends = _face(gravity, number, left, 1), _face(gravity, number, right, -1)
        start, end = ends[0].station, ends[1].station
        if end - start < 0.1:
            continue
        curve, crown = ArchCurve((end - start) / 2, beam.rise), (start + end) / 2
        count = coursing.voussoirs(half_length(curve), _LEAST_VOUSSOIRS)
        ring = HalfRing.of(curve, beam.section.depth, count, curve.half_span)
        stones = [Stone(own, (key, span, i)) for i, own in enumerate(ring.stones(crown, springing))]
        shape = shapely.box(start, springing, end, top) - ring.void(crown, springing, springing - 1)
        overlap = 1 / basis.masonry[masonry].interlocking
        panel = Panel(plane, beam.count * beam.section.width, ends, shape, overlap)
        for cut in panel.cuts(coursing, stones):
            s, z = shapely.get_coordinates(cut.shape).T
            on_face = np.minimum(s - start, end - s) < 1e-6
            seat = None
            if cut.stone and on_face.sum() > 1:
                seat = np.append(plane.point(s[on_face][0]), z[on_face].mean())
            sliver = key if cut.is_flat or cut.is_narrow else None
            yield Piece(
                panel.faces(cut.shape), key, masonry, cut.stone, sliver, not cut.is_flat, seat
            )


def springing_of(gravity: TakeDown, number: int) -> float:
    beam = gravity.supports.beams[number]
    return gravity.layout.levels[beam.level - 1] - beam.section.depth - beam.rise


def _plan_of(gravity: TakeDown, number: int) -> Floats:
    """A round column is the octagon within it, with a side square to its first arch."""
    column = gravity.supports.columns[number]
    angle, half = radians(column.angle), floats([column.section.width, column.section.depth]) / 2
    outline = rectangle(*-half, *half)
    if column.diameter:
        turns = (np.arange(8) + 0.5) * pi / 4
        outline = half * np.column_stack([np.cos(turns), np.sin(turns)])
        for beam, seats in sorted(gravity.seats.items(), reverse=True):
            if any(seat.support == ("column", number) for seat in seats):
                angle = atan2(*gravity.supports.beam_planes[beam].along[::-1])
    along = floats([np.cos(angle), np.sin(angle)])
    return floats(column.at + outline @ np.stack([along, left_of(along)]))


def _face(gravity: TakeDown, number: int, seat: Seat, sense: int) -> End:
    """That of a support, from which an arch leaves in that sense."""
    plane, support = gravity.supports.beam_planes[number], seat.support
    way = sense * plane.along
    if support.kind == "column":
        corners = _plan_of(gravity, support.number)
        normals = floats([-left_of(side) for side in np.roll(corners, -1, axis=0) - corners])
        facing = ((c, n) for c, n in zip(corners, normals, strict=True) if n @ way > 1e-6)
        return min((End.on(plane, *own) for own in facing), key=lambda end: sense * end.station)
    if not seat.half_width:
        return End(seat.station)
    normal = gravity.supports.plane(support).across
    return End.on(plane, plane.point(seat.station) + seat.half_width * way, normal)
