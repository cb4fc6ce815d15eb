"""What each row puts at stake: buildings, money, people, and its importance and use."""

import numpy as np

from tierod.core.arrays import Floats
from tierod.core.phrases import say
from tierod.core.tables import Table
from tierod.formats.inventory.reading import Reading
from tierod.formats.text import plain

MAX_COUNT = 1e9
MAX_VALUE = 1e16


def read_exposed(reading: Reading) -> dict[str, Floats]:
    """`count` always; `value` and `occupants` where the inventory has them, NaN in blank rows."""
    count = reading.numbers("count", 0, MAX_COUNT)
    exposed = {"count": np.ones(reading.size) if count is None else np.nan_to_num(count, nan=1)}
    value = reading.numbers("value", 0, MAX_VALUE)
    if value is None and (value := reading.numbers("structural_value", 0, MAX_VALUE)) is not None:
        finishes = reading.numbers("nonstructural_value", 0, MAX_VALUE)
        value = value if finishes is None else value + np.nan_to_num(finishes)
    if value is not None:
        exposed["value"] = value
        reading.note(np.isnan(value), say("no value given, so left out of the loss"))
    if (occupants := reading.numbers("occupants", 0, MAX_COUNT)) is not None:
        exposed["occupants"] = occupants
        reading.note(np.isnan(occupants), say("no occupants given, so left out of the casualties"))
    return exposed


def read_importance(reading: Reading, factors: Table) -> Floats:
    """Each row's factor in a table by use and importance. A blank takes the middle one."""

    def places(role: str, names: list[str]) -> np.ndarray:
        words = reading.inventory.vocabulary.answers[role]
        found = reading.coded(
            role, lambda t: names.index(words[plain(t)]) if plain(t) in words else None
        )
        reading.note(np.isnan(found), f"{say('not given, so taken as the middle class')}: {role}")
        return np.nan_to_num(found, nan=1).astype(np.int64)

    table = np.array(list(factors.rows.values()), dtype=float)
    return np.asarray(
        table[places("use", list(factors.rows)), places("importance", list(factors.columns))]
    )
