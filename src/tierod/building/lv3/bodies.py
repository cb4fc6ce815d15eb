"""The rigid parts of one wall, which join its piers at each level."""

from dataclasses import dataclass

import numpy as np

from tierod.building.description.elevation import SLIVER, Elevation, Gap, PierShape


@dataclass(frozen=True)
class Body:
    """It joins piers below a level to those above that overlap them."""

    start: float
    end: float
    piers: tuple[PierShape, ...]

    @property
    def middle(self) -> float:
        return (self.start + self.end) / 2


class Bodies:
    def __init__(self, elevation: Elevation) -> None:
        self.elevation = elevation
        self.at = {level: self._bodies(level) for level in elevation.storeys}
        self._starts = {k: np.array([body.start for body in at]) for k, at in self.at.items()}

    def band(self, level: int, start: float, end: float) -> tuple[float, float, Gap | None]:
        """The foot and top of the masonry across a level between two bodies, and the gap below."""
        elevation, middle = self.elevation, (start + end) / 2
        below, above = (
            next((g for g in elevation.gaps.get(s, ()) if g.start <= middle <= g.end), None)
            for s in (level, level + 1)
        )
        z = elevation.z[level]
        top = above.bottom if above else min(z, float(elevation.top_at(middle)))
        return below.top if below else z, top, below

    def shares(self, level: int, s: float) -> list[tuple[int, float, float]]:
        """The bodies that carry a load at s, each with its share and the place where that acts.

        Loads act over the piers beneath, since a lintel's own end moments cancel the rest.
        """
        bodies = self.at[level]
        after = int(np.searchsorted(self._starts[level], s, side="right"))
        parts = [(max(after - 1, 0), 1.0)]
        if 0 < after < len(bodies) and s > bodies[after - 1].end:
            share = (s - bodies[after - 1].end) / (bodies[after].start - bodies[after - 1].end)
            parts = [(after - 1, 1 - share), (after, share)]
        found = []
        for i, share in parts:
            middles = [p.middle for p in bodies[i].piers if p.storey == level] or [bodies[i].middle]
            found.append((i, share, min(max(s, min(middles)), max(middles))))
        return found

    def near(self, level: int, s: float) -> int:
        return max(self.shares(level, s), key=lambda part: part[1])[0]

    def edges(self, level: int) -> list[float]:
        """Of the piers below and above a level."""
        return [s for body in self.at[level] for p in body.piers for s in (p.start, p.end)]

    def middles(self, level: int) -> list[float]:
        return [p.middle for body in self.at[level] for p in body.piers if p.storey == level]

    def _bodies(self, level: int) -> list[Body]:
        piers, bodies = self.elevation.piers, list[Body]()
        for pier in sorted([*piers[level], *piers.get(level + 1, ())], key=lambda p: p.start):
            if bodies and pier.start < bodies[-1].end + SLIVER - 1e-9:
                last = bodies.pop()
                bodies.append(Body(last.start, max(last.end, pier.end), (*last.piers, pier)))
            else:
                bodies.append(Body(pier.start, pier.end, (pier,)))
        return bodies
