"""One self-contained page for a run over an inventory: map, ranking, totals and method."""

import itertools
from dataclasses import replace
from math import cos, radians
from typing import Any

import polars as pl

from tierod.formats.countries import outlines
from tierod.report.html import render
from tierod.report.language import Language, stored
from tierod.report.outcome import Outcome
from tierod.report.quantities import GRADES, MARKS, QUANTITIES, TYPE_NAMES, quantity
from tierod.territory.totals import GRADE_COLUMNS

MAX_BUILDINGS = 50_000
"""Above this many assessed rows, the map shows cells and the ranking only its top."""
TOP_OF_RANKING = 5_000
MAX_CELLS = 15_000
MAX_LISTED = 20_000
MAX_PLACES = 2_000

_RANGE = ("mean_damage_low", "mean_damage_high")


def map_page(outcome: Outcome, lang: Language) -> str:
    spool, view = outcome.rows, replace(outcome.view, ranking=outcome.ranking)
    assessed = spool.ranks.count()
    aggregated = assessed > MAX_BUILDINGS
    ranked = outcome.top_rows(TOP_OF_RANKING if aggregated else MAX_BUILDINGS)
    statuses = pl.concat(part["status"] != "ok" for part in spool.parts("results", ["status"]))
    left_out = statuses.arg_true()
    figures = {"rank", view.measure, *view.ranking, *view.details, *GRADE_COLUMNS, *_RANGE}
    positions = spool.whole("results", ["lon", "lat"])
    totals = outcome.totals.head(MAX_LISTED).select(_shown_totals(outcome))
    data = {
        "view": vars(view),
        "types": TYPE_NAMES,
        "grades": GRADES,
        "quantities": {
            name: vars(q) for name in (*QUANTITIES, *totals.columns) if (q := quantity(name))
        },
        "buildings": _rows(outcome, ranked, ["note", *sorted(figures & set(spool.columns))], lang),
        "unassessed": _rows(outcome, left_out.head(MAX_LISTED), ["status"], lang),
        "totals": _columns(totals),
        "keys": outcome.totals.columns[: len(outcome.by)],
        "cells": _cells(outcome, positions) if aggregated else None,
        "land": _land(positions),
        "places": _places(outcome, positions),
        "epicentre": outcome.epicentre,
    }
    return render(
        "map_page.html",
        lang,
        outcome=outcome,
        data=data,
        quantities=QUANTITIES,
        legend=list(
            zip(view.colours, view.classes, map(lang.number, _intervals(view.breaks)), strict=True)
        ),
        types=TYPE_NAMES,
        marks=MARKS,
        stored=stored,
        assessed=assessed,
        ranked=len(ranked),
        left_out=len(left_out),
        unplaced=positions["lon"].filter(~statuses).null_count(),
        most_listed=MAX_LISTED,
    )


def _shown_totals(outcome: Outcome) -> list[str]:
    """The headlines, with their outer percentiles if there are any and else with the grades."""
    names = outcome.totals.columns
    has_spread = any(name.endswith("_q05") for name in names[len(outcome.by) :])
    wanted = ["buildings", "unassessed_buildings"]
    for name in outcome.view.headlines:
        wanted += [name, f"{name}_q05", f"{name}_q95"]
        if name == "mean_damage" and not has_spread:
            wanted += [f"buildings_d{grade}" for grade in range(6)]
    return [*names[: len(outcome.by)], *(name for name in wanted if name in names)]


def _intervals(breaks: tuple[float, ...]) -> list[str]:
    inner = (f"{low:g} – {high:g}" for low, high in itertools.pairwise(breaks))
    return [f"< {breaks[0]:g}", *inner, f"≥ {breaks[-1]:g}"]


def _rows(
    outcome: Outcome, rows: pl.Series, columns: list[str], lang: Language
) -> dict[str, list[Any]]:
    """The first of `columns` holds words."""
    frame = outcome.rows.take("results", rows, ["typology", "lon", "lat", *columns])
    words = frame[columns[0]].cast(pl.String)
    frame = frame.with_columns(
        words.replace({w: lang(stored(w)) for w in words.drop_nulls().unique()})
    )
    return _columns(frame.hstack(outcome.labels(rows)).with_columns(row=rows + 1))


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


def _cells(outcome: Outcome, positions: pl.DataFrame) -> dict[str, Any] | None:
    """The finest square cells of which there are not too many, each with its buildings' mean."""
    measure = outcome.view.measure
    placed = positions.with_columns(
        *outcome.rows.whole("results", [measure]), *outcome.rows.whole("labels", ["count"])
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


def _places(outcome: Outcome, positions: pl.DataFrame) -> dict[str, list[Any]]:
    """Where to write the names of the towns with most rows, since the map has no others."""
    rows = positions.with_columns(
        name=outcome.rows.whole("labels", ["place"]).to_series()
    ).drop_nulls()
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
