"""The solid model of a described building, from its layout and its take-down."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy.linalg import block_diag

from tierod.building.basis.basis import Basis
from tierod.building.description.layout import Layout
from tierod.building.gravity.takedown import TakeDown
from tierod.building.solid.attachment import Attachment
from tierod.building.solid.bars import Bars
from tierod.building.solid.diaphragms import add_diaphragms
from tierod.building.solid.idealisation import Idealisation
from tierod.building.solid.loading import loading_of
from tierod.building.solid.masonry_mesh import MasonryMesh, masonry_mesh
from tierod.building.solid.outlines import WallOutline
from tierod.building.solid.spec import Cut
from tierod.building.solid.springs import Springs
from tierod.core.arrays import Bools, Floats, floats
from tierod.core.phrases import say

_LEAST_PIER = 0.3


def solid_of(gravity: TakeDown, basis: Basis, size: float) -> Idealisation:
    """Built in the building's own axes, and handed back in the coordinates of the file."""
    layout = gravity.layout
    meshed = masonry_mesh(gravity, basis.masonry, size)
    attachment = Attachment(meshed, gravity.supports)
    loading, springs = loading_of(gravity, attachment), Springs(attachment.count)
    bars = Bars(springs, gravity, attachment, basis.tables)
    bars.add_along_walls(size)
    bars.add_beams(basis.masonry)
    bars.add_across_vaults()
    add_diaphragms(springs, gravity, attachment, basis.tables, size)
    turn = floats(block_diag(layout.axes.matrix, 1))
    return Idealisation(
        replace(meshed.mesh, points=meshed.mesh.points @ turn),
        meshed.masonry,
        loading.weights,
        tuple(_cuts(layout, meshed)),
        remarks=tuple(_remarks(layout, meshed)),
        axes=layout.axes,
        footings=_footings(layout, meshed),
        unit_weights=meshed.unit_weights,
        forces=turn.T @ loading.forces,
        coupling=springs.coupling(turn),
        on_columns=loading.on_columns,
    )


def _footings(layout: Layout, meshed: MasonryMesh) -> Bools:
    z, held = meshed.mesh.points[:, 2], np.zeros(len(meshed.mesh.points), bool)
    for support, elements in meshed.elements.items():
        parts = layout.walls if support.kind == "wall" else layout.description.columns
        if not (part := parts[support.number]).rests_on:
            nodes = meshed.corners[elements].ravel()
            held[nodes[z[nodes] < part.foot(layout.levels) + 0.006]] = True
    return held


def _cuts(layout: Layout, meshed: MasonryMesh) -> Iterator[Cut]:
    for outline in meshed.walls.values():
        for storey in outline.ends:
            yield from _piers(layout, outline, storey)
    for number, own in meshed.columns.items():
        column = layout.description.columns[number]
        foot, ends = column.foot(layout.levels), own.plane.points(floats([-0.5, 0.5]) * own.width)
        height = layout.levels[column.first_storey - 1] - foot
        yield _cut(layout, column.name, ends, own.depth, foot, height)


def _piers(layout: Layout, outline: WallOutline, storey: int) -> Iterator[Cut]:
    """A cut at the foot of each pier of one storey, unless a vault or a beam is right under it."""
    wall, elevation, count = outline.wall, outline.elevation, 0
    for pier in elevation.piers[storey]:
        (before, after), (first, last) = pier.beside, outline.ends[storey]
        start = pier.start if before.openings else first.station
        end = pier.end if after.openings else last.station
        gaps = [gap for gap in pier.beside if gap.openings] or pier.beside
        z, height = max(g.bottom for g in gaps), min(g.top - g.bottom for g in gaps)
        is_propped = wall.rests_on and z < elevation.foot + 0.01
        size = min(end - start, float(elevation.top_at(pier.middle)) - z)
        if size >= _LEAST_PIER and not is_propped:
            count += 1
            name, ends = f"{wall.name} {storey}.{count}", outline.plane.points(floats([start, end]))
            yield _cut(layout, name, ends, wall.thickness_at(storey), z, height)


def _cut(layout: Layout, name: str, ends: Floats, thickness: float, z: float, height: float) -> Cut:
    start, to = map(tuple, layout.axes.to_survey(ends).tolist())
    level = float(np.round(z, 2))
    return Cut.model_construct(
        name=name, start=start, to=to, thickness=thickness, z=level, height=height
    )


def _remarks(layout: Layout, meshed: MasonryMesh) -> Iterator[str]:
    walls = [layout.name_of(i) for i in range(len(layout.walls)) if i not in meshed.walls]
    columns = [
        column.name
        for i, column in enumerate(layout.description.columns)
        if column.masonry and i not in meshed.columns
    ]
    for name in dict.fromkeys([*walls, *columns]):
        yield say(
            'In the solid model "{name}" is only a weight, since it reaches no footing and does '
            "not span between two walls.",
            name=name,
        )
