"""The compiled law of one member: elastic within a polygonal yield surface, and plastic on it.

A member's forces are its axial force N in kN, pulling positive, and the half sum s and half
difference d of its end moments in kNm. Its shear is 2 s / length, and its larger end moment |s| +
|d|.
"""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar, cast

import numpy as np
from numba import njit

from tierod.building.lv3.frame import Kind
from tierod.core.arrays import Floats
from tierod.masonry import panels

Function = TypeVar("Function", bound=Callable[..., Any])


def compiled(function: Function) -> Function:
    return cast(Function, njit(cache=True, nogil=True, error_model="numpy")(function))


ELASTIC, BENDING, SHEAR, BOTH, CORNER = range(5)
WHOLE, CRACKED, FAILED = range(3)

STATE = np.dtype(
    [
        (name, np.float64)
        for name in (
            *("plastic_s", "plastic_d", "moment", "shear", "stiffness", "stage"),
            *("bending_flow", "shear_flow", "is_sliding"),
            *("moment_gap", "shear_gap", "pace"),
        )
    ]
)
"""What a member remembers. `moment` and `shear` are its present limits on |s| + |d| and on |s|."""


class AxialForce(NamedTuple):
    force: float
    is_elastic: bool


class Strengths(NamedTuple):
    """In kNm."""

    moment: float
    """The limit on |s| + |d|."""
    shear: float
    """The limit on |s|: the shear strength times half the length."""
    is_sliding: bool
    """Whether sliding sets that limit."""


class Returned(NamedTuple):
    s: float
    d: float
    place: int
    """Where on the yield surface, from ELASTIC to CORNER."""


_PIER, _TIE = int(Kind.PIER), int(Kind.TIE)
_UNIT_CRACKING = 2.3
"""The divisor of eq. C8.7.1.18."""
_HIGH_STRESS = 0.2
"""Of fd, above which C7.8.2.2.1 lowers the drift limit in bending."""

bending_strength = compiled(panels.bending_strength)
diagonal_strength = compiled(panels.diagonal_strength)
stepped_strength = compiled(panels.stepped_strength)
sliding_strength = compiled(panels.sliding_strength)


@compiled
def axial_force(section: Any, stretch: float) -> AxialForce:
    """In kN, for a stretch in m. Piers take no tension and crush; ties take no compression."""
    force = section.prestress + section.ka * stretch
    least, most = -np.inf, section.tension
    if section.kind == _PIER and section.fd > 0:
        least, most = -0.85 * section.fd * section.width * section.thickness, 0.0
    elif section.kind == _TIE:
        least = 0.0
    return AxialForce(min(max(force, least), most), least <= force <= most)


@compiled
def strengths(section: Any, stage: float, forces: Floats) -> Strengths:
    """The yield surface under these forces. Circolare 2019, C8.7.1.3.1.1."""
    if stage == FAILED:
        return Strengths(0.0, 0.0, False)
    if section.kind != _PIER or section.fd == 0:
        share = section.residual if stage == CRACKED else 1.0
        return Strengths(section.moment, share * section.shear_strength * section.length / 2, False)
    axial, width, height, t = -forces[0], section.width, section.length, section.thickness
    shear = np.inf
    if section.tensile > 0:
        shear = diagonal_strength(axial, width, height, t, section.tensile)
    if section.interlocking > 0:
        shear = min(
            shear / _UNIT_CRACKING,
            stepped_strength(axial, width, height, t, section.fv0, section.interlocking),
        )
    sliding = np.inf
    if section.friction > 0:
        s, d = abs(forces[1]), abs(forces[2])
        shear_span = height / 2 * (1 + min(d / s, 3.0)) if s > 0 else height / 2
        sliding = sliding_strength(axial, width, t, section.fv0, section.friction, shear_span)
        if np.isfinite(section.sliding_limit):
            breaking = sliding_strength(axial, width, t, section.sliding_limit, 0.0, shear_span)
            sliding = min(sliding, breaking)
    return Strengths(
        bending_strength(axial, width, t, section.fd),
        min(shear, sliding) * height / 2,
        sliding < shear,
    )


@compiled
def return_mapping(section: Any, state: Any, sum_rotation: float, difference: float) -> Returned:
    """The elastic trial forces, returned to the yield surface by the shortest way in energy."""
    ks, kd = state.stiffness * section.ks, state.stiffness * section.kd
    trial_s, trial_d = ks * (sum_rotation - state.plastic_s), kd * (difference - state.plastic_d)
    s, d, moment, shear = abs(trial_s), abs(trial_d), state.moment, state.shear
    if s + d <= moment and s <= shear and moment > 0:
        return Returned(trial_s, trial_d, ELASTIC)
    if shear + d <= moment and s > shear:
        s, place = shear, SHEAR
    else:
        flow = (s + d - moment) / (ks + kd)
        s, d, place = s - ks * flow, d - kd * flow, BENDING
        if s >= min(shear, moment):
            s = min(shear, moment)
            d, place = moment - s, BOTH if shear < moment else CORNER
        elif s <= 0:
            s, d, place = 0.0, moment, CORNER
    return Returned(np.copysign(s, trial_s), np.copysign(d, trial_d), place)


@compiled
def drift_ratio(section: Any, state: Any, strains: Floats, axial: float, place: int) -> float:
    """The drift over that at which the member next loses strength.

    Drift is the chord rotation of eq. C8.7.1.13. In bending a pier's is that of its worse end: the
    mean would let one that rocks on its foot alone sway twice as far as its limit.
    """
    has_yielded = place != ELASTIC or state.bending_flow + state.shear_flow > 0
    if state.stage == FAILED or not has_yielded:
        return 0.0
    if section.is_brittle and place in (BENDING, CORNER):
        return 1.0
    in_shear = state.shear_flow > state.bending_flow or (
        state.bending_flow == 0 and place in (SHEAR, BOTH)
    )
    limit = section.shear_drift if in_shear and state.stage == WHOLE else section.bending_drift
    if section.crushing_drift > 0 and section.fd > 0 and not in_shear:
        stress = -axial / (section.fd * section.width * section.thickness)
        if stress > _HIGH_STRESS:
            limit = min(limit, section.crushing_drift * (1 - stress))
    uneven = abs(strains[2]) if section.kind == _PIER and not in_shear else 0.0
    return float((abs(strains[1]) + uneven) / 2 / limit)


@compiled
def commit_plastic_strains(
    section: Any, state: Any, strains: Floats, forces: Floats, place: int, softening: float
) -> None:
    """Make a converged step the new start. With `softening`, stiffness falls as ductility grows."""
    if place == ELASTIC or section.ks == 0:
        return
    flow = abs(strains[1] - state.plastic_s - forces[1] / (state.stiffness * section.ks))
    if state.stage != FAILED:
        if place in (SHEAR, BOTH):
            state.shear_flow += flow
        else:
            state.bending_flow += flow
    if softening > 0 and abs(strains[1]) > 0:
        ductility = section.ks * abs(strains[1]) / max(abs(forces[1]), 1e-9)
        if abs(forces[1]) > 0.2 * min(state.moment, state.shear) > 0:
            state.stiffness = max(min(state.stiffness, ductility**-softening), 0.1)
    state.plastic_s = strains[1] - forces[1] / (state.stiffness * section.ks)
    state.plastic_d = strains[2] - forces[2] / (state.stiffness * section.kd)
