"""The take-down's weights, masses and thrusts, on the nodes of the mesh. In kN."""

from dataclasses import dataclass

import numpy as np

from tierod.building.gravity.bearings import Bearing, Support, divided, middles
from tierod.building.gravity.takedown import TakeDown
from tierod.building.solid.attachment import Attachment
from tierod.core.arrays import Floats, floats
from tierod.hazard.units import G

_UPRIGHTS = ("wall", "column")


@dataclass(frozen=True)
class Loading:
    weights: Floats
    """By node: of all that has no mesh, where it sways."""
    forces: Floats
    """By node and axis, beyond those weights: under gravity, and for 1 m/s2 along x and along y."""
    on_columns: float
    """What columns of steel, timber or concrete take to the ground, past the mesh."""


def loading_of(gravity: TakeDown, attachment: Attachment) -> Loading:
    """A weight sways where it is, and bears where the take-down sets it down."""
    return _Loader(gravity, attachment).loading()


def _is_first_hand(bearing: Bearing) -> bool:
    """Not what a beam, a wall or a column passes on, whose mass is counted where it is."""
    if bearing.source.kind == "beam":
        return bearing.support == ("beam", bearing.source.place[1])
    return bearing.source.kind not in _UPRIGHTS


class _Loader:
    def __init__(self, gravity: TakeDown, attachment: Attachment) -> None:
        self.gravity, self.attachment, self.layout = gravity, attachment, gravity.layout
        self.weights, self.bearing = np.zeros((2, attachment.count))
        self.forces = np.zeros((attachment.count, 3, 3))

    def loading(self) -> Loading:
        gravity, attachment = self.gravity, self.attachment
        for support, bearings in gravity.bearings.items():
            if bearings:
                self._add_bearings(support, list(bearings))
        for wall in attachment.meshed.walls:
            self._add_ring_beams(wall)
        for mass in (mass for mass in gravity.masses if mass.source.kind in _UPRIGHTS):
            is_column = mass.wall is None
            support = (
                Support("column", mass.source.place[1])
                if is_column
                else Support("wall", mass.wall or 0)
            )
            if not attachment.holds(support):
                z = (0, *self.layout.levels)[mass.level]
                self.weights += mass.weights @ attachment.nearest(mass.points, z)
            elif not is_column:
                plane = gravity.supports.plane(support)
                self._prop(support, (mass.points - plane.origin) @ plane.along, mass.weights)
        self.forces[:, 2, 0] = self.weights - self.bearing
        past = (load for part, load in gravity.reactions.items() if not attachment.holds(part))
        return Loading(self.weights, self.forces, float(sum(p @ gravity.combination for p in past)))

    def _add_bearings(self, support: Support, bearings: list[Bearing]) -> None:
        combination = self.gravity.combination
        stations, z, weights, ways, pushing = (
            np.concatenate([getattr(bearing, name) for bearing in bearings])
            for name in ("stations", "z", "weights", "directions", "pushing")
        )
        weights, shares = weights @ combination, self.attachment.on(support, stations, z)
        is_own = np.concatenate([np.full(len(b.z), _is_first_hand(b)) for b in bearings])
        self.weights += (weights * is_own) @ shares
        if self.attachment.holds(support):
            self.bearing += weights @ shares
            self._prop(support, stations, weights)
        if support.kind != "beam":
            thrusts = np.concatenate([bearing.net_thrusts(combination) for bearing in bearings])
            self.forces[:, :2, 0] += shares.T @ (thrusts[:, None] * ways)
            # The earth and a neighbour add inertia, though no weight, and only across their wall.
            for axis in (0, 1):
                inertia = (pushing / G * ways[:, axis])[:, None] * ways
                self.forces[:, :2, 1 + axis] += shares.T @ inertia

    def _add_ring_beams(self, wall: int) -> None:
        run = self.layout.runs[wall]
        edges = divided([0, run.wall.length])
        for beam in run.wall.ring_beams:
            z = self.layout.levels[beam.level - 1]
            weights = floats(np.diff(edges) * beam.per_metre * run.stretch)
            nodal = weights @ self.attachment.on(Support("wall", wall), middles(edges), z)
            self.weights += nodal
            self.bearing += nodal

    def _prop(self, support: Support, stations: Floats, weights: Floats) -> None:
        """The vault or the beam under a wall pushes up on its foot with all that comes down."""
        if support.kind == "wall" and self.layout.walls[support.number].rests_on:
            foot = self.layout.elevations[support.number].foot
            self.bearing -= weights @ self.attachment.on(support, stations, foot)
