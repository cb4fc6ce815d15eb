"""The LV1 palace and the candidate LV2 mechanisms that a frame's walls imply."""

from collections.abc import Mapping

import numpy as np

from tierod.building.description.layout import Layout, cross
from tierod.building.description.ties import Tie
from tierod.building.lv1.palace import Pier, Storey
from tierod.building.lv2.bending import VerticalBending
from tierod.building.lv2.mechanism import Mechanism
from tierod.building.lv2.walls import Overturning, WallOpening, WallStorey, Wedges
from tierod.core.arrays import floats
from tierod.core.phrases import say
from tierod.masonry.materials import Masonry


def palace_storeys(layout: Layout, masonry: Mapping[str, Masonry]) -> tuple[Storey, ...]:
    """Each level takes its floors, and the walls to mid-height below and above it."""
    loads: list[list[tuple[float, np.ndarray]]] = [[] for _ in range(len(layout.spec.levels) + 1)]
    piers: list[list[Pier]] = [[] for _ in loads]
    for number, (elevation, plane) in enumerate(zip(layout.elevations, layout.planes, strict=True)):
        wall, angle = elevation.wall, float(np.degrees(np.arctan2(*plane.along[::-1])))
        for storey in elevation.storeys:
            thickness, name = wall.thickness_at(storey), wall.masonry_at(storey)
            for s, *areas in elevation.areas(storey):
                for level, area in zip((storey - 1, storey), areas, strict=True):
                    loads[level].append((area * thickness * masonry[name].weight, plane.point(s)))
            loads[storey] += [
                (weight, plane.point(s))
                for s, weight in layout.floor_loads.get((number, storey), ())
            ]
            loads[storey] += [
                (b.per_metre * wall.length, plane.point(wall.length / 2))
                for b in wall.ring_beams
                if b.level == storey
            ]
            for pier in elevation.piers[storey]:
                x, y = plane.point(pier.middle)
                piers[storey].append(
                    Pier(
                        direction=angle,
                        length=pier.width,
                        thickness=thickness,
                        x=x,
                        y=y,
                        masonry=name,
                        wall=wall.name,
                    )
                )
    storeys = []
    for height, carried, standing in zip(layout.spec.heights, loads[1:], piers[1:], strict=True):
        weights, places = floats([w for w, _ in carried]), floats([p for _, p in carried])
        x, y = weights @ places / weights.sum()
        storeys.append(
            Storey.model_construct(
                height=height, weight=float(weights.sum()), centre=(x, y), piers=tuple(standing)
            )
        )
    return tuple(storeys)


def candidates(layout: Layout, masonry: Mapping[str, Masonry]) -> list[Mechanism]:
    """Each outer wall overturns, held by the devices that the file states and by nothing else.

    A storey that is held at its top may bend instead.
    """
    found: list[Mechanism] = []
    for number in layout.outer_walls:
        wall, elevation = layout.spec.walls[number], layout.elevations[number]
        crossing = layout.crossing(number)
        storeys = tuple(_storey(layout, number, crossing, storey) for storey in elevation.storeys)
        wedges = None
        if wall.bond and crossing:
            wedges = Wedges(
                angle=max(wall.bond, 1),
                thickness=min(min(layout.spec.walls[w].thickness) for w in crossing),
                count=len(crossing),
            )
        weakest = min(wall.masonry, key=lambda name: masonry[name].fm)
        shared = {"masonry": weakest, "wall": wall.name}
        found.append(
            Overturning.model_validate(
                {
                    "name": wall.name,
                    "kind": "overturning",
                    "length": wall.length,
                    "storeys": storeys,
                    "wedges": wedges,
                    "buttresses": wall.buttresses,
                    **shared,
                }
            ).changed(name=say("{wall}: overturning", wall=wall.name))
        )
        for i, storey in enumerate(storeys):
            if storey.tie:
                above = sum(s.load for s in storeys[i:]) + sum(
                    _weight(s, wall.length, masonry[weakest]) for s in storeys[i + 1 :]
                )
                solid = sum(pier.width for pier in elevation.piers[i + 1])
                bending = {
                    "kind": "vertical_bending",
                    "length": solid,
                    "height": storey.height,
                    "thickness": storey.thickness,
                    "load": above,
                }
                found.append(
                    VerticalBending.model_validate(
                        {
                            "name": wall.name,
                            "base": elevation.z[i],
                            **bending,
                            **shared,
                        }
                    ).changed(
                        name=say("{wall}: bending in storey {storey}", wall=wall.name, storey=i + 1)
                    )
                )
    return found


def _weight(storey: WallStorey, length: float, masonry: Masonry) -> float:
    return (
        (length * storey.height - sum(o.width * o.height for o in storey.openings))
        * storey.thickness
        * masonry.weight
    )


def _storey(layout: Layout, number: int, crossing: list[int], level: int) -> WallStorey:
    wall = layout.spec.walls[number]
    ties = [
        Tie(force=anchors.force * wall.length) for anchors in wall.anchors if anchors.level == level
    ]
    for w in crossing:
        other, square = (
            layout.spec.walls[w],
            abs(cross(layout.planes[number].along, layout.planes[w].along)),
        )
        if square > 0.7:
            ties += [t.tie.changed(length=other.length) for t in other.ties if t.level == level]
    beams = [beam for beam in wall.ring_beams if beam.level == level]
    # A ring beam holds the wall only if it turns the corner.
    if any(beam.level == level for w in crossing for beam in layout.spec.walls[w].ring_beams):
        ties += [Tie(force=beam.holding(wall.length)) for beam in beams]
    load = (
        sum(weight for _, weight in layout.floor_loads.get((number, level), ()))
        + sum(b.per_metre for b in beams) * wall.length
    )
    openings = tuple(
        WallOpening(width=o.width, height=o.height, sill=o.sill)
        for o in wall.openings
        if o.storey == level
    )
    return WallStorey(
        height=layout.spec.heights[level - 1],
        thickness=wall.thickness_at(level),
        openings=openings,
        load=load,
        tie=tuple(ties),
    )
