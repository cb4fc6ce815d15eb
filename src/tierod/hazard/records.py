"""Accelerograms: peak values, duration and response spectra."""

from dataclasses import dataclass, replace
from math import ceil, pi

import numpy as np
from numpy.typing import ArrayLike

from tierod.core.arrays import Floats, floats, within
from tierod.core.errors import InputError
from tierod.hazard.spectrum import Spectrum
from tierod.hazard.units import G

STEPS = (1e-5, 0.1)
LONGEST_PERIOD = 20
_POINTS_A_CYCLE = 20
_MOST_SUBSTEPS = 10


@dataclass(frozen=True)
class Record:
    acceleration: Floats
    """In g."""
    step: float
    name: str = ""

    @property
    def times(self) -> Floats:
        return floats(np.arange(len(self.acceleration)) * self.step)

    @property
    def pga(self) -> float:
        return float(np.abs(self.acceleration).max())

    def velocity(self) -> Floats:
        """In m/s, integrated as it stands, with no correction of the baseline."""
        return self._integral(self.acceleration * G)

    def displacement(self) -> Floats:
        """In m, by integrating the velocity."""
        return self._integral(self.velocity())

    def arias_intensity(self) -> Floats:
        """In m/s, as it builds up: pi / 2g times the integral of the squared acceleration."""
        return pi * G / 2 * self._integral(self.acceleration**2)

    def significant_duration(self) -> float:
        """Seconds from 5 to 95 % of the Arias intensity."""
        arias = self.arias_intensity()
        start, end = np.interp([0.05 * arias[-1], 0.95 * arias[-1]], arias, self.times)
        return float(end - start)

    def scaled(self, factor: float) -> "Record":
        return replace(self, acceleration=self.acceleration * factor)

    def _integral(self, values: Floats) -> Floats:
        from scipy.integrate import cumulative_trapezoid

        return floats(cumulative_trapezoid(values, dx=self.step, initial=0))


def response_spectrum(
    acceleration: ArrayLike, step: float, periods: ArrayLike, damping: float = 5
) -> tuple[Floats, Floats]:
    """Pseudo and absolute acceleration at each period, in the unit of `acceleration`.

    Exact for a motion that is straight between samples. `step` is in s, `damping` in per cent.
    """
    ground = floats(acceleration)
    if ground.ndim != 1 or len(ground) < 2 or not np.isfinite(ground).all():
        raise InputError("A record is two or more finite accelerations in a row.")
    within("The time step", step, *STEPS, "s")
    ratio = float(within("The damping", damping, 0, 50, "per cent")) / 100
    asked = within("A period", periods, 0, LONGEST_PERIOD, "s")
    peaks = floats([_peaks(ground, step, period, ratio) for period in asked.flat]).reshape(-1, 2)
    return peaks[:, 0].reshape(asked.shape), peaks[:, 1].reshape(asked.shape)


def _peaks(ground: Floats, step: float, period: float, damping: float) -> tuple[float, float]:
    from scipy.signal import cont2discrete, lfilter

    if period < step / _MOST_SUBSTEPS:
        return (float(np.abs(ground).max()),) * 2
    # The oscillator starts at rest, and may peak in the swing after the shaking has ended.
    padded = np.concatenate([[0], ground, np.zeros(ceil(period / step))])
    substeps = min(ceil(_POINTS_A_CYCLE * step / period - 1e-9), _MOST_SUBSTEPS)
    if substeps > 1:
        padded = np.interp(
            np.arange(len(padded) * substeps) / substeps, np.arange(len(padded)), padded
        )
    # With time in radians of the oscillator, the filter is well conditioned at every period.
    system = ([[0, 1], [2 * damping, 1]], [1, 2 * damping, 1])
    numerators, denominator, _ = cont2discrete(system, 2 * pi * step / substeps / period, "foh")
    pseudo, absolute = (np.abs(lfilter(b, denominator, padded)).max() for b in numerators)
    return float(pseudo), float(absolute)


@dataclass(frozen=True)
class Scaling:
    factor: float
    """That which makes the record meet the target on average, in logarithms."""
    lowest_ratio: float
    highest_ratio: float


def scale_to(record: Record, target: Spectrum, shortest: float, longest: float) -> Scaling:
    """Least squares on the logarithms, at 50 periods spread evenly in logarithm."""
    within("The first period of the range", shortest, 0.01, longest, "s")
    periods = np.geomspace(shortest, longest, 50)
    ratio = response_spectrum(record.acceleration, record.step, periods)[0] / target.elastic(
        periods
    )
    factor = float(np.exp(-np.log(ratio).mean()))
    return Scaling(factor, factor * float(ratio.min()), factor * float(ratio.max()))
