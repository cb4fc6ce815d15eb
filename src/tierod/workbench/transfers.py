"""Routes that bring inventories and registers in, and take the register out."""

from collections.abc import Iterator
from typing import Any

from fastapi import APIRouter, Request
from fastapi.responses import FileResponse
from pydantic import BaseModel

from tierod.core.errors import InputError
from tierod.core.phrases import say
from tierod.core.progress import Progress
from tierod.formats.inventory.inventory import Inventory, read_inventory
from tierod.formats.register.archive import export_register, restore_register
from tierod.formats.register.store import Record
from tierod.jobs.register.importing import Import
from tierod.report.outcome import not_assessed
from tierod.workbench.desk import AtDesk, Desk, Lang, download

router = APIRouter()

# Only formats that are whole in one file, so that an upload can point at no other.
INVENTORIES = (
    ".csv",
    ".tsv",
    ".txt",
    ".xlsx",
    ".xls",
    ".ods",
    ".parquet",
    ".json",
    ".geojson",
    ".gpkg",
    ".zip",
)
_MOST_WORDS = 60


class Upload(BaseModel):
    upload: str


class Reading(Upload):
    """The user's corrections to how a file is understood."""

    columns: dict[str, str] = {}
    words: dict[str, str] = {}
    typology: str | None = None
    crs: str | None = None
    layer: str | None = None
    encoding: str | None = None
    swap_axes: bool = False
    collection: str | None = None

    def inventory(self, desk: Desk) -> Inventory:
        path = desk.upload(self.upload, INVENTORIES)
        return read_inventory(path, **self.model_dump(exclude={"upload", "collection"}))


@router.post("/uploads")
async def upload(request: Request, name: str, desk: AtDesk) -> dict[str, str]:
    path = desk.new_file(name)
    with path.open("wb") as file:
        async for chunk in request.stream():
            file.write(chunk)
    return {"upload": path.parent.name}


@router.get("/imports/settings")
def settings(collection: str, desk: AtDesk) -> dict[str, Any]:
    """The corrections with which a collection was last imported."""
    return desk.register.setting(f"collection {collection}") or {}


@router.post("/imports/preview")
def preview(reading: Reading, desk: AtDesk, lang: Lang) -> dict[str, Any]:
    inventory = reading.inventory(desk)
    shown: dict[str, Any] = {
        "headings": inventory.sheet.frame.columns,
        "columns": {},
        "unknown": {},
    }
    try:
        found = Import(inventory)
    except InputError as error:
        return shown | {"error": desk.without_paths(error), "columns": inventory.columns.candidates}
    understood, refusals = found.reading.understanding, found.reading.refusals.drop_nulls()
    reasons = refusals.str.replace(r"(?s): .*", "").value_counts(sort=True).rows()
    return shown | {
        "rows": found.identity.height,
        "columns": understood.columns,
        "types": found.identity["typology"].drop_nulls().value_counts(sort=True).rows(),
        "unknown": {
            role: words.most_common(_MOST_WORDS) for role, words in understood.unknown_words.items()
        },
        "sample": found.identity.head(5).to_dicts(),
        "unplaced": found.identity["lon"].null_count(),
        "warnings": [
            *(
                desk.without_paths(lang(line))
                for line in (*understood.remarks, *understood.warnings)
            ),
            *(lang(not_assessed(reason, rows)) for reason, rows in reasons),
        ],
    }


@router.post("/imports")
def import_inventory(reading: Reading, desk: AtDesk) -> dict[str, int]:
    def work(progress: Progress) -> dict[str, int]:
        progress(say("Reading"), 0)
        found = Import(reading.inventory(desk))
        collection = reading.collection or desk.upload(reading.upload, INVENTORIES).stem

        def rows() -> Iterator[tuple[str, Record]]:
            for done, row in enumerate(found.records(collection)):
                progress(_IMPORTING, done / found.reading.size)
                yield row

        counts = desk.register.merge(rows())
        desk.register.set(
            f"collection {collection}",
            reading.model_dump(exclude={"upload", "collection"}, exclude_defaults=True),
        )
        return counts

    return desk.tasks.start(work)


_IMPORTING = say("Importing")


@router.get("/register.zip")
def export(desk: AtDesk) -> FileResponse:
    export_register(desk.register, path := desk.new_file(f"{desk.register.path.stem}.zip"))
    return download(path)


@router.post("/register")
def restore(upload: Upload, desk: AtDesk) -> dict[str, int]:
    path = desk.upload(upload.upload, (".zip",))
    return desk.tasks.start(lambda _: restore_register(desk.register, path))
