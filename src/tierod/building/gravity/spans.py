"""Coverings that span one way, cut into strips that hand their load to what they cross."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from tierod.building.description.coverings import Floor, Stair, span_directions
from tierod.building.description.rooms import Cover
from tierod.building.gravity.bearings import (
    Bearing,
    PointLoads,
    Source,
    Support,
    Supports,
    divided,
    middles,
)
from tierod.core.arrays import Floats, floats
from tierod.core.errors import PartError
from tierod.core.geometry import left_of

MOST_OVERHANG = 1.5
_SLIVER = 1e-3

Admits = Callable[[Support, Floats], np.ndarray]
"""At which of these stations a support can take a covering's load."""


def source_of(cover: Cover) -> Source:
    return Source(cover.kind, cover.name, cover.level, cover.place)


@dataclass(frozen=True)
class Strips:
    """Lines along a span. Places on them are distances t along it, in m."""

    along: Floats
    offsets: Floats
    """Across the span."""
    widths: Floats
    starts: Floats
    ends: Floats

    @property
    def across(self) -> Floats:
        return left_of(self.along)

    @property
    def areas(self) -> Floats:
        return self.widths * (self.ends - self.starts)

    def middle(self, strip: int) -> Floats:
        t = (self.starts[strip] + self.ends[strip]) / 2
        return floats(t * self.along + self.offsets[strip] * self.across)


@dataclass(frozen=True)
class Crossings:
    """By strip, the supports that it crosses in their order along it; NaN pads the rows."""

    lines: Sequence[Support]
    which: np.ndarray
    places: Floats
    stations: Floats

    @property
    def counts(self) -> np.ndarray:
        return np.asarray(np.isfinite(self.places).sum(axis=1))

    def column(self, at_end: bool) -> tuple[np.ndarray, np.ndarray]:
        """An index to each strip's last crossing, or its first."""
        return np.arange(len(self.places)), np.maximum(self.counts - 1, 0) * at_end

    def by_support(self, index: Any) -> Iterator[tuple[Support, np.ndarray]]:
        """Each support among the crossings at `index`, with a mask of those that are on it."""
        which = np.where(np.isfinite(self.places[index]), self.which[index], -1)
        for number in np.unique(which[which >= 0]):
            yield self.lines[number], which == number


def strips_of(region: Any, along: Floats, lines: Sequence[Support], supports: Supports) -> Strips:
    """Their edges fall on every corner of the region and every end of a support."""
    turn = np.column_stack([along, left_of(along)])
    parts = [part for part in shapely.get_parts(region) if part.geom_type == "Polygon"]
    rings = [floats(ring.coords) @ turn for ring in shapely.get_rings(parts)]
    first, second = np.vstack([r[:-1] for r in rings]), np.vstack([r[1:] for r in rings])
    ends = [supports.plane(line).points(supports.extent(line)) @ turn[:, 1] for line in lines]
    low, high = first[:, 1].min(), first[:, 1].max()
    edges = divided(np.clip(np.concatenate([first[:, 1], *ends]), low, high))
    offsets = middles(edges)
    with np.errstate(divide="ignore", invalid="ignore"):
        shares = (offsets[:, None] - first[:, 1]) / (second[:, 1] - first[:, 1])
        places = first[:, 0] + shares * (second[:, 0] - first[:, 0])
    places = np.sort(np.where((shares >= 0) & (shares < 1), places, np.nan), axis=1)
    lengths = places[:, 1::2] - places[:, : places.shape[1] - 1 : 2]
    # Rounding leaves slivers along edges that run with the span, and they reach no support.
    strip, entry = np.nonzero((lengths > 1e-6) & (np.diff(edges) > _SLIVER)[:, None])
    starts, stops = places[strip, 2 * entry], places[strip, 2 * entry + 1]
    return Strips(along, offsets[strip], np.diff(edges)[strip], starts, stops)


def crossings_of(
    strips: Strips,
    lines: Sequence[Support],
    supports: Supports,
    is_held: Callable[[Floats, Floats], np.ndarray],
    admits: Admits | None = None,
) -> tuple[Crossings, np.ndarray]:
    """And the strips that fail `is_held`, which is asked of their first and last crossing.

    A strip that passes just beyond the ends of its supports, as under a verge, bears on those ends.
    """
    count = len(strips.offsets)
    places, stations, beyond = (np.full((count, len(lines) + 1), np.nan) for _ in range(3))
    for i, line in enumerate(lines):
        plane, (low, high), reach = (
            supports.plane(line),
            supports.extent(line),
            supports.reach(line),
        )
        if abs(sine := float(plane.along @ strips.across)) < 1e-6:
            continue
        s = (strips.offsets - plane.origin @ strips.across) / sine
        t = plane.points(np.clip(s, low, high)) @ strips.along
        is_met = (t >= strips.starts - reach) & (t <= strips.ends + reach)
        is_met &= admits(line, np.clip(s, low, high)) if admits else True
        stations[:, i], places[:, i] = s, np.where(is_met, t, np.nan)
        beyond[:, i] = np.maximum(low - s, s - high)

    def held(found: Floats) -> np.ndarray:
        return is_held(np.fmin.reduce(found, axis=1), np.fmax.reduce(found, axis=1))

    exact, lenient = (np.where(beyond <= slack, places, np.nan) for slack in (1e-6, MOST_OVERHANG))
    places = np.where(held(exact)[:, None], exact, lenient)
    order = np.argsort(places, axis=1)[:, : max(int(np.isfinite(places).sum(axis=1).max()), 1)]
    ordered = (np.take_along_axis(values, order, axis=1) for values in (places, stations))
    return Crossings(lines, order, *ordered), np.flatnonzero(~held(places))


def tributary(
    cover: Cover,
    region: Any,
    along: Floats,
    weight: Floats,
    supports: Supports,
    admits: Admits | None = None,
    z: Callable[[Floats], Floats] | None = None,
    lines: Sequence[Support] = (),
) -> Iterator[Bearing]:
    """Each point's share of `weight` goes along the span to the nearest support.

    The supports are `lines`, or else the walls and beams that reach the covering's level.
    """
    lines = lines or supports.lines_near(region, cover.level, MOST_OVERHANG)
    strips = strips_of(region, along, lines, supports)
    crossings = _carried(cover, strips, lines, supports, admits)
    places, (starts, ends) = crossings.places, (strips.starts[:, None], strips.ends[:, None])
    halfway = (places[:, 1:] + places[:, :-1]) / 2
    lower = np.hstack([starts, np.clip(halfway, starts, ends)])
    upper = np.hstack([np.where(np.isnan(halfway), ends, np.clip(halfway, starts, ends)), ends])
    at = np.clip(places, lower, upper)
    for sense, lengths in ((-1, at - lower), (1, upper - at)):
        shares = lengths * strips.widths[:, None] / strips.areas.sum()
        for support, chosen in crossings.by_support(...):
            if (chosen := chosen & (shares > 1e-12)).any():
                stations = crossings.stations[chosen]
                yield supports.bearing(
                    source_of(cover),
                    support,
                    stations,
                    np.outer(shares[chosen], weight),
                    z=z and z(supports.plane(support).points(stations)),
                    side=supports.side_of(support, sense * along),
                )


def _carried(
    cover: Cover,
    strips: Strips,
    lines: Sequence[Support],
    supports: Supports,
    admits: Admits | None = None,
) -> Crossings:
    def is_held(first: Floats, last: Floats) -> np.ndarray:
        return np.maximum(first - strips.starts, strips.ends - last) <= MOST_OVERHANG

    crossings, loose = crossings_of(strips, lines, supports, is_held, admits)
    if loose.size:
        strip = int(loose[len(loose) // 2])
        where = "at one end of its span" if crossings.counts[strip] else "along its span"
        mend = (
            "Give the gables their `top`, or change its `structure`"
            if admits
            else "Check its outline, its span and the walls' storeys, or add a beam"
        )
        raise PartError(
            cover.place,
            f'{cover.kind.capitalize()} "{cover.name}" has no wall under it {where}, near '
            f"{supports.layout.axes.place(strips.middle(strip))}. {mend}",
        )
    return crossings


def floor_bearings(
    cover: Cover, carried: Sequence[PointLoads], supports: Supports
) -> Iterator[Bearing]:
    """Of a floor or a stair, and of what stands on it."""
    assert isinstance(cover.part, Floor | Stair)
    directions = span_directions(cover.part.span)
    for along in directions:
        weight = cover.part.cases() * cover.area / len(directions)
        yield from tributary(cover, cover.shape, along, weight, supports)
        for loads in carried:
            yield from _by_lever(cover, loads, along, 1 / len(directions), supports)


def strips_through(points: Floats, region: Any, along: Floats) -> Strips:
    """One of no width through each point, as far as the region goes."""
    reach = float(region.length)
    lines = shapely.linestrings(np.stack([points - reach * along, points + reach * along], axis=1))
    ends = np.zeros((len(points), 2))
    for i, (point, cut) in enumerate(zip(points, shapely.intersection(lines, region), strict=True)):
        pieces = shapely.get_parts(cut)
        nearest = min(pieces, key=shapely.Point(point).distance, default=shapely.Point(point))
        places = np.append(shapely.get_coordinates(nearest) @ along, point @ along)
        ends[i] = places.min(), places.max()
    return Strips(along, points @ left_of(along), np.zeros(len(points)), *ends.T)


def _by_lever(
    cover: Cover, loads: PointLoads, along: Floats, share: float, supports: Supports
) -> Iterator[Bearing]:
    """To the supports before and after each point, as on a simple span."""
    strips = strips_through(loads.points, cover.shape.buffer(1e-6), along)
    lines = supports.lines_near(cover.shape, cover.level, MOST_OVERHANG)
    crossings, t = _carried(cover, strips, lines, supports), loads.points @ along
    rows, passed = np.arange(len(t)), (crossings.places <= t[:, None]).sum(axis=1)
    before, after = np.maximum(passed - 1, 0), np.minimum(passed, crossings.counts - 1)
    low, high = crossings.places[rows, before], crossings.places[rows, after]
    onward = np.divide(t - low, high - low, out=np.zeros(len(t)), where=high > low)
    for column, shares, sense in ((before, 1 - onward, 1), (after, onward, -1)):
        for support, chosen in crossings.by_support((rows, column)):
            yield supports.bearing(
                loads.source,
                support,
                crossings.stations[rows, column][chosen],
                share * shares[chosen, None] * loads.weights[chosen],
                side=supports.side_of(support, sense * along),
            )
