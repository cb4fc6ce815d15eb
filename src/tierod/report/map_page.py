"""One self-contained page for a run over an inventory: map, ranking, totals and method."""

import itertools
from dataclasses import asdict
from math import cos, radians
from typing import Any

import polars as pl

from tierod.formats.countries import outlines
from tierod.report.html import render
from tierod.report.outcome import Outcome
from tierod.report.quantities import COLOURS, GRADES, QUANTITIES
from tierod.territory.totals import GRADE_COLUMNS

MAX_BUILDINGS = 50_000
"""Above this many assessed rows, the map shows cells and the ranking only its top."""
TOP_OF_RANKING = 5_000
MAX_CELLS = 15_000
MAX_LISTED = 20_000
MAX_PLACES = 2_000

_RANGE = ("mean_damage_low", "mean_damage_high")


def map_page(outcome: Outcome) -> str:
    results, view = outcome.results, outcome.view
    assessed = results["rank"].count()
    aggregated = assessed > MAX_BUILDINGS
    ranked = outcome.top_rows(TOP_OF_RANKING if aggregated else MAX_BUILDINGS)
    left_out = (results["status"] != "ok").arg_true()
    figures = {"rank", view.measure, *view.ranking, *view.details, *GRADE_COLUMNS, *_RANGE}
    cells = _cells(outcome) if aggregated else None
    data = {
        "view": asdict(view),
        "colours": COLOURS,
        "grades": GRADES,
        "quantities": {name: asdict(quantity) for name, quantity in QUANTITIES.items()},
        "buildings": _rows(outcome, ranked, ["note", *sorted(figures & set(results.columns))]),
        "unassessed": _rows(outcome, left_out.head(MAX_LISTED), ["status"]),
        "totals": _columns(outcome.totals.head(MAX_LISTED)),
        "keys": outcome.totals.columns[: len(outcome.by)],
        "cells": cells,
        "land": _land(results),
        "places": _places(outcome),
        "epicentre": outcome.epicentre,
    }
    return render(
        "map_page.html",
        outcome=outcome,
        data=data,
        quantities=QUANTITIES,
        legend=list(zip(COLOURS, view.classes, _intervals(view.breaks), strict=True)),
        assessed=assessed,
        ranked=len(ranked),
        left_out=len(left_out),
        unplaced=results.filter(pl.col("rank").is_not_null())["lon"].null_count(),
        most_listed=MAX_LISTED,
    )


def _intervals(breaks: tuple[float, ...]) -> list[str]:
    inner = (f"{low:g} – {high:g}" for low, high in itertools.pairwise(breaks))
    return [f"< {breaks[0]:g}", *inner, f"≥ {breaks[-1]:g}"]


def _rows(outcome: Outcome, rows: pl.Series, columns: list[str]) -> dict[str, list[Any]]:
    frame = outcome.results[rows].select("typology", "lon", "lat", *columns)
    labels = outcome.labels[rows].select(
        pl.col("id", "place").cast(pl.String).str.head(80), "count"
    )
    return _columns(frame.hstack(labels).with_columns(name=outcome.names(rows), row=rows + 1))


def _columns(frame: pl.DataFrame) -> dict[str, list[Any]]:
    def short(column: pl.Series) -> pl.Series:
        if not column.dtype.is_float():
            return column if column.dtype.is_integer() else column.cast(pl.String)
        column = column.set(~column.is_finite().fill_null(True), None)
        if column.name in ("lon", "lat", "mean_damage"):
            return column.round_sig_figs(8)
        return column.round(1).zip_with(
            (column.abs() >= 1e4).fill_null(False), column.round_sig_figs(5)
        )

    return {column.name: short(column).to_list() for column in frame}


def _cells(outcome: Outcome) -> dict[str, Any] | None:
    """The finest square cells of which there are not too many, each with its buildings' mean."""
    measure = outcome.view.measure
    placed = outcome.results.select(
        "lon", "lat", measure, count=outcome.labels["count"]
    ).drop_nulls()
    if placed.is_empty():
        return None
    stretch = 1 / max(cos(radians(placed.select(pl.col("lat").median()).item())), 0.1)
    height = 1 / 2048
    cells = placed.select(
        east=(pl.col("lon") / (height * stretch)).floor().cast(pl.Int64),
        north=(pl.col("lat") / height).floor().cast(pl.Int64),
        total=pl.col(measure) * pl.col("count"),
        count="count",
    )
    while (cells := cells.group_by("east", "north").sum()).height > MAX_CELLS:
        cells = cells.with_columns(pl.col("east", "north") // 2)
        height *= 2
    shown = (
        cells.filter(pl.col("count") > 0)
        .sort("east", "north")
        .select(
            "count",
            lon=(pl.col("east") + 0.5) * height * stretch,
            lat=(pl.col("north") + 0.5) * height,
            value=pl.col("total") / pl.col("count"),
        )
    )
    return {"width": height * stretch, "height": height, **_columns(shown)}


def _places(outcome: Outcome) -> dict[str, list[Any]]:
    """Where to write the names of the towns with most rows, since the map has no others."""
    rows = outcome.results.select("lon", "lat", name=outcome.labels["place"]).drop_nulls()
    towns = rows.group_by("name", maintain_order=True).agg(pl.col("lon", "lat").median(), pl.len())
    return _columns(
        towns.sort("len", descending=True, maintain_order=True).head(MAX_PLACES).drop("len")
    )


def _land(results: pl.DataFrame) -> list[Any] | None:
    lon, lat = (results[name].drop_nulls().to_numpy() for name in ("lon", "lat"))
    if not len(lon):
        return None
    margin = 4 + max(lon.max() - lon.min(), lat.max() - lat.min())
    return outlines(lon.min() - margin, lat.min() - margin, lon.max() + margin, lat.max() + margin)
