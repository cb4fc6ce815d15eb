"""How stiff each covering is in its own plane."""

from typing import NamedTuple

from tierod.building.description.coverings import Floor, Roof, Vault, span_directions
from tierod.building.description.rooms import Cover
from tierod.building.description.slopes import Slopes
from tierod.core.arrays import Floats
from tierod.core.phrases import say
from tierod.core.tables import Mark, Table, Tables

# fmt: off
MEMBRANES = Table(
    "floors",
    say("Floors as membranes: thickness in m, and moduli along the span, across it and in shear"),
    say("tierod's choice"),
    Mark.ASSUMED,
                          ("thickness", "e1", "e2", "g"),
    {
        "timber":         (0.025, 10_000,    300,  10),
        "double_planks":  (0.050, 10_000,  5_000,  60),
        "steel_and_tile": (0.040, 15_000,  1_000, 250),
        "vault":          (0.120,    800,    400, 150),
    },
    limits=(0.001, 250_000),
)
# fmt: on


class Stiffness(NamedTuple):
    """In m and MPa. `e1` is along the direction in plan, and `e2` across it."""

    along: Floats
    thickness: float
    e1: float
    e2: float
    g: float


def is_rigid(cover: Cover) -> bool:
    return isinstance(cover.part, Floor | Roof) and cover.part.kind == "rigid"


def is_diaphragm(cover: Cover) -> bool:
    """A vault is none, unless its stiffness is stated (Circolare C8.7.1.3.1.2); nor is a stair."""
    part = cover.part
    if isinstance(part, Vault):
        return part.diaphragm is not None
    return isinstance(part, Floor | Roof) and (part.kind != "vault" or part.g is not None)


def stiffness_of(cover: Cover, tables: Tables) -> Stiffness:
    """Of a diaphragm that is not rigid."""
    part, table = cover.part, tables[MEMBRANES]
    own, row = (
        (part.diaphragm, "vault") if isinstance(part, Vault) else (part, getattr(part, "kind", ""))
    )
    thickness, e1, e2, g = (getattr(own, name) or table.cell(row, name) for name in table.columns)
    if part.span == "both":
        e1 = e2 = (e1 + e2) / 2
    along = span_directions(part.span or 0)[0]
    if isinstance(part, Roof) and part.ridge:
        slopes = Slopes(part, cover.shape)
        along = slopes.along if part.structure == "purlins" else slopes.across
    return Stiffness(along, thickness, e1, e2, g)
