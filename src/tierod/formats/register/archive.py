"""The whole register as a zip of a GeoPackage, building files and photographs."""

import json
import zipfile
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import polars as pl

from tierod.core.errors import InputError
from tierod.formats.archives import members_ending, open_zip
from tierod.formats.output.files import replacing
from tierod.formats.output.layers import write_layer
from tierod.formats.register.monument import monument_of
from tierod.formats.register.store import Record, Register, Stored
from tierod.formats.sheets import SheetOptions, read_sheet
from tierod.formats.text import decode

FORMAT = 1
LAYER = "register.gpkg"
MOST_MEMBERS = 1_000_000


def export_register(register: Register, target: Path) -> None:
    """The layer's column `record` holds all of a building but its file and its photographs."""
    listing, entries, digests = register.listing(), [], set[str]()
    if listing.is_empty():
        raise InputError("The register is empty.")
    with replacing(target) as draft, zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED) as archive:
        for stored in register.everything():
            versions = register.versions(stored.id) if stored.version > 1 else []
            records = (stored.record, *(record for _, _, record in versions))
            digests |= {p["digest"] for record in records for p in record.get("photographs", ())}
            if text := stored.record.pop("file", ""):
                archive.writestr(_file_of(stored.id), text)
            entries.append(
                json.dumps(
                    {"format": FORMAT, **vars(stored), "versions": versions, "has_file": bool(text)}
                )
            )
        if len(entries) != listing.height:
            raise InputError("Buildings were added during the export; export again.")
        for digest in sorted(digests):
            archive.writestr(f"photographs/{digest}.jpg", register.file(digest))
        layer = listing.cast({"lon": pl.Float64, "lat": pl.Float64}).with_columns(
            record=pl.Series(entries)
        )
        write_layer(layer, draft.with_name(LAYER))
        archive.write(draft.with_name(LAYER), LAYER)


def restore_register(register: Register, source: Path) -> None:
    with open_zip(source, MOST_MEMBERS) as archive, TemporaryDirectory() as folder:
        if LAYER not in archive.namelist():
            raise InputError(f"{source.name} is no export of a register: it has no {LAYER}.")
        frame = (
            read_sheet(archive.extract(LAYER, folder), SheetOptions(lambda _: True)).whole().frame
        )
        photographs = (archive.read(name) for name in members_ending(archive, (".jpg",)))
        try:
            register.restore(_buildings(frame["record"], archive), photographs)
        except InputError:
            raise
        except (KeyError, TypeError, ValueError, pl.exceptions.PolarsError) as error:
            raise InputError(
                f"{source.name} has lost or changed part of a record: {error}."
            ) from None


def _file_of(number: int) -> str:
    return f"buildings/{number}.yaml"


def _buildings(
    entries: pl.Series, archive: zipfile.ZipFile
) -> Iterator[tuple[Stored, list[tuple[int, str, Record]]]]:
    for text in entries:
        entry: dict[str, Any] = json.loads(text)
        if entry.pop("format") > FORMAT:
            raise InputError("This export is newer than this tierod. Upgrade tierod.")
        versions = entry.pop("versions")
        if entry.pop("has_file"):
            name = _file_of(entry["id"])
            entry["record"]["file"] = decode(archive.read(name), name).text
        monument_of(entry["record"], entry["key"])
        yield Stored(**entry), versions
