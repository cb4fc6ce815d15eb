"""Rigid blocks that touch without tension or sliding, solved as linear programmes.

The static theorem gives the multiplier and the thrust line; its dual gives the mechanism.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import hypot

import numpy as np
from scipy import sparse
from scipy.optimize import linprog
from scipy.sparse.csgraph import connected_components

from tierod.building.lv2.chain import GROUND, Chain, Joint, Link, Weight
from tierod.core.arrays import Floats, floats
from tierod.core.errors import InputError
from tierod.core.geometry import left_of

MOST_MULTIPLIER = 5.0
_INFEASIBLE, _UNBOUNDED = 2, 3


@dataclass(frozen=True)
class Contact:
    """A joint from one face to the other, with `block` to the left of that line."""

    block: int
    other: int
    ends: Floats
    depth: float

    @property
    def length(self) -> float:
        return float(np.hypot(*(self.ends[1] - self.ends[0])))

    @property
    def along(self) -> Floats:
        return floats((self.ends[1] - self.ends[0]) / self.length)

    @property
    def normal(self) -> Floats:
        return left_of(self.along)

    def set_back(self, distance: float) -> "Contact":
        return replace(
            self,
            ends=self.ends + np.outer([1, -1], self.along) * min(distance, 0.4999 * self.length),
        )


@dataclass(frozen=True)
class Assembly:
    blocks: int
    contacts: Sequence[Contact]
    weights: Sequence[Weight]
    links: Sequence[Link]
    outlines: Sequence[tuple[int, Floats]]


@dataclass(frozen=True)
class State:
    multiplier: float
    forces: Floats
    """By contact: the push at each end, and the shear."""
    motion: Floats
    """By block, with the ground last."""
    tensions: Floats

    def pressure_points(self, contacts: Sequence[Contact]) -> Floats:
        pushes = self.forces[:, :2] + 1e-12
        return floats(
            [
                push @ contact.ends / push.sum()
                for push, contact in zip(pushes, contacts, strict=True)
            ]
        )


def _wrench(at: Floats, force: Floats) -> list[float]:
    return [force[0], force[1], at[0] * force[1] - at[1] * force[0]]


def solve(assembly: Assembly, thrust_of: tuple[int, int] | None = None) -> State | None:
    """The greatest multiplier; or at rest, the (contact, sense) whose horizontal force is least.

    None if no equilibrium exists, or the thrust has no bound.
    """
    acting = [
        (c.block, c.other, at, direction)
        for c in assembly.contacts
        for at, direction in ((c.ends[0], c.normal), (c.ends[1], c.normal), (c.ends[0], c.along))
    ]
    for link in assembly.links:
        span = floats(link.to) - link.at
        acting.append((link.block, link.other, floats(link.at), span / np.hypot(*span)))
    size = 3 * (assembly.blocks + 1)
    rows, columns, entries = [], [], []
    for column, (block, other, at, direction) in enumerate(acting):
        for body, sign in ((block, 1), (other, -1)):
            rows += [(3 * body + k) % size for k in range(3)]
            columns += [column] * 3
            entries += _wrench(at, sign * direction)
    dead, live = np.zeros((2, assembly.blocks + 1, 3))
    total = sum(weight.value for weight in assembly.weights)
    for weight in assembly.weights:
        dead[weight.block] += _wrench(floats(weight.at), floats([0, -weight.value / total]))
        live[weight.block] += _wrench(floats(weight.at), floats([weight.value / total, 0]))
    matrix = sparse.hstack(
        [sparse.coo_array((entries, (rows, columns)), (size, len(acting))), live.reshape(-1, 1)]
    ).tocsr()

    bounds = [(0, None), (0, None), (None, None)] * len(assembly.contacts)
    ranges = [
        *bounds,
        *((0, link.law.strength / total) for link in assembly.links),
        (0, 0 if thrust_of else MOST_MULTIPLIER),
    ]
    cost = np.zeros(len(ranges))
    cost[-1] = -1
    if thrust_of:
        place, sense = thrust_of
        contact = assembly.contacts[place]
        cost[3 * place : 3 * place + 3] = sense * floats(
            [contact.normal[0], contact.normal[0], contact.along[0]]
        )
    found = linprog(
        cost, A_eq=matrix[:-3], b_eq=-dead[:-1].ravel(), bounds=ranges, method="highs-ds"
    )
    if found.status in (_INFEASIBLE, _UNBOUNDED):
        return None
    if found.status:
        raise InputError(f"its equilibrium could not be solved ({found.message})")
    motion = -np.append(found.eqlin.marginals, np.zeros(3)).reshape(-1, 3)
    forces, tensions = np.split(total * found.x[:-1], [len(bounds)])
    return State(float(found.x[-1]), forces.reshape(-1, 3), motion, tensions)


def mechanism(assembly: Assembly, state: State) -> Chain:
    """The blocks that move as one become one block of a chain, hinged where joints open."""
    motion, bodies = state.motion, assembly.blocks + 1
    tolerance = 1e-7 * np.abs(motion).max()
    relative = [motion[c.block] - motion[c.other] for c in assembly.contacts]
    closed = [
        (c.block % bodies, c.other % bodies)
        for c, r in zip(assembly.contacts, relative, strict=True)
        if np.abs(r).max() <= tolerance
    ]
    graph = sparse.coo_array(
        (np.ones(len(closed)), np.array(closed, dtype=int).reshape(-1, 2).T), (bodies, bodies)
    )
    labels = connected_components(graph, directed=False)[1]
    numbers = {label: i for i, label in enumerate(dict.fromkeys(labels[labels != labels[GROUND]]))}
    body = [numbers.get(label, GROUND) for label in labels]

    joints = []
    for contact, (vx, vy, spin) in zip(assembly.contacts, relative, strict=True):
        if body[contact.block] == body[contact.other]:
            continue
        gaps = np.abs(([vx, vy] + spin * contact.ends[:, ::-1] * [-1, 1]) @ contact.normal)
        x, y = contact.ends[gaps.argmin()]
        parted = (contact.normal[0], contact.normal[1]) if gaps.min() > 100 * tolerance else None
        joints.append(Joint(body[contact.block], body[contact.other], (x, y), parted))
    links = []
    for link, tension in zip(assembly.links, state.tensions, strict=True):
        link, (dx, dy) = (
            replace(link, block=body[link.block], other=body[link.other]),
            floats(link.to) - link.at,
        )
        # A tie that is taut but has not yielded keeps its length, so it joins its two ends.
        if link.block != link.other and 1e-6 < tension / link.law.strength < 1 - 1e-6:
            joints.append(
                Joint(link.block, link.other, link.at, (-dy / hypot(dx, dy), dx / hypot(dx, dy)))
            )
        else:
            links.append(link)
    return Chain(
        len(numbers),
        joints,
        [replace(w, block=body[w.block]) for w in assembly.weights if body[w.block] != GROUND],
        links=links,
        outlines=[(body[block], outline) for block, outline in assembly.outlines],
    )
