"""The steps that every job over an inventory shares, from reading its rows to their totals."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from tierod.core.arrays import Floats, Ints, within
from tierod.core.errors import InputError
from tierod.core.phrases import say
from tierod.core.tables import Table, Tables
from tierod.formats.inventory.columns import find_heading
from tierod.formats.inventory.inventory import Inventory, read_inventory
from tierod.formats.inventory.positions import read_positions
from tierod.formats.inventory.reading import Reading
from tierod.formats.inventory.stock import MAX_REGIONAL_FACTOR, read_stock
from tierod.formats.inventory.types import read_types
from tierod.jobs.result import Result
from tierod.report.outcome import Outcome, View
from tierod.territory.totals import GRADE_COLUMNS, rank, totals
from tierod.territory.vulnerability import vulnerability

MAX_COUNT = 1e9
DECIMALS = 9

_PER_BUILDING = {
    **{f"buildings_d{grade}": column for grade, column in enumerate(GRADE_COLUMNS)},
    "unusable_buildings": "unusable",
}


class Run:
    """An inventory's buildings, and the result columns gathered for them so far."""

    def __init__(
        self,
        inventory: Any,
        tables: Tables,
        regional_factor: float,
        by: str | Sequence[str],
        needs_positions: bool,
    ) -> None:
        within("The regional factor", regional_factor, -MAX_REGIONAL_FACTOR, MAX_REGIONAL_FACTOR)
        reading = Reading(
            inventory if isinstance(inventory, Inventory) else read_inventory(inventory)
        )
        self.reading = reading
        self._by = self._group_names([by] if isinstance(by, str) else by)
        self._labels = {role: reading.text(role) for role in ("id", "name", "municipality")}
        types = read_types(reading)
        self.positions = read_positions(reading, needs_positions)
        self.stock = read_stock(reading, types, regional_factor, tables)
        self.vulnerability = vulnerability(self.stock, tables)
        reading.take(self.vulnerability.refusals, self.vulnerability.notes)
        counts = reading.numbers("count", 0, MAX_COUNT)
        self.count = np.ones(reading.size) if counts is None else np.nan_to_num(counts, nan=1)

        self._columns = {
            "typology": types.names(),
            "lon": pl.Series(self.positions.lon, nan_to_null=True),
            "lat": pl.Series(self.positions.lat, nan_to_null=True),
        }
        self._regional_factor = regional_factor
        self._assumptions: list[str] = []
        self._tables: dict[str, Table] = {}

    def add(self, columns: Mapping[str, Floats], rows: Ints | None = None) -> None:
        """Add result columns, whose values are for all rows or else for `rows`."""
        for name, values in columns.items():
            if rows is not None and len(rows) < self.reading.size:
                values, given = np.full(self.reading.size, np.nan), values
                values[rows] = given
            self._columns[name] = pl.Series(values.round(DECIMALS), nan_to_null=True)

    def add_vulnerability(self) -> None:
        usable, buildings = self.reading.usable, self.vulnerability
        self._columns["level"] = pl.Series(buildings.level).set(pl.Series(~usable), None)
        self.add({"vulnerability_index": np.where(usable, buildings.index, np.nan)})
        self.assume(
            say(
                "The vulnerability index comes from the type alone at level 0, from a quick survey "
                "at level 1, and from a church's or a dwelling's detailed index at level 2. The "
                "mapping from words and taxonomy strings to types is model-labelled."
            ),
            tables=buildings.tables,
        )
        if not self._regional_factor:
            return
        self.assume(
            say(
                "A regional factor of {shift:+g} applies to dwellings.", shift=self._regional_factor
            )
        )
        if buildings.is_monument[usable].all():
            self.reading.understanding.warnings.append(
                say("The regional factor changed nothing: it applies to dwellings only.")
            )

    def assume(self, *lines: str, tables: Iterable[Table] = ()) -> None:
        self._assumptions += lines
        self._tables |= {table.name: table for table in tables}

    def finish(
        self, view: View, hazard: str, *, epicentre: tuple[float, float] | None, strict: bool
    ) -> Result:
        reading = self.reading
        results = pl.DataFrame(self._columns).with_columns(
            rank(self._columns[view.measure]),
            status=reading.refusals.fill_null("ok"),
            note=pl.when(pl.Series(reading.usable)).then(reading.notes),
        )
        count = pl.Series(self.count)
        keys = pl.DataFrame(
            [
                (results if name in ("typology", "level") else reading.sheet.frame)[name]
                for name in self._by
            ]
        )
        overall, grouped = (
            totals(results, count, group, means=[view.measure], per_building=_PER_BUILDING)
            for group in (None, keys)
        )
        outcome = Outcome(
            view=view,
            source=Path(reading.sheet.source).name,
            hazard=hazard,
            inputs=reading.sheet.frame,
            results=results,
            labels=pl.DataFrame({**self._labels, "count": count}).rename({"municipality": "place"}),
            overall=overall.row(0, named=True),
            totals=grouped,
            by=self._by,
            understanding=reading.understanding,
            assumptions=tuple(self._assumptions),
            tables=tuple(self._tables.values()),
            footprints=self.positions.footprints,
            epicentre=epicentre,
        )
        if strict:
            self._insist(outcome)
        return Result(outcome)

    def _group_names(self, by: Sequence[str]) -> tuple[str, ...]:
        sheet = self.reading.sheet
        headings = ["typology", "level", *sheet.frame.columns]
        names = (find_heading(name, headings, sheet.source) for name in by or ["typology"])
        return tuple(dict.fromkeys(names))

    def _insist(self, outcome: Outcome) -> None:
        """Under `strict`, stop at whatever was not assessed or not understood."""
        results, understood = outcome.results, outcome.understanding
        misread = results["note"].str.contains(say("not understood, so left out"), literal=True)
        faulty = ((results["status"] != "ok") | misread).arg_true()
        if len(faulty):
            row = faulty[0]
            cause = results["note"][row] or results["status"][row]
            first = f"{self.reading.sheet.where(row)}: {cause}."
            raise InputError("\n".join([first, *outcome.warnings, "Stopped because of --strict."]))
        if understood.warnings:
            raise InputError("\n".join([*understood.warnings, "Stopped because of --strict."]))
