"""The take-down's weights, masses and thrusts, put on the frame."""

from collections.abc import Iterator, Mapping

import numpy as np
import shapely

from tierod.building.description.membranes import is_diaphragm
from tierod.building.description.walls import NEAR
from tierod.building.gravity.bearings import Bearing
from tierod.building.gravity.takedown import Mass, TakeDown
from tierod.building.lv3.diaphragms import AXES, Diaphragm
from tierod.building.lv3.frame import Builder, Row, combined, ground_sway
from tierod.building.lv3.wall_frame import WallFrame
from tierod.core.arrays import Floats, floats


def lumped(stations: Floats, values: Floats, cuts: list[float]) -> Iterator[tuple[float, float]]:
    """The centroid and the sum of the values between each cut and the next."""
    bins = np.searchsorted(np.unique(cuts), stations)
    sums, sizes = np.bincount(bins, values), np.bincount(bins, np.abs(values))
    moments = np.bincount(bins, np.abs(values) * stations)
    kept = sizes > 1e-12
    return zip((moments[kept] / sizes[kept]).tolist(), sums[kept].tolist(), strict=True)


class FrameLoading:
    """With no `diaphragms`, one wall is loaded alone, with the mass of all that it carries."""

    def __init__(
        self,
        builder: Builder,
        gravity: TakeDown,
        walls: Mapping[int, WallFrame],
        diaphragms: Mapping[int, Diaphragm],
    ) -> None:
        self.builder, self.gravity, self.walls, self.diaphragms = (
            builder,
            gravity,
            walls,
            diaphragms,
        )

    def apply(self) -> None:
        gravity = self.gravity
        spread = {c.place for c in gravity.rooms.covers if c.kind == "floor" and is_diaphragm(c)}
        for mass in gravity.masses:
            if mass.source.kind == "wall" and mass.wall is not None and mass.wall in self.walls:
                self._add_weights(
                    self.walls[mass.wall], mass.level, self._stations(mass), mass.weights, True
                )
            elif self.diaphragms and mass.source.place not in spread:
                self._add_mass(mass)
        for number, wall in self.walls.items():
            for bearing in gravity.on_wall(number):
                weights = bearing.weights @ gravity.combination
                self._add_weights(wall, bearing.source.level, bearing.stations, weights, False)
        if not self.diaphragms:
            return
        for support, reaction in gravity.reactions.items():
            if support.kind == "column":
                self._add_column(support.number, float(reaction @ gravity.combination))
        for bearing in gravity.on_uprights():
            if bearing.thrusts.any() or bearing.pushing.any():
                self._add_sideways(bearing)

    def _add_column(self, number: int, weight: float) -> None:
        """It has no strength of its own, so all that it carries leans on the walls."""
        column, levels = (
            self.gravity.supports.columns[number],
            self.gravity.layout.description.levels,
        )
        level = min(column.last_storey(levels), max(self.diaphragms))
        height = levels[level - 1] - column.foot(levels)
        self.builder.add_weight({}, weight)
        for axis in AXES:
            if height > 0 and (head := self._motion(None, level, floats(column.at), axis)):
                tilt = combined((1 / height, head), (-1 / height, ground_sway(axis)))
                self.builder.add_lean(tilt, height, weight=weight)

    def _stations(self, mass: Mass) -> Floats:
        assert mass.wall is not None
        plane = self.gravity.layout.planes[mass.wall]
        return (mass.points - plane.origin) @ plane.along

    def _add_weights(
        self, wall: WallFrame, level: int, stations: Floats, weights: Floats, is_own: bool
    ) -> None:
        level = min(level, wall.elevation.last)
        if level < wall.elevation.first:
            self.builder.add_weight({}, float(weights.sum()))
            return
        cuts = wall.cuts(level) + ([] if is_own else wall.bodies.middles(level))
        for s, weight in lumped(stations, weights, cuts):
            wall.add_weight(level, s, weight)
            if is_own or not self.diaphragms:
                wall.add_mass(level, s, weight)

    def _add_mass(self, mass: Mass) -> None:
        if not mass.level:
            return
        wall = self.walls.get(-1 if mass.wall is None else mass.wall)
        if wall and mass.level in wall.elevation.storeys:
            for s, weight in lumped(self._stations(mass), mass.weights, wall.cuts(mass.level)):
                wall.add_mass(mass.level, s, weight)
            return
        diaphragm = self.diaphragms[min(mass.level, max(self.diaphragms))]
        for point, weight in zip(mass.points, mass.weights.tolist(), strict=True):
            if not diaphragm.holds(point):
                self._add_to_nearest_wall(min(mass.level, max(self.diaphragms)), point, weight)
                continue
            for anchor, share in diaphragm.carriers(point):
                diaphragm.add_mass(anchor, share * weight)

    def _add_to_nearest_wall(self, level: int, point: Floats, weight: float) -> None:
        """At a level where no walls meet, so that its inertia is not lost."""
        lines, place = self.gravity.layout.lines, shapely.Point(point)
        distances = {
            wall: float(lines[number].distance(place))
            for number, wall in self.walls.items()
            if level in wall.elevation.storeys
        }
        nearest = [wall for wall, own in distances.items() if own < min(distances.values()) + NEAR]
        for wall in nearest:
            wall.add_mass(level, wall.plane.station(point), weight / len(nearest))

    def _add_sideways(self, bearing: Bearing) -> None:
        """A force between two levels goes to each by the lever rule, the lowest to the ground."""
        gravity, support = self.gravity, bearing.support
        wall = self.walls.get(support.number) if support.kind == "wall" else None
        plane, heights = gravity.supports.plane(support), [0, *gravity.layout.levels]
        levels = list(wall.elevation.storeys if wall else self.diaphragms)
        supported = [wall.elevation.foot if wall else 0, *(heights[level] for level in levels)]
        forces = bearing.net_thrusts(gravity.combination)[:, None] * bearing.directions
        for i, level in enumerate(levels, 1):
            shares = np.interp(bearing.z, supported, np.arange(len(supported)) == i)
            cuts = wall.cuts(level) if wall else []
            for axis, own in zip(AXES, forces.T, strict=True):
                for s, force in lumped(bearing.stations, shares * own, cuts):
                    self.builder.add_force(self._motion(wall, level, plane.point(s), axis), force)
            # The earth and a neighbour add inertia, though no weight, and only across their wall.
            for s, weight in lumped(bearing.stations, shares * bearing.pushing, cuts):
                point, way = plane.point(s), bearing.directions[0]
                self.builder.add_mass(
                    self._motion(wall, level, point, way), weight, way, point, heights[level]
                )

    def _motion(self, wall: WallFrame | None, level: int, point: Floats, way: Floats) -> Row:
        if wall:
            return wall.motion(level, wall.plane.station(point), way)
        return combined(
            *((share, a.along(way)) for a, share in self.diaphragms[level].carriers(point))
        )
