"""A frame while it is elastic: its displacements under a load, and its modes."""

from math import pi
from typing import Any

import numpy as np
from scipy import sparse
from scipy.linalg import cholesky, eigh
from scipy.sparse.linalg import splu

from tierod.building.basis.modal import LEAST_MODES, Modes, aligned
from tierod.building.lv3.frame import Frame
from tierod.core.arrays import Floats, floats
from tierod.core.errors import InputError

AXES = np.eye(2)
WANTED_MASS = 0.95


class Elastic:
    def __init__(self, frame: Frame) -> None:
        self.frame = frame
        try:
            self._factors = splu(frame.stiffness, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0)
        except RuntimeError:
            self._factors = None
        if self._factors is None or (np.abs(self._factors.U.diagonal()) < 1e-5).any():
            raise InputError(
                "Part of the frame is free to move: a wall or a floor is left floating."
            )
        self.modes = self._modes()

    def solve(self, load: Any) -> Floats:
        return floats(self._factors.solve(load))

    def _modes(self) -> Modes:
        """Exact, on the unknowns that have mass."""
        masses = self.frame.masses
        heavy = np.flatnonzero(masses.matrix.diagonal())
        units = sparse.eye_array(len(self.frame.gravity), format="csc")[:, heavy]
        flexibility, mass = self.solve(units.toarray())[heavy], masses.matrix[heavy][:, heavy]
        try:
            root = cholesky((flexibility + flexibility.T) / 2, lower=True)
        except np.linalg.LinAlgError:
            raise InputError(
                "The frame's stiffnesses are too far apart to solve; check their units."
            ) from None
        values, vectors = eigh(root.T @ (mass @ root), driver="evd")
        real = np.flatnonzero(values > 1e-10 * values[-1])[::-1]
        values, vectors = values[real], vectors[:, real] / np.sqrt(values[real])
        shaking = (masses.rows.T @ (masses.values[:, None] * masses.directions))[heavy]
        factors = vectors.T @ (root.T @ shaking)
        totals = floats([masses.total(axis) for axis in AXES])
        totals[totals <= 1e-9] = np.inf

        def wanted(factors: Floats) -> int:
            moved = (factors**2 / totals).cumsum(axis=0)
            enough = ((moved >= WANTED_MASS) | np.isinf(totals)).all(axis=1)
            return max(int(enough.argmax()) + 1 if enough.any() else len(factors), LEAST_MODES)

        # One more, since the last may be one of two twins.
        kept = slice(wanted(factors) + 1)
        periods = 2 * pi * np.sqrt(values[kept])
        shapes = self.solve(units @ (mass @ (root @ vectors[:, kept]))) / values[kept]
        shapes, factors = aligned(periods, shapes, factors[kept])
        count = wanted(factors)
        return Modes(
            periods[:count], shapes[:, :count], factors[:count], factors[:count] ** 2 / totals
        )
