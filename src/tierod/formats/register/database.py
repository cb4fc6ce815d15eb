"""The register's SQLite file: connections, transactions, and its faults in plain words.

Nothing but SQLite may open the file. Closing any other handle on it drops every POSIX lock that
this process holds, and lets a second writer in.
"""

import json
import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import UTC, datetime
from pathlib import Path
from typing import Any
from urllib.parse import quote

from tierod.core.errors import InputError
from tierod.core.phrases import joined, say

Connection = sqlite3.Connection

PATIENCE = 120
"""How many seconds to wait for another program to let go of the file."""

_encode = json.JSONEncoder(allow_nan=False, separators=(",", ":")).encode


class RegisterFileError(InputError):
    """The file cannot be read or written, through no fault of what was asked."""


class DamageError(RegisterFileError):
    pass


def as_json(value: Any) -> str:
    return _encode(value)


def now() -> str:
    return datetime.now(UTC).isoformat(timespec="seconds")


def backup_folder(path: Path) -> Path:
    return path.with_name(f"{path.name}.backups")


def is_writable(path: Path) -> bool:
    """SQLite writes its journal beside the file, so the folder counts too."""
    places = (place for place in (path, path.resolve().parent) if place.exists())
    return all(os.access(place, os.W_OK) for place in places) and (
        not path.exists() or bool(path.stat().st_mode & 0o222)
    )


def read_only(path: Path) -> RegisterFileError:
    return RegisterFileError(
        say("{name} or its folder is read-only, so nothing can be saved in it.", name=path.name)
    )


def damaged(path: Path) -> DamageError:
    backups = sorted(backup_folder(path).glob("*.db"))
    way_back = (
        say(
            "Stop every program that has it open, rename it, and put a copy of its latest backup, "
            "{backup}, in its place.",
            backup=str(backups[-1]),
        )
        if backups
        else say("It has no backup: put a copy back, or restore an export into a new register.")
    )
    fault = say("{name} is damaged, and cannot be used as a register.", name=path.name)
    return DamageError(joined([fault, way_back], " "))


@contextmanager
def connected(path: Path, create: bool = False) -> Iterator[Connection]:
    """Closing the connection rolls back whatever it has not committed."""
    name = quote(os.fsencode(path.absolute().as_posix()))
    address = f"file://{'' if name.startswith('/') else '/'}{name}?mode={'rwc' if create else 'rw'}"
    try:
        with closing(sqlite3.connect(address, PATIENCE, isolation_level=None, uri=True)) as opened:
            opened.execute("PRAGMA temp_store = MEMORY")
            yield opened
    except sqlite3.Error as error:
        raise _in_plain_words(error, path, create) from None
    except json.JSONDecodeError:
        raise damaged(path) from None


@contextmanager
def writing(database: Connection) -> Iterator[None]:
    database.execute("PRAGMA synchronous = EXTRA")
    database.execute("BEGIN IMMEDIATE")
    yield
    database.execute("COMMIT")


def is_sound(database: Connection) -> bool:
    """SQLite checks its pages and indexes, but not the text in them."""
    garbled = "SELECT 1 FROM buildings WHERE NOT (json_valid(record) AND json_valid(listed))"
    return (
        database.execute("PRAGMA integrity_check(1)").fetchone() == ("ok",)
        and database.execute(garbled).fetchone() is None
    )


def _in_plain_words(error: sqlite3.Error, path: Path, is_new: bool) -> RegisterFileError:
    code, name = getattr(error, "sqlite_errorcode", 0) & 0xFF, path.name
    is_garbled = "malformed JSON" in str(error) or "decode to UTF-8" in str(error)
    if is_garbled or code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB):
        return damaged(path)
    if code == sqlite3.SQLITE_FULL:
        fault = say(
            "The disk that holds {name} is full: free some space, and try again.", name=name
        )
    elif not is_new and not path.exists():
        fault = say(
            "{name} has been renamed, moved or deleted: put it back, or start tierod on its "
            "new name.",
            name=name,
        )
    elif code in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
        fault = say("Another program is holding {name}: close it there, and try again.", name=name)
    elif code == sqlite3.SQLITE_READONLY or not is_writable(path):
        return read_only(path)
    elif code in (sqlite3.SQLITE_IOERR, sqlite3.SQLITE_CANTOPEN):
        fault = say(
            "{name} cannot be reached or written: check that its disk is connected and has space.",
            name=name,
        )
    else:
        fault = say("{name} cannot be used as a register: {cause}.", name=name, cause=str(error))
    return RegisterFileError(fault)
