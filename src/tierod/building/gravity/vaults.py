"""What barrel, cross and cloister vaults and domes put on their abutments.

Ring and fill are weighed between the abutments' faces, and the loads on top over the whole outline.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from math import pi, tau

import numpy as np
import shapely

from tierod.building.description.coverings import Vault, span_directions
from tierod.building.description.curves import ArchCurve
from tierod.building.description.loads import G1, G2
from tierod.building.description.rooms import Cover
from tierod.building.gravity.arching import Springing, least_thrust, slice_edges, springing_of
from tierod.building.gravity.bearings import Bearing, PointLoads, Support, Supports, middles
from tierod.building.gravity.spans import (
    MOST_OVERHANG,
    Crossings,
    Strips,
    crossings_of,
    source_of,
    strips_of,
    strips_through,
)
from tierod.core.arrays import Floats, floats
from tierod.core.errors import PartError
from tierod.core.geometry import left_of

_WEB_STRIPS, _LUNES = 32, 96
_AT_ABUTMENT = 0.6
"""In m: how far inside its outline a barrel may meet the centre line of its abutment."""
_AT_THE_CROWN = 2
"""A load at the crown thrusts twice as much as the same load spread over the span."""


@dataclass(frozen=True)
class Ring:
    """A vault's most loaded strip, 1 m wide, for the checks of the vault itself."""

    cover: Cover
    span: float
    """Clear, in m."""
    surcharge: Floats
    """In kN/m2 by load case."""
    places: Floats
    """Of what stands on it, from one springing."""
    loads: Floats
    """In kN/m by place and load case."""


@dataclass(frozen=True)
class VaultLoads:
    weight: Floats
    """Its own, with the loads that it states."""
    bearings: list[Bearing]
    ring: Ring


class Vaulting:
    def __init__(
        self, cover: Cover, unit_weight: float, supports: Supports, combination: Floats
    ) -> None:
        assert isinstance(cover.part, Vault)
        self.cover, self.vault, self.source = cover, cover.part, source_of(cover)
        self.unit_weight, self.supports, self.combination = unit_weight, supports, combination
        self.surface = self.vault.cases()
        self.fill_height = supports.layout.levels[cover.level - 1] - self.vault.springing

    def loads(self, carried: Sequence[PointLoads]) -> VaultLoads:
        if self.vault.kind == "barrel":
            own, span = self._barrel()
            more = [bearing for loads in carried for bearing in self._on_barrel(loads)]
            ring = Ring(self.cover, span, self.surface, *self._worst_strip(carried, span))
        else:
            by_kind = {"cross": self._cross, "cloister": self._cloister, "dome": self._dome}
            own, span, clear_area = by_kind[self.vault.kind]()
            own = self._with_margins(own, clear_area)
            more = [bearing for loads in carried for bearing in self._like(own, loads)]
            spread = sum(loads.weights.sum(axis=0) for loads in carried) / clear_area
            surcharge = self.surface + _AT_THE_CROWN * spread
            ring = Ring(self.cover, span, surcharge, np.zeros(0), np.zeros((0, len(G1))))
        bearings = [*own, *more]
        if self.vault.rise is None:
            bearings = [replace(bearing, thrusts=0 * bearing.thrusts) for bearing in bearings]
        return VaultLoads(floats(sum(b.weights.sum(axis=0) for b in own)), bearings, ring)

    def _curve(self, span: float) -> ArchCurve:
        if span < 0.3:
            raise self._fault("has no span left between its abutments. Check its outline")
        return ArchCurve(span / 2, self.vault.rise or 0)

    def _pressures(self, intrados: Floats, extrados: Floats) -> Floats:
        """In kN/m2 of plan by load case, over places where the ring has those two heights."""
        solid = np.maximum(extrados, self.vault.backing)
        ring = (solid - intrados) * self.unit_weight
        fill = np.maximum(self.fill_height - solid, 0) * self.vault.fill
        return floats(ring[..., None] * G1 + fill[..., None] * G2 + self.surface)

    def _half_arch(self, curve: ArchCurve, start: float = 0, tapers: bool = False) -> Springing:
        """For each metre of abutment. One that `tapers` narrows to nothing at the crown."""
        edges, thickness = slice_edges(start, curve.half_span), self.vault.thickness
        pressures = self._pressures(curve.mean_heights(edges), curve.mean_heights(edges, thickness))
        areas = np.diff(edges) * (middles(edges) / curve.half_span if tapers else 1)
        return least_thrust(curve, thickness, edges, pressures * areas[:, None], self.combination)

    def _barrel(self) -> tuple[list[Bearing], float]:
        along, cover = span_directions(self.vault.span or 0)[0], self.cover
        lines = self._lines_across(along)
        strips = strips_of(cover.shape, along, lines, self.supports)
        crossings, spans = self._abutments(strips, lines)
        # Beside a skew end wall the outline holds only a part of a strip's whole arch.
        reaches = np.nanmax(crossings.places, axis=1) - crossings.places[:, 0]
        widths = np.minimum(strips.widths, strips.areas / reaches)
        half_arch = cache(lambda span: self._half_arch(self._curve(span)))
        arches = [half_arch(span) for span in spans.round(3).tolist()]
        weights, thrusts = (
            floats([getattr(arch, name) for arch in arches]) * widths[:, None]
            for name in ("weight", "thrust")
        )
        margins = (cover.area * strips.areas / strips.areas.sum() - spans * widths) / 2
        weights += np.outer(margins, self.surface)
        heights = floats([arch.height for arch in arches])
        ends = self._on_abutments(crossings, along, (weights, weights), thrusts, heights)
        return list(ends), float(spans.max())

    def _lines_across(self, along: Floats) -> list[Support]:
        """A wall that runs more with the span than across it only closes a barrel's end."""
        near = self.supports.lines_near(self.cover.shape, self.cover.level, MOST_OVERHANG)
        return [line for line in near if abs(self.supports.plane(line).across @ along) > 0.5]

    def _abutments(self, strips: Strips, lines: Sequence[Support]) -> tuple[Crossings, Floats]:
        """The supports at the strips' two ends, and the clear span between their faces."""

        def is_held(first: Floats, last: Floats) -> np.ndarray:
            return (np.maximum(first - strips.starts, strips.ends - last) <= _AT_ABUTMENT) & (
                last > first
            )

        crossings, loose = crossings_of(strips, lines, self.supports, is_held)
        if loose.size:
            # A strip that ends on a skew end wall belongs to the arch next to it.
            starts, ends = strips.starts.copy(), strips.ends.copy()
            reach = shapely.get_coordinates(self.cover.shape) @ strips.along
            starts[loose], ends[loose] = reach.min(), reach.max()
            whole = replace(strips, starts=starts, ends=ends)
            crossings, loose = crossings_of(whole, lines, self.supports, is_held)
        if loose.size:
            raise self._no_abutment(strips.middle(int(loose[len(loose) // 2])))
        first, last = (crossings.column(at_end) for at_end in (False, True))
        spans = crossings.places[last] - crossings.places[first]
        for index in (first, last):
            for support, chosen in crossings.by_support(index):
                square = abs(self.supports.plane(support).across @ strips.along)
                spans[chosen] -= self.supports.half_width(support, self.vault.springing) / square
        return crossings, spans

    def _on_abutments(
        self,
        crossings: Crossings,
        along: Floats,
        weights: tuple[Floats, Floats],
        thrusts: Floats,
        heights: Floats,
    ) -> Iterator[Bearing]:
        for at_end, own in zip((False, True), weights, strict=True):
            index, outwards = crossings.column(at_end), along if at_end else -along
            for support, chosen in crossings.by_support(index):
                yield self.supports.bearing(
                    self.source,
                    support,
                    crossings.stations[index][chosen],
                    own[chosen],
                    z=self.vault.springing + heights[chosen],
                    side=self.supports.side_of(support, -outwards),
                    thrusts=thrusts[chosen],
                    directions=outwards,
                )

    def _on_barrel(self, loads: PointLoads) -> Iterator[Bearing]:
        """As on a three-hinged arch: H is the simple beam's moment at the crown over the rise."""
        along, cover = span_directions(self.vault.span or 0)[0], self.cover
        strips = strips_through(loads.points, cover.shape.buffer(1e-6), along)
        crossings, spans = self._abutments(strips, self._lines_across(along))
        first, last = (crossings.places[crossings.column(end)] for end in (False, True))
        offsets = loads.points @ along - (first + last) / 2
        onward = np.clip(0.5 + offsets / spans, 0, 1)[:, None]
        lever = (self.vault.rise or 0) + self.vault.thickness
        thrusts = loads.weights * np.minimum(onward, 1 - onward) * spans[:, None] / (2 * lever)
        weights = loads.weights * (1 - onward), loads.weights * onward
        for bearing in self._on_abutments(crossings, along, weights, thrusts, 0 * spans):
            yield replace(bearing, source=loads.source)

    def _worst_strip(self, carried: Sequence[PointLoads], span: float) -> tuple[Floats, Floats]:
        """A load on a barrel is taken to spread over a length of half its span."""
        if not carried:
            return np.zeros(0), np.zeros((0, len(G1)))
        along = span_directions(self.vault.span or 0)[0]
        turn = np.column_stack([along, left_of(along)])
        t, u = (np.vstack([loads.points for loads in carried]) @ turn).T
        weights = np.vstack([loads.weights for loads in carried])
        corners = shapely.get_coordinates(self.cover.shape) @ turn
        width = min(span / 2, float(np.ptp(corners[:, 1])))
        within = (u >= u[:, None] - 1e-9) & (u <= u[:, None] + width)
        chosen = within[(within @ weights @ self.combination).argmax()]
        places = t[chosen] - (corners[:, 0].min() + corners[:, 0].max() - span) / 2
        inside = (places > 0) & (places < span)
        return places[inside], weights[chosen][inside] / width

    def _bay(self) -> tuple[Floats, list[ArchCurve]]:
        """Its four corners in turn, and its arch along the first side and along the second."""
        corners = floats(list(dict.fromkeys(map(tuple, shapely.get_coordinates(self.cover.shape)))))
        if len(corners) != 4:
            raise self._fault("needs four corners that stand apart")
        following = np.roll(corners, -1, axis=0)
        faces = [
            self._face(middle) or min(map(self._face, ends))
            for middle, *ends in zip((corners + following) / 2, corners, following, strict=True)
        ]
        sides = np.hypot(*(following - corners).T)
        spans = [(sides[i] + sides[i + 2]) / 2 - faces[1 - i] - faces[3 - i] for i in (0, 1)]
        return corners, [self._curve(span) for span in spans]

    def _face(self, point: Floats) -> float:
        under = self.supports.under(point, self.cover.level)
        return min((self.supports.half_width(s, self.vault.springing) for s in under), default=0)

    def _cross(self) -> tuple[list[Bearing], float, float]:
        """Each quarter leans on the others at the crown, and hinges somewhere on its groin."""
        corners, curves = self._bay()
        shares, thickness = slice_edges(0, 1), self.vault.thickness
        intrados, extrados = (
            np.maximum.outer(*(c.mean_heights(shares * c.half_span, offset) for c in curves))
            for offset in (0, thickness)
        )
        areas = np.outer(*(np.diff(shares) * curve.half_span for curve in curves))
        loads = self._pressures(intrados, extrados) * areas[..., None]

        def within_groin(values: Floats) -> Floats:
            return np.vstack([0 * G1, values.cumsum(axis=0).cumsum(axis=1).diagonal().T])

        weights, quarters = within_groin(loads), []
        for axis, curve in enumerate(curves):
            x = shares * curve.half_span
            arms = np.expand_dims(middles(x), (1 - axis, 2))
            moments = x[:, None] * weights - within_groin(loads * arms)
            # The ridges are level, so the upper hinge is at the crown's extrados.
            faces = curve.height(x), np.full(len(x), curve.rise + thickness)
            quarters.append(springing_of(weights[-1], moments, *faces, self.combination))
        bearings = []
        for i, corner in enumerate(corners):
            under = self.supports.under(corner, self.cover.level)
            if not under:
                raise self._no_abutment(corner)
            for other, quarter in ((corners[i ^ 1], quarters[0]), (corners[3 - i], quarters[1])):
                outwards = (corner - other) / np.hypot(*(corner - other))
                halved = replace(quarter, weight=quarter.weight / 2)
                bearings += self._at(corner, under, outwards, halved, 1)
        return bearings, 2 * max(c.half_span for c in curves), 4 * float(areas.sum())

    def _cloister(self) -> tuple[list[Bearing], float, float]:
        """Each web is a row of part arches, from its wall up to the groins."""
        corners, curves = self._bay()
        shares = middles(np.linspace(-1, 1, _WEB_STRIPS + 1))
        webs = [
            [self._half_arch(curve, abs(share) * curve.half_span) for share in shares]
            for curve in curves
        ]
        bearings, centre = [], corners.mean(axis=0)
        for side, (start, end) in enumerate(
            zip(corners, np.roll(corners, -1, axis=0), strict=True)
        ):
            middle, length = (start + end) / 2, 2 * curves[side % 2].half_span
            along = (end - start) / np.hypot(*(end - start))
            outwards = left_of(along) * np.sign((middle - centre) @ left_of(along))
            for share, arch in zip(shares, webs[1 - side % 2], strict=True):
                point = middle + share * length / 2 * along
                if not (under := self.supports.under(point, self.cover.level)):
                    raise self._no_abutment(point)
                bearings += self._at(point, under, outwards, arch, length / _WEB_STRIPS)
        spans = [2 * curve.half_span for curve in curves]
        return bearings, max(spans), spans[0] * spans[1]

    def _dome(self) -> tuple[list[Bearing], float, float]:
        """Lunes with no hoop tension between them, on the circle that the outline holds."""
        shape, thickness = self.cover.shape, self.vault.thickness
        centre = floats(shape.centroid.coords[0])
        angles = (np.arange(_LUNES) + 0.5) * tau / _LUNES
        rays = np.column_stack([np.cos(angles), np.sin(angles)])
        lines = shapely.linestrings([[centre, centre + shape.length * ray] for ray in rays])
        feet = centre + shapely.length(shapely.intersection(lines, shape))[:, None] * rays
        unders = [
            self.supports.under(foot, self.cover.level) or self._wall_by(foot) for foot in feet
        ]
        face = max(self.supports.half_width(under[0], self.vault.springing) for under in unders)
        curve = self._curve(2 * (shape.boundary.distance(shape.centroid) - face))
        lune = self._half_arch(curve, tapers=True)

        # Unlike a vault's, the foot of the shell stands on top of its wall.
        radius = curve.half_span
        sine = 1 if curve.is_pointed else radius / curve.radius if curve.rise else 0
        edges = slice_edges(radius, radius + thickness * sine)
        joint = (middles(edges) - radius) * np.sqrt(max(1 - sine**2, 0)) / (sine or 1)
        foot = (curve.mean_heights(edges, thickness) - joint) @ (np.diff(edges) * middles(edges))
        lune = replace(lune, weight=lune.weight + foot / radius * self.unit_weight * G1)
        bearings = [
            bearing
            for point, under, ray in zip(feet, unders, rays, strict=True)
            for bearing in self._at(point, under, ray, lune, tau * radius / _LUNES)
        ]
        return bearings, 2 * radius, pi * radius**2

    def _wall_by(self, point: Floats) -> list[Support]:
        """The facets of a round drum lie a little inside its circle."""
        place, layout = shapely.Point(point), self.supports.layout
        near = [
            s for s in self.supports.lines_near(place, self.cover.level, 0.5) if s.kind == "wall"
        ]
        if not near:
            raise self._no_abutment(point)
        return [min(near, key=lambda support: layout.lines[support.number].distance(place))]

    def _at(
        self,
        point: Floats,
        under: list[Support],
        outwards: Floats,
        arch: Springing,
        width: float,
    ) -> list[Bearing]:
        """On the supports there that face the thrust most squarely, in equal shares."""
        facing = floats([abs(self.supports.plane(support).across @ outwards) for support in under])
        chosen = [s for s, own in zip(under, facing, strict=True) if own > facing.max() - 1e-3]
        return [
            self.supports.bearing(
                self.source,
                support,
                self.supports.plane(support).station(point),
                arch.weight * width / len(chosen),
                z=self.vault.springing + arch.height,
                side=self.supports.side_of(support, -outwards),
                thrusts=arch.thrust * width / len(chosen),
                directions=outwards,
            )
            for support in chosen
        ]

    def _with_margins(self, bearings: list[Bearing], clear_area: float) -> list[Bearing]:
        """The loads between the abutments' faces and the outline go straight down."""
        total = sum(float(bearing.weights.sum()) for bearing in bearings)
        margin = (self.cover.area - clear_area) * self.surface / total
        return [replace(b, weights=b.weights + b.weights.sum() * margin) for b in bearings]

    def _like(self, own: list[Bearing], loads: PointLoads) -> Iterator[Bearing]:
        """What stands on a vault of two spans is shared as its own weight is."""
        total = sum(float((bearing.weights @ self.combination).sum()) for bearing in own)
        added = loads.weights.sum(axis=0) / total
        for bearing in own:
            yield replace(
                bearing,
                source=loads.source,
                weights=np.outer(bearing.weights @ self.combination, added),
                thrusts=np.outer(bearing.thrusts @ self.combination, _AT_THE_CROWN * added),
            )

    def _no_abutment(self, point: Floats) -> PartError:
        place = self.supports.layout.axes.place(point)
        return self._fault(
            f"has no abutment near {place}. Check its outline and its span, or add the wall, "
            "column or arch that it springs from"
        )

    def _fault(self, text: str) -> PartError:
        return PartError(self.cover.place, f'Vault "{self.vault.name}" {text}')
