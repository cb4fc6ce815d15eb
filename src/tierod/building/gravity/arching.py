"""The least thrust of an arch, which is what an abutment gets once it has given a little.

Half an arch is cut into upright slices, from the crown at x = 0 to the abutment's face.
"""

from dataclasses import dataclass

import numpy as np

from tierod.building.description.curves import ArchCurve
from tierod.building.gravity.bearings import middles
from tierod.core.arrays import Floats, floats

_SLICES = 96


@dataclass(frozen=True)
class Springing:
    """What half an arch puts on its abutment, in kN by load case."""

    weight: Floats
    thrust: Floats
    height: float
    """In m above the springing, where the line of thrust meets the abutment's face."""


def slice_edges(start: float, end: float) -> Floats:
    """Closer towards the abutment, where a round arch is steep."""
    return floats(start + (end - start) * np.sin(np.linspace(0, np.pi / 2, _SLICES + 1)))


def least_thrust(
    curve: ArchCurve, thickness: float, edges: Floats, loads: Floats, combination: Floats
) -> Springing:
    """Coulomb's: the greatest H = (M_j - M_i) / (extrados_i - intrados_j) over pairs of hinges.

    M is the moment about a section of the loads between it and the crown. `loads` are in kN, by
    slice and load case; the hinges are those of `combination`.
    """
    weights, first_moments = (
        np.vstack([0 * loads[0], np.cumsum(values, axis=0)])
        for values in (loads, loads * middles(edges)[:, None])
    )
    moments = edges[:, None] * weights - first_moments
    return springing_of(
        weights[-1], moments, curve.height(edges), curve.height(edges, thickness), combination
    )


def springing_of(
    weight: Floats, moments: Floats, intrados: Floats, extrados: Floats, combination: Floats
) -> Springing:
    """From each section's moment by load case, and the ring's two faces there."""
    combined = moments @ combination
    upper, lower = np.triu_indices(len(combined), 1)
    levers = extrados[upper] - intrados[lower]
    pair = int(((combined[lower] - combined[upper]) / levers).argmax())
    i, j = upper[pair], lower[pair]
    thrust = (moments[j] - moments[i]) / levers[pair]
    fall = (combined[-1] - combined[i]) / max(float(thrust @ combination), 1e-12)
    return Springing(weight, thrust, max(float(extrados[i] - fall), 0))
