"""The least invasive, or cheapest, set of interventions that reaches a target."""

import heapq
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache

from scipy.optimize import brentq

from tierod.building.basis.check import PendingCheck
from tierod.building.inputs.building import Building
from tierod.building.interventions.design import apply_interventions, is_sized
from tierod.building.interventions.intervention import DesignLog, Intervention
from tierod.core.errors import InputError
from tierod.core.phrases import say
from tierod.hazard.demand import Demand

MOST_TRIALS = 3000
_FRAME_TRIALS = 30
"""How many trials one run of the frame counts as."""

Chosen = frozenset[int]


@dataclass(frozen=True)
class Step:
    interventions: tuple[int, ...]
    price: float
    factor: float
    governing: str


@dataclass(frozen=True)
class Found:
    steps: tuple[Step, ...]
    """From the building as it stands to the best set, one intervention at a time."""
    reached: bool
    proven: bool
    """No cheaper set reaches the target; or, if it was not reached, none does."""
    trials: int


def factor_for_life(demand: Demand, years: float) -> float:
    """The acceleration factor at which the life-safety check lasts that long."""

    def surplus(factor: float) -> float:
        limit = factor * float(demand.spectrum.ag)
        return demand.capacity("SLV", lambda s: float(s.ag) / limit).nominal_life - years

    least, most = surplus(0.01), surplus(10)
    if not least < 0 < most:
        raise InputError(
            f"The site's hazard gives nominal lives from {least + years:.0f} to "
            f"{most + years:.0f} years only."
        )
    return float(brentq(surplus, 0.01, 10, rtol=1e-9))


class Search:
    """Cheapest first. A set is extended only by works that change a check that it fails."""

    def __init__(
        self,
        building: Building,
        interventions: Sequence[Intervention],
        prices: Sequence[float],
        target: float,
        log: DesignLog,
    ) -> None:
        self.building, self.prices, self.target, self.log = (
            building,
            prices,
            target,
            log,
        )
        self.interventions: list[Intervention] = [
            w.changed(target=getattr(w, "target", None) or target) if is_sized(w) else w
            for w in interventions
        ]
        self.trials = 0
        self._parts = cache(self._parts_of)

    def run(self) -> Found:
        greedy = self._greedy()
        bound = self._price(greedy) if self._failing(greedy) is None else float("inf")
        best, proven = self._cheapest(bound)
        chosen = greedy if best is None else best
        return Found(self._steps(chosen), self._failing(chosen) is None, proven, self.trials)

    def step(self, chosen: Sequence[int]) -> Step:
        parts = self._parts(frozenset(chosen))
        name = min(parts, key=lambda name: self._factor(parts[name]))
        return Step(tuple(chosen), self._price(frozenset(chosen)), self._factor(parts[name]), name)

    def _price(self, chosen: Chosen) -> float:
        return sum(self.prices[i] for i in chosen)

    def _greedy(self) -> Chosen:
        """Mends the weakest check each time: a first answer, and the best one if none is enough."""
        chosen: Chosen = frozenset()
        while (now := self.step(sorted(chosen))).factor < self.target:
            gains = {}
            for more in self._extensions(chosen, now.governing):
                part = self._parts(more).get(now.governing)
                gain = min(self._factor(part) if part else self.target, self.target) - now.factor
                gains[more] = gain / (self._price(more - chosen) + 1e-9)
            if max(gains.values(), default=0) <= 1e-4:
                break
            chosen = max(gains, key=gains.__getitem__)
        return chosen

    def _cheapest(self, bound: float) -> tuple[Chosen | None, bool]:
        queue: list[tuple[float, list[int]]] = [(0, [])]
        seen: set[Chosen] = set()
        while queue:
            price, members = heapq.heappop(queue)
            if price >= bound - 1e-9:
                break
            if self.trials > MOST_TRIALS:
                return None, False
            if (failing := self._failing(chosen := frozenset(members))) is None:
                return chosen, True
            for more in self._extensions(chosen, failing, bound):
                if more not in seen:
                    seen.add(more)
                    heapq.heappush(queue, (self._price(more), sorted(more)))
        return None, True

    def _extensions(self, chosen: Chosen, name: str, bound: float = float("inf")) -> list[Chosen]:
        inputs = self._parts(chosen)[name].inputs
        larger = (chosen | {i} for i in range(len(self.interventions)) if i not in chosen)
        return [
            more
            for more in larger
            if self._price(more) < bound
            and (parts := self._parts(more))
            and (name not in parts or parts[name].inputs != inputs)
        ]

    def _failing(self, chosen: Chosen) -> str | None:
        """The first check under the target. The frame comes last, as it takes longest."""
        parts = self._parts(chosen)
        return next(
            (name for name, part in parts.items() if self._factor(part) < self.target), None
        )

    def _steps(self, chosen: Chosen) -> tuple[Step, ...]:
        steps = [self.step(())]
        while left := sorted(chosen.difference(order := steps[-1].interventions)):
            mending = self._extensions(frozenset(order), steps[-1].governing)
            steps.append(
                self.step((*order, next((i for i in left if {*order, i} in mending), left[0])))
            )
        return tuple(steps)

    def _factor(self, part: PendingCheck) -> float:
        if part.is_slow and part.inputs not in self.log.factors:
            self.trials += _FRAME_TRIALS
        return self.log.factor_of(part)

    def _parts_of(self, chosen: Chosen) -> dict[str, PendingCheck]:
        """None at all for works that cannot go together."""
        self.trials += 1
        self.log.attachments.progress(say("Searching"), min(self.trials / MOST_TRIALS, 1))
        try:
            building = apply_interventions(
                self.building,
                [self.interventions[i] for i in sorted(chosen)],
                replace(self.log, ties={}, notes=[]),
                False,
            )
        except InputError:
            if len(chosen) < 2:
                raise
            return {}
        return self.log.checks_of(building)
