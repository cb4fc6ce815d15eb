"""Parts that tip over as a whole: corners, gables, apses, belfries and ornaments."""

from math import cos, radians, sin, sqrt
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import model_validator

from tierod.building.lv2.chain import GROUND, Chain, Joint, Weight, merged, prism
from tierod.building.lv2.mechanism import Mechanism, Setting, Ties, Top, Variant, check_arm, holding
from tierod.building.lv2.strip import cantilever_period
from tierod.core.arrays import Floats, floats
from tierod.core.geometry import rectangle
from tierod.core.phrases import say
from tierod.core.spec import Count, Force, Length, Offset, Span, Thickness

_GAUSS_POINTS = 24


class _OneBlock(Mechanism, Top):
    def _tipping(
        self,
        body: Weight,
        outline: Floats,
        bearing: tuple[float, float],
        load_arm: float,
        setting: Setting,
        is_free: bool = False,
    ) -> list[Variant]:
        """About its toe at x = 0. `bearing` is the length and the thickness that it stands on.

        One that `is_free` vibrates by itself until it tips, unless a tie holds it.
        """
        check_arm(self.load_arm, -float(outline[:, 0].min()))
        top = (-load_arm, float(outline[:, 1].max()))
        setback = self.setback(body.value + self.load, *bearing, setting.masonry)
        chain = Chain(
            1,
            [Joint(0, GROUND, (-setback, 0))],
            [body, *self.weights_at(0, load_arm, top[1])],
            self.pushes_at(0, top),
            links=holding(self.tie, 0, top, self.anchor_thickness(), setting),
            outlines=[(0, outline)],
        )
        masonry, period = setting.masonry, 0.0
        if is_free and not chain.links:
            period = cantilever_period(top[1], bearing[1], masonry.weight, masonry.e)
        return [Variant(say("hinge at {z:.2f} m", z=self.base), chain, 0, setback, period=period)]


class Corner(_OneBlock):
    """Two triangles of wall that fall along the bisector. Arms, thrust and ties run along that."""

    kind: Literal["corner"]
    height: Length
    thickness: Thickness
    lengths: tuple[Length, Length]
    """Of the two triangles, at their top."""

    def variants(self, setting: Setting) -> list[Variant]:
        h, t = self.height, self.thickness
        halves = [
            Weight(
                0,
                (-(a / 3 + t / 2) / sqrt(2), 2 * h / 3),
                a * h * t / 2 * setting.masonry.weight,
                gyration=h**2 / 18 + a**2 / 36 + t**2 / 24,
            )
            for a in self.lengths
        ]
        outline = floats(
            [(0, 0), (0, h), (-(max(self.lengths) + t) / sqrt(2), h), (-t / sqrt(2), 0)]
        )
        return self._tipping(
            merged(halves), outline, (t * sqrt(2), t * sqrt(2)), t / sqrt(2), setting
        )


class Gable(_OneBlock):
    """A triangle of wall, which carries the ridge at its apex."""

    kind: Literal["gable"]
    length: Length
    height: Length
    thickness: Thickness

    def variants(self, setting: Setting) -> list[Variant]:
        h, t = self.height, self.thickness
        body = Weight(
            0,
            (-t / 2, h / 3),
            self.length * h * t / 2 * setting.masonry.weight,
            gyration=h**2 / 18 + t**2 / 12,
        )
        return self._tipping(body, rectangle(-t, 0, 0, h), (self.length, t), t / 2, setting, True)


class Apse(_OneBlock):
    """Half a ring, or less. The roof's load is spread along its top, unless it has a load_arm."""

    kind: Literal["apse"]
    radius: Length
    """Outer."""
    height: Length
    thickness: Thickness
    embrace: Annotated[float, Span(1, 180, "degrees")] = 180
    """Of its arc in plan."""
    crack: Literal["inclined", "vertical"] = "inclined"
    """From the hinge up to the nave's wall, or straight down that wall."""

    @model_validator(mode="after")
    def _is_hollow(self) -> Self:
        if self.thickness > self.radius:
            raise ValueError("its wall is thicker than its radius")
        return self

    def variants(self, setting: Setting) -> list[Variant]:
        t, h, half = self.thickness, self.height, radians(self.embrace) / 2
        back = (self.radius - t) * cos(half)
        outer = self.radius - back
        nodes, shares = np.polynomial.legendre.leggauss(_GAUSS_POINTS)
        radii, angles = np.meshgrid(self.radius - t / 2 + nodes * t / 2, nodes * half)
        out, areas = (
            (radii * np.cos(angles)).ravel() - back,
            (np.outer(shares, shares) * radii * t * half / 2).ravel(),
        )
        tall = h * out / outer if self.crack == "inclined" else np.full(len(out), h)
        columns = [
            Weight(
                0,
                (x - outer, h - length / 2),
                area * length * setting.masonry.weight,
                gyration=length**2 / 12,
            )
            for x, area, length in zip(out, areas, tall, strict=True)
        ]
        outline = floats(
            [(0, 0), (0, h), (-outer, h), (-outer, 0)][: 3 if self.crack == "inclined" else 4]
        )
        # The toe bears along about the chord that the wall's outer half cuts off.
        chord = 2 * min(sqrt(self.radius**2 - (self.radius - t / 2) ** 2), self.radius * sin(half))
        return self._tipping(
            merged(columns),
            outline,
            (chord, t),
            outer - float(np.average(out, weights=areas)),
            setting,
        )


class Parapet(_OneBlock):
    kind: Literal["parapet"]
    height: Length
    thickness: Thickness
    length: Length = 1

    def variants(self, setting: Setting) -> list[Variant]:
        outline = rectangle(-self.thickness, 0, 0, self.height)
        body = prism(0, outline, self.length, setting.masonry.weight)
        return self._tipping(
            body, outline, (self.length, self.thickness), self.thickness / 2, setting, True
        )


class Pinnacle(_OneBlock):
    """A solid pyramid on a square shaft."""

    kind: Literal["pinnacle"]
    height: Length
    """Of the pyramid."""
    thickness: Thickness
    """The side of its base."""
    shaft: Offset = 0
    """The height of the shaft."""

    def variants(self, setting: Setting) -> list[Variant]:
        b, h, shaft = self.thickness, self.height, self.shaft
        per_metre = b**2 * setting.masonry.weight
        parts = [
            Weight(
                0, (-b / 2, shaft + h / 4), per_metre * h / 3, gyration=b**2 / 20 + 3 * h**2 / 80
            ),
            Weight(0, (-b / 2, shaft / 2), per_metre * shaft, gyration=(b**2 + shaft**2) / 12),
        ]
        outline = floats([(0, 0), (0, shaft), (-b / 2, shaft + h), (-b, shaft), (-b, 0)])
        return self._tipping(merged(parts), outline, (b, b), b / 2, setting, True)


class Statue(_OneBlock):
    kind: Literal["statue"]
    weight: Annotated[float, Span(0.01, 5000, "kN")]
    centre_height: Length
    """Of its centre of mass, above its base."""
    thickness: Thickness
    """The width of its base."""
    offset: Offset = 0
    """Of the centre of mass, towards the edge that it tips over."""

    def variants(self, setting: Setting) -> list[Variant]:
        b, h = self.thickness, 2 * self.centre_height
        body = Weight(0, (self.offset - b / 2, h / 2), self.weight, gyration=(b**2 + h**2) / 12)
        return self._tipping(body, rectangle(-b, 0, 0, h), (b, b), b / 2, setting)


class Belfry(Mechanism):
    """Piers that rock together under a cap."""

    kind: Literal["belfry"]
    width: Length
    """Of the whole belfry, along the earthquake."""
    height: Length
    """Of the piers."""
    thickness: Thickness
    """Of a pier, along the earthquake."""
    depth: Thickness | None = None
    """Of a pier, across it; by default its thickness."""
    piers: Annotated[Count, Span(2, 24)] = 4
    cap_weight: Force
    cap_height: Length = 1
    """Its weight acts half way up."""
    thrust: Force = 0
    """Of a roof or vault, outwards on the piers of each side."""
    tie: Ties = ()
    """Round the top of the piers, against that thrust."""

    @model_validator(mode="after")
    def _is_open(self) -> Self:
        if 2 * self.thickness >= self.width:
            raise ValueError("its piers fill its width")
        return self

    def variants(self, setting: Setting) -> list[Variant]:
        b, h, across = self.thickness, self.height, (self.depth or self.thickness) * self.piers / 2
        toes = (0.0, b - self.width)
        outlines = [
            *(rectangle(toe - b, 0, toe, h) for toe in toes),
            rectangle(-self.width, h, 0, h + self.cap_height),
        ]
        weights = [prism(i, outlines[i], across, setting.masonry.weight) for i in (0, 1)]
        half = self.cap_weight / 2
        foot, top = (
            self.setback(half + own, across, b, setting.masonry) for own in (weights[0].value, 0)
        )
        joints = [
            j
            for i, toe in enumerate(toes)
            for j in (Joint(i, GROUND, (toe - foot, 0)), Joint(2, i, (toe - b + top, h)))
        ]
        cap = Weight(2, (-self.width / 2, h + self.cap_height / 2), self.cap_weight)
        frame = Chain(3, joints, [*weights, cap], outlines=list(enumerate(outlines)))
        variants = [Variant(say("piers rock under the cap"), frame, 0, foot)]
        if self.thrust:
            heel, load = (top - b, h), Weight(0, (-b / 2, h), half)
            links = holding(self.tie, 0, heel, b, setting)
            alone = Chain(
                1,
                joints[:1],
                [weights[0], load],
                Top(thrust=self.thrust).pushes_at(0, heel),
                (),
                links,
                [(0, outlines[0])],
            )
            variants.append(Variant(say("one side's piers tip outwards"), alone, 0, foot))
        return variants
