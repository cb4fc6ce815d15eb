"""Works that make the masonry itself stronger."""

from itertools import count
from typing import Annotated, Any, ClassVar, Literal

from tierod.building.inputs.building import Building
from tierod.building.interventions.intervention import DesignLog, OnWalls, with_models
from tierod.building.lv1.palace import Storey
from tierod.building.lv2.walls import OuterLeaf
from tierod.core.errors import InputError
from tierod.core.phrases import say
from tierod.core.spec import Pressure, Span
from tierod.core.tables import Tables
from tierod.masonry.materials import Treatment
from tierod.masonry.types import TreatmentKind

_JOIN_LEAVES = ("cross_bond", "reinforced_render")
_USUAL_THICKNESS = 0.5
"""Of a storey given by its totals, to turn the area of its walls into that of their faces."""


class _Treatment(OnWalls):
    treatment: ClassVar[TreatmentKind]
    factor: Annotated[float, Span(1, 3.5)] | None = None
    """In place of the Circolare's; needed where the masonry has no type."""

    def added_weight_at(self, thickness: float) -> float:
        """In kN/m3 of a wall that thick."""
        return 0

    def apply(self, building: Building, log: DesignLog) -> Building:
        treated = _Treated(self, building, log.attachments.tables)
        changes: dict[str, Any] = {
            "lv2": tuple(
                treated.mechanism(m) if self.names(m.name, m.wall) else m for m in building.lv2
            )
        }
        changes["walls"] = tuple(
            treated.wall(w) if self.names(w.name) else w for w in building.walls
        )
        changes["columns"] = tuple(
            own.changed(masonry=treated.name(own.masonry, own.section.width))
            if own.masonry and own.name in self.walls
            else own
            for own in building.columns
        )
        if building.solid and building.solid.mesh:
            changes["solid"] = treated.solid(building.solid)
        changed = with_models(building.changed(**changes), "palace", treated.palace)
        if not self.walls:
            changed = with_models(changed, "tower", treated.tower)
        log.notes += treated.notes
        result: Building = changed.changed(masonry=treated.masonry)
        return result


class _Treated:
    """Gives each treated masonry an entry of its own beside the untreated one."""

    def __init__(self, intervention: _Treatment, building: Building, tables: Tables) -> None:
        self.intervention, self.building, self.tables = intervention, building, tables
        self.masonry, self.notes = dict(building.masonry), list[str]()

    def name(self, before: str, thickness: float | None) -> str:
        spec, intervention = self.masonry[before], self.intervention
        added = intervention.added_weight_at(thickness or _USUAL_THICKNESS)
        weight = spec.properties(self.tables).weight + added
        spec = spec.changed(
            treatments=(
                *spec.treatments,
                Treatment(kind=intervention.treatment, factor=intervention.factor),
            ),
            weight=weight,
        ).on_wall(thickness)
        try:
            spec.properties(self.tables)
        except InputError as error:
            raise InputError(f'it does not suit the masonry "{before}". {error}') from None
        stem = before.partition(" #")[0]
        names = (f"{stem} #{number}" for number in count(2))
        name = next(name for name in names if self.masonry.get(name, spec) == spec)
        self.masonry[name] = spec
        return name

    def wall(self, wall: Any) -> Any:
        count = max(len(wall.thickness), len(wall.masonry))
        storeys = range(wall.first_storey, wall.first_storey + count)
        patches = (
            p.changed(masonry=self.name(p.masonry, wall.thickness_at(p.storey)))
            for p in wall.patches
        )
        return wall.changed(
            masonry=tuple(self.name(wall.masonry_at(s), wall.thickness_at(s)) for s in storeys),
            patches=tuple(patches),
            leaf=None if self.intervention.treatment in _JOIN_LEAVES else wall.leaf,
        )

    def solid(self, solid: Any) -> Any:
        regions = {
            region: self.name(own, None) if self.intervention.names(region) else own
            for region, own in solid.regions.items()
        }
        is_whole = solid.masonry and not self.intervention.walls
        rest = self.name(solid.masonry, None) if is_whole else solid.masonry
        return solid.changed(masonry=rest, regions=regions)

    def tower(self, tower: Any) -> Any:
        sectors = (
            s.changed(masonry=self.name(s.masonry or tower.masonry, s.thickness))
            for s in tower.sectors
        )
        return tower.changed(sectors=tuple(sectors))

    def palace(self, palace: Any) -> Any:
        return palace.changed(
            storeys=tuple(self.storey(own, palace.masonry) for own in palace.storeys)
        )

    def mechanism(self, mechanism: Any) -> Any:
        if mechanism.kind == "arch" and self.intervention.treatment == "reinforced_render":
            self.notes.append(
                say(
                    "A jacket on {name} is not counted: its tension is not modelled in an arch.",
                    name=mechanism.name,
                )
            )
            return mechanism
        if isinstance(mechanism, OuterLeaf) and self.intervention.treatment in _JOIN_LEAVES:
            mechanism = mechanism.as_wall(whole=True)
        return mechanism.changed(masonry=self.name(mechanism.masonry, mechanism.anchor_thickness()))

    def storey(self, storey: Storey, default: str | None) -> Any:
        own = storey.masonry or default or ""
        if storey.x and storey.y:
            if self.intervention.walls:
                return storey
            added = (storey.x.area + storey.y.area) * self.intervention.added_weight_at(
                _USUAL_THICKNESS
            )
            return storey.changed(
                masonry=self.name(own, None),
                weight=storey.weight + added * storey.height,
            )
        chosen = [pier for pier in storey.piers if self.intervention.names(pier.wall)]
        added = sum(
            p.length * p.thickness * self.intervention.added_weight_at(p.thickness) for p in chosen
        )
        piers = tuple(
            p.changed(masonry=self.name(p.masonry or own, p.thickness)) if p in chosen else p
            for p in storey.piers
        )
        return storey.changed(piers=piers, weight=storey.weight + added * storey.height)


class Grouting(_Treatment):
    kind: Literal["grouting"]
    treatment = "grouting"
    added_weight: Annotated[float, Span(0, 6, "kN/m3")] = 1
    """Of the grout, for each cubic metre of wall."""

    def added_weight_at(self, thickness: float) -> float:
        return self.added_weight


class Repointing(_Treatment):
    kind: Literal["repointing"]
    treatment = "repointing"


class CrossTies(_Treatment):
    """An outer leaf that is tied falls only with the whole wall."""

    kind: Literal["cross_ties"]
    treatment = "cross_bond"


class _Jacket(_Treatment):
    treatment = "reinforced_render"
    added_weight: Pressure

    def added_weight_at(self, thickness: float) -> float:
        return self.added_weight / thickness


class ReinforcedRender(_Jacket):
    kind: Literal["reinforced_render"]
    added_weight: Pressure = 2
    """Of both faces together."""


class FibreMesh(_Jacket):
    """It takes the factor of reinforced render, unless given its own."""

    kind: Literal["fibre_mesh"]
    added_weight: Pressure = 1
    """Of both faces together."""
