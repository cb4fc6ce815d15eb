"""All the analyses of one frame."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, partial

from tierod.building.basis.basis import Basis
from tierod.building.basis.check import Check
from tierod.building.basis.modal import Modes
from tierod.building.gravity.takedown import TakeDown
from tierod.building.lv3.frame import Frame
from tierod.building.lv3.idealisation import build_frame, resisting_walls
from tierod.building.lv3.imported import imported_frame
from tierod.building.lv3.linear import AXES, Elastic, LinearCheck
from tierod.building.lv3.pushover import ECCENTRICITIES, Case, checked, loadings, push
from tierod.building.lv3.solver import is_compiled, prepare
from tierod.building.lv3.spec import FrameSpec
from tierod.building.lv3.time_history import TimeHistory, shake
from tierod.core.errors import InputError, NoEquilibriumError
from tierod.core.phrases import say
from tierod.hazard.demand import Capacity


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

    def further_checks(self, part: str) -> Iterator[Check]:
        """A run that found no equilibrium checked nothing; one that lost a storey fails."""
        for reason in self._lost_runs():
            yield Check("lv3", part, "convergence", say("Convergence"), reason=reason)
        for run in (run for run in self.histories if run.ended == "storey_failure"):
            name = say("A storey fails under {name}", name=run.motion.name)
            yield Check("lv3", part, "time_history", name, demand=1, capacity=0)

    @property
    def warnings(self) -> list[str]:
        return [*self.frame.remarks, *self._lost_runs()]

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
    frame = build_frame(gravity, spec.stiffness, basis) if gravity else imported_frame(basis)
    elastic = Elastic(frame)
    if not is_compiled():
        basis.progress(say("Compiling the solver, on the first run only"), 0)
    prepared = prepare(frame, elastic.solve(frame.gravity))
    wanted = [
        loading
        for name, axis in zip("xy", AXES, strict=True)
        if frame.masses.total(axis) > 1e-6 * frame.masses.values.sum()
        for loading in loadings(elastic, name, axis, spec.pattern, ECCENTRICITIES)
    ]
    pushes = basis.run(say("Pushing"), partial(push, prepared, spec.refinement), wanted)
    cases = [checked(pushover, basis.demand, basis.circolare) for pushover in pushes]
    if not any(case.capacities for case in cases):
        raise NoEquilibriumError(say("No pushover converged, so LV3 has no result."))
    linear = elastic.checks(
        basis.demand.spectrum, spec.q, prepared.settled.forces, prepared.settled.states
    )

    walls, histories = {}, []
    if spec.wall_by_wall and gravity and in_full:
        walls = {
            gravity.layout.walls[w].name: _alone(spec, gravity, w, basis)
            for w in resisting_walls(gravity)
        }
    if spec.time_history and in_full:
        if not basis.motions:
            raise InputError("lv3.time_history needs the file's `records`.")
        period = float(elastic.modes.periods[elastic.modes.shares.sum(axis=1).argmax()])
        histories = basis.run(
            say("Shaking"), partial(shake, prepared, period, spec.refinement), basis.motions
        )
    return FrameResult(spec, frame, elastic.modes, linear, cases, walls, histories)


def _alone(spec: FrameSpec, gravity: TakeDown, wall: int, basis: Basis) -> list[Case]:
    frame = build_frame(gravity, spec.stiffness, basis, alone=wall)
    elastic = Elastic(frame)
    prepared = prepare(frame, elastic.solve(frame.gravity))
    wanted = loadings(elastic, "", frame.planes[wall].along, spec.pattern, (0.0,))
    pushes = basis.run(say("Pushing each wall"), partial(push, prepared, spec.refinement), wanted)
    return [checked(pushover, basis.demand, basis.circolare) for pushover in pushes]
