"""The confidence factor, FC: Circolare 2019, C8.5.4, and Guidelines 2006, section 4.2."""

from typing import Literal

from tierod.core.phrases import say
from tierod.core.spec import Spec
from tierod.core.tables import Mark, Table, Tables

PARTIAL_FACTORS = Table(
    "confidence",
    say("Partial confidence factors"),
    say("Guidelines 2006, Table 4.1"),
    Mark.PRINTED,
    ("factor",),
    {
        "geometry.complete": (0.05,),
        "geometry.with_cracks": (0.0,),
        "construction.limited": (0.12,),
        "construction.extensive": (0.06,),
        "construction.exhaustive": (0.0,),
        "materials.deduced": (0.12,),
        "materials.limited": (0.06,),
        "materials.extensive": (0.0,),
        "ground.unknown": (0.06,),
        "ground.limited": (0.03,),
        "ground.extensive": (0.0,),
    },
    limits=(0, 0.3),
)
BY_KNOWLEDGE = {"LC1": 1.35, "LC2": 1.20, "LC3": 1.00}


class Surveys(Spec):
    """How far each of the four surveys of Table 4.1 went."""

    geometry: Literal["complete", "with_cracks"] = "complete"
    construction: Literal["limited", "extensive", "exhaustive"] = "limited"
    materials: Literal["deduced", "limited", "extensive"] = "deduced"
    ground: Literal["unknown", "limited", "extensive"] = "unknown"

    def partial_factors(self, tables: Tables) -> list[float]:
        """The four terms that are added to 1 to give FC."""
        return [tables[PARTIAL_FACTORS].cell(f"{survey}.{depth}") for survey, depth in self]
