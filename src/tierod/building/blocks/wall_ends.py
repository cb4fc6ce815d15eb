"""Where each wall's masonry ends: one of two that meet runs through, and the other butts on it.

Walls that follow on from each other meet on the plane that halves their angle.
"""

from dataclasses import dataclass, replace
from math import radians, tan

from tierod.building.description.layout import Junction, Layout
from tierod.building.description.walls import NEAR
from tierod.core.arrays import Floats
from tierod.core.geometry import Plane

_MITRED = 0.6
"""The least cosine of the angle by which one wall turns from another that it follows on from."""


@dataclass(frozen=True)
class End:
    station: float
    skew: float = 0
    """How far it moves along the wall for each metre across it."""
    meets: int | None = None
    """The wall that it butts on, or follows on from."""
    toothing: float = 0
    """The depth of that wall's teeth in it, over the height of a course."""
    is_mitred: bool = False

    @classmethod
    def on(cls, plane: Plane, point: Floats, normal: Floats) -> "End":
        """Where the upright plane through a point cuts a wall."""
        facing = float(plane.along @ normal)
        return cls(
            float((point - plane.origin) @ normal) / facing, -float(plane.across @ normal) / facing
        )


class WallEnds:
    def __init__(self, layout: Layout, walls: set[int]) -> None:
        self.layout, self.walls = layout, walls

    def stretches(self, wall: int, storey: int) -> list[tuple[End, End]]:
        """One, or more where other walls cross it."""
        ends = [self._end(wall, storey, sense) for sense in (-1, 1)]
        crossings = [
            self._butt(wall, junction, storey, sense)
            for junction in self._junctions(wall, storey)
            if not self.sense_at(wall, junction) and not self.runs_through(wall, junction)
            for sense in (1, -1)
        ]
        cuts = [ends[0], *sorted(crossings, key=lambda end: end.station), ends[1]]
        pairs = zip(cuts[::2], cuts[1::2], strict=True)
        return [(a, b) for a, b in pairs if b.station - a.station > NEAR / 2]

    def met_at(self, wall: int, storey: int, sense: int) -> list[Junction]:
        """The junctions at its start, for a sense of -1, or at its end."""
        return [j for j in self._junctions(wall, storey) if self.sense_at(wall, j) == sense]

    def sense_at(self, wall: int, junction: Junction) -> int:
        """-1 at its start, 1 at its end, and 0 where it goes on both ways."""
        layout = self.layout
        station, length = layout.planes[wall].station(junction.point), layout.walls[wall].length
        if min(station, length - station) > layout.reach[junction.other(wall)] + NEAR:
            return 0
        return -1 if station < length / 2 else 1

    def is_mitred(self, junction: Junction) -> bool:
        a, b = (self.sense_at(w, junction) * self.layout.planes[w].along for w in junction.walls)
        return bool(a @ b < -_MITRED)

    def runs_through(self, wall: int, junction: Junction) -> bool:
        return self._rank(wall, junction) > self._rank(junction.other(wall), junction)

    def _junctions(self, wall: int, storey: int) -> list[Junction]:
        return [
            own
            for own in self.layout.junctions_of[wall]
            if own.other(wall) in self.walls and self.layout.is_at(own.other(wall), storey)
        ]

    def _rank(self, wall: int, junction: Junction) -> tuple[float, ...]:
        """One that goes on; then the taller, the gabled and the shorter, as a facade is."""
        layout, sense = self.layout, self.sense_at(wall, junction)
        elevation = layout.elevations[wall]
        goes_on = not sense or any(
            self.sense_at(wall, own) == sense and self.is_mitred(own)
            for own in layout.junctions_of[wall]
        )
        top = float(elevation.top_at(layout.planes[wall].station(junction.point)))
        sizes = (top, elevation.apex, -elevation.length, elevation.wall.thickness[0])
        return (not sense, goes_on, *(round(size, 2) for size in sizes), -wall)

    def _end(self, wall: int, storey: int, sense: int) -> End:
        elevation, met = self.layout.elevations[wall], self.met_at(wall, storey, sense)
        if not met:
            if storey > elevation.first:
                return replace(self._end(wall, storey - 1, sense), meets=None, toothing=0)
            return End(elevation.length if sense > 0 else 0)
        stops = [
            self._mitre(wall, own, sense)
            if self.is_mitred(own)
            else self._butt(wall, own, storey, sense)
            for own in met
            if self.is_mitred(own) or not self.runs_through(wall, own)
        ]
        if stops:
            return min(stops, key=lambda end: sense * end.station)
        beyond = (self._butt(wall, own, storey, -sense) for own in met)
        return replace(max(beyond, key=lambda end: sense * end.station), meets=None, toothing=0)

    def _butt(self, wall: int, junction: Junction, storey: int, sense: int) -> End:
        """On the other wall's near face, for a wall that comes up to it in that sense."""
        layout, other = self.layout, junction.other(wall)
        plane, normal = layout.planes[wall], layout.planes[other].across
        normal = normal if sense * (plane.along @ normal) > 0 else -normal
        face = junction.point - normal * layout.walls[other].thickness_at(storey) / 2
        return replace(End.on(plane, face, normal), meets=other, toothing=self._stated(junction))

    def _mitre(self, wall: int, junction: Junction, sense: int) -> End:
        """One masonry that only bends, or was drawn in two lengths, is in its own bond."""
        layout, other = self.layout, junction.other(wall)
        plane, curve = layout.planes[wall], layout.runs[wall].curve
        normal = sense * plane.along - self.sense_at(other, junction) * layout.planes[other].along
        first, second = layout.walls[wall], layout.walls[other]
        is_one = (curve is not None and curve == layout.runs[other].curve) or (
            junction.in_line
            and not (curve or layout.runs[other].curve)
            and (first.thickness[0], first.masonry[0]) == (second.thickness[0], second.masonry[0])
        )
        toothing = float("inf") if is_one else self._stated(junction)
        return replace(
            End.on(plane, junction.point, normal),
            meets=other,
            toothing=toothing if wall > other else 0,
            is_mitred=True,
        )

    def _stated(self, junction: Junction) -> float:
        """The lesser of what its two walls state, if either does."""
        stated = [
            own.toothing.overlap / own.toothing.course_height
            if own.toothing
            else tan(radians(own.bond))
            for own in (self.layout.walls[wall] for wall in junction.walls)
        ]
        return min(filter(None, stated), default=0)
