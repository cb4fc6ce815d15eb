"""A chain that the user writes out block by block."""

from math import cos, radians, sin
from typing import Annotated, Literal, Self

import numpy as np
import shapely
from pydantic import Field, model_validator

from tierod.building.description.ties import Tie
from tierod.building.lv2.chain import (
    GROUND,
    XY,
    Chain,
    Friction,
    Joint,
    Link,
    Push,
    Weight,
    merged,
    prism,
)
from tierod.building.lv2.mechanism import Mechanism, Setting, Variant, holding
from tierod.core.arrays import floats
from tierod.core.errors import did_you_mean
from tierod.core.geometry import Outline
from tierod.core.phrases import say
from tierod.core.spec import Force, Length, Name, Point, Span, Spec, UnitWeight

_REACH = 0.5

Angle = Annotated[float, Span(-360, 360, "degrees")]
Component = Annotated[float, Span(-2e6, 2e6, "kN")]


class Block(Spec):
    """A prism on any polygon. The earthquake pushes towards +x, and y points up."""

    name: Name
    outline: Outline
    depth: Length
    openings: tuple[Outline, ...] = ()
    weight: UnitWeight | None = None

    @model_validator(mode="after")
    def _holds_its_openings(self) -> Self:
        left = shapely.Polygon(self.outline)
        for opening in map(shapely.Polygon, self.openings):
            if (opening - left).area > 1e-9:
                raise ValueError("an opening lies outside its block, or over another")
            left -= opening
        if left.area < 1e-9:
            raise ValueError("its openings leave nothing of it")
        return self


class Hinge(Spec):
    between: tuple[Name, Name]
    """Two blocks; "ground" is one."""
    at: Point


class Slider(Hinge):
    angle: Angle
    """Of the second block's line, from x, on which the first one's point runs."""
    turns: bool = True


class _OnBlock(Spec):
    block: Name
    at: Point


class Load(_OnBlock):
    weight: Force
    carried: bool = True
    """False for a weight that rests elsewhere and only pushes sideways."""


class Thrust(_OnBlock):
    force: tuple[Component, Component]


class Rubbing(_OnBlock):
    force: Force
    angle: Angle = 0
    reach: Length | None = None
    """The slip over which it fades to nothing."""


class ChainTie(_OnBlock):
    tie: Tie
    to_block: Name = "ground"
    to: Point | None = None
    """By default far towards -x."""


class OwnChain(Mechanism):
    kind: Literal["chain"]
    blocks: Annotated[tuple[Block, ...], Field(min_length=1, max_length=100)]
    hinges: tuple[Hinge, ...] = ()
    """Taken where they are given, with no setback."""
    sliders: tuple[Slider, ...] = ()
    loads: tuple[Load, ...] = ()
    thrusts: tuple[Thrust, ...] = ()
    frictions: tuple[Rubbing, ...] = ()
    ties: tuple[ChainTie, ...] = ()

    @model_validator(mode="after")
    def _names_its_blocks(self) -> Self:
        names = ["ground", *(block.name for block in self.blocks)]
        if len(set(names)) < len(names):
            raise ValueError('each block needs a name of its own, other than "ground"')
        joints = (*self.hinges, *self.sliders)
        used = [item.block for item in (*self.loads, *self.thrusts, *self.frictions, *self.ties)]
        for name in (
            *used,
            *(t.to_block for t in self.ties),
            *(n for j in joints for n in j.between),
        ):
            if name not in names:
                raise ValueError(f'it has no block "{name}". {did_you_mean(name, names)}')
        if "ground" in used or any(j.between[0] == j.between[1] for j in joints):
            raise ValueError("loads act on blocks, and a joint joins two different ones")
        shapes = {block.name: shapely.Polygon(block.outline) for block in self.blocks}
        for hinge in self.hinges:
            if any(
                shapes[n].distance(shapely.Point(hinge.at)) > _REACH
                for n in hinge.between
                if n in shapes
            ):
                raise ValueError(f"the hinge at {list(hinge.at)} lies away from its blocks")
        if any(tie.to == tie.at for tie in self.ties):
            raise ValueError("a tie needs two different ends")
        return self

    def variants(self, setting: Setting) -> list[Variant]:
        number = {"ground": GROUND} | {block.name: i for i, block in enumerate(self.blocks)}
        weights = [
            merged(
                [
                    prism(i, shape, sign * b.depth, b.weight or setting.masonry.weight)
                    for sign, shapes in ((1, [b.outline]), (-1, b.openings))
                    for shape in shapes
                ]
            )
            for i, b in enumerate(self.blocks)
        ]
        weights += [
            Weight(number[load.block], load.at, load.weight, load.carried) for load in self.loads
        ]
        joints = [Joint(number[h.between[0]], number[h.between[1]], h.at) for h in self.hinges]
        joints += [
            Joint(number[s.between[0]], number[s.between[1]], s.at, _unit(s.angle), not s.turns)
            for s in self.sliders
        ]
        links: list[Link] = []
        for tie in self.ties:
            for link in holding(
                [tie.tie], number[tie.block], tie.at, self.anchor_thickness(), setting, np.inf
            ):
                links.append(
                    link
                    if tie.to is None
                    else Link(link.block, link.at, number[tie.to_block], tie.to, link.law)
                )
        chain = Chain(
            len(self.blocks),
            joints,
            weights,
            [Push(number[thrust.block], thrust.at, thrust.force) for thrust in self.thrusts],
            [
                Friction(number[f.block], f.at, f.force, _unit(f.angle), f.reach or np.inf)
                for f in self.frictions
            ],
            links,
            [
                (i, floats(shape))
                for i, block in enumerate(self.blocks)
                for shape in (block.outline, *block.openings)
            ],
        )
        supports = [joint.at[1] for joint in joints if GROUND in (joint.block, joint.other)]
        lowest = min(y for block in self.blocks for _, y in block.outline)
        return [
            Variant(say("as written"), chain, max(float(np.mean(supports or lowest)) - lowest, 0))
        ]


def _unit(angle: float) -> XY:
    return cos(radians(angle)), sin(radians(angle))
