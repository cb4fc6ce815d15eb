"""How a point of a wall or a column is shared among the nodes of the mesh."""

from functools import cached_property
from typing import Any

import numpy as np
from scipy.sparse import csr_array, vstack
from scipy.spatial import KDTree

from tierod.building.gravity.bearings import Support, Supports
from tierod.building.solid.masonry_mesh import MasonryMesh
from tierod.core.arrays import Floats, Ints, floats

_TIED = 2e-3
"""In m: elements that differ by less than this are equally near."""
_BATCH = 256


class Attachment:
    """Its matrices have a row for each point and a column for each node, and each row sums to 1.

    A force on the points goes to the nodes by the transpose.
    """

    def __init__(self, meshed: MasonryMesh, supports: Supports) -> None:
        self.meshed, self.supports = meshed, supports
        self.count = len(meshed.mesh.points)

    def holds(self, support: Support) -> bool:
        return support in self.meshed.elements

    def on(self, support: Support, stations: Any, z: Any) -> Any:
        """Through the whole thickness of a part; or on the nearest masonry, if it has no mesh."""
        stations, z = np.broadcast_arrays(np.atleast_1d(floats(stations)), floats(z))
        if not self.holds(support):
            return self.nearest(self.supports.plane(support).points(stations), z)
        elements, plane = self.meshed.elements[support], self.supports.plane(support)
        corners = self.meshed.mesh.points[self.meshed.corners[elements]]
        s = (corners[..., :2] - plane.origin) @ plane.along * (support.kind == "wall")
        lengths, depths = np.ptp(s, axis=1), np.ptp(corners[..., 2], axis=1)
        centres = s.min(axis=1) + lengths / 2, corners[..., 2].min(axis=1) + depths / 2
        thicknesses = self.meshed.volumes[elements] / (depths * np.maximum(lengths, _TIED))
        found = []
        for start in range(0, len(z), _BATCH):
            at = stations[start : start + _BATCH], z[start : start + _BATCH]
            along, up = (
                np.maximum(abs(own[:, None] - centre) - size / 2, 0)
                for own, centre, size in zip(at, centres, (lengths, depths), strict=True)
            )
            gaps = along + up
            point, near = np.nonzero(gaps <= gaps.min(axis=1, keepdims=True) + _TIED)
            shares = _tilted(s[near, :4], at[0][point]) * thicknesses[near, None]
            found.append(self._matrix(point, elements[near], shares, at[1]))
        return vstack(found, "csr")

    def nearest(self, places: Floats, z: Any) -> Any:
        points = np.column_stack([places, np.broadcast_to(z, len(places))])
        groups = self._tree.query_ball_point(points, self._tree.query(points)[0] + _TIED)
        point = np.repeat(np.arange(len(points)), list(map(len, groups)))
        return self._matrix(point, np.concatenate(groups), np.ones((len(point), 4)), points[:, 2])

    @cached_property
    def _tree(self) -> KDTree:
        return KDTree(self.meshed.mesh.centres)

    def _matrix(self, point: Ints, elements: Ints, shares: Floats, z: Floats) -> Any:
        """`shares` are by upright edge, and each is split between its ends by the lever rule."""
        nodes = self.meshed.corners[elements]
        low, high = np.split(self.meshed.mesh.points[nodes, 2], 2, axis=1)
        upper = np.clip((z[point, None] - low) / (high - low), 0, 1)
        shares = shares / np.bincount(point, shares.sum(axis=1))[point, None]
        values = np.hstack([shares * (1 - upper), shares * upper]).ravel()
        return csr_array((values, (np.repeat(point, 8), nodes.ravel())), (len(z), self.count))


def _tilted(corners: Floats, stations: Floats) -> Floats:
    """Shares of the corners whose centroid is at the station, or as near as they reach."""
    mean = corners.mean(axis=1, keepdims=True)
    offsets = corners - mean
    wanted = np.clip(stations, corners.min(axis=1), corners.max(axis=1))[:, None] - mean
    spread = (offsets**2).mean(axis=1, keepdims=True) + 1e-12
    shares = np.maximum(1 + wanted * offsets / spread, 0)
    return floats(shares / shares.sum(axis=1, keepdims=True))
