"""The two blocks of materials of a TREMURI model, whose units are Pa and kg/m3."""

from math import inf

from tierod.building.description.imported import ImportedMaterial
from tierod.formats.tremuri import remarks
from tierod.formats.tremuri.blocks import Blocks, Line
from tierod.hazard.units import G

KN = G / 1000
"""The weight of a kilogram."""
_MPA = 1e-6
_COLUMNS = {
    "materiali": "fm fv0 fv_lim criterion shear_drift bending_drift friction Gc beta",
    "materialemuratura": "fm ft fv0 friction fv_lim ft_diag fbt tan_theta k0 theta3 fb "
    "shear_drift bending_drift Gc beta",
}
"""After the number, E, G and the density."""
_NOT_USED = ("ft", "fbt", "tan_theta", "k0", "theta3", "fb")
_DIAGONAL, _SLIDING = 0, (1, 2)
_LARGEST_DRIFT = 0.05
"""No masonry lasts so far, so a limit from here up is one that is switched off."""


def read_materials(blocks: Blocks, noted: remarks.Remarks) -> dict[int, ImportedMaterial]:
    return {
        number: _material(number, block, line, noted)
        for number, block, line in blocks.numbered("material", *_COLUMNS)
    }


def _material(number: int, block: str, line: Line, noted: remarks.Remarks) -> ImportedMaterial:
    e, g, density = line.modulus(), line.modulus(), line.mass()
    names, values = _COLUMNS[block].split(), line.rest()
    if min(values, default=0) < 0:
        raise line.fault("a strength or a limit is below zero")
    given = dict(zip(names, values, strict=False))
    noted.add(remarks.MATERIAL_COLUMNS, *(f"{n} ({number})" for n in _NOT_USED if given.get(n)))

    cohesion, friction = _MPA * given.get("fv0", 0), given.get("friction", 0)
    tau0 = _MPA * given.get("ft_diag", 0) / 1.5
    if block == "materiali":
        criterion = given.get("criterion", _DIAGONAL)
        if criterion == _DIAGONAL:
            tau0, cohesion, friction = cohesion, 0, 0
        elif criterion in _SLIDING:
            noted.add(remarks.CRITERION, number)
        else:
            raise line.fault(
                f"shear criterion {criterion:g} is not known. tierod takes 0, diagonal cracking, "
                "and 1 or 2, sliding"
            )
        further = enumerate(values[len(names) :], len(names) + 5)
        noted.add(remarks.MATERIAL_COLUMNS, *(f"{i} ({number})" for i, value in further if value))
    elif any(values[len(names) :]):
        noted.add(remarks.FAILURE_FLAGS, number)
    return ImportedMaterial(
        e,
        g,
        density * KN,
        _MPA * given.get("fm", 0),
        tau0,
        cohesion,
        friction,
        sliding_limit=_MPA * given.get("fv_lim", 0) or inf,
        shear_drift=_drift_limit(given.get("shear_drift", 0)),
        bending_drift=_drift_limit(given.get("bending_drift", 0)),
    )


def _drift_limit(given: float) -> float | None:
    return inf if given >= _LARGEST_DRIFT else given or None
