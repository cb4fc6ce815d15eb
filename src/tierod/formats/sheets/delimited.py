"""CSV and its kin, with the separator, the encoding and the header found from the content."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from pathlib import Path
from typing import BinaryIO

import polars as pl

from tierod.core.errors import InputError
from tierod.core.phrases import say
from tierod.formats.sheets.sheet import (
    HEADER_ROWS,
    Sheet,
    SheetOptions,
    distinct_names,
    filled,
    find_header,
    skipped_remark,
    tidy,
)
from tierod.formats.text import MIB, decode

SEPARATORS = "\t;,|"
MAX_CELL = 16 * MIB
BLOCK_BYTES = 12 * MIB
_LINES_IN_A_CELL = 10_000
_SAMPLE_BYTES = MIB // 2

Row = tuple[int, list[str]]
"""The line on which a row starts, and its cells."""


def read(path: Path, options: SheetOptions) -> Sheet:
    with path.open("rb") as file:
        first = _next_block(file)
        start = file.tell()
        if b"\0" in first or not file.read(1):  # UTF-16 cannot be cut at a byte that ends a line.
            return parse(path.read_bytes() if b"\0" in first else first, str(path), options)
    sheet, layout = _parse_start(first, str(path), options, is_whole=False)
    rest = partial(_further_pieces, path, start, layout)
    return replace(sheet, rest=rest, share_read=start / path.stat().st_size)


def _next_block(file: BinaryIO) -> bytes:
    """Some megabytes that end with a line, and not inside a quoted cell."""
    parts = [file.read(BLOCK_BYTES), file.readline()]
    quotes = sum(part.count(b'"') for part in parts)
    # A stray quote never closes, so the search for the end of the cell must give up.
    while quotes % 2 and len(parts) < _LINES_IN_A_CELL:
        parts.append(file.readline())
        quotes += parts[-1].count(b'"')
    return b"".join(parts)


@dataclass(frozen=True)
class _Layout:
    separator: str
    names: list[str]
    encoding: str | None
    lines_read: int


def _further_pieces(path: Path, start: int, layout: _Layout) -> Iterator[Sheet]:
    encoding, before = layout.encoding, layout.lines_read
    with path.open("rb") as file:
        file.seek(start)
        while block := _next_block(file):
            decoded = decode(block, str(path), encoding)
            encoding = encoding or decoded.assumed
            frame, lines = _read_body(decoded.utf8, layout, str(path), skip=0, before=before)
            before += decoded.utf8.count(b"\n")
            yield Sheet(str(path), *tidy(frame, layout.names, lines))


def _read_body(
    data: bytes, layout: _Layout, source: str, skip: int, before: int = 0
) -> tuple[pl.DataFrame, pl.Series]:
    """The rows after the first `skip` lines of a block that has `before` lines above it."""
    body = _read_quickly(data, layout.separator, layout.names, skip)
    frame, lines = body or _read_carefully(data.decode(), layout, skip, source, before)
    return frame, (lines + before).alias("line")


def parse(raw: bytes, source: str, options: SheetOptions) -> Sheet:
    return _parse_start(raw, source, options, is_whole=True)[0]


def _parse_start(
    raw: bytes, source: str, options: SheetOptions, is_whole: bool
) -> tuple[Sheet, _Layout]:
    if raw.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError(f"{source} is a spreadsheet, not text. Give it the ending .xlsx or .xls.")
    decoded = decode(raw, source, options.encoding)
    data = decoded.utf8
    csv.field_size_limit(max(csv.field_size_limit(), MAX_CELL))

    stated = re.match(rb'"?sep=([ -~\t])"?[^\w\n]*\n', data, re.IGNORECASE)
    if stated:
        data = data[stated.end() - 1 :]
    sample = data[:_SAMPLE_BYTES].decode(errors="ignore")
    separator = stated[1].decode() if stated else _find_separator(sample, options)
    top = _top_rows(sample, separator)
    if not any(filled(cells) for _, cells in top):
        raise InputError(f"{source} is empty.")
    header = find_header([cells for _, cells in top], options.is_heading)
    header_line, headings = top[header]
    names = distinct_names(headings, source)

    layout = _Layout(separator, names, options.encoding or decoded.assumed, data.count(b"\n"))
    frame, lines = _read_body(data, layout, source, skip=header_line)
    # A nameless column that is empty so far may be filled further down.
    frame, lines = tidy(frame, headings if is_whole else names, lines)

    above = [cells for _, cells in top[:header]]
    remarks = skipped_remark(above)
    if decoded.assumed:
        remarks += (
            say(
                "Read as {code} text; if accents look wrong, give --encoding.", code=decoded.assumed
            ),
        )
    sheet = Sheet(
        source,
        frame,
        lines,
        preamble="\n".join(" ".join(filled(cells)) for cells in above),
        points_are_decimal=separator == ",",
        remarks=remarks,
    )
    return sheet, layout


def _rows(text: str, separator: str, strict: bool) -> Iterator[Row]:
    reader = csv.reader(
        io.StringIO(text), delimiter=separator, strict=strict, skipinitialspace=True
    )
    line = 1
    try:
        for cells in reader:
            yield line, cells
            line = reader.line_num + 1
    except csv.Error:
        raise _BrokenQuoteError(line) from None


class _BrokenQuoteError(Exception):
    def __init__(self, line: int) -> None:
        self.line = line


def _top_rows(sample: str, separator: str) -> list[Row]:
    return list(islice(_rows(sample, separator, strict=False), 2 * HEADER_ROWS))


def _find_separator(sample: str, options: SheetOptions) -> str:
    """The one that brings out most known headings, and then the most rows of one width."""

    def merit(separator: str) -> tuple[int, int]:
        rows = [cells for _, cells in _top_rows(sample, separator) if filled(cells)]
        if not rows:
            return 0, 0
        header = rows[find_header(rows, options.is_heading)]
        widths = Counter(len(cells) for cells in rows)
        return sum(map(options.is_heading, header)), widths[len(header)] * (len(header) > 1)

    return max(SEPARATORS, key=merit)


def _read_quickly(
    data: bytes, separator: str, names: list[str], header_line: int
) -> tuple[pl.DataFrame, pl.Series] | None:
    """The rows of a regular file with one row a line; None for any other."""
    if b'"' in data and (b'\\"' in data or f'{separator} "'.encode() in data):
        return None
    try:
        frame = pl.read_csv(
            data,
            separator=separator,
            has_header=False,
            skip_lines=header_line,
            schema=dict.fromkeys(names, pl.String),
        )
    except pl.exceptions.PolarsError:
        return None
    last_line = data.count(b"\n") + (not data.endswith(b"\n"))
    if frame.height != last_line - header_line:
        return None
    return frame, pl.int_range(header_line + 1, last_line + 1, eager=True)


def _read_carefully(
    text: str, layout: _Layout, skip: int, source: str, before: int
) -> tuple[pl.DataFrame, pl.Series]:
    separator, names = layout.separator, layout.names
    rows = [row for row in _all_rows(text, separator, source, before) if row[0] > skip]
    width = len(names)
    for line, cells in rows:
        if filled(cells[width:]):
            raise InputError(
                f"{source}, line {before + line}: {len(cells)} cells under a header of {width}. "
                "A cell that "
                f'holds "{separator}", a decimal comma too, must stand in double quotes.'
            )
    columns = {
        name: [cells[i] or None if i < len(cells) else None for _, cells in rows]
        for i, name in enumerate(names)
    }
    frame = pl.DataFrame(columns, schema=dict.fromkeys(names, pl.String))
    return frame, pl.Series([line for line, _ in rows], dtype=pl.Int64)


def _all_rows(text: str, separator: str, source: str, before: int) -> list[Row]:
    """By the standard; else with quotes escaped by backslashes; else as Excel would."""
    try:
        return list(_rows(text, separator, strict=True))
    except _BrokenQuoteError as error:
        broken = before + error.line
    for attempt, strict in ((text.replace('\\"', '""'), True), (text, False)):
        try:
            rows = list(_rows(attempt, separator, strict))
        except _BrokenQuoteError:
            continue
        # Read leniently, a quote that never closes would swallow the rows after it.
        if strict or not any("\n" in cell for _, cells in rows for cell in cells):
            return rows
    raise InputError(f'{source}, line {broken}: a double quote (") opens here and does not close.')
