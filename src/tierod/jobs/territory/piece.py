"""One piece of an inventory on its way through a job. Pieces know nothing of each other."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import polars as pl

from tierod.core.arrays import Floats, Ints
from tierod.core.errors import InputError, listing
from tierod.core.phrases import say
from tierod.core.tables import Table
from tierod.formats.inventory.exposed import read_exposed, read_importance
from tierod.formats.inventory.inventory import Inventory
from tierod.formats.inventory.positions import read_positions, swap_advice
from tierod.formats.inventory.reading import Reading, Understanding
from tierod.formats.inventory.shaking import warn_of_unused_ground
from tierod.formats.numbers import parse_numbers
from tierod.formats.output.spool import Piece
from tierod.hazard.ensembles import Ensemble
from tierod.hazard.limit_states import IMPORTANCE_2006
from tierod.hazard.shaking import Shaking
from tierod.jobs.territory.capacity_model import by_capacity
from tierod.jobs.territory.earthquakes import Hazard
from tierod.jobs.territory.models import Buildings, Model, by_fragility, macroseismic
from tierod.report.outcome import Tallies, View
from tierod.territory.totals import ASSESSED, Sums, groups_of

DECIMALS = 9
RESULT_KEYS = ("typology", "level")


@dataclass(frozen=True)
class Plan:
    """All that a job needs to assess a piece, wherever that runs."""

    hazard: Hazard
    model: Model
    view: View
    assess: Callable[["Work"], None]
    by: tuple[str, ...]
    rank_by: str
    """A result column."""


@dataclass(frozen=True)
class Assessed:
    piece: Piece
    sums: Sums
    tallies: Tallies
    understanding: Understanding
    decisions: Mapping[str, Any]
    assumptions: list[str]
    tables: list[Table]
    differing: set[str]
    """Input columns that have a result's name and say something else."""
    first_fault: str | None


class Work:
    """A piece's buildings under their shaking, and the result columns gathered so far."""

    def __init__(
        self, plan: Plan, inventory: Inventory, decisions: Mapping[str, Any] | None
    ) -> None:
        self.plan = plan
        self.reading = reading = Reading(inventory, decisions)
        self.labels = {
            "id": reading.text("id"),
            "name": reading.text("name"),
            "place": reading.text("municipality"),
        }
        self.buildings = buildings_of(reading, plan.model)
        self.positions = read_positions(reading, needed=plan.hazard.reaches is not None)
        self._check_axes()
        self.exposed = read_exposed(reading)
        self.shaking = plan.hazard.shake(reading, self.positions)
        if not plan.hazard.reads_ground:
            warn_of_unused_ground(reading)
        reading.take(self.shaking.refusals, self.shaking.notes)
        self.rows: Ints = np.flatnonzero(reading.usable)
        self._check_measures()

        self.assumptions = [plan.hazard.assumption, *self.buildings.assumptions]
        self.tables = [*self.buildings.tables, *plan.hazard.tables]
        self.columns: dict[str, Floats] = {}
        self.summed: dict[str, Floats] = {}
        """What each row adds to each total."""
        self.by_event: dict[str, Floats] = {}
        self._level = pl.Series(
            "level", self.spread(self.buildings.level[self.rows]), nan_to_null=True
        ).cast(pl.Int64)
        own = {"typology": self.buildings.typology, "level": self._level}
        keys = {
            name: own[name] if name in RESULT_KEYS else reading.sheet.frame[name]
            for name in plan.by
        }
        self.keys, self.group = groups_of(pl.DataFrame(keys))

    def amounts(self) -> dict[str, Floats]:
        """What the assessed rows expose, with zero where that is not known."""
        return {name: np.nan_to_num(values[self.rows]) for name, values in self.exposed.items()}

    def spread(self, values: Floats) -> Floats:
        """Values of the assessed rows, among NaN for the others."""
        if len(self.rows) == self.reading.size:
            return values
        full = np.full(self.reading.size, np.nan)
        full[self.rows] = values
        return full

    def add(
        self, name: str, values: Floats, total: str | None = None, per_building: bool = True
    ) -> None:
        """Add a column for the assessed rows, and its sum under the name `total`."""
        self.columns[name] = values = self.spread(values)
        if total is not None:
            self.summed[total] = values * self.exposed["count"] if per_building else values

    def add_priority(self, damage: str) -> None:
        factors = self.plan.model.tables[IMPORTANCE_2006]
        self.columns["priority"] = self.columns[damage] * read_importance(self.reading, factors)
        self.tables.append(factors)
        self.assumptions.append(
            say("The priority is the damage times the Guidelines' factor for importance and use.")
        )

    def finish(self) -> Assessed:
        reading, count = self.reading, self.exposed["count"]
        if self.plan.rank_by == "priority":
            self.add_priority(self.plan.view.measure)
        if self.plan.rank_by not in self.columns and reading.is_first:
            raise InputError(
                f"{reading.sheet.source} has no column of values to rank by loss. Name one with "
                "--column value=NAME."
            )
        figures = {name: _rounded(name, values) for name, values in self.columns.items()}
        shaking = {name: figures.pop(name) for name in ("intensity", "pga")}
        place = {"lon": self.positions.lon, "lat": self.positions.lat}
        results = pl.DataFrame(
            {
                "typology": self.buildings.typology,
                **place,
                **shaking,
                "level": self._level,
                **figures,
            },
            nan_to_null=True,
        ).with_columns(
            rank=pl.lit(None, pl.Int64),
            status=reading.refusals.fill_null("ok"),
            note=pl.when(pl.Series(reading.usable)).then(reading.notes),
        )
        counted = {
            "rows": np.ones(reading.size),
            "buildings": count,
            "unassessed_buildings": count * ~reading.usable,
        }
        sums = Sums.of(
            self.keys, self.group, {**counted, ASSESSED: count * reading.usable, **self.summed}
        )
        footprint = (
            pl.lit(None, pl.Binary)
            if self.positions.footprints is None
            else self.positions.footprints
        )
        labels = pl.DataFrame({**self.labels, "count": count}).with_columns(footprint=footprint)
        inputs = reading.sheet.frame
        return Assessed(
            Piece(inputs, results, labels),
            Sums(sums.keys, sums.sums, self.by_event),
            _tallies(results),
            reading.understanding,
            reading.decisions,
            self.assumptions,
            self.tables,
            {
                c.name
                for c in results
                if c.name in inputs.columns and not _says_the_same(inputs[c.name], c)
            },
            self._first_fault(results),
        )

    def _check_axes(self) -> None:
        reaches, lon, lat = self.plan.hazard.reaches, self.positions.lon, self.positions.lat
        if reaches is None or not self.reading.is_first or reaches(lon[:100], lat[:100]).any():
            return
        if not reaches(lon, lat).any() and reaches(lat, lon).any():
            raise InputError(
                f"{self.reading.sheet.source}: the shaking reaches no building, but it would with "
                f"longitude and latitude exchanged. {swap_advice(self.reading)} If they "
                "are right in "
                "the inventory, check their order in the earthquake: longitude comes first."
            )

    def sample(self) -> Shaking:
        """The shaking of the first assessed row, which shows what measures there are."""
        if isinstance(self.shaking, Ensemble):
            return self.shaking.shake(self.shaking.site[self.rows[:1]])
        return self.shaking.take(self.rows[:1])

    def _check_measures(self) -> None:
        if not len(self.rows):
            return
        sample = self.sample()
        if lacking := [
            m for m in self.buildings.curves.take(self.rows).measures() if not sample.has(m)
        ]:
            raise InputError(
                f"The model needs {listing(lacking)}, and the hazard gives only "
                f"{listing(sample.given)}."
            )

    def _first_fault(self, results: pl.DataFrame) -> str | None:
        misread = results["note"].str.contains(say("not understood, so left out"), literal=True)
        faulty = ((results["status"] != "ok") | misread).arg_true()
        if not len(faulty):
            return None
        row = faulty[0]
        return f"{self.reading.sheet.where(row)}: {results['note'][row] or results['status'][row]}."


def buildings_of(reading: Reading, model: Model) -> Buildings:
    if model.fragility is not None:
        return by_fragility(reading, model.fragility)
    return (by_capacity if model.method == "capacity" else macroseismic)(reading, model)


def assess_piece(plan: Plan, decisions: Mapping[str, Any] | None, inventory: Inventory) -> Assessed:
    work = Work(plan, inventory, decisions)
    plan.assess(work)
    return work.finish()


def _rounded(name: str, values: Floats) -> pl.Series:
    """Short enough to read, and so that rows which differ only by rounding error tie in rank."""
    if name.startswith(("rate", "yearly")):
        return pl.Series(values, nan_to_null=True).round_sig_figs(DECIMALS)
    return pl.Series(values.round(DECIMALS), nan_to_null=True)


def _says_the_same(given: pl.Series, result: pl.Series) -> bool:
    cells = parse_numbers(given) if result.dtype.is_numeric() else given.cast(pl.String)
    return bool(cells.eq_missing(result).all())


def _tallies(results: pl.DataFrame) -> Tallies:
    def counted(column: pl.Series) -> Counter[Any]:
        return Counter(dict(column.alias("value").drop_nulls().value_counts().rows()))

    status = results["status"]
    return Tallies(
        counted(results["typology"]),
        counted(results["level"]),
        counted(status.filter(status != "ok").str.replace(r"(?s): .*", "")),
        counted(
            results["note"].drop_nulls().str.split("; ").explode().str.replace(r"(?s) = .*", "")
        ),
    )
