"""The user's own blocks as a block model. They must be convex, apart, and on the ground."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.spatial import ConvexHull, QhullError

from tierod.building.blocks.contacts import TOUCHING, contacts_of, neighbours
from tierod.building.blocks.model import BlockModel, Joints, Loads, Part
from tierod.building.blocks.solids import Faces, Solids, tangents
from tierod.core.arrays import Floats, floats
from tierod.core.errors import InputError, listing

_OPEN = 0.02
"""The share of its hull that the faces of a closed block may leave bare, by rounding."""


@dataclass(frozen=True, eq=False)
class OwnBlocks:
    names: tuple[str, ...]
    solids: Solids

    @classmethod
    def checked(cls, names: Sequence[str], objects: Sequence[Faces]) -> "OwnBlocks":
        hulls = [_hull(faces) for faces in objects]
        _refuse(
            "These blocks have no volume",
            [n for n, h in zip(names, hulls, strict=True) if not h],
            "Give each a closed solid",
        )
        dented = (_is_dented(faces, hull) for faces, hull in zip(objects, hulls, strict=True))
        _refuse(
            "These blocks are not convex",
            [n for n, d in zip(names, dented, strict=True) if d],
            "Cut each into convex ones, and give each object one closed solid",
        )
        found = cls(tuple(names), Solids.of([_flat_faces(hull) for hull in hulls]))
        solids = found.solids
        sunk = np.flatnonzero(solids.bounds[0][:, 2] < -TOUCHING)
        _refuse(
            "These blocks reach below z = 0",
            [names[i] for i in sunk.tolist()],
            "Export with z up, and set the model on z = 0",
        )
        pairs = [sorted(pair) for pair in zip(*neighbours(solids), strict=True)]
        _refuse(
            "These blocks overlap",
            [
                f"{names[a]} and {names[b]}"
                for a, b in sorted(pairs)
                if _overlap(hulls[a], hulls[b])
            ],
            "Move them until their faces only touch",
        )
        floating = np.flatnonzero(found.model(1, 1, np.inf).floating())
        _refuse(
            "These blocks float",
            [names[i] for i in floating.tolist()],
            "Each needs a flat face within 1 mm of z = 0, or of a block that leads there",
        )
        return found

    def model(self, unit_weight: float, friction: float, crushing: float) -> BlockModel:
        """`crushing` is in kN/m2."""
        solids, bodies = self.solids, np.arange(len(self.names))
        contacts = contacts_of(solids, np.zeros(len(bodies)))
        return BlockModel(
            solids,
            bodies,
            solids.centroids,
            np.ones((len(bodies), 6), bool),
            tuple(Part(name, "block", number) for number, name in enumerate(self.names)),
            bodies,
            Joints(contacts, np.full(len(contacts), friction), crushing * contacts.areas),
            Loads.of(bodies, solids.centroids, unit_weight * solids.volumes),
        )


def _refuse(fault: str, names: Sequence[str], mend: str) -> None:
    if names:
        raise InputError(f"{fault}: {listing(names)}. {mend}.")


def _hull(faces: Faces) -> ConvexHull | None:
    try:
        hull = ConvexHull(np.unique(np.concatenate(faces), axis=0))
    except QhullError:
        return None
    return hull if hull.volume > TOUCHING * hull.area / 2 else None


def _is_dented(faces: Faces, hull: ConvexHull) -> bool:
    """The faces of a convex solid cover its hull and lie on it, whichever way they go round."""
    solid = Solids.of([faces])
    middles = floats([face.mean(axis=0) for face in faces])
    depth = -(middles @ hull.equations[:, :3].T + hull.equations[:, 3]).max(axis=1).min()
    return bool(depth > 2 * TOUCHING or solid.areas.sum() < (1 - _OPEN) * hull.area)


def _flat_faces(hull: ConvexHull) -> list[Floats]:
    """The hull's triangles, joined where they lie in one plane."""
    triangles, planes = hull.points[hull.simplices], hull.equations
    areas = np.linalg.norm(
        np.cross(*(triangles[:, 1:] - triangles[:, :1]).transpose(1, 0, 2)), axis=1
    )
    left, faces = areas > 1e-9 * areas.max(), []
    for first in np.argsort(-areas):
        if not left[first]:
            continue
        normal, offset = planes[first, :3], planes[first, 3]
        is_on = np.abs(triangles @ normal + offset).max(axis=1) < TOUCHING / 2
        own = left & is_on & (planes[:, :3] @ normal > 0)
        left &= ~own
        corners = hull.points[np.unique(hull.simplices[own])]
        flat = (corners - corners.mean(axis=0)) @ np.vstack(tangents(normal[None])).T
        if len(corners) > 2:
            faces.append(corners[np.argsort(np.arctan2(flat[:, 1], flat[:, 0]))])
    return faces


def _overlap(first: ConvexHull, second: ConvexHull) -> bool:
    """Two convex solids are apart if a face of either, or a pair of their edges, parts them."""

    def are_parted(axes: Floats) -> bool:
        own, other = first.points @ axes.T, second.points @ axes.T
        depths = np.minimum(
            own.max(axis=0) - other.min(axis=0), other.max(axis=0) - own.min(axis=0)
        )
        return bool((depths < TOUCHING).any())

    if are_parted(np.vstack([first.equations[:, :3], second.equations[:, :3]])):
        return False
    edges = [
        np.diff(own.points[own.simplices[:, [0, 1, 2, 0]]], axis=1).reshape(-1, 3)
        for own in (first, second)
    ]
    for edge in edges[0]:
        axes = np.cross(edge, edges[1])
        lengths = np.linalg.norm(axes, axis=1)
        if are_parted(axes[lengths > 1e-9] / lengths[lengths > 1e-9, None]):
            return False
    return True
