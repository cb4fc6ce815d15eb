"""A model's modes, and combining peak responses over modes (the last axis) and directions."""

from dataclasses import dataclass

import numpy as np

from tierod.core.arrays import Floats, floats

COMPANION = 0.3
DAMPING = 0.05
LEAST_MODES = 6
_TWINS = 1.005


@dataclass(frozen=True)
class Modes:
    periods: Floats
    """In s."""
    shapes: Floats
    """With unit modal mass. By unknown and mode in a frame; by node, axis and mode in a solid."""
    factors: Floats
    """Participation, by mode and horizontal axis."""
    shares: Floats
    """Of the mass, by mode and horizontal axis."""

    @property
    def main_period(self) -> float:
        """In s, of the mode that moves most mass."""
        return float(self.periods[self.shares.sum(axis=1).argmax()])

    def by_mass(self) -> list[int]:
        """Their places, from the mode that moves most mass down."""
        return [int(mode) for mode in np.argsort(-self.shares.sum(axis=1))]


def srss(peaks: Floats, periods: Floats) -> Floats:
    """The square root of the sum of the squares, in the unit of the peaks."""
    return floats(np.sqrt((peaks**2).sum(axis=-1)))


def correlation(periods: Floats, damping: float) -> Floats:
    """Der Kiureghian's coefficients, for modes of one damping ratio. NTC 2018, 7.3.3.1."""
    r = periods[:, None] / periods
    return floats(
        8 * damping**2 * (1 + r) * r**1.5 / ((1 - r**2) ** 2 + 4 * damping**2 * r * (1 + r) ** 2)
    )


def cqc(peaks: Floats, periods: Floats, damping: float = DAMPING) -> Floats:
    """The complete quadratic combination, in the unit of the peaks. NTC 2018, eq. 7.3.4."""
    linked = correlation(periods, damping)
    return floats(np.sqrt(np.maximum((peaks @ linked * peaks).sum(axis=-1), 0)))


def with_companions(peaks: Floats) -> Floats:
    """The worse of all of one direction with 30 % of the other. NTC 2018, 7.3.5.

    The two directions run along the first axis.
    """
    return floats(np.maximum(peaks[0] + COMPANION * peaks[1], COMPANION * peaks[0] + peaks[1]))


def aligned(periods: Floats, shapes: Floats, factors: Floats) -> tuple[Floats, Floats]:
    """Twin modes, as a square tower has, mix in any way. Turn each pair so that one is along x."""
    turn, i = np.eye(len(periods)), 0
    while i < len(periods) - 1:
        (a, b), is_pair = factors[i : i + 2, 0], periods[i] < _TWINS * periods[i + 1]
        if is_pair and (size := np.hypot(a, b)) > 1e-6 * np.abs(factors).max():
            turn[i : i + 2, i : i + 2] = floats([[a, -b], [b, a]]) / size
        i += 2 if is_pair else 1
    return shapes @ turn, turn.T @ factors
