"""The checks that a building is due and that no analysis could make, each with its reason."""

from collections.abc import Iterator

import numpy as np

from tierod.building.basis.basis import Basis
from tierod.building.basis.check import BUILDING, Analysis, Check
from tierod.building.description.coverings import Floor, Roof, Vault
from tierod.building.description.slopes import Slopes
from tierod.building.description.ties import PlateSeat
from tierod.building.gravity.roofs import REACHES
from tierod.building.gravity.takedown import TakeDown
from tierod.building.inputs.building import Building
from tierod.building.inputs.carriers import lacks_base
from tierod.building.inputs.ties import ties_of
from tierod.building.lv2.faces import STAGGERED
from tierod.building.lv2.of_columns import free_directions
from tierod.building.verdict.load_paths import unchecked_joists, unchecked_lintels
from tierod.core.arrays import floats
from tierod.core.phrases import say

TITLES = {
    "global_response": say("Response of the whole"),
    "mechanisms": say("Local mechanisms"),
    "static": say("Static checks"),
    "blocks": say("Block model"),
    "roof": say("Roof"),
    "floor": say("Floor"),
    "gable": say("Gable"),
    "thrust": say("Thrust"),
    "anchorage": say("Anchorage of its ties"),
    "disintegration": say("Crumbling of the masonry"),
    "in_plane": say("Strength in its plane"),
    "connections": say("Connections"),
    "height": say("Shaking at its height"),
    "neighbour_floors": say("The neighbour's floors"),
    "neighbour_action": say("The neighbour's seismic action"),
    "neighbour_fall": say("The neighbour's upper storeys"),
    "pounding": say("Pounding"),
    "convergence": say("Convergence"),
}
_JOINT = 0.01
"""The width of a joint, over its height, that NTC 2018, 7.2.1 asks for from ag S = 0.5 g up."""
_TOWERING = 2.0
"""In m: a neighbour that rises this far above a wall has a storey of its own up there."""
_BINDING = {"cross_bond", "grouting", "reinforced_render"}


def unmade(analysis: Analysis, part: str, kind: str, reason: str) -> Check:
    return Check(analysis, part, kind, TITLES[kind], reason=reason)


def not_made(building: Building, gravity: TakeDown | None, basis: Basis) -> Iterator[Check]:
    yield from _of_the_whole(building, gravity)
    yield from _of_written_mechanisms(building)
    yield from _of_ties(building, basis)
    yield from _of_masonry(building)
    if gravity:
        yield from _of_rooms(gravity)
        yield from _of_coverings(gravity)
        yield from _of_uprights(gravity, building.has_frame)
        yield from unchecked_lintels(gravity)
        yield from unchecked_joists(gravity)
        yield from _of_neighbours(gravity, basis)


def _of_the_whole(building: Building, gravity: TakeDown | None) -> Iterator[Check]:
    if gravity is None:
        reason = say("The file describes no walls, so only the parts that it lists were checked.")
        yield unmade("static", BUILDING, "static", reason)
        yield unmade("lv2", BUILDING, "mechanisms", reason)
        if not building.has_frame:
            yield unmade("lv3", BUILDING, "global_response", reason)
        return
    if "lv2" not in building.frame_options.derive:
        yield unmade("lv2", BUILDING, "mechanisms", say("`lv3.derive` leaves them out."))
    if not (building.has_frame or (building.blocks and not building.blocks.file)):
        reason = say("With no floors there is no frame, so no wall was checked in its plane.")
        yield unmade("lv3", BUILDING, "global_response", reason)


def _of_written_mechanisms(building: Building) -> Iterator[Check]:
    for mechanism in filter(lacks_base, building.lv2):
        reason = say("Give its `base`: its height above the ground, or 0 if it stands on that.")
        yield unmade("lv2", mechanism.name, "height", reason)


def _of_ties(building: Building, basis: Basis) -> Iterator[Check]:
    for placed in ties_of(building):
        seat = PlateSeat(basis.design(placed.masonry), placed.thickness)
        if not placed.tie.is_anchored(seat, basis.tables):
            reason = say("They have no `plate`, so they count at their full strength.")
            yield unmade("lv2", placed.part, "anchorage", reason)


def _of_masonry(building: Building) -> Iterator[Check]:
    """Blocks stand for a wall only if it does not crumble first (Circolare C8.7.1.2.1)."""
    used = {mechanism.masonry for mechanism in building.lv2}
    for wall in building.walls:
        used |= {*wall.masonry, *(patch.masonry for patch in wall.patches)}
    for name in sorted(used):
        own = building.masonry[name]
        is_bound = _BINDING & {*own.corrections, *(treatment.kind for treatment in own.treatments)}
        if is_bound:
            continue
        if own.crumbles:
            reason = say("It crumbles before it can tip, so it has less than its mechanisms give.")
            yield unmade("lv2", name, "disintegration", reason)
        elif own.crumbles is None and own.type == "rubble":
            reason = say("Rubble with no cross bond may crumble first. State `crumbles` for it.")
            yield unmade("lv2", name, "disintegration", reason)


def _of_rooms(gravity: TakeDown) -> Iterator[Check]:
    rooms = gravity.rooms
    for room in rooms.uncovered:
        reason = say(
            "Nothing covers it at level {level}, and it is not among the `voids`.", level=room.level
        )
        yield unmade(
            "static",
            say("room at {place}", place=room.place),
            "roof" if room.is_top else "floor",
            reason,
        )
    if not any(cover.kind in ("roof", "vault") for cover in rooms.covers):
        reason = say("No roof is described, so its weight, its thrust and its gables are unknown.")
        yield unmade("lv2", BUILDING, "roof", reason)
        return
    for place in rooms.roofless:
        reason = say("A floor is its last covering. Describe its roof, even if that is flat.")
        yield unmade("lv2", say("room at {place}", place=place), "roof", reason)


def _of_coverings(gravity: TakeDown) -> Iterator[Check]:
    layout, rooms = gravity.layout, gravity.rooms
    for cover in rooms.covers:
        part = cover.part
        if isinstance(part, Floor) and part.kind == "vault":
            reason = say(
                "A floor of kind vault only weighs. Describe it under `vaults`, with its rise."
            )
            yield unmade("lv2", cover.name, "thrust", reason)
        elif isinstance(part, Vault) and part.rise is None:
            yield unmade("lv2", cover.name, "thrust", say("Its `rise` is not given."))
        elif isinstance(part, Roof) and part.ridge:
            slopes = Slopes(part, cover.shape)
            for wall in (w for w in layout.walls_near(cover.shape) if w in rooms.outer_walls):
                elevation = layout.elevations[wall]
                stations = np.linspace(0.1, 0.9, 9) * elevation.length
                points = layout.planes[wall].points(stations)
                is_under = [
                    any(c is cover for c in rooms.covers_over(p, cover.level)) for p in points
                ]
                across = layout.planes[wall].across
                sides = (
                    rooms.is_indoors(points + way * across, cover.level) for way in (0.3, -0.3)
                )
                is_open = is_under & np.logical_xor(*sides)
                gaps = (slopes.z(points, at_eaves=True) - elevation.top_at(stations))[is_open]
                if elevation.last >= cover.level and gaps.max(initial=0) > REACHES:
                    reason = say(
                        "The roof lies up to {gap:.1f} m above it. Give the wall its `top`.",
                        gap=gaps.max(),
                    )
                    yield unmade("lv2", layout.name_of(wall), "gable", reason)


def _of_uprights(gravity: TakeDown, has_frame: bool) -> Iterator[Check]:
    for number, wall in enumerate(gravity.layout.walls):
        if wall.rests_on and has_frame:
            reason = say("It does not reach the ground, so the frame only carries it along.")
            yield unmade("lv3", gravity.layout.name_of(number), "in_plane", reason)
        elif wall.leaf and has_frame:
            reason = say("Its leaves are not tied, but the frame takes them as one.")
            yield unmade("lv3", gravity.layout.name_of(number), "in_plane", reason)
    for number, column in enumerate(gravity.supports.columns):
        if not column.masonry and free_directions(gravity, number):
            reason = say("It stands at the edge, and only its joints keep it upright.")
            yield unmade("lv2", column.name, "connections", reason)


def _of_neighbours(gravity: TakeDown, basis: Basis) -> Iterator[Check]:
    """The interactions of NTC 2018, 8.7.1 and Circolare C8.7.1.3.2."""
    layout = gravity.layout
    touching = [contact for contact in gravity.contacts if not contact.neighbour.gap]
    facing = floats([c.side * layout.planes[c.wall].across for c in touching]).reshape(-1, 2)
    for contact in gravity.contacts:
        own, name = contact.neighbour, contact.neighbour.wall
        offsets = (np.abs(floats(layout.levels) - z).min() for z in own.levels)
        is_staggered = not own.levels or max(offsets) > STAGGERED
        height = min(own.height, layout.elevations[contact.wall].apex)
        if own.shared and own.load is None:
            reason = say("Give the `load` and the `levels` of its floors on the shared wall.")
            yield unmade("static", name, "neighbour_floors", reason)
        elif not own.shared and (own.gap or is_staggered):
            needed = _JOINT * height * min(2 * float(basis.demand.spectrum.pga), 1)
            if own.gap < needed:
                reason = say("The joint is under the {needed:.2f} m of NTC 7.2.1.", needed=needed)
                yield unmade("lv3", name, "pounding", reason)
        if own.height > layout.elevations[contact.wall].apex + _TOWERING:
            reason = say("It rises above this building, and could fall on it.")
            yield unmade("lv2", name, "neighbour_fall", reason)
        is_inside_row = (facing @ (contact.side * layout.planes[contact.wall].across) < -0.7).any()
        if not own.gap and own.weight is None and not is_inside_row:
            reason = say(
                "The building ends a row. Give the `weight` of the neighbour that leans on it."
            )
            yield unmade("lv3", name, "neighbour_action", reason)
