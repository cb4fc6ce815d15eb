"""The mechanisms of described columns."""

from collections.abc import Iterator
from math import radians

import numpy as np

from tierod.building.basis.basis import Basis
from tierod.building.gravity.bearings import Bearing, Support
from tierod.building.gravity.takedown import TakeDown
from tierod.building.lv2.of_walls import Derived
from tierod.building.lv2.strip import Course, Force, Overturn, Restraint, Strip
from tierod.core.arrays import Floats, floats
from tierod.core.geometry import left_of
from tierod.core.phrases import say

_BEYOND_EAVES = 1.3
"""In m from a column: a covering or a beam that goes on this far holds the column's head."""


def free_directions(gravity: TakeDown, number: int) -> list[Floats]:
    """Those of its own axes along which no covering, beam or wall holds a column's head."""
    layout, column = gravity.layout, gravity.supports.columns[number]
    level, at = column.last_storey(layout.levels), floats(column.at)
    x = floats([np.cos(radians(column.angle)), np.sin(radians(column.angle))])
    free = []
    for way in (x, -x, left_of(x), -left_of(x)):
        ahead = at + _BEYOND_EAVES * way
        if not (gravity.rooms.covers_over(ahead, level) or gravity.supports.under(ahead, level)):
            free.append(way)
    return free


def _height_of_load(gravity: TakeDown, bearing: Bearing) -> float:
    """The z of the centre of what comes down through a bearing, with all that stands on it."""
    kind, number = bearing.source.place
    own = float(bearing.z.mean())
    if kind == "beams":
        loads, moments = [], []
        carried = gravity.on(Support("beam", number))
    elif bearing.source.kind == "wall":
        wall = next(w for w, run in enumerate(gravity.layout.runs) if run.place == (kind, number))
        tiles, carried = gravity.layout.elevations[wall].tiles, gravity.on_wall(wall)
        loads = [gravity.tile_weights[wall].sum()]
        moments = [gravity.tile_weights[wall] @ (tiles["bottom"] + tiles["top"]) / 2]
    else:
        return own
    for other in carried:
        loads.append((other.weights @ gravity.combination).sum())
        is_itself = other.source.place == bearing.source.place
        moments.append(
            loads[-1] * (other.z.mean() if is_itself else _height_of_load(gravity, other))
        )
    return float(sum(moments) / sum(loads))


def _on_column(gravity: TakeDown, bearing: Bearing, arm: float, way: Floats) -> tuple[Force, Force]:
    weight = float((bearing.weights @ gravity.combination).sum())
    thrust = float(bearing.net_thrusts(gravity.combination) @ bearing.directions @ way)
    return (
        Force(_height_of_load(gravity, bearing), arm, weight),
        Force(float(bearing.z.mean()), arm, 0, thrust),
    )


def porticoes(gravity: TakeDown, basis: Basis) -> Iterator[Derived]:
    """Each masonry column at the edge of a building tips outwards with all that it carries."""
    layout = gravity.layout
    for number, column in enumerate(gravity.supports.columns):
        if column.masonry is None:
            continue
        section, masonry = column.section, basis.design(column.masonry)
        foot, top = (
            max(column.foot(layout.levels), 0),
            layout.levels[column.last_storey(layout.levels) - 1],
        )
        bearings, parts = gravity.on(Support("column", number)), []
        for way in free_directions(gravity, number):
            is_along_x = (
                abs(way @ [np.cos(radians(column.angle)), np.sin(radians(column.angle))]) > 0.5
            )
            thickness = section.width if is_along_x else section.depth
            forces = tuple(
                force for b in bearings for force in _on_column(gravity, b, thickness / 2, way)
            )
            course = Course(
                foot, top, thickness, column.count * section.area / thickness, masonry.weight, 0
            )
            held = (
                (Restraint(top, column.tie.law(masonry, thickness, basis.tables, 0)),)
                if column.tie
                else ()
            )
            parts.append(Overturn(Strip((course,), forces, held), (foot,)))
        if parts:
            yield Derived.model_construct(
                name=say("{wall}: overturning", wall=column.name),
                kind="portico",
                masonry=column.masonry,
                parts=tuple(parts),
            )
