"""The finite motion of the two commonest chains, in closed form."""

from collections.abc import Callable

import numpy as np

from tierod.building.lv2.chain import GROUND, Chain, turned
from tierod.core.arrays import Floats, floats

Path = Callable[[Floats], Floats]
"""From the first block's rotations to the chain's poses, with the ground's row last."""


def path_of(chain: Chain) -> Path | None:
    """For one block on a hinge, or a wall that bulges under a held top; else None."""
    pattern = [(j.block, j.other, j.along, j.locked) for j in chain.joints]
    hinges = floats([joint.at for joint in chain.joints])
    if chain.blocks == 1 and pattern == [(0, GROUND, None, False)]:
        return lambda angles: _poses(_pinned(hinges[0], hinges[0], angles))
    bulging = [(0, GROUND, None, False), (1, 0, None, False), (1, GROUND, (0, 1), False)]
    if chain.blocks == 2 and pattern == bulging and hinges[2, 1] > hinges[1, 1]:
        return lambda angles: _bulged(hinges, angles)
    return None


def _pinned(point: Floats, place: Floats, angles: Floats) -> Floats:
    """The poses of a block that turns, with one of its points at a place."""
    return np.column_stack([place - turned(point, angles), angles])


def _poses(*blocks: Floats) -> Floats:
    return np.stack([*blocks, 0 * blocks[0]], axis=1)


def _bulged(hinges: Floats, angles: Floats) -> Floats:
    foot, middle, top = hinges
    crack, upper = foot + turned(middle - foot, angles), top - middle
    slope = np.arccos(np.clip((top[0] - crack[:, 0]) / np.hypot(*upper), -1, 1))
    tilts = slope - np.arctan2(upper[1], upper[0])
    return _poses(_pinned(foot, foot, angles), _pinned(middle, crack, tilts))
