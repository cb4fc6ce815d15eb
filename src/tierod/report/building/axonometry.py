"""The described building in three dimensions, with its hidden parts left out."""

from collections.abc import Callable, Hashable, Iterator
from typing import Any, NamedTuple

import numpy as np
import shapely
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure

from tierod.building.description.coverings import Roof, Vault, span_directions
from tierod.building.description.curves import ArchCurve
from tierod.building.description.layout import Layout
from tierod.building.description.rooms import Cover, rooms_of
from tierod.building.description.slopes import Slopes
from tierod.core.arrays import Floats, floats
from tierod.core.geometry import Plane, left_of, rectangle
from tierod.core.phrases import say
from tierod.report.building.elevations import PATCH
from tierod.report.figures import BLUE, INK, PALE, SKY, new_figure
from tierod.report.language import Language

_TURN, _TILT = np.radians(-35), np.radians(35)
_RIGHT = floats([np.cos(_TURN), np.sin(_TURN), 0])
_EYE = floats([np.sin(_TURN) * np.cos(_TILT), -np.cos(_TURN) * np.cos(_TILT), np.sin(_TILT)])
_VIEW = floats([_RIGHT, np.cross(_EYE, _RIGHT), _EYE]).T
_LIGHT = floats([-0.25, -0.6, 0.76])
_PIXELS, _VAULT_CELLS = 1000, 12
_ROOF, _FLOOR, _DECK = "#dd9a62", "#cfc6b2", 0.2


class _Face(NamedTuple):
    corners: Floats
    """Of a flat, convex polygon."""
    colour: str
    surface: Hashable = None
    """Faces of one surface have no line between them. By default those of one plane."""


def axonometry(layout: Layout, lang: Language) -> Figure:
    """Whole; and beside that, opened over its highest vault or under its roof."""
    covers, top = rooms_of(layout).covers, len(layout.levels)
    level = max((cover.level for cover in covers if cover.kind == "vault"), default=top)
    inner = [c for c in covers if c.kind != "roof" and (c.level < level or c.kind == "vault")]
    views = {say("From outside"): (top, covers)}
    if level < top or len(inner) < len(covers):
        views[say("Opened at level {level}", level=level)] = level, inner
    figure = new_figure(height=3.2)
    for axes, (title, (storeys, shown)) in zip(
        figure.subplots(1, len(views), squeeze=False)[0], views.items(), strict=True
    ):
        faces = [*_of_walls(layout, storeys), *_of_members(layout, storeys)]
        faces += [face for cover in shown for face in _of_cover(cover, layout)]
        axes.imshow(_painted(faces), origin="lower", interpolation="antialiased")
        axes.set_title(lang(title), loc="center")
        axes.set_axis_off()
    for name, way in zip("xy", layout.axes.from_survey(np.eye(2)), strict=True):
        arrow = {"arrowstyle": "<-", "shrinkB": 0, "linewidth": 0.7}
        figure.axes[0].annotate(
            name,
            (0.07, 0.09),
            tuple(26 * way @ _VIEW[:2, :2]),
            xycoords="figure fraction",
            textcoords="offset points",
            arrowprops=arrow,
            ha="center",
            va="center",
        )
    return figure


def _box(plane: Plane, ends: Any, half: float, low: Any, high: Any, colour: str) -> Iterator[_Face]:
    """Upright, between two stations. `low` and `high` are its z, or its z at each of them."""
    plan = plane.origin + rectangle(ends[0], -half, ends[1], half) @ [plane.along, plane.across]
    foot, head = (np.column_stack([plan, np.broadcast_to(z, 2)[[0, 1, 1, 0]]]) for z in (low, high))
    yield _Face(head, colour)
    for i, j in ((0, 1), (1, 2), (2, 3), (3, 0)):
        if left_of(plan[i] - plan[j]) @ _EYE[:2] > 0:
            yield _Face(floats([foot[i], foot[j], head[j], head[i]]), colour)


def _of_walls(layout: Layout, storeys: int) -> Iterator[_Face]:
    for number, elevation in enumerate(layout.elevations):
        wall, plane = elevation.wall, layout.planes[number]
        arches = [opening for opening in wall.openings if opening.rise]
        for start, end, bottom, top, thickness, storey, masonry in elevation.tiles.tolist():
            if storey > storeys:
                continue
            ends, middle, low, high = floats([start, end]), (start + end) / 2, bottom, top
            if wall.top and abs(elevation.top_at(middle) - top) < 1e-6:
                high = elevation.top_at(ends + floats([1e-6, -1e-6]))
            for own in arches:
                head = elevation.sill_of(own) + own.height
                if own.at < middle < own.at + own.width and head - own.rise < bottom < head:
                    curve = ArchCurve(own.width / 2, own.rise)
                    low = head - own.rise + curve.height(ends - own.at - own.width / 2).clip(0)
            for station, other in layout.crossings(number):
                if layout.is_at(other, storey):
                    is_facet = layout.runs[number].curve and layout.runs[other].curve
                    reach = layout.walls[other].thickness_at(storey) * (0.13 if is_facet else 0.5)
                    if start < 1e-6 and station < reach:
                        ends[0] = min(ends[0], station - reach)
                    if end > elevation.length - 1e-6 and station > end - reach:
                        ends[1] = max(ends[1], station + reach)
            colour = PALE if masonry == wall.masonry_at(storey) else PATCH["face"]
            yield from _box(plane, ends, thickness / 2, low, high, colour)


def _of_members(layout: Layout, storeys: int) -> Iterator[_Face]:
    levels = layout.levels
    for column in (c for c in layout.description.columns if c.first_storey <= storeys):
        plane = Plane(column.name, floats(column.at), span_directions(column.angle)[0])
        half, head = (
            column.count * column.section.width / 2,
            min(column.last_storey(levels), storeys),
        )
        sizes = (-half, half), column.section.depth / 2, column.foot(levels), levels[head - 1]
        yield from _box(plane, *sizes, PALE if column.masonry else BLUE)
    for beam in (beam for beam in layout.description.beams if beam.level <= storeys):
        plane, z = Plane.between(beam.name, beam.start, beam.to), levels[beam.level - 1] - 0.02
        sizes = (0, beam.length), beam.count * beam.section.width / 2, z - beam.section.depth, z
        yield from _box(plane, *sizes, PALE if beam.masonry else BLUE)


def _of_cover(cover: Cover, layout: Layout) -> Iterator[_Face]:
    part = cover.part
    if isinstance(part, Vault):
        yield from _of_vault(part, cover)
    elif isinstance(part, Roof) and part.ridge:
        slopes = Slopes(part, cover.shape)
        for number, (region, _) in enumerate((*slopes.pitches, *slopes.hips)):
            yield from _draped(
                region, lambda at: slopes.z(at) + _DECK, _ROOF, (cover.place, number)
            )
    else:
        is_roof = isinstance(part, Roof)
        z = getattr(part, "eaves", layout.levels[cover.level - 1]) + (0.02 if is_roof else -0.01)
        colour = _ROOF if is_roof else _FLOOR
        yield from _draped(cover.shape, lambda at: z + 0 * at[:, 0], colour, cover.place)


def _of_vault(vault: Vault, cover: Cover) -> Iterator[_Face]:
    """Its extrados, over the whole outline."""
    first = np.diff(shapely.get_coordinates(cover.shape)[:2], axis=0)[0]
    way = (
        span_directions(vault.span or 0)[0] if vault.kind == "barrel" else first / np.hypot(*first)
    )
    turn = floats([way, left_of(way)])
    local = shapely.get_coordinates(cover.shape) @ turn.T
    middle, halves = (local.max(axis=0) + local.min(axis=0)) / 2, np.ptp(local, axis=0) / 2

    def extrados(points: Floats) -> Floats:
        offsets, rise = points @ turn.T - middle, vault.rise or 0
        x, y = (ArchCurve(h, rise).height(at) for h, at in zip(halves, offsets.T, strict=True))
        dome = ArchCurve(halves.min(), rise).height(np.hypot(*offsets.T))
        heights = {
            "barrel": x,
            "cross": np.maximum(x, y),
            "cloister": np.minimum(x, y),
            "dome": dome,
        }
        return floats(vault.springing + vault.thickness + heights[vault.kind].clip(0))

    # Each cell is halved along the groin's way, so that the groins stay sharp.
    steps, pieces = np.linspace(-1, 1, _VAULT_CELLS + 1).tolist(), []
    for i, j in np.ndindex(_VAULT_CELLS, _VAULT_CELLS):
        cell = rectangle(steps[i], steps[j], steps[i + 1], steps[j + 1])
        cell = np.roll(cell, int(cell.mean(axis=0).prod() < 0), axis=0)
        pieces += [(middle + cell[half] * halves) @ turn for half in ([0, 1, 2], [2, 3, 0])]
    inside = shapely.intersection(shapely.polygons(pieces), cover.shape)
    yield from _draped(inside, extrados, SKY, cover.place)


def _draped(
    region: Any, z: Callable[[Floats], Floats], colour: str, surface: Hashable
) -> Iterator[_Face]:
    triangles = shapely.get_parts(shapely.constrained_delaunay_triangles(region))
    plans = shapely.get_coordinates(triangles)
    for corners in np.column_stack([plans, z(plans)]).reshape(-1, 4, 3):
        yield _Face(corners[:3], colour, surface)


def _painted(faces: list[_Face]) -> Floats:
    """By a depth for each pixel, since no order of painting is right for walls that cross."""
    everything = np.vstack([face.corners for face in faces]) @ _VIEW
    scale = _PIXELS / np.ptp(everything[:, :2], axis=0).max()
    origin = everything.min(axis=0) - 4 / scale
    width, height = (np.ptp(everything[:, :2], axis=0) * scale + 9).astype(int)
    depths, surfaces = np.full((height, width), -np.inf), np.zeros((height, width), int)
    image, numbers = np.ones((height, width, 3)), dict[Hashable, int]()
    for face in faces:
        corners = (face.corners @ _VIEW - origin) * scale
        normal = np.cross(corners[2] - corners[0], corners[-1] - corners[1])
        if abs(normal[2]) < 1e-6:
            continue
        (x0, y0), (x1, y1) = (
            corners[:, :2].min(axis=0).astype(int),
            corners[:, :2].max(axis=0).astype(int) + 2,
        )
        y, x = np.ogrid[y0:y1, x0:x1]
        sense, depth = np.sign(normal[2]), corners[0] @ normal - normal[0] * x - normal[1] * y
        depth = depth / normal[2]
        shown = depth > depths[y0:y1, x0:x1] + 1e-6
        for a, b in zip(corners, np.roll(corners, -1, axis=0), strict=True):
            shown &= sense * ((b[0] - a[0]) * (y - a[1]) - (b[1] - a[1]) * (x - a[0])) >= -1e-6
        unit = _VIEW @ normal * sense / np.linalg.norm(normal)
        plane = (face.colour, *unit.round(2), round(unit @ face.corners[0] + 1e-4, 2))
        depths[y0:y1, x0:x1][shown] = depth[shown]
        surfaces[y0:y1, x0:x1][shown] = numbers.setdefault(face.surface or plane, len(numbers) + 1)
        image[y0:y1, x0:x1][shown] = floats(to_rgb(face.colour)) * (0.72 + 0.28 * unit @ _LIGHT)
    for axis in (0, 1):
        image[surfaces != np.roll(surfaces, 1, axis)] = to_rgb(INK)
    return image
