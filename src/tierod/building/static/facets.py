"""A pier of a curved wall goes on past the end of its facet, into the next."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from tierod.building.static.compression import Strips
from tierod.building.static.piers import Piers

_ADDED = ("area", "from_above", "carried", "head_moment", "moments")


def strips_of(walls: Sequence[Piers]) -> list[Strips]:
    """Of each wall. A strip that ends at a joint between facets works with the one beyond it."""
    alone = [wall.strips for wall in walls]
    found = list(alone)
    for before, after in pairwise(walls):
        curve = before.layout.runs[before.number].curve
        if curve is None or curve != after.layout.runs[after.number].curve:
            continue
        meet = (
            (before.storey[:, None] == after.storey)
            & (before.end[:, None] > before.elevation.length - 1e-6)
            & (after.start < 1e-6)
        )
        i, j = before.number, after.number
        found[i], found[j] = _with(found[i], alone[j], meet), _with(found[j], alone[i], meet.T)
    return found


def _with(strips: Strips, others: Strips, meet: np.ndarray) -> Strips:
    sums = {
        name: getattr(strips, name) + np.tensordot(meet, getattr(others, name), 1)
        for name in _ADDED
    }
    return replace(strips, **sums)
