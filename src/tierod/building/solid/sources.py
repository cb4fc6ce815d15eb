"""What a solid model is made from: a mesh file, the described walls, or a tower's sectors."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import ceil, pi
from typing import Any

import numpy as np
import shapely
from shapely import affinity

from tierod.building.basis.basis import Basis
from tierod.building.description.shaft import Shaft
from tierod.building.description.tower_section import FACE_TURNS, Sector
from tierod.building.gravity.takedown import TakeDown
from tierod.building.solid.extrusion import Block, extruded
from tierod.building.solid.from_description import solid_of
from tierod.building.solid.idealisation import Idealisation
from tierod.building.solid.mesh import TOLERANCE, Mesh, named, place
from tierod.building.solid.spec import SolidSpec
from tierod.core.errors import InputError, listing

_METRES = {"m": 1, "cm": 0.01, "mm": 0.001}


def source_of(
    spec: SolidSpec, read: Mesh | None, gravity: TakeDown | None, tower: Shaft | None, basis: Basis
) -> Idealisation:
    if read is not None:
        mesh = replace(read, points=read.points * _METRES[spec.units])
        masonry = _by_region(mesh, spec.masonry, spec.regions)
        return Idealisation(mesh, masonry, np.zeros(len(mesh.points)), remarks=mesh.remarks)
    if gravity:
        return solid_of(gravity, basis, spec.size)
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


def _meshed(blocks: Sequence[Block], size: float) -> Idealisation:
    mesh = extruded(blocks, size)
    masonry = _by_region(mesh, None, {name: name for name in mesh.regions})
    return Idealisation(mesh, masonry, np.zeros(len(mesh.points)))


def _of_tower(tower: Shaft, size: float) -> Idealisation:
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
