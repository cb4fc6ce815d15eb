"""Drawings of a frame: the model, its modes, its curves and its damage."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from tierod.building.lv3.assess import FrameResult
from tierod.building.lv3.frame import Frame, Kind
from tierod.building.lv3.member_law import CONDITIONS
from tierod.building.lv3.time_history import TimeHistory
from tierod.core.arrays import Floats, Ints, floats
from tierod.core.geometry import rectangle
from tierod.core.phrases import say
from tierod.hazard.units import G
from tierod.report.figures import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    PALE,
    PURPLE,
    SKY,
    VERMILION,
    new_figure,
)
from tierod.report.language import Language

_STYLES = {
    "elastic": (say("Elastic"), "white", ""),
    "bending": (say("Yielded in bending"), SKY, ""),
    "shear": (say("Cracked in shear"), ORANGE, "//"),
    "sliding": (say("Sliding"), PURPLE, "--"),
    "failed_bending": (say("Failed in bending"), BLUE, ".."),
    "failed_shear": (say("Failed in shear"), VERMILION, "xx"),
}
_WALLS_A_PAGE = 8
_TURN, _TILT = np.radians(32), np.radians(28)
_PIECE = 1.0
_LABEL = {"facecolor": "white", "edgecolor": "none", "alpha": 0.8, "pad": 0.4}


def model(frame: Frame, lang: Language) -> Figure:
    """In parallel projection, painted from the back in narrow strips."""
    colours = {None: PALE, Kind.PIER: SKY, Kind.SPANDREL: ORANGE}
    parts: list[tuple[int, Any, Kind | None]] = [(plane, box, None) for plane, box in frame.solids]
    parts += [(m.plane, m.box, m.kind) for m in frame.members if m.kind in colours]
    right, away = floats([np.cos(_TURN), -np.sin(_TURN)]), floats([np.sin(_TURN), np.cos(_TURN)])
    strips = []
    for number, (s0, z0, s1, z1), kind in parts:
        plane = frame.planes[number]
        shade = 0.8 + 0.2 * abs(plane.along @ right)
        for cell in range(int(np.floor(s0 / _PIECE)), int(np.ceil(s1 / _PIECE))):
            s, z = rectangle(max(s0, cell * _PIECE), z0, min(s1, (cell + 1) * _PIECE), z1).T
            points = plane.origin + np.outer(s, plane.along)
            seen = np.column_stack(
                [points @ right, points @ away * np.sin(_TILT) + z * np.cos(_TILT)]
            )
            strips.append(
                (
                    -plane.point((cell + 0.5) * _PIECE) @ away,
                    kind is not None,
                    seen,
                    shade * floats(to_rgb(colours[kind])),
                )
            )
    strips.sort(key=lambda strip: strip[:2])
    figure, faces = new_figure(height=3.6), [strip[3] for strip in strips]
    axes = figure.subplots()
    axes.add_collection(
        PolyCollection(
            [strip[2] for strip in strips], facecolors=faces, edgecolors=faces, linewidth=0.3
        )
    )
    corner = np.vstack([strip[2] for strip in strips]).min(axis=0)
    for name, way in zip("xy", np.column_stack([right, away * np.sin(_TILT)]), strict=True):
        axes.annotate(
            name,
            corner,
            corner + 2 * way,
            arrowprops={"arrowstyle": "<-", "shrinkB": 0},
            annotation_clip=False,
        )
    axes.autoscale()
    axes.set_aspect("equal")
    axes.set_axis_off()
    labels = (say("Rigid"), say("Pier"), say("Spandrel"))
    figure.legend(
        handles=[
            Patch(color=c, label=lang(name))
            for c, name in zip(colours.values(), labels, strict=True)
        ],
        loc="outside right center",
    )
    return figure


def modes(result: FrameResult, lang: Language) -> Figure:
    found, tracks = result.modes, result.frame.tracks
    shown = sorted(found.by_mass()[:3])
    figure, top = new_figure(height=2.3), max((level for level, _, _ in tracks), default=0)
    size = max((np.ptp(points, axis=0).max() for _, points, _ in tracks), default=1)
    for axes, mode in zip(figure.subplots(1, len(shown), squeeze=False)[0], shown, strict=True):
        moves = [(rows @ found.shapes[:, mode]).reshape(-1, 2) for _, _, rows in tracks]
        scale = 0.12 * size / max((np.abs(move).max() for move in moves), default=1)
        for (level, points, _), move in zip(tracks, moves, strict=True):
            axes.plot(*points.T, color=GREY, linewidth=0.6)
            axes.plot(
                *(points + scale * move).T,
                color=BLUE if level == top else SKY,
                linewidth=1.3 if level == top else 0.7,
            )
        axes.set(
            aspect="equal",
            title=lang(
                say(
                    "Mode {number}, {period:.3f} s",
                    number=int(mode) + 1,
                    period=found.periods[mode],
                )
            ),
        )
        axes.set_axis_off()
    return figure


def curves(result: FrameResult, lang: Language) -> Figure:
    figure = new_figure(height=3)
    for axes, axis in zip(figure.subplots(1, 2, sharey=True), "xy", strict=True):
        for case in (c for c in result.valid if c.pushover.loading.direction.endswith(axis)):
            is_uniform = case.pushover.loading.pattern == "uniform"
            axes.plot(
                *(case.pushover.curve * [1000, 1]).T,
                color=SKY if is_uniform else ORANGE,
                linewidth=0.8,
            )
        if (worst := result.worst(axis)) and (b := worst.bilinear):
            strength = b.ay * G * worst.pushover.loading.mass * b.gamma
            axes.plot(*(worst.pushover.curve * [1000, 1]).T, color=INK)
            axes.plot(
                1000 * b.gamma * floats([0, b.dy, b.du]),
                [0, strength, strength],
                "--",
                color=INK,
                linewidth=1,
            )
        axes.set(title=axis, xlabel="d (mm)", xlim=(0, None))
    figure.axes[0].set(ylabel=lang(say("Base shear (kN)")), ylim=(0, None))
    keys = (
        (SKY, say("Uniform forces")),
        (ORANGE, say("Forces that grow with height")),
        (INK, say("Weakest case")),
    )
    figure.legend(
        handles=[Line2D([], [], color=colour, label=lang(name)) for colour, name in keys],
        loc="outside lower center",
        ncols=3,
    )
    return figure


def pages_of_walls(frame: Frame, direction: Floats) -> list[Sequence[int]]:
    walls = [
        i
        for i, plane in enumerate(frame.planes)
        if abs(plane.along @ direction) > 0.7 and any(m.plane == i for m in frame.members)
    ]
    return [walls[start : start + _WALLS_A_PAGE] for start in range(0, len(walls), _WALLS_A_PAGE)]


def damage(frame: Frame, conditions: Ints, walls: Sequence[int], lang: Language) -> Figure:
    rows = (len(walls) + 1) // 2
    figure = new_figure(height=0.5 + 1.9 * rows)
    for place, wall in enumerate(walls, 1):
        axes: Any = figure.add_subplot(rows, 2, place)
        axes.add_collection(
            PolyCollection(
                [rectangle(*box) for plane, box in frame.solids if plane == wall],
                color=PALE,
                linewidth=0.3,
            )
        )
        own = [
            (m, CONDITIONS[c])
            for m, c in zip(frame.members, conditions, strict=True)
            if m.plane == wall
        ]
        for condition, (_, colour, hatch) in _STYLES.items():
            boxes = [
                rectangle(*m.box)
                for m, c in own
                if c == condition and m.kind in (Kind.PIER, Kind.SPANDREL)
            ]
            axes.add_collection(
                PolyCollection(boxes, facecolor=colour, edgecolor=INK, hatch=hatch, linewidth=0.5)
            )
        for s0, z0, s1, z1 in (m.box for m, _ in own if m.kind in (Kind.BEAM, Kind.TIE)):
            axes.plot([s0, s1], [z0, z1], color=GREEN, linewidth=1)
        _number_panels(axes, frame, wall)
        axes.autoscale()
        axes.set(aspect="equal", title=lang(frame.planes[wall].name))
        axes.set_axis_off()
    keys = [
        Patch(facecolor=colour, edgecolor=INK, hatch=hatch, linewidth=0.5, label=lang(name))
        for name, colour, hatch in _STYLES.values()
    ]
    figure.legend(handles=keys, loc="outside lower center", ncols=3)
    return figure


def _number_panels(axes: Any, frame: Frame, wall: int) -> None:
    for number, member in enumerate(frame.members, 1):
        if member.plane == wall and member.kind in (Kind.PIER, Kind.SPANDREL):
            middle = rectangle(*member.box).mean(axis=0)
            axes.text(*middle, str(number), ha="center", va="center", size=5, bbox=_LABEL)


def history(run: TimeHistory, lang: Language) -> Figure:
    figure = new_figure(height=3.6)
    for axis, (in_time, loop) in enumerate(
        figure.subplots(2, 2, width_ratios=(2, 1), sharex="col")
    ):
        moved, name = 1000 * run.displacements[:, axis], "xy"[axis]
        in_time.plot(run.times, moved, color=BLUE, linewidth=0.6)
        in_time.set(ylabel=f"d{name} (mm)", xlabel=lang(say("Time (s)")) if axis else "")
        loop.plot(moved, run.shears[:, axis], color=BLUE, linewidth=0.4)
        loop.set(ylabel=f"V{name} (kN)", xlabel="d (mm)" if axis else "")
    return figure
