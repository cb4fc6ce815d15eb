"""A solid model's results as plain values."""

from typing import Any

from tierod.building.solid.cuts import FORCES
from tierod.building.solid.fields import GRAVITY
from tierod.building.solid.results import Case, SolidResult
from tierod.building.solid.strength import CHECKS
from tierod.core.arrays import Floats

STRESSES = ("tension", "compression")
_EXPORTED_MODES = 12


def solid_values(result: SolidResult) -> dict[str, Any]:
    modes = result.modes
    mass_x, mass_y = modes.shares.sum(axis=0)
    return {
        "elements": result.mesh.count,
        "nodes": len(result.mesh.points),
        "unknowns": result.unknowns,
        "weight": result.weight,
        "reaction": result.reaction,
        "q": result.spec.q,
        "modes": [
            {"period": period, "mass_x": x, "mass_y": y}
            for period, (x, y) in zip(modes.periods, modes.shares, strict=True)
        ],
        "mass_x": mass_x,
        "mass_y": mass_y,
        "mass_reached": result.mass_reached,
        "cuts": [
            {
                "name": section.cut.name,
                "area": section.area,
                **dict(zip(FORCES, section.forces[:, GRAVITY], strict=True)),
            }
            for section, _ in result.sections
        ]
        or None,
        "cases": [_case(case, result) for case in result.cases],
    }


def _case(case: Case, result: SolidResult) -> dict[str, Any]:
    stresses = {
        name: {
            "peak": case.stresses[row].max(),
            "peak_ratio": case.ratios[row].max(),
            "at": result.mesh.points[case.ratios[row].argmax()],
            "exceeded": case.exceeded[row],
        }
        for row, name in enumerate(STRESSES)
    }
    cuts = [
        {
            "name": section.cut.name,
            **dict(zip(FORCES, check.seismic, strict=True)),
            "factors": dict(zip(CHECKS, check.factors, strict=True)),
        }
        for (section, _), check in zip(result.sections, case.cuts, strict=False)
    ]
    values = {"name": case.name, "method": case.method, "base_shear": case.base_shear}
    return values | stresses | {"cuts": cuts or None}


def heaviest_modes(result: SolidResult, count: int) -> list[int]:
    """The first, and those that move most mass."""
    return sorted(list(dict.fromkeys([0, *result.modes.by_mass()]))[:count])


def solid_fields(result: SolidResult) -> dict[str, Floats]:
    """By node, for VTK. Cases are numbered as in the JSON, from 0."""
    fields = {"gravity_displacement": result.settlement}
    for number, case in enumerate(result.cases):
        for row, name in enumerate(STRESSES):
            fields[f"case{number}_{case.method}_{name}"] = case.stresses[row]
            fields[f"case{number}_{case.method}_{name}_ratio"] = case.ratios[row]
    for mode in heaviest_modes(result, _EXPORTED_MODES):
        fields[f"mode{mode + 1}"] = result.modes.shapes[: len(result.mesh.points), :, mode]
    return fields
