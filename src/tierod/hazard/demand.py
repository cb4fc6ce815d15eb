"""What a site demands at each limit state, and how much of it a building can take."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from math import isclose
from typing import Literal

import numpy as np
from scipy.optimize import brentq

from tierod.core.errors import InputError
from tierod.core.phrases import say
from tierod.core.tables import Table
from tierod.hazard.grid import LONGEST, SHORTEST
from tierod.hazard.life import ReturnPeriod, nominal_life, solve_return_period
from tierod.hazard.limit_states import HAZARD_SLOPE
from tierod.hazard.spectrum import Spectrum

Ratio = Callable[[Spectrum], float]
"""Demand over capacity under a spectrum. It grows with the spectrum, and is 1 at the limit."""

_SCALES = (1e-6, 1e4)


@dataclass(frozen=True)
class Level:
    """One limit state's earthquake."""

    spectrum: Spectrum
    return_period: float
    probability: float


@dataclass(frozen=True)
class Capacity:
    """The earthquake that brings a building to a limit state. Accelerations in g."""

    state: str
    spectrum: Spectrum
    acceleration_factor: float
    return_period: ReturnPeriod
    nominal_life: float
    safety_index: float | None

    @property
    def on_rock(self) -> float:
        return float(self.spectrum.ag)

    @property
    def at_surface(self) -> float:
        return float(self.spectrum.pga)


@dataclass(frozen=True)
class Demand:
    """A site's earthquake at each limit state, and the hazard that gives it a return period."""

    rules: str
    levels: Mapping[str, Level]
    basis: Literal["grid", "zone", "power_law"]
    """What return periods rest on."""
    at_return_period: Callable[[float], Spectrum] | None = None
    """On the grid, where the spectrum's shape changes with its strength."""
    years_of: Callable[[float], float] | None = None
    """Elsewhere, the return period of an acceleration on rock."""
    use_coefficient: float = 1
    importance_factor: float = 1
    others: Mapping[str, Spectrum] = field(default_factory=dict)
    """Further spectra by name, such as those near a fault."""
    remarks: tuple[str, ...] = ()
    tables: tuple[Table, ...] = ()

    @cached_property
    def spectrum(self) -> Spectrum:
        return self.levels["SLV"].spectrum

    def name_of(self, state: str) -> str:
        return "SLU" if (self.rules, state) == ("it-2006", "SLV") else state

    def reported(self, capacity: Capacity) -> float:
        """The 2006 rules state a capacity with the soil's amplification in it, and 2011 on rock."""
        return capacity.at_surface if self.rules == "it-2006" else capacity.on_rock

    def zeta_e(self, capacity: Capacity) -> float:
        """Capacity over demand in ag S. Circolare 2019, C8.3."""
        return capacity.at_surface / float(self.levels[capacity.state].spectrum.pga)

    def capacity(self, state: str, ratio: Ratio) -> Capacity:
        """The weakest earthquake of the site's hazard at which the ratio reaches 1."""
        level = self.levels[state]
        if self.at_return_period is None:
            assert self.years_of is not None
            spectrum = level.spectrum.scaled(scale_to_limit(level.spectrum, ratio))
            years = self.years_of(float(spectrum.ag)) if spectrum.ag else 0
            held = float(np.clip(years, SHORTEST, LONGEST))
            found = ReturnPeriod(
                held, "under" if years < held else "over" if years > held else None
            )
        else:
            at = self.at_return_period
            found = solve_return_period(lambda years: min(ratio(at(years)), _SCALES[1]))
            spectrum = at(found.years)
            if found.bound:
                spectrum = spectrum.scaled(scale_to_limit(spectrum, ratio))
        return self._against(state, spectrum, found)

    def restated(self, capacity: Capacity, state: str) -> Capacity:
        """The same earthquake, as the capacity at another limit state."""
        return self._against(state, capacity.spectrum, capacity.return_period)

    def _against(self, state: str, spectrum: Spectrum, found: ReturnPeriod) -> Capacity:
        level = self.levels[state]
        factor = float(spectrum.ag / level.spectrum.ag)
        index = found.years / level.return_period if self.basis == "grid" else None
        life = nominal_life(
            found.years, level.probability, self.importance_factor, self.use_coefficient
        )
        return Capacity(
            state, spectrum, factor, found, life, factor if self.rules == "it-2006" else index
        )

    def at_least(self, capacity: Capacity, floor: Capacity) -> Capacity:
        """A capacity raised, if need be, to the earthquake of a milder limit state's."""
        return (
            capacity if capacity.on_rock >= floor.on_rock else self.restated(floor, capacity.state)
        )


def scale_to_limit(spectrum: Spectrum, ratio: Ratio) -> float:
    """The factor on a spectrum at which the demand meets the capacity."""
    now = ratio(spectrum)
    if now == np.inf:
        return 0
    if now > 0 and isclose(ratio(spectrum.scaled(1 / now)), 1, rel_tol=1e-10):
        return 1 / now
    least, most = _SCALES
    if ratio(spectrum.scaled(least)) >= 1:
        return 0
    if not ratio(spectrum.scaled(most)) > 1:
        raise InputError("No earthquake reaches this limit state; check the sizes and their units.")
    return float(brentq(lambda scale: ratio(spectrum.scaled(scale)) - 1, least, most, rtol=1e-10))


def over(demand: float, capacity: float) -> float:
    """Demand over capacity, in one unit; infinite where there is no capacity."""
    return demand / capacity if capacity > 0 else np.inf


def power_law(ag: float, years: float) -> Callable[[float], float]:
    """Return periods through one known point, by Eurocode 8's rule of thumb (Spyrakos, eq. 5)."""
    return lambda acceleration: float(years * (acceleration / ag) ** HAZARD_SLOPE)


POWER_LAW_REMARK = say(
    "With no hazard curve, return periods and nominal lives are estimates: the return period is "
    "taken to grow as the cube of the acceleration."
)
