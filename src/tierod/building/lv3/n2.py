"""A pushover's bilinear curve, and its check by the N2 method (Circolare 2019, C7.3.4.2)."""

from dataclasses import dataclass, field
from math import inf, pi, sqrt

import numpy as np

from tierod.building.lv3.endings import KEPT_STRENGTH
from tierod.building.lv3.member_forces import MemberForces
from tierod.building.lv3.pushover import Pushover
from tierod.core.arrays import Floats
from tierod.hazard.demand import Capacity, Demand, Ratio
from tierod.hazard.spectrum import Spectrum, performance_point
from tierod.hazard.units import G

MOST_Q = {"SLV": 3.0, "SLC": 4.0}
"""Of q*. Circolare 2019, C8.7.1.3.1."""
NARROWLY_KEPT = 0.85
_SECANT = 0.7
_EARLIEST_DAMAGE = 0.75
"""Of the peak base shear, before which one wall's storey does not set SLD."""


@dataclass(frozen=True)
class Bilinear:
    """The equivalent oscillator: its period in s, and its yield and last points in g and m."""

    period: float
    ay: float
    dy: float
    du: float
    gamma: float
    storey_damage: float = inf
    """Where one storey of one wall has all its piers at their strength, as SLD counts it."""

    def q_star(self, spectrum: Spectrum) -> float:
        """The elastic force over that at yield, as under eq. C7.3.8."""
        return float(spectrum.elastic(self.period)) / self.ay

    def demand(self, spectrum: Spectrum) -> float:
        """In m, on the building's control point. Eq. C7.3.4, C7.3.7 and C7.3.8."""
        return self.gamma * float(performance_point(spectrum, self.period, self.ay))

    def limit(self, state: str, circolare: int) -> float:
        """The control point's displacement in m at a limit state. C8.7.1.3.1.

        The rules of 2009 end the curve at SLV and give nothing beyond, so SLC is the same there.
        """
        life_safety = 0.75 * self.du if circolare == 2019 else self.du
        damage = min(self.dy, self.storey_damage if circolare == 2019 else inf, life_safety)
        limits = {"SLC": self.du, "SLV": life_safety, "SLO": 2 / 3 * damage}
        return self.gamma * limits.get(state, damage)

    def ratio(self, state: str, circolare: int) -> Ratio:
        limit = self.limit(state, circolare)
        most = MOST_Q["SLC" if (state, circolare) == ("SLC", 2019) else "SLV"]
        return lambda spectrum: max(self.demand(spectrum) / limit, self.q_star(spectrum) / most)


@dataclass(frozen=True)
class Case:
    pushover: Pushover
    bilinear: Bilinear | None
    capacities: dict[str, Capacity]
    """Empty for a pushover that stopped for a numerical reason."""
    is_narrow: bool = False
    """Whether it passes, but would not if a slightly smaller drop had ended it."""
    members: dict[str, MemberForces] = field(default_factory=dict)
    """At the displacement of each limit state."""


def n2_check(pushover: Pushover, demand: Demand, circolare: int) -> Case:
    if not pushover.is_result:
        return Case(pushover, None, {})
    bilinear = bilinear_of(pushover)
    capacities = {s: demand.capacity(s, bilinear.ratio(s, circolare)) for s in demand.levels}
    sooner = bilinear_of(pushover, NARROWLY_KEPT).ratio("SLV", circolare)
    is_narrow = capacities["SLV"].acceleration_factor >= 1 and sooner(demand.spectrum) > 1
    return Case(pushover, bilinear, capacities, is_narrow)


def bilinear_of(pushover: Pushover, kept: float = KEPT_STRENGTH) -> Bilinear:
    """With the secant through 0.7 of the peak, and the same area up to the curve's end.

    Eq. C7.3.3, C7.3.4 and C7.3.6.
    """
    gamma, mass = pushover.loading.gamma, pushover.loading.mass
    d, force = pushover.curve.T / gamma
    peak = float(force.max())
    if (past := (force < kept * peak) & (np.arange(len(d)) > force.argmax())).any():
        d, force = d[: past.argmax() + 1], force[: past.argmax() + 1]
        share = (force[-2] - kept * peak) / (force[-2] - force[-1])
        d, force = (np.append(v[:-1], v[-2] + share * (v[-1] - v[-2])) for v in (d, force))
    stiffness = _SECANT * peak / _first_reached(_SECANT * peak, d, force)
    du, area = float(d[-1]), float(np.trapezoid(force, d))
    dy = du - sqrt(max(du**2 - 2 * area / stiffness, 0))
    period, ay = 2 * pi * sqrt(mass / stiffness), stiffness * dy / (mass * G)
    earliest = _first_reached(_EARLIEST_DAMAGE * peak, d, force)
    return Bilinear(period, ay, dy, du, gamma, max(pushover.storey_yield / gamma, earliest))


def _first_reached(level: float, displacements: Floats, forces: Floats) -> float:
    past = int((forces >= level).argmax())
    around = slice(past - 1, past + 1)
    return float(np.interp(level, forces[around], displacements[around]))
