"""Earthquakes, as weights on the seismic fields: the two uniform ones, and then the modes."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import ceil, pi

import numpy as np
from scipy.signal import cont2discrete, lfilter

from tierod.building.basis.modal import DAMPING, Modes, correlation
from tierod.core.arrays import Floats, floats
from tierod.hazard.ground_motion import GroundMotion
from tierod.hazard.records import Record
from tierod.hazard.spectrum import Spectrum
from tierod.hazard.units import G

_LONGEST_STEP = 0.005


@dataclass(frozen=True)
class Peaks:
    """An action along x and one along y, each of either sign."""

    name: str
    method: str
    products: Floats
    """By axis: the matrix P for which a response v peaks at the root of v P v."""

    def of(self, responses: Floats) -> Floats:
        """By axis, of responses whose fields run along their last axis."""
        squares = [(responses @ matrix * responses).sum(axis=-1) for matrix in self.products]
        return floats(np.sqrt(np.maximum(squares, 0)))


@dataclass(frozen=True)
class History:
    name: str
    weights: Floats
    """By instant and field."""
    method: str = "time_history"


Action = Peaks | History


def spectral(name: str, method: str, modes: Modes, spectrum: Spectrum, q: float) -> Peaks:
    """By CQC or SRSS. The mass that the modes leave out moves rigidly, as one more mode."""
    sd = G * spectrum.design(modes.periods, q)
    rigid = max(sd[-1], G * float(spectrum.design(0, q)))
    linked = correlation(modes.periods, DAMPING) if method == "cqc" else np.eye(len(sd))
    products = []
    for axis, factors in enumerate(modes.factors.T):
        rest = rigid * _left_out(modes, axis)
        products.append(np.outer(rest, rest))
        products[-1][2:, 2:] += linked * np.outer(factors * sd, factors * sd)
    return Peaks(name, method, floats(products))


def lateral(name: str, modes: Modes, spectrum: Spectrum, q: float) -> Iterator[Peaks]:
    """The Guidelines' two patterns (5.2.2), with the whole mass at the main mode's period."""
    uniform, modal = np.zeros((2, 2, 2 + len(modes.periods)))
    for axis, main in enumerate(modes.shares.argmax(axis=0)):
        uniform[axis, axis] = sd = G * float(spectrum.design(modes.periods[main], q))
        if modes.shares[main, axis] > 1e-6:
            modal[axis, 2 + main] = sd * modes.factors[main, axis] / modes.shares[main, axis]
    for method, weights in (("uniform_forces", uniform), ("modal_forces", modal)):
        yield Peaks(name, method, weights[:, :, None] * weights[:, None])


def history(motion: GroundMotion, modes: Modes, q: float) -> History:
    """The modes added instant by instant. The records are divided by q, as the spectra are."""
    records = {axis: record for axis, record in enumerate((motion.x, motion.y)) if record}
    step = min(record.step / ceil(record.step / _LONGEST_STEP) for record in records.values())
    end = max(record.times[-1] for record in records.values()) + modes.periods[0]
    times = floats(np.arange(-1, ceil(end / step)) * step)
    weights = np.zeros((len(times), 2 + len(modes.periods)))
    for axis, record in records.items():
        ground = -G / q * _sampled(record, times)
        weights += np.outer(ground, _left_out(modes, axis))
        for mode, period in enumerate(modes.periods):
            weights[:, 2 + mode] += modes.factors[mode, axis] * _swing(ground, step, period)
    return History(motion.name, weights)


def _left_out(modes: Modes, axis: int) -> Floats:
    return np.concatenate([np.eye(2)[axis], -modes.factors[:, axis]])


def _sampled(record: Record, times: Floats) -> Floats:
    return floats(np.interp(times, record.times, record.acceleration, left=0, right=0))


def _swing(ground: Floats, step: float, period: float) -> Floats:
    """An oscillator's pseudo-acceleration, exact for a motion straight between samples."""
    top, bottom, _ = cont2discrete(([1], [1, 2 * DAMPING, 1]), 2 * pi * step / period, "foh")
    return floats(lfilter(top[0], bottom, ground))
