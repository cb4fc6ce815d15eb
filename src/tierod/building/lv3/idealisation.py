"""From walls and floors to an equivalent frame."""

from collections import defaultdict
from itertools import pairwise

import numpy as np

from tierod.building.basis.basis import Basis
from tierod.building.description.elevation import SLIVER, Body, Elevation, PierShape
from tierod.building.description.layout import Layout
from tierod.building.lv3 import sections
from tierod.building.lv3.diaphragms import Anchor, Diaphragm
from tierod.building.lv3.frame import Builder, Frame, Member, Node, Section, combined
from tierod.core.arrays import floats
from tierod.core.errors import InputError
from tierod.masonry.materials import KPA

MOST_PANELS = 20_000
_JOINT_STIFFNESS = 20
"""Times G t h a metre: so much stiffer than the walls that a junction does not slip."""


def build_frame(layout: Layout, basis: Basis, alone: int | None = None) -> Frame:
    """The whole building, or one wall `alone` with the floor loads that it carries."""
    spec, builder = layout.spec, Builder(layout.planes)
    walls = range(len(spec.walls)) if alone is None else [alone]
    if (
        sum(len(piers) for w in walls for piers in layout.elevations[w].piers.values())
        > MOST_PANELS // 2
    ):
        raise InputError(f"The walls make more than {MOST_PANELS:,} panels, which is the limit.")
    levels = range(1, max(layout.elevations[w].top for w in walls) + 1)
    floors = (
        {level: Diaphragm(builder, layout, level, basis.tables) for level in levels}
        if alone is None
        else {}
    )
    meshes = {w: _WallMesh(builder, layout, w, floors, basis) for w in walls}
    for junction in (j for j in layout.junctions if alone is None):
        first, second = (meshes[w] for w in junction.walls)
        for level in range(1, min(first.elevation.top, second.elevation.top) + 1):
            (a, s), (b, t) = (mesh.node_near(level, junction.point) for mesh in (first, second))
            stiffness = min(first.joint_stiffness(level), second.joint_stiffness(level))
            builder.join(a.rise_at(s), b.rise_at(t), stiffness)
            if junction.in_line:
                sense = float(np.sign(first.plane.along @ second.plane.along))
                builder.join(a.sway, combined((sense, b.sway)), stiffness)
                builder.join(a.turn, combined((sense, b.turn)), stiffness)
    return builder.frame(control_height=spec.levels[levels[-1] - 1])


class _WallMesh:
    def __init__(
        self,
        builder: Builder,
        layout: Layout,
        number: int,
        floors: dict[int, Diaphragm],
        basis: Basis,
    ) -> None:
        self.builder, self.layout, self.number, self.floors, self.basis = (
            builder,
            layout,
            number,
            floors,
            basis,
        )
        self.elevation: Elevation = layout.elevations[number]
        self.wall, self.plane = self.elevation.wall, layout.planes[number]
        self.ground = builder.support(number, 0, 0)
        self.anchors = {level: self._anchors(level) for level in self.elevation.storeys}
        self.nodes = {
            level: [self._node(level, body) for body in bodies]
            for level, bodies in self.elevation.bodies.items()
        }
        self.carried: dict[int, float] = defaultdict(float)
        for level in self.elevation.storeys:
            self._hold_to_floor(level)
            self._add_weights(level)
        for level in self.elevation.storeys:
            for pier in self.elevation.piers[level]:
                self._add_pier(pier)
            self._add_band(level)

    def joint_stiffness(self, level: int) -> float:
        masonry, height = (
            self.basis.masonry[self.wall.masonry_at(level)],
            self.layout.spec.heights[level - 1],
        )
        return _JOINT_STIFFNESS * KPA * masonry.g * self.wall.thickness_at(level) * height

    def node_near(self, level: int, point: np.ndarray) -> tuple[Node, float]:
        s = self.plane.station(point)
        return self.nodes[level][self._body_near(level, s)], s

    def _body_near(self, level: int, s: float) -> int:
        return max(self.elevation.shares(level, s), key=lambda part: part[1])[0]

    def _anchors(self, level: int) -> list[tuple[float, Anchor]]:
        if level not in self.floors:
            return []
        slack = self.layout.reach.max()
        on_line = [
            a
            for a in self.floors[level].anchors
            if abs((a.point - self.plane.origin) @ self.plane.across) < 0.02
        ]
        placed = ((self.plane.station(anchor.point), anchor) for anchor in on_line)
        return sorted(
            ((s, a) for s, a in placed if -slack <= s <= self.wall.length + slack),
            key=lambda pair: pair[0],
        )

    def _on_rigid(self, level: int, s: float) -> Anchor | None:
        return self.floors[level].on_rigid(self.plane.point(s)) if level in self.floors else None

    def _node(self, level: int, body: Body) -> Node:
        within = [
            anchor for s, anchor in self.anchors[level] if body.start - 1e-4 <= s <= body.end + 1e-4
        ]
        anchor = self._on_rigid(level, body.middle) or next(iter(within), None)
        sway = anchor.along(self.plane.along) if anchor else self.builder.dof()
        return Node(
            body.middle, self.elevation.z[level], sway, self.builder.dof(), self.builder.dof()
        )

    def _hold_to_floor(self, level: int) -> None:
        for s, anchor in self.anchors[level]:
            node = self.nodes[level][self._body_near(level, s)]
            self.builder.join(
                node.sway, anchor.along(self.plane.along), self.joint_stiffness(level)
            )
        stations = [0, *(node.s for node in self.nodes[level]), self.wall.length]
        rows = []
        for s in stations:
            sway, out = self.nodes[level][self._body_near(level, s)].sway, self._across(level, s)
            rows += [
                combined(
                    (self.plane.along[k], sway),
                    *(
                        (share * self.plane.across[k], a.along(self.plane.across))
                        for a, share in out
                    ),
                )
                for k in (0, 1)
            ]
        self.builder.add_track(level, floats([self.plane.point(s) for s in stations]), rows)

    def _across(self, level: int, s: float) -> list[tuple[Anchor, float]]:
        """The points that carry the wall's mass at s out of its plane, by the lever rule."""
        if anchor := self._on_rigid(level, s):
            return [(anchor, 1)]
        anchors = self.anchors[level]
        if not anchors:
            if self.floors and len(self.layout.planes) > 1:
                raise InputError(
                    f'Wall "{self.wall.name}" is left floating: at level {level} no cross wall or '
                    "floor holds it."
                )
            return []
        before = max(
            (pair for pair in anchors if pair[0] <= s), key=lambda pair: pair[0], default=anchors[0]
        )
        after = min(
            (pair for pair in anchors if pair[0] > s), key=lambda pair: pair[0], default=anchors[-1]
        )
        share = (s - before[0]) / (after[0] - before[0]) if after[0] > before[0] else 0
        return [(before[1], 1 - share), (after[1], share)]

    def _add_weights(self, storey: int) -> None:
        per_area = (
            self.wall.thickness_at(storey) * self.basis.masonry[self.wall.masonry_at(storey)].weight
        )
        beams = (
            sum(beam.per_metre for beam in self.wall.ring_beams if beam.level == storey)
            * self.wall.length
        )
        strips = self.elevation.areas(storey)
        for s, lower, upper in strips:
            self._add_weight(storey - 1, s, lower * per_area, has_mass=True)
            self._add_weight(storey, s, upper * per_area, has_mass=True)
        for s in (np.arange(20) + 0.5) / 20 * self.wall.length if beams else ():
            self._add_weight(storey, float(s), beams / 20, has_mass=True)
        for s, weight in self.layout.floor_loads.get((self.number, storey), ()):
            self._add_weight(storey, s, weight, has_mass=not self.floors)

    def _add_weight(self, level: int, s: float, weight: float, has_mass: bool) -> None:
        if not level:
            self.builder.add_weight({}, weight)
            return
        self.carried[level] += weight
        z = self.elevation.z[level]
        for body, share, place in self.elevation.shares(level, s):
            node = self.nodes[level][body]
            self.builder.add_weight(node.rise_at(place), share * weight)
            if has_mass:
                self.builder.add_mass(
                    node.sway, share * weight, self.plane.along, self.plane.point(s), z
                )
        for anchor, share in self._across(level, s) if has_mass else ():
            self.builder.add_mass(
                anchor.along(self.plane.across), share * weight, self.plane.across, anchor.point, z
            )

    def _nodes_of(self, pier: PierShape) -> tuple[Node, Node]:
        below, above = (
            self.nodes[level][self._body_near(level, pier.middle)] if level else self.ground
            for level in (pier.storey - 1, pier.storey)
        )
        return below, above

    def _add(
        self,
        storey: int,
        section: Section,
        nodes: tuple[Node, Node],
        box: tuple[float, float, float, float],
    ) -> None:
        """Upright along the middle of its box if that joins two levels, and else level."""
        s0, z0, s1, z1 = box
        s, z = (s0 + s1) / 2, (z0 + z1) / 2
        ends = [(s0, z), (s1, z)] if nodes[0].z == nodes[1].z else [(s, z0), (s, z1)]
        self.builder.add_member(
            Member(self.number, storey, section.kind, box), section, nodes, floats(ends)
        )

    def _add_pier(self, pier: PierShape) -> None:
        basis, storey, nodes = self.basis, pier.storey, self._nodes_of(pier)
        masonry = basis.design(self.wall.masonry_at(storey))
        section = sections.pier(
            pier.width,
            self.wall.thickness_at(storey),
            masonry,
            self.layout.spec.stiffness,
            basis.circolare,
            basis.tables,
        )
        self._add(storey, section, nodes, (pier.start, pier.bottom, pier.end, pier.top))
        self.builder.solids.append(
            (
                self.number,
                (pier.start, self.elevation.z[storey - 1], pier.end, self.elevation.z[storey]),
            )
        )
        for gap, jamb in zip(pier.beside, (pier.start, pier.end), strict=True):
            for frame in (opening.frame for opening in gap.openings if opening.frame):
                self._add(
                    storey,
                    sections.post(frame, basis.tables),
                    nodes,
                    (jamb, gap.bottom, jamb, gap.top),
                )

    def _add_band(self, level: int) -> None:
        """The spandrels, ring beams and ties along a level."""
        basis, spec, z = self.basis, self.layout.spec, self.elevation.z[level]
        masonry, thickness = (
            basis.design(self.wall.masonry_at(level)),
            self.wall.thickness_at(level),
        )
        laws = [
            t.tie.changed(length=self.wall.length).law(masonry, thickness, basis.tables)
            for t in self.wall.ties
            if t.level == level
        ]
        beams = [beam for beam in self.wall.ring_beams if beam.level == level]
        held = sum(law.strength for law in laws) + sum(beam.tension for beam in beams)
        # Half the piers' mean stress clamps the units at a spandrel's ends.
        area = thickness * sum(pier.width for pier in self.elevation.piers[level])
        clamping = (
            sum(weight for above, weight in self.carried.items() if above >= level) / area / 2
        )
        self.builder.solids += [
            (self.number, (g.start, a, g.end, b))
            for g in self.elevation.gaps[level]
            for a, b in ((self.elevation.z[level - 1], g.bottom), (g.top, z))
        ]
        bodies = list(zip(self.elevation.bodies[level], self.nodes[level], strict=True))
        for (left, first), (right, second) in pairwise(bodies):
            bottom, top, gap = self.elevation.band(level, left.end, right.start)
            lintel = next(
                (o.lintel or "steel" for o in (gap.openings if gap else ()) if o.lintel or o.frame),
                self.wall.lintel,
            )
            if top - bottom >= SLIVER:
                section = sections.spandrel(
                    top - bottom,
                    right.start - left.end,
                    thickness,
                    masonry,
                    spec.stiffness,
                    lintel,
                    held,
                    clamping,
                    basis.tables,
                )
                self._add(level, section, (first, second), (left.end, bottom, right.start, top))
            else:
                # The floor's own edge keeps the piers of a full-height opening together.
                self.builder.join(first.sway, second.sway, self.joint_stiffness(level) / 100)
            for beam in beams:
                self._add(
                    level,
                    sections.ring_beam(beam, spec.stiffness),
                    (first, second),
                    (left.end, z, right.start, z),
                )
        for law in laws if len(bodies) > 1 else ():
            self._add(
                level,
                sections.tie(law, self.wall.length, basis.tables),
                (bodies[0][1], bodies[-1][1]),
                (0, z, self.wall.length, z),
            )
