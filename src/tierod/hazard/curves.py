"""Hazard curves: how often each level of shaking is exceeded."""

from dataclasses import dataclass

import numpy as np

from tierod.core.arrays import Floats


@dataclass(frozen=True)
class HazardCurves:
    measure: str
    """`PGA`, `MMI` or `SA(T)`, as OpenQuake names them."""
    levels: Floats
    rates: Floats
    """Yearly, by site and level. Infinite where a probability of 1 leaves the rate unknown."""
    lon: Floats | None = None
    lat: Floats | None = None

    def known_part(self, site: int) -> tuple[Floats, Floats]:
        """The levels and rates of one site, as far as its rates are finite and above zero."""
        rates = self.rates[site]
        known = np.isfinite(rates) & (rates > 0)
        return self.levels[known], rates[known]
