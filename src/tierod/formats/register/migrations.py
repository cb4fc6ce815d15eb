"""The register's tables, as the steps that lead from each format to the next."""

import json
from collections.abc import Callable
from hashlib import sha256
from pathlib import Path

from tierod.core.errors import InputError
from tierod.core.phrases import say
from tierod.formats.register import rows
from tierod.formats.register.database import Connection, RegisterFileError, as_json
from tierod.formats.register.record import digest_of

APPLICATION_ID = 0x54524F44

_TABLES_1 = (
    """CREATE TABLE buildings (
        id INTEGER PRIMARY KEY, key TEXT UNIQUE NOT NULL, version INTEGER NOT NULL,
        saved TEXT NOT NULL, record TEXT NOT NULL, imported TEXT, listed TEXT NOT NULL)""",
    """CREATE TABLE versions (
        building INTEGER NOT NULL, version INTEGER NOT NULL, saved TEXT NOT NULL,
        record TEXT NOT NULL, PRIMARY KEY (building, version))""",
    "CREATE TABLE files (digest TEXT PRIMARY KEY, content BLOB NOT NULL)",
    "CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL)",
)
_TABLES_2 = (
    "ALTER TABLE buildings ADD collection TEXT",
    """CREATE TABLE bin (
        id INTEGER PRIMARY KEY, key TEXT NOT NULL, version INTEGER NOT NULL, saved TEXT NOT NULL,
        record TEXT NOT NULL, imported TEXT, listed TEXT NOT NULL, collection TEXT,
        operation INTEGER NOT NULL, merged_into INTEGER)""",
    "CREATE INDEX bin_by_operation ON bin (operation)",
    """CREATE TABLE operations (
        id INTEGER PRIMARY KEY, time TEXT NOT NULL, kind TEXT NOT NULL, label TEXT NOT NULL,
        details TEXT NOT NULL, undone TEXT)""",
    # A building as it was before an operation changed it. Its record is in `versions`.
    """CREATE TABLE changes (
        id INTEGER PRIMARY KEY, operation INTEGER NOT NULL, building INTEGER NOT NULL,
        version INTEGER, key TEXT NOT NULL, imported TEXT, collection TEXT, absorbed INTEGER)""",
    # By the digest of the building file, so that they can belong to no other.
    """CREATE TABLE results (
        digest TEXT NOT NULL, tierod TEXT NOT NULL, factor REAL, verdict TEXT, blocks TEXT,
        PRIMARY KEY (digest, tierod))""",
    """CREATE TABLE unsaved (
        id TEXT PRIMARY KEY, building INTEGER NOT NULL, time TEXT NOT NULL, name TEXT NOT NULL,
        typing TEXT NOT NULL)""",
    "CREATE TABLE revision (token INTEGER NOT NULL)",
    "INSERT INTO revision VALUES (random())",
    *(
        f"CREATE TRIGGER on_{event} AFTER {event} ON buildings "
        "BEGIN UPDATE revision SET token = random(); END"
        for event in ("insert", "update", "delete")
    ),
)
_RELEASE_OF_FORMAT_1 = "0.1.0"


def _to_format_1(database: Connection) -> None:
    for statement in _TABLES_1:
        database.execute(statement)


def _to_format_2(database: Connection) -> None:
    for statement in _TABLES_2:
        database.execute(statement)
    upgrade_records(database)
    _move_results(database)


MIGRATIONS: tuple[Callable[[Connection], None], ...] = (_to_format_1, _to_format_2)
"""Only ever add to them."""


def format_of(database: Connection, path: Path) -> int:
    mark, version, tables = database.execute(
        "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_master) "
        "FROM pragma_application_id, pragma_user_version"
    ).fetchone()
    if mark != APPLICATION_ID and tables:
        raise InputError(say("{name} is a database, but not a tierod register.", name=path.name))
    if version > len(MIGRATIONS):
        raise RegisterFileError(
            say(
                "{name} is of format {number}, which is newer than this tierod. Upgrade tierod.",
                name=path.name,
                number=version,
            )
        )
    return int(version)


def migrate(database: Connection, found: int) -> None:
    for step in MIGRATIONS[found:]:
        step(database)
    database.execute(f"PRAGMA application_id = {APPLICATION_ID}")
    database.execute(f"PRAGMA user_version = {len(MIGRATIONS)}")


def upgrade_records(database: Connection) -> None:
    """Give buildings of format 1 their collection, and their church items stable keys."""
    # A collection's name may hold a slash, and so may an identifier.
    database.execute(
        """UPDATE buildings SET collection = substr(key, 1, instr(key, '/') - 1)
        WHERE imported IS NOT NULL"""
    )
    named = "SELECT substr(name, 12) FROM settings WHERE name GLOB 'collection */*' ORDER BY name"
    for (name,) in database.execute(named).fetchall():
        database.execute(
            "UPDATE buildings SET collection = ? WHERE substr(key, 1, ?) = ?",
            (name, len(name) + 1, f"{name}/"),
        )
    surveyed = "WHERE json_extract(record, '$.file', '$.inspections') != '[null,null]'"
    for found in rows.select(database, surveyed):
        from tierod.formats.register.church_items import with_stable_keys

        if (record := with_stable_keys(found.record)) != found.record:
            rows.replace(database, found.id, record)
        else:
            database.execute(
                "UPDATE buildings SET listed = ? WHERE id = ?", (rows.listed(record), found.id)
            )


def _move_results(database: Connection) -> None:
    """Format 1 kept them among the settings, by building. Those of an older file were dead."""
    kept = "SELECT substr(name, 9), value FROM settings WHERE name GLOB 'results [0-9]*'"
    for number, value in database.execute(kept).fetchall():
        results = json.loads(value)
        for found in rows.select(database, "WHERE id = ?", int(number)):
            text = found.record.get("file", "")
            if sha256(f"{_RELEASE_OF_FORMAT_1} {text}".encode()).hexdigest() == results["checksum"]:
                database.execute(
                    "INSERT OR REPLACE INTO results VALUES (?, 'format 1', NULL, NULL, ?)",
                    (digest_of(text), as_json(results["blocks"])),
                )
    database.execute("DELETE FROM settings WHERE name GLOB 'results [0-9]*'")
