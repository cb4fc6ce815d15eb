"""Load cases, and their combinations by NTC 2018, 2.5.3.

A load is a vector with one characteristic value for each of `CASES`. A combination is a vector of
factors, so that their product is the combined load.
"""

from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from tierod.core.arrays import Floats, floats
from tierod.core.phrases import say
from tierod.core.spec import Force, Name, Point, Pressure, Span, Spec
from tierod.core.tables import Mark, Table, Tables

# fmt: off
COMBINATION_FACTORS = Table(
    "combination_factors",
    say("Combination factors of variable loads, by category of use"),
    "NTC 2018, Tab. 2.5.I",
    Mark.COPIED,
                     ("psi0", "psi2"),
    {
        "A":         (0.7, 0.3),
        "B":         (0.7, 0.3),
        "C":         (0.7, 0.6),
        "D":         (0.7, 0.6),
        "E":         (1.0, 0.8),
        "F":         (0.7, 0.6),
        "G":         (0.7, 0.3),
        "H":         (0.0, 0.0),
        "snow":      (0.5, 0.0),
        "high_snow": (0.7, 0.2),
    },
    limits=(0, 1),
)
LOAD_FACTORS = Table(
    "load_factors",
    say("Partial factors of loads at the ultimate limit state"),
    "NTC 2018, Tab. 2.6.I, A1",
    Mark.COPIED,
              ("favourable", "unfavourable"),
    {
        "g1": (1.0, 1.3),
        "g2": (0.8, 1.5),
        "q":  (0.0, 1.5),
    },
    limits=(0, 2),
)
# fmt: on

CASES = ("g1", "g2", *COMBINATION_FACTORS.rows)
G1, G2 = np.eye(len(CASES))[:2]
IMPOSED = floats([case in "ABCDEFGH" for case in CASES])
SNOW = floats(["snow" in case for case in CASES])
_HIGH_ALTITUDE = 1000

Category = Literal["A", "B", "C", "D", "E", "F", "G", "H"]
Level = Annotated[int, Span(1, 30)]


def seismic_combination(tables: Tables) -> Floats:
    """G1 + G2 + the sum of psi2 Q. NTC 2018, eq. 2.5.5 and 2.5.7."""
    return floats(G1 + G2 + _psi("psi2", tables))


def fundamental_combinations(tables: Tables) -> dict[str, Floats]:
    """Eq. 2.5.1, by the variable load that leads. All the floors' loads count as one action."""
    g1, g2, q = (tables[LOAD_FACTORS].cell(row, "unfavourable") for row in LOAD_FACTORS.rows)
    permanent, psi0 = g1 * G1 + g2 * G2, _psi("psi0", tables)
    return {
        "imposed": permanent + q * (IMPOSED + psi0 * SNOW),
        "snow": permanent + q * (SNOW + psi0 * IMPOSED),
    }


def characteristic_combinations(tables: Tables) -> list[Floats]:
    """Eq. 2.5.2, with the floors' loads leading and with snow leading."""
    psi0 = _psi("psi0", tables)
    return [
        floats(G1 + G2 + lead + psi0 * other) for lead, other in ((IMPOSED, SNOW), (SNOW, IMPOSED))
    ]


def favourable_combination(tables: Tables) -> Floats:
    """Eq. 2.5.1 for loads that help, such as the weight on an abutment."""
    g1, g2, q = (tables[LOAD_FACTORS].cell(row, "favourable") for row in LOAD_FACTORS.rows)
    return floats(g1 * G1 + g2 * G2 + q * (IMPOSED + SNOW))


def _psi(column: str, tables: Tables) -> Floats:
    return floats([0, 0, *(tables[COMBINATION_FACTORS].cell(case, column) for case in CASES[2:])])


class SurfaceLoads(Spec):
    """Characteristic loads, in kN/m2 of plan."""

    g1: Pressure = 0
    """The structure's own weight."""
    g2: Pressure = 0
    """Finishes, partitions and other permanent loads."""
    q: Pressure = 0
    """The imposed load."""
    category: Category = "A"
    """Of use: A homes, B offices, C crowds, D shops, E stores, F and G vehicles, H roofs."""
    snow: Pressure = 0
    altitude: Annotated[float, Span(0, 5000, "m")] = 0
    """Above 1,000 m, part of the snow counts in the seismic weight."""

    def cases(self) -> Floats:
        loads = self.g1 * G1 + self.g2 * G2
        loads[CASES.index(self.category)] = self.q
        loads[CASES.index("high_snow" if self.altitude > _HIGH_ALTITUDE else "snow")] = self.snow
        return floats(loads)


class Load(SurfaceLoads):
    """A point load (`at`) or a line load (`from` and `to`), in kN in all."""

    name: Name
    level: Level
    at: Point | None = None
    start: Annotated[Point | None, Field(alias="from")] = None
    to: Point | None = None
    g1: Force = 0
    g2: Force = 0
    q: Force = 0
    snow: Force = 0

    @model_validator(mode="after")
    def _placed_once(self) -> Self:
        if (self.start is None) != (self.to is None) or (self.at is None) == (self.to is None):
            raise ValueError("needs `at` for a point, or else `from` and `to` for a line")
        if not self.cases().any():
            raise ValueError("needs a g1, g2, q or snow")
        return self

    @property
    def ends(self) -> Floats:
        return floats([self.start or self.at or (), self.to or self.at or ()])
