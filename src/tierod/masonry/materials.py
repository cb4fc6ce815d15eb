"""Masonry by the Circolare's types or by measured values (C8.5.3.1 and C8.5.4)."""

from dataclasses import dataclass, replace
from math import inf, isnan, prod
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from tierod.core.errors import InputError
from tierod.core.spec import ONE_OR_MANY, Span, Spec, Thickness, UnitWeight
from tierod.core.tables import EMPTY, Tables
from tierod.masonry.knowledge import BY_KNOWLEDGE
from tierod.masonry.testing import Compressive, Modulus, Shear, Tests, results_of, updated_mean
from tierod.masonry.types import (
    CONDITIONS,
    FACTORS,
    TYPES,
    UNITS,
    Correction,
    MasonryType,
    TreatmentKind,
)

KPA = 1000
"""kN/m2 in one MPa."""
STRESS_BLOCK = 0.85
STRENGTHS = ("fm", "tau0", "fv0")
THICK_WALL = 0.7
"""In m. Above it, Table C8.5.II asks for less gain from the treatments of a wall's faces."""
ON_FACES = ("reinforced_render", "repointing")
UNIT_TENSION = 0.1
"""fbt over fb, as under eq. C8.7.1.18."""
_MORTAR_EXPONENT = 0.35
_POOR_MORTAR, _GOOD_MORTAR = 0.7, 2
_THICK_JOINT = 0.013
_ONLY_FOR = {"thick_joints": "solid_brick", "deep_wedges": "rough_hewn"}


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
    fb: float = inf
    own_confidence: tuple[tuple[str, float], ...] = ()
    """The strengths that have a confidence factor of their own, in place of the building's."""
    is_perforated: bool = False
    """Whether its units are modern perforated blocks, which fail sooner in shear."""

    def over(self, factor: float) -> "Masonry":
        """With its strengths divided by a partial factor."""
        return self._divided(factor, {})

    def design(self, confidence_factor: float) -> "Masonry":
        """With each strength divided by its confidence factor. Circolare 2019, C8.5.4."""
        return self._divided(confidence_factor, dict(self.own_confidence))

    @property
    def crushing(self) -> float:
        """The stress block's stress, in kN/m2. NTC 2018, 7.8.2.2.1."""
        return STRESS_BLOCK * self.fm * KPA

    @property
    def unit_tension(self) -> float:
        """The units' tensile strength in MPa: fbt, or else a tenth of fb."""
        return self.fbt or UNIT_TENSION * self.fb

    def _divided(self, factor: float, own: dict[str, float]) -> "Masonry":
        values = {name: getattr(self, name) for name in (*STRENGTHS, "fbt", "fb")}
        return replace(self, **{n: v and v / own.get(n, factor) for n, v in values.items()})


class Treatment(Spec):
    """Strengthening that the masonry has had."""

    kind: TreatmentKind
    factor: Annotated[float, Span(1, 3.5)] | None = None
    """In place of the type's; needed where the masonry has no type."""
    thickness: Thickness | None = None
    """Of the wall. Above 0.7 m, render and repointing gain less than the type's factor."""

    def reduced(self, tabled: float) -> float:
        """The factor on a wall of this thickness. Circolare 2019, note to Table C8.5.II.

        The note gives no law. What is laid on the faces adds the same force to any wall, so the
        gain is taken to fall as 0.7 m over the thickness.
        """
        if self.kind not in ON_FACES or self.thickness is None:
            return tabled
        return 1 + (tabled - 1) * min(THICK_WALL / self.thickness, 1)


class MasonrySpec(Spec):
    """A type of the Circolare, or measured values, or a type with some values replaced."""

    type: MasonryType | None = None
    knowledge: Literal["LC1", "LC2", "LC3"] = "LC1"
    untested: Literal["LC1", "LC2"] = "LC1"
    """Under LC3, the level of the strengths that have no test."""
    corrections: Annotated[tuple[Correction, ...], ONE_OR_MANY] = ()
    mortar_strength: Annotated[float, Span(0.1, 20, "MPa")] | None = None
    """Under 0.7 the mortar is poor. Good mortar in solid brick needs it."""
    joint_thickness: Annotated[float, Span(0.001, 0.08, "m", (("mm", 0.001),))] | None = None
    """In solid brick, joints over 0.013 are thick."""
    tests: Annotated[tuple[Tests, ...], ONE_OR_MANY, Field(max_length=50)] = ()
    """For LC3: one method's results, or a list of them."""
    treatments: tuple[Treatment, ...] = ()
    fm: Compressive | None = None
    """Mean compressive strength."""
    tau0: Shear | None = None
    """Shear strength in diagonal cracking."""
    fv0: Shear | None = None
    """Cohesion of the joints; adds the sliding check."""
    fb: Annotated[float, Span(0.5, 250, "MPa", (("kPa", 0.001),))] | None = None
    """Normalised compressive strength of the units. It limits sliding and the spandrels."""
    fbt: Annotated[float, Span(0.05, 15, "MPa", (("kPa", 0.001),))] | None = None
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
        elif (self.knowledge == "LC3") != bool(self.tests):
            raise ValueError("knowledge LC3 and tests go together")
        if (
            self.type == "solid_brick"
            and "good_mortar" in self.corrections
            and not self.mortar_strength
        ):
            raise ValueError("good mortar in solid brick needs its mortar_strength")
        if {"good_mortar", "poor_mortar"} <= set(self.corrections):
            raise ValueError("its mortar is good or poor, not both")
        for name, suited in _ONLY_FOR.items():
            if name in self.corrections and self.type != suited:
                raise ValueError(f"{name} is for {suited} masonry alone (Table C8.5.I)")
        return self

    def level_of(self, strength: str) -> str:
        """LC3 holds only for a strength that was tested or is given. Circolare 2019, C8.5.4."""
        is_known = getattr(self, strength) or results_of(strength, self.tests)
        return self.untested if self.knowledge == "LC3" and not is_known else self.knowledge

    @property
    def level(self) -> str:
        """Of the masonry as a whole: LC3 needs its strength both in compression and in shear."""
        return min(self.level_of("fm"), max(self.level_of("tau0"), self.level_of("fv0")))

    def own_confidence(self, least: float) -> tuple[tuple[str, float], ...]:
        """Under LC3, each strength's confidence factor, and none under `least`."""
        names = STRENGTHS if self.knowledge == "LC3" else ()
        return tuple((name, max(BY_KNOWLEDGE[self.level_of(name)], least)) for name in names)

    def on_wall(self, thickness: float | None) -> Self:
        """With that thickness for the treatments of its faces that state none.

        Walls of 0.7 m and less all gain alike, and so share one value.
        """
        treatments = tuple(
            one.changed(thickness=max(thickness, THICK_WALL))
            if one.kind in ON_FACES and one.thickness is None and thickness
            else one
            for one in self.treatments
        )
        spec: Self = self.changed(treatments=treatments)
        return spec

    def properties(self, tables: Tables, seismic: bool = True) -> Masonry:
        """Poor mortar lowers them only for `seismic` checks."""
        gains, conditions = self.gains(tables), self.conditions(seismic)
        found = {
            name: self._property(name, gains, conditions, tables) for name in (*STRENGTHS, "e", "g")
        }
        assumed_fb = found["fm"] * tables[UNITS].cell(self.type or "no_type")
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
            self.fb or (self.fbt / UNIT_TENSION if self.fbt else assumed_fb),
            is_perforated=self.type == "perforated_brick",
        )

    def conditions(self, seismic: bool = True) -> list[str]:
        """The rows of CONDITIONS that are stated, or follow from the mortar and the joints."""
        implied = {
            "poor_mortar": (self.mortar_strength or inf) < _POOR_MORTAR,
            "thick_joints": self.type == "solid_brick"
            and (self.joint_thickness or 0) > _THICK_JOINT,
        }
        found = [
            n for n in CONDITIONS.rows if self.type and (n in self.corrections or implied.get(n))
        ]
        return [name for name in found if seismic or name != "poor_mortar"]

    def gains(self, tables: Tables) -> dict[str, float]:
        """The factors of Table C8.5.II that count: the two largest corrections, and treatments."""
        names = [name for name in self.corrections if name not in CONDITIONS.rows]
        if "poor_mortar" in self.conditions():
            names = [name for name in names if name != "good_mortar"]
        corrections = {name: self._factor(name, tables) for name in names}
        gains: dict[str, float] = dict(sorted(corrections.items(), key=lambda item: -item[1])[:2])
        for treatment in self.treatments:
            if treatment.kind in gains:
                raise InputError(
                    f"This masonry already has {treatment.kind}, which counts only once."
                )
            gains[treatment.kind] = treatment.factor or treatment.reduced(
                self._factor(treatment.kind, tables)
            )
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

    def _property(
        self, name: str, gains: dict[str, float], conditions: list[str], tables: Tables
    ) -> float:
        """As the masonry was built, and then as treated, within the cap of Table C8.5.II."""
        column = "strengths" if name in STRENGTHS else "moduli"
        condition = prod(tables[CONDITIONS].cell(row, column) for row in conditions)
        effects = {kind: _effect(kind, factor, name) for kind, factor in gains.items()}
        own = prod(effect for kind, effect in effects.items() if kind in self.corrections)
        total = prod(effects.values())
        cap = tables[FACTORS].cell(self.type, "cap") if self.type else total
        as_built: float = getattr(self, name) or self._of_type(name, condition * own, tables)
        return as_built * max(min(total, cap) / own, 1)

    def _of_type(self, name: str, correction: float, tables: Tables) -> float:
        """From the type's range, by the level of knowledge. Circolare 2019, C8.5.4.1."""
        if self.type is None:
            return EMPTY
        least, most = (correction * tables[TYPES].cell(self.type, c) for c in (name, f"{name}_max"))
        if name in STRENGTHS and self.level_of(name) == "LC1":
            return least
        middle = (least + most) / 2
        is_tested = name != "weight" and results_of(name, self.tests)
        return updated_mean(name, middle, self.tests, tables) if is_tested else middle


def _effect(kind: str, factor: float, name: str) -> float:
    if name in ("e", "g"):
        return {"courses": 1, "cross_bond": 1, "repointing": (1 + factor) / 2}.get(kind, factor)
    return 1 if (kind, name) == ("courses", "fv0") else factor
