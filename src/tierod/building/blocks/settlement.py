"""Supports that sink: how much of their load the rest can take over, and the cracks that open."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial import KDTree

from tierod.building.blocks.contacts import GROUND
from tierod.building.blocks.friction import without_dilation
from tierod.building.blocks.model import BlockModel
from tierod.building.blocks.programme import Programme
from tierod.building.blocks.spec import Settlement
from tierod.building.description.axes import Axes
from tierod.core.arrays import Bools, Floats, floats
from tierod.core.errors import PartError, did_you_mean

_SINKING = np.arange(6) == 2


@dataclass(frozen=True)
class Sunk:
    reaction: float
    """In kN, at rest: the weight that is nearer in plan to these supports than to any other."""
    associative: float
    multiplier: float
    """The share of that reaction which they can lose before the masonry follows them down."""
    gap: float
    rates: Floats

    @property
    def follows(self) -> bool:
        """Whether any masonry sinks too, rather than spanning over the supports."""
        return self.multiplier < 0.999

    @property
    def least_reaction(self) -> float:
        return max(1 - self.multiplier, 0) * self.reaction


def sinking_joints(model: BlockModel, settlement: Settlement, number: int, axes: Axes) -> Bools:
    contacts, place = model.joints.contacts, ("blocks", "settlements", number)
    chosen = contacts.pairs[:, 0] == GROUND
    known = [part.name.split(" + ") for part in model.parts]
    for name in settlement.supports:
        if not any(name in own for own in known):
            advice = did_you_mean(name, (piece for own in known for piece in own))
            raise PartError(place, f'No wall, column or block is named "{name}". {advice}')
    if settlement.supports:
        is_named = np.array([bool(set(own) & set(settlement.supports)) for own in known])
        chosen &= is_named[model.part_of[contacts.pairs[:, 1]]]
    if settlement.within:
        low, high = np.sort(settlement.within, axis=0)
        places = axes.to_survey(contacts.centres[:, :2])
        chosen &= ((places >= low) & (places <= high)).all(axis=1)
    if not chosen.any():
        raise PartError(place, "No block of this settlement rests on the ground. Widen it")
    return np.asarray(chosen)


def settled(model: BlockModel, sinking: Bools) -> Sunk:
    """The ground under those joints is one more body, which can only sink."""
    contacts = model.joints.contacts
    on_ground = np.flatnonzero(contacts.pairs[:, 0] == GROUND)
    nearest = KDTree(contacts.centres[on_ground, :2]).query(model.loads.points[:, :2])[1]
    reaction = -float(model.loads.forces[sinking[on_ground[nearest]], 2].sum())
    pairs = contacts.pairs.copy()
    pairs[sinking, 0] = len(model)
    sunk = replace(
        model,
        centres=np.vstack([model.centres, np.zeros(3)]),
        freedoms=np.vstack([model.freedoms, _SINKING]),
        joints=replace(model.joints, contacts=replace(contacts, pairs=pairs)),
    )
    live = np.zeros((len(sunk), 6))
    live[-1, _SINKING] = -reaction
    programme = Programme(sunk, live, dead=sunk.resultants(sunk.loads.forces) - live)
    first = programme.solve()
    found = without_dilation(sunk, first, lambda play, _: programme.solve(play))
    return Sunk(reaction, first.multiplier, found.multiplier, found.gap, floats(found.motion[:-1]))
