"""A frame's pushover under one load pattern (NTC 2018, 7.3.4.2)."""

from copy import deepcopy
from dataclasses import dataclass

import numpy as np

from tierod.building.lv3 import drivers
from tierod.building.lv3.drivers import APPLIED_SHEAR, BASE_SHEAR, DISPLACEMENT, LAG, STOREY_YIELDED
from tierod.building.lv3.load_patterns import Loading, adaptation
from tierod.building.lv3.member_law import CRACKED, FAILED
from tierod.building.lv3.solver import SettledFrame
from tierod.core.arrays import Floats, Ints

CONDITIONS = ("elastic", "bending", "shear", "sliding", "failed_bending", "failed_shear")
_FIRST_STEP = 0.02
"""As the share of the weight that it would take if elastic."""
_LONGEST_STEP, _EARLY_DRIFT, _LAST_DRIFT = 1e-4, 1e-3, 0.04
"""As shares of the height."""


@dataclass(frozen=True)
class Pushover:
    loading: Loading
    curve: Floats
    """The capacity curve: rows of the control displacement in m and the base shear in kN."""
    ended: str
    conditions: Ints
    """Of each member at the end, as positions in CONDITIONS."""
    imbalance: float
    """The largest gap between the applied shear and the supports', as a share of the peak."""
    lag: float
    """The largest share by which a strength lagged behind its axial force."""
    storey_yield: float = np.inf
    """The last displacement in m before all piers of one storey of a wall are at a strength."""

    @property
    def peak_shear(self) -> float:
        return float(self.curve[:, 1].max())

    @property
    def is_result(self) -> bool:
        return self.ended != "no_convergence" and self.peak_shear > 0


def run_pushover(
    prepared: SettledFrame, refinement: float, loading: Loading, rigid_diaphragms: bool = False
) -> Pushover:
    """One that does not converge is tried once more, in shorter steps.

    Under rigid diaphragms the failure of one wall's storey does not end it (C8.7.1.3.1).
    """
    pushover = _attempt(prepared, refinement, loading, rigid_diaphragms)
    if pushover.is_result:
        return pushover
    return _attempt(prepared, 2 * refinement, loading, rigid_diaphragms)


def _attempt(
    prepared: SettledFrame, refinement: float, loading: Loading, rigid_diaphragms: bool
) -> Pushover:
    # Threads that share arrays fight over their reference counts, so each pushover has its own.
    frame, system, solution = prepared.frame, deepcopy(prepared.system), prepared.start()
    inertia, resultant = adaptation(frame.masses, loading)
    longest = _LONGEST_STEP * frame.height
    steps = drivers.StepSizes(
        min(_FIRST_STEP * frame.weight * loading.flexibility, longest),
        longest,
        float(refinement),
        _EARLY_DRIFT * frame.height,
        _LAST_DRIFT * frame.height,
    )
    given = (
        prepared.ordered(frame.gravity),
        prepared.ordered(loading.forces),
        prepared.ordered(loading.control),
        loading.vector @ frame.base,
        frame.groups,
        steps,
        prepared.compressed(inertia),
        prepared.ordered(resultant),
        not rigid_diaphragms,
    )
    rows, ending = drivers.pushover(system, solution, prepared.start(), *given, drivers.MOST_POINTS)
    shears = rows[:, APPLIED_SHEAR]
    peak = int(shears.argmax())
    lost = peak + np.flatnonzero(shears[peak:] < drivers.KEPT_STRENGTH * shears[peak])
    if len(lost) and lost[0] < len(rows) - 1 and ending != drivers.NO_CONVERGENCE:
        # The shear never came back above its peak, so that drop was the end. Push again to there.
        solution, ending = prepared.start(), drivers.STRENGTH_DROP
        rows = drivers.pushover(system, solution, prepared.start(), *given, int(lost[0]) + 1)[0]
    shears = rows[:, APPLIED_SHEAR]
    imbalance = np.abs(shears - rows[:, BASE_SHEAR]).max() / max(shears.max(), 1e-12)
    yielded = np.flatnonzero(rows[:, STOREY_YIELDED])
    return Pushover(
        loading,
        np.maximum(rows[:, [DISPLACEMENT, APPLIED_SHEAR]], 0),
        drivers.ENDINGS[ending],
        conditions(solution.states),
        float(imbalance),
        float(rows[:, LAG].max()),
        float(rows[yielded[0] - 1, DISPLACEMENT]) if len(yielded) else np.inf,
    )


def conditions(states: np.ndarray) -> Ints:
    in_shear = states["shear_flow"] > states["bending_flow"]
    tests = [
        (states["stage"] == FAILED) & in_shear,
        states["stage"] == FAILED,
        in_shear & (states["is_sliding"] > 0),
        in_shear | (states["stage"] == CRACKED),
        states["bending_flow"] > 0,
    ]
    names = ("failed_shear", "failed_bending", "sliding", "shear", "bending")
    return np.select(tests, [CONDITIONS.index(name) for name in names], 0).astype(np.int64)
