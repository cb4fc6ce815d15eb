"""Parquet and GeoParquet."""

import json
from pathlib import Path

import polars as pl

from tierod.core.errors import InputError
from tierod.formats.sheets.records import flattened
from tierod.formats.sheets.sheet import Sheet, SheetOptions


def read(path: Path, options: SheetOptions) -> Sheet:
    try:
        with path.open("rb") as file:
            frame = pl.read_parquet(file)
            file.seek(0)
            geo = json.loads(pl.read_parquet_metadata(file).get("geo", "null"))
        if geo is None:
            return Sheet(str(path), flattened(frame))
        name = geo["primary_column"]
        crs = geo["columns"][name].get("crs", "OGC:CRS84")
        column = frame[name]
        geometry = column.ext.storage() if isinstance(column.dtype, pl.Extension) else column
        geometry = geometry.cast(pl.Binary)
    except (pl.exceptions.PolarsError, OSError, ValueError, KeyError, TypeError) as error:
        raise InputError(f"{path} cannot be read as Parquet: {error}") from None
    crs = json.dumps(crs) if isinstance(crs, dict) else crs
    return Sheet(str(path), flattened(frame.drop(name)), geometry=geometry, crs=crs)
