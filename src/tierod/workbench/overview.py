"""Routes of the map, the table and the scenario."""

from typing import Annotated, Any, Literal

import polars as pl
from fastapi import APIRouter, Depends, Query
from fastapi.responses import FileResponse
from pydantic import BaseModel

from tierod.core.errors import InputError
from tierod.formats.countries import outlines
from tierod.report.language import stored
from tierod.workbench.desk import FIRST_SCENARIO, AtDesk, Lang, Ranking, download, searchable

router = APIRouter()

PAGE = 100
_CELLS_ACROSS = 110
_MOST_PLACES = 300

Sort = Literal[
    "rank", "name", "typology", "level", "intensity", "vulnerability_index", "mean_damage"
]


def _filtered(
    desk: AtDesk,
    text: str = "",
    typology: str = "",
    show: Literal["", "unassessed", "alarm", "surveyed"] = "",
) -> pl.DataFrame:
    kinds = {
        "": pl.lit(True),
        "unassessed": pl.col("rank").is_null(),
        "alarm": pl.col("gauge_alarm"),
        "surveyed": pl.col("level") > 0,
    }
    terms = (
        pl.col("words").str.contains(searchable(pl.lit(term)), literal=True)
        for term in text.split()[:20]
    )
    return desk.ranking().rows.filter(
        kinds[show], *terms, *([pl.col("typology") == typology] if typology else [])
    )


Filtered = Annotated[pl.DataFrame, Depends(_filtered)]


@router.get("/overview")
def overview(desk: AtDesk, lang: Lang) -> dict[str, Any]:
    ranking = desk.ranking()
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
        "types": ranking.rows["typology"].drop_nulls().unique().sort().to_list(),
        "bounds": [[south, west], [north, east]],
        "land": outlines(west - 8, south - 8, east + 8, north + 8),
        "places": towns.sort("len", "name", descending=True)
        .head(_MOST_PLACES)
        .to_dict(as_series=False),
        "scenario": desk.register.setting("scenario") or FIRST_SCENARIO,
        "title": outcome and lang(outcome.hazard),
        "headlines": [[lang(figure), lang(caption)] for figure, caption, _ in outcome.headlines()]
        if outcome
        else [],
        "warnings": [
            *map(lang, outcome.warnings if outcome else ()),
            *filter(None, [ranking.error]),
        ],
    }


@router.get("/buildings")
def table(
    rows: Filtered,
    lang: Lang,
    sort: Sort = "rank",
    descending: bool = False,
    start: Annotated[int, Query(ge=0)] = 0,
) -> dict[str, Any]:
    page = (
        rows.sort(sort, "number", descending=[descending, False], nulls_last=True)
        .slice(start, PAGE)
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
def set_scenario(earthquake: Earthquake, desk: AtDesk) -> None:
    stated = earthquake.model_dump(exclude_none=True, exclude={"upload"})
    if earthquake.upload:
        path = desk.upload(earthquake.upload, (".xml", ".zip"))
        stated = {"shakemap": desk.register.keep(path.read_bytes()), "ending": path.suffix}
    if error := Ranking(desk.register.listing().head(1000), desk.earthquake(stated)).error:
        raise InputError(error)
    desk.register.set("scenario", stated)


@router.get("/ranking.{ending}")
def export(
    ending: Literal["xlsx", "csv", "gpkg", "html"], desk: AtDesk, lang: Lang
) -> FileResponse:
    ranking = desk.ranking()
    if ranking.result is None:
        raise InputError(ranking.error or "The register is empty.")
    ranking.result.save(
        path := desk.new_file(f"ranking.{ending}"), lang=lang.code, decimal_comma=lang.code == "it"
    )
    return download(path)
