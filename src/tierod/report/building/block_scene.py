"""The data of the HTML report's view in 3D, which static/block_view.js draws. Lengths are in cm."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely

from tierod.building.blocks.model import BlockModel
from tierod.building.blocks.motion import Motion
from tierod.building.blocks.solids import following, tangents
from tierod.core.arrays import Floats
from tierod.core.phrases import say
from tierod.report.building.block_drawings import (
    ELEMENTS,
    crack_faces,
    heading_of,
    shown_rates,
    sliding_decks,
    tie_lines,
)
from tierod.report.figures import PALE, VERMILION


def scene_of(motions: Sequence[tuple[str, Motion]]) -> dict[str, Any]:
    cuts = {id(motion.model.solids): motion.model for _, motion in motions}
    return {
        "cuts": [_cut(model) for model in cuts.values()],
        "motions": tuple(
            {"name": name, "cut": list(cuts).index(id(own.model.solids)), **_motion(own)}
            for name, own in motions
        ),
        "colours": {"elements": ELEMENTS, "still": PALE, "crack": VERMILION},
        "words": {
            "mechanism": say("Mechanism"),
            "play": say("Play"),
            "pause": say("Pause"),
            "displacement": say("Displacement"),
            "only_moving": say("Only what moves"),
            "no_graphics": say("This browser cannot draw in 3D."),
        },
    }


def _whole(values: Floats, scale: float = 100) -> list[Any]:
    return list(np.rint(scale * values).astype(int).tolist())


def _cut(model: BlockModel) -> dict[str, Any]:
    """A face that is not convex also has its triangles."""
    solids = model.solids
    points, corners = np.unique(np.rint(1000 * solids.corners), axis=0, return_inverse=True)
    after = following(solids.face_of)
    sides = solids.corners[after] - solids.corners
    turns = np.einsum("ij,ij->i", np.cross(sides, sides[after]), solids.normals[solids.face_of])
    faces, outlines = np.split(corners, solids.starts[1:]), solids.faces()
    triangles = {}
    for face in np.unique(solids.face_of[turns < -1e-6]).tolist():
        flat = outlines[face] @ np.vstack(tangents(solids.normals[[face]])).T
        found = shapely.constrained_delaunay_triangles(shapely.make_valid(shapely.Polygon(flat)))
        places = shapely.get_coordinates(found).reshape(-1, 4, 1, 2)[:, :3]
        triangles[face] = (
            faces[face][np.abs(places - flat).sum(axis=3).argmin(axis=2)].ravel().tolist()
        )
    return {
        "points": (points / 10).ravel().tolist(),
        "faces": [face.tolist() for face in faces],
        "triangles": triangles,
        "bodies": model.body_of[solids.solid_of].tolist(),
        "centres": _whole(model.centres),
    }


def _motion(motion: Motion) -> dict[str, Any]:
    rates, lines = shown_rates(motion), [*tie_lines(motion), *sliding_decks(motion)]
    return {
        "heading": heading_of(motion),
        "velocities": _whole(rates[:, :3]),
        "spins": _whole(rates[:, 3:], 1000),
        "elements": motion.macro_elements.tolist(),
        "cracks": [
            [own.body, (100 * own.corners).round(1).tolist()] for own in crack_faces(motion)
        ],
        "ties": [(bodies, _whole(ends)) for bodies, ends in lines],
    }
