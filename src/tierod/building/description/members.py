"""Columns and beams, of masonry, steel, timber or concrete."""

import csv
import re
from dataclasses import dataclass
from functools import cache
from math import dist, pi
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from tierod.building.description.ties import Tie
from tierod.building.description.walls import AtLevel, Upright
from tierod.core.errors import did_you_mean
from tierod.core.phrases import say
from tierod.core.spec import Count, MasonryName, Name, Offset, Point, Span, Spec, Thickness
from tierod.core.tables import Mark, Table

UNIT_WEIGHTS = Table(
    "unit_weights",
    say("Unit weights of beams and columns, in kN/m3"),
    "NTC 2018, Tab. 3.1.I",
    Mark.COPIED,
    ("weight",),
    {"steel": (78.5,), "concrete": (25,), "softwood": (6,), "hardwood": (8,)},
    limits=(1, 100),
)

Material = Literal["masonry", "steel", "timber", "concrete"]


@dataclass(frozen=True)
class CrossSection:
    """In m. `inertia` and the elastic `modulus` are for bending in the plane of `depth`."""

    depth: float
    width: float
    area: float
    inertia: float
    weak_inertia: float
    modulus: float
    shear_area: float


@cache
def steel_profiles() -> dict[str, CrossSection]:
    """The European rolled sections. The file has their sizes in mm, and the rest in cm."""
    with Path(__file__).with_name("steel_profiles.csv").open(encoding="utf-8") as file:
        rows = {row.pop("name"): row for row in csv.DictReader(file)}
    return {
        name: CrossSection(
            depth=float(row["depth"]) / 1e3,
            width=float(row["width"]) / 1e3,
            area=float(row["area"]) / 1e4,
            inertia=float(row["inertia"]) / 1e8,
            weak_inertia=float(row["weak_inertia"]) / 1e8,
            modulus=float(row["modulus"]) / 1e6,
            shear_area=(float(row["depth"]) - 2 * float(row["flange"])) * float(row["web"]) / 1e6,
        )
        for name, row in rows.items()
    }


def _known_profile(text: str) -> str:
    """HE 240 A and hea240 are both HEA240, and the old NP and UNP are IPN and UPN."""
    name = re.sub(r"^HE(\d+)([ABM])$", r"HE\2\1", re.sub(r"[\s_-]", "", text).upper())
    name = re.sub("^(NP|INP)", "IPN", name).replace("UNP", "UPN")
    if name not in steel_profiles():
        raise ValueError(f'"{text[:40]}" is not known. {did_you_mean(name, steel_profiles())}')
    return name


def _strength_class(value: Any) -> Any:
    return value.replace(" ", "").upper() if isinstance(value, str) else value


Profile = Annotated[str, AfterValidator(_known_profile)]
TimberClass = Annotated[
    str, BeforeValidator(_strength_class), Field(pattern=r"^([CD]\d\d|GL\d\d[HC]?)$")
]
ConcreteClass = Annotated[str, BeforeValidator(_strength_class), Field(pattern=r"^C\d\d?/\d\d$")]


class Resistance(Spec):
    """Design values of one member, worked out elsewhere. They replace those of its section."""

    moment: Annotated[float, Span(0.1, 50_000, "kNm")] | None = None
    shear: Annotated[float, Span(0.1, 50_000, "kN")] | None = None
    axial: Annotated[float, Span(0.1, 100_000, "kN")] | None = None
    """Of a column, with its buckling."""


class Member(Spec):
    """One of the four materials. All but steel also need their sizes."""

    masonry: MasonryName | None = None
    steel: Profile | None = None
    """HEA, HEB, HEM, IPE, IPN or UPN, with its size."""
    timber: TimberClass | None = None
    """A strength class, such as C24, D30 or GL24h."""
    concrete: ConcreteClass | None = None
    """A strength class, such as C25/30."""
    count: Count = 1
    """Of members side by side."""
    fy: Annotated[float, Span(100, 700, "MPa")] = 235
    """Of the steel."""
    fc: Annotated[float, Span(5, 60, "MPa")] | None = None
    """Of a timber column: the characteristic strength along the grain."""
    e05: Annotated[float, Span(2000, 30_000, "MPa")] | None = None
    """Of a timber column: the fifth percentile of the modulus."""
    resistance: Resistance = Resistance()
    width: Thickness | None = None
    depth: Thickness | None = None
    diameter: Thickness | None = None

    @property
    def material(self) -> Material:
        found: list[Material] = ["masonry", "steel", "timber", "concrete"]
        return next(name for name in found if getattr(self, name))

    @property
    def section(self) -> CrossSection:
        """Of one member."""
        if self.steel:
            return steel_profiles()[self.steel]
        if d := self.diameter:
            area, inertia = pi * d**2 / 4, pi * d**4 / 64
            return CrossSection(d, d, area, inertia, inertia, 2 * inertia / d, 0.75 * area)
        b, h = self.width or 0, self.depth or 0
        return CrossSection(h, b, b * h, b * h**3 / 12, h * b**3 / 12, b * h**2 / 6, b * h / 1.5)

    @property
    def weight_class(self) -> str:
        """Its row in the table of unit weights, unless it is of masonry."""
        if self.timber:
            return "hardwood" if self.timber.startswith("D") else "softwood"
        return self.material

    @model_validator(mode="after")
    def _one_material_and_size(self) -> Self:
        if sum(map(bool, (self.masonry, self.steel, self.timber, self.concrete))) != 1:
            raise ValueError("needs one of masonry, steel, timber and concrete")
        sizes = tuple(map(bool, (self.width, self.depth, self.diameter)))
        if self.steel and any(sizes):
            raise ValueError("a steel section takes no width, depth or diameter")
        if not self.steel and sizes not in ((True, True, False), (False, False, True)):
            raise ValueError("needs a width and a depth, or else a diameter")
        if (self.fc or self.e05) and not self.timber:
            raise ValueError("fc and e05 are for timber")
        if self.masonry and self.resistance != Resistance():
            raise ValueError("one of masonry takes no resistance: that follows from its masonry")
        return self


class Column(Member, Upright):
    """Its `width` lies along x and its `depth` along y, unless `angle` turns them."""

    at: Point
    angle: Annotated[float, Span(-360, 360, "degrees")] = 0
    tie: Tie | None = None
    """Holds its head back to the building."""


class Beam(Member, AtLevel):
    """Its top is at its level. One of masonry is an arch between each support and the next."""

    name: Name
    start: Annotated[Point, Field(alias="from")]
    to: Point
    rise: Offset = 0
    """Of an arch, whose ring is `depth` thick; 0 is a flat arch."""
    tie: Tie | None = None
    """Across each span of an arch."""
    bearing: Annotated[float, Span(0.02, 2, "m", (("cm", 0.01),))] | None = None
    """How far it reaches into a wall; by default to the centre line."""
    padstone: Thickness | None = None
    """The width of the stone or plate that spreads each of its seats along the wall."""

    @property
    def length(self) -> float:
        return dist(self.start, self.to)

    @model_validator(mode="after")
    def _sound(self) -> Self:
        if self.length < 0.2:
            raise ValueError(f'beam "{self.name}" has no length')
        if (self.rise or self.tie) and not self.masonry:
            raise ValueError("rise and tie are for an arch of masonry")
        if self.masonry and self.diameter:
            raise ValueError("an arch needs a width and a depth")
        return self
