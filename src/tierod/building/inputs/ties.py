"""Every tie of a building, wherever its file puts it."""

from collections.abc import Iterator
from typing import NamedTuple

from tierod.building.description.layout import layout_of
from tierod.building.description.members import Column
from tierod.building.description.ties import Tie
from tierod.building.inputs.building import Building
from tierod.building.lv2.mechanism import Mechanism


class PlacedTie(NamedTuple):
    part: str
    level: int
    tie: Tie
    masonry: str
    thickness: float
    """Of the masonry under its plates, like `masonry`."""


def ties_of(building: Building) -> Iterator[PlacedTie]:
    for mechanism in building.lv2:
        for level, tie in _of_mechanism(mechanism):
            yield PlacedTie(
                mechanism.name, level, tie, mechanism.masonry, mechanism.anchor_thickness()
            )
    if not building.walls:
        return
    layout = layout_of(building.description)
    curves = {run.curve.name: run.curve for run in layout.runs if run.curve}
    for wall in (*(run.wall for run in layout.runs if not run.curve), *curves.values()):
        for own in wall.ties:
            tie = own.tie.changed(length=wall.length)
            yield PlacedTie(
                wall.name, own.level, tie, wall.masonry_at(own.level), wall.thickness_at(own.level)
            )
    thinnest = min(building.walls, key=lambda wall: min(wall.thickness))
    for part in building.tieable:
        if part.tie:
            level = part.last_storey(building.levels) if isinstance(part, Column) else part.level
            yield PlacedTie(
                part.name, level, part.tie, thinnest.masonry[0], min(thinnest.thickness)
            )


def _of_mechanism(mechanism: Mechanism) -> Iterator[tuple[int, Tie]]:
    for level, top in enumerate(getattr(mechanism, "storeys", [mechanism]), 1):
        yield from ((level, tie) for tie in getattr(top, "tie", ()))
    yield from ((1, held.tie) for held in getattr(mechanism, "ties", ()))
