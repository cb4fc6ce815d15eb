"""A foreign model as a frame."""

from collections import defaultdict

import numpy as np
import shapely

from tierod.building.basis.basis import Basis
from tierod.building.description.imported import ImportedBeam, ImportedModel, ImportedPanel
from tierod.building.lv3 import sections
from tierod.building.lv3.diaphragms import AXES, Anchor, membrane
from tierod.building.lv3.frame import (
    GROUND_X,
    GROUND_Y,
    Builder,
    Frame,
    Kind,
    Member,
    Node,
    Section,
    combined,
)
from tierod.core.arrays import floats
from tierod.core.geometry import Plane
from tierod.masonry.materials import KPA, Masonry


def imported_frame(basis: Basis) -> Frame:
    assert basis.imported is not None
    return _Importer(basis.imported, basis).frame()


class _Importer:
    def __init__(self, model: ImportedModel, basis: Basis) -> None:
        self.model, self.basis = model, basis
        self.number = {wall: i for i, wall in enumerate(model.walls)}
        self.builder = Builder([Plane(str(wall), *place) for wall, place in model.walls.items()])
        self.weights: dict[int, float] = defaultdict(float, model.added_weights)
        self.anchors: dict[int, Anchor] = {}
        self.nodes: dict[tuple[int, int], Node] = {}
        members: list[ImportedPanel | ImportedBeam] = [*model.panels, *model.beams]
        self.joined = {(name, member.wall) for member in members for name in member.nodes}
        self.levels = sorted({node.z for node in model.nodes.values()})
        for name in model.nodes:
            self._add_node(name)

    def frame(self) -> Frame:
        model = self.model
        for panel in model.panels:
            self._add_panel(panel)
        for beam in model.beams:
            self._add_beam(beam)
        for floor in model.floors:
            anchors = [self.anchors[name] for name in floor.nodes]
            if not shapely.is_ccw(shapely.LinearRing([anchor.point for anchor in anchors])):
                anchors.reverse()
            corners = floats([anchor.point for anchor in anchors])
            rows = [row for anchor in anchors for row in (anchor.x, anchor.y)]
            self.builder.add_stiffness(
                rows, membrane(corners, floor.direction, floor.thickness, *floor.moduli)
            )
        for name, weight in self.weights.items():
            self._add_weight(name, weight)
        heights = [model.nodes[name].z for floor in model.floors for name in floor.nodes] or [
            n.z for n in model.nodes.values()
        ]
        self._add_tracks()
        return self.builder.frame(max(heights), model.remarks)

    def _add_node(self, name: int) -> None:
        node, builder, is_fixed = self.model.nodes[name], self.builder, name in self.model.fixed
        self.weights[name] += node.weight
        rise = {} if is_fixed else builder.dof()
        if len(node.walls) > 1 or is_fixed:
            x, y = (
                ({GROUND_X: 1.0}, {GROUND_Y: 1.0}) if is_fixed else (builder.dof(), builder.dof())
            )
            self.anchors[name] = Anchor(node.point, node.z, x, y)
        for wall in node.walls:
            plane = builder.planes[self.number[wall]]
            sway = self.anchors[name].along(plane.along) if name in self.anchors else builder.dof()
            is_used = (name, wall) in self.joined
            self.nodes[name, wall] = Node(
                plane.station(node.point),
                node.z,
                sway,
                rise,
                builder.dof() if is_used and not is_fixed else {},
            )
        for wall, (s0, z0, s1, z1) in node.shapes:
            s = self.nodes[name, wall].s
            builder.solids.append((self.number[wall], (s + s0, node.z + z0, s + s1, node.z + z1)))

    def _add_member(
        self, wall: int, names: tuple[int, int], section: Section, ends: np.ndarray, weight: float
    ) -> None:
        first, second = (self.nodes[name, wall] for name in names)
        if (ends[1] - ends[0]) @ [second.s - first.s, second.z - first.z] < 0:
            ends = ends[::-1]
        (s0, z0), (s1, z1), half = ends.min(axis=0), ends.max(axis=0), section.width / 2
        box = (
            (s0 - half, z0, s1 + half, z1)
            if section.kind == Kind.PIER
            else (s0, z0 - half, s1, z1 + half)
        )
        member = Member(
            self.number[wall], self.levels.index(min(first.z, second.z)) + 1, section.kind, box
        )
        self.builder.add_member(member, section, (first, second), ends)
        for name in names:
            self.weights[name] += weight / 2

    def _add_panel(self, panel: ImportedPanel) -> None:
        """With the file's moduli as they stand, and its strengths over the confidence factor."""
        material, basis = panel.material, self.basis
        tau0 = material.tau0 or material.fv0 / 1.5
        masonry = Masonry(
            material.fm, tau0, material.e, material.g, material.weight, material.fv0 or None
        ).over(basis.confidence_factor)
        if panel.is_pier:
            section = sections.pier(
                panel.width, panel.thickness, masonry, 1, basis.circolare, basis.tables
            )
            if not material.tau0:
                section = section._replace(tensile=0, friction=material.friction)
            if material.drifts:
                section = section._replace(
                    shear_drift=material.drifts[0], bending_drift=material.drifts[1]
                )
        else:
            section = sections.spandrel(
                panel.width,
                panel.length,
                panel.thickness,
                masonry,
                1,
                "timber",
                0,
                0,
                basis.tables,
            )
        ends = panel.centre + np.outer([-0.5, 0.5], AXES[int(panel.is_pier)]) * panel.length
        self._add_member(
            panel.wall,
            panel.nodes,
            section,
            ends,
            panel.width * panel.length * panel.thickness * material.weight,
        )

    def _add_beam(self, beam: ImportedBeam) -> None:
        ends = (
            floats(
                [
                    (self.nodes[name, beam.wall].s, self.nodes[name, beam.wall].z)
                    for name in beam.nodes
                ]
            )
            + beam.offsets
        )
        e, weight = (
            KPA * beam.material.e,
            beam.area * beam.material.weight * float(np.hypot(*(ends[1] - ends[0]))),
        )
        self._add_member(
            beam.wall, beam.nodes, Section(Kind.BEAM, e * beam.area, e * beam.inertia), ends, weight
        )

    def _add_weight(self, name: int, weight: float) -> None:
        node, builder = self.model.nodes[name], self.builder
        own, plane = self.nodes[name, node.walls[0]], builder.planes[self.number[node.walls[0]]]
        builder.add_weight(own.rise, weight)
        builder.add_mass(own.sway, weight, plane.along, node.point, node.z)
        carriers = [
            self.anchors[other]
            for other in ((name,) if name in self.anchors else self.model.carriers.get(name, ()))
        ]
        closeness = floats(
            [1 / max(float(np.hypot(*(anchor.point - node.point))), 1e-9) for anchor in carriers]
        )
        for anchor, share in zip(
            carriers, closeness / closeness.sum() if carriers else (), strict=True
        ):
            builder.add_mass(
                anchor.along(plane.across), share * weight, plane.across, anchor.point, node.z
            )

    def _add_tracks(self) -> None:
        for level, z in enumerate(self.levels):
            for wall in self.model.walls:
                names = [
                    n
                    for n in self.anchors
                    if (n, wall) in self.nodes and self.model.nodes[n].z == z
                ]
                if level and names:
                    rows = [
                        combined((1, row))
                        for n in names
                        for row in (self.anchors[n].x, self.anchors[n].y)
                    ]
                    self.builder.add_track(
                        level, floats([self.anchors[n].point for n in names]), rows
                    )
