"""Excel and OpenDocument workbooks."""

import re
import zipfile
from dataclasses import replace
from pathlib import Path

import fastexcel
import polars as pl

from tierod.core.errors import InputError, listing
from tierod.core.phrases import say
from tierod.formats.archives import members_ending, open_zip
from tierod.formats.sheets import delimited
from tierod.formats.sheets.sheet import (
    HEADER_ROWS,
    Sheet,
    SheetOptions,
    choose_layer,
    distinct_names,
    filled,
    find_header,
    skipped_remark,
    tidy,
)
from tierod.formats.text import MIB

MAX_CELLS = 100_000_000
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"


def read(path: Path, options: SheetOptions) -> Sheet:
    data = path.read_bytes()
    if zipfile.is_zipfile(path):
        _check_extent(path)
    elif not data.startswith((_OLD_EXCEL, b"PK")):
        # Many databases export text under an Excel ending.
        return delimited.parse(data, str(path), options)
    try:
        workbook = fastexcel.read_excel(data)
        name = _choose_sheet(workbook, str(path), options)
        sheet = _read_sheet(workbook, name, str(path), options)
    except fastexcel.FastExcelError as error:
        cause = str(error).splitlines()[0]
        raise InputError(f"{path} is damaged or has a password ({cause}).") from None
    if others := [other for other in workbook.sheet_names if other != name]:
        remark = say('Read sheet "{name}", not {others}.', name=name, others=listing(others))
        return replace(sheet, remarks=(remark, *sheet.remarks))
    return sheet


def _check_extent(path: Path) -> None:
    """A sheet is held as a full rectangle, so one stray cell far away would fill the memory."""
    with open_zip(path) as archive:
        for name in members_ending(archive, (".xml",)):
            if "worksheets/" not in name:
                continue
            rows = columns = 0
            with archive.open(name) as member:
                while block := member.read(16 * MIB):
                    cells = re.findall(rb' r="([A-Z]{1,3})(\d{1,7})"[^>/]*>', block)
                    rows = max([rows, *(int(row) for _, row in cells[-1:])])
                    columns = max([columns, *map(_column_number, {c for c, _ in cells})])
            if rows * columns > MAX_CELLS:
                raise InputError(
                    f"{path} has a sheet of {rows:,} rows by {columns:,} columns; the limit is "
                    f"{MAX_CELLS:,} cells. Delete stray cells far from the table, or use CSV."
                )


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**i for i, letter in enumerate(reversed(letters)))


def _top_rows(workbook: fastexcel.ExcelReader, name: str) -> list[tuple[str | None, ...]]:
    top = workbook.load_sheet(
        name, header_row=None, skip_rows=0, n_rows=HEADER_ROWS, dtypes="string"
    )
    return top.to_polars().rows()


def _choose_sheet(workbook: fastexcel.ExcelReader, source: str, options: SheetOptions) -> str:
    """Unless the user names it, the sheet with clearly the most known headings."""
    names = workbook.sheet_names
    if options.layer is None and len(names) > 1:
        known = {}
        for name in names:
            if rows := _top_rows(workbook, name):
                header = filled(rows[find_header(rows, options.is_heading)])
                known[name] = sum(map(options.is_heading, header))
        names = [name for name in known if 2 * known[name] >= max(known.values())]
    return choose_layer(names, options.layer, source)


def _read_sheet(
    workbook: fastexcel.ExcelReader, name: str, source: str, options: SheetOptions
) -> Sheet:
    top = _top_rows(workbook, name)
    if not top:
        raise InputError(f'{source}: sheet "{name}" is empty.')
    header = find_header(top, options.is_heading)
    body = workbook.load_sheet(name, header_row=None, skip_rows=header + 1, schema_sample_rows=None)
    frame = body.to_polars()
    frame.columns = distinct_names(top[header], source)
    frame = frame.with_columns(_whole_numbers(column) for column in frame)
    lines = pl.int_range(header + 2, header + 2 + frame.height, eager=True).alias("row")
    frame, lines = tidy(frame, top[header], lines)
    return Sheet(source, frame, lines, remarks=skipped_remark(top[:header]))


def _whole_numbers(column: pl.Series) -> pl.Series:
    """Workbooks hold every number as a float, and identifier 7 should not become 7.0."""
    if column.dtype == pl.Float64 and ((column == column.round()) & (column.abs() < 2**53)).all():
        return column.cast(pl.Int64)
    return column
