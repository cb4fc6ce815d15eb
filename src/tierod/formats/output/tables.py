"""A table to CSV, Parquet or JSON."""

from collections.abc import Iterable
from pathlib import Path

import polars as pl

from tierod.core.phrases import say
from tierod.core.progress import Progress, silent

_PIECE = 250_000
_PLAIN_NUMBER = r"^-?(0|[1-9]\d{0,14})(\.\d+)?$"
_FORMULA_START = r"^\s*[=+\-@]"
_HARMLESS = r"^\s*([+\-]?[\d.,]*\d([eE][+\-]?\d+)?|-+)\s*$"


def typed(frame: pl.DataFrame, columns: Iterable[str] | None = None) -> pl.DataFrame:
    """With text columns of plain numbers as numbers. A code such as 084005 stays text."""

    def numbers(column: pl.Series) -> pl.Series:
        if column.dtype != pl.String or not column.count():
            return column
        if not all(part.str.contains(_PLAIN_NUMBER).all() for part in (column.head(99), column)):
            return column
        return column.cast(pl.Float64 if column.str.contains(".", literal=True).any() else pl.Int64)

    return frame.with_columns(
        numbers(frame[name]) for name in (frame.columns if columns is None else columns)
    )


def write_csv(
    frame: pl.DataFrame, path: Path, decimal_comma: bool = False, progress: Progress = silent
) -> None:
    """UTF-8 with the mark that Excel needs. Text that Excel would run gets an apostrophe first."""
    separator = ";" if decimal_comma else ","
    headings = _defused(pl.Series(frame.columns)).to_list()
    with path.open("wb") as file:
        pl.DataFrame([headings], orient="row").write_csv(
            file, include_bom=True, include_header=False, separator=separator
        )
        for start in range(0, frame.height, _PIECE):
            progress(say("Writing"), start / frame.height)
            piece = frame.slice(start, _PIECE)
            piece = piece.with_columns(_defused(column) for column in piece)
            piece.write_csv(
                file, include_header=False, separator=separator, decimal_comma=decimal_comma
            )


def _defused(column: pl.Series) -> pl.Series:
    if column.dtype == pl.Categorical or column.dtype == pl.Enum:
        column = column.cast(pl.String)
    if column.dtype == pl.Duration:
        return column.dt.to_string()
    if column.dtype != pl.String:
        return column
    suspect = column.str.contains(_FORMULA_START)
    if not suspect.any():
        return column
    runs = (suspect & ~column.str.contains(_HARMLESS)).fill_null(False)
    return ("'" + column).zip_with(runs, column).alias(column.name)


def write_parquet(frame: pl.DataFrame, path: Path) -> None:
    with path.open("wb") as file:
        frame.write_parquet(file)


def write_json(frame: pl.DataFrame, path: Path) -> None:
    with path.open("wb") as file:
        frame.write_json(file)
