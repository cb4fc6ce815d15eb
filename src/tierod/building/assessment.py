"""One building at every level that its file holds or implies."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from tierod.building.basis.basis import Basis, Structure
from tierod.building.basis.frequencies import Tuning
from tierod.building.description.layout import layout_of
from tierod.building.inputs.attachments import Attachments, basis_of
from tierod.building.inputs.building import Building, Level1
from tierod.building.lv1.church import (
    ChurchResult,
    QualitativeResult,
    assess_church,
    assess_qualitative,
)
from tierod.building.lv1.palace import Palace, PalaceResult, assess_palace
from tierod.building.lv1.tower import TowerResult, assess_tower
from tierod.building.lv2.assess import MechanismResult, assess_mechanism
from tierod.building.lv2.mechanism import Mechanism
from tierod.building.lv3 import derived
from tierod.core.errors import InputError
from tierod.core.phrases import say
from tierod.hazard.demand import Capacity

if TYPE_CHECKING:
    from tierod.building.lv3.assess import FrameResult
    from tierod.building.solid.results import SolidResult

Level1Result = ChurchResult | PalaceResult | TowerResult | QualitativeResult


@dataclass(frozen=True)
class Check:
    level: int
    name: str
    capacities: Mapping[str, Capacity]

    @property
    def factor(self) -> float:
        return self.capacities["SLV"].acceleration_factor


@dataclass(frozen=True)
class Assessment:
    building: Building
    basis: Basis
    lv1: Level1Result | None
    lv2: tuple[MechanismResult, ...]
    lv3: "FrameResult | None"
    solid: "SolidResult | None" = None
    """Being linear, it is none of the checks, and never governs."""
    tunings: tuple[Tuning, ...] = ()

    @cached_property
    def checks(self) -> list[Check]:
        return [
            *([Check(1, MODEL_NAMES[type(self.lv1)], self.lv1.capacities)] if self.lv1 else []),
            *(Check(2, result.mechanism.name, result.capacities) for result in self.lv2),
            *([Check(3, FRAME_NAME, self.lv3.capacities)] if self.lv3 else []),
        ]

    def _counted(self, state: str) -> list[Check]:
        """A frame supersedes LV1, which is a coarser model of the same walls."""
        return [c for c in self.checks if state in c.capacities and not (c.level == 1 and self.lv3)]

    def governing(self, state: str = "SLV") -> Check:
        """The weakest check."""
        return min(self._counted(state), key=lambda check: check.capacities[state].on_rock)

    @cached_property
    def capacities(self) -> dict[str, Capacity]:
        states = filter(self._counted, self.basis.demand.levels)
        return {state: self.governing(state).capacities[state] for state in states}


FRAME_NAME = say("Equivalent frame")
MODEL_NAMES: dict[type, str] = {
    ChurchResult: say("Church"),
    PalaceResult: say("Palace"),
    TowerResult: say("Tower"),
    QualitativeResult: say("Qualitative class"),
}


def level1_of(building: Building, basis: Basis) -> Level1 | None:
    """The model written in the file, or the palace that its walls imply."""
    lv1, frame = building.lv1, building.lv3
    if frame is None or not frame.walls:
        return lv1
    palace = lv1.palace if lv1 else Palace() if "lv1" in frame.derive else None
    if palace is None or palace.storeys:
        return lv1
    storeys = derived.palace_storeys(layout_of(frame), basis.masonry)
    has_walls = all(any(p.share(way) for p in s.piers) for s in storeys for way in "xy")
    return Level1.model_construct(palace=palace.changed(storeys=storeys)) if has_walls else None


def mechanisms_of(building: Building, basis: Basis) -> list[Mechanism]:
    """Those written in the file, and candidates for the outer walls that have none."""
    frame, written = building.lv3, {mechanism.wall for mechanism in building.lv2}
    if frame is None or not frame.walls or "lv2" not in frame.derive:
        return [*building.lv2]
    candidates = derived.candidates(layout_of(frame), basis.masonry)
    return [*building.lv2, *(m for m in candidates if m.wall not in written)]


def carrier_of(building: Building, basis: Basis) -> Structure | None:
    """The structure as stated, or else as the frame, the palace or the tower implies it."""
    frame, lv1, implied = building.lv3, building.lv1, Structure.model_construct
    if building.structure:
        return building.structure
    if frame and frame.levels:
        return implied(height=frame.levels[-1], storeys=len(frame.levels))
    if lv1 and (palace := lv1.palace):
        return implied(
            height=sum(s.height for s in palace.storeys),
            storeys=len(palace.storeys),
            period=palace.period,
        )
    if lv1 and (tower := lv1.tower) and building.lv2:
        return implied(
            height=tower.height,
            storeys=len(tower.sectors),
            period=min(assess_tower(tower, basis).periods.values()),
        )
    return None


def assess_level1(lv1: Level1, basis: Basis) -> Level1Result:
    if lv1.church:
        return assess_church(lv1.church, basis)
    if lv1.palace:
        return assess_palace(lv1.palace, basis)
    if lv1.tower:
        return assess_tower(lv1.tower, basis)
    assert lv1.qualitative is not None
    return assess_qualitative(lv1.qualitative, basis)


def require_factor(building: Building) -> None:
    if not (building.lv1 or building.lv2 or building.lv3):
        raise InputError("A linear solid model gives no acceleration factor. Add lv1, lv2 or lv3.")


def assess_building(
    building: Building, attachments: Attachments, in_full: bool = True
) -> Assessment:
    """Unless `in_full`, only what gives the life-safety acceleration factor is worked out."""
    if not in_full:
        require_factor(building)
    basis = basis_of(building, attachments, in_full)
    model, mechanisms = level1_of(building, basis), mechanisms_of(building, basis)
    lv1 = assess_level1(model, basis) if model else None
    carrier, lv2 = carrier_of(building, basis), list[MechanismResult]()
    for mechanism in mechanisms:
        basis.progress(say("Checking mechanisms"), len(lv2) / len(mechanisms))
        lv2.append(assess_mechanism(mechanism, mechanisms, carrier, basis, in_full))
    lv3 = None
    if building.lv3:
        from tierod.building.lv3.assess import assess_frame

        lv3 = assess_frame(building.lv3, basis, in_full)
    solid = None
    if building.solid and in_full:
        from tierod.building.solid.assess import assess_solid

        solid = assess_solid(building, basis, attachments)
    tunings = tuple(filter(None, (attachments.tuning, solid.tuning if solid else None)))
    return Assessment(building, basis, lv1, tuple(lv2), lv3, solid, tunings)
