"""Masonry by the Circolare's types or by measured values."""

from dataclasses import dataclass, replace
from math import isnan, prod
from statistics import fmean
from typing import Annotated, Literal, Self

from pydantic import model_validator

from tierod.core.errors import InputError
from tierod.core.phrases import say
from tierod.core.spec import ONE_OR_MANY, Span, Spec, UnitWeight
from tierod.core.tables import EMPTY, Mark, Table, Tables

_ = EMPTY
# fmt: off
TYPES = Table(
    "masonry_types",
    say("Least and greatest properties of masonry, in MPa and kN/m3"),
    "Circolare 2019",
    Mark.COPIED,
    ("fm", "fm_max", "tau0", "tau0_max", "fv0", "fv0_max", "e", "e_max", "g", "g_max",
     "weight", "weight_max"),
    {
        "rubble":               (1.0, 2.0, .018, .032, _,   _,    690, 1050, 230,  350, 19, 19),
        "rough_hewn":           (2.0, 2.0, .035, .051, _,   _,   1020, 1440, 340,  480, 20, 20),
        "split_stone":          (2.6, 3.8, .056, .074, _,   _,   1500, 1980, 500,  660, 21, 21),
        "soft_stone_irregular": (1.4, 2.2, .028, .042, _,   _,    900, 1260, 300,  420, 13, 16),
        "soft_stone_regular":   (2.0, 3.2, .040, .080, .10, .19, 1200, 1620, 400,  500, 13, 16),
        "ashlar":               (5.8, 8.2, .090, .120, .18, .28, 2400, 3300, 800, 1100, 22, 22),
        "solid_brick":          (2.6, 4.3, .050, .130, .13, .27, 1200, 1800, 400,  600, 18, 18),
        "perforated_brick":     (5.0, 8.0, .080, .170, .20, .36, 3500, 5600, 875, 1400, 15, 15),
    },
    limits=(0.001, 50_000),
)
FACTORS = Table(
    "masonry_factors",
    say("Correction factors of masonry, and the cap on their product"),
    "Circolare 2019",
    Mark.COPIED,
    ("good_mortar", "courses", "cross_bond", "grouting", "reinforced_render", "repointing", "cap"),
    {
        "rubble":               (1.5, 1.3, 1.5, 2.0, 2.5, 1.6, 3.5),
        "rough_hewn":           (1.4, 1.2, 1.5, 1.7, 2.0, 1.5, 3.0),
        "split_stone":          (1.3, 1.1, 1.3, 1.5, 1.5, 1.4, 2.4),
        "soft_stone_irregular": (1.5, 1.2, 1.3, 1.4, 1.7, 1.1, 2.0),
        "soft_stone_regular":   (1.6, _,   1.2, 1.2, 1.5, 1.2, 1.8),
        "ashlar":               (1.2, _,   1.2, 1.2, 1.2, _,   1.4),
        "solid_brick":          (_,   _,   1.3, 1.2, 1.5, 1.2, 1.8),
        "perforated_brick":     (1.2, _,   _,   _,   1.3, _,   1.3),
    },
    limits=(1, 5),
)
# fmt: on

MasonryType = Literal[
    "rubble",
    "rough_hewn",
    "split_stone",
    "soft_stone_irregular",
    "soft_stone_regular",
    "ashlar",
    "solid_brick",
    "perforated_brick",
]
Correction = Literal["good_mortar", "courses", "cross_bond"]
TreatmentKind = Literal["grouting", "reinforced_render", "repointing", "cross_bond"]

_KPA = (("kPa", 0.001),)
Compressive = Annotated[float, Span(0.1, 80, "MPa", _KPA)]
Shear = Annotated[float, Span(0.002, 1.5, "MPa", _KPA)]
Modulus = Annotated[float, Span(30, 60_000, "MPa", (("GPa", 1000), *_KPA))]

KPA = 1000
"""kN/m2 in one MPa."""
STRESS_BLOCK = 0.85
_MORTAR_EXPONENT = 0.35
_GOOD_MORTAR = 2


@dataclass(frozen=True)
class Masonry:
    """Mean values in MPa and kN/m3, before the confidence factor."""

    fm: float
    tau0: float
    e: float
    g: float
    weight: float
    fv0: float | None = None
    fbt: float | None = None
    interlocking: float = 1.0
    poisson: float = 0.2

    def over(self, factor: float) -> "Masonry":
        """With its strengths divided by a confidence factor."""
        fv0, fbt = (value and value / factor for value in (self.fv0, self.fbt))
        return replace(self, fm=self.fm / factor, tau0=self.tau0 / factor, fv0=fv0, fbt=fbt)

    @property
    def crushing(self) -> float:
        """The stress block's stress, in kN/m2."""
        return STRESS_BLOCK * self.fm * KPA


class Tests(Spec):
    """Results of tests on this masonry, in MPa."""

    method: Literal["direct", "flat_jack"] = "direct"
    fm: Annotated[tuple[Compressive, ...], ONE_OR_MANY] = ()
    tau0: Annotated[tuple[Shear, ...], ONE_OR_MANY] = ()
    fv0: Annotated[tuple[Shear, ...], ONE_OR_MANY] = ()
    e: Annotated[tuple[Modulus, ...], ONE_OR_MANY] = ()
    g: Annotated[tuple[Modulus, ...], ONE_OR_MANY] = ()


class Treatment(Spec):
    """Strengthening that the masonry has had."""

    kind: TreatmentKind
    factor: Annotated[float, Span(1, 3.5)] | None = None
    """In place of the type's; needed where the masonry has no type."""


class MasonrySpec(Spec):
    """A type of the Circolare, or measured values, or a type with some values replaced."""

    type: MasonryType | None = None
    knowledge: Literal["LC1", "LC2", "LC3"] = "LC1"
    corrections: Annotated[tuple[Correction, ...], ONE_OR_MANY] = ()
    mortar_strength: Annotated[float, Span(0.1, 20, "MPa")] | None = None
    """For good mortar in solid brick."""
    tests: Tests | None = None
    """For LC3."""
    treatments: tuple[Treatment, ...] = ()
    fm: Compressive | None = None
    """Mean compressive strength."""
    tau0: Shear | None = None
    """Shear strength in diagonal cracking."""
    fv0: Shear | None = None
    """Cohesion of the joints; adds the sliding check."""
    fbt: Annotated[float, Span(0.05, 15, "MPa", _KPA)] | None = None
    """Tensile strength of the units; with fv0, the masonry is checked as regular."""
    interlocking: Annotated[float, Span(0.2, 3)] = 1.0
    """Course height over the overlap of the units."""
    e: Modulus | None = None
    g: Modulus | None = None
    weight: UnitWeight | None = None
    poisson: Annotated[float, Span(0, 0.45)] = 0.2
    """For solid models."""
    crumbles: bool | None = None
    """Whether it would fall apart before a wall of it tips. To be stated for plain rubble."""

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.type is None:
            if lacking := [
                n for n in ("fm", "tau0", "e", "g", "weight") if getattr(self, n) is None
            ]:
                raise ValueError(f"needs a type, or else also {', '.join(lacking)}")
            if self.corrections or self.tests:
                raise ValueError("corrections and tests go with a type")
        elif (self.knowledge == "LC3") != (self.tests is not None):
            raise ValueError("knowledge LC3 and tests go together")
        if (
            self.type == "solid_brick"
            and "good_mortar" in self.corrections
            and not self.mortar_strength
        ):
            raise ValueError("good mortar in solid brick needs its mortar_strength")
        return self

    def properties(self, tables: Tables) -> Masonry:
        gains = self.gains(tables)
        found: dict[str, float] = {}
        for name in ("fm", "tau0", "fv0", "e", "g"):
            own = prod(
                _effect(kind, f, name) for kind, f in gains.items() if kind in self.corrections
            )
            total = prod(_effect(kind, factor, name) for kind, factor in gains.items())
            cap = tables[FACTORS].cell(self.type, "cap") if self.type else total
            found[name] = (getattr(self, name) or self._of_type(name, own, tables)) * max(
                min(total, cap) / own, 1
            )
        return Masonry(
            found["fm"],
            found["tau0"],
            found["e"],
            found["g"],
            self.weight or self._of_type("weight", 1, tables),
            None if isnan(found["fv0"]) else found["fv0"],
            self.fbt,
            self.interlocking,
            self.poisson,
        )

    def gains(self, tables: Tables) -> dict[str, float]:
        """The factors that count: the two largest corrections, and the treatments."""
        corrections = {name: self._factor(name, tables) for name in self.corrections}
        gains: dict[str, float] = dict(sorted(corrections.items(), key=lambda item: -item[1])[:2])
        for treatment in self.treatments:
            if treatment.kind in gains:
                raise InputError(
                    f"This masonry already has {treatment.kind}, which counts only once."
                )
            gains[treatment.kind] = treatment.factor or self._factor(treatment.kind, tables)
        if "reinforced_render" in gains:
            # The render's own connectors already do what these would.
            return {
                kind: f for kind, f in gains.items() if kind not in ("cross_bond", "repointing")
            }
        return gains

    def _factor(self, kind: str, tables: Tables) -> float:
        if self.type is None:
            raise InputError(
                f"A masonry with no type has no tabled factor for {kind}; give a factor."
            )
        if (self.type, kind) == ("solid_brick", "good_mortar"):
            strength = self.mortar_strength or 0
            return float(strength**_MORTAR_EXPONENT) if strength > _GOOD_MORTAR else 1
        factor = tables[FACTORS].cell(self.type, kind)
        if isnan(factor):
            raise InputError(
                f"{kind} does not suit {self.type} masonry: the Circolare gives it no factor."
            )
        return factor

    def _of_type(self, name: str, correction: float, tables: Tables) -> float:
        if self.type is None:
            return EMPTY
        least, most = (correction * tables[TYPES].cell(self.type, c) for c in (name, f"{name}_max"))
        is_strength = name in ("fm", "tau0", "fv0")
        if self.knowledge == "LC1" and is_strength:
            return least
        results = getattr(self.tests, name, ())
        if self.tests is None or not results:
            return (least + most) / 2
        if isnan(least):
            return fmean(results)
        k = 1.5 if not is_strength else 2 if self.tests.method == "flat_jack" else 1
        return float(sum(results) + k * (least + most) / 2) / (len(results) + k)


def _effect(kind: str, factor: float, name: str) -> float:
    if name in ("e", "g"):
        return {"courses": 1, "cross_bond": 1, "repointing": (1 + factor) / 2}.get(kind, factor)
    return 1 if (kind, name) == ("courses", "fv0") else factor
