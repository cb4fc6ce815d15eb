"""The seismic risk class, by the conventional method of DM 58/2017, Allegato A, 2.1."""

from bisect import bisect_left, bisect_right
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise

from tierod.building.verdict.verdict import SEVERITY, Verdict

CLASSES = ("A+", "A", "B", "C", "D", "E", "F", "G")
REPAIR_COSTS = {"SLID": 0, "SLO": 7, "SLD": 15, "SLV": 50, "SLC": 80, "SLR": 100}
"""In per cent of the cost of rebuilding. Table 3."""
_MOST_PAM = (0.5, 1.0, 1.5, 2.5, 3.5, 4.5)
"""In per cent, of the classes from A+ to E. Table 1."""
_PAM_OF_G = 7.5
_LEAST_IS_V = (30, 45, 60, 80)
"""In per cent, of the classes from D up to A. Table 2."""
_IS_V_OF_F = 15
_HAZARD_EXPONENT = 0.41
_FIRST_DAMAGE = 0.1
"""The yearly frequency of SLID, which no other state exceeds."""
_SLO_OVER_SLD = 1.67
"""Of their frequencies, where SLO was not checked. Note 3."""


@dataclass(frozen=True)
class RiskClass:
    frequencies: Mapping[str, float]
    """Of reaching each limit state, in a year."""
    is_v: float
    """Capacity over demand at SLV, in ag S and in per cent."""
    is_provisional: bool = False
    """Whether the whole building was not analysed, or a check that is due was not made."""

    @property
    def pam(self) -> float:
        """The expected yearly loss, in per cent of the cost of rebuilding. Step 7."""
        points = [(self.frequencies[state], cost) for state, cost in REPAIR_COSTS.items()]
        area = sum((a - b) * (low + high) / 2 for (a, low), (b, high) in pairwise(points))
        return area + self.frequencies["SLR"] * REPAIR_COSTS["SLR"]

    @property
    def pam_class(self) -> str:
        """The tables give 7.5 to both F and G, and it takes the worse."""
        return "G" if self.pam >= _PAM_OF_G else CLASSES[bisect_left(_MOST_PAM, self.pam)]

    @property
    def is_v_class(self) -> str:
        """The tables give 15 to both E and F, and it takes the worse."""
        if self.is_v > 100:
            return "A+"
        return "F" if self.is_v <= _IS_V_OF_F else "EDCBA"[bisect_right(_LEAST_IS_V, self.is_v)]

    @property
    def name(self) -> str:
        """The worse of the two. Step 11."""
        return max(self.pam_class, self.is_v_class, key=CLASSES.index)


def frequencies_of(ratios: Mapping[str, float], years: Mapping[str, float]) -> dict[str, float]:
    """From each state's capacity over demand in ag S, and its demand's return period.

    Steps 2 to 5. No state is reached less often than a severer one.
    """
    reached = {s: years[s] * ratio ** (1 / _HAZARD_EXPONENT) for s, ratio in ratios.items()}
    found = {state: 1 / max(period, 1 / _FIRST_DAMAGE) for state, period in reached.items()}
    for severer, milder in pairwise(reversed(SEVERITY)):
        own = found.get(milder, min(_SLO_OVER_SLD * found[severer], _FIRST_DAMAGE))
        found[milder] = max(own, found[severer])
    return {"SLID": _FIRST_DAMAGE, **{s: found[s] for s in SEVERITY}, "SLR": found["SLC"]}


def risk_class_of(verdict: Verdict) -> RiskClass | None:
    """None under the rules of 2006, or where no check gives a limit of damage."""
    demand, known = verdict.demand, verdict.capacities
    if demand.rules == "it-2006" or not known.keys() >= {"SLD", "SLV"}:
        return None
    capacities = {state: known[state] for state in SEVERITY if state in known}
    capacities.setdefault("SLC", demand.restated(known["SLV"], "SLC"))
    ratios = {state: demand.zeta_e(capacity) for state, capacity in capacities.items()}
    years = {state: demand.levels[state].return_period for state in ratios}
    is_whole = any(check.level == 3 for check in verdict.seismic) and not verdict.unchecked
    return RiskClass(frequencies_of(ratios, years), 100 * ratios["SLV"], not is_whole)
