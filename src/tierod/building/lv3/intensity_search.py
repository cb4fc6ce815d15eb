"""The intensities at which one record first brings a frame to each limit state."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil, log, log2, sqrt
from typing import Literal

from tierod.core.arrays import Floats

STATES = ("SLO", "SLD", "SLV", "SLC")
LOWEST = 1e-4
"""In g."""

Cause = Literal["displacement", "storey_failure", "no_convergence", "not_reached"]


@dataclass(frozen=True)
class Run:
    """What is kept of one time history."""

    intensity: float
    """In g."""
    peaks: Floats
    """The control point's displacements in m, by direction and sense."""
    peak_drift: float
    ended: str
    passed: frozenset[str]
    """The states whose displacement it reached."""

    def cause(self, state: str) -> Cause:
        """A run that ends early counts as collapse, and so as every milder state."""
        if state in self.passed:
            return "displacement"
        if self.ended == "record_end":
            return "not_reached"
        return "no_convergence" if self.ended == "no_convergence" else "storey_failure"

    def reaches(self, state: str) -> bool:
        return self.cause(state) != "not_reached"


@dataclass(frozen=True)
class Threshold:
    below: float
    """The intensity of the last run before the state; 0 if the weakest had reached it."""
    first: Run | None
    """The weakest run that reached it."""
    cause: Cause

    @property
    def intensity(self) -> float | None:
        return sqrt(self.below * self.first.intensity) if self.first else None


def threshold(runs: Sequence[Run], state: str) -> Threshold:
    """A stronger run that falls back under the state does not undo it."""
    below = 0.0
    for run in sorted(runs, key=lambda run: run.intensity):
        if run.reaches(state):
            return Threshold(below, run, run.cause(state))
        below = run.intensity
    return Threshold(below, None, "not_reached")


@dataclass(frozen=True)
class Search:
    """Up in steps of one ratio until collapse, then by bisection of the logarithm."""

    step: float
    precision: float
    """Like `step`, as a share of the lower intensity."""
    highest: float

    def wanted(self, runs: Sequence[Run]) -> list[float]:
        """The intensities to run next, which need not wait for each other; none at the end."""
        found = set()
        for own in (threshold(runs, state) for state in STATES):
            if own.first is None:
                found.add(min(own.below * (1 + self.step), self.highest))
            elif not own.below:
                found.add(max(own.first.intensity / (1 + self.step), LOWEST))
            elif own.first.intensity > own.below * (1 + self.precision) * (1 + 1e-9):
                found.add(sqrt(own.below * own.first.intensity))
        return sorted(found - {run.intensity for run in runs})

    @property
    def usual_runs(self) -> int:
        """For showing progress: a twelvefold rise, and each state's bisection."""
        halvings = max(ceil(log2(log(1 + self.step) / log(1 + self.precision))), 0)
        return ceil(log(12) / log(1 + self.step)) + len(STATES) * halvings
