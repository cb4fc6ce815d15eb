"""Coefficient tables: each carries its source and its mark, and users can override any cell."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import Self

from tierod.core.phrases import say


class Mark(StrEnum):
    """How far a table's figures have been verified."""

    PRINTED = "printed"
    COPIED = "copied"
    UNCHECKED = "unchecked"
    ASSUMED = "assumed"
    OVERRIDDEN = "overridden"


@dataclass(frozen=True)
class Table:
    """Numbers by row and column, laid out as in their source. NaN is an empty cell."""

    name: str
    title: str
    source: str
    mark: Mark
    columns: tuple[str, ...]
    rows: Mapping[str, tuple[float, ...]]
    limits: tuple[float, float] = (0.0, float("inf"))
    """What a user's replacement for a cell must lie within."""
    other_marks: Mapping[str, Mark] = field(default_factory=dict)
    """Of the rows or columns that are less well verified than the rest."""

    @property
    def marks(self) -> str:
        return "; ".join(
            [self.mark, *(f"{part} {mark}" for part, mark in self.other_marks.items())]
        )

    def part(self, name: str) -> Self:
        """With the mark of one row or column, for a result that rests on it."""
        return replace(self, mark=self.other_marks.get(name, self.mark))

    def __getitem__(self, row: str) -> tuple[float, ...]:
        return self.rows[row]

    def cell(self, row: str, column: str | None = None) -> float:
        """One figure; a table with one column needs only the row."""
        return self.rows[row][self.columns.index(column) if column else 0]

    def with_cells(self, cells: Mapping[str, Mapping[str, float]]) -> Self:
        rows = {
            name: tuple(
                cells.get(name, {}).get(column, value)
                for column, value in zip(self.columns, values, strict=True)
            )
            for name, values in self.rows.items()
        }
        return replace(self, rows=rows, mark=Mark.OVERRIDDEN, other_marks={})


@dataclass(frozen=True)
class Tables:
    """The tables of one run: `tables[T]` is the user's version of T, or else T itself."""

    overrides: Mapping[str, Table] = field(default_factory=dict)

    def __hash__(self) -> int:
        return hash(tuple(self.overrides))

    def __getitem__(self, table: Table) -> Table:
        return self.overrides.get(table.name, table)


def caveat(tables: Iterable[Table]) -> str | None:
    """One line that names the tables which nobody has checked against a source."""
    names = {t.name: None for t in tables if t.mark in (Mark.UNCHECKED, Mark.ASSUMED)}
    if not names:
        return None
    return say("Unchecked or assumed coefficients were used: {names}.", names=", ".join(names))


PUBLISHED = Tables()
EMPTY = float("nan")
