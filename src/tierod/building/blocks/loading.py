"""What the take-down puts on the blocks: all that is not itself cut into blocks."""

from collections.abc import Collection, Iterator

import numpy as np

from tierod.building.blocks.bonding import BodyAt
from tierod.building.blocks.decks import points_of
from tierod.building.blocks.model import Loads
from tierod.building.blocks.pieces import Key
from tierod.building.description.rooms import Cover
from tierod.building.gravity.bearings import Bearing, Support, divided, middles
from tierod.building.gravity.takedown import TakeDown
from tierod.core.arrays import Floats, floats


def carried_bearings(gravity: TakeDown, cut: set[Key], vaults: Collection[Cover]) -> list[Bearing]:
    """Without those that the joints between the blocks now carry."""
    places = {cover.place for cover in vaults} | {
        gravity.layout.runs[number].place if kind == "wall" else (f"{kind}s", number)
        for kind, number in cut
    }
    on_vaults = {own.source.place for cover in vaults for own in gravity.standing.get(cover, ())}
    passed_on = {
        (seat.support, own.source)
        for kind, number in cut
        if kind == "beam"
        for own in gravity.on(Support("beam", number))
        for seat in gravity.seats[number]
    }

    def is_in_the_blocks(own: Bearing) -> bool:
        if own.source.place in on_vaults and own.thrusts.any():
            return True
        if own.source.kind != "earth" and own.source.place in places:
            return True
        is_thrust_alone = not own.weights.any() and not np.ptp(own.stations)
        return is_thrust_alone and (own.support, own.source) in passed_on

    return [
        own
        for support, bearings in gravity.bearings.items()
        if support in cut
        for own in bearings
        if len(own.stations) and not is_in_the_blocks(own)
    ]


def bearing_loads(bearing: Bearing, gravity: TakeDown, body_at: BodyAt) -> Iterator[Loads]:
    """Its mass goes with the block under it. A vault that was not cut bears on the face."""
    points, combination = points_of(bearing, gravity), gravity.combination
    bodies = body_at(points, bearing.support)
    if bearing.source.kind in ("vault", "neighbour"):
        half = gravity.supports.half_width(bearing.support, float(bearing.z.mean()) - 0.01)
        points[:, :2] += bearing.side * half * gravity.supports.plane(bearing.support).across
    thrusts = bearing.net_thrusts(combination)[:, None] * bearing.directions
    yield Loads.of(bodies, points, bearing.weights @ combination, thrusts=thrusts)
    if bearing.pushing.any():
        yield Loads.of(bodies, points, inertia=bearing.pushing, facing=bearing.directions)


def standing_loads(cover: Cover, gravity: TakeDown, body_at: BodyAt) -> Iterator[Loads]:
    """Walls, columns and loads on a vault, each on the voussoir under it."""
    level = gravity.layout.levels[cover.level - 1]
    for own in gravity.standing.get(cover, ()):
        points = _at_height(own.points, level)
        bodies = body_at(points, ("vault", cover.place[1]))
        yield Loads.of(bodies, points, own.weights @ gravity.combination)


def ring_beam_loads(wall: int, gravity: TakeDown, body_at: BodyAt) -> Iterator[Loads]:
    layout = gravity.layout
    edges = divided([0, layout.walls[wall].length])
    for beam in layout.walls[wall].ring_beams:
        points = _at_height(
            layout.planes[wall].points(middles(edges)), layout.levels[beam.level - 1]
        )
        yield Loads.of(body_at(points, ("wall", wall)), points, beam.per_metre * np.diff(edges))


def _at_height(places: Floats, z: float) -> Floats:
    return floats(np.column_stack([places, np.full(len(places), z)]))
