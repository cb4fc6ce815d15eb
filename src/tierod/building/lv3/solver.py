"""A frame made ready for the compiled solver, and settled under its own weight."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from scipy import sparse

from tierod.building.lv3 import damage, pushover_steps
from tierod.building.lv3.cholesky import Pattern, as_places, minimum_degree, pattern_of, places_of
from tierod.building.lv3.equilibrium import TOLERANCE, Members, SolverState, System, solve
from tierod.building.lv3.frame import SECTION, Frame, Kind, Section, stiffnesses
from tierod.building.lv3.member_state import at_rest
from tierod.building.lv3.sparse_rows import SparseRows, sparse_rows
from tierod.building.lv3.strengths import all_strengths
from tierod.core.arrays import Floats, Ints, floats
from tierod.core.errors import NoEquilibriumError
from tierod.core.phrases import say
from tierod.masonry.materials import STRESS_BLOCK


@dataclass(frozen=True)
class SettledFrame:
    frame: Frame
    order: Ints
    system: System
    settled: SolverState
    leaning_base: Floats
    """By x and y, the base shear that the leaning weights add for a unit of each unknown."""

    @property
    def forces(self) -> Floats:
        """Each member's N, s and d under gravity."""
        states = self.settled.states[: len(self.frame.members)]
        return np.column_stack([states[name] for name in ("axial", "s", "d")])

    def start(self) -> tuple[System, SolverState]:
        """Threads that share arrays fight over their reference counts, so each has its own."""
        return _copied(self.system), _copied(self.settled)

    def ordered(self, vector: Floats) -> Floats:
        return np.ascontiguousarray(vector[..., self.order])

    def square(self, matrix: Any) -> SparseRows:
        return sparse_rows(_ordered(matrix, self.order))

    def with_linear(self, system: System, matrix: Any) -> System:
        linear = _ordered(matrix, self.order)
        return system._replace(
            linear=sparse_rows(linear), linear_entries=_entries(system.pattern, linear)
        )


def is_compiled() -> bool:
    """Whether an earlier run has left the compiled solver in numba's cache."""
    dispatcher: Any = pushover_steps.pushover
    return bool(dispatcher.signatures) or any(
        Path(dispatcher.stats.cache_path).glob("pushover_steps.pushover-*.nbc")
    )


def prepare(frame: Frame, elastic_displacements: Floats) -> SettledFrame:
    """`elastic_displacements` are those under gravity, from which the nonlinear state is sought."""
    sections, strains = _with_junctions(frame)
    count, size, mean_weight = len(sections), len(frame.gravity), frame.weight / len(frame.members)
    touched = sparse.kron(sparse.eye_array(count), np.ones((1, 3))) @ abs(strains)
    coupled = touched.T @ touched + abs(frame.linear) + abs(frame.mass)
    order = minimum_degree(coupled)
    pattern, linear = pattern_of(_ordered(coupled, order)), _ordered(frame.linear, order)
    system = System(
        _members(sections, strains[:, order], sparse.csr_array(touched)[:, order], pattern),
        pattern,
        sparse_rows(linear),
        _entries(pattern, linear),
        sparse_rows((size, size)),
        np.zeros(size),
        mean_weight,
        frame.height,
        TOLERANCE * mean_weight,
        0.0,
    )
    solution = SolverState(
        elastic_displacements[order],
        np.zeros(size),
        at_rest(count),
        np.zeros((count, 3)),
        np.zeros(len(pattern.rows)),
    )
    elastic_forces = stiffnesses(sections) * (strains @ elastic_displacements).reshape(-1, 3)
    solution.states["moment"], solution.states["shear"] = all_strengths(sections, elastic_forces)
    _settle(frame, system, solution, frame.gravity[order])

    solution.leaning[:] = 0
    softening, base = frame.leaning.second_order(-solution.states["axial"])
    system = system._replace(
        second_order=sparse_rows(_ordered(softening, order)), upright=solution.u.copy()
    )
    return SettledFrame(frame, order, system, solution, np.ascontiguousarray(base[:, order]))


def _with_junctions(frame: Frame) -> tuple[np.ndarray, Any]:
    """The sections and the strains of the members, and after them of the junctions."""
    junctions = frame.junctions
    count = len(junctions.strengths)
    added = np.full(count, np.array((*Section(Kind.JUNCTION, 0), 1, 0, 0, 0), dtype=SECTION))
    added["ka"], added["tension"] = junctions.stiffnesses, junctions.strengths
    slips = sparse.kron(junctions.rows, [[1], [0], [0]])
    return np.append(frame.sections, added), sparse.vstack([frame.strains, slips], format="csr")


def _members(sections: np.ndarray, strains: Any, touched: Any, pattern: Pattern) -> Members:
    touched = touched.sorted_indices()
    counts, dofs = np.diff(touched.indptr), touched.indices
    member = np.repeat(np.arange(len(counts)), counts)
    by_dof = np.column_stack([strains[3 * member + j, dofs] for j in range(3)])
    pairs = {count: np.triu_indices(count) for count in set(counts.tolist())}
    columns, rows = (
        dofs[
            np.concatenate(
                [at + pairs[n][side] for at, n in zip(touched.indptr, counts, strict=False)]
            )
        ]
        for side in (0, 1)
    )
    places = places_of(pattern, rows, columns)
    return Members(sections, as_places(touched.indptr), as_places(dofs), by_dof, places)


def _settle(frame: Frame, system: System, solution: SolverState, gravity: Floats) -> None:
    sections, states = system.members.sections, solution.states
    while converged := solve(system, solution, gravity, np.zeros(len(gravity))).converged:
        damage.commit(sections, states, False)
        # A spandrel that its own load cracks must do so now, and not as a drop in the first step.
        if not damage.lose_strength(sections, states, True):
            break
    capacity = STRESS_BLOCK * sections["fd"] * sections["width"] * sections["thickness"]
    usage = -states["axial"] / np.where(
        (capacity > 0) & (sections["kind"] == Kind.PIER), capacity, np.inf
    )
    if usage.max() > 0.999:
        name = frame.name_of(int(usage.argmax()))
        raise NoEquilibriumError(say("Under its own weight, {name} crushes.", name=name), True)
    if not converged:
        bent = np.abs(states["rotation_sum"]) + np.abs(states["rotation_difference"])
        bent *= sections["kind"] < Kind.TIE
        name = frame.name_of(int(bent.argmax()))
        raise NoEquilibriumError(
            say("The frame cannot carry its own weight: {name} gives way.", name=name)
        )
    for column, name in enumerate(("stretch", "rotation_sum", "rotation_difference")):
        solution.reference[:, column] = states[name]


def _copied(value: Any) -> Any:
    if isinstance(value, tuple):
        return type(value)(*map(_copied, value))
    return value.copy() if isinstance(value, np.ndarray) else value


def _ordered(matrix: Any, order: Ints) -> Any:
    return sparse.csr_array(matrix)[order][:, order]


def _entries(pattern: Pattern, matrix: Any) -> Floats:
    lower = sparse.coo_array(sparse.tril(matrix))
    lower.eliminate_zeros()
    places = places_of(pattern, lower.row, lower.col)
    return floats(np.bincount(places, lower.data, len(pattern.rows)))
