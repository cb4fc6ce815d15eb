"""The options of the equivalent frame."""

from typing import Annotated, Literal

from tierod.building.basis.basis import CRACKED
from tierod.core.spec import ONE_OR_MANY, Behaviour, Name, Span, Spec


class FrameSpec(Spec):
    tremuri: Name | None = None
    """A TREMURI text model, in place of the described walls and floors."""
    stiffness: Annotated[float, Span(0.1, 1)] = CRACKED
    """The share of the masonry's moduli that counts."""
    pattern: Literal["modal", "linear", "adaptive"] | None = None
    """Beside the uniform one. Modal needs a mode with 75 % of the mass; adaptive adds a third."""
    q: Behaviour = 2.25
    """For the linear analyses."""
    wall_by_wall: bool = False
    """Also push each wall alone."""
    time_history: bool = False
    """Also shake it with the file's records."""
    refinement: Annotated[float, Span(0.25, 16)] = 1
    """Divides the steps of a push or a record."""
    derive: Annotated[tuple[Literal["lv1", "lv2"], ...], ONE_OR_MANY] = ("lv1", "lv2")
    """The other levels to take from the walls. Without lv2 the verdict is incomplete."""
