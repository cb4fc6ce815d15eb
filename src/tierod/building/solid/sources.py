"""What a solid model is made from: a mesh file, the described walls, or a tower's sectors."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from math import ceil, pi
from typing import Any

import numpy as np
import shapely
from scipy.spatial import KDTree
from shapely import affinity

from tierod.building.description.layout import Layout
from tierod.building.description.shaft import Shaft
from tierod.building.description.tower_section import FACE_TURNS, Sector
from tierod.building.gravity.takedown import TakeDown
from tierod.building.solid.extrusion import Block, extruded
from tierod.building.solid.mesh import TOLERANCE, Mesh, named, place
from tierod.building.solid.model import Held
from tierod.building.solid.spec import Cut, SolidSpec
from tierod.core.arrays import Floats
from tierod.core.errors import InputError, listing
from tierod.core.phrases import say

_METRES = {"m": 1, "cm": 0.01, "mm": 0.001}
_LEAST_PIER = 0.3


@dataclass(frozen=True)
class Source:
    mesh: Mesh
    masonry: Any
    """Each element's, by name."""
    weights: Floats
    """Added at each node."""
    cuts: tuple[Cut, ...] = ()
    restraints: tuple[Held, ...] = ()
    remarks: tuple[str, ...] = ()


def source_of(
    spec: SolidSpec, read: Mesh | None, gravity: TakeDown | None, tower: Shaft | None
) -> Source:
    if read is not None:
        mesh = replace(read, points=read.points * _METRES[spec.units])
        masonry = _by_region(mesh, spec.masonry, spec.regions)
        return Source(mesh, masonry, np.zeros(len(mesh.points)), remarks=mesh.remarks)
    if gravity:
        return _of_walls(gravity, spec.size)
    assert tower is not None
    return _of_tower(tower, spec.size)


def _by_region(mesh: Mesh, default: str | None, regions: dict[str, str]) -> Any:
    masonry = np.full(mesh.count, default or "", object)
    for region, name in regions.items():
        masonry[named(mesh.regions, region, "region")] = name
    if (bare := np.flatnonzero(masonry == "")).size:
        raise InputError(
            f"{len(bare):,} elements have no masonry, as at {place(mesh.centres[bare[0]])}. Give "
            f"solid.masonry, or list their region. The mesh has: {listing(mesh.regions)}."
        )
    return masonry


def _meshed(blocks: Sequence[Block], size: float) -> Source:
    mesh = extruded(blocks, size)
    masonry = _by_region(mesh, None, {name: name for name in mesh.regions})
    return Source(mesh, masonry, np.zeros(len(mesh.points)))


def _of_walls(gravity: TakeDown, size: float) -> Source:
    layout, levels = gravity.layout, (0, *gravity.layout.levels)
    walls, openings, cuts = [], [], list[Cut]()
    for number, wall in enumerate(layout.walls):
        for storey in wall.storeys:
            t, floor = wall.thickness_at(storey), levels[storey - 1]
            outline = _strip(layout, number, *_ends(layout, number, storey), t)
            walls.append(Block(outline, floor, levels[storey], wall.masonry_at(storey)))
            openings += [
                Block(_strip(layout, number, o.at, o.at + o.width, t), z, z + o.height, None)
                for o in wall.openings
                if o.storey == storey
                for z in [floor + o.sill]
            ]
            cuts += _piers(layout, number, storey)
    source = _meshed([*walls, *openings], size)
    tree = KDTree(source.mesh.points)
    for bearing in gravity.on_uprights():
        plane, t = (
            gravity.supports.plane(bearing.support),
            gravity.supports.half_width(bearing.support, 0),
        )
        for side in (-t, t):
            points = np.column_stack(
                [plane.points(bearing.stations) + side * plane.across, bearing.z]
            )
            np.add.at(
                source.weights, tree.query(points)[1], bearing.weights @ gravity.combination / 2
            )
    remark = say(
        "In the solid model the floors are weights only: they neither stiffen nor hold the walls."
    )
    return replace(source, cuts=tuple(cuts), remarks=(remark,) if layout.description.floors else ())


def _strip(layout: Layout, wall: int, start: float, end: float, thickness: float) -> Any:
    line = shapely.LineString([layout.planes[wall].point(s) for s in (start, end)])
    return line.buffer(thickness / 2, cap_style="flat")


def _ends(layout: Layout, wall: int, storey: int) -> tuple[float, float]:
    """A wall runs on through those that it ends at."""
    stations = [0, layout.walls[wall].length]
    for junction in (j for j in layout.junctions if wall in j.walls):
        other = layout.walls[sum(junction.walls) - wall]
        reach = 0 if junction.in_line else other.thickness_at(storey) / 2
        stations += [layout.planes[wall].station(junction.point) + way * reach for way in (1, -1)]
    return min(stations), max(stations)


def _piers(layout: Layout, number: int, storey: int) -> Iterator[Cut]:
    """A cut at the foot of each pier of one storey."""
    wall, floor = layout.walls[number], (0, *layout.levels)[storey - 1]
    own = sorted((o for o in wall.openings if o.storey == storey), key=lambda o: o.at)
    (start, last), count = _ends(layout, number, storey), 0
    for before, after in zip((None, *own), (*own, None), strict=True):
        start = max(start, before.at + before.width) if before else start
        end, beside = after.at if after else last, [o for o in (before, after) if o]
        if end - start >= _LEAST_PIER:
            count += 1
            yield Cut.model_construct(
                name=f"{wall.name} {storey}.{count}",
                start=tuple(layout.planes[number].point(start)),
                to=tuple(layout.planes[number].point(end)),
                thickness=wall.thickness_at(storey),
                z=floor + max((o.sill for o in beside), default=0),
                height=min(
                    (o.height for o in beside), default=layout.description.heights[storey - 1]
                ),
            )


def _of_tower(tower: Shaft, size: float) -> Source:
    blocks, bottom = [], 0.0
    widest = max(max(sector.sides) for sector in tower.sectors)
    for sector in tower.sectors:
        ring = _ring(sector, max(ceil(pi * widest / size / 4), 6))
        blocks.append(Block(ring, bottom, bottom + sector.height, sector.masonry or tower.masonry))
        blocks += _tower_openings(sector, bottom)
        bottom += sector.height
    source = _meshed(blocks, size)
    z = source.mesh.points[:, 2]
    for added in tower.masses:
        level = abs(z - z[abs(z - added.z).argmin()]) < TOLERANCE
        source.weights[level] += added.weight / level.sum()
    held = [(z <= height + TOLERANCE, axis) for axis, height in tower.restraint if height]
    return replace(source, restraints=tuple(held))


def _ring(sector: Sector, segments: int) -> Any:
    (x, y), t = sector.sides, sector.thickness
    outer, inner = (
        shapely.Point(0, 0).buffer(x / 2 - d, segments)
        if sector.diameter
        else shapely.box(d - x / 2, d - y / 2, x / 2 - d, y / 2 - d)
        for d in (0, t)
    )
    return outer - inner if inner.area else outer


def _tower_openings(sector: Sector, bottom: float) -> Iterator[Block]:
    """The file does not place them, so each is centred in its face and its share of the height."""
    for opening in sector.openings:
        slot = shapely.box(0, -opening.width / 2, max(sector.sides), opening.width / 2)
        for face in opening.faces():
            slot_plan = affinity.rotate(slot, FACE_TURNS[face], origin=(0, 0))
            for number in range(opening.count):
                z = bottom + (number + 0.5) * sector.height / opening.count
                yield Block(slot_plan, z - opening.height / 2, z + opening.height / 2, None)
