"""All the analyses of one frame."""

from dataclasses import dataclass
from functools import cached_property, partial

from tierod.building.context import Context
from tierod.building.demand import Capacity
from tierod.building.lv3.frame import Frame
from tierod.building.lv3.history import Shaken, shake
from tierod.building.lv3.imported import imported_frame
from tierod.building.lv3.linear import AXES, Elastic, LinearCheck
from tierod.building.lv3.mesh import build_frame
from tierod.building.lv3.plan import Plan, plan_of
from tierod.building.lv3.pushover import ECCENTRICITIES, Case, checked, loadings, push
from tierod.building.lv3.solver import is_compiled, prepare
from tierod.building.lv3.spec import FrameSpec
from tierod.building.modal import Modes
from tierod.core.errors import InputError
from tierod.core.phrases import say


@dataclass(frozen=True)
class FrameResult:
    spec: FrameSpec
    frame: Frame
    modes: Modes
    linear: list[LinearCheck]
    cases: list[Case]
    walls: dict[str, list[Case]]
    """Each wall pushed alone."""
    histories: list[Shaken]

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
        cases = [case for case in self.valid if case.pushed.loading.direction.endswith(axis)]
        return min(cases, key=lambda case: case.capacities["SLV"].on_rock, default=None)


def assess_frame(spec: FrameSpec, context: Context, in_full: bool = True) -> FrameResult:
    plan = plan_of(spec) if context.imported is None else None
    frame = build_frame(plan, context) if plan else imported_frame(context)
    elastic = Elastic(frame)
    if not is_compiled():
        context.progress(say("Compiling the solver, on the first run only"), 0)
    prepared = prepare(frame, elastic.solve(frame.gravity))
    wanted = [
        loading
        for name, axis in zip("xy", AXES, strict=True)
        if frame.masses.total(axis) > 1e-6 * frame.masses.values.sum()
        for loading in loadings(elastic, name, axis, spec.pattern, ECCENTRICITIES)
    ]
    pushes = context.run(say("Pushing"), partial(push, prepared, spec.refinement), wanted)
    cases = [checked(pushed, context.demand, context.circolare) for pushed in pushes]
    if not any(case.capacities for case in cases):
        raise InputError("No push of the frame converged, so LV3 has no result.")
    linear = elastic.checks(
        context.demand.spectrum, spec.q, prepared.settled.forces, prepared.settled.states
    )

    walls, histories = {}, []
    if spec.wall_by_wall and plan and in_full:
        walls = {wall.name: _alone(plan, i, context) for i, wall in enumerate(spec.walls)}
    if spec.time_history and in_full:
        if not context.motions:
            raise InputError("lv3.time_history needs the file's `records`.")
        period = float(elastic.modes.periods[elastic.modes.shares.sum(axis=1).argmax()])
        histories = context.run(
            say("Shaking"), partial(shake, prepared, period, spec.refinement), context.motions
        )
    return FrameResult(spec, frame, elastic.modes, linear, cases, walls, histories)


def _alone(plan: Plan, wall: int, context: Context) -> list[Case]:
    frame = build_frame(plan, context, alone=wall)
    elastic = Elastic(frame)
    prepared = prepare(frame, elastic.solve(frame.gravity))
    wanted = loadings(elastic, "", plan.planes[wall].along, plan.spec.pattern, (0.0,))
    pushes = context.run(
        say("Pushing each wall"), partial(push, prepared, plan.spec.refinement), wanted
    )
    return [checked(pushed, context.demand, context.circolare) for pushed in pushes]
