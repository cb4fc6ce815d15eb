"""The register that a server has open, with what it keeps in memory about it."""

import logging
from contextlib import suppress
from pathlib import Path
from threading import Lock
from typing import Annotated, Any

import polars as pl
from fastapi import Depends, Request

from tierod.core.errors import InputError
from tierod.core.phrases import say
from tierod.core.progress import Progress
from tierod.formats.register.database import RegisterFileError
from tierod.formats.register.record import digest_of
from tierod.formats.register.results import Figures, keep_results, kept_blocks, kept_figures
from tierod.formats.register.store import Register
from tierod.report.language import Language, language
from tierod.workbench import checks
from tierod.workbench.ranking import Ranking
from tierod.workbench.scratch import Scratch
from tierod.workbench.tasks import Tasks

STAND_IN = {"intensity": 8}
"""The earthquake until one is chosen. The page shows no rank or damage under it."""


class ServedRegister:
    """Results and a scenario that the file cannot take last until the server stops."""

    def __init__(self, register: Register, scratch: Scratch, grid: Path | None) -> None:
        self.register, self.scratch, self.grid, self.tasks = register, scratch, grid, Tasks()
        self.notice_of_start: str | None = None
        self._backup_fault: str | None = None
        self._lock = Lock()
        self._ranked: tuple[Any, Ranking] | None = None
        self._last_analysis: checks.Analysis | None = None
        self._unstored_scenario: dict[str, Any] | None = None
        self._unstored_figures: dict[str, Figures] = {}
        self._unstored_blocks: dict[str, Any] = {}
        self._shakemaps: dict[str, Path] = {}

    @property
    def notices(self) -> list[str]:
        """For the top of every page."""
        notices = (self.register.why_read_only, self.notice_of_start, self._backup_fault)
        return list(filter(None, notices))

    def back_up_daily(self) -> None:
        try:
            self.register.back_up_daily()
            self._backup_fault = None
        except InputError as error:
            self._backup_fault = error.args[0]

    def chosen_scenario(self) -> dict[str, Any] | None:
        return self._unstored_scenario or self.register.setting("scenario")

    def choose_scenario(self, stated: dict[str, Any], shakemap: Path | None) -> None:
        """A ShakeMap is named by its digest in the register."""
        if shakemap:
            content = shakemap.read_bytes()
            stated = {"shakemap": digest_of(content), "ending": shakemap.suffix}
            self._shakemaps[digest_of(content)] = shakemap
        if error := Ranking(self.register.listing().head(1000), self._arguments(stated)).error:
            raise error
        if self.register.why_read_only:
            self._unstored_scenario = stated
            return
        if shakemap:
            self.register.keep(content)
        self.register.set("scenario", stated)
        self._unstored_scenario = None

    def ranking(self) -> Ranking:
        with self._lock:
            state = self.register.revision(), self.chosen_scenario() or STAND_IN
            if self._ranked is None or self._ranked[0] != state:
                self._ranked = state, Ranking(self.register.listing(), self._arguments(state[1]))
            return self._ranked[1]

    def with_figures(self, rows: pl.DataFrame) -> pl.DataFrame:
        """Rows of the ranking, with the factor and the verdict of each finished building file."""
        known = kept_figures(self.register) | self._unstored_figures
        figures = pl.DataFrame(
            [(digest, *found) for digest, found in known.items()],
            {"file_digest": pl.String, "acceleration_factor": pl.Float64, "verdict": pl.String},
            orient="row",
        )
        finished = rows.with_columns(pl.when(pl.col("mark").is_null()).then("file_digest"))
        return finished.join(figures, "file_digest", "left").drop("file_digest")

    def analysis(self, text: str, progress: Progress) -> checks.Analysis:
        found = self._last_analysis
        if found is None or found.text != text:
            found = self._last_analysis = checks.analysed(text, self.grid, progress)
        self._keep(text, found.figures, found.verdicts)
        return found

    def results(self, text: str, lang: Language) -> dict[str, Any]:
        unstored = self._unstored_blocks.get(digest_of(text))
        blocks, is_old = (unstored, False) if unstored else kept_blocks(self.register, text)
        return {"results": blocks and blocks[lang.code], "results_are_old": is_old}

    def note_figures(self, text: str) -> None:
        """For the list, where it takes no long analysis. It never gets in the way of a save."""
        try:
            with suppress(InputError):
                if figures := checks.quick_figures(text, self.grid):
                    self._keep(text, figures)
        except Exception:
            logging.getLogger(__name__).exception("A building's checks failed")

    def note_missing_figures(self, progress: Progress) -> None:
        known, buildings = kept_figures(self.register), self.register.with_files()
        for done, found in enumerate(buildings):
            progress(say("Assessing"), done / len(buildings))
            if digest_of(found.record["file"]) not in known:
                self.note_figures(found.record["file"])

    def _keep(self, text: str, figures: Figures, blocks: Any = None) -> None:
        try:
            keep_results(self.register, text, figures, blocks)
        except RegisterFileError:
            self._unstored_figures[digest_of(text)] = figures
            if blocks:
                self._unstored_blocks[digest_of(text)] = blocks

    def _arguments(self, stated: dict[str, Any]) -> dict[str, Any]:
        """Those of `scenario`."""
        if (digest := stated.get("shakemap")) is None:
            return stated | ({"grid": self.grid} if "return_period" in stated else {})
        if digest not in self._shakemaps or not self._shakemaps[digest].exists():
            path = self.scratch.new_file("grid" + stated["ending"])
            path.write_bytes(self.register.file(digest))
            self._shakemaps[digest] = path
        return {"shakemap": self._shakemaps[digest]}


def served_by(request: Request) -> ServedRegister:
    served: ServedRegister = request.app.state.served
    served.scratch.ensure()
    return served


def _language(lang: str = "en") -> Language:
    return language(lang)


Served = Annotated[ServedRegister, Depends(served_by)]
Lang = Annotated[Language, Depends(_language)]
