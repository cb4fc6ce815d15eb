"""The few displacement fields of which every linear response is a weighted sum."""

from dataclasses import dataclass

import numpy as np

from tierod.building.basis.modal import Modes
from tierod.building.solid.model import Model
from tierod.core.arrays import Floats, floats
from tierod.hazard.units import G

GRAVITY = 0
SEISMIC = slice(1, None)


@dataclass(frozen=True)
class Fields:
    """Gravity, 1 m/s2 along x and along y, and the inertia of each mode; by node, axis, field."""

    accelerations: Floats
    displacements: Floats


def fields_of(model: Model, modes: Modes) -> Fields:
    static = model.rigid[:, :, [2, 0, 1]] * [-G, 1, 1]
    swaying = modes.shapes * (modes.periods / (2 * np.pi)) ** 2
    return Fields(
        np.concatenate([static, modes.shapes], axis=2),
        np.concatenate([model.solve(model.inertia(static)), swaying], axis=2),
    )


def base_shears(model: Model, modes: Modes) -> Floats:
    """By axis and seismic field, in kN."""
    return floats(np.hstack([model.total_mass * np.eye(2), modes.factors.T]))
