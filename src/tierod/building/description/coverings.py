"""What covers a room: floors, stairs, vaults and roofs."""

from math import cos, radians, sin
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from tierod.building.description.loads import G1, Category, Level, SurfaceLoads
from tierod.building.description.ties import Tie
from tierod.building.description.walls import AtLevel, Modulus
from tierod.core.arrays import Floats, floats
from tierod.core.geometry import Outline
from tierod.core.spec import (
    ONE_OR_MANY,
    Height,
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

FloorKind = Literal["rigid", "timber", "double_planks", "steel_and_tile", "vault"]
Angle = Annotated[float, Span(-360, 360, "degrees")]
Direction = Literal["x", "y"] | Angle


def span_directions(span: str | float) -> list[Floats]:
    angles = {"x": [0], "y": [90], "both": [0, 90]}[span] if isinstance(span, str) else [span]
    return [floats([cos(radians(angle)), sin(radians(angle))]).round(15) for angle in angles]


class Covering(SurfaceLoads):
    outline: Outline
    """On the walls' centre lines, or anywhere within their thickness."""


class Membrane(Spec):
    """A covering's stiffness and strength in its own plane, in place of those of its kind."""

    thickness: Annotated[float, Span(0.005, 1, "m", (("cm", 0.01), ("mm", 0.001)))] | None = None
    e1: Modulus | None = None
    """Along the span."""
    e2: Modulus | None = None
    g: Modulus | None = None
    shear_strength: Annotated[float, Span(0.1, 2000, "kN/m")] | None = None
    """The design value, in its plane."""
    connection: Annotated[float, Span(0.1, 2000, "kN/m")] | None = None
    """The design shear that its edges can pass to the walls; by default their `anchors`."""


class Floor(Covering, Membrane, AtLevel):
    name: Name | None = None
    span: Direction | Literal["both"]
    """The way the joists run."""
    kind: FloorKind
    load: Pressure | None = None
    """The seismic combination, in place of g1, g2 and q."""

    def cases(self) -> Floats:
        return super().cases() if self.load is None else self.load * G1

    def loaded(self, added: float) -> Any:
        """With a further permanent load in kN/m2."""
        if self.load is not None:
            return self.rechecked(load=self.load + added)
        return self.rechecked(g2=self.g2 + added)

    @model_validator(mode="after")
    def _loaded_one_way(self) -> Self:
        by_case = self.model_fields_set & {"g1", "g2", "q", "snow"}
        if (self.load is None) == (not by_case):
            raise ValueError("needs g1, g2 and q; or else `load`, their seismic combination")
        return self


class Stair(Covering, AtLevel):
    """Flights and landings up to a level. They weigh on their walls, and hold nothing."""

    name: Name
    span: Direction | Literal["both"]
    """The way the steps or their beams run."""


class Vault(Covering, AtLevel):
    """Its ring and its fill are weighed from their sizes; g1 is anything more."""

    name: Name
    kind: Literal["barrel", "cross", "cloister", "dome"]
    span: Direction | None = None
    """Of a barrel: the way that it thrusts."""
    springing: Height
    rise: Length | None = None
    """Of the intrados. Without it the thrust is unknown, and the verdict incomplete."""
    thickness: Thickness
    masonry: MasonryName
    fill: Annotated[float, Span(0, 30, "kN/m3", (("kg/m3", 0.01),))] = 0
    """From the extrados up to the level."""
    backing: Offset = 0
    """The height above the springing up to which the haunches are solid masonry."""
    tie: Tie | None = None
    """All the ties across its span, each way that it thrusts; or the hoop of a dome."""
    diaphragm: Membrane | None = None
    """Only where that action has been shown and measured (Circolare C8.7.1.3.1.2)."""

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.kind == "barrel" and self.span is None:
            raise ValueError("a barrel vault needs its span: x, y or an angle")
        if self.kind in ("cross", "cloister") and len(set(self.outline)) != 4:
            raise ValueError(f"a {self.kind} vault needs an outline of four corners, one a bay")
        if (own := self.diaphragm) and None in (own.thickness, own.e1, own.e2, own.g):
            raise ValueError("its diaphragm needs a thickness, e1, e2 and g")
        return self


class Ridge(Spec):
    """An end over 1 m inside the outline makes a hip; a ridge along an edge makes a lean-to."""

    start: Annotated[Point, Field(alias="from")]
    to: Point
    z: Height


class Roof(Covering, Membrane):
    name: Name
    eaves: Height
    ridge: Ridge | None = None
    """None for a flat roof."""
    structure: Literal["trusses", "purlins", "rafters", "propped_rafters"]
    """Trusses bear on the eaves, and purlins on the gables. Rafters thrust, unless propped."""
    span: Direction | None = None
    """Of a flat roof: the way its beams run."""
    kind: Literal["rigid", "timber", "double_planks", "steel_and_tile"] = "timber"
    """Of its deck."""
    category: Category = "H"

    @model_validator(mode="after")
    def _pitched_or_flat(self) -> Self:
        if self.ridge is None and (self.span is None or self.structure == "rafters"):
            raise ValueError("needs a ridge; or if it is flat, a span and no thrusting rafters")
        if self.ridge and self.ridge.z < self.eaves + 0.1:
            raise ValueError("the z of its ridge is a height above the ground, over the eaves")
        if not self.cases().any():
            raise ValueError("needs its loads: g1, g2 and snow")
        return self


class Void(Spec):
    """A room that is meant to have no floor or roof: a courtyard, a stair well or a tall hall."""

    at: Point
    """Any point in it."""
    levels: Annotated[tuple[Level, ...], ONE_OR_MANY] = ()
    """By default all."""
