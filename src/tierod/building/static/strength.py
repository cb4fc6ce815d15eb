"""The design strength of masonry under gravity loads. NTC 2018, 4.5.6."""

from typing import NamedTuple

import numpy as np

from tierod.core.arrays import Floats, floats
from tierod.core.phrases import say
from tierod.core.tables import EMPTY, Mark, Table, Tables
from tierod.masonry.materials import KPA, Masonry

STATIC_FACTOR = Table(
    "static_masonry",
    say("Partial factor of masonry under gravity loads: units of category II, execution class 2"),
    "NTC 2018, Tab. 4.5.II; Circolare 2019, C8.7.1",
    Mark.COPIED,
    ("value",),
    {"partial_factor": (3,)},
    limits=(1, 5),
)
# fmt: off
REDUCTION = Table(
    "slenderness",
    say("Reduction of a wall's strength, by slenderness and by the eccentricity m = 6 e / t"),
    "NTC 2018, Tab. 4.5.III",
    Mark.COPIED,
              ("m0", "m05", "m10", "m15", "m20"),
    {
        "0":  (1.00, 0.74, 0.59, 0.44,  0.33),
        "5":  (0.97, 0.71, 0.55, 0.39,  0.27),
        "10": (0.86, 0.61, 0.45, 0.27,  0.16),
        "15": (0.69, 0.48, 0.32, 0.17,  EMPTY),
        "20": (0.53, 0.36, 0.23, EMPTY, EMPTY),
    },
    limits=(0, 1),
)
# fmt: on
_ROW_STEP, _COLUMN_STEP = 5, 0.5
MOST_ECCENTRICITY = 0.33
"""Over the thickness. Eq. 4.5.11."""
TOLERANCE = 1 / 200
"""The eccentricity of construction, over the storey's height. Eq. 4.5.8."""


class Reduction(NamedTuple):
    phi: Floats
    """Off the table, that of its edge, which is more than the wall has."""
    is_tabled: np.ndarray


def design_strength(masonry: Masonry, tables: Tables) -> float:
    """fd in kN/m2, of a masonry that is already divided by its confidence factor. Eq. 4.5.2."""
    return masonry.fm * KPA / tables[STATIC_FACTOR].cell("partial_factor")


def reduction(slenderness: Floats, eccentricity: Floats, tables: Tables) -> Reduction:
    """Phi of Tab. 4.5.III, for an `eccentricity` of e / t. Past eq. 4.5.11 it is nothing."""
    cells = floats(list(tables[REDUCTION].rows.values()))
    row, column = slenderness / _ROW_STEP, 6 * eccentricity / _COLUMN_STEP
    i, j = np.minimum(row, 3).astype(int), np.minimum(column, 3).astype(int)
    down, across = np.minimum(row - i, 1), np.minimum(column - j, 1)

    def between(values: Floats) -> Floats:
        upper, lower = (values[k, j] * (1 - across) + values[k, j + 1] * across for k in (i, i + 1))
        return floats(upper * (1 - down) + lower * down)

    is_tabled = (row <= 4 + 1e-9) & (between(floats(np.isnan(cells))) < 1e-9)
    phi = between(np.fmin.accumulate(cells, axis=1))
    return Reduction(np.where(eccentricity > MOST_ECCENTRICITY, 0, phi), is_tabled)


def lateral_restraint(height: float, spacing: float) -> float:
    """Rho of Tab. 4.5.IV, for a blind wall between cross walls that stand `spacing` apart."""
    ratio = height / spacing
    return 1 if ratio <= 0.5 else 1.5 - ratio if ratio <= 1 else 1 / (1 + ratio**2)
