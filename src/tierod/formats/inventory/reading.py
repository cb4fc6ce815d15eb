"""One pass over an inventory's rows, with the record of what was and was not understood."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any, TypeVar, cast

import numpy as np
import polars as pl

from tierod.core.arrays import Bools, Flags, Floats, Ints
from tierod.core.phrases import say
from tierod.formats.inventory.columns import unit_of
from tierod.formats.inventory.inventory import Inventory
from tierod.formats.numbers import as_text, find_decimal_mark, parse_numbers

T = TypeVar("T")

_LONGEST_QUOTE = 60


@dataclass
class Understanding:
    """What the user is told about how the inventory was read."""

    columns: dict[str, list[str]] = field(default_factory=dict)
    type_sources: Counter[str] = field(default_factory=Counter)
    unknown_words: dict[str, Counter[str]] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def absorb(self, other: "Understanding") -> None:
        """Add what was understood of a further piece."""
        for role, names in other.columns.items():
            self.columns[role] = list(dict.fromkeys([*self.columns.get(role, []), *names]))
        self.type_sources.update(other.type_sources)
        for role, words in other.unknown_words.items():
            self.unknown_words.setdefault(role, Counter()).update(words)
        self.remarks = list(dict.fromkeys(self.remarks + other.remarks))
        self.warnings = list(dict.fromkeys(self.warnings + other.warnings))


@dataclass(frozen=True)
class Distinct:
    """A column as its distinct texts, so that each is interpreted once. Blank is `""`."""

    texts: list[str]
    which: Ints

    @classmethod
    def of(cls, cells: pl.Series) -> "Distinct":
        cells = cells.cast(pl.String).fill_null("")
        values = cells.unique(maintain_order=True)
        which = cells.cast(pl.Enum(values)).to_physical().to_numpy().astype(np.int64)
        return cls(as_text(values).fill_null("").to_list(), which)

    def spread(self, values: Sequence[object], dtype: type = np.float64) -> np.ndarray:
        """A value for each distinct text, as a value for each row."""
        return np.array(values, dtype=dtype)[self.which]

    def rows(self) -> pl.Series:
        return pl.Series(self.texts, dtype=pl.String).gather(self.which)


class Reading:
    """Hands out columns by role, and gathers each row's status and notes."""

    def __init__(self, inventory: Inventory, decisions: Mapping[str, Any] | None = None) -> None:
        """`decisions` are those that the first piece made; leave them out for that piece."""
        self.inventory = inventory
        self.is_first = decisions is None
        self.decisions = dict(decisions or {})
        self.sheet = inventory.sheet
        self.size = self.sheet.frame.height
        self.understanding = Understanding(remarks=list(self.sheet.remarks))
        self.usable: Bools = np.ones(self.size, dtype=bool)
        self.refusals = self.notes = pl.repeat(None, self.size, dtype=pl.String, eager=True)

    def decide(self, question: str, judge: Callable[[], T]) -> T:
        """Judge a question about the whole inventory once, so that all its pieces read alike."""
        if self.decisions.get(question) is None:
            self.decisions[question] = judge()
        return cast(T, self.decisions[question])

    def candidates(self, role: str) -> list[str]:
        """The columns that may serve a role and are not empty."""
        names, frame = self.inventory.columns[role], self.sheet.frame
        found = self.decide(role, lambda: [n for n in names if frame[n].count()] or None)
        return found or []

    def large_numbers(self, cells: pl.Series) -> pl.Series:
        def judge() -> str | None:
            return find_decimal_mark(cells, self.sheet.source, self.sheet.points_are_decimal)

        mark = self.inventory.decimal_mark or self.decide(f"decimal mark of {cells.name}", judge)
        return parse_numbers(cells, mark)

    def use(self, role: str, column: str) -> pl.Series:
        used = self.understanding.columns.setdefault(role, [])
        if column not in used:
            used.append(column)
        return self.sheet.frame[column]

    def cells(self, role: str) -> pl.Series | None:
        candidates = self.candidates(role)
        return self.use(role, candidates[0]) if candidates else None

    def text(self, role: str) -> pl.Series:
        cells = self.cells(role)
        return pl.repeat(None, self.size, dtype=pl.String, eager=True) if cells is None else cells

    def numbers(
        self, role: str, low: float, high: float, units: Mapping[str, float] | None = None
    ) -> Floats | None:
        """A role's numbers, NaN where blank. A row with anything else than a number is refused."""
        cells = self.cells(role)
        if cells is None:
            return None
        numbers = parse_numbers(cells) if high < 1000 else self.large_numbers(cells)
        values = numbers.to_numpy() * (units or {}).get(unit_of(cells.name), 1)
        wrong = numbers.is_not_null().to_numpy() & ~((values >= low) & (values <= high))
        self.refuse_cells(wrong, cells)
        return np.where(wrong, np.nan, values)

    def words(
        self, role: str, meaning: Callable[[str], T | None], required: bool = False
    ) -> tuple[list[T | None], Distinct] | None:
        """What each distinct text of a role's column means; None for a blank or unknown one.

        An unknown word refuses its row if it is `required`, and is otherwise left out with a note.
        A column in which nothing is understood merely has a like heading, and is passed over.
        """
        insisted = required or role in self.inventory.columns.named_by_user
        for column in self.candidates(role):
            distinct = Distinct.of(self.sheet.frame[column])
            meanings = [meaning(text) if text else None for text in distinct.texts]
            unknown = [bool(t) and m is None for t, m in zip(distinct.texts, meanings, strict=True)]
            understood = any(m is not None for m in meanings)
            if insisted or self.decide(
                f"{column} serves for {role}", partial(_or_none, understood)
            ):
                self._report_unknown(role, self.use(role, column), distinct, unknown, required)
                return meanings, distinct
            if any(unknown) and self.is_first:
                self.understanding.warnings.append(
                    say(
                        'Column "{column}" was not used for {role}: none of its values, such as '
                        '"{value}", is understood.',
                        column=column,
                        role=role,
                        value=distinct.texts[unknown.index(True)][:_LONGEST_QUOTE],
                    )
                )
        return None

    def coded(
        self, role: str, number: Callable[[str], float | None], required: bool = False
    ) -> Floats:
        """`words` that stand for numbers, by row; NaN where a row has none."""
        found = self.words(role, number, required)
        return np.full(self.size, np.nan) if found is None else found[1].spread(found[0])

    def _report_unknown(
        self, role: str, cells: pl.Series, distinct: Distinct, unknown: list[bool], required: bool
    ) -> None:
        if not any(unknown):
            return
        rows = distinct.spread(unknown, bool)
        if required:
            self.refuse_cells(rows, cells)
        else:
            self.count_unknown(role, distinct.rows().filter(rows))
            self.note(rows, say("not understood, so left out"), _quoted(cells))

    def count_unknown(self, role: str, words: pl.Series) -> None:
        if len(words):
            counts = words.alias("word").str.head(_LONGEST_QUOTE).value_counts().sort("word")
            self.understanding.unknown_words.setdefault(role, Counter()).update(dict(counts.rows()))

    def refuse(self, rows: Bools, reason: str, details: pl.Series | None = None) -> None:
        """Give rows the reason why they have no result. A row keeps its first reason."""
        rows = rows & self.usable
        if rows.any():
            self.refusals = _worded(reason, details, self.size).zip_with(
                pl.Series(rows), self.refusals
            )
            self.usable = self.usable & ~rows

    def refuse_cells(self, rows: Bools, cells: pl.Series) -> None:
        if rows.any():
            self.refuse(rows, say("not a valid value"), _quoted(cells))

    def note(self, rows: Bools, remark: str, details: pl.Series | None = None) -> None:
        if rows.any():
            both = pl.DataFrame({"old": self.notes, "new": _worded(remark, details, self.size)})
            joined = both.select(pl.concat_str("old", "new", separator="; ", ignore_nulls=True))
            self.notes = joined.to_series().zip_with(pl.Series(rows), self.notes)

    def take(self, refusals: Flags, notes: Flags, among: Ints | None = None) -> None:
        """Record a calculation's flags, which cover all rows or else the rows `among`."""
        for flags, record in ((refusals, self.refuse), (notes, self.note)):
            for text, flagged in flags.items():
                if np.any(flagged):
                    rows = np.zeros(self.size, dtype=bool)
                    rows[slice(None) if among is None else among] = flagged
                    record(rows, text)


def _or_none(verdict: bool) -> bool | None:
    return verdict or None


def _quoted(cells: pl.Series) -> pl.Series:
    return f"{cells.name} = " + cells.cast(pl.String).str.strip_chars().str.replace_all("; ", ", ")


def _worded(text: str, details: pl.Series | None, size: int) -> pl.Series:
    if details is None:
        return pl.repeat(str(text), size, eager=True)
    return f"{text}: " + details.fill_null("").str.head(_LONGEST_QUOTE)
