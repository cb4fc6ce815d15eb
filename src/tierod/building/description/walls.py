"""Walls, with their openings and what holds them."""

from itertools import pairwise
from math import dist
from typing import Annotated, Any, Literal, Self

from pydantic import Field, ValidatorFunctionWrapHandler, field_validator, model_validator

from tierod.building.description.curves import arc_through
from tierod.building.description.loads import Level
from tierod.building.description.ties import Tie
from tierod.core.spec import (
    ONE_OR_MANY,
    Count,
    Height,
    Length,
    MasonryName,
    Name,
    Offset,
    Point,
    Span,
    Spec,
    Thickness,
)

Lintel = Literal["steel", "timber", "arch", "none"]
Modulus = Annotated[float, Span(0.01, 250_000, "MPa", (("kPa", 0.001),))]
LineForce = Annotated[float, Span(0.1, 200, "kN/m")]
NEAR = 0.1
"""In m: parts that miss each other by no more than this are taken to meet."""


class SteelFrame(Spec):
    """Each of the two posts round an opening. The defaults are about a pair of UPN 160."""

    inertia: Annotated[float, Span(1e-7, 1e-2, "m4", (("cm4", 1e-8),))] = 1.85e-5
    moment: Annotated[float, Span(1, 5000, "kNm")] = 60


class Opening(Spec):
    storey: Level
    at: Offset
    """From the wall's start to the near side."""
    width: Length
    sill: Offset = 0
    """Above the storey's floor."""
    height: Length
    """To the top of its arch, if it has one."""
    rise: Offset = 0
    """The arched part of the height."""
    lintel: Lintel | None = None
    frame: SteelFrame | None = None

    @model_validator(mode="after")
    def _arch_fits(self) -> Self:
        if self.rise > self.height + 1e-9:
            raise ValueError("its rise is part of its height, so it cannot be greater")
        return self


class Patch(Spec):
    """A part of a wall that is of another masonry."""

    storey: Level
    at: Offset
    width: Length
    sill: Offset = 0
    height: Length | None = None
    """By default up to the top of the storey."""
    masonry: MasonryName


class AtLevel(Spec):
    level: Level


class WallTie(AtLevel):
    """Runs along the wall, and holds the walls that it meets."""

    tie: Tie


class Anchors(AtLevel):
    """Hold the wall back to its floor or roof."""

    force: LineForce


class RingBeamSection(Spec):
    """A ring beam. The defaults are those of concrete with four bars of 16 mm."""

    depth: Annotated[float, Span(0.02, 1.5, "m", (("cm", 0.01),))] = 0.2
    width: Thickness = 0.3
    e: Modulus = 30_000
    weight: Annotated[float, Span(1, 80, "kN/m3")] = 25
    tension: Annotated[float, Span(1, 10_000, "kN")] = 300
    moment: Annotated[float, Span(0.1, 5000, "kNm")] = 22

    @property
    def per_metre(self) -> float:
        return self.depth * self.width * self.weight

    def holding(self, span: float) -> float:
        """In kN: the plastic load of a beam fixed at both ends, or what those ends can pull."""
        return min(16 * self.moment / span, 2 * self.tension)


class RingBeam(RingBeamSection, AtLevel):
    pass


class Toothing(Spec):
    """Side walls whose units the wall must slide out of."""

    course_height: Annotated[float, Span(0.03, 1, "m", (("cm", 0.01),))]
    overlap: Annotated[float, Span(0.02, 1, "m", (("cm", 0.01),))]


class Buttresses(Spec):
    depth: Annotated[float, Span(0.1, 8, "m", (("cm", 0.01),))]
    """Out from the wall, at the foot."""
    width: Thickness
    height: Length
    top_depth: Offset = 0
    count: Count = 2


class Footing(Spec):
    """A number alone is its z."""

    z: Height = 0
    """At which the wall or column starts."""
    width: Thickness | None = None
    """By default that of what stands on it."""
    depth: Offset = 0
    """Below z."""

    @classmethod
    def _from_shorthand(cls, data: Any) -> Any:
        return {"z": data}


class Upright(Spec):
    """What walls and columns share."""

    name: Name
    storeys: Annotated[tuple[Level, ...], ONE_OR_MANY] = ()
    """How many it rises through, or a list of them; by default all."""
    footing: Footing | None = None
    rests_on: Name | None = None
    """The vault, beam, floor or wall that carries it, if it does not reach the ground."""

    @property
    def first_storey(self) -> int:
        return min(self.storeys, default=1)

    def last_storey(self, levels: tuple[float, ...]) -> int:
        return max(self.storeys, default=len(levels))

    def foot(self, levels: tuple[float, ...]) -> float:
        return self.footing.z if self.footing else (0, *levels)[self.first_storey - 1]

    @field_validator("storeys", mode="wrap")
    @classmethod
    def _listed(cls, given: Any, validated: ValidatorFunctionWrapHandler) -> Any:
        """A count becomes a list, so that `2` differs from `[2]`, which starts upstairs."""
        storeys = validated(given)
        is_count = len(storeys) == 1 and not isinstance(given, list | tuple)
        return tuple(range(1, storeys[0] + 1)) if is_count else storeys

    @model_validator(mode="after")
    def _continuous(self) -> Self:
        if any(b - a != 1 for a, b in pairwise(sorted(self.storeys))):
            raise ValueError(f'"{self.name}" is left floating: its storeys must follow each other')
        if self.footing and self.rests_on:
            raise ValueError(f'"{self.name}" takes a footing or rests_on, not both')
        return self


class Wall(Upright):
    start: Annotated[Point, Field(alias="from")]
    """Of its centre line."""
    to: Point
    through: Point | None = None
    """A point between its ends, which makes it an arc of a circle."""
    thickness: Annotated[tuple[Thickness, ...], ONE_OR_MANY, Field(min_length=1)]
    """One, or one a storey."""
    masonry: Annotated[tuple[MasonryName, ...], ONE_OR_MANY, Field(min_length=1)]
    top: Annotated[tuple[tuple[Offset, Height], ...], Field(max_length=200)] = ()
    """For a gable, a parapet or a slope: distances along the wall, each with its z."""
    openings: Annotated[tuple[Opening, ...], Field(max_length=1000)] = ()
    patches: Annotated[tuple[Patch, ...], Field(max_length=1000)] = ()
    lintel: Lintel = "timber"
    carries_floors: bool = True
    """False for a partition, which floors and roofs pass over."""
    leaf: Thickness | None = None
    """Of its outer leaf, where that is not tied to the rest."""
    ties: Annotated[tuple[WallTie, ...], ONE_OR_MANY] = ()
    ring_beams: Annotated[tuple[RingBeam, ...], ONE_OR_MANY] = ()
    anchors: Annotated[tuple[Anchors, ...], ONE_OR_MANY] = ()
    """For its mechanisms, like the four keys below."""
    gable_anchors: LineForce | None = None
    """Hold the slopes of its gable to the roof."""
    bond: Annotated[float, Span(0, 60, "degrees")] = 0
    """The angle of the wedges that would tear from its side walls; 0 where it is not bonded."""
    toothing: Toothing | None = None
    buttresses: Buttresses | None = None

    @property
    def length(self) -> float:
        if self.through is None:
            return dist(self.start, self.to)
        return arc_through(self.start, self.through, self.to).length

    def last_storey(self, levels: tuple[float, ...]) -> int:
        if self.top and not self.storeys:
            return level_near(levels, min(z for _, z in self.top))
        return super().last_storey(levels)

    def storey_range(self, levels: tuple[float, ...]) -> range:
        return range(self.first_storey, self.last_storey(levels) + 1)

    def thickness_at(self, storey: int) -> float:
        return self.thickness[self._place(storey, len(self.thickness))]

    def masonry_at(self, storey: int) -> str:
        return self.masonry[self._place(storey, len(self.masonry))]

    def _place(self, storey: int, count: int) -> int:
        return min(max(storey - self.first_storey, 0), count - 1)

    @model_validator(mode="after")
    def _sound(self) -> Self:
        name, length = f'wall "{self.name}"', self.length
        if length < 0.2:
            raise ValueError(f"{name} has no length")
        if self.bond and self.toothing:
            raise ValueError(f"{name} takes bond or toothing: its side walls crack or they slide")
        if self.leaf and self.leaf >= min(self.thickness):
            raise ValueError(f"the leaf of {name} is as thick as the wall")
        stations = [s for s, _ in self.top]
        if stations != sorted(stations) or max(stations, default=0) > length + NEAR:
            raise ValueError(f"the top of {name} needs rising distances, from 0 to {length:.2f}")
        cut: dict[str, tuple[Any, ...]] = {"opening": self.openings, "patch": self.patches}
        for what, parts in cut.items():
            for i, part in enumerate(parts, 1):
                if part.at + part.width > length + 1e-3:
                    raise ValueError(f"{what} {i} runs past the end of {name}")
            if pair := _overlapping(parts):
                plural = "patches" if what == "patch" else "openings"
                raise ValueError(f"{plural} {pair[0]} and {pair[1]} of {name} overlap")
        return self


def level_near(levels: tuple[float, ...], z: float) -> int:
    """The number of the nearest level, from 1."""
    return 1 + min(range(len(levels)), key=lambda i: (abs(levels[i] - z), -i))


def _overlapping(parts: tuple[Opening, ...] | tuple[Patch, ...]) -> tuple[int, int] | None:
    order = sorted(range(len(parts)), key=lambda i: (parts[i].storey, parts[i].at))
    for place, i in enumerate(order):
        a = parts[i]
        for j in order[place + 1 :]:
            b = parts[j]
            if b.storey != a.storey or b.at > a.at + a.width - 1e-6:
                break
            tops = (part.sill + (part.height or float("inf")) for part in (a, b))
            if min(tops) - max(a.sill, b.sill) > 1e-6:
                return min(i, j) + 1, max(i, j) + 1
    return None
