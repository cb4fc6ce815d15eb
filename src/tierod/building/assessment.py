"""A building and its action in, a verdict out. Only this file knows every analysis."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from math import inf
from typing import TYPE_CHECKING

from tierod.building.basis.basis import Basis, Structure
from tierod.building.basis.check import BUILDING, Check, PendingCheck
from tierod.building.basis.frequencies import Tuning
from tierod.building.basis.wall_storey import AlteredStorey
from tierod.building.description.loads import characteristic_combinations
from tierod.building.description.ties import SizedTie
from tierod.building.gravity.takedown import TakeDown
from tierod.building.inputs.attachments import Attachments, basis_of, gravity_of
from tierod.building.inputs.building import Building
from tierod.building.inputs.carriers import Carriers
from tierod.building.inputs.masonry import masonry_of
from tierod.building.interventions.design import Design, apply_interventions, invasiveness_of
from tierod.building.interventions.effects import State, flags_of
from tierod.building.interventions.intervention import DesignLog
from tierod.building.interventions.purpose import PurposeResult, Side, purpose_of
from tierod.building.interventions.schedule import Bar, tie_schedule
from tierod.building.lv1.assess import Level1Result, PartResult, assess_part
from tierod.building.lv1.tower import assess_tower
from tierod.building.lv2.assess import MechanismResult, assess_mechanism, pending
from tierod.building.lv2.derived import Candidates, candidates, structure_of
from tierod.building.lv2.mechanism import Mechanism
from tierod.building.static.assess import static_checks
from tierod.building.verdict.doubts import doubts
from tierod.building.verdict.due import not_made
from tierod.building.verdict.risk_class import RiskClass, risk_class_of
from tierod.building.verdict.verdict import Verdict
from tierod.core.errors import InputError, NoEquilibriumError
from tierod.core.phrases import say
from tierod.hazard.demand import Capacity

if TYPE_CHECKING:
    from tierod.building.blocks.assess import BlockAnalysis
    from tierod.building.blocks.results import BlockResult
    from tierod.building.lv3.assess import FrameResult
    from tierod.building.solid.results import SolidResult

FRAME_NAME = say("Equivalent frame")


@dataclass(frozen=True)
class Assessment:
    building: Building
    basis: Basis
    gravity: TakeDown | None
    parts: tuple[PartResult, ...]
    """Each LV1 model."""
    lv2: tuple[MechanismResult, ...]
    lv3: "FrameResult | None"
    static: tuple[Check, ...] = ()
    solid: "SolidResult | None" = None
    """Being linear, it is none of the checks, and never governs."""
    tunings: tuple[Tuning, ...] = ()
    replaced: Sequence[tuple[str, str]] = ()
    """Derived mechanisms by name, each with the file's own that stands for it."""
    lost_frame: Check | None = None
    """In place of `lv3`, where the frame found no equilibrium."""
    blocks: "BlockResult | None" = None

    @property
    def lv1(self) -> Level1Result | None:
        """That of the weakest part."""
        results = (part.result for part in self.parts)
        return min(results, key=lambda result: result.capacities["SLV"].on_rock, default=None)

    @property
    def weight(self) -> float | None:
        """The seismic weight in kN."""
        return self.gravity.weight if self.gravity else self.lv3.frame.weight if self.lv3 else None

    @cached_property
    def checks(self) -> list[Check]:
        """Those whose result is an earthquake."""
        frame = [self.lost_frame] if self.lost_frame and self.lost_frame.is_made else []
        if self.lv3:
            frame = [Check("lv3", BUILDING, "global_response", FRAME_NAME, self.lv3.capacities)]
        return [
            *(part.check for part in self.parts),
            *(result.check for result in self.lv2),
            *frame,
            *(check for check in self._of_blocks if check.is_made),
        ]

    @property
    def _of_blocks(self) -> list[Check]:
        return self.blocks.checks if self.blocks else []

    @cached_property
    def verdict(self) -> Verdict:
        """A frame supersedes LV1 where that is a coarser model of the same walls."""
        building, tables = self.building, self.basis.tables
        superseded = [p.check for p in self.parts if self.lv3 and building.is_in_frame(p.name)]
        checks = [
            *self.static,
            *(check for check in self.checks if all(check is not own for own in superseded)),
            *(check for result in self.lv2 for check in result.further_checks(tables)),
            *(self.lv3.further_checks(BUILDING) if self.lv3 else ()),
            *([self.lost_frame] if self.lost_frame and not self.lost_frame.is_made else ()),
            *(check for check in self._of_blocks if not check.is_made),
            *not_made(building, self.gravity, self.basis),
        ]
        return Verdict(checks, building.waivers, self.basis.demand, building.use_class == "IV")

    @cached_property
    def risk_class(self) -> RiskClass | None:
        return risk_class_of(self.verdict)

    def governing(self, state: str = "SLV") -> Check:
        return self.verdict.governing(state)

    @property
    def capacities(self) -> dict[str, Capacity]:
        return self.verdict.capacities

    @cached_property
    def warnings(self) -> list[str]:
        return [
            *doubts(self.building, self.basis, self.gravity, self.parts, self.lv2, self.verdict),
            *(
                say("{own} stands for {derived}.", own=own, derived=name)
                for name, own in self.replaced
            ),
            *(remark for tuning in self.tunings for remark in tuning.remarks()),
            *(self.solid.warnings if self.solid else ()),
            *(self.lv3.warnings if self.lv3 else ()),
            *([self.lost_frame.working] if self.lost_frame else ()),
        ]


@dataclass(frozen=True)
class DesignResult:
    design: Design
    assessment: Assessment
    invasiveness: float
    cost: float | None
    ties: dict[str, SizedTie]
    schedule: tuple[Bar, ...]
    notes: tuple[str, ...]
    flags: tuple[str, ...]
    purpose: PurposeResult | None = None


def require_factor(building: Building) -> None:
    models = (building.named_parts(), building.lv2, building.walls, building.blocks)
    if not (any(models) or building.has_frame):
        raise InputError("A linear solid model gives no acceleration factor. Add lv1, lv2 or lv3.")


def assess_building(
    building: Building, attachments: Attachments, in_full: bool = True
) -> Assessment:
    """Unless `in_full`, only what gives the verdict and the life-safety factor is worked out."""
    if not in_full:
        require_factor(building)
    found = assess_locally(building, attachments, in_full)
    gravity, basis = found.gravity, found.basis
    if gravity:
        found = replace(found, static=_static(building, gravity, basis))
    try:
        if building.has_frame:
            found = replace(found, lv3=_frame(building, gravity, basis, in_full))
    except NoEquilibriumError as error:
        if not found.checks:
            raise
        found = replace(found, lost_frame=_lost_frame(error, basis))
    if building.blocks:
        mechanisms = [result.mechanism for result in found.lv2]
        analysis = _blocks(building, gravity, mechanisms, basis, attachments)
        found = replace(found, blocks=analysis.result(in_full))
    solid = _solid(building, gravity, basis, attachments) if building.solid and in_full else None
    tunings = tuple(filter(None, (attachments.tuning, solid.tuning if solid else None)))
    return replace(found, solid=solid, tunings=tunings)


def assess_locally(building: Building, attachments: Attachments, in_full: bool) -> Assessment:
    """LV1 and LV2 alone, as for a preview. Its verdict is not the building's."""
    basis = basis_of(building, attachments, in_full)
    gravity = gravity_of(building, basis)
    parts = _level1(building, gravity, basis)
    found, lv2 = mechanisms_of(building, gravity, basis), list[MechanismResult]()
    for mechanism in found.mechanisms:
        basis.progress(say("Checking mechanisms"), len(lv2) / len(found.mechanisms))
        lv2.append(assess_mechanism(mechanism, found.mechanisms, basis, in_full))
    return Assessment(building, basis, gravity, parts, tuple(lv2), None, replaced=found.replaced)


def mechanisms_of(
    building: Building, gravity: TakeDown | None, basis: Basis, wall: str | None = None
) -> Candidates:
    """Those that the file writes, and those that its walls, or just that one, can form."""
    periods = {
        part.name: min(assess_tower(part.lv1.tower, basis).periods.values())
        for part in building.named_parts()
        if part.lv1 and part.lv1.tower and (building.lv2 or part.walls)
    }
    carriers = Carriers(building, structure_of(gravity) if gravity else None, periods)
    written = [carriers.placed(mechanism) for mechanism in building.lv2]
    if gravity is None or "lv2" not in building.frame_options.derive:
        return Candidates(written, [])
    derived = candidates(gravity, written, basis, wall)
    return Candidates([*written, *carriers.restated(derived.mechanisms)], derived.replaced)


def pending_checks(
    attachments: Attachments, building: Building, wall: str | None = None
) -> dict[str, PendingCheck]:
    """For sizing and the search; with `wall`, mechanisms alone. The slow frame comes last."""
    basis = basis_of(building, attachments, False)
    gravity = gravity_of(building, basis)
    mechanisms = mechanisms_of(building, gravity, basis, wall).mechanisms
    found = {own.name: pending(own, mechanisms, basis) for own in mechanisms}
    if wall is not None:
        return found
    for part in building.named_parts():
        # A score says nothing of the size of an intervention, so mechanisms take its place.
        is_score = part.lv1 and (part.lv1.church or part.lv1.qualitative)
        if building.is_in_frame(part.name) or (mechanisms and is_score):
            continue
        if own := assess_part(part.name, part.lv1, part.walls, gravity, basis):
            factor = own.check.factor
            found[own.name] = PendingCheck((own.name, factor), partial(float, factor))
    if building.has_frame:
        walls = [wall.changed(anchors=(), bond=0, buttresses=None) for wall in building.walls]
        used = {
            name for wall in walls for name in (*wall.masonry, *(p.masonry for p in wall.patches))
        }
        masonry = tuple(basis.masonry[name] for name in sorted(used))
        found[FRAME_NAME] = PendingCheck(
            (
                float(basis.demand.spectrum.ag),
                building.description.changed(walls=tuple(walls)),
                masonry,
            ),
            lambda: _frame(building, gravity, basis, False).capacities["SLV"].acceleration_factor,
            is_slow=True,
        )
    if options := building.blocks:
        analysis = _blocks(building, gravity, mechanisms, basis, attachments)
        inputs = (float(basis.demand.spectrum.ag), building.description, *basis.masonry.values())
        for direction in options.pushes:
            found[say("Block model, along {direction}", direction=direction)] = PendingCheck(
                (*inputs, direction), partial(analysis.factor, direction), is_slow=True
            )
    return found


def assess_design(design: Design, standing: Assessment, attachments: Attachments) -> DesignResult:
    if standing.solid:
        attachments = replace(attachments, solid_tuning=standing.solid.tuning)
    log, interventions = (
        DesignLog(attachments, partial(pending_checks, attachments)),
        design.interventions,
    )
    try:
        after = assess_building(
            apply_interventions(standing.building, interventions, log), attachments
        )
    except InputError as error:
        raise InputError(f'Design "{design.name}", {error}') from None
    costs = [own.cost for own in interventions if own.cost is not None]
    states = (State(own.checks, own.governing(), own.lv2) for own in (standing, after))
    return DesignResult(
        design,
        after,
        sum(invasiveness_of(own, standing.building, attachments.tables) for own in interventions),
        sum(costs) if len(costs) == len(interventions) else None,
        log.ties,
        tuple(tie_schedule(standing.building, after.building, attachments.tables)),
        tuple(log.notes),
        tuple(flags_of(*states)) if standing.checks else (),
        _purpose(design, standing, after) if design.purpose else None,
    )


def _purpose(design: Design, standing: Assessment, after: Assessment) -> PurposeResult:
    storeys = _altered_storeys(standing, after) if design.purpose == "local" else []
    return purpose_of(design, _side(standing), _side(after), storeys, after.basis.tables)


def _side(state: Assessment) -> Side:
    load = period = None
    if gravity := state.gravity:
        total = sum(load for _, load in gravity.parts)
        load = max(float(own @ total) for own in characteristic_combinations(state.basis.tables))
    if frame := state.lv3:
        period = frame.modes.main_period
    return Side(state.building, state.verdict, load, period)


def _altered_storeys(standing: Assessment, after: Assessment) -> list[AlteredStorey]:
    """Each storey of a wall whose openings or thickness the works change, before and after."""
    if not (standing.gravity and after.gravity):
        return []
    from tierod.building.lv3.wall_storey import storey_capacity

    found, states = [], ((standing.gravity, standing.basis), (after.gravity, after.basis))
    layout, options = standing.gravity.layout, standing.building.frame_options
    for number, pair in enumerate(zip(layout.walls, after.gravity.layout.walls, strict=True)):
        for storey in layout.elevations[number].storeys:
            was, now = (
                (wall.thickness_at(storey), [own for own in wall.openings if own.storey == storey])
                for wall in pair
            )
            if was != now:
                old, new = (storey_capacity(options, *own, number, storey) for own in states)
                found.append(AlteredStorey(layout.name_of(number), storey, old, new))
    return found


def _level1(building: Building, gravity: TakeDown | None, basis: Basis) -> tuple[PartResult, ...]:
    results = (assess_part(p.name, p.lv1, p.walls, gravity, basis) for p in building.named_parts())
    return tuple(filter(None, results))


def _static(building: Building, gravity: TakeDown, basis: Basis) -> tuple[Check, ...]:
    """Poor mortar lowers the strengths only under an earthquake."""
    masonry = masonry_of(building, basis.tables, seismic=False)
    return static_checks(gravity, replace(basis, masonry=masonry))


def _frame(
    building: Building, gravity: TakeDown | None, basis: Basis, in_full: bool
) -> "FrameResult":
    from tierod.building.lv3.assess import assess_frame

    return assess_frame(building.frame_options, gravity, basis, in_full)


def _lost_frame(error: NoEquilibriumError, basis: Basis) -> Check:
    """One that crushes at rest has no capacity. One that only did not converge was not checked."""
    check = Check("lv3", BUILDING, "global_response", FRAME_NAME, working=error.message)
    if not error.gives_way:
        return replace(check, reason=error.message)
    nothing = {state: basis.demand.capacity(state, lambda _: inf) for state in basis.demand.levels}
    return replace(check, capacities=nothing)


def _blocks(
    building: Building,
    gravity: TakeDown | None,
    mechanisms: Sequence[Mechanism],
    basis: Basis,
    attachments: Attachments,
) -> "BlockAnalysis":
    """A wall's blocks are shaken by the same structure as its mechanisms of LV2."""
    from tierod.building.blocks.assess import BlockAnalysis
    from tierod.building.blocks.sources import BlockInputs

    assert building.blocks is not None
    towers = [(p, p.lv1.tower) for p in building.named_parts() if p.lv1 and p.lv1.tower]
    structures = {own.wall: own.structure for own in mechanisms if own.wall and own.structure}
    for part, tower in towers:
        period = min(assess_tower(tower, basis).periods.values())
        implied = Structure.model_construct(height=tower.height, period=period, cantilever=True)
        structures[part.name] = part.structure or implied
    inputs = BlockInputs(
        attachments.own_blocks,
        gravity,
        {p.name: tower for p, tower in towers if not p.walls and (not gravity or building.parts)},
        building.structure or (structure_of(gravity) if gravity else None),
        structures,
        any(own.church for own in building.models) or not building.has_frame,
        [name for part, _ in towers for name in part.walls],
    )
    return BlockAnalysis(building.blocks, inputs, basis)


def _solid(
    building: Building, gravity: TakeDown | None, basis: Basis, attachments: Attachments
) -> "SolidResult":
    from tierod.building.solid.assess import SolidInputs, assess_solid

    assert building.solid is not None
    tower = next((p.lv1.tower for p in building.named_parts() if p.lv1 and p.lv1.tower), None)
    # Not the basis's masonry, whose moduli may be tuned to another model.
    untuned = basis_of(building, replace(attachments, tuning=None), False).masonry
    inputs = SolidInputs(
        attachments.mesh,
        gravity,
        tower,
        building.frequencies,
        attachments.solid_tuning,
        attachments.spectra,
    )
    return assess_solid(building.solid, inputs, replace(basis, masonry=untuned))
