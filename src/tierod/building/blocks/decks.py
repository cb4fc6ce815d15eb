"""Floors and roofs. They weigh on their walls, and grip them by friction and by anchors.

A rigid deck is one body in plan. Any other is a row of bands along its span, which push each
other across it and pass along it only the shear that the file states.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import ceil

import numpy as np
import shapely

from tierod.building.blocks.bonding import BodyAt
from tierod.building.blocks.model import Links, Loads
from tierod.building.description.coverings import Floor, Roof, span_directions
from tierod.building.description.rooms import Cover
from tierod.building.description.slopes import Slopes
from tierod.building.gravity.bearings import Bearing, divided, middles
from tierod.building.gravity.takedown import TakeDown
from tierod.core.arrays import Floats, Ints, floats
from tierod.core.geometry import left_of

_BAND = 1.5
"""In m."""


@dataclass(frozen=True)
class DeckBodies:
    centres: Floats
    freedoms: list[bool]
    loads: list[Loads]
    links: list[Links]


def points_of(bearing: Bearing, gravity: TakeDown) -> Floats:
    plane = gravity.supports.plane(bearing.support)
    return np.column_stack([plane.points(bearing.stations), bearing.z])


class Deck:
    def __init__(self, cover: Cover, gravity: TakeDown, body_at: BodyAt, first: int) -> None:
        """Its bodies are numbered from `first`."""
        assert isinstance(cover.part, Floor | Roof)
        self.cover, self.part, self.gravity = cover, cover.part, gravity
        self.body_at, self.first = body_at, first
        self.along = self._span()
        self.across = left_of(self.along)
        places = shapely.get_coordinates(cover.shape) @ self.across
        count = 1 if self.part.kind == "rigid" else ceil(np.ptp(places) / _BAND - 1e-6)
        self.edges = np.linspace(places.min(), places.max(), count + 1)

    def bodies(self, bearings: Sequence[Bearing], walls: set[int], friction: float) -> DeckBodies:
        loads, links = [], list(self._anchors(walls))
        for bearing in bearings:
            points = points_of(bearing, self.gravity)
            weights = bearing.weights @ self.gravity.combination
            blocks = self.body_at(points, bearing.support)
            loads += [
                Loads.of(blocks, points, weights, inertia=0),
                Loads.of(self._bands(points), points, inertia=weights),
            ]
            seat = self.gravity.supports.half_width(bearing.support, float(bearing.z.mean()) - 0.01)
            links.append(self._grips(blocks, points, friction * weights, seat))
        centre = floats(self.cover.shape.centroid.coords[0])
        places = centre + np.outer(middles(self.edges) - centre @ self.across, self.across)
        z = self.gravity.layout.levels[self.cover.level - 1]
        centres = np.column_stack([places, np.full(len(places), z)])
        most = sum(float(own.strengths.sum()) for own in links) * (1 + 1 / friction)
        freedoms = [True, True, False, False, False, self.part.kind == "rigid"]
        return DeckBodies(centres, freedoms, loads, [*links, *self._between_bands(centres, most)])

    def _span(self) -> Floats:
        part = self.part
        if isinstance(part, Roof) and part.ridge:
            slopes = Slopes(part, self.cover.shape)
            return slopes.along if part.structure == "purlins" else slopes.across
        return span_directions(part.span or 0)[0]

    def _bands(self, points: Floats) -> Ints:
        return self.first + np.searchsorted(self.edges[1:-1], points[:, :2] @ self.across + 1e-7)

    def _grips(self, blocks: Ints, points: Floats, strengths: Floats, reach: float) -> Links:
        """One for each block and band."""
        chosen = strengths > 0
        pairs, own = np.unique(
            np.column_stack([blocks, self._bands(points)])[chosen], axis=0, return_inverse=True
        )
        totals = np.bincount(own, strengths[chosen])
        places = [np.bincount(own, (strengths * axis)[chosen]) / totals for axis in points.T]
        return Links.of(pairs, np.column_stack(places)[:, None], 0, totals, reach)

    def _between_bands(self, centres: Floats, most: float) -> Iterator[Links]:
        numbers = self.first + np.arange(len(centres))
        pairs, ends = np.column_stack([numbers[:-1], numbers[1:]]), centres[1:, None]
        span = self.cover.shape.area / np.ptp(self.edges)
        for way, strength in (
            (self.across, most),
            (self.along, (self.part.shear_strength or 0) * span),
        ):
            for sense in (1, -1) if strength else ():
                yield Links.of(pairs, ends, np.append(sense * way, 0), strength)

    def _anchors(self, walls: set[int]) -> Iterator[Links]:
        layout, cover, part = self.gravity.layout, self.cover, self.part
        for number in sorted(walls.intersection(layout.walls_near(cover.shape))):
            wall, elevation = layout.walls[number], layout.elevations[number]
            if not (wall.anchors or wall.gable_anchors):
                continue
            edges = divided([0, elevation.length])
            places, tops = (
                layout.planes[number].points(middles(edges)),
                elevation.top_at(middles(edges)),
            )
            is_beside = shapely.dwithin(cover.shape, shapely.points(places), 0.05)
            level = layout.levels[cover.level - 1]
            rows = [
                (own.force, level + 0 * tops) for own in wall.anchors if own.level == cover.level
            ]
            if wall.gable_anchors and isinstance(part, Roof) and elevation.last == cover.level:
                z = Slopes(part, cover.shape).z(places) if part.ridge else part.eaves + 0 * tops
                rows.append((wall.gable_anchors, z))
            for force, z in rows if is_beside.any() else ():
                points = np.column_stack([places, np.minimum(z, tops)])
                blocks = self.body_at(points, ("wall", number))
                strengths = force * np.diff(edges) * is_beside
                yield self._grips(blocks, points, strengths, elevation.thickness_at(level) / 2)
