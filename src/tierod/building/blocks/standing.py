"""Whether the blocks stand under their own weight, and by what margin."""

from dataclasses import dataclass, replace
from math import inf, sqrt

import numpy as np

from tierod.building.blocks.model import BlockModel
from tierod.building.blocks.programme import Locked, Programme, Solution
from tierod.core.arrays import Floats

MOST_THINNING = 4.0
_HALVINGS = 6
_TRACE, _SINGLING = 1e-5, 0.1
"""Of tension. With none, what cannot stand has no forces at all, and the solver stalls."""


@dataclass(frozen=True)
class Standing:
    load_factor: float
    """By which all weights could grow before a joint crushes or a tie yields."""
    rates: Floats | None = None
    """How it gives way, if it does not stand."""
    geometric_factor: float | None = None
    """Heyman's: by which every joint could shrink towards its centre, up to `MOST_THINNING`."""

    @property
    def stands(self) -> bool:
        return self.load_factor >= 1


def standing_of(model: BlockModel) -> Standing:
    """What cannot stand has many ways to fall. A little more tension singles out the first."""
    factor = _load_factor(model)
    return Standing(factor, None if factor >= 1 else _weighed_down(model, _SINGLING).motion)


def _load_factor(model: BlockModel) -> float:
    try:
        return max(_weighed_down(model, _TRACE).multiplier, 0)
    except Locked:
        return inf


def _weighed_down(model: BlockModel, tension: float) -> Solution:
    weights = model.resultants(model.loads.forces)
    return Programme(model, weights, dead=np.zeros_like(weights), tension=tension).solve(scale=1)


def geometric_factor(model: BlockModel, halvings: int = _HALVINGS) -> float:
    """Of a model that stands. Each joint keeps its strength, and the result errs low."""
    contacts = model.joints.contacts
    centres = contacts.centres[contacts.contact_of]

    def stands(factor: float) -> bool:
        shrunk = replace(contacts, points=centres + (contacts.points - centres) / factor)
        return _load_factor(replace(model, joints=replace(model.joints, contacts=shrunk))) >= 1

    low, high = 1.0, MOST_THINNING
    if stands(high):
        return high
    for _ in range(halvings):
        middle = sqrt(low * high)
        low, high = (middle, high) if stands(middle) else (low, middle)
    return low
