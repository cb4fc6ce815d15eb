"""One wall's elevation, cut into piers, spandrels and the rigid parts between them."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from tierod.building.lv3.spec import Opening, Wall
from tierod.core.errors import InputError

SLIVER = 0.08
"""Masonry narrower than this, in m, keeps its weight but is no member."""


@dataclass(frozen=True)
class Gap:
    """Openings of one storey that stand over or right beside each other, as one."""

    start: float
    end: float
    bottom: float
    top: float
    openings: tuple[Opening, ...]


@dataclass(frozen=True)
class PierShape:
    storey: int
    start: float
    end: float
    bottom: float
    top: float
    beside: tuple[Gap, ...]

    @property
    def middle(self) -> float:
        return (self.start + self.end) / 2

    @property
    def width(self) -> float:
        return self.end - self.start


@dataclass(frozen=True)
class Body:
    """The rigid part at a level that joins piers below to those above that overlap them."""

    start: float
    end: float
    piers: tuple[PierShape, ...]

    @property
    def middle(self) -> float:
        return (self.start + self.end) / 2


class Elevation:
    def __init__(self, wall: Wall, levels: tuple[float, ...]) -> None:
        self.wall = wall
        self.top = wall.top(len(levels))
        self.z = (0.0, *levels)
        self.storeys = range(1, self.top + 1)
        self.gaps = {storey: self._gaps(storey) for storey in self.storeys}
        self.piers = {storey: self._piers(storey) for storey in self.storeys}
        self.bodies = {level: self._bodies(level) for level in self.storeys}

    def band(self, level: int, start: float, end: float) -> tuple[float, float, Gap | None]:
        """The foot and top of the masonry across a level between two bodies, and the gap below."""
        middle = (start + end) / 2
        below, above = (
            next((g for g in self.gaps.get(s, ()) if g.start <= middle <= g.end), None)
            for s in (level, level + 1)
        )
        return (
            below.top if below else self.z[level],
            above.bottom if above else self.z[level],
            below,
        )

    def shares(self, level: int, s: float) -> list[tuple[int, float, float]]:
        """The bodies that carry a load at s, each with its share and the place where that acts.

        Loads act over the piers beneath, since a lintel's own end moments cancel the rest.
        """
        bodies = self.bodies[level]
        after = int(np.searchsorted([body.start for body in bodies], s, side="right"))
        parts = [(max(after - 1, 0), 1.0)]
        if 0 < after < len(bodies) and s > bodies[after - 1].end:
            share = (s - bodies[after - 1].end) / (bodies[after].start - bodies[after - 1].end)
            parts = [(after - 1, 1 - share), (after, share)]
        found = []
        for i, share in parts:
            middles = [p.middle for p in bodies[i].piers if p.storey == level] or [bodies[i].middle]
            found.append((i, share, min(max(s, min(middles)), max(middles))))
        return found

    def areas(self, storey: int) -> list[tuple[float, float, float]]:
        """Upright strips of wall: the middle of each, and its area below and above mid-height."""
        openings = [opening for opening in self.wall.openings if opening.storey == storey]
        ends = [body.start for level in (storey - 1, storey) for body in self.bodies.get(level, ())]
        ends += [body.end for level in (storey - 1, storey) for body in self.bodies.get(level, ())]
        cuts = np.unique(
            [0, self.wall.length, *ends, *(e for o in openings for e in (o.at, o.at + o.width))]
        )
        half = (self.z[storey] - self.z[storey - 1]) / 2
        strips = []
        for start, end in pairwise(cuts):
            voids = [o for o in openings if o.at <= (start + end) / 2 <= o.at + o.width]
            low = sum(min(o.sill + o.height, half) - min(o.sill, half) for o in voids)
            high = sum(o.height for o in voids) - low
            strips.append(
                (
                    float(start + end) / 2,
                    (end - start) * (half - low),
                    (end - start) * (half - high),
                )
            )
        return strips

    def _gaps(self, storey: int) -> list[Gap]:
        gaps: list[Gap] = []
        floor = self.z[storey - 1]
        for o in sorted((o for o in self.wall.openings if o.storey == storey), key=lambda o: o.at):
            gap = Gap(o.at, o.at + o.width, floor + o.sill, floor + o.sill + o.height, (o,))
            if gaps and gap.start < gaps[-1].end + SLIVER:
                last = gaps.pop()
                gap = Gap(
                    last.start,
                    max(last.end, gap.end),
                    min(last.bottom, gap.bottom),
                    max(last.top, gap.top),
                    (*last.openings, o),
                )
            gaps.append(gap)
        return gaps

    def _piers(self, storey: int) -> list[PierShape]:
        """A pier deforms over the mean height of its two sides: an opening's, or the storey's."""
        whole = self.z[storey - 1], self.z[storey]
        ends = Gap(0, 0, *whole, ()), Gap(self.wall.length, self.wall.length, *whole, ())
        piers = [
            PierShape(
                storey, a.end, b.start, (a.bottom + b.bottom) / 2, (a.top + b.top) / 2, (a, b)
            )
            for a, b in pairwise([ends[0], *self.gaps[storey], ends[1]])
            if b.start - a.end >= SLIVER
        ]
        if not piers:
            raise InputError(
                f'Wall "{self.wall.name}" is left floating: storey {storey} is all openings.'
            )
        return piers

    def _bodies(self, level: int) -> list[Body]:
        bodies: list[Body] = []
        for pier in sorted(
            [*self.piers[level], *self.piers.get(level + 1, ())], key=lambda p: p.start
        ):
            if bodies and pier.start < bodies[-1].end + SLIVER - 1e-9:
                last = bodies.pop()
                bodies.append(Body(last.start, max(last.end, pier.end), (*last.piers, pier)))
            else:
                bodies.append(Body(pier.start, pier.end, (pier,)))
        return bodies
