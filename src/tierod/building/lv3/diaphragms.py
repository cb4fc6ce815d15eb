"""One level's floors: rigid bodies, membranes, and the points at which walls meet them."""

from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import Any

import numpy as np
import shapely

from tierod.building.description.membranes import is_diaphragm, is_rigid, stiffness_of
from tierod.building.description.rooms import Cover
from tierod.building.gravity.takedown import TakeDown
from tierod.building.lv3.frame import Builder, Row, combined
from tierod.core.arrays import Floats, floats
from tierod.core.geometry import Plane, figure_within, left_of
from tierod.core.tables import Tables
from tierod.masonry.materials import KPA

AXES = np.eye(2)
_SAME_POINT = 0.005
_ON_FLOOR = 0.05
_ON_LINE = 0.02
_CARRIERS = 4


@dataclass(frozen=True)
class Anchor:
    """A point of the plan that is held in both directions."""

    point: Floats
    z: float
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
    turn = np.column_stack([along, left_of(along)])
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


@dataclass(frozen=True)
class _RigidFloor:
    area: Any
    centre: Anchor
    spin: Row

    def at(self, point: Floats) -> Anchor:
        centre, (dx, dy) = self.centre, point - self.centre.point
        x, y = combined((1, centre.x), (-dy, self.spin)), combined((1, centre.y), (dx, self.spin))
        return Anchor(point, centre.z, x, y)


class Diaphragm:
    """A floor's mass is spread over it here. That of a roof or a vault goes with its walls."""

    def __init__(
        self,
        builder: Builder,
        gravity: TakeDown,
        level: int,
        tables: Tables,
        below: "Diaphragm | None",
    ) -> None:
        self.builder, self.gravity, self.below = builder, gravity, below
        layout, self.z = gravity.layout, gravity.layout.levels[level - 1]
        self.anchors: list[Anchor] = []
        self._by_cell: dict[tuple[int, int], Anchor] = {}
        covers = [cover for cover in gravity.rooms.covers_at(level) if is_diaphragm(cover)]
        # A curved wall is a shell, whose section keeps its shape.
        shells = [layout.lines[wall] for wall in layout.walls_at(level) if layout.runs[wall].curve]
        rigid = [*shells, *(cover.shape for cover in covers if is_rigid(cover))]
        stiff = shapely.union_all([shape.buffer(_ON_FLOOR) for shape in rigid])
        self._flexible = {c: stiffness_of(c, tables) for c in covers if not is_rigid(c)}
        self._rigid = [
            _RigidFloor(
                area,
                Anchor(floats(area.centroid.coords[0]), self.z, builder.dof(), builder.dof()),
                builder.dof(),
            )
            for area in shapely.get_parts(stiff)
        ]
        walls = {wall for wall in layout.walls_at(level) if not layout.walls[wall].rests_on}
        for junction in layout.junctions:
            if walls.issuperset(junction.walls) and not junction.in_line:
                self._anchor(junction.point)
        self._on_walls = list(self.anchors)
        for cover in covers:
            if is_rigid(cover):
                self._add_rigid(cover)
            else:
                self._add_flexible(cover)

    def on_rigid(self, point: Floats) -> Anchor | None:
        holders = (own for own in self._rigid if shapely.contains_xy(own.area, *point))
        return next((floor.at(point) for floor in holders), None)

    def on_line(self, plane: Plane, start: float, end: float) -> list[tuple[float, Anchor]]:
        """The anchors between two stations of a wall's line, in order."""
        stations, offsets = (
            (self._points - plane.origin) @ way for way in (plane.along, plane.across)
        )
        found = np.flatnonzero(
            (np.abs(offsets) < _ON_LINE) & (stations >= start) & (stations <= end)
        )
        return [(float(stations[i]), self.anchors[i]) for i in found[np.argsort(stations[found])]]

    def holds(self, point: Floats) -> bool:
        """Whether this level itself has anything to take a force there in both directions."""
        return bool(self._on_walls or self.on_rigid(point))

    def carriers(self, point: Floats) -> list[tuple[Anchor, float]]:
        """What takes the inertia of a part that is on no wall: the nearest meetings of walls."""
        if anchor := self.on_rigid(point):
            return [(anchor, 1)]
        if not self._on_walls:
            return self.below.carriers(point) if self.below else []
        squares = ((self._points[: len(self._on_walls)] - point) ** 2).sum(axis=1) + 1e-9
        nearest = np.flatnonzero(squares <= np.sort(squares)[:_CARRIERS][-1] * (1 + 1e-6))
        shares = 1 / squares[nearest] / (1 / squares[nearest]).sum()
        return [
            (self._on_walls[i], share) for i, share in zip(nearest, shares.tolist(), strict=True)
        ]

    def hold(self, point: Floats, sway: Row, way: Floats) -> None:
        """Join a wall that meets no other to the flexible floors over it, by their G t."""
        for cover, stiffness in self._flexible.items():
            if shapely.dwithin(cover.shape, shapely.Point(point), _ON_FLOOR):
                floor = combined(*((share, a.along(way)) for a, share in self.carriers(point)))
                self.builder.join(sway, floor, KPA * stiffness.g * stiffness.thickness)

    def add_mass(self, anchor: Anchor, weight: float) -> None:
        for axis in AXES:
            self.builder.add_mass(anchor.along(axis), weight, axis, anchor.point, anchor.z)

    @cached_property
    def _points(self) -> Floats:
        return floats([anchor.point for anchor in self.anchors]).reshape(-1, 2)

    def _anchor(self, point: Floats) -> Anchor:
        i, j = (int(value // _SAME_POINT) for value in point)
        for cell in product((i, i - 1, i + 1), (j, j - 1, j + 1)):
            if cell in self._by_cell:
                return self._by_cell[cell]
        anchor = self.on_rigid(point) or Anchor(
            point, self.z, self.builder.dof(), self.builder.dof()
        )
        self.anchors.append(anchor)
        self._by_cell[i, j] = anchor
        return anchor

    def _weight_of(self, cover: Cover) -> float:
        is_floor = cover.kind == "floor"
        return is_floor * cover.area * float(cover.part.cases() @ self.gravity.combination)

    def _add_rigid(self, cover: Cover) -> None:
        """Four masses that have the floor's own centroid and second moments."""
        figure = figure_within(cover.part.outline)
        for corner in shapely.get_coordinates(cover.shape):
            self._anchor(corner)
        floor = next(
            own for own in self._rigid if own.area.contains(cover.shape.point_on_surface())
        )
        for offset in np.vstack([AXES, -AXES]) * np.sqrt(2 * figure.inertia / figure.area):
            self.add_mass(floor.at(figure.centroid + offset), self._weight_of(cover) / 4)

    def _add_flexible(self, cover: Cover) -> None:
        cells, stiffness = self.gravity.rooms.cells(cover), self._flexible[cover]
        areas = [figure_within(cell).area for cell in cells]
        for cell, area in zip(cells, areas, strict=True):
            anchors = [self._anchor(corner) for corner in cell]
            rows = [row for anchor in anchors for row in (anchor.x, anchor.y)]
            self.builder.add_stiffness(rows, membrane(cell, *stiffness))
            for anchor, share in zip(anchors, _corner_shares(cell), strict=True):
                self.add_mass(anchor, self._weight_of(cover) * area / sum(areas) * share)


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
