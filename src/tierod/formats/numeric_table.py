"""Small tables of numbers that people type: spectra, soil profiles, hazard curves."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import polars as pl

from tierod.core.arrays import Floats
from tierod.core.errors import InputError, listing
from tierod.formats.inventory.columns import unit_of, without_unit
from tierod.formats.numbers import parse_numbers
from tierod.formats.sheets import Sheet, SheetOptions, read_sheet
from tierod.formats.text import plain


@dataclass(frozen=True)
class NumericTable:
    sheet: Sheet
    headings: Mapping[str, Sequence[str]]

    def column(self, role: str) -> str | None:
        by_word = {_word(name): name for name in reversed(self.sheet.frame.columns)}
        return next((by_word[word] for word in self.headings[role] if word in by_word), None)

    def required(self, role: str) -> str:
        column = self.column(role)
        if column is None:
            raise InputError(
                f'{self.sheet.source} needs a column "{self.headings[role][0]}"; it has '
                f"{listing(self.sheet.frame.columns)}."
            )
        return column

    def numbers(
        self, role: str, low: float, high: float, units: Mapping[str, float] | None = None
    ) -> Floats:
        """A column that every row must fill. `units` are the factors of those that it may state."""
        column = self.required(role)
        return checked_numbers(self.sheet, column, low, high, self._factor(column, units))

    def optional(
        self, role: str, low: float, high: float, units: Mapping[str, float] | None = None
    ) -> Floats:
        """NaN in the blank cells, and throughout if there is no such column."""
        column = self.column(role)
        if column is None:
            return np.full(self.sheet.frame.height, np.nan)
        return checked_numbers(self.sheet, column, low, high, self._factor(column, units), True)

    def _factor(self, column: str, units: Mapping[str, float] | None) -> float:
        unit = unit_of(column)
        if units and unit and unit not in units:
            raise InputError(f'{self.sheet.source}, column "{column}": use {listing(units)}.')
        return (units or {}).get(unit, 1)


def read_numeric_table(path: Path, headings: Mapping[str, Sequence[str]]) -> NumericTable:
    """`headings` gives each role's spellings, in `plain` form."""
    known = {word for words in headings.values() for word in words}
    return NumericTable(
        read_sheet(path, SheetOptions(lambda cell: _word(cell) in known)).whole(), headings
    )


def checked_numbers(
    sheet: Sheet, column: str, low: float, high: float, factor: float = 1, blanks: bool = False
) -> Floats:
    """A column's numbers, or an error that names the first cell which is not one in range."""
    cells = sheet.frame[column]
    numbers = sheet.large_numbers(column) if high / factor > 1500 else parse_numbers(cells)
    values: Floats = numbers.to_numpy() * factor
    wrong = ~((values >= low) & (values <= high))
    if blanks:
        wrong &= numbers.is_not_null().to_numpy()
    if wrong.any():
        row = int(wrong.argmax())
        raise InputError(
            f'{sheet.where(row)}, column "{column}": "{cells.cast(pl.String)[row] or ""}" should '
            f"be a number from {low / factor:.10g} to {high / factor:.10g}."
        )
    return values


def _word(heading: str) -> str:
    return plain(without_unit(heading)) if len(heading) < 100 else ""
