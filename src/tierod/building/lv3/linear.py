"""Linear analyses of a frame: modal, lateral force and response spectrum (NTC 2018, 7.3.3)."""

from dataclasses import dataclass
from math import pi
from typing import Any

import numpy as np
from scipy.linalg import cholesky, eigh
from scipy.sparse.linalg import splu

from tierod.building.basis.modal import LEAST_MODES, Modes, aligned, cqc, srss, with_companions
from tierod.building.lv3.frame import Frame, Kind
from tierod.core.arrays import Floats, floats
from tierod.core.errors import InputError
from tierod.hazard.spectrum import Spectrum
from tierod.hazard.units import G

AXES = np.eye(2)
WANTED_MASS = 0.95


@dataclass(frozen=True)
class LinearCheck:
    method: str
    base_shear: Floats
    """In x and y, each under its own action."""
    acceleration_factor: float
    """At which the first pier reaches the strength that it has under gravity."""
    pier: int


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

    def checks(
        self, spectrum: Spectrum, q: float, at_rest: Floats, states: Any
    ) -> list[LinearCheck]:
        """Against each pier's strengths under gravity, with 100 and 30 % of each action."""
        frame, modes = self.frame, self.modes
        accelerations = G * spectrum.design(np.minimum(modes.periods, spectrum.longest_period), q)
        amplitudes = modes.factors.T * accelerations * (modes.periods / (2 * pi)) ** 2
        by_mode = self._actions(modes.shapes)
        shears = modes.factors.T**2 * accelerations
        found = {
            name: (
                floats([rule(by_mode * a, modes.periods) for a in amplitudes]),
                floats([rule(v, modes.periods) for v in shears]),
            )
            for name, rule in (("cqc", cqc), ("srss", srss))
        }
        lateral = [self._lateral_force(axis, spectrum, accelerations) for axis in range(2)]
        found["lateral_force"] = (
            np.abs([self._actions(u[:, None])[..., 0] for u, _ in lateral]),
            floats([v for _, v in lateral]),
        )

        s, d = at_rest[:, 1], at_rest[:, 2]
        spare = np.maximum(
            [
                states["shear"] - np.abs(s),
                states["moment"] - np.abs(s + d),
                states["moment"] - np.abs(s - d),
            ],
            0,
        )
        checks = []
        for name, (actions, base_shear) in found.items():
            margin = (spare / np.maximum(with_companions(actions), 1e-12)).min(axis=0)
            margin[frame.sections["kind"] != Kind.PIER] = np.inf
            checks.append(LinearCheck(name, base_shear, float(margin.min()), int(margin.argmin())))
        return checks

    def _actions(self, displacements: Floats) -> Floats:
        """s and the two end moments, by member and column."""
        strains = (self.frame.strains @ displacements).reshape(-1, 3, displacements.shape[1])
        s, d = (self.frame.sections[k][:, None] * strains[:, j] for j, k in ((1, "ks"), (2, "kd")))
        return floats([s, s + d, s - d])

    def _lateral_force(
        self, axis: int, spectrum: Spectrum, accelerations: Floats
    ) -> tuple[Floats, float]:
        """The displacements in m and the base shear in kN under the forces of eq. 7.3.7."""
        masses, main = self.frame.masses, int(self.modes.shares[:, axis].argmax())
        along, heights = masses.along(AXES[axis]), masses.places[:, 2]
        is_tall = (
            len(np.unique(heights.round(3))) >= 3 and self.modes.periods[main] < 2 * spectrum.tc
        )
        shear = float((0.85 if is_tall else 1) * accelerations[main] * masses.total(AXES[axis]))
        forces = masses.values * heights * along
        return self.solve(masses.rows.T @ forces) * shear / max(float(forces @ along), 1e-12), shear
