"""Routes that work a building out as it is typed. They store nothing."""

from typing import Any, Literal

from fastapi import APIRouter
from pydantic import BaseModel

from tierod.formats.register.building_text import church_index_in, data_in
from tierod.formats.register.church_items import with_stable_keys
from tierod.formats.register.record import Record
from tierod.formats.register.standing import counted_church_index
from tierod.formats.text import read_text
from tierod.formats.yaml_file import MAX_BYTES
from tierod.jobs.territory.scenario import scenario
from tierod.report.language import stored
from tierod.workbench import checks, form_edits
from tierod.workbench.routes.buildings import Save, marks_of
from tierod.workbench.routes.transfers import Upload
from tierod.workbench.served import Lang, Served

router = APIRouter()


class FileState(BaseModel):
    """A building file, with what its record says of it."""

    text: str = ""
    drafts: list[str] = []
    own_values: list[str] = []

    def as_record(self, text: str) -> Record:
        return self.model_dump(include={"drafts", "own_values"}) | {"file": text}


class Typed(FileState):
    data: dict[str, Any] | None = None
    """From a form that began with `text`."""
    focus: Literal["lv1", "lv2", "lv3"] = "lv1"
    mechanism: int = 0
    form: str | None = None
    """The LV1 model to draw, where the file has several."""

    def edited(self) -> str:
        return self.text if self.data is None else form_edits.with_form_data(self.text, self.data)


@router.post("/previews/survey")
def survey(save: Save, lang: Lang, intensity: float = 8) -> dict[str, Any]:
    record = save.checked()
    row: dict[str, Any] = {**record.get("survey", {}), "typology": record.get("typology")}
    if (index := counted_church_index(record)) is not None:
        row["church_index"] = index
    found = scenario([row], intensity=intensity).table.row(0, named=True)
    return found | {name: lang(stored(found[name] or "")) for name in ("status", "note")}


@router.post("/previews/file")
def file(typed: Typed, served: Served, lang: Lang) -> dict[str, Any]:
    """The figures are those that the file will give once it is saved."""
    text = typed.edited()
    saved = with_stable_keys({"file": text})["file"]
    return {
        "text": text,
        "church_index": church_index_in(saved) if typed.focus == "lv1" else None,
        **({"data": form_edits.form_data(text)} if data_in(text) else {}),
        **checks.preview(saved, typed.focus, typed.mechanism, typed.form, served.grid, lang),
        **marks_of(typed.as_record(text)),
    }


@router.post("/previews/text")
def text(typed: Typed) -> dict[str, Any]:
    """The file alone, with no calculation."""
    edited = typed.edited()
    return {"text": edited, **marks_of(typed.as_record(edited))}


@router.post("/previews/form")
def form(state: FileState) -> dict[str, Any]:
    """The file as a form shows it, and what a save would do to its church items."""
    record = with_stable_keys(state.as_record(state.text))
    return {
        "text": record["file"],
        "doubled_items": record.get("doubled_items", []),
        "data": form_edits.form_data(record["file"]) or None,
        **marks_of(record),
    }


@router.post("/texts")
def text_of(upload: Upload, served: Served) -> dict[str, str]:
    path = served.scratch.upload(upload.upload, (".yaml", ".yml", ".json"))
    return {"text": read_text(path, MAX_BYTES).text}
