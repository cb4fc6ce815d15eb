"""What every named mechanism is: a description that can build its chains."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Annotated, Any, Literal

from tierod.building.basis.basis import Basis, Structure
from tierod.building.description.ties import Tie
from tierod.building.lv2.chain import GROUND, XY, Chain, Link, Push, Weight
from tierod.core.arrays import Floats
from tierod.core.errors import InputError
from tierod.core.spec import ONE_OR_MANY, Force, MasonryName, Name, Offset, Span, Spec
from tierod.masonry.materials import Masonry

Ties = Annotated[tuple[Tie, ...], ONE_OR_MANY]
Arm = Annotated[float, Span(0, 30, "m", (("cm", 0.01),))]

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


class Mechanism(Spec):
    name: Name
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

    def variants(self, setting: Setting) -> list[Variant]:
        raise NotImplementedError

    def own_structure(self) -> Structure | None:
        """The building that its own size implies, where it stands on the ground."""
        return None

    def anchor_thickness(self) -> float:
        return float(getattr(self, "thickness", 0.5))

    def setback(self, axial: float, length: float, thickness: float, masonry: Masonry) -> float:
        """Half the depth of the stress block that carries an axial force."""
        if self.hinge_setback is None:
            return min(axial / (2 * masonry.crushing * length), thickness / 2)
        if self.hinge_setback > thickness / 2:
            raise InputError(
                f"a hinge_setback of {self.hinge_setback:g} m passes the middle of the wall"
            )
        return self.hinge_setback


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
    ties: Iterable[Tie], block: int, at: XY, thickness: float, setting: Setting
) -> list[Link]:
    """Ties that hold a point back against the rest of the building."""
    laws = (tie.law(setting.masonry, thickness, setting.basis.tables) for tie in ties)
    return [
        Link(block, at, GROUND, (at[0] - _FAR_INSIDE, at[1]), law) for law in laws if law.strength
    ]
