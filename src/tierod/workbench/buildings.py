"""Routes of one building's page."""

from dataclasses import replace
from hashlib import sha256
from secrets import token_hex
from typing import Any, Literal

import polars as pl
from fastapi import APIRouter, Response
from fastapi.responses import FileResponse
from pydantic import BaseModel

from tierod.core.errors import InputError, one_of
from tierod.core.progress import Progress, silent
from tierod.core.version import VERSION
from tierod.formats.design_text import as_yaml, with_numbers
from tierod.formats.photographs import as_jpeg
from tierod.formats.project import Photograph
from tierod.formats.register.monument import (
    Monument,
    amount_of,
    church_index_in,
    has_other_site,
    monument_of,
)
from tierod.formats.register.store import AMOUNTS
from tierod.formats.text import read_text
from tierod.formats.yaml_file import MAX_BYTES
from tierod.jobs.building.assess import Report, assess_project
from tierod.jobs.parallel import workers
from tierod.jobs.register.importing import ROLES
from tierod.jobs.territory.scenario import scenario
from tierod.report.language import LANGUAGES, language
from tierod.report.language import stored as stored_text
from tierod.workbench import drafts
from tierod.workbench.desk import AtDesk, Desk, Lang, download
from tierod.workbench.transfers import Upload

router = APIRouter()


class Save(BaseModel):
    record: dict[str, Any]
    version: int = 0


class Draft(BaseModel):
    text: str = ""
    data: dict[str, Any] | None = None
    """From a form, in place of the text."""
    focus: Literal["lv1", "lv2", "lv3"] = "lv1"
    mechanism: int = 0


def _checked(save: Save) -> Monument:
    monument = monument_of(save.record, "The building")
    if (monument.lon is None) != (monument.lat is None):
        raise InputError("Give both the longitude and the latitude, or neither.")
    for role in monument.survey:
        one_of("The survey's item", role, ROLES)
    amounts = {
        role: amount_of(role, text) for role, text in monument.survey.items() if role in AMOUNTS
    }
    checked: Monument = monument.changed(survey=monument.survey | amounts)
    return checked


@router.post("/buildings")
def add(save: Save, desk: AtDesk) -> dict[str, int]:
    return {"number": desk.register.add(f"added/{token_hex(6)}", _checked(save).stored())}


@router.get("/buildings/{number}")
def read(number: int, desk: AtDesk, lang: Lang) -> dict[str, Any]:
    found, rows = desk.register.get(number), desk.ranking().rows
    place = rows.filter(pl.col("number") == number).row(0, named=True)
    kept = desk.register.setting(f"results {number}")
    return {
        "version": found.version,
        "record": found.record,
        "ranking": place
        | {
            "of": rows["rank"].count(),
            "status": place["status"] and lang(stored_text(place["status"])),
        },
        "has_other_site": has_other_site(monument_of(found.record, "The building")),
        "versions": [
            {
                "version": version,
                "saved": saved,
                "differs": sorted(
                    k for k in record | found.record if record.get(k) != found.record.get(k)
                ),
            }
            for version, saved, record in reversed(desk.register.versions(number))
        ],
        "results": kept["blocks"][lang.code]
        if kept and kept["checksum"] == _checksum(found.record)
        else None,
    }


@router.put("/buildings/{number}")
def save(number: int, save: Save, desk: AtDesk) -> dict[str, int]:
    desk.register.save(number, save.version, _checked(save).stored())
    return {"version": save.version + 1}


@router.get("/buildings/{number}/versions/{wanted}")
def earlier(number: int, wanted: int, desk: AtDesk) -> dict[str, Any]:
    for version, _, record in desk.register.versions(number):
        if version == wanted:
            return record
    raise InputError(f"There is no version {wanted}.")


@router.post("/previews/survey")
def survey(save: Save, desk: AtDesk, lang: Lang, intensity: float = 8) -> dict[str, Any]:
    monument = _checked(save)
    row: dict[str, Any] = {**monument.survey, "typology": monument.typology}
    if (index := church_index_in(monument.file)) is not None:
        row["church_index"] = index
    found = scenario([row], intensity=intensity).table.row(0, named=True)
    return found | {name: lang(stored_text(found[name] or "")) for name in ("status", "note")}


@router.post("/previews/file")
def file(draft: Draft, desk: AtDesk, lang: Lang) -> dict[str, Any]:
    text = draft.text if draft.data is None else as_yaml(with_numbers(draft.data))
    return drafts.preview(text, draft.focus, draft.mechanism, desk.grid, lang)


@router.post("/texts")
def text_of(upload: Upload, desk: AtDesk) -> dict[str, str]:
    return {
        "text": read_text(desk.upload(upload.upload, (".yaml", ".yml", ".json")), MAX_BYTES).text
    }


@router.post("/photographs")
def add_photograph(upload: Upload, desk: AtDesk) -> dict[str, str]:
    path = desk.upload(upload.upload, (".jpg", ".jpeg", ".png"))
    return {"digest": desk.register.keep(as_jpeg(path.read_bytes(), path.name))}


@router.get("/photographs/{digest}")
def photograph(digest: str, desk: AtDesk) -> Response:
    return Response(desk.register.file(digest), media_type="image/jpeg")


@router.post("/buildings/{number}/analysis")
def analyse(number: int, desk: AtDesk) -> dict[str, int]:
    return desk.tasks.start(lambda progress: _report(number, desk, progress)["name"])


@router.get("/buildings/{number}/report.{ending}")
def report(
    number: int, ending: Literal["pdf", "docx", "html", "yaml"], desk: AtDesk, lang: Lang
) -> FileResponse:
    record = desk.register.get(number).record
    path = desk.new_file(f"{record['name']}.{ending}")
    if ending == "yaml":
        path.write_text(record.get("file", ""), encoding="utf-8")
    else:
        _report(number, desk, silent).save(path, lang=lang.code)
    return download(path)


def _checksum(record: dict[str, Any]) -> str:
    return sha256(f"{VERSION} {record.get('file')}".encode()).hexdigest()


def _report(number: int, desk: Desk, progress: Progress) -> Report:
    """With the register's name and photographs, and its history unless the file has one."""
    found = desk.register.get(number)
    if (last := desk.last_report) and last[:2] == (number, found.version):
        return last[2]
    monument = monument_of(found.record, "The building")
    loaded = drafts.load_draft(monument.file)
    attachments = drafts.attachments_of(loaded, desk.grid)
    with workers() as mapper:
        assessed = assess_project(loaded, replace(attachments, mapper=mapper, progress=progress))
    account = assessed.building.report.changed(
        history=assessed.building.report.history or monument.history,
        photographs=tuple(
            Photograph(file=p.digest, caption=p.caption) for p in monument.photographs
        ),
    )
    images = tuple(desk.register.file(p.digest) for p in monument.photographs)
    made = Report(
        replace(
            assessed,
            building=assessed.building.changed(name=monument.name, report=account),
            photographs=images,
        )
    )
    blocks = {code: drafts.summary(assessed, language(code)) for code in LANGUAGES}
    desk.register.set(f"results {number}", {"checksum": _checksum(found.record), "blocks": blocks})
    desk.last_report = number, found.version, made
    return made
