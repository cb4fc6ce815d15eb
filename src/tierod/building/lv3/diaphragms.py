"""One level's floors: rigid bodies, membranes, and the points at which walls meet them."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from tierod.building.description.layout import Layout, span_directions
from tierod.building.lv3.frame import Builder, Row, combined
from tierod.building.lv3.spec import Floor
from tierod.core.arrays import Floats, floats
from tierod.core.geometry import figure_within
from tierod.core.phrases import say
from tierod.core.tables import Mark, Table, Tables
from tierod.masonry.materials import KPA

# fmt: off
MEMBRANES = Table(
    "floors",
    say("Floors as membranes: thickness in m, and moduli along the span, across it and in shear"),
    say("tierod's choice"),
    Mark.ASSUMED,
                          ("thickness", "e1", "e2", "g"),
    {
        "timber":         (0.025, 10_000,    300,  10),
        "double_planks":  (0.050, 10_000,  5_000,  60),
        "steel_and_tile": (0.040, 15_000,  1_000, 250),
        "vault":          (0.120,    800,    400, 150),
    },
    limits=(0.001, 250_000),
)
# fmt: on

AXES = np.eye(2)
_SAME_POINT = 0.005
_ON_FLOOR = 0.05


@dataclass(frozen=True)
class Anchor:
    """A point of the plan that is held in both directions."""

    point: Floats
    x: Row
    y: Row

    def along(self, direction: Floats) -> Row:
        return combined((direction[0], self.x), (direction[1], self.y))


def membrane(
    corners: Floats, along: Floats, thickness: float, e1: float, e2: float, g: float
) -> Floats:
    """The stiffness of a polygon under its mean strain, for x and y at each anticlockwise corner.

    Unlike triangles it favours no diagonal. Its other modes take the shear stiffness.
    """
    turn = np.column_stack([along, along[::-1] * [-1, 1]])
    local = (corners - corners.mean(axis=0)) @ turn
    area = figure_within(local).area
    gradient = (
        (np.roll(local, -1, axis=0) - np.roll(local, 1, axis=0))[:, ::-1] * [1, -1] / (2 * area)
    )
    strains = np.zeros((3, len(local), 2))
    strains[0, :, 0], strains[1, :, 1], strains[2] = (
        gradient[:, 0],
        gradient[:, 1],
        gradient[:, ::-1],
    )
    strains = (strains @ turn.T).reshape(3, -1)
    beyond_linear = np.eye(len(local)) - 1 / len(local) - local @ gradient.T
    others = g * np.kron(beyond_linear.T @ beyond_linear, AXES)
    return floats(KPA * thickness * (area * strains.T @ np.diag([e1, e2, g]) @ strains + others))


class Diaphragm:
    def __init__(self, builder: Builder, layout: Layout, level: int, tables: Tables) -> None:
        self.builder, self.z = builder, layout.spec.levels[level - 1]
        self.anchors: list[Anchor] = []
        floors = [floor for floor in layout.spec.floors if floor.level == level]
        stiff = shapely.union_all(
            [layout.outline(f).buffer(_ON_FLOOR) for f in floors if f.kind == "rigid"]
        )
        self._rigid: list[tuple[Any, Anchor, Row]] = [
            (
                area,
                Anchor(floats(area.centroid.coords[0]), builder.dof(), builder.dof()),
                builder.dof(),
            )
            for area in shapely.get_parts(stiff)
        ]
        walls = set(layout.walls_at(level))
        for junction in layout.junctions:
            if walls.issuperset(junction.walls) and not junction.in_line:
                self._anchor(junction.point)
        for floor in floors:
            if floor.kind == "rigid":
                self._add_rigid(floor, layout)
            else:
                self._add_flexible(floor, layout, tables)

    def on_rigid(self, point: Floats) -> Anchor | None:
        for area, centre, spin in self._rigid:
            if shapely.contains_xy(area, *point):
                dx, dy = point - centre.point
                return Anchor(
                    point, combined((1, centre.x), (-dy, spin)), combined((1, centre.y), (dx, spin))
                )
        return None

    def _anchor(self, point: Floats) -> Anchor:
        for anchor in self.anchors:
            if np.hypot(*(anchor.point - point)) < _SAME_POINT:
                return anchor
        self.anchors.append(
            self.on_rigid(point) or Anchor(point, self.builder.dof(), self.builder.dof())
        )
        return self.anchors[-1]

    def _add_mass(self, anchor: Anchor, weight: float) -> None:
        for axis in AXES:
            self.builder.add_mass(anchor.along(axis), weight, axis, anchor.point, self.z)

    def _add_rigid(self, floor: Floor, layout: Layout) -> None:
        """Four masses that have the floor's own centroid and second moments."""
        figure = figure_within(floor.outline)
        for corner in shapely.get_coordinates(layout.outline(floor)):
            self._anchor(corner)
        inside = floats(layout.outline(floor).point_on_surface().coords[0])
        centre, spin = next(
            (c, spin) for area, c, spin in self._rigid if shapely.contains_xy(area, *inside)
        )
        for offset in np.vstack([AXES, -AXES]) * np.sqrt(2 * figure.inertia / figure.area):
            dx, dy = figure.centroid + offset - centre.point
            x, y = combined((1, centre.x), (-dy, spin)), combined((1, centre.y), (dx, spin))
            self._add_mass(Anchor(figure.centroid + offset, x, y), floor.load * figure.area / 4)

    def _add_flexible(self, floor: Floor, layout: Layout, tables: Tables) -> None:
        table, cells = tables[MEMBRANES], layout.cells(floor)
        thickness, e1, e2, g = (
            getattr(floor, name) or table.cell(floor.kind, name) for name in table.columns
        )
        if floor.span == "both":
            e1 = e2 = (e1 + e2) / 2
        load = (
            floor.load
            * figure_within(floor.outline).area
            / sum(figure_within(cell).area for cell in cells)
        )
        for cell in cells:
            anchors = [self._anchor(corner) for corner in cell]
            rows = [row for anchor in anchors for row in (anchor.x, anchor.y)]
            self.builder.add_stiffness(
                rows, membrane(cell, span_directions(floor)[0], thickness, e1, e2, g)
            )
            for anchor, share in zip(anchors, _corner_shares(cell), strict=True):
                self._add_mass(anchor, load * figure_within(cell).area * share)


def _corner_shares(corners: Floats) -> Floats:
    """In proportion to the edges that meet at each, tilted to keep the centroid."""
    edges = np.hypot(*(np.roll(corners, -1, axis=0) - corners).T)
    shares = (edges + np.roll(edges, 1)) / (2 * edges.sum())
    offsets = corners - shares @ corners
    tilt = np.linalg.lstsq(
        offsets.T @ (shares[:, None] * offsets), figure_within(corners).centroid - shares @ corners
    )[0]
    tilted = np.maximum(shares * (1 + offsets @ tilt), 0)
    return floats(tilted / tilted.sum())
