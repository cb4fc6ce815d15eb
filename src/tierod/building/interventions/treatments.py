"""Works that make the masonry itself stronger."""

from itertools import count
from typing import Annotated, Any, ClassVar, Literal

from tierod.building.inputs.building import Building
from tierod.building.interventions.intervention import DesignLog, OnWalls, with_palace_storeys
from tierod.building.lv1.palace import Storey
from tierod.building.lv2.walls import OuterLeaf
from tierod.core.errors import InputError
from tierod.core.spec import Pressure, Span
from tierod.core.tables import Tables
from tierod.masonry.materials import Treatment, TreatmentKind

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
        if frame := building.lv3:
            walls = tuple(treated.wall(w) if self.names(w.name) else w for w in frame.walls)
            changes["lv3"] = frame.changed(walls=walls)
        if building.lv1 and (tower := building.lv1.tower) and not self.walls:
            sectors = tuple(
                s.changed(masonry=treated.name(s.masonry or tower.masonry, s.thickness))
                for s in tower.sectors
            )
            changes["lv1"] = building.lv1.changed(tower=tower.changed(sectors=sectors))
        if building.solid and building.solid.mesh:
            changes["solid"] = treated.solid(building.solid)
        changed = with_palace_storeys(building.changed(**changes), treated.storey)
        result: Building = changed.changed(masonry=treated.masonry)
        return result


class _Treated:
    """Gives each treated masonry an entry of its own beside the untreated one."""

    def __init__(self, intervention: _Treatment, building: Building, tables: Tables) -> None:
        self.intervention, self.building, self.tables = intervention, building, tables
        self.masonry = dict(building.masonry)

    def name(self, before: str, thickness: float) -> str:
        spec, intervention = self.masonry[before], self.intervention
        weight = spec.properties(self.tables).weight + intervention.added_weight_at(thickness)
        spec = spec.changed(
            treatments=(
                *spec.treatments,
                Treatment(kind=intervention.treatment, factor=intervention.factor),
            ),
            weight=weight,
        )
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
        storeys = range(1, max(len(wall.thickness), len(wall.masonry)) + 1)
        return wall.changed(
            masonry=tuple(self.name(wall.masonry_at(s), wall.thickness_at(s)) for s in storeys)
        )

    def solid(self, solid: Any) -> Any:
        regions = {
            region: self.name(own, _USUAL_THICKNESS) if self.intervention.names(region) else own
            for region, own in solid.regions.items()
        }
        is_whole = solid.masonry and not self.intervention.walls
        rest = self.name(solid.masonry, _USUAL_THICKNESS) if is_whole else solid.masonry
        return solid.changed(masonry=rest, regions=regions)

    def mechanism(self, mechanism: Any) -> Any:
        if isinstance(mechanism, OuterLeaf) and self.intervention.treatment in (
            "cross_bond",
            "reinforced_render",
        ):
            mechanism = mechanism.as_wall(whole=True)
        return mechanism.changed(masonry=self.name(mechanism.masonry, mechanism.anchor_thickness()))

    def storey(self, storey: Storey, number: int, storeys: int) -> Any:
        assert self.building.lv1 is not None
        assert self.building.lv1.palace is not None
        own = storey.masonry or self.building.lv1.palace.masonry or ""
        if storey.x and storey.y:
            if self.intervention.walls:
                return storey
            added = (storey.x.area + storey.y.area) * self.intervention.added_weight_at(
                _USUAL_THICKNESS
            )
            return storey.changed(
                masonry=self.name(own, _USUAL_THICKNESS),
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
