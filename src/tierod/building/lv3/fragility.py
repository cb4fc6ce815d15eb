"""A frame's fragility curves, from the runs of an incremental dynamic analysis."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import log, sqrt
from statistics import geometric_mean

import numpy as np
from numpy.typing import ArrayLike

from tierod.building.lv3.dynamic_check import FEWEST_RECORDS, resisted_axes
from tierod.building.lv3.intensity_search import STATES, Run, Search, Threshold, threshold
from tierod.building.lv3.lognormal_fit import Lognormal, fit_lognormal
from tierod.core.arrays import Floats, floats
from tierod.core.errors import listing
from tierod.core.phrases import say
from tierod.hazard.ground_motion import GroundMotion
from tierod.hazard.records import response_spectrum
from tierod.hazard.spectrum import Spectrum
from tierod.masonry.damage_states import lognormal

ENOUGH_RECORDS = 20
"""With fewer, a dispersion's standard error is over a sixth of it."""
_MOST_UNCONVERGED = 1 / 3
"""The share of the records past which a curve would describe the solver, and not the building."""
_TABULATED = np.linspace(-5, 5, 101)
"""In standard deviations: close enough for straight lines to keep within 0.001 of a curve."""


@dataclass(frozen=True)
class Measure:
    """An intensity in g at the foot of the building: PGA, or pseudo-acceleration at 5 %."""

    period: float
    """In s; 0 for PGA."""
    component: str

    @property
    def name(self) -> str:
        return f"SA({float(self.period)})" if self.period else "PGA"

    def of_motion(self, motion: GroundMotion) -> float:
        records = filter(None, (motion.x, motion.y))
        own = [float(response_spectrum(r.acceleration, r.step, self.period)[0]) for r in records]
        return max(own) if self.component == "larger" else geometric_mean(own)

    def of_spectrum(self, spectrum: Spectrum) -> float | None:
        """None past the spectrum's last period."""
        if self.period > spectrum.longest_period:
            return None
        return float(spectrum.elastic(self.period) if self.period else spectrum.pga)


@dataclass(frozen=True)
class Trace:
    """One record's runs, from the weakest."""

    name: str
    recorded: float
    """Its intensity in g before any scaling."""
    axes: str
    runs: Sequence[Run]

    @cached_property
    def thresholds(self) -> dict[str, Threshold]:
        return {state: threshold(self.runs, state) for state in STATES}


@dataclass(frozen=True)
class Fragility:
    measure: Measure
    search: Search
    limits: Mapping[str, Floats]
    """By state, the displacements in m in each direction and sense."""
    traces: Sequence[Trace]
    repeats: int = 0
    """The records that were left out, being others at a new scale."""

    def count(self, state: str, cause: str) -> int:
        return sum(trace.thresholds[state].cause == cause for trace in self.traces)

    @cached_property
    def refusals(self) -> dict[str, str]:
        """For each state that has no curve, the reason."""
        return {state: reason for state in STATES if (reason := self._refusal(state))}

    @cached_property
    def curves(self) -> dict[str, Lognormal]:
        return {state: self._fit(state) for state in STATES if state not in self.refusals}

    def exceedance(self, intensities: ArrayLike) -> dict[str, Floats]:
        """The chance of reaching each state that has a curve.

        Lognormals of unlike dispersion cross, so each state takes the greatest chance of its own
        and the severer ones'.
        """
        levels = floats(intensities)
        found, severer = {}, np.zeros_like(levels)
        for state, curve in reversed(self.curves.items()):
            own = lognormal(levels, floats(curve.median), floats(curve.dispersion))
            found[state] = severer = np.maximum(own, severer)
        return dict(reversed(found.items()))

    def levels(self) -> Floats:
        """Intensities in g, of five figures, at which to tabulate all the curves."""
        own = (c.median * np.exp(c.dispersion * _TABULATED) for c in self.curves.values())
        return np.unique(floats([f"{level:.5g}" for levels in own for level in levels]))

    @property
    def warnings(self) -> list[str]:
        return (
            [*dict.fromkeys(self.refusals.values()), *self._doubts()]
            if self.traces
            else [self.refusals["SLC"]]
        )

    def _fit(self, state: str) -> Lognormal:
        own = [trace.thresholds[state] for trace in self.traces]
        # The search cannot tell apart intensities that lie within one of its last intervals.
        resolution = log(1 + self.search.precision) / sqrt(12)
        return fit_lognormal(
            [one.intensity for one in own if one.intensity],
            [one.below for one in own if one.first is None],
            resolution,
        )

    def _refusal(self, state: str) -> str:
        if not self.traces:
            return say("There are no fragility curves: in one direction no pushover converged.")
        if self.count(state, "no_convergence") > _MOST_UNCONVERGED * len(self.traces):
            return say(
                "{state} has no fragility curve: under more than a third of the records, a run "
                "did not converge before reaching it. Raise `lv3.refinement`.",
                state=state,
            )
        if any(trace.thresholds[state].below == 0 for trace in self.traces):
            return say(
                "{state} has no fragility curve: even the weakest run reaches it, or does not "
                "converge.",
                state=state,
            )
        if len(self.traces) - self.count(state, "not_reached") < FEWEST_RECORDS:
            return say(
                "{state} has no fragility curve: fewer than 3 records reach it by {highest:g} g. "
                "Raise `lv3.incremental.highest`.",
                state=state,
                highest=self.search.highest,
            )
        return ""

    def _doubts(self) -> Iterator[str]:
        if len(self.traces) < ENOUGH_RECORDS:
            yield say(
                "The fragility curves rest on {count} records, so each dispersion is uncertain by "
                "about {error:.0%}, and more likely too low than too high. Use 20 or more.",
                count=len(self.traces),
                error=1 / sqrt(2 * (len(self.traces) - 1)),
            )
        if self.repeats:
            yield say(
                "Records that repeat another at a new scale count once in the fragility curves. "
                "Left out: {count}.",
                count=self.repeats,
            )
        axes = set(resisted_axes(self.limits["SLC"]))
        if one_way := [trace.name for trace in self.traces if not axes <= set(trace.axes)]:
            yield say(
                "These records shake along one axis only, so the fragility curves may flatter the "
                "building: {names}.",
                names=listing(one_way),
            )
        lost = [
            trace.name
            for trace in self.traces
            if any(own.cause == "no_convergence" for own in trace.thresholds.values())
        ]
        if lost:
            yield say(
                "In the fragility curves a run that did not converge counts as a collapse, which "
                "lowers their medians. That happened under: {names}.",
                names=listing(lost),
            )
