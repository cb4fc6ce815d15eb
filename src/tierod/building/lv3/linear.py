"""A frame while it is elastic: its displacements under a load, and its modes."""

from math import pi
from typing import Any

import numpy as np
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
        units = np.zeros((len(self.frame.gravity), len(heavy)))
        units[heavy, np.arange(len(heavy))] = 1
        flexibility, mass = self.solve(units), masses.matrix[heavy][:, heavy].toarray()
        try:
            root = cholesky((flexibility[heavy] + flexibility[heavy].T) / 2, lower=True)
        except np.linalg.LinAlgError:
            raise InputError(
                "The frame's stiffnesses are too far apart to solve; check their units."
            ) from None
        values, vectors = eigh(root.T @ mass @ root)
        real = np.flatnonzero(values > 1e-10 * values[-1])[::-1]
        inertia = mass @ root @ vectors[:, real] / np.sqrt(values[real])
        shapes = flexibility @ inertia / values[real]
        factors = (masses.rows @ shapes).T @ (masses.values[:, None] * masses.directions)
        periods = 2 * pi * np.sqrt(values[real])
        shapes, factors = aligned(periods, shapes, factors)
        totals = floats([masses.total(axis) for axis in AXES])
        shares = factors**2 / np.where(totals > 1e-9, totals, np.inf)
        enough = ((shares.cumsum(axis=0) >= WANTED_MASS) | (totals <= 1e-9)).all(axis=1)
        count = max(int(enough.argmax()) + 1 if enough.any() else len(real), LEAST_MODES)
        return Modes(
            periods[:count],
            shapes[:, :count],
            factors[:count],
            shares[:count],
        )
