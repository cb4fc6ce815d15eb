"""The building types, and their vulnerability before any survey.

Chapter 6 is Barbat, Lagomarsino and Pujades, "Vulnerability assessment of dwelling buildings";
Chapter 7 is Lagomarsino, "Vulnerability assessment of historical buildings".
"""

from collections.abc import Iterable

import numpy as np

from tierod.core.arrays import Bools, Ints
from tierod.core.phrases import say
from tierod.core.tables import EMPTY, Mark, Table

# fmt: off
MONUMENTS = Table(
    "monuments",
    say("Vulnerability index, ductility index and period (s) of monuments"),
    say("Lagomarsino, Table 7.1"),
    Mark.PRINTED,
                          ("v0", "q", "period"),
    {
        "palace":         (0.62, 2.3, 0.35),
        "church":         (0.89, 3.0, 0.40),
        "monastery":      (0.74, 2.3, 0.40),
        "mosque":         (0.81, 2.6, 0.35),
        "tower":          (0.78, 2.0, 0.70),
        "obelisk":        (0.74, 3.0, 1.00),
        "theatre":        (0.70, 2.3, 0.45),
        "castle":         (0.54, 2.0, 0.25),
        "triumphal_arch": (0.58, 2.6, 0.60),
        "arch_bridge":    (0.46, 2.3, 0.30),
    },
    limits=(0.01, 6),
)

DWELLINGS = Table(
    "dwellings",
    say("Vulnerability index of the EMS-98 building types and classes"),
    say("Barbat et al., Tables 6.3 and 6.5"),
    Mark.PRINTED,
               ("min", "low",  "v0", "high", "max"),
    {
        "M1":  ( 0.62, 0.81,  0.873, 0.98,  1.02),
        "M2":  ( 0.62, 0.687, 0.84,  0.98,  1.02),
        "M3":  ( 0.46, 0.65,  0.74,  0.83,  1.02),
        "M4":  ( 0.30, 0.49,  0.616, 0.793, 0.86),
        "M5":  ( 0.46, 0.65,  0.74,  0.83,  1.02),
        "M6":  ( 0.30, 0.49,  0.616, 0.79,  0.86),
        "M7":  ( 0.14, 0.33,  0.451, 0.633, 0.70),
        "RC1": ( 0.30, 0.49,  0.644, 0.80,  1.02),
        "RC2": ( 0.14, 0.33,  0.484, 0.64,  0.86),
        "RC3": (-0.02, 0.17,  0.324, 0.48,  0.70),
        "RC4": ( 0.30, 0.367, 0.544, 0.67,  0.86),
        "RC5": ( 0.14, 0.21,  0.384, 0.51,  0.70),
        "RC6": (-0.02, 0.047, 0.224, 0.35,  0.54),
        "S":   (-0.02, 0.17,  0.324, 0.48,  0.70),
        "W":   ( 0.14, 0.207, 0.447, 0.64,  0.86),
        # Table 6.3 prints these from the high end to the low, and -1.02 for F's -0.02.
        "A":   ( 0.78, 0.86,  0.90,  0.94,  1.02),
        "B":   ( 0.62, 0.70,  0.74,  0.78,  0.86),
        "C":   ( 0.46, 0.54,  0.58,  0.62,  0.70),
        "D":   ( 0.30, 0.38,  0.42,  0.46,  0.54),
        "E":   ( 0.14, 0.22,  0.26,  0.30,  0.38),
        "F":   (-0.02, 0.06,  0.10,  0.14,  0.22),
    },
    limits=(-0.5, 1.5),
)

BARCELONA = Table(
    "barcelona",
    say("Vulnerability index of Barcelona's types, by the first year of each period"),
    say("Barbat et al., Table 6.6"),
    Mark.PRINTED,
                ("0",   "1950", "1963", "1969", "1975", "1995"),
    {
        "M31":  (0.938, 0.875,  0.813,  0.750,  0.688,  0.688),
        "M32":  (0.938, 0.875,  0.813,  0.750,  0.688,  0.688),
        "M33":  (0.938, 0.875,  0.813,  0.750,  0.688,  0.688),
        "M34":  (EMPTY, EMPTY,  0.750,  0.625,  0.563,  0.563),
        "RC32": (EMPTY, EMPTY,  0.750,  0.625,  0.500,  0.500),
    },
    limits=(-0.5, 1.5),
)
# fmt: on

BARCELONA_KIN = {"M31": "M5", "M32": "M5", "M33": "M5", "M34": "M6", "RC32": "RC1"}
"""The EMS-98 type that lends each of Barcelona's types its range and its modifiers."""

BARCELONA_PERIODS = dict(zip(("I", "II", "III", "IV", "V", "VI"), BARCELONA.columns, strict=True))

DWELLING_DUCTILITY = 2.3

TYPOLOGIES = (*MONUMENTS.rows, *DWELLINGS.rows, *BARCELONA.rows)
"""Arrays hold a building's type as its position in this tuple."""

FAMILIES = {
    "monument": tuple(MONUMENTS.rows),
    "masonry": (
        "M1",
        "M2",
        "M3",
        "M4",
        "M5",
        "M6",
        "M7",
        "A",
        "B",
        "C",
        "M31",
        "M32",
        "M33",
        "M34",
    ),
    "low_code": ("RC1", "RC4", "RC32"),
    "medium_code": ("RC2", "RC5", "D"),
    "high_code": ("RC3", "RC6", "E", "F"),
    "unscored": ("S", "W"),
}
"""Which set of survey scores each type takes."""


def is_among(typology: Ints, names: Iterable[str]) -> Bools:
    wanted = set(names)
    return np.array([name in wanted for name in TYPOLOGIES])[typology]


def family_of(typology: Ints) -> Ints:
    """Each building's position in FAMILIES."""
    position = {name: i for i, names in enumerate(FAMILIES.values()) for name in names}
    return np.array([position[name] for name in TYPOLOGIES])[typology]
