"""Routes that show what an import will do, and do it."""

from typing import Any

from fastapi import APIRouter
from pydantic import Field

from tierod.core.errors import InputError
from tierod.core.phrases import say
from tierod.core.progress import Progress
from tierod.formats.inventory.inventory import Inventory, read_inventory
from tierod.formats.register.import_plan import Decision, Decisions, Doubt, plan_import
from tierod.formats.register.imports import import_rows
from tierod.jobs.register.import_summary import summary_of
from tierod.jobs.register.importing import Import
from tierod.report.outcome import not_assessed
from tierod.workbench.faults import sentence
from tierod.workbench.routes.transfers import Upload
from tierod.workbench.scratch import Scratch
from tierod.workbench.served import Lang, Served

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


class Corrections(Upload):
    """The user's corrections to how a file is understood."""

    columns: dict[str, str] = Field(default_factory=dict)
    words: dict[str, str] = Field(default_factory=dict)
    typology: str | None = None
    crs: str | None = None
    layer: str | None = None
    encoding: str | None = None
    swap_axes: bool = False
    collection: str | None = None

    def corrections(self) -> dict[str, Any]:
        own = Corrections.model_fields.keys() - {"upload", "collection"}
        return self.model_dump(include=own, exclude_defaults=True)

    def inventory(self, scratch: Scratch) -> Inventory:
        return read_inventory(scratch.upload(self.upload, INVENTORIES), **self.corrections())

    def collection_name(self, scratch: Scratch) -> str:
        return self.collection or scratch.upload(self.upload, INVENTORIES).stem


class Order(Corrections):
    """With what to do about the doubtful rows: by the kind of doubt, and by a row's key."""

    by_doubt: dict[Doubt, Decision] = Field(default_factory=dict)
    by_key: dict[str, Decision] = Field(default_factory=dict)
    fingerprint: str | None = None
    """Of the plan that was shown."""


@router.get("/imports/settings")
def settings(collection: str, served: Served) -> dict[str, Any]:
    """The corrections with which a collection was last imported."""
    return served.register.setting(f"collection {collection}") or {}


@router.post("/imports/preview")
def preview(given: Corrections, served: Served, lang: Lang) -> dict[str, Any]:
    inventory = given.inventory(served.scratch)
    shown: dict[str, Any] = {
        "headings": inventory.sheet.frame.columns,
        "columns": {},
        "unknown": {},
    }
    try:
        found = Import(inventory)
    except InputError as error:
        return shown | {
            "error": sentence(error, served.scratch, lang),
            "columns": inventory.columns.candidates,
        }
    understood, refusals = found.reading.understanding, found.reading.refusals.drop_nulls()
    reasons = refusals.str.replace(r"(?s): .*", "").value_counts(sort=True).rows()
    collection = given.collection_name(served.scratch)
    incoming = list(found.rows(collection))
    with served.register.reading() as database:
        plan = plan_import(database, collection, incoming)
    return shown | {
        "plan": summary_of(plan),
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
                served.scratch.without_paths(lang(line))
                for line in (*understood.remarks, *understood.warnings)
            ),
            *(lang(not_assessed(reason, rows)) for reason, rows in reasons),
        ],
    }


@router.post("/imports")
def import_inventory(order: Order, served: Served) -> dict[str, int]:
    def work(progress: Progress) -> dict[str, int]:
        progress(reading := say("Reading"), 0)
        found = Import(order.inventory(served.scratch))
        collection, incoming = order.collection_name(served.scratch), []
        # Rows are read before the register is locked, so that others wait only for the writing.
        for done, row in enumerate(found.rows(collection)):
            progress(reading, done / found.reading.size / 2)
            incoming.append(row)
        return import_rows(
            served.register,
            collection,
            incoming,
            order.corrections(),
            Decisions(order.by_doubt, order.by_key),
            order.fingerprint,
            lambda stage, done: progress(stage, (1 + done) / 2),
        )

    return served.tasks.start(work)
