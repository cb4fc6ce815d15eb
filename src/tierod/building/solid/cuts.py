"""The forces on a section cut, from the nodal forces of the elements just above it."""

from dataclasses import dataclass
from math import dist

import numpy as np

from tierod.building.solid.fields import Fields
from tierod.building.solid.mesh import TOLERANCE
from tierod.building.solid.model import Model
from tierod.building.solid.spec import Cut
from tierod.core.arrays import Floats, Ints, floats
from tierod.core.errors import InputError

FORCES = ("axial", "shear_in_plane", "moment_in_plane", "shear_out_of_plane", "moment_out_of_plane")


@dataclass(frozen=True)
class Section:
    cut: Cut
    forces: Floats
    """By `FORCES` and field, in kN and kNm about its centre. Compression is positive."""
    elements: Ints
    area: float
    """In plan, of the faces that the forces cross."""

    @property
    def length(self) -> float:
        return dist(self.cut.start, self.cut.to)


def section_of(cut: Cut, model: Model, fields: Fields) -> Section:
    """It follows the faces of the elements nearest to its level, so equilibrium is exact."""
    mesh, length = model.mesh, dist(cut.start, cut.to)
    along = floats([*(floats(cut.to) - cut.start) / length, 0])
    across, centre = np.cross([0, 0, 1], along), floats([*(floats(cut.to) + cut.start) / 2, cut.z])
    offsets, (faces, owners) = mesh.centres - centre, mesh.faces
    is_above = offsets[:, 2] > 0
    inside = (abs(offsets @ along) <= length / 2) & (abs(offsets @ across) <= cut.thickness / 2)
    on_cut = np.zeros(model.size, bool)
    on_cut[faces[~is_above[owners]]] = True
    on_cut[: len(mesh.points)] |= ~model.free[: len(mesh.points), 2] & (
        abs(mesh.points[:, 2] - cut.z) <= TOLERANCE
    )
    near = (is_above & inside)[owners]
    elements = np.unique(owners[near][on_cut[faces[near]].any(axis=1)])
    area = -float(mesh.areas(faces[near][on_cut[faces[near]].all(axis=1)])[:, 2].sum())
    if area < 1e-6:
        raise InputError(f'The cut "{cut.name}" crosses no masonry. {mesh.extent()}')
    force, moment = np.zeros((2, 3, fields.displacements.shape[-1]))
    for batch in model.batches(elements):
        count, n = batch.nodes.shape
        elastic = batch.stiffness() @ fields.displacements[batch.nodes].reshape(count, 3 * n, -1)
        body = batch.mass() @ fields.accelerations[batch.nodes].reshape(count, n, -1)
        held = on_cut[batch.nodes]
        nodal = elastic.reshape(count, n, 3, -1)[held] - body.reshape(count, n, 3, -1)[held]
        arms = mesh.points[batch.nodes[held]] - centre
        force += nodal.sum(axis=0)
        moment += np.cross(arms[:, :, None], nodal, axis=1).sum(axis=0)
    forces = [force[2], along @ force, across @ moment, across @ force, along @ moment]
    return Section(cut, floats(forces), elements, area)
