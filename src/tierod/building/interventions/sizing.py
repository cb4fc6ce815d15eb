"""The least tie that takes some mechanisms to a target."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from math import inf

from scipy.optimize import brentq

from tierod.building.description.ties import PlateSeat, Tie, size_tie
from tierod.building.inputs.building import Building
from tierod.building.interventions.intervention import DesignLog
from tierod.core.phrases import say

MOST_FORCE = 5000.0
_MARGIN = 1.001
"""So that a sized force, once rounded, does not fall a hair short of its target."""

Tying = Callable[[Building, Tie], Building]


@dataclass(frozen=True)
class Sizing:
    title: str
    wall: str
    target: float
    log: DesignLog
    seat: PlateSeat
    least_count: int = 1
    is_quiet: bool = False

    def sized(
        self,
        building: Building,
        tied: Tying,
        titles: Collection[str],
        supposing: Callable[[Building], Building] = lambda building: building,
    ) -> Building:
        """`supposing` changes the trials alone."""

        @cache
        def factor(force: float) -> float:
            trial = supposing(tied(building, Tie(force=force)) if force else building)
            checks = self.log.checks_of(trial, self.wall)
            own = (checks[title] for title in titles if title in checks)
            return min(map(self.log.factor_of, own), default=inf)

        if factor(0) >= self.target:
            self._note(
                say(
                    "{name} needs no further tie to reach {target:.2f}.",
                    name=self.title,
                    target=self.target,
                )
            )
            return building
        goal = min(self.target * _MARGIN, 0.99 * factor(MOST_FORCE))
        if goal < self.target:
            self._note(
                say(
                    "No tie takes {name} beyond {factor:.2f}.",
                    name=self.title,
                    factor=factor(MOST_FORCE),
                )
            )
        if goal <= factor(0) * (1.05 if self.is_quiet and goal < self.target else 1):
            return building
        low, high = next(
            (a, b) for a, b in pairwise((0, 20, 100, 500, MOST_FORCE)) if factor(b) >= goal
        )
        force = float(f"{brentq(lambda f: factor(f) - goal, low, high, rtol=1e-4):.4g}")
        sized = size_tie(force, self.seat, self.least_count, self.log.attachments.tables)
        self.log.ties[self.title] = sized
        return tied(building, sized.as_built)

    def _note(self, text: str) -> None:
        if not self.is_quiet:
            self.log.notes.append(text)
