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


def static_accelerations(model: Model) -> Floats:
    return floats(model.rigid[:, :, [2, 0, 1]] * [-G, 1, 1])


def static_loads(model: Model, forces: Floats | None) -> Floats:
    """Of the first three fields, with any forces on the mesh's nodes that come from no mass."""
    loads = model.inertia(static_accelerations(model))
    if forces is not None:
        loads[: len(forces)] += forces
    return loads


def fields_of(model: Model, modes: Modes, loads: Floats) -> Fields:
    swaying = modes.shapes * (modes.periods / (2 * np.pi)) ** 2
    return Fields(
        np.concatenate([static_accelerations(model), modes.shapes], axis=2),
        np.concatenate([model.solve(loads), swaying], axis=2),
    )


def base_shears(model: Model, modes: Modes, loads: Floats) -> Floats:
    """By axis and seismic field, in kN."""
    uniform = np.einsum("nxa,nxf->af", model.rigid[..., :2], loads[..., SEISMIC])
    return floats(np.hstack([uniform, modes.factors.T]))
