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
    def _strains(self) -> Floats:
        """By element, point, component and unknown, with the enhanced strains condensed in."""
        gradients = self.shape.slopes @ np.linalg.inv(self._jacobians)
        count, points, size, _ = gradients.shape
        rows = np.zeros((count, points, 6, size, 3))
        for row, (i, j) in enumerate(zip(*COMPONENTS, strict=True)):
            rows[:, :, row, :, i], rows[:, :, row, :, j] = gradients[..., j], gradients[..., i]
        strains = rows.reshape(count, points, 6, -1)
        if not self.shape.enhanced:
            return strains
        extra = self._enhanced()
        amounts = np.linalg.solve(self._work(extra, extra), self._work(extra, strains))
        return floats(strains - extra @ amounts[:, None])

    def _enhanced(self) -> Floats:
        """With no mean, they pass the patch test in an element of any shape."""
        axes, (i, j) = np.linalg.inv(self._jacobians.mean(axis=1)), COMPONENTS
        first, second, factors = zip(*self.shape.enhanced, strict=True)
        a, b = (axes[:, list(which)].transpose(0, 2, 1) for which in (first, second))
        turned = (a[:, i] * b[:, j] + a[:, j] * b[:, i]) * floats([1, 1, 1, 2, 2, 2])[:, None]
        sizes = floats([(self.shape.points[:, list(own)] - 0.5).prod(axis=1) for own in factors])
        return floats(turned[:, None] * sizes.T[:, None] / self._volumes[:, :, None, None])

    def _stress(self, strains: Floats) -> Floats:
        lame, shear = (self.material[:, i, None, None, None] for i in (0, 1))
        stress = shear * floats([2, 2, 2, 1, 1, 1])[:, None] * strains
        stress[:, :, :3] += lame * strains[:, :, :3].sum(axis=2, keepdims=True)
        return floats(stress)

    def _work(self, left: Floats, right: Floats) -> Floats:
        weighted = self._stress(right) * self._volumes[:, :, None, None]
        a, b = (part.reshape(len(part), -1, part.shape[-1]) for part in (left, weighted))
        return floats(a.transpose(0, 2, 1) @ b)

    def stiffness(self) -> Floats:
        return self._work(self._strains, self._strains)

    def mass(self) -> Floats:
        """Consistent, and the same along each axis."""
        values = self.shape.values
        return floats((values.T * (self._volumes * self.material[:, 2:])[:, None]) @ values)

    def corner_volumes(self) -> Floats:
        return floats(self._volumes @ self.shape.values[:, : self.shape.corners])

    def stresses(self, displacements: Floats) -> Floats:
        """By element, corner, component and field, from displacements by node, axis and field."""
        count, fields = len(self.nodes), displacements.shape[-1]
        moved = displacements[self.nodes].reshape(count, -1, fields)
        at_points = self._stress(self._strains).reshape(count, len(self.shape.points), -1)
        rows = (self.shape.to_corners @ at_points).reshape(count, 6 * self.shape.corners, -1)
        return floats((rows @ moved).reshape(count, -1, 6, fields))
