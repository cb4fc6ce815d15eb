"""A frame's nonlinear time history under a ground motion (NTC 2018, 7.3.4.1)."""

from copy import deepcopy
from dataclasses import dataclass
from math import ceil, pi

import numpy as np

from tierod.building.basis.modal import DAMPING
from tierod.building.lv3 import drivers
from tierod.building.lv3.linear import AXES
from tierod.building.lv3.load_patterns import control_row
from tierod.building.lv3.pushover import conditions
from tierod.building.lv3.solver import SettledFrame
from tierod.core.arrays import Floats, Ints
from tierod.hazard.ground_motion import GroundMotion
from tierod.hazard.units import G

SOFTENING = 0.5
"""A member's stiffness is its first over its ductility to this power, and at least a tenth."""
_LENGTHENING = 3
_STEPS_A_PERIOD = 40


@dataclass(frozen=True)
class TimeHistory:
    """In s, m and kN."""

    motion: GroundMotion
    times: Floats
    displacements: Floats
    """Of the control point, by time and axis."""
    shears: Floats
    peak_drift: float
    ended: str
    conditions: Ints


def run_time_history(
    prepared: SettledFrame, period: float, refinement: float, motion: GroundMotion
) -> TimeHistory:
    """Rayleigh damping is 5 % at the first period and at thrice that, on softened stiffness."""
    frame, masses = prepared.frame, prepared.frame.masses
    records = [record for record in (motion.x, motion.y) if record]
    step = min(record.step for record in records)
    dt = step / ceil(refinement * max(step * _STEPS_A_PERIOD / period, 1))
    times = np.arange(0, max(record.times[-1] for record in records) + _LENGTHENING * period, dt)
    ground = np.column_stack(
        [
            np.interp(times, r.times, G * r.acceleration, right=0) if r else 0 * times
            for r in (motion.x, motion.y)
        ]
    )

    fast, slow = 2 * pi / period, 2 * pi / (_LENGTHENING * period)
    on_stiffness = 2 * DAMPING / (fast + slow)
    damping = on_stiffness * (fast * slow * masses.matrix + frame.linear)
    system = prepared.with_linear(
        frame.linear + 4 / dt**2 * masses.matrix + 2 / dt * damping, 2 * on_stiffness / dt
    )
    solution = prepared.start()
    solution.factorised_for[0] = -1
    rows, ending = drivers.time_history(
        deepcopy(system),
        solution,
        prepared.ordered(frame.gravity),
        prepared.compressed(masses.matrix),
        prepared.compressed(damping),
        prepared.ordered((masses.rows.T @ (masses.values[:, None] * masses.directions)).T),
        ground,
        dt,
        prepared.ordered(np.array([control_row(masses, axis) for axis in AXES])),
        frame.base,
        frame.groups,
        SOFTENING,
    )
    return TimeHistory(
        motion,
        times[: len(rows)],
        rows[:, :2],
        rows[:, 2:4],
        float(rows[:, 4].max()),
        drivers.ENDINGS[ending],
        conditions(solution.states),
    )
