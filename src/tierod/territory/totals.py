"""Ranks and totals over the rows of a result."""

from collections.abc import Mapping, Sequence

import polars as pl

GRADE_COLUMNS = tuple(f"p{grade}" for grade in range(6))


def rank(values: pl.Series) -> pl.Series:
    """1 for the greatest. Equal values share a rank, since nothing tells them apart."""
    return values.rank("min", descending=True).cast(pl.Int64).alias("rank")


def totals(
    results: pl.DataFrame,
    count: pl.Series,
    keys: pl.DataFrame | None,
    *,
    means: Sequence[str],
    per_building: Mapping[str, str],
    sums: Sequence[str] = (),
) -> pl.DataFrame:
    """One row for each value of the keys, the worst first; one in all if there are no keys.

    `means` are weighted by buildings. `per_building` gives for each total the column that is
    multiplied by the row's buildings, and `sums` are added up as they are.
    """
    buildings, assessed = pl.col("#count"), pl.col("status") == "ok"
    weight = buildings.filter(assessed).sum()
    aggregates = [
        pl.len().cast(pl.Int64).alias("rows"),
        buildings.sum().alias("buildings"),
        buildings.filter(~assessed).sum().alias("unassessed_buildings"),
        *(((pl.col(name) * buildings).sum() / weight).fill_nan(None).alias(name) for name in means),
        *(
            pl.when(assessed.any()).then((pl.col(column) * buildings).sum()).alias(name)
            for name, column in per_building.items()
        ),
        *(pl.when(pl.col(name).count() > 0).then(pl.col(name).sum()).alias(name) for name in sums),
    ]
    frame = results.with_columns(count.alias("#count"))
    if keys is None:
        return frame.select(aggregates)
    taken = {aggregate.meta.output_name() for aggregate in aggregates}
    shown = {f"#{i}": f"input_{n}" if n in taken else n for i, n in enumerate(keys.columns)}
    grouped = frame.with_columns(map(pl.Series.alias, keys, shown)).group_by(
        *shown, maintain_order=True
    )
    ordered = grouped.agg(aggregates).sort(
        means[0], descending=True, nulls_last=True, maintain_order=True
    )
    return ordered.rename(shown)
