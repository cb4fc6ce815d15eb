"""How a building file draws its walls and floors."""

from itertools import pairwise
from math import dist
from typing import Annotated, Any, Literal, Self

from pydantic import Field, ValidatorFunctionWrapHandler, field_validator, model_validator

from tierod.building.basis.basis import CRACKED
from tierod.building.description.ties import Tie
from tierod.building.lv2.walls import Buttresses
from tierod.core.geometry import Outline
from tierod.core.spec import (
    ONE_OR_MANY,
    Behaviour,
    Length,
    MasonryName,
    Name,
    Offset,
    Point,
    Pressure,
    Span,
    Spec,
    Thickness,
)

Storey = Annotated[int, Span(1, 30)]
Lintel = Literal["steel", "timber", "arch"]
FloorKind = Literal["rigid", "timber", "double_planks", "steel_and_tile", "vault"]
Modulus = Annotated[float, Span(0.01, 250_000, "MPa", (("kPa", 0.001),))]
LEAST_STOREY = 1.2
MOST_WALLS = 1000


class SteelFrame(Spec):
    """Each of the two posts round an opening. The defaults are about a pair of UPN 160."""

    inertia: Annotated[float, Span(1e-7, 1e-2, "m4", (("cm4", 1e-8),))] = 1.85e-5
    moment: Annotated[float, Span(1, 5000, "kNm")] = 60


class Opening(Spec):
    storey: Storey
    at: Offset
    """From the wall's start to the near side."""
    width: Length
    sill: Offset = 0
    height: Length
    lintel: Lintel | None = None
    frame: SteelFrame | None = None


class AtLevel(Spec):
    level: Storey


class WallTie(AtLevel):
    """Runs along the wall, and holds the walls at its ends."""

    tie: Tie


class Anchors(AtLevel):
    """Hold the wall back to its floor."""

    force: Annotated[float, Span(0.1, 200, "kN/m")]


class Beam(Spec):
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
        """The force with which it holds a wall back: as far as its bending or its ends allow."""
        return min(16 * self.moment / span, 2 * self.tension)


class RingBeam(Beam, AtLevel):
    pass


class Wall(Spec):
    name: Name
    start: Annotated[Point, Field(alias="from")]
    """Of its centre line."""
    to: Point
    thickness: Annotated[tuple[Thickness, ...], ONE_OR_MANY, Field(min_length=1)]
    """One, or one a storey."""
    masonry: Annotated[tuple[MasonryName, ...], ONE_OR_MANY, Field(min_length=1)]
    storeys: Annotated[tuple[Storey, ...], ONE_OR_MANY] = ()
    """How many it rises through, or a list of them; by default all."""
    openings: Annotated[tuple[Opening, ...], Field(max_length=1000)] = ()
    lintel: Lintel = "timber"
    ties: Annotated[tuple[WallTie, ...], ONE_OR_MANY] = ()
    ring_beams: Annotated[tuple[RingBeam, ...], ONE_OR_MANY] = ()
    anchors: Annotated[tuple[Anchors, ...], ONE_OR_MANY] = ()
    """For its mechanisms, like `bond` and `buttresses`."""
    bond: Annotated[float, Span(0, 60, "degrees")] = 0
    """The angle of the wedges that would tear from its side walls; 0 where it is not bonded."""
    buttresses: Buttresses | None = None

    @property
    def length(self) -> float:
        return dist(self.start, self.to)

    def top(self, levels: int) -> int:
        return max(self.storeys, default=levels)

    def thickness_at(self, storey: int) -> float:
        return self.thickness[min(storey, len(self.thickness)) - 1]

    def masonry_at(self, storey: int) -> str:
        return self.masonry[min(storey, len(self.masonry)) - 1]

    @field_validator("storeys", mode="wrap")
    @classmethod
    def _listed(cls, given: Any, validated: ValidatorFunctionWrapHandler) -> Any:
        """A count becomes a list, so that `2` differs from `[2]`, which stands on nothing."""
        storeys = validated(given)
        is_count = len(storeys) == 1 and not isinstance(given, list | tuple)
        return tuple(range(1, storeys[0] + 1)) if is_count else storeys

    @model_validator(mode="after")
    def _sound(self) -> Self:
        if self.length < 0.2:
            raise ValueError(f'wall "{self.name}" has no length')
        if sorted(self.storeys) != list(range(1, len(self.storeys) + 1)):
            raise ValueError(
                f'wall "{self.name}" is left floating: it must rise from storey 1 with no gap'
            )
        for i, a in enumerate(self.openings, 1):
            if a.at + a.width > self.length + 1e-6:
                raise ValueError(f'opening {i} runs past the end of wall "{self.name}"')
            for j, b in enumerate(self.openings[i:], i + 1):
                across = min(a.at + a.width, b.at + b.width) - max(a.at, b.at)
                up = min(a.sill + a.height, b.sill + b.height) - max(a.sill, b.sill)
                if a.storey == b.storey and min(across, up) > 1e-6:
                    raise ValueError(f'openings {i} and {j} of wall "{self.name}" overlap')
        return self


class Floor(AtLevel):
    outline: Outline
    load: Pressure
    """The seismic combination."""
    span: Literal["x", "y", "both"] | Annotated[float, Span(-360, 360, "degrees")]
    """The way the joists run."""
    kind: FloorKind
    name: Name | None = None
    thickness: Annotated[float, Span(0.005, 1, "m", (("cm", 0.01), ("mm", 0.001)))] | None = None
    """Of the membrane, in place of the kind's; likewise its moduli."""
    e1: Modulus | None = None
    e2: Modulus | None = None
    g: Modulus | None = None


class FrameSpec(Spec):
    levels: Annotated[tuple[Length, ...], ONE_OR_MANY, Field(max_length=30)] = ()
    """The height of each floor above the ground."""
    walls: Annotated[tuple[Wall, ...], Field(max_length=MOST_WALLS)] = ()
    floors: Annotated[tuple[Floor, ...], Field(max_length=1000)] = ()
    tremuri: Name | None = None
    """A TREMURI text model, in place of levels, walls and floors."""
    stiffness: Annotated[float, Span(0.1, 1)] = CRACKED
    """The share of the masonry's moduli that counts."""
    pattern: Literal["modal", "linear", "adaptive"] | None = None
    """Beside the uniform one. By default modal if one mode moves 75 % of the mass, else linear."""
    q: Behaviour = 2.25
    """For the linear analyses."""
    wall_by_wall: bool = False
    """Also push each wall alone."""
    time_history: bool = False
    """Also shake it with the file's records."""
    refinement: Annotated[float, Span(0.25, 16)] = 1
    """Divides the steps of a push or a record."""
    derive: Annotated[tuple[Literal["lv1", "lv2"], ...], ONE_OR_MANY] = ("lv1", "lv2")
    """The other levels to take from these walls."""

    @property
    def heights(self) -> list[float]:
        return [top - bottom for bottom, top in pairwise((0, *self.levels))]

    @model_validator(mode="after")
    def _fits_its_levels(self) -> Self:
        if bool(self.tremuri) == bool(self.levels and self.walls):
            raise ValueError("needs levels and walls, or else a tremuri file")
        if min(self.heights, default=LEAST_STOREY) < LEAST_STOREY:
            raise ValueError(
                f"levels are heights above the ground, each {LEAST_STOREY} m or more over the last"
            )
        names = [wall.name for wall in self.walls]
        faults = [
            f'two walls are named "{name}"'
            for name in dict.fromkeys(names)
            if names.count(name) > 1
        ]
        faults += [fault for wall in self.walls for fault in self._faults_of(wall)]
        faults += [
            f"floor {i} is on level {f.level}, which is not among the levels"
            for i, f in enumerate(self.floors, 1)
            if f.level > len(self.levels)
        ]
        if self.walls and max(wall.top(len(self.levels)) for wall in self.walls) < len(self.levels):
            faults.append("no wall reaches the top level")
        if faults:
            raise ValueError("; ".join(faults))
        return self

    def _faults_of(self, wall: Wall) -> list[str]:
        top, name = wall.top(len(self.levels)), f'wall "{wall.name}"'
        if top > len(self.levels):
            return [f"{name} rises above the top level"]
        faults = [
            f"{name} needs one {what} or {top}"
            for what in ("thickness", "masonry")
            if len(getattr(wall, what)) not in (1, top)
        ]
        if any(item.level > top for item in (*wall.ties, *wall.ring_beams, *wall.anchors)):
            faults.append(f"{name} has a tie, ring beam or anchors above its top")
        for i, opening in enumerate(wall.openings, 1):
            if (
                opening.storey > top
                or opening.sill + opening.height > self.heights[opening.storey - 1] + 1e-6
            ):
                faults.append(f"opening {i} of {name} reaches above its storey or its wall")
        return faults
