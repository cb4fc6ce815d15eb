"""The search for the least of a convex energy along a step, where its slope is zero."""

from typing import NamedTuple

import numpy as np

from tierod.building.lv3.compiling import inlined

MOST_TRIALS = 60
_NEAR = 0.05
_OVERSHOOT = 0.4
_TRUSTED_ITERATIONS = 4


class Search(NamedTuple):
    """Lengths are shares of the step. The slope is below zero at `low`, and above it at `high`."""

    length: float
    """The one to try."""
    low: float
    at_low: float
    high: float
    at_high: float


@inlined
def whole_step(slope: float) -> Search:
    return Search(1.0, 0.0, slope, 1.0, 0.0)


@inlined
def is_found(first_slope: float, slope: float, trial: int, iteration: int) -> bool:
    """A whole step may overshoot a little, but only while Newton's method is young."""
    if trial == 0:
        return slope <= -first_slope * (_OVERSHOOT if iteration < _TRUSTED_ITERATIONS else _NEAR)
    return abs(slope) <= -first_slope * _NEAR


@inlined
def narrowed(search: Search, slope: float, trial: int) -> Search:
    """By the secant and the geometric mean in turn, since a mechanism's step is far too long."""
    _, low, at_low, high, at_high = search
    if slope < 0:
        low, at_low = search.length, slope
    else:
        high, at_high = search.length, slope
    if trial % 2 == 0:
        length = low + (high - low) * at_low / (at_low - at_high)
    else:
        length = np.sqrt(low * high) if low > 0 else high / 30
    return Search(length, low, at_low, high, at_high)
