"""A frame's pushover under one load pattern (NTC 2018, 7.3.4.2)."""

from dataclasses import dataclass

import numpy as np

from tierod.building.lv3 import damage, pushover_steps
from tierod.building.lv3.endings import ENDINGS, KEPT_STRENGTH, LAST_DRIFT, STRENGTH_DROP
from tierod.building.lv3.load_patterns import Loading, adaptation
from tierod.building.lv3.member_law import FIRST_FAILED
from tierod.building.lv3.pushover_steps import (
    APPLIED_SHEAR,
    BASE_SHEAR,
    DISPLACEMENT,
    LAG,
    STOREY_YIELDED,
)
from tierod.building.lv3.solver import SettledFrame
from tierod.building.lv3.sparse_rows import SparseRows
from tierod.core.arrays import Floats, Ints

_FIRST_STEP = 0.02
"""As the share of the weight that it would take if elastic."""
_LONGEST_STEP = 1e-4
"""As a share of the height."""
_MOST_ROWS = 1500
"""For each unit of refinement. The longest steps reach the last drift in 400."""


@dataclass(frozen=True)
class Pushover:
    loading: Loading
    curve: Floats
    """The capacity curve: rows of the control displacement in m and the base shear in kN."""
    ended: str
    members: np.ndarray
    """By row and member, what `damage.record_members` writes. A case keeps the last row alone."""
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

    @property
    def conditions(self) -> Ints:
        """Of each member at the end, as places in CONDITIONS."""
        return self.members[-1, :, damage.CONDITION].astype(np.int64)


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
    frame = prepared.frame
    longest = _LONGEST_STEP * frame.height
    first = min(_FIRST_STEP * frame.weight * float(loading.forces @ loading.deflection), longest)
    steps = pushover_steps.StepSizes(first, longest, float(refinement), LAST_DRIFT * frame.height)
    push = pushover_steps.Push(
        prepared.ordered(frame.gravity),
        prepared.ordered(loading.forces),
        prepared.ordered(loading.deflection),
        prepared.ordered(loading.control),
        loading.vector @ frame.base,
        loading.vector @ prepared.leaning_base,
        *_adaptation(prepared, loading),
        frame.groups,
        not rigid_diaphragms,
    )
    # Only the rows that it reaches take up memory.
    rows = np.zeros((int(_MOST_ROWS * max(refinement, 1)), len(pushover_steps.COLUMNS)))
    members = np.empty((len(rows), len(frame.members), 5), dtype=np.float32)
    system, solution = prepared.start()
    count, ending = pushover_steps.pushover(
        system, solution, push, steps, pushover_steps.Rows(rows, members)
    )
    if dropped := _rows_to_the_drop(rows[:count, APPLIED_SHEAR], members[:count]):
        count, ending = dropped, STRENGTH_DROP
    rows, shears = rows[:count], rows[:count, APPLIED_SHEAR]
    borne = rows[:, BASE_SHEAR] - rows[0, BASE_SHEAR]
    yielded = np.flatnonzero(rows[:, STOREY_YIELDED])
    return Pushover(
        loading,
        np.maximum(rows[:, [DISPLACEMENT, APPLIED_SHEAR]], 0),
        ENDINGS[ending],
        members[:count],
        float(np.abs(shears - borne).max() / max(shears.max(), 1e-12)),
        float(rows[:, LAG].max()),
        float(rows[yielded[0] - 1, DISPLACEMENT]) if len(yielded) else np.inf,
    )


def _rows_to_the_drop(shears: Floats, members: np.ndarray) -> int:
    """Up to the first, past the peak, that is 20 % under it with a panel failed; 0 if none is."""
    peak = int(shears.argmax())
    for row in peak + np.flatnonzero(shears[peak:] < KEPT_STRENGTH * shears[peak]):
        if members[row, :, damage.CONDITION].max() >= FIRST_FAILED:
            return int(row) + 1
    return 0


def _adaptation(prepared: SettledFrame, loading: Loading) -> tuple[SparseRows, Floats]:
    if loading.pattern != "adaptive":
        none = np.zeros(0, dtype=np.uint32)
        return SparseRows(none, none, np.zeros(0)), np.zeros(0)
    inertia, resultant = adaptation(prepared.frame.masses, loading)
    return prepared.square(inertia), prepared.ordered(resultant)
