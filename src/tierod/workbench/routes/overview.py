"""Routes of the map, the table and the scenario."""

from functools import partial
from typing import Annotated, Any, Literal

import polars as pl
from fastapi import APIRouter, Depends, Query
from fastapi.responses import FileResponse
from pydantic import BaseModel

from tierod.core.errors import InputError
from tierod.core.phrases import say
from tierod.formats.countries import outlines
from tierod.report.language import stored
from tierod.workbench.downloads import written_download
from tierod.workbench.faults import sentence
from tierod.workbench.ranking import searchable
from tierod.workbench.served import STAND_IN, Lang, Served

router = APIRouter()

PAGE = 100
_CELLS_ACROSS = 110
_MOST_PLACES = 300

Sort = Literal[
    "rank",
    "name",
    "typology",
    "level",
    "intensity",
    "vulnerability_index",
    "mean_damage",
    "acceleration_factor",
    "outcome",
]


def _filtered(
    served: Served,
    text: str = "",
    typology: str = "",
    show: Literal[
        "", "unassessed", "alarm", "surveyed", "unfinished", "unusable", "to_review"
    ] = "",
) -> pl.DataFrame:
    kinds = {
        "": pl.lit(True),
        "unassessed": pl.col("rank").is_null(),
        "alarm": pl.col("gauge_alarm"),
        "surveyed": pl.col("level") > 0,
        "unfinished": pl.col("mark").is_not_null(),
        "unusable": pl.col("outcome") != "A",
        "to_review": pl.col("to_review"),
    }
    terms = (
        pl.col("words").str.contains(searchable(pl.lit(term)), literal=True)
        for term in text.split()[:20]
    )
    return served.ranking().rows.filter(
        kinds[show], *terms, *([pl.col("typology") == typology] if typology else [])
    )


Filtered = Annotated[pl.DataFrame, Depends(_filtered)]


@router.get("/overview")
def overview(served: Served, lang: Lang) -> dict[str, Any]:
    ranking, chosen = served.ranking(), served.chosen_scenario()
    placed, outcome = (
        ranking.rows.drop_nulls(["lon", "lat"]),
        ranking.result and ranking.result._outcome,
    )
    low, high = (
        placed.select(pl.col("lon", "lat").quantile(share)).row(0) for share in (0.002, 0.998)
    )
    west, south, east, north = (*low, *high) if placed.height else (6.6, 36.6, 18.5, 47.1)
    towns = (
        placed.drop_nulls("municipality")
        .group_by(pl.col("municipality").alias("name"))
        .agg(pl.col("lon", "lat").median(), pl.len())
    )
    return {
        "count": ranking.rows.height,
        "to_review": ranking.rows["to_review"].sum(),
        "types": ranking.rows["typology"].drop_nulls().unique().sort().to_list(),
        "bounds": [[south, west], [north, east]],
        "land": outlines(west - 8, south - 8, east + 8, north + 8),
        "places": towns.sort("len", "name", descending=True)
        .head(_MOST_PLACES)
        .to_dict(as_series=False),
        "scenario": chosen or STAND_IN,
        "is_chosen": chosen is not None,
        "title": outcome and lang(outcome.hazard),
        "headlines": [[lang(figure), lang(caption)] for figure, caption, _ in outcome.headlines()]
        if outcome
        else [],
        "warnings": [
            *map(lang, outcome.warnings if outcome else ()),
            *([sentence(ranking.error, served.scratch, lang)] if ranking.error else []),
        ],
    }


@router.get("/buildings")
def table(
    rows: Filtered,
    served: Served,
    lang: Lang,
    sort: Sort = "rank",
    descending: bool = False,
    start: Annotated[int, Query(ge=0)] = 0,
) -> dict[str, Any]:
    page = (
        served.with_figures(rows)
        .sort(sort, "number", descending=[descending, False], nulls_last=True)
        .slice(min(start, rows.height), PAGE)
        .drop("words")
        .to_dicts()
    )
    return {
        "total": rows.height,
        "rows": [row | {"status": row["status"] and lang(stored(row["status"]))} for row in page],
    }


@router.get("/points")
def points(rows: Filtered, west: float, south: float, east: float, north: float) -> dict[str, Any]:
    """Those in view. Where they crowd, the most damaged of each small cell stands for it."""
    lon, lat, cell = (
        pl.col("lon"),
        pl.col("lat"),
        max(east - west, north - south, 1e-6) / _CELLS_ACROSS,
    )
    seen = rows.filter(lon.is_between(west, east), lat.is_between(south, north)).sort(
        "rank", nulls_last=True
    )
    if seen.height > _CELLS_ACROSS**2 / 4:
        seen = seen.filter(pl.struct(lon // cell, lat // cell).is_first_distinct())
    return (
        seen.select("number", "name", "lon", "lat", "mean_damage")
        .reverse()
        .to_dict(as_series=False)
    )


class Earthquake(BaseModel):
    intensity: str | None = None
    earthquake: tuple[str, str, str] | None = None
    return_period: str | None = None
    soil: str | None = None
    upload: str | None = None


@router.put("/scenario")
def set_scenario(earthquake: Earthquake, served: Served) -> None:
    upload = earthquake.upload
    served.choose_scenario(
        earthquake.model_dump(exclude_none=True, exclude={"upload"}),
        served.scratch.upload(upload, (".xml", ".zip")) if upload else None,
    )


@router.get("/ranking.{ending}")
def export(
    ending: Literal["xlsx", "csv", "gpkg", "html"], served: Served, lang: Lang
) -> FileResponse:
    ranking = served.ranking()
    if ranking.result is None:
        raise ranking.error or InputError(say("The register is empty."))
    write = partial(ranking.result.save, lang=lang.code, decimal_comma=lang.code == "it")
    return written_download(f"ranking.{ending}", write, served.scratch)
