"""Rigid bodies, the joints and links between them, and their loads. Forces are in kN.

A body is a block of masonry or a piece of a floor's deck. Its motion is a row of six: the
velocity of its centre, and its spin.
"""

from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from tierod.building.blocks.contacts import GROUND, Contacts
from tierod.building.blocks.solids import Solids, summed
from tierod.core.arrays import Bools, Floats, Ints, floats


@dataclass(frozen=True)
class _Rows:
    """Arrays with a row for each item."""

    @classmethod
    def joined(cls, parts: list[Self]) -> Self:
        names = [field.name for field in fields(cls)]
        return cls(*(np.concatenate([getattr(part, name) for part in parts]) for name in names))

    def where(self, chosen: Bools) -> Self:
        return type(self)(*(getattr(self, field.name)[chosen] for field in fields(self)))


def _each(value: Any, *shape: int) -> Floats:
    return floats(np.broadcast_to(value, shape))


@dataclass(frozen=True)
class Loads(_Rows):
    bodies: Ints
    points: Floats
    forces: Floats
    """Weights and thrusts, which stay as they are."""
    inertia: Floats
    """The weight that the earthquake multiplies."""
    facing: Floats
    """The one way in which earth or a neighbour can push; zero for a mass."""

    @classmethod
    def of(
        cls,
        bodies: Any,
        points: Floats,
        weights: Any = 0,
        *,
        inertia: Any = None,
        thrusts: Any = 0,
        facing: Any = 0,
    ) -> Self:
        count = len(points)
        return cls(
            np.broadcast_to(bodies, count).astype(np.int64),
            points,
            np.column_stack([_each(thrusts, count, 2), -_each(weights, count)]),
            _each(weights if inertia is None else inertia, count),
            np.column_stack([_each(facing, count, 2), np.zeros(count)]),
        )

    def pushed(self, direction: Floats) -> Floats:
        """The forces of an acceleration of 1 g."""
        one_way = np.maximum(self.facing @ direction, 0)[:, None] * self.facing
        is_mass = ~self.facing.any(axis=1, keepdims=True)
        return floats(self.inertia[:, None] * np.where(is_mass, direction, one_way))


@dataclass(frozen=True)
class Links(_Rows):
    """Each resists the motion of its second end against its first, up to its strength."""

    pairs: Ints
    ends: Floats
    """By link, end and axis."""
    directions: Floats
    """That in which a tie stretches. Zero for a bearing, which grips in any level direction."""
    strengths: Floats
    reaches: Floats
    """In m: the stretch at which a tie breaks, or the slip at which a bearing is lost."""

    @classmethod
    def of(
        cls, pairs: Any, ends: Any, directions: Any, strengths: Any, reaches: Any = np.inf
    ) -> Self:
        pairs = np.asarray(pairs, np.int64).reshape(-1, 2)
        count = len(pairs)
        return cls(
            pairs,
            _each(ends, count, 2, 3),
            _each(directions, count, 3),
            _each(strengths, count),
            _each(reaches, count),
        )

    @property
    def is_tie(self) -> Bools:
        return np.asarray(self.directions.any(axis=1))


NO_LINKS = Links.of([], 0, 0, 0)


@dataclass(frozen=True)
class Joints:
    contacts: Contacts
    """Between bodies."""
    friction: Floats
    crushing: Floats
    """The force that crushes each whole joint; infinite where crushing is left out."""

    def where(self, chosen: Bools) -> "Joints":
        return Joints(self.contacts.where(chosen), self.friction[chosen], self.crushing[chosen])


@dataclass(frozen=True)
class Part:
    """A wall, column, arch, vault or deck, or one of the user's own blocks."""

    name: str
    kind: str
    number: int
    """Among those of its kind."""


@dataclass(frozen=True)
class BlockModel:
    solids: Solids
    body_of: Ints
    """By solid. A block may be of several, as one with a tooth in another wall is."""
    centres: Floats
    freedoms: Bools
    """By body, which of its six motions it has. A deck moves only in plan."""
    parts: tuple[Part, ...]
    part_of: Ints
    """By body."""
    joints: Joints
    loads: Loads
    links: Links = NO_LINKS

    def __len__(self) -> int:
        return len(self.centres)

    @cached_property
    def is_block(self) -> Bools:
        return self.freedoms[:, 2]

    @cached_property
    def inertia(self) -> Floats:
        """By body."""
        return floats(np.bincount(self.loads.bodies, self.loads.inertia, len(self)))

    def resultants(self, forces: Floats) -> Floats:
        """By body, the force and the moment about its centre of forces at the loads' points."""
        bodies = self.loads.bodies
        moments = np.cross(self.loads.points - self.centres[bodies], forces)
        return summed(bodies, np.hstack([forces, moments]), len(self))

    def velocities(self, motion: Floats, bodies: Ints, points: Floats) -> Floats:
        own = motion[bodies] * (bodies != GROUND)[:, None]
        return floats(own[:, :3] + np.cross(own[:, 3:], points - self.centres[bodies]))

    def jumps(self, motion: Floats) -> Floats:
        """At each corner of each joint, the velocity of its second body against its first."""
        contacts = self.joints.contacts
        first, second = (
            self.velocities(motion, bodies, contacts.points)
            for bodies in contacts.pairs[contacts.contact_of].T
        )
        return second - first

    def held(self, bodies: Bools) -> "BlockModel":
        """With props that take the earthquake's force on these bodies, and nothing else."""
        inertia = np.where(bodies[self.loads.bodies], 0, self.loads.inertia)
        return replace(self, loads=replace(self.loads, inertia=inertia))

    def floating(self) -> Bools:
        """The blocks that no chain of joints leads from to the ground."""
        groups = joined_groups(self.joints.contacts.pairs, len(self))
        return np.asarray((groups != GROUND) & self.is_block)


def joined_groups(pairs: Ints, count: int) -> Ints:
    """A number from 0 for each set of items that pairs join; -1 for the set with the ground."""
    first, second = (pairs.reshape(-1, 2) + 1).T
    graph = coo_array((np.ones(len(first)), (first, second)), shape=(count + 1, count + 1))
    return np.asarray(connected_components(graph, directed=False)[1][1:] - 1, np.int64)
