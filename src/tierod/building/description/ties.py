"""Ties: what they can pull, how they stretch, and the bar and plate that a force needs."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import ceil, inf, pi
from typing import Annotated, Any, NamedTuple, Self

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
ANCHORAGE = Table(
    "anchorage",
    say("Partial factor of the masonry under a tie's plate"),
    "Circolare 2019, C8.7.1",
    Mark.COPIED,
    ("value",),
    {"partial_factor": (2,)},
    limits=(1, 5),
)
BARS = (0.012, 0.014, 0.016, 0.018, 0.020, 0.022, 0.024, 0.027, 0.030, 0.033, 0.036)
PLATES = (0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5, 0.55, 0.6)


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

    def is_anchored(self, seat: "PlateSeat", tables: Tables) -> bool:
        """Whether its plates were checked, or it is a stated force that a plate could take."""
        if self.plate is not None:
            return True
        largest = min(anchorage(PLATES[-1], seat, tables))
        return self.diameter is None and (self.force or 0) <= largest

    def law(
        self, masonry: Masonry, thickness: float, tables: Tables, above: float = inf
    ) -> "TieLaw":
        """Anchored in a wall of that design masonry and thickness, which rises `above` it."""
        steel = strength = self.steel_strength(tables)
        if self.plate is not None:
            held = anchorage(self.plate, PlateSeat(masonry, thickness, above), tables)
            strength = min(steel, self.count * min(held))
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

    def scaled(self, share: float) -> "TieLaw":
        return replace(
            self,
            strength=share * self.strength,
            prestress=share * self.prestress,
            stiffness=share * self.stiffness,
        )

    @staticmethod
    def together(laws: Sequence["TieLaw"]) -> "TieLaw":
        """Side by side, until the first of them breaks."""
        return TieLaw(
            sum(law.strength for law in laws),
            sum(law.prestress for law in laws),
            sum(law.stiffness for law in laws),
            min(law.breaking_stretch for law in laws),
        )


class PlateSeat(NamedTuple):
    """The wall under a plate: its design masonry, its thickness, and how far it rises above."""

    masonry: Masonry
    thickness: float
    above: float = inf


class Anchorage(NamedTuple):
    punching: float
    crushing: float


def anchorage(plate: float, seat: PlateSeat, tables: Tables) -> Anchorage:
    """In kN, what a square plate of that side bears, with gamma_M of Circolare C8.7.1.

    A cone at 45 degrees shears on its mean perimeter, 4 (a + t). Near the top of a wall it loses
    its upper side, and part of the two beside that.
    """
    masonry, t = seat.masonry.over(tables[ANCHORAGE].cell("partial_factor")), seat.thickness
    cover = max(seat.above - plate / 2, 0)
    perimeter = 4 * (plate + t) if cover >= t / 2 else 3 * plate + 2 * t + 2 * cover
    return Anchorage(perimeter * t * masonry.tau0 * KPA, plate**2 * masonry.fm * KPA)


@dataclass(frozen=True)
class SizedTie:
    force: float
    bars: Tie
    steel: float
    punching: float
    crushing: float

    @property
    def as_built(self) -> Tie:
        """The force that the checks count, with the plates that take it."""
        count = self.bars.count
        return Tie(force=self.force / count, count=count, plate=self.bars.plate)


def size_tie(force: float, seat: PlateSeat, least_count: int, tables: Tables) -> SizedTie:
    """The fewest bars that carry a force, and then the thinnest bar and the smallest plate."""
    most = min(Tie(diameter=BARS[-1]).steel_strength(tables), *anchorage(PLATES[-1], seat, tables))
    count = max(least_count, ceil(force / most))
    each = force / count * (1 - 1e-12)
    diameter = next(d for d in BARS if Tie(diameter=d).steel_strength(tables) >= each)
    plate = next(side for side in PLATES if min(anchorage(side, seat, tables)) >= each)
    bars = Tie.model_construct(diameter=diameter, count=count, plate=plate)
    punching, crushing = (count * value for value in anchorage(plate, seat, tables))
    return SizedTie(force, bars, bars.steel_strength(tables), punching, crushing)
