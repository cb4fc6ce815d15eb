"""A building as it stands: all of a building file but its designs."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from tierod.building.basis.basis import Structure
from tierod.building.basis.frequencies import Measured
from tierod.building.lv1.church import Church, Qualitative
from tierod.building.lv1.palace import Palace
from tierod.building.lv1.tower import Tower
from tierod.building.lv2.assess import AnyMechanism
from tierod.building.lv3.spec import FrameSpec
from tierod.building.solid.spec import SolidSpec
from tierod.core.spec import ONE_OR_MANY, Name, Span, Spec
from tierod.core.tables import Tables
from tierod.hazard.site import RecordSpec, Site
from tierod.masonry.knowledge import BY_KNOWLEDGE, Surveys
from tierod.masonry.materials import MasonrySpec

Importance = Literal["limited", "average", "elevated"]
Use = Literal["infrequent", "frequent", "very_frequent"]
UseClass = Literal["I", "II", "III", "IV"]

_KEYS_OF_RULES = {
    "it-2006": ("importance", "use"),
    "it-2011": ("nominal_life", "use_class"),
}


class Level1(Spec):
    """One of the four simplified models."""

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
        if sum(model is not None for _, model in self) != 1:
            raise ValueError("takes exactly one of church, palace, tower and qualitative")
        return self


class Building(Spec):
    name: Name
    rules: Literal["it-2006", "it-2011"] = "it-2011"
    circolare: Annotated[int, Span(2009, 2019)] | None = None
    """2009 or 2019, for LV2 and LV3. By default 2009 under the 2006 rules, and else 2019."""
    site: Site
    importance: Importance | None = None
    """With `use`, under the 2006 rules."""
    use: Use | None = None
    nominal_life: Annotated[float, Span(1, 1000, "years")] = 50
    use_class: UseClass = "II"
    inspections: Annotated[int, Span(1, 100)] = 1
    """The inspection cycles that the limit state of works of art, SLA, spans."""
    confidence_factor: Annotated[float, Span(1, 1.5)] | Surveys | None = None
    """A number, or the four surveys. By default that of the least known masonry."""
    masonry: Annotated[dict[Name, MasonrySpec], Field(default_factory=dict, max_length=500)]
    structure: Structure | None = None
    records: Annotated[tuple[RecordSpec, ...], Field(max_length=100)] = ()
    lv1: Level1 | None = None
    lv2: Annotated[tuple[AnyMechanism, ...], Field(max_length=1000)] = ()
    lv3: FrameSpec | None = None
    solid: SolidSpec | None = None
    frequencies: Annotated[tuple[Measured, ...], ONE_OR_MANY, Field(max_length=30)] = ()
    """Measured, to tune the moduli of the solid, frame or tower model."""

    @property
    def edition(self) -> int:
        return self.circolare or (2009 if self.rules == "it-2006" else 2019)

    def confidence(self, tables: Tables) -> float:
        if isinstance(self.confidence_factor, Surveys):
            return 1 + sum(self.confidence_factor.partial_factors(tables))
        by_knowledge = (BY_KNOWLEDGE[masonry.knowledge] for masonry in self.masonry.values())
        return self.confidence_factor or max(by_knowledge, default=BY_KNOWLEDGE["LC1"])

    def wall_names(self) -> list[str]:
        """All that an intervention may name."""
        storeys = self.lv1.palace.storeys if self.lv1 and self.lv1.palace else ()
        names = [
            *(wall.name for wall in (self.lv3.walls if self.lv3 else ())),
            *(pier.wall for storey in storeys for pier in storey.piers),
            *(name for mechanism in self.lv2 for name in (mechanism.wall, mechanism.name)),
            *(self.solid.regions if self.solid else ()),
        ]
        return [name for name in dict.fromkeys(names) if name]

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        other = next(rules for rules in _KEYS_OF_RULES if rules != self.rules)
        foreign = [key for key in _KEYS_OF_RULES[other] if key in self.model_fields_set]
        names = [mechanism.name for mechanism in self.lv2]
        palace = self.lv1.palace if self.lv1 else None
        faults = {
            f"{' and '.join(foreign)}: only for `rules: {other}`": bool(foreign),
            "the 2006 rules need importance and use": self.rules == "it-2006"
            and not (self.importance and self.use)
            and not self.site.spectrum,
            "circolare is 2009 or 2019": self.edition not in (2009, 2019),
            "two mechanisms of lv2 have the same name": len(set(names)) < len(names),
            "lv1.palace needs storeys, unless lv3 has walls": palace is not None
            and not palace.storeys
            and not (self.lv3 and self.lv3.walls),
            "solid needs a mesh, unless lv3 has walls or lv1 a tower": self.solid is not None
            and not (self.solid.mesh or (self.lv3 and self.lv3.walls))
            and not (self.lv1 and self.lv1.tower),
            "there is nothing to assess: add lv1, lv2, lv3 or solid": not (
                self.lv1 or self.lv2 or self.lv3 or self.solid
            ),
        }
        if found := [text for text, applies in faults.items() if applies]:
            raise ValueError("; ".join(found))
        return self
