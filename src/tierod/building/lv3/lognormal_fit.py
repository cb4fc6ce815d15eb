"""A lognormal distribution of intensities, fitted by maximum likelihood."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import exp, pi, sqrt

import numpy as np
from scipy.optimize import minimize
from scipy.special import log_ndtr, stdtrit

from tierod.core.arrays import Floats, floats

CONFIDENCE = 0.9


@dataclass(frozen=True)
class Lognormal:
    median: float
    dispersion: float
    """The standard deviation of the natural logarithm."""
    median_range: tuple[float, float]
    """The median's interval, at CONFIDENCE."""


def fit_lognormal(
    values: Sequence[float], lower_bounds: Sequence[float], least_dispersion: float
) -> Lognormal:
    """To two or more `values`, and to censored ones, known only to pass their `lower_bounds`.

    The median's interval comes from the observed information, widened so that with nothing
    censored it is Student's.
    """
    logs, bounds = np.log(floats(values)), np.log(floats(lower_bounds))
    mean, deviation = float(logs.mean()), max(float(logs.std()), least_dispersion)
    if len(bounds):
        mean, deviation = _censored_fit(logs, bounds, least_dispersion)
    information = _information((logs - mean) / deviation, (bounds - mean) / deviation)
    # A dispersion that is held at its least takes no part in the doubt.
    coupling = information[0, 1] ** 2 / information[1, 1] if deviation > least_dispersion else 0
    error = deviation / sqrt(information[0, 0] - coupling)
    freedom = len(logs) - 1
    reach = float(stdtrit(freedom, (1 + CONFIDENCE) / 2)) * error * sqrt(len(logs) / freedom)
    return Lognormal(exp(mean), deviation, (exp(mean - reach), exp(mean + reach)))


def _censored_fit(logs: Floats, bounds: Floats, least: float) -> tuple[float, float]:
    """In the mean over the deviation and one over the deviation, the problem is convex."""
    everything = np.concatenate([logs, bounds])
    centre, scale = float(everything.mean()), max(float(everything.std()), least)
    logs, bounds = (logs - centre) / scale, (bounds - centre) / scale

    def cost(point: Floats) -> tuple[float, Floats]:
        shift, slope = point
        z, past = slope * logs - shift, slope * bounds - shift
        value = z @ z / 2 - len(z) * np.log(slope) - log_ndtr(-past).sum()
        hazard = _hazard(past)
        gradient = [-z.sum() - hazard.sum(), z @ logs - len(z) / slope + hazard @ bounds]
        return float(value), floats(gradient)

    steepest = scale / least
    limits, options = [(None, None), (1e-6, steepest)], {"ftol": 1e-14, "gtol": 1e-9}
    shift, slope = minimize(cost, [0, 1], jac=True, bounds=limits, options=options).x
    return float(centre + scale * shift / slope), scale / slope if slope < steepest else least


def _hazard(z: Floats) -> Floats:
    """The standard normal's density over its chance of passing z."""
    return floats(np.exp(-(z**2) / 2 - log_ndtr(-z)) / sqrt(2 * pi))


def _information(z: Floats, past: Floats) -> Floats:
    """On the mean and the deviation, times the variance."""
    hazard = _hazard(past)
    slope = hazard * (hazard - past)
    both = 2 * z.sum() + (hazard + past * slope).sum()
    on_deviation = (3 * z**2 - 1).sum() + (2 * past * hazard + past**2 * slope).sum()
    return floats([[len(z) + slope.sum(), both], [both, on_deviation]])
