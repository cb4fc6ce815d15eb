"""The shear in floors and roofs that brace the walls, and in their connections to the walls."""

from collections.abc import Iterator

import numpy as np
import shapely

from tierod.building.basis.basis import Basis, Structure
from tierod.building.basis.check import Check
from tierod.building.description.coverings import Membrane, Vault
from tierod.building.description.membranes import is_diaphragm, is_rigid
from tierod.building.description.rooms import Cover
from tierod.building.gravity.takedown import TakeDown
from tierod.core.arrays import Floats
from tierod.core.phrases import formula, joined, say
from tierod.core.tables import Mark, Table
from tierod.hazard.floors import floor_acceleration
from tierod.hazard.spectrum import Spectrum

DIAPHRAGMS = Table(
    "diaphragms",
    say("Diaphragms: the increase of their forces, and the building's behaviour factor for them"),
    say("NTC 2018, 7.4.4.4.1; the behaviour factor is tierod's choice"),
    Mark.COPIED,
    ("value",),
    {"overstrength": (1.3,), "behaviour_factor": (1.5,)},
    limits=(1, 4),
    other_marks={"behaviour_factor": Mark.ASSUMED},
)
_CLAUSE = "NTC 7.2.2; 7.4.4.4.1; C7.2.3"
_ALONGSIDE = 1
"""In m: a wall that runs this far along a covering is connected to it."""


def diaphragm_checks(gravity: TakeDown, basis: Basis) -> Iterator[Check]:
    for cover in gravity.rooms.covers:
        own = cover.part.diaphragm if isinstance(cover.part, Vault) else cover.part
        if not (isinstance(own, Membrane) and is_diaphragm(cover)):
            continue
        is_due = not _is_negligible(cover, own)
        connection = own.connection or (_anchors(cover, gravity) if is_due else None)
        strengths = {"shear_strength": own.shear_strength, "connection": connection}
        if is_due and (missing := [f"`{key}`" for key, value in strengths.items() if not value]):
            reason = say("It braces the walls. Give its {keys}, in kN/m.", keys=joined(missing))
            yield Check("static", cover.name, "diaphragm", say("Diaphragm"), reason=reason)
        if own.shear_strength:
            name = say("Shear in {part}", part=cover.name)
            yield _check(cover, "diaphragm", name, own.shear_strength, gravity, basis)
        if connection:
            name = say("Connections of {part}", part=cover.name)
            yield _check(cover, "connection", name, connection, gravity, basis)


def _is_negligible(cover: Cover, own: Membrane) -> bool:
    """Under single planks each wall takes its own share of the mass (Circolare C8.7.1)."""
    return getattr(cover.part, "kind", "") == "timber" and own.g is None and own.thickness is None


def _anchors(cover: Cover, gravity: TakeDown) -> float:
    """Those of the least anchored wall along it."""
    layout = gravity.layout
    if not any(wall.anchors for wall in layout.walls):
        return 0
    forces = (
        sum(own.force for own in layout.walls[wall].anchors if own.level == cover.level)
        for wall in layout.walls_near(cover.shape)
        if layout.is_at(wall, cover.level) and layout.walls[wall].carries_floors
        if (layout.lines[wall] & cover.shape.buffer(layout.reach[wall])).length > _ALONGSIDE
    )
    return min(forces, default=0)


def _swaying_pressures(gravity: TakeDown, level: int) -> Floats:
    """In kN/m2, along x and along y: a level's weight, less the walls in their own planes."""
    weights = np.zeros(2)
    for mass in (mass for mass in gravity.masses if mass.level == level):
        is_wall = mass.source.kind == "wall" and mass.wall is not None
        shares = gravity.layout.planes[mass.wall or 0].across ** 2 if is_wall else 1
        weights += mass.weights.sum() * shares
    area = shapely.union_all([cover.shape for cover in gravity.rooms.covers_at(level)]).area
    return weights / float(area)


def _check(
    cover: Cover, kind: str, name: str, strength: float, gravity: TakeDown, basis: Basis
) -> Check:
    """Each bay is a simple span between walls. A rigid one may span past its inner walls."""
    levels, table = gravity.layout.levels, basis.tables[DIAPHRAGMS]
    whole = [shapely.get_coordinates(cover.shape)]
    bays = whole if is_rigid(cover) else gravity.rooms.cells(cover) or whole
    spans = np.max([np.ptp(corners, axis=0) for corners in bays], axis=0)[::-1]
    pressures = _swaying_pressures(gravity, cover.level)
    way = int((pressures * spans).argmax())
    storeys = sum(bool(gravity.rooms.covers_at(level)) for level in gravity.rooms.levels)
    structure = Structure.model_construct(height=levels[-1], storeys=storeys)
    floor, increase = structure.floor_at(levels[cover.level - 1]), table.cell("overstrength")

    def acceleration(spectrum: Spectrum) -> float:
        reduced = floor_acceleration(spectrum, floor) / table.cell("behaviour_factor")
        return max(reduced, float(spectrum.pga))

    def shear(spectrum: Spectrum) -> float:
        return float(increase * acceleration(spectrum) * pressures[way] * spans[way] / 2)

    demand = shear(basis.demand.spectrum)
    working = formula(
        "v = {k:g} a w L / 2 = {k:g} × {a:.3f} × {w:.2f} kN/m² × {span:.2f} m / 2 = {v:.1f} kN/m",
        k=increase,
        a=acceleration(basis.demand.spectrum),
        w=pressures[way],
        span=spans[way],
        v=demand,
    )
    capacities = {"SLV": basis.demand.capacity("SLV", lambda own: shear(own) / strength)}
    figures = demand, strength, "kN/m", _CLAUSE, working
    # It belongs to the response of the whole, and is named so where it governs.
    return Check("lv3", cover.name, kind, name, capacities, *figures)
