"""Limit analysis as a conic programme, solved by Clarabel.

The unknowns are the velocities of the bodies, and the programme seeks the least work against
weights, ties and crushing for a unit work of the live load: the upper bound. Its dual holds the
forces at the corners of the joints, in equilibrium and within Coulomb's cone: the lower bound.

A joint of strength C under a force N keeps N^2 / C of it spread evenly over its corners. For a
rectangle bent about either axis that is the stress block, M = N t / 2 (1 - N / C).
"""

from dataclasses import dataclass
from typing import Any

import clarabel
import numpy as np
from scipy import sparse

from tierod.building.blocks.contacts import GROUND
from tierod.building.blocks.model import BlockModel
from tierod.building.blocks.solids import summed, tangents
from tierod.core.arrays import Bools, Floats, Ints, floats
from tierod.core.errors import NoEquilibriumError
from tierod.core.phrases import say

MOST_GAP = 1e-3
"""Between the two bounds of one solve, as a share of the multiplier."""
_LEAST_SCALE = 0.01
_UNBALANCED = 1e-4
"""The most force that may be left out of balance on a body, over the largest load on one."""
_ATTEMPTS: tuple[dict[str, Any], ...] = (
    {"iterative_refinement_enable": False, "tol_feas": 1e-6, "tol_gap_abs": 1e-6},
    {"tol_feas": 1e-9, "tol_gap_abs": 1e-8, "tol_gap_rel": 1e-7},
    {"static_regularization_constant": 1e-7, "max_step_fraction": 0.9, "tol_gap_abs": 1e-7},
)
"""Quick settings first, and careful ones for a result that does not pass the test of bounds."""


class Falls(Exception):
    """No live load, in either sense, leaves it in equilibrium."""

    def __init__(self, motion: Floats) -> None:
        self.motion = motion


class Locked(Exception):
    """No live load makes a mechanism."""


@dataclass(frozen=True)
class Solution:
    multiplier: float
    gap: float
    """Between the lower and the upper bound, as a share of the multiplier."""
    motion: Floats
    """By body of the model, for a unit work of the live load."""
    pressures: Floats
    """The normal force at each corner of each joint; 0 within a group of bodies."""
    pulls: Floats
    """The force in each link."""


class Programme:
    def __init__(
        self,
        model: BlockModel,
        live: Floats,
        groups: Ints | None = None,
        dead: Floats | None = None,
        tension: float = 0,
    ) -> None:
        """`live` and `dead` are resultants by body. Bodies of one group move as one.

        Those of the group -1 stay with the ground. `tension` is what each corner can pull, as a
        share of a mean body's weight.
        """
        self._model = model
        groups = np.arange(len(model)) if groups is None else groups
        self._spread = _spreading(model, groups)
        groups = np.append(groups, GROUND)
        self._is_joint = np.not_equal(*groups[model.joints.contacts.pairs].T)
        self._is_corner = self._is_joint[model.joints.contacts.contact_of]
        self._is_link = np.not_equal(*groups[model.links.pairs].T) & (model.links.strengths > 0)
        dead = model.resultants(model.loads.forces) if dead is None else dead
        free = groups[:-1] != GROUND
        self._work = float(np.linalg.norm(live[free, :3], axis=1).sum())
        if not self._work:
            raise Locked
        # Forces are in units of a mean body's weight, and velocities of the live load's mean.
        self._unit = float(np.abs(dead[free, :3]).sum() or self._work) / (groups.max() + 1)
        self._live, self._dead = (own.ravel() @ self._spread / self._unit for own in (live, dead))
        self._assemble(tension)
        self._solvers: dict[int, Any] = {}

    def solve(self, play: Floats | None = None, scale: float = _LEAST_SCALE) -> Solution:
        """`play` lets each corner close by that much, for a unit work of the live load.

        The bounds of a multiplier under `scale` are compared with that.
        """
        right = np.zeros(self._matrix.shape[0])
        right[0] = self._work / self._unit
        if play is not None:
            right[self._normal_rows] = play[self._is_corner] * self._work
        status = ""
        for attempt in range(len(_ATTEMPTS)):
            found = self._solver(attempt, right).solve()
            status, x, z = str(found.status), floats(found.x), floats(found.z)
            if status == "PrimalInfeasible":
                raise Locked
            if status == "DualInfeasible":
                raise Falls(self._motion(x))
            if status in ("Solved", "AlmostSolved") and (own := self._checked(x, z, right, scale)):
                return own
        raise NoEquilibriumError(
            say("The solver's two bounds did not meet (it ended as {status}).", status=status)
        )

    def _checked(self, x: Floats, z: Floats, right: Floats, scale: float) -> Solution | None:
        """Both bounds are worked out again from the velocities and the forces themselves."""
        multiplier, upper, lower = -z[0], self._costs @ x / right[0], -right @ z / right[0]
        gap = abs(upper - lower) / max(abs(multiplier), scale)
        unbalanced = np.abs(z @ self._matrix + self._costs)[: len(self._live)].max()
        largest = np.abs(self._dead).max() + max(abs(multiplier), scale) * np.abs(self._live).max()
        if not (gap <= MOST_GAP and unbalanced <= _UNBALANCED * largest):
            return None
        pressures, pulls = np.zeros(len(self._is_corner)), np.zeros(len(self._is_link))
        pressures[self._is_corner] = z[self._normal_rows] * self._unit
        is_tie = self._model.links.is_tie
        pulls[self._is_link & is_tie] = z[self._tie_rows]
        pulls[self._is_link & ~is_tie] = np.hypot(z[self._grip_rows + 1], z[self._grip_rows + 2])
        motion = self._motion(x) / self._work
        return Solution(float(multiplier), float(gap), motion, pressures, pulls * self._unit)

    def _motion(self, x: Floats) -> Floats:
        return floats(self._spread @ x[: len(self._live)]).reshape(-1, 6)

    def _solver(self, attempt: int, right: Floats) -> Any:
        """Later rounds keep the ordering and the pattern of the first one's factor."""
        if attempt in self._solvers:
            self._solvers[attempt].update(b=right)
            return self._solvers[attempt]
        settings = clarabel.DefaultSettings()
        common = {"verbose": False, "presolve_enable": False, "max_threads": 1, "max_iter": 100}
        # On a bonded nave it is 1.3 to 1.7 times as fast as the one that Clarabel would choose.
        settings.direct_solve_method = "qdldl"
        for name, value in (common | {"tol_gap_rel": 1e-5} | _ATTEMPTS[attempt]).items():
            setattr(settings, name, value)
        flat = sparse.csc_array((len(self._costs),) * 2)
        self._solvers[attempt] = clarabel.DefaultSolver(
            flat, self._costs, self._matrix, right, self._cones, settings
        )
        return self._solvers[attempt]

    def _assemble(self, tension: float) -> None:
        """Columns: velocities; three sets for crushing; ties' stretches; bearings' slips."""
        model = self._model
        joints, links = model.joints.where(self._is_joint), model.links.where(self._is_link)
        contacts, ties, grips = (
            joints.contacts,
            links.where(links.is_tie),
            links.where(~links.is_tie),
        )
        own, ends = contacts.contact_of, np.stack([contacts.points] * 2, axis=1)
        opening, *sliding = (
            self._jumps(contacts.pairs[own], ends, way[own])
            for way in (contacts.normals, *tangents(contacts.normals))
        )
        friction = sparse.diags_array(joints.friction[own])
        stretch = self._jumps(ties.pairs, ties.ends, ties.directions)
        slips = [self._jumps(grips.pairs, grips.ends, way[None]) for way in np.eye(3)[:2]]

        crushes = np.isfinite(joints.crushing)
        corner = sparse.eye_array(len(own), format="csc")[:, crushes[own]]
        joint = sparse.csr_array(
            (np.ones(len(own)), (np.arange(len(own)), own)), (len(own), len(contacts))
        )[:, crushes]
        mean = joint.T @ sparse.diags_array(contacts.shares) @ corner
        lifts, crushed, tied, gripped = (
            sparse.eye_array(count)
            for count in (corner.shape[1], joint.shape[1], len(ties.pairs), len(grips.pairs))
        )
        costs = (joints.crushing[crushes], ties.strengths, grips.strengths)
        self._costs = np.concatenate(
            [
                tension * opening.sum(axis=0) - self._dead,
                np.zeros(sum(mean.shape)),
                np.concatenate(costs) / self._unit,
            ]
        )
        widths = [len(self._live), *mean.shape[::-1], *map(len, costs)]

        def rows(entries: dict[int, Any]) -> Any:
            height = next(iter(entries.values())).shape[0]
            return sparse.hstack(
                [entries.get(i, sparse.csr_array((height, n))) for i, n in enumerate(widths)], "csr"
            )

        linear = [rows({0: -stretch, 4: tied}), rows({4: tied}), rows({1: lifts})]
        conic = [
            _interleaved(
                rows({0: opening, 1: -corner, 2: joint}),
                *(rows({0: friction @ s}) for s in sliding),
            ),
            _interleaved(rows({5: gripped}), *(rows({0: slip}) for slip in slips)),
            _interleaved(
                rows({1: mean, 3: crushed}), rows({1: -mean, 3: crushed}), rows({2: crushed})
            ),
        ]
        work = rows({0: sparse.csr_array(-self._live[None])})
        self._matrix = sparse.csc_array(-sparse.vstack([work, *linear, *conic]))
        self._matrix.data[np.abs(self._matrix.data) < 1e-12] = 0
        self._matrix.eliminate_zeros()
        self._matrix.sort_indices()
        first_cone = 1 + sum(part.shape[0] for part in linear)
        self._tie_rows = 1 + np.arange(len(ties.pairs))
        self._normal_rows = first_cone + 3 * np.arange(len(own))
        self._grip_rows = first_cone + 3 * (len(own) + np.arange(len(grips.pairs)))
        self._cones = [
            clarabel.ZeroConeT(1),
            clarabel.NonnegativeConeT(first_cone - 1),
            *[clarabel.SecondOrderConeT(3)] * ((self._matrix.shape[0] - first_cone) // 3),
        ]

    def _jumps(self, pairs: Ints, ends: Floats, ways: Floats) -> Any:
        """A row for each pair: the velocity of its second end against its first, along a way."""
        model, count = self._model, len(pairs)
        ways = np.broadcast_to(ways.reshape(-1, 1, 3), (count, 2, 3))
        senses = np.where(pairs == GROUND, 0, [-1, 1])[..., None]
        values = senses * np.concatenate(
            [ways, np.cross(ends - model.centres[pairs], ways)], axis=2
        )
        columns = 6 * np.maximum(pairs, 0)[..., None] + np.arange(6)
        places = np.repeat(np.arange(count), 12), columns.ravel()
        return sparse.csr_array((values.ravel(), places), (count, 6 * len(model))) @ self._spread


def _interleaved(*parts: Any) -> Any:
    stacked = sparse.vstack(parts, "csr")
    return stacked[np.arange(stacked.shape[0]).reshape(len(parts), -1).T.ravel()]


def _spreading(model: BlockModel, groups: Ints) -> Any:
    """The matrix from the groups' free velocities to the motion of every body."""
    bodies = np.flatnonzero(groups != GROUND)
    own, count = groups[bodies], int(groups.max()) + 1
    sizes = np.maximum(np.bincount(own, minlength=count), 1)
    arms = model.centres[bodies] - (summed(own, model.centres[bodies], count) / sizes[:, None])[own]
    blocks = np.tile(np.eye(6), (len(bodies), 1, 1))
    blocks[:, :3, 3:] = np.cross(np.eye(3), arms[:, None]).transpose(0, 2, 1)
    body, row, column = np.nonzero(blocks)
    places = 6 * bodies[body] + row, 6 * own[body] + column
    matrix = sparse.csc_array((blocks[body, row, column], places), (6 * len(model), 6 * count))
    is_free: Bools = np.zeros((count, 6), bool)
    is_free[own] = model.freedoms[bodies]
    return matrix[:, is_free.ravel()].tocsr()
