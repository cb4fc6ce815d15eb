"""Each mechanism drawn on its building, with its macro-elements in colour and its cracks."""

from collections.abc import Iterator
from math import atan2, cos, radians, sin
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.path import Path

from tierod.building.basis.basis import Basis
from tierod.building.blocks.motion import Motion, screwed
from tierod.building.blocks.results import BlockMechanism
from tierod.building.blocks.solids import Solids
from tierod.core.arrays import Floats, floats
from tierod.core.phrases import say
from tierod.report.building.level2_drawings import capacity_curve
from tierod.report.figures import BLUE, GREEN, INK, ORANGE, PALE, PURPLE, SKY, VERMILION, new_figure
from tierod.report.language import Language

ELEMENTS = (SKY, GREEN, ORANGE, PURPLE, BLUE, "#F0E442")
_PIXELS, _ELEVATION, _ASKANCE = 800, radians(32), radians(48)
_SWAY, _CRACK_WIDTH = 0.045, 0.002
"""Shares of the building's size."""
Line = tuple[list[int], Floats]
"""The bodies of its two ends, and where those are."""


class Face(NamedTuple):
    corners: Floats
    body: int
    colour: str


def shown_rates(motion: Motion) -> Floats:
    """Scaled so that the mechanism is easy to see, and no stone turns right over."""
    size = float(np.ptp(motion.model.solids.corners, axis=0).max())
    rates = motion.rates * _SWAY * size / motion.top_speed
    excess = np.maximum(
        motion.speeds / (2 * motion.top_speed), np.linalg.norm(rates[:, 3:], axis=1) / 0.6
    )
    return floats(rates / np.maximum(excess, 1)[:, None])


def crack_faces(motion: Motion) -> Iterator[Face]:
    """Each a little wider than its joint, so that it shows on the surface."""
    contacts = motion.model.joints.contacts.where(motion.fractures)
    width = _CRACK_WIDTH * float(np.ptp(motion.model.solids.corners, axis=0).max())
    arms = contacts.points - contacts.centres[contacts.contact_of]
    points = contacts.points + 2 * width * arms / np.linalg.norm(arms, axis=1, keepdims=True)
    for joint, pair in enumerate(contacts.pairs):
        for sense, body in zip((1, -1), pair.tolist(), strict=True):
            lifted = points[contacts.contact_of == joint] + sense * 0.002 * contacts.normals[joint]
            yield Face(lifted, body, VERMILION)


def tie_lines(motion: Motion) -> list[Line]:
    model = motion.model
    ties = model.links.where(model.links.is_tie & model.is_block[model.links.pairs[:, 0]])
    return list(zip(ties.pairs.tolist(), ties.ends, strict=True))


def sliding_decks(motion: Motion) -> list[Line]:
    """Where no masonry moves: each band, from one of its bearings to the furthest other."""
    model, lines = motion.model, list[Line]()
    for body in np.flatnonzero(motion.moving).tolist() if not motion.fractures.any() else ():
        seats = model.links.ends[(model.links.pairs[:, 1] == body) & ~model.links.is_tie, 0]
        if len(seats):
            furthest = np.linalg.norm(seats - seats[0], axis=1).argmax()
            lines.append(([body, body], seats[[0, furthest]]))
    return lines


def heading_of(motion: Motion) -> float:
    """The angle in plan, in radians, from which it is best seen."""
    model = motion.model
    weights = motion.speeds
    way = weights @ motion.rates[:, :2]
    side = weights @ (model.centres[:, :2] - model.centres[:, :2].mean(axis=0))
    angle = atan2(way[1], way[0])
    views = (angle + _ASKANCE, angle - _ASKANCE, angle + np.pi - _ASKANCE, angle + np.pi + _ASKANCE)
    best = max(views, key=lambda v: round((side + 1e-9) @ [cos(v), sin(v)] / weights.sum(), 0))
    # Never square to a wall, which would hide those behind it.
    return float(best + radians(30) * (abs(sin(2 * best)) < 0.5))


def mechanism(own: BlockMechanism, basis: Basis, lang: Language) -> Figure:
    figure = new_figure(height=3.1)
    left, right = figure.subplots(1, 2, width_ratios=[2.1, 1])
    _draw(left, own.mechanism.motion, lang)
    capacity_curve(right, own.oscillator, basis, lang)
    figure.legend(loc="outside lower center", ncols=3)
    return figure


def movement(motion: Motion, lang: Language) -> Figure:
    figure = new_figure(height=3.1)
    _draw(figure.subplots(), motion, lang)
    figure.legend(loc="outside lower center", ncols=3)
    return figure


def _draw(axes: Axes, motion: Motion, lang: Language) -> None:
    model, angle = motion.model, heading_of(motion)
    towards = floats([cos(angle) * cos(_ELEVATION), sin(angle) * cos(_ELEVATION), sin(_ELEVATION)])
    right = floats([-sin(angle), cos(angle), 0])
    view = np.stack([right, np.cross(towards, right), towards])
    turns, shifts = screwed(np.vstack([shown_rates(motion), np.zeros(6)]))

    def seen(points: Floats, body: int) -> Floats:
        centre = model.centres[body]
        return floats((centre + shifts[body] + (points - centre) @ turns[body].T) @ view.T)

    solids, colours = model.solids, [*ELEMENTS, PALE]
    is_front = solids.normals @ towards > -0.5
    faces = [
        *(
            Face(corners, body, colours[motion.macro_elements[body]])
            for corners, body in zip(
                solids.faces(is_front), model.body_of[solids.solid_of[is_front]], strict=True
            )
        ),
        *crack_faces(motion),
    ]
    image, extent = _painted([own._replace(corners=seen(own.corners, own.body)) for own in faces])
    axes.imshow(image, extent=extent, origin="lower")
    for label, colour, style, lines in (
        (say("Tie"), INK, ".-", tie_lines(motion)),
        (say("Floor or roof that slides"), BLUE, "-", sliding_decks(motion)),
    ):
        for number, (bodies, ends) in enumerate(lines):
            line = floats([seen(end, body) for end, body in zip(ends, bodies, strict=True)])
            axes.plot(
                *line.T[:2],
                style,
                color=colour,
                linewidth=0.8,
                label=None if number else lang(label),
            )
    if motion.fractures.any():
        axes.plot([], [], "s", color=SKY, label=lang(say("Macro-elements, one colour each")))
        axes.plot([], [], color=VERMILION, label=lang(say("Cracks")))
    axes.set_axis_off()


def _painted(faces: list[Face]) -> tuple[Floats, tuple[float, float, float, float]]:
    """By the depth of each pixel, since blocks in their bond have no order from back to front."""
    every = np.vstack([face.corners for face in faces])[:, :2]
    low, pixel = every.min(axis=0), float(np.ptp(every, axis=0).max()) / _PIXELS
    width, height = (np.ptp(every, axis=0) / pixel).astype(int) + 3
    depths, shown = np.full((height, width), -np.inf), np.full((height, width), -1)
    tints, planes = np.ones((len(faces) + 1, 3)), np.zeros((len(faces) + 1, 4))
    flat = Solids.of([[face.corners for face in faces]])
    is_crack = np.array([face.colour == VERMILION for face in faces])
    facing = np.where(is_crack, np.abs(flat.normals[:, 2]), flat.normals[:, 2])
    for number in np.flatnonzero(facing * flat.areas > pixel**2 / 4).tolist():
        face, normal = faces[number], flat.normals[number]
        corners = (face.corners - [*low, 0]) / pixel + 1
        (x0, y0), (x1, y1) = (
            corners[:, :2].min(axis=0).astype(int),
            corners[:, :2].max(axis=0).astype(int) + 1,
        )
        grid = np.stack(np.meshgrid(np.arange(x0, x1), np.arange(y0, y1)), axis=-1)
        inside = Path(corners[:, :2]).contains_points(grid.reshape(-1, 2)).reshape(grid.shape[:2])
        depth = corners[0, 2] - (grid - corners[0, :2]) @ normal[:2] / normal[2]
        nearer = inside & (depth > depths[y0:y1, x0:x1])
        depths[y0:y1, x0:x1][nearer], shown[y0:y1, x0:x1][nearer] = depth[nearer], number
        light = 1 if face.colour == VERMILION else 0.78 + 0.22 * normal @ [-0.5, 0.75, 0.43]
        tints[number], planes[number] = (
            light * floats(to_rgb(face.colour)),
            (face.body + 2, *normal),
        )
    image, kinds = tints[shown], planes[shown]
    is_edge = np.zeros(shown.shape, bool)
    for axis in (0, 1):
        is_edge |= np.abs(kinds - np.roll(kinds, 1, axis)).max(axis=2) > 0.2
    image[is_edge & ~np.append(is_crack, False)[shown]] *= 0.55
    return image, (low[0] - pixel, low[0] + width * pixel, low[1] - pixel, low[1] + height * pixel)
