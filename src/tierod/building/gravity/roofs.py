"""What a roof puts on its walls, by the kind of its structure."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from tierod.building.description.coverings import Roof, span_directions
from tierod.building.description.rooms import Cover
from tierod.building.description.slopes import Slopes
from tierod.building.gravity.bearings import Bearing, Support, Supports
from tierod.building.gravity.spans import (
    MOST_OVERHANG,
    crossings_of,
    source_of,
    strips_of,
    tributary,
)
from tierod.core.arrays import Floats, floats
from tierod.core.errors import PartError

REACHES = 0.6
"""In m: a wall whose top comes this near to the roof can carry it."""
_LEAST_PROPPED = 0.4


def roof_bearings(cover: Cover, supports: Supports) -> Iterator[Bearing]:
    roof = cover.part
    assert isinstance(roof, Roof)
    weight = roof.cases() * cover.area
    if roof.ridge is None:
        along = span_directions(roof.span or 0)[0]
        yield from tributary(cover, cover.shape, along, weight, supports)
    else:
        yield from _Pitched(cover, roof, supports).bearings(weight / cover.shape.area)


class _Pitched:
    def __init__(self, cover: Cover, roof: Roof, supports: Supports) -> None:
        self.cover, self.roof, self.supports = cover, roof, supports
        self.slopes = Slopes(roof, cover.shape)

    def bearings(self, pressure: Floats) -> Iterator[Bearing]:
        slopes, structure = self.slopes, self.roof.structure
        if structure in ("purlins", "propped_rafters") and not slopes.hips:
            along = slopes.along if structure == "purlins" else slopes.across
            weight = pressure * self.cover.shape.area
            shape, lines = self.cover.shape, self._lines(self.cover.shape)
            found = list(
                tributary(
                    self.cover, shape, along, weight, self.supports, self._reaches, slopes.z, lines
                )
            )
            if structure == "propped_rafters" and len(slopes.pitches) == 2:
                self._check_propped(found)
            yield from found
            return
        # Hip rafters lean on the ridge and thrust, unless a truss ties them.
        thrusts = structure != "trusses"
        for region, downhill in slopes.hips:
            yield from self._to_eaves(region, downhill, pressure * region.area, thrusts)
        half = pressure * sum(region.area for region, _ in slopes.pitches) / 2
        if len(slopes.pitches) == 2:
            first, second = (self._to_eaves(*pitch, half, thrusts) for pitch in slopes.pitches)
            yield from _leaning_together(first, second)
            return
        ((region, downhill),) = slopes.pitches
        if not thrusts:
            yield from self._to_eaves(region, downhill, half, False)
            yield from self._to_eaves(self.cover.shape, -downhill, half, False)
            return
        # A lean-to's rafters stand on the eaves, and only push against the high wall.
        feet = self._to_eaves(region, downhill, 2 * half, True)
        thrust = sum(foot.thrusts.sum(axis=0) for foot in feet)
        yield from feet
        for head in self._to_eaves(self.cover.shape, -downhill, floats(thrust), False):
            yield replace(head, weights=0 * head.weights, thrusts=head.weights)

    def _check_propped(self, bearings: list[Bearing]) -> None:
        """Props between the eaves carry about half of a roof."""
        upper = self.roof.eaves + self.slopes.rise / 3
        on_props = sum(float(own.weights[own.z > upper].sum()) for own in bearings)
        if on_props < _LEAST_PROPPED * sum(float(own.weights.sum()) for own in bearings):
            place = self.supports.layout.axes.place(self.slopes.ends.mean(axis=0))
            raise PartError(
                self.cover.place,
                f'Roof "{self.roof.name}" has no wall to prop its rafters near {place}. Give that '
                "wall its `top`; or write `purlins` for a ridge beam on the gables, or `rafters`",
            )

    def _to_eaves(
        self, region: Any, downhill: Floats, weight: Floats, thrusts: bool
    ) -> list[Bearing]:
        """All of one slope goes to the last support down it.

        A rafter that leans on its head thrusts H = V a / (2 f), for a run a and a rise f.
        """
        supports, slopes = self.supports, self.slopes
        lines = self._lines(region)
        strips = strips_of(region, downhill, lines, supports)

        def is_held(first: Floats, last: Floats) -> np.ndarray:
            return strips.ends - last <= MOST_OVERHANG

        # A strip at the tip of a hip may lie wholly in the overhang, so it looks further up.
        reaching = replace(strips, starts=np.minimum(strips.starts, strips.ends - MOST_OVERHANG))
        crossings, loose = crossings_of(reaching, lines, supports, is_held, self._reaches_eaves)
        if loose.size:
            place = supports.layout.axes.place(strips.middle(int(loose[len(loose) // 2])))
            raise PartError(
                self.cover.place,
                f'Roof "{self.roof.name}" has no wall or beam at its eaves, near {place}. Check '
                "its outline, its eaves and its ridge",
            )
        index, weights = crossings.column(True), np.outer(strips.areas / strips.areas.sum(), weight)
        runs = np.maximum(crossings.places[index] - slopes.head(downhill), 0)
        ratios = thrusts * runs / (2 * slopes.rise)
        return [
            supports.bearing(
                source_of(self.cover),
                support,
                stations,
                weights[chosen],
                z=slopes.z(supports.plane(support).points(stations), at_eaves=True),
                side=supports.side_of(support, -downhill),
                thrusts=weights[chosen] * ratios[chosen, None],
                directions=downhill,
            )
            for support, chosen in crossings.by_support(index)
            for stations in [crossings.stations[index][chosen]]
        ]

    def _lines(self, region: Any) -> list[Support]:
        """With the walls that start above the eaves, on which the head of a lean-to may rest."""
        layout, ridge = self.supports.layout, self.roof.eaves + self.slopes.rise
        higher = (
            Support("wall", wall)
            for wall in layout.walls_near(region, MOST_OVERHANG)
            if layout.walls[wall].carries_floors and layout.elevations[wall].foot < ridge
        )
        level = self.supports.lines_near(region, self.cover.level, MOST_OVERHANG)
        return list(dict.fromkeys([*level, *higher]))

    def _tops(self, support: Support, stations: Floats) -> Floats:
        layout = self.supports.layout
        if support.kind == "wall":
            return layout.elevations[support.number].top_at(stations)
        return np.full(len(stations), layout.levels[self.cover.level - 1])

    def _reaches(self, support: Support, stations: Floats) -> np.ndarray:
        heights = self.slopes.z(self.supports.plane(support).points(stations))
        return self._tops(support, stations) >= heights - REACHES

    def _reaches_eaves(self, support: Support, stations: Floats) -> np.ndarray:
        return self._tops(support, stations) >= self.roof.eaves - REACHES


def _leaning_together(first: list[Bearing], second: list[Bearing]) -> Iterator[Bearing]:
    """Two pitches make a three-hinged frame, with one thrust: H = V a b / ((a + b) f)."""
    own = [sum(float(bearing.thrusts.sum()) for bearing in pitch) for pitch in (first, second)]
    for pitch, other in ((first, own[1]), (second, own[0])):
        factor = 2 * other / sum(own) if sum(own) else 0
        yield from (replace(bearing, thrusts=factor * bearing.thrusts) for bearing in pitch)
