"""The LV1 palace that a description implies."""

from collections.abc import Collection, Iterator
from typing import Any

import numpy as np
import shapely

from tierod.building.basis.basis import Basis
from tierod.building.gravity.takedown import TakeDown
from tierod.building.lv1.palace import DIRECTIONS, ByAxis, Palace, Pier, Storey
from tierod.core.arrays import floats
from tierod.masonry.materials import KPA, Masonry


class _DescribedPier(Pier):
    sections: Any
    """The shares of each masonry in its level sections."""

    def design(self, default: str | None, basis: Basis) -> Masonry:
        return basis.design_mixed(self.sections)


def palace_of(palace: Palace, gravity: TakeDown, names: Collection[str] = ()) -> Palace | None:
    """Of the walls named, or all. None where the ground storey lacks walls in one direction.

    Each level takes what lies from mid-height below it to mid-height above. Upper storeys with
    walls in one direction only weigh on the last that has both.
    """
    layout = gravity.layout
    walls = [
        w
        for w, run in enumerate(layout.runs)
        if not names or any(p.name in names for p in run.pieces)
    ]
    piers = [list(_piers(gravity, walls, storey)) for storey in gravity.rooms.levels]
    is_boxed = [all(any(p.share(way) for p in own) for way in DIRECTIONS) for own in piers]
    if not (count := [*is_boxed, False].index(False)):
        return None
    footprint = shapely.union_all(layout.lines[walls]).convex_hull.buffer(0.1)
    totals = np.zeros((count + 1, 3))
    for mass in gravity.masses:
        is_own = np.full(len(mass.weights), mass.wall in walls)
        if mass.wall is None:
            is_own = shapely.contains_xy(footprint, *mass.points.T) | (not names)
        weights = mass.weights * is_own
        totals[min(mass.level, count)] += [weights.sum(), *(weights @ mass.points)]
    storeys = []
    for storey, (weight, *moments) in enumerate(totals[1:].tolist(), 1):
        area = sum(pier.length * pier.thickness for pier in piers[storey - 1])
        on_columns = 0 if names else _on_columns(gravity, storey)
        thrust, pushing = _sideways(gravity, walls, storey)
        storeys.append(
            Storey.model_construct(
                height=layout.description.heights[storey - 1],
                weight=weight,
                centre=(moments[0] / weight, moments[1] / weight),
                piers=tuple(piers[storey - 1]),
                sigma0=max(totals[storey:, 0].sum() - on_columns, 0) / area / KPA
                if on_columns
                else None,
                thrust=thrust,
                pushing=pushing,
            )
        )
    changed: Palace = palace.changed(storeys=tuple(storeys), base_weight=float(totals[0, 0]))
    return changed


def _piers(gravity: TakeDown, walls: list[int], storey: int) -> Iterator[Pier]:
    layout = gravity.layout
    for number in (w for w in walls if layout.is_at(w, storey) and not layout.walls[w].rests_on):
        wall, elevation, plane = (
            layout.walls[number],
            layout.elevations[number],
            layout.planes[number],
        )
        for pier in elevation.piers[storey]:
            x, y = plane.point(pier.middle)
            yield _DescribedPier.model_construct(
                direction=float(np.degrees(np.arctan2(*plane.along[::-1]))),
                length=pier.width,
                thickness=wall.thickness_at(storey),
                x=x,
                y=y,
                masonry=wall.masonry_at(storey),
                wall=layout.name_of(number),
                sections=elevation.mixes(storey, (pier.start, pier.bottom, pier.end, pier.top)),
            )


def _on_columns(gravity: TakeDown, storey: int) -> float:
    """The weight that passes a storey in its columns, and so presses on no pier."""
    return sum(
        float((bearing.weights @ gravity.combination).sum())
        for bearing in gravity.on_uprights()
        if bearing.support.kind == "column"
        and gravity.supports.columns[bearing.support.number].first_storey
        <= storey
        <= bearing.source.level
    )


def _sideways(gravity: TakeDown, walls: list[int], storey: int) -> tuple[ByAxis, ByAxis]:
    """The storey's shear from thrusts at rest, and the weight that only pushes on it."""
    span, thrust, pushing = (
        (0, *gravity.layout.levels)[storey - 1 : storey + 1],
        np.zeros(2),
        np.zeros((2, 2)),
    )
    is_whole = len(walls) == len(gravity.layout.walls)
    for bearing in gravity.on_uprights():
        if is_whole or (bearing.support.kind == "wall" and bearing.support.number in walls):
            shares = np.interp(bearing.z, span, [0, 1])
            thrust += (shares * bearing.net_thrusts(gravity.combination)) @ bearing.directions
            senses = np.maximum(floats([bearing.directions, -bearing.directions]), 0)
            pushing += (shares * bearing.pushing) @ senses
    (x, y), (px, py) = np.abs(thrust).round(6).tolist(), pushing.max(axis=0).tolist()
    return ByAxis.model_construct(x=x, y=y), ByAxis.model_construct(x=px, y=py)
