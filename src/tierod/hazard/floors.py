"""Spectra for a part of a building that stands at height."""

from dataclasses import dataclass
from math import sqrt

import numpy as np
from numpy.typing import ArrayLike

from tierod.core.arrays import Floats, floats, positive, within
from tierod.hazard.spectrum import Spectrum, damping_factor


@dataclass(frozen=True)
class Floor:
    """A height `z` in m, in a building that sways in its first mode; damping is in per cent."""

    z: float
    height: float
    period: float
    storeys: int
    damping: float = 5
    is_cantilever: bool = False

    def __post_init__(self) -> None:
        positive("The building's height", self.height)
        within("The floor's height", self.z, 0, self.height, "m")
        within("The building's period", self.period, 0.01, 10, "s")
        within("The number of storeys", self.storeys, 1, 100)

    @property
    def shape(self) -> float:
        """The mode's displacement here, times its participation factor of eq. C7.2.10."""
        # A cantilever is the limit of many storeys, however few were typed.
        gamma = 1.5 if self.is_cantilever else 3 * self.storeys / (2 * self.storeys + 1)
        return gamma * self.z / self.height


def lagomarsino_floor_spectrum(ground: Spectrum, floor: Floor, period: ArrayLike) -> Floats:
    """Acceleration in g: "Vulnerability assessment of historical buildings", eq. 7.27 to 7.29.

    Its ag is taken at the surface, with the soil factor.
    """
    t = floats(period)
    held = np.minimum(t, max(float(ground.td), 1.5 * floor.period))
    ratio = np.minimum(held / floor.period, 1.5)
    resonance = 3 * (1 + floor.z / floor.height) / (1 + (1 - ratio) ** 2) - 0.5
    constant_velocity = 1.5 * floor.period / np.maximum(held, 1.5 * floor.period)
    constant_displacement = np.divide(held, t, out=np.ones_like(t), where=t > 0) ** 2
    zeta = 1 / (1 + max(floor.period / float(ground.tc) - 1, 0) * held / floor.period)
    return floats(ground.pga * zeta * resonance * constant_velocity * constant_displacement)


def floor_acceleration(ground: Spectrum, floor: Floor) -> float:
    """Peak acceleration of the floor in g. Circolare 2019, C7.2.3, eq. C7.2.7."""
    sway = float(ground.elastic(floor.period, floor.damping))
    return sway * floor.shape * sqrt(1 + 0.0004 * floor.damping**2)


def circolare_floor_spectrum(
    ground: Spectrum, floor: Floor, period: ArrayLike, damping: float = 5
) -> Floats:
    """Acceleration in g of a part with that period in s and damping in per cent.

    Circolare 2019, C7.2.3: eq. C7.2.5 and C7.2.6, for the first mode.
    """
    t = floats(period)
    gain = 1.1 / sqrt(floor.damping / 100) * damping_factor(damping)
    below = np.maximum(1 - t / (0.8 * floor.period), 0) ** 1.6
    above = np.maximum(t / (1.1 * floor.period) - 1, 0) ** 1.2
    spectrum = gain * floor_acceleration(ground, floor) / (1 + (gain - 1) * (below + above))
    return np.where(t > floor.period, np.maximum(spectrum, ground.elastic(t, damping)), spectrum)
