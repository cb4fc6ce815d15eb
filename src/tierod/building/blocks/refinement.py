"""Coarse blocks overstate the strength, so each mechanism is solved again in ever finer ones."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise
from math import sqrt

import numpy as np

from tierod.building.basis.basis import Basis
from tierod.building.blocks.mechanism import Mechanism
from tierod.building.blocks.model import BlockModel
from tierod.building.blocks.pieces import Finder
from tierod.building.blocks.search import Push, below, pushed
from tierod.core.arrays import Floats, Ints
from tierod.core.phrases import say

REFINED = 0.05
"""The change of the multiplier under which a mechanism counts as refined."""
FINER = sqrt(2)
"""The factor on the size of a block, which doubles their number."""
_SMALL = 0.02


@dataclass(frozen=True)
class Trial:
    """A mechanism on its way through the cuts."""

    push: Push
    """In the first cut."""
    above: Floats | None
    """By part, the height under which it is fixed."""
    mechanisms: tuple[Mechanism, ...]
    """One for each cut so far."""
    reason: str = ""
    """Why it has no result."""
    least_cuts: int = 2
    """Two very coarse cuts may agree by chance, unless nothing slides in them."""

    @property
    def change(self) -> float | None:
        """Of the multiplier, from the last cut but one to the last."""
        if len(self.mechanisms) < 2:
            return None
        before, last = (own.alpha0 for own in self.mechanisms[-2:])
        return (last - before) / max(before, _SMALL)

    @property
    def alpha0(self) -> float:
        """0 if it was never solved."""
        return self.mechanism.alpha0 if self.mechanisms else 0

    @property
    def is_refined(self) -> bool:
        most = REFINED if len(self.mechanisms) >= self.least_cuts else REFINED / 25
        return self.change is not None and abs(self.change) < most

    @property
    def mechanism(self) -> Mechanism:
        """The weaker of the last two, or the finer where they agree."""
        before, last = self.mechanisms[-2:][0], self.mechanisms[-1]
        return before if before.alpha0 < 0.999 * last.alpha0 else last


def refined(
    trials: Sequence[Trial], cuts: Sequence[Callable[[], BlockModel]], basis: Basis
) -> list[Trial]:
    """`cuts` make the models, from the first to the finest that may be tried."""
    found = list(trials)
    for coarser, finer in pairwise(cuts):
        waiting = [i for i, own in enumerate(found) if not (own.reason or own.is_refined)]
        if not waiting:
            break
        model = finer()
        in_first, in_last = (_parents(own(), model) for own in (cuts[0], coarser))
        pushes = [
            Push(
                own.push.direction,
                own.push.held[in_first],
                below(model, own.above),
                own.mechanisms[-1].motion.moving[in_last],
            )
            for own in (found[i] for i in waiting)
        ]
        stage = say("Refining to {count} blocks", count=int(model.is_block.sum()))
        results = basis.run(stage, partial(pushed, model), pushes)
        for i, push, result in zip(waiting, pushes, results, strict=True):
            if result is None or isinstance(result, str):
                found[i] = replace(
                    found[i], reason=result or say("Finer blocks lost the mechanism.")
                )
            else:
                mechanism = Mechanism(model.held(push.held), push.direction, result)
                found[i] = replace(found[i], mechanisms=(*found[i].mechanisms, mechanism))
    return [own if own.reason or own.is_refined else _unrefined(own) for own in found]


def _unrefined(trial: Trial) -> Trial:
    if trial.change is None or abs(trial.change) < REFINED:
        return replace(trial, reason=say("Finer blocks would pass the limit on their number."))
    reason = say(
        "Its multiplier still moved by {change:.0%} in the finest blocks.", change=abs(trial.change)
    )
    return replace(trial, reason=reason)


def _parents(coarse: BlockModel, fine: BlockModel) -> Ints:
    """For each body, the one in its place in the coarser cut. Both have the same decks."""
    solids = Finder(coarse.solids).nearest(
        fine.centres[fine.is_block], np.arange(len(coarse.solids))
    )
    return np.append(coarse.body_of[solids[0]], np.flatnonzero(~coarse.is_block))
