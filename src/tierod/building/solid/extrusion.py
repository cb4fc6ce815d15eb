"""A mesh of wedges for upright blocks of masonry, less their openings."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import ceil
from typing import Any

import numpy as np
import shapely

from tierod.building.solid.mesh import MOST_ELEMENTS, Mesh
from tierod.core.arrays import Floats, floats
from tierod.core.errors import InputError

_GRID = 0.01


@dataclass(frozen=True)
class Block:
    plan: Any
    bottom: float
    top: float
    masonry: str | None
    """None for an opening. A later block replaces an earlier one."""


def extruded(blocks: Sequence[Block], size: float) -> Mesh:
    """Its regions are named for their masonry."""
    plan, triangles = _triangles(blocks, size)
    ends = np.unique(floats([(block.bottom, block.top) for block in blocks]).round(2))
    layers = [np.linspace(a, b, ceil((b - a) / size - 1e-6) + 1)[1:] for a, b in pairwise(ends)]
    levels = np.concatenate([ends[:1], *layers])
    if len(triangles) * len(levels) > MOST_ELEMENTS:
        raise InputError(f"Elements of {size:g} m would be too many. Raise solid.size.")
    names = list(dict.fromkeys(block.masonry for block in blocks if block.masonry))
    centres, middles = plan[triangles].mean(axis=1), (levels[1:] + levels[:-1]) / 2
    filling = np.full((len(middles), len(triangles)), -1)
    for block in blocks:
        rows = (middles > block.bottom) & (middles < block.top)
        where = np.ix_(rows, shapely.contains_xy(block.plan, *centres.T))
        filling[where] = names.index(block.masonry) if block.masonry else -1
    layer, triangle = np.nonzero(filling >= 0)
    lower = triangles[triangle] + len(plan) * layer[:, None]
    used, cells = np.unique(np.hstack([lower, lower + len(plan)]), return_inverse=True)
    points = np.column_stack([plan[used % len(plan)], levels[used // len(plan)]])
    regions = {name: np.flatnonzero(filling[layer, triangle] == i) for i, name in enumerate(names)}
    return Mesh(points, {"wedge": cells.reshape(-1, 6)}, regions)


def _triangles(blocks: Sequence[Block], size: float) -> tuple[Floats, Any]:
    """One plan for every level, cut along the outline of every block; anticlockwise."""
    filled = shapely.union_all([block.plan for block in blocks if block.masonry])
    lines = shapely.union_all([block.plan.boundary for block in blocks], grid_size=_GRID)
    rooms = shapely.get_parts(shapely.polygonize(shapely.get_parts(lines.segmentize(size))))
    rooms = rooms[shapely.contains(filled, shapely.point_on_surface(rooms))]
    parts = shapely.get_parts(shapely.constrained_delaunay_triangles(rooms))
    parts = shapely.orient_polygons(parts[shapely.area(parts) > 1e-8])
    corners = shapely.get_coordinates(parts).reshape(-1, 4, 2)[:, :3].reshape(-1, 2)
    plan, numbers = np.unique(corners, axis=0, return_inverse=True)
    return plan, numbers.reshape(-1, 3)
