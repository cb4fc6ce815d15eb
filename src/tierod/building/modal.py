"""Combining the peak responses of modes, which run along the last axis, and of directions."""

import numpy as np

from tierod.core.arrays import Floats, floats

COMPANION = 0.3


def srss(peaks: Floats, periods: Floats) -> Floats:
    return floats(np.sqrt((peaks**2).sum(axis=-1)))


def correlation(periods: Floats, damping: float) -> Floats:
    """Der Kiureghian's, for modes of equal damping."""
    r = periods[:, None] / periods
    return floats(
        8 * damping**2 * (1 + r) * r**1.5 / ((1 - r**2) ** 2 + 4 * damping**2 * r * (1 + r) ** 2)
    )


def cqc(peaks: Floats, periods: Floats, damping: float = 0.05) -> Floats:
    linked = correlation(periods, damping)
    return floats(np.sqrt(np.maximum((peaks @ linked * peaks).sum(axis=-1), 0)))


def with_companions(peaks: Floats) -> Floats:
    """The worse of all of one direction with 30 % of the other; they run along the first axis."""
    return floats(np.maximum(peaks[0] + COMPANION * peaks[1], COMPANION * peaks[0] + peaks[1]))
