"""A building file's checks, for the forms and the report. Only this file calls the analyses."""

import re
from base64 import b64encode
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from pathlib import Path
from typing import Any

from tierod.building.assessment import Assessment, assess_building, assess_locally
from tierod.building.description.layout import layout_of
from tierod.building.inputs.attachments import Attachments
from tierod.building.lv1.church import ChurchResult
from tierod.building.lv1.palace import PalaceResult
from tierod.building.lv1.tower import TowerResult
from tierod.core.errors import InputError
from tierod.core.phrases import joined, say
from tierod.core.progress import Progress
from tierod.core.tables import PUBLISHED
from tierod.formats.national_grid import find_grid
from tierod.formats.register.results import Figures
from tierod.jobs.building.assess import assess_project
from tierod.jobs.building.loading import BuildingFile, load_text, no_files
from tierod.jobs.parallel import workers
from tierod.report.building import level1_drawings, level2_drawings, plans
from tierod.report.building.assessed import AssessedProject
from tierod.report.building.common import capacity_cells, capacity_headings
from tierod.report.building.verdict import verdict
from tierod.report.documents.blocks import Block, Document, Grid, Paragraph, laid_out
from tierod.report.figures import figure_bytes, localised, styled
from tierod.report.language import LANGUAGES, Language, language

SOURCE = "building.yaml"
_RESULTS = {"church": ChurchResult, "tower": TowerResult, "palace": PalaceResult}
_NO_VERDICT = say("LV3 is not run as you type, so this is no verdict. Analyse under Results.")


@dataclass(frozen=True)
class Analysis:
    """Of a whole building file, at every level."""

    text: str
    assessed: AssessedProject

    @property
    def figures(self) -> Figures:
        return _figures(self.assessed.standing)

    @property
    def verdicts(self) -> dict[str, list[dict[str, Any]]]:
        return {code: _laid_out(_summary(self.assessed), language(code)) for code in LANGUAGES}

    def document(self, name: str, history: str | None) -> Document:
        """Under the register's name, and with its history unless the file has one."""
        from tierod.report.building.document import building_document

        building = self.assessed.building
        account = building.report.changed(history=building.report.history or history)
        return building_document(
            replace(self.assessed, building=building.changed(name=name, report=account))
        )


def analysed(text: str, grid: Path | None, progress: Progress) -> Analysis:
    loaded = _load(text)
    with workers() as mapper:
        attachments = replace(_attachments(loaded, grid), mapper=mapper, progress=progress)
        return Analysis(text, assess_project(loaded, attachments))


def quick_figures(text: str, grid: Path | None) -> Figures | None:
    """Unless it takes a frame or a block model to find them."""
    loaded = _load(text)
    is_slow = loaded.building.has_frame or loaded.building.blocks
    return None if is_slow else _figures(_whole(loaded, grid, in_full=False))


def tidy_data(text: str) -> dict[str, Any]:
    """With the keys, choices and numbers of the schema."""
    building = _load(text).building
    return building.model_dump(mode="json", by_alias=True, exclude_unset=True, warnings=False)


def preview(
    text: str, focus: str, mechanism: int, form: str | None, grid: Path | None, lang: Language
) -> dict[str, Any]:
    """LV1 and LV2 as the whole analysis gives them. A frame is drawn, and not analysed."""
    try:
        loaded = _load(text)
        building = loaded.building
        if focus == "lv3" and building.walls:
            plan = partial(plans.plan_and_elevations, layout_of(building.description))
            return {"errors": [], "drawing": _drawing(plan, lang)}
        if not (building.models or building.lv2):
            return {"errors": []}
        if building.has_frame or building.blocks:
            found = assess_locally(building, _attachments(loaded, grid), in_full=focus == "lv2")
            blocks = [Paragraph(_NO_VERDICT, "notice"), _grid_of(found)]
        else:
            found = _whole(loaded, grid, in_full=focus == "lv2")
            blocks = _summary(AssessedProject(building, found, (), SOURCE, ""))
        draw = _drawer(found, focus, mechanism, form)
        drawn = {"drawing": _drawing(draw, lang)} if draw else {}
        return {"errors": [], "blocks": _laid_out(blocks, lang), **drawn}
    except InputError as error:
        return {"errors": [_fault(line) for line in str(error).split("\n")]}


@lru_cache(maxsize=8)
def _load(text: str) -> BuildingFile:
    return load_text(text, SOURCE, no_files)


def _attachments(loaded: BuildingFile, grid: Path | None) -> Attachments:
    return loaded.attachments(partial(find_grid, grid), PUBLISHED)


def _whole(loaded: BuildingFile, grid: Path | None, in_full: bool) -> Assessment:
    """Of a building with no frame. The solid enters no verdict, and is left out."""
    return assess_building(loaded.building.changed(solid=None), _attachments(loaded, grid), in_full)


def _grid_of(found: Assessment) -> Block:
    demand = found.basis.demand
    return Grid(
        [say("Check"), *capacity_headings(demand)],
        [
            [
                joined([f"LV{own.level}", own.name], " "),
                *capacity_cells(own.capacities["SLV"], demand),
            ]
            for own in found.checks
        ],
    )


def _figures(found: Assessment) -> Figures:
    return Figures(float(found.governing().factor) if found.checks else None, found.verdict.outcome)


def _summary(assessed: AssessedProject) -> list[Block]:
    return [*verdict(assessed), *(Paragraph(warning, "small") for warning in assessed.warnings)]


def _laid_out(blocks: list[Block], lang: Language) -> list[dict[str, Any]]:
    return list(laid_out(Document("", "", blocks, ""), lang, "svg")[0]["blocks"])


def _fault(message: str) -> dict[str, Any]:
    placed = re.match(rf"{SOURCE}, line (\d+): (.*)", message)
    return {"line": int(placed[1]), "message": placed[2]} if placed else {"message": message}


def _drawer(
    found: Assessment, focus: str, mechanism: int, form: str | None
) -> Callable[[Language], Any] | None:
    if focus == "lv2" and found.lv2:
        return partial(
            level2_drawings.mechanism,
            found.lv2[mechanism % len(found.lv2)].governing,
            found.basis,
        )
    results = (part.result for part in found.parts)
    wanted = _RESULTS.get(form or "", ())
    match result := next((own for own in results if isinstance(own, wanted)), found.lv1):
        case ChurchResult() if result.scores:
            return partial(level1_drawings.church, result)
        case TowerResult():
            return partial(level1_drawings.tower, result)
        case PalaceResult() if result.palace.storeys[result.governing.storey - 1].piers:
            return partial(level1_drawings.palace, result)
    return None


def _drawing(draw: Callable[[Language], Any], lang: Language) -> str:
    with styled():
        svg = figure_bytes(localised(draw(lang), lang), "svg")
    return f"data:image/svg+xml;base64,{b64encode(svg).decode()}"
