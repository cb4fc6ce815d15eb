"""Compiled equilibrium of a frame in one step.

With strengths held, a step minimises a convex energy. Newton's method with an exact line search
therefore converges through plastic mechanisms and sudden losses alike. Strengths follow the axial
forces in an outer loop.
"""

from typing import Any, NamedTuple

import numpy as np

from tierod.building.lv3.frame import Kind
from tierod.building.lv3.member_law import (
    BENDING,
    CRACKED,
    ELASTIC,
    FAILED,
    SHEAR,
    WHOLE,
    axial_force,
    commit_plastic_strains,
    compiled,
    drift_ratio,
    return_mapping,
    strengths,
)
from tierod.building.lv3.skyline import CompressedRows, factorise, inner, sparse_product, substitute
from tierod.core.arrays import Floats, Ints

TOLERANCE = 1e-7
"""Of the largest force out of balance, as a share of the building's weight."""
_STRENGTH_TOLERANCE = 2e-3
MOST_LAG = 0.02
"""A step that leaves a strength further than this from its axial force's has not converged."""
_FLOOR = 1e-7
"""The share of elastic stiffness left in the tangent, and never in the forces."""
_MOST_ITERATIONS = 300
_MOST_ROUNDS = 80
_PIER = int(Kind.PIER)


class System(NamedTuple):
    """A frame with its unknowns in the solver's order."""

    sections: Any
    dofs: Ints
    """By member, the unknowns that it touches, rising; padded with -1."""
    strains: Floats
    """By member, unknown and strain."""
    linear: CompressedRows
    """The stiffness of diaphragms and junctions."""
    first: Ints
    offset: Ints
    linear_skyline: Floats
    tolerance: float
    viscosity: float
    """Times a member's stiffness, resists its strains' change from `SolverState.reference`."""


class SolverState(NamedTuple):
    """What a solution leaves behind, and the next one starts from."""

    u: Floats
    states: Any
    strains: Floats
    forces: Floats
    places: Ints
    reference: Floats
    factors: Floats
    factorised_for: Ints


class Step(NamedTuple):
    converged: bool
    load_factor: float
    """On the load pattern: the base shear in kN."""
    lag: float
    """The largest share by which a strength still differs from its axial force's."""


@compiled
def _strains(system: System, u: Floats, out: Floats) -> None:
    for e in range(len(out)):
        out[e, :] = 0
        for k in range(system.dofs.shape[1]):
            if system.dofs[e, k] >= 0:
                for j in range(3):
                    out[e, j] += system.strains[e, k, j] * u[system.dofs[e, k]]


@compiled
def _resisting(
    system: System, solution: SolverState, e: int, q0: float, q1: float, q2: float
) -> tuple[float, float, float]:
    """Sets the member's forces, and gives them with their viscous part."""
    section, state = system.sections[e], solution.states[e]
    axial, is_elastic = axial_force(section, q0)
    s, d, place = return_mapping(section, state, q1, q2)
    solution.forces[e, 0], solution.forces[e, 1], solution.forces[e, 2] = axial, s, d
    solution.places[e] = 4 * place + 2 * (place == BENDING and s * d < 0) + (not is_elastic)
    drag = system.viscosity * (state.stiffness if state.stage != FAILED else 0.0)
    return (
        axial + system.viscosity * section.ka * (q0 - solution.reference[e, 0]),
        s + drag * section.ks * (q1 - solution.reference[e, 1]),
        d + drag * section.kd * (q2 - solution.reference[e, 2]),
    )


@compiled
def internal_forces(system: System, solution: SolverState) -> Floats:
    """On the unknowns, in kN and kNm. It also sets each member's strains and forces."""
    _strains(system, solution.u, solution.strains)
    total: Floats = sparse_product(system.linear, solution.u)
    for e in range(len(solution.states)):
        n, s, d = _resisting(
            system,
            solution,
            e,
            solution.strains[e, 0],
            solution.strains[e, 1],
            solution.strains[e, 2],
        )
        for k in range(system.dofs.shape[1]):
            if system.dofs[e, k] >= 0:
                total[system.dofs[e, k]] += (
                    system.strains[e, k, 0] * n
                    + system.strains[e, k, 1] * s
                    + system.strains[e, k, 2] * d
                )
    return total


@compiled
def _refactorise(system: System, solution: SolverState, floor: float) -> bool:
    """From the first row that a changed member touches, since those above keep their factors."""
    top = len(solution.u) - 1 if floor == _FLOOR and solution.factorised_for[0] >= 0 else 0
    for e in range(len(solution.states)):
        if solution.places[e] != solution.factorised_for[e] and system.dofs[e, 0] >= 0:
            top = min(top, system.dofs[e, 0])
    for i in range(system.offset[top] + system.first[top], len(solution.factors)):
        solution.factors[i] = system.linear_skyline[i]
    for e in range(len(solution.states)):
        section, state, place = system.sections[e], solution.states[e], solution.places[e] // 4
        ks, kd = state.stiffness * section.ks, state.stiffness * section.kd
        extra = floor + (system.viscosity if state.stage != FAILED else 0.0)
        aa = section.ka * (floor + system.viscosity + (solution.places[e] % 2 == 0))
        ss, dd, sd = (
            ks * (extra + (place == ELASTIC)),
            kd * (extra + (place in (ELASTIC, SHEAR))),
            0.0,
        )
        if place == BENDING:
            series = ks * kd / (ks + kd)
            ss, dd, sd = ss + series, dd + series, series if solution.places[e] & 2 else -series
        b = system.strains[e]
        for k in range(system.dofs.shape[1]):
            if system.dofs[e, k] >= top:
                n, s, d = aa * b[k, 0], ss * b[k, 1] + sd * b[k, 2], sd * b[k, 1] + dd * b[k, 2]
                for m in range(k + 1):
                    solution.factors[system.offset[system.dofs[e, k]] + system.dofs[e, m]] += (
                        n * b[m, 0] + s * b[m, 1] + d * b[m, 2]
                    )
        solution.factorised_for[e] = solution.places[e]
    is_positive = bool(factorise(solution.factors, system.first, system.offset, top))
    if floor != _FLOOR or not is_positive:
        solution.factorised_for[0] = -1
    return is_positive


@compiled
def _line_search(
    system: System, solution: SolverState, step: Floats, load: Floats, slope: float
) -> float:
    """Where the energy's slope along the step, which starts at `slope` and only rises, is zero."""
    rates = np.empty_like(solution.strains)
    _strains(system, step, rates)
    stiff = sparse_product(system.linear, step)
    constant, rising = inner(stiff, solution.u) - inner(load, step), inner(stiff, step)
    low, high, at_low, at_high, length = 0.0, 1.0, slope, 0.0, 1.0
    for attempt in range(60):
        now = constant + length * rising
        for e in range(len(rates)):
            q = solution.strains[e]
            n, s, d = _resisting(
                system,
                solution,
                e,
                q[0] + length * rates[e, 0],
                q[1] + length * rates[e, 1],
                q[2] + length * rates[e, 2],
            )
            now += n * rates[e, 0] + s * rates[e, 1] + d * rates[e, 2]
        if abs(now) < -0.02 * slope or (attempt == 0 and now < 0):
            break
        if now < 0:
            low, at_low = length, now
        else:
            high, at_high = length, now
        secant = low + (high - low) * at_low / (at_low - at_high)
        length = secant if attempt % 2 == 0 else (np.sqrt(low * high) if low > 0 else high / 30)
    return length


@compiled
def _minimise(
    system: System, solution: SolverState, load: Floats, pattern: Floats, advance: float
) -> tuple[bool, float]:
    """Equilibrium with `load`, and with the multiple of `pattern` that advances along it so far."""
    size, factor, along, is_new = inner(pattern, pattern), 0.0, pattern, True
    for iteration in range(_MOST_ITERATIONS):
        residual = load - internal_forces(system, solution)
        factor = -inner(pattern, residual) / size if size > 0 else 0.0
        worst, is_stale = 0.0, False
        for i in range(len(residual)):
            residual[i] += factor * pattern[i]
            worst = max(worst, abs(residual[i]))
        if worst < system.tolerance and advance == 0:
            return True, factor
        for e in range(len(solution.places)):
            is_stale = is_stale or solution.places[e] != solution.factorised_for[e]
        # A step sets out along the last tangent: at rest on its limit, a member looks elastic.
        if (is_stale and advance == 0) or solution.factorised_for[0] < 0:
            floor = _FLOOR * 10.0 ** min(iteration // 25, 4)
            if not (_refactorise(system, solution, floor) or _refactorise(system, solution, 1e-3)):
                break
            is_new = True
        step = substitute(solution.factors, system.first, system.offset, residual)
        if size > 0:
            if is_new:
                along, is_new = (
                    substitute(solution.factors, system.first, system.offset, pattern),
                    False,
                )
            step += along * ((advance - inner(pattern, step)) / inner(pattern, along))
        length = (
            1.0
            if advance
            else _line_search(
                system, solution, step, load + factor * pattern, -inner(residual, step)
            )
        )
        for i in range(len(step)):
            solution.u[i] += length * step[i]
        advance = 0.0
    return False, factor


@compiled
def follow_axial_forces(system: System, solution: SolverState, afresh: bool) -> float:
    """Move strengths towards those of the present forces; give the largest change that counts.

    A member whose strength overshoots halves its pace, or it could swing between two for ever.
    """
    change = 0.0
    for e in range(len(solution.states)):
        section, state, forces = system.sections[e], solution.states[e], solution.forces[e]
        moment, shear, is_sliding = strengths(section, state.stage, forces)
        state.is_sliding = is_sliding if solution.places[e] // 4 == SHEAR else state.is_sliding
        if section.kind != _PIER or section.fd == 0 or state.stage == FAILED:
            state.moment, state.shear = moment, shear
            continue
        s, d = abs(forces[1]), abs(forces[2])
        moment_gap, shear_gap = moment - state.moment, shear - state.shear
        slack = 0.002 * section.fd * section.width**2 * section.thickness
        has_swung = False
        if s + d >= min(moment, state.moment) * 0.999:
            change = max(change, abs(moment_gap) / (moment + slack))
            has_swung = moment_gap * state.moment_gap < 0
        if s >= min(shear, state.shear) * 0.999:
            change = max(change, abs(shear_gap) / (shear + slack))
            has_swung = has_swung or shear_gap * state.shear_gap < 0
        state.pace = 1.0 if afresh else min(state.pace * (0.5 if has_swung else 1.2), 1.0)
        state.moment_gap, state.shear_gap = moment_gap, shear_gap
        state.moment += state.pace * moment_gap
        state.shear = state.shear + state.pace * shear_gap if np.isfinite(shear_gap) else shear
    return change


@compiled
def solve(
    system: System, solution: SolverState, load: Floats, pattern: Floats, advance: float
) -> Step:
    """Equilibrium under `load`, and the multiple of `pattern` that moves it on by `advance` m."""
    factor = lag = 0.0
    for attempt in range(_MOST_ROUNDS):
        converged, factor = _minimise(
            system, solution, load, pattern, advance if attempt == 0 else 0.0
        )
        if not converged:
            return Step(False, factor, lag)
        lag = follow_axial_forces(system, solution, attempt == 0)
        if lag < _STRENGTH_TOLERANCE:
            break
    return Step(lag < MOST_LAG, factor, lag)


@compiled
def worst_drift(system: System, solution: SolverState, ratios: Floats) -> float:
    """The largest of the members' drifts over their limits, which it writes into `ratios`."""
    worst = 0.0
    for e in range(len(ratios)):
        ratios[e] = drift_ratio(
            system.sections[e],
            solution.states[e],
            solution.strains[e],
            solution.forces[e, 0],
            solution.places[e] // 4,
        )
        worst = max(worst, ratios[e])
    return worst


@compiled
def commit(system: System, solution: SolverState, softening: float) -> None:
    for e in range(len(solution.states)):
        before = solution.states[e].stiffness
        commit_plastic_strains(
            system.sections[e],
            solution.states[e],
            solution.strains[e],
            solution.forces[e],
            solution.places[e] // 4,
            softening,
        )
        if solution.states[e].stiffness != before:
            solution.factorised_for[0] = -1


@compiled
def lose_strength(system: System, solution: SolverState, ratios: Floats, limit: float) -> bool:
    """Crack or fail the members at their drift limit; a pier keeps its vertical load."""
    any_lost = False
    for e in range(len(ratios)):
        if ratios[e] >= limit:
            section, state = system.sections[e], solution.states[e]
            cracks = (
                state.stage == WHOLE
                and section.residual > 0
                and state.shear_flow > state.bending_flow
            )
            state.stage = CRACKED if cracks else FAILED
            state.moment, state.shear, _ = strengths(section, state.stage, solution.forces[e])
            solution.factorised_for[0], any_lost = -1, True
    return any_lost


@compiled
def a_pier_has_failed(solution: SolverState, groups: Ints) -> bool:
    failed = 0
    for e in range(len(groups)):
        failed += groups[e] >= 0 and solution.states[e].stage == FAILED
    return failed > 0


@compiled
def storey_has_failed(solution: SolverState, groups: Ints) -> bool:
    """Whether all the piers of one storey of one wall are past their drift limit. C8.7.1.3.1."""
    standing = np.zeros(groups.max() + 1)
    for e in range(len(groups)):
        if groups[e] >= 0 and solution.states[e].stage != FAILED:
            standing[groups[e]] += 1
    return bool(standing.min() == 0)


@compiled
def storey_has_yielded(solution: SolverState, groups: Ints) -> bool:
    """Whether all the piers of one storey of one wall have reached a strength. C8.7.1.3.1."""
    elastic = np.zeros(groups.max() + 1)
    for e in range(len(groups)):
        state = solution.states[e]
        if groups[e] >= 0 and state.stage != FAILED and state.bending_flow + state.shear_flow == 0:
            elastic[groups[e]] += 1
    return bool(elastic.min() == 0)
