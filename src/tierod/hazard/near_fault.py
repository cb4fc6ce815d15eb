"""Velocity pulses near a fault, by Shahi and Baker (2011). Distances in km, angles in degrees."""

from dataclasses import dataclass
from math import exp

import numpy as np
from numpy.typing import ArrayLike

from tierod.core.arrays import Floats, floats, within
from tierod.core.extras import require
from tierod.core.phrases import say
from tierod.core.tables import PUBLISHED, Mark, Table, Tables
from tierod.hazard.spectrum import Spectrum

# fmt: off
PULSE_PROBABILITY = Table(
    "pulse_probability",
    say("Probability of a pulse, 1 / (1 + exp(constant + distance r + along s + angle phi))"),
    "Shahi & Baker 2011",
    Mark.COPIED,
                       ("constant", "distance", "along", "angle"),
    {
        "strike-slip": (0.642, 0.167, -0.075, 0.000),
        "dip-slip":    (0.128, 0.055, -0.061, 0.036),
    },
    limits=(-10, 10),
)
PULSE = Table(
    "pulse",
    say("Pulse period, ln Tp = a + b M with scatter c, and ln Af = a exp(-b x^2) + c"),
    "Shahi & Baker 2011",
    Mark.UNCHECKED,
                  ("a",    "b",  "c"),
    {
        "period": (-5.73,  0.99, 0.56),
        "below":  ( 1.131, 3.11, 0.058),
        "above":  ( 0.924, 2.11, 0.255),
    },
    limits=(-10, 10),
)
# fmt: on

FAULTS = {"strike-slip": "SS", "normal": "NS", "reverse": "RS"}
MAGNITUDES = (5.0, 8.0)
FARTHEST_KM = 30
PERIODS = np.concatenate([[0], np.geomspace(0.01, 10, 241)])
_PEAK_SHIFT = 0.127
_PEAK = 0.88


@dataclass(frozen=True)
class Base:
    """A spectrum without pulses at PERIODS or their start, and the scatter of its logarithm."""

    periods: Floats
    median: Floats
    sigma: Floats

    @classmethod
    def of(cls, spectrum: Spectrum) -> "Base":
        periods = PERIODS[spectrum.longest_period >= PERIODS]
        return cls(periods, spectrum.elastic(periods), np.zeros(len(periods)))


def pulse_probability(
    fault: str, distance: float, along: float, angle: float = 0, tables: Tables = PUBLISHED
) -> float:
    """`along` is the length that ruptures towards the site: on the strike, or else up the dip."""
    within("The distance to the fault", distance, 0, FARTHEST_KM, "km")
    within("The length of rupture towards the site", along, 0, 100, "km")
    within("The angle from the rupture", angle, 0, 90, "degrees")
    a, b, c, d = tables[PULSE_PROBABILITY][fault if fault == "strike-slip" else "dip-slip"]
    return 1 / (1 + exp(a + b * distance + c * along + d * angle))


def median_pulse_period(magnitude: float, tables: Tables = PUBLISHED) -> float:
    """In s, from the moment magnitude."""
    within("The magnitude", magnitude, *MAGNITUDES)
    a, b, _ = tables[PULSE]["period"]
    return exp(a + b * magnitude)


def log_amplification(
    period: ArrayLike, pulse_period: ArrayLike, tables: Tables = PUBLISHED
) -> Floats:
    """Mean ln of the factor by which a pulse raises the spectrum, in a band around its period."""
    ratio = np.maximum(floats(period) / floats(pulse_period), 1e-12)
    x = np.log(ratio) + _PEAK_SHIFT
    below, above = (
        a * np.exp(-b * x**2) + c
        for a, b, c in map(tables[PULSE].rows.__getitem__, ("below", "above"))
    )
    return np.where(ratio <= _PEAK, below, above)


def with_pulse(
    base: Base,
    pulse_period: float,
    uncertain: bool,
    sigmas: float,
    name: str,
    tables: Tables = PUBLISHED,
) -> Spectrum:
    """The spectrum given that a pulse occurs, `sigmas` standard deviations above its mean in ln.

    If the pulse period is `uncertain`, its scatter is averaged over and adds to the base's.
    """
    within("The pulse period", pulse_period, 0.1, 20, "s")
    normal = np.linspace(-4, 4, 161)
    weights = np.exp(-(normal**2) / 2)
    spread = tables[PULSE].cell("period", "c") if uncertain else 0
    gains = log_amplification(base.periods[:, None], pulse_period * np.exp(spread * normal), tables)
    mean = np.average(gains, axis=1, weights=weights)
    variance = np.average((gains - mean[:, None]) ** 2, axis=1, weights=weights) + base.sigma**2
    return Spectrum.from_table(
        base.periods, base.median * np.exp(mean + sigmas * np.sqrt(variance)), name
    )


def predicted_base(magnitude: float, distance: float, vs30: float, fault: str) -> Base:
    """By Boore, Stewart, Seyhan and Atkinson (2014), the successor of the paper's own base."""
    require("site", "pygmm")
    import pygmm

    within("The magnitude", magnitude, MAGNITUDES[0], 7 if fault == "normal" else MAGNITUDES[1])
    within("The distance to the fault", distance, 0, FARTHEST_KM, "km")
    within("Vs30", vs30, 150, 1500, "m/s")
    scenario = pygmm.Scenario(mag=magnitude, dist_jb=distance, v_s30=vs30, mechanism=FAULTS[fault])
    model = pygmm.BooreStewartSeyhanAtkinson2014(scenario)

    def resampled(at_zero: float, values: Floats) -> Floats:
        return floats([at_zero, *np.interp(np.log(PERIODS[1:]), np.log(model.periods), values)])

    median = np.exp(resampled(np.log(model.pga), np.log(model.spec_accels)))
    return Base(PERIODS, median, resampled(model.ln_std_pga, model.ln_stds))
