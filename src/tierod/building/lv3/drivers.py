"""The compiled loops of a push and of a time history."""

import numpy as np

from tierod.building.lv3.equilibrium import (
    SolverState,
    System,
    a_pier_has_failed,
    commit,
    lose_strength,
    solve,
    storey_has_failed,
    worst_drift,
)
from tierod.building.lv3.member_law import compiled
from tierod.building.lv3.skyline import inner, times
from tierod.core.arrays import Floats, Ints

ENDINGS = ("strength_drop", "storey_failure", "displacement_limit", "no_convergence", "record_end")
STRENGTH_DROP, STOREY_FAILURE, DISPLACEMENT_LIMIT, NO_CONVERGENCE, RECORD_END = range(len(ENDINGS))
KEPT_STRENGTH = 0.8

MOST_POINTS = 20_000
_GROWTH = 0.04
_LANDING = 0.004
"""How near a step must come to a drift limit to count as on it."""
_ADAPTING = 0.15

Sparse = tuple[Ints, Ints, Floats]


@compiled
def _keep(source: SolverState, target: SolverState) -> None:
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
    _keep(solution, saved)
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
        _keep(saved, solution)
        solution.factorised_for[0] = -1
        step *= share
    return converged, shear, lag, step


@compiled
def push(
    system: System,
    solution: SolverState,
    saved: SolverState,
    gravity: Floats,
    pattern: Floats,
    control: Floats,
    base: Floats,
    groups: Ints,
    steps: tuple[float, float, float, float, float],
    inertia: Sparse,
    resultant: Floats,
    most_points: int,
) -> tuple[Floats, int]:
    """Rows of displacement, applied shear, the supports' shear and the strengths' lag.

    The push advances the displacement on which the pattern does work, so it follows any mechanism.
    `steps` are the first and longest step, the refinement, and an early and the last
    displacement. Until the early one, while every pier stands, the push goes on through a drop,
    since a higher peak may follow. If `inertia` has entries, the pattern turns towards its product
    with the displacements.
    """
    first, longest, refinement, early, last = steps
    curve, start = np.zeros((most_points, 4)), solution.u.copy()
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
            moved = max(inner(control, solution.u) - inner(control, start), curve[count - 1, 0])
            curve[count, 0], curve[count, 1], curve[count, 3] = moved, shear, lag
            curve[count, 2] = inner(base, solution.forces.reshape(-1)) - at_rest
            count, peak = count + 1, max(peak, shear)
            if shear < KEPT_STRENGTH * peak and (
                moved > early or a_pier_has_failed(solution, groups)
            ):
                return curve[:count], STRENGTH_DROP
            if storey_has_failed(solution, groups):
                return curve[:count], STOREY_FAILURE
            if worst_drift(system, solution, ratios) < 1 - _LANDING:
                break
            lose_strength(system, solution, ratios, 1 - _LANDING)
            converged, shear, lag = solve(system, solution, gravity, pattern, 0.0)
        if not converged:
            break
        if max(curve[count - 1, 0], travelled) > last:
            return curve[:count], DISPLACEMENT_LIMIT
        # Past the peak, a change of pattern would pass for a loss of strength.
        if len(inertia[2]) and shear >= peak:
            shape = solution.u - start
            turned = times(inertia[0], inertia[1], inertia[2], shape) / inner(resultant, shape)
            pattern = pattern + _ADAPTING / refinement * (turned - pattern)
    return curve[:count], NO_CONVERGENCE


@compiled
def shake(
    system: System,
    solution: SolverState,
    gravity: Floats,
    mass: Sparse,
    damping: Sparse,
    inertias: Floats,
    ground: Floats,
    dt: float,
    controls: Floats,
    base: Floats,
    groups: Ints,
    softening: float,
) -> tuple[Floats, int]:
    """By Newmark's mean acceleration. Rows of displacement and base shear in x and y, and drift."""
    history, start = np.zeros((len(ground), 5)), solution.u.copy()
    velocity, acceleration = np.zeros(len(start)), np.zeros(len(start))
    ratios, no_pattern = np.zeros(len(groups)), np.zeros(len(start))
    for i in range(1, len(ground)):
        before = solution.u.copy()
        load = gravity - ground[i, 0] * inertias[0] - ground[i, 1] * inertias[1]
        load += times(
            mass[0], mass[1], mass[2], 4 / dt**2 * before + 4 / dt * velocity + acceleration
        )
        load += times(damping[0], damping[1], damping[2], 2 / dt * before + velocity)
        if not solve(system, solution, load, no_pattern, 0.0)[0]:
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
