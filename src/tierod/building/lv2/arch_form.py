"""What a file says of an arch: its ring, piers, fill, loads and ties."""

from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from tierod.building.description.ties import Tie
from tierod.building.lv2.mechanism import Mechanism
from tierod.core.spec import (
    ONE_OR_MANY,
    Coordinate,
    Force,
    Length,
    Offset,
    Point,
    Pressure,
    Span,
    Spec,
    Thickness,
    UnitWeight,
)


class Piers(Spec):
    height: Length
    """Up to the springing."""
    width: Length
    depth: Length | None = None
    """By default the arch's."""
    load: Force = 0
    """On the middle of its top."""


class Fill(Spec):
    cover: Offset = 0
    """Above the highest crown."""
    weight: UnitWeight = 18


class PointLoad(Spec):
    x: Coordinate
    """From the left springing of the first intrados."""
    load: Force


class ArchTie(Spec):
    """Across each span."""

    tie: Tie
    height: Offset = 0
    """Above the springing."""


class ArchForm(Mechanism):
    thickness: Thickness
    depth: Length = 1
    radius: Length | None = None
    """Of the centre line."""
    embrace: Annotated[float, Span(10, 180, "degrees")] = 180
    span: Annotated[tuple[Length, ...], ONE_OR_MANY, Field(max_length=30)] = ()
    """Of the intrados. A list gives a row of arches, with rises in proportion."""
    rise: Length | None = None
    """Of the first intrados: by default round; less is segmental, and more is pointed."""
    points: Annotated[tuple[Point, ...], Field(max_length=500)] = ()
    """Of the centre line, from left to right."""
    voussoirs: Annotated[int, Span(3, 1000)] = 60
    piers: Annotated[tuple[Piers, ...], ONE_OR_MANY] = ()
    """One for all, or one each from the left."""
    fill: Fill | None = None
    backing: Offset = 0
    """The height above the springing up to which the ring is one with its abutment."""
    loads: tuple[PointLoad, ...] = ()
    surcharge: Pressure = 0
    """On all of its plan."""
    lunes: bool = False
    """Two facing slices of a dome, which narrow from `depth` to nothing at the crown."""
    ties: Annotated[tuple[ArchTie, ...], ONE_OR_MANY] = ()

    @model_validator(mode="after")
    def _one_profile(self) -> Self:
        if sum(map(bool, (self.radius, self.span, self.points))) != 1:
            raise ValueError("needs one of radius, span and points")
        if (self.rise and not self.span) or (
            "embrace" in self.model_fields_set and not self.radius
        ):
            raise ValueError("rise goes with span, and embrace with radius")
        if self.radius and self.thickness >= 2 * self.radius:
            raise ValueError("its ring is thicker than its diameter")
        if self.points and (
            len(self.points) < 3 or (np.diff([x for x, _ in self.points]) <= 0).any()
        ):
            raise ValueError("needs three or more points from left to right")
        if self.lunes and (self.piers or self.points or len(self.span) > 1):
            raise ValueError("lunes are of one round or pointed span, with no piers")
        supports = max(len(self.span), 1) + 1
        if len(self.piers) not in (0, 1, supports) or (supports > 2 and not self.piers):
            raise ValueError(f"needs one piers entry for all, or {supports}")
        return self
