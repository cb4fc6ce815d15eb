"""Lognormal damage states (Lagomarsino, "Vulnerability assessment of historical buildings")."""

import numpy as np
from scipy.special import ndtr

from tierod.core.arrays import Floats, floats


def lognormal(demand: Floats | float, median: Floats, dispersion: Floats | float) -> Floats:
    """The chance that a demand passes a lognormal threshold in the same unit (eq. 7.9)."""
    with np.errstate(divide="ignore"):
        return floats(ndtr((np.log(demand) - np.log(median)) / dispersion))


def with_destruction(exceedance: Floats) -> Floats:
    """Four damage states along a first axis, and a fifth taken out of the last by eq. 7.11."""
    fifth = 0.09 * np.sinh(0.6 * exceedance.sum(axis=0)) * exceedance[3]
    return np.concatenate([exceedance, fifth[None]])


def grades_from(exceedance: Floats, axis: int = 0) -> Floats:
    """The chances of grades 0 to 5, along `axis`, from those of reaching grades 1 to 5."""
    chances = np.empty((len(exceedance) + 1, *exceedance.shape[1:]))
    chances[0], chances[-1] = 1 - exceedance[0], exceedance[-1]
    np.subtract(exceedance[:-1], exceedance[1:], out=chances[1:-1])
    return np.moveaxis(np.maximum(chances, 0, out=chances), 0, axis)
