"""The whole building as the survey found it, and the faults between its parts."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from math import dist
from typing import Annotated

import numpy as np
import shapely
from pydantic import Field

from tierod.building.description.coverings import Floor, Roof, Stair, Vault, Void
from tierod.building.description.loads import Load
from tierod.building.description.members import Beam, Column
from tierod.building.description.surroundings import Ground, Neighbour
from tierod.building.description.walls import NEAR, Upright, Wall
from tierod.core.arrays import floats
from tierod.core.errors import PartError, did_you_mean
from tierod.core.phrases import say
from tierod.core.spec import ONE_OR_MANY, Length, Span, Spec

LEAST_STOREY = 1.2
MOST_PARTS = 1000
_NAMED = ("walls", "columns", "beams", "floors", "stairs", "vaults", "roofs")
_ON_LEVELS = ("beams", "floors", "stairs", "vaults", "loads")
_MANY = Field(max_length=MOST_PARTS)


class Description(Spec):
    levels: Annotated[tuple[Length, ...], ONE_OR_MANY, Field(max_length=30)] = ()
    """The z of each floor and of the eaves, above the lowest ground."""
    ground: Ground | None = None
    walls: Annotated[tuple[Wall, ...], _MANY] = ()
    columns: Annotated[tuple[Column, ...], _MANY] = ()
    beams: Annotated[tuple[Beam, ...], _MANY] = ()
    floors: Annotated[tuple[Floor, ...], _MANY] = ()
    stairs: Annotated[tuple[Stair, ...], _MANY] = ()
    vaults: Annotated[tuple[Vault, ...], _MANY] = ()
    roofs: Annotated[tuple[Roof, ...], _MANY] = ()
    voids: Annotated[tuple[Void, ...], _MANY] = ()
    loads: Annotated[tuple[Load, ...], _MANY] = ()
    neighbours: Annotated[tuple[Neighbour, ...], _MANY] = ()
    axes: Annotated[float, Span(-360, 360, "degrees")] | None = None
    """The angle of the analyses' x axis. By default that of the main walls."""

    @property
    def heights(self) -> list[float]:
        return [top - bottom for bottom, top in pairwise((0, *self.levels))]

    @property
    def description(self) -> "Description":
        """Without what a building file holds beside it."""
        return Description.model_construct(
            **{name: getattr(self, name) for name in Description.model_fields}
        )

    @property
    def tieable(self) -> list[Vault | Beam | Column]:
        """The parts other than walls that take a tie."""
        return [*self.vaults, *self.beams, *self.columns]

    def floor_name(self, index: int) -> str:
        floor = self.floors[index]
        return floor.name or say(
            "floor {number} on level {level}", number=index + 1, level=floor.level
        )

    def faults(self) -> Iterator[PartError]:
        """Those that need no geometry to find."""
        given = [key for key in Description.model_fields if getattr(self, key)]
        if given and not (self.levels and self.walls):
            yield PartError((given[0],), "a description needs both `levels` and `walls`")
        elif min(self.heights, default=LEAST_STOREY) < LEAST_STOREY:
            text = (
                f"these are heights above the ground, each {LEAST_STOREY} m or more over the last"
            )
            yield PartError(("levels",), text)
        elif given:
            yield from self._of_names()
            yield from self._of_levels()
            yield from self._of_columns()
            yield from self._of_beams()

    def _of_names(self) -> Iterator[PartError]:
        seen = Counter[tuple[str, str]]()
        for key in _NAMED:
            for i, part in enumerate(getattr(self, key)):
                seen[key, part.name] += 1
                if part.name and seen[key, part.name] > 1:
                    yield PartError((key, i), f'two {key} are named "{part.name}"')
        carriers = Counter(
            n for key, n in seen if n and key in ("walls", "beams", "floors", "vaults")
        )
        for key in ("walls", "columns"):
            for i, part in enumerate(getattr(self, key)):
                if part.rests_on and carriers[part.rests_on] != 1:
                    advice = did_you_mean(part.rests_on, carriers)
                    text = f'"{part.rests_on}" must name one vault, beam, floor or wall. {advice}'
                    yield PartError((key, i, "rests_on"), text)
        names = [wall.name for wall in self.walls]
        for i, neighbour in enumerate(self.neighbours):
            if neighbour.wall not in names:
                text = f'there is no wall "{neighbour.wall}". {did_you_mean(neighbour.wall, names)}'
                yield PartError(("neighbours", i, "wall"), text)

    def _of_levels(self) -> Iterator[PartError]:
        count = len(self.levels)
        for key in _ON_LEVELS:
            for i, part in enumerate(getattr(self, key)):
                if part.level > count:
                    text = f"level {part.level} is not among the {count} levels"
                    yield PartError((key, i, "level"), text)
                elif isinstance(part, Vault):
                    yield from (PartError((key, i), text) for text in self._of_vault(part))
        for key in ("walls", "columns"):
            for i, part in enumerate(getattr(self, key)):
                yield from (PartError((key, i), text) for text in self._of_upright(part))
        if max(wall.last_storey(self.levels) for wall in self.walls) < count:
            yield PartError(("levels",), "no wall reaches the top level")

    def _of_columns(self) -> Iterator[PartError]:
        places = shapely.points(floats([column.at for column in self.columns]).reshape(-1, 2))
        sizes = floats([min(own.section.width, own.section.depth) for own in self.columns])
        for i, j in shapely.STRtree(places).query(places, "dwithin", sizes).T.tolist():
            first, second = self.columns[i], self.columns[j]
            highest = min(own.last_storey(self.levels) for own in (first, second))
            is_together = i != j and max(first.first_storey, second.first_storey) <= highest
            if is_together and dist(first.at, second.at) < (sizes[i] + sizes[j]) / 2 - 1e-6:
                text = (
                    f'columns "{first.name}" and "{second.name}" overlap at {list(first.at)}. '
                    "Move or remove one"
                )
                yield PartError(("columns", max(i, j)), text)

    def _of_beams(self) -> Iterator[PartError]:
        lines = shapely.linestrings(floats([[b.start, b.to] for b in self.beams]).reshape(-1, 2, 2))
        for i, j in shapely.STRtree(lines).query(lines, "dwithin", NEAR / 2).T.tolist():
            first, second = self.beams[i], self.beams[j]
            if i < j and first.level == second.level:
                common = lines[i] & lines[j].buffer(NEAR / 2)
                if common.length > 5 * NEAR:
                    place = [round(value, 2) for value in common.centroid.coords[0]]
                    text = (
                        f'beams "{first.name}" and "{second.name}" overlap at {place}. Shorten '
                        "one, or write them as one with a `count`"
                    )
                    yield PartError(("beams", j), text)

    def _of_upright(self, part: Upright) -> Iterator[str]:
        name = f'{type(part).__name__.lower()} "{part.name}"'
        if part.last_storey(self.levels) > len(self.levels):
            yield f"{name} rises above the top level"
            return
        floor, ceiling = (0, *self.levels)[part.first_storey - 1 : part.first_storey + 1]
        if part.foot(self.levels) > ceiling - 0.5:
            yield f"the footing of {name} is above its first storey: list the storeys that it has"
        elif floor and part.foot(self.levels) < floor - NEAR:
            yield f"the footing of {name} is below its first storey: list the storeys that it has"
        if part.rests_on and part.first_storey == 1:
            yield f"{name} rests on another part, so list its storeys, as in `storeys: [2]`"
        if isinstance(part, Wall):
            yield from self._of_wall(part, name)

    def _of_wall(self, wall: Wall, name: str) -> Iterator[str]:
        storeys, z = wall.storey_range(self.levels), (0, *self.levels)
        for what in ("thickness", "masonry"):
            if len(getattr(wall, what)) not in (1, len(storeys)):
                yield f"{name} needs one {what} or {len(storeys)}"
        if any(held.level not in storeys for held in (*wall.ties, *wall.ring_beams, *wall.anchors)):
            yield f"{name} has a tie, ring beam or anchors at a level that it does not reach"
        lowest = max(z[storeys[-1] - 1], wall.foot(self.levels))
        if wall.top and min(height for _, height in wall.top) < lowest - 1e-6:
            yield f"the top of {name} dips below its last storey: give each z above the ground"
        if any(patch.storey not in storeys for patch in wall.patches):
            yield f"{name} has a patch in a storey that it does not have"
        for i, opening in enumerate(wall.openings, 1):
            if opening.storey not in storeys:
                yield f"opening {i} of {name} is in a storey that the wall does not have"
                continue
            head = z[opening.storey - 1] + opening.sill + opening.height
            room = z[opening.storey]
            if wall.top and opening.storey == storeys[-1]:
                jambs = [opening.at, opening.at + opening.width]
                room = float(np.interp(jambs, *np.transpose(wall.top)).min()) + opening.rise / 2
            if head > room + 1e-6:
                yield f"opening {i} of {name} reaches above its storey or its wall"

    def _of_vault(self, vault: Vault) -> Iterator[str]:
        floor, level = (0, *self.levels)[vault.level - 1 : vault.level + 1]
        name, crown = f'vault "{vault.name}"', vault.springing + (vault.rise or 0) + vault.thickness
        if not floor - 1e-6 <= vault.springing <= level + NEAR:
            yield (
                f"the springing of {name} is a z above the ground, so for level {vault.level} it "
                f"lies from {floor:g} to {level:g}"
            )
        elif vault.q and vault.category != "H" and crown > level + NEAR:
            yield f"{name} carries a floor, but its crown at {crown:.2f} m is above its level"
