"""A single block that rocks under a record, and loses speed at each impact (Housner 1963)."""

from dataclasses import dataclass, replace
from math import atan2, ceil, sin

import numpy as np
from numba import njit

from tierod.building.basis.collapse import Collapse
from tierod.building.lv2.chain import Chain, moved
from tierod.core.arrays import Floats, floats
from tierod.core.errors import InputError
from tierod.hazard.floors import Floor
from tierod.hazard.records import Record
from tierod.hazard.units import G

_STEP = 0.0005
_AFTERMATH = 10


@dataclass(frozen=True)
class Rocker:
    """Tables over the rotation, from rest to the point of no return."""

    rotations: Floats
    multipliers: Floats
    drive: Floats
    """Angular acceleration for each g by which the ground passes the multiplier."""
    restitution: float
    two_sided: bool


@dataclass(frozen=True)
class Rocked:
    name: str
    times: Floats
    rotations: Floats
    limit: float

    @property
    def peak(self) -> float:
        return float(np.abs(self.rotations).max())

    @property
    def overturns(self) -> bool:
        return self.peak >= self.limit


def rocker(chain: Chain, collapse: Collapse, two_sided: bool) -> Rocker:
    """A wall that can only fall outwards meets its building, and rebounds as if on a second toe."""
    if chain.blocks != 1 or len(chain.joints) != 1 or chain.joints[0].along is not None:
        raise InputError("only a single block on one hinge can be rocked")
    if chain.links or chain.frictions:
        raise InputError("rocking does not follow ties or friction through their cycles")
    hinge, values = floats(chain.joints[0].at), floats([weight.value for weight in chain.weights])
    places = floats([weight.at for weight in chain.weights])
    polar = values @ (
        ((places - hinge) ** 2).sum(axis=1) + [weight.gyration for weight in chain.weights]
    )
    heights = floats(
        [
            values @ (moved(pose, [0] * len(places), places)[:, 1] - hinge[1])
            for pose in collapse.poses
        ]
    )
    x, y = values @ (places - hinge) / values.sum()
    restitution = max(1 - 2 * values.sum() * (x**2 + y**2) / polar * sin(atan2(-x, y)) ** 2, 0)
    return Rocker(
        np.abs(collapse.poses[:, 0, 2]),
        collapse.multipliers,
        G * heights / polar,
        float(restitution),
        two_sided,
    )


def rock(block: Rocker, record: Record, start: float = 0) -> Rocked:
    """From rest, or let go from the rotation `start`. A positive record pushes outwards."""
    times = np.arange(ceil((record.times[-1] + _AFTERMATH) / _STEP)) * _STEP
    ground = np.interp(times, record.times, record.acceleration, right=0)
    rotations = _integrate(
        ground,
        block.rotations,
        block.multipliers,
        block.drive,
        block.restitution,
        block.two_sided,
        start,
    )
    return Rocked(record.name, times[: len(rotations)], rotations, float(block.rotations[-1]))


@njit(cache=True, nogil=True)
def _integrate(
    ground: Floats,
    rotations: Floats,
    multipliers: Floats,
    drive: Floats,
    restitution: float,
    two_sided: bool,
    start: float,
) -> Floats:
    """By leapfrog, which neither gains nor loses energy between impacts."""
    history = np.zeros(len(ground))
    side, angle, speed = 1.0, start, 0.0
    for i in range(len(ground)):
        history[i] = side * angle
        if angle >= rotations[-1]:
            return history[: i + 1]
        if angle == 0 and speed == 0 and two_sided:
            side = 1.0 if ground[i] >= 0 else -1.0
        push = (side * ground[i] - np.interp(angle, rotations, multipliers)) * np.interp(
            angle, rotations, drive
        )
        speed += push * _STEP * (0.5 if i == 0 else 1.0)
        angle += speed * _STEP
        if angle < 0:
            comes_to_rest = -speed < 2 * abs(push) * _STEP
            angle, speed = (
                (0.0, 0.0) if comes_to_rest else (-angle * restitution, -speed * restitution)
            )
            side = -side if two_sided else side
    return history


def at_floor(record: Record, floor: Floor) -> Record:
    """The motion at a height in the building's first mode. Circolare C8.7.1.2.1.4."""
    from scipy.signal import cont2discrete, lfilter

    damping, step = floor.damping / 100, 2 * np.pi * record.step / floor.period
    top, bottom, _ = cont2discrete(([2 * damping, 1], [1, 2 * damping, 1]), step, "foh")
    swaying = lfilter(top[0], bottom, record.acceleration) - record.acceleration
    return replace(record, acceleration=record.acceleration + floor.shape * swaying)
