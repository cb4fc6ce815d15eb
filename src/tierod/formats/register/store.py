"""Reading and writing the register. Every save is a transaction, and keeps what it replaces."""

import json
import shutil
import weakref
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import mkdtemp
from typing import Any

import polars as pl

from tierod.core.errors import InputError
from tierod.core.phrases import say
from tierod.formats.register import backups, migrations, rows
from tierod.formats.register.database import (
    Connection,
    DamageError,
    RegisterFileError,
    as_json,
    connected,
    damaged,
    is_sound,
    is_writable,
    now,
    read_only,
    writing,
)
from tierod.formats.register.record import Record, digest_of
from tierod.formats.register.rows import Stored

AMOUNTS = ("count", "value", "occupants")
"""The items of a survey that are stored as plain numbers, with a decimal point."""
ENDINGS = (".db", ".sqlite")
_ONLY_FOR_THE_LIST = ("number", "has_file", "file_digest", "mark", "outcome", "form", "to_review")


class ConflictError(InputError):
    """Someone else has saved the building since it was read."""


class Register:
    """With `create`, the file is made if it is absent and migrated if it is older.

    Without it, or where the file cannot be written, an older one is read from a migrated copy.
    """

    def __init__(self, path: Path, create: bool = False) -> None:
        self.path = self._file = path
        self._why_a_copy: str | None = None
        if not create and not path.is_file():
            raise InputError(f"There is no register {path}.")
        with connected(path, create) as database:
            found = migrations.format_of(database, path)
            is_emptied = not found and (not create or backups.backups_of(path))
            if is_emptied or (found and not is_sound(database)):
                raise damaged(path)
        if found == len(migrations.MIGRATIONS):
            return
        try:
            if not create or not is_writable(path):
                raise read_only(path)
            self._migrate(backs_up=True)
        except RegisterFileError as error:
            if isinstance(error, DamageError) or not found:
                raise
            self._read_from_copy(error.args[0])

    @property
    def why_read_only(self) -> str | None:
        return self._why_a_copy or (
            None if is_writable(self.path) else read_only(self.path).args[0]
        )

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        """One unchanging view. Keep it short: writers wait for it."""
        with connected(self._file) as database:
            database.execute("BEGIN")
            self._check_format(database)
            yield database

    @contextmanager
    def transaction(self) -> Iterator[Connection]:
        if reason := self.why_read_only:
            raise RegisterFileError(reason)
        with connected(self._file) as database, writing(database):
            self._check_format(database)
            yield database

    def back_up_daily(self) -> None:
        if backups.is_due(self.path) and not self.why_read_only:
            with self.transaction() as database:
                if rows.next_number(database) > 1 and backups.is_due(self.path):
                    backups.back_up(self.path, "daily")

    def get(self, number: int) -> Stored:
        with self.reading() as database:
            return rows.get(database, number)

    def everything(self) -> list[Stored]:
        with self.reading() as database:
            return rows.select(database, "ORDER BY id")

    def with_files(self) -> list[Stored]:
        with self.reading() as database:
            return rows.select(database, "WHERE json_extract(listed, '$.has_file') ORDER BY id")

    def add(self, key: str, record: Record) -> int:
        with self.transaction() as database:
            number = rows.next_number(database)
            rows.insert(database, Stored(number, key, 1, now(), record, None))
        return number

    def save(self, number: int, version: int, record: Record, key: str | None = None) -> None:
        """`version` and `key` are those of the building that the changes were made to."""
        with self.transaction() as database:
            found = rows.get(database, number)
            if found.version != version or key not in (None, found.key):
                raise ConflictError(
                    say("This building was saved elsewhere after it was opened here.")
                )
            rows.replace(database, number, record)

    def versions(self, number: int) -> list[tuple[int, str, Record]]:
        query = "SELECT version, saved, record FROM versions WHERE building = ? ORDER BY version"
        with self.reading() as database:
            found = database.execute(query, (number,))
            return [(version, saved, json.loads(text)) for version, saved, text in found]

    def record_at(self, number: int, version: int) -> Record:
        with self.reading() as database:
            return rows.record_at(database, rows.get(database, number), version)

    def listing(self) -> pl.DataFrame:
        with self.reading() as database:
            found = database.execute(LISTING).fetchall()
        return listing_of(found)

    def keep(self, *contents: bytes) -> list[str]:
        """Store files, all or none, and give their digests."""
        with self.transaction() as database:
            return [keep_file(database, content) for content in contents]

    def file(self, digest: str) -> bytes:
        with self.reading() as database:
            query = "SELECT content FROM files WHERE digest = ?"
            found = database.execute(query, (digest,)).fetchone()
        if found is None:
            raise InputError(say("The register holds no such file."))
        if digest_of(found[0]) != digest:
            raise damaged(self.path)
        return bytes(found[0])

    def setting(self, name: str) -> Any:
        with self.reading() as database:
            return read_setting(database, name)

    def set(self, name: str, value: Any) -> None:
        with self.transaction() as database:
            write_setting(database, name, value)

    def revision(self) -> int:
        """A number that changes whenever a building does, by whichever program."""
        with self.reading() as database:
            return int(database.execute("SELECT token FROM revision").fetchone()[0])

    def _check_format(self, database: Connection) -> None:
        if migrations.format_of(database, self.path) != len(migrations.MIGRATIONS):
            raise RegisterFileError(
                say(
                    "Another file has taken the place of {name}: start tierod again.",
                    name=self.path.name,
                )
            )

    def _migrate(self, backs_up: bool) -> None:
        with connected(self._file) as database, writing(database):
            # Another server may have been quicker.
            found = migrations.format_of(database, self.path)
            if backs_up and 0 < found < len(migrations.MIGRATIONS):
                backups.back_up(self.path, "migration")
            migrations.migrate(database, found)

    def _read_from_copy(self, reason: str) -> None:
        try:
            folder = mkdtemp(prefix="tierod-")
        except OSError as error:
            raise RegisterFileError(f"The temporary folder: {error.strerror}.") from None
        weakref.finalize(self, shutil.rmtree, folder, ignore_errors=True)
        self._file, self._why_a_copy = Path(folder, f"a temporary copy of {self.path.name}"), reason
        backups.copy_to(self.path, self._file)
        self._migrate(backs_up=False)


LISTING = "SELECT id, key, listed FROM buildings ORDER BY id"


def listing_of(found: list[tuple[int, str, str]]) -> pl.DataFrame:
    """A row for each building; `number` is its number in the register."""
    listed = "\n".join(row[2] for row in found).encode()
    columns = pl.read_ndjson(listed, infer_schema_length=None) if found else pl.DataFrame()
    keys = {
        "number": pl.Series([row[0] for row in found], dtype=pl.Int64),
        "id": pl.Series([row[1] for row in found], dtype=pl.String),
    }
    amounts = (pl.col(n).cast(pl.Float64, strict=False) for n in AMOUNTS if n in columns.columns)
    return pl.DataFrame(keys).hstack(columns).with_columns(amounts)


def as_inventory(listing: pl.DataFrame) -> pl.DataFrame:
    return listing.drop(_ONLY_FOR_THE_LIST, strict=False)


def keep_file(database: Connection, content: bytes) -> str:
    digest = digest_of(content)
    database.execute("INSERT OR IGNORE INTO files VALUES (?, ?)", (digest, content))
    return digest


def read_setting(database: Connection, name: str) -> Any:
    found = database.execute("SELECT value FROM settings WHERE name = ?", (name,)).fetchone()
    return found and json.loads(found[0])


def write_setting(database: Connection, name: str, value: Any) -> None:
    database.execute("INSERT OR REPLACE INTO settings VALUES (?, ?)", (name, as_json(value)))
