"""Ranks, and totals by group that can be added up from the pieces of an inventory."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import polars as pl

from tierod.core.arrays import Floats, Ints, distinct_rows
from tierod.core.errors import InputError

GRADE_COLUMNS = tuple(f"p{grade}" for grade in range(6))
PERCENTILES = {"q05": 5, "q50": 50, "q95": 95}
MAX_GROUP_EVENTS = 2_000_000
ASSESSED = "assessed_buildings"


def rank(values: pl.Series) -> pl.Series:
    """1 for the greatest. Equal values share a rank, since nothing tells them apart."""
    return values.rank("min", descending=True).cast(pl.Int64).alias("rank")


def groups_of(keys: pl.DataFrame) -> tuple[pl.DataFrame, Ints]:
    """The distinct keys in order of appearance, and each row's place among them."""
    first, group = distinct_rows(*keys)
    return keys[first], group


def check_size(groups: int, events: int) -> None:
    if groups * events > MAX_GROUP_EVENTS:
        raise InputError(
            f"Percentiles for {groups:,} groups under {events:,} events pass the limit of "
            f"{MAX_GROUP_EVENTS:,} totals. Give --by a coarser column, or use fewer events."
        )


@dataclass(frozen=True)
class Sums:
    """Sums by group. NaN is a sum to which no row gave anything."""

    keys: pl.DataFrame
    sums: Mapping[str, Floats]
    by_event: Mapping[str, Floats] = field(default_factory=dict)

    @classmethod
    def of(cls, keys: pl.DataFrame, group: Ints, columns: Mapping[str, Floats]) -> "Sums":
        return cls(keys, {name: _add_up(group, v, keys.height) for name, v in columns.items()})

    def __add__(self, other: "Sums") -> "Sums":
        keys, group = groups_of(pl.concat([self.keys, other.keys]))
        mine, theirs = np.split(group, [self.keys.height])

        def both(name: str) -> Floats:
            return np.concatenate(
                [s.sums.get(name, np.full(s.keys.height, np.nan)) for s in (self, other)]
            )

        by_event = {}
        for name, example in {**self.by_event, **other.by_event}.items():
            check_size(keys.height, example.shape[1])
            by_event[name] = np.zeros((keys.height, example.shape[1]))
            by_event[name][mine] = self.by_event.get(name, 0)
            by_event[name][theirs] += other.by_event.get(name, 0)
        sums = {
            name: _add_up(group, both(name), keys.height) for name in {**self.sums, **other.sums}
        }
        return Sums(keys, sums, by_event)

    def overall(self) -> "Sums":
        whole = Sums.of(
            pl.DataFrame({"all": [0]}), np.zeros(self.keys.height, dtype=np.int64), self.sums
        )
        return Sums(
            pl.DataFrame(), whole.sums, {n: v.sum(axis=0)[None] for n, v in self.by_event.items()}
        )

    def table(self, means: Sequence[str], worst_by: str | None = None) -> pl.DataFrame:
        """`means` are divided by the buildings assessed; sums by event become percentiles."""
        assessed = np.where(self.sums[ASSESSED] > 0, self.sums[ASSESSED], np.nan)
        columns = {}
        for name, values in self.sums.items():
            scale = assessed if name in means else 1
            columns[name] = values / scale
            if name in self.by_event:
                found = np.percentile(self.by_event[name], list(PERCENTILES.values()), axis=1)
                found = np.where(np.isnan(values), np.nan, found / scale)
                columns |= {
                    f"{name}_{label}": v for label, v in zip(PERCENTILES, found, strict=True)
                }
        figures = pl.DataFrame(columns, nan_to_null=True).drop(ASSESSED).cast({"rows": pl.Int64})
        if worst_by is None:
            return figures
        keys = self.keys.rename(lambda name: f"input_{name}" if name in columns else name)
        return keys.hstack(figures).sort(
            worst_by, descending=True, nulls_last=True, maintain_order=True
        )


def _add_up(group: Ints, values: Floats, groups: int) -> Floats:
    known = ~np.isnan(values)
    if known.all():
        return np.bincount(group, values, groups).astype(float)
    given = np.bincount(group, known, groups) > 0
    return np.where(given, np.bincount(group, np.where(known, values, 0), groups), np.nan)
