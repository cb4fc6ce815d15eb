"""A mesh with its materials, supports and masses, assembled. In kN, m and t."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import combinations
from typing import Any

import numpy as np
from scipy.linalg import block_diag
from scipy.sparse import bsr_array, csr_array, diags_array

from tierod.building.basis.modal import LEAST_MODES, Modes, aligned
from tierod.building.solid.cholesky import Cholesky, FreeToMove
from tierod.building.solid.elements import Elements
from tierod.building.solid.lanczos import lowest_modes
from tierod.building.solid.mesh import Mesh, place
from tierod.building.solid.shapes import SHAPES
from tierod.building.solid.springs import Coupling
from tierod.core.arrays import Bools, Floats, Ints, floats
from tierod.core.errors import InputError
from tierod.hazard.units import G
from tierod.masonry.materials import KPA, Masonry

_BATCH = 500
_FEATHER = 1e-6
"""In t: at each node of a floor, since the eigensolver needs some mass everywhere."""

Held = tuple[Bools, str]
"""Nodes, and the axes along which they are held."""


def elastic_constants(masonry: Masonry) -> tuple[float, float, float]:
    """Lamé's, from E and Poisson's ratio, and the density."""
    shear = KPA * masonry.e / (2 * (1 + masonry.poisson))
    return 2 * shear * masonry.poisson / (1 - 2 * masonry.poisson), shear, masonry.weight / G


class Model:
    """Its nodes are the mesh's, then one for each quadratic edge, then a spare that never moves.

    The floors' own nodes come last. The rows of `axes` are the earthquake's x and y in plan.
    """

    def __init__(
        self,
        mesh: Mesh,
        materials: Floats,
        supports: Sequence[Held],
        weights: Floats | None = None,
        coupling: Coupling | None = None,
        axes: Floats | None = None,
    ) -> None:
        self.mesh, self.materials = mesh, materials
        self.edges, self.nodes = _with_edges(mesh)
        corners = len(mesh.points)
        self._coupling, spare = coupling, corners + len(self.edges)
        self.size = spare + 1 + (len(coupling.points) if coupling else 0)
        self.free = np.ones((self.size, 3), bool)
        self.free[spare], self.free[spare:, 2] = False, False
        for held, along in supports:
            nodes = np.flatnonzero(np.r_[held, held[self.edges].all(axis=1)])
            self.free[nodes] &= np.array([axis not in along for axis in "xyz"])
        if not self.free[:spare].any():
            raise InputError("Every node of the mesh is fixed.")
        self.stiffness, mass = self._assembled()
        added = np.zeros(self.size)
        added[:corners] = 0 if weights is None else weights / G
        added[spare + 1 :] = _FEATHER
        self.mass = mass + diags_array(added)
        self.rigid = np.zeros((self.size, 3, 3))
        """A unit shift along each axis."""
        self.rigid[:corners] = np.eye(3) if axes is None else block_diag(axes.T, 1)
        self.total_mass = float(self.inertia(self.rigid)[:corners, 2, 2].sum())

    def batches(self, chosen: Ints | None = None) -> Iterator[Elements]:
        """Of all the elements, or of those chosen."""
        first = 0
        numbers = np.arange(self.mesh.count) if chosen is None else chosen
        for kind, cells in self.mesh.cells.items():
            own = numbers[(numbers >= first) & (numbers < first + len(cells))] - first
            for start in range(0, len(own), _BATCH):
                rows = own[start : start + _BATCH]
                corners, material = self.mesh.points[cells[rows]], self.materials[first + rows]
                yield Elements(SHAPES[kind], self.nodes[kind][rows], corners, material)
            first += len(cells)

    def moving_mass(self, axis: int) -> float:
        """Without the elements that are wholly held, which no mode could ever move."""
        is_held = [~self.free[cells, axis].any(axis=1) for cells in self.mesh.cells.values()]
        batches = self.batches(np.flatnonzero(np.concatenate(is_held)))
        held = sum(batch.corner_volumes().sum(axis=1) @ batch.material[:, 2] for batch in batches)
        return max(self.total_mass - float(held), 1e-9 * self.total_mass)

    def inertia(self, accelerations: Floats) -> Floats:
        forces = self.mass @ accelerations.reshape(self.size, -1)
        return floats(forces.reshape(accelerations.shape))

    @cached_property
    def factor(self) -> Cholesky:
        try:
            return Cholesky(self.stiffness, self.free)
        except FreeToMove as error:
            points = self.mesh.points
            floors = [points[:1], self._coupling.points] if self._coupling else []
            where = np.vstack([points, points[self.edges].mean(axis=1), *floors])[error.node]
            raise InputError(
                f"The model is free to move near {place(where)}: a loose part hangs by a node or "
                "an edge, or the supports do not hold it. If the base is not level, state `fixed`."
            ) from None

    def solve(self, loads: Floats) -> Floats:
        """Both by node, axis and case."""
        return self.factor.solve(loads.reshape(3 * self.size, -1)).reshape(loads.shape)

    def reactions(self, displacements: Floats, loads: Floats) -> Floats:
        """Their sum along each axis, in one case."""
        unbalanced = (self.stiffness @ displacements.ravel()).reshape(-1, 3) - loads
        return floats((unbalanced * ~self.free)[: len(self.mesh.points)].sum(axis=0))

    def modes(self, share: float, most: int, least: int = LEAST_MODES) -> Modes:
        """Enough to move that share of the mass in x and in y, but no more than `most`."""
        pulls = self.inertia(self.rigid[:, :, :2]).reshape(-1, 2)
        moving = floats([self.moving_mass(axis) for axis in (0, 1)])

        def enough(factors: Floats) -> int | None:
            reached = (factors**2 / moving).cumsum(axis=0).min(axis=1) >= share
            reached[: least - 1] = False
            return int(reached.argmax()) + 1 if reached.any() else None

        squares, shapes = lowest_modes(
            self.factor.solve, self.inertia, self.free.ravel(), pulls, enough, most
        )
        periods = 2 * np.pi / np.sqrt(squares)
        shapes, factors = aligned(periods, shapes, shapes.T @ pulls)
        return Modes(
            periods,
            shapes.reshape(self.size, 3, -1),
            factors,
            factors**2 / moving,
        )

    def _assembled(self) -> tuple[Any, Any]:
        keys = np.concatenate([self._pairs(nodes).ravel() for nodes in self.nodes.values()])
        (row, column), (i, j), springs = self._coupled()
        linked = [row * self.size + column, column * self.size + row]
        keys = _distinct(np.concatenate([keys, *linked, [self.size**2 - 1]]))
        blocks, masses = np.zeros((len(keys), 3, 3)), np.zeros(len(keys))
        blocks[np.searchsorted(keys, linked[0]), i, j] = springs
        for batch in self.batches():
            count, n = batch.nodes.shape
            slots = np.searchsorted(keys, self._pairs(batch.nodes)).ravel()
            own = batch.stiffness().reshape(count, n, 3, n, 3).transpose(0, 1, 3, 2, 4)
            np.add.at(blocks.ravel(), (9 * slots[:, None] + np.arange(9)).ravel(), own.ravel())
            np.add.at(masses, slots, batch.mass().ravel())
        pattern = keys % self.size, np.searchsorted(keys, np.arange(self.size + 1) * self.size)
        return bsr_array((blocks, *pattern)), csr_array((masses, *pattern))

    def _coupled(self) -> tuple[Ints, Ints, Floats]:
        """The two nodes, the two axes and the value of each entry that the springs add."""
        if self._coupling is None:
            return np.zeros((2, 0), np.int64), np.zeros((2, 0), np.int64), np.zeros(0)
        matrix = self._coupling.matrix
        nodes, axes = np.divmod(np.array(matrix.coords, np.int64), 3)
        return nodes + (nodes >= len(self.mesh.points)) * (len(self.edges) + 1), axes, matrix.data

    def _pairs(self, nodes: Ints) -> Ints:
        return nodes[:, :, None] * self.size + nodes[:, None]


def _distinct(keys: Ints) -> Ints:
    """Sorting is several times faster here than the hashing of `np.unique`."""
    keys = np.sort(keys)
    return keys[np.diff(keys, prepend=-1) > 0]


def _with_edges(mesh: Mesh) -> tuple[Ints, dict[str, Ints]]:
    """The ends of the quadratic edges, and each element's nodes.

    An edge on a hexahedron stays straight, or the two elements would gape.
    """
    count = len(mesh.points)

    def keys_of(cells: Ints, pairs: Any) -> Ints:
        ends = np.sort(cells[:, np.array(pairs, int).reshape(-1, 2)], axis=2)
        return ends[..., 0] * count + ends[..., 1]

    keys = {kind: keys_of(cells, SHAPES[kind].edges) for kind, cells in mesh.cells.items()}
    kept = _distinct(np.concatenate([own.ravel() for own in keys.values()]))
    if len(kept) and "hexahedron" in mesh.cells:
        straight = keys_of(mesh.cells["hexahedron"], list(combinations(range(8), 2)))
        kept = kept[~np.isin(kept, straight)]
    nodes = {}
    for kind, own in keys.items():
        numbers = np.where(np.isin(own, kept), np.searchsorted(kept, own), len(kept))
        nodes[kind] = np.hstack([mesh.cells[kind], count + numbers])
    return np.column_stack(np.divmod(kept, count)), nodes
