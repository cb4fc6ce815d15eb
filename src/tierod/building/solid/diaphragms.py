"""Floors and roofs as level membranes with no mass, pinned to the masonry that reaches them."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import shapely
from scipy.sparse import csr_array, vstack

from tierod.building.description.coverings import Roof
from tierod.building.description.membranes import Stiffness, is_diaphragm, is_rigid, stiffness_of
from tierod.building.description.rooms import Cover
from tierod.building.gravity.bearings import Support, divided, middles
from tierod.building.gravity.roofs import REACHES
from tierod.building.gravity.takedown import TakeDown
from tierod.building.solid.attachment import Attachment
from tierod.building.solid.springs import Springs
from tierod.core.arrays import Floats, floats
from tierod.core.geometry import left_of
from tierod.core.tables import Tables
from tierod.masonry.materials import KPA

_RIGID = Stiffness(floats([1, 0]), 1, 30_000, 30_000, 15_000)
"""A metre of concrete."""
_PINS = 10
"""How many times stiffer the joint with a wall is than one cell of the membrane."""
_LEAST_SHARE = 1e-3
_GAUSS = 0.5 + floats([(-1, -1), (1, -1), (1, 1), (-1, 1)]) / 12**0.5


def add_diaphragms(
    springs: Springs, gravity: TakeDown, attachment: Attachment, tables: Tables, step: float
) -> None:
    for cover in filter(is_diaphragm, gravity.rooms.covers):
        own = _RIGID if is_rigid(cover) else stiffness_of(cover, tables)
        z = (
            cover.part.eaves
            if isinstance(cover.part, Roof)
            else gravity.layout.levels[cover.level - 1]
        )
        for shape in (part for part in shapely.get_parts(cover.shape) if part.area):
            pins = list(_pins(cover, shape, z, gravity, attachment, step))
            if sum(len(places) for places, _, _ in pins) < 2:
                continue
            places, lengths, shares = zip(*pins, strict=True)
            membrane = _Membrane(springs, shape, own, z, step)
            membrane.add_cells()
            membrane.pin(np.vstack(places), np.concatenate(lengths), vstack(shares))


def _pins(
    cover: Cover, shape: Any, z: float, gravity: TakeDown, attachment: Attachment, step: float
) -> Iterator[tuple[Floats, Floats, Any]]:
    """Places in plan, the length of wall that each stands for, and their shares of the nodes."""
    layout = gravity.layout
    for wall in layout.walls_near(shape):
        support, elevation = Support("wall", wall), layout.elevations[wall]
        edges = divided([0, elevation.length], min(step, 1) / 2)
        places = layout.planes[wall].points(middles(edges))
        is_met = shapely.dwithin(shape, shapely.points(places), layout.reach[wall] + 1e-3)
        is_met &= elevation.top_at(middles(edges)) >= z - REACHES
        is_reached = elevation.foot < z + (1e-3 if layout.walls[wall].rests_on else -1e-3)
        if attachment.holds(support) and is_reached and is_met.any():
            shares = attachment.on(support, middles(edges)[is_met], z)
            yield places[is_met], np.diff(edges)[is_met], shares
    for support in filter(attachment.holds, gravity.supports.columns_near(shape, cover.level)):
        place, width = (
            gravity.supports.plane(support).origin,
            gravity.supports.half_width(support, z),
        )
        yield place[None], floats([2 * width]), attachment.on(support, 0, z)


class _Membrane:
    """A grid of bilinear cells along the span. Each counts for the share of it that is floor."""

    def __init__(self, springs: Springs, shape: Any, own: Stiffness, z: float, step: float) -> None:
        self.springs, self.own = springs, own
        self.ways = floats([own.along, left_of(own.along)])
        local = shapely.transform(shape, lambda points: points @ self.ways.T)
        low, high = floats(local.bounds).reshape(2, 2)
        counts = np.ceil((high - low) / (1.01 * step)).astype(int)
        self.sizes, places = (high - low) / counts, np.array(list(np.ndindex(*counts)))
        origins = low + places * self.sizes
        boxes = shapely.box(*origins.T, *(origins + self.sizes).T)
        areas = shapely.area(shapely.intersection(boxes, local))
        kept = areas > 1e-6
        self.origins, self.boxes = origins[kept], boxes[kept]
        self.areas = np.maximum(areas[kept], _LEAST_SHARE * self.sizes.prod())
        corners = (places[kept, None] + np.array([(0, 0), (1, 0), (1, 1), (0, 1)])).reshape(-1, 2)
        used, numbers = np.unique(corners, axis=0, return_inverse=True)
        self.corners = springs.nodes + numbers.reshape(-1, 4)
        springs.add_nodes(np.insert((low + used * self.sizes) @ self.ways, 2, z, axis=1))

    def add_cells(self) -> None:
        own, along = self.own, self.springs.along
        weights = KPA * own.thickness * self.areas / len(_GAUSS)
        for u, v in _GAUSS:
            by_u = self._of_corners(floats([v - 1, 1 - v, v, -v]) / self.sizes[0])
            by_v = self._of_corners(floats([u - 1, -u, u, 1 - u]) / self.sizes[1])
            self.springs.add(along(by_u, self.ways[0]), own.e1 * weights)
            self.springs.add(along(by_v, self.ways[1]), own.e2 * weights)
            self.springs.add(along(by_u, self.ways[1]) + along(by_v, self.ways[0]), own.g * weights)

    def pin(self, places: Floats, lengths: Floats, shares: Any) -> None:
        local, own = places @ self.ways.T, self.own
        cells = shapely.STRtree(self.boxes).nearest(shapely.points(local))
        u, v = ((local - self.origins[cells]) / self.sizes).T
        blend = np.column_stack([(1 - u) * (1 - v), u * (1 - v), u * v, (1 - u) * v])
        floor = self._of_corners(blend, cells)
        for way, modulus, size in zip(self.ways, (own.e1, own.e2), self.sizes, strict=True):
            slip = self.springs.along(floor, way) - self.springs.along(shares, way)
            stiffness = _PINS * KPA * own.thickness * max(modulus, own.g) / min(size, 1)
            self.springs.add(slip, stiffness * lengths)

    def _of_corners(self, values: Floats, cells: Any = slice(None)) -> Any:
        corners = self.corners[cells]
        entries = np.repeat(np.arange(len(corners)), 4), corners.ravel()
        data = np.broadcast_to(values, corners.shape).ravel()
        return csr_array((data, entries), (len(corners), self.springs.nodes))
