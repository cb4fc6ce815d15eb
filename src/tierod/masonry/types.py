"""The Circolare's types of masonry, and the factors on their properties (C8.5.3.1)."""

from typing import Literal

from tierod.core.phrases import say
from tierod.core.tables import EMPTY, Mark, Table

_ = EMPTY
# fmt: off
TYPES = Table(
    "masonry_types",
    say("Least and greatest properties of masonry, in MPa and kN/m3"),
    "Circolare 2019, C8.5.I",
    Mark.COPIED,
    ("fm", "fm_max", "tau0", "tau0_max", "fv0", "fv0_max", "e", "e_max", "g", "g_max",
     "weight", "weight_max"),
    {
        "rubble":               (1.0, 2.0, .018, .032, _,   _,    690, 1050, 230,  350, 19, 19),
        "rough_hewn":           (2.0, 2.0, .035, .051, _,   _,   1020, 1440, 340,  480, 20, 20),
        "split_stone":          (2.6, 3.8, .056, .074, _,   _,   1500, 1980, 500,  660, 21, 21),
        "soft_stone_irregular": (1.4, 2.2, .028, .042, _,   _,    900, 1260, 300,  420, 13, 16),
        "soft_stone_regular":   (2.0, 3.2, .040, .080, .10, .19, 1200, 1620, 400,  500, 13, 16),
        "ashlar":               (5.8, 8.2, .090, .120, .18, .28, 2400, 3300, 800, 1100, 22, 22),
        "solid_brick":          (2.6, 4.3, .050, .130, .13, .27, 1200, 1800, 400,  600, 18, 18),
        "perforated_brick":     (5.0, 8.0, .080, .170, .20, .36, 3500, 5600, 875, 1400, 15, 15),
    },
    limits=(0.001, 50_000),
)
FACTORS = Table(
    "masonry_factors",
    say("Correction factors of masonry, and the cap on their product"),
    "Circolare 2019, C8.5.II",
    Mark.COPIED,
    ("good_mortar", "courses", "cross_bond", "grouting", "reinforced_render", "repointing", "cap"),
    {
        "rubble":               (1.5, 1.3, 1.5, 2.0, 2.5, 1.6, 3.5),
        "rough_hewn":           (1.4, 1.2, 1.5, 1.7, 2.0, 1.5, 3.0),
        "split_stone":          (1.3, 1.1, 1.3, 1.5, 1.5, 1.4, 2.4),
        "soft_stone_irregular": (1.5, 1.2, 1.3, 1.4, 1.7, 1.1, 2.0),
        "soft_stone_regular":   (1.6, _,   1.2, 1.2, 1.5, 1.2, 1.8),
        "ashlar":               (1.2, _,   1.2, 1.2, 1.2, _,   1.4),
        "solid_brick":          (_,   _,   1.3, 1.2, 1.5, 1.2, 1.8),
        "perforated_brick":     (1.2, _,   _,   _,   1.3, _,   1.3),
    },
    limits=(1, 5),
)
CONDITIONS = Table(
    "masonry_conditions",
    say("Factors on a type's tabled strengths and moduli"),
    "Circolare 2019, C8.5.3.1",
    Mark.COPIED,
                        ("strengths", "moduli"),
    {
        "poor_mortar":  (0.7,         0.8),
        "thick_joints": (0.7,         0.8),
        "deep_wedges":  (1.2,         1.0),
    },
    limits=(0.1, 2),
)
UNITS = Table(
    "masonry_units",
    say("Compressive strength of the units over that of the masonry, where fb is not given"),
    say("tierod's choice"),
    Mark.ASSUMED,
    ("ratio",),
    {
        "rubble": (10,), "rough_hewn": (7,), "split_stone": (6,), "soft_stone_irregular": (2,),
        "soft_stone_regular": (1.6,), "ashlar": (3,), "solid_brick": (4,),
        "perforated_brick": (2,), "no_type": (4,),
    },
    limits=(1, 100),
)
# fmt: on

MasonryType = Literal[
    "rubble",
    "rough_hewn",
    "split_stone",
    "soft_stone_irregular",
    "soft_stone_regular",
    "ashlar",
    "solid_brick",
    "perforated_brick",
]
Correction = Literal[
    "good_mortar", "courses", "cross_bond", "poor_mortar", "thick_joints", "deep_wedges"
]
TreatmentKind = Literal["grouting", "reinforced_render", "repointing", "cross_bond"]
