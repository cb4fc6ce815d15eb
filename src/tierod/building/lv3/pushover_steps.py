"""The compiled loop of a pushover."""

from typing import Any, NamedTuple

import numpy as np

from tierod.building.lv3 import damage
from tierod.building.lv3.compiling import compiled, internal
from tierod.building.lv3.endings import (
    DISPLACEMENT_LIMIT,
    INSTABILITY,
    KEPT_STRENGTH,
    NO_CONVERGENCE,
    STOREY_FAILURE,
    STRENGTH_DROP,
)
from tierod.building.lv3.equilibrium import SolverState, Step, System, solve
from tierod.building.lv3.member_law import FIRST_FAILED
from tierod.building.lv3.sparse_rows import SparseRows, add_multiple, add_product, assign, inner
from tierod.core.arrays import Floats, Ints

_GOES_ON = -1
_GROWTH = 0.04
_RESOLUTION = 0.003
"""Of the way gone, how far a step may run past a loss of strength that matters."""
_FELT = 0.03
"""Of the peak base shear, a loss that matters."""
_HASTE = 4
"""Lengthens the steps after a drop, which only look for a higher peak."""
_SHORTEST = 1e-5
"""Of the way gone, a step so short that no shorter one is tried."""
_MOST_SETBACKS = 30
_ADAPTING = 0.15


class StepSizes(NamedTuple):
    """Displacements in m."""

    first: float
    longest: float
    refinement: float
    """Divides both."""
    last: float


class Push(NamedTuple):
    """One pushover's vectors, on the unknowns unless said otherwise."""

    gravity: Floats
    pattern: Floats
    deflection: Floats
    """Of the elastic frame under the pattern."""
    control: Floats
    base: Floats
    """The base shear from each of the members' forces."""
    leaning_base: Floats
    inertia: SparseRows
    """If it has entries, the pattern turns towards its product with the displacements."""
    resultant: Floats
    groups: Ints
    ends_with_a_storey: bool


class Rows(NamedTuple):
    """One for each equilibrium that a pushover finds."""

    curve: Floats
    members: Any
    """By row and member, what `damage.record_members` writes."""


DISPLACEMENT, APPLIED_SHEAR, PEAK, BASE_SHEAR, LAG, STOREY_YIELDED = COLUMNS = range(6)
"""Of the curve, in m and kN."""


@internal
def _record(
    system: System, solution: SolverState, push: Push, rows: Rows, at: int, step: Step
) -> None:
    sections, states, row = system.members.sections, solution.states, rows.curve[at]
    damage.record_members(sections, states, rows.members[at])
    moved = inner(push.control, solution.u) - inner(push.control, system.upright)
    row[DISPLACEMENT] = max(moved, rows.curve[max(at - 1, 0), DISPLACEMENT])
    row[APPLIED_SHEAR], row[LAG] = step.load_factor, step.lag
    row[PEAK] = max(step.load_factor, rows.curve[max(at - 1, 0), PEAK])
    row[BASE_SHEAR] = damage.base_shear(solution, push.base, push.leaning_base)
    row[STOREY_YIELDED] = damage.storey_has_yielded(states, push.groups)


@internal
def _has_dropped(row: Floats) -> bool:
    return bool(row[APPLIED_SHEAR] < KEPT_STRENGTH * row[PEAK])


@internal
def _loss_matters(before: Floats, after: Floats) -> bool:
    """Whether it is felt, or may be the end, so that a step must not run far past it."""
    shear, left, peak = before[APPLIED_SHEAR], after[APPLIED_SHEAR], after[PEAK]
    return bool(shear - left > _FELT * peak or left < (KEPT_STRENGTH + _FELT) * peak)


@internal
def _cascade(
    system: System, solution: SolverState, push: Push, pattern: Floats, rows: Rows, count: int
) -> tuple[int, int]:
    """Take strength from the members at their limit, and find equilibrium again, until none is.

    Gives the number of rows, and the place in ENDINGS if the pushover ends.
    """
    sections, states = system.members.sections, solution.states
    while not (
        _has_dropped(rows.curve[count - 1]) and damage.a_pier_has_failed(states, push.groups)
    ):
        if not damage.lose_strength(sections, states, False):
            return count, _GOES_ON
        # If no row follows, the last one must show what was lost.
        damage.record_members(sections, states, rows.members[count])
        if push.ends_with_a_storey and damage.storey_has_failed(states, push.groups):
            assign(rows.members[count - 1].reshape(-1), rows.members[count].reshape(-1))
            return count, STOREY_FAILURE
        solution.factors[0] = 0
        step = solve(system, solution, push.gravity, pattern)
        is_falling = step.load_factor < KEPT_STRENGTH * rows.curve[count - 1, PEAK]
        if step.has_fallen or (is_falling and not step.converged):
            assign(rows.members[count - 1].reshape(-1), rows.members[count].reshape(-1))
            return count, INSTABILITY
        if not step.converged or count == len(rows.curve) - 1:
            return count, NO_CONVERGENCE
        damage.commit(sections, states, False)
        _record(system, solution, push, rows, count, step)
        count += 1
    return count, STRENGTH_DROP


@internal
def _adapt(
    system: System, solution: SolverState, push: Push, pattern: Floats, share: float
) -> None:
    shape = solution.u.copy()
    add_multiple(shape, -1.0, system.upright)
    add_multiple(pattern, -share, pattern)
    add_product(pattern, share / inner(push.resultant, shape), push.inertia, shape)


@compiled
def pushover(
    system: System, solution: SolverState, push: Push, steps: StepSizes, rows: Rows
) -> tuple[int, int]:
    """Fill the rows; give their number and the place in ENDINGS. NTC 2018, 7.3.4.2.

    It advances the displacement on which the load pattern does work, so it follows any mechanism.
    While every pier stands it goes on through a drop, since a higher peak may follow. A step that
    does not converge, or that runs far past a loss that matters, is taken again shorter.
    """
    u, sections, states, curve = solution.u, system.members.sections, solution.states, rows.curve
    pattern, trend = push.pattern.copy(), push.deflection.copy()
    saved_u, saved_states = u.copy(), states.copy()
    count, travelled, shorter, setbacks = 0, 0.0, np.inf, 0
    _record(system, solution, push, rows, count, Step(True, 0.0, 0.0, False))
    count += 1
    while max(curve[count - 1, DISPLACEMENT], travelled) <= steps.last:
        length = min(max(steps.first, _GROWTH * travelled), steps.longest) / steps.refinement
        has_dropped, scale = _has_dropped(curve[count - 1]), max(travelled, steps.first)
        length = min(_HASTE * length if has_dropped else length, shorter)
        assign(saved_u, u)
        assign(saved_states, states)
        add_multiple(u, length / inner(pattern, trend), trend)
        step = solve(system, solution, push.gravity, pattern)
        filled, ending, overrun = count, NO_CONVERGENCE, 0.0
        if step.converged and count < len(curve) - 1:
            damage.commit(sections, states, False)
            _record(system, solution, push, rows, count, step)
            assign(trend, u)
            add_multiple(trend, -1.0, saved_u)
            overrun = length * (1 - damage.share_to_first_loss(sections, saved_states, states))
            filled, ending = _cascade(system, solution, push, pattern, rows, count + 1)

        last, resolution = curve[filled - 1], _RESOLUTION * scale / steps.refinement
        matters = ending != _GOES_ON or _loss_matters(curve[count], last)
        shorter = np.inf
        if matters and overrun > resolution and not has_dropped:
            shorter = length - overrun + resolution / 2
        elif ending == NO_CONVERGENCE and setbacks < _MOST_SETBACKS and length > _SHORTEST * scale:
            shorter, setbacks = length / 4, setbacks + 1
        if shorter < length:
            assign(u, saved_u)
            assign(states, saved_states)
            solution.factors[0] = 0
            continue
        if step.has_fallen and rows.members[count - 1, :, damage.CONDITION].max() >= FIRST_FAILED:
            return count, INSTABILITY
        if ending != _GOES_ON:
            return filled, ending
        count, travelled = filled, travelled + length
        # Past the peak, a change of pattern would pass for a loss of strength.
        if len(push.inertia.values) and last[APPLIED_SHEAR] >= last[PEAK]:
            _adapt(system, solution, push, pattern, _ADAPTING / steps.refinement)
    return count, DISPLACEMENT_LIMIT
