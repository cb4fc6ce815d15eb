"""Solving where the mechanism is: blocks far from it are joined into a few rigid bodies.

Joining blocks can only raise the multiplier, so the free zone grows where a crack reaches it.
"""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from tierod.building.blocks.contacts import GROUND
from tierod.building.blocks.friction import without_dilation
from tierod.building.blocks.model import BlockModel, joined_groups
from tierod.building.blocks.motion import Motion
from tierod.building.blocks.programme import Locked, Programme, Solution
from tierod.building.blocks.spec import MOST_BLOCKS
from tierod.core.arrays import Bools, Floats, Ints
from tierod.core.errors import NoEquilibriumError
from tierod.core.phrases import say

_SLACK = 0.002
_REACH = 0.7
"""In heights of a mechanism: how far from it a finer cut is still free to move."""


@dataclass(frozen=True)
class Collapsed:
    associative: float
    solution: Solution
    """Without dilation."""
    free: int
    """The most bodies in one programme."""


class Focus:
    def __init__(self, model: BlockModel, live: Floats, fixed: Bools) -> None:
        """The `fixed` bodies never move."""
        self.model, self.live, self.fixed = model, live, fixed
        self._free, self._allowed = np.zeros(len(model), bool), ~fixed
        self._programme: Programme | None = None
        self._most, self._ceiling = 0, np.inf

    def collapse(self, near: Bools | None = None, most: float = np.inf) -> Collapsed:
        """From the bodies `near` which the mechanism is expected, or else from all.

        An associative multiplier over `most` counts as locked.
        """
        free = (~self.model.is_block | self._parts_round(near)) & ~self.fixed
        associative = self._posed(np.where(free, np.cumsum(free) - 1, GROUND)).solve()
        if associative.multiplier > most:
            raise Locked
        self._allowed = free
        self._ceiling = associative.multiplier + _SLACK * abs(associative.multiplier)
        found = without_dilation(self.model, associative, self._round)
        return Collapsed(associative.multiplier, found, self._most)

    def _parts_round(self, near: Bools | None) -> Bools:
        """The parts that hold those bodies, and those that steady them, as far as they matter."""
        model, own = self.model, np.append(self.model.part_of, GROUND)
        if near is None or not (near & ~self.fixed).any():
            return np.ones(len(model), bool)
        if not (near & model.is_block).any():
            return self._grown(self._grown(near))
        pairs = np.vstack(
            [model.joints.contacts.pairs[model.joints.friction > 0], model.links.pairs]
        )
        steadying = own[pairs[np.append(near, False)[pairs].any(axis=1)]]
        reach = _REACH * max(np.ptp(model.centres[near, 2]), 1)
        is_close = KDTree(model.centres[near & model.is_block]).query(model.centres)[0] < reach
        is_own, steadies = (np.isin(model.part_of, parts) for parts in (own[:-1][near], steadying))
        return np.asarray((is_own | steadies) & is_close | self._grown(near))

    def _round(self, play: Floats, last: Solution) -> Solution:
        """The blocks along the last round's cracks are free, with their neighbours."""
        model, motion = self.model, Motion(self.model, last.motion)
        pairs, links = model.joints.contacts.pairs, model.links.pairs
        cracked = np.zeros(len(model) + 1, bool)
        cracked[pairs[motion.cracks]] = True
        cracked[links[last.pulls > 0.99 * model.links.strengths]] = True
        if self._programme is None or (cracked[:-1] & ~self._free & ~self.fixed).any():
            self._free = self._free | (self._grown(cracked[:-1]) | ~model.is_block) & ~self.fixed
            is_joined = ~np.append(self._free, False)[pairs].any(axis=1)
            held = np.column_stack(np.broadcast_arrays(GROUND, np.flatnonzero(self.fixed)))
            groups = joined_groups(np.vstack([pairs[is_joined], held]), len(model))
            self._programme = self._posed(groups)
        found = self._programme.solve(play)
        if found.multiplier <= self._ceiling or not (self._allowed & ~self._free).any():
            return found
        # No round can pass the associative multiplier, unless the joined blocks have locked it.
        self._free, self._programme = self._allowed, None
        return self._round(play, last)

    def _posed(self, groups: Ints) -> Programme:
        self._most = max(self._most, int(groups.max()) + 1)
        if self._most > MOST_BLOCKS + (~self.model.is_block).sum():
            raise NoEquilibriumError(
                say("Its mechanism spreads over more than {count} blocks.", count=MOST_BLOCKS)
            )
        return Programme(self.model, self.live, groups)

    def _grown(self, bodies: Bools) -> Bools:
        """With those that they touch or are linked to."""
        found = np.append(bodies, False)
        for pairs in (self.model.links.pairs, self.model.joints.contacts.pairs):
            found[pairs[np.append(bodies, False)[pairs].any(axis=1)]] = True
        return found[:-1]
