"""Natural frequencies and shapes from ambient vibration, by frequency domain decomposition."""

from dataclasses import dataclass

import numpy as np
from scipy.signal import detrend, find_peaks, get_window

from tierod.core.arrays import Floats, floats
from tierod.core.errors import InputError

MOST_CHANNELS = 64
LEAST_SEGMENTS = 4
_LONGEST_SEGMENT = 100
_BAND = 0.01
"""Each line is averaged over this share of its frequency either way, or else stands alone."""
_LEAST_DB, _DEVIATIONS = 6, 6


@dataclass(frozen=True)
class Channels:
    names: tuple[str, ...]
    samples: Floats
    """By channel and instant, all in one unit."""
    step: float

    @property
    def duration(self) -> float:
        return len(self.samples[0]) * self.step


@dataclass(frozen=True)
class Peak:
    frequency: float
    prominence: float
    """In dB."""
    shape: Floats
    """By channel, with 1 at the largest."""


@dataclass(frozen=True)
class Decomposition:
    frequencies: Floats
    levels: Floats
    """The singular values of the cross spectra in dB, by frequency and from the largest."""
    resolution: float
    peaks: tuple[Peak, ...]


def decompose(channels: Channels, low: float, high: float, segment: float | None) -> Decomposition:
    """Peaks of the first singular value that stand clear of the scatter of its estimate."""
    seconds = segment or min(channels.duration / 6, _LONGEST_SEGMENT)
    size = round(seconds / channels.step)
    if size < 64 or channels.duration < seconds * (LEAST_SEGMENTS + 1) / 2:
        raise InputError(
            f"The record has {channels.samples.shape[1]:,} samples in {channels.duration:.3g} s, "
            f"which is too short for {LEAST_SEGMENTS} segments of 64 samples or more. Record for "
            "ten minutes, or change --segment."
        )
    resolution = 1 / (size * channels.step)
    lines = _lines(
        max(int(low / resolution / 1.3), 2), min(int(1.3 * high / resolution), size // 2)
    )
    if len(lines) < 8:
        raise InputError(
            f"This record shows {4 * resolution:.3g} to {0.4 / channels.step:.3g} Hz, and too "
            f"little of that lies from {low:g} to {high:g} Hz."
        )
    spectra = _segments(channels.samples, size, int(lines[-1] * (1 + _BAND)) + 1)
    values, vectors, averages = [], [], []
    for line in lines:
        reach = int(line * _BAND)
        near = spectra[:, :, line - reach : line + reach + 1].reshape(len(spectra), -1)
        found = np.linalg.eigh(near @ near.conj().T * channels.step / near.shape[1])
        values.append(found[0][::-1])
        vectors.append(found[1][:, -1])
        # Neighbouring lines of a Hann window are about half independent.
        averages.append(spectra.shape[1] * (1 + reach))
    power, frequencies = floats(values), floats(lines * resolution)
    levels = 10 * np.log10(np.maximum(power, 1e-15 * power.max()))
    clear = np.maximum(_LEAST_DB, _DEVIATIONS * 10 / np.log(10) / np.sqrt(averages))
    tops, details = find_peaks(levels[:, 0], prominence=clear)
    peaks = (
        Peak(_centre(frequencies, power[:, 0], top), float(prominence), _real(vectors[top]))
        for top, prominence in zip(tops, details["prominences"], strict=True)
    )
    shown = (frequencies >= low) & (frequencies <= high)
    kept = tuple(peak for peak in peaks if low <= peak.frequency <= high)
    return Decomposition(frequencies[shown], levels[shown], resolution, kept)


def _lines(first: int, last: int) -> np.ndarray:
    lines = [first]
    while lines[-1] < last:
        lines.append(lines[-1] + max(int(lines[-1] * _BAND / 2), 1))
    return np.array(lines[:-1], int)


def _segments(samples: Floats, size: int, count: int) -> np.ndarray:
    """The first Fourier lines, by channel and half-overlapping segment."""
    window = get_window("hann", size)
    window *= np.sqrt(2 / (window**2).sum())
    starts = range(0, samples.shape[1] - size + 1, size // 2)
    parts = (np.fft.rfft(detrend(samples[:, s : s + size]) * window)[:, :count] for s in starts)
    return np.stack([part.copy() for part in parts], axis=1)


def _centre(frequencies: Floats, power: Floats, top: int) -> float:
    """The centroid of the peak down to half its power, which scatters less than its tip."""
    weak = np.flatnonzero(np.r_[True, power < power[top] / 2, True]) - 1
    band = slice(min(weak[weak < top][-1] + 1, top - 1), max(weak[weak > top][0], top + 2))
    return float(np.average(frequencies[band], weights=power[band]))


def _real(vector: np.ndarray) -> Floats:
    return floats((vector / vector[abs(vector).argmax()]).real)
