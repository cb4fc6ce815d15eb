"""An imported model as a frame."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from math import inf, isfinite
from typing import Any

import numpy as np

from tierod.building.basis.basis import Basis
from tierod.building.description.imported import (
    ImportedBeam,
    ImportedFloor,
    ImportedMass,
    ImportedModel,
    ImportedPanel,
)
from tierod.building.lv3 import sections
from tierod.building.lv3.diaphragms import Anchor, membrane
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
from tierod.building.lv3.spec import FrameSpec
from tierod.core.arrays import Floats, floats
from tierod.core.geometry import Plane
from tierod.core.phrases import say
from tierod.masonry.materials import KPA, Masonry

_RIGID = 1e3
"""Times the stiffest panel. A link or a floor that is stiffer still only costs digits."""
_LEAST_FRICTION = 1e-9
"""Since a section with none has no check of sliding."""


def imported_frame(spec: FrameSpec, basis: Basis) -> Frame:
    assert basis.imported is not None
    frame = _Importer(basis.imported, spec, basis).frame()
    return replace(frame, rayleigh=basis.imported.rayleigh)


def with_interlocked_spandrels(frame: Frame) -> Frame:
    """For a model in which something hangs from a spandrel, which must then take tension."""
    sections = frame.sections.copy()
    sections["rocks"][sections["kind"] == Kind.SPANDREL] = False
    remark = say(
        "The model does not stand on spandrels that take no tension, so they are bilinear, with "
        "the strength of their interlocking. Check that every pier has a support."
    )
    return replace(frame, sections=sections, remarks=[*frame.remarks, remark])


class _Importer:
    def __init__(self, model: ImportedModel, spec: FrameSpec, basis: Basis) -> None:
        self.model, self.basis = model, basis
        self.number = {wall: i for i, wall in enumerate(model.walls)}
        planes = [Plane(str(wall), *place) for wall, place in model.walls.items()]
        self.builder = Builder(planes, spec.rocks, spec.has_second_order(model.second_order))
        self.weights: dict[tuple[int, float], float] = defaultdict(float)
        """Those that sway with each node, by their height above it."""
        self.anchors: dict[int, Anchor] = {}
        self.nodes: dict[tuple[int, int], Node] = {}
        bent = [m for m in model.members if isinstance(m, ImportedPanel) or m.inertia > 0]
        self.turning = {(name, member.wall) for member in bent for name in member.nodes}
        self.on_floors = {name for floor in model.floors for name in floor.nodes}
        self.levels = {z: i for i, z in enumerate(sorted({n.z for n in model.nodes.values()}))}
        axial = [KPA * p.material.e * p.width * p.thickness / p.length for p in model.panels]
        self.rigid_stretch = _RIGID * max(axial)
        """In kN/m."""
        self.rigid_turn = _RIGID * max(
            stiffness * panel.width**2 / 12
            for stiffness, panel in zip(axial, model.panels, strict=True)
        )
        """In kNm."""

    def frame(self) -> Frame:
        model = self.model
        for name in model.nodes:
            self._add_node(name)
        for panel in model.panels:
            self._add_panel(panel)
        for beam in model.beams:
            self._add_beam(beam)
        for floor in model.floors:
            self._add_floor(floor)
        for mass in model.masses:
            self._add_mass(mass)
        for (name, above), weight in self.weights.items():
            self._add_inertia(name, above, weight)
        self._add_tracks()
        self._add_tops()
        top = max(model.nodes[name].z for name in self.on_floors or model.nodes)
        return self.builder.frame(top, [*self._remarks(), *model.remarks])

    def _remarks(self) -> Iterator[str]:
        yield say(
            "Panels follow tierod's own law, with the file's moduli and strengths; the parameters "
            "of TREMURI's macroelement are left out."
        )
        materials = {panel.material for panel in self.model.panels}
        if {None, inf} & {limit for m in materials for limit in (m.shear_drift, m.bending_drift)}:
            yield say("Where the file sets no drift limit under 5 %, the code's limits apply.")
        if any(inf in (m.shear_drift, m.bending_drift) for m in materials):
            yield say(
                "Drift limits that the file switches off apply in pushovers, not in time histories."
            )

    def _plane(self, wall: int) -> Plane:
        return self.builder.planes[self.number[wall]]

    def _add_node(self, name: int) -> None:
        node, builder, is_fixed = self.model.nodes[name], self.builder, name in self.model.fixed
        rise = {} if is_fixed else builder.dof()
        if is_fixed:
            self.anchors[name] = Anchor(node.point, node.z, {GROUND_X: 1.0}, {GROUND_Y: 1.0})
        elif len(node.walls) > 1 or name in self.on_floors:
            self.anchors[name] = Anchor(node.point, node.z, builder.dof(), builder.dof())
        for wall in node.walls:
            plane = self._plane(wall)
            sway = self.anchors[name].along(plane.along) if name in self.anchors else builder.dof()
            turn = builder.dof() if (name, wall) in self.turning and not is_fixed else {}
            self.nodes[name, wall] = Node(plane.station(node.point), node.z, sway, rise, turn)
        for shape in node.shapes:
            s, (s0, z0, s1, z1) = self.nodes[name, shape.wall].s, shape.box
            box = (s + s0, node.z + z0, s + s1, node.z + z1)
            builder.solids.append((self.number[shape.wall], box))
            self._add_weight(name, shape.wall, s + shape.arm, shape.weight)

    def _add_member(
        self, member: ImportedPanel | ImportedBeam, section: Section, ends: Floats, weight: float
    ) -> None:
        """Half its weight acts at each end of its axis, which need not pass through its nodes."""
        first, second = (self.nodes[name, member.wall] for name in member.nodes)
        (s0, z0), (s1, z1), half = ends.min(axis=0), ends.max(axis=0), section.width / 2
        box = (
            (s0 - half, z0, s1 + half, z1)
            if section.kind == Kind.PIER
            else (s0, z0 - half, s1, z1 + half)
        )
        storey = self.levels[min(first.z, second.z)] + 1
        placed = Member(self.number[member.wall], storey, section.kind, box)
        self.builder.add_member(placed, section, (first, second), ends)
        for name, (s, _) in zip(member.nodes, ends, strict=True):
            self._add_weight(name, member.wall, s, weight / 2)

    def _add_panel(self, panel: ImportedPanel) -> None:
        ends = panel.centre + np.outer([-0.5, 0.5], panel.axis) * panel.length
        weight = panel.width * panel.length * panel.thickness * panel.material.weight
        self._add_member(panel, self._section(panel), ends, weight)

    def _section(self, panel: ImportedPanel) -> Section:
        """With the file's moduli as they stand, and its strengths over the confidence factor."""
        material, basis = panel.material, self.basis
        tau0 = material.tau0 or material.fv0 / 1.5
        masonry = Masonry(
            material.fm, tau0, material.e, material.g, material.weight, material.fv0 or None
        ).over(basis.confidence_factor)
        section = sections.pier(
            panel.width, panel.thickness, masonry, 1, basis.circolare, basis.tables
        )
        strengths: dict[str, Any] = {
            "fd": section.fd,
            "tensile": section.tensile if material.tau0 else 0,
            "fv0": section.fv0,
            "friction": material.friction or _LEAST_FRICTION * bool(material.fv0),
            "sliding_limit": KPA * material.sliding_limit / basis.confidence_factor,
        }
        if not panel.is_pier:
            # If it rocks, it does so as in TREMURI: under the model's own axial force.
            section = sections.spandrel(
                panel.width, panel.length, panel.thickness, masonry, 1, "timber", 0, 0, basis.tables
            )
        is_limited = inf not in (material.shear_drift, material.bending_drift)
        section = section._replace(**strengths, is_limited_in_cycles=is_limited)
        if material.shear_drift and isfinite(material.shear_drift):
            section = section._replace(shear_drift=material.shear_drift)
        if material.bending_drift and isfinite(material.bending_drift):
            section = section._replace(bending_drift=material.bending_drift)
        return section

    def _add_beam(self, beam: ImportedBeam) -> None:
        nodes = [self.nodes[name, beam.wall] for name in beam.nodes]
        ends = floats([(node.s, node.z) for node in nodes]) + beam.offsets
        e, length = KPA * beam.material.e, float(np.hypot(*(ends[1] - ends[0])))
        most_axial, most_bending = self.rigid_stretch * length, self.rigid_turn * length
        section = Section(
            Kind.BEAM,
            min(e * beam.area, most_axial),
            min(e * beam.inertia, most_bending),
            most_axial if e * beam.inertia > most_bending else inf,
        )
        self._add_member(beam, section, ends, beam.area * length * beam.material.weight)

    def _add_floor(self, floor: ImportedFloor) -> None:
        anchors = [self.anchors[name] for name in floor.nodes]
        corners = floats([anchor.point for anchor in anchors])
        moduli = np.minimum(floor.moduli, self.rigid_stretch / (KPA * floor.thickness))
        self.builder.add_stiffness(
            [row for anchor in anchors for row in (anchor.x, anchor.y)],
            membrane(corners, floor.direction, floor.thickness, *moduli),
        )

    def _add_weight(self, name: int, wall: int, s: float, weight: float) -> None:
        self.builder.add_weight(self.nodes[name, wall].rise_at(s), weight)
        self.weights[name, 0] += weight

    def _add_mass(self, mass: ImportedMass) -> None:
        """Each of the node's walls takes the moment of the part of the offset that lies in it."""
        walls = self.model.nodes[mass.node].walls
        own = [self.nodes[mass.node, wall] for wall in walls]
        arms = np.linalg.lstsq(self._directions(walls).T, mass.offset[:2])[0]
        turns = ((arm, node.turn) for arm, node in zip(arms, own, strict=True))
        self.builder.add_weight(combined((1, own[0].rise), *turns), mass.weight)
        self.weights[mass.node, float(mass.offset[2])] += mass.weight

    def _directions(self, walls: tuple[int, ...]) -> Floats:
        return floats([self._plane(wall).along for wall in walls])

    def _add_inertia(self, name: int, above: float, weight: float) -> None:
        node, builder = self.model.nodes[name], self.builder
        plane, own = self._plane(node.walls[0]), [self.nodes[name, wall] for wall in node.walls]
        builder.add_mass(own[0].sway_at(node.z + above), weight, plane.along, node.point, node.z)
        if len(own) > 1:
            factors = plane.across @ np.linalg.pinv(self._directions(node.walls))
            sways = ((f, n.sway_at(node.z + above)) for f, n in zip(factors, own, strict=True))
            builder.add_mass(combined(*sways), weight, plane.across, node.point, node.z)
            return
        by_itself = [(name, 1.0)] if name in self.anchors else []
        carriers = [] if name in self.model.fixed else self.model.carriers.get(name, by_itself)
        for other, share in carriers:
            anchor = self.anchors[other]
            row = anchor.along(plane.across)
            builder.add_mass(row, share * weight, plane.across, anchor.point, node.z)

    def _add_tops(self) -> None:
        """The highest corners that a wall's panels reach; parapets and gables rise past them."""
        nodes, heads = self.model.nodes, defaultdict[int, set[int]](set)
        for panel in self.model.panels:
            heads[panel.wall] |= set(panel.nodes) - self.model.fixed
        for wall, names in heads.items():
            corners = sorted(names & self.anchors.keys() or names)
            top = max((nodes[name].z for name in corners), default=0)
            sways = [self.nodes[name, wall].sway for name in corners if nodes[name].z == top]
            self.builder.add_top(self.number[wall], sways)

    def _add_tracks(self) -> None:
        """Through the nodes that move both ways or, where no walls meet, through them all."""
        anchors = {n: anchor for n, anchor in self.anchors.items() if self.levels[anchor.z]}
        if not anchors:
            for (name, wall), node in self.nodes.items():
                x, y = (combined((share, node.sway)) for share in self._plane(wall).along)
                anchors[name] = Anchor(self.model.nodes[name].point, node.z, x, y)
        tracks: dict[tuple[int, int], list[Anchor]] = defaultdict(list)
        for name, anchor in anchors.items():
            for wall in self.model.nodes[name].walls:
                tracks[self.levels[anchor.z], self.number[wall]].append(anchor)
        for (level, _), along in sorted(tracks.items()):
            rows = [row for anchor in along for row in (anchor.x, anchor.y)]
            self.builder.add_track(level, floats([anchor.point for anchor in along]), rows)
