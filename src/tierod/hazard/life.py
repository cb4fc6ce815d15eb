"""The return period of a capacity, and the nominal life that it gives (Spyrakos, section 2.1)."""

from collections.abc import Callable
from dataclasses import dataclass
from math import exp, log, log10
from typing import Literal

import numpy as np
from scipy.optimize import brentq

from tierod.core.arrays import Floats, positive, within
from tierod.core.errors import InputError
from tierod.core.phrases import say
from tierod.core.tables import PUBLISHED, Mark, Table, Tables
from tierod.hazard.islands import RETURN_PERIODS
from tierod.hazard.limit_states import HAZARD_SLOPE

ZONE_LAWS = Table(
    "greek_hazard",
    say("Hazard of the Greek zones, log10 a = slope log10 T + intercept, in cm/s2"),
    say("Spyrakos, eq. 1 to 3"),
    Mark.PRINTED,
    ("slope", "intercept"),
    {"Z1": (0.277, 1.579), "Z2": (0.264, 1.739), "Z3": (0.240, 2.015)},
    limits=(0.05, 5),
)
_CODE_REDUCTION = 0.8
_PAPERS_G = 1000
"""The paper takes g as 1000 cm/s2; with 981 its lives would be 7 % shorter."""


@dataclass(frozen=True)
class ReturnPeriod:
    years: float
    bound: Literal["under", "over"] | None = None
    """Set where the hazard ends before the capacity is met, and `years` is only that end."""


def zone_return_period(zone: str, ag: float, tables: Tables = PUBLISHED) -> ReturnPeriod:
    """Of a capacity in g, given as the code's acceleration, which is 0.8 of the hazard's.

    Spyrakos, eq. 1 to 3.
    """
    slope, intercept = tables[ZONE_LAWS][zone]
    hazard = float(positive("ag", ag)) / _CODE_REDUCTION * _PAPERS_G
    return ReturnPeriod(10 ** ((log10(hazard) - intercept) / slope))


def solve_return_period(demand_over_capacity: Callable[[float], float]) -> ReturnPeriod:
    """The shortest return period of the national grid at which a demand reaches a capacity."""
    before = None
    for period in RETURN_PERIODS:
        ratio = demand_over_capacity(period)
        if ratio >= 1 and before is not None:
            return ReturnPeriod(
                brentq(lambda t: demand_over_capacity(t) - 1, before, period, rtol=1e-9)
            )
        if ratio > 1:
            return ReturnPeriod(period, "under")
        before = period
    return ReturnPeriod(RETURN_PERIODS[-1], "over")


def curve_return_period(levels: Floats, rates: Floats, level: float) -> ReturnPeriod:
    """Log-log between the points of a hazard curve."""
    if len(levels) < 2:
        raise InputError("The hazard curve has fewer than two points with a usable rate.")
    years = exp(-np.interp(log(level), np.log(levels), np.log(rates)))
    return ReturnPeriod(
        years, "under" if level < levels[0] else "over" if level > levels[-1] else None
    )


def nominal_life(
    return_period: float, probability: float, importance: float = 1, use_coefficient: float = 1
) -> float:
    """Years in which an action of that return period has that probability.

    Spyrakos, eq. 4 and 5; NTC 2018, eq. 3.2.0, solved for VN.
    """
    within("The importance factor", importance, 0.1, 3)
    return -return_period * log(1 - probability) / (importance**HAZARD_SLOPE * use_coefficient)
