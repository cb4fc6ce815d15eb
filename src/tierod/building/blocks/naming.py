"""What a mechanism is called: by the church form where it matches, and else by its parts."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tierod.building.basis.church_form import FORM
from tierod.building.blocks.mechanism import Mechanism
from tierod.building.blocks.model import Part
from tierod.building.gravity.takedown import TakeDown
from tierod.core.arrays import Floats, floats
from tierod.core.phrases import joined, say

_NUMBERS = {entry.key: number for number, entry in FORM.items()}
_SQUARE, _UPPER, _MOST_NAMED, _LEAST_SHARE = 0.7, 0.6, 3, 0.15
_RAISED = 1.5
"""In m: a mechanism that starts above this has its height in its name."""
_SLENDER = 2
"""The least height of a tower's wall, in lengths."""


@dataclass(frozen=True)
class Naming:
    gravity: TakeDown | None
    is_church: bool
    towers: Collection[str] = ()
    """The walls that the file gives to a tower."""

    def name(self, mechanism: Mechanism) -> tuple[str, int | None]:
        """With its number in the form."""
        lead = mechanism.parts[0][0]
        if lead.kind == "block":
            return say(
                "Own blocks: {count} that move", count=int(mechanism.motion.moving.sum())
            ), None
        named = [lead.name, *(part.name for part, share in mechanism.parts if share > _LEAST_SHARE)]
        number = _NUMBERS.get(self._entry(mechanism, lead)) if self.is_church else None
        what = FORM[number].name if number else self._motion(mechanism, lead)
        parts = joined(list(dict.fromkeys(named))[:_MOST_NAMED])
        if mechanism.z > _RAISED:
            return say(
                "{what} ({parts}) above {z:.0f} m", what=what, parts=parts, z=mechanism.z
            ), number
        return say("{what} ({parts})", what=what, parts=parts), number

    def _motion(self, mechanism: Mechanism, lead: Part) -> str:
        if lead.kind in ("floor", "roof"):
            return say("Sliding on the walls")
        if lead.kind != "wall":
            return say("Rocking")
        return say("Out of plane") if self._is_out_of_plane(mechanism, lead) else say("In plane")

    def _entry(self, mechanism: Mechanism, lead: Part) -> str:
        if self.gravity is None:
            top = mechanism.model.solids.corners[:, 2].max()
            return "belfry" if mechanism.z > _UPPER * top else "bell_tower"
        description = self.gravity.layout.description
        if lead.kind == "wall":
            return self._of_wall(mechanism, lead)
        if lead.kind == "vault":
            vault = description.vaults[lead.number]
            highest = max(
                own.springing for own in description.vaults if own.kind != "dome" or own is vault
            )
            is_low = vault.springing < highest - 1 or self._is_beside_arcade(vault.level)
            return "dome" if vault.kind == "dome" else "aisle_vaults" if is_low else "nave_vaults"
        if lead.kind == "beam" and not self._is_lengthwise(
            self.gravity.supports.beam_planes[lead.number].along
        ):
            return "triumphal_arches"
        if lead.kind in ("beam", "column"):
            return (
                "colonnade" if self._is_lengthwise(_heading(mechanism, lead)) else "hall_crosswise"
            )
        return "hall_roof" if lead.kind == "roof" else ""

    def _of_wall(self, mechanism: Mechanism, lead: Part) -> str:
        assert self.gravity is not None
        layout, number = self.gravity.layout, lead.number
        wall, elevation = layout.walls[number], layout.elevations[number]
        is_out = self._is_out_of_plane(mechanism, lead)
        is_upper = mechanism.z > _UPPER * elevation.eaves
        if layout.runs[number].curve:
            return "dome" if wall.rests_on else "apse_overturning" if is_out else "apse_shear"
        is_slender = elevation.eaves > _SLENDER * wall.length and elevation.last == len(
            layout.levels
        )
        if is_slender or set(lead.name.split(" + ")) & set(self.towers):
            return "belfry" if is_upper else "bell_tower"
        if self._is_lengthwise(layout.planes[number].along):
            if is_out:
                return "hall_crosswise"
            return "colonnade" if wall.rests_on else "side_walls_shear"
        if number in self._facade:
            return (
                "facade_in_plane"
                if not is_out
                else "facade_top"
                if is_upper
                else "facade_overturning"
            )
        if number in self.gravity.rooms.outer_walls and not is_upper:
            return "apse_overturning" if is_out else "apse_shear"
        return ""

    def _is_beside_arcade(self, level: int) -> bool:
        """Under a wall that goes on up from arches, as an aisle lies under a clerestory."""
        assert self.gravity is not None
        return any(
            wall.rests_on and wall.first_storey > level for wall in self.gravity.layout.walls
        )

    def _is_out_of_plane(self, mechanism: Mechanism, lead: Part) -> bool:
        assert self.gravity is not None
        across = self.gravity.layout.planes[lead.number].across
        return bool(abs(_heading(mechanism, lead) @ across) > _SQUARE)

    def _is_lengthwise(self, way: Floats) -> bool:
        return bool(abs(way @ self._axis) > _SQUARE)

    @cached_property
    def _axis(self) -> Floats:
        """Of the nave: that of the longest wall."""
        assert self.gravity is not None
        layout = self.gravity.layout
        return layout.planes[int(np.argmax([wall.length for wall in layout.walls]))].along

    @cached_property
    def _facade(self) -> list[int]:
        """The outer walls across the nave that are in line with its widest door, but no apse."""
        assert self.gravity is not None
        layout = self.gravity.layout
        ends = [
            w
            for w in self.gravity.rooms.outer_walls
            if not self._is_lengthwise(layout.planes[w].along)
        ]
        apses = (j for j in layout.junctions if any(layout.runs[w].curve for w in j.walls))
        ends = sorted(set(ends) - {w for junction in apses for w in junction.walls})
        places = {w: float(layout.planes[w].origin @ self._axis) for w in ends}
        doors = [
            (own.width, places[w])
            for w in ends
            for own in layout.walls[w].openings
            if own.storey == 1 and own.sill < 0.5
        ]
        return [w for w in ends if doors and abs(places[w] - max(doors)[1]) < 1]


def _heading(mechanism: Mechanism, part: Part) -> Floats:
    """The way in which a part moves, in plan."""
    model = mechanism.model
    own = np.array([other == part for other in model.parts])[model.part_of]
    way = (mechanism.shares * own) @ mechanism.motion.rates[:, :2]
    return floats(way / max(np.hypot(*way), 1e-30))
