"""The whole register as a zip: a GeoPackage, building files, photographs, and all the rest."""

import json
import sqlite3
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import polars as pl

from tierod.core.errors import InputError
from tierod.core.phrases import say
from tierod.formats.archives import open_zip
from tierod.formats.output.layers import write_layer
from tierod.formats.photographs import ending_of
from tierod.formats.register import rows
from tierod.formats.register.database import Connection, as_json
from tierod.formats.register.migrations import upgrade_records
from tierod.formats.register.monument import monument_of
from tierod.formats.register.record import Record
from tierod.formats.register.rows import Stored
from tierod.formats.register.store import LISTING, Register, keep_file, listing_of
from tierod.formats.sheets import SheetOptions, read_sheet
from tierod.formats.text import MIB, decode

FORMAT = 2
LAYER, TABLES = "register.gpkg", "register.json"
MOST_MEMBERS = 1_000_000
MOST_BYTES = 256 * 1024 * MIB
_MOST_IN_A_FILE = 1024 * MIB
_COPIED = {
    "settings": "",
    "results": "",
    "unsaved": "",
    "operations": "",
    "changes": "",
    "bin": "",
    "versions": "WHERE building IN (SELECT id FROM bin)",
}
"""The tables that go into `TABLES` row for row."""

Versions = list[tuple[int, str, Record]]


def export_register(register: Register, target: Path) -> None:
    """The layer's column `record` holds all of a building but its file and its photographs."""
    with register.reading() as database:
        listed, buildings = (
            database.execute(LISTING).fetchall(),
            rows.select(database, "ORDER BY id"),
        )
        versions: dict[int, Versions] = defaultdict(list)
        for number, version, saved, text in database.execute(
            "SELECT * FROM versions ORDER BY 1, 2"
        ):
            versions[number].append((version, saved, json.loads(text)))
        tables = {
            name: database.execute(f"SELECT * FROM {name} {clause}").fetchall()
            for name, clause in _COPIED.items()
        }
        digests = [digest for (digest,) in database.execute("SELECT digest FROM files")]
    if not (buildings or tables["bin"]):
        raise InputError(say("The register is empty."))
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED) as archive:
        whole = {"format": FORMAT, "buildings": len(buildings), "files": digests, "tables": tables}
        archive.writestr(TABLES, json.dumps(whole))
        entries = []
        for found in buildings:
            if text := found.record.pop("file", ""):
                archive.writestr(_file_of(found.id), text)
            rest = {"versions": versions[found.id], "has_file": bool(text)}
            entries.append(json.dumps({"format": FORMAT, **vars(found), **rest}))
        # Files never change and are never erased, so they need not hold the writers up.
        for digest in digests:
            content = register.file(digest)
            name = f"photographs/{digest}{e}" if (e := ending_of(content)) else f"files/{digest}"
            archive.writestr(name, content, zipfile.ZIP_STORED)
        if buildings:
            layer = listing_of(listed).cast({"lon": pl.Float64, "lat": pl.Float64})
            with TemporaryDirectory() as folder:
                write_layer(layer.with_columns(record=pl.Series(entries)), Path(folder, LAYER))
                archive.write(Path(folder, LAYER), LAYER)


def restore_register(register: Register, source: Path) -> None:
    """Into an empty register, all or nothing. Every building keeps its number."""
    with open_zip(source, MOST_MEMBERS, MOST_BYTES) as archive:
        if not {LAYER, TABLES} & {*archive.namelist()}:
            raise InputError(
                say(
                    "{name} is no export of a register: it has no {layer}.",
                    name=source.name,
                    layer=LAYER,
                )
            )
        try:
            entries = _entries(archive)
            with register.transaction() as database:
                if rows.next_number(database) > 1:
                    raise InputError(
                        say(
                            "{name} is not empty; restore into a new register.",
                            name=register.path.name,
                        )
                    )
                try:
                    _restore(database, archive, entries)
                except (sqlite3.IntegrityError, sqlite3.ProgrammingError) as error:
                    raise ValueError(error) from None
        except InputError:
            raise
        except (KeyError, TypeError, ValueError, pl.exceptions.PolarsError) as error:
            raise InputError(
                say(
                    "{name} has lost or changed part of a record: {part}.",
                    name=source.name,
                    part=str(error)[:200],
                )
            ) from None


def _file_of(number: int) -> str:
    return f"buildings/{number}.yaml"


def _read(archive: zipfile.ZipFile, name: str) -> bytes:
    if archive.getinfo(name).file_size > _MOST_IN_A_FILE:
        raise ValueError(name)
    return archive.read(name)


def _of_known_format(text: str | bytes) -> dict[str, Any]:
    entry: dict[str, Any] = json.loads(text)
    if entry["format"] > FORMAT:
        raise InputError(say("This export is newer than this tierod. Upgrade tierod."))
    return entry


def _entries(archive: zipfile.ZipFile) -> list[dict[str, Any]]:
    if LAYER not in archive.namelist():
        return []
    with TemporaryDirectory() as folder:
        sheet = read_sheet(archive.extract(LAYER, folder), SheetOptions(lambda _: True))
        return [_of_known_format(text) for text in sheet.whole().frame["record"]]


def _restore(database: Connection, archive: zipfile.ZipFile, entries: list[dict[str, Any]]) -> None:
    is_of_format_1 = bool(entries) and entries[0]["format"] == 1
    wanted: set[str] = set()
    if not is_of_format_1:
        whole = _of_known_format(_read(archive, TABLES))
        if whole["buildings"] != len(entries):
            raise ValueError(LAYER)
        wanted.update(whole["files"])
        _restore_tables(database, whole["tables"])
    for found, versions in _buildings(entries, archive):
        rows.insert(database, found)
        database.executemany(
            "INSERT INTO versions VALUES (?, ?, ?, ?)",
            ((found.id, version, saved, as_json(record)) for version, saved, record in versions),
        )
        if is_of_format_1:
            wanted.update(one["digest"] for one in found.record.get("photographs", ()))
    for name in archive.namelist():
        if name.startswith(("photographs/", "files/")) and not name.endswith("/"):
            wanted.discard(keep_file(database, _read(archive, name)))
    if wanted:
        raise ValueError(min(wanted))
    if is_of_format_1:
        upgrade_records(database)


def _restore_tables(database: Connection, tables: dict[str, list[list[Any]]]) -> None:
    for name in _COPIED:
        width = len(database.execute(f"SELECT * FROM {name} LIMIT 0").description)
        if any(len(row) != width for row in tables[name]):
            raise ValueError(f"{TABLES}, {name}")
        marks = ", ".join("?" * width)
        database.executemany(f"INSERT OR REPLACE INTO {name} VALUES ({marks})", tables[name])


def _buildings(
    entries: list[dict[str, Any]], archive: zipfile.ZipFile
) -> Iterator[tuple[Stored, Versions]]:
    for entry in entries:
        del entry["format"]
        versions = entry.pop("versions")
        if entry.pop("has_file"):
            entry["record"]["file"] = _text(archive, _file_of(entry["id"]))
        monument_of(entry["record"], entry["key"])
        yield Stored(**entry), versions


def _text(archive: zipfile.ZipFile, name: str) -> str:
    """To the letter as it was exported, unless an editor has saved it in another encoding."""
    content = _read(archive, name)
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        return decode(content, name).text
