"""What every route works on: the register, its ranking, uploads and tasks."""

import re
from functools import lru_cache
from pathlib import Path
from secrets import token_hex
from threading import Lock
from typing import Annotated, Any

import polars as pl
from fastapi import Depends, Request
from fastapi.responses import FileResponse
from starlette.background import BackgroundTask

from tierod.core.errors import InputError
from tierod.formats.register.store import Register
from tierod.jobs.building.assess import Report
from tierod.jobs.territory.result import Result
from tierod.jobs.territory.scenario import scenario
from tierod.report.language import Language, language
from tierod.workbench.tasks import Tasks

FIRST_SCENARIO = {"intensity": 8}
LISTED: dict[str, Any] = {
    "number": pl.Int64,
    "name": pl.String,
    "municipality": pl.String,
    "typology": pl.String,
    "lon": pl.Float64,
    "lat": pl.Float64,
    "gauge_alarm": pl.Boolean,
}
RANKED: dict[str, Any] = {
    "rank": pl.Int64,
    "level": pl.Int64,
    **dict.fromkeys(("intensity", "vulnerability_index", "mean_damage"), pl.Float64),
    "status": pl.String,
}


class Ranking:
    """The register under one earthquake. A register that cannot be assessed is still listed."""

    def __init__(self, listing: pl.DataFrame, earthquake: dict[str, Any]) -> None:
        self.result: Result | None = None
        self.error: str | None = None
        try:
            if not listing.is_empty():
                self.result = scenario(
                    listing.drop("number", "has_file", strict=False), **earthquake
                )
        except InputError as error:
            self.error = str(error)
        ranked = (
            self.result._outcome.rows.whole("results", [*RANKED]) if self.result else pl.DataFrame()
        )
        both = listing.hstack(ranked)
        columns = (
            pl.col(name).cast(kind) if name in both.columns else pl.lit(None, kind).alias(name)
            for name, kind in (LISTED | RANKED).items()
        )
        words = pl.concat_str("name", "municipality", separator=" ", ignore_nulls=True)
        self.rows = both.select(columns).with_columns(words=searchable(words))


def searchable(text: pl.Expr) -> pl.Expr:
    return text.str.to_lowercase().str.normalize("NFD").str.replace_all(r"\p{M}", "")


class Desk:
    def __init__(self, register: Register, scratch: Path, grid: Path | None) -> None:
        self.register, self.scratch, self.grid, self.tasks = register, scratch, grid, Tasks()
        self.last_report: tuple[int, int, Report] | None = None
        """With the number and the version of its building."""
        self._lock, self._ranking_at = Lock(), lru_cache(maxsize=1)(self._ranked)

    def ranking(self) -> Ranking:
        with self._lock:
            return self._ranking_at(self.register.revision())

    def earthquake(self, stated: dict[str, Any]) -> dict[str, Any]:
        """The arguments of `scenario`. A ShakeMap is named by its digest in the register."""
        if "shakemap" not in stated:
            return stated | ({"grid": self.grid} if "return_period" in stated else {})
        path = self.new_file("grid" + stated["ending"])
        path.write_bytes(self.register.file(stated["shakemap"]))
        return {"shakemap": path}

    def new_file(self, name: str) -> Path:
        """In a folder of its own, under a name that can reach nowhere else."""
        (folder := self.scratch / token_hex(16)).mkdir()
        return folder / (re.sub(r"[^\w .-]", "_", name).strip(". ")[-80:] or "file")

    def upload(self, name: str, endings: tuple[str, ...]) -> Path:
        found = (
            next(self.scratch.glob(f"{name}/*"), None)
            if re.fullmatch("[0-9a-f]{32}", name)
            else None
        )
        if found is None:
            raise InputError("That file is no longer here; choose it again.")
        if found.suffix.lower() not in endings:
            raise InputError(f"{found.name}: this takes {', '.join(endings)}.")
        return found

    def without_paths(self, message: object) -> str:
        return re.sub(re.escape(str(self.scratch)) + r"[/\\][0-9a-f]{32}[/\\]", "", str(message))

    def _ranked(self, revision: int) -> Ranking:
        stated = self.register.setting("scenario") or FIRST_SCENARIO
        return Ranking(self.register.listing(), self.earthquake(stated))


def download(path: Path) -> FileResponse:
    return FileResponse(path, filename=path.name, background=BackgroundTask(path.unlink))


def _desk(request: Request) -> Desk:
    desk: Desk = request.app.state.desk
    return desk


def _language(lang: str = "en") -> Language:
    return language(lang)


AtDesk = Annotated[Desk, Depends(_desk)]
Lang = Annotated[Language, Depends(_language)]
