"""Works on floors, openings and use, some of which weaken."""

from typing import Annotated, Any, Literal

from tierod.building.description.coverings import Floor, FloorKind, Membrane, Roof
from tierod.building.description.walls import Opening, SteelFrame, Wall, level_near
from tierod.building.inputs.building import Building, Importance, Use, UseClass
from tierod.building.interventions.intervention import (
    DesignLog,
    Intervention,
    Levels,
    OnWalls,
    with_floors,
    with_models,
    with_storeys,
)
from tierod.building.lv1.church import Church, Judgement, MechanismNumber, score_of
from tierod.building.lv1.palace import Storey
from tierod.building.lv2.arches import Arch
from tierod.building.lv2.mechanism import Mechanism, Top
from tierod.building.lv2.spandrel_wall import SpandrelWall
from tierod.building.lv2.walls import WallOpening
from tierod.core.errors import InputError
from tierod.core.spec import Offset, Pressure, Span

_ADDED_LOAD = {"rigid": 1.25}
_PLANKS = 0.2


def _is_among(roof: Roof, levels: tuple[int, ...], building: Building) -> bool:
    return not levels or level_near(building.levels, roof.eaves) in levels


class StiffenFloors(Intervention):
    kind: Literal["stiffen_floors"]
    to: FloorKind = "double_planks"
    """Timber floors and roofs become this; "rigid" also takes in all the other kinds."""
    levels: Levels = ()
    added_load: Pressure | None = None
    """By default 1.25 for a rigid slab, and else 0.2."""

    def apply(self, building: Building, log: DesignLog) -> Building:
        added = _ADDED_LOAD.get(self.to, _PLANKS) if self.added_load is None else self.added_load

        def stiffened(deck: Any) -> Any:
            if deck.kind == self.to or (deck.kind != "timber" and self.to != "rigid"):
                return deck
            heavier = (
                deck.loaded(added) if isinstance(deck, Floor) else deck.changed(g2=deck.g2 + added)
            )
            return heavier.changed(kind=self.to, **dict.fromkeys(Membrane.model_fields))

        roofs = tuple(
            stiffened(roof)
            if self.to != "vault" and _is_among(roof, self.levels, building)
            else roof
            for roof in building.roofs
        )
        return with_floors(building.changed(roofs=roofs), self.levels, stiffened)

    def extent(self, building: Building) -> int:
        return len(self.levels) or len(building.levels) or 1


class Lighten(OnWalls):
    """Takes a share off the roof's weight and thrust, and off the fill of arches and vaults."""

    kind: Literal["lighten"]
    share: Annotated[float, Span(0.01, 0.95, "", (("per cent", 0.01),))]
    levels: Levels = ()
    """By default the roofs, or with none the top level."""

    def apply(self, building: Building, log: DesignLog) -> Building:
        kept, levels = 1 - self.share, self.levels or (len(building.levels),)
        vaults = tuple(
            vault.changed(fill=vault.fill * kept)
            if vault.name in self.walls or (not self.walls and vault.level in levels)
            else vault
            for vault in building.vaults
        )
        lighter: Building = super().apply(building, log).changed(vaults=vaults)
        if self.walls:
            return lighter

        def lightened(deck: Any) -> Any:
            if getattr(deck, "load", None) is not None:
                return deck.changed(load=deck.load * kept)
            return deck.changed(g1=deck.g1 * kept, g2=deck.g2 * kept)

        roofs = tuple(
            lightened(r) if _is_among(r, self.levels, building) else r for r in building.roofs
        )
        if self.levels or not roofs:
            lighter = with_floors(lighter, levels, lightened)
        changed: Building = lighter.changed(roofs=roofs)
        return changed

    def extent(self, building: Building) -> int:
        return len(self.walls) or 1

    def on_mechanism(self, mechanism: Any) -> Any:
        kept = 1 - self.share

        def lighter(top: Top) -> Any:
            return top.changed(
                load=top.load * kept, thrust=top.thrust * kept, pushing=top.pushing * kept
            )

        if isinstance(mechanism, Arch):
            fill = mechanism.fill
            return fill and mechanism.changed(fill=fill.changed(weight=fill.weight * kept))
        if isinstance(mechanism, SpandrelWall):
            return mechanism.changed(fill_weight=mechanism.fill_weight * kept)
        if isinstance(mechanism, Top):
            return lighter(mechanism)
        return with_storeys(
            mechanism, self.levels or (len(getattr(mechanism, "storeys", ())),), lighter
        )


class _OnOpenings(OnWalls):
    storeys: Levels = ()
    at: Offset | None = None
    """Any point along the one opening meant; by default all."""

    def means(self, opening: Opening) -> bool:
        is_there = self.at is None or opening.at <= self.at <= opening.at + opening.width
        return is_there and (not self.storeys or opening.storey in self.storeys)


class FrameOpenings(_OnOpenings, SteelFrame):
    kind: Literal["frame_openings"]

    def on_wall(self, wall: Wall, storeys: range) -> Any:
        frame = SteelFrame(inertia=self.inertia, moment=self.moment)
        return wall.changed(
            openings=tuple(o.changed(frame=frame) if self.means(o) else o for o in wall.openings)
        )


class CloseOpenings(_OnOpenings):
    kind: Literal["close_openings"]

    def on_wall(self, wall: Wall, storeys: range) -> Any:
        return wall.changed(openings=tuple(o for o in wall.openings if not self.means(o)))

    def on_mechanism(self, mechanism: Any) -> Mechanism | None:
        if self.at is not None:
            return None
        return with_storeys(mechanism, self.storeys, lambda storey: storey.changed(openings=()))


class NewOpening(OnWalls, Opening):
    kind: Literal["new_opening"]

    def on_wall(self, wall: Wall, storeys: range) -> Any:
        opening = Opening(**{name: getattr(self, name) for name in Opening.model_fields})
        return wall.rechecked(openings=(*wall.openings, opening))

    def on_mechanism(self, mechanism: Any) -> Mechanism | None:
        opening = WallOpening(width=self.width, height=self.height, sill=self.sill)
        return with_storeys(
            mechanism, (self.storey,), lambda s: s.rechecked(openings=(*s.openings, opening))
        )


class Chase(OnWalls):
    """A level chase, which is taken to thin the wall through the whole storey."""

    kind: Literal["chase"]
    depth: Annotated[float, Span(0.01, 1, "m", (("cm", 0.01),))]
    storeys: Levels = (1,)

    def on_wall(self, wall: Wall, storeys: range) -> Any:
        thickness = tuple(
            self._left_of(wall.thickness_at(s)) if s in self.storeys else wall.thickness_at(s)
            for s in storeys
        )
        return wall.rechecked(thickness=thickness)

    def on_mechanism(self, mechanism: Any) -> Mechanism | None:
        return with_storeys(mechanism, self.storeys, self._thinned)

    def on_storey(self, storey: Storey, number: int, count: int) -> Any:
        cut = number in self.storeys
        return storey.changed(
            piers=tuple(self._thinned(p) if cut and self.names(p.wall) else p for p in storey.piers)
        )

    def _thinned(self, part: Any) -> Any:
        return part.changed(thickness=self._left_of(part.thickness))

    def _left_of(self, thickness: float) -> float:
        if self.depth > thickness / 2:
            raise InputError(f"it cuts more than half of a wall {thickness:g} m thick")
        return thickness - self.depth


class ChurchDevices(Intervention):
    kind: Literal["church_devices"]
    mechanisms: dict[MechanismNumber, Judgement]
    """The judgement of the device that each mechanism gains."""

    def apply(self, building: Building, log: DesignLog) -> Building:
        return with_models(building, "church", self._equipped)

    def _equipped(self, church: Church) -> Any:
        surveyed = dict(church.mechanisms)
        for number, judgement in self.mechanisms.items():
            if number not in surveyed:
                raise InputError(f"the church's survey has no mechanism {number}")
            devices = score_of([score_of(surveyed[number].devices), judgement])
            surveyed[number] = surveyed[number].changed(devices=devices)
        return church.changed(mechanisms=surveyed)

    def extent(self, building: Building) -> int:
        return len(self.mechanisms)


class ChangeOfUse(Intervention):
    kind: Literal["change_of_use"]
    use_class: UseClass | None = None
    school: bool | None = None
    use: Use | None = None
    """Under the 2006 rules, like `importance`."""
    importance: Importance | None = None
    added_load: Annotated[float, Span(-10, 20, "kN/m2")] = 0
    levels: Levels = ()

    def apply(self, building: Building, log: DesignLog) -> Building:
        stated = {
            name: value
            for name in ("use_class", "use", "importance")
            if (value := getattr(self, name))
        }
        if stated.keys() - (
            {"use", "importance"} if building.rules == "it-2006" else {"use_class"}
        ):
            raise InputError("the 2006 rules take use and importance, and those of 2011 use_class")
        if self.added_load and not (building.floors or building.vaults):
            raise InputError(
                "added_load needs described floors or vaults; elsewhere change the weights"
            )
        if stated and (building.site.spectrum or building.site.f0):
            raise InputError("the site's spectrum is given outright, so the use cannot change it")
        vaults = tuple(
            vault.rechecked(g2=vault.g2 + self.added_load)
            if vault.q and (not self.levels or vault.level in self.levels)
            else vault
            for vault in building.vaults
        )
        school = building.school if self.school is None else self.school
        used = building.changed(**stated, school=school, vaults=vaults)
        return with_floors(used, self.levels, lambda floor: floor.loaded(self.added_load))
