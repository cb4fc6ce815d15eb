"""A member's strengths and drift limits by the Circolare, which both kinds of panel obey."""

from typing import Any, NamedTuple

import numpy as np

from tierod.building.lv3.compiling import compiled, inlined
from tierod.building.lv3.frame import Kind
from tierod.building.lv3.member_state import CRACKED, FAILED, WHOLE
from tierod.core.arrays import Floats
from tierod.masonry import panels

PIER = int(Kind.PIER)
_UNIT_CRACKING = 2.3
"""The divisor of eq. C8.7.1.18."""
_HIGH_STRESS = 0.2
"""Of fd, above which C7.8.2.2.1 lowers the drift limit in bending."""
_GRIP = 1e-4
"""Times fd t l^2, keeps a panel that has lifted off from sliding where its joints could open."""

_bending_strength = inlined(panels.bending_strength)
_diagonal_strength = inlined(panels.diagonal_strength)
_stepped_strength = inlined(panels.stepped_strength)
_sliding_strength = inlined(panels.sliding_strength)


class Strengths(NamedTuple):
    """In kNm."""

    moment: float
    """The limit on |s| + |d|."""
    shear: float
    """The limit on |s|: the shear strength times half the length."""
    is_sliding: bool
    """Whether sliding sets that limit."""


@inlined
def follows_axial_force(section: Any) -> bool:
    """Whether its strengths depend on the axial force that the frame gives it."""
    return bool(section.fd > 0 and (section.kind == PIER or (section.rocks and not section.strut)))


@inlined
def strengths(section: Any, stage: float, axial: float, s: float, d: float) -> Strengths:
    """Under these forces, in kN and kNm. Circolare 2019, C8.7.1.3.1.1."""
    if stage == FAILED:
        return Strengths(0.0, 0.0, False)
    lever = (section.residual if stage == CRACKED else 1.0) * section.length / 2
    if not follows_axial_force(section):
        return Strengths(section.moment, lever * section.shear_strength, False)
    load, width, height, t = -axial, section.width, section.length, section.thickness
    cracking = np.inf
    if section.tensile > 0:
        cracking = _diagonal_strength(load, width, height, t, section.tensile)
    if section.interlocking > 0:
        stepped = _stepped_strength(load, width, height, t, section.fv0, section.interlocking)
        cracking = min(cracking / _UNIT_CRACKING, stepped)
    moment, sliding = _bending_strength(load, width, t, section.fd), np.inf
    if section.friction > 0:
        shear_span = height / 2 * (1 + min(abs(d / s), 3.0)) if s != 0 else height / 2
        sliding = _sliding_strength(load, width, t, section.fv0, section.friction, shear_span)
        if np.isfinite(section.sliding_limit):
            breaking = _sliding_strength(load, width, t, section.sliding_limit, 0.0, shear_span)
            sliding = min(sliding, breaking)
        # Just above the rocking strength it would bind by its lag alone, and hold the joints shut.
        if section.rocks and sliding * shear_span >= moment:
            sliding = np.inf
    least = _GRIP * section.fd * width**2 * t if section.rocks else 0.0
    return Strengths(moment, max(lever * min(cracking, sliding), least), sliding < cracking)


@inlined
def take_strengths(section: Any, state: Any) -> None:
    """Those of its stage and its present forces."""
    found = strengths(section, state.stage, state.axial, state.s, state.d)
    state.moment, state.shear = found.moment, found.shear
    if abs(state.s) >= 0.99 * found.shear or state.shear_flow == 0:
        state.is_sliding = found.is_sliding


@compiled
def all_strengths(sections: Any, forces: Floats) -> Floats:
    """The limits on |s| + |d| and on |s| of whole members, each under its N, s and d."""
    limits = np.empty((2, len(sections)))
    for e in range(len(sections)):
        found = strengths(sections[e], WHOLE, forces[e, 0], forces[e, 1], forces[e, 2])
        limits[0, e], limits[1, e] = found.moment, found.shear
    return limits


@inlined
def shear_drift(section: Any, state: Any) -> float:
    """The mean of the chord rotations of eq. C8.7.1.13; in sliding, that of the end that slides."""
    return bending_drift(section, state) if state.is_sliding else float(abs(state.rotation_sum) / 2)


@inlined
def bending_drift(section: Any, state: Any) -> float:
    """A pier's is that of its worse end.

    The mean would let one that rocks on its foot alone sway twice as far as its limit.
    """
    uneven = abs(state.rotation_difference) if section.kind == PIER else 0.0
    return float((abs(state.rotation_sum) + uneven) / 2)


@inlined
def bending_drift_limit(section: Any, axial: float) -> float:
    """Lower under a high stress. C8.7.1.3.1.1 and C7.8.2.2.1."""
    if section.crushing_drift > 0 and section.fd > 0:
        stress = -axial / (section.fd * section.width * section.thickness)
        if stress > _HIGH_STRESS:
            return float(min(section.bending_drift, section.crushing_drift * (1 - stress)))
    return float(section.bending_drift)


@compiled
def bending_drift_limits(sections: Any, axial: Floats) -> Floats:
    limits = np.empty(len(sections))
    for e in range(len(sections)):
        limits[e] = bending_drift_limit(sections[e], axial[e])
    return limits
