"""Each member of a frame at each limit state, for the JSON and as fields for VTK.

They come from the weakest pushover along each axis. Members are numbered from 1.
"""

from typing import Any

import numpy as np

from tierod.building.lv3.assess import FrameResult
from tierod.building.lv3.member_forces import MemberForces
from tierod.building.lv3.member_law import CONDITIONS


def member_values(result: FrameResult) -> list[dict[str, Any]]:
    frame = result.frame
    by_axis = {
        axis: {state: _rows(forces) for state, forces in case.members.items()}
        for axis, case in result.weakest.items()
    }
    return [
        {"number": i + 1, "kind": member.kind.name.lower(), **frame.place_of(i)}
        | {axis: {s: rows[i] for s, rows in states.items()} for axis, states in by_axis.items()}
        for i, member in enumerate(frame.members)
    ]


def _rows(forces: MemberForces) -> list[dict[str, Any]]:
    """To the newton and the microradian: the solver's record holds no more."""
    columns = {
        name: getattr(forces, name).round(3).tolist() for name in ("axial", "shear", "moments")
    }
    columns["drift"] = forces.drift.round(6).tolist()
    columns["state"] = [CONDITIONS[condition] for condition in forces.conditions]
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def member_fields(result: FrameResult) -> dict[str, Any]:
    members = result.frame.members
    fields: dict[str, Any] = {
        "number": np.arange(1, len(members) + 1),
        "kind": [m.kind for m in members],
        "wall": [m.plane + 1 for m in members],
        "storey": [m.storey for m in members],
    }
    for axis, case in result.weakest.items():
        fields[f"condition_{axis}"] = case.pushover.conditions
        for state, forces in case.members.items():
            own = {
                "axial": forces.axial,
                "shear": forces.shear,
                "start_moment": forces.moments[:, 0],
                "end_moment": forces.moments[:, 1],
                "drift": forces.drift,
                "condition": forces.conditions,
            }
            fields |= {f"{name}_{axis}_{state}": values for name, values in own.items()}
    return fields
