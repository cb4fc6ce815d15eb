"""Walls that overturn. The outer face is at x = 0, and the wall falls towards +x."""

from math import radians, tan
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from tierod.building.basis.basis import Structure
from tierod.building.lv2.chain import (
    GROUND,
    Chain,
    Friction,
    Joint,
    Link,
    Push,
    Weight,
    merged,
    prism,
)
from tierod.building.lv2.mechanism import Mechanism, Setting, Top, Variant, check_arm, holding
from tierod.core.arrays import floats
from tierod.core.geometry import rectangle
from tierod.core.phrases import say
from tierod.core.spec import (
    Count,
    Length,
    Name,
    Offset,
    Span,
    Spec,
    StoreyHeight,
    Thickness,
)
from tierod.masonry.panels import FRICTION


class WallOpening(Spec):
    width: Length
    height: Length
    sill: Offset = 0


class WallStorey(Top):
    height: StoreyHeight
    thickness: Thickness
    openings: tuple[WallOpening, ...] = ()
    vault: Name | None = None
    """An arch of this file, whose least thrust and half weight bear on the whole wall."""
    thrust_height: Offset | None = None
    """Of the thrust and the vault, above the storey's foot; by default its top."""

    @model_validator(mode="after")
    def _fits(self) -> Self:
        if any(o.sill + o.height > self.height + 1e-9 for o in self.openings):
            raise ValueError("an opening reaches above its storey")
        if (self.thrust_height or 0) > self.height:
            raise ValueError("thrust_height is above the storey's top")
        check_arm(self.load_arm, self.thickness)
        return self


class Wedges(Spec):
    """Parts of well-bonded side walls that come away with the wall."""

    angle: Annotated[float, Span(1, 60, "degrees")]
    """Of the crack, from the vertical."""
    thickness: Thickness
    count: Count = 2


class Toothing(Spec):
    """Side walls whose units the wall must slide out of."""

    course_height: Annotated[float, Span(0.03, 1, "m", (("cm", 0.01),))]
    overlap: Annotated[float, Span(0.02, 1, "m", (("cm", 0.01),))]
    thickness: Thickness
    count: Count = 2


class Buttresses(Spec):
    depth: Annotated[float, Span(0.1, 8, "m", (("cm", 0.01),))]
    """Out from the wall, at the foot."""
    width: Thickness
    height: Length
    top_depth: Offset = 0
    count: Count = 2


class _StoreyedWall(Mechanism):
    length: Length
    storeys: Annotated[tuple[WallStorey, ...], Field(min_length=1, max_length=30)]
    """From the foot up. Loads, thrusts and ties act at each storey's top."""

    @model_validator(mode="after")
    def _keeps_some_wall(self) -> Self:
        for storey in self.storeys:
            for opening in storey.openings:
                beside = (
                    o.width for o in storey.openings if o.sill <= opening.sill < o.sill + o.height
                )
                if sum(beside) >= self.length:
                    raise ValueError("a storey's openings are as wide as the wall")
        return self

    def own_structure(self) -> Structure | None:
        height = sum(storey.height for storey in self.storeys)
        return None if self.base else Structure(height=height, storeys=len(self.storeys))

    def anchor_thickness(self) -> float:
        return min(storey.thickness for storey in self.storeys)


class Overturning(_StoreyedWall):
    """Simple overturning, checked with its hinge at the foot of every storey."""

    kind: Literal["overturning"]
    wedges: Wedges | None = None
    toothing: Toothing | None = None
    buttresses: Buttresses | None = None
    bearing: Annotated[float, Span(0.02, 2, "m", (("cm", 0.01),))] | None = None
    """How far the top floor's beams reach into the wall."""

    @model_validator(mode="after")
    def _one_kind_of_bond(self) -> Self:
        if self.wedges and self.toothing:
            raise ValueError("takes wedges or toothing, not both: side walls crack or they slide")
        return self

    def variants(self, setting: Setting) -> list[Variant]:
        feet = np.cumsum([0, *(storey.height for storey in self.storeys)])
        found = [
            self._about(level, float(feet[level]), setting) for level in range(len(self.storeys))
        ]
        if (
            self.buttresses
            and self.buttresses.height < feet[-1]
            and not np.isclose(feet, self.buttresses.height).any()
        ):
            found.append(self._above_buttresses(self.buttresses.height, feet, setting))
        return found

    def _above_buttresses(self, z: float, feet: np.ndarray, setting: Setting) -> Variant:
        level = int(np.searchsorted(feet, z)) - 1
        cut, storey = z - feet[level], self.storeys[level]
        openings = tuple(
            o.changed(sill=max(o.sill - cut, 0), height=o.height - max(cut - o.sill, 0))
            for o in storey.openings
            if o.sill + o.height > cut
        )
        rest = storey.changed(height=storey.height - cut, openings=openings)
        if storey.thrust_height is not None:
            rest = rest.changed(thrust_height=max(storey.thrust_height - cut, 0))
        upper: Overturning = self.changed(
            storeys=(rest, *self.storeys[level + 1 :]), buttresses=None
        )
        return upper._about(0, z, setting)

    def _about(self, level: int, z: float, setting: Setting) -> Variant:
        unit_weight, y = setting.masonry.weight, 0.0
        weights: list[Weight] = []
        pushes: list[Push] = []
        links: list[Link] = []
        outlines = []
        for storey in self.storeys[level:]:
            t, top = storey.thickness, y + storey.height
            outlines.append(rectangle(-t, y, 0, top))
            voids = [
                prism(0, rectangle(-t, y + o.sill, 0, y + o.sill + o.height), -o.width, unit_weight)
                for o in storey.openings
            ]
            weights += [
                merged([prism(0, outlines[-1], self.length, unit_weight), *voids]),
                *storey.weights_at(0, t / 2, top),
            ]
            springing = (-t, top if storey.thrust_height is None else y + storey.thrust_height)
            pushes += storey.pushes_at(0, springing)
            if storey.vault is not None:
                reaction = setting.vault(storey.vault)
                weights.append(Weight(0, springing, reaction.weight * self.length))
                pushes.append(Push(0, springing, (reaction.thrust * self.length, 0)))
            links += holding(storey.tie, 0, (-t, top), t, setting)
            y = top

        foot = self.storeys[level]
        toe, width, thickness = (
            0.0,
            self.length - sum(o.width for o in foot.openings if not o.sill),
            foot.thickness,
        )
        if wedges := self.wedges:
            outlines.append(
                floats(
                    [
                        (-thickness, 0),
                        (-thickness, y),
                        (-thickness - y * tan(radians(wedges.angle)), y),
                    ]
                )
            )
            weights.append(prism(0, outlines[-1], wedges.count * wedges.thickness, unit_weight))
        if (props := self.buttresses) and props.height > z + 1e-6:
            toe = props.depth + (props.top_depth - props.depth) * z / props.height
            outlines.append(
                floats(
                    [(0, 0), (toe, 0), (props.top_depth, props.height - z), (0, props.height - z)]
                )
            )
            weights.append(prism(0, outlines[-1], props.count * props.width, unit_weight))
        axial = sum(weight.value for weight in weights if weight.carried)
        setback = self.setback(axial, width, thickness, setting.masonry)
        hinge = -setback
        if toe and props:
            # Buttresses too slim to carry the wall crush, and it turns on its own toe again.
            hinge = max(
                toe
                - self.setback(
                    axial, props.count * props.width, 2 * toe + thickness, setting.masonry
                ),
                hinge,
            )
        joints = [Joint(0, GROUND, (hinge, 0))]
        frictions = self._friction(y, thickness, unit_weight)
        chain = Chain(
            1,
            joints,
            weights,
            pushes,
            frictions,
            links,
            [(0, o) for o in outlines],
            slip=self.bearing or np.inf,
        )
        return Variant(say("hinge at {z:.2f} m", z=self.base + z), chain, z, toe - hinge)

    def _friction(self, height: float, thickness: float, unit_weight: float) -> list[Friction]:
        """Circolare 2019. Each course grips with the weight above it, so it acts at a third."""
        if (teeth := self.toothing) is None:
            return []
        courses = height / teeth.course_height
        force = (
            0.4
            * courses
            * (courses + 1)
            * teeth.course_height
            * FRICTION
            * teeth.overlap
            * teeth.thickness
            * unit_weight
        )
        return [Friction(0, (-thickness, height / 3), teeth.count * force, reach=teeth.overlap)]


class OuterLeaf(_StoreyedWall):
    """The outer leaf of a wall whose leaves are not tied. Floors bear on the inner one."""

    kind: Literal["outer_leaf"]
    leaf: Thickness

    def anchor_thickness(self) -> float:
        return self.leaf

    def as_wall(self, whole: bool) -> Overturning:
        """The leaf alone, or the whole wall once cross ties have joined its leaves."""
        alone = {"thickness": self.leaf, "load": 0, "pushing": 0, "vault": None}
        storeys = (
            self.storeys if whole else tuple(storey.changed(**alone) for storey in self.storeys)
        )
        shared = {name: getattr(self, name) for name in (*Mechanism.model_fields, "length")}
        return Overturning.model_construct(**shared, kind="overturning", storeys=storeys)

    def variants(self, setting: Setting) -> list[Variant]:
        return self.as_wall(whole=False).variants(setting)
