"""One straight wall seen from the side: its masonry as tiles, and its piers.

A point of a wall is its distance s from the wall's start, and its height z. Lengths are in m.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from tierod.building.description.curves import ArchCurve
from tierod.building.description.runs import Run
from tierod.building.description.walls import Opening
from tierod.core.arrays import Floats, floats
from tierod.core.errors import PartError

SLIVER = 0.08
"""Masonry narrower than this keeps its weight but is no member."""
_ARCH_STEPS, _SLOPE_STEPS = 8, 16
_LEAST_HEIGHT = 0.5

TILE = np.dtype(
    [
        *((name, np.float64) for name in ("start", "end", "bottom", "top", "thickness")),
        ("storey", np.int64),
        ("masonry", object),
    ]
)
"""A rectangle of one masonry. Slopes and arches are stepped, with their own area."""


@dataclass(frozen=True)
class Gap:
    """Openings of one storey that stand over or right beside each other, as one rectangle."""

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


def _corners(profile: Floats) -> Floats:
    """Without the points that lie on a straight line, which would change how a slope is stepped."""
    steps = np.diff(profile, axis=0)
    kept = profile[np.append(True, np.hypot(*steps.T) > 1e-6)]
    angles = np.arctan2(*np.diff(kept, axis=0).T)
    return floats(np.delete(kept, 1 + np.flatnonzero(np.abs(np.diff(angles)) < 1e-5), axis=0))


class Elevation:
    def __init__(self, run: Run, levels: tuple[float, ...]) -> None:
        self.wall = wall = run.wall
        self._run, self.length = run, wall.length
        self.z = (0.0, *levels)
        self.storeys = wall.storey_range(levels)
        self.first, self.last, self.foot = self.storeys[0], self.storeys[-1], wall.foot(levels)
        level = self.z[self.last]
        self.profile = _corners(floats(wall.top or [(0, level), (self.length, level)]))
        """Of its top: rows of s and z."""
        self.eaves, self.apex = float(self.profile[:, 1].min()), float(self.profile[:, 1].max())
        self.gaps = {storey: self._gaps(storey) for storey in self.storeys}
        self.piers = {storey: self._piers(storey) for storey in self.storeys}

    def top_at(self, stations: Any) -> Floats:
        return floats(np.interp(stations, *self.profile.T))

    def bottom_of(self, storey: int) -> float:
        return self.foot if storey == self.first else self.z[storey - 1]

    def storey_at(self, z: float) -> int:
        """The one that holds this height. A level belongs to the storey below it."""
        return min(max(int(np.searchsorted(self.z, z - 1e-6)), self.first), self.last)

    def thickness_at(self, z: float) -> float:
        return self.wall.thickness_at(self.storey_at(z))

    def sill_of(self, opening: Opening) -> float:
        return self.z[opening.storey - 1] + opening.sill

    def heads_of(self, opening: Opening, edges: Floats) -> Floats:
        """The mean z of an opening's top between each station and the next."""
        springing = self.sill_of(opening) + opening.height - opening.rise
        curve = ArchCurve(opening.width / 2, opening.rise)
        return springing + curve.mean_heights(edges - opening.at - opening.width / 2)

    @cached_property
    def tiles(self) -> np.ndarray:
        return np.array([tile for storey in self.storeys for tile in self._tiles(storey)], TILE)

    @cached_property
    def volumes(self) -> Floats:
        """Of the tiles, in m3."""
        tiles = self.tiles
        areas = (tiles["end"] - tiles["start"]) * (tiles["top"] - tiles["bottom"])
        return floats(areas * tiles["thickness"] * self._run.stretch)

    def mixes(self, storey: int, box: tuple[float, float, float, float]) -> list[dict[str, float]]:
        """For each kind of level section through a box, the share of each masonry in it."""
        if not self.wall.patches:
            return [{self.wall.masonry_at(storey): 1.0}]
        start, bottom, end, top = box
        tiles = self.tiles
        lengths = np.minimum(tiles["end"], end) - np.maximum(tiles["start"], start)
        cuts = np.unique(np.clip([*tiles["bottom"], *tiles["top"]], bottom, top))
        found = []
        for z in (cuts[1:] + cuts[:-1]) / 2:
            here = (lengths > 1e-9) & (tiles["bottom"] < z) & (z < tiles["top"])
            shares, names = lengths[here] / lengths[here].sum(), tiles["masonry"][here]
            mix = {name: float(shares[names == name].sum()) for name in sorted(set(names))}
            if mix and mix not in found:
                found.append(mix)
        return found or [{self.wall.masonry_at(storey): 1.0}]

    def _tiles(self, storey: int) -> Iterator[tuple[Any, ...]]:
        wall, bottom, floor = self.wall, self.bottom_of(storey), self.z[storey - 1]
        openings = [opening for opening in wall.openings if opening.storey == storey]
        patches = [patch for patch in wall.patches if patch.storey == storey]
        edges = self._edges(storey, openings, patches)
        middles = (edges[1:] + edges[:-1]) / 2
        tops = (
            self.top_at(middles) if storey == self.last else np.full(len(middles), self.z[storey])
        )
        # By strip, what lies over the wall's own masonry; a later layer hides an earlier one.
        layers: list[list[tuple[float, float, str | None]]] = [[] for _ in middles]
        for patch in patches:
            low = floor + patch.sill if patch.sill else -np.inf
            high = floor + patch.sill + (patch.height or np.inf)
            for i in range(*np.searchsorted(middles, [patch.at, patch.at + patch.width])):
                layers[i].append((low, high, patch.masonry))
        for opening in openings:
            first, last = np.searchsorted(middles, [opening.at, opening.at + opening.width])
            sill = self.sill_of(opening)
            heads = (
                self.heads_of(opening, edges[first : last + 1]).tolist()
                if opening.rise
                else [sill + opening.height] * (last - first)
            )
            for i, head in enumerate(heads, first):
                layers[i].append((sill, head, None))
        thickness, own = wall.thickness_at(storey), wall.masonry_at(storey)
        for (start, end), top, over in zip(pairwise(edges.tolist()), tops, layers, strict=True):
            cuts = {bottom, top, *(z for layer in over for z in layer[:2] if bottom < z < top)}
            for low, high in pairwise(sorted(cuts)):
                name = next((m for a, b, m in over[::-1] if a < (low + high) / 2 < b), own)
                if name is not None and top > bottom:
                    yield start, end, low, high, thickness, storey, name

    def _edges(self, storey: int, openings: list[Opening], patches: list[Any]) -> Floats:
        edges = [0, self.length]
        for part in (*openings, *patches):
            steps = _ARCH_STEPS if getattr(part, "rise", 0) else 1
            edges += [part.at + part.width * step / steps for step in range(steps + 1)]
        for (s0, z0), (s1, z1) in pairwise(self.profile) if storey == self.last else ():
            edges += np.linspace(s0, s1, _SLOPE_STEPS + 1 if z0 != z1 else 2).tolist()
        return np.unique(np.clip(edges, 0, self.length).round(9))

    def _gaps(self, storey: int) -> list[Gap]:
        """An arched opening counts as the rectangle of the same area."""
        gaps: list[Gap] = []
        bottom, ceiling = self.bottom_of(storey), self.z[storey]
        for o in sorted((o for o in self.wall.openings if o.storey == storey), key=lambda o: o.at):
            head = self.sill_of(o) + o.height
            if o.rise:
                head = float(self.heads_of(o, np.linspace(o.at, o.at + o.width, 17)).mean())
            gap = Gap(o.at, o.at + o.width, max(self.sill_of(o), bottom), min(head, ceiling), (o,))
            if gap.top <= gap.bottom:
                continue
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
        bottom, ceiling = self.bottom_of(storey), self.z[storey]
        ends = [
            Gap(s, s, bottom, max(min(ceiling, float(top)), bottom + _LEAST_HEIGHT), ())
            for s, top in ((0, self.top_at(0)), (self.length, self.top_at(self.length)))
        ]
        piers = [
            PierShape(
                storey, a.end, b.start, (a.bottom + b.bottom) / 2, (a.top + b.top) / 2, (a, b)
            )
            for a, b in pairwise([ends[0], *self.gaps[storey], ends[1]])
            if b.start - a.end >= SLIVER
        ]
        if not piers:
            raise PartError(
                self._run.place,
                f'Wall "{self.wall.name}" is left floating: storey {storey} is all openings. Draw '
                "a beam there, and let the storeys above rest on it",
            )
        return piers
