"""The accidental eccentricity of the masses (NTC 2018, 7.2.6)."""

import numpy as np

from tierod.building.lv3.frame import Frame
from tierod.core.arrays import Floats

ECCENTRICITIES = (0.0, 0.05, -0.05)
"""As shares of the plan's width across the action."""


def eccentric_factors(frame: Frame, shears: Floats, axis: Floats, eccentricity: float) -> Floats:
    """Factors, straight across the plan, that shift each level's force by a share of its width."""
    across = np.abs(axis[::-1])
    offsets, levels = frame.masses.places[:, :2] @ across, frame.masses.places[:, 2].round(3)
    width = np.ptp(np.concatenate([points for _, points, _ in frame.tracks]) @ across)
    factors = np.ones(len(shears))
    for level in np.unique(levels) if eccentricity else ():
        here = levels == level
        if shears[here].sum() > 1e-12:
            arms = offsets[here] - np.average(offsets[here], weights=shears[here])
            spread = np.average(arms**2, weights=shears[here])
            if spread > 1e-6:
                factors[here] = np.maximum(1 + eccentricity * width * arms / spread, 0)
    return factors
