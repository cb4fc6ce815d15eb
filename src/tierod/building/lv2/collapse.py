"""The collapse of a chain by virtual work, at rest and through finite displacements.

Equations are those of Lagomarsino, "Vulnerability assessment of historical buildings", section 7.5.
"""

from collections.abc import Sequence
from dataclasses import astuple, dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy.linalg import null_space
from scipy.optimize import brentq

from tierod.building.basis.collapse import Collapse
from tierod.building.lv2.chain import XY, Chain, moved, turned
from tierod.building.lv2.paths import Path, path_of
from tierod.core.arrays import Floats, floats
from tierod.core.errors import InputError

_STEPS = 40
_MOST_STEPS = 400
_SAMPLES = 120
_MOST_ROTATION = 1.5


class _Points:
    def __init__(self, items: Sequence[tuple[int, XY]]) -> None:
        self.blocks = np.array([block for block, _ in items], dtype=int)
        self.rest = floats([at for _, at in items]).reshape(-1, 2)

    def at(self, pose: Floats) -> Floats:
        return moved(pose, self.blocks, self.rest)

    def velocity(self, pose: Floats, rate: Floats) -> Floats:
        arm, own = self.at(pose) - pose[..., self.blocks, :2], rate[..., self.blocks, :]
        return floats(own[..., :2] + own[..., 2:] * arm[..., ::-1] * [-1, 1])


class _Motion:
    """The chain's path through finite displacements. Poses may be stacked along a first axis."""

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
        return floats(rate / sway)

    def sway(self, pose: Floats) -> Any:
        return (self.masses.at(pose) - self.masses.rest)[..., 0] @ self.values / self.values.sum()

    def sway_rate(self, pose: Floats, rate: Floats) -> Any:
        return self.masses.velocity(pose, rate)[..., 0] @ self.values / self.values.sum()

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
        now, before = (self.near.at(p) - self.far.at(p) for p in (pose, self.rest))
        return floats(np.hypot(now[..., 0], now[..., 1]) - np.hypot(before[..., 0], before[..., 1]))

    def resisting_work(self, pose: Floats, rate: Floats, tensions: Floats) -> Any:
        """Eq. 7.16: what weights, thrusts, friction and ties take in a virtual motion."""
        chain = self.chain
        work = self.masses.velocity(pose, rate)[..., 1] @ self.carried
        if chain.pushes:
            forces = floats([push.force for push in chain.pushes])
            work -= (forces * self.pushed.velocity(pose, rate)).sum(axis=(-1, -2))
        if chain.frictions:
            ways = floats([friction.direction for friction in chain.frictions])
            slid = np.abs(((self.rubbing.at(pose) - self.rubbing.rest) * ways).sum(axis=-1))
            left = np.maximum(1 - slid / [friction.reach for friction in chain.frictions], 0)
            sliding = np.abs((self.rubbing.velocity(pose, rate) * ways).sum(axis=-1))
            work += (left * sliding) @ [friction.force for friction in chain.frictions]
        if chain.links:
            span = self.near.at(pose) - self.far.at(pose)
            parting = (self.near.velocity(pose, rate) - self.far.velocity(pose, rate)) * span
            speeds = parting.sum(axis=-1) / np.hypot(span[..., 0], span[..., 1])
            # A tie that the motion shortens goes slack; it never drives the collapse.
            work += (tensions * np.maximum(speeds, 0)).sum(axis=-1)
        return work

    def multiplier(self, pose: Floats, rate: Floats, whole: Any) -> Any:
        """`rate` is for a unit sway, and `whole` tells which ties have not broken."""
        tensions = np.zeros(0)
        if laws := [link.law for link in self.chain.links]:
            strength, prestress, stiffness = floats([astuple(law)[:3] for law in laws]).T
            tensions = np.clip(prestress + stiffness * self.stretches(pose), 0, strength) * whole
        return self.resisting_work(pose, rate, tensions) / self.values.sum()


@dataclass(frozen=True)
class _Curve:
    poses: Floats
    multipliers: Floats
    breaks: list[tuple[float, int]]
    """The sway at which each tie breaks, and which."""


def activation(chain: Chain) -> Collapse:
    """The state at rest alone, which is all that the linear check needs."""
    return _at_rest(_Motion(chain))


def _at_rest(motion: _Motion) -> Collapse:
    chain = motion.chain
    sways = motion.masses.velocity(motion.rest, motion.start)[:, 0]
    weight = float(motion.values.sum())
    strengths = floats([link.law.strength for link in chain.links])
    work = float(motion.resisting_work(motion.rest, motion.start, strengths))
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
    )


def collapse(chain: Chain) -> Collapse:
    """The true curve through finite displacements, with a point at each change of a tie."""
    motion = _Motion(chain)
    at_rest = _at_rest(motion)
    if at_rest.alpha0 <= 0:
        return at_rest
    path = path_of(chain)
    curve = (path and _along(motion, path)) or _step_by_step(motion)
    sways = motion.sway(curve.poses)
    # Eq. 7.19, with the centre of mass as the control point.
    return replace(
        at_rest,
        displacements=sways / at_rest.e_star,
        multipliers=curve.multipliers,
        poses=curve.poses,
        d0=float(sways[-1]) / at_rest.e_star,
        breaks=tuple((sway / at_rest.e_star, link) for sway, link in curve.breaks),
        slip=_slip(motion, curve.poses, sways) / at_rest.e_star,
    )


def _along(motion: _Motion, path: Path) -> _Curve | None:
    """All of a known path at once. None if the multiplier does not fall to zero on it."""
    sense, laws = float(np.sign(motion.start[0, 2])), [link.law for link in motion.chain.links]

    def multipliers(angles: Floats, whole: np.ndarray) -> Floats:
        poses, behind, ahead = np.split(
            path(sense * np.r_[angles, angles - 1e-6, angles + 1e-6]), 3
        )
        rates = ahead - behind
        sways = motion.sway_rate(poses, rates)
        with np.errstate(all="ignore"):
            return np.where(sways > 0, motion.multiplier(poses, rates, whole) / sways, np.nan)

    def first_at(stretches: list[float]) -> Floats:
        """The rotation at which each tie has stretched so far."""
        pairs = zip(stretches, np.maximum.accumulate(reached).T, strict=True)
        return floats([np.interp(wanted, own, trials, right=np.inf) for wanted, own in pairs])

    trials = np.append(0, np.geomspace(1e-5, _MOST_ROTATION, _SAMPLES))
    reached = motion.stretches(path(sense * trials))
    breaking = first_at([law.breaking_stretch for law in laws])
    yielding = first_at([(k.strength - k.prestress) / (k.stiffness or np.inf) for k in laws])
    for _ in range(2):
        alphas = multipliers(trials, trials[:, None] <= breaking)
        if not (falls := np.flatnonzero((alphas[:-1] > 0) & (alphas[1:] <= 0))).size:
            return None
        (low, high), (above, below) = trials[falls[0] :][:2], alphas[falls[0] :][:2]
        snapped = breaking[(breaking >= low) & (breaking < high)]
        trials = np.unique([*np.linspace(low, high, _SAMPLES), *snapped, *(snapped * (1 + 1e-9))])
    end = low + (high - low) * above / (above - below)
    broken = [i for i in np.argsort(breaking).tolist() if breaking[i] <= end]
    before = np.unique(
        [*np.linspace(0, end, _STEPS + 1), *yielding[yielding < end], *breaking[broken]]
    )
    # Each break has a second point, at the same rotation and without the tie.
    angles = np.sort(np.append(before, np.unique(breaking[broken])))
    is_after = np.append(False, np.diff(angles) == 0)[:, None]
    alphas = multipliers(
        angles, np.where(is_after, angles[:, None] < breaking, angles[:, None] <= breaking)
    )
    alphas[-1] = 0
    alphas[is_after[:, 0]] = np.maximum(alphas[is_after[:, 0]], 0)
    breaks = zip(motion.sway(path(sense * breaking[broken])).tolist(), broken, strict=True)
    return _Curve(path(sense * angles), alphas, list(breaks))


def _step_by_step(motion: _Motion) -> _Curve:
    whole = [True] * len(motion.chain.links)
    pose, rate = motion.rest, motion.start
    points = [(pose, motion.multiplier(pose, rate, whole))]
    usual, breaks = _usual_step(motion), []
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
            breaks.append((float(motion.sway(pose)), breaking))
            points.append((pose, max(motion.multiplier(pose, rate, whole), 0)))
            if not points[-1][1]:
                break
    return _Curve(floats([pose for pose, _ in points]), floats([a for _, a in points]), breaks)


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


def _slip(motion: _Motion, poses: Floats, sways: Floats) -> float:
    if motion.chain.slip == np.inf:
        return np.inf
    top = motion.masses.rest[:, 1].argmax()
    travel = motion.masses.at(poses)[:, top, 0] - motion.masses.rest[top, 0]
    return float(np.interp(motion.chain.slip, travel, sways, right=np.inf))
