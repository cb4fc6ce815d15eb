"""The seismic action: which earthquake a building must withstand, and its spectrum at a site.

Whatever needs a site's spectrum at a limit state gets it from a `Requirement` and a `SiteSpectra`.
"""

from dataclasses import dataclass, replace
from math import exp
from typing import NamedTuple

import numpy as np

from tierod.core.phrases import say
from tierod.core.tables import Table, Tables
from tierod.hazard import codes, limit_states
from tierod.hazard.codes import FIXED_SHAPES, Ground
from tierod.hazard.grid import LONGEST, SHORTEST, SiteHazard
from tierod.hazard.limit_states import (
    HAZARD_SLOPE,
    REFERENCE_RETURN_PERIOD,
    REFERENCE_YEARS,
    SLU_OVER_SLD,
)
from tierod.hazard.spectrum import Spectrum


class Category(NamedTuple):
    """A building's row and column in Tables 2.1 and 2.2 of the Guidelines of 2006."""

    importance: str
    use: str


@dataclass(frozen=True)
class Requirement:
    """What sets each limit state's earthquake: a nominal life in years and a use class, or else
    a category of the 2006 rules, which know SLV as SLU."""

    tables: Tables
    nominal_life: float = REFERENCE_YEARS
    use_class: str = "II"
    inspections: int = 1
    category: Category | None = None
    code: str = "ntc2018"

    def return_period(self, state: str) -> float:
        """In years, not yet held within the grid's range."""
        if self.category is None:
            return limit_states.demand_return_period(
                state, self.nominal_life, self.use_class, self.inspections, self.code, self.tables
            )
        if state == "SLA":
            return self.return_period("SLD") * self.inspections
        name = "SLU" if state == "SLV" else state
        return limit_states.return_period_2006(name, *self.category, self.tables)

    def probability(self, state: str) -> float:
        """Of exceedance in the reference period, from which a capacity's nominal life follows."""
        if self.category is None:
            return limit_states.probability_of(state, self.tables)
        return 1 - exp(-REFERENCE_YEARS / self.return_period("SLD" if state == "SLA" else state))

    def use_coefficient(self) -> float:
        return 1 if self.category else limit_states.use_coefficient(self.use_class, self.tables)

    def over_reference(self, state: str, reference: float = REFERENCE_RETURN_PERIOD) -> float:
        """A state's acceleration over that of `reference` years, with no hazard curve."""
        if self.category is None:
            return acceleration_ratio(self.return_period(state), reference)
        importance = limit_states.importance_factor(*self.category, self.tables)
        return importance * self.over_life_safety(state)

    def over_life_safety(self, state: str) -> float:
        """A state's acceleration over that of life safety, with no hazard curve."""
        years = self.return_period(state)
        if self.category and state in ("SLD", "SLA"):
            return acceleration_ratio(years, self.return_period("SLD")) / SLU_OVER_SLD
        return acceleration_ratio(years, self.return_period("SLV"))


class RockHazard(NamedTuple):
    """The three parameters of NTC 2018, 3.2: ag in g, F0, and Tc* in s."""

    ag: float
    f0: float
    tc_star: float

    @classmethod
    def on_grid(cls, hazard: SiteHazard, years: float) -> "RockHazard":
        return cls(*(float(values[0]) for values in hazard.at(years)))


@dataclass(frozen=True)
class SiteSpectra:
    """One code's horizontal spectra on one ground, with an importance factor on ag."""

    code: str
    ground: Ground
    tables: Tables
    importance_factor: float = 1
    td: float | None = None
    """In s, in place of that of a fixed shape, as a national annex may set it."""

    def of_hazard(self, rock: RockHazard) -> Spectrum:
        """A code of fixed shape reads ag alone."""
        if self.code in FIXED_SHAPES:
            return self.of_acceleration(rock.ag)
        ag = rock.ag * self.importance_factor
        return codes.ntc_spectrum(ag, rock.f0, rock.tc_star, self.ground, self.code, self.tables)

    def of_acceleration(self, ag: float) -> Spectrum:
        """For a code of fixed shape, from the acceleration on rock in g."""
        ag *= self.importance_factor
        spectrum = codes.fixed_shape_spectrum(self.code, ag, self.ground, self.tables)
        return spectrum if self.td is None else replace(spectrum, td=self.td)

    def zone_remarks(self) -> tuple[str, ...]:
        """For a site in Greece, whose annex is not at hand and is quoted in two ways."""
        if self.td is not None or self.code != "ec8-type1":
            return ()
        return (
            say(
                "TD is {td:g} s. Spyrakos prints 2 s for Greece, and two programs give its annex's "
                "as 2.5 s, which asks up to a quarter more at long periods. Choose with `td`.",
                td=float(self.of_acceleration(1).td),
            ),
        )

    def tables_used(self) -> tuple[Table, ...]:
        return codes.tables_of(self.code, self.tables)


def acceleration_ratio(years: float, reference: float) -> float:
    """Between two return periods, by Eurocode 8's cube root (Spyrakos, eq. 5)."""
    return float((years / reference) ** (1 / HAZARD_SLOPE))


def held_on_grid(years: float) -> float:
    """The nearest return period that the national grid covers."""
    return float(np.clip(years, SHORTEST, LONGEST))


def zone_acceleration(zone: str, tables: Tables) -> float:
    """On rock at 475 years, in g, in a Greek zone."""
    return tables[codes.GREEK_ZONES].cell(zone)
