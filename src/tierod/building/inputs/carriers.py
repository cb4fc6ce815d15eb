"""The structure that carries each mechanism, and so shakes it at its height."""

from collections.abc import Iterable, Mapping

from tierod.building.basis.basis import Structure
from tierod.building.inputs.building import Building, Part
from tierod.building.lv2.mechanism import Mechanism

AT_THE_TOP = ("gable", "parapet", "pinnacle", "statue", "belfry")
"""Kinds that seldom stand on the ground."""


def lacks_base(mechanism: Mechanism) -> bool:
    return mechanism.kind in AT_THE_TOP and "base" not in mechanism.model_fields_set


class Carriers:
    def __init__(
        self, building: Building, described: Structure | None, tower_periods: Mapping[str, float]
    ) -> None:
        """`described` is the structure of the walls, and `tower_periods` are by part."""
        self.building, self.described = building, described
        self.parts = {part.name: part for part in building.named_parts()}
        self.of_parts = {
            name: found
            for name, part in self.parts.items()
            if (found := part.structure or _implied(part, tower_periods.get(name)))
        }

    def placed(self, mechanism: Mechanism) -> Mechanism:
        """One that the file writes. With no `base`, a gable or the like is put at the top."""
        stated = mechanism.structure or self.of_parts.get(self._part_of(mechanism) or "")
        options = list(
            filter(None, (self.building.structure, self.described, *self.of_parts.values()))
        )
        tall_enough = (option for option in options if option.height >= mechanism.base)
        carrier = stated or next(tall_enough, next(iter(options), None))
        placed: Mechanism = mechanism.changed(structure=carrier)
        if carrier and lacks_base(mechanism):
            own = getattr(mechanism, "height", 0) if mechanism.kind in ("gable", "belfry") else 0
            return placed.changed(base=max(carrier.height - own, 0))  # type: ignore[no-any-return]
        return placed

    def restated(self, mechanisms: Iterable[Mechanism]) -> list[Mechanism]:
        """Derived ones know their structure, unless the file states it."""
        found = []
        for mechanism in mechanisms:
            stated = self.of_parts.get(self._part_of(mechanism) or "") or self.building.structure
            is_within = stated is not None and stated.height >= mechanism.base
            found.append(mechanism.changed(structure=stated) if is_within else mechanism)
        return found

    def _part_of(self, mechanism: Mechanism) -> str | None:
        names = (mechanism.wall or "").split(" + ")
        holders = (name for name, part in self.parts.items() if set(names) & set(part.walls))
        return mechanism.part or next(holders, None)


def _implied(part: Part, tower_period: float | None) -> Structure | None:
    if part.lv1 and (palace := part.lv1.palace) and palace.storeys:
        height = sum(storey.height for storey in palace.storeys)
        return Structure.model_construct(
            height=height, storeys=len(palace.storeys), period=palace.period
        )
    if part.lv1 and (tower := part.lv1.tower):
        return Structure.model_construct(height=tower.height, period=tower_period, cantilever=True)
    return None
