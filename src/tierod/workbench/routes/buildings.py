"""Routes that read and save one building."""

from secrets import token_hex
from typing import Any

import polars as pl
from fastapi import APIRouter
from pydantic import BaseModel

from tierod.core.errors import InputError, one_of
from tierod.core.phrases import say
from tierod.formats.register.building_text import forms_in, has_other_site, mechanism_names
from tierod.formats.register.church_items import with_stable_keys
from tierod.formats.register.combining import three_way
from tierod.formats.register.examples import outermost
from tierod.formats.register.monument import amount_of, monument_of
from tierod.formats.register.record import Record
from tierod.formats.register.standing import standing_of
from tierod.formats.register.store import AMOUNTS
from tierod.jobs.register.importing import ROLES
from tierod.report.building.survey_record import cautions
from tierod.report.language import stored
from tierod.workbench.served import Lang, Served

router = APIRouter()


class Save(BaseModel):
    record: Record
    version: int = 0
    key: str | None = None
    """Of the building, in case another register has taken this one's place."""

    def checked(self) -> Record:
        monument = monument_of(self.record, "The building")
        if (monument.lon is None) != (monument.lat is None):
            raise InputError(say("Give both the longitude and the latitude, or neither."))
        for role in monument.survey:
            one_of("The survey's item", role, ROLES)
        survey = {
            role: amount_of(role, text) if role in AMOUNTS else text
            for role, text in monument.survey.items()
        }
        return with_stable_keys(monument.changed(survey=survey).stored())


def marks_of(record: Record) -> dict[str, Any]:
    standing = standing_of(record)
    return {
        "forms": forms_in(record.get("file", "")),
        "mechanisms": mechanism_names(record.get("file", "")),
        "example_places": outermost(standing.examples),
        "examples": [vars(part) for part in standing.examples],
    }


@router.post("/buildings")
def add(save: Save, served: Served) -> dict[str, int]:
    number = served.register.add(f"added/{token_hex(6)}", record := save.checked())
    if record.get("file"):
        served.note_figures(record["file"])
    return {"number": number}


@router.get("/buildings/{number}")
def read(number: int, served: Served, lang: Lang) -> dict[str, Any]:
    # Another server may add, restore or delete it between the two readings.
    while True:
        rows, found = served.ranking().rows, served.register.get(number)
        if (own := rows.filter(pl.col("number") == number)).height:
            break
    place, record = served.with_figures(own).row(0, named=True), found.record
    monument = monument_of(record, "The building")
    return {
        "version": found.version,
        "key": found.key,
        "collection": found.collection,
        "record": record,
        "ranking": place
        | {
            "of": rows["rank"].count(),
            "status": place["status"] and lang(stored(place["status"])),
            "is_chosen": served.chosen_scenario() is not None,
        },
        "has_other_site": has_other_site(monument),
        "versions": [
            {
                "version": version,
                "saved": saved,
                "differs": sorted(k for k in earlier | record if earlier.get(k) != record.get(k)),
            }
            for version, saved, earlier in reversed(served.register.versions(number))
        ],
        **served.results(monument.file, lang),
        "cautions": [lang(text) for text in cautions(monument, standing_of(record))],
        **marks_of(record),
    }


@router.put("/buildings/{number}")
def save(number: int, save: Save, served: Served) -> dict[str, int]:
    record, before = save.checked(), served.register.get(number).record
    served.register.save(number, save.version, record, save.key)
    if record.get("file") not in (None, before.get("file")):
        served.note_figures(record["file"])
    return {"version": save.version + 1}


@router.post("/buildings/{number}/reconciliation")
def reconcile(number: int, save: Save, served: Served) -> dict[str, Any]:
    """A refused save, with what was saved meanwhile. In `clashes` the refused one stands."""
    found = served.register.get(number)
    if save.key not in (None, found.key):
        raise InputError(say("This number now belongs to another building. Nothing was saved."))
    base = served.register.record_at(number, min(save.version, found.version))
    return {"version": found.version, **vars(three_way(base, save.checked(), found.record))}


@router.get("/buildings/{number}/versions/{wanted}")
def earlier(number: int, wanted: int, served: Served) -> Record:
    return served.register.record_at(number, wanted)
