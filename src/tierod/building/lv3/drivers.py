"""The compiled loops of a pushover and of a time history."""

from typing import NamedTuple

import numpy as np

from tierod.building.lv3.equilibrium import (
    SolverState,
    System,
    a_pier_has_failed,
    commit,
    lose_strength,
    solve,
    storey_has_failed,
    storey_has_yielded,
    worst_drift,
)
from tierod.building.lv3.member_law import compiled
from tierod.building.lv3.skyline import CompressedRows, inner, sparse_product
from tierod.core.arrays import Floats, Ints

ENDINGS = ("strength_drop", "storey_failure", "displacement_limit", "no_convergence", "record_end")
STRENGTH_DROP, STOREY_FAILURE, DISPLACEMENT_LIMIT, NO_CONVERGENCE, RECORD_END = range(len(ENDINGS))
KEPT_STRENGTH = 0.8
"""Of the peak base shear, at SLC. Circolare 2019, C8.7.1.3.1."""

MOST_POINTS = 20_000
_GROWTH = 0.04
_LANDING = 0.004
"""How near a step must come to a drift limit to count as on it."""
_ADAPTING = 0.15


class StepSizes(NamedTuple):
    """Displacements in m."""

    first: float
    longest: float
    refinement: float
    """Divides both."""
    early: float
    """Until here, while every pier stands, a drop does not end it: a higher peak may follow."""
    last: float


DISPLACEMENT, APPLIED_SHEAR, BASE_SHEAR, LAG, STOREY_YIELDED = range(5)
"""The columns of a pushover's rows, in m and kN."""


@compiled
def _copy_state(source: SolverState, target: SolverState) -> None:
    for i in range(len(source.u)):
        target.u[i] = source.u[i]
    for e in range(len(source.states)):
        target.states[e].moment, target.states[e].shear = (
            source.states[e].moment,
            source.states[e].shear,
        )


@compiled
def _step_to_next_loss(
    system: System,
    solution: SolverState,
    saved: SolverState,
    gravity: Floats,
    pattern: Floats,
    step: float,
    ratios: Floats,
) -> tuple[bool, float, float, float]:
    """One step, cut short where a member would pass its drift limit or the solver gives up."""
    _copy_state(solution, saved)
    before = ratios.copy()
    converged, shear, lag = False, 0.0, 0.0
    for attempt in range(12):
        converged, shear, lag = solve(system, solution, gravity, pattern, step)
        share = 0.25
        if converged:
            if worst_drift(system, solution, ratios) <= 1 + _LANDING or attempt >= 5:
                break
            share = 1.0
            for e in range(len(ratios)):
                if ratios[e] > 1:
                    share = min(share, max((1 - before[e]) / (ratios[e] - before[e]), 0.02))
        _copy_state(saved, solution)
        solution.factorised_for[0] = -1
        step *= share
    return converged, shear, lag, step


@compiled
def pushover(
    system: System,
    solution: SolverState,
    saved: SolverState,
    gravity: Floats,
    pattern: Floats,
    control: Floats,
    base: Floats,
    groups: Ints,
    steps: StepSizes,
    inertia: CompressedRows,
    resultant: Floats,
    ends_with_a_storey: bool,
    most_points: int,
) -> tuple[Floats, int]:
    """The rows of the capacity curve, and its place in ENDINGS. NTC 2018, 7.3.4.2.

    It advances the displacement on which the load pattern does work, so it follows any mechanism.
    If `inertia` has entries, the pattern is adaptive: it turns towards the product of `inertia` and
    the displacements.
    """
    first, longest, refinement, early, last = steps
    curve, start = np.zeros((most_points, 5)), solution.u.copy()
    ratios = np.zeros(len(groups))
    count, travelled, peak, at_rest = 1, 0.0, 0.0, inner(base, solution.forces.reshape(-1))
    while count < most_points:
        step = min(max(first, _GROWTH * travelled), longest) / refinement
        converged, shear, lag, step = _step_to_next_loss(
            system, solution, saved, gravity, pattern, step, ratios
        )
        travelled += step
        while converged and count < most_points:
            commit(system, solution, 0.0)
            moved = inner(control, solution.u) - inner(control, start)
            moved = max(moved, curve[count - 1, DISPLACEMENT])
            row = curve[count]
            row[DISPLACEMENT], row[APPLIED_SHEAR], row[LAG] = moved, shear, lag
            row[BASE_SHEAR] = inner(base, solution.forces.reshape(-1)) - at_rest
            row[STOREY_YIELDED] = storey_has_yielded(solution, groups)
            count, peak = count + 1, max(peak, shear)
            if shear < KEPT_STRENGTH * peak and (
                moved > early or a_pier_has_failed(solution, groups)
            ):
                return curve[:count], STRENGTH_DROP
            if ends_with_a_storey and storey_has_failed(solution, groups):
                return curve[:count], STOREY_FAILURE
            if worst_drift(system, solution, ratios) < 1 - _LANDING:
                break
            lose_strength(system, solution, ratios, 1 - _LANDING)
            converged, shear, lag = solve(system, solution, gravity, pattern, 0.0)
        if not converged:
            break
        if max(curve[count - 1, DISPLACEMENT], travelled) > last:
            return curve[:count], DISPLACEMENT_LIMIT
        # Past the peak, a change of pattern would pass for a loss of strength.
        if len(inertia.values) and shear >= peak:
            shape = solution.u - start
            turned = sparse_product(inertia, shape) / inner(resultant, shape)
            pattern = pattern + _ADAPTING / refinement * (turned - pattern)
    return curve[:count], NO_CONVERGENCE


@compiled
def time_history(
    system: System,
    solution: SolverState,
    gravity: Floats,
    mass: CompressedRows,
    damping: CompressedRows,
    inertias: Floats,
    ground: Floats,
    dt: float,
    controls: Floats,
    base: Floats,
    groups: Ints,
    softening: float,
) -> tuple[Floats, int]:
    """By Newmark's mean acceleration, under a `ground` motion in m/s2. NTC 2018, 7.3.4.1.

    Rows of displacement in m and base shear in kN, each in x and y, and the piers' largest drift.
    """
    history, start = np.zeros((len(ground), 5)), solution.u.copy()
    velocity, acceleration = np.zeros(len(start)), np.zeros(len(start))
    ratios, no_pattern = np.zeros(len(groups)), np.zeros(len(start))
    for i in range(1, len(ground)):
        before = solution.u.copy()
        load = gravity - ground[i, 0] * inertias[0] - ground[i, 1] * inertias[1]
        load += sparse_product(mass, 4 / dt**2 * before + 4 / dt * velocity + acceleration)
        load += sparse_product(damping, 2 / dt * before + velocity)
        if not solve(system, solution, load, no_pattern, 0.0).converged:
            return history[:i], NO_CONVERGENCE
        acceleration = 4 / dt**2 * (solution.u - before) - 4 / dt * velocity - acceleration
        velocity = 2 / dt * (solution.u - before) - velocity
        for e in range(len(groups)):
            for j in range(3):
                solution.reference[e, j] = 2 * solution.strains[e, j] - solution.reference[e, j]
            if groups[e] >= 0:
                drift = (abs(solution.strains[e, 1]) + abs(solution.strains[e, 2])) / 2
                history[i, 4] = max(history[i, 4], drift)
        for axis in range(2):
            history[i, axis] = inner(controls[axis], solution.u) - inner(controls[axis], start)
            history[i, 2 + axis] = inner(base[axis], solution.forces.reshape(-1))
        commit(system, solution, softening)
        if (
            worst_drift(system, solution, ratios) >= 1
            and lose_strength(system, solution, ratios, 1.0)
            and storey_has_failed(solution, groups)
        ):
            return history[: i + 1], STOREY_FAILURE
    return history, RECORD_END
