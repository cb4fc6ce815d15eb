"""One wall of the frame: its nodes, how the floors hold them, and its members."""

from collections import defaultdict
from collections.abc import Mapping
from itertools import compress, pairwise

import numpy as np

from tierod.building.basis.basis import Basis
from tierod.building.description.elevation import SLIVER, Gap, PierShape
from tierod.building.description.layout import Layout
from tierod.building.description.walls import NEAR
from tierod.building.lv3 import sections
from tierod.building.lv3.bodies import Bodies, Body
from tierod.building.lv3.diaphragms import Anchor, Diaphragm
from tierod.building.lv3.frame import Builder, Member, Node, Row, Section, combined, ground_sway
from tierod.core.arrays import Floats, floats
from tierod.masonry.materials import KPA

_JOINT_STIFFNESS = 20
"""Times G t h a metre: so much stiffer than the walls that a junction does not slip."""


def _by_levers(anchors: list[tuple[float, Anchor]], s: float) -> list[tuple[Anchor, float]]:
    """The anchors before and after a station, each with its share."""
    before = next((pair for pair in anchors[::-1] if pair[0] <= s), anchors[0])
    after = next((pair for pair in anchors if pair[0] > s), anchors[-1])
    share = (s - before[0]) / (after[0] - before[0]) if after[0] > before[0] else 0
    return [(before[1], 1 - share), (after[1], share)]


class WallFrame:
    def __init__(
        self,
        builder: Builder,
        layout: Layout,
        number: int,
        floors: Mapping[int, Diaphragm],
        stiffness: float,
        basis: Basis,
    ) -> None:
        self.builder, self.layout, self.number, self.floors = builder, layout, number, floors
        self.stiffness, self.basis = stiffness, basis
        self.wall, self.plane = layout.walls[number], layout.planes[number]
        self.elevation = layout.elevations[number]
        self.bodies = Bodies(self.elevation)
        self.ground = builder.support(number, 0, self.elevation.foot)
        self.anchors = {level: self._anchors(level) for level in self.elevation.storeys}
        self.nodes = {
            level: [self._node(level, body) for body in bodies]
            for level, bodies in self.bodies.at.items()
        }
        self.carried: dict[int, float] = defaultdict(float)
        for level in self.elevation.storeys:
            self._hold_to_floor(level)

    def add_members(self) -> None:
        """After its weights, on which the spandrels' strength depends."""
        for level in self.elevation.storeys:
            for pier in self.elevation.piers[level]:
                self._add_pier(pier)
            self._add_band(level)
        self.builder.add_top(self.number, [node.sway for node in self.nodes[self.elevation.last]])

    def joint_stiffness(self, level: int) -> float:
        masonry, height = (
            self.basis.masonry[self.wall.masonry_at(level)],
            self.layout.description.heights[level - 1],
        )
        return _JOINT_STIFFNESS * KPA * masonry.g * self.wall.thickness_at(level) * height

    def vertical_shear(self, level: int) -> float:
        """In kN, at which an upright section of a storey cracks: eq. C8.7.1.16, unstressed."""
        masonry = self.basis.design(self.wall.masonry_at(level))
        height = self.elevation.z[level] - self.elevation.bottom_of(level)
        return 1.5 * KPA * masonry.tau0 * self.wall.thickness_at(level) * height

    def sides_at(self, point: Floats) -> int:
        """2 where it goes on past a point, and 1 at its ends."""
        reach = self.layout.reach.max()
        return 2 if reach < self.plane.station(point) < self.wall.length - reach else 1

    def node_near(self, level: int, point: np.ndarray) -> tuple[Node, float]:
        s = self.plane.station(point)
        return self.nodes[level][self.bodies.near(level, s)], s

    def cuts(self, level: int) -> list[float]:
        """The stations between which its loads may be gathered into one."""
        return [*self.bodies.edges(level), *(s for s, _ in self.anchors[level])]

    def add_weight(self, level: int, s: float, weight: float) -> None:
        self.carried[level] += weight
        for body, share, place in self.bodies.shares(level, s):
            self.builder.add_weight(self.nodes[level][body].rise_at(place), share * weight)

    def add_mass(self, level: int, s: float, weight: float) -> None:
        plane, z = self.plane, self.elevation.z[level]
        for body, share, _ in self.bodies.shares(level, s):
            self.builder.add_mass(
                self.nodes[level][body].sway, share * weight, plane.along, plane.point(s), z
            )
        for anchor, share in self._across(level, s):
            self.builder.add_mass(
                anchor.along(plane.across), share * weight, plane.across, anchor.point, anchor.z
            )

    def motion(self, level: int, s: float, way: Floats) -> Row:
        """Of its point at s, along a direction in plan."""
        plane, sway = self.plane, self.nodes[level][self.bodies.near(level, s)].sway
        across = (
            (share * float(way @ plane.across), a.along(plane.across))
            for a, share in self._across(level, s)
        )
        return combined((float(way @ plane.along), sway), *across)

    def _anchors(self, level: int) -> list[tuple[float, Anchor]]:
        """Those on its line, as far as it or the walls in line with it go."""
        if level not in self.floors:
            return []
        layout, line, slack = self.layout, [self.number], float(self.layout.reach.max())
        for wall in line:
            joined = (j.other(wall) for j in layout.junctions_of[wall] if j.in_line)
            line += [other for other in joined if other not in line and layout.is_at(other, level)]
        ends = [
            self.plane.station(floats(end))
            for w in line
            for end in (layout.walls[w].start, layout.walls[w].to)
        ]
        found = self.floors[level].on_line(self.plane, min(ends) - slack, max(ends) + slack)
        own = [i for i, (s, _) in enumerate(found) if -slack <= s <= self.wall.length + slack]
        if own and found[own[0]][0] <= slack and found[own[-1]][0] >= self.wall.length - slack:
            return found[own[0] : own[-1] + 1]
        return found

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
        slack = self.layout.reach.max()
        for s, anchor in self.anchors[level]:
            if -slack <= s <= self.wall.length + slack:
                node = self.nodes[level][self.bodies.near(level, s)]
                self.builder.join(
                    node.sway, anchor.along(self.plane.along), self.joint_stiffness(level)
                )
        if level in self.floors and not self.anchors[level]:
            for node in self.nodes[level]:
                self.floors[level].hold(self.plane.point(node.s), node.sway, self.plane.along)
        self._hold_apses(level)
        stations = [0, *(node.s for node in self.nodes[level]), self.wall.length]
        rows = [self.motion(level, s, axis) for s in stations for axis in np.eye(2)]
        self.builder.add_track(level, self.plane.points(floats(stations)), rows)

    def _hold_apses(self, level: int) -> None:
        """An apse sways with the wall that it opens from, and is no prop for it."""
        layout, across = self.layout, self.plane.across
        apses = [s for s, other in layout.crossings(self.number) if layout.runs[other].curve]
        if layout.runs[self.number].curve or not apses:
            return
        anchors = self.anchors[level]
        is_apse = [np.abs(floats(apses) - s).min() < NEAR for s, _ in anchors]
        others = [pair for pair, own in zip(anchors, is_apse, strict=True) if not own]
        for s, anchor in compress(anchors, is_apse) if others else ():
            wall = combined(*((share, a.along(across)) for a, share in _by_levers(others, s)))
            self.builder.join(anchor.along(across), wall, self.joint_stiffness(level))

    def _across(self, level: int, s: float) -> list[tuple[Anchor, float]]:
        """The points that carry the wall's mass at s out of its plane, by the lever rule."""
        if anchor := self._on_rigid(level, s):
            return [(anchor, 1)]
        anchors = self.anchors[level]
        if not anchors:
            return self.floors[level].carriers(self.plane.point(s)) if self.floors else []
        return _by_levers(anchors, s)

    def _nodes_of(self, pier: PierShape) -> tuple[Node, Node]:
        below, above = (
            self.nodes[level][self.bodies.near(level, pier.middle)]
            if level in self.nodes
            else self.ground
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
        box = pier.start, pier.bottom, pier.end, pier.top
        masonry = basis.design_mixed(self.elevation.mixes(storey, box))
        section = sections.pier(
            pier.width,
            self.wall.thickness_at(storey),
            masonry,
            self.stiffness,
            basis.circolare,
            basis.tables,
        )
        self._lean_across(pier, nodes[1].z - nodes[0].z)
        self._add(storey, section, nodes, box)
        self.builder.solids.append(
            (
                self.number,
                (pier.start, self.elevation.bottom_of(storey), pier.end, self.elevation.z[storey]),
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

    def _lean_across(self, pier: PierShape, height: float) -> None:
        """The next member's load also leans on the cross walls, as the floors carry it along."""
        across = self.plane.across
        foot, head = (
            self.motion(level, pier.middle, across) if level in self.nodes else ground_sway(across)
            for level in (pier.storey - 1, pier.storey)
        )
        if self._across(pier.storey, pier.middle):
            tilt = combined((1 / height, head), (-1 / height, foot))
            self.builder.add_lean(tilt, height, pier=len(self.builder.members))

    def _add_band(self, level: int) -> None:
        """The spandrels, ring beams and ties along a level."""
        basis, z = self.basis, self.elevation.z[level]
        masonry, thickness = (
            basis.design(self.wall.masonry_at(level)),
            self.wall.thickness_at(level),
        )
        laws = [
            t.tie.changed(length=self.wall.length).law(
                masonry, thickness, basis.tables, self.elevation.eaves - z
            )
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
            for a, b in ((self.elevation.bottom_of(level), g.bottom), (g.top, z))
        ]
        bodies = list(zip(self.bodies.at[level], self.nodes[level], strict=True))
        for (left, first), (right, second) in pairwise(bodies):
            bottom, top, gap = self.bodies.band(level, left.end, right.start)
            if top - bottom >= SLIVER:
                section = sections.spandrel(
                    top - bottom,
                    right.start - left.end,
                    thickness,
                    basis.design_mixed(
                        self.elevation.mixes(level, (left.end, bottom, right.start, top))
                    ),
                    self.stiffness,
                    self._lintel_over(gap),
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
                    sections.ring_beam(beam, self.stiffness),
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

    def _lintel_over(self, gap: Gap | None) -> str:
        for opening in gap.openings if gap else ():
            if own := opening.lintel or ("steel" if opening.frame else opening.rise and "arch"):
                return own
        return self.wall.lintel
