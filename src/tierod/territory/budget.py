"""Which buildings to strengthen within a budget: the knapsack problem, as an integer programme."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

from tierod.core.arrays import Bools, Floats

_MOST_SECONDS = 30
_MOST_UNDECIDED = 2000


@dataclass(frozen=True)
class Choice:
    chosen: Bools
    shortfall: float
    """The most by which the best of all choices could be better; 0 if this is the best."""


def by_worth(costs: Floats, benefits: Floats) -> np.ndarray:
    """Those that gain anything, from the most benefit for each unit of cost down."""
    useful = np.flatnonzero(benefits > 0)
    with np.errstate(over="ignore"):
        return useful[np.argsort(costs[useful] / benefits[useful], kind="stable")]


def choose(costs: Floats, benefits: Floats, budget: float) -> Choice:
    """The programme sees only the buildings that Dantzig's bound cannot settle."""
    order = by_worth(costs, benefits)
    order, chosen = order[costs[order] <= budget], np.zeros(len(costs), dtype=bool)
    fitting = int(np.searchsorted(costs[order].cumsum(), budget, side="right"))
    chosen[order[:fitting]] = True
    if fitting == len(order):
        return Choice(chosen, 0)
    rate = benefits[order[fitting]] / costs[order[fitting]]
    slack, greedy = rate * (budget - costs[chosen].sum()), benefits[chosen].sum()
    regret = np.abs(benefits[order] - rate * costs[order])
    undecided = np.flatnonzero(regret <= slack * (1 + 1e-9) + 1e-12 * greedy)
    nearest = undecided[np.lexsort((np.abs(undecided - fitting), regret[undecided].round(12)))]
    core = order[nearest[:_MOST_UNDECIDED]]
    settled = chosen.copy()
    settled[core] = False
    found = milp(
        -1e3 * benefits[core] / benefits[core].max(),
        integrality=np.ones(len(core)),
        bounds=Bounds(0, 1),
        constraints=LinearConstraint(costs[core], ub=budget - costs[settled].sum()),
        options={"mip_rel_gap": 0, "time_limit": _MOST_SECONDS},
    )
    if found.x is not None:
        settled[core] = found.x > 0.5
        if costs[settled].sum() <= budget * (1 + 1e-12) and benefits[settled].sum() >= greedy:
            is_best = found.status == 0 and len(core) == len(undecided)
            return Choice(
                settled, 0 if is_best else max(float(greedy + slack - benefits[settled].sum()), 0)
            )
    return Choice(chosen, float(slack))
