"""What a field of velocities shows: its cracks, its rigid clusters and what moves."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial.transform import Rotation

from tierod.building.blocks.contacts import GROUND
from tierod.building.blocks.model import BlockModel, joined_groups
from tierod.core.arrays import Bools, Floats, Ints, floats

_CRACKED, _MOVING, _SAME = 0.004, 0.05, 0.12
"""Shares of the top speed: of a crack, of a cluster that moves, and within one macro-element."""
_MOST_ELEMENTS, _EXPLAINED = 6, 0.95


@dataclass(frozen=True)
class Motion:
    model: BlockModel
    rates: Floats
    """By body: the velocity of its centre, and its spin."""

    @cached_property
    def speeds(self) -> Floats:
        return floats(np.linalg.norm(self.rates[:, :3], axis=1))

    @cached_property
    def top_speed(self) -> float:
        """That which a twentieth of the moving mass exceeds, so that one loose stone is not it."""
        order = np.argsort(self.speeds)
        momenta = np.cumsum(((self.model.inertia + 1e-9) * self.speeds)[order])
        return float(self.speeds[order[np.searchsorted(momenta, 0.95 * momenta[-1])]])

    @cached_property
    def cracks(self) -> Bools:
        """By joint."""
        contacts = self.model.joints.contacts
        is_open = np.linalg.norm(self.model.jumps(self.rates), axis=1) > _CRACKED * self.top_speed
        return np.bincount(contacts.contact_of, is_open, len(contacts)) > 0

    @cached_property
    def clusters(self) -> Ints:
        """By body: those that no crack parts share a number, which is -1 for the ground's."""
        return joined_groups(self.model.joints.contacts.pairs[~self.cracks], len(self.model))

    @cached_property
    def moving(self) -> Bools:
        fastest = np.zeros(len(self.model) + 1)
        np.maximum.at(fastest, self.clusters, self.speeds)
        return np.asarray(
            (fastest[self.clusters] > _MOVING * self.top_speed)
            & ((self.clusters != GROUND) | (self.speeds > _MOVING * self.top_speed))
        )

    @cached_property
    def macro_elements(self) -> Ints:
        """By body: the one of a few rigid motions that fits it best, from 0; -1 if it is still.

        Each is that of the largest cluster which those before it do not explain.
        """
        model, moving = self.model, self.moving & self.model.is_block
        volumes = np.bincount(model.body_of, model.solids.volumes, len(model))
        left, misfits = moving.copy(), list[Floats]()
        while volumes[left].sum() > (1 - _EXPLAINED) * volumes[moving].sum():
            largest = np.bincount(self.clusters[left] + 1, volumes[left]).argmax() - 1
            leader = np.full(len(model), np.flatnonzero(left & (self.clusters == largest))[0])
            apart = model.velocities(self.rates, leader, model.centres) - self.rates[:, :3]
            misfits.append(floats(np.linalg.norm(apart, axis=1)))
            left &= misfits[-1] > _SAME * self.top_speed
            if len(misfits) == _MOST_ELEMENTS:
                break
        if not misfits:
            return np.full(len(model), GROUND)
        return np.where(moving, np.argmin(misfits, axis=0), GROUND)

    @cached_property
    def fractures(self) -> Bools:
        """By joint: the cracks that part one macro-element from another, or from what is still."""
        elements = np.append(self.macro_elements, GROUND)[self.model.joints.contacts.pairs]
        return np.asarray(self.cracks & (elements[:, 0] != elements[:, 1]))


def screwed(rates: Floats) -> tuple[Floats, Floats]:
    """Each body's turn as a matrix and its centre's shift, after a unit time about a fixed axis."""
    velocities, spins = rates[:, :3], rates[:, 3:]
    angles = np.maximum(np.linalg.norm(spins, axis=1, keepdims=True), 1e-4)
    once = np.cross(spins, velocities)
    shifts = velocities + (1 - np.cos(angles)) / angles**2 * once
    shifts += (angles - np.sin(angles)) / angles**3 * np.cross(spins, once)
    return Rotation.from_rotvec(spins).as_matrix(), floats(shifts)
