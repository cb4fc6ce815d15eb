"""The solid model under gravity alone, which needs no modes."""

from typing import NamedTuple

from tierod.building.basis.basis import Basis
from tierod.building.gravity.takedown import TakeDown
from tierod.building.solid.fields import GRAVITY, static_loads
from tierod.building.solid.from_description import solid_of
from tierod.building.solid.idealisation import assembled
from tierod.building.solid.spec import SolidSpec
from tierod.core.arrays import Floats
from tierod.core.extras import require
from tierod.hazard.units import G


class Balance(NamedTuple):
    weight: float
    """In kN, of the model's mass."""
    reactions: Floats
    """Their sum in kN along x, y and z of the file, from the solved displacements."""


def solid_balance(gravity: TakeDown, basis: Basis, size: float = 5) -> Balance:
    """Of a described building, by default on the coarsest mesh."""
    require("solid", "pymetis", "threadpoolctl")
    from threadpoolctl import threadpool_limits

    with threadpool_limits(1):
        source = solid_of(gravity, basis, size)
        model = assembled(source, SolidSpec.model_validate({}), basis.masonry)
        loads = static_loads(model, source.forces)
        reactions = model.reactions(model.solve(loads)[..., GRAVITY], loads[..., GRAVITY])
    reactions[2] += source.on_columns
    return Balance(G * model.total_mass, reactions)
