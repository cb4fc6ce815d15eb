"""Where ties run, and the masonry that their plates hold."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise
from math import inf, tau

import numpy as np
import shapely

from tierod.building.basis.basis import Basis
from tierod.building.blocks.of_members import springing_of
from tierod.building.blocks.of_vaults import Bay
from tierod.building.blocks.panels import Stone
from tierod.building.blocks.pieces import Key
from tierod.building.blocks.spec import DETAILS
from tierod.building.blocks.wall_ends import WallEnds
from tierod.building.description.coverings import Vault
from tierod.building.description.rooms import Cover
from tierod.building.description.ties import Tie, TieLaw
from tierod.building.gravity.takedown import TakeDown
from tierod.core.arrays import Floats, floats

_HOOP_SIDES = 16


@dataclass(frozen=True)
class Anchor:
    part: Key
    point: Floats
    plate: float = 0
    """The side of its plate, in m; 0 where it has none."""
    is_shared: bool = False
    """With the tie of the wall that follows on."""


@dataclass(frozen=True)
class Bar:
    anchors: tuple[Anchor, Anchor]
    direction: Floats
    law: TieLaw


class Ties:
    def __init__(self, gravity: TakeDown, ends: WallEnds, cut: set[Key], basis: Basis) -> None:
        self.gravity, self.layout, self.ends = gravity, gravity.layout, ends
        self.cut, self.basis = cut, basis

    def bars(self, bays: Mapping[Cover, Bay]) -> list[Bar]:
        found = [bar for wall in sorted(self.ends.walls) for bar in self._along(wall)]
        for number in sorted(number for kind, number in self.cut if kind == "beam"):
            found += self._across_arches(number)
        for cover, bay in bays.items():
            found += self._across_vault(cover, bay)
        return found

    def stones(self, wall: int, bars: list[Bar]) -> list[Stone]:
        """The mean section of the cone that each plate would punch out."""
        found = {}
        for anchor in (
            a for bar in bars for a in bar.anchors if a.part == ("wall", wall) and a.plate
        ):
            s, z = self.layout.planes[wall].station(anchor.point[:2]), anchor.point[2]
            half = (anchor.plate + self.layout.elevations[wall].thickness_at(z)) / 2
            name = (None if anchor.is_shared else wall, *anchor.point.round(2).tolist())
            found[name] = Stone(shapely.box(s - half, z - half, s + half, z + half), name)
        return list(found.values())

    def _along(self, wall: int) -> Iterator[Bar]:
        """From the wall that it meets at one end to that at the other. A ring beam is a tie."""
        own, layout = self.layout.walls[wall], self.layout
        ties = [(held.level, held.tie) for held in own.ties]
        ties += [(beam.level, Tie(force=beam.tension)) for beam in own.ring_beams]
        for level, tie in ties:
            first, last = (self._anchors(wall, level, sense, tie) for sense in (-1, 1))
            length = (layout.runs[wall].curve or own).length
            law = self._law(tie.changed(length=length), [first[0], last[0]], own.masonry_at(level))
            for pair in pairwise([*first, *last[::-1]]):
                yield Bar(pair, np.append(layout.planes[wall].along, 0), law)

    def _anchors(self, wall: int, level: int, sense: int, tie: Tie) -> list[Anchor]:
        """Where its own wall runs through a corner, the plate holds the ends of both."""
        layout, ends, plate = self.layout, self.ends, self._plate(tie)
        met = ends.met_at(wall, level, sense)
        point = (
            met[0].point if met else layout.planes[wall].point(layout.extents[wall, int(sense > 0)])
        )

        def on(number: int, is_shared: bool = False) -> Anchor:
            top = layout.elevations[number].top_at(layout.planes[number].station(point))
            z = min(layout.levels[level - 1], float(top))
            return Anchor(("wall", number), np.append(point, z), plate, is_shared)

        if not met or any(map(ends.is_mitred, met)):
            return [on(wall, bool(met))]
        own = [on(wall)] if ends.runs_through(wall, met[0]) else []
        return [on(met[0].other(wall)), *own]

    def _across_arches(self, number: int) -> Iterator[Bar]:
        beam, plane = self.gravity.supports.beams[number], self.gravity.supports.beam_planes[number]
        if beam.tie is None:
            return
        z, plate = springing_of(self.gravity, number), self._plate(beam.tie)
        for left, right in pairwise(self.gravity.seats[number]):
            a, b = (
                Anchor(seat.support, np.append(plane.point(seat.station), z), plate)
                for seat in (left, right)
            )
            yield self._bar(a, b, beam.tie, beam.masonry or "", 1)

    def _across_vault(self, cover: Cover, bay: Bay) -> Iterator[Bar]:
        vault = cover.part
        assert isinstance(vault, Vault)
        if (tie := vault.tie) is None:
            return
        z = np.full(2, vault.springing)
        if vault.kind == "dome":
            for angles in pairwise(np.linspace(0, tau, _HOOP_SIDES + 1)):
                ends = bay.points(np.cos(angles), np.sin(angles), z + vault.thickness / 4)
                a, b = (Anchor(("vault", cover.place[1]), point) for point in ends)
                yield self._bar(a, b, tie, vault.masonry, 1)
            return
        places = (
            [-1, 1] if vault.kind == "cross" else (2 * np.arange(tie.count) + 1) / tie.count - 1
        )
        for own in (bay,) if vault.kind == "barrel" else (bay, bay.turned(1)):
            for place in places:
                ends = own.points(floats([-1, 1]), place, z)
                a, b = (self._behind(point, cover, self._plate(tie)) for point in ends)
                yield self._bar(a, b, tie, vault.masonry, 1 / len(places))

    def _behind(self, point: Floats, cover: Cover, plate: float) -> Anchor:
        """In the abutment at a point of a vault's springing; failing one, in the vault."""
        place, supports = shapely.Point(point[:2]), self.gravity.supports
        near = [
            *supports.columns_near(place.buffer(0.5), cover.level),
            *supports.lines_near(place, cover.level, 0.1),
        ]
        part = next((own for own in near if own in self.cut), ("vault", cover.place[1]))
        return Anchor(part, point, plate)

    def _bar(self, a: Anchor, b: Anchor, tie: Tie, masonry: str, share: float) -> Bar:
        length = float(np.linalg.norm(b.point - a.point))
        law = self._law(tie.changed(length=tie.length or length), [a, b], masonry)
        return Bar((a, b), (b.point - a.point) / length, law.scaled(share))

    def _plate(self, tie: Tie) -> float:
        return tie.plate or self.basis.tables[DETAILS].cell("plate")

    def _law(self, tie: Tie, anchors: list[Anchor], masonry: str) -> TieLaw:
        """With the weaker of its two plates."""
        laws = []
        for anchor in anchors:
            (kind, number), z = anchor.part, float(anchor.point[2])
            seat = masonry, 2 * self._plate(tie), inf
            if kind == "wall":
                own = self.layout.elevations[number]
                top = own.top_at(self.layout.planes[number].station(anchor.point[:2]))
                seat = own.wall.masonry_at(own.storey_at(z)), own.thickness_at(z), float(top) - z
            laws.append(tie.law(self.basis.design(seat[0]), seat[1], self.basis.tables, seat[2]))
        return min(laws, key=lambda law: law.strength)
