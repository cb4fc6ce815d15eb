"""Columns of numbers with no header to speak of, as instruments and old programs write them."""

import re
from collections import Counter

import numpy as np

from tierod.core.arrays import Floats
from tierod.core.errors import InputError

NUMBER = re.compile(r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?")
_NO_VALUE = re.compile(r"#[^\s,;]+[!?]|#?n/[ad]|#Δ/Υ|[+-]?(?:nan|inf)|na|null", re.IGNORECASE)
"""What spreadsheets, in any language, and programs write where a number failed."""

_LARGEST = 1e30

Line = tuple[int, str]


def bare_columns(text: str, source: str, may_end_short: bool = False) -> tuple[str, Floats]:
    """The lines above a block of numbers, and the block.

    If it `may_end_short`, a shorter last line is filled up with NaN.
    """
    lines = text.replace('"', "").replace("−", "-").split("\n")
    filled = [(i, line.strip()) for i, line in enumerate(lines, 1) if _has_cells(line)]
    first = _first_row(filled, source)
    body = filled[first:]
    sample = "\n".join(line for _, line in body[:500])
    has_other_separator = bool(re.search(r";|\t|\d +[-+\d]", sample))
    # With neither points nor another separator, "0,25" is one number and not two.
    commas_are_decimal = "." not in sample and (has_other_separator or body[0][1].count(",") <= 1)
    rows = [_cells(line, commas_are_decimal) for _, line in body]
    # The usual width and not the first, so that a fault in the first row is blamed on it.
    widths = Counter(map(len, rows))
    width = max(widths, key=lambda n: (widths[n], n))

    spoilt = first
    while spoilt and _is_spoilt_row(filled[spoilt - 1][1], width, commas_are_decimal):
        spoilt -= 1
    if spoilt < first:
        raise _fault(source, filled[spoilt], width, " If it is a heading, put # before it.")
    lacking = max(width - len(rows[-1]), 0) if may_end_short else 0
    for line, cells in zip(body, rows, strict=True):
        expected = width - lacking if line is body[-1] else width
        if len(cells) != expected or not all(map(NUMBER.fullmatch, cells)):
            raise _fault(source, line, width)
    rows[-1] += ["nan"] * lacking
    block = np.array(rows, dtype=float)
    if (absurd := (np.abs(block) > _LARGEST).any(axis=1)).any():
        raise _fault(source, body[int(absurd.argmax())], block.shape[1], " One is far too large.")
    return "\n".join(lines[: body[0][0] - 1]), block


def _has_cells(line: str) -> bool:
    """Neither empty nor a comment. A spreadsheet's #VALUE! is no comment."""
    text = line.strip(" \t\r,;")
    return bool(text) and (not text.startswith("#") or bool(_NO_VALUE.match(text)))


def _first_row(lines: list[Line], source: str) -> int:
    first = next((i for i, (_, line) in enumerate(lines) if _is_numbers(line)), None)
    if first is not None:
        return first
    for number, line in lines:
        cells = _cells(line, commas_are_decimal=False)
        words = [cell for cell in cells if not NUMBER.fullmatch(cell)]
        if words and 2 * len(words) <= len(cells):
            raise InputError(
                f'{source}, line {number}: "{words[0][:60]}" is not a number, and no line is free '
                "of text. Remove any column of text."
            )
    raise InputError(f"{source} holds no columns of numbers.")


def _is_numbers(line: str) -> bool:
    return any(c.isdigit() for c in line) and not line.strip("0123456789 \t.,;eE+-")


def _cells(line: str, commas_are_decimal: bool) -> list[str]:
    return re.split(
        r"[\s;,]+", (line.replace(",", ".") if commas_are_decimal else line).strip(";, ")
    )


def _is_spoilt_row(line: str, width: int, commas_are_decimal: bool) -> bool:
    """Whether a line just above the block is a row of it with a bad cell, and not a heading."""
    cells = _cells(line, commas_are_decimal)
    numbers = [bool(NUMBER.fullmatch(cell)) for cell in cells]
    if all(
        is_number or _NO_VALUE.fullmatch(c) for c, is_number in zip(cells, numbers, strict=True)
    ):
        return True
    # A heading such as "dt 0.01" or "2009 Aquila earthquake" holds a number too.
    fits = len(cells) == width and any(numbers) and not cells[0][:1].isalpha()
    return width > 1 and (fits or sum(numbers) >= width)


def _fault(source: str, line: Line, width: int, mend: str = "") -> InputError:
    number, text = line
    return InputError(f'{source}, line {number}: "{text[:60]}" should be {width} number(s).{mend}')
