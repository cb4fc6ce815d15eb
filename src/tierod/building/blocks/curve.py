"""A mechanism through finite displacements: moved a step, solved again, and so on until it falls.

Its rigid clusters stay whole. A corner that has opened bears nothing until it closes again, a
joint that slides past its own width is lost, and a tie holds its strength until it breaks.
"""

from dataclasses import replace

import numpy as np

from tierod.building.basis.collapse import Collapse
from tierod.building.blocks.friction import dilation
from tierod.building.blocks.mechanism import Mechanism
from tierod.building.blocks.model import BlockModel
from tierod.building.blocks.motion import screwed
from tierod.building.blocks.programme import Falls, Locked, Programme
from tierod.building.blocks.spec import vector_of
from tierod.core.arrays import Bools, Floats, Ints, floats

_STEERING = 1.1
"""A little more closing than undoes dilation keeps to the weak state that it starts from."""
_NOTHING = 1e-3
"""Of alpha0, a multiplier that only the solver's rounding keeps above zero."""
_MOST_STEPS, _STEPS_TO_ZERO = 24, 8
_LEAST_STEP, _LONGEST_STEP = 0.002, 0.15
"""In m, of the equivalent oscillator."""


def curve_of(mechanism: Mechanism, lasting: bool) -> tuple[Collapse, float]:
    """With d0 in m; if `lasting`, that without the ties which break on the way (C8.7.1.2.1.6)."""
    found = _Path(mechanism, np.ones(len(mechanism.model.links.pairs), bool)).followed()
    if not (lasting and found.breaks):
        return found, found.d0
    kept = np.ones(len(mechanism.model.links.pairs), bool)
    kept[[link for _, link in found.breaks]] = False
    return found, min(found.d0, _Path(mechanism, kept).followed().d0)


class _Path:
    def __init__(self, mechanism: Mechanism, links: Bools) -> None:
        model, self.mechanism = mechanism.model, mechanism
        self.groups = mechanism.motion.clusters
        is_crack = np.not_equal(*np.append(self.groups, -1)[model.joints.contacts.pairs].T)
        self.model = replace(model, joints=model.joints.where(is_crack))
        self.turns, self.shifts = (
            np.tile(np.eye(3), (len(model) + 1, 1, 1)),
            np.zeros((len(model) + 1, 3)),
        )
        self.holds, self.touches = links.copy(), np.ones(is_crack.sum(), bool)
        self.way = vector_of(mechanism.direction)
        self.breaks, self.slip = list[tuple[float, int]](), np.inf

    def followed(self) -> Collapse:
        """It ends where the multiplier reaches zero, or else where the steps do."""
        mechanism, rates = self.mechanism, self.mechanism.motion.rates
        displacements, multipliers = [0.0], [mechanism.alpha0]
        height = np.average(self.model.loads.points[:, 2], weights=mechanism.weights) - mechanism.z
        step = float(
            np.clip(mechanism.alpha0 * height / _STEPS_TO_ZERO, _LEAST_STEP, _LONGEST_STEP)
        )
        for _ in range(_MOST_STEPS if mechanism.alpha0 else 0):
            self._move(rates * self._time(rates, step))
            if (reached := self._displacement()) <= displacements[-1]:
                break
            self._wear(displacements[-1], reached)
            try:
                multiplier, rates = self._solved(rates, step)
            except (Falls, Locked):
                # It fell on the way: where its curve heads for zero, or else at the last step.
                slope = np.diff(multipliers[-2:]).sum() / (np.diff(displacements[-2:]).sum() or 1)
                multiplier = multipliers[-1] + slope * (reached - displacements[-1])
                if multiplier > 0:
                    break
            if multiplier <= _NOTHING * mechanism.alpha0:
                share = multipliers[-1] / (multipliers[-1] - min(multiplier, 0))
                displacements.append(displacements[-1] + share * (reached - displacements[-1]))
                multipliers.append(0)
                break
            if multipliers[-1] - multiplier < mechanism.alpha0 / (2 * _STEPS_TO_ZERO):
                step = min(1.5 * step, _LONGEST_STEP)
            displacements.append(reached)
            multipliers.append(min(multiplier, mechanism.alpha0))
        return replace(
            mechanism.at_rest(),
            displacements=floats(displacements),
            multipliers=floats(multipliers),
            d0=displacements[-1],
            breaks=tuple(self.breaks),
            slip=self.slip,
        )

    def _solved(self, last: Floats, step: float) -> tuple[float, Floats]:
        model = self._as_moved()
        contacts, own = self.model.joints.contacts, self.model.joints.contacts.contact_of
        normals = np.einsum("ijk,ik->ij", self.turns[contacts.pairs[:, 0]], contacts.normals)
        gaps = np.einsum(
            "ij,ij->i", self._apart(contacts.pairs[own], contacts.points), normals[own]
        )
        play = np.maximum(gaps[self.touches[own]], 0) / self._time(last, step)
        programme = Programme(model, model.resultants(model.loads.pushed(self.way)), self.groups)
        found = programme.solve(
            play + _STEERING * dilation(model, last), max(self.mechanism.alpha0, 0.1)
        )
        return found.multiplier, found.motion

    def _time(self, rates: Floats, step: float) -> float:
        """For which to follow some velocities, so that no loose stone runs far ahead."""
        loads, weights = self.model.loads, self.mechanism.weights
        sways = self.model.velocities(rates, loads.bodies, loads.points) @ self.way
        mean = float(weights @ sways**2) / max(float(weights @ sways), 1e-30)
        return step / max(mean, float(np.linalg.norm(rates[:, :3], axis=1).max()) / 4)

    def _move(self, rates: Floats) -> None:
        turns, shifts = screwed(rates)
        self.turns[:-1] = turns @ self.turns[:-1]
        self.shifts[:-1] += shifts

    def _placed(self, bodies: Ints, points: Floats) -> Floats:
        centres = self.model.centres[bodies]
        turned = np.einsum("...jk,...k->...j", self.turns[bodies], points - centres)
        return floats(centres + self.shifts[bodies] + turned)

    def _apart(self, pairs: Ints, points: Floats) -> Floats:
        return self._placed(pairs[:, 1], points) - self._placed(pairs[:, 0], points)

    def _displacement(self) -> float:
        """Of the equivalent oscillator, with the shape in which the mechanism starts."""
        loads, shape = self.model.loads, self.mechanism.weights * self.mechanism.sways
        moved = (self._placed(loads.bodies, loads.points) - loads.points) @ self.way
        return float(shape @ moved / shape.sum())

    def _wear(self, before: float, now: float) -> None:
        """Ties break, joists slip off their seats, and teeth pull out."""
        links, contacts = self.model.links, self.model.joints.contacts
        moves = np.diff(self._placed(links.pairs, links.ends) - links.ends, axis=1)[:, 0]
        stretches = np.einsum("ij,ij->i", moves, links.directions)
        used = np.where(links.is_tie, stretches, np.hypot(*moves[:, :2].T)) / links.reaches
        for link in np.flatnonzero(self.holds & (used > 1)).tolist():
            where = max(now / float(used[link]), before)
            if links.is_tie[link]:
                self.breaks.append((where, link))
            else:
                self.slip = min(self.slip, where)
        self.holds &= used <= 1
        slides = self._apart(contacts.pairs, contacts.centres)
        along = np.einsum("ij,ij->i", contacts.points, slides[contacts.contact_of])
        firsts = np.flatnonzero(np.diff(contacts.contact_of, prepend=-1))
        widths = np.maximum.reduceat(along, firsts) - np.minimum.reduceat(along, firsts)
        squares = (np.cross(slides, contacts.normals) ** 2).sum(axis=1)
        self.touches &= (squares <= widths + 1e-9) | (contacts.pairs[:, 0] < 0)

    def _as_moved(self) -> BlockModel:
        model, contacts = self.model, self.model.joints.contacts
        pairs = contacts.pairs[contacts.contact_of]
        moved = replace(
            contacts,
            points=self._placed(pairs, contacts.points[:, None]).mean(axis=1),
            normals=np.einsum("ijk,ik->ij", self.turns[contacts.pairs[:, 0]], contacts.normals),
        )
        links = model.links
        return replace(
            model,
            centres=model.centres + self.shifts[:-1],
            joints=replace(model.joints, contacts=moved).where(self.touches),
            loads=replace(model.loads, points=self._placed(model.loads.bodies, model.loads.points)),
            links=replace(
                links,
                ends=self._placed(links.pairs, links.ends),
                strengths=links.strengths * self.holds,
            ),
        )
