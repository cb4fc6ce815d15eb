"""Ties and hoops, given or sized for a target."""

from functools import cache
from typing import Annotated, Any, Literal, Self

from pydantic import model_validator
from scipy.optimize import brentq

from tierod.building.assessment import carrier_of, mechanisms_of
from tierod.building.fabric import Fabric
from tierod.building.lv2.arches import Arch, ArchTie
from tierod.building.lv2.assess import assess_mechanism, inputs_of
from tierod.building.lv2.mechanism import Mechanism
from tierod.building.lv2.parts import Apse, Belfry, Corner
from tierod.building.lv3.plan import Plan, plan_of
from tierod.building.lv3.spec import WallTie
from tierod.building.resources import context_of
from tierod.building.ties import Tie, size_tie
from tierod.building.works.work import Levels, Log, OnWalls, reached, with_storeys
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

    def extent(self, fabric: Fabric) -> int:
        return len(self.along) or super().extent(fabric)

    def apply(self, fabric: Fabric, log: Log) -> Fabric:
        if self.tie is None:
            return self._sized(fabric, log)
        frame, tied = fabric.lv3, fabric if self.along else super().apply(fabric, log)
        if frame is None or not frame.walls:
            return tied
        carriers, walls = self.along or self._carriers(plan_of(frame)), []
        for wall in frame.walls:
            levels = (
                reached(self.levels, wall.top(len(frame.levels))) if wall.name in carriers else []
            )
            walls.append(
                wall.changed(
                    ties=(*wall.ties, *(WallTie(level=level, tie=self.tie) for level in levels))
                )
            )
        changed: Fabric = tied.changed(lv3=frame.changed(walls=tuple(walls)))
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

    def _carriers(self, plan: Plan) -> list[str]:
        held = (i for i, wall in enumerate(plan.spec.walls) if self.names(wall.name))
        return [plan.spec.walls[other].name for i in held for other in plan.crossing(i)]

    def _sized(self, fabric: Fabric, log: Log) -> Fabric:
        """One mechanism after another, since a tie through the building may serve two."""
        for mechanism in mechanisms_of(fabric, context_of(fabric, log.resources, False)):
            is_written = any(mechanism.name == written.name for written in fabric.lv2)
            if not self.names(mechanism.name, mechanism.wall):
                continue
            if is_written and self._on_mechanism(mechanism) is not mechanism:
                fabric = self._size_for(mechanism, mechanism.name, fabric, log)
            elif not is_written and hasattr(mechanism, "storeys"):
                fabric = self._size_for(mechanism, str(mechanism.wall), fabric, log)
        return fabric

    def _size_for(self, mechanism: Mechanism, name: str, fabric: Fabric, log: Log) -> Fabric:
        context, target = context_of(fabric, log.resources, False), self.target or 1
        carrier = carrier_of(fabric, context)
        inputs = inputs_of(mechanism, fabric.lv2, carrier, context)

        def tied(force: float) -> Fabric:
            work: Ties = self.changed(walls=(name,), tie=Tie(force=force))
            return work.apply(fabric, log) if force else fabric

        @cache
        def factor(force: float) -> float:
            key = inputs, self.changed(walls=(), target=None), force
            if key not in log.factors:
                log.factors[key] = worked_out(force)
            return log.factors[key]

        def worked_out(force: float) -> float:
            all_of = mechanisms_of(tied(force), context)
            own = next(m for m in all_of if m.name == mechanism.name)
            return (
                assess_mechanism(own, all_of, carrier, context, False)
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
            return fabric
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
            return fabric
        force = float(f"{brentq(lambda f: factor(f) - goal, 0, MOST_FORCE, rtol=1e-6):.4g}")
        is_pair = hasattr(mechanism, "storeys") and name == mechanism.name
        log.ties[mechanism.name] = size_tie(
            force,
            context.design(mechanism.masonry),
            mechanism.anchor_thickness(),
            1 + is_pair,
            context.tables,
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

    def _carriers(self, plan: Plan) -> list[str]:
        outer = {plan.spec.walls[i].name for i in plan.outer_walls}
        return [name for name in super()._carriers(plan) if name in outer]
