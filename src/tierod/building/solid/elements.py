"""The stiffness, mass and stresses of a batch of like elements. In kN, m and t."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tierod.building.solid.shapes import Shape, jacobians
from tierod.core.arrays import Floats, Ints, floats

COMPONENTS = ([0, 1, 2, 0, 1, 2], [0, 1, 2, 1, 2, 0])
"""Stresses run xx, yy, zz, xy, yz, zx."""


@dataclass(frozen=True)
class Elements:
    shape: Shape
    nodes: Ints
    """Of the corners, and then of the edges."""
    corners: Floats
    material: Floats
    """By element: Lamé's two constants, and the density."""

    @cached_property
    def _jacobians(self) -> Floats:
        return jacobians(self.shape, self.corners)

    @cached_property
    def _volumes(self) -> Floats:
        return floats(np.linalg.det(self._jacobians) * self.shape.weights)

    @cached_property
    def _gradients(self) -> Floats:
        """By element, point, function and axis."""
        inverse = np.linalg.inv(self._jacobians)
        gradients = self.shape.slopes @ inverse
        # With no mean gradient, incompatible functions pass the patch test in any shape.
        inner, shares = gradients[:, :, self.nodes.shape[1] :], self._volumes
        inner -= np.einsum("eqnj,eq->enj", inner, shares / shares.sum(axis=1)[:, None])[:, None]
        return floats(gradients)

    @cached_property
    def _whole(self) -> Floats:
        """The stiffness before the inner functions are condensed out."""
        count, points, size, _ = self._gradients.shape
        flat = self._gradients.reshape(count, points, -1)
        pairs = (flat.transpose(0, 2, 1) * self._volumes[:, None]) @ flat
        pairs = pairs.reshape(count, size, 3, size, 3)
        lame, shear = (self.material[:, i, None, None, None, None] for i in (0, 1))
        whole = lame * pairs + shear * pairs.transpose(0, 1, 4, 3, 2)
        trace = shear[:, 0, 0] * np.einsum("eaibi->eab", pairs)
        for axis in range(3):
            whole[:, :, axis, :, axis] += trace
        return floats(whole.reshape(count, 3 * size, 3 * size))

    @cached_property
    def _inner(self) -> Floats:
        """The inner unknowns that the outer ones imply."""
        n = 3 * self.nodes.shape[1]
        return floats(-np.linalg.solve(self._whole[:, n:, n:], self._whole[:, n:, :n]))

    def stiffness(self) -> Floats:
        n = 3 * self.nodes.shape[1]
        return floats(self._whole[:, :n, :n] + self._whole[:, :n, n:] @ self._inner)

    def mass(self) -> Floats:
        """Consistent, and the same along each axis."""
        values = self.shape.values[:, : self.nodes.shape[1]]
        return floats((values.T * (self._volumes * self.material[:, 2:])[:, None]) @ values)

    def corner_volumes(self) -> Floats:
        return floats(self._volumes @ self.shape.values[:, : self.shape.corners])

    def stresses(self, displacements: Floats) -> Floats:
        """By element, corner, component and field, from displacements by node, axis and field."""
        count, fields = len(self.nodes), displacements.shape[-1]
        moved = displacements[self.nodes].reshape(count, -1, fields)
        if self.shape.values.shape[1] > self.nodes.shape[1]:
            moved = np.concatenate([moved, self._inner @ moved], axis=1)
        slopes = np.einsum("cq,eqnj->ecnj", self.shape.to_corners, self._gradients, optimize=True)
        lame, shear = (self.material[:, i, None, None] for i in (0, 1))
        rows = np.zeros((count, self.shape.corners, 6, slopes.shape[2], 3))
        for row, (i, j) in enumerate(zip(*COMPONENTS, strict=True)):
            rows[:, :, row, :, i] += shear * slopes[..., j]
            rows[:, :, row, :, j] += shear * slopes[..., i]
        rows[:, :, :3] += (lame[..., None] * slopes)[:, :, None]
        found = rows.reshape(count, 6 * self.shape.corners, -1) @ moved
        return floats(found.reshape(count, -1, 6, fields))
