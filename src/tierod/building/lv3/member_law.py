"""The one interface to a member's law, behind which sit the rocking and the bilinear panel.

Each panel has `respond`, `commit` and `drift_ratio`, which take a member's section and its state.
"""

from typing import Any

import numpy as np

from tierod.building.lv3 import bilinear_panel, rocking_panel
from tierod.building.lv3.compiling import inlined
from tierod.building.lv3.member_state import CRACKED, FAILED, WHOLE
from tierod.building.lv3.strengths import follows_axial_force, strengths, take_strengths

CONDITIONS = ("elastic", "bending", "shear", "sliding", "failed_bending", "failed_shear")
_ELASTIC, _BENDING, _SHEAR, _SLIDING, _FAILED_BENDING, _FAILED_SHEAR = range(len(CONDITIONS))
FIRST_FAILED = _FAILED_BENDING
"""Conditions from here on are past a drift limit."""
_BINDS = 0.999
_MARGIN_WEIGHT, _MOST_WEIGHED = 4, 0.01
_SLACK = 0.002
"""Times fd t l^2, a strength so small that a change in it does not count."""


@inlined
def _rocks(section: Any, state: Any) -> bool:
    return bool(section.rocks and state.stage != FAILED)


@inlined
def respond(section: Any, state: Any, tolerance: float) -> bool:
    """Set its forces and its tangent from its strains. False if it found none."""
    if _rocks(section, state):
        return rocking_panel.respond(section, state, tolerance)
    bilinear_panel.respond(section, state)
    return True


@inlined
def commit(section: Any, state: Any, is_cyclic: bool) -> None:
    """Make a converged step the new start."""
    if state.stage == FAILED:
        return
    if section.rocks:
        rocking_panel.commit(section, state, is_cyclic)
    else:
        bilinear_panel.commit(section, state, is_cyclic)
        take_strengths(section, state)


@inlined
def drift_ratio(section: Any, state: Any) -> float:
    """Its drift, once committed, over that at which it next loses strength."""
    if state.stage == FAILED:
        return 0.0
    if section.rocks:
        return rocking_panel.drift_ratio(section, state)
    return bilinear_panel.drift_ratio(section, state)


@inlined
def lose_strength(section: Any, state: Any) -> None:
    """A spandrel that cracks keeps its lintel's strength, and a pier that fails keeps its load."""
    if state.stage == WHOLE and section.residual > 0 and state.in_shear:
        state.stage = CRACKED
    else:
        state.stage, state.damped = FAILED, 0.0
    take_strengths(section, state)


@inlined
def _against_rocking(lag: float, margin: float) -> float:
    """A lag counts for more where sliding comes only just before rocking, as it decides which."""
    weighed = lag / min(max(_MARGIN_WEIGHT * margin, 1 / _MARGIN_WEIGHT**2), 1.0)
    return max(lag, min(weighed, _MOST_WEIGHED))


@inlined
def follow_axial_force(section: Any, state: Any, allowed: float) -> float:
    """Give the share by which a strength that binds lags behind that of its forces.

    Past what is `allowed`, the strength moves towards it. One that overshoots halves its pace, or
    it could swing between two values for ever. A step's first call allows nothing.
    """
    if state.stage == FAILED or not follows_axial_force(section):
        return 0.0
    moment, shear, is_sliding = strengths(section, state.stage, state.axial, state.s, state.d)
    moment_gap, shear_gap = moment - state.moment, shear - state.shear
    slack = _SLACK * section.fd * section.width**2 * section.thickness
    s, d, lag, turn = abs(state.s), abs(state.d), 0.0, 0.0
    if allowed == 0:
        state.pace, state.moment_gap, state.shear_gap = 1.0, 0.0, 0.0
    if not section.rocks and s + d >= min(moment, state.moment) * _BINDS:
        lag, turn = abs(moment_gap) / (moment + slack), moment_gap * state.moment_gap
    if s >= min(shear, state.shear) * _BINDS:
        # Sliding may cease to be a limit, or become one. The lag is then in what the panel bears.
        held = state.shear if np.isfinite(state.shear) else s
        due = shear if np.isfinite(shear) else moment * s / max(s + d, 1e-12)
        lag = max(lag, abs(due - held) / (due + slack))
        turn += shear_gap * state.shear_gap
        if section.rocks and is_sliding and moment > 0:
            lag = _against_rocking(lag, 1 - shear * (1 + d / max(s, 1e-12)) / moment)
    if lag > allowed:
        state.pace = min(state.pace * (0.5 if turn < 0 else 1.2), 1.0)
        state.moment_gap, state.shear_gap = moment_gap, shear_gap
        state.moment += state.pace * moment_gap
        state.shear = state.shear + state.pace * shear_gap if np.isfinite(shear_gap) else shear
    return lag


@inlined
def has_yielded(state: Any) -> bool:
    return bool(state.stage != WHOLE or state.bending_flow + state.shear_flow > 0)


@inlined
def condition(state: Any) -> int:
    """Its place in CONDITIONS."""
    if state.stage == FAILED:
        return _FAILED_SHEAR if state.in_shear else _FAILED_BENDING
    if state.stage == CRACKED:
        return _FAILED_SHEAR
    if state.in_shear:
        return _SLIDING if state.is_sliding else _SHEAR
    return _BENDING if state.bending_flow > 0 else _ELASTIC
