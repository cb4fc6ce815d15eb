"""The nodes of a TREMURI model, with the rigid masonry about each."""

import re
from collections.abc import Iterator, Mapping

import numpy as np

from tierod.building.description.imported import ImportedNode, ImportedShape
from tierod.core.arrays import Floats, floats
from tierod.core.geometry import figure_within, left_of, rectangle
from tierod.formats.tremuri.blocks import Blocks, Line
from tierod.formats.tremuri.materials import KN

Walls = Mapping[int, tuple[Floats, Floats]]
_POLYGON = re.compile("P[1-4]?", re.IGNORECASE)
_APART = 0.05
"""In m: how far a wall may pass from a node that it shares with two others."""


def read_nodes(blocks: Blocks, walls: Walls) -> dict[int, ImportedNode]:
    return {
        number: (_in_one_wall if block == "nodi2d" else _where_walls_meet)(line, walls)
        for number, block, line in blocks.numbered("node", "nodi2d", "nodi3d")
    }


def _in_one_wall(line: Line, walls: Walls) -> ImportedNode:
    wall, (s, z) = line.one_of(walls, "wall"), line.numbers(2)
    origin, along = walls[wall]
    return ImportedNode((wall,), origin + s * along, z, list(_shapes(line, (wall,))))


def _where_walls_meet(line: Line, walls: Walls) -> ImportedNode:
    own = tuple(line.one_of(walls, "wall") for _ in range(line.whole()))
    normals = floats([left_of(walls[wall][1]) for wall in own])
    if len(own) < 2 or np.linalg.matrix_rank(normals, 1e-3) < 2:
        raise line.fault("this node's walls do not cross")
    if len(set(own)) < len(own):
        raise line.fault("this node names a wall twice")
    distances = floats([normal @ walls[w][0] for normal, w in zip(normals, own, strict=True)])
    point = floats(np.linalg.lstsq(normals, distances)[0])
    if np.abs(normals @ point - distances).max() > _APART:
        raise line.fault("this node's walls do not meet at one point")
    return ImportedNode(own, point, line.number(), list(_shapes(line, own)))


def _shapes(line: Line, walls: tuple[int, ...]) -> Iterator[ImportedShape]:
    """Each wall in turn has none, a rectangle, or a run of polygons that a bar may close."""
    turn = 0
    while line.words:
        kind = line.word().upper()
        if kind == "|":
            continue
        if kind not in ("N", "R") and not _POLYGON.fullmatch(kind):
            raise line.fault(f'"{kind[:40]}" is no shape of a node')
        if kind != "N" and turn >= len(walls) > 1:
            raise line.fault("this node has more shapes than walls")
        if kind != "N":
            yield from _shape(line, kind, walls[min(turn, len(walls) - 1)])
        turn += not (kind[0] == "P" and line.words and _POLYGON.fullmatch(line.words[0]))


def _shape(line: Line, kind: str, wall: int) -> Iterator[ImportedShape]:
    density, thickness = line.mass(), line.number()
    if thickness < 0:
        raise line.fault("a thickness is below zero")
    if kind == "R":
        left, right, up, down = map(abs, line.numbers(4))
        corners = rectangle(-left, -down, right, up)
    else:
        corners = floats(line.numbers(8)).reshape(4, 2)
    with np.errstate(invalid="ignore", divide="ignore"):
        figure = figure_within(corners)
    if figure.area > 0:
        (s0, z0), (s1, z1) = corners.min(axis=0), corners.max(axis=0)
        weight = figure.area * thickness * density * KN
        yield ImportedShape(wall, (s0, z0, s1, z1), weight, float(figure.centroid[0]))
