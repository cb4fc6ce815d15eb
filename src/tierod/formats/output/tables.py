"""A table, in one piece or many, to CSV, Parquet or JSON."""

from collections.abc import Iterable
from pathlib import Path
from tempfile import TemporaryDirectory

import polars as pl

_PLAIN_NUMBER = r"^-?(0|[1-9]\d{0,14})(\.\d+)?$"
_FORMULA_START = r"^\s*[=+\-@]"
_HARMLESS = r"^\s*([+\-]?[\d.,]*\d([eE][+\-]?\d+)?|-+)\s*$"


def number_types(frames: Iterable[pl.DataFrame]) -> dict[str, pl.DataType]:
    """The text columns that hold plain numbers in every piece. A code such as 084005 is none."""
    found: dict[str, pl.DataType] = {}
    text: set[str] = set()
    for frame in frames:
        for column in frame.select(pl.col(pl.String)).drop(text):
            if not all(
                part.str.contains(_PLAIN_NUMBER).all() for part in (column.head(99), column)
            ):
                text.add(column.name)
            elif column.str.contains(".", literal=True).any():
                found[column.name] = pl.Float64()
            elif column.count():
                found.setdefault(column.name, pl.Int64())
    return {name: dtype for name, dtype in found.items() if name not in text}


def write_csv(frames: Iterable[pl.DataFrame], path: Path, decimal_comma: bool = False) -> None:
    """UTF-8 with the mark that Excel needs. Text that Excel would run gets an apostrophe first."""
    separator = ";" if decimal_comma else ","
    with path.open("wb") as file:
        for frame in frames:
            if not file.tell():
                headings = pl.DataFrame(
                    [_defused(pl.Series(frame.columns)).to_list()], orient="row"
                )
                headings.write_csv(
                    file, include_bom=True, include_header=False, separator=separator
                )
            safe = frame.with_columns(_defused(column) for column in frame)
            safe.write_csv(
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


def write_parquet(frames: Iterable[pl.DataFrame], path: Path) -> None:
    with TemporaryDirectory(dir=path.parent) as folder:
        parts = []
        for i, frame in enumerate(frames):
            frame.write_ipc(Path(folder, str(i)), compression="lz4")
            parts.append(pl.scan_ipc(Path(folder, str(i)), glob=False))
        with path.open("wb") as file:
            pl.concat(parts, how="vertical_relaxed").sink_parquet(file)


def write_json(frames: Iterable[pl.DataFrame], path: Path) -> None:
    with path.open("w", encoding="utf-8") as file:
        for frame in frames:
            file.write(("," if file.tell() else "[") + frame.write_json()[1:-1])
        file.write("]")
