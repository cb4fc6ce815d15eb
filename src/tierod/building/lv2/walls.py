"""Walls out of their plane. The outer face is at x = 0, and the wall falls towards +x."""

from math import radians, tan
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator
from scipy.optimize import minimize_scalar

from tierod.building.context import Structure
from tierod.building.geometry import rectangle
from tierod.building.lv2.chain import (
    GROUND,
    Chain,
    Friction,
    Joint,
    Link,
    Push,
    Weight,
    activation,
    merged,
    prism,
)
from tierod.building.lv2.mechanism import Mechanism, Setting, Ties, Top, Variant, check_arm, holding
from tierod.core.arrays import floats
from tierod.core.phrases import say
from tierod.core.spec import (
    Count,
    Force,
    Length,
    Name,
    Offset,
    Pressure,
    Span,
    Spec,
    StoreyHeight,
    Thickness,
    UnitWeight,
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


class VerticalBending(Mechanism):
    """A wall held at its foot and its top, which breaks at the weakest height between them."""

    kind: Literal["vertical_bending"]
    length: Length
    height: StoreyHeight
    thickness: Thickness
    load: Force = 0
    load_arm: Offset | None = None
    """From the outer face; by default the middle of the wall."""
    thrust: Force = 0
    thrust_height: Offset | None = None
    """By default half way up."""
    tie: Ties = ()
    """At the height of the thrust."""

    @model_validator(mode="after")
    def _fits(self) -> Self:
        if (self.thrust_height or 0) > self.height:
            raise ValueError("thrust_height is above the wall's top")
        check_arm(self.load_arm, self.thickness)
        return self

    def variants(self, setting: Setting) -> list[Variant]:
        def multiplier(share: float) -> float:
            return activation(self._chain(share * self.height, setting)).alpha0

        shares = np.linspace(0.04, 0.96, 24)
        near = float(min(shares, key=multiplier))
        bounds = (max(near - 0.04, 0.01), min(near + 0.04, 0.99))
        z = self.height * float(minimize_scalar(multiplier, bounds=bounds, method="bounded").x)
        label = say("hinge at {z:.2f} m", z=self.base + z)
        return [
            Variant(
                label,
                self._chain(z, setting),
                self.height / 2,
                values={"hinge_height": self.base + z},
            )
        ]

    def _chain(self, z: float, setting: Setting) -> Chain:
        t, h = self.thickness, self.height
        outlines = [rectangle(-t, 0, 0, z), rectangle(-t, z, 0, h)]
        lower, upper = (
            prism(i, o, self.length, setting.masonry.weight) for i, o in enumerate(outlines)
        )
        foot, middle, top = (
            self.setback(self.load + above, self.length, t, setting.masonry)
            for above in (lower.value + upper.value, upper.value, 0)
        )
        joints = [
            Joint(0, GROUND, (-foot, 0)),
            Joint(1, 0, (middle - t, z)),
            Joint(1, GROUND, (-top, h), along=(0, 1)),
        ]
        # The top is held, so its load rises with the wall but takes no part in the sway.
        pushes = [
            Push(1, (-(t / 2 if self.load_arm is None else self.load_arm), h), (0, -self.load))
        ]
        level = h / 2 if self.thrust_height is None else self.thrust_height
        block = int(level > z)
        pushes.append(Push(block, (-t, level), (self.thrust, 0)))
        links = holding(self.tie, block, (-t, level), t, setting)
        return Chain(
            2,
            joints,
            [lower, upper],
            [p for p in pushes if any(p.force)],
            (),
            links,
            list(enumerate(outlines)),
        )


class SideWall(Spec):
    """The wall that a flat arch pushes against, in its own plane."""

    length: Length
    height: Length
    thickness: Thickness
    load: Force = 0


class HorizontalBending(Mechanism):
    """A strip of wall that bulges as a flat arch between two cross walls, seen in plan."""

    kind: Literal["horizontal_bending"]
    length: Length
    height: StoreyHeight
    """Of the strip."""
    thickness: Thickness
    confined: bool = False
    """Its ends cannot part, so the arch fails by crushing."""
    side_wall: SideWall | None = None
    tie: Ties = ()
    """Along the wall."""
    pushing: Force = 0
    thrust: Force = 0
    """Outwards, at midspan, like `pushing`."""

    @model_validator(mode="after")
    def _has_abutments(self) -> Self:
        if not (self.confined or self.side_wall or self.tie):
            raise ValueError("needs something to hold its ends: confined, a side_wall or a tie")
        if self.side_wall and self.side_wall.height < self.height:
            raise ValueError("its side_wall is lower than the strip")
        return self

    def variants(self, setting: Setting) -> list[Variant]:
        masonry, t, span = setting.masonry, self.thickness, self.length
        resistance = masonry.crushing * self.height * t / 2
        if not self.confined:
            held = sum(tie.law(masonry, t, setting.context.tables).strength for tie in self.tie)
            if side := self.side_wall:
                weight = side.length * side.height * side.thickness * masonry.weight + side.load
                held += weight * side.length / 2 / (side.height - self.height / 2)
            resistance = min(resistance, held)
        u = self.setback(resistance, self.height, t, masonry)
        outlines = [rectangle(-t, 0, 0, span / 2), rectangle(-t, span / 2, 0, span)]
        crown = (u - t, span / 2)
        weights = [prism(i, o, self.height, masonry.weight) for i, o in enumerate(outlines)]
        weights += [Weight(0, crown, self.pushing, False)] if self.pushing else []
        joints = [
            Joint(0, GROUND, (-u, 0)),
            Joint(1, 0, crown),
            Joint(1, GROUND, (-u, span), along=(0, 1)),
        ]
        pushes = [Push(1, (-u, span), (0, -resistance)), Push(0, crown, (self.thrust, 0))]
        chain = Chain(
            2,
            joints,
            weights,
            [p for p in pushes if any(p.force)],
            outlines=list(enumerate(outlines)),
            in_plan=True,
        )
        return [
            Variant(say("hinge at midspan"), chain, self.height / 2, u, {"arch_thrust": resistance})
        ]


class SpandrelWall(Mechanism):
    """A bridge's side wall, which holds back its fill."""

    kind: Literal["spandrel_wall"]
    height: StoreyHeight
    thickness: Thickness
    length: Length = 1
    fill_height: Offset | None = None
    """By default that of the wall."""
    fill_weight: UnitWeight = 18
    friction_angle: Annotated[float, Span(10, 50, "degrees")] = 35
    surcharge: Pressure = 0
    tie: Ties = ()
    """At the top of the fill."""

    @model_validator(mode="after")
    def _holds_its_fill(self) -> Self:
        if (self.fill_height or 0) > self.height:
            raise ValueError("its fill is higher than the wall; give the rest as a surcharge")
        return self

    def variants(self, setting: Setting) -> list[Variant]:
        """Rankine's thrust at rest; the sliding wedge behind the wall pushes sideways."""
        t, h = (
            self.thickness,
            self.height if self.fill_height is None else self.fill_height,
        )
        outline, spread = (
            rectangle(-t, 0, 0, self.height),
            tan(radians(45 - self.friction_angle / 2)),
        )
        wall = prism(0, outline, self.length, setting.masonry.weight)
        fill, traffic = self.fill_weight * h**2 / 2 * self.length, self.surcharge * h * self.length
        weights = [
            wall,
            Weight(0, (-t, 2 * h / 3), fill * spread, False),
            Weight(0, (-t, h), traffic * spread, False),
        ]
        pushes = [
            Push(0, (-t, h / 3), (fill * spread**2, 0)),
            Push(0, (-t, h / 2), (traffic * spread**2, 0)),
        ]
        setback = self.setback(wall.value, self.length, t, setting.masonry)
        links = holding(self.tie, 0, (-t, h), t, setting)
        outlines = [(0, outline), (GROUND, floats([(-t, 0), (-t, h), (-t - h * spread, h)]))]
        chain = Chain(
            1,
            [Joint(0, GROUND, (-setback, 0))],
            [w for w in weights if w.value],
            [p for p in pushes if any(p.force)],
            (),
            links,
            outlines,
        )
        return [Variant(say("hinge at {z:.2f} m", z=self.base), chain, 0, setback)]
