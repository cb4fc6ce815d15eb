"""Compiled passes over a frame's members once a step has converged."""

from typing import Any

import numpy as np

from tierod.building.lv3 import member_law
from tierod.building.lv3.compiling import compiled, internal
from tierod.building.lv3.equilibrium import SolverState
from tierod.building.lv3.member_state import FAILED
from tierod.building.lv3.sparse_rows import inner
from tierod.building.lv3.strengths import PIER, bending_drift, shear_drift
from tierod.core.arrays import Floats, Ints

AXIAL, S, D, DRIFT, CONDITION = range(5)
"""What `record_members` writes of each, in kN and kNm."""


@compiled
def commit(sections: Any, states: Any, is_cyclic: bool) -> None:
    for e in range(len(states)):
        member_law.commit(sections[e], states[e], is_cyclic)


@compiled
def lose_strength(sections: Any, states: Any, spares_piers: bool) -> bool:
    """Crack or fail the members that are at their drift limit, and say whether any was."""
    any_lost = False
    for e in range(len(states)):
        is_spared = spares_piers and sections[e].kind == PIER
        if not is_spared and member_law.drift_ratio(sections[e], states[e]) >= 1:
            member_law.lose_strength(sections[e], states[e])
            any_lost = True
    return any_lost


@internal
def share_to_first_loss(sections: Any, before: Any, after: Any) -> float:
    """How far through a step a member first reached its drift limit; 1 if none did."""
    share = 1.0
    for e in range(len(after)):
        now = member_law.drift_ratio(sections[e], after[e])
        if now >= 1:
            then = member_law.drift_ratio(sections[e], before[e])
            share = min(share, (1 - then) / (now - then) if then < 1 else 0.0)
    return share


@internal
def a_pier_has_failed(states: Any, groups: Ints) -> bool:
    failed = 0
    for e in range(len(groups)):
        failed += groups[e] >= 0 and states[e].stage == FAILED
    return failed > 0


@internal
def storey_has_failed(states: Any, groups: Ints) -> bool:
    """Whether all the piers of one storey of one wall are past their drift limit. C8.7.1.3.1."""
    standing = np.zeros(groups.max() + 1)
    for e in range(len(groups)):
        if groups[e] >= 0 and states[e].stage != FAILED:
            standing[groups[e]] += 1
    return bool(standing.min() == 0)


@internal
def storey_has_yielded(states: Any, groups: Ints) -> bool:
    """Whether all the piers of one storey of one wall have reached a strength. C8.7.1.3.1."""
    elastic = np.zeros(groups.max() + 1)
    for e in range(len(groups)):
        if groups[e] >= 0 and not member_law.has_yielded(states[e]):
            elastic[groups[e]] += 1
    return bool(elastic.min() == 0)


@internal
def base_shear(solution: SolverState, base: Floats, leaning_base: Floats) -> float:
    """In kN, given that of a unit of each member's forces, and of each unknown's leaning."""
    states, total = solution.states, inner(leaning_base, solution.leaning)
    for e in range(len(base) // 3):
        state = states[e]
        total += base[3 * e] * state.axial + base[3 * e + 1] * state.s + base[3 * e + 2] * state.d
    return total


@internal
def record_members(sections: Any, states: Any, rows: Any) -> None:
    """The drift is the one that its limit is set against."""
    for e in range(len(rows)):
        state = states[e]
        rows[e, AXIAL], rows[e, S], rows[e, D] = state.axial, state.s, state.d
        rows[e, DRIFT] = (
            shear_drift(sections[e], state) if state.in_shear else bending_drift(sections[e], state)
        )
        rows[e, CONDITION] = member_law.condition(state)


@compiled
def conditions(states: Any) -> Ints:
    """As places in CONDITIONS."""
    found = np.empty(len(states), dtype=np.int64)
    for e in range(len(states)):
        found[e] = member_law.condition(states[e])
    return found
