"""OpenQuake's exposure: an NRML file that names its CSV files, or holds its assets itself."""

from dataclasses import replace
from pathlib import Path
from xml.etree.ElementTree import Element

import polars as pl

from tierod.core.errors import InputError
from tierod.formats.numbers import parse_numbers
from tierod.formats.sheets import read_sheet
from tierod.formats.sheets.records import from_python
from tierod.formats.sheets.sheet import Sheet, SheetOptions
from tierod.formats.xml_file import named, only, read_xml

_BUILDING_COSTS = ("structural", "nonstructural")


def read(path: Path, options: SheetOptions) -> Sheet:
    """Adds `value`: the row's structural and non-structural cost, however it was stated."""
    model = only(read_xml(path), "exposureModel", str(path))
    names = (only(model, "assets", str(path)).text or "").split()
    sheets = [_table(path, name, options) for name in names] or [
        from_python(list(map(_record, named(model, "asset"))))
    ]
    frame = pl.concat((sheet.frame for sheet in sheets), how="diagonal_relaxed")
    for field in named(model, "field"):
        given, meant = field.get("input", ""), field.get("oq", "")
        meant = field.get("type", "") if meant == "value" else meant
        if given in frame.columns and meant not in frame.columns:
            frame = frame.with_columns(pl.col(given).alias(meant))
    if (value := _value(frame, model, path)) is not None and "value" not in frame.columns:
        frame = frame.with_columns(value=value)
    if len(names) == 1:
        return replace(sheets[0], frame=frame)
    return Sheet(str(path), frame)


def _table(path: Path, name: str, options: SheetOptions) -> Sheet:
    file = path.parent / name
    if file.suffix.lower() != ".csv" or not file.resolve().is_relative_to(path.parent.resolve()):
        raise InputError(f'{path} names "{name}", which is no CSV file in or under its own folder.')
    return read_sheet(file, options).whole()


def _record(asset: Element) -> dict[str, str | None]:
    record: dict[str, str | None] = dict(asset.attrib)
    for tag in ("location", "tags"):
        record |= {k: v for element in named(asset, tag) for k, v in element.attrib.items()}
    record |= {cost.get("type", ""): cost.get("value") for cost in named(asset, "cost")}
    return record | {e.get("period", ""): e.get("occupants") for e in named(asset, "occupancy")}


def _value(frame: pl.DataFrame, model: Element, path: Path) -> pl.Series | None:
    def column(name: str) -> pl.Series:
        if name not in frame.columns:
            raise InputError(f'{path}: its costs need a column "{name}".')
        return parse_numbers(frame[name])

    area_is_per_building = any(area.get("type") == "per_asset" for area in named(model, "area"))
    total = None
    for cost in named(model, "costType"):
        if cost.get("name") not in _BUILDING_COSTS:
            continue
        kind, values = cost.get("type"), column(cost.get("name", ""))
        if kind == "per_area":
            values *= column("area")
        if kind == "per_asset" or (kind == "per_area" and area_is_per_building):
            values *= column("number")
        total = values if total is None else total + values
    return total
