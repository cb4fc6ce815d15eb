"""How long jobs tell their caller how far they are."""

from collections.abc import Callable
from typing import TypeAlias

Progress: TypeAlias = Callable[[str, float], None]
"""Takes the name of the stage, and the share of that stage that is done."""


def silent(stage: str, done: float) -> None:
    """The progress listener that ignores everything."""
