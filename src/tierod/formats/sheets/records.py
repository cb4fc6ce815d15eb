"""Rows as records: JSON, JSON Lines, GeoJSON, and tables held in Python."""

import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import polars as pl

from tierod.core.errors import InputError
from tierod.formats.sheets.sheet import Sheet, SheetOptions, choose_layer, distinct_names
from tierod.formats.text import MIB, read_text

MAX_BYTES = 1024 * MIB
MAX_DEPTH = 20


def read(path: Path, options: SheetOptions) -> Sheet:
    source = str(path)
    document = _parse(read_text(path, MAX_BYTES, options.encoding).text, source)
    crs = None
    if isinstance(document, dict):
        crs = _stated_crs(document)
        document = _records_in(document, options.layer, source)
    return _from_records(document, source, crs)


def from_python(table: Any) -> Sheet:
    source = "The table"
    if isinstance(table, pl.LazyFrame):
        table = table.collect()
    if isinstance(table, pl.DataFrame):
        return Sheet(source, flattened(table))
    if hasattr(table, "iloc") and hasattr(table, "columns"):
        return _from_pandas(table, source)
    if isinstance(table, Mapping):
        return Sheet(source, _frame({name: list(cells) for name, cells in table.items()}, source))
    if isinstance(table, Sequence):
        return _from_records(table, source, None)
    raise InputError(
        "Give a file's path, a polars or pandas data frame, a dict of columns or a list of rows, "
        f"not {type(table).__name__}."
    )


def flattened(frame: pl.DataFrame) -> pl.DataFrame:
    """With nested and binary columns as text, which every output format can hold."""

    def flat(column: pl.Series) -> pl.Series:
        if column.dtype.is_nested() or column.dtype == pl.Object:
            return _column(column.name, column.to_list())
        return column.bin.encode("hex") if column.dtype == pl.Binary else column

    return frame.with_columns(flat(column) for column in frame)


def _parse(text: str, source: str) -> Any:
    try:
        try:
            return json.loads(text)
        except json.JSONDecodeError as error:
            lines = [line for line in text.split("\n") if line.strip()]
            if error.msg != "Extra data" or not all(line.rstrip().endswith("}") for line in lines):
                raise
            return [json.loads(line) for line in lines]
    except json.JSONDecodeError as error:
        raise InputError(f"{source}, line {error.lineno}: not valid JSON: {error.msg}.") from None
    except (RecursionError, ValueError):
        raise InputError(f"{source} is nested too deeply, or has an endless number.") from None


def _stated_crs(document: dict[str, Any]) -> str | None:
    match document.get("crs"):
        case {"properties": {"name": str(name)}}:
            return name
    return None


def _records_in(document: dict[str, Any], layer: str | None, source: str) -> Any:
    if document.get("type") == "Feature":
        return [document]
    lists = [
        name
        for name, value in document.items()
        if isinstance(value, list) and value and isinstance(value[0], dict)
    ]
    if layer is None and "features" in document:
        return document["features"]
    return document[choose_layer(lists, layer, source)]


def _from_records(records: Any, source: str, crs: str | None) -> Sheet:
    if not isinstance(records, list | tuple):
        raise InputError(f"{source} should hold a list of records.")
    rows, shapes = [], []
    for position, record in enumerate(records, 1):
        if not isinstance(record, Mapping):
            raise InputError(f"{source}, record {position}: this is no object with named fields.")
        fields = dict(record)
        if fields.get("type") == "Feature" and isinstance(fields.get("properties"), dict | None):
            del fields["type"]
            properties = fields.pop("properties", None) or {}
            if "id" in fields and "id" in properties:
                fields["feature_id"] = fields.pop("id")
            fields |= properties
        shapes.append(_take_shape(fields))
        rows.append(_unnested(fields, source))

    names = list({name: None for row in rows for name in row})
    distinct_names(names, source)  # Refuses too many columns before they are built.
    frame = _frame({name: [row.get(name) for row in rows] for name in names}, source)
    if not names:
        frame = pl.DataFrame({"record": range(1, len(rows) + 1)})
    return Sheet(source, frame, geometry=_as_wkb(shapes) if any(shapes) else None, crs=crs)


def _take_shape(fields: dict[str, Any]) -> str | None:
    for name, value in fields.items():
        if (
            isinstance(value, dict)
            and "type" in value
            and {"coordinates", "geometries"} & set(value)
        ):
            return json.dumps(fields.pop(name))
    if fields.get("geometry", "") is None:
        del fields["geometry"]
    return None


def _as_wkb(shapes: list[str | None]) -> pl.Series:
    import shapely

    wkb = shapely.to_wkb(shapely.from_geojson(shapes, on_invalid="ignore"))
    return pl.Series(wkb.tolist(), dtype=pl.Binary)


def _unnested(fields: Mapping[Any, Any], source: str, depth: int = 0) -> dict[str, Any]:
    """`{"place": {"lon": 1}}` as `{"place.lon": 1}`."""
    if depth > MAX_DEPTH:
        raise InputError(f"{source} has records nested more than {MAX_DEPTH} deep.")
    flat: dict[str, Any] = {}
    for name, value in fields.items():
        if isinstance(value, dict):
            flat |= {f"{name}.{k}": v for k, v in _unnested(value, source, depth + 1).items()}
        else:
            flat[str(name)] = value
    return flat


def _from_pandas(table: Any, source: str) -> Sheet:
    geometry = crs = None
    if name := getattr(table, "active_geometry_name", None):
        geometry = pl.Series(table[name].to_wkb().tolist(), dtype=pl.Binary)
        crs = table.crs.to_wkt() if table.crs else None
        table = table.drop(columns=name)
    if any(table.index.names):
        table = table.reset_index()
    cells = table.astype(object).where(table.notna(), None)
    names = distinct_names([str(name) for name in table.columns], source)
    columns = {name: cells.iloc[:, i].tolist() for i, name in enumerate(names)}
    return Sheet(source, _frame(columns, source), geometry=geometry, crs=crs)


def _frame(columns: Mapping[Any, list[Any]], source: str) -> pl.DataFrame:
    if len({len(cells) for cells in columns.values()}) > 1:
        raise InputError(f"{source} has columns of different lengths.")
    names = distinct_names(list(columns), source)
    return pl.DataFrame(list(map(_column, names, columns.values())))


def _column(name: str, cells: list[Any]) -> pl.Series:
    """Numbers or booleans where every cell is one, and otherwise text."""
    cells = [cell.item() if hasattr(cell, "item") else cell for cell in cells]
    kinds = {type(cell) for cell in cells} - {type(None)}
    fits = int not in kinds or all(abs(cell) < 2**53 for cell in cells if type(cell) is int)
    for allowed, dtype in (({bool}, pl.Boolean), ({int}, pl.Int64), ({int, float}, pl.Float64)):
        if kinds and kinds <= allowed and fits:
            return pl.Series(name, cells, dtype=dtype, strict=False)
    return pl.Series(name, [_text(cell) for cell in cells], dtype=pl.String)


def _text(cell: Any) -> str | None:
    if cell is None or cell != cell:
        return None
    if isinstance(cell, list | dict):
        cell = json.dumps(cell, ensure_ascii=False, default=str)
    # JSON can spell half of a surrogate pair, which is no character.
    return str(cell).encode(errors="replace").decode()
