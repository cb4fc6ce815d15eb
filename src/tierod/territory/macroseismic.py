"""The macroseismic method: from intensity and vulnerability index to damage grades 0 to 5."""

from math import comb

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import betainc

from tierod.core.arrays import Bools, Floats, floats, positive, within

GRADES = np.arange(6)
BETA_T = 8


def mean_damage(intensity: ArrayLike, index: ArrayLike, ductility: ArrayLike = 2.3) -> Floats:
    """Mean EMS-98 damage grade, from 0 to 5.

    Lagomarsino, "Vulnerability assessment of historical buildings", eq. 7.5.
    """
    shift = floats(intensity) + 6.25 * floats(index) - 13.1
    return floats(2.5 * (1 + np.tanh(shift / positive("The ductility index", ductility))))


def binomial_grades(mean: ArrayLike) -> Floats:
    """Probabilities of grades 0 to 5 for monuments, along a new last axis.

    Lagomarsino, "Vulnerability assessment of historical buildings", eq. 7.2.
    """
    hit = within("The mean damage grade", mean, 0, 5) / 5
    return np.stack([comb(5, k) * hit**k * (1 - hit) ** (5 - k) for k in range(6)], axis=-1)


def beta_grades(mean: ArrayLike) -> Floats:
    """Probabilities of grades 0 to 5 for dwellings, along a new last axis.

    Barbat, Lagomarsino and Pujades, "Vulnerability assessment of dwelling buildings", eq. 6.4,
    6.6 and 6.9 with t = 8. The mean of these six is near `mean`, but not equal to it.
    """
    mu = within("The mean damage grade", mean, 0, 5)[..., None]
    # The distribution degenerates at both ends; a hair inside them it has the same limit.
    r = BETA_T * np.clip(mu * (0.2875 + mu * (0.007 * mu - 0.0525)), 1e-300, 1 - 1e-15)
    return floats(np.diff(betainc(r, BETA_T - r, GRADES[1:] / 6), prepend=0, append=1))


def grade_probabilities(mean: Floats, is_monument: Bools) -> Floats:
    """Binomial for monuments and beta for dwellings, each distinct mean worked out once."""
    probabilities = np.empty((len(mean), len(GRADES)))
    for rows, distribution in ((is_monument, binomial_grades), (~is_monument, beta_grades)):
        distinct, which = np.unique(mean[rows], return_inverse=True)
        probabilities[rows] = distribution(distinct)[which]
    return probabilities


def unusable(probabilities: Floats) -> Floats:
    """The chance of being unfit for use, P3 + P4 + P5 (Lagomarsino, section 7.3.1)."""
    return floats(probabilities[..., 3:].sum(axis=-1))
