"""What a building file may say of its block model."""

import re
from math import atan2, cos, degrees, radians, sin
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from tierod.core.arrays import Floats, floats
from tierod.core.phrases import say
from tierod.core.spec import ONE_OR_MANY, MasonryName, Name, Point, Span, Spec
from tierod.core.tables import Mark, Table

MOST_BLOCKS = 4000
"""That may move in one solve: all of the first cut, or of the user's own."""
COMPASS = ("+x", "+x+y", "+y", "-x+y", "-x", "-x-y", "-y", "+x-y")
DETAILS = Table(
    "block_details",
    say("Block model: friction under joists; sizes in m of lintels, arch rings and plates"),
    say("tierod's choice"),
    Mark.ASSUMED,
    ("value",),
    {
        "bearing_friction": (0.4,),
        "lintel_depth": (0.25,),
        "lintel_bearing": (0.25,),
        "ring_depth": (0.35,),
        "plate": (0.4,),
    },
    limits=(0.05, 1.5),
)


def angle_of(direction: str) -> float:
    """In degrees, anticlockwise from +x."""
    if direction not in COMPASS:
        return float(direction) % 360
    x, y = (("+" + axis in direction) - ("-" + axis in direction) for axis in "xy")
    return degrees(atan2(y, x)) % 360


def vector_of(direction: str) -> Floats:
    angle = radians(angle_of(direction))
    return floats([cos(angle), sin(angle), 0]).round(15)


def _as_text(value: Any) -> Any:
    return f"{value:g}" if isinstance(value, int | float) else value


def _known_direction(text: str) -> str:
    word = re.sub(r"[\s°]", "", text).lower().replace("−", "-").replace(",", ".")
    word = "+" + word if word.startswith(("x", "y")) else word
    if word not in COMPASS and not re.fullmatch(r"[+-]?\d{1,3}(\.\d+)?", word):
        raise ValueError(f"is an angle in degrees, or one of {', '.join(COMPASS)}")
    return word


Direction = Annotated[str, BeforeValidator(_as_text), AfterValidator(_known_direction)]


class Settlement(Spec):
    """Supports that sink together."""

    name: Name | None = None
    supports: Annotated[tuple[Name, ...], ONE_OR_MANY] = ()
    """Walls, columns or your own blocks, by name."""
    within: tuple[Point, Point] | None = None
    """Two opposite corners of a box in plan. Only the ground inside it sinks."""

    @classmethod
    def _from_shorthand(cls, data: Any) -> Any:
        return {"supports": data}

    @model_validator(mode="after")
    def _somewhere(self) -> Self:
        if not (self.supports or self.within):
            raise ValueError("needs `supports` or `within`")
        return self


class BlockOptions(Spec):
    """Asks for a limit analysis in rigid blocks: of the described building, or of a `file`."""

    file: Name | None = None
    """An OBJ file with one convex object a block, in m, z up, resting on z = 0."""
    masonry: MasonryName | None = None
    """Of the file's blocks."""
    friction: Annotated[float, Span(0.1, 2)] | None = None
    """By default the Circolare's 0.577."""
    directions: Annotated[tuple[Direction, ...], ONE_OR_MANY, Field(max_length=72)] = ()
    """Such as +x, -x+y or an angle. By default eight."""
    crushing: bool = True
    course: Annotated[float, Span(0.1, 5, "m", (("cm", 0.01),))] | None = None
    """The height of a course in the first cut. By default it follows from the building's size."""
    mechanisms: Annotated[int, Span(1, 30)] = 6
    """How many to rank."""
    check: Literal["linear", "nonlinear"] = "linear"
    """Which check gives the acceleration factor. Both are reported."""
    settlements: Annotated[tuple[Settlement, ...], ONE_OR_MANY, Field(max_length=20)] = ()

    @property
    def pushes(self) -> tuple[str, ...]:
        return tuple({angle_of(own): own for own in self.directions or COMPASS}.values())

    @property
    def goes_all_round(self) -> bool:
        """Whether no two neighbouring directions are over 45 degrees apart."""
        angles = sorted(map(angle_of, self.pushes))
        return all(
            b - a < 45.01 for a, b in zip(angles, [*angles[1:], angles[0] + 360], strict=True)
        )

    @model_validator(mode="after")
    def _fits_its_source(self) -> Self:
        if self.file and self.course:
            raise ValueError(
                "`course` is for a described building; a file's blocks are already cut"
            )
        if self.masonry and not self.file:
            raise ValueError("`masonry` goes with a `file`; described walls have their own")
        return self
