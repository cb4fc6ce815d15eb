"""Pieces of masonry as they are cut, before they are joined into blocks."""

from collections.abc import Collection, Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from math import ceil, log2, nan, sqrt

import numpy as np
from scipy.spatial import KDTree

from tierod.building.blocks.solids import Faces, Solids, ranges
from tierod.core.arrays import Floats, Ints, floats

Key = tuple[str, int]
"""A part: its kind, and its number among those."""
_SEARCHED, _CANDIDATES = 96, 8
_FIRST_COURSES, _FIRST_BLOCKS, _TALLEST_COURSE = 7, 250, 1.7


@dataclass(frozen=True)
class Piece:
    faces: Faces
    part: Key
    masonry: str
    stone: Hashable = None
    """Pieces that share this are one block."""
    bonded_to: Key | None = None
    """It is one with the piece of that part which it touches most, as a tooth or a sliver is."""
    only_sideways: bool = False
    """That piece must be in its own course."""
    springs_from: Floats | None = None
    """It is one with the wall or column at this point."""
    foot: float = nan
    """The z of the ground under its part."""
    heavier: float = 1
    """The volume that it stands for, over its own."""
    load: float = 0
    """In kN, of what lies on it."""


@dataclass(frozen=True)
class Coursing:
    """The beds that all parts share, so that their courses meet."""

    height: float
    """Of a course, in m, before each storey takes a whole number of them."""
    fineness: float
    """How many times smaller the blocks are than in the first cut."""
    beds: Floats

    @classmethod
    def through(
        cls, heights: Sequence[float], course: float, fineness: float, top: float = 0
    ) -> "Coursing":
        """Between any two heights, every cut has more courses than the one before.

        Above the last they go on alike, up to the `top` of a gable.
        """
        beds, doublings = [heights[0]], round(2 * log2(fineness))
        for low, high in pairwise(heights):
            first = max(round((high - low) / course), 1)
            count = max(round(first * fineness), first + doublings)
            beds += np.linspace(low, high, count + 1)[1:].tolist()
        while beds[-1] < top:
            beds.append(2 * beds[-1] - beds[-2])
        return cls(course / fineness, fineness, floats(beds).round(9))

    def between(self, low: float, high: float) -> list[tuple[int, float, float]]:
        """Each course's number, bottom and top. A thin one at either end joins the next."""
        margin = self.height / 4
        inner = self.beds[(self.beds > low + margin) & (self.beds < high - margin)]
        beds = pairwise([low, *inner.tolist(), high])
        return [(int(np.searchsorted(self.beds, (a + b) / 2)), a, b) for a, b in beds]

    def height_between(self, low: float, high: float) -> float:
        """The mean of the whole courses there, by which their blocks keep their proportions."""
        overlaps = np.minimum(self.beds[1:], high) - np.maximum(self.beds[:-1], low)
        return float(np.average(np.diff(self.beds), weights=np.maximum(overlaps, 1e-9)))

    def voussoirs(self, length: float, least: int) -> int:
        """For half an arch of that length."""
        return ceil(max(length / self.height, least * self.fineness) - 1e-6)


def with_halves(levels: Sequence[float], course: float) -> list[float]:
    """The beds that every cut has: the levels, and half of each where a course has room there."""
    found = [0.0, *levels]
    for half in (level / 2 for level in reversed(levels)):
        if min(abs(half - other) for other in found) > 0.75 * course:
            found.append(half)
    return sorted(found)


def first_course(height: float, area: float) -> float:
    """In m, for a building of that height and that many m2 of walls and vaults."""
    return min(max(height / _FIRST_COURSES, sqrt(area / 2 / _FIRST_BLOCKS)), _TALLEST_COURSE)


class Finder:
    """Finds the solid at a point, or the nearest one."""

    def __init__(self, solids: Solids, parts: Sequence[Key] = ()) -> None:
        self._solids, self._parts = solids, parts

    def among(self, points: Floats, parts: Collection[Key]) -> tuple[Ints, Floats]:
        own = [self._by_part[part] for part in parts if part in self._by_part]
        return self.nearest(points, np.concatenate(own))

    def nearest(self, points: Floats, chosen: Ints) -> tuple[Ints, Floats]:
        """With about how far each point lies outside its solid's convex hull."""
        solids, (low, high) = self._solids, self._solids.bounds
        ranks = [*range(1, min(_SEARCHED, len(chosen)) + 1)]
        near = chosen[KDTree(solids.centroids[chosen]).query(points, ranks)[1]]
        to_boxes = np.maximum(low[near] - points[:, None], points[:, None] - high[near]).max(axis=2)
        to_boxes = np.maximum(to_boxes, 0).round(6)
        kept = np.argsort(to_boxes, axis=1, kind="stable")[:, :_CANDIDATES]
        near, to_boxes = (np.take_along_axis(own, kept, axis=1) for own in (near, to_boxes))
        sizes = np.bincount(solids.solid_of)
        faces, pair = ranges((np.cumsum(sizes) - sizes)[near.ravel()], sizes[near.ravel()])
        offsets = points[pair // near.shape[1]] - solids.corners[solids.starts[faces]]
        outside = np.maximum(np.einsum("ij,ij->i", offsets, solids.normals[faces]), 0).round(6)
        firsts = np.flatnonzero(np.diff(pair, prepend=-1))
        to_hulls, to_faces = (
            np.maximum.reduceat(own, firsts).reshape(near.shape)
            for own in (outside * solids.on_hull[faces], outside)
        )
        distances = np.maximum(to_hulls, to_boxes)
        best = np.arange(len(points)), np.lexsort((to_faces, distances))[:, 0]
        return near[best], floats(distances[best])

    @cached_property
    def _by_part(self) -> dict[Key, list[int]]:
        found: dict[Key, list[int]] = {}
        for number, part in enumerate(self._parts):
            found.setdefault(part, []).append(number)
        return found
