"""The bars that a design adds, one by one, as the checks count them."""

from collections import Counter
from collections.abc import Iterator
from math import ceil
from typing import NamedTuple

from tierod.building.description.ties import BARS, TIES, Tie
from tierod.building.inputs.building import Building
from tierod.building.inputs.ties import ties_of
from tierod.core.tables import Tables


class Bar(NamedTuple):
    """In m and kN."""

    wall: str
    """Along which it runs; or the mechanism, vault or column that it holds."""
    level: int
    diameter: float
    length: float
    force: float
    plate: float | None


def tie_schedule(before: Building, after: Building, tables: Tables) -> Iterator[Bar]:
    """A tie stated as a force gets the thinnest bars of S235 that carry it."""
    standing, all_ties = (Counter(own[:3] for own in ties_of(state)) for state in (before, after))
    largest = Tie(diameter=BARS[-1]).steel_strength(tables)
    for part, level, tie in (all_ties - standing).elements():
        total = tie.steel_strength(tables)
        count = tie.count * (1 if tie.diameter else max(ceil(total / tie.count / largest), 1))
        bars = (
            d for d in BARS if Tie(diameter=d).steel_strength(tables) >= total / count * (1 - 1e-9)
        )
        length = tie.length or tables[TIES].cell("length")
        yield from [
            Bar(part, level, tie.diameter or next(bars), length, total / count, tie.plate)
        ] * count
