"""A building as it stands: its description, its site, and the options of each analysis."""

from collections.abc import Iterator
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from tierod.building.basis.basis import Structure
from tierod.building.basis.frequencies import Measured
from tierod.building.blocks.spec import BlockOptions
from tierod.building.description.description import Description
from tierod.building.lv1.assess import Level1
from tierod.building.lv1.palace import Palace
from tierod.building.lv2.assess import AnyMechanism
from tierod.building.lv3.spec import FrameSpec
from tierod.building.solid.spec import SolidSpec
from tierod.core.errors import PartError, did_you_mean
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


class Part(Spec):
    """A body of the building with a model of its own, such as a church's tower."""

    name: Name
    lv1: Level1 | None = None
    walls: Annotated[tuple[Name, ...], ONE_OR_MANY] = ()
    """Those of the described walls that belong to it."""
    structure: Structure | None = None
    """What shakes its mechanisms; by default that of its LV1 model."""

    @model_validator(mode="after")
    def _one_model(self) -> Self:
        if self.lv1 and len(self.lv1.each()) > 1:
            raise ValueError("a part takes one LV1 model")
        return self


class Waiver(Spec):
    """The engineer's word that a check which could not be made is not needed."""

    part: Name
    check: Name
    reason: Annotated[str, Field(min_length=10, max_length=5000, pattern=r"\S")]


class Building(Description):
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
    school: bool = False
    """In use class III, a school must reach a higher level in an improvement (NTC 8.4.2)."""
    listed: bool = False
    """Protected as cultural heritage by D.Lgs. 42/2004, so it may stop at an improvement."""
    inspections: Annotated[int, Span(1, 100)] = 1
    """The inspection cycles that the limit state of works of art, SLA, spans."""
    confidence_factor: Annotated[float, Span(1, 1.5)] | Surveys | None = None
    """A number, or the four surveys. By default that of the least known masonry."""
    masonry: Annotated[dict[Name, MasonrySpec], Field(default_factory=dict, max_length=500)]
    structure: Structure | None = None
    records: Annotated[tuple[RecordSpec, ...], Field(max_length=100)] = ()
    parts: Annotated[tuple[Part, ...], Field(max_length=50)] = ()
    lv1: Level1 | None = None
    lv2: Annotated[tuple[AnyMechanism, ...], Field(max_length=1000)] = ()
    lv3: FrameSpec | None = None
    """Given floors, the frame is analysed even without this."""
    blocks: BlockOptions | None = None
    solid: SolidSpec | None = None
    waivers: Annotated[tuple[Waiver, ...], Field(max_length=1000)] = ()
    frequencies: Annotated[tuple[Measured, ...], ONE_OR_MANY, Field(max_length=30)] = ()
    """Measured, to tune the moduli of the solid, frame or tower model."""

    @property
    def edition(self) -> int:
        return self.circolare or (2009 if self.rules == "it-2006" else 2019)

    def confidence(self, tables: Tables) -> float:
        if isinstance(self.confidence_factor, Surveys):
            return 1 + sum(self.confidence_factor.partial_factors(tables))
        by_knowledge = (BY_KNOWLEDGE[masonry.level] for masonry in self.masonry.values())
        return self.confidence_factor or max(by_knowledge, default=BY_KNOWLEDGE["LC1"])

    @property
    def has_frame(self) -> bool:
        return self.lv3 is not None or bool(self.floors) or any(v.q for v in self.vaults)

    @property
    def frame_options(self) -> FrameSpec:
        return self.lv3 or FrameSpec()

    @property
    def models(self) -> list[Level1]:
        """Those that the file writes."""
        return [*filter(None, (self.lv1, *(part.lv1 for part in self.parts)))]

    def named_parts(self) -> list[Part]:
        """Those of the file, and one for each model of `lv1`, or for the palace of its walls."""
        lv1 = self.lv1
        if not self.models and self.walls and self.has_frame and "lv1" in self.frame_options.derive:
            lv1 = Level1.model_construct(palace=Palace())
        models = lv1.each().items() if lv1 else ()
        return [*(Part.model_construct(name=name, lv1=own) for name, own in models), *self.parts]

    def is_in_frame(self, name: str) -> bool:
        """Whether the frame models a part's own walls."""
        parts = self.named_parts()
        part = next(part for part in parts if part.name == name)
        is_whole = len(parts) == 1 and not self.parts
        is_derived = bool(part.lv1 and part.lv1.palace and not part.lv1.palace.storeys)
        return self.has_frame and (is_whole or is_derived or bool(part.walls))

    def wall_names(self) -> list[str]:
        """All that an intervention may name."""
        storeys = (storey for own in self.models if own.palace for storey in own.palace.storeys)
        names = [
            *(wall.name for wall in self.walls),
            *(pier.wall for storey in storeys for pier in storey.piers),
            *(name for mechanism in self.lv2 for name in (mechanism.wall, mechanism.name)),
            *(self.solid.regions if self.solid else ()),
        ]
        return [name for name in dict.fromkeys(names) if name]

    def faults(self) -> Iterator[PartError]:
        yield from super().faults()
        walls, parts = [wall.name for wall in self.walls], [p.name for p in self.named_parts()]
        for i, part in enumerate(self.parts):
            if parts.count(part.name) > 1:
                yield PartError(("parts", i), f'two parts are named "{part.name}"')
            for name in (name for name in part.walls if name not in walls):
                text = f'there is no wall "{name}". {did_you_mean(name, walls)}'
                yield PartError(("parts", i, "walls"), text)
        for i, mechanism in enumerate(self.lv2):
            if mechanism.part and mechanism.part not in parts:
                text = f'there is no part "{mechanism.part}". {did_you_mean(mechanism.part, parts)}'
                yield PartError(("lv2", i, "part"), text)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        other = next(rules for rules in _KEYS_OF_RULES if rules != self.rules)
        foreign = [key for key in _KEYS_OF_RULES[other] if key in self.model_fields_set]
        names = [mechanism.name for mechanism in self.lv2]
        palaces = [model.palace for model in self.models if model.palace]
        faults = {
            f"{' and '.join(foreign)}: only for `rules: {other}`": bool(foreign),
            "the 2006 rules need importance and use": self.rules == "it-2006"
            and not (self.importance and self.use)
            and not self.site.spectrum,
            "circolare is 2009 or 2019": self.edition not in (2009, 2019),
            "two mechanisms of lv2 have the same name": len(set(names)) < len(names),
            "lv1.palace needs storeys, unless the file has walls": not self.walls
            and not all(palace.storeys for palace in palaces),
            "lv3 needs the file's levels and walls, or else a tremuri file": self.lv3 is not None
            and bool(self.lv3.tremuri) == bool(self.walls),
            "solid needs a mesh, unless the file has walls or a tower": self.solid is not None
            and not (self.solid.mesh or self.walls or any(own.tower for own in self.models)),
            "there is nothing to assess: add walls, lv1, lv2, lv3 or solid": not (
                self.walls or self.models or self.lv2 or self.lv3 or self.solid or self.levels
            )
            and not (self.blocks and self.blocks.file),
        }
        if found := [text for text, applies in faults.items() if applies]:
            raise ValueError("; ".join(found))
        return self
