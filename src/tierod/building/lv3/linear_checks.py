"""A frame's piers under the response spectrum and under lateral forces (NTC 2018, 7.3.3)."""

from dataclasses import dataclass
from math import pi
from typing import NamedTuple

import numpy as np

from tierod.building.basis.modal import cqc, srss, with_companions
from tierod.building.lv3.eccentricity import ECCENTRICITIES, eccentric_factors
from tierod.building.lv3.frame import Frame, Kind
from tierod.building.lv3.linear import AXES, Elastic
from tierod.building.lv3.strengths import all_strengths
from tierod.core.arrays import Floats, floats
from tierod.hazard.spectrum import Spectrum
from tierod.hazard.units import G

PARTIAL_FACTOR = 2
"""gamma M under seismic actions, beside the confidence factor. Circolare 2019, C8.7.1."""
_DIVIDED = ("fd", "tensile", "fv0", "friction", "sliding_limit")


@dataclass(frozen=True)
class LinearCheck:
    method: str
    base_shear: Floats
    """In kN, in x and y, each under its own action."""
    acceleration_factor: float
    """At which the first pier reaches the design strength that it has under gravity."""
    pier: int
    """That pier's place among the members. At a factor of 0, the one furthest past its strength."""


class _Effects(NamedTuple):
    """Of the action along one axis."""

    moments: Floats
    """In kNm: s and the two end moments, by member."""
    base_shear: float


def linear_checks(
    elastic: Elastic, spectrum: Spectrum, q: float, gravity_forces: Floats
) -> list[LinearCheck]:
    """With the accidental eccentricity, and all of one action with 30 % of the other.

    `gravity_forces` are each member's N, s and d.
    """
    frame, modes = elastic.frame, elastic.modes
    accelerations = G * spectrum.design(np.minimum(modes.periods, spectrum.longest_period), q)
    amplitudes = modes.factors.T * accelerations * (modes.periods / (2 * pi)) ** 2
    by_mode, shears = _moments(frame, modes.shapes), modes.factors.T**2 * accelerations
    effects = {
        name: [
            _Effects(rule(by_mode * amplitude, modes.periods), float(rule(shear, modes.periods)))
            for amplitude, shear in zip(amplitudes, shears, strict=True)
        ]
        for name, rule in (("cqc", cqc), ("srss", srss))
    }
    lateral = [_lateral_force(elastic, axis, spectrum, accelerations) for axis in range(2)]
    effects["lateral_force"] = [centred for centred, _ in lateral]
    torsion = floats([moments for _, moments in lateral])

    piers = np.flatnonzero(frame.sections["kind"] == Kind.PIER)
    spare = _spare_strength(frame.sections[piers], gravity_forces[piers])
    checks = []
    for name, by_axis in effects.items():
        demand = with_companions(floats([one.moments for one in by_axis]) + torsion)[:, piers]
        factors = (spare / np.maximum(demand, 1e-12)).min(axis=0)
        first = int(factors.argmin() if factors.min() > 0 else spare.min(axis=0).argmin())
        base_shear = floats([one.base_shear for one in by_axis])
        checks.append(
            LinearCheck(name, base_shear, max(float(factors[first]), 0), int(piers[first]))
        )
    return checks


def _spare_strength(sections: np.ndarray, forces: Floats) -> Floats:
    """In kNm, what gravity leaves of the design limits on s and on the two end moments.

    Circolare 2019, C8.7.1.3.1.1. Sliding has all of fv0 + 0.4 sigma divided (NTC 2018, 7.8.2.2.2).
    """
    design = sections.copy()
    for name in _DIVIDED:
        design[name] /= PARTIAL_FACTOR
    moment, shear = all_strengths(design, forces)
    s, d = forces[:, 1], forces[:, 2]
    return floats([shear - np.abs(s), moment - np.abs(s + d), moment - np.abs(s - d)])


def _moments(frame: Frame, displacements: Floats) -> Floats:
    """s and the two end moments, by member and column."""
    strains = (frame.strains @ displacements).reshape(-1, 3, displacements.shape[1])
    s, d = (frame.sections[k][:, None] * strains[:, j] for j, k in ((1, "ks"), (2, "kd")))
    return floats([s, s + d, s - d])


def _lateral_force(
    elastic: Elastic, axis: int, spectrum: Spectrum, accelerations: Floats
) -> tuple[_Effects, Floats]:
    """The effects of the forces of eq. 7.3.7, and what their accidental eccentricity adds."""
    frame, masses = elastic.frame, elastic.frame.masses
    main = int(elastic.modes.shares[:, axis].argmax())
    along, heights = masses.along(AXES[axis]), masses.places[:, 2]
    is_tall = masses.levels.max() >= 2 and elastic.modes.periods[main] < 2 * spectrum.tc
    shear = float((0.85 if is_tall else 1) * accelerations[main] * masses.total(AXES[axis]))
    centred, loads = masses.values * heights * along, []
    for eccentricity in ECCENTRICITIES:
        forces = centred * eccentric_factors(frame, centred * along, AXES[axis], eccentricity)
        loads.append(masses.rows.T @ forces * shear / max(float(forces @ along), 1e-12))
    moments = _moments(frame, elastic.solve(np.column_stack(loads)))
    torsion = np.abs(moments - moments[..., :1]).max(axis=-1)
    return _Effects(np.abs(moments[..., 0]), shear), torsion
