"""Tables to an Excel workbook, in which text stays text."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import polars as pl
import xlsxwriter
from xlsxwriter.exceptions import FileCreateError

from tierod.core.errors import InputError
from tierod.core.phrases import say
from tierod.core.progress import Progress, silent

MAX_ROWS = 1_048_575
MAX_CHARACTERS = 32_767


def write_workbook(
    sheets: Mapping[str, pl.DataFrame],
    path: Path,
    number_formats: Mapping[str, str],
    progress: Progress = silent,
) -> None:
    for frame in sheets.values():
        _check_fits(frame, path)
    options = {"constant_memory": True, "use_zip64": True, "tmpdir": str(path.parent)}
    workbook = xlsxwriter.Workbook(str(path), options)
    for name, frame in sheets.items():
        _write_sheet(workbook, name, frame, number_formats, progress)
    try:
        workbook.close()
    except FileCreateError as error:
        raise error.args[0] from None


def _check_fits(frame: pl.DataFrame, path: Path) -> None:
    if frame.height > MAX_ROWS:
        raise InputError(
            f"{path.name}: Excel holds {MAX_ROWS:,} rows, not {frame.height:,}. Use .csv or .gpkg."
        )
    for column in frame.select(pl.col(pl.String)):
        if (column.str.len_chars() > MAX_CHARACTERS).any():
            raise InputError(
                f'{path.name}: column "{column.name}" has a cell of more than {MAX_CHARACTERS:,} '
                "characters, which Excel would cut. Use .csv or .gpkg."
            )


def _write_sheet(
    workbook: Any,
    name: str,
    frame: pl.DataFrame,
    number_formats: Mapping[str, str],
    progress: Progress,
) -> None:
    sheet = workbook.add_worksheet(name)
    heading = workbook.add_format({"bold": True, "bottom": 1, "bg_color": "#F2EFE9"})
    frame = frame.with_columns(map(_plain_cells, frame))
    for i, column in enumerate(frame):
        pattern = number_formats.get(column.name) if column.dtype.is_numeric() else None
        style = workbook.add_format({"num_format": pattern}) if pattern else None
        sheet.set_column(i, i, _width(column), style)
        _write_text(sheet, 0, i, column.name, heading)
    for row, cells in enumerate(frame.iter_rows(), 1):
        if row % 5000 == 0:
            progress(say("Writing"), row / frame.height)
        for i, cell in enumerate(cells):
            if isinstance(cell, str):
                _write_text(sheet, row, i, cell)
            elif cell is not None:
                sheet.write(row, i, cell)
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, frame.height, frame.width - 1)


def _plain_cells(column: pl.Series) -> pl.Series:
    if column.dtype.is_float():
        return column.fill_nan(None) if not column.is_infinite().any() else column.cast(pl.String)
    if column.dtype.is_temporal():
        return column.dt.to_string()
    return (
        column
        if column.dtype.is_numeric() or column.dtype == pl.Boolean
        else column.cast(pl.String)
    )


def _write_text(sheet: Any, row: int, column: int, text: str, style: Any = None) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would take this for its own markup and leave it unescaped.
        sheet.write_rich_string(row, column, text[0], text[1], text[2:])
    else:
        sheet.write_string(row, column, text, style)


def _width(column: pl.Series) -> int:
    longest = 9
    if column.dtype == pl.String:
        longest = max(column.head(200).str.len_chars().drop_nulls(), default=0)
    return min(max(longest + 1, len(column.name) + 4), 45)
