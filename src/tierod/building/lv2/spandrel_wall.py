"""The side wall of a bridge, under the push of its fill."""

from math import radians, tan
from typing import Annotated, Literal, Self

from pydantic import model_validator

from tierod.building.lv2.chain import (
    GROUND,
    Chain,
    Joint,
    Push,
    Weight,
    prism,
)
from tierod.building.lv2.mechanism import Mechanism, Setting, Ties, Variant, holding
from tierod.core.arrays import floats
from tierod.core.geometry import rectangle
from tierod.core.phrases import say
from tierod.core.spec import (
    Length,
    Offset,
    Pressure,
    Span,
    StoreyHeight,
    Thickness,
    UnitWeight,
)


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
