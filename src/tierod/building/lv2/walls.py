"""Walls that overturn. The outer face is at x = 0, and the wall falls towards +x."""

from itertools import accumulate, pairwise
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from tierod.building.basis.basis import Structure
from tierod.building.description.walls import Buttresses, Toothing
from tierod.building.lv2.mechanism import Mechanism, Setting, Top, Variant, check_arm
from tierod.building.lv2.strip import Course, Force, Overturn, Props, Restraint, Sides, Strip
from tierod.core.spec import Count, Length, Name, Offset, Span, Spec, StoreyHeight, Thickness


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


class ToothedSides(Toothing):
    thickness: Thickness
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
        return None if self.base else Structure(height=height, storeys=1 + self.blocks()[-1])

    def blocks(self) -> list[int]:
        """By storey. Two with nothing between them are one block, however they were typed."""
        partings = (
            a.thickness != b.thickness or bool(a.load or a.pushing or a.vault)
            for a, b in pairwise(self.storeys)
        )
        return list(accumulate(partings, initial=0))

    def anchor_thickness(self) -> float:
        return min(storey.thickness for storey in self.storeys)


class Overturning(_StoreyedWall):
    """Simple overturning, with its hinge at the foot of every storey and at the weakest height."""

    kind: Literal["overturning"]
    wedges: Wedges | None = None
    toothing: ToothedSides | None = None
    buttresses: Buttresses | None = None
    bearing: Annotated[float, Span(0.02, 2, "m", (("cm", 0.01),))] | None = None
    """How far the top floor's beams reach into the wall."""

    @model_validator(mode="after")
    def _one_kind_of_bond(self) -> Self:
        if self.wedges and self.toothing:
            raise ValueError("takes wedges or toothing, not both: side walls crack or they slide")
        return self

    def variants(self, setting: Setting) -> list[Variant]:
        feet = list(accumulate((storey.height for storey in self.storeys), initial=0.0))
        strip = self._strip(feet, setting)
        props = self.buttresses
        if props and props.height < feet[-1] and not np.isclose(feet, props.height).any():
            feet.insert(-1, props.height)
        return Overturn(strip, tuple(feet[:-1])).variants(self, setting)

    def _strip(self, feet: list[float], setting: Setting) -> Strip:
        courses, forces, restraints = [], [], []
        for storey, foot, block in zip(self.storeys, feet, self.blocks(), strict=False):
            t, top = storey.thickness, foot + storey.height
            edges = (z for o in storey.openings for z in (o.sill, o.sill + o.height))
            for low, high in pairwise(sorted({0, storey.height, *edges})):
                open_here = (o for o in storey.openings if 0 < (low + high) / 2 - o.sill < o.height)
                length = self.length - sum(o.width for o in open_here)
                courses.append(
                    Course(foot + low, foot + high, t, length, setting.masonry.weight, block)
                )
            arm = t / 2 if storey.load_arm is None else storey.load_arm
            springing = (
                top if storey.thrust_height is None else foot + max(storey.thrust_height, 1e-4)
            )
            forces += [
                Force(top, arm, storey.load, 0, storey.pushing),
                Force(springing, t, 0, storey.thrust),
            ]
            if storey.vault is not None:
                reaction = setting.vault(storey.vault)
                forces.append(
                    Force(
                        springing, t, reaction.weight * self.length, reaction.thrust * self.length
                    )
                )
            laws = (
                tie.law(setting.masonry, t, setting.basis.tables, feet[-1] - top)
                for tie in storey.tie
            )
            restraints += [Restraint(top, law) for law in laws if law.strength]
        own = self.buttresses
        return Strip(
            tuple(courses),
            tuple(forces),
            tuple(restraints),
            self._sides(),
            Props(own.depth, own.top_depth, own.height, own.count * own.width) if own else None,
            self.bearing or np.inf,
        )

    def _sides(self) -> Sides:
        if wedges := self.wedges:
            return Sides(wedges.angle, wedges.count * wedges.thickness)
        if teeth := self.toothing:
            return Sides(0, 0, teeth.course_height, teeth.overlap, teeth.count * teeth.thickness)
        return Sides()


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
        shared["kind"] = "overturning"
        return Overturning.model_construct(**shared, storeys=storeys)

    def variants(self, setting: Setting) -> list[Variant]:
        return self.as_wall(whole=False).variants(setting)
