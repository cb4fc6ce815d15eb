"""Which mechanisms are worth refining, and which are the same one found twice."""

from collections.abc import Callable

import numpy as np

from tierod.building.blocks.mechanism import Mechanism
from tierod.building.blocks.refinement import Trial

Factor = Callable[[Mechanism], float]
_MAY_GOVERN = 1.5
"""In the first cut, a mechanism within this factor of the weakest may pass it once refined."""
_ALIKE = 0.7
"""Two mechanisms that share this much of the earthquake's work are the same one."""


def shortlisted(trials: list[Trial], factor: Factor, count: int) -> list[Trial]:
    """The weakest in each direction, the first `count` of all, and any that may yet govern."""
    solved = [own for own in trials if not own.reason]
    ranked = distinct(solved, factor)
    factors = [factor(own.mechanism) for own in ranked]
    close = [own for own, f in zip(ranked, factors, strict=True) if f <= _MAY_GOVERN * factors[0]]
    chosen = set(map(id, (*weakest_by_direction(solved), *ranked[:count], *close)))
    return [own for own in trials if own.reason or id(own) in chosen]


def weakest_by_direction(trials: list[Trial]) -> list[Trial]:
    """One with no result stands for its direction, unless it had a greater multiplier.

    A search of the upper blocks alone has no lesser multiplier than that of them all.
    """
    weakest: dict[str, Trial] = {}
    for trial in trials:
        known = weakest.setdefault(trial.push.direction, trial)
        is_lost_above = trial.above is not None and not trial.mechanisms
        if trial.alpha0 < 0.999 * known.alpha0 and not is_lost_above:
            weakest[trial.push.direction] = trial
    return list(weakest.values())


def distinct(trials: list[Trial], factor: Factor, in_any_direction: bool = False) -> list[Trial]:
    """From the weakest up, without each that moves the same blocks as one before it."""
    kept: list[Trial] = []
    for trial in sorted(trials, key=lambda own: round(factor(own.mechanism), 4)):
        if not any(_are_alike(trial, other, in_any_direction) for other in kept):
            kept.append(trial)
    return kept


def _are_alike(first: Trial, second: Trial, in_any_direction: bool) -> bool:
    """Compared in the finest cut that both have been through. A deck slides alike any way."""
    a, b = list(zip(first.mechanisms, second.mechanisms, strict=False))[-1]
    same_way = np.einsum("ij,ij->i", a.motion.rates[:, :3], b.motion.rates[:, :3]) > 0
    counts = same_way | ~a.model.is_block | in_any_direction
    return bool(np.minimum(a.shares, b.shares) @ counts > _ALIKE)
