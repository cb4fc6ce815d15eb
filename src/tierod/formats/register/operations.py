"""Imports, deletions and merges, logged so that each can be undone. Nothing is ever erased."""

import json
from dataclasses import dataclass
from typing import Any, Literal

from tierod.core.errors import InputError
from tierod.core.phrases import say
from tierod.formats.register import rows
from tierod.formats.register.combining import three_way
from tierod.formats.register.database import Connection, as_json, now
from tierod.formats.register.record import Record
from tierod.formats.register.rows import COLUMNS, Stored
from tierod.formats.register.store import Register, write_setting

Kind = Literal["import", "undo_import", "delete", "delete_collection", "merge", "merge_collections"]


@dataclass(frozen=True)
class Operation:
    """One under way, in its transaction."""

    database: Connection
    id: int

    @classmethod
    def begin(cls, database: Connection, kind: Kind, label: str, **details: Any) -> "Operation":
        query = "INSERT INTO operations VALUES (NULL, ?, ?, ?, ?, NULL)"
        added = database.execute(query, (now(), kind, label, as_json(details)))
        return cls(database, added.lastrowid or 0)

    def change(self, found: Stored, record: Record, absorbed: int | None = None) -> None:
        """Note how the building stands, with its key and collection, and give it `record`."""
        is_edit = record != found.record
        self.database.execute(
            "INSERT INTO changes SELECT NULL, ?, id, ?, key, imported, collection, ? "
            "FROM buildings WHERE id = ?",
            (self.id, found.version if is_edit else None, absorbed, found.id),
        )
        if is_edit:
            rows.replace(self.database, found.id, record)

    def bin(self, condition: str, *values: object, merged_into: int | None = None) -> int:
        self.database.execute(
            f"INSERT INTO bin SELECT {COLUMNS}, ?, ? FROM buildings WHERE {condition}",
            (self.id, merged_into, *values),
        )
        return self.database.execute(f"DELETE FROM buildings WHERE {condition}", values).rowcount


def delete_building(register: Register, number: int) -> int:
    """Gives the number of the operation."""
    with register.transaction() as database:
        operation = Operation.begin(database, "delete", rows.get(database, number).record["name"])
        operation.bin("id = ?", number)
    return operation.id


def delete_collection(register: Register, name: str) -> int:
    with register.transaction() as database:
        operation = Operation.begin(database, "delete_collection", name)
        if not operation.bin("collection = ?", name):
            raise no_collection(name)
    return operation.id


def no_collection(name: str) -> InputError:
    return InputError(say('The register has no collection "{name}".', name=name[:80]))


def collections(register: Register) -> list[dict[str, Any]]:
    query = """SELECT collection, count(*), sum(version > 1 AND record != imported) FROM buildings
        WHERE collection IS NOT NULL GROUP BY collection ORDER BY collection"""
    with register.reading() as database:
        return [{"name": name, "count": n, "edited": e} for name, n, e in database.execute(query)]


def history(register: Register, start: int, most: int) -> dict[str, Any]:
    """A page, x"""
    query = """SELECT id, time, kind, label, undone, details,
        (SELECT count(*) FROM bin WHERE operation = operations.id)
        FROM operations ORDER BY id DESC LIMIT ? OFFSET ?"""
    names = ("number", "time", "kind", "label", "undone")
    with register.reading() as database:
        page = [
            dict(zip(names, first, strict=True)) | json.loads(details) | {"binned": binned}
            for *first, details, binned in database.execute(query, (most, start))
        ]
        total = database.execute("SELECT count(*) FROM operations").fetchone()[0]
    return {"rows": page, "total": total}


def binned(register: Register, text: str, start: int, most: int) -> dict[str, Any]:
    """A page of the bin, from the latest, of those whose name or municipality holds `text`."""
    chosen = """FROM bin JOIN operations ON operations.id = operation WHERE instr(lower(
        json_extract(listed, '$.name') || ' ' || ifnull(json_extract(listed, '$.municipality'), '')
        ), lower(?))"""
    columns = """bin.id, json_extract(listed, '$.name'), json_extract(listed, '$.municipality'),
        collection, time, merged_into"""
    names = ("number", "name", "place", "collection", "time", "merged_into")
    with register.reading() as database:
        page = database.execute(
            f"SELECT {columns} {chosen} ORDER BY operation DESC, bin.id LIMIT ? OFFSET ?",
            (text, most, start),
        )
        return {
            "rows": [dict(zip(names, row, strict=True)) for row in page],
            "total": database.execute(f"SELECT count(*) {chosen}", (text,)).fetchone()[0],
        }


def restore_building(register: Register, number: int) -> None:
    """If it was merged into another, that one gives back what it took."""
    with register.transaction() as database:
        query = "SELECT operation FROM bin WHERE id = ?"
        if (found := database.execute(query, (number,)).fetchone()) is None:
            raise InputError(say("That building is not in the bin."))
        _revert(database, "operation = ? AND absorbed = ?", found[0], number)
        _unbin(database, "id = ?", number)


def undo(register: Register, number: int) -> dict[str, int]:
    """What has been edited since stays. Gives how many were restored, reverted, binned and kept."""
    with register.transaction() as database:
        query = "SELECT kind, label, details FROM operations WHERE id = ? AND undone IS NULL"
        if (found := database.execute(query, (number,)).fetchone()) is None:
            raise InputError(say("That has been undone already."))
        kind, label, details = found
        counts = {"binned": 0, "kept": 0}
        if kind == "import":
            counts = _withdraw_import(database, number, label, json.loads(details))
        database.execute("UPDATE operations SET undone = ? WHERE id = ?", (now(), number))
        counts["reverted"] = _revert(database, "operation = ?", number)
        return counts | {"restored": _unbin(database, "operation = ?", number)}


def _withdraw_import(
    database: Connection, number: int, collection: str, details: dict[str, Any]
) -> dict[str, int]:
    later = "SELECT 1 FROM operations WHERE id > ? AND kind = 'import' AND label = ?"
    if database.execute(f"{later} AND undone IS NULL", (number, collection)).fetchone():
        raise InputError(say('Undo the later imports of "{name}" first.', name=collection))
    added = details["first_added"], details["first_added"] + details["counts"]["added"] - 1
    typed_in = {number for (number,) in database.execute("SELECT building FROM unsaved")}
    edited = rows.select(database, "WHERE id BETWEEN ? AND ? AND version > 1", *added)
    kept = as_json([*typed_in, *(found.id for found in edited if found.record != found.imported)])
    untouched = "id BETWEEN ? AND ? AND id NOT IN (SELECT value FROM json_each(?))"
    binned = 0
    if database.execute(f"SELECT 1 FROM buildings WHERE {untouched}", (*added, kept)).fetchone():
        binned = Operation.begin(database, "undo_import", collection).bin(untouched, *added, kept)
    if earlier := details["earlier_corrections"]:
        write_setting(database, f"collection {collection}", earlier)
    left = database.execute("SELECT count(*) FROM buildings WHERE id BETWEEN ? AND ?", added)
    return {"binned": binned, "kept": left.fetchone()[0]}


def _revert(database: Connection, condition: str, *values: object) -> int:
    changes = database.execute(
        f"""SELECT building, version, key, imported, collection, absorbed
        FROM changes WHERE {condition} ORDER BY id DESC""",
        values,
    ).fetchall()
    for number, version, key, imported, collection, absorbed in changes:
        table = "buildings" if rows.select(database, "WHERE id = ?", number) else "bin"
        for found in rows.select(database, "WHERE id = ?", number, table=table):
            if version is not None:
                before, after = (rows.record_at(database, found, v) for v in (version, version + 1))
                rows.replace(database, number, three_way(after, found.record, before).record, table)
            if absorbed is None:
                own_key = key if key == found.key else rows.free_key(database, key)
                database.execute(
                    f"UPDATE {table} SET key = ?, imported = ?, collection = ? WHERE id = ?",
                    (own_key, imported, collection, number),
                )
    database.execute(f"DELETE FROM changes WHERE {condition}", values)
    return len(changes)


def _unbin(database: Connection, condition: str, *values: object) -> int:
    """A building whose key has been given to another since takes a variant of it."""
    found = database.execute(f"SELECT id, key FROM bin WHERE {condition}", values).fetchall()
    for number, key in found:
        database.execute(
            f"INSERT INTO buildings SELECT {COLUMNS.replace('key', '?')} FROM bin WHERE id = ?",
            (rows.free_key(database, key), number),
        )
    database.execute(f"DELETE FROM bin WHERE {condition}", values)
    return len(found)
