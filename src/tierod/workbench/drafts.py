"""A building file in the making: its faults, its result and its drawing, as one types."""

import re
from base64 import b64encode
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from tierod.building.assessment import Assessment, assess_building
from tierod.building.description.layout import layout_of
from tierod.building.inputs.attachments import Attachments
from tierod.building.lv1.church import ChurchResult
from tierod.building.lv1.palace import PalaceResult
from tierod.building.lv1.tower import TowerResult
from tierod.core.errors import InputError
from tierod.core.tables import PUBLISHED
from tierod.formats.national_grid import find_grid
from tierod.formats.register.monument import church_index_in
from tierod.formats.yaml_file import parse_yaml
from tierod.jobs.building.loading import BuildingFile, load_text, no_files
from tierod.report.building import level1_drawings, level2_drawings, plans
from tierod.report.building.assessed import AssessedProject
from tierod.report.building.verdict import verdict
from tierod.report.documents.blocks import Document, Paragraph, laid_out
from tierod.report.figures import figure_bytes, localised, styled
from tierod.report.language import Language

SOURCE = "building.yaml"


def load_draft(text: str) -> BuildingFile:
    return load_text(text, SOURCE, no_files)


def attachments_of(draft: BuildingFile, grid: Path | None) -> Attachments:
    return draft.attachments(partial(find_grid, grid), PUBLISHED)


def summary(assessed: AssessedProject, lang: Language) -> list[dict[str, Any]]:
    blocks = [*verdict(assessed), *(Paragraph(warning, "small") for warning in assessed.warnings)]
    return list(laid_out(Document("", "", blocks, ""), lang, "svg")[0]["blocks"])


def preview(
    text: str, focus: str, mechanism: int, grid: Path | None, lang: Language
) -> dict[str, Any]:
    """Only the level in `focus` is worked out; a frame is drawn, and not analysed."""
    shown: dict[str, Any] = {
        "text": text,
        "church_index": church_index_in(text) if focus == "lv1" else None,
        "errors": [],
    }
    try:
        shown["data"] = parse_yaml(text, SOURCE).data
        loaded = load_draft(text)
        building = loaded.building
        shown["data"] = building.model_dump(
            mode="json", by_alias=True, exclude_unset=True, warnings=False
        )
        if focus == "lv3" and building.walls:
            return shown | {
                "drawing": _drawing(
                    partial(plans.plan_and_elevations, layout_of(building.description)), lang
                )
            }
        needs_walls = building.lv1 and building.lv1.palace and not building.lv1.palace.storeys
        kept = {
            "lv3": None,
            "walls": (),
            "floors": (),
            "vaults": (),
            "lv1": None if needs_walls else building.lv1,
            "lv2": () if focus == "lv1" else building.lv2,
        }
        if kept["lv1"] or kept["lv2"]:
            found = assess_building(
                building.changed(**kept), attachments_of(loaded, grid), focus == "lv2"
            )
            shown["blocks"] = summary(AssessedProject(building, found, (), SOURCE, ""), lang)
            if draw := _drawer(found, focus, mechanism):
                shown["drawing"] = _drawing(draw, lang)
    except InputError as error:
        shown["errors"] = [_fault(line) for line in str(error).split("\n")]
    return shown


def _fault(message: str) -> dict[str, Any]:
    placed = re.match(rf"{SOURCE}, line (\d+): (.*)", message)
    return {"line": int(placed[1]), "message": placed[2]} if placed else {"message": message}


def _drawer(found: Assessment, focus: str, mechanism: int) -> Callable[[Language], Any] | None:
    if focus == "lv2" and found.lv2:
        return partial(
            level2_drawings.mechanism,
            found.lv2[mechanism % len(found.lv2)].governing,
            found.basis,
        )
    match result := found.lv1:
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
