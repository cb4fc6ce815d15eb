"""CSV and its kin, with the separator, the encoding and the header found from the content."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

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
_SAMPLE_BYTES = MIB // 2

Row = tuple[int, list[str]]
"""The line on which a row starts, and its cells."""


def read(path: Path, options: SheetOptions) -> Sheet:
    return parse(path.read_bytes(), str(path), options)


def parse(raw: bytes, source: str, options: SheetOptions) -> Sheet:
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

    body = _read_quickly(data, separator, names, header_line)
    frame, lines = body or _read_carefully(data.decode(), separator, names, header_line, source)
    frame, lines = tidy(frame, headings, lines.alias("line"))

    above = [cells for _, cells in top[:header]]
    remarks = skipped_remark(above)
    if decoded.assumed:
        remarks += (
            say(
                "Read as {code} text; if accents look wrong, give --encoding.", code=decoded.assumed
            ),
        )
    return Sheet(
        source,
        frame,
        lines,
        preamble="\n".join(" ".join(filled(cells)) for cells in above),
        points_are_decimal=separator == ",",
        remarks=remarks,
    )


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
    text: str, separator: str, names: list[str], header_line: int, source: str
) -> tuple[pl.DataFrame, pl.Series]:
    rows = [row for row in _all_rows(text, separator, source) if row[0] > header_line]
    width = len(names)
    for line, cells in rows:
        if filled(cells[width:]):
            raise InputError(
                f"{source}, line {line}: {len(cells)} cells under a header of {width}. A cell that "
                f'holds "{separator}", a decimal comma too, must stand in double quotes.'
            )
    columns = {
        name: [cells[i] or None if i < len(cells) else None for _, cells in rows]
        for i, name in enumerate(names)
    }
    frame = pl.DataFrame(columns, schema=dict.fromkeys(names, pl.String))
    return frame, pl.Series([line for line, _ in rows], dtype=pl.Int64)


def _all_rows(text: str, separator: str, source: str) -> list[Row]:
    """By the standard; else with quotes escaped by backslashes; else as Excel would."""
    try:
        return list(_rows(text, separator, strict=True))
    except _BrokenQuoteError as error:
        broken = error.line
    for attempt, strict in ((text.replace('\\"', '""'), True), (text, False)):
        try:
            rows = list(_rows(attempt, separator, strict))
        except _BrokenQuoteError:
            continue
        # Read leniently, a quote that never closes would swallow the rows after it.
        if strict or not any("\n" in cell for _, cells in rows for cell in cells):
            return rows
    raise InputError(f'{source}, line {broken}: a double quote (") opens here and does not close.')
