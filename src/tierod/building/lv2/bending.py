"""Walls that are held at two edges and bulge between them, towards +x."""

from typing import Literal, Self

import numpy as np
from pydantic import model_validator
from scipy.optimize import minimize_scalar

from tierod.building.lv2.chain import (
    GROUND,
    Chain,
    Joint,
    Push,
    Weight,
    prism,
)
from tierod.building.lv2.collapse import activation
from tierod.building.lv2.mechanism import Mechanism, Setting, Ties, Variant, check_arm, holding
from tierod.core.geometry import rectangle
from tierod.core.phrases import say
from tierod.core.spec import (
    Force,
    Length,
    Offset,
    Spec,
    StoreyHeight,
    Thickness,
)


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
        links = holding(self.tie, block, (-t, level), t, setting, h - level)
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
            laws = (tie.law(masonry, t, setting.basis.tables, self.height / 2) for tie in self.tie)
            held = sum(law.strength for law in laws)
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
