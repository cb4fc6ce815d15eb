"""Stresses at the nodes, and their principal values under gravity with an earthquake. In kN/m2."""

from math import acos, cos, pi, sqrt

import numpy as np
from numba import njit
from scipy.sparse import csr_array

from tierod.building.basis.modal import with_companions
from tierod.building.solid.actions import Action, History, Peaks
from tierod.building.solid.elements import COMPONENTS
from tierod.building.solid.fields import GRAVITY, SEISMIC
from tierod.building.solid.model import Model
from tierod.core.arrays import Floats, floats

_PLANES = 400
_BATCH = 256


def nodal_stresses(model: Model, displacements: Floats) -> tuple[Floats, Floats]:
    """By node, component and field, as a mean over the elements there; and each node's volume."""
    count, fields = len(model.mesh.points), displacements.shape[-1]
    sums, volumes = np.zeros((count, 6 * fields)), np.zeros(count)
    for batch in model.batches():
        nodes, rows = np.unique(batch.nodes[:, : batch.shape.corners].ravel(), return_inverse=True)
        adding = csr_array((batch.corner_volumes().ravel(), (rows, np.arange(len(rows)))))
        sums[nodes] += adding @ batch.stresses(displacements).reshape(len(rows), -1)
        volumes[nodes] += adding.sum(axis=1)
    sums /= volumes[:, None]
    return sums.reshape(count, 6, fields), volumes


def extremes(stresses: Floats, action: Action | None) -> Floats:
    """The greatest tension and the greatest compression at each node, as two rows, from zero up."""
    found = []
    for start in range(0, len(stresses), _BATCH):
        part = stresses[start : start + _BATCH]
        standing, seismic = part[..., GRAVITY], np.ascontiguousarray(part[..., SEISMIC])
        if isinstance(action, Peaks):
            found.append(_over_planes(standing, seismic, action))
        elif isinstance(action, History):
            found += [
                _over_time(g[:, None] + s @ action.weights.T)
                for g, s in zip(standing, seismic, strict=True)
            ]
        else:
            found += [_over_time(g[:, None].copy()) for g in standing]
    return floats(np.maximum(np.vstack(found), 0).T)


def _normals() -> Floats:
    """What turns six components into the normal stress, on planes that face every way."""
    k = np.arange(_PLANES) + 0.5
    z, turn = k / _PLANES, k * pi * (3 - sqrt(5))
    spiral = [np.sqrt(1 - z**2) * np.cos(turn), np.sqrt(1 - z**2) * np.sin(turn), z]
    normals = np.vstack([np.eye(3), np.column_stack(spiral)])
    return floats(normals[:, COMPONENTS[0]] * normals[:, COMPONENTS[1]] * [1, 1, 1, 2, 2, 2]).T


def _over_planes(standing: Floats, seismic: Floats, action: Peaks) -> Floats:
    """A principal stress is not linear, so it cannot be combined; that on one plane can."""
    normals = _normals()
    pairs = (normals[:, None] * normals).reshape(36, -1)
    squares = [
        (seismic @ matrix @ seismic.transpose(0, 2, 1)).reshape(-1, 36) @ pairs
        for matrix in action.products
    ]
    swing, steady = with_companions(np.sqrt(np.maximum(squares, 0))), standing @ normals
    return np.column_stack([(swing + steady).max(axis=1), (swing - steady).max(axis=1)])


@njit(cache=True)
def _over_time(stresses: Floats) -> Floats:
    tension, compression = 0.0, 0.0
    for instant in range(stresses.shape[1]):
        xx, yy, zz, xy, yz, zx = stresses[:, instant]
        mean = (xx + yy + zz) / 3
        a, b, c = xx - mean, yy - mean, zz - mean
        radius = sqrt((a * a + b * b + c * c + 2 * (xy * xy + yz * yz + zx * zx)) / 6)
        if mean + 2 * radius <= tension and 2 * radius - mean <= compression:
            continue
        third = a * b * c + 2 * xy * yz * zx - a * yz * yz - b * zx * zx - c * xy * xy
        angle = acos(min(max(third / (2 * radius**3 + 1e-300), -1.0), 1.0)) / 3
        tension = max(tension, mean + 2 * radius * cos(angle))
        compression = max(compression, -mean - 2 * radius * cos(angle + 2 * pi / 3))
    return np.array([tension, compression])
