"""Ties and hoops, given or sized for a target."""

from functools import cache
from typing import Annotated, Any, Literal, Self

from pydantic import model_validator
from scipy.optimize import brentq

from tierod.building.assessment import carrier_of, mechanisms_of
from tierod.building.description.layout import Layout, layout_of
from tierod.building.description.ties import Tie, size_tie
from tierod.building.inputs.attachments import basis_of
from tierod.building.inputs.building import Building
from tierod.building.interventions.intervention import (
    DesignLog,
    Levels,
    OnWalls,
    reached,
    with_storeys,
)
from tierod.building.lv2.arches import Arch, ArchTie
from tierod.building.lv2.assess import assess_mechanism, inputs_of
from tierod.building.lv2.mechanism import Mechanism
from tierod.building.lv2.parts import Apse, Belfry, Corner
from tierod.building.lv3.spec import WallTie
from tierod.core.phrases import say
from tierod.core.spec import ONE_OR_MANY, Name, Offset, Span

MOST_FORCE = 5000.0
_MARGIN = 1.001
"""So that a sized force, once rounded, does not fall a hair short of its target."""


class Ties(OnWalls):
    """They hold the named walls. In a frame, one runs along each cross wall of those."""

    kind: Literal["ties"]
    tie: Tie | None = None
    target: Annotated[float, Span(0.05, 5)] | None = None
    """In place of `tie`: the acceleration factor to size them for. By default 1."""
    levels: Levels = ()
    along: Annotated[tuple[Name, ...], ONE_OR_MANY] = ()
    """Walls of the frame to run `tie` along, in place of `walls`."""
    height: Offset = 0
    """In an arch, above the springing."""

    @model_validator(mode="after")
    def _given_or_sized(self) -> Self:
        if self.tie and self.target:
            raise ValueError("takes a tie or a target, not both")
        if self.along and (self.walls or not self.tie):
            raise ValueError("along needs a tie, and no walls")
        return self

    def extent(self, building: Building) -> int:
        return len(self.along) or super().extent(building)

    def apply(self, building: Building, log: DesignLog) -> Building:
        if self.tie is None:
            return self._sized(building, log)
        frame, tied = building.lv3, building if self.along else super().apply(building, log)
        if frame is None or not frame.walls:
            return tied
        carriers, walls = self.along or self._carriers(layout_of(frame)), []
        for wall in frame.walls:
            levels = (
                reached(self.levels, wall.top(len(frame.levels))) if wall.name in carriers else []
            )
            walls.append(
                wall.changed(
                    ties=(*wall.ties, *(WallTie(level=level, tie=self.tie) for level in levels))
                )
            )
        changed: Building = tied.changed(lv3=frame.changed(walls=tuple(walls)))
        return changed

    def on_mechanism(self, mechanism: Any) -> Any:
        tie = self.tie or Tie(force=0)
        if isinstance(mechanism, Arch):
            return mechanism.changed(ties=(*mechanism.ties, ArchTie(tie=tie, height=self.height)))
        if hasattr(mechanism, "tie"):
            return mechanism.changed(tie=(*mechanism.tie, *[tie] * self._legs(mechanism)))
        return with_storeys(mechanism, self.levels, lambda s: s.changed(tie=(*s.tie, tie)))

    def _legs(self, mechanism: Mechanism) -> int:
        return 1

    def _carriers(self, layout: Layout) -> list[str]:
        held = (i for i, wall in enumerate(layout.spec.walls) if self.names(wall.name))
        return [layout.spec.walls[other].name for i in held for other in layout.crossing(i)]

    def _sized(self, building: Building, log: DesignLog) -> Building:
        """One mechanism after another, since a tie through the building may serve two."""
        for mechanism in mechanisms_of(building, basis_of(building, log.attachments, False)):
            is_written = any(mechanism.name == written.name for written in building.lv2)
            if not self.names(mechanism.name, mechanism.wall):
                continue
            if is_written and self._on_mechanism(mechanism) is not mechanism:
                building = self._size_for(mechanism, mechanism.name, building, log)
            elif not is_written and hasattr(mechanism, "storeys"):
                building = self._size_for(mechanism, str(mechanism.wall), building, log)
        return building

    def _size_for(
        self, mechanism: Mechanism, name: str, building: Building, log: DesignLog
    ) -> Building:
        basis, target = basis_of(building, log.attachments, False), self.target or 1
        carrier = carrier_of(building, basis)
        inputs = inputs_of(mechanism, building.lv2, carrier, basis)

        def tied(force: float) -> Building:
            intervention: Ties = self.changed(walls=(name,), tie=Tie(force=force))
            return intervention.apply(building, log) if force else building

        @cache
        def factor(force: float) -> float:
            key = inputs, self.changed(walls=(), target=None), force
            if key not in log.factors:
                log.factors[key] = worked_out(force)
            return log.factors[key]

        def worked_out(force: float) -> float:
            all_of = mechanisms_of(tied(force), basis)
            own = next(m for m in all_of if m.name == mechanism.name)
            return (
                assess_mechanism(own, all_of, carrier, basis, False)
                .capacities["SLV"]
                .acceleration_factor
            )

        if factor(0) >= target:
            log.notes.append(
                say(
                    "{name} needs no further tie to reach {target:.2f}.",
                    name=mechanism.name,
                    target=target,
                )
            )
            return building
        goal = min(target * _MARGIN, 0.99 * factor(MOST_FORCE))
        if goal < target:
            log.notes.append(
                say(
                    "No tie takes {name} beyond {factor:.2f}.",
                    name=mechanism.name,
                    factor=factor(MOST_FORCE),
                )
            )
        if goal <= factor(0):
            return building
        force = float(f"{brentq(lambda f: factor(f) - goal, 0, MOST_FORCE, rtol=1e-6):.4g}")
        is_pair = hasattr(mechanism, "storeys") and name == mechanism.name
        log.ties[mechanism.name] = size_tie(
            force,
            basis.design(mechanism.masonry),
            mechanism.anchor_thickness(),
            1 + is_pair,
            basis.tables,
        )
        return tied(force)


class Hoops(Ties):
    """Round an apse, a corner or a belfry, or along the outer walls of a frame."""

    kind: Literal["hoops"]  # type: ignore[assignment]

    def on_mechanism(self, mechanism: Any) -> Any:
        return (
            super().on_mechanism(mechanism)
            if isinstance(mechanism, Apse | Belfry | Corner)
            else None
        )

    def _legs(self, mechanism: Mechanism) -> int:
        return 1 if isinstance(mechanism, Corner) else 2

    def _carriers(self, layout: Layout) -> list[str]:
        outer = {layout.spec.walls[i].name for i in layout.outer_walls}
        return [name for name in super()._carriers(layout) if name in outer]
