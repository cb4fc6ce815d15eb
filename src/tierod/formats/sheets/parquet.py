"""Parquet and GeoParquet."""

import json
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

import polars as pl

from tierod.core.errors import InputError
from tierod.formats.sheets.records import flattened
from tierod.formats.sheets.sheet import PIECE_ROWS, Sheet, SheetOptions


def read(path: Path, options: SheetOptions) -> Sheet:
    try:
        with path.open("rb") as file:
            geo = json.loads(pl.read_parquet_metadata(file).get("geo", "null"))
        scan = pl.scan_parquet(path.resolve(), glob=False, hive_partitioning=False)
        if geo is None:
            share = PIECE_ROWS / max(scan.select(pl.len()).collect().item(), PIECE_ROWS)
            rest = partial(_pieces, scan, path, PIECE_ROWS)
            return replace(next(_pieces(scan, path)), rest=rest, share_read=share)
        frame = scan.collect()
        name = geo["primary_column"]
        crs = geo["columns"][name].get("crs", "OGC:CRS84")
        column = frame[name]
        geometry = column.ext.storage() if isinstance(column.dtype, pl.Extension) else column
        geometry = geometry.cast(pl.Binary)
    except (pl.exceptions.PolarsError, OSError, ValueError, KeyError, TypeError) as error:
        raise InputError(f"{path} cannot be read as Parquet: {error}") from None
    crs = json.dumps(crs) if isinstance(crs, dict) else crs
    return Sheet(str(path), flattened(frame.drop(name)), geometry=geometry, crs=crs)


def _pieces(scan: pl.LazyFrame, path: Path, start: int = 0) -> Iterator[Sheet]:
    try:
        for offset in range(start, max(scan.select(pl.len()).collect().item(), 1), PIECE_ROWS):
            yield Sheet(str(path), flattened(scan.slice(offset, PIECE_ROWS).collect()))
    except pl.exceptions.PolarsError as error:
        raise InputError(f"{path} cannot be read as Parquet: {error}") from None
