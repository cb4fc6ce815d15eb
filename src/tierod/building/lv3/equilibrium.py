"""Compiled equilibrium of a frame in one step.

With its strengths and its second-order forces held, a step minimises a convex energy. Newton's
method with a line search therefore converges through mechanisms and sudden losses alike. What was
held is brought up to date between its iterations.
"""

from typing import Any, NamedTuple

import numpy as np

from tierod.building.lv3.cholesky import (
    Pattern,
    Places,
    backward,
    factorise,
    flexibility,
    forward,
)
from tierod.building.lv3.compiling import compiled, inlined, internal
from tierod.building.lv3.line_search import MOST_TRIALS, is_found, narrowed, whole_step
from tierod.building.lv3.member_law import follow_axial_force, respond
from tierod.building.lv3.sparse_rows import SparseRows, add_multiple, add_product, assign, inner
from tierod.core.arrays import Floats

TOLERANCE = 3e-5
"""Of the largest force out of balance, as a share of `System.mean_weight`."""
_LEAST_LAG, MOST_LAG = 0.002, 0.02
"""The share by which what is held may be out of date: at first, and in a step that drags on."""
_FLOOR = 1e-7
"""The share of elastic stiffness left in the tangent, and never in the forces."""
_QUICK = 0.1
"""While an iteration leaves no more than this share of the residual, its factors serve again."""
_EAGER_ITERATIONS = 12
"""Until then strengths follow at every iteration, and afterwards only from an equilibrium."""
_MOST_ITERATIONS = 300


class Members(NamedTuple):
    """How they are joined to the unknowns."""

    sections: Any
    starts: Places
    """Where each member begins in `dofs` and `strains`."""
    dofs: Places
    strains: Floats
    """The three strains that a unit of each of those unknowns gives."""
    places: Places
    """Member by member, where the pairs of its unknowns lie in the stiffness."""


class System(NamedTuple):
    """A frame with its unknowns in the solver's order."""

    members: Members
    pattern: Pattern
    linear: SparseRows
    """The stiffness of diaphragms and junctions, and in a time history of the masses."""
    linear_entries: Floats
    """The same, laid out as `pattern` says."""
    second_order: SparseRows
    """The stiffness that the weights take away as the frame leans from `upright`."""
    upright: Floats
    mean_weight: float
    """The frame's weight over the number of its members, in kN."""
    height: float
    """In m. A frame that has moved so far has fallen."""
    tolerance: float
    viscosity: float
    """Times a member's stiffness, resists its strains' change from `SolverState.reference`."""


class SolverState(NamedTuple):
    """What a solution leaves behind, and the next one starts from."""

    u: Floats
    leaning: Floats
    """The displacements from `upright` at which the second-order forces are held."""
    states: Any
    reference: Floats
    factors: Floats
    """Of some recent tangent stiffness; the first is 0 if there are none."""


class Step(NamedTuple):
    converged: bool
    load_factor: float
    """On the load pattern: the base shear in kN."""
    lag: float
    """The largest share by which a strength still differs from its axial force's."""
    has_fallen: bool
    """Whether the energy went on falling without bound, so that there is no equilibrium."""


@internal
def _strains(members: Members, u: Floats, out: Floats) -> None:
    _, starts, dofs, strains, _ = members
    for e in range(len(out)):
        stretch = rotation_sum = rotation_difference = 0.0
        for k in range(starts[e], starts[e + 1]):
            stretch += strains[k, 0] * u[dofs[k]]
            rotation_sum += strains[k, 1] * u[dofs[k]]
            rotation_difference += strains[k, 2] * u[dofs[k]]
        out[e, 0], out[e, 1], out[e, 2] = stretch, rotation_sum, rotation_difference


@inlined
def _resisting(
    section: Any, state: Any, viscosity: float, reference: Floats, e: int
) -> tuple[float, float, float]:
    """A member's forces with their viscous part."""
    drag = viscosity * state.damped
    return (
        state.axial + drag * section.ka * (state.stretch - reference[e, 0]),
        state.s + drag * section.ks * (state.rotation_sum - reference[e, 1]),
        state.d + drag * section.kd * (state.rotation_difference - reference[e, 2]),
    )


@internal
def _respond_along(
    system: System, solution: SolverState, strains: Floats, rates: Floats, length: float
) -> tuple[float, bool]:
    """Strain the members; give their forces' work on the rates, and whether all found forces."""
    sections, states, reference = system.members.sections, solution.states, solution.reference
    work, all_found = 0.0, True
    for e in range(len(states)):
        section, state = sections[e], states[e]
        state.stretch = strains[e, 0] + length * rates[e, 0]
        state.rotation_sum = strains[e, 1] + length * rates[e, 1]
        state.rotation_difference = strains[e, 2] + length * rates[e, 2]
        all_found &= respond(section, state, system.tolerance / 4)
        axial, s, d = _resisting(section, state, system.viscosity, reference, e)
        work += axial * rates[e, 0] + s * rates[e, 1] + d * rates[e, 2]
    return work, all_found


@internal
def _follow(system: System, solution: SolverState, allowed: float) -> tuple[float, bool]:
    """Bring up to date the strengths that lag too far; give the most lag, and if all respond."""
    sections, states = system.members.sections, solution.states
    most, all_found = 0.0, True
    for e in range(len(states)):
        lag = follow_axial_force(sections[e], states[e], allowed)
        if lag > allowed:
            all_found &= respond(sections[e], states[e], system.tolerance / 4)
        most = max(most, lag)
    return most, all_found


@internal
def _lean(system: System, solution: SolverState, held: Floats, allowed: float) -> float:
    """Bring up to date the `held` second-order forces if they lag too far, and give that lag."""
    leaning, forces, lag = solution.u.copy(), np.zeros(len(held)), 0.0
    add_multiple(leaning, -1.0, system.upright)
    add_product(forces, 1.0, system.second_order, leaning)
    for i in range(len(held)):
        lag = max(lag, abs(forces[i] - held[i]) / system.mean_weight)
    if lag >= allowed:
        assign(solution.leaning, leaning)
        assign(held, forces)
    return lag


@internal
def _subtract_members(system: System, solution: SolverState, residual: Floats) -> None:
    sections, starts, dofs, strains, _ = system.members
    states, reference = solution.states, solution.reference
    for e in range(len(states)):
        axial, s, d = _resisting(sections[e], states[e], system.viscosity, reference, e)
        for k in range(starts[e], starts[e + 1]):
            residual[dofs[k]] -= strains[k, 0] * axial + strains[k, 1] * s + strains[k, 2] * d


@internal
def _assemble(system: System, solution: SolverState, floor: float) -> None:
    sections, starts, _, strains, places = system.members
    states, values, done = solution.states, solution.factors, np.uint64(0)
    assign(values, system.linear_entries)
    for e in range(len(states)):
        section, state = sections[e], states[e]
        extra = floor + system.viscosity * state.damped
        k_aa, k_ss = state.k_aa + extra * section.ka, state.k_ss + extra * section.ks
        k_dd, k_as, k_ad, k_sd = state.k_dd + extra * section.kd, state.k_as, state.k_ad, state.k_sd
        for k in range(starts[e], starts[e + 1]):
            axial = k_aa * strains[k, 0] + k_as * strains[k, 1] + k_ad * strains[k, 2]
            s = k_as * strains[k, 0] + k_ss * strains[k, 1] + k_sd * strains[k, 2]
            d = k_ad * strains[k, 0] + k_sd * strains[k, 1] + k_dd * strains[k, 2]
            for m in range(k, starts[e + 1]):
                values[places[done]] += (
                    axial * strains[m, 0] + s * strains[m, 1] + d * strains[m, 2]
                )
                done += np.uint64(1)


@internal
def _refactorise(system: System, solution: SolverState, iteration: int) -> bool:
    """The floor rises as the iterations drag on, and where rounding leaves no positive pivot."""
    for floor in (_FLOOR * 10.0 ** min(iteration // 40, 4), 1e-3):
        _assemble(system, solution, floor)
        if factorise(system.pattern, solution.factors):
            return True
    solution.factors[0] = 0
    return False


@internal
def _balance(residual: Floats, pattern: Floats) -> tuple[float, float]:
    """Add the multiple of the pattern that leaves least; give it, and the most that is left."""
    size = inner(pattern, pattern)
    factor = -inner(pattern, residual) / size if size > 0 else 0.0
    worst = 0.0
    for i in range(len(residual)):
        residual[i] += factor * pattern[i]
        worst = max(worst, abs(residual[i]))
    return factor, worst if np.isfinite(factor + inner(residual, residual)) else np.inf


@internal
def _newton_step(
    system: System, solution: SolverState, residual: Floats, pattern: Floats, step: Floats
) -> None:
    """The pattern does no work on it."""
    layout, factors = system.pattern, solution.factors
    assign(step, residual)
    forward(layout, factors, step)
    if inner(pattern, pattern) > 0:
        along = pattern.copy()
        forward(layout, factors, along)
        own = flexibility(layout, factors, along, along)
        add_multiple(step, -flexibility(layout, factors, along, step) / own, along)
    backward(layout, factors, step)


@internal
def _advance(
    system: System,
    solution: SolverState,
    strains: Floats,
    step: Floats,
    outside: Floats,
    first_slope: float,
    iteration: int,
) -> tuple[float, bool]:
    """Go along a step to the least energy; give the share gone, and whether all members respond.

    `outside` are all the forces but the members'.
    """
    rates, stiff = np.empty_like(strains), np.zeros(len(step))
    _strains(system.members, step, rates)
    add_product(stiff, 1.0, system.linear, step)
    outer_work, curvature = inner(outside, step), inner(stiff, step)
    search, length, all_found = whole_step(first_slope), 1.0, True
    for trial in range(MOST_TRIALS):
        length = search.length
        work, all_found = _respond_along(system, solution, strains, rates, length)
        slope = work - outer_work + length * curvature
        if is_found(first_slope, slope, trial, iteration):
            break
        search = narrowed(search, slope, trial)
    add_multiple(solution.u, length, step)
    add_multiple(strains.reshape(-1), length, rates.reshape(-1))
    return length, all_found


@compiled
def solve(system: System, solution: SolverState, load: Floats, pattern: Floats) -> Step:
    """Equilibrium under `load` and a multiple of `pattern`, along which it does not move."""
    u, strains = solution.u, np.empty((len(solution.states), 3))
    second_order, outside, residual, step = np.zeros(len(u)), u.copy(), u.copy(), u.copy()
    _strains(system.members, u, strains)
    _, all_found = _respond_along(system, solution, strains, strains, 0.0)
    factor, lag, allowed, may_follow, worst_before = 0.0, 0.0, 0.0, True, np.inf
    for iteration in range(_MOST_ITERATIONS):
        if may_follow:
            lag, found = _follow(system, solution, allowed)
            lag, all_found = (
                max(lag, _lean(system, solution, second_order, allowed)),
                all_found & found,
            )
        is_current = may_follow and lag <= max(allowed, _LEAST_LAG)
        allowed = min(_LEAST_LAG * max(iteration / _EAGER_ITERATIONS, 1), MOST_LAG)

        assign(outside, load)
        add_multiple(outside, 1.0, second_order)
        add_product(outside, -1.0, system.linear, u)
        assign(residual, outside)
        _subtract_members(system, solution, residual)
        factor, worst = _balance(residual, pattern)
        # One iteration is always made, so that the faintest shaking is solved too.
        if worst < system.tolerance and all_found and iteration > 0:
            if is_current:
                return Step(True, factor, lag, False)
            may_follow = True
            continue

        is_stale = worst > _QUICK * worst_before or solution.factors[0] == 0
        if np.isinf(worst) or (is_stale and not _refactorise(system, solution, iteration)):
            break
        _newton_step(system, solution, residual, pattern, step)
        slope, worst_before = -inner(residual, step), worst
        length, all_found = _advance(system, solution, strains, step, outside, slope, iteration)
        if max(u.max(), -u.min()) > system.height:
            return Step(False, factor, lag, True)
        may_follow = iteration < _EAGER_ITERATIONS and length > 0.5
    return Step(False, factor, lag, False)
