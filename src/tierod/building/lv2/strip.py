"""A length of wall in section, and its overturning about a hinge at any height.

The face towards which it falls is at x = 0, and the wall lies behind it. Units are m and kN.
"""

from dataclasses import dataclass
from functools import cached_property
from math import radians, tan
from typing import Any, NamedTuple

import numpy as np

from tierod.building.description.ties import TieLaw
from tierod.building.lv2.chain import GROUND, Chain, Friction, Joint, Push, Weight, merged, prism
from tierod.building.lv2.mechanism import Mechanism, Setting, Variant, held_back
from tierod.core.arrays import Floats, floats
from tierod.core.geometry import rectangle
from tierod.core.phrases import joined, say
from tierod.hazard.units import G
from tierod.masonry.materials import KPA
from tierod.masonry.panels import FRICTION

_ABOVE = 1e-6
_TRIAL_HINGES = 48
_LEAST_BLOCK = 0.3
_WEAKER = 0.995
"""A hinge between the floors is reported only where it is clearly weaker than those at them."""


class Course(NamedTuple):
    """A level band of masonry, without its openings."""

    bottom: float
    top: float
    thickness: float
    length: float
    unit_weight: float
    block: int
    """Courses of one block weigh at their common centroid (Circolare eq. C8.7.1.1)."""


class Force(NamedTuple):
    z: float
    arm: float
    """Behind the face."""
    weight: float = 0
    thrust: float = 0
    pushing: float = 0
    """Weight that rests elsewhere, and only pushes."""


class Restraint(NamedTuple):
    z: float
    law: TieLaw


class Sides(NamedTuple):
    """What the side walls give. Thicknesses are those of all of them together."""

    wedge_angle: float = 0
    wedge_thickness: float = 0
    course_height: float = 1
    overlap: float = 0
    toothed_thickness: float = 0


NO_SIDES = Sides()


class Props(NamedTuple):
    """Buttresses, as one of their joint width."""

    depth: float
    top_depth: float
    height: float
    width: float


@dataclass(frozen=True)
class Strip:
    courses: tuple[Course, ...]
    forces: tuple[Force, ...] = ()
    restraints: tuple[Restraint, ...] = ()
    sides: Sides = NO_SIDES
    props: Props | None = None
    slip: float = np.inf

    @property
    def top(self) -> float:
        return self.courses[-1].top

    @cached_property
    def course(self) -> Any:
        """Each field as an array over the courses; likewise `force`."""
        return Course(*floats(self.courses).T)

    @cached_property
    def force(self) -> Any:
        return Force(*floats(self.forces).reshape(-1, 5).T)

    def course_at(self, z: Any) -> Any:
        """The place of the course that starts at or holds a height."""
        return np.minimum(np.searchsorted(self.course.top, z + _ABOVE), len(self.courses) - 1)

    def masonry_between(self, low: Any, high: Any) -> tuple[Floats, Floats]:
        """By pair of heights and by course: the weight between them, and the z of its centre."""
        course = self.course
        bottom, top = (np.clip(z, np.c_[low], np.c_[high]) for z in (course.bottom, course.top))
        per_metre = course.thickness * course.length * course.unit_weight
        return (top - bottom) * per_metre, (top + bottom) / 2

    def weight_above(self, z: Any) -> Floats:
        """Of the masonry and of all that it carries."""
        carried = (self.force.z > np.c_[z] + _ABOVE) @ floats(self.force.weight)
        return floats(self.masonry_between(z, np.inf)[0].sum(axis=1) + carried)

    def weights_between(self, low: float, high: float, block: int, origin: float) -> list[Weight]:
        """One for each of its own blocks, with heights counted from `origin`."""
        (weights,), (heights,) = self.masonry_between(low, high)
        parts: dict[int, list[Weight]] = {}
        for course, weight, z in zip(self.courses, weights.tolist(), heights.tolist(), strict=True):
            if weight > 0:
                tall = min(course.top, high) - max(course.bottom, low)
                gyration = (tall**2 + course.thickness**2) / 12
                own = Weight(block, (-course.thickness / 2, z - origin), weight, gyration=gyration)
                parts.setdefault(course.block, []).append(own)
        return [merged(own) for own in parts.values()]

    def outlines_between(self, low: float, high: float, origin: float) -> list[Floats]:
        spans: dict[tuple[int, float], list[float]] = {}
        for course in (
            c for c in self.courses if c.top > low + _ABOVE and c.bottom < high - _ABOVE
        ):
            ends = spans.setdefault((course.block, course.thickness), [max(course.bottom, low), 0])
            ends[1] = min(course.top, high)
        return [rectangle(-t, a - origin, 0, b - origin) for (_, t), (a, b) in spans.items()]


def toothing_friction(sides: Sides, height: Any, unit_weight: float) -> Any:
    """In kN, over a height of toothed side wall. Circolare eq. C8.7.1.2; it acts at a third."""
    courses = height / sides.course_height
    grip = FRICTION * sides.course_height * sides.overlap * sides.toothed_thickness * unit_weight
    return 0.4 * courses * (courses + 1) * grip


def cantilever_period(length: float, thickness: float, unit_weight: float, modulus: float) -> float:
    """In s, of a part that is free to vibrate. Circolare eq. C8.7.1.7; the modulus is in MPa."""
    return float(6.2 * length**2 / thickness * np.sqrt(unit_weight / (KPA * modulus * G)))


@dataclass(frozen=True)
class Overturn:
    """A strip that may turn about any hinge from its lowest foot up to `highest`."""

    strip: Strip
    feet: tuple[float, ...]
    """The heights that are always checked, such as its floors."""
    highest: float = np.inf
    free_above: float = np.inf
    """From here up no side wall steadies it, so it vibrates by itself."""
    place: str = ""
    apex: float = 0
    """The z of a gable's tip, which its stepped courses do not quite reach."""

    def variants(self, mechanism: Mechanism, setting: Setting) -> list[Variant]:
        """One for each foot, and the weakest hinge between them (Circolare C8.7.1.2.1.1)."""
        hinges, scores = self._scores(mechanism, setting)
        chosen = list(range(len(self.feet)))
        if scores.min() < scores[chosen].min() - (1 - _WEAKER) * abs(scores[chosen].min()):
            chosen.append(int(scores.argmin()))
        return [self.about(float(hinges[i]), mechanism, setting) for i in chosen]

    def weakest(self, mechanism: Mechanism, setting: Setting) -> tuple[float, float]:
        """Its least activation over the demand at the hinge, and the height of that hinge."""
        hinges, scores = self._scores(mechanism, setting)
        return float(scores.min()), float(hinges[scores.argmin()])

    def _scores(self, mechanism: Mechanism, setting: Setting) -> tuple[Floats, Floats]:
        """alpha0 / e* by eq. C8.7.1.1 and C8.7.1.5, for many hinges at once."""
        strip, course, force = self.strip, self.strip.course, self.strip.force
        low, high = min(self.feet), min(self.highest, strip.top - _LEAST_BLOCK)
        tied = floats([restraint.z for restraint in strip.restraints])
        trials = np.concatenate(
            [np.linspace(low, high, _TRIAL_HINGES), course.bottom, force.z, tied]
        )
        z = np.concatenate([self.feet, trials[(trials > low) & (trials <= high)]])
        at = z[:, None]

        weights, heights = strip.masonry_between(z, np.inf)
        blocks = course.block[:, None] == np.unique(course.block)
        own = weights @ blocks
        own_heights = (weights * (heights - at)) @ blocks / np.maximum(own, 1e-12)
        wedge, wedge_x, wedge_y = self._wedge(z, setting)
        prop, prop_x, prop_y, _ = self._prop(z, setting)
        hinge = self._hinge(z, mechanism, setting)
        rises = np.maximum(force.z - at, 0)
        carried = (rises > _ABOVE) * force.weight

        resisting = (
            (weights * (hinge[:, None] + course.thickness / 2)).sum(axis=1)
            + (carried * (hinge[:, None] + force.arm)).sum(axis=1)
            + wedge * (hinge - wedge_x)
            + prop * (hinge - prop_x)
            - rises @ force.thrust
            + np.maximum(tied - at, 0) @ floats([r.law.strength for r in strip.restraints])
            + toothing_friction(strip.sides, strip.top - z, setting.masonry.weight)
            * (strip.top - z)
            / 3
        )
        masses = np.column_stack([own, wedge, prop, carried + (rises > _ABOVE) * force.pushing])
        sways = np.column_stack([own_heights, wedge_y, prop_y, rises])
        first, second = (masses * sways).sum(axis=1), (masses * sways**2).sum(axis=1)
        e_star = first**2 / (masses.sum(axis=1) * second)
        return z, resisting / first / e_star / setting.amplification(mechanism.base + z)

    def _wedge(self, z: Any, setting: Setting) -> tuple[Any, Any, Any]:
        """The weight of the side walls' wedges, and their centroid from the face and the hinge."""
        strip, height = self.strip, self.strip.top - z
        reach = height * tan(radians(strip.sides.wedge_angle))
        weight = reach * height / 2 * strip.sides.wedge_thickness * setting.masonry.weight
        return weight, -strip.course.thickness[strip.course_at(z)] - reach / 3, 2 * height / 3

    def _prop(self, z: Any, setting: Setting) -> tuple[Any, Any, Any, Any]:
        """Likewise of the buttresses; and how far their toe stands out."""
        props = self.strip.props or Props(0, 0, 1, 0)
        height = np.maximum(props.height - z, 0)
        toe = np.where(
            height > _ABOVE, props.depth + (props.top_depth - props.depth) * z / props.height, 0
        )
        both = np.maximum(toe + props.top_depth, 1e-12)
        x = (toe**2 + toe * props.top_depth + props.top_depth**2) / (3 * both)
        y = height * (toe + 2 * props.top_depth) / (3 * both)
        return both / 2 * height * props.width * setting.masonry.weight, x, y, toe

    def _hinge(self, z: Any, mechanism: Mechanism, setting: Setting) -> Floats:
        """Its x, set back from the toe by half the stress block."""
        strip, (prop, _, _, toe) = self.strip, self._prop(z, setting)
        foot = strip.course_at(z)
        length, thickness = strip.course.length[foot], strip.course.thickness[foot]
        axial = strip.weight_above(z) + self._wedge(z, setting)[0] + prop
        on_wall = -mechanism.setback(axial, length, thickness, setting.masonry)
        if strip.props is None:
            return floats(on_wall)
        # Buttresses too slim to carry the wall crush, and it turns on its own toe again.
        on_props = toe - mechanism.setback(
            axial, strip.props.width, 2 * toe + thickness, setting.masonry
        )
        return floats(np.where(toe > 0, np.maximum(on_props, on_wall), on_wall))

    def about(self, z: float, mechanism: Mechanism, setting: Setting) -> Variant:
        strip, masonry = self.strip, setting.masonry
        height, thickness = strip.top - z, strip.courses[strip.course_at(z)].thickness
        weights, outlines = (
            strip.weights_between(z, np.inf, 0, z),
            strip.outlines_between(z, np.inf, z),
        )
        forces = [force for force in strip.forces if force.z > z + _ABOVE]
        weights += weights_of(forces, 0, z)
        if strip.sides.wedge_thickness:
            reach = height * tan(radians(strip.sides.wedge_angle))
            outlines.append(
                floats([(-thickness, 0), (-thickness, height), (-thickness - reach, height)])
            )
            weights.append(prism(0, outlines[-1], strip.sides.wedge_thickness, masonry.weight))
        toe = float(self._prop(z, setting)[3])
        if toe and (props := strip.props):
            tall = props.height - z
            outlines.append(floats([(0, 0), (toe, 0), (props.top_depth, tall), (0, tall)]))
            weights.append(prism(0, outlines[-1], props.width, masonry.weight))
        friction = toothing_friction(strip.sides, height, masonry.weight)
        hinge = float(self._hinge(floats([z]), mechanism, setting)[0])
        chain = Chain(
            1,
            [Joint(0, GROUND, (hinge, 0))],
            weights,
            [Push(0, (-thickness, f.z - z), (f.thrust, 0)) for f in forces if f.thrust],
            [Friction(0, (-thickness, height / 3), friction, reach=strip.sides.overlap)]
            * bool(friction),
            [
                held_back(r.law, 0, (-thickness, r.z - z))
                for r in strip.restraints
                if r.z > z + _ABOVE
            ],
            [(0, outline) for outline in outlines],
            slip=strip.slip,
        )
        period = 0.0
        if z >= self.free_above - _ABOVE and not chain.links:
            period = cantilever_period(
                max(height, self.apex - z), thickness, masonry.weight, masonry.e
            )
        return Variant(
            hinge_label(mechanism.base + z, self.place), chain, z, toe - hinge, period=period
        )


def weights_of(forces: list[Force], block: int, origin: float) -> list[Weight]:
    return [
        Weight(block, (-force.arm, force.z - origin), value, is_carried)
        for force in forces
        for value, is_carried in ((force.weight, True), (force.pushing, False))
        if value
    ]


def hinge_label(z: float, place: str) -> str:
    hinge = say("hinge at {z:.2f} m", z=z)
    return joined([hinge, place]) if place else hinge
