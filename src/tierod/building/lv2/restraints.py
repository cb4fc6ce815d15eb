"""What ties, ring beams and anchors hold of a wall. Each holds only what it reaches.

A tie holds the wall at its plate. Between two ties the wall must span by itself, as a flat arch.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby, pairwise
from math import inf, sqrt

import numpy as np

from tierod.building.basis.basis import Basis
from tierod.building.description.coverings import Roof
from tierod.building.description.rooms import Cover
from tierod.building.description.slopes import Slopes
from tierod.building.description.ties import TIES, Tie, TieLaw
from tierod.building.lv2.faces import Bay, Face
from tierod.building.lv2.strip import Restraint, Strip
from tierod.core.arrays import floats
from tierod.core.geometry import cross
from tierod.masonry.panels import FRICTION

SQUARE = 0.7
"""The sine of the least angle at which a cross wall's tie holds a wall."""
_OVERHANG = 1.0
"""In m, or twice the wall's thickness if that is more: how far a plate holds beyond itself."""
_MILD_STEEL = 235
_PROP = TieLaw(1e5, 1e5, 0, inf)


@dataclass(frozen=True)
class Plate:
    """The end of a tie on the wall that it holds, or of a cross wall that props it."""

    station: float
    level: int
    law: TieLaw
    is_prop: bool = False


def flat_arch_load(force: float, lever: float, span: float) -> float:
    """In kN in all: the even load that a three-hinged arch carries, W = 8 H f / L."""
    return 8 * force * lever / span


def lever_after_stretch(lever: float, span: float, strain: float) -> float:
    """In m: the rise left to a flat arch whose tie has stretched, sqrt(f^2 - strain L^2 / 2)."""
    return sqrt(max(lever**2 - strain * span**2 / 2, 0))


def tie_carriers(face: Face) -> list[tuple[float, int]]:
    """The cross walls whose ties would hold this face: those that end on it, from behind."""
    layout, found = face.layout, []
    for station, other in face.sides_behind(0, face.elevation.length):
        plane, (low, high) = layout.planes[other], layout.extents[other]
        on_other = plane.station(face.plane.point(station))
        ends_here = min(on_other - low, high - on_other) <= layout.reach[face.number] + 0.1
        if ends_here and abs(cross(face.plane.along, plane.along)) > SQUARE:
            found.append((station, other))
    return found


class Holding:
    def __init__(self, face: Face, basis: Basis) -> None:
        self.face, self.basis, self.layout = face, basis, face.layout

    @cached_property
    def plates(self) -> list[Plate]:
        face, found = self.face, []
        for station, other in tie_carriers(face):
            carrier = self.layout.walls[other]
            square = abs(cross(face.plane.along, self.layout.planes[other].along))
            for own in (own for own in carrier.ties if own.level in face.elevation.storeys):
                above = float(face.elevation.top_at(station)) - self.layout.levels[own.level - 1]
                tie = own.tie.changed(length=carrier.length)
                law = self._law(tie, own.level, above).scaled(square)
                found.append(Plate(station, own.level, law))
        for station, other in face.walls_ahead():
            levels = set(self.layout.elevations[other].storeys) & set(face.elevation.storeys)
            found += [Plate(station, level, _PROP, True) for level in sorted(levels)]
        return [plate for plate in found if plate.law.strength]

    def of_whole(self, bays: list[Bay]) -> tuple[Restraint, ...]:
        """On a stretch that turns as one block, with every tie on it at full strength."""
        start, end = bays[0].start - 0.5, bays[-1].end + 0.5
        plates = (
            plate for plate in self.plates if start <= plate.station <= end and not plate.is_prop
        )
        return (
            *(Restraint(self._z(plate.level), plate.law) for plate in plates),
            *self._spread(bays),
        )

    def of_bay(self, bay: Bay, strip: Strip) -> tuple[Restraint, ...]:
        """Its share of the plates on either side, as far as the wall can span to them."""
        found = []
        for level in sorted({plate.level for plate in self.plates}):
            if law := self._between_plates(bay, strip, level):
                found.append(Restraint(self._z(level), law))
        return (*found, *self._spread([bay]))

    def keyed(self, bay: Bay, strip: Strip) -> Iterator[Restraint]:
        """The friction on the cracks that would part a bay from the rest of its wall.

        Circolare eq. C8.7.1.2, in the bands with no opening, each pressed by its own weight alone.
        """
        face, whole = self.face, bay.end - bay.start - 1e-6
        cracks = (bay.start > 1e-6) + (bay.end < face.elevation.length - 1e-6)
        for is_solid, band in groupby(strip.courses, lambda course: course.length > whole):
            if is_solid and cracks:
                courses = list(band)
                bottom, height = courses[0].bottom, courses[-1].top - courses[0].bottom
                thickness = min(course.thickness for course in courses)
                masonry = self.basis.masonry[
                    face.wall.masonry_at(face.elevation.storey_at(bottom + height))
                ]
                grip = FRICTION * thickness * masonry.weight / masonry.interlocking
                force = cracks * 0.4 * grip * height**2
                yield Restraint(bottom + height / 3, TieLaw(force, force, 0, thickness / 2))

    def is_propped(self, bays: list[Bay]) -> bool:
        start, end = bays[0].start - 0.5, bays[-1].end + 0.5
        return any(plate.is_prop and start <= plate.station <= end for plate in self.plates)

    def is_between_plates(self, bay: Bay) -> bool:
        return any(self._span_round(bay, plate.level) for plate in self.plates)

    def held_heights(self, bay: Bay) -> list[float]:
        """Those at which something holds it, however weakly."""
        levels = {plate.level for plate in self.plates if self._span_round(bay, plate.level)}
        return [*map(self._z, levels), *(restraint.z for restraint in self._spread([bay]))]

    def _z(self, level: int) -> float:
        return min(self.layout.levels[level - 1], self.face.elevation.apex)

    def _law(self, tie: Tie, level: int, above: float) -> TieLaw:
        wall = self.face.wall
        masonry = self.basis.design(wall.masonry_at(level))
        return tie.law(masonry, wall.thickness_at(level), self.basis.tables, above)

    def _spread(self, bays: list[Bay]) -> Iterator[Restraint]:
        """Anchors and ring beams, which hold every metre."""
        face, wall = self.face, self.face.wall
        for level in face.elevation.storeys:
            force = 0.0
            for bay in bays if wall.anchors or wall.ring_beams else ():
                length = bay.end - bay.start
                if self._anchorages(bay, level):
                    force += length * sum(a.force for a in wall.anchors if a.level == level)
                force += length * self._of_ring_beams(bay, level)
            if force:
                yield Restraint(self._z(level), self._law(Tie(force=force), level, 0))
        if wall.gable_anchors:
            yield from self._of_verge(bays, wall.gable_anchors)

    def _anchorages(self, bay: Bay, level: int) -> list[Cover]:
        face = self.face
        covers = (c for side in (1, -1) for c in face.covers_beside(bay, level, side))
        return [cover for cover in covers if face.gravity.can_hold_back(cover, face.number)]

    def _of_verge(self, bays: list[Bay], force: float) -> Iterator[Restraint]:
        """Along the roof's line. What rises above that is not held."""
        elevation = self.face.elevation
        for bay in bays:
            stations = bay.start + (bay.end - bay.start) * floats([1, 3, 5, 7]) / 8
            points = self.face.plane.points(stations)
            roofs = [
                Slopes(own.part, own.shape).z(points)
                if own.part.ridge
                else 0 * stations + own.part.eaves
                for own in self._anchorages(bay, elevation.last)
                if isinstance(own.part, Roof)
            ]
            if roofs:
                law = self._law(Tie(force=force * (bay.end - bay.start) / 4), elevation.last, 0)
                heights = np.minimum(elevation.top_at(stations), np.max(roofs, axis=0))
                yield from (Restraint(z, law) for z in heights.tolist())

    def _of_ring_beams(self, bay: Bay, level: int) -> float:
        """In kN/m. A ring beam spans between the cross walls round whose corners it turns."""
        beams = [beam for beam in self.face.wall.ring_beams if beam.level == level]
        corners = [
            station
            for station, other in self.layout.crossings(self.face.number)
            if any(beam.level == level for beam in self.layout.walls[other].ring_beams)
        ]
        spans = (b - a for a, b in pairwise(corners) if a < bay.middle <= b)
        return sum(beam.holding(span) / span for span in spans for beam in beams)

    def _stations(self, level: int) -> list[float]:
        return sorted({round(plate.station, 3) for plate in self.plates if plate.level == level})

    def _span_round(self, bay: Bay, level: int) -> tuple[float, float] | None:
        """The plates before and after a bay; the same one twice for a short overhang."""
        stations = self._stations(level)
        reach = max(_OVERHANG, 2 * self.face.wall.thickness_at(level))
        for s in (stations[0], stations[-1]):
            if max(abs(bay.start - s), abs(bay.end - s)) <= reach:
                return s, s
        return next(((a, b) for a, b in pairwise(stations) if a < bay.middle <= b), None)

    def _between_plates(self, bay: Bay, strip: Strip, level: int) -> TieLaw | None:
        if (span := self._span_round(bay, level)) is None:
            return None
        length, stations, laws = bay.end - bay.start, self._stations(level), []
        for end in span:
            i = stations.index(end)
            near = stations[max(i - 1, 0) : i + 2]
            held = max((near[-1] - near[0]) / 2, length / 2)
            here = (p for p in self.plates if p.level == level and abs(p.station - end) < 1e-3)
            laws += [plate.law.scaled(length / (2 * held)) for plate in here]
        law = TieLaw.together(laws)
        # A flat arch snaps through once it has moved by half its thickness.
        snaps = self.face.wall.thickness_at(level) / 2
        law = replace(law, breaking_stretch=min(law.breaking_stretch, snaps))
        if span[0] == span[1]:
            return law
        arched = self._arch_load(strip, level, span[1] - span[0]) * length / (span[1] - span[0])
        return law.scaled(min(arched / law.strength, 1)) if arched > 0 else None

    def _arch_load(self, strip: Strip, level: int, span: float) -> float:
        """What the band at a level carries to the plates: by its interlock, and by ties along it.

        The interlock's tension is mu sigma / phi (Circolare eq. C8.7.1.15, without cohesion), and
        has half the thickness as its lever.
        """
        face, z = self.face, (0, *self.layout.levels, float("inf"))
        masonry, thickness = (
            self.basis.design(face.wall.masonry_at(level)),
            face.wall.thickness_at(level),
        )
        low, high = (z[level - 1] + z[level]) / 2, (z[level] + z[level + 1]) / 2
        whole, interlock, depth = max(course.length for course in strip.courses), 0.0, 0.0
        for course in (course for course in strip.courses if course.length > whole - 1e-6):
            bottom, top = max(course.bottom, low), min(course.top, high)
            if top > bottom:
                per_metre = float(strip.weight_above(floats([(bottom + top) / 2]))[0]) / whole
                interlock += FRICTION / masonry.interlocking * per_metre * (top - bottom)
                depth += top - bottom
        if not depth:
            return 0
        above = face.elevation.eaves - z[level]
        tied = sum(
            self._law(own.tie, level, above).strength
            for own in face.wall.ties
            if own.level == level
        )
        tied = min(tied, masonry.crushing * depth * thickness / 2)
        rise = thickness - tied / (masonry.crushing * depth)
        rise = lever_after_stretch(
            rise, span, _MILD_STEEL / self.basis.tables[TIES].cell("modulus")
        )
        return flat_arch_load(interlock, thickness / 2, span) + flat_arch_load(tied, rise, span)
