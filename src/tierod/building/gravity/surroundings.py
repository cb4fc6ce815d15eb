"""What the earth and the neighbours put on the outer walls."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import radians, sin

import numpy as np

from tierod.building.description.loads import G1, G2
from tierod.building.description.rooms import Rooms
from tierod.building.description.surroundings import Ground, Neighbour
from tierod.building.description.walls import level_near
from tierod.building.gravity.bearings import Bearing, Source, Support, Supports, divided, middles
from tierod.core.arrays import Floats, floats
from tierod.core.errors import PartError
from tierod.core.phrases import say

EARTH = say("earth")
_BANDS = 8
_LEAST_DEPTH = 0.05
_UNDERMINED = 0.5
"""In m: a footing this far above the ground beside it stands on nothing."""


@dataclass(frozen=True)
class Contact:
    """Where a neighbour stands against a wall."""

    number: int
    neighbour: Neighbour
    wall: int
    side: int
    start: float
    end: float


def contacts_of(rooms: Rooms) -> Iterator[Contact]:
    layout = rooms.layout
    for number, neighbour in enumerate(layout.description.neighbours):
        for wall in layout.runs_named[neighbour.wall]:
            piece = next(p for p in layout.runs[wall].pieces if p.name == neighbour.wall)
            sense, length = np.sign(piece.end - piece.start), abs(piece.end - piece.start)
            ends = np.minimum([neighbour.at, neighbour.at + (neighbour.width or length)], length)
            start, end = np.clip(
                sorted(piece.start + sense * ends), 0, layout.elevations[wall].length
            )
            if end - start < 1e-6:
                continue
            storey, stations = layout.elevations[wall].first, np.linspace(start, end, 7)[1:-1]
            indoors = {
                side: rooms.is_indoors(
                    floats([rooms.beside(wall, s, side) for s in stations]), storey
                )
                for side in (1, -1)
            }
            if indoors[1].mean() == indoors[-1].mean():
                raise PartError(
                    ("neighbours", number),
                    f'Wall "{neighbour.wall}" has no one outer face for a neighbour to stand '
                    "against. Name an outer wall, or limit the neighbour with `at` and `width`",
                )
            side = min(indoors, key=lambda side: indoors[side].mean())
            yield Contact(number, neighbour, wall, side, float(start), float(end))


def neighbour_bearings(contact: Contact, length: float, supports: Supports) -> Iterator[Bearing]:
    """`length` is that of all the neighbour's contacts, over which its weight is shared."""
    neighbour, layout = contact.neighbour, supports.layout
    edges, heights = divided([contact.start, contact.end]), neighbour.levels or (neighbour.height,)
    widths, name = np.diff(edges), say("the neighbour at {wall}", wall=neighbour.wall)
    for z in heights:
        level = min(level_near(layout.levels, z), layout.elevations[contact.wall].last)
        yield supports.bearing(
            Source("neighbour", name, level, ("neighbours", contact.number)),
            Support("wall", contact.wall),
            middles(edges),
            np.outer(widths, (neighbour.load or 0) * G1),
            z=z,
            side=contact.side,
            thrusts=np.outer(widths, neighbour.thrust * G1),
            directions=-contact.side * layout.planes[contact.wall].across,
            pushing=(neighbour.weight or 0) * widths / (length * len(heights)),
        )


def at_rest_coefficient(friction_angle: float, slope: Floats) -> Floats:
    """K0 = (1 - sin phi)(1 + sin beta), as in Eurocode 7, for a `slope` of tan beta."""
    rising = np.maximum(slope, 0)
    return floats((1 - sin(radians(friction_angle))) * (1 + rising / np.hypot(1, rising)))


def earth_bearings(
    ground: Ground, wall: int, contacts: list[Contact], rooms: Rooms, supports: Supports
) -> Iterator[Bearing]:
    """At rest, K0 (w d + q) at a depth d. In an earthquake, Wood's uniform w h for each g.

    The floor inside is at z = 0, or at the wall's footing where that is higher.
    """
    layout = rooms.layout
    elevation, plane = layout.elevations[wall], layout.planes[wall]
    edges = divided([0, elevation.length, *(s for c in contacts for s in (c.start, c.end))], 0.5)
    stations, floor = middles(edges), max(elevation.foot, 0)
    surface = ground.heights(plane.points(stations))
    if not layout.walls[wall].rests_on and (surface < elevation.foot - _UNDERMINED).any():
        raise PartError(
            layout.runs[wall].place,
            f'Wall "{layout.name_of(wall)}" stands on nothing at '
            f"{layout.axes.place(plane.point(stations[surface.argmin()]))}, where the ground is "
            f"at {surface.min():.2f} m. Lower its footing, or mend the ground's points",
        )
    depths = np.minimum(surface, elevation.top_at(stations)) - floor
    for side in (1, -1) if depths.max() > _LEAST_DEPTH else ():
        near, far = (
            rooms.is_indoors(plane.points(stations) + way * 0.3 * plane.across, elevation.first)
            for way in (side, -side)
        )
        held = ~near & far & (depths > _LEAST_DEPTH)
        for contact in (c for c in contacts if c.side == side):
            held &= (stations < contact.start) | (stations > contact.end)
        if not held.any():
            continue
        slopes = ground.heights(plane.points(stations) + side * plane.across) - surface
        k0 = at_rest_coefficient(ground.friction_angle, slopes[held])[:, None]
        # Two Gauss points a band carry a straight pressure's force and its moment exactly.
        shares = (
            middles(np.linspace(0, 1, _BANDS + 1))[:, None] + floats([-1, 1]) / (_BANDS * 12**0.5)
        ).ravel()
        depth, areas = depths[held, None], (np.diff(edges) * depths)[held, None] / len(shares)
        soil, surcharge = k0 * ground.weight * depth * shares, k0 * ground.surcharge + 0 * shares
        yield supports.bearing(
            Source("earth", EARTH, elevation.first, layout.runs[wall].place),
            Support("wall", wall),
            np.repeat(stations[held], len(shares)),
            z=(floor + depth * (1 - shares)).ravel(),
            side=side,
            thrusts=np.outer(soil * areas, G1) + np.outer(surcharge * areas, G2),
            directions=-side * plane.across,
            pushing=np.repeat(ground.weight * depth * areas, len(shares)),
        )
