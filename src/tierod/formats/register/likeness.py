"""Whether two rows or records describe the same building."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from difflib import SequenceMatcher
from itertools import product
from typing import NamedTuple

from tierod.formats.register.record import Record
from tierod.formats.text import plain
from tierod.hazard.geodesy import distance_km

NEAR = 200
"""In m: how far two sources may put one building."""
_CELL = 0.005
"""In degrees: more than `NEAR`, up to the Arctic Circle."""
_MOST_COMPARED = 20
_SAME_WORD = 0.85


class Identity(NamedTuple):
    name: str
    place: str | None
    lon: float | None
    lat: float | None

    @classmethod
    def of(cls, record: Record) -> "Identity":
        return cls(record["name"], record.get("place"), record.get("lon"), record.get("lat"))

    @property
    def has_name(self) -> bool:
        """A row with none is called by its number."""
        return any(map(str.isalpha, self.name))

    def metres_to(self, other: "Identity") -> float | None:
        if self.lon is None or self.lat is None or other.lon is None or other.lat is None:
            return None
        if (self.lon, self.lat) == (other.lon, other.lat):
            return 0
        return 1000 * float(distance_km(self.lon, self.lat, other.lon, other.lat))

    def may_be(self, other: "Identity") -> bool:
        """For two that share an identifier: whether nothing tells them apart."""
        if self.has_name and other.has_name and not _alike(self.name, other.name):
            return False
        if (metres := self.metres_to(other)) is not None:
            return metres <= NEAR
        return not (self.place and other.place) or _alike(self.place, other.place)


def _alike(first: str, second: str) -> bool:
    """Whether every word of the shorter is in the longer, but for a slip or an initial."""
    if first == second:
        return True
    shorter, longer = sorted((plain(first).split(), plain(second).split()), key=len)
    return all(word in longer or any(_same_word(word, w) for w in longer) for word in shorter)


def _same_word(first: str, second: str) -> bool:
    short, long = sorted((first, second), key=len)
    if not (first + second).isalpha():
        return False
    if len(short) == 1:
        return long.startswith(short)
    return SequenceMatcher(None, first, second).ratio() >= _SAME_WORD


class Twins:
    """Buildings, to be found by name and place, or by their very spot. Each is found once."""

    def __init__(self) -> None:
        self._shelves: dict[Hashable, dict[int, Identity]] = defaultdict(dict)
        self._known: dict[int, list[Hashable]] = {}

    def add(self, number: int, building: Identity, by_spot: bool = False) -> None:
        """With `by_spot`, it is found there under any name."""
        name, place = plain(building.name), plain(building.place or "")
        shelves: list[Hashable] = []
        if building.has_name:
            shelves.append((name, place, building.lon is None))
        if building.lon is not None and building.lat is not None:
            shelves += [(name, building.lon // _CELL, building.lat // _CELL)] * building.has_name
            shelves += [(building.lon, building.lat)] * by_spot
        self._known[number] = shelves
        for shelf in shelves:
            self._shelves[shelf][number] = building

    def take(self, row: Identity) -> int | None:
        if not self._known:
            return None
        for shelves in self._where_to_look(row):
            near = [
                (metres, number)
                for shelf in shelves
                if shelf in self._shelves
                for (number, building), _ in zip(
                    self._shelves[shelf].items(), range(_MOST_COMPARED), strict=False
                )
                if (metres := row.metres_to(building) or 0) <= NEAR
            ]
            if near:
                number = min(near)[1]
                for shelf in self._known.pop(number):
                    del self._shelves[shelf][number]
                return number
        return None

    def _where_to_look(self, row: Identity) -> Iterator[list[Hashable]]:
        """From the best evidence down."""
        name, place = plain(row.name), plain(row.place or "")
        if row.lon is None or row.lat is None:
            yield [(name, place, True), *[(name, place, False)] * bool(place)]
            return
        x, y = row.lon // _CELL, row.lat // _CELL
        yield [(name, x + i, y + j) for i, j in product((-1, 0, 1), repeat=2)]
        yield [(name, place, True)] * bool(place)
        yield [(row.lon, row.lat)]
