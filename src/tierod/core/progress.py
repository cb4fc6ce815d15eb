"""How long jobs spread their work, and tell their caller how far they are."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, TypeAlias

Progress: TypeAlias = Callable[[str, float], None]
"""Takes the name of the stage, and the share of that stage that is done."""


Mapper: TypeAlias = Callable[[Callable[[Any], Any], Iterable[Any]], Iterator[Any]]
"""Like `map`: results in the order of the items, of which only a few are in hand at a time."""


def silent(stage: str, done: float) -> None:
    """The progress listener that ignores everything."""
