"""Drawings of a solid model: its mesh, its modes, and the stresses on its facades."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PolyCollection
from matplotlib.colors import BoundaryNorm, ListedColormap, to_rgb, to_rgba
from matplotlib.figure import Figure

from tierod.building.solid.mesh import Mesh
from tierod.building.solid.results import SolidResult
from tierod.core.arrays import Bools, Floats, Ints, floats
from tierod.core.phrases import say
from tierod.report.building.solid_values import heaviest_modes
from tierod.report.figures import INK, PALE, SKY, VERMILION, new_figure
from tierod.report.language import Language

FACADES = {
    say("West (−x)"): (-1, 0),
    say("South (−y)"): (0, -1),
    say("East (+x)"): (1, 0),
    say("North (+y)"): (0, 1),
}
_STEPS = (0, 0.5, 1, 2, 4)
_COLOURS = ListedColormap([PALE, "#b5d4ee", "#f6b95b", VERMILION]).with_extremes(over="#5c1a00")
_NORM = BoundaryNorm(_STEPS, len(_STEPS) - 1)
_TURN, _TILT = np.radians(-52), np.radians(30)
_MOST_OUTLINED = 30_000
_PIECES, _COLUMNS = 8_000, 400
_ROOM = 1.5
"""In m: masonry this far behind a facade is another wall."""

Panel = tuple[str, Floats, tuple[int, int]]
"""A title, a ratio at each node, and the side that it is seen from."""


def _view(side: Sequence[float], tilt: float = 0) -> Floats:
    """The directions to the right, upwards, and towards the eye."""
    eye = floats([*floats(side) * np.cos(tilt), np.sin(tilt)])
    right = floats([-side[1], side[0], 0])
    return floats([right, np.cross(eye, right), eye])


def _facing(mesh: Mesh, faces: Ints, view: Floats) -> tuple[Ints, Floats]:
    """The faces that look towards the eye, from the back, and their normals."""
    areas = mesh.areas(faces)
    normals = areas / np.linalg.norm(areas, axis=1)[:, None]
    seen = np.flatnonzero(normals @ view[2] > 1e-3)
    order = seen[np.argsort(mesh.points[faces[seen]].mean(axis=1) @ view[2])]
    return faces[order], normals[order]


def _shaded(axes: Any, mesh: Mesh, moves: Floats | None = None) -> Floats:
    view = _view([np.sin(_TURN), -np.cos(_TURN)], _TILT)
    moved = mesh if moves is None else replace(mesh, points=mesh.points + moves)
    faces, normals = _facing(moved, mesh.skin, view)
    colours = np.tile(to_rgb(PALE), (len(faces), 1))
    if moves is not None:
        size = np.linalg.norm(moves, axis=1)
        colours += (size[faces].mean(axis=1) / size.max())[:, None] * (to_rgb(SKY) - colours)
    colours *= 0.8 + 0.2 * (normals @ [0.3, -0.6, 0.74])[:, None]
    edges = colours * (0.75 if moves is None and len(faces) < _MOST_OUTLINED else 1)
    corners = moved.points[faces] @ view[:2].T
    axes.add_collection(
        PolyCollection(
            list(corners), facecolors=colours, edgecolors=edges, linewidth=0.3, rasterized=True
        )
    )
    axes.autoscale()
    axes.set_aspect("equal")
    axes.set_axis_off()
    return view[:2].T


def model(result: SolidResult, lang: Language) -> Figure:
    figure, points = new_figure(height=3.9), result.squared_mesh.points
    axes = figure.subplots()
    flat = _shaded(axes, result.squared_mesh)
    corner, size = (points @ flat).min(axis=0), 0.1 * np.ptp(points, axis=0).max()
    for name, way in zip("xy", flat, strict=False):
        arrow = {"arrowstyle": "<-", "shrinkB": 0}
        axes.annotate(name, corner, corner + size * way, arrowprops=arrow, annotation_clip=False)
    return figure


def modes(result: SolidResult, lang: Language) -> Figure:
    figure, mesh = new_figure(height=3.8), result.squared_mesh
    for place, mode in enumerate(heaviest_modes(result, 6), 1):
        axes, shape = (
            figure.add_subplot(2, 3, place),
            result.squared(result.modes.shapes[: len(mesh.points), :, mode]),
        )
        _shaded(axes, mesh, shape * 0.06 * np.ptp(mesh.points, axis=0).max() / abs(shape).max())
        title = say(
            "Mode {number}, {period:.3f} s", number=mode + 1, period=result.modes.periods[mode]
        )
        axes.set_title(lang(title))
    return figure


def facades(mesh: Mesh, panels: Sequence[Panel], label: str, lang: Language) -> Figure:
    """Two to a row, all to one scale."""
    spans, rows = np.ptp(mesh.points, axis=0), (len(panels) + 1) // 2
    widths = [spans[int(panels[i % len(panels)][2][0] != 0)] for i in (0, 1)]
    row_height = min(6.3 * spans[2] / sum(widths), 3.2) + 0.35
    figure = new_figure(height=min(0.7 + rows * row_height, 8.8))
    grid = figure.subplots(rows, 2, squeeze=False, width_ratios=widths)
    for axes in grid.flat:
        axes.set_axis_off()
    for axes, (title, ratios, side) in zip(grid.flat, panels, strict=False):
        _facade(axes, mesh, ratios, _view(side))
        axes.set_title(lang(title)[:60], fontsize=8.5, loc="center")
    bar = figure.colorbar(
        ScalarMappable(_NORM, _COLOURS), ax=grid, location="bottom", extend="max", shrink=0.5
    )
    bar.set_ticks(_STEPS, labels=[lang.number(f"{step:g}") for step in _STEPS])
    bar.set_label(lang(label))
    return figure


def _facade(axes: Any, mesh: Mesh, ratios: Floats, view: Floats) -> None:
    """Each face is painted in small pieces, so that the contours run through it."""
    faces, _ = _facing(mesh, mesh.skin, view)
    faces = faces[_in_the_open(mesh.points[faces] @ view.T)]
    cuts = int(np.clip(np.sqrt(_PIECES / len(faces)), 1, 6))
    square = floats([(0, 0), (1, 0), (1, 1), (0, 1)])
    u, v = ((floats(list(np.ndindex(cuts, cuts)))[:, None] + square) / cuts).transpose(2, 0, 1)
    blend = np.stack([(1 - u) * (1 - v), u * (1 - v), u * v, (1 - u) * v], axis=-1)
    corners = mesh.points[faces] @ view[:2].T
    pieces = np.einsum("pcn,fnx->fpcx", blend, corners)
    fills = _COLOURS(_NORM(ratios[faces] @ blend.mean(axis=1).T))
    # Each face's part of the outline follows its own pieces, so that nearer faces hide it.
    sides = np.stack([corners, *[np.roll(corners, -1, axis=1)] * 3], axis=2)
    is_outline = _outline(faces)
    inks = np.tile(to_rgba(INK), (len(faces), 4, 1))
    kept = np.hstack([np.ones(fills.shape[:2], bool), is_outline])
    colours = np.concatenate([fills, inks], axis=1)[kept]
    painted = PolyCollection(
        list(np.concatenate([pieces, sides], axis=1)[kept]),
        facecolors=colours,
        edgecolors=colours,
        linewidth=np.where((colours == to_rgba(INK)).all(axis=1), 0.8, 0.25),
        rasterized=True,
    )
    axes.add_collection(painted)
    axes.axhline(mesh.points[:, 2].min(), color=INK, linewidth=0.6)
    axes.margins(0.02)
    axes.autoscale()
    axes.set_aspect("equal")


def _in_the_open(corners: Floats) -> Bools:
    """Faces that rise above all nearer walls; the rest would only show through the openings."""
    across, heights, depths = (
        corners[..., 0],
        np.sort(corners[..., 1]),
        corners[..., 2].mean(axis=1),
    )
    columns = ((across - across.min()) / np.ptp(across) * _COLUMNS).round().astype(int)
    spans = [slice(own.min(), own.max() + 1) for own in columns]
    skyline, shown = np.full(_COLUMNS + 1, -np.inf), np.zeros(len(corners), bool)
    nearer = len(corners) - 1
    for face in reversed(range(len(corners))):
        while depths[nearer] > depths[face] + _ROOM:
            skyline[spans[nearer]] = np.maximum(skyline[spans[nearer]], heights[nearer, 2])
            nearer -= 1
        shown[face] = heights[face, 3] > skyline[spans[face]].min() + 1e-3
    return shown


def _outline(faces: Ints) -> Bools:
    """By face and side: whether no other of these faces shares it."""
    ends = np.sort([faces, np.roll(faces, -1, axis=1)], axis=0)
    keys = ends[0] * (faces.max() + 1) + ends[1]
    _, which, counts = np.unique(keys, return_inverse=True, return_counts=True)
    is_single: Bools = (counts[which] == 1) & (ends[0] != ends[1])
    return is_single
