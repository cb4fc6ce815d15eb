"""A plane chain of rigid blocks. The earthquake pushes towards +x, and y points up."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from tierod.building.description.ties import TieLaw
from tierod.core.arrays import Floats, floats
from tierod.core.geometry import figure_within

GROUND = -1
XY = tuple[float, float]


@dataclass(frozen=True)
class Weight:
    block: int
    at: XY
    value: float
    carried: bool = True
    """False for a weight that rests elsewhere and only pushes sideways."""
    gyration: float = 0
    """The square of its radius of gyration, for rocking."""


@dataclass(frozen=True)
class Push:
    """A force that stays as it is, such as a thrust."""

    block: int
    at: XY
    force: XY


@dataclass(frozen=True)
class Friction:
    """Resists its point's motion along a direction, and fades to nothing over `reach`."""

    block: int
    at: XY
    force: float
    direction: XY = (1, 0)
    reach: float = np.inf


@dataclass(frozen=True)
class Link:
    """A tie between two points."""

    block: int
    at: XY
    other: int
    to: XY
    law: TieLaw


@dataclass(frozen=True)
class Joint:
    """A hinge; or with `along`, a slider on that line of `other`, free to turn unless `locked`."""

    block: int
    other: int
    at: XY
    along: XY | None = None
    locked: bool = False


@dataclass(frozen=True)
class Chain:
    blocks: int
    joints: Sequence[Joint]
    weights: Sequence[Weight]
    pushes: Sequence[Push] = ()
    frictions: Sequence[Friction] = ()
    links: Sequence[Link] = ()
    outlines: Sequence[tuple[int, Floats]] = field(default=())
    """For drawing, each with its block."""
    in_plan: bool = False
    """The chain lies flat, so weights do no work against gravity."""
    slip: float = np.inf
    """How far the highest carried load may move before it loses its bearing."""


def prism(block: int, outline: ArrayLike, depth: float, unit_weight: float) -> Weight:
    """A negative depth takes an opening away."""
    figure = figure_within(outline)
    x, y = figure.centroid
    return Weight(
        block,
        (x, y),
        figure.area * depth * unit_weight,
        gyration=figure.inertia.sum() / figure.area,
    )


def merged(parts: Sequence[Weight]) -> Weight:
    """Parts of one block as one weight at their centroid."""
    values, places = floats([p.value for p in parts]), floats([p.at for p in parts])
    centre = values @ places / values.sum()
    polar = values @ (floats([p.gyration for p in parts]) + ((places - centre) ** 2).sum(axis=1))
    return Weight(
        parts[0].block,
        (centre[0], centre[1]),
        float(values.sum()),
        gyration=float(polar / values.sum()),
    )


def moved(pose: Floats, blocks: ArrayLike, points: ArrayLike) -> Floats:
    """Where points of blocks stand in a pose or in many, whose last row is the ground's."""
    shift = pose[..., np.asarray(blocks, dtype=int), :]
    return floats(shift[..., :2] + turned(floats(points), shift[..., 2]))


def turned(vectors: Floats, angles: Floats) -> Floats:
    cos, sin, x, y = np.cos(angles), np.sin(angles), vectors[..., 0], vectors[..., 1]
    return np.stack([cos * x - sin * y, sin * x + cos * y], axis=-1)
