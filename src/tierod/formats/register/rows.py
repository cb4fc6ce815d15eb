"""The row of one building, read and written inside a caller's transaction."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count

from tierod.core.errors import InputError
from tierod.core.phrases import say
from tierod.formats.register.database import Connection, as_json, now
from tierod.formats.register.record import Record

COLUMNS = "id, key, version, saved, record, imported, listed, collection"
"""Of the buildings, and the first of the bin."""
_LARGEST_NUMBER = 2**63 - 1


@dataclass(frozen=True)
class Stored:
    id: int
    key: str
    version: int
    saved: str
    record: Record
    imported: Record | None
    collection: str | None = None


class NoBuildingError(InputError):
    pass


class BinnedError(InputError):
    """The building has been deleted, or merged into another."""


def select(
    database: Connection, clause: str, *values: object, table: str = "buildings"
) -> list[Stored]:
    query = f"SELECT id, key, version, saved, record, imported, collection FROM {table} {clause}"
    return [
        Stored(number, key, version, saved, json.loads(text), row and json.loads(row), collection)
        for number, key, version, saved, text, row, collection in database.execute(query, values)
    ]


def get(database: Connection, number: int) -> Stored:
    if 0 < number <= _LARGEST_NUMBER:
        for found in select(database, "WHERE id = ?", number):
            return found
        for found in select(database, "WHERE id = ?", number, table="bin"):
            raise BinnedError(say("{name} is in the bin.", name=found.record["name"]))
    raise NoBuildingError(say("The register has no building {number}.", number=str(number)[:40]))


def record_at(database: Connection, found: Stored, version: int) -> Record:
    if version == found.version:
        return found.record
    if 0 < version < found.version:
        query = "SELECT record FROM versions WHERE building = ? AND version = ?"
        for (text,) in database.execute(query, (found.id, version)):
            return dict(json.loads(text))
    raise InputError(say("There is no version {number}.", number=str(version)[:40]))


def next_number(database: Connection) -> int:
    """No number is used twice, so that nothing meant for one building reaches another."""
    last = (database.execute(f"SELECT max(id) FROM {t}").fetchone() for t in ("buildings", "bin"))
    return 1 + max(int(number or 0) for (number,) in last)


def variants(key: str) -> Iterator[str]:
    """The keys of different buildings that came with the same one."""
    yield key
    yield from (f"{key} ~{n}" for n in count(2))


def free_key(database: Connection, key: str) -> str:
    taken = "SELECT 1 FROM buildings WHERE key = ?"
    return next(k for k in variants(key) if not database.execute(taken, (k,)).fetchone())


def insert(database: Connection, found: Stored) -> None:
    values = (found.id, found.key, found.version, found.saved, as_json(found.record))
    database.execute(
        f"INSERT INTO buildings ({COLUMNS}) VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
        (
            *values,
            found.imported and as_json(found.imported),
            listed(found.record),
            found.collection,
        ),
    )


def replace(database: Connection, number: int, record: Record, table: str = "buildings") -> None:
    """What it replaces becomes an earlier version."""
    database.execute(
        f"INSERT INTO versions SELECT id, version, saved, record FROM {table} WHERE id = ?",
        (number,),
    )
    database.execute(
        f"UPDATE {table} SET version = version + 1, saved = ?, record = ?, listed = ? WHERE id = ?",
        (now(), as_json(record), listed(record), number),
    )


def listed(record: Record) -> str:
    """What scenarios and the list need of a building, kept apart so that they read it quickly."""
    row = {
        **record.get("survey", {}),
        "name": record["name"],
        "municipality": record.get("place"),
        "typology": record.get("typology"),
        "lon": record.get("lon"),
        "lat": record.get("lat"),
    }
    if record.get("file") or record.get("gauges") or record.get("inspections"):
        from tierod.formats.register.standing import listed_facts

        row |= listed_facts(record)
    return as_json(row)
