"""Any table that users bring, as one `Sheet`."""

from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any, cast

from tierod.core.errors import InputError
from tierod.formats.sheets.records import from_python
from tierod.formats.sheets.sheet import Sheet, SheetOptions
from tierod.formats.text import MIB, check_readable

__all__ = ["Sheet", "SheetOptions", "read_sheet"]

MAX_BYTES = 65_536 * MIB

Reader = Callable[[Path, SheetOptions], Sheet]

# Each reader is imported when its format is met, since GDAL alone takes a third of a second.
_READERS = {
    "delimited": (".csv", ".tsv", ".txt", ".tab", ".dat"),
    "spreadsheet": (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods"),
    "parquet": (".parquet", ".pq"),
    "records": (".json", ".geojson", ".jsonl", ".ndjson"),
    "exposure": (".xml",),
    "register": (".db", ".sqlite"),
    "gis": (".gpkg", ".shp", ".dbf", ".zip"),
}


def read_sheet(source: Any, options: SheetOptions) -> Sheet:
    """Read a file by its ending, or take a data frame, a dict of columns or a list of rows."""
    if isinstance(source, str | Path):
        path = Path(source)
        # Only SQLite may open a register, or this process loses its locks on it.
        if path.suffix.lower() not in _READERS["register"]:
            check_readable(path, MAX_BYTES)
        sheet = _reader(path)(path, options)
    else:
        sheet = from_python(source)
    if sheet.frame.is_empty():
        raise InputError(f"{sheet.source} has no rows.")
    return sheet


def _reader(path: Path) -> Reader:
    for module, endings in _READERS.items():
        if path.suffix.lower() in endings:
            return cast(Reader, import_module(f"{__name__}.{module}").read)
    raise InputError(
        f"{path}: tierod does not know this kind of file. It reads tables from .csv, .xlsx, .xls, "
        ".ods, .parquet, .json, .geojson, .gpkg, .shp, .zip and OpenQuake's .xml."
    )
