"""The voussoirs of barrel, cross and cloister vaults and of domes, in their bond.

Each is cut between the faces of its abutments, and its springers are one with those.
"""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from math import ceil, inf, pi, tau

import numpy as np
import shapely

from tierod.building.basis.basis import Basis
from tierod.building.blocks.pieces import Coursing, Piece
from tierod.building.blocks.solids import prism
from tierod.building.blocks.voussoirs import HalfRing, half_length
from tierod.building.description.coverings import Vault, span_directions
from tierod.building.description.curves import ArchCurve
from tierod.building.description.rooms import Cover
from tierod.building.gravity.takedown import TakeDown
from tierod.core.arrays import Floats, floats
from tierod.core.geometry import cross, left_of

_LEAST_VOUSSOIRS, _LEAST_LUNES = 4, 16
_GROIN_FOOT = 0.9
"""The share of its half span beyond which a cross vault is corbelled from its corner."""
_RECTANGULAR = 0.9
"""The least share of its bounding rectangle that the outline of a bay must fill."""


@dataclass(frozen=True)
class Bay:
    """A vault's clear plan."""

    centre: Floats
    arms: Floats
    """From the centre to the middle of two neighbouring sides; a barrel spans along the first."""

    def turned(self, quarters: int) -> "Bay":
        first, second = self.arms
        return Bay(self.centre, floats([second, -first])).turned(quarters - 1) if quarters else self

    @property
    def halves(self) -> Floats:
        return floats(np.linalg.norm(self.arms, axis=1))

    def points(self, u: Floats, v: Floats | float, z: Floats) -> Floats:
        """u and v run from -1 to 1, from face to face."""
        shares = np.column_stack(np.broadcast_arrays(u, v))
        return np.column_stack([self.centre + shares @ self.arms, z])


def bay_of(cover: Cover, gravity: TakeDown) -> Bay | None:
    """None for a vault with no rise, or whose plan is far from a rectangle."""
    vault, shape, supports = cover.part, cover.shape, gravity.supports
    assert isinstance(vault, Vault)
    if vault.rise is None:
        return None
    if vault.kind == "dome":
        span = next(ring.span for ring in gravity.rings if ring.cover.place == cover.place)
        return Bay(floats(shape.centroid.coords[0]), np.eye(2) * span / 2)
    corners = shapely.get_coordinates(shape)
    sides = np.diff(corners, axis=0)
    along = sides[np.hypot(*sides.T).argmax()] / np.hypot(*sides.T).max()
    if vault.kind == "barrel":
        along = span_directions(vault.span or 0)[0]
    axes = np.stack([along, left_of(along)])
    low, high = (corners @ axes.T).min(axis=0), (corners @ axes.T).max(axis=0)
    if shape.area < _RECTANGULAR * (high - low).prod():
        return None

    def face(axis: int, place: float) -> float:
        """Of the wall or arch along a side, or else of what stands at its corners."""
        spots = np.linspace(low, high, 5)
        spots[:, axis] = place
        under = [supports.under(spot, cover.level) for spot in spots @ axes]
        widths = [
            min((supports.half_width(s, vault.springing) for s in own), default=0) for own in under
        ]
        return float(np.median(widths[1:-1])) or min(widths[0], widths[-1])

    low, high = (
        ends + sense * floats([face(axis, ends[axis]) for axis in (0, 1)])
        for ends, sense in ((low, 1), (high, -1))
    )
    return Bay((low + high) / 2 @ axes, axes * (high - low)[:, None] / 2)


class VaultCutter:
    def __init__(
        self, cover: Cover, bay: Bay, gravity: TakeDown, coursing: Coursing, basis: Basis
    ) -> None:
        assert isinstance(cover.part, Vault)
        self.vault, self.bay, self.coursing = cover.part, bay, coursing
        self.key, self.level = ("vault", cover.place[1]), gravity.layout.levels[cover.level - 1]
        self.masonry = basis.masonry[self.vault.masonry]
        self.surface = float(self.vault.cases() @ gravity.combination)
        span = bay.halves[0] if self.vault.kind == "barrel" else bay.halves.max()
        self.curve = ArchCurve(float(span), self.vault.rise or 0)
        self.count = coursing.voussoirs(half_length(self.curve), _LEAST_VOUSSOIRS)
        self.length = 2 * coursing.height / self.masonry.interlocking

    def pieces(self) -> list[Piece]:
        by_kind = {"barrel": self._barrel, "cross": self._cross}
        return list(by_kind.get(self.vault.kind, self._domed)())

    def _sections(self) -> Iterator[tuple[int, Floats, Floats, bool]]:
        """Each course, its corners as u and z, and whether it springs from the abutment."""
        vault, half = self.vault, self.curve.half_span
        # A dome stands on top of its drum, but a vault is let into walls that rise past it.
        is_let_in = vault.kind != "dome" and self.level - vault.springing > vault.thickness
        clear = _GROIN_FOOT * half if vault.kind == "cross" else half if is_let_in else inf
        ring = HalfRing.of(self.curve, vault.thickness, self.count, clear)
        for course, corners in enumerate(ring.half()):
            springs = not course or corners[:, 1].max() <= vault.backing
            if clear < inf and not course:
                within = shapely.Polygon(corners) & shapely.box(-1, -1, half, 1000)
                corners = shapely.get_coordinates(within)[:-1]
            yield course, corners[:, 0] / half, corners[:, 1] + vault.springing, springs

    def _barrel(self) -> Iterator[Piece]:
        count = max(round(2 * self.bay.halves[1] / self.length), 2)
        for side, bay in enumerate((self.bay, self.bay.turned(2))):
            for course, u, z, springs in self._sections():
                for a, b in pairwise(_staggered(count, course + side)):
                    seat = (
                        bay.points(np.ones(1), (a + b) / 2, z.mean()[None])[0] if springs else None
                    )
                    yield self._piece(bay.points(u, a, z), bay.points(u, b, z), None, seat)

    def _cross(self) -> Iterator[Piece]:
        """Eight half webs, each from a groin to a side. The stones of a groin lie in both."""
        for quarter in range(4):
            turned = self.bay.turned(quarter)
            for arms in (turned.arms, turned.arms[::-1]):
                bay = Bay(turned.centre, arms)
                step = min(self.length / bay.halves[1], 0.7 / self.coursing.fineness)
                for course, u, z, springs in self._sections():
                    joints = np.arange(1 - step * (1 + (course + quarter) % 2) / 2, 0, -step)
                    inner = [] if springs else joints[joints > u.max() + step / 4][::-1].tolist()
                    seat = floats([*bay.centre + arms.sum(axis=0), z.mean()]) if springs else None
                    for a, b in pairwise([u, *inner, 1.0]):
                        stone = (self.key, quarter, course) if a is u else None
                        yield self._piece(bay.points(u, a, z), bay.points(u, b, z), stone, seat)

    def _domed(self) -> Iterator[Piece]:
        """Between upright planes through the centre, and in a cloister vault bonded in pairs.

        A dome is left in lunes, as old ones crack: friction in its bond would act as a hoop.
        """
        rim, is_bonded = self._rim(), self.vault.kind != "dome"
        for course, u, z, springs in self._sections():
            for i, ends in enumerate(zip(rim, np.roll(rim, -1, axis=0), strict=True)):
                near, far = (self.bay.points(u * x, u * y, z) for x, y in ends)
                pair = (self.key, course, (i + course) % len(rim) // 2)
                stone = pair if is_bonded and not springs else None
                x, y = np.mean(ends, axis=0)[:, None]
                seat = self.bay.points(x, y, z.min()[None])[0] if springs else None
                yield self._piece(near, far, stone, seat)

    def _rim(self) -> Floats:
        if self.vault.kind == "dome":
            least = _LEAST_LUNES * self.coursing.fineness
            count = 8 * ceil(max(tau * self.curve.half_span / self.length, least) / 8 - 1e-6)
            angles = np.arange(count) * tau / count + pi / count
            return np.column_stack([np.cos(angles), np.sin(angles)])
        count = 2 * max(round(self.bay.halves.sum() / self.length), ceil(self.coursing.fineness))
        side = np.column_stack([np.ones(count), np.linspace(-1, 1, count + 1)[:-1]])
        quarter = floats([[0, 1], [-1, 0]])
        rim = np.vstack([side @ np.linalg.matrix_power(quarter, k) for k in range(4)])
        return floats(rim)

    def _piece(self, near: Floats, far: Floats, stone: Hashable, seat: Floats | None) -> Piece:
        """With the fill, the backing and the loads over it. Springers later take what is left."""
        vault, back = self.vault, np.vstack([near[1:3], far[2:0:-1]])
        piece = Piece(prism(near, far), self.key, vault.masonry, stone, springs_from=seat)
        if seat is not None:
            return piece
        z = float(back[:, 2].mean())
        solid = max(z, vault.springing + vault.backing)
        pressure = (solid - z) * self.masonry.weight + max(self.level - solid, 0) * vault.fill
        area = abs(cross(*(back[2:, :2] - back[:2, :2]))) / 2
        return replace(piece, load=(pressure + self.surface) * area)


def _staggered(count: int, course: int) -> Floats:
    halves = np.linspace(-1, 1, 2 * count + 1)
    return np.unique([-1, *halves[course % 2 :: 2], 1])
