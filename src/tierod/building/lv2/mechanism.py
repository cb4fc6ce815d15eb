"""What every named mechanism is: a description that can build its chains."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Annotated, Any, Literal, TypeVar, cast

import numpy as np

from tierod.building.basis.basis import Basis, Structure
from tierod.building.description.ties import Tie, TieLaw
from tierod.building.lv2.chain import GROUND, XY, Chain, Link, Push, Weight
from tierod.core.arrays import Floats
from tierod.core.errors import InputError
from tierod.core.spec import ONE_OR_MANY, Force, MasonryName, Name, Offset, Span, Spec
from tierod.hazard.floors import floor_acceleration
from tierod.masonry.materials import Masonry

Ties = Annotated[tuple[Tie, ...], ONE_OR_MANY]
Arm = Annotated[float, Span(0, 30, "m", (("cm", 0.01),))]
Sizes = TypeVar("Sizes", float, Floats)

_CORBEL = 0.4
_FAR_INSIDE = 1000
"""Ties run so far into the building that they stay level as the wall turns."""


@dataclass(frozen=True)
class Variant:
    """One way for a mechanism to form, such as one level of its hinge."""

    label: str
    chain: Chain | None
    """None for an arch that cannot stand, or in which no hinges can form."""
    z: float = 0
    """Of its supports, above the mechanism's base."""
    setback: float = 0
    values: Mapping[str, Any] = field(default_factory=dict)
    thrust_lines: tuple[Floats, ...] = ()
    outlines: tuple[Floats, ...] = ()
    """What to draw where there is no chain."""
    period: float = 0
    """In s and uncracked, of a part that is free to vibrate; 0 for one that is held rigid."""


@dataclass(frozen=True)
class Reaction:
    """Of a vault on one of its walls, for each metre of that wall."""

    thrust: float
    weight: float


@dataclass(frozen=True)
class Setting:
    basis: Basis
    masonry: Masonry
    """With design strengths."""
    vault: Callable[[str], Reaction]
    structure: Structure | None = None

    def amplification(self, z: Floats) -> Floats:
        """The floor's peak acceleration at these heights over the ground's, and at least 1."""
        if self.structure is None:
            return np.ones(len(z))
        return np.maximum(self._at_the_top * np.minimum(z / self.structure.height, 1), 1)

    @cached_property
    def _at_the_top(self) -> float:
        assert self.structure is not None
        spectrum, top = self.basis.demand.spectrum, self.structure.floor_at(self.structure.height)
        return floor_acceleration(spectrum, top) / float(spectrum.pga)


class Mechanism(Spec):
    name: Name
    kind: str
    masonry: MasonryName
    base: Offset = 0
    """Its height above the ground."""
    hinge_setback: Annotated[float, Span(0, 2, "m", (("cm", 0.01),))] | None = None
    """From the face; computed from fm when left out."""
    check: Literal["linear", "nonlinear"] = "linear"
    """Which check gives the acceleration factor. Both are reported."""
    rocking: bool = False
    """Also rock it under the file's records."""
    wall: Name | None = None
    """The wall that it is part of, for interventions to name."""
    part: Name | None = None
    """The part of the building that carries it, among `parts`."""
    structure: Structure | None = None
    """What carries it, where that is not the file's own structure."""

    def variants(self, setting: Setting) -> list[Variant]:
        raise NotImplementedError

    def own_structure(self) -> Structure | None:
        """The building that its own size implies, where it stands on the ground."""
        return None

    def anchor_thickness(self) -> float:
        return float(getattr(self, "thickness", 0.5))

    def setback(self, axial: Sizes, length: Any, thickness: Any, masonry: Masonry) -> Sizes:
        """In m: half the depth of the stress block under an axial force. Circolare C8.7.1.2.1 d."""
        if self.hinge_setback is None:
            return cast(Sizes, np.minimum(axial / (2 * masonry.crushing * length), thickness / 2))
        if self.hinge_setback > np.min(thickness) / 2:
            raise InputError(
                f"a hinge_setback of {self.hinge_setback:g} m passes the middle of the wall"
            )
        return self.hinge_setback + 0 * axial


class Top(Spec):
    """What acts at the top of a wall."""

    load: Force = 0
    load_arm: Arm | None = None
    """From the outer face; by default the middle of the wall."""
    thrust: Force = 0
    """Outwards."""
    pushing: Force = 0
    """Weight that rests elsewhere but pushes on this part."""
    tie: Ties = ()

    def weights_at(self, block: int, arm: float, y: float) -> list[Weight]:
        at = (-(arm if self.load_arm is None else self.load_arm), y)
        return [
            w
            for w in (Weight(block, at, self.load), Weight(block, at, self.pushing, False))
            if w.value
        ]

    def pushes_at(self, block: int, at: XY) -> list[Push]:
        return [Push(block, at, (self.thrust, 0))] if self.thrust else []


def check_arm(load_arm: float | None, thickness: float) -> None:
    if load_arm is not None and load_arm > thickness + _CORBEL:
        raise InputError(f"a load_arm of {load_arm:g} m lies far behind the wall; is it in cm?")


def holding(
    ties: Iterable[Tie], block: int, at: XY, thickness: float, setting: Setting, above: float = 0
) -> list[Link]:
    """Ties that hold a point back; `above` is the masonry over their plates, in m."""
    laws = (tie.law(setting.masonry, thickness, setting.basis.tables, above) for tie in ties)
    return [held_back(law, block, at) for law in laws if law.strength]


def held_back(law: TieLaw, block: int, at: XY) -> Link:
    """Against the rest of the building."""
    return Link(block, at, GROUND, (at[0] - _FAR_INSIDE, at[1]), law)
