"""The macroseismic method: from intensity and vulnerability index to damage grades 0 to 5."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from math import comb

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import betainc

from tierod.core.arrays import Bools, Floats, floats, positive, within
from tierod.hazard.intensity import IntensityLaw
from tierod.hazard.shaking import Shaking
from tierod.masonry.damage_states import grades_from
from tierod.territory.curves import Curves, Damage

GRADES = np.arange(6)
BETA_T = 8
_STEPS = 2**14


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


@dataclass(frozen=True)
class MacroseismicCurves(Curves):
    """Binomial grades for monuments, and beta for dwellings."""

    index: Floats
    ductility: Floats
    is_monument: Bools
    calibrated: Bools | None = None
    law: IntensityLaw | None = None
    """If set, the calibrated rows take their intensity from the PGA by this law."""
    dispersion: float | None = None
    """If set, the t of the calibrated dwellings' beta."""

    def measures(self) -> list[str]:
        return ["MMI" if self.law is None else "PGA"]

    def mean(self, shaking: Shaking) -> Floats:
        intensity = shaking.intensity
        if self.law is not None and self.calibrated is not None:
            intensity = np.where(self.calibrated, self.law.intensity(shaking.pga), intensity)
        return mean_damage(intensity, self.index, self.ductility)

    def damage(self, shaking: Shaking) -> Damage:
        mean = self.mean(shaking)
        kinds = self.is_monument.astype(np.intp)
        tables = [_tabulated(beta_grades), _tabulated(binomial_grades)]
        if self.dispersion is not None and self.calibrated is not None:
            kinds[self.calibrated & ~self.is_monument] = len(tables)
            tables.append(_tabulated(dispersed_grades, self.dispersion))
        # Looking the grades up is ten times faster than the beta function, and within 1e-8 of it.
        place = np.nan_to_num(mean) * (_STEPS / 5)
        below = np.minimum(place.astype(np.intp), _STEPS - 1)
        place -= below
        below += kinds * _STEPS
        values, slopes = np.concatenate(tables, axis=-1)
        exceedance = slopes.take(below, axis=1)
        exceedance *= place
        exceedance += values.take(below, axis=1)
        return Damage(mean, exceedance)


def dispersed_grades(mean: ArrayLike, t: float) -> Floats:
    """Grades by a beta of any t, placed so that their own mean is `mean`."""
    r = t * np.linspace(1e-12, 1 - 1e-12, 2001)[:, None]
    exceedance = 1 - betainc(r, t - r, GRADES[1:] / 6)
    means = exceedance.sum(axis=1)
    return grades_from(
        np.stack([np.interp(floats(mean), means, column) for column in exceedance.T]), axis=-1
    )


@lru_cache(maxsize=8)
def _tabulated(grades: Callable[..., Floats], *arguments: float) -> Floats:
    """The chance of reaching grades 1 to 5 at the start of each step, and its rise over it."""
    probabilities = grades(np.linspace(0, 5, _STEPS + 1), *arguments).T
    exceedance = probabilities[::-1].cumsum(axis=0)[-2::-1]
    return np.stack([exceedance[:, :-1], np.diff(exceedance)])
