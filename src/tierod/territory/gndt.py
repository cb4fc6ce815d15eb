"""The eleven-parameter vulnerability index of masonry buildings (Benedetti and Petrini)."""

import numpy as np

from tierod.core.arrays import Floats, Ints, floats
from tierod.core.phrases import say
from tierod.core.tables import PUBLISHED, Mark, Table, Tables

CLASSES = ("A", "B", "C", "D")

# fmt: off
PARAMETERS = Table(
    "gndt",
    say("Scores and weights of the eleven-parameter index"),
    "Benedetti & Petrini 1984",
    Mark.UNCHECKED,
                                 (*CLASSES,      "weight"),
    {
        "organisation":          (0,  5, 20, 45, 1.00),
        "quality":               (0,  5, 25, 45, 0.25),
        "conventional_strength": (0,  5, 25, 45, 1.50),
        "foundation":            (0,  5, 25, 45, 0.75),
        "floors":                (0,  5, 15, 45, 1.00),
        "plan":                  (0,  5, 25, 45, 0.50),
        "elevation":             (0,  5, 25, 45, 1.00),
        "wall_spacing":          (0,  5, 25, 45, 0.25),
        "roof":                  (0, 15, 25, 45, 1.00),
        "non_structural":        (0,  0, 25, 45, 0.25),
        "preservation":          (0,  5, 25, 45, 1.00),
    },
)
# fmt: on

CONVERSION = Table(
    "gndt_conversion",
    say("Vulnerability index from the eleven-parameter index, V = a + b Iv"),
    say("Common practice"),
    Mark.UNCHECKED,
    ("value",),
    {"a": (0.56,), "b": (0.0064,)},
)


def gndt_index(classes: Ints, tables: Tables = PUBLISHED) -> Floats:
    """Eq. 6.2 scaled to 0..100, from rows of eleven classes given as 0 (A) to 3 (D)."""
    table = floats(list(tables[PARAMETERS].rows.values()))
    weighted = table[:, :-1] * table[:, -1:]
    total = weighted[np.arange(len(table)), classes].sum(axis=-1)
    return floats(100 * total / weighted.max(axis=1).sum())


def index_from_gndt(iv: Floats, tables: Tables = PUBLISHED) -> Floats:
    return tables[CONVERSION].cell("a") + tables[CONVERSION].cell("b") * iv
