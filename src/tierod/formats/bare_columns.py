"""Columns of numbers with no header to speak of, as instruments and old programs write them."""

import re

import numpy as np

from tierod.core.arrays import Floats
from tierod.core.errors import InputError

NUMBER = re.compile(r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?")


def bare_columns(text: str, source: str) -> tuple[str, Floats]:
    """The lines above a block of numbers, and the block."""
    lines = text.replace('"', "").replace("−", "-").split("\n")
    first = next((i for i, line in enumerate(lines) if _is_numbers(line)), None)
    if first is None:
        raise InputError(f"{source} holds no columns of numbers.")
    body = [
        (i, line.strip()) for i, line in enumerate(lines[first:], first + 1) if line.strip(" \t,;")
    ]
    body = [(i, line) for i, line in body if not line.startswith("#")]
    sample = "\n".join(line for _, line in body[:500])
    has_other_separator = bool(re.search(r";|\t|\d +[-+\d]", sample))
    # With neither points nor another separator, "0,25" is one number and not two.
    commas_are_decimal = "." not in sample and (has_other_separator or body[0][1].count(",") <= 1)
    rows = [
        re.split(r"[\s;,]+", (line.replace(",", ".") if commas_are_decimal else line).strip(";, "))
        for _, line in body
    ]
    for (number, line), cells in zip(body, rows, strict=True):
        if len(cells) != len(rows[0]) or not all(map(NUMBER.fullmatch, cells)):
            raise InputError(
                f'{source}, line {number}: "{line[:60]}" should be {len(rows[0])} number(s).'
            )
    return "\n".join(lines[:first]), np.array(rows, dtype=float)


def _is_numbers(line: str) -> bool:
    return any(c.isdigit() for c in line) and not line.strip("0123456789 \t.,;eE+-")
