"""A mesh of solid elements, and the faults for which it is refused."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from tierod.building.solid.shapes import SHAPES, jacobians
from tierod.building.solid.spec import Zone
from tierod.core.arrays import Bools, Floats, Ints, floats
from tierod.core.errors import InputError, did_you_mean, listing
from tierod.core.phrases import say

MOST_ELEMENTS = 1_000_000
TOLERANCE = 1e-3
"""In m: how near a node must be to a plane to lie on it."""
_SIZES = (0.2, 300)


@dataclass(frozen=True, eq=False)
class Mesh:
    """Elements are numbered through `cells`, kind after kind."""

    points: Floats
    cells: Mapping[str, Ints]
    regions: Mapping[str, Ints] = field(default_factory=dict)
    """Elements by name."""
    sets: Mapping[str, Ints] = field(default_factory=dict)
    """Nodes by name."""
    remarks: tuple[str, ...] = ()

    @property
    def count(self) -> int:
        return sum(map(len, self.cells.values()))

    @cached_property
    def centres(self) -> Floats:
        return np.vstack([self.points[nodes].mean(axis=1) for nodes in self.cells.values()])

    @cached_property
    def faces(self) -> tuple[Ints, Ints]:
        """Every face of every element, and that element."""
        faces = [nodes[:, SHAPES[kind].faces].reshape(-1, 4) for kind, nodes in self.cells.items()]
        each = [np.full(len(nodes), len(SHAPES[kind].faces)) for kind, nodes in self.cells.items()]
        return np.vstack(faces), np.repeat(np.arange(self.count), np.concatenate(each))

    @cached_property
    def skin(self) -> Ints:
        """The faces that belong to one element only."""
        faces = self.faces[0]
        keys = faces.copy()
        keys[faces[:, 2] == faces[:, 3], 3] = -1
        keys.sort(axis=1)
        order = np.lexsort(keys.T)
        same = (np.diff(keys[order], axis=0) == 0).all(axis=1)
        lone: Ints = faces[order[~(np.r_[same, False] | np.r_[False, same])]]
        return lone

    def areas(self, faces: Ints) -> Floats:
        """As outward vectors."""
        a, b, c, d = self.points[faces.T]
        return floats(np.cross(c - a, d - b) / 2)

    def within(self, zone: Zone, what: str) -> Bools:
        chosen = np.full(len(self.points), zone.set is None)
        if zone.set is not None:
            chosen[named(self.sets, zone.set, "set")] = True
        for values, ends in zip(self.points.T, (zone.x, zone.y, zone.z), strict=True):
            if ends:
                chosen &= (values >= min(ends) - TOLERANCE) & (values <= max(ends) + TOLERANCE)
        if not chosen.any():
            raise InputError(f"{what} holds no node. {self.extent()}")
        return chosen

    def extent(self) -> str:
        low, high = place(self.points.min(axis=0)), place(self.points.max(axis=0))
        return f"The mesh runs from {low} to {high}."


def place(point: Floats) -> str:
    return f"({', '.join(f'{round(v, 2) + 0.0:.10g}' for v in point)})"


def named(groups: Mapping[str, Ints], name: str, what: str) -> Ints:
    """Abaqus changes the letter case of names."""
    for known in (name, *groups):
        if known in groups and known.lower() == name.lower():
            return groups[known]
    advice = did_you_mean(name, groups) if groups else "It names none."
    raise InputError(f'The mesh has no {what} "{name}". {advice}')


def signed_volumes(points: Floats, kind: str, nodes: Ints) -> Floats:
    """Each element's least Jacobian over the cube of its size: under zero if inside out."""
    found = []
    for start in range(0, len(nodes), 20_000):
        corners = points[nodes[start : start + 20_000]]
        size = np.maximum(np.ptp(corners, axis=1).max(axis=1), 1e-12)
        found.append(np.linalg.det(jacobians(SHAPES[kind], corners)).min(axis=1) / size**3)
    return np.concatenate(found)


def check_mesh(mesh: Mesh) -> list[str]:
    """Refuse a mesh that cannot be right, and remark on one that may not be."""
    _check_size(mesh)
    volumes = np.concatenate([signed_volumes(mesh.points, *cells) for cells in mesh.cells.items()])
    if (wrong := np.flatnonzero(volumes < 1e-10)).size:
        raise InputError(
            f"The mesh has inverted or flat elements: {len(wrong):,} of {mesh.count:,}, at "
            f"{listing(map(place, mesh.centres[wrong[:4]]))}. Reverse the order of their nodes, "
            "or mesh those places again."
        )
    gaps = KDTree(mesh.points).query(mesh.points, 2, distance_upper_bound=1e-5)[0][:, 1]
    twins = np.flatnonzero(np.isfinite(gaps))
    _check_whole(mesh, len(twins))
    if not len(twins):
        return []
    return [
        say(
            "{count} nodes lie on top of others, as at {place}. The model is cracked there.",
            count=len(twins),
            place=place(mesh.points[twins[0]]),
        )
    ]


def _check_size(mesh: Mesh) -> None:
    size = float(np.ptp(mesh.points, axis=0).max())
    if size > _SIZES[1]:
        raise InputError(
            f"The mesh is {size:,.0f} m across, so it seems to be in millimetres or centimetres. "
            "Add `units: mm` or `units: cm` under solid."
        )
    if size < _SIZES[0]:
        raise InputError(f"The mesh is only {size:.3g} m across. Check `units` under solid.")


def _check_whole(mesh: Mesh, twins: int) -> None:
    faces, owners = mesh.faces
    nodes = len(mesh.points)
    links = (nodes + np.repeat(owners, 4), faces.ravel())
    graph = coo_array((np.ones(faces.size, bool), links), shape=(nodes + mesh.count,) * 2)
    parts = connected_components(graph, directed=False)[1][nodes:]
    labels, sizes = np.unique(parts, return_counts=True)
    if len(labels) > 1:
        centre = mesh.centres[parts == labels[sizes.argmin()]].mean(axis=0)
        mend = (
            f"{twins:,} nodes lie on top of others: merge them."
            if twins
            else "Join the parts so that they share nodes, or remove the loose ones."
        )
        raise InputError(
            f"The mesh has loose parts: {len(labels):,} pieces are not connected to one another. "
            f"The smallest has {sizes.min():,} element(s), around {place(centre)}. {mend}"
        )
