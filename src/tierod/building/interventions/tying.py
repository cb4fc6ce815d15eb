"""Ties and hoops, given or sized for a target."""

from collections.abc import Callable, Collection
from dataclasses import replace
from typing import Annotated, Any, Literal, Self

from pydantic import model_validator

from tierod.building.description.ties import PlateSeat, Tie
from tierod.building.description.walls import WallTie
from tierod.building.gravity.takedown import TakeDown
from tierod.building.inputs.attachments import basis_of, gravity_of
from tierod.building.inputs.building import Building
from tierod.building.interventions.intervention import (
    DesignLog,
    Levels,
    OnWalls,
    reached,
    with_storeys,
)
from tierod.building.interventions.sizing import MOST_FORCE, Sizing, Tying
from tierod.building.lv2.arch_form import ArchTie
from tierod.building.lv2.arches import Arch
from tierod.building.lv2.faces import Face
from tierod.building.lv2.mechanism import Mechanism
from tierod.building.lv2.of_walls import horizontal_bending_of
from tierod.building.lv2.parts import Apse, Belfry, Corner
from tierod.building.lv2.restraints import tie_carriers
from tierod.core.spec import ONE_OR_MANY, Name, Offset, Span

_ARCH_MARGIN = 1.05
"""So that the wall between two ties is not what limits them."""
_HELD_ACROSS = ("overturning", "horizontal_bending", "outer_leaf")
_HELD_ALONG = ("apse", "belfry", "corner")


class Ties(OnWalls):
    """They hold the named walls: one runs along each cross wall that ends on those."""

    kind: Literal["ties"]
    tie: Tie | None = None
    target: Annotated[float, Span(0.05, 5)] | None = None
    """In place of `tie`: the acceleration factor to size them for. By default 1."""
    levels: Levels = ()
    along: Annotated[tuple[Name, ...], ONE_OR_MANY] = ()
    """Walls, vaults or arches to run `tie` along, in place of `walls`."""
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
        gravity = gravity_of(building, basis_of(building, log.attachments, False))
        if self.tie is None:
            return self._sized(building, gravity, log)
        if self.along:
            return self._along(self.along)(building, self.tie)
        held = self._held(gravity) if gravity else ()
        carriers = {name for wall in held if gravity for name in self._carriers(gravity, wall)}
        return self._along({*carriers, *self._own_parts(building)})(
            super().apply(building, log), self.tie
        )

    def on_mechanism(self, mechanism: Any) -> Any:
        tie = self.tie or Tie(force=0)
        if isinstance(mechanism, Arch):
            return mechanism.changed(ties=(*mechanism.ties, ArchTie(tie=tie, height=self.height)))
        if hasattr(mechanism, "tie"):
            return mechanism.changed(tie=(*mechanism.tie, *[tie] * self._legs(mechanism)))
        return with_storeys(mechanism, self.levels, lambda s: s.changed(tie=(*s.tie, tie)))

    def _legs(self, mechanism: Mechanism) -> int:
        return 1

    def _own_parts(self, building: Building) -> set[str]:
        """The named vaults, arches and columns, which take the tie themselves."""
        return {part.name for part in building.tieable if part.name in self.walls}

    def _held(self, gravity: TakeDown) -> list[int]:
        """In the order of their names, so that the file's order changes nothing."""
        layout = gravity.layout
        named = (
            w for w, run in enumerate(layout.runs) if self.names(*(p.name for p in run.pieces))
        )
        return sorted(named, key=layout.name_of)

    def _carriers(self, gravity: TakeDown, wall: int) -> set[str]:
        """The file's walls along which ties would hold this one. A curve is held by its own."""
        layout = gravity.layout
        others = (
            [wall]
            if layout.runs[wall].curve
            else [other for side in (1, -1) for _, other in tie_carriers(Face(gravity, wall, side))]
        )
        return {piece.name for other in others for piece in layout.runs[other].pieces}

    def _along(self, names: Collection[str]) -> Tying:
        def tied(building: Building, tie: Tie) -> Building:
            walls = []
            for wall in building.walls:
                levels = (
                    reached(self.levels, wall.storey_range(building.levels))
                    if wall.name in names
                    else []
                )
                walls.append(
                    wall.changed(ties=(*wall.ties, *(WallTie(level=k, tie=tie) for k in levels)))
                )
            parts = {
                key: tuple(
                    own.rechecked(tie=tie) if own.name in names else own
                    for own in getattr(building, key)
                )
                for key in ("vaults", "beams", "columns")
            }
            changed: Building = building.changed(walls=tuple(walls), **parts)
            return changed

        return tied

    def _sized(self, building: Building, gravity: TakeDown | None, log: DesignLog) -> Building:
        """One mechanism after another, since a tie through the building may serve two."""
        basis = basis_of(building, log.attachments, False)
        for own in building.lv2:
            if self.names(own.name, own.wall) and self._on_mechanism(own) is not own:
                seat = PlateSeat(basis.design(own.masonry), own.anchor_thickness(), 0)
                sizing = Sizing(
                    own.name, "", self.target or 1, log, seat, 1 + hasattr(own, "storeys")
                )
                building = sizing.sized(building, self._on_written(own.name, log), [own.name])
        if gravity is None:
            return building
        walls = {gravity.layout.name_of(wall): wall for wall in self._held(gravity)}.values()
        # Corners, apses and belfries come last, as the walls' own ties may be enough for them.
        for step in (self._hold_across, self._hold_along):
            for wall in walls:
                seat = _weakest_seat(gravity, wall, basis.design)
                sizing = Sizing("", gravity.layout.name_of(wall), self.target or 1, log, seat)
                building = step(building, gravity, wall, sizing)
        return building

    def _hold_across(
        self, building: Building, gravity: TakeDown, wall: int, sizing: Sizing
    ) -> Building:
        """First a tie along the wall, if it needs one to span between those that hold it."""
        if not (titles := _mechanisms(building, sizing, _HELD_ACROSS)):
            return building
        across, between = (
            self._along(self._carriers(gravity, wall)),
            horizontal_bending_of(sizing.wall),
        )
        spanning = replace(
            sizing, title=between, target=sizing.target * _ARCH_MARGIN, is_quiet=True
        )
        building = spanning.sized(
            building,
            self._along({piece.name for piece in gravity.layout.runs[wall].pieces}),
            [between],
            lambda trial: across(trial, Tie(force=MOST_FORCE)),
        )
        return replace(sizing, title=titles[0]).sized(building, across, [*titles, between])

    def _hold_along(
        self, building: Building, gravity: TakeDown, wall: int, sizing: Sizing
    ) -> Building:
        along = self._along({piece.name for piece in gravity.layout.runs[wall].pieces})
        for title in _mechanisms(building, sizing, _HELD_ALONG):
            building = replace(sizing, title=title, is_quiet=True).sized(building, along, [title])
        return building

    def _on_written(self, name: str, log: DesignLog) -> Tying:
        return lambda building, tie: self.changed(walls=(name,), tie=tie).apply(building, log)


def _mechanisms(building: Building, sizing: Sizing, kinds: Collection[str]) -> list[str]:
    """The names of a described wall's mechanisms of some kinds."""
    written = {mechanism.name for mechanism in building.lv2}
    found = (check.mechanism for check in sizing.log.checks_of(building, sizing.wall).values())
    return [
        m.name for m in found if m.wall == sizing.wall and m.kind in kinds and m.name not in written
    ]


def _weakest_seat(gravity: TakeDown, wall: int, design: Callable[[str], Any]) -> PlateSeat:
    """For plates at the very top of the wall, in its thinnest storey and its weakest masonry."""
    own = gravity.layout.walls[wall]
    masonry = min(map(design, own.masonry), key=lambda masonry: masonry.tau0)
    return PlateSeat(masonry, min(own.thickness), 0)


class Hoops(Ties):
    """Round an apse, a corner or a belfry, or along the outer walls."""

    kind: Literal["hoops"]  # type: ignore[assignment]

    def on_mechanism(self, mechanism: Any) -> Any:
        is_round = isinstance(mechanism, Apse | Belfry | Corner)
        return super().on_mechanism(mechanism) if is_round else None

    def _legs(self, mechanism: Mechanism) -> int:
        return 1 if isinstance(mechanism, Corner) else 2

    def _carriers(self, gravity: TakeDown, wall: int) -> set[str]:
        runs = (gravity.layout.runs[outer] for outer in gravity.rooms.outer_walls)
        return super()._carriers(gravity, wall) & {p.name for run in runs for p in run.pieces}
