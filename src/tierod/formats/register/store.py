"""Reading and writing the register. Every save is a transaction, and keeps what it replaces."""

import json
import sqlite3
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing, contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime
from hashlib import sha256
from pathlib import Path
from threading import Lock
from typing import Any

import polars as pl

from tierod.core.errors import InputError

AMOUNTS = ("count", "value", "occupants")
"""The items of a survey that are stored as plain numbers, with a decimal point."""
ENDINGS = (".db", ".sqlite")
APPLICATION_ID = 0x54524F44

MIGRATIONS: tuple[tuple[str, ...], ...] = (
    (
        """CREATE TABLE buildings (
            id INTEGER PRIMARY KEY, key TEXT UNIQUE NOT NULL, version INTEGER NOT NULL,
            saved TEXT NOT NULL, record TEXT NOT NULL, imported TEXT, listed TEXT NOT NULL)""",
        """CREATE TABLE versions (
            building INTEGER NOT NULL, version INTEGER NOT NULL, saved TEXT NOT NULL,
            record TEXT NOT NULL, PRIMARY KEY (building, version))""",
        "CREATE TABLE files (digest TEXT PRIMARY KEY, content BLOB NOT NULL)",
        "CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL)",
    ),
)
"""The statements that take a register from each format to the next. Only ever add to them."""

_NEVER_BLANKED = ("lon", "lat", "typology")
"""An import that lacks these has more likely misread them than learnt that there are none."""

Record = dict[str, Any]


class ConflictError(InputError):
    """Someone else has saved the building since it was read."""


@dataclass(frozen=True)
class Stored:
    id: int
    key: str
    version: int
    saved: str
    record: Record
    imported: Record | None


class Register:
    def __init__(self, path: Path, create: bool = False) -> None:
        self.path, self._watching = path, Lock()
        self._watcher: sqlite3.Connection | None = None
        if not create and not path.is_file():
            raise InputError(f"There is no register {path}.")
        with self._connection() as database:
            is_current = self._format(database) == len(MIGRATIONS)
        if not is_current:
            self._migrate()

    def get(self, number: int) -> Stored:
        found = next(self._select("WHERE id = ?", number), None)
        if found is None:
            raise InputError(f"The register has no building {number}.")
        return found

    def everything(self) -> Iterator[Stored]:
        return self._select("ORDER BY id")

    def with_files(self) -> Iterator[Stored]:
        return self._select("WHERE json_extract(listed, '$.has_file') ORDER BY id")

    def add(self, key: str, record: Record) -> int:
        with self._transaction() as database:
            return _insert(database, key, record, None)

    def save(self, number: int, version: int, record: Record) -> None:
        """`version` is the one that the changes were made to."""
        with self._transaction() as database:
            current = database.execute(
                "SELECT version FROM buildings WHERE id = ?", (number,)
            ).fetchone()
            if current != (version,):
                raise ConflictError("This building was saved elsewhere after it was opened here.")
            _replace(database, number, record)

    def versions(self, number: int) -> list[tuple[int, str, Record]]:
        query = "SELECT version, saved, record FROM versions WHERE building = ? ORDER BY version"
        with self._connection() as database:
            return [
                (v, saved, json.loads(text))
                for v, saved, text in database.execute(query, (number,))
            ]

    def merge(self, rows: Iterable[tuple[str, Record]]) -> dict[str, int]:
        """Import rows by key. What was edited here stays, unless its cell has changed as well."""
        counts = {"added": 0, "updated": 0, "unchanged": 0}
        with self._transaction() as database:
            for key, row in rows:
                found = database.execute(
                    "SELECT id, record, imported FROM buildings WHERE key = ?", (key,)
                ).fetchone()
                if found is None:
                    _insert(database, key, row, row)
                    counts["added"] += 1
                elif (earlier := json.loads(found[2] or "{}")) == row:
                    counts["unchanged"] += 1
                else:
                    _replace(database, found[0], _merged(json.loads(found[1]), earlier, row))
                    database.execute(
                        "UPDATE buildings SET imported = ? WHERE id = ?", (_text(row), found[0])
                    )
                    counts["updated"] += 1
        return counts

    def restore(
        self,
        buildings: Iterable[tuple[Stored, Iterable[tuple[int, str, Record]]]],
        files: Iterable[bytes],
    ) -> None:
        """Fill an empty register with buildings and their earlier versions."""
        with self._transaction() as database:
            if database.execute("SELECT 1 FROM buildings").fetchone():
                raise InputError(f"{self.path.name} is not empty; restore into a new register.")
            for stored, versions in buildings:
                number = _insert(database, stored.key, stored.record, stored.imported)
                database.execute(
                    "UPDATE buildings SET version = ?, saved = ? WHERE id = ?",
                    (stored.version, stored.saved, number),
                )
                database.executemany(
                    "INSERT INTO versions VALUES (?, ?, ?, ?)",
                    ((number, v, saved, _text(record)) for v, saved, record in versions),
                )
            for content in files:
                _keep(database, content)

    def listing(self) -> pl.DataFrame:
        """An inventory with a row for each building; `number` is its number in the register."""
        with self._connection() as database:
            rows = database.execute("SELECT id, key, listed FROM buildings ORDER BY id").fetchall()
        listed = "\n".join(row[2] for row in rows).encode()
        columns = pl.read_ndjson(listed, infer_schema_length=None) if rows else pl.DataFrame()
        keys = {
            "number": pl.Series([row[0] for row in rows], dtype=pl.Int64),
            "id": pl.Series([row[1] for row in rows], dtype=pl.String),
        }
        amounts = (
            pl.col(n).cast(pl.Float64, strict=False) for n in AMOUNTS if n in columns.columns
        )
        return pl.DataFrame(keys).hstack(columns).with_columns(amounts)

    def keep(self, content: bytes) -> str:
        with self._transaction() as database:
            return _keep(database, content)

    def file(self, digest: str) -> bytes:
        with self._connection() as database:
            found = database.execute(
                "SELECT content FROM files WHERE digest = ?", (digest,)
            ).fetchone()
        if found is None:
            raise InputError("The register holds no such file.")
        return bytes(found[0])

    def setting(self, name: str) -> Any:
        with self._connection() as database:
            found = database.execute(
                "SELECT value FROM settings WHERE name = ?", (name,)
            ).fetchone()
        return found and json.loads(found[0])

    def set(self, name: str, value: Any) -> None:
        with self._transaction() as database:
            database.execute("INSERT OR REPLACE INTO settings VALUES (?, ?)", (name, _text(value)))

    def revision(self) -> int:
        """A number that changes with every commit, by whichever program.

        Nothing but SQLite may open the file: closing any other handle on it drops every POSIX
        lock that this process holds, and lets a second writer in.
        """
        with self._watching:
            if self._watcher is None:
                self._watcher = sqlite3.connect(self.path, timeout=120, check_same_thread=False)
            return int(self._watcher.execute("PRAGMA data_version").fetchone()[0])

    def _select(self, clause: str, *values: object) -> Iterator[Stored]:
        with self._connection() as database:
            query = f"SELECT id, key, version, saved, record, imported FROM buildings {clause}"
            for number, key, version, saved, record, imported in database.execute(
                query, values
            ).fetchall():
                yield Stored(
                    number,
                    key,
                    version,
                    saved,
                    json.loads(record),
                    imported and json.loads(imported),
                )

    def _format(self, database: sqlite3.Connection) -> int:
        (mark,), (version,), (tables,) = (
            database.execute(query).fetchone()
            for query in (
                "PRAGMA application_id",
                "PRAGMA user_version",
                "SELECT count(*) FROM sqlite_master",
            )
        )
        if mark != APPLICATION_ID and tables:
            raise InputError(f"{self.path} is a database, but not a tierod register.")
        if version > len(MIGRATIONS):
            raise InputError(
                f"{self.path} is of format {version}, which is newer than this tierod. "
                "Upgrade tierod."
            )
        return int(version)

    def _migrate(self) -> None:
        with self._transaction() as database:
            for statements in MIGRATIONS[self._format(database) :]:
                for statement in statements:
                    database.execute(statement)
            database.execute(f"PRAGMA application_id = {APPLICATION_ID}")
            database.execute(f"PRAGMA user_version = {len(MIGRATIONS)}")

    @contextmanager
    def _connection(self) -> Iterator[sqlite3.Connection]:
        try:
            with closing(sqlite3.connect(self.path, timeout=120, isolation_level=None)) as database:
                yield database
        except sqlite3.Error as error:
            raise InputError(f"{self.path} cannot be used as a register: {error}.") from None

    @contextmanager
    def _transaction(self) -> Iterator[sqlite3.Connection]:
        """Closing a connection rolls back whatever it has not committed."""
        with self._connection() as database:
            database.execute("PRAGMA synchronous = FULL")
            database.execute("BEGIN IMMEDIATE")
            yield database
            database.execute("COMMIT")


def _text(value: Any) -> str:
    return json.dumps(value, allow_nan=False, separators=(",", ":"))


def _now() -> str:
    return datetime.now(UTC).isoformat(timespec="seconds")


def _listed(record: Record) -> str:
    """What scenarios and the list need of a building, kept apart so that they read it quickly."""
    row = {
        **record.get("survey", {}),
        "name": record["name"],
        "municipality": record.get("place"),
        **{key: record.get(key) for key in ("typology", "lon", "lat")},
    }
    if record.get("file") or record.get("gauges"):
        from tierod.formats.register.monument import Gauge, church_index_in

        if (index := church_index_in(record.get("file", ""))) is not None:
            row["church_index"] = str(index)
        row["has_file"] = bool(record.get("file"))
        row["gauge_alarm"] = any(
            Gauge(**gauge).is_past_threshold for gauge in record.get("gauges", ())
        )
    return _text(row)


def _insert(database: sqlite3.Connection, key: str, record: Record, imported: Record | None) -> int:
    values = (key, _now(), _text(record), imported and _text(imported), _listed(record))
    return (
        database.execute("INSERT INTO buildings VALUES (NULL, ?, 1, ?, ?, ?, ?)", values).lastrowid
        or 0
    )


def _replace(database: sqlite3.Connection, number: int, record: Record) -> None:
    database.execute(
        "INSERT INTO versions SELECT id, version, saved, record FROM buildings WHERE id = ?",
        (number,),
    )
    database.execute(
        "UPDATE buildings SET version = version + 1, saved = ?, record = ?, listed = ? "
        "WHERE id = ?",
        (_now(), _text(record), _listed(record), number),
    )


def _keep(database: sqlite3.Connection, content: bytes) -> str:
    digest = sha256(content).hexdigest()
    database.execute("INSERT OR IGNORE INTO files VALUES (?, ?)", (digest, content))
    return digest


def _merged(own: Mapping[str, Any], earlier: Mapping[str, Any], now: Mapping[str, Any]) -> Record:
    merged = dict(own)
    for key in earlier.keys() | now.keys():
        if key == "survey":
            merged[key] = _merged(*(part.get(key, {}) for part in (own, earlier, now)))
        elif earlier.get(key) != now.get(key) and (key in now or key not in _NEVER_BLANKED):
            merged[key] = now.get(key)
    return {key: value for key, value in merged.items() if value not in (None, {})}
