"""Stiffness that is not the masonry's, as springs between nodes. In kN and m."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.sparse import coo_array, csr_array, diags_array, kron, vstack

from tierod.core.arrays import Floats, floats


@dataclass(frozen=True)
class Coupling:
    matrix: Any
    """For x, y and z of the mesh's nodes, and then of `points`."""
    points: Floats
    """The nodes of the floors, which move only in plan."""


class Springs:
    """Each is a row, which turns the displacements into its stretch, and a stiffness."""

    def __init__(self, nodes: int) -> None:
        self._nodes, self._points = nodes, np.zeros((0, 3))
        self._rows: list[Any] = []
        self._stiffnesses: list[Floats] = []

    @property
    def nodes(self) -> int:
        return self._nodes + len(self._points)

    def add_nodes(self, points: Floats) -> None:
        self._points = np.vstack([self._points, points])

    def along(self, shares: Any, ways: Floats) -> Any:
        """Rows for the motion of points, each of some shares of the nodes, along ways in plan."""
        own, ways = coo_array(shares), np.broadcast_to(ways, (shares.shape[0], 2))
        rows, columns = np.repeat(own.row, 2), (3 * own.col[:, None] + np.arange(2)).ravel()
        values = (own.data[:, None] * ways[own.row]).ravel()
        return csr_array((values, (rows, columns)), (len(ways), 3 * self.nodes))

    def add(self, rows: Any, stiffnesses: Any) -> None:
        self._rows.append(rows)
        self._stiffnesses.append(floats(np.broadcast_to(stiffnesses, rows.shape[0])))

    def coupling(self, turn: Floats) -> Coupling | None:
        """In other axes, in which a point p of these is at p @ turn."""
        if not self._rows:
            return None
        for rows in self._rows:
            rows.resize((rows.shape[0], 3 * self.nodes))
        rows = vstack(self._rows, "csr") @ kron(diags_array(np.ones(self.nodes)), turn, "csr")
        matrix = rows.T @ diags_array(np.concatenate(self._stiffnesses)) @ rows
        return Coupling(coo_array(matrix), floats(self._points @ turn))
