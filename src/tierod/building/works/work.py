"""What every intervention is, and how it finds the parts that it changes."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Annotated, Any

from tierod.building.fabric import Fabric
from tierod.building.lv1.palace import Storey as PalaceStorey
from tierod.building.lv2.mechanism import Mechanism
from tierod.building.lv3.spec import Floor, Storey, Wall
from tierod.building.resources import Resources
from tierod.building.ties import SizedTie
from tierod.core.errors import InputError
from tierod.core.spec import ONE_OR_MANY, Name, Span, Spec

Levels = Annotated[tuple[Storey, ...], ONE_OR_MANY]


@dataclass
class Log:
    """What interventions find out as they are applied."""

    resources: Resources
    ties: dict[str, SizedTie] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    factors: dict[Hashable, float] = field(default_factory=dict)
    """What trial ties gave, which a search shares between its designs."""


class Work(Spec):
    kind: str
    cost: Annotated[float, Span(0, 1e12)] | None = None

    def apply(self, fabric: Fabric, log: Log) -> Fabric:
        raise NotImplementedError

    def extent(self, fabric: Fabric) -> int:
        """How many times its invasiveness counts."""
        return 1


class OnWalls(Work):
    walls: Annotated[tuple[Name, ...], ONE_OR_MANY] = ()
    """Walls or mechanisms by name; by default all that it suits."""

    def apply(self, fabric: Fabric, log: Log) -> Fabric:
        frame = fabric.lv3
        if frame and frame.walls:
            walls = tuple(
                self.on_wall(wall, wall.top(len(frame.levels))) if self.names(wall.name) else wall
                for wall in frame.walls
            )
            frame = frame.rechecked(walls=walls)
        lv2 = tuple(self._on_mechanism(m) if self.names(m.name, m.wall) else m for m in fabric.lv2)
        changed: Fabric = fabric.changed(lv2=lv2, lv3=frame)
        return with_palace_storeys(changed, self.on_storey)

    def extent(self, fabric: Fabric) -> int:
        return len(self.walls) or len(whole_walls(fabric)) or 1

    def names(self, *names: str | None) -> bool:
        return not self.walls or any(name in self.walls for name in names)

    def on_wall(self, wall: Wall, top: int) -> Wall:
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


def whole_walls(fabric: Fabric) -> list[str]:
    """The names of `wall_names` without those of mechanisms that are part of a named wall."""
    parts = {
        mechanism.name for mechanism in fabric.lv2 if mechanism.wall not in (None, mechanism.name)
    }
    return [name for name in fabric.wall_names() if name not in parts]


def with_palace_storeys(
    fabric: Fabric, change: Callable[[PalaceStorey, int, int], PalaceStorey]
) -> Fabric:
    if not (fabric.lv1 and (palace := fabric.lv1.palace)):
        return fabric
    storeys = tuple(
        change(storey, i, len(palace.storeys)) for i, storey in enumerate(palace.storeys, 1)
    )
    changed: Fabric = fabric.changed(lv1=fabric.lv1.changed(palace=palace.changed(storeys=storeys)))
    return changed


def with_floors(
    fabric: Fabric, levels: tuple[int, ...], change: Callable[[Floor], Floor]
) -> Fabric:
    if fabric.lv3 is None:
        return fabric
    floors = tuple(change(f) if not levels or f.level in levels else f for f in fabric.lv3.floors)
    changed: Fabric = fabric.changed(lv3=fabric.lv3.changed(floors=floors))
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


def reached(levels: tuple[int, ...], top: int) -> list[int]:
    return [level for level in levels or range(1, top + 1) if level <= top]
