"""A table as it was read, and what every reader does to get one."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from textwrap import shorten
from typing import Any

import polars as pl

from tierod.core.errors import InputError, did_you_mean, listing
from tierod.core.phrases import say
from tierod.formats.numbers import find_decimal_mark, parse_number, parse_numbers

PIECE_ROWS = 400_000
MAX_COLUMNS = 2000
HEADER_ROWS = 50
"""How far down the header may be."""


@dataclass(frozen=True)
class SheetOptions:
    is_heading: Callable[[str], bool]
    """Tells the headings that the caller knows, which find the header under a title."""
    encoding: str | None = None
    layer: str | None = None
    decimal_mark: str | None = None

    def __post_init__(self) -> None:
        if self.decimal_mark not in (None, ".", ","):
            raise InputError(f'The decimal mark is "." or ",", not "{self.decimal_mark}".')


@dataclass(frozen=True)
class Sheet:
    source: str
    frame: pl.DataFrame
    lines: pl.Series | None = None
    """Each row's line in a text file or row in a spreadsheet, where the format has them."""
    preamble: str = ""
    """What stands above the header."""
    geometry: pl.Series | None = None
    """Each row's shape as WKB."""
    crs: str | None = None
    points_are_decimal: bool = True
    remarks: tuple[str, ...] = ()
    rest: Callable[[], Iterator["Sheet"]] | None = None
    """Reads the further pieces of a file so large that `frame` is only its start."""
    share_read: float = 1.0
    offset: int = 0
    """The number of rows before this piece."""

    def pieces(self) -> Iterator["Sheet"]:
        """All of the table, in pieces whose bounds depend on the table alone."""
        offset = 0
        for part in chain([self], self.rest() if self.rest else ()):
            for start in range(0, part.frame.height, PIECE_ROWS):
                rows = slice(start, start + PIECE_ROWS)
                lines, shapes = (s if s is None else s[rows] for s in (part.lines, part.geometry))
                frame = part.frame[rows]
                yield replace(
                    self, frame=frame, lines=lines, geometry=shapes, rest=None, offset=offset
                )
                offset += frame.height

    def expected_rows(self) -> float:
        """For a progress bar: exact, or judged from the share of the file that `frame` took."""
        return self.frame.height / self.share_read

    def whole(self) -> "Sheet":
        if self.rest is None:
            return self
        parts = [self, *self.rest()]
        lines = [part.lines for part in parts if part.lines is not None]
        frame = pl.concat(part.frame for part in parts)
        return replace(self, frame=frame, lines=pl.concat(lines) if lines else None, rest=None)

    def where(self, row: int) -> str:
        if self.lines is None:
            return f"{self.source}, record {self.offset + row + 1}"
        return f"{self.source}, {self.lines.name} {self.lines[row]}"

    def large_numbers(self, column: str) -> pl.Series:
        """A column of a table of numbers, which may be written with a thousands mark."""
        cells = self.frame[column]
        mend = "Write it with no thousands mark, or add a zero to its decimals."
        mark = find_decimal_mark(cells, self.source, self.points_are_decimal, self.frame, mend)
        return parse_numbers(cells, mark)


def filled(row: Sequence[Any]) -> list[str]:
    return [text for cell in row if cell is not None and (text := str(cell).strip())]


def find_header(rows: Sequence[Sequence[Any]], is_heading: Callable[[str], bool]) -> int:
    """The row with most known headings; failing any, the first of more than half the width."""
    cells = [filled(row) for row in rows[:HEADER_ROWS]]
    widest = max(map(len, cells), default=0)

    def known(row: list[str]) -> int:
        is_data = 2 * sum(parse_number(cell) is not None for cell in row) > len(row)
        return 0 if is_data or 4 * len(row) < widest else sum(map(is_heading, row))

    # Nothing under the first full row can be the header, unless it is a second row of headings.
    full = next((i for i, row in enumerate(cells) if len(row) == widest), 0)
    scores = [known(row) for row in cells[: full + 2]]
    if full + 1 < len(scores) and scores[-1] < 2:
        scores.pop()
    if any(scores):
        return max(range(len(scores)), key=lambda i: (scores[i], len(cells[i])))
    return next((i for i, row in enumerate(cells) if 2 * len(row) > widest), 0)


def distinct_names(headings: Sequence[Any], source: str, ignore_case: bool = False) -> list[str]:
    """A name for every column: blank ones are numbered, and repeats get a suffix."""
    if len(headings) > MAX_COLUMNS:
        raise InputError(f"{source} has {len(headings):,} columns; the limit is {MAX_COLUMNS:,}.")
    names: dict[str, str] = {}
    for position, heading in enumerate(headings, 1):
        name = stem = " ".join(str(heading or "").split()) or f"column_{position}"
        repeat = 1
        while (key := name.lower() if ignore_case else name) in names:
            repeat += 1
            name = f"{stem}_{repeat}"
        names[key] = name
    return list(names.values())


def tidy(
    frame: pl.DataFrame, headings: Sequence[Any], lines: pl.Series
) -> tuple[pl.DataFrame, pl.Series]:
    """Without the rows that are empty, and the columns that are both empty and nameless."""
    nameless = [name for name, h in zip(frame.columns, headings, strict=True) if not filled([h])]
    frame = frame.drop(name for name in nameless if not _has_content(frame[name]).any())
    empty = pl.Series(range(frame.height), dtype=pl.UInt32)
    for column in frame:
        if empty.is_empty():
            break
        empty = empty.filter(~_has_content(column if len(empty) == len(column) else column[empty]))
    if empty.is_empty():
        return frame, lines
    keep = pl.repeat(True, frame.height, eager=True).scatter(empty, False)
    return frame.filter(keep), lines.filter(keep)


def _has_content(cells: pl.Series) -> pl.Series:
    if cells.dtype == pl.String:
        return (cells.str.strip_chars() != "").fill_null(False)
    return cells.is_not_null()


def skipped_remark(rows: Sequence[Sequence[Any]]) -> tuple[str, ...]:
    above = [cells for row in rows if (cells := filled(row))]
    if not above:
        return ()
    start = shorten(" ".join(above[0])[:500], 80, placeholder=" ...")
    return (
        say(
            'Skipped above the header: {count} line(s), from "{start}".',
            count=len(above),
            start=start,
        ),
    )


def choose_layer(names: Sequence[str], wanted: str | None, source: str) -> str:
    """The sheet or layer that the user named, or the only one."""
    if wanted is None:
        if len(names) == 1:
            return names[0]
        if not names:
            raise InputError(f"{source} holds no table.")
        raise InputError(
            f"{source} holds several tables: {listing(names)}. Name one, as in --layer "
            f'"{names[0]}".'
        )
    for name in names:
        if name.casefold() == wanted.casefold():
            return name
    raise InputError(f'{source} has no table "{wanted}". {did_you_mean(wanted, names)}')
