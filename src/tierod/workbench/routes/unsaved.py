"""Routes that keep what has been typed and not saved."""

from typing import Annotated, Any

from fastapi import APIRouter, Path
from pydantic import BaseModel, Field

from tierod.formats.register import unsaved
from tierod.workbench.served import Served

router = APIRouter()

Sitting = Annotated[str, Path(max_length=64)]


class Typing(BaseModel):
    building: Annotated[int, Field(ge=0)]
    name: Annotated[str, Field(max_length=300)]
    typing: str


@router.get("/unsaved")
def buildings(served: Served) -> list[dict[str, Any]]:
    return unsaved.buildings_with_typing(served.register)


@router.get("/buildings/{number}/unsaved")
def of_building(number: int, served: Served) -> list[dict[str, Any]]:
    return unsaved.typing_of(served.register, number)


@router.put("/unsaved/{sitting}")
def keep(sitting: Sitting, typed: Typing, served: Served) -> None:
    unsaved.keep_typing(served.register, sitting, typed.building, typed.name, typed.typing)


@router.delete("/unsaved/{sitting}")
def drop(sitting: Sitting, served: Served) -> None:
    unsaved.drop_typing(served.register, sitting)
