"""Numbers as people write them: decimal commas, grouped thousands, Roman intensities."""

import re
from collections.abc import Iterable
from math import isfinite

import polars as pl

from tierod.core.errors import InputError
from tierod.hazard.intensity import HIGHEST, LOWEST

BLANKS = (
    *("", "-", "--", "–", "—", "?", "null", "nan", "na", "n/a", "#n/a", "#n/d", "n.a."),
    *("nd", "n.d.", "n/d", "unk", "unknown", "sconosciuto", "desconocido"),
)
"""What registers write for "no value"."""

_SPACES = r"[\s\u00a0\u202f'’€$]"
_EITHER_WAY = r"^[+-]?[1-9]\d{0,2}[.,]\d{3}$"
_GROUPED = {
    ".": r"^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$",
    ",": r"^[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$",
}
_ROMAN = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII")
_GREEK_LOOKALIKES = str.maketrans("ΙΧ", "IX")


def as_text(cells: pl.Series) -> pl.Series:
    """Trimmed text, null where the cell says "no value"."""
    text = cells.cast(pl.String).str.strip_chars()
    return text.set(text.str.to_lowercase().is_in(BLANKS).fill_null(False), None)


def parse_numbers(cells: pl.Series, decimal_mark: str | None = None) -> pl.Series:
    """Floats: null where a cell is blank, NaN where it holds something else than a number.

    With no `decimal_mark`, a lone point or comma is a decimal mark. That suits quantities that
    never reach a thousand; for others, see `find_decimal_mark`.
    """
    is_text = not cells.dtype.is_numeric()
    if is_text:
        cells = cells.cast(pl.String)
    numbers = cells.cast(pl.Float64, strict=False)
    if is_text and (decimal_mark == "," or numbers.null_count() > cells.null_count()):
        text = as_text(cells)
        numbers = _tidied(text, decimal_mark).cast(pl.Float64, strict=False)
        numbers = numbers.set(numbers.is_null() & text.is_not_null(), float("inf"))
    value = pl.first()
    finite = pl.when(value.is_infinite()).then(float("nan")).otherwise(value.fill_nan(None))
    return numbers.to_frame().select(finite.alias(cells.name)).to_series()


def _tidied(text: pl.Series, decimal_mark: str | None) -> pl.Series:
    cell = pl.first().str.replace_all(_SPACES, "").str.replace("−", "-", literal=True)
    bare = text.to_frame().select(cell)
    cell = pl.first()
    either_way = cell.str.contains(_EITHER_WAY)
    tidy = (
        pl.when(cell.str.contains(_GROUPED["."]) & (~either_way | (decimal_mark == ".")))
        .then(cell.str.replace_all(",", "", literal=True))
        .when(cell.str.contains(_GROUPED[","]) & (~either_way | (decimal_mark == ",")))
        .then(cell.str.replace_all(".", "", literal=True))
        .otherwise(cell)
    )
    return bare.select(tidy.str.replace(",", ".", literal=True)).to_series()


def find_decimal_mark(
    cells: pl.Series,
    source: str,
    points_are_decimal: bool,
    beside: Iterable[pl.Series] = (),
    mend: str = 'Say which sign is decimal: --decimal-mark "." or --decimal-mark ",".',
) -> str | None:
    """The decimal mark of a column whose values may pass a thousand, where 1.234 reads two ways.

    The column's other values decide, or else the columns `beside` it. Failing them, a point is
    decimal where the format says so.
    """
    if cells.dtype != pl.String or not cells.str.contains("[.,]").any():
        return None
    text = cells.str.strip_chars()
    doubtful = text.filter(text.str.contains(_EITHER_WAY))
    if doubtful.is_empty():
        return None
    marks = _clear_marks(cells) or {mark for other in beside for mark in _clear_marks(other)}
    if len(marks) == 1:
        return marks.pop()
    if points_are_decimal and not doubtful.str.contains(",", literal=True).any():
        return "."
    raise InputError(
        f'{source}, column "{cells.name}": "{doubtful[0]}" could hold a decimal mark or a '
        f"thousands mark. {mend}"
    )


def _clear_marks(cells: pl.Series) -> set[str]:
    """The decimal marks of the values that read only one way."""
    if cells.dtype != pl.String:
        return set()
    text = cells.str.strip_chars()
    clear = text.filter(~text.str.contains(_EITHER_WAY))
    return {
        mark
        for mark, pattern in _GROUPED.items()
        if clear.str.contains(rf"^[+-]?\d*[{mark}]\d+$|{pattern}").any()
    }


def parse_number(text: str) -> float | None:
    """One finite number, with a decimal point or comma."""
    try:
        number = float(text.replace(",", ".").replace("−", "-").replace("_", "?"))
    except ValueError:
        return None
    return number if isfinite(number) else None


def parse_intensity(text: str) -> float | None:
    """An intensity such as 8, 7,5, VIII or VII-VIII, which is 7.5."""
    cleaned = re.sub(
        r"\(?(MCS|EMS(-?98)?|MMI|MSK)\)?|°", "", text.upper().translate(_GREEK_LOOKALIKES)
    )
    degrees = []
    for part in (part.strip() for part in re.split(r"[-–—/]", cleaned)):
        degree = _ROMAN.index(part) + 1 if part in _ROMAN else parse_number(part)
        if degree is None or not LOWEST <= degree <= HIGHEST:
            return None
        degrees.append(degree)
    if len(degrees) > 2 or max(degrees) - min(degrees) > 1:
        return None
    return sum(degrees) / len(degrees)
