"""All the analyses of one frame."""

from dataclasses import dataclass
from functools import cached_property, partial

from tierod.building.basis.basis import Basis
from tierod.building.basis.modal import Modes
from tierod.building.description.layout import Layout, layout_of
from tierod.building.lv3.frame import Frame
from tierod.building.lv3.idealisation import build_frame
from tierod.building.lv3.imported import imported_frame
from tierod.building.lv3.linear import AXES, Elastic, LinearCheck
from tierod.building.lv3.pushover import ECCENTRICITIES, Case, checked, loadings, push
from tierod.building.lv3.solver import is_compiled, prepare
from tierod.building.lv3.spec import FrameSpec
from tierod.building.lv3.time_history import TimeHistory, shake
from tierod.core.errors import InputError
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


def assess_frame(spec: FrameSpec, basis: Basis, in_full: bool = True) -> FrameResult:
    layout = layout_of(spec) if basis.imported is None else None
    frame = build_frame(layout, basis) if layout else imported_frame(basis)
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
        raise InputError("No push of the frame converged, so LV3 has no result.")
    linear = elastic.checks(
        basis.demand.spectrum, spec.q, prepared.settled.forces, prepared.settled.states
    )

    walls, histories = {}, []
    if spec.wall_by_wall and layout and in_full:
        walls = {wall.name: _alone(layout, i, basis) for i, wall in enumerate(spec.walls)}
    if spec.time_history and in_full:
        if not basis.motions:
            raise InputError("lv3.time_history needs the file's `records`.")
        period = float(elastic.modes.periods[elastic.modes.shares.sum(axis=1).argmax()])
        histories = basis.run(
            say("Shaking"), partial(shake, prepared, period, spec.refinement), basis.motions
        )
    return FrameResult(spec, frame, elastic.modes, linear, cases, walls, histories)


def _alone(layout: Layout, wall: int, basis: Basis) -> list[Case]:
    frame = build_frame(layout, basis, alone=wall)
    elastic = Elastic(frame)
    prepared = prepare(frame, elastic.solve(frame.gravity))
    wanted = loadings(elastic, "", layout.planes[wall].along, layout.spec.pattern, (0.0,))
    pushes = basis.run(
        say("Pushing each wall"), partial(push, prepared, layout.spec.refinement), wanted
    )
    return [checked(pushover, basis.demand, basis.circolare) for pushover in pushes]
