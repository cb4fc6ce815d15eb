"""The LV1 of one part of a building, by whichever model the file gives it."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

from pydantic import model_validator

from tierod.building.basis.basis import Basis
from tierod.building.basis.check import Check
from tierod.building.gravity.takedown import TakeDown
from tierod.building.lv1.church import (
    Church,
    ChurchResult,
    Qualitative,
    QualitativeResult,
    assess_church,
    assess_qualitative,
)
from tierod.building.lv1.from_walls import palace_of
from tierod.building.lv1.palace import Palace, PalaceResult, assess_palace
from tierod.building.lv1.tower import Tower, TowerResult, assess_tower
from tierod.core.phrases import say
from tierod.core.spec import Spec

Level1Result = ChurchResult | PalaceResult | TowerResult | QualitativeResult
TITLES = {
    "church": say("Church"),
    "palace": say("Palace"),
    "tower": say("Tower"),
    "qualitative": say("Qualitative class"),
}


class Level1(Spec):
    """The simplified models. A church and its tower may stand together."""

    church: Church | None = None
    palace: Palace | None = None
    tower: Tower | None = None
    qualitative: Qualitative | None = None

    @model_validator(mode="before")
    @classmethod
    def _bare_palace(cls, data: Any) -> Any:
        is_bare = isinstance(data, dict) and data.get("palace", "") is None and len(data) == 1
        return {"palace": {}} if is_bare else data

    @model_validator(mode="after")
    def _one_model(self) -> Self:
        if len(self.each()) != 1 and (self.qualitative or not self.each()):
            raise ValueError("takes a church, a palace or a tower; or else qualitative alone")
        return self

    def each(self) -> "dict[str, Level1]":
        """Every model by itself, under its title."""
        return {TITLES[key]: Level1.model_construct(**{key: own}) for key, own in self if own}


@dataclass(frozen=True)
class PartResult:
    name: str
    result: Level1Result

    @cached_property
    def check(self) -> Check:
        return Check("lv1", self.name, "lv1", self.name, self.result.capacities)


def assess_part(
    name: str, model: Level1 | None, walls: Collection[str], gravity: TakeDown | None, basis: Basis
) -> PartResult | None:
    """A palace with no storeys takes them from `walls`, or from all the walls."""
    if model is None:
        return None
    if model.church:
        return PartResult(name, assess_church(model.church, basis))
    if model.tower:
        return PartResult(name, assess_tower(model.tower, basis))
    if model.qualitative:
        return PartResult(name, assess_qualitative(model.qualitative, basis))
    palace = model.palace
    if palace and not palace.storeys and gravity:
        palace = palace_of(palace, gravity, walls)
    return PartResult(name, assess_palace(palace, basis)) if palace else None
