"""The plan of each level in the file's own coordinates: a storey's walls, and what covers it."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import shapely
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from tierod.building.description.coverings import Roof, Vault, span_directions
from tierod.building.description.layout import Layout
from tierod.building.description.rooms import Cover, rooms_of
from tierod.building.description.slopes import Slopes
from tierod.core.arrays import Floats, floats
from tierod.core.errors import InputError
from tierod.core.geometry import cross, left_of, rectangle
from tierod.core.phrases import fixed, formula, joined, say
from tierod.report.building import elevations
from tierod.report.building.drafting import TEXT, WIDTH, Sheet, blank_figure, short
from tierod.report.building.part_names import kind_of, section_of
from tierod.report.building.traces import Trace
from tierod.report.figures import BLUE, GREEN, GREY, INK, PALE, VERMILION
from tierod.report.language import Language

_LEFT, _BELOW, _MARGIN = 0.6, 0.75, 0.55
"""In inches: for the two axes and the key, and round the building for names and dimensions."""
_TALLEST, _TALLEST_OF_MANY = 2.6, 6.5
_MANY_WALLS, _MOST_PREVIEWED = 14, 12
_WALL, _VAULT, _NEIGHBOUR = "#a39d92", "#d9eaf7", "#f7ebf2"
_ALONG = (0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8)


def plan(layout: Layout, level: int, lang: Language) -> Figure:
    figure = blank_figure(_height(layout))
    _Plan(figure, 0, layout, level, lang).draw()
    return figure


def plan_and_elevations(layout: Layout, lang: Language) -> Figure:
    """The lowest plan over the main walls, as one picture for a preview."""
    panels = elevations.arranged(layout, elevations.chosen(layout, _MOST_PREVIEWED))
    below = sum(row.height for row in panels)
    figure = blank_figure(below + _height(layout))
    _Plan(figure, below, layout, 1, lang).draw()
    elevations.draw_rows(figure, layout, panels, lang)
    return figure


def _frame(layout: Layout) -> tuple[Floats, float]:
    """The bounds that all levels share, in m, and their scale in inches to the metre."""
    own = layout.description
    outlines = (part.outline for part in (*own.floors, *own.roofs))
    points = np.vstack(
        [shapely.get_coordinates(layout.lines), *outlines, *([c.at] for c in own.columns)]
    )
    box = rectangle(*points.min(axis=0), *points.max(axis=0))
    points, reach = layout.axes.to_survey(box), layout.reach.max()
    low, high = points.min(axis=0) - reach, points.max(axis=0) + reach
    is_large = len(own.walls) > _MANY_WALLS or layout.axes.angle
    room = WIDTH - _LEFT - 0.1 - 2 * _MARGIN, _TALLEST_OF_MANY if is_large else _TALLEST
    scale = float((room / (high - low)).min())
    return np.concatenate([low - _MARGIN / scale, high + _MARGIN / scale]), scale


def _height(layout: Layout) -> float:
    bounds, scale = _frame(layout)
    return float((bounds[3] - bounds[1]) * scale + _BELOW + 0.05)


class _Plan:
    def __init__(
        self, figure: Figure, base: float, layout: Layout, level: int, lang: Language
    ) -> None:
        bounds, scale = _frame(layout)
        left = (WIDTH + _LEFT - 0.1 - (bounds[2] - bounds[0]) * scale) / 2
        self.sheet = Sheet(figure, (left, base + _BELOW), bounds, scale, lang)
        self.figure, self.base, self.layout, self.level = figure, base, layout, level
        self.own, self.to_survey = layout.description, layout.axes.to_survey
        self.walls = [
            Trace(wall, layout.axes)
            for wall in self.own.walls
            if level in wall.storey_range(layout.levels)
        ]
        self.key: dict[str, Any] = {}

    def draw(self) -> None:
        sheet, covers = self.sheet, self._covers()
        for cover in covers:
            self._draw_cover(cover)
        neighbours = list(self._draw_neighbours())
        self._draw_overall(self._draw_walls(), [shape for shape, _ in neighbours])
        self._draw_ties()
        rooms = [self._draw_span(cover) for cover in covers]
        notes = [*self._draw_members(), *self._draw_loads(), *neighbours]
        for trace in sorted(self.walls, key=lambda trace: trace.length):
            self._name_wall(trace)
        for shape, text in notes:
            self._note(shape, text)
        for cover, (room, centre) in zip(covers, rooms, strict=True):
            self._name_cover(cover, room, centre)
        sheet.axes.tick_params(labelsize=TEXT + 0.5)
        sheet.axes.set_xlabel("x (m)", size=TEXT + 1, labelpad=1)
        sheet.axes.set_ylabel("y (m)", size=TEXT + 1, labelpad=1)
        if self.key:
            self.figure.legend(
                self.key.values(),
                map(sheet.lang, self.key),
                loc="lower center",
                bbox_to_anchor=(0.5, self.base / self.figure.get_figheight()),
                ncols=5,
                fontsize=TEXT + 0.5,
                borderaxespad=0,
            )

    def _covers(self) -> list[Cover]:
        """A preview still shows the walls of a file whose floors overlap."""
        try:
            return rooms_of(self.layout).covers_at(self.level)
        except InputError:
            return []

    def _surveyed(self, shape: Any) -> Any:
        return shapely.transform(shape, self.to_survey)

    def _keyed_lines(self, name: str, lines: Any, colour: str, width: float, dashes: Any) -> None:
        self.sheet.lines(lines, colour, width, linestyles=[dashes], zorder=2)
        self.key[name] = Line2D([], [], color=colour, linewidth=width, linestyle=dashes)

    def _draw_cover(self, cover: Cover) -> None:
        part, shape, sheet = cover.part, self._surveyed(cover.shape), self.sheet
        if isinstance(part, Roof):
            rings = list(map(shapely.get_coordinates, shapely.get_parts(shape.boundary)))
            if part.ridge:
                slopes = Slopes(part, cover.shape)
                hips = (shapely.get_parts(region.boundary) for region, _ in slopes.hips)
                rings += [self.to_survey(shapely.get_coordinates(e)) for hip in hips for e in hip]
                rings.append(self.to_survey(slopes.ends))
                sheet.keep_clear(shapely.LineString(rings[-1]))
            self._keyed_lines(say("Roof, ridge and hips"), rings, GREEN, 1.1, "-.")
            return
        is_vault = isinstance(part, Vault)
        colour, name = (_VAULT, say("Vault")) if is_vault else (PALE, say("Floor and its span"))
        sheet.fill(shape, colour, GREY, 0.4)
        self.key[name] = Patch(facecolor=colour, edgecolor=GREY)
        if isinstance(part, Vault) and part.kind == "dome":
            radius = shape.boundary.distance(shape.centroid)
            sheet.fill(shape.centroid.buffer(radius), "none", BLUE, 0.5, linestyle="--")
        elif isinstance(part, Vault) and part.kind != "barrel":
            corners = shapely.get_coordinates(shape)
            sheet.lines([corners[[0, 2]], corners[[1, 3]]], BLUE, 0.5, linestyles="--")

    def _draw_walls(self) -> Any:
        """Returns their outline, with no opening taken out."""
        level, sheet = self.level, self.sheet
        strips = [t.strip(0, t.length, t.wall.thickness_at(level)) for t in self.walls]
        masonry = shapely.union_all([*strips, *self._corners()], grid_size=1e-4)
        sheet.fill(masonry, _WALL)
        sheet.keep_clear(masonry)
        for trace in self.walls:
            wall, thickness = trace.wall, trace.wall.thickness_at(level)
            for patch in (patch for patch in wall.patches if patch.storey == level):
                sheet.fill(
                    trace.strip(patch.at, patch.at + patch.width, thickness), **elevations.PATCH
                )
                self.key[say("Other masonry")] = Patch(
                    facecolor=elevations.PATCH["face"], hatch="////"
                )
            for own in (own for own in wall.openings if own.storey == level):
                sheet.fill(trace.strip(own.at, own.at + own.width, thickness), "white", INK, 0.3)
                if own.sill:
                    sheet.lines([trace.line(own.at, own.at + own.width)], INK, 0.5)
        return masonry

    def _corners(self) -> Iterator[Any]:
        layout = self.layout
        for junction in layout.junctions:
            ways = [layout.planes[wall].along for wall in junction.walls]
            sine = abs(cross(*ways))
            if sine > 0.55 and all(layout.is_at(wall, self.level) for wall in junction.walls):
                x, y = (
                    layout.walls[w].thickness_at(self.level) / 2 / sine
                    for w in junction.walls[::-1]
                )
                yield shapely.Polygon(
                    self.to_survey(junction.point + rectangle(-x, -y, x, y) @ ways)
                )

    def _draw_overall(self, masonry: Any, beside: list[Any]) -> None:
        """Over the outer faces, along the building's own axes."""
        sheet, axes = self.sheet, self.layout.axes
        inner, outer = (
            axes.from_survey(shapely.get_coordinates(shapes))
            for shapes in (masonry, [masonry, *beside])
        )
        low, high = inner.min(axis=0), inner.max(axis=0)
        clear = np.minimum(outer.min(axis=0) - 8 * sheet.point, low - 28 * sheet.point)
        for axis, way in enumerate(axes.matrix):
            origin = clear[1 - axis] * axes.matrix[1 - axis]
            sheet.dimensions(origin, way, [low[axis], high[axis]])

    def _draw_neighbours(self) -> Iterator[tuple[Any, str]]:
        floor, traces = (
            (0, *self.layout.levels)[self.level - 1],
            {t.wall.name: t for t in self.walls},
        )
        rooms = shapely.convex_hull(self._surveyed(shapely.union_all(self.layout.lines)))
        for own in self.own.neighbours:
            if (trace := traces.get(own.wall)) is None or own.height <= floor:
                continue
            end = min(own.at + (own.width or trace.length), trace.length)
            near, depth = trace.wall.thickness_at(self.level) / 2 + own.gap, 26 * self.sheet.point
            sides = (
                shapely.Polygon(
                    [
                        *trace.line(own.at, end, side * near),
                        *trace.line(end, own.at, side * (near + depth)),
                    ]
                )
                for side in (1, -1)
            )
            shape = max(sides, key=lambda side: rooms.centroid.distance(side.centroid))
            self.sheet.fill(shape, _NEIGHBOUR, GREY, 0.5, linestyle="--")
            self.key[say("Neighbour")] = Patch(facecolor=_NEIGHBOUR, edgecolor=GREY, linestyle="--")
            line = shapely.LineString(trace.line(own.at, end)[[0, -1]])
            shift = floats(shape.centroid.coords[0]) - line.centroid.coords[0]
            moved = shapely.LineString(shapely.get_coordinates(line) + shift)
            yield moved, say("neighbour, {height:.2f} m high", height=own.height)

    def _draw_ties(self) -> None:
        for trace in self.walls:
            wall, reach = trace.wall, trace.wall.thickness_at(self.level) / 2 + 2 * self.sheet.point
            if any(own.level == self.level for own in wall.ties):
                line = trace.line(-reach, trace.length + reach, reach)
                self._tie(line)
            if any(own.level == self.level for own in wall.ring_beams):
                self._keyed_lines(
                    say("Ring beam"), [trace.line(0, trace.length)], VERMILION, 1.4, ":"
                )
        for cover in self._covers():
            if isinstance(vault := cover.part, Vault) and vault.tie:
                shape = self._surveyed(cover.shape)
                inner = shape.buffer(-0.1 * shape.area**0.5, join_style="mitre")
                line = shapely.get_coordinates(inner.boundary)
                if vault.kind == "barrel":
                    way = self.to_survey(span_directions(vault.span or 0)[0])
                    ends = shape.centroid.coords[0] + np.outer([-1, 1], way) * shape.length
                    across = shapely.LineString(ends + left_of(way) * shape.area**0.5 / 4) & shape
                    line = shapely.get_coordinates(across)
                if len(line) > 1:
                    self._tie(line)

    def _tie(self, line: Floats) -> None:
        self._keyed_lines(say("Tie"), [line], VERMILION, 1.1, "--")
        self.sheet.keep_clear(shapely.LineString(line))

    def _draw_members(self) -> Iterator[tuple[Any, str]]:
        for beam in (beam for beam in self.own.beams if beam.level == self.level):
            line = self.to_survey([beam.start, beam.to])
            self._keyed_lines(say("Beam or arch"), [line], BLUE, 2, "-")
            self.sheet.keep_clear(shapely.LineString(line).buffer(self.sheet.point))
            if beam.tie:
                self._tie(line)
            yield shapely.LineString(line), joined([short(beam.name), section_of(beam)], " ")
        for column in self.own.columns:
            if column.first_storey <= self.level <= column.last_storey(self.layout.levels):
                x, y = column.section.width * column.count / 2, column.section.depth / 2
                way = span_directions(column.angle)[0]
                shape = shapely.Polygon(column.at + rectangle(-x, -y, x, y) @ [way, left_of(way)])
                shape = self._surveyed(
                    shapely.Point(column.at).buffer(y) if column.diameter else shape
                )
                self.sheet.fill(shape, INK)
                self.sheet.keep_clear(shape)
                yield shape, short(column.name)

    def _draw_loads(self) -> Iterator[tuple[Any, str]]:
        for load in (load for load in self.own.loads if load.level == self.level):
            ends, plot = self.to_survey(load.ends), self.sheet.axes.plot
            (self.key[say("Load")],) = plot(*ends.T, "v-", color=VERMILION, markersize=4, lw=0.8)
            yield shapely.MultiPoint(ends).convex_hull, short(load.name)

    def _note(self, shape: Any, text: str) -> None:
        point, places = (
            self.sheet.point,
            self.sheet.around(floats(shape.centroid.coords[0]), 36 * self.sheet.point),
        )
        if shape.geom_type == "LineString":
            start, end = shapely.get_coordinates(shape)
            way = (end - start) / shape.length
            beside = [
                (start + share * (end - start) + offset * point * left_of(way), way)
                for offset in (0, 6, -6, 10, -10, 14, -14)
                for share in _ALONG
            ]
            places = beside + places
        self.sheet.label(text, places)

    def _name_wall(self, trace: Trace) -> None:
        """With its length and thickness if there is room, and outside the building if it can be."""
        sheet, wall = self.sheet, trace.wall
        thickness, centre = wall.thickness_at(self.level), floats(sheet.axes.viewLim).mean(axis=0)
        size = formula("{length:.2f} × {thickness:.2f}", length=trace.length, thickness=thickness)
        name = short(wall.name)
        for text, rows in (
            (joined([name, size], "  "), 1),
            (joined([name, size], "\n"), 2),
            (name, 1),
        ):
            places = []
            for gap in (1.5, 5):
                offset = thickness / 2 + (0.55 * TEXT * rows + gap) * sheet.point
                for point, way in (trace.at(share * trace.length) for share in _ALONG):
                    side = left_of(way) * (1 if left_of(way) @ (point - centre) > -1e-6 else -1)
                    places += [(point + sense * offset * side, way) for sense in (1, -1)]
            beside = trace.strip(
                -6 * sheet.point, trace.length + 6 * sheet.point, thickness + 50 * sheet.point
            )
            if sheet.label(text, places, within=None if text is name or wall.through else beside):
                return

    def _draw_span(self, cover: Cover) -> tuple[Any, Floats]:
        """In the largest room under it. Returns that room, and its middle."""
        part, sheet = cover.part, self.sheet
        cells = map(shapely.Polygon, rooms_of(self.layout).cells(cover))
        room = self._surveyed(max(cells, key=lambda cell: round(cell.area, 3), default=cover.shape))
        circle, middle = shapely.maximum_inscribed_circle(room), room.centroid
        is_clear = room.contains(middle) and room.boundary.distance(middle) > 0.9 * circle.length
        centre = floats((middle if is_clear else circle).coords[0])
        if part.span is not None and not (isinstance(part, Roof) and part.ridge):
            for way in span_directions(part.span):
                sheet.arrow(centre, self.to_survey(way), min(circle.length, 40 * sheet.point), INK)
        return room, centre

    def _name_cover(self, cover: Cover, room: Any, centre: Floats) -> None:
        part, sheet = cover.part, self.sheet
        name, kind = [short(part.name)] if part.name else [], [kind_of(part)]
        ridge = part.ridge if isinstance(part, Roof) else None
        height = [say("ridge at {z}", z=fixed(ridge.z))] if ridge else []
        places = sheet.around(centre, min(room.area**0.5 / 2, 60 * sheet.point))
        backing = {"vault": _VAULT, "roof": "white"}.get(cover.kind, PALE)
        for rows in filter(None, (name + kind + height, kind, name)):
            if sheet.label(joined(rows, "\n"), places, INK, room, backing=backing):
                return
