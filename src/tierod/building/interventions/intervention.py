"""What every intervention is, and how it finds the parts that it changes."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Annotated, Any, Protocol

from tierod.building.basis.check import PendingCheck
from tierod.building.description.coverings import Floor
from tierod.building.description.loads import Level
from tierod.building.description.ties import SizedTie
from tierod.building.description.walls import Wall
from tierod.building.inputs.attachments import Attachments
from tierod.building.inputs.building import Building
from tierod.building.lv1.assess import Level1
from tierod.building.lv1.palace import Palace
from tierod.building.lv1.palace import Storey as PalaceStorey
from tierod.building.lv2.mechanism import Mechanism
from tierod.core.errors import InputError
from tierod.core.spec import ONE_OR_MANY, Name, Span, Spec

Levels = Annotated[tuple[Level, ...], ONE_OR_MANY]


class Checker(Protocol):
    """A building's seismic checks by name; with `wall`, at least that wall's mechanisms."""

    def __call__(self, building: Building, wall: str | None = None) -> dict[str, PendingCheck]: ...


@dataclass
class DesignLog:
    """What interventions find out as they are applied."""

    attachments: Attachments
    checks_of: Checker
    ties: dict[str, SizedTie] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    factors: dict[Hashable, float] = field(default_factory=dict)
    """What trial ties gave, which a search shares between its designs."""

    def factor_of(self, check: PendingCheck) -> float:
        if check.inputs not in self.factors:
            self.factors[check.inputs] = check.factor()
        return self.factors[check.inputs]


class Intervention(Spec):
    kind: str
    cost: Annotated[float, Span(0, 1e12)] | None = None

    def apply(self, building: Building, log: DesignLog) -> Building:
        raise NotImplementedError

    def extent(self, building: Building) -> int:
        """How many times its invasiveness counts."""
        return 1


class OnWalls(Intervention):
    walls: Annotated[tuple[Name, ...], ONE_OR_MANY] = ()
    """Walls or mechanisms by name; by default all that it suits."""

    def apply(self, building: Building, log: DesignLog) -> Building:
        walls = tuple(
            self.on_wall(wall, wall.storey_range(building.levels))
            if self.names(wall.name)
            else wall
            for wall in building.walls
        )
        lv2 = tuple(
            self._on_mechanism(m) if self.names(m.name, m.wall) else m for m in building.lv2
        )
        changed: Building = building.changed(lv2=lv2, walls=walls)
        return with_palace_storeys(changed, self.on_storey)

    def extent(self, building: Building) -> int:
        return len(self.walls) or len(whole_walls(building)) or 1

    def names(self, *names: str | None) -> bool:
        return not self.walls or any(name in self.walls for name in names)

    def on_wall(self, wall: Wall, storeys: range) -> Wall:
        return wall

    def on_mechanism(self, mechanism: Any) -> Mechanism | None:
        """None where it does not suit."""
        return None

    def on_storey(self, storey: PalaceStorey, number: int, count: int) -> PalaceStorey:
        return storey

    def _on_mechanism(self, mechanism: Any) -> Mechanism:
        changed = self.on_mechanism(mechanism)
        if changed is None and mechanism.name in self.walls:
            raise InputError(
                f'it does not suit "{mechanism.name}", a mechanism of kind {mechanism.kind}'
            )
        return changed or mechanism


def whole_walls(building: Building) -> list[str]:
    """The names of `wall_names` without those of mechanisms that are part of a named wall."""
    parts = {
        mechanism.name for mechanism in building.lv2 if mechanism.wall not in (None, mechanism.name)
    }
    return [name for name in building.wall_names() if name not in parts]


def with_models(building: Building, key: str, change: Callable[[Any], Any]) -> Building:
    """With every LV1 model of one kind changed, in `lv1` and in the parts."""

    def changed(models: Level1 | None) -> Any:
        own = models and getattr(models, key)
        return models.changed(**{key: change(own)}) if models and own else models

    parts = tuple(part.changed(lv1=changed(part.lv1)) for part in building.parts)
    result: Building = building.changed(lv1=changed(building.lv1), parts=parts)
    return result


def with_palace_storeys(
    building: Building, change: Callable[[PalaceStorey, int, int], PalaceStorey]
) -> Building:
    def changed(palace: Palace) -> Any:
        count = len(palace.storeys)
        return palace.changed(
            storeys=tuple(change(s, i, count) for i, s in enumerate(palace.storeys, 1))
        )

    return with_models(building, "palace", changed)


def with_floors(
    building: Building, levels: tuple[int, ...], change: Callable[[Floor], Floor]
) -> Building:
    floors = tuple(change(f) if not levels or f.level in levels else f for f in building.floors)
    changed: Building = building.changed(floors=floors)
    return changed


def with_storeys(
    mechanism: Any, levels: tuple[int, ...], change: Callable[[Any], Any]
) -> Mechanism | None:
    """A wall of storeys with some or all of them changed; None for any other mechanism."""
    if not hasattr(mechanism, "storeys"):
        return None
    storeys = tuple(
        change(s) if not levels or i in levels else s for i, s in enumerate(mechanism.storeys, 1)
    )
    changed: Mechanism = mechanism.rechecked(storeys=storeys)
    return changed


def reached(levels: tuple[int, ...], storeys: range) -> list[int]:
    return [level for level in levels or storeys if level in storeys]
