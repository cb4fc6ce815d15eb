"""A strip that is held at two heights, and breaks in two between them."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from tierod.building.lv2.chain import GROUND, Chain, Joint, Push, merged
from tierod.building.lv2.mechanism import Mechanism, Setting, Variant
from tierod.building.lv2.strip import Strip, hinge_label, weights_of
from tierod.core.arrays import Floats, floats

_TRIALS = np.linspace(0.02, 0.98, 49)
_AT_A_SUPPORT = 0.02


@dataclass(frozen=True)
class Bulge:
    strip: Strip
    low: float
    high: float
    place: str = ""

    def weakest(self, mechanism: Mechanism, setting: Setting) -> tuple[float, float]:
        """Its least alpha0 / e* over the demand at mid-height, and the height of that hinge."""
        strip, force, low, high = self.strip, self.strip.force, self.low, self.high
        inside = (force.z > low + _AT_A_SUPPORT) & (force.z < high - _AT_A_SUPPORT)
        z = np.concatenate([low + _TRIALS * (high - low), force.z[inside]])
        foot, middle, _ = self._hinges(z, mechanism, setting)
        at, lift, tilt = z[:, None], np.c_[foot - middle], np.c_[(z - low) / (high - z)]

        def rise(x: Any, is_upper: Any) -> Floats:
            """For a unit rotation of the lower block."""
            return floats(np.where(is_upper, lift + tilt * (x - middle[:, None]), foot - x))

        def sway(y: Any) -> Floats:
            return floats(np.where(y > at, tilt * (high - y), y - low))

        resisting = (self._load_on_top() * rise(-self._top_arm(), True))[:, 0]
        resisting += (
            inside * (force.weight * rise(-force.arm, force.z > at) - force.thrust * sway(force.z))
        ).sum(axis=1)
        masses, sways = [inside * (force.weight + force.pushing) + 0 * at], [sway(force.z)]
        for is_upper, ends in ((False, (low, z)), (True, (z, high))):
            weights, heights = strip.masonry_between(*ends)
            resisting += (weights * rise(-strip.course.thickness / 2, is_upper)).sum(axis=1)
            masses.append(weights.sum(axis=1, keepdims=True))
            sways.append(sway((weights * heights).sum(axis=1, keepdims=True) / masses[-1]))
        mass, moved = np.hstack(masses), np.hstack(sways)
        first, second = (mass * moved).sum(axis=1), (mass * moved**2).sum(axis=1)
        alphas = resisting / first
        i = int(alphas.argmin())
        e_star = first[i] ** 2 / (mass[i].sum() * second[i])
        demand = setting.amplification(floats([mechanism.base + (low + high) / 2]))[0]
        return float(alphas[i] / e_star / demand), float(z[i])

    def about(self, z: float, mechanism: Mechanism, setting: Setting) -> Variant:
        strip, low, high = self.strip, self.low, self.high
        foot, middle, top = self._hinges(floats([z]), mechanism, setting)
        weights, pushes, outlines = [], [], []
        for block, (a, b) in enumerate(((low, z), (z, high))):
            forces = [
                f
                for f in strip.forces
                if a < f.z <= b and low + _AT_A_SUPPORT < f.z < high - _AT_A_SUPPORT
            ]
            weights += [
                merged(strip.weights_between(a, b, block, low)),
                *weights_of(forces, block, low),
            ]
            pushes += [Push(block, (-f.arm, f.z - low), (f.thrust, 0)) for f in forces if f.thrust]
            outlines += [(block, outline) for outline in strip.outlines_between(a, b, low)]
        # The top is held, so its load rises with the wall but takes no part in the sway.
        if load := self._load_on_top():
            pushes.append(Push(1, (-self._top_arm(), high - low), (0, -load)))
        joints = [
            Joint(0, GROUND, (foot, 0)),
            Joint(1, 0, (float(middle[0]), z - low)),
            Joint(1, GROUND, (top, high - low), along=(0, 1)),
        ]
        return Variant(
            hinge_label(mechanism.base + z, self.place),
            Chain(2, joints, weights, pushes, outlines=outlines),
            (low + high) / 2,
            -foot,
            {"hinge_height": mechanism.base + z},
        )

    def _load_on_top(self) -> float:
        strip, edge = self.strip, self.high - _AT_A_SUPPORT
        carried = float(strip.force.weight @ (strip.force.z >= edge))
        return float(strip.masonry_between(self.high, np.inf)[0].sum()) + carried

    def _top_arm(self) -> float:
        return (
            float(self.strip.course.thickness[self.strip.course_at(self.high - _AT_A_SUPPORT)]) / 2
        )

    def _hinges(
        self, z: Floats, mechanism: Mechanism, setting: Setting
    ) -> tuple[float, Floats, float]:
        """The x of the hinge at its foot, of each trial hinge on the far face, and of its top."""
        strip, heights = self.strip, np.concatenate([[self.low, self.high - _AT_A_SUPPORT], z])
        courses = strip.course_at(heights)
        length, thickness = strip.course.length[courses], strip.course.thickness[courses]
        setbacks = mechanism.setback(
            strip.weight_above(heights), length, thickness, setting.masonry
        )
        return -float(setbacks[0]), setbacks[2:] - thickness[2:], -float(setbacks[1])
