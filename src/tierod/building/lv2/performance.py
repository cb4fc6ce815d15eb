"""Lagomarsino's performance point of a mechanism, and its chances of damage."""

from dataclasses import dataclass
from math import pi

import numpy as np
from scipy.optimize import brentq

from tierod.building.basis.collapse import Collapse
from tierod.core.arrays import Floats, floats
from tierod.hazard.floors import Floor, lagomarsino_floor_spectrum
from tierod.hazard.spectrum import Spectrum, to_displacement
from tierod.hazard.units import G
from tierod.masonry.damage_states import grades_from, lognormal, with_destruction

ELASTIC_PERIOD = 0.1
"""Of a mechanism before it starts to move, where nothing better is known (section 7.5)."""


@dataclass(frozen=True)
class Performance:
    """Lagomarsino's performance point and damage, with no confidence factor."""

    dy: float
    ductility: float
    displacement: float | None
    """None where the demand outruns the curve, and the mechanism collapses."""
    grades: Floats


def performance(collapse: Collapse, floor: Floor | None, spectrum: Spectrum) -> Performance | None:
    """Eq. 7.21 to 7.29 on the straight line; None where its thresholds fall out of order."""
    a0, d0 = G * collapse.alpha0 / collapse.e_star, collapse.d0
    if min(a0, d0) <= 0 or collapse.first_failure < np.inf:
        return None
    dy = 1 / (1 / d0 + (2 * pi / ELASTIC_PERIOD) ** 2 / a0)
    mu = 0.4 * d0 / dy
    if mu <= 2:
        return None

    def excess(target: Floats) -> Floats:
        secant = target * np.clip((mu - 0.5 * (target / dy + 1)) / (mu - 1), 0.5, 1)
        softened = 2 * pi * np.sqrt(secant / (a0 * (1 - secant / d0)))
        period = np.minimum(
            np.where(secant > dy, softened, ELASTIC_PERIOD), spectrum.longest_period
        )
        demand = (
            spectrum.elastic(period)
            if floor is None
            else lagomarsino_floor_spectrum(spectrum, floor, period)
        )
        return to_displacement(demand, period) - target

    trials = np.geomspace(dy * 1e-6, 1.99 * d0, 600)
    met = np.flatnonzero(excess(trials) <= 0)
    point = (
        float(brentq(lambda d: excess(floats([d]))[0], trials[met[0] - 1], trials[met[0]]))
        if len(met) and met[0]
        else None
    )
    thresholds = dy * floats([0.7, max(1.5, 0.15 * mu), 0.5 * (1 + mu), mu])
    reached = lognormal(np.inf if point is None else point, thresholds, 0.4 * float(np.log(mu)))
    return Performance(dy, mu, point, grades_from(with_destruction(reached)))
