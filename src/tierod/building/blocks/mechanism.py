"""A mechanism that the solver found, reduced to what the Circolare checks. Weights are in kN."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tierod.building.basis.collapse import Collapse
from tierod.building.blocks.contacts import GROUND
from tierod.building.blocks.focus import Collapsed
from tierod.building.blocks.model import BlockModel, Part, joined_groups
from tierod.building.blocks.motion import Motion
from tierod.building.blocks.spec import vector_of
from tierod.core.arrays import Bools, Floats, floats


@dataclass(frozen=True)
class Mechanism:
    model: BlockModel
    """With the mechanisms before it held."""
    direction: str
    found: Collapsed

    @property
    def alpha0(self) -> float:
        return max(self.found.solution.multiplier, 0)

    @cached_property
    def motion(self) -> Motion:
        return Motion(self.model, self.found.solution.motion)

    @cached_property
    def weights(self) -> Floats:
        """By load: the weight that pushes along the direction, and 0 on what is still."""
        loads, way = self.model.loads, vector_of(self.direction)
        return floats(loads.pushed(way) @ way * self.motion.moving[loads.bodies])

    @cached_property
    def sways(self) -> Floats:
        """By load, its velocity along the direction."""
        loads = self.model.loads
        velocities = self.model.velocities(self.motion.rates, loads.bodies, loads.points)
        return velocities @ vector_of(self.direction)

    @property
    def e_star(self) -> float:
        """The participating share of the moving weight. Circolare C8.7.1.2.1.3."""
        weights, sways = self.weights, self.sways
        return float((weights @ sways) ** 2 / (weights.sum() * (weights @ sways**2)))

    @cached_property
    def shares(self) -> Floats:
        """By body, its share in the work of the earthquake."""
        work = np.abs(self.weights * self.sways)
        return floats(np.bincount(self.model.loads.bodies, work, len(self.model)) / work.sum())

    @cached_property
    def parts(self) -> list[tuple[Part, float]]:
        """Those that move, with their shares, from the greatest down."""
        shares = np.bincount(self.model.part_of, self.shares).round(4)
        order = np.argsort(-shares, kind="stable")
        return [(self.model.parts[i], float(shares[i])) for i in order if shares[i] > 0]

    @cached_property
    def z(self) -> float:
        """In m: the height of what holds it to the rest, weighed by the forces there."""
        model, solution = self.model, self.found.solution
        contacts, moving = model.joints.contacts, np.append(self.motion.moving, False)

        def crosses(pairs: np.ndarray) -> Bools:
            return np.asarray(moving[pairs[:, 0]] != moving[pairs[:, 1]])

        bears = crosses(contacts.pairs) & (model.joints.friction > 0)
        forces = np.append(
            solution.pressures * bears[contacts.contact_of],
            solution.pulls * crosses(model.links.pairs) * model.is_block[model.links.pairs[:, 0]],
        )
        heights = np.append(contacts.points[:, 2], model.links.ends[:, 0, 2])
        return max(round(float(forces @ heights / max(forces.sum(), 1e-12)), 2), 0)

    @cached_property
    def top(self) -> float:
        """In m, of the blocks that are joined to its leading one other than by the ground."""
        model, pairs = self.model, self.model.joints.contacts.pairs
        groups = joined_groups(pairs[(pairs != GROUND).all(axis=1)], len(model))
        is_joined = groups[model.body_of] == groups[(self.shares * model.is_block).argmax()]
        return float(model.solids.bounds[1][is_joined, 2].max())

    def at_rest(self) -> Collapse:
        """With no curve."""
        weight, alpha0 = float(self.weights.sum()), self.alpha0
        start, poses = np.zeros(1), np.zeros((1, 0, 3))
        return Collapse(
            alpha0, self.e_star, weight, alpha0 * weight, weight, start, start + alpha0, poses, 0
        )
