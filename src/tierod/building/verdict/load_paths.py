"""Loads that pass through members which the description does not hold: lintels and joists."""

from collections.abc import Iterator

from tierod.building.basis.check import Check
from tierod.building.description.walls import Opening
from tierod.building.gravity.takedown import TakeDown
from tierod.core.phrases import say

_WIDE = 2.5
"""In m: no ordinary lintel can be taken on trust over more."""
_HEAVY = 10
"""In kN: a load that joists, or a lintel, were not sized for as a matter of course."""
_CONCENTRATED = ("beam", "column", "wall", "load")


def unchecked_lintels(gravity: TakeDown) -> Iterator[Check]:
    for number, wall in enumerate(gravity.layout.walls):
        for opening in wall.openings:
            if doubt := _doubt(gravity, number, opening):
                reason = say(
                    "The opening at {at:.1f} m in storey {storey} {doubt}.",
                    at=opening.at,
                    storey=opening.storey,
                    doubt=doubt,
                )
                name = gravity.layout.name_of(number)
                yield Check("static", name, "lintel", say("Lintel"), reason=reason)


def _doubt(gravity: TakeDown, wall: int, opening: Opening) -> str | None:
    """Masonry arches over an opening only where it stands half as high above it as that is wide."""
    elevation = gravity.layout.elevations[wall]
    sill = elevation.sill_of(opening)
    relieved = sill + opening.height - opening.rise + opening.width / 2
    loads: dict[str, float] = {}
    for own in (own for own in gravity.on_wall(wall) if own.source.kind != "earth"):
        is_over = (abs(own.stations - opening.at - opening.width / 2) < opening.width / 2) & (
            (own.z > sill) & (own.z < relieved)
        )
        loads[own.source.kind] = loads.get(own.source.kind, 0) + own.weights[is_over].sum()
    if loads.get("vault", 0) > _HEAVY and opening.width > _WIDE / 2:
        return say("lies where a vault bears")
    if any(loads.get(kind, 0) > _HEAVY for kind in _CONCENTRATED):
        return say("has a concentrated load on it")
    if opening.rise:
        return None
    if (opening.lintel or elevation.wall.lintel) == "none" and any(loads.values()):
        return say("carries a load with no lintel")
    return say("is over {width:g} m wide", width=_WIDE) if opening.width > _WIDE else None


def unchecked_joists(gravity: TakeDown) -> Iterator[Check]:
    for cover, carried in gravity.standing.items():
        for loads in carried if cover.kind != "vault" else ():
            if loads.weights.sum() > _HEAVY:
                reason = say(
                    "{name} stands on it. Describe the beam under that.", name=loads.source.name
                )
                yield Check("static", cover.name, "joists", say("Joists"), reason=reason)
