"""Finding, in a building file, the invented values of a form's example or of `tierod new`."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from tierod.core.spec import key_of
from tierod.formats.building_file import STARTERS
from tierod.formats.numbers import parse_number
from tierod.formats.register.building_text import church_mechanisms, data_in
from tierod.formats.register.record import digest_of
from tierod.formats.yaml_file import read_yaml

CHURCH = "lv1.church"
_FEWEST_NUMBERS = 3
"""Fewer are too easily the same by chance."""


@dataclass(frozen=True)
class Part:
    """A sector, a storey, a wall or the like."""

    place: str
    """As lv1.tower.sectors[2]."""
    fingerprint: str


@cache
def form_examples() -> dict[str, Any]:
    return read_yaml(Path(__file__).with_name("examples.yaml")).data


def example_parts(text: str, is_draft: bool) -> list[Part]:
    """The parts that equal an example's.

    A real building may share a window or two with one. So a finished file counts only if it has
    half of an example's parts.
    """
    parts = _parts_of(data_in(text))
    own, found = {part.fingerprint for part in parts}, set[str]()
    for example in _fingerprints():
        shared = own & example
        if is_draft or 2 * len(shared) >= len(example):
            found |= shared
    return [part for part in parts if part.fingerprint in found]


@cache
def _fingerprints() -> list[set[str]]:
    starters = (read_yaml(path).data for path in sorted(STARTERS.glob("*.yaml")))
    examples = (_parts_of(data) for data in (*form_examples().values(), *starters))
    return [{part.fingerprint for part in parts if part.place != "site"} for parts in examples]


def outermost(parts: list[Part]) -> list[str]:
    """The places of those that lie within no other."""
    places = [part.place for part in parts]
    return [place for place in places if not place.startswith(tuple(f"{p}." for p in places))]


def _parts_of(data: dict[str, Any]) -> list[Part]:
    # One mechanism's scores say nothing, so a church's are taken together.
    scores = church_mechanisms(data)
    church = [Part(CHURCH, digest_of(repr(list(scores.values())))[:16])] if scores else []
    return church + [part for part in _parts(data, "") if CHURCH not in part.place]


def _parts(value: Any, place: str) -> Iterator[Part]:
    if isinstance(value, list):
        for i, item in enumerate(value, 1):
            yield from _parts(item, f"{place}[{i}]")
    elif isinstance(value, dict):
        numbers = sorted((key_of(key), n) for key, one in value.items() if (n := [*_numbers(one)]))
        if place and sum(len(listed) for _, listed in numbers) >= _FEWEST_NUMBERS:
            yield Part(place, digest_of(repr(numbers))[:16])
        for key, member in value.items():
            yield from _parts(member, f"{place}.{key_of(key)}".lstrip("."))


def _numbers(value: Any) -> Iterator[float]:
    if isinstance(value, list):
        for item in value:
            yield from _numbers(item)
    elif isinstance(value, str) and (number := parse_number(value)) is not None:
        yield number
