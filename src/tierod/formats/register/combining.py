"""Two states of a building's record as one, with what each has and the other lacks."""

from dataclasses import dataclass
from typing import Any

from tierod.formats.register.record import Record
from tierod.formats.register.rows import variants

_OF_THE_FILE = (
    "file",
    "drafts",
    "own_values",
    "doubled_items",
    "surveyor",
    "surveyed",
)
_IDENTITIES = ("digest", "name")
"""What a photograph, a gauge or a work of art is known by."""


@dataclass(frozen=True)
class Combined:
    record: Record
    clashes: list[str]
    """The fields in which the two disagree, and the first has had its way."""


def three_way(base: Record, first: Record, second: Record) -> Combined:
    """`base` with the changes of both."""
    clashes: list[str] = []
    return Combined(_value(base, first, second, "", clashes), list(dict.fromkeys(clashes)))


def as_one_building(kept: Record, other: Record) -> Combined:
    """Two records of the same building. A building file is never mixed with another."""
    other = _with_gauges_apart(other, kept.get("gauges", []))
    clashes = []
    if kept.get("file") and other.get("file"):
        clashes += ["file"] * (kept["file"] != other["file"])
        other = {key: value for key, value in other.items() if key not in _OF_THE_FILE}
    if kept.get("history") and other.get("history", "") not in kept["history"]:
        kept = kept | {"history": f"{kept['history']}\n\n{other['history']}"}
    if kept.get("history"):
        other = other | {"history": None}
    combined = three_way({}, kept, other | {"columns": None} if "columns" in kept else other)
    return Combined(combined.record, clashes + combined.clashes)


def _with_gauges_apart(record: Record, others: list[Record]) -> Record:
    """Two gauges of one name may be on different cracks, so their readings are not pooled."""
    gauges = record.get("gauges", [])
    names, taken = {g["name"] for g in others}, {g["name"] for g in (*others, *gauges)}
    renamed = {
        gauge["name"]: next(name for name in variants(gauge["name"]) if name not in taken)
        for gauge in gauges
        if gauge["name"] in names and gauge not in others
    }

    def with_names(key: str, field: str) -> list[Record]:
        items = record.get(key, [])
        return [i | {field: renamed[i[field]]} if i.get(field) in renamed else i for i in items]

    return record | {
        "gauges": with_names("gauges", "name"),
        "photographs": with_names("photographs", "gauge"),
    }


def _value(base: Any, first: Any, second: Any, field: str, clashes: list[str]) -> Any:
    if second in (base, first):
        return first
    if first == base and field:
        return second
    if all(isinstance(value, dict | None) for value in (base, first, second)):
        if field and {*_IDENTITIES} & {*(base or ())} and None in (first, second):
            return first or second  # One removed it while the other worked on it.
        return _fields(base or {}, first or {}, second or {}, field, clashes)
    if all(isinstance(value, list | None) for value in (base, first, second)):
        return _items(base or [], first or [], second or [], field, clashes)
    clashes.append(field)
    return first


def _fields(base: Record, first: Record, second: Record, field: str, clashes: list[str]) -> Record:
    values = {
        key: _value(
            base.get(key),
            first.get(key),
            second.get(key),
            key if field in ("", "survey") else field,
            clashes,
        )
        for key in first | second
    }
    return {key: value for key, value in values.items() if value not in (None, {}, [])}


def _items(
    base: list[Any], first: list[Any], second: list[Any], field: str, clashes: list[str]
) -> list[Any]:
    sides = (base, first, second)
    for identity in _IDENTITIES:
        keyed = [
            {item[identity]: item for item in side if isinstance(item, dict) and identity in item}
            for side in sides
        ]
        if list(map(len, keyed)) == list(map(len, sides)):
            return list(_fields(keyed[0], keyed[1], keyed[2], field, clashes).values())
    kept = [item for item in first if item in second or item not in base]
    return kept + [item for item in second if item not in base and item not in first]
