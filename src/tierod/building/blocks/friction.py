"""Coulomb friction without dilation, by a series of conic programmes.

In the first, friction is associative: a joint opens as it slides, which overstates the strength.
Each later one lets a joint close by what it would so open. The forces stay within the true cone,
so every round is in equilibrium. Many states have no dilation. The first rounds allow up to twice
the closing, which steers to a weak one, and the excess then dies away.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from tierod.building.blocks.model import BlockModel
from tierod.building.blocks.programme import Solution
from tierod.core.arrays import Floats, floats
from tierod.core.errors import NoEquilibriumError
from tierod.core.phrases import say

SETTLED = 0.01
"""The most by which the last three rounds may differ, as a share of the multiplier."""
MOST_ROUNDS = 30
_FADING, _RELAXATION, _LEAST_ROUNDS = 0.55, 0.75, 5
_PATIENT_ROUNDS = 12
_NO_SLIDING = 0.002
"""Friction that does less than this share of the work leaves nothing to mend."""
_SMALL = 0.02
"""Multipliers under this are compared with it."""


def dilation(model: BlockModel, motion: Floats) -> Floats:
    """At each corner, the opening that associative friction ties to its slip."""
    contacts, jumps = model.joints.contacts, model.jumps(motion)
    slips = np.linalg.norm(np.cross(jumps, contacts.normals[contacts.contact_of]), axis=1)
    return floats(model.joints.friction[contacts.contact_of] * slips)


def without_dilation(
    model: BlockModel, associative: Solution, solve: Callable[[Floats, Solution], Solution]
) -> Solution:
    """`solve` takes the play of each corner and the last round. The gap is the worst of all."""
    opening = dilation(model, associative.motion)
    if opening @ associative.pressures < _NO_SLIDING * abs(associative.multiplier):
        return associative
    rounds, play = [associative], 2 * opening
    for number in range(1, MOST_ROUNDS + 1):
        rounds.append(solve(play, rounds[-1]))
        last = [max(own.multiplier, 0) for own in rounds[-3:]]
        if number >= _LEAST_ROUNDS and np.ptp(last) <= SETTLED * max(*last, _SMALL):
            least = min(rounds[-3:], key=lambda own: own.multiplier)
            return replace(least, gap=max(own.gap for own in rounds))
        wanted = (1 + _FADING**number) * dilation(model, rounds[-1].motion)
        # Rounds that go on swinging between two mechanisms take ever shorter steps.
        play = play + _RELAXATION / max(number - _PATIENT_ROUNDS, 1) * (wanted - play)
    raise NoEquilibriumError(
        say("Without dilation, the multiplier did not settle in {count} rounds.", count=MOST_ROUNDS)
    )
