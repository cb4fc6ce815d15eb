"""Each wall seen from the side, from its start on the left. A curved wall is developed."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely
from matplotlib.figure import Figure

from tierod.building.description.curves import ArchCurve
from tierod.building.description.layout import Layout
from tierod.building.description.walls import Opening, Wall
from tierod.core.arrays import Floats, floats
from tierod.core.phrases import fixed, formula, joined, say
from tierod.report.building.drafting import LEVEL, TEXT, WIDTH, Sheet, blank_figure, short
from tierod.report.building.traces import Trace
from tierod.report.figures import GREEN, GREY, INK, PALE, VERMILION
from tierod.report.language import Language

PATCH: dict[str, Any] = {"face": "#f6dfae", "edge": GREY, "hatch": "////"}
_LEFT, _RIGHT, _ABOVE, _CHAIN = 0.2, 0.5, 0.42, 0.22
"""In inches: round a wall, and for each chain of dimensions under it."""
_NARROWEST, _TALLEST, _PAGE = 1.6, 2.2, 8.2
_LARGEST_SCALE, _LEGIBLE_SCALE = 0.3, 0.18


class Panel(NamedTuple):
    wall: Wall
    scale: float
    """In inches to the metre."""
    bounds: Floats
    """In m, with its margins."""

    @property
    def size(self) -> Floats:
        return (self.bounds[2:] - self.bounds[:2]) * self.scale


class Row(NamedTuple):
    panels: list[Panel]

    @property
    def height(self) -> float:
        return float(max(panel.size[1] for panel in self.panels))


def chosen(layout: Layout, most: int) -> list[Wall]:
    """In the file's order. Of too many, those with most to show, and then the longest."""
    walls = layout.description.walls
    detail = [(len(w.openings) + len(w.patches) + len(w.top), w.length) for w in walls]
    kept = sorted(range(len(walls)), key=detail.__getitem__, reverse=True)[:most]
    return [walls[i] for i in sorted(kept)]


def arranged(layout: Layout, walls: Sequence[Wall]) -> list[Row]:
    """All to one scale, but for a wall that would be wider than the page."""
    heights = [_extent(wall, layout.levels) for wall in walls]
    common = min(_TALLEST / max(top - foot for foot, top in heights), _LARGEST_SCALE)
    two_abreast = (WIDTH / 2 - _LEFT - _RIGHT - 0.01) / max(wall.length for wall in walls)
    common = min(common, max(two_abreast, _LEGIBLE_SCALE))
    rows: list[Row] = []
    for wall, (foot, top) in zip(walls, heights, strict=True):
        scale = min(common, (WIDTH - _LEFT - _RIGHT - 0.01) / wall.length)
        below = _CHAIN * (1 + len({opening.storey for opening in wall.openings})) + 0.15
        right = max(wall.length + _RIGHT / scale, _NARROWEST / scale)
        bounds = floats([-_LEFT / scale, foot - below / scale, right, top + _ABOVE / scale])
        panel = Panel(wall, scale, bounds)
        if not rows or sum(own.size[0] for own in (*rows[-1].panels, panel)) > WIDTH:
            rows.append(Row([]))
        rows[-1].panels.append(panel)
    return rows


def pages(rows: Sequence[Row]) -> list[list[Row]]:
    found: list[list[Row]] = []
    for row in rows:
        if not found or sum(own.height for own in (*found[-1], row)) > _PAGE:
            found.append([])
        found[-1].append(row)
    return found


def elevations(layout: Layout, rows: Sequence[Row], lang: Language) -> Figure:
    figure = blank_figure(sum(row.height for row in rows))
    draw_rows(figure, layout, rows, lang)
    return figure


def draw_rows(figure: Figure, layout: Layout, rows: Sequence[Row], lang: Language) -> None:
    """They fill the figure from its foot."""
    top = sum(row.height for row in rows)
    for row in rows:
        left = 0.0
        for panel in row.panels:
            sheet = Sheet(figure, (left, top - panel.size[1]), panel.bounds, panel.scale, lang)
            _Elevation(sheet, layout, panel.wall).draw()
            left += panel.size[0]
        top -= row.height


def opening_outline(opening: Opening, floor: float) -> Any:
    half, sill = opening.width / 2, floor + opening.sill
    x = half * np.cos(np.linspace(0, np.pi, 25 if opening.rise else 2))
    heads = sill + opening.height - opening.rise + ArchCurve(half, opening.rise).height(x).clip(0)
    corners = floats([(-half, sill), (half, sill), *zip(x, heads, strict=True)])
    return shapely.Polygon(corners + floats([opening.at + half, 0]))


def _profile(wall: Wall, levels: tuple[float, ...]) -> Floats:
    points = floats(wall.top or [(0, levels[wall.last_storey(levels) - 1])])
    return floats([(0, points[0, 1]), *points, (wall.length, points[-1, 1])])


def _extent(wall: Wall, levels: tuple[float, ...]) -> tuple[float, float]:
    depth = wall.footing.depth if wall.footing else 0
    return wall.foot(levels) - depth, float(_profile(wall, levels)[:, 1].max())


class _Elevation:
    def __init__(self, sheet: Sheet, layout: Layout, wall: Wall) -> None:
        self.sheet, self.layout, self.wall, self.length = sheet, layout, wall, wall.length
        self.z, self.foot = (0, *layout.levels), wall.foot(layout.levels)
        self.profile = _profile(wall, layout.levels)
        corners = [(self.length, self.foot), (0, self.foot), *self.profile]
        self.outline = shapely.make_valid(shapely.Polygon(corners))

    def draw(self) -> None:
        sheet, wall = self.sheet, self.wall
        sheet.axes.set_axis_off()
        sheet.fill(self.outline, PALE, INK, 0.7)
        self._draw_title()
        patches = list(self._patches())
        for shape, _ in patches:
            sheet.fill(shape, **PATCH)
        self._draw_levels()
        holes = [opening_outline(own, self.z[own.storey - 1]) for own in wall.openings]
        for hole in holes:
            sheet.fill(hole, "white")
            sheet.keep_clear(hole.boundary)
        self._draw_ground()
        for opening, hole in zip(wall.openings, holes, strict=True):
            self._size_opening(opening, hole)
        for shape, name in patches:
            centre = floats(shape.centroid.coords[0])
            sheet.label(
                short(name), sheet.around(centre, shape.area**0.5 / 2), backing=PATCH["face"]
            )
        self._draw_chains()

    def _draw_title(self) -> None:
        wall, axes = self.wall, self.sheet.axes
        (left, right), top = axes.get_xlim(), axes.get_ylim()[1]
        thickness = joined(map(fixed, wall.thickness), " / ")
        notes: list[str] = [formula("t = {t}", t=thickness)]
        notes += [say("developed")] if wall.through else []
        notes += [say("on {name}", name=short(wall.rests_on))] if wall.rests_on else []
        middles = np.linspace(left, (left + right) / 2, 40)
        for drop, size, texts in (
            (7, TEXT + 1.5, [short(wall.name), short(wall.name)[:16] + "…"]),
            (16, TEXT, [joined(notes), notes[0]]),
        ):
            places = [(floats([x, top - drop * self.sheet.point]), LEVEL) for x in middles]
            room = shapely.box(min(0, left / 2), top - 30 * self.sheet.point, right, top)
            any(self.sheet.label(text, places, within=room, size=size) for text in texts)

    def _patches(self) -> Iterator[tuple[Any, str]]:
        for patch in self.wall.patches:
            sill, is_last = (
                self.z[patch.storey - 1] + patch.sill,
                patch.storey == self.wall.last_storey(self.layout.levels),
            )
            ceiling = self.profile[:, 1].max() if is_last else self.z[patch.storey]
            top = min(sill + (patch.height or np.inf), ceiling)
            shape = shapely.box(patch.at, sill, patch.at + patch.width, top) & self.outline
            if shape.area:
                yield shape, patch.masonry

    def _draw_levels(self) -> None:
        sheet, wall, point = self.sheet, self.wall, self.sheet.point
        for z in (self.foot, *(self.z[k] for k in wall.storey_range(self.layout.levels))):
            sheet.lines([[(0, z), (self.length + 4 * point, z)]], GREY, 0.4, linestyles="--")
            sheet.label(fixed(z), [(floats([self.length + 17 * point, z]), LEVEL)])
        for s, z in sorted(wall.top, key=lambda at: -at[1]):
            if all(abs(z - level) > 0.005 for level in self.z):
                sheet.label(
                    fixed(z), [(floats([s + dx * point, z + 5 * point]), LEVEL) for dx in (0, 8)]
                )
        for held, dashes in ((wall.ties, "--"), (wall.ring_beams, ":")):
            ends = [[(0, self.z[own.level]), (self.length, self.z[own.level])] for own in held]
            sheet.lines(ends, VERMILION, 1.2, linestyles=dashes)

    def _draw_ground(self) -> None:
        sheet, wall, ground = self.sheet, self.wall, self.layout.description.ground
        if wall.footing and wall.footing.depth:
            sheet.fill(shapely.box(0, self.foot - wall.footing.depth, self.length, self.foot), GREY)
        if wall.first_storey == 1 or wall.footing:
            stations = np.linspace(-8 * sheet.point, self.length + 3 * sheet.point, 25)
            places = Trace(wall, self.layout.axes).in_own_axes(stations)
            z = ground.heights(places) if ground and ground.points else 0 * stations + self.foot
            sheet.lines([np.column_stack([stations, z])], GREEN, 1.4)

    def _size_opening(self, opening: Opening, hole: Any) -> None:
        """Its height within it, or beside it; and under it the height of its sill."""
        sheet, up = self.sheet, LEVEL[::-1]
        left, bottom, right, top = hole.bounds
        x, z, gap = (left + right) / 2, (bottom + top) / 2, 4.5 * sheet.point
        places = [
            (floats([x, z]), LEVEL),
            *((floats([s, z]), up) for s in (x, right + gap, left - gap)),
        ]
        sheet.label(fixed(opening.height), places, size=TEXT - 0.5)
        if opening.sill:
            under = [(floats([x, bottom - gap]), LEVEL)]
            sheet.label(formula("+{sill:.2f}", sill=opening.sill), under, size=TEXT - 0.5)

    def _draw_chains(self) -> None:
        """One for each storey with openings, the highest first; and then the whole length."""
        wall, step = self.wall, 72 * _CHAIN * self.sheet.point
        z = _extent(wall, self.layout.levels)[0] - step
        for storey in sorted({opening.storey for opening in wall.openings}, reverse=True):
            own = [o for o in wall.openings if o.storey == storey]
            jambs = [0, self.length, *(o.at for o in own), *(o.at + o.width for o in own)]
            self.sheet.label(str(storey), [(floats([-8 * self.sheet.point, z]), LEVEL)], GREY)
            self.sheet.dimensions(floats([0, z]), LEVEL, np.unique(np.round(jambs, 3)).tolist())
            z -= step
        self.sheet.dimensions(floats([0, z]), LEVEL, [0, self.length])
