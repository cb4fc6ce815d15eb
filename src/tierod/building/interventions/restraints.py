"""Works that hold walls back: ring beams, connections and buttresses."""

from typing import Annotated, Any, Literal

from tierod.building.description.ties import Tie
from tierod.building.description.walls import Anchors, Buttresses, RingBeam, RingBeamSection, Wall
from tierod.building.interventions.intervention import Levels, OnWalls, reached, with_storeys
from tierod.building.lv1.palace import Storey
from tierod.building.lv2.mechanism import Mechanism
from tierod.building.lv2.parts import Gable
from tierod.building.lv2.walls import Overturning, Wedges
from tierod.core.spec import Span


class AddRingBeam(OnWalls, RingBeamSection):
    """On top of each wall. It holds a wall only if it goes on round both its corners.

    On a gable it has nothing to pull against, and only adds its weight.
    """

    kind: Literal["ring_beam"]

    def on_wall(self, wall: Wall, storeys: range) -> Any:
        beam = RingBeam(
            level=storeys[-1],
            **{name: getattr(self, name) for name in RingBeamSection.model_fields},
        )
        return wall.changed(ring_beams=(*wall.ring_beams, beam))

    def on_mechanism(self, mechanism: Any) -> Mechanism | None:
        def crowned(top: Any) -> Any:
            held = Tie(force=self.holding(mechanism.length))
            return top.changed(
                load=top.load + self.per_metre * mechanism.length, tie=(*top.tie, held)
            )

        if isinstance(mechanism, Gable):
            gable: Gable = mechanism.changed(
                load=mechanism.load + self.per_metre * mechanism.length
            )
            return gable
        return with_storeys(mechanism, (len(getattr(mechanism, "storeys", ())),), crowned)

    def on_storey(self, storey: Storey, number: int, count: int) -> Any:
        length = sum(p.length for p in storey.piers if number == count and self.names(p.wall))
        return storey.changed(weight=storey.weight + self.per_metre * length)


class WallConnections(OnWalls):
    kind: Literal["wall_connections"]
    angle: Annotated[float, Span(1, 60, "degrees")] = 15
    """Of the wedges that then tear from the side walls, from the vertical."""

    def on_wall(self, wall: Wall, storeys: range) -> Any:
        return wall.changed(bond=max(wall.bond, self.angle), toothing=None)

    def on_mechanism(self, mechanism: Any) -> Any:
        if not isinstance(mechanism, Overturning):
            return None
        sides = mechanism.wedges or mechanism.toothing
        wedges = Wedges(
            angle=max(self.angle, mechanism.wedges.angle if mechanism.wedges else 0),
            thickness=sides.thickness if sides else mechanism.anchor_thickness(),
            count=sides.count if sides else 2,
        )
        return mechanism.changed(wedges=wedges, toothing=None)


class FloorConnections(OnWalls):
    """Anchors to the floors and the roof, along a gable's slopes too."""

    kind: Literal["floor_connections"]
    force: Annotated[float, Span(0.1, 200, "kN/m")] = 5
    """For each metre of wall."""
    levels: Levels = ()

    def on_wall(self, wall: Wall, storeys: range) -> Any:
        added = (Anchors(level=level, force=self.force) for level in reached(self.levels, storeys))
        gable = wall.gable_anchors
        if wall.top and storeys[-1] in reached(self.levels, storeys):
            gable = (gable or 0) + self.force
        return wall.changed(anchors=(*wall.anchors, *added), gable_anchors=gable)

    def on_mechanism(self, mechanism: Any) -> Mechanism | None:
        return with_storeys(
            mechanism,
            self.levels,
            lambda storey: storey.changed(
                tie=(*storey.tie, Tie(force=self.force * mechanism.length))
            ),
        )


class AddButtresses(OnWalls, Buttresses):
    kind: Literal["buttresses"]

    def on_wall(self, wall: Wall, storeys: range) -> Any:
        return wall.changed(buttresses=self._own())

    def on_mechanism(self, mechanism: Any) -> Any:
        return (
            mechanism.changed(buttresses=self._own())
            if isinstance(mechanism, Overturning)
            else None
        )

    def _own(self) -> Buttresses:
        return Buttresses(**{name: getattr(self, name) for name in Buttresses.model_fields})
