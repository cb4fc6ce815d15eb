"""Ties: what they can pull, how they stretch, and the bar and plate that a force needs."""

from dataclasses import dataclass
from math import ceil, pi, sqrt
from typing import Annotated, Any, Self

from pydantic import model_validator

from tierod.core.phrases import say
from tierod.core.spec import Count, Force, Length, Span, Spec
from tierod.core.tables import Mark, Table, Tables
from tierod.masonry.materials import KPA, Masonry

TIES = Table(
    "ties",
    say("Steel of ties in MPa, their stretch at breaking, and the length of one given as a force"),
    say("tierod's choice"),
    Mark.ASSUMED,
    ("value",),
    {"modulus": (210_000,), "partial_factor": (1.05,), "elongation": (0.01,), "length": (5,)},
    limits=(0.001, 300_000),
)
BARS = (0.012, 0.014, 0.016, 0.018, 0.020, 0.022, 0.024, 0.027, 0.030, 0.033, 0.036)
LARGEST_PLATE = 0.6


class Tie(Spec):
    """A force in kN each, which holds from the start; or bars, which stretch and then yield."""

    force: Force | None = None
    diameter: Annotated[float, Span(0.006, 0.08, "m", (("mm", 0.001), ("cm", 0.01)))] | None = None
    count: Count = 1
    fy: Annotated[float, Span(100, 2000, "MPa")] = 235
    length: Length | None = None
    prestress: Force = 0
    """Of all the bars together."""
    elongation: Annotated[float, Span(0.001, 0.2)] | None = None
    """The strain at which it breaks."""
    plate: Annotated[float, Span(0.05, 1.5, "m", (("cm", 0.01), ("mm", 0.001)))] | None = None
    """The side of each anchor plate; adds the checks of punching and crushing."""

    @classmethod
    def _from_shorthand(cls, data: Any) -> Any:
        return {"force": data}

    @model_validator(mode="after")
    def _stated_once(self) -> Self:
        if (self.force is None) == (self.diameter is None):
            raise ValueError("needs a force or else a diameter")
        if self.force is not None and (barred := self.model_fields_set & {"fy", "prestress"}):
            raise ValueError(f"{' and '.join(sorted(barred))} go with a diameter, not a force")
        return self

    def steel_strength(self, tables: Tables) -> float:
        if self.diameter is None:
            return self.count * (self.force or 0)
        return (
            self.count
            * pi
            * self.diameter**2
            / 4
            * self.fy
            * KPA
            / tables[TIES].cell("partial_factor")
        )

    def law(self, masonry: Masonry, thickness: float, tables: Tables) -> "TieLaw":
        """Anchored in a wall of that design masonry and thickness."""
        steel = strength = self.steel_strength(tables)
        if self.plate is not None:
            strength = min(steel, self.count * min(anchorage(self.plate, thickness, masonry)))
        length = self.length or tables[TIES].cell("length")
        breaks = (self.elongation or tables[TIES].cell("elongation")) * length
        if self.diameter is None:
            return TieLaw(strength, strength, 0, breaks)
        stiffness = (
            tables[TIES].cell("modulus") * KPA * self.count * pi * self.diameter**2 / 4 / length
        )
        prestress = min(self.prestress, strength)
        # An anchor that gives way before the bar yields does so without warning.
        return TieLaw(
            strength,
            prestress,
            stiffness,
            breaks if strength == steel else min(breaks, 2 * strength / stiffness),
        )


@dataclass(frozen=True)
class TieLaw:
    strength: float
    prestress: float
    stiffness: float
    breaking_stretch: float

    def force(self, stretch: float) -> float:
        return min(max(self.prestress + self.stiffness * stretch, 0), self.strength)


def anchorage(plate: float, thickness: float, masonry: Masonry) -> tuple[float, float]:
    """In kN, what a square plate bears before the wall is punched at 45 degrees, or crushed."""
    return 4 * (plate + thickness) * thickness * masonry.tau0 * KPA, plate**2 * masonry.fm * KPA


@dataclass(frozen=True)
class SizedTie:
    force: float
    bars: Tie
    steel: float
    punching: float
    crushing: float


def size_tie(
    force: float, masonry: Masonry, thickness: float, least_count: int, tables: Tables
) -> SizedTie:
    """The fewest bars that carry a force, and then the thinnest bar and the smallest plate."""
    most = min(
        Tie(diameter=BARS[-1]).steel_strength(tables), *anchorage(LARGEST_PLATE, thickness, masonry)
    )
    count = max(least_count, ceil(force / most))
    each = force / count
    diameter = next(d for d in BARS if Tie(diameter=d).steel_strength(tables) >= each * (1 - 1e-12))
    needed = max(
        each / (4 * thickness * masonry.tau0 * KPA) - thickness,
        sqrt(each / (masonry.fm * KPA)),
        0.15,
    )
    plate = ceil(round(needed * 20, 9)) / 20
    bars = Tie.model_construct(diameter=diameter, count=count, plate=plate)
    punching, crushing = (count * value for value in anchorage(plate, thickness, masonry))
    return SizedTie(force, bars, bars.steel_strength(tables), punching, crushing)
