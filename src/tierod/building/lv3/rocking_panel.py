"""A panel that rocks: three no-tension joints and a shear spring, in series.

The joints, at the ends and the middle, stand for 1/6, 2/3 and 1/6 of the length, which gives
Timoshenko's stiffness while they are closed. They carry the moments s + d, d and s - d. As they
open the panel lengthens, and its moment tends to that of NTC 2018, eq. 7.8.2.
"""

from typing import Any, NamedTuple

import numpy as np

from tierod.building.lv3.compiling import inlined, internal
from tierod.building.lv3.joint import Bed, JointForces, joint_forces, keep_crushing
from tierod.building.lv3.line_search import MOST_TRIALS, is_found, narrowed, whole_step
from tierod.building.lv3.member_state import WHOLE, softened
from tierod.building.lv3.shear_spring import degrade, spring_force
from tierod.building.lv3.strengths import (
    bending_drift,
    bending_drift_limit,
    shear_drift,
    take_strengths,
)
from tierod.masonry.materials import STRESS_BLOCK

_END, _MIDDLE = 1 / 6, 2 / 3
_FLOOR = 1e-8
_MOST_ITERATIONS = 60


class _Parts(NamedTuple):
    """One value for each strain of the joints and the spring: strains, forces, or their changes."""

    start_axial: float
    start_bending: float
    middle_axial: float
    middle_bending: float
    end_axial: float
    end_bending: float
    shear: float


class _Resistance(NamedTuple):
    start: JointForces
    middle: JointForces
    end: JointForces
    shear: float
    shear_flexibility: float


@inlined
def _bed(section: Any, share: float) -> Bed:
    stiffness = section.ka / (section.width * share)
    return Bed(section.width, stiffness, STRESS_BLOCK * section.fd * section.thickness / stiffness)


@inlined
def _spring_stiffness(section: Any) -> float:
    return float(section.shear * section.length / 4)


@inlined
def _resistance(section: Any, state: Any, strains: _Parts) -> _Resistance:
    end, middle = _bed(section, _END), _bed(section, _MIDDLE)
    stiffness = state.stiffness * _spring_stiffness(section)
    spring = spring_force(state.spring, strains.shear, stiffness, state.shear)
    return _Resistance(
        joint_forces(end, state.start, strains.start_axial, strains.start_bending),
        joint_forces(middle, state.middle, strains.middle_axial, strains.middle_bending),
        joint_forces(end, state.end, strains.end_axial, strains.end_bending),
        spring.force,
        1 / (spring.tangent + _FLOOR * stiffness),
    )


@inlined
def _unbalanced(state: Any, parts: _Resistance) -> _Parts:
    """What the panel's forces ask of each part, less what that part bears."""
    return _Parts(
        state.axial - parts.start.axial,
        state.s + state.d - parts.start.moment,
        state.axial - parts.middle.axial,
        state.d - parts.middle.moment,
        state.axial - parts.end.axial,
        state.s - state.d - parts.end.moment,
        state.s - parts.shear,
    )


@inlined
def _yielding(parts: _Resistance, forces: _Parts) -> _Parts:
    """The strains that more forces would add, along the tangents."""
    start, middle, end = parts.start, parts.middle, parts.end
    return _Parts(
        start.f_nn * forces.start_axial + start.f_nm * forces.start_bending,
        start.f_nm * forces.start_axial + start.f_mm * forces.start_bending,
        middle.f_nn * forces.middle_axial + middle.f_nm * forces.middle_bending,
        middle.f_nm * forces.middle_axial + middle.f_mm * forces.middle_bending,
        end.f_nn * forces.end_axial + end.f_nm * forces.end_bending,
        end.f_nm * forces.end_axial + end.f_mm * forces.end_bending,
        parts.shear_flexibility * forces.shear,
    )


@inlined
def _moved(a: _Parts, step: _Parts, length: float) -> _Parts:
    return _Parts(
        a[0] + length * step[0],
        a[1] + length * step[1],
        a[2] + length * step[2],
        a[3] + length * step[3],
        a[4] + length * step[4],
        a[5] + length * step[5],
        a[6] + length * step[6],
    )


@inlined
def _work(a: _Parts, b: _Parts) -> float:
    joints = a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3] + a[4] * b[4] + a[5] * b[5]
    return joints + a[6] * b[6]


@inlined
def _set_tangent(section: Any, state: Any, parts: _Resistance) -> None:
    """The inverse of the parts' summed flexibilities. A strut's axial force is no unknown."""
    start, middle, end = parts.start, parts.middle, parts.end
    f_aa = start.f_nn + middle.f_nn + end.f_nn
    f_as, f_ad = start.f_nm + end.f_nm, start.f_nm + middle.f_nm - end.f_nm
    f_ss, f_sd = start.f_mm + end.f_mm + parts.shear_flexibility, start.f_mm - end.f_mm
    f_dd = start.f_mm + middle.f_mm + end.f_mm

    # By elimination: cofactors would lose every digit where a joint is open.
    by_a = 0.0 if section.strut else 1 / f_aa
    s_on_a, d_on_a = f_as * by_a, f_ad * by_a
    by_s, coupling = 1 / (f_ss - s_on_a * f_as), f_sd - s_on_a * f_ad
    d_on_s = coupling * by_s
    state.k_dd = 1 / (f_dd - d_on_a * f_ad - d_on_s * coupling)
    state.k_sd = -d_on_s * state.k_dd
    state.k_ss = by_s - d_on_s * state.k_sd
    state.k_ad = -s_on_a * state.k_sd - d_on_a * state.k_dd
    state.k_as = -s_on_a * state.k_ss - d_on_a * state.k_sd
    state.k_aa = by_a - s_on_a * state.k_as - d_on_a * state.k_ad


@inlined
def _set_forces(section: Any, state: Any, strains: _Parts, parts: _Resistance) -> None:
    """Those under which, along their tangents, the parts' strains add up to the panel's."""
    # Starting near the answer keeps the digits that a large flexibility would cancel.
    state.axial = -section.strut if section.strut else parts.middle.axial
    state.s, state.d = parts.shear, (parts.start.moment - parts.end.moment) / 2
    own = _moved(strains, _yielding(parts, _unbalanced(state, parts)), 1.0)
    a = state.stretch - own.start_axial - own.middle_axial - own.end_axial
    s = state.rotation_sum - own.start_bending - own.end_bending - own.shear
    d = state.rotation_difference - own.start_bending - own.middle_bending + own.end_bending
    state.axial += state.k_aa * a + state.k_as * s + state.k_ad * d
    state.s += state.k_as * a + state.k_ss * s + state.k_sd * d
    state.d += state.k_ad * a + state.k_sd * s + state.k_dd * d


@internal
def respond(section: Any, state: Any, tolerance: float) -> bool:
    """Share the strains among the parts so that their energy is least, by Newton's method.

    False if their forces do not come to agree within `tolerance`, in kN and kNm.
    """
    start, middle, end = state.start, state.middle, state.end
    strains = _Parts(
        start.opening,
        start.rotation,
        middle.opening,
        middle.rotation,
        end.opening,
        end.rotation,
        state.spring.strain,
    )
    parts, is_balanced = _resistance(section, state, strains), False
    for iteration in range(_MOST_ITERATIONS):
        _set_tangent(section, state, parts)
        _set_forces(section, state, strains, parts)
        unbalanced = _unbalanced(state, parts)
        step = _yielding(parts, unbalanced)
        if iteration > 0 and _work(unbalanced, unbalanced) < tolerance**2:
            is_balanced = True
            break
        first_slope = -_work(unbalanced, step)
        search, tried = whole_step(first_slope), strains
        for trial in range(MOST_TRIALS):
            tried = _moved(strains, step, search.length)
            parts = _resistance(section, state, tried)
            slope = -_work(_unbalanced(state, parts), step)
            # The first step is taken whole, since it brings the parts to the panel's new strains.
            if iteration == 0 or is_found(first_slope, slope, trial, iteration):
                break
            search = narrowed(search, slope, trial)
        strains = tried
    start.opening, start.rotation, middle.opening, middle.rotation = strains[:4]
    end.opening, end.rotation, state.spring.strain = strains[4:]
    if section.strut:
        state.axial, state.k_aa = section.ka * state.stretch, section.ka
    return is_balanced


@inlined
def commit(section: Any, state: Any, is_cyclic: bool) -> None:
    """In cycles, crushed toes keep their set, and diagonal cracks soften the spring."""
    spring, stiffness = state.spring, _spring_stiffness(section)
    force, tangent = spring_force(spring, spring.strain, state.stiffness * stiffness, state.shear)
    spring.last_strain, spring.last_force = spring.strain, force
    take_strengths(section, state)
    spring.peak = max(spring.peak, abs(force))
    slip = spring.strain - force / stiffness
    if tangent == 0:
        state.shear_flow = max(state.shear_flow, abs(slip))
    # It counts as at its bending strength from where the bilinear panel would yield.
    bent = state.rotation_sum - slip
    excess = section.ks * abs(bent) + section.kd * abs(state.rotation_difference) - state.moment
    if excess > 0:
        state.bending_flow = max(state.bending_flow, excess / section.ks)
    in_bending = bending_drift(section, state) / bending_drift_limit(section, state.axial)
    in_shear = _shear_ratio(section, state)
    state.in_shear = (
        in_shear > in_bending if max(in_shear, in_bending) >= 1 else state.shear_flow > 0
    )
    if not is_cyclic:
        return
    if tangent == 0 and not state.is_sliding:
        state.stiffness = min(state.stiffness, degrade(spring, stiffness))
    keep_crushing(_bed(section, _END), state.start)
    keep_crushing(_bed(section, _END), state.end)
    state.damped = state.stiffness * softened(_opening_ductility(section, state, bent))


@inlined
def _opening_ductility(section: Any, state: Any, bent: float) -> float:
    """The forces that it would bear with closed joints over its own, in the norm of energy."""
    borne = state.axial**2 / section.ka + state.s**2 / section.ks + state.d**2 / section.kd
    closed = section.ka * state.stretch**2 + section.ks * bent**2
    closed += section.kd * state.rotation_difference**2
    return float(np.sqrt(closed / max(borne, 1e-30)))


@inlined
def _shear_ratio(section: Any, state: Any) -> float:
    """The drift over its limit in shear, but under 1 unless shear is how it fails.

    That is so if its shear strength is the lesser, or if half of its drift has been slip.
    """
    if state.stage != WHOLE or state.rotation_sum == 0:
        return 0.0
    rocking = state.moment * abs(state.s)
    by_strength = rocking / (state.shear * (abs(state.s) + abs(state.d))) if rocking > 0 else 0.0
    by_slip = state.shear_flow / shear_drift(section, state)
    return float(min(shear_drift(section, state) / section.shear_drift, max(by_strength, by_slip)))


@inlined
def drift_ratio(section: Any, state: Any) -> float:
    in_bending = bending_drift(section, state) / bending_drift_limit(section, state.axial)
    return max(in_bending, _shear_ratio(section, state))
