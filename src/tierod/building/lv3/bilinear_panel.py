"""The Circolare's panel: elastic within a polygonal yield surface, and plastic on it.

Beams and ties follow this law too, and so does any panel once it has failed.
"""

from typing import Any, NamedTuple

import numpy as np

from tierod.building.lv3.compiling import inlined
from tierod.building.lv3.frame import Kind
from tierod.building.lv3.member_state import WHOLE, softened
from tierod.building.lv3.strengths import (
    bending_drift,
    bending_drift_limit,
    follows_axial_force,
    shear_drift,
)
from tierod.masonry.materials import STRESS_BLOCK

ELASTIC, BENDING, SHEAR, BOTH, CORNER = range(5)
_TIE, _JUNCTION = int(Kind.TIE), int(Kind.JUNCTION)


class _Returned(NamedTuple):
    s: float
    d: float
    place: int
    """Where on the yield surface, from ELASTIC to CORNER."""


@inlined
def respond(section: Any, state: Any) -> None:
    """Masonry takes no tension and crushes; ties take no compression."""
    force = section.prestress + section.ka * state.stretch
    least, most = -np.inf, section.tension
    if follows_axial_force(section):
        least, most = -STRESS_BLOCK * section.fd * section.width * section.thickness, 0.0
    elif section.kind == _TIE:
        least = 0.0
    elif section.kind == _JUNCTION:
        least = -most
    state.axial = min(max(force, least), most)
    state.k_aa, state.k_as, state.k_ad = section.ka if least <= force <= most else 0.0, 0.0, 0.0

    ks, kd = state.stiffness * section.ks, state.stiffness * section.kd
    s, d, place = _return_mapping(state, ks, kd)
    state.s, state.d, state.place = s, d, place
    if place == BENDING:
        series = ks * kd / (ks + kd)
        state.k_ss, state.k_sd, state.k_dd = series, series if s * d < 0 else -series, series
    else:
        state.k_ss, state.k_sd = ks if place == ELASTIC else 0.0, 0.0
        state.k_dd = kd if place in (ELASTIC, SHEAR) else 0.0


@inlined
def _return_mapping(state: Any, ks: float, kd: float) -> _Returned:
    """The elastic trial forces, returned to the yield surface by the shortest way in energy."""
    trial_s = ks * (state.rotation_sum - state.plastic_s)
    trial_d = kd * (state.rotation_difference - state.plastic_d)
    s, d, moment, shear = abs(trial_s), abs(trial_d), state.moment, state.shear
    if (s + d <= moment and s <= shear and moment > 0) or ks == 0:
        return _Returned(trial_s, trial_d, ELASTIC)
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
    return _Returned(np.copysign(s, trial_s), np.copysign(d, trial_d), place)


@inlined
def commit(section: Any, state: Any, is_cyclic: bool) -> None:
    """In cycles, its stiffness falls as its ductility grows."""
    if state.place == ELASTIC:
        return
    flow = abs(state.rotation_sum - state.plastic_s - state.s / (state.stiffness * section.ks))
    if state.place in (SHEAR, BOTH):
        state.shear_flow += flow
    else:
        state.bending_flow += flow
    state.in_shear = state.shear_flow > state.bending_flow
    if is_cyclic and abs(state.s) > 0.2 * min(state.moment, state.shear) > 0:
        ductility = section.ks * abs(state.rotation_sum / state.s)
        state.stiffness = state.damped = min(state.stiffness, softened(ductility))
    state.plastic_s = state.rotation_sum - state.s / (state.stiffness * section.ks)
    state.plastic_d = state.rotation_difference - state.d / (state.stiffness * section.kd)


@inlined
def drift_ratio(section: Any, state: Any) -> float:
    """The way in which it has yielded most sets its limit."""
    if state.bending_flow + state.shear_flow == 0:
        return 0.0
    if section.is_brittle and state.bending_flow > 0:
        return 1.0
    if not state.in_shear:
        return bending_drift(section, state) / bending_drift_limit(section, state.axial)
    limit = section.shear_drift if state.stage == WHOLE else section.bending_drift
    return float(shear_drift(section, state) / limit)
