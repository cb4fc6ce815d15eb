"""A frame's panels as a VTK file, for ParaView."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from tierod.building.description.axes import Axes
from tierod.building.lv3.frame import Frame
from tierod.core.geometry import rectangle

_QUAD = 9


def frame_as_vtk(frame: Frame, fields: Mapping[str, ArrayLike], axes: Axes) -> str:
    """A quadrilateral a member and a rigid part. Rigid parts hold -1 in every field."""
    boxes = [*((member.plane, member.box) for member in frame.members), *frame.solids]
    count = len(boxes)
    lines = [
        "# vtk DataFile Version 3.0",
        "tierod frame",
        "ASCII",
        "DATASET UNSTRUCTURED_GRID",
        f"POINTS {4 * count} double",
    ]
    for plane, box in boxes:
        lines += [
            "{:.6g} {:.6g} {:.6g}".format(*axes.to_survey(frame.planes[plane].point(s)), z)
            for s, z in rectangle(*box)
        ]
    lines += [
        f"CELLS {count} {5 * count}",
        *(f"4 {i} {i + 1} {i + 2} {i + 3}" for i in range(0, 4 * count, 4)),
    ]
    lines += [f"CELL_TYPES {count}", *[str(_QUAD)] * count, f"CELL_DATA {count}"]
    for name, values in fields.items():
        padded = np.append(values, np.full(len(frame.solids), -1))
        lines += [f"SCALARS {name} double 1", "LOOKUP_TABLE default", *(f"{v:.6g}" for v in padded)]
    return "\n".join(lines) + "\n"
