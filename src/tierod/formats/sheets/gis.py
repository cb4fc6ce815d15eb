"""GeoPackages and shapefiles, zipped or not."""

import shutil
import warnings
from dataclasses import replace
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory

import numpy as np
import polars as pl
import pyogrio
from pyogrio.errors import DataLayerError, DataSourceError, FieldError, GeometryError

from tierod.core.errors import InputError
from tierod.formats.archives import members_ending, open_zip
from tierod.formats.sheets import read_sheet
from tierod.formats.sheets.sheet import Sheet, SheetOptions, choose_layer, distinct_names
from tierod.formats.text import decode

# GDAL goes by content, and some of its formats point at other files or at the network.
_SIGNATURES = {".gpkg": b"SQLite format 3\0", ".shp": b"\0\0\x27\x0a"}
_SIDECARS = (".shx", ".dbf", ".prj", ".cpg")
_LATIN_1 = "ISO-8859-1"


def read(path: Path, options: SheetOptions) -> Sheet:
    if path.suffix.lower() == ".zip":
        return _read_zipped(path, options)
    if path.suffix.lower() == ".dbf":
        path = path.with_suffix(".shp" if path.suffix.islower() else ".SHP")
        return read_sheet(path, options)
    with path.open("rb") as file:
        if not file.read(16).startswith(_SIGNATURES[path.suffix.lower()]):
            raise InputError(f"{path} is not the kind of file that its ending says.")
    if path.suffix.lower() == ".shp":
        for ending in (".shx", ".dbf"):
            if not any(path.with_suffix(e).exists() for e in (ending, ending.upper())):
                raise InputError(f"{path} needs {path.stem}{ending} beside it.")
    try:
        with warnings.catch_warnings(action="ignore"):
            return _read_layer(path, options)
    except (DataSourceError, DataLayerError, FieldError, GeometryError, UnicodeError) as error:
        raise InputError(f"{path} cannot be read: {error}") from None


def _read_zipped(path: Path, options: SheetOptions) -> Sheet:
    with open_zip(path) as archive, TemporaryDirectory() as folder:
        names = members_ending(archive, (".shp", ".gpkg")) or members_ending(
            archive, (".csv", ".xlsx", ".geojson", ".json")
        )
        by_stem = {str(PurePosixPath(name).with_suffix("")): name for name in names}
        stem = choose_layer(list(by_stem), options.layer if len(names) > 1 else None, str(path))
        main = by_stem[stem]
        beside = [n for n in members_ending(archive, _SIDECARS) if n[: -len(".shx")] == stem]
        # Members get names of our own, so that none can reach outside the folder.
        for name in (*beside, main):
            copy = Path(folder, "layer" + PurePosixPath(name).suffix.lower())
            with archive.open(name) as member, copy.open("wb") as file:
                shutil.copyfileobj(member, file)
        try:
            inner = options if len(names) == 1 else replace(options, layer=None)
            sheet = read_sheet(copy, inner).whole()
        except InputError as error:
            raise InputError(str(error).replace(str(copy), f"{path} ({main})")) from None
    return replace(sheet, source=str(path))


def _read_layer(path: Path, options: SheetOptions) -> Sheet:
    source, location = str(path), path.resolve()
    layers = pyogrio.list_layers(location)
    with_shapes = [name for name, kind in layers if kind]
    names = with_shapes if with_shapes and options.layer is None else [name for name, _ in layers]
    meta, _, shapes, fields = pyogrio.raw.read(
        location,
        layer=choose_layer(names, options.layer, source),
        encoding=options.encoding,
        force_2d=True,
        datetime_as_string=True,
    )
    columns = distinct_names(list(meta["fields"]), source)
    frame = pl.DataFrame(list(map(_column, columns, fields, meta["dtypes"])))
    if meta["encoding"] == _LATIN_1 and options.encoding is None:
        frame = _redecoded(frame, source)
    if shapes is None:
        return Sheet(source, frame)
    if not columns:
        frame = pl.DataFrame({"record": range(1, len(shapes) + 1)})
    geometry = pl.Series(shapes.tolist(), dtype=pl.Binary)
    return Sheet(source, frame, geometry=geometry, crs=meta["crs"])


def _column(name: str, values: np.ndarray, declared: str) -> pl.Series:
    if values.dtype == object:
        cells = [cell.hex() if isinstance(cell, bytes) else cell for cell in values]
        return pl.Series(name, [None if c is None else str(c) for c in cells], dtype=pl.String)
    if values.dtype.kind != "f":
        return pl.Series(name, values)
    column = pl.Series(name, values, nan_to_null=True)
    return column.cast(pl.Int64) if str(declared).startswith("int") else column


def _redecoded(frame: pl.DataFrame, source: str) -> pl.DataFrame:
    """A shapefile that states no encoding is read as Latin-1, though it is often something else."""
    texts = [column for column in frame if column.dtype == pl.String]
    accented = {
        cell
        for cells in (frame.columns, *(column.drop_nulls().unique().to_list() for column in texts))
        for cell in cells
        if not cell.isascii()
    }
    if not accented:
        return frame
    try:
        encoding = decode(" ".join(accented).encode(_LATIN_1), source).assumed or "utf-8"
    except InputError:
        encoding = "utf-8"  # A field's width can cut a character in half.
    right = {cell: cell.encode(_LATIN_1).decode(encoding, "replace") for cell in accented}
    return frame.with_columns(column.replace(right) for column in texts).rename(right, strict=False)
