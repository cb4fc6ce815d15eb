"""The design resistances of steel, timber and concrete members, in kN and m."""

import re
from math import pi, sqrt

import numpy as np

from tierod.building.basis.basis import Basis
from tierod.building.description.loads import CASES, G1, G2
from tierod.building.description.members import Member
from tierod.core.arrays import Floats, floats
from tierod.core.phrases import formula, say
from tierod.core.tables import Mark, Table
from tierod.masonry.materials import KPA

STEEL = Table(
    "steel_members",
    say("Steel members: partial factor, modulus in MPa, and imperfection of buckling curve c"),
    "NTC 2018, 4.2.4",
    Mark.COPIED,
    ("value",),
    {"partial_factor": (1.05,), "modulus": (210_000,), "imperfection": (0.49,)},
    limits=(0.1, 300_000),
    other_marks={"modulus": Mark.UNCHECKED, "imperfection": Mark.UNCHECKED},
)
# fmt: off
TIMBER = Table(
    "timber_members",
    say("Timber members: partial factor, kmod by duration, cracked shear strength, imperfection"),
    "NTC 2018, Tab. 4.4.III and 4.4.IV, 4.4.8.2.2; Circolare 2019, C4.4.8.1.9",
    Mark.COPIED,
                  ("partial_factor", "permanent", "long", "medium", "shear", "imperfection"),
    {
        "solid":  (1.50, 0.6, 0.7, 0.8, 2.0, 0.2),
        "glulam": (1.45, 0.6, 0.7, 0.8, 2.5, 0.1),
    },
    limits=(0.05, 5),
)
# fmt: on
_VARIABLE, _STORES = 1 - G1 - G2, CASES.index("E")
Resistance = tuple[float, str]
"""Of all the members side by side, and the formula with its numbers."""


def clause_of(member: Member) -> str:
    return {"steel": "NTC 4.2.4.1", "timber": "NTC 4.4.8", "concrete": "NTC 4.1.2"}[member.material]


def bending_resistance(member: Member, basis: Basis) -> Resistance | None:
    """Elastic, for a member that what it carries holds sideways."""
    if member.resistance.moment or member.concrete:
        return _stated(member, member.resistance.moment)
    named = re.search(r"\d+", member.timber or "")
    strength = _design(member, float(named[0]) if named else member.fy, basis)
    modulus = member.count * member.section.modulus
    written = formula("W f~d~ = {w:,.0f} cm³ × {f:.1f} MPa", w=1e6 * modulus, f=strength / KPA)
    return modulus * strength, written


def shear_resistance(member: Member, basis: Basis) -> Resistance | None:
    if member.resistance.shear or member.concrete:
        return _stated(member, member.resistance.shear)
    characteristic = _timber(member, "shear", basis) if member.timber else member.fy / sqrt(3)
    strength, area = (
        _design(member, characteristic, basis),
        member.count * member.section.shear_area,
    )
    written = formula("A~v~ f~vd~ = {a:,.1f} cm² × {f:.2f} MPa", a=1e4 * area, f=strength / KPA)
    return area * strength, written


def buckling_resistance(member: Member, length: float, basis: Basis) -> Resistance | None:
    """About the weak axis, pinned at both ends. NTC 2018, eq. 4.2.44 and 4.4.15."""
    if member.resistance.axial or member.concrete:
        return _stated(member, member.resistance.axial)
    if member.steel:
        steel = basis.tables[STEEL]
        strength, modulus = member.fy, steel.cell("modulus")
        imperfection, plateau = steel.cell("imperfection"), 0.2
    elif member.fc and member.e05:
        strength, modulus = member.fc, member.e05
        imperfection, plateau = _timber(member, "imperfection", basis), 0.3
    else:
        return None
    section = member.section
    radius = sqrt(min(section.inertia, section.weak_inertia) / section.area)
    relative = length / radius / pi * sqrt(strength / modulus)
    phi = 0.5 * (1 + imperfection * (relative - plateau) + relative**2)
    chi = min(1 / (phi + sqrt(phi**2 - relative**2)), 1)
    area, fd = member.count * section.area, _design(member, strength, basis)
    written = formula(
        "χ A f~d~ = {chi:.3f} × {a:,.1f} cm² × {f:.1f} MPa", chi=chi, a=1e4 * area, f=fd / KPA
    )
    return chi * area * fd, written


def duration_factors(
    member: Member, stated: float | None, loads: Floats, factors: Floats, basis: Basis
) -> Floats:
    """kmod of timber for each combination, as a column; 1 for the rest, and for a stated figure."""
    if not member.timber or stated:
        return np.ones((len(factors), 1))
    variable = _timber(member, "long" if loads[_STORES] else "medium", basis)
    is_variable = factors @ (loads * _VARIABLE) > 0
    return floats(np.where(is_variable, variable, _timber(member, "permanent", basis))[:, None])


def with_duration(written: str, kmod: float) -> str:
    if kmod == 1:
        return written
    return formula("{written} × k~mod~ {kmod:.2f}", written=written, kmod=kmod)


def _stated(member: Member, value: float | None) -> Resistance | None:
    return (member.count * value, say("the stated resistance")) if value else None


def _timber(member: Member, column: str, basis: Basis) -> float:
    row = "glulam" if (member.timber or "").startswith("GL") else "solid"
    return basis.tables[TIMBER].cell(row, column)


def _design(member: Member, strength: float, basis: Basis) -> float:
    """In kN/m2 from MPa, over the partial factor and the building's confidence factor."""
    steel = basis.tables[STEEL].cell("partial_factor")
    partial = _timber(member, "partial_factor", basis) if member.timber else steel
    return strength * KPA / (partial * basis.confidence_factor)
