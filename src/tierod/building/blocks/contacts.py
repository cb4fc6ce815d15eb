"""Where solids touch each other and the ground: the polygons that their faces share."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
from scipy.spatial import KDTree

from tierod.building.blocks.solids import Solids, following, ranges, summed, tangents
from tierod.core.arrays import Bools, Floats, Ints, floats

GROUND = -1
TOUCHING = 1e-3
"""In m: faces this near to each other are in contact, and a narrower contact is none."""
_FACING = np.cos(np.radians(0.5))


@dataclass(frozen=True)
class Contacts:
    pairs: Ints
    """Two solids, of which the first may be the ground."""
    normals: Floats
    """From the first to the second."""
    areas: Floats
    points: Floats
    """The corners of each contact, one contact after another."""
    contact_of: Ints
    shares: Floats
    """Of each corner in an even pressure, so that they place the contact's centroid."""

    def __len__(self) -> int:
        return len(self.pairs)

    @property
    def centres(self) -> Floats:
        return summed(self.contact_of, self.shares[:, None] * self.points, len(self))

    def where(self, chosen: Bools) -> "Contacts":
        kept = chosen[self.contact_of]
        return Contacts(
            self.pairs[chosen],
            self.normals[chosen],
            self.areas[chosen],
            self.points[kept],
            (np.cumsum(chosen) - 1)[self.contact_of[kept]],
            self.shares[kept],
        )


def contacts_of(solids: Solids, feet: Floats) -> Contacts:
    """`feet` has the z at which the ground would carry each solid, or NaN where it would not."""
    first, second = _facing_faces(solids)
    level = solids.corners[solids.starts, 2] - feet[solids.solid_of]
    grounded = np.flatnonzero((solids.normals[:, 2] < -_FACING) & (np.abs(level) < TOUCHING))
    pairs = np.column_stack(
        [
            np.append(solids.solid_of[first], np.full(len(grounded), GROUND)),
            solids.solid_of[np.append(second, grounded)],
        ]
    )
    first, second = np.append(first, grounded), np.append(second, grounded)
    normals, origins = -solids.normals[second], solids.corners[solids.starts[second]]
    axes = np.stack(tangents(normals), axis=1)
    outlines = (_flattened(solids, faces, origins, axes) for faces in (first, second))
    shared, owner = shapely.get_parts(
        shapely.intersection(*outlines, grid_size=1e-7), return_index=True
    )
    is_wide = shapely.area(shared) > TOUCHING * shapely.length(shared) / 2
    shared, owner = shared[is_wide], owner[is_wide]
    flat, contact_of = _corners(shapely.convex_hull(shared))
    own = owner[contact_of]
    return Contacts(
        pairs[owner],
        normals[owner],
        floats(shapely.area(shared)),
        origins[own] + np.einsum("ij,ijk->ik", flat, axes[own]),
        contact_of,
        _shares(flat, contact_of),
    )


def neighbours(solids: Solids) -> tuple[Ints, Ints]:
    """Each pair of solids whose boxes meet, once."""
    low, high = solids.bounds
    middles, radii = (low + high) / 2, np.linalg.norm(high - low, axis=1) / 2
    # The larger of two finds the smaller, so one long lintel does not widen every search.
    found = KDTree(middles).query_ball_point(middles, 2 * radii + TOUCHING)
    a, b = np.repeat(np.arange(len(found)), [len(own) for own in found]), np.concatenate(found)
    is_larger = (radii[a] > radii[b]) | ((radii[a] == radii[b]) & (a < b))
    meets = ((low[a] < high[b] + TOUCHING) & (low[b] < high[a] + TOUCHING)).all(axis=1)
    return a[is_larger & meets], b[is_larger & meets]


def _facing_faces(solids: Solids) -> tuple[Ints, Ints]:
    a, b = neighbours(solids)
    counts = np.bincount(solids.solid_of)
    starts = np.cumsum(counts) - counts
    first, pair = ranges(starts[a], counts[a])
    second, each = ranges(starts[b[pair]], counts[b[pair]])
    first = first[each]
    normals = solids.normals
    opposed = np.einsum("ij,ij->i", normals[first], normals[second]) < -_FACING
    first, second = first[opposed], second[opposed]
    sizes = np.bincount(solids.face_of)
    middles = summed(solids.face_of, solids.corners, len(sizes)) / sizes[:, None]
    larger = np.where(solids.areas[first] > solids.areas[second], first, second)
    apart = np.einsum("ij,ij->i", middles[first] - middles[second], normals[larger])
    is_flush = np.abs(apart) < TOUCHING
    return first[is_flush], second[is_flush]


def _flattened(solids: Solids, faces: Ints, origins: Floats, axes: Floats) -> Any:
    corners, ring = ranges(solids.starts[faces], np.bincount(solids.face_of)[faces])
    flat = np.einsum("ik,ijk->ij", solids.corners[corners] - origins[ring], axes[ring])
    polygons = shapely.polygons(shapely.linearrings(flat.round(7), indices=ring))
    return shapely.make_valid(polygons, method="structure", keep_collapsed=False)


def _corners(hulls: Any) -> tuple[Floats, Ints]:
    """Without those that rounding leaves on a straight side."""
    flat, ring = shapely.get_coordinates(hulls, return_index=True)
    is_open = np.diff(ring, append=-1) == 0
    flat, ring = flat[is_open], ring[is_open]
    is_apart = np.hypot(*(flat[following(ring)] - flat).T) > TOUCHING / 10
    flat, ring = flat[is_apart], ring[is_apart]
    after = following(ring)
    onward = flat[after] - flat
    onward /= np.hypot(*onward.T)[:, None]
    turns = np.zeros(len(flat), bool)
    turns[after] = np.hypot(*(onward[after] - onward).T) > 2e-3
    return flat[turns], ring[turns]


def _shares(flat: Floats, ring: Ints) -> Floats:
    """From the triangles between each side and the mean of the corners."""
    counts, after = np.bincount(ring), following(ring)
    arms = flat - (summed(ring, flat, len(counts)) / counts[:, None])[ring]
    areas = np.abs(arms[:, 0] * arms[after, 1] - arms[:, 1] * arms[after, 0])
    areas /= np.bincount(ring, areas)[ring]
    return floats((areas + np.bincount(after, areas) + 1 / counts[ring]) / 3)
