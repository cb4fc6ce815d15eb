"""Routes that delete, merge, restore and undo."""

from typing import Annotated, Any

from fastapi import APIRouter, Query
from pydantic import BaseModel

from tierod.formats.register import merges, operations
from tierod.formats.register.likeness import Identity
from tierod.formats.register.rows import Stored
from tierod.workbench.served import Served

router = APIRouter()

_PAGE = 20
_MOST_PAIRS = 500
_COUNTED = ("photographs", "inspections", "gauges", "works_of_art")

Start = Annotated[int, Query(ge=0)]


class OtherBuilding(BaseModel):
    other: int


class TwoCollections(BaseModel):
    source: str
    target: str
    apart: set[int] = set()
    """The buildings of `source` that are not to be merged with their twins."""


def _brief(found: Stored) -> dict[str, Any]:
    return {
        "number": found.id,
        **Identity.of(found.record)._asdict(),
        "has_file": bool(found.record.get("file")),
        **{name: len(found.record.get(name, ())) for name in _COUNTED},
    }


def _shown(pair: merges.Pair) -> dict[str, Any]:
    return {
        "kept": _brief(pair.kept),
        "other": _brief(pair.other),
        "metres": Identity.of(pair.kept.record).metres_to(Identity.of(pair.other.record)),
        "clashes": pair.combined().clashes,
        "needs_a_person": pair.needs_a_person,
    }


@router.delete("/buildings/{number}")
def delete(number: int, served: Served) -> dict[str, int]:
    return {"operation": operations.delete_building(served.register, number)}


@router.get("/buildings/{number}/merge")
def preview_merge(number: int, other: int, served: Served) -> dict[str, Any]:
    with served.register.reading() as database:
        return _shown(merges.pair_of(database, number, other))


@router.post("/buildings/{number}/merge")
def merge(number: int, chosen: OtherBuilding, served: Served) -> dict[str, int]:
    return {"operation": merges.merge_buildings(served.register, number, chosen.other)}


@router.get("/collections")
def collections(served: Served) -> list[dict[str, Any]]:
    return operations.collections(served.register)


@router.delete("/collections")
def delete_collection(name: str, served: Served) -> dict[str, int]:
    return {"operation": operations.delete_collection(served.register, name)}


@router.get("/collections/merge")
def preview_collections(source: str, target: str, served: Served) -> dict[str, Any]:
    with served.register.reading() as database:
        pairs = merges.twins_between(database, source, target)
    pairs.sort(key=lambda pair: not pair.needs_a_person)
    return {"total": len(pairs), "pairs": [_shown(pair) for pair in pairs[:_MOST_PAIRS]]}


@router.post("/collections/merge")
def merge_collections(two: TwoCollections, served: Served) -> dict[str, int]:
    return {
        "operation": merges.merge_collections(served.register, two.source, two.target, two.apart)
    }


@router.get("/bin")
def binned(served: Served, text: str = "", start: Start = 0) -> dict[str, Any]:
    return operations.binned(served.register, text, start, _PAGE)


@router.post("/bin/{number}/restoration")
def restore(number: int, served: Served) -> None:
    operations.restore_building(served.register, number)


@router.get("/operations")
def history(served: Served, start: Start = 0) -> dict[str, Any]:
    return operations.history(served.register, start, _PAGE)


@router.post("/operations/{number}/undo")
def undo(number: int, served: Served) -> dict[str, int]:
    return operations.undo(served.register, number)
