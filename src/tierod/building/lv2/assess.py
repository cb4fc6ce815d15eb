"""Every mechanism of a building, each at its weakest."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Annotated

from pydantic import Field

from tierod.building.basis.basis import Basis, Structure, code_period
from tierod.building.lv2.arches import Arch
from tierod.building.lv2.bending import HorizontalBending, VerticalBending
from tierod.building.lv2.checks import Oscillator, Performance, performance
from tierod.building.lv2.collapse import activation, collapse
from tierod.building.lv2.limit_analysis import MOST_MULTIPLIER
from tierod.building.lv2.mechanism import Mechanism, Reaction, Setting, Variant
from tierod.building.lv2.own_chain import OwnChain
from tierod.building.lv2.parts import Apse, Belfry, Corner, Gable, Parapet, Pinnacle, Statue
from tierod.building.lv2.spandrel_wall import SpandrelWall
from tierod.building.lv2.walls import OuterLeaf, Overturning
from tierod.core.errors import InputError, did_you_mean, ended
from tierod.core.spec import BY_KIND
from tierod.hazard.demand import Capacity, over, scale_to_limit
from tierod.hazard.floors import Floor
from tierod.hazard.spectrum import Spectrum

if TYPE_CHECKING:
    from tierod.building.lv2.rocking import Rocked

AnyMechanism = Annotated[
    Overturning
    | OuterLeaf
    | Corner
    | Gable
    | VerticalBending
    | HorizontalBending
    | Apse
    | Belfry
    | Parapet
    | Pinnacle
    | Statue
    | SpandrelWall
    | Arch
    | OwnChain,
    Field(discriminator="kind"),
    BY_KIND,
]
LINEAR_STATES = ("SLV", "SLD", "SLA")


@dataclass(frozen=True)
class VariantResult:
    variant: Variant
    oscillator: Oscillator | None
    linear: dict[str, Capacity]
    nonlinear: dict[str, Capacity]
    check: str

    @cached_property
    def capacities(self) -> dict[str, Capacity]:
        return self.linear | self.nonlinear if self.check == "nonlinear" else self.linear

    @property
    def stands(self) -> bool:
        return self.linear["SLV"].acceleration_factor > 0


@dataclass(frozen=True)
class MechanismResult:
    mechanism: Mechanism
    variants: tuple[VariantResult, ...]
    others: dict[str, dict[str, float]] = field(default_factory=dict)
    """Under each further spectrum, the linear and the nonlinear acceleration factor."""
    performance: Performance | None = None
    rocked: tuple["Rocked", ...] = ()

    @cached_property
    def governing(self) -> VariantResult:
        return min(self.variants, key=lambda variant: variant.capacities["SLV"].on_rock)

    @cached_property
    def capacities(self) -> dict[str, Capacity]:
        """Each limit state may have a governing hinge of its own."""
        return {
            state: min(
                (v.capacities[state] for v in self.variants if state in v.capacities),
                key=lambda c: c.on_rock,
            )
            for state in self.governing.capacities
        }


def assess_mechanism(
    mechanism: Mechanism,
    siblings: Sequence[Mechanism],
    structure: Structure | None,
    basis: Basis,
    in_full: bool = True,
) -> MechanismResult:
    """Unless `in_full`, only what gives the acceleration factor is worked out."""
    try:
        variants = mechanism.variants(_setting(mechanism, siblings, basis))
        carrier = structure or mechanism.own_structure()
        result = MechanismResult(
            mechanism, tuple(_checked(mechanism, v, carrier, basis, in_full) for v in variants)
        )
        return _with_further_checks(result, basis) if in_full else result
    except InputError as error:
        raise InputError(f'Mechanism "{mechanism.name}": {ended(error)}') from None


def inputs_of(
    mechanism: Mechanism,
    siblings: Sequence[Mechanism],
    structure: Structure | None,
    basis: Basis,
) -> Hashable:
    """All that a mechanism's result depends on and an intervention can change."""
    vaults = {storey.vault for storey in getattr(mechanism, "storeys", ())}
    involved = (mechanism, *(other for other in siblings if other.name in vaults))
    return (
        *((m, basis.masonry[m.masonry]) for m in involved),
        structure,
        float(basis.demand.spectrum.ag),
    )


def _setting(mechanism: Mechanism, siblings: Sequence[Mechanism], basis: Basis) -> Setting:
    def vault(name: str) -> Reaction:
        arches = {other.name: other for other in siblings if isinstance(other, Arch)}
        if name not in arches:
            raise InputError(
                f'there is no arch "{name}" to be its vault. '
                f"{did_you_mean(name, arches) if arches else ''}"
            )
        return arches[name].reaction(_setting(arches[name], (), basis))

    return Setting(basis, basis.design(mechanism.masonry), vault)


def _floor(mechanism: Mechanism, variant: Variant, structure: Structure | None) -> Floor | None:
    z = mechanism.base + variant.z
    if z <= 0 or (structure is None and not mechanism.base):
        return None
    if structure is None:
        raise InputError("it starts above the ground, so the file needs `structure: {height: ...}`")
    if mechanism.base > structure.height * (1 + 1e-9):
        raise InputError(f"its base is above the structure's height of {structure.height:g} m")
    return Floor(
        min(z, structure.height),
        structure.height,
        structure.period or code_period(structure.height),
        structure.storeys,
    )


def _checked(
    mechanism: Mechanism,
    variant: Variant,
    structure: Structure | None,
    basis: Basis,
    in_full: bool,
) -> VariantResult:
    demand = basis.demand
    states = LINEAR_STATES if in_full else LINEAR_STATES[:1]
    if variant.chain is None:
        # An arch that cannot stand has no capacity; one with no mechanism has at least the bound.
        limit = (
            MOST_MULTIPLIER / basis.confidence_factor if variant.values.get("stands", True) else 0
        )
        linear = {
            s: demand.capacity(s, lambda spectrum: over(float(spectrum.pga), limit)) for s in states
        }
        return VariantResult(variant, None, linear, {}, "linear")
    needs_curve = in_full or mechanism.check == "nonlinear"
    found = (collapse if needs_curve else activation)(variant.chain)
    oscillator = Oscillator(
        found,
        basis.confidence_factor,
        _floor(mechanism, variant, structure),
        basis.circolare,
        basis.tables,
    )
    linear = {state: demand.capacity(state, oscillator.linear(state)) for state in states}
    nonlinear = {}
    if needs_curve:
        onset = linear.get("SLD") or demand.capacity("SLD", oscillator.linear("SLD"))
        for state in (s for s in oscillator.rules.rows if s in demand.levels):
            nonlinear[state] = demand.capacity(state, oscillator.nonlinear(state))
            if basis.circolare == 2019:
                nonlinear[state] = demand.at_least(nonlinear[state], onset)
    return VariantResult(variant, oscillator, linear, nonlinear, mechanism.check)


def _with_further_checks(result: MechanismResult, basis: Basis) -> MechanismResult:
    oscillators = [variant.oscillator for variant in result.variants if variant.oscillator]
    governing = result.governing.oscillator
    if governing is None:
        return result
    others = {
        name: {
            "linear": min(scale_to_limit(spectrum, o.linear("SLV")) for o in oscillators),
            "nonlinear": min(_nonlinear_scale(o, spectrum) for o in oscillators),
        }
        for name, spectrum in basis.demand.others.items()
    }
    point = performance(governing.collapse, governing.floor, basis.demand.spectrum)
    return replace(result, others=others, performance=point, rocked=_rocked(result, basis))


def _nonlinear_scale(oscillator: Oscillator, spectrum: Spectrum) -> float:
    least = (
        scale_to_limit(spectrum, oscillator.linear("SLD")) if oscillator.circolare == 2019 else 0
    )
    return max(scale_to_limit(spectrum, oscillator.nonlinear("SLV")), least)


def _rocked(result: MechanismResult, basis: Basis) -> tuple["Rocked", ...]:
    governing = result.governing
    if not (
        result.mechanism.rocking
        and governing.stands
        and governing.oscillator
        and governing.variant.chain
    ):
        return ()
    if not basis.motions:
        raise InputError("rocking needs the file's `records`")
    from tierod.building.lv2.rocking import rock, rocker

    free = (
        isinstance(result.mechanism, Parapet | Pinnacle | Statue)
        and not governing.variant.chain.pushes
    )
    block = rocker(governing.variant.chain, governing.oscillator.collapse, two_sided=free)
    records = [record for motion in basis.motions for record in (motion.x, motion.y) if record]
    # Which way a wall faces is not known, so each record is tried in both senses.
    return tuple(
        max((rock(block, record.scaled(sense)) for sense in (1, -1)), key=lambda r: r.peak)
        for record in records
    )
