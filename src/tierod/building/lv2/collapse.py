"""The collapse of a chain by virtual work, at rest and through finite displacements.

Equations are those of Lagomarsino, "Vulnerability assessment of historical buildings", section 7.5.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.linalg import null_space
from scipy.optimize import brentq

from tierod.building.lv2.chain import XY, Chain, moved, turned
from tierod.core.arrays import Floats, floats
from tierod.core.errors import InputError

_STEPS = 40


_MOST_STEPS = 400


_MOST_ROTATION = 1.5


@dataclass(frozen=True)
class Collapse:
    """The multiplier against the equivalent oscillator's displacement in m."""

    alpha0: float
    """With every stretched tie at its strength, as the codes' linear check takes them."""
    e_star: float
    weight: float
    stabilising_work: float
    overturning_work: float
    """For a unit sway of the centre of mass; `alpha0` is the first over the second."""
    displacements: Floats
    multipliers: Floats
    poses: Floats
    """By step and block: x, y and rotation."""
    d0: float
    """Where the multiplier falls to zero, or the chain can move no further."""
    first_failure: float
    """Where a tie breaks or a load slips; infinite if none does."""

    def multiplier_at(self, displacement: float) -> float:
        return float(np.interp(displacement, self.displacements, self.multipliers))


class _Points:
    def __init__(self, items: Sequence[tuple[int, XY]]) -> None:
        self.blocks = np.array([block for block, _ in items], dtype=int)
        self.rest = floats([at for _, at in items]).reshape(-1, 2)

    def at(self, pose: Floats) -> Floats:
        return moved(pose, self.blocks, self.rest)

    def velocity(self, pose: Floats, rate: Floats) -> Floats:
        arm = self.at(pose) - pose[self.blocks, :2]
        return floats(rate[self.blocks, :2] + rate[self.blocks, 2:] * arm[:, ::-1] * [-1, 1])


class _Motion:
    """The chain's path through finite displacements."""

    def __init__(self, chain: Chain) -> None:
        self.chain = chain
        self.masses = _Points([(w.block, w.at) for w in chain.weights])
        self.values = floats([w.value for w in chain.weights])
        self.carried = self.values * [w.carried and not chain.in_plan for w in chain.weights]
        self.pushed = _Points([(p.block, p.at) for p in chain.pushes])
        self.rubbing = _Points([(f.block, f.at) for f in chain.frictions])
        self.near, self.far = (
            _Points([(k.block, k.at) for k in chain.links]),
            _Points([(k.other, k.to) for k in chain.links]),
        )
        self.rest = np.zeros((chain.blocks + 1, 3))

    def constraints(self, pose: Floats) -> tuple[Floats, Floats]:
        """Each joint's gaps, and their derivatives by the blocks' poses."""
        gaps, rows = [], []
        for joint in self.chain.joints:
            ends = [joint.block, joint.other]
            here, there = places = moved(pose, ends, [joint.at] * 2)
            arms = (places - pose[ends, :2])[:, ::-1] * [-1, 1]
            normals = (
                np.eye(2)
                if joint.along is None
                else turned(floats([[-joint.along[1], joint.along[0]]]), pose[[joint.other], 2])
            )
            for normal in normals:
                row = np.zeros_like(pose)
                row[joint.block] += [*normal, normal @ arms[0]]
                row[joint.other] -= [*normal, normal @ arms[1]]
                if joint.along is not None:
                    row[joint.other, 2] += (here - there) @ [-normal[1], normal[0]]
                gaps.append(normal @ (here - there))
                rows.append(row)
            if joint.locked:
                row = np.zeros_like(pose)
                row[ends, 2] = 1, -1
                gaps.append(pose[joint.block, 2] - pose[joint.other, 2])
                rows.append(row)
        return floats(gaps), floats(rows).reshape(len(rows), -1)[:, :-3]

    @cached_property
    def start(self) -> Floats:
        """The virtual motion at rest, scaled to a unit sway of the centre of mass."""
        jacobian = (
            self.constraints(self.rest)[1]
            if self.chain.joints
            else np.zeros((1, 3 * self.chain.blocks))
        )
        free = null_space(jacobian, rcond=1e-10)
        if free.shape[1] != 1:
            mend = "take a joint away, or make a hinge a slider" if not free.size else "add joints"
            raise InputError(
                f"the chain has {free.shape[1] or 'no'} degrees of freedom, and needs one: {mend}"
            )
        rate = np.append(free[:, 0], np.zeros(3)).reshape(-1, 3)
        sway = self.sway_rate(self.rest, rate)
        if abs(sway) < 1e-9:
            raise InputError("the chain's weights do not move sideways, so no earthquake drives it")
        return rate / sway

    def sway(self, pose: Floats) -> float:
        return float(
            self.values @ (self.masses.at(pose) - self.masses.rest)[:, 0] / self.values.sum()
        )

    def sway_rate(self, pose: Floats, rate: Floats) -> float:
        return float(self.values @ self.masses.velocity(pose, rate)[:, 0] / self.values.sum())

    def advance(self, pose: Floats, rate: Floats, step: float) -> tuple[Floats, Floats] | None:
        """The pose a step further on, with its own unit rate; None where the chain locks."""
        new, along = pose + step * rate, rate[:-1].ravel()
        for _ in range(12):
            gaps, jacobian = self.constraints(new)
            system = np.vstack([jacobian, along])
            sides = np.column_stack([np.append(-gaps, 0), np.append(np.zeros(len(gaps)), 1)])
            correction, tangent = np.linalg.lstsq(system, sides)[0].T
            if np.abs(gaps).max() < 1e-11:
                onward = np.append(tangent, np.zeros(3)).reshape(-1, 3)
                sway = self.sway_rate(new, onward)
                return (new, onward / sway) if sway * float(along @ along) > 0.05 else None
            new[:-1] += correction.reshape(-1, 3)
        return None

    def stretches(self, pose: Floats) -> Floats:
        lengths = (np.hypot(*(self.near.at(p) - self.far.at(p)).T) for p in (pose, self.rest))
        return floats(np.subtract(*lengths))

    def resisting_work(self, pose: Floats, rate: Floats, tensions: Floats) -> float:
        """Eq. 7.16: what weights, thrusts, friction and ties take in a virtual motion."""
        chain = self.chain
        work = self.carried @ self.masses.velocity(pose, rate)[:, 1]
        if chain.pushes:
            work -= (
                floats([p.force for p in chain.pushes]) * self.pushed.velocity(pose, rate)
            ).sum()
        if chain.frictions:
            slid, sliding = (
                self.rubbing.at(pose) - self.rubbing.rest,
                self.rubbing.velocity(pose, rate),
            )
            for friction, so_far, now in zip(chain.frictions, slid, sliding, strict=True):
                left = max(1 - abs(so_far @ friction.direction) / friction.reach, 0)
                work += friction.force * left * abs(now @ friction.direction)
        if chain.links:
            span = self.near.at(pose) - self.far.at(pose)
            parting = (self.near.velocity(pose, rate) - self.far.velocity(pose, rate)) * span
            # A tie that the motion shortens goes slack; it never drives the collapse.
            work += tensions @ np.maximum(parting.sum(axis=1) / np.hypot(*span.T), 0)
        return float(work)

    def multiplier(self, pose: Floats, rate: Floats, whole: Sequence[bool]) -> float:
        pulls = zip(self.chain.links, self.stretches(pose), whole, strict=True)
        tensions = floats([link.law.force(stretch) * holds for link, stretch, holds in pulls])
        return self.resisting_work(pose, rate, tensions) / float(self.values.sum())


def activation(chain: Chain) -> Collapse:
    """The state at rest alone, which is all that the linear check needs."""
    motion = _Motion(chain)
    sways = motion.masses.velocity(motion.rest, motion.start)[:, 0]
    weight = float(motion.values.sum())
    work = motion.resisting_work(
        motion.rest, motion.start, floats([k.law.strength for k in chain.links])
    )
    e_star = weight / float(motion.values @ sways**2)
    return Collapse(
        work / weight,
        e_star,
        weight,
        work,
        weight,
        np.zeros(1),
        floats([work / weight]),
        motion.rest[None],
        0,
        np.inf,
    )


def collapse(chain: Chain) -> Collapse:
    """The true curve through finite displacements, with a point at each change of a tie."""
    at_rest, motion = activation(chain), _Motion(chain)
    if at_rest.alpha0 <= 0:
        return at_rest
    whole = [True] * len(chain.links)
    pose, rate = motion.rest, motion.start
    points = [(pose, motion.multiplier(pose, rate, whole))]
    usual, failures = _usual_step(motion), []
    for _ in range(_MOST_STEPS):
        step, breaking = _next_step(motion, pose, rate, whole, usual)
        ahead = motion.advance(pose, rate, step)
        if ahead is None or np.abs(ahead[0][:, 2]).max() > _MOST_ROTATION:
            break
        alpha = motion.multiplier(*ahead, whole)
        if alpha <= 0 < points[-1][1]:
            points.append((_at_zero(motion, pose, rate, step, whole), 0))
            break
        pose, rate = ahead
        points.append((pose, alpha))
        if breaking is not None:
            whole[breaking] = False
            failures.append(motion.sway(pose))
            points.append((pose, max(motion.multiplier(pose, rate, whole), 0)))
            if not points[-1][1]:
                break
    poses = floats([pose for pose, _ in points])
    sways = floats([motion.sway(pose) for pose in poses])
    failures += _slip(motion, poses, sways)
    # Eq. 7.19, with the centre of mass as the control point.
    return replace(
        at_rest,
        displacements=sways / at_rest.e_star,
        multipliers=floats([alpha for _, alpha in points]),
        poses=poses,
        d0=float(sways[-1]) / at_rest.e_star,
        first_failure=min(failures, default=np.inf) / at_rest.e_star,
    )


def _usual_step(motion: _Motion) -> float:
    """A fortieth of the way to collapse, as the slope at rest without ties suggests."""
    turning = np.abs(motion.start[:, 2]).max()
    longest = 0.02 / turning if turning > 1e-9 else 0.01 * (1 + np.ptp(motion.masses.rest))
    bare = [False] * len(motion.chain.links)
    ahead = motion.advance(motion.rest, motion.start, longest / 100)
    if ahead is None:
        return float(longest / _STEPS)
    first, second = (
        motion.multiplier(motion.rest, motion.start, bare),
        motion.multiplier(*ahead, bare),
    )
    reach = first / (first - second) * longest / 100 if first > max(second, 0) else np.inf
    return float(np.clip(reach / _STEPS, longest / 50, longest))


def _next_step(
    motion: _Motion, pose: Floats, rate: Floats, whole: list[bool], usual: float
) -> tuple[float, int | None]:
    """Shortened to land on the next yielding or breaking of a tie, and which tie then breaks."""
    step, breaking = usual, None
    if not any(whole):
        return step, None
    now = motion.stretches(pose)
    speeds = (motion.stretches(pose + 1e-7 * rate) - now) / 1e-7
    for i, (link, stretch, speed) in enumerate(zip(motion.chain.links, now, speeds, strict=True)):
        if not whole[i] or speed <= 1e-6:
            continue
        law = link.law
        to_yield = (
            ((law.strength - law.prestress) / law.stiffness - stretch) / speed
            if law.stiffness
            else 0
        )
        if 1e-4 * usual < to_yield < step:
            step, breaking = to_yield, None
        if (to_break := max((law.breaking_stretch - stretch) / speed, 0)) <= step:
            step, breaking = to_break, i
    return float(step), breaking


def _at_zero(motion: _Motion, pose: Floats, rate: Floats, step: float, whole: list[bool]) -> Floats:
    def state(length: float) -> tuple[Floats, Floats]:
        return motion.advance(pose, rate, length) or (pose, rate)

    return state(
        brentq(lambda length: motion.multiplier(*state(length), whole), 0, step, xtol=1e-10)
    )[0]


def _slip(motion: _Motion, poses: Floats, sways: Floats) -> list[float]:
    if motion.chain.slip == np.inf:
        return []
    top = motion.masses.rest[:, 1].argmax()
    travel = [motion.masses.at(pose)[top, 0] - motion.masses.rest[top, 0] for pose in poses]
    return [float(np.interp(motion.chain.slip, travel, sways, right=np.inf))]
