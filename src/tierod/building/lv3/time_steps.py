"""The compiled loop of a time history."""

from typing import NamedTuple

import numpy as np

from tierod.building.lv3 import damage
from tierod.building.lv3.compiling import compiled, internal
from tierod.building.lv3.endings import (
    DISPLACEMENT_LIMIT,
    NO_CONVERGENCE,
    RECORD_END,
    STOREY_FAILURE,
)
from tierod.building.lv3.equilibrium import SolverState, System, solve
from tierod.building.lv3.sparse_rows import SparseRows, add_multiple, add_product, assign
from tierod.building.lv3.strengths import PIER, bending_drift
from tierod.core.arrays import Floats, Ints


class Shaking(NamedTuple):
    """One time history's matrices and vectors, on the unknowns unless said otherwise."""

    gravity: Floats
    mass: SparseRows
    damping: SparseRows
    """All but the members' own."""
    inertias: Floats
    """The forces of a unit acceleration along x and y."""
    sways: SparseRows
    """The control displacement in x and in y, and then each wall's."""
    base: Floats
    leaning_base: Floats
    groups: Ints
    last: float
    """The sway in m at which it stops."""
    damps_first_stiffness: bool
    """Whether members stay damped as they were when whole."""


SHEAR_X, SHEAR_Y, PIER_DRIFT, FIRST_SWAY = range(4)
"""The columns of a time history's rows, in kN and m."""


@internal
def _end_step(system: System, solution: SolverState, damps_first_stiffness: bool) -> float:
    """Commit the members and their viscous forces; give the piers' largest drift."""
    sections, states, reference = system.members.sections, solution.states, solution.reference
    damage.commit(sections, states, True)
    drift = 0.0
    for e in range(len(states)):
        state = states[e]
        reference[e, 0] = 2 * state.stretch - reference[e, 0]
        reference[e, 1] = 2 * state.rotation_sum - reference[e, 1]
        reference[e, 2] = 2 * state.rotation_difference - reference[e, 2]
        if damps_first_stiffness and state.damped > 0:
            state.damped = 1.0
        if sections[e].kind == PIER:
            drift = max(drift, bending_drift(sections[e], state))
    return drift


@compiled
def time_history(
    system: System, solution: SolverState, shaking: Shaking, ground: Floats, dt: float
) -> tuple[Floats, int]:
    """By Newmark's mean acceleration, under a `ground` motion in m/s2. NTC 2018, 7.3.4.1."""
    u, sections, states = solution.u, system.members.sections, solution.states
    history = np.zeros((len(ground), FIRST_SWAY + len(shaking.sways.starts) - 1))
    velocity, acceleration = np.zeros(len(u)), np.zeros(len(u))
    before, load, moved = u.copy(), u.copy(), u.copy()
    for i in range(1, len(ground)):
        assign(before, u)
        assign(load, shaking.gravity)
        add_multiple(load, -ground[i, 0], shaking.inertias[0])
        add_multiple(load, -ground[i, 1], shaking.inertias[1])
        for k in range(len(u)):
            moved[k] = 4 / dt**2 * u[k] + 4 / dt * velocity[k] + acceleration[k]
        add_product(load, 1.0, shaking.mass, moved)
        for k in range(len(u)):
            moved[k] = 2 / dt * u[k] + velocity[k]
        add_product(load, 1.0, shaking.damping, moved)
        add_multiple(u, dt, velocity)
        if not solve(system, solution, load, np.zeros(len(u))).converged:
            return history[:i], NO_CONVERGENCE
        for k in range(len(u)):
            change = u[k] - before[k]
            acceleration[k] = 4 / dt**2 * change - 4 / dt * velocity[k] - acceleration[k]
            velocity[k], moved[k] = 2 / dt * change - velocity[k], u[k] - system.upright[k]

        row = history[i]
        add_product(row[FIRST_SWAY:], 1.0, shaking.sways, moved)
        for axis in range(2):
            row[axis] = damage.base_shear(solution, shaking.base[axis], shaking.leaning_base[axis])
        row[PIER_DRIFT] = _end_step(system, solution, shaking.damps_first_stiffness)
        if damage.lose_strength(sections, states, False) and damage.storey_has_failed(
            states, shaking.groups
        ):
            return history[: i + 1], STOREY_FAILURE
        for k in range(FIRST_SWAY, len(row)):
            if abs(row[k]) > shaking.last:
                return history[: i + 1], DISPLACEMENT_LIMIT
    return history, RECORD_END
