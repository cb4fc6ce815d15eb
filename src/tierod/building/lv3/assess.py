"""All the analyses of one frame."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial

from tierod.building.basis.basis import Basis
from tierod.building.basis.check import Check
from tierod.building.basis.modal import Modes
from tierod.building.description.coverings import Stair
from tierod.building.description.membranes import is_rigid
from tierod.building.gravity.takedown import TakeDown
from tierod.building.lv3.dynamic_check import DynamicCheck, dynamic_check
from tierod.building.lv3.eccentricity import ECCENTRICITIES
from tierod.building.lv3.fragility import Fragility
from tierod.building.lv3.frame import Frame
from tierod.building.lv3.idealisation import build_frame, resisting_walls
from tierod.building.lv3.imported import imported_frame, with_interlocked_spandrels
from tierod.building.lv3.incremental import incremental_analysis
from tierod.building.lv3.linear import AXES, Elastic
from tierod.building.lv3.linear_checks import LinearCheck, linear_checks
from tierod.building.lv3.load_patterns import Loading, loadings
from tierod.building.lv3.member_forces import forces_at
from tierod.building.lv3.n2 import Case, n2_check
from tierod.building.lv3.pushover import run_pushover
from tierod.building.lv3.solver import SettledFrame, is_compiled, prepare
from tierod.building.lv3.spec import FrameSpec
from tierod.building.lv3.time_history import TimeHistory, run_time_history
from tierod.core.errors import InputError, NoEquilibriumError
from tierod.core.phrases import say
from tierod.hazard.demand import Capacity, Demand

_STRUCTURAL_STATES = ("SLO", "SLD", "SLV", "SLC")


@dataclass(frozen=True)
class FrameResult:
    spec: FrameSpec
    frame: Frame
    modes: Modes
    linear: list[LinearCheck]
    cases: list[Case]
    walls: dict[str, list[Case]]
    """Each wall pushed alone."""
    histories: list[TimeHistory]
    has_rigid_floors: bool = False
    dynamic: DynamicCheck | None = None
    fragility: Fragility | None = None

    @cached_property
    def valid(self) -> list[Case]:
        return [case for case in self.cases if case.capacities]

    @cached_property
    def capacities(self) -> dict[str, Capacity]:
        states = self.valid[0].capacities
        return {
            state: min((case.capacities[state] for case in self.valid), key=lambda c: c.on_rock)
            for state in states
        }

    def worst(self, axis: str = "") -> Case | None:
        cases = [case for case in self.valid if case.pushover.loading.direction.endswith(axis)]
        return min(cases, key=lambda case: case.capacities["SLV"].on_rock, default=None)

    @cached_property
    def weakest(self) -> dict[str, Case]:
        """Along each axis that has a result."""
        return {axis: case for axis in "xy" if (case := self.worst(axis))}

    def further_checks(self, part: str) -> Iterator[Check]:
        """A run that found no equilibrium checked nothing; one that lost a storey fails."""
        for reason in self._lost_runs():
            yield Check("lv3", part, "convergence", say("Convergence"), reason=reason)
        yield from () if self.has_rigid_floors else self._walls_alone()
        if failed := [run.motion.name for run in self.histories if run.has_collapsed]:
            records = failed[0] if len(failed) == 1 else say("{count} records", count=len(failed))
            name = say("A storey fails under {name}", name=records)
            yield Check("lv3", part, "time_history", name, demand=1, capacity=0)
        if self.dynamic:
            yield self.dynamic.check(part)

    def _walls_alone(self) -> Iterator[Check]:
        """For floors too flexible to share the load (Circolare C8.7.1.3.1)."""
        for wall, cases in self.walls.items():
            name = say("{wall}: pushed alone", wall=wall)
            factors = [c.capacities["SLV"].acceleration_factor for c in cases if c.capacities]
            if factors:
                yield Check("lv3", wall, "wall_alone", name, demand=1, capacity=min(factors))
            if len(factors) < len(cases):
                yield Check("lv3", wall, "convergence", name, reason=say("It did not converge."))

    @property
    def warnings(self) -> list[str]:
        of_records = (
            line for own in (self.dynamic, self.fragility) if own for line in own.warnings
        )
        own = (*self._lost_runs(), *self._narrow_passes(), *self._replaced_patterns())
        return [*self.frame.remarks, *own, *of_records]

    def _narrow_passes(self) -> Iterator[str]:
        narrow = sum(case.is_narrow for case in self.cases)
        if narrow and self.capacities["SLV"].acceleration_factor >= 1:
            yield say(
                "The frame passes narrowly. In {count} of its pushovers the shear falls by over "
                "15 %, and it would fail if they ended there. Try other strengths and loads.",
                count=narrow,
            )

    def _replaced_patterns(self) -> Iterator[str]:
        loadings = (case.pushover.loading for case in self.cases if self.spec.pattern == "modal")
        for direction in sorted({one.direction[1:] for one in loadings if one.pattern == "linear"}):
            yield say(
                "In {direction} no mode moves 75 % of the mass, so the linear pattern takes the "
                "place of the modal one (NTC, 7.3.4.2).",
                direction=direction,
            )

    def _lost_runs(self) -> Iterator[str]:
        if lost := len(self.cases) - len(self.valid):
            yield say(
                "{lost} of {all} pushes did not converge and are left out, so the true result "
                "may be lower.",
                lost=lost,
                all=len(self.cases),
            )
        for run in (run for run in self.histories if run.ended == "no_convergence"):
            yield say("The time history under {name} did not converge.", name=run.motion.name)


def assess_frame(
    spec: FrameSpec, gravity: TakeDown | None, basis: Basis, in_full: bool = True
) -> FrameResult:
    """Of the described building, or with no `gravity` of the imported model."""
    frame = build_frame(gravity, spec, basis) if gravity else imported_frame(spec, basis)
    elastic = Elastic(frame)
    if not is_compiled():
        basis.progress(say("Compiling the solver, on the first run only"), 0)
    prepared = _settled(elastic, is_imported=gravity is None)
    frame = prepared.frame
    wanted = [
        loading
        for name, axis in zip("xy", AXES, strict=True)
        if frame.masses.total(axis) > 1e-6 * frame.masses.values.sum()
        for loading in loadings(
            elastic, name, axis, spec.pattern, ECCENTRICITIES, basis.demand.spectrum
        )
    ]
    rigid = gravity is not None and _has_rigid_diaphragms(gravity)
    cases = _cases(say("Pushing"), prepared, spec, wanted, rigid, basis)
    if not any(case.capacities for case in cases):
        raise NoEquilibriumError(say("No push of the frame converged, so LV3 has no result."))
    linear = linear_checks(elastic, basis.demand.spectrum, spec.q, prepared.forces)

    walls, histories, dynamic, fragility = {}, [], None, None
    period = elastic.modes.main_period
    if spec.wall_by_wall and gravity and in_full:
        walls = {
            gravity.layout.walls[w].name: _alone(spec, gravity, w, basis)
            for w in resisting_walls(gravity)
        }
    if spec.time_history and in_full:
        if not basis.motions:
            raise InputError("lv3.time_history needs the file's `records`.")
        histories = basis.run(
            say("Shaking"),
            partial(run_time_history, prepared, period, spec.refinement),
            basis.motions,
        )
        dynamic = dynamic_check(histories, cases, elastic.modes, basis)
    if spec.incremental and in_full:
        fragility = incremental_analysis(
            spec.incremental, prepared, period, spec.refinement, cases, basis
        )
    return FrameResult(
        spec, frame, elastic.modes, linear, cases, walls, histories, rigid, dynamic, fragility
    )


def _settled(elastic: Elastic, is_imported: bool) -> SettledFrame:
    frame, under_gravity = elastic.frame, elastic.solve(elastic.frame.gravity)
    try:
        return prepare(frame, under_gravity)
    except NoEquilibriumError:
        if not (is_imported and frame.sections["rocks"].any()):
            raise
    return prepare(with_interlocked_spandrels(frame), under_gravity)


def _has_rigid_diaphragms(gravity: TakeDown) -> bool:
    """Whether every level is covered, and by rigid floors or roofs alone."""
    covers = [cover for cover in gravity.rooms.covers if not isinstance(cover.part, Stair)]
    levels = {cover.level for cover in covers}
    return len(levels) == len(gravity.layout.levels) and all(map(is_rigid, covers))


def _alone(spec: FrameSpec, gravity: TakeDown, wall: int, basis: Basis) -> list[Case]:
    frame = build_frame(gravity, spec, basis, alone=wall)
    elastic = Elastic(frame)
    prepared = prepare(frame, elastic.solve(frame.gravity))
    wanted = loadings(
        elastic, "", frame.planes[wall].along, spec.pattern, (0.0,), basis.demand.spectrum
    )
    return _cases(say("Pushing each wall"), prepared, spec, wanted, False, basis)


def _cases(
    stage: str,
    prepared: SettledFrame,
    spec: FrameSpec,
    wanted: list[Loading],
    rigid: bool,
    basis: Basis,
) -> list[Case]:
    case = partial(_case, prepared, spec.refinement, rigid, basis.demand, basis.circolare)
    return basis.run(stage, case, wanted)


def _case(
    prepared: SettledFrame,
    refinement: float,
    rigid: bool,
    demand: Demand,
    circolare: int,
    loading: Loading,
) -> Case:
    """Of its members' long history, only their forces at the limit states are kept."""
    pushover = run_pushover(prepared, refinement, loading, rigid_diaphragms=rigid)
    case, members = n2_check(pushover, demand, circolare), {}
    if bilinear := case.bilinear:
        for state in filter(demand.levels.__contains__, _STRUCTURAL_STATES):
            limit = bilinear.limit(state, circolare)
            members[demand.name_of(state)] = forces_at(prepared.frame, pushover, limit)
    ended = replace(pushover, members=pushover.members[-1:].copy())
    return replace(case, pushover=ended, members=members)
