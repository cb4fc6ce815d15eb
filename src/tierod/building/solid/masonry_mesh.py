"""The mesh of the described walls and masonry columns, in the building's own axes.

One plan of cells is raised through layers. Nodes then slide up or down on to slopes and arches.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import shapely

from tierod.building.description.curves import ArchCurve
from tierod.building.description.layout import Layout
from tierod.building.description.walls import Opening
from tierod.building.gravity.bearings import Support, divided, middles
from tierod.building.gravity.takedown import TakeDown
from tierod.building.solid.cells import cells_of
from tierod.building.solid.mesh import MOST_ELEMENTS, Mesh
from tierod.building.solid.outlines import SAME_CUT, ColumnOutline, WallOutline
from tierod.building.solid.shapes import SHAPES, jacobians
from tierod.core.arrays import Bools, Floats, Ints, floats
from tierod.core.errors import InputError
from tierod.masonry.materials import Masonry

_THINNEST = 0.03
"""In m: the least height to which a slope or an arch pinches an element."""


@dataclass(frozen=True)
class MasonryMesh:
    mesh: Mesh
    masonry: Any
    """Each element's, by name."""
    unit_weights: Floats
    """In kN/m3, such that each storey of each wall weighs what the take-down says."""
    corners: Ints
    """By element: four below and four above. A wedge repeats the last of each."""
    volumes: Floats
    elements: Mapping[Support, Ints]
    """Of each wall and column that is meshed. Those at a junction belong to both walls."""
    walls: Mapping[int, WallOutline]
    columns: Mapping[int, ColumnOutline]


class _Piece(NamedTuple):
    """One storey of a wall, or a column."""

    support: Support
    weight: float
    layers: Ints
    cells: Ints
    masonry: Any


def masonry_mesh(gravity: TakeDown, masonry: Mapping[str, Masonry], step: float) -> MasonryMesh:
    """With elements no more than `step` long or high."""
    return _Mesher(gravity, step).meshed(masonry)


def _standing_walls(layout: Layout) -> list[int]:
    """Those on the ground or on such a wall, and those that span between two such walls."""
    found = {i for i, wall in enumerate(layout.walls) if not wall.rests_on}

    def is_held(wall: int) -> bool:
        under = layout.runs_named.get(layout.walls[wall].rests_on or "", ())
        sides = {other for _, other in layout.crossings(wall)}
        return bool(found.intersection(under)) or len(found & sides) > 1

    while more := {i for i in range(len(layout.walls)) if i not in found and is_held(i)}:
        found |= more
    return sorted(found)


class _Mesher:
    def __init__(self, gravity: TakeDown, step: float) -> None:
        self.gravity, self.layout = gravity, gravity.layout
        self.walls = {i: WallOutline(self.layout, i) for i in _standing_walls(self.layout)}
        self.columns = {
            i: ColumnOutline(column)
            for i, column in enumerate(gravity.supports.columns)
            if column.masonry and not column.rests_on
        }
        self.z = divided(floats(list(self._heights())).round(2), step * 1.01)
        length = sum(wall.elevation.length for wall in self.walls.values())
        self._check_count(length / step, step)
        plans = [wall.plan(storey) for wall in self.walls.values() for storey in wall.ends]
        self.cells = cells_of(
            [
                line
                for of in (self.walls, self.columns)
                for o in of.values()
                for line in o.lines(step)
            ],
            [*plans, *(column.plan() for column in self.columns.values())],
        )
        self._check_count(len(self.cells.corners), step)
        self.centres = self.cells.centres
        self._tree = shapely.STRtree(shapely.points(self.centres))

    def meshed(self, masonry: Mapping[str, Masonry]) -> MasonryMesh:
        pieces = [piece for piece in self._pieces() if len(piece.cells)]
        cells, count = self.cells, len(self.cells.corners)
        # Hexahedra are numbered before wedges.
        keys = [
            (cells.is_triangle[p.cells] * len(self.z) + p.layers) * count + p.cells for p in pieces
        ]
        filled, owners = np.unique(np.concatenate(keys), return_counts=True)
        own = [np.searchsorted(filled, key) for key in keys]
        layer, cell = filled // count % len(self.z), filled % count
        lower = cells.corners[cell] + len(cells.points) * layer[:, None]
        slots = np.hstack([lower, lower + len(cells.points)])
        by_part: dict[Support, list[Ints]] = {}
        for piece, numbers in zip(pieces, own, strict=True):
            by_part.setdefault(piece.support, []).append(numbers)
        elements = {support: np.concatenate(parts) for support, parts in by_part.items()}
        heights = self._followed({part: np.unique(slots[at]) for part, at in elements.items()})
        used, corners = np.unique(slots, return_inverse=True)
        corners, is_wedge = corners.reshape(-1, 8), cells.is_triangle[cell]
        points = np.column_stack([cells.points[used % len(cells.points)], heights.ravel()[used]])
        kinds = {
            "hexahedron": corners[~is_wedge],
            "wedge": corners[is_wedge][:, [0, 1, 2, 4, 5, 6]],
        }
        mesh = Mesh(points, {kind: nodes for kind, nodes in kinds.items() if len(nodes)})
        volumes = np.concatenate(
            [
                np.linalg.det(jacobians(SHAPES[kind], points[nodes])) @ SHAPES[kind].weights
                for kind, nodes in mesh.cells.items()
            ]
        )
        # Where two masonries claim an element, the softer has it.
        names = sorted(masonry, key=lambda name: (masonry[name].e, name))
        ranks, unit_weights = np.full(len(filled), len(names)), np.zeros(len(filled))
        for piece, numbers in zip(pieces, own, strict=True):
            rank = np.array([names.index(name) for name in piece.masonry])
            ranks[numbers] = np.minimum(ranks[numbers], rank)
            shares = floats([masonry[name].weight for name in names])[rank] / owners[numbers]
            unit_weights[numbers] += shares * piece.weight / (shares @ volumes[numbers])
        found = np.array(names, object)[ranks]
        return MasonryMesh(
            mesh, found, unit_weights, corners, volumes, elements, self.walls, self.columns
        )

    def _check_count(self, cells: float, step: float) -> None:
        if cells * len(self.z) > MOST_ELEMENTS:
            raise InputError(f"Elements of {step:g} m would be too many. Raise solid.size.")

    def _heights(self) -> Iterator[float]:
        levels = self.layout.levels
        for outline in self.walls.values():
            elevation, tops = outline.elevation, outline.elevation.profile[:, 1]
            yield from (elevation.bottom_of(storey) for storey in elevation.storeys)
            yield from (elevation.eaves, elevation.apex, *tops[1:][np.diff(tops) == 0])
            for opening in outline.wall.openings:
                head = elevation.sill_of(opening) + opening.height
                yield from (elevation.sill_of(opening), head - opening.rise, head)
            for patch in outline.wall.patches:
                sill = elevation.z[patch.storey - 1] + patch.sill
                yield from np.minimum([sill, sill + (patch.height or 0)], elevation.apex)
        for column in (self.gravity.supports.columns[i] for i in self.columns):
            yield from (column.foot(levels), *levels[: column.last_storey(levels)])

    def _within(self, plan: Any, bottom: float, top: float) -> tuple[Ints, Ints]:
        """The layer and the cell of each element of an upright prism."""
        layers = np.flatnonzero((middles(self.z) > bottom) & (middles(self.z) < top))
        cells = self._tree.query(plan, "contains")
        return np.repeat(layers, len(cells)), np.tile(cells, len(layers))

    def _pieces(self) -> Iterator[_Piece]:
        for number, outline in self.walls.items():
            yield from (self._storey(number, storey) for storey in outline.ends)
        levels = self.layout.levels
        for number, own in self.columns.items():
            column = self.gravity.supports.columns[number]
            foot, head = column.foot(levels), levels[column.last_storey(levels) - 1]
            layers, cells = self._within(own.plan(), foot, head)
            weight = self.gravity.column_weights[number] * (head - foot)
            names = [column.masonry] * len(cells)
            yield _Piece(Support("column", number), weight, layers, cells, names)

    def _storey(self, number: int, storey: int) -> _Piece:
        outline = self.walls[number]
        wall, elevation, plane = outline.wall, outline.elevation, outline.plane
        top = elevation.apex if storey == elevation.last else elevation.z[storey]
        layers, cells = self._within(outline.plan(storey), elevation.bottom_of(storey), top)
        low, z, high = self.z[layers], middles(self.z)[layers], self.z[layers + 1]
        s = (self.centres[cells] - plane.origin) @ plane.along
        stations = (self.cells.points[self.cells.corners[cells]] - plane.origin) @ plane.along
        quarters = (stations + s[:, None]) / 2
        tops = elevation.top_at(quarters).max(axis=1)
        kept: Bools = (z < tops) | (low < tops - _THINNEST)
        names = np.full(len(cells), wall.masonry_at(storey), object)
        on_wall = np.clip(s, 1e-6, elevation.length - 1e-6)
        for patch in (patch for patch in wall.patches if patch.storey == storey):
            above = z - elevation.z[storey - 1] - patch.sill
            is_level = (above > 0) & (above < (patch.height or np.inf))
            names[is_level & (abs(on_wall - patch.at - patch.width / 2) < patch.width / 2)] = (
                patch.masonry
            )
        for opening in (opening for opening in wall.openings if opening.storey == storey):
            heads = self._heads(outline, opening, quarters).min(axis=1)
            is_beside = abs(on_wall - opening.at - opening.width / 2) > opening.width / 2
            is_above = (z > heads) | (high > heads + _THINNEST)
            kept &= is_beside | is_above | (z < elevation.sill_of(opening))
        weight = float(self.gravity.tile_weights[number][elevation.tiles["storey"] == storey].sum())
        return _Piece(Support("wall", number), weight, layers[kept], cells[kept], names[kept])

    @staticmethod
    def _heads(outline: WallOutline, opening: Opening, stations: Floats) -> Floats:
        springing = outline.elevation.sill_of(opening) + opening.height - opening.rise
        curve = ArchCurve(opening.width / 2, opening.rise)
        return springing + np.maximum(curve.height(stations - opening.at - opening.width / 2), 0)

    def _followed(self, slots: Mapping[Support, Ints]) -> Floats:
        """The z of every node, by layer and place in plan, with slopes and arches followed."""
        count = len(self.cells.points)
        z = np.repeat(self.z, count)
        ceilings, soffits, owners = np.full(len(z), -np.inf), z.copy(), np.zeros(len(z))
        for support, own in slots.items():
            owners[own] += 1
            if support.kind == "column":
                ceilings[own] = np.inf
                continue
            outline = self.walls[support.number]
            s = (self.cells.points[own % count] - outline.plane.origin) @ outline.plane.along
            tops = outline.elevation.top_at([s - SAME_CUT / 2, s + SAME_CUT / 2]).max(axis=0)
            ceilings[own] = np.maximum(ceilings[own], tops if outline.wall.top else np.inf)
            for opening in (opening for opening in outline.wall.openings if opening.rise):
                springing = outline.elevation.sill_of(opening) + opening.height - opening.rise
                is_over = abs(s - opening.at - opening.width / 2) < opening.width / 2 - SAME_CUT
                at = is_over & (z[own] > springing - 0.006)
                heads = self._heads(outline, opening, s[at])
                soffits[own[at]] = np.maximum(soffits[own[at]], heads)
        ceilings[owners == 0] = np.inf
        soffits[(owners != 1) | (soffits <= z)] = -np.inf
        return _slid(*(values.reshape(-1, count) for values in (z, ceilings, soffits)))


def _slid(z: Floats, ceilings: Floats, soffits: Floats) -> Floats:
    """Down to the tops and up to the arches, as far as leaves every layer some height."""
    z = z.copy()
    for k in range(1, len(z)):
        z[k] = np.minimum(z[k], np.maximum(ceilings[k], z[k - 1] + _THINNEST))
    for k in reversed(range(len(z) - 1)):
        z[k] = np.maximum(z[k], np.minimum(soffits[k], z[k + 1] - _THINNEST))
    return z
