"""A mechanism's capacity at each limit state, by the Circolare of 2009 or of 2019."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import pi, sqrt
from typing import NamedTuple

import numpy as np

from tierod.building.basis.basis import CRACKED
from tierod.building.basis.collapse import Collapse
from tierod.core.arrays import Floats, floats
from tierod.core.phrases import say
from tierod.core.tables import Mark, Table, Tables
from tierod.hazard.demand import Capacity, Demand, Ratio, over
from tierod.hazard.floors import (
    Floor,
    circolare_floor_spectrum,
    floor_acceleration,
)
from tierod.hazard.spectrum import Spectrum, to_displacement
from tierod.hazard.units import G

_COLUMNS = ("q", "displacement", "secant_point", "period_factor", "damping")
_TITLE = say("Checks of mechanisms: q, and the shares and factors of the nonlinear check")
RULES = {
    2009: Table(
        "mechanisms_2009",
        _TITLE,
        "Circolare 2009",
        Mark.UNCHECKED,
        _COLUMNS,
        {"SLV": (2, 0.4, 0.4, 2, 5)},
        (0.1, 20),
    ),
    2019: Table(
        "mechanisms_2019",
        _TITLE,
        "Circolare 2019",
        Mark.COPIED,
        _COLUMNS,
        {"SLV": (2, 0.4, 1, 1.68, 8), "SLC": (2, 0.6, 1, 1.56, 10)},
        (0.1, 20),
    ),
}
RULES_2009, RULES_2019 = RULES.values()
YIELDED_BUILDING = Table(
    "yielded_building",
    say("The building under a mechanism at its ultimate state: factor on its period, and damping"),
    "Circolare 2019, C8.7.1.2.1.4",
    Mark.COPIED,
    ("period_factor", "damping"),
    {"least": (1.5, 10), "most": (2, 20)},
    (1, 30),
)
LINEAR_STATES = ("SLV", "SLD", "SLA", "SLO")


@dataclass(frozen=True)
class Oscillator:
    """A mechanism as one degree of freedom, on the ground or on a `floor`."""

    collapse: Collapse
    confidence_factor: float
    floor: Floor | None
    circolare: int
    tables: Tables
    d0: float
    """In m: where the curve of the forces that last until collapse falls to zero."""
    own_period: float = 0
    """In s and uncracked, of a part that is free to vibrate."""

    def acceleration(self, multiplier: float) -> float:
        """In g. Circolare eq. C8.7.1.3."""
        return max(multiplier, 0) / (self.collapse.e_star * self.confidence_factor)

    @property
    def a0(self) -> float:
        return self.acceleration(self.collapse.alpha0)

    @property
    def rules(self) -> Table:
        return self.tables[RULES[self.circolare]]

    def support_acceleration(self, spectrum: Spectrum) -> float:
        """In g: the greater of the ground's peak and, at height, the floor's. C8.7.1.2.1.5.

        A part that is free to vibrate takes the spectra at its own period instead, wherever that
        lies between whole and cracked masonry.
        """
        if self.own_period and self.circolare == 2019:
            periods = self.own_period * np.linspace(1, CRACKED**-0.5, 9)
            return float(_spectral(spectrum, [self.floor], periods, 5).max())
        if self.floor is None:
            return float(spectrum.pga)
        if self.circolare == 2019:
            return max(float(spectrum.pga), floor_acceleration(spectrum, self.floor))
        return max(
            float(spectrum.pga), float(spectrum.elastic(self.floor.period)) * self.floor.shape
        )

    def q(self, state: str) -> float:
        return self.rules.cell(state, "q") if state in self.rules.rows else 1

    def linear(self, state: str) -> Ratio:
        return lambda spectrum: over(self.support_acceleration(spectrum), self.q(state) * self.a0)

    def limit(self, state: str) -> tuple[float, float]:
        """The displacement capacity in m, and its secant period. C8.7.1.2.1.6 and C8.7.1.2.1.8."""
        _, share, secant_point, period_factor, _ = self.rules[state]
        capacity = min(share * self.d0, self._failure(state))
        point = secant_point * capacity * (1 - 1e-9)
        acceleration = G * self.acceleration(self.collapse.multiplier_at(point))
        return (
            (capacity, period_factor * pi * sqrt(point / acceleration))
            if acceleration > 0
            else (0, 0)
        )

    def _failure(self, state: str) -> float:
        """Beams that slip end both states. A tie that breaks ends SLV, if half the peak is lost."""
        collapse = self.collapse
        if self.circolare == 2009:
            return collapse.first_failure
        peak = collapse.multipliers.max()
        halving = (
            d for d, _ in collapse.breaks if collapse.multiplier_at(d * (1 + 1e-6)) < peak / 2
        )
        return min([collapse.slip, *(halving if state == "SLV" else ())])

    @cached_property
    def _yielded_floors(self) -> list[Floor | None]:
        """The building under it may be anywhere from elastic to its own ultimate state."""
        if (floor := self.floor) is None:
            return [None]
        states = self.tables[YIELDED_BUILDING].rows.values()
        return [
            floor,
            *(replace(floor, period=min(k * floor.period, 10), damping=xi) for k, xi in states),
        ]

    def displacement_demand(self, state: str, spectrum: Spectrum) -> float:
        """In m. Eq. C8.7.1.12."""
        return self._demand(self.limit(state)[1], self.rules.cell(state, "damping"), spectrum)

    def _demand(self, period: float, damping: float, spectrum: Spectrum) -> float:
        floor = self.floor
        if self.circolare == 2009:
            on_ground = float(spectrum.displacement(period, damping))
            if floor is None:
                return on_ground
            r = period / floor.period
            return max(
                on_ground,
                float(spectrum.displacement(floor.period))
                * floor.shape
                * r**2
                / sqrt((1 - r) ** 2 + 0.02 * r),
            )
        # The mechanism softens through every shorter period on its way, resonance included.
        periods = np.linspace(0, period, 200)
        accelerations = _spectral(spectrum, self._yielded_floors, periods, damping)
        return float(to_displacement(accelerations, periods).max())

    def nonlinear(self, state: str) -> Ratio:
        (capacity, period), damping = self.limit(state), self.rules.cell(state, "damping")
        return lambda spectrum: over(self._demand(period, damping, spectrum), capacity)


def _spectral(
    spectrum: Spectrum, floors: Sequence[Floor | None], periods: Floats, damping: float
) -> Floats:
    """In g: the envelope of the ground's spectrum and those of the floors."""
    at_height = (circolare_floor_spectrum(spectrum, f, periods, damping) for f in floors if f)
    return floats(np.maximum.reduce([spectrum.elastic(periods, damping), *at_height]))


class Capacities(NamedTuple):
    """By limit state."""

    linear: dict[str, Capacity]
    nonlinear: dict[str, Capacity]
    chosen: dict[str, Capacity]
    """Of the chosen check, and at SLC always of the nonlinear one."""


def linear_states(demand: Demand, in_full: bool) -> list[str]:
    return [state for state in LINEAR_STATES[: None if in_full else 1] if state in demand.levels]


def capacities_of(oscillator: Oscillator, demand: Demand, check: str, in_full: bool) -> Capacities:
    """The curve is needed only `in_full`, or for the nonlinear check."""
    linear, nonlinear = dict[str, Capacity](), dict[str, Capacity]()
    for state in linear_states(demand, in_full):
        # The states that only ask whether it starts to move share one earthquake.
        same = linear.get("SLD") if state != "SLV" else None
        linear[state] = (
            demand.restated(same, state)
            if same
            else demand.capacity(state, oscillator.linear(state))
        )
    if in_full or check == "nonlinear":
        floor = linear.get("SLD") or demand.capacity("SLD", oscillator.linear("SLD"))
        for state in (s for s in oscillator.rules.rows if s in demand.levels):
            nonlinear[state] = demand.capacity(state, oscillator.nonlinear(state))
            if oscillator.circolare == 2019:
                floor = nonlinear[state] = demand.at_least(nonlinear[state], floor)
    chosen = linear | nonlinear if check == "nonlinear" else dict(linear)
    if "SLC" in nonlinear:
        chosen["SLC"] = demand.at_least(nonlinear["SLC"], chosen["SLV"])
    return Capacities(linear, nonlinear, chosen)
