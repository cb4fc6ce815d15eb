"""Beams and arches, each a simple span from one support to the next."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import shapely

from tierod.building.description.curves import ArchCurve
from tierod.building.description.layout import PARALLEL
from tierod.building.description.loads import G1
from tierod.building.description.members import Beam
from tierod.building.description.walls import NEAR
from tierod.building.gravity.arching import least_thrust, slice_edges
from tierod.building.gravity.bearings import Bearing, Source, Support, Supports, divided, middles
from tierod.building.gravity.spans import MOST_OVERHANG
from tierod.core.arrays import Floats, floats
from tierod.core.errors import PartError
from tierod.core.geometry import cross


@dataclass(frozen=True)
class Seat:
    """Where a beam rests."""

    station: float
    """Along the beam."""
    support: Support
    half_width: float
    """From the support's centre to its face, along the beam."""


def seats_of(number: int, supports: Supports) -> list[Seat]:
    """Columns and walls under it, and at its ends other beams; in order along it."""
    beam, plane = supports.beams[number], supports.beam_planes[number]
    line, z = (
        shapely.LineString([beam.start, beam.to]),
        supports.layout.levels[beam.level - 1] - NEAR,
    )
    found = [
        Seat(plane.station(supports.plane(s).origin), s, supports.half_width(s, z))
        for s in supports.columns_near(line, beam.level)
    ]
    near = (s for s in supports.lines_near(line, beam.level, NEAR) if s != ("beam", number))
    for support in sorted(
        near, key=lambda s: (s.kind != "wall", _sine(number, s, supports) < PARALLEL)
    ):
        for seat in _meetings(number, support, supports, z):
            if all(abs(seat.station - other.station) > other.half_width + NEAR for other in found):
                found.append(seat)
    found.sort(key=lambda seat: seat.station)
    if len(found) < 2 or max(found[0].station, beam.length - found[-1].station) > MOST_OVERHANG:
        is_start = not found or found[0].station > beam.length - found[-1].station
        place = supports.layout.axes.place(beam.start if is_start else beam.to)
        raise PartError(
            ("beams", number),
            f'Beam "{beam.name}" stands on nothing at {place}. End it on a wall, a column or '
            f"another beam that reaches level {beam.level}",
        )
    return found


def _sine(number: int, support: Support, supports: Supports) -> float:
    return abs(cross(supports.beam_planes[number].along, supports.plane(support).along))


def _meetings(number: int, support: Support, supports: Supports, z: float) -> Iterator[Seat]:
    plane, other = supports.beam_planes[number], supports.plane(support)
    length, sine = supports.beams[number].length, _sine(number, support, supports)
    if sine < PARALLEL:
        for s in (0, length) if support.kind == "wall" else ():
            if supports.is_over(plane.point(s)[None], support)[0]:
                yield Seat(s, support, 0)
        return
    s = cross(other.origin - plane.origin, other.along) / cross(plane.along, other.along)
    slack, on_other = (supports.reach(support) + NEAR) / sine, other.station(plane.point(s))
    if support.kind == "wall":
        is_seat = (
            -slack <= s <= length + slack and supports.is_over(plane.point(s)[None], support)[0]
        )
    else:
        is_within = 2 * NEAR < on_other < supports.length(support) - 2 * NEAR
        is_seat = is_within and min(abs(s), abs(s - length)) <= slack
    if is_seat:
        yield Seat(s, support, supports.half_width(support, z) / sine)


def own_weight(beam: Beam, seats: Sequence[Seat], unit_weight: float) -> tuple[Floats, Floats]:
    """Stations and their weights in kN. An arch is solid from its intrados up to its level."""
    if not beam.masonry:
        edges = divided(np.clip([0, beam.length, *(s.station for s in seats)], 0, beam.length))
        return middles(edges), np.diff(edges) * beam.count * beam.section.area * unit_weight
    stations, weights = [], []
    for left, right in pairwise(seats):
        curve, centre = arch_between(beam, left, right)
        half = slice_edges(0, curve.half_span)
        edges = np.concatenate([-half[:0:-1], half])
        depths = beam.rise + beam.section.depth - curve.mean_heights(edges)
        stations.append(centre + middles(edges))
        weights.append(depths * np.diff(edges) * beam.count * beam.section.width * unit_weight)
    return np.concatenate(stations), np.concatenate(weights)


def arch_between(beam: Beam, left: Seat, right: Seat) -> tuple[ArchCurve, float]:
    """The curve of an arch, and the station of its crown."""
    start, end = left.station + left.half_width, right.station - right.half_width
    return ArchCurve(max(end - start, NEAR) / 2, beam.rise), (start + end) / 2


def beam_bearings(
    number: int,
    seats: Sequence[Seat],
    loads: Sequence[Bearing],
    supports: Supports,
    combination: Floats,
) -> Iterator[Bearing]:
    """`loads` hold its own weight too. Thrusts on it pass to its seats as weights do."""
    beam, plane = supports.beams[number], supports.beam_planes[number]
    source, z = (
        Source("beam", beam.name, beam.level, ("beams", number)),
        supports.layout.levels[beam.level - 1],
    )
    places = floats([seat.station for seat in seats])
    stations = np.concatenate([bearing.stations for bearing in loads])
    weights = np.vstack([bearing.weights for bearing in loads])
    foot = z - beam.section.depth - beam.rise
    for i, seat in enumerate(seats):
        own = np.arange(len(seats)) == i
        at = supports.plane(seat.support).station(plane.point(seat.station))
        towards = 0 if 0 < i < len(seats) - 1 else plane.along * (1 if i == 0 else -1)
        side = supports.side_of(seat.support, towards * np.ones(2))
        weight = np.interp(stations, places, own) @ weights
        yield supports.bearing(
            source, seat.support, at, weight, z=foot if beam.masonry else z, side=side
        )
        for bearing in (b for b in loads if b.thrusts.any()):
            shares = np.interp(bearing.stations, places, own)
            passed = supports.bearing(
                bearing.source,
                seat.support,
                np.full(len(shares), at),
                z=bearing.z,
                thrusts=shares[:, None] * bearing.thrusts,
                directions=bearing.directions,
            )
            yield replace(passed, tied=shares * bearing.tied)
    for left, right in pairwise(seats) if beam.masonry else ():
        curve, crown = arch_between(beam, left, right)
        edges = slice_edges(0, curve.half_span)
        slices = np.searchsorted(edges, np.abs(stations - crown), side="right") - 1
        half = np.zeros((len(edges), len(G1)))
        np.add.at(half, slices, weights / 2)
        arch = least_thrust(curve, beam.section.depth, edges, half[:-1], combination)
        for seat, outwards in ((left, -plane.along), (right, plane.along)):
            yield supports.bearing(
                source,
                seat.support,
                supports.plane(seat.support).station(plane.point(seat.station)),
                z=foot + arch.height,
                side=supports.side_of(seat.support, -outwards),
                thrusts=arch.thrust,
                directions=outwards,
            )
