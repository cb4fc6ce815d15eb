"""The take-down: every load followed from the roof to the footings. Forces are in kN."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from graphlib import CycleError, TopologicalSorter
from math import tau

import numpy as np
import shapely

from tierod.building.description.coverings import Vault
from tierod.building.description.layout import Layout
from tierod.building.description.loads import G1, seismic_combination
from tierod.building.description.members import UNIT_WEIGHTS, Member
from tierod.building.description.rooms import Cover, Rooms, rooms_of
from tierod.building.description.ties import Tie
from tierod.building.gravity.beams import Seat, beam_bearings, own_weight, seats_of
from tierod.building.gravity.bearings import (
    Bearing,
    PointLoads,
    Source,
    Support,
    Supports,
    divided,
    middles,
)
from tierod.building.gravity.roofs import roof_bearings
from tierod.building.gravity.spans import floor_bearings, source_of
from tierod.building.gravity.surroundings import (
    Contact,
    contacts_of,
    earth_bearings,
    neighbour_bearings,
)
from tierod.building.gravity.vaults import Ring, Vaulting
from tierod.core.arrays import Floats, floats
from tierod.core.errors import PartError
from tierod.core.tables import Tables
from tierod.masonry.materials import Masonry


@dataclass(frozen=True)
class Mass:
    """Seismic weights, at the level with which they sway; level 0 is the ground."""

    source: Source
    level: int
    points: Floats
    weights: Floats
    wall: int | None = None
    """The wall that they are part of or rest on."""


@dataclass(frozen=True)
class TakeDown:
    layout: Layout
    rooms: Rooms
    supports: Supports
    combination: Floats
    """The seismic one."""
    parts: Sequence[tuple[Source, Floats]]
    """Each part's own load, by load case."""
    bearings: Mapping[Support, Sequence[Bearing]]
    tile_weights: Sequence[Floats]
    """For each wall, the weight of each tile of its elevation."""
    column_weights: Sequence[float]
    """For each metre of height."""
    masses: Sequence[Mass]
    reactions: Mapping[Support, Floats]
    """Of the walls and columns that stand on the ground, by load case."""
    seats: Mapping[int, Sequence[Seat]]
    rings: Sequence[Ring]
    contacts: Sequence[Contact]
    standing: Mapping[Cover, Sequence[PointLoads]]
    """The walls, columns and loads that stand on each floor or vault."""

    @cached_property
    def weight(self) -> float:
        """The seismic weight of the whole building (NTC 2018, eq. 2.5.7)."""
        return float(sum(load @ self.combination for _, load in self.parts))

    def on(self, support: Support) -> Sequence[Bearing]:
        return self.bearings.get(support, ())

    def on_wall(self, wall: int) -> Sequence[Bearing]:
        return self.on(Support("wall", wall))

    def can_hold_back(self, cover: Cover, wall: int) -> bool:
        """Whether anchors to it hold a wall. A roof that pushes the wall cannot also pull it."""
        pushes = (b.thrusts.any() for b in self.on_wall(wall) if b.source.place == cover.place)
        return cover.kind in ("floor", "roof") and not any(pushes)

    def on_uprights(self) -> Iterator[Bearing]:
        """All that walls and columns take, so each thrust just once."""
        return (b for s, own in self.bearings.items() if s.kind != "beam" for b in own)


def take_down(layout: Layout, masonry: Mapping[str, Masonry], tables: Tables) -> TakeDown:
    """`masonry` has design strengths, for the anchors of the vaults' ties."""
    return replace(_shared(layout.unrestrained, tuple(masonry.items()), tables), layout=layout)


@lru_cache(maxsize=16)
def _shared(layout: Layout, masonry: tuple[tuple[str, Masonry], ...], tables: Tables) -> TakeDown:
    return _LoadPaths(layout, dict(masonry), tables).followed()


class _LoadPaths:
    def __init__(self, layout: Layout, masonry: Mapping[str, Masonry], tables: Tables) -> None:
        self.layout, self.masonry, self.tables = layout, masonry, tables
        self.rooms, self.supports = rooms_of(layout), Supports(layout)
        self.combination = seismic_combination(tables)
        self.parts: list[tuple[Source, Floats]] = []
        self.bearings: dict[Support, list[Bearing]] = defaultdict(list)
        self.masses: list[Mass] = []
        self.rings: list[Ring] = []
        self.seats: dict[int, list[Seat]] = {}
        self.standing: dict[Cover, list[PointLoads]] = defaultdict(list)
        self.own: dict[Support, PointLoads] = {}
        self.tile_weights = [
            e.volumes * floats([masonry[name].weight for name in e.tiles["masonry"]])
            for e in layout.elevations
        ]
        self.column_weights = [
            c.count * c.section.area * self._unit_weight(c) for c in self.supports.columns
        ]

    def followed(self) -> TakeDown:
        layout, supports = self.layout, self.supports
        uprights = {
            **{Support("wall", i): wall for i, wall in enumerate(layout.walls)},
            **{Support("column", i): column for i, column in enumerate(supports.columns)},
        }
        for support in uprights:
            (self._weigh_wall if support.kind == "wall" else self._weigh_column)(support.number)
        contacts = self._add_surroundings()
        for cover in (cover for cover in self.rooms.covers if cover.kind == "roof"):
            self._add_part(source_of(cover), list(roof_bearings(cover, supports)))
        for level in reversed(self.rooms.levels):
            for support, part in uprights.items():
                if part.rests_on and part.first_storey == level + 1:
                    self._set_down(self._all_of(support, level), part.rests_on)
            self._add_loads(level)
            for cover in self.rooms.covers_at(level):
                self._add_cover(cover)
            self._add_beams(level)
        reactions = {
            support: self._all_of(support, 0).weights.sum(axis=0)
            for support, part in uprights.items()
            if not part.rests_on
        }
        return TakeDown(
            layout,
            self.rooms,
            supports,
            self.combination,
            self.parts,
            dict(self.bearings),
            self.tile_weights,
            self.column_weights,
            self.masses,
            reactions,
            self.seats,
            self.rings,
            contacts,
            dict(self.standing),
        )

    def _unit_weight(self, member: Member) -> float:
        if member.masonry:
            return self.masonry[member.masonry].weight
        return self.tables[UNIT_WEIGHTS].cell(member.weight_class)

    def _weigh_wall(self, number: int) -> None:
        """Each level takes the wall from mid-height below it to mid-height above."""
        layout, wall = self.layout, self.layout.walls[number]
        elevation, tiles = layout.elevations[number], layout.elevations[number].tiles
        edges = divided([0, elevation.length, *tiles["start"], *tiles["end"]])
        points = layout.planes[number].points(middles(edges))
        starts, ends = (np.searchsorted(edges, tiles[key] - 1e-6) for key in ("start", "end"))
        per_metre = self.tile_weights[number] / (tiles["end"] - tiles["start"])
        by_level = np.zeros((elevation.last + 1, len(edges)))
        halfway = floats(
            [
                0,
                *(
                    (elevation.bottom_of(k) + elevation.z[k]) / 2
                    for k in range(1, elevation.last + 1)
                ),
            ]
        )
        lower = np.clip(
            (halfway[tiles["storey"]] - tiles["bottom"]) / (tiles["top"] - tiles["bottom"]), 0, 1
        )
        below = np.where(
            (tiles["storey"] > elevation.first) | bool(wall.rests_on), tiles["storey"] - 1, 0
        )
        for levels, shares in ((below, lower), (tiles["storey"], 1 - lower)):
            np.add.at(by_level, (levels, starts), shares * per_metre)
            np.add.at(by_level, (levels, ends), -shares * per_metre)
        for beam in wall.ring_beams:
            by_level[beam.level, 0] += beam.per_metre * layout.runs[number].stretch
        weights = np.maximum(by_level.cumsum(axis=1)[:, :-1], 0) * np.diff(edges)
        source = Source("wall", layout.name_of(number), elevation.last, layout.runs[number].place)
        self._add_upright(Support("wall", number), source, points, weights)

    def _weigh_column(self, number: int) -> None:
        column, levels = self.supports.columns[number], self.layout.levels
        first, last = column.first_storey, column.last_storey(levels)
        halves = np.diff([column.foot(levels), *levels[first - 1 : last]]) / 2
        heights = np.zeros((last + 1, 1))
        heights[first:, 0] = halves + np.append(halves[1:], 0)
        heights[first - 1 if column.rests_on else 0] += halves[0]
        if first > 1 and not (column.rests_on or column.footing):
            raise PartError(
                ("columns", number),
                f'Column "{column.name}" stands on nothing under storey {first}. Give it '
                "`rests_on` with a vault, beam, floor or wall, or a `footing`",
            )
        source = Source("column", column.name, last, ("columns", number))
        weights = heights * self.column_weights[number]
        self._add_upright(Support("column", number), source, floats([column.at]), weights)

    def _add_upright(
        self, support: Support, source: Source, points: Floats, by_level: Floats
    ) -> None:
        wall = support.number if support.kind == "wall" else None
        self.masses += [
            Mass(source, level, points, own, wall)
            for level, own in enumerate(by_level)
            if own.any()
        ]
        self.own[support] = PointLoads(source, points, np.outer(by_level.sum(axis=0), G1))
        self.parts.append((source, by_level.sum() * G1))

    def _all_of(self, support: Support, level: int) -> PointLoads:
        """An upright with all that it carries, as it comes down on a level."""
        own, plane, carried = (
            self.own[support],
            self.supports.plane(support),
            self.bearings[support],
        )
        points = np.vstack([own.points, *(plane.points(b.stations) for b in carried)])
        weights = np.vstack([own.weights, *(bearing.weights for bearing in carried)])
        return PointLoads(own.source._replace(level=level), points, weights).where(
            weights.any(axis=1)
        )

    def _add(self, bearings: Iterable[Bearing]) -> None:
        for bearing in bearings:
            self.bearings[bearing.support].append(bearing)

    def _add_part(self, source: Source, own: list[Bearing], more: Iterable[Bearing] = ()) -> None:
        """A part whose mass goes with the supports that take its own weight."""
        self._add([*own, *more])
        self.parts.append((source, floats(sum(bearing.weights.sum(axis=0) for bearing in own))))
        for bearing in (bearing for bearing in own if bearing.weights.any()):
            support = bearing.support
            points = self.supports.plane(support).points(bearing.stations)
            wall = support.number if support.kind == "wall" else None
            self.masses.append(
                Mass(source, source.level, points, bearing.weights @ self.combination, wall)
            )

    def _add_surroundings(self) -> list[Contact]:
        contacts, ground = list(contacts_of(self.rooms)), self.layout.description.ground
        for contact in contacts:
            length = sum(c.end - c.start for c in contacts if c.number == contact.number)
            for bearing in neighbour_bearings(contact, length, self.supports):
                self._add_part(bearing.source, [bearing])
        for wall in range(len(self.layout.walls)) if ground and ground.points else ():
            assert ground is not None
            against = [contact for contact in contacts if contact.wall == wall]
            self._add(earth_bearings(ground, wall, against, self.rooms, self.supports))
        return contacts

    def _add_loads(self, level: int) -> None:
        for number, load in enumerate(self.layout.description.loads):
            if load.level != level:
                continue
            (start, end), source = load.ends, Source("load", load.name, level, ("loads", number))
            length = float(np.hypot(*(end - start)))
            shares = middles(divided([0, length])) / length if length > 1e-6 else np.zeros(1)
            weights = np.tile(load.cases() / len(shares), (len(shares), 1))
            loads = PointLoads(source, start + np.outer(shares, end - start), weights)
            self.parts.append((source, load.cases()))
            self.masses.append(Mass(source, level, loads.points, weights @ self.combination))
            self._set_down(loads, None)

    def _set_down(self, loads: PointLoads, carrier: str | None) -> None:
        """On the part named; any rest on the uprights, beams and coverings that lie under it."""
        source, supports = loads.source, self.supports
        shape = shapely.MultiPoint(loads.points).convex_hull
        lines = [
            *supports.columns_near(shape, source.level),
            *supports.lines_near(shape, source.level, 0),
        ]
        covers = [c for c in self.rooms.covers_at(source.level) if c.kind != "roof"]

        def is_under(part: Support | Cover, points: Floats) -> np.ndarray:
            if isinstance(part, Support):
                return supports.is_over(points, part)
            return np.asarray(shapely.dwithin(part.shape, shapely.points(points), 0.01))

        def is_named(part: Support | Cover) -> bool:
            if isinstance(part, Support) and part.kind == "wall":
                return part.number in self.layout.runs_named.get(carrier or "", ())
            return carrier == (part.name if isinstance(part, Cover) else supports.name(part))

        lines.sort(key=lambda line: -is_under(line, loads.points).sum())
        covers.sort(key=lambda cover: cover.kind == "vault")
        candidates: list[Support | Cover] = [*lines, *covers]
        candidates.sort(key=lambda part: not is_named(part))
        if carrier and not any(
            is_named(c) and is_under(c, loads.points).any() for c in candidates[:1]
        ):
            raise PartError(
                source.place,
                f'{source.kind.capitalize()} "{source.name}" stands on nothing: "{carrier}" is not '
                f"under it at level {source.level}. Check its place and its storeys",
            )
        for part in candidates:
            if not (chosen := is_under(part, loads.points)).any():
                continue
            here, loads = loads.where(chosen), loads.where(~chosen)
            if isinstance(part, Cover):
                self.standing[part].append(here)
            else:
                plane = supports.plane(part)
                stations = (here.points - plane.origin) @ plane.along
                self._add([supports.bearing(source, part, stations, here.weights)])
        if len(loads.points):
            raise PartError(
                source.place,
                f'{source.kind.capitalize()} "{source.name}" stands on nothing at '
                f"{self.layout.axes.place(loads.points[len(loads.points) // 2])}: level "
                f"{source.level} has no wall, beam, floor or vault there",
            )

    def _add_cover(self, cover: Cover) -> None:
        source, part, carried = source_of(cover), cover.part, self.standing[cover]
        if isinstance(part, Vault):
            unit_weight = self.masonry[part.masonry].weight
            found = Vaulting(cover, unit_weight, self.supports, self.combination).loads(carried)
            bearings = self._tied(found.bearings, part.tie, part.masonry, part.kind)
            self.rings.append(found.ring)
        elif cover.kind != "roof":
            bearings = list(floor_bearings(cover, carried, self.supports))
        else:
            return
        own, more = (
            [b for b in bearings if (b.source == source) == mine] for mine in (True, False)
        )
        self._add_part(source, own, more)

    def _tied(
        self, bearings: list[Bearing], tie: Tie | None, masonry: str, kind: str
    ) -> list[Bearing]:
        """A tie pulls on both its ends, and a hoop all round: 2 pi times its force in all."""
        total = sum(float((bearing.thrusts @ self.combination).sum()) for bearing in bearings)
        if tie is None or not total:
            return bearings
        anchorages = [
            (self.masonry[wall.masonry_at(b.source.level)], wall.thickness_at(b.source.level))
            for b in bearings
            if b.support.kind == "wall"
            for wall in [self.layout.walls[b.support.number]]
        ] or [(self.masonry[masonry], 2 * self.supports.half_width(bearings[0].support, 0))]
        strength = min(tie.law(*anchorage, self.tables).strength for anchorage in set(anchorages))
        ends = {"cross": 4, "cloister": 4, "dome": tau}.get(kind, 2)
        return [
            replace(b, tied=b.thrusts @ self.combination * strength * ends / total)
            for b in bearings
        ]

    def _add_beams(self, level: int) -> None:
        """Those that rest on others go first."""
        supports, order = self.supports, TopologicalSorter[int]()
        for number in (i for i, beam in enumerate(supports.beams) if beam.level == level):
            self.seats[number] = seats_of(number, supports)
            order.add(number)
            for seat in (seat for seat in self.seats[number] if seat.support.kind == "beam"):
                order.add(seat.support.number, number)
        try:
            numbers = list(order.static_order())
        except CycleError as error:
            names = ", ".join(f'"{supports.beams[i].name}"' for i in error.args[1][1:])
            text = f"Beams {names} rest only on each other. Put a column or a wall under one"
            raise PartError(("beams", error.args[1][0]), text) from None
        for number in numbers:
            beam, support, seats = (
                supports.beams[number],
                Support("beam", number),
                self.seats[number],
            )
            source = Source("beam", beam.name, level, ("beams", number))
            stations, weights = own_weight(beam, seats, self._unit_weight(beam))
            self._add_part(
                source, [supports.bearing(source, support, stations, np.outer(weights, G1))]
            )
            passed = list(
                beam_bearings(number, seats, self.bearings[support], supports, self.combination)
            )
            own = [b for b in passed if b.source == source and b.thrusts.any()]
            rest = [b for b in passed if b.source != source or not b.thrusts.any()]
            for span in zip(own[::2], own[1::2], strict=True) if beam.masonry else ():
                rest += self._tied(list(span), beam.tie, beam.masonry or "", "arch")
            self._add(rest if beam.masonry else passed)
