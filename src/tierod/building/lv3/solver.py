"""A frame made ready for the compiled solver, and settled under its own weight."""

from copy import deepcopy
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import reverse_cuthill_mckee

from tierod.building.lv3.equilibrium import (
    TOLERANCE,
    SolverState,
    System,
    commit,
    follow_axial_forces,
    internal_forces,
    lose_strength,
    solve,
    worst_drift,
)
from tierod.building.lv3.frame import Frame, Kind
from tierod.building.lv3.member_law import STATE
from tierod.building.lv3.skyline import CompressedRows
from tierod.core.arrays import Floats, Ints, floats
from tierod.core.errors import NoEquilibriumError
from tierod.core.phrases import say
from tierod.masonry.materials import STRESS_BLOCK

_CROWDED = 4
"""An unknown with this many times the usual number of neighbours, such as a rigid diaphragm's."""


@dataclass(frozen=True)
class SettledFrame:
    frame: Frame
    order: Ints
    system: System
    settled: SolverState

    def start(self) -> SolverState:
        return deepcopy(self.settled)

    def ordered(self, vector: Floats) -> Floats:
        return np.ascontiguousarray(vector[..., self.order])

    def compressed(self, matrix: Any) -> CompressedRows:
        return _compressed(matrix, self.order)

    def with_linear(self, matrix: Any, viscosity: float) -> System:
        return _with_linear(self.system, matrix, self.order)._replace(viscosity=viscosity)


def is_compiled() -> bool:
    """Whether an earlier run has left the compiled solver in numba's cache."""
    from pathlib import Path

    from tierod.building.lv3.drivers import pushover

    dispatcher: Any = pushover
    return bool(dispatcher.signatures) or any(
        Path(dispatcher.stats.cache_path).glob("drivers.pushover-*.nbc")
    )


def prepare(frame: Frame, elastic_displacements: Floats) -> SettledFrame:
    """`elastic_displacements` are those under gravity, from which the nonlinear state is sought."""
    count = len(frame.members)
    touched = sparse.kron(sparse.eye_array(count), np.ones((1, 3))) @ abs(frame.strains)
    pattern = (touched.T @ touched + abs(frame.linear) + abs(frame.masses.matrix)).tocsr()
    order = _narrow_order(pattern)
    pattern = (pattern[order][:, order] + sparse.eye_array(len(order))).tocsr()
    first = np.minimum.reduceat(pattern.indices, pattern.indptr[:-1]).astype(np.int64)
    offset = np.cumsum(np.arange(len(first)) - first + 1) - 1 - np.arange(len(first))

    touched = sparse.csr_array(touched)[:, order].sorted_indices()
    dofs = np.full((count, np.diff(touched.indptr).max()), -1)
    members = np.repeat(np.arange(count), np.diff(touched.indptr))
    slots = np.arange(touched.nnz) - touched.indptr[members]
    dofs[members, slots] = touched.indices
    strains = np.zeros((*dofs.shape, 3))
    for j in range(3):
        strains[members, slots, j] = frame.strains[3 * members + j, order[touched.indices]]

    empty = np.zeros(0, dtype=np.int64)
    bare = System(
        frame.sections,
        dofs,
        strains,
        CompressedRows(empty, empty, floats([])),
        first,
        offset,
        floats([]),
        TOLERANCE * frame.weight,
        0.0,
    )
    system = _with_linear(bare, frame.linear, order)
    states = np.zeros(count, dtype=STATE)
    states["stiffness"], states["moment"], states["shear"] = 1, np.inf, np.inf
    places, forces = np.zeros(count, dtype=np.int64), np.zeros((count, 3))
    solution = SolverState(
        elastic_displacements[order],
        states,
        forces.copy(),
        forces,
        places,
        forces.copy(),
        system.linear_skyline.copy(),
        places - 1,
    )
    _settle(frame, system, solution, frame.gravity[order])
    return SettledFrame(frame, order, system, solution)


def _settle(frame: Frame, system: System, solution: SolverState, gravity: Floats) -> None:
    internal_forces(system, solution)
    solution.states["moment"] = solution.states["shear"] = 0
    follow_axial_forces(system, solution, True)
    ratios, no_pattern = np.zeros(len(frame.members)), np.zeros(len(gravity))
    while converged := solve(system, solution, gravity, no_pattern, 0.0).converged:
        commit(system, solution, 0.0)
        # A spandrel that its own load cracks must do so now, and not as a drop in the first step.
        worst_drift(system, solution, ratios)
        if not lose_strength(system, solution, ratios * (frame.groups < 0), 1.0):
            break
    sections = frame.sections
    capacity = STRESS_BLOCK * sections["fd"] * sections["width"] * sections["thickness"]
    usage = -solution.forces[:, 0] / np.where(capacity > 0, capacity, np.inf)
    if usage.max() > 0.999:
        name = frame.name_of(int(usage.argmax()))
        raise NoEquilibriumError(say("Under its own weight, {name} crushes.", name=name), True)
    if not converged:
        bent = np.abs(solution.strains[:, 1]) * (sections["kind"] != Kind.TIE)
        name = frame.name_of(int(bent.argmax()))
        raise NoEquilibriumError(
            say("The frame cannot carry its own weight: {name} gives way.", name=name)
        )
    solution.reference[:] = solution.strains


def _narrow_order(pattern: Any) -> Ints:
    """Crowded unknowns go last, where their long rows cost least, and the rest into a band."""
    neighbours = np.diff(pattern.indptr)
    is_crowded = neighbours > _CROWDED * np.median(neighbours)
    rest = np.flatnonzero(~is_crowded)
    band = reverse_cuthill_mckee(pattern[rest][:, rest].tocsr(), symmetric_mode=True)
    return np.concatenate([rest[band], np.flatnonzero(is_crowded)])


def _compressed(matrix: Any, order: Ints) -> CompressedRows:
    rows = sparse.csr_array(matrix)[order][:, order]
    return CompressedRows(
        rows.indptr.astype(np.int64), rows.indices.astype(np.int64), floats(rows.data)
    )


def _with_linear(system: System, matrix: Any, order: Ints) -> System:
    pointers, columns, values = linear = _compressed(matrix, order)
    rows = np.repeat(np.arange(len(order)), np.diff(pointers))
    lower = (columns <= rows) & (values != 0)
    skyline = np.zeros(system.offset[-1] + len(order))
    np.add.at(skyline, system.offset[rows[lower]] + columns[lower], values[lower])
    return system._replace(linear=linear, linear_skyline=skyline)
