"""The spectra of the Italian codes and of Eurocode 8."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from tierod.core.arrays import Floats, Ints, floats, within
from tierod.core.errors import one_of
from tierod.core.phrases import say
from tierod.core.tables import PUBLISHED, Mark, Table, Tables
from tierod.hazard.spectrum import Spectrum

SOILS = ("A", "B", "C", "D", "E")
SLOPES = ("T1", "T2", "T3", "T4")

# fmt: off
NTC_SOILS = Table(
    "ntc_soils",
    say("Soil factors, Ss = a - b F0 ag within min and max, and Cc = c Tc*^-n"),
    "NTC 2008, 2018",
    Mark.COPIED,
              ("a", "b", "min", "max", "c",  "n"),
    {
        "A": (1.0, 0.0, 1.0,   1.0,   1.00, 0.00),
        "B": (1.4, 0.4, 1.0,   1.2,   1.10, 0.20),
        "C": (1.7, 0.6, 1.0,   1.5,   1.05, 0.33),
        "D": (2.4, 1.5, 0.9,   1.8,   1.25, 0.50),
        "E": (2.0, 1.1, 1.0,   1.6,   1.15, 0.40),
    },
    limits=(0, 5),
)
TOPOGRAPHY = Table(
    "topography", say("Topographic factor at the crest"), "NTC 2008, 2018", Mark.COPIED,
    ("factor",), {"T1": (1.0,), "T2": (1.2,), "T3": (1.2,), "T4": (1.4,)}, limits=(1, 3),
)
_SHAPE = ("s", "f0", "tb", "tc", "td")
ORDINANCE_3274 = Table(
    "opcm3274", say("Horizontal spectrum of Ordinance 3274"), "OPCM 3274/2003", Mark.UNCHECKED,
    _SHAPE,
    {
        "A": (1.00, 2.5, 0.15, 0.40, 2.0),
        "B": (1.25, 2.5, 0.15, 0.50, 2.0),
        "C": (1.25, 2.5, 0.15, 0.50, 2.0),
        "D": (1.35, 2.5, 0.20, 0.80, 2.0),
        "E": (1.25, 2.5, 0.15, 0.50, 2.0),
    },
    limits=(0.01, 10),
)
EUROCODE_TYPE_1 = Table(
    "ec8_type1", say("Horizontal spectrum of Eurocode 8, type 1"), "EN 1998-1", Mark.COPIED,
    _SHAPE,
    {
        "A": (1.00, 2.5, 0.15, 0.40, 2.0),
        "B": (1.20, 2.5, 0.15, 0.50, 2.0),
        "C": (1.15, 2.5, 0.20, 0.60, 2.0),
        "D": (1.35, 2.5, 0.20, 0.80, 2.0),
        "E": (1.40, 2.5, 0.15, 0.50, 2.0),
    },
    limits=(0.01, 10),
)
EUROCODE_TYPE_2 = Table(
    "ec8_type2", say("Horizontal spectrum of Eurocode 8, type 2"), "EN 1998-1", Mark.COPIED,
    _SHAPE,
    {
        "A": (1.00, 2.5, 0.05, 0.25, 1.2),
        "B": (1.35, 2.5, 0.05, 0.25, 1.2),
        "C": (1.50, 2.5, 0.10, 0.25, 1.2),
        "D": (1.80, 2.5, 0.10, 0.30, 1.2),
        "E": (1.60, 2.5, 0.05, 0.25, 1.2),
    },
    limits=(0.01, 10),
)
VERTICAL = Table(
    "vertical",
    say("Vertical spectra; in the NTC, Fv = ratio F0 sqrt(ag)"),
    "NTC; OPCM 3274/2003; EN 1998-1",
    Mark.COPIED,
                     ("ratio", "f0", "tb", "tc", "td"),
    {
        "ntc":       (1.35,    1.0,  0.05, 0.15, 1.0),
        "opcm3274":  (0.90,    3.0,  0.05, 0.15, 1.0),
        "ec8-type1": (0.90,    3.0,  0.05, 0.15, 1.0),
        "ec8-type2": (0.45,    3.0,  0.05, 0.15, 1.0),
    },
    limits=(0.01, 10),
    other_marks={"opcm3274": Mark.UNCHECKED},
)
GREEK_ZONES = Table(
    "greek_zones", say("Reference acceleration of the Greek zones"),
    say("Greek annex to EN 1998-1; Z2 as in Spyrakos, section 4.3"), Mark.COPIED,
    ("ag",), {"Z1": (0.16,), "Z2": (0.24,), "Z3": (0.36,)}, limits=(0.01, 1),
)
# fmt: on

CODES = {
    "ntc2018": "NTC 2018",
    "ntc2008": "NTC 2008",
    "opcm3274": "OPCM 3274",
    "ec8-type1": "EC8-1 (1)",
    "ec8-type2": "EC8-1 (2)",
}
FIXED_SHAPES = {
    "opcm3274": ORDINANCE_3274,
    "ec8-type1": EUROCODE_TYPE_1,
    "ec8-type2": EUROCODE_TYPE_2,
}
MAX_AG = 1.5
TD_RANGE = (1.0, 4.0)


@dataclass(frozen=True)
class Ground:
    """Positions in SOILS and SLOPES, for one site or many."""

    soil: int | Ints = 0
    slope: int | Ints = 0
    relative_height: float = 1.0
    """From 0 at the foot of the slope to 1 at its crest."""

    @classmethod
    def named(
        cls, soil: str = "A", topography: str = "T1", relative_height: float = 1.0
    ) -> "Ground":
        within("The height on the slope", relative_height, 0, 1)
        return cls(
            SOILS.index(one_of("The soil", soil, SOILS)),
            SLOPES.index(one_of("The topography", topography, SLOPES)),
            relative_height,
        )

    def topographic_factor(self, tables: Tables) -> Floats:
        """ST, which falls straight from the crest to 1 at the foot. NTC 2018, Table 3.2.V."""
        return floats(1 + (_lookup(tables[TOPOGRAPHY], self.slope)[0] - 1) * self.relative_height)


def ntc_spectrum(
    ag: ArrayLike,
    f0: ArrayLike,
    tc_star: ArrayLike,
    ground: Ground,
    code: str = "ntc2018",
    tables: Tables = PUBLISHED,
) -> Spectrum:
    """The horizontal spectrum from ag in g, F0, and Tc* in s. Sites with NaN stay NaN.

    NTC 2018, 3.2.3.2.1: eq. 3.2.3 and 3.2.5 to 3.2.7, with Table 3.2.IV. That of 2008 is the same.
    """
    ag, f0, tc_star = floats(ag), floats(f0), floats(tc_star)
    a, b, least, most, c, n = _lookup(tables[NTC_SOILS], ground.soil)
    stratigraphic_factor = np.clip(a - b * f0 * ag, least, most)
    soil_factor = stratigraphic_factor * ground.topographic_factor(tables)
    tc = c * tc_star ** (1 - n)
    tb, td = tc / 3, 4 * ag + 1.6
    return Spectrum(ag[()], soil_factor, f0[()], tb, tc, td, CODES[code])


def fixed_shape_spectrum(
    code: str, ag: ArrayLike, ground: Ground, tables: Tables = PUBLISHED
) -> Spectrum:
    """The horizontal spectrum, from ag in g, of a code whose shape depends on the soil alone."""
    s, f0, tb, tc, td = _lookup(tables[FIXED_SHAPES[code]], ground.soil)
    start = 2 / 3 if code.startswith("ec8") else 1
    return Spectrum(
        floats(ag)[()], s * ground.topographic_factor(tables), f0, tb, tc, td, CODES[code], start
    )


def vertical_spectrum(
    horizontal: Spectrum, code: str, ground: Ground, tables: Tables = PUBLISHED
) -> Spectrum:
    """The vertical spectrum in g. In the NTC 2018, eq. 3.2.8 and 3.2.9 with Table 3.2.VI."""
    ratio, f0, tb, tc, td = tables[VERTICAL]["ntc" if code.startswith("ntc") else code]
    name = say("{code}, vertical", code=horizontal.name)
    slope = ground.topographic_factor(tables)[()]
    if code in FIXED_SHAPES:
        factor = horizontal.soil_factor if code == "opcm3274" else slope
        return Spectrum(
            ratio * horizontal.ag, factor, f0, tb, tc, td, name, horizontal._design_start
        )
    # Both editions have the plateau ag Fv; 2008 starts from ag, and 2018 from ag Fv / F0.
    share = ratio * np.sqrt(horizontal.ag)
    start = 1 if code == "ntc2008" else share
    return Spectrum(
        horizontal.ag * start, slope, f0 * horizontal.f0 * share / start, tb, tc, td, name
    )


def tables_of(code: str, tables: Tables) -> tuple[Table, ...]:
    return tables[FIXED_SHAPES.get(code, NTC_SOILS)], tables[TOPOGRAPHY]


def _lookup(table: Table, row: int | Ints) -> Floats:
    return floats(list(table.rows.values())).T[:, row]
