"""How a mechanism starts to move, and its curve through finite displacements."""

from dataclasses import dataclass

import numpy as np

from tierod.core.arrays import Floats


@dataclass(frozen=True)
class Collapse:
    """The multiplier against the equivalent oscillator's displacement in m."""

    alpha0: float
    """With every stretched tie at its strength, as the codes' linear check takes them."""
    e_star: float
    weight: float
    stabilising_work: float
    overturning_work: float
    """For a unit sway of the centre of mass; `alpha0` is the first over the second."""
    displacements: Floats
    multipliers: Floats
    poses: Floats
    """By step and block of a plane chain: x, y and rotation."""
    d0: float
    """Where the multiplier falls to zero, or the chain can move no further."""
    breaks: tuple[tuple[float, int], ...] = ()
    """Where each tie that breaks does so, with its place among the chain's links."""
    slip: float = np.inf
    """Where a load loses its bearing."""

    @property
    def first_failure(self) -> float:
        return min([self.slip, *(displacement for displacement, _ in self.breaks)])

    def multiplier_at(self, displacement: float) -> float:
        return float(np.interp(displacement, self.displacements, self.multipliers))
