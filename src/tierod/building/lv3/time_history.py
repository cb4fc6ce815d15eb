"""A frame's nonlinear time history under a ground motion (NTC 2018, 7.3.4.1)."""

from dataclasses import dataclass
from math import ceil, pi

import numpy as np
from scipy import sparse

from tierod.building.basis.modal import DAMPING
from tierod.building.lv3 import damage, time_steps
from tierod.building.lv3.endings import ENDINGS, LAST_DRIFT
from tierod.building.lv3.linear import AXES
from tierod.building.lv3.load_patterns import control_row
from tierod.building.lv3.solver import SettledFrame
from tierod.building.lv3.sparse_rows import sparse_rows
from tierod.core.arrays import Floats, Ints
from tierod.hazard.ground_motion import GroundMotion
from tierod.hazard.units import G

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
    wall_sways: dict[str, float]
    """Each wall's peak, at its top and in its plane."""

    @property
    def has_collapsed(self) -> bool:
        return self.ended in ("storey_failure", "displacement_limit")


def run_time_history(
    prepared: SettledFrame, period: float, refinement: float, motion: GroundMotion
) -> TimeHistory:
    """One that does not converge is tried once more, in shorter steps."""
    history = _attempt(prepared, period, refinement, motion)
    if history.ended != "no_convergence":
        return history
    return _attempt(prepared, period, 2 * refinement, motion)


def _attempt(
    prepared: SettledFrame, period: float, refinement: float, motion: GroundMotion
) -> TimeHistory:
    """With Rayleigh's damping: an imported model's own, or else 5 % on the softened stiffness."""
    frame, masses = prepared.frame, prepared.frame.masses
    times, ground = _ground_motion(motion, period, refinement)
    dt = float(times[1])
    on_mass, on_stiffness = frame.rayleigh or _rayleigh(period)
    damping = on_mass * frame.mass + on_stiffness * frame.linear
    system, solution = prepared.start()
    system = prepared.with_linear(system, frame.linear + 4 / dt**2 * frame.mass + 2 / dt * damping)
    sections = system.members.sections
    unlimited = sections["is_limited_in_cycles"] == 0
    sections["shear_drift"][unlimited] = sections["bending_drift"][unlimited] = np.inf
    sections["crushing_drift"][unlimited] = 0
    controls = np.array([control_row(masses, axis) for axis in AXES])
    sways = sparse.vstack([sparse.csr_array(controls), *frame.tops.values()], format="csr")
    shaking = time_steps.Shaking(
        prepared.ordered(frame.gravity),
        prepared.square(frame.mass),
        prepared.square(damping),
        prepared.ordered((masses.rows.T @ (masses.values[:, None] * masses.directions)).T),
        sparse_rows(sways[:, prepared.order]),
        frame.base,
        prepared.leaning_base,
        frame.groups,
        LAST_DRIFT * frame.height,
        frame.rayleigh is not None,
    )
    system = system._replace(viscosity=2 * on_stiffness / dt)
    rows, ending = time_steps.time_history(system, solution, shaking, ground, dt)

    shears = rows[:, [time_steps.SHEAR_X, time_steps.SHEAR_Y]]
    shears[1:] -= frame.base @ prepared.forces.ravel()
    moved = rows[:, time_steps.FIRST_SWAY :]
    peaks = np.abs(moved[:, 2:]).max(axis=0)
    return TimeHistory(
        motion,
        times[: len(rows)],
        moved[:, :2].copy(),
        shears,
        float(rows[:, time_steps.PIER_DRIFT].max()),
        ENDINGS[ending],
        damage.conditions(solution.states)[: len(frame.members)],
        {
            frame.planes[plane].name: float(peak)
            for plane, peak in zip(frame.tops, peaks, strict=True)
        },
    )


def _rayleigh(period: float) -> tuple[float, float]:
    """The factors on mass and stiffness that give 5 % at this period and at thrice it."""
    fast, slow = 2 * pi / period, 2 * pi / (_LENGTHENING * period)
    on_stiffness = 2 * DAMPING / (fast + slow)
    return on_stiffness * fast * slow, on_stiffness


def _ground_motion(motion: GroundMotion, period: float, refinement: float) -> tuple[Floats, Floats]:
    """The times in s, on past the record's end, and the accelerations along x and y in m/s2."""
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
    return times, ground
