"""Macroseismic intensity from acceleration and from magnitude.

The MCS, MMI and EMS-98 scales are taken as equal.
"""

from dataclasses import dataclass
from math import log, log10

import numpy as np
from numpy.typing import ArrayLike

from tierod.core.arrays import Floats, floats, positive
from tierod.core.errors import one_of
from tierod.core.phrases import say
from tierod.core.tables import PUBLISHED, Mark, Table, Tables
from tierod.hazard.units import G

LOWEST, HIGHEST = 1.0, 12.0

LAGOMARSINO = Table(
    "lagomarsino",
    say("Intensity from PGA, a = c1 c2^(I - 5)"),
    say("Lagomarsino, eq. 7.14"),
    Mark.PRINTED,
    ("value",),
    {"c1": (0.03,), "c2": (1.8,)},
)
FAENZA_MICHELINI = Table(
    "faenza_michelini",
    say("Intensity from PGA in cm/s2, I = a + b log10 PGA"),
    "Faenza & Michelini 2010",
    Mark.COPIED,
    ("value",),
    {"a": (1.68,), "b": (2.58,)},
)
FACCIOLI_CAUZZI = Table(
    "faccioli_cauzzi",
    say("Intensity from magnitude and distance, I = a + b M - c ln sqrt(R^2 + h^2)"),
    "Faccioli & Cauzzi 2006",
    Mark.COPIED,
    ("value",),
    {"a": (1.0157,), "b": (1.2566,), "c": (0.6547,), "h": (2.0,)},
)
LAWS = {"lagomarsino": LAGOMARSINO, "faenza-michelini": FAENZA_MICHELINI}


@dataclass(frozen=True)
class IntensityLaw:
    """PGA = c1 c2^(I - 5), in g: eq. 7.14 of "Vulnerability assessment of historical buildings"."""

    c1: float
    c2: float
    table: Table

    def intensity(self, pga: ArrayLike) -> Floats:
        """Not held within the scale: no shaking at all gives minus infinity, and so no damage."""
        with np.errstate(divide="ignore"):
            return floats(5 + np.log(floats(pga) / self.c1) / log(self.c2))

    def pga(self, intensity: ArrayLike) -> Floats:
        return floats(self.c1 * self.c2 ** (floats(intensity) - 5))


def intensity_law(name: str = "lagomarsino", tables: Tables = PUBLISHED) -> IntensityLaw:
    table = tables[LAWS[one_of("The intensity law", name, LAWS)]]
    if table.name == FAENZA_MICHELINI.name:
        a, b = table.cell("a"), float(positive("b of the intensity law", table.cell("b")))
        c1, c2 = 10 ** ((5 - a) / b - log10(100 * G)), 10 ** (1 / b)
    else:
        c1, c2 = table.cell("c1"), table.cell("c2")
    positive("The least of c1 and c2 - 1 in the intensity law", min(c1, c2 - 1))
    return IntensityLaw(c1, c2, table)


def attenuated_intensity(
    magnitude: float, distance: ArrayLike, tables: Tables = PUBLISHED
) -> Floats:
    """Mean intensity at an epicentral distance in km (Faccioli and Cauzzi 2006)."""
    a, b, c, h = (tables[FACCIOLI_CAUZZI].cell(name) for name in "abch")
    return floats(a + b * magnitude - c * np.log(np.hypot(floats(distance), h)))
