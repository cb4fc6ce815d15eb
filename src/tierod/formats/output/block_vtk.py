"""A block model and its mechanisms as a VTK file, for ParaView."""

from collections.abc import Sequence

import numpy as np

from tierod.building.blocks.motion import Motion
from tierod.building.description.axes import Axes

_POLYGON = 7


def blocks_as_vtk(motions: Sequence[Motion], axes: Axes) -> str:
    """Each mechanism is a copy of the building in its own cut, and cracks are faces of their own.

    Threshold on `mechanism`, and warp by `velocity`.
    """
    points, velocities, sizes, cells = [], [], [], []
    for number, motion in enumerate(motions, 1):
        model = motion.model
        solids, cracks = model.solids, model.joints.contacts.where(motion.fractures)
        for corners, face_of, bodies, is_crack in (
            (solids.corners, solids.face_of, model.body_of[solids.solid_of], 0),
            (cracks.points, cracks.contact_of, cracks.pairs[:, 1], 1),
        ):
            points.append(corners)
            moves = model.velocities(motion.rates, bodies[face_of], corners)
            velocities.append(moves / (motion.top_speed or 1))
            sizes += np.bincount(face_of).tolist()
            fields = (number, bodies + 1, motion.macro_elements[bodies] + 1, is_crack)
            cells.append(np.column_stack(np.broadcast_arrays(*fields)))
    places, moves = (axes.in_space(np.vstack(own)) for own in (points, velocities))
    ends, data = np.cumsum(sizes).tolist(), np.vstack(cells)
    lines = [
        *("# vtk DataFile Version 3.0", "tierod blocks", "ASCII", "DATASET UNSTRUCTURED_GRID"),
        f"POINTS {len(places)} double",
        *("{:.7g} {:.7g} {:.7g}".format(*point) for point in places.tolist()),
        f"CELLS {len(sizes)} {len(sizes) + len(places)}",
        *(
            " ".join(map(str, [n, *range(end - n, end)]))
            for n, end in zip(sizes, ends, strict=True)
        ),
        f"CELL_TYPES {len(sizes)}",
        *[str(_POLYGON)] * len(sizes),
        f"CELL_DATA {len(sizes)}",
    ]
    for name, values in zip(("mechanism", "block", "macro_element", "crack"), data.T, strict=True):
        lines += [f"SCALARS {name} int 1", "LOOKUP_TABLE default", *map(str, values.tolist())]
    lines += [f"POINT_DATA {len(places)}", "VECTORS velocity double"]
    lines += ("{:.4f} {:.4f} {:.4f}".format(*move) for move in moves.tolist())
    return "\n".join(lines) + "\n"
