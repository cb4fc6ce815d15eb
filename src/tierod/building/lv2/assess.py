"""Every mechanism of a building, each at its weakest."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Annotated

from pydantic import Field

from tierod.building.basis.basis import Basis
from tierod.building.basis.check import Check, PendingCheck
from tierod.building.basis.collapse import Collapse
from tierod.building.basis.oscillator import RULES, Oscillator, capacities_of, linear_states
from tierod.building.lv2.arches import Arch
from tierod.building.lv2.bending import HorizontalBending, VerticalBending
from tierod.building.lv2.chain import Chain
from tierod.building.lv2.collapse import activation, collapse
from tierod.building.lv2.limit_analysis import MOST_MULTIPLIER
from tierod.building.lv2.mechanism import Mechanism, Reaction, Setting, Variant
from tierod.building.lv2.own_chain import OwnChain
from tierod.building.lv2.parts import Apse, Belfry, Corner, Gable, Parapet, Pinnacle, Statue
from tierod.building.lv2.performance import Performance, performance
from tierod.building.lv2.spandrel_wall import SpandrelWall
from tierod.building.lv2.walls import OuterLeaf, Overturning
from tierod.core.errors import InputError, did_you_mean, ended
from tierod.core.phrases import say
from tierod.core.spec import BY_KIND
from tierod.core.tables import Tables
from tierod.hazard.demand import Capacity, over, scale_to_limit
from tierod.hazard.floors import Floor
from tierod.hazard.spectrum import Spectrum
from tierod.masonry.knowledge import BY_KNOWLEDGE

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
_UNCRUSHED = 1.01
"""A typed hinge that raises the multiplier by more than this leaves crushing out."""


@dataclass(frozen=True)
class VariantResult:
    variant: Variant
    oscillator: Oscillator | None
    linear: dict[str, Capacity]
    nonlinear: dict[str, Capacity]
    check: str
    capacities: dict[str, Capacity]
    """Of the chosen check, and at SLC always of the nonlinear one."""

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

    @cached_property
    def check(self) -> Check:
        own = self.mechanism
        return Check("lv2", own.wall or own.name, own.kind, own.name, self.capacities)

    def further_checks(self, tables: Tables) -> Iterator[Check]:
        if self.rocked:
            # C8.7.1.2.1.9: no run may pass d0, and their mean must stay within the limit state.
            shares = [min(run.peak / run.limit, 1) for run in self.rocked]
            limit = tables[RULES[2019]].cell("SLV", "displacement")
            demand = 1 if max(shares) == 1 else sum(shares) / len(shares)
            name = say("{name}: rocking under the records", name=self.check.name)
            yield Check(
                "lv2", self.check.part, "rocking", name, {}, demand, limit, "", "C8.7.1.2.1.9"
            )


def assess_mechanism(
    mechanism: Mechanism, siblings: Sequence[Mechanism], basis: Basis, in_full: bool = True
) -> MechanismResult:
    """Unless `in_full`, only what gives the acceleration factor is worked out."""
    try:
        setting = _setting(mechanism, siblings, basis)
        variants = mechanism.variants(setting)
        if basis.circolare == 2019 and not _counts_crushing(mechanism, variants, setting):
            factor = max(basis.confidence_factor, BY_KNOWLEDGE["LC1"])
            basis = replace(basis, confidence_factor=factor)
        result = MechanismResult(
            mechanism, tuple(_checked(mechanism, v, basis, in_full) for v in variants)
        )
        return _with_further_checks(result, basis) if in_full else result
    except InputError as error:
        raise InputError(f'Mechanism "{mechanism.name}": {ended(error)}') from None


def pending(mechanism: Mechanism, siblings: Sequence[Mechanism], basis: Basis) -> PendingCheck:
    """Its inputs are all that its result depends on and an intervention can change."""
    vaults = {storey.vault for storey in getattr(mechanism, "storeys", ())}
    involved = (mechanism, *(other for other in siblings if other.name in vaults))
    inputs = (*((m, basis.masonry[m.masonry]) for m in involved), float(basis.demand.spectrum.ag))

    def factor() -> float:
        result = assess_mechanism(mechanism, siblings, basis, False)
        return result.capacities["SLV"].acceleration_factor

    return PendingCheck(inputs, factor, mechanism)


def _setting(mechanism: Mechanism, siblings: Sequence[Mechanism], basis: Basis) -> Setting:
    def vault(name: str) -> Reaction:
        arches = {other.name: other for other in siblings if isinstance(other, Arch)}
        if name not in arches:
            raise InputError(
                f'there is no arch "{name}" to be its vault. '
                f"{did_you_mean(name, arches) if arches else ''}"
            )
        return arches[name].reaction(_setting(arches[name], (), basis))

    structure = mechanism.structure or mechanism.own_structure()
    return Setting(basis, basis.design(mechanism.masonry), vault, structure)


def _counts_crushing(mechanism: Mechanism, variants: list[Variant], setting: Setting) -> bool:
    """Where it does not, the confidence factor is that of LC1 (Circolare C8.7.1.2.1.3)."""
    if isinstance(mechanism, OwnChain) or mechanism.hinge_setback == 0:
        return False
    if mechanism.hinge_setback is None:
        return True
    typed, computed = (
        min((activation(v.chain).alpha0 for v in own if v.chain), default=0)
        for own in (variants, mechanism.changed(hinge_setback=None).variants(setting))
    )
    return typed <= _UNCRUSHED * computed


def _floor(mechanism: Mechanism, variant: Variant) -> Floor | None:
    z, structure = mechanism.base + variant.z, mechanism.structure or mechanism.own_structure()
    if z <= 0 or (structure is None and not mechanism.base):
        return None
    if structure is None:
        raise InputError("it starts above the ground, so the file needs `structure: {height: ...}`")
    if mechanism.base > structure.height * (1 + 1e-9):
        raise InputError(
            f"its base is above the structure's height of {structure.height:g} m. If a tower "
            "carries it, describe that under `parts`, or give the mechanism its own `structure`"
        )
    return structure.floor_at(z)


def _checked(mechanism: Mechanism, variant: Variant, basis: Basis, in_full: bool) -> VariantResult:
    demand = basis.demand
    states = linear_states(demand, in_full)
    if variant.chain is None:
        # An arch that cannot stand has no capacity; one with no mechanism has at least the bound.
        limit = (
            MOST_MULTIPLIER / basis.confidence_factor if variant.values.get("stands", True) else 0
        )
        linear = {
            s: demand.capacity(s, lambda spectrum: over(float(spectrum.pga), limit)) for s in states
        }
        return VariantResult(variant, None, linear, {}, "linear", linear)
    needs_curve = in_full or mechanism.check == "nonlinear"
    found = (collapse if needs_curve else activation)(variant.chain)
    oscillator = Oscillator(
        found,
        basis.confidence_factor,
        _floor(mechanism, variant),
        basis.circolare,
        basis.tables,
        _lasting_d0(variant.chain, found) if basis.circolare == 2019 else found.d0,
        variant.period,
    )
    linear, nonlinear, chosen = capacities_of(oscillator, demand, mechanism.check, in_full)
    return VariantResult(variant, oscillator, linear, nonlinear, mechanism.check, chosen)


def _lasting_d0(chain: Chain, found: Collapse) -> float:
    """Without the ties that break on the way (Circolare C8.7.1.2.1.6)."""
    if not (broken := {link for _, link in found.breaks}):
        return found.d0
    lasting = [link for i, link in enumerate(chain.links) if i not in broken]
    return min(collapse(replace(chain, links=lasting)).d0, found.d0)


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
    from tierod.building.lv2.rocking import at_floor, rock, rocker

    free = (
        isinstance(result.mechanism, Parapet | Pinnacle | Statue)
        and not governing.variant.chain.pushes
    )
    block = rocker(governing.variant.chain, governing.oscillator.collapse, two_sided=free)
    records = [record for motion in basis.motions for record in (motion.x, motion.y) if record]
    if floor := governing.oscillator.floor:
        records = [at_floor(record, floor) for record in records]
    # Which way a wall faces is not known, so each record is tried in both senses.
    return tuple(
        max((rock(block, record.scaled(sense)) for sense in (1, -1)), key=lambda r: r.peak)
        for record in records
    )
