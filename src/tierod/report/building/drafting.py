"""A drawing to scale, whose labels and dimensions keep clear of each other."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from math import atan2, degrees
from typing import Any

import numpy as np
import shapely
from matplotlib.collections import LineCollection, PathCollection
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.textpath import text_to_path

from tierod.core.arrays import Floats, floats
from tierod.core.geometry import left_of
from tierod.core.phrases import fixed
from tierod.report.figures import INK, new_figure
from tierod.report.language import Language

WIDTH = 6.7
"""In inches, of A4 within its margins."""
TEXT = 6.5
"""In points."""
LEVEL = floats([1, 0])
_LONGEST_NAME = 32


def blank_figure(height: float) -> Figure:
    figure = new_figure(WIDTH, height)
    figure.set_layout_engine("none")
    return figure


def short(name: str) -> str:
    name = " ".join(name.split())
    return name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1] + "…"


class Sheet:
    """Shows the bounds, in m, at `scale` inches to the metre, from a corner of the figure."""

    def __init__(
        self, figure: Figure, corner: Sequence[float], bounds: Floats, scale: float, lang: Language
    ) -> None:
        (low, high), page = bounds.reshape(2, 2), figure.get_size_inches()
        (x, y), (width, height) = corner / page, (high - low) * scale / page
        self.axes = figure.add_axes((x, y, width, height))
        self.axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), autoscale_on=False)
        self.axes.grid(False)
        self.lang, self.point = lang, 1 / (72 * scale)
        """The metres in one printer's point."""
        self._frame = shapely.box(*bounds)
        self._taken: list[Any] = []

    def fill(
        self, shape: Any, face: str, edge: str = INK, width: float = 0.5, **style: Any
    ) -> None:
        parts = [part for part in shapely.get_parts(shape) if part.area]
        rings = shapely.get_rings(shapely.orient_polygons(parts)) if parts else ()
        path = Path.make_compound_path(*(Path(ring.coords, closed=True) for ring in rings))
        style.update(facecolor=face, edgecolor=edge, linewidth=width, zorder=1)
        self.axes.add_collection(PathCollection([path], **style), autolim=False)

    def lines(self, lines: Iterable[Any], colour: str, width: float = 0.5, **style: Any) -> None:
        drawn = LineCollection(
            list(lines), colors=colour, linewidths=width, **{"zorder": 1} | style
        )
        self.axes.add_collection(drawn, autolim=False)

    def arrow(self, middle: Floats, way: Floats, length: float, colour: str) -> None:
        """With a head at each end."""
        ends, size = middle + np.outer([-0.5, 0.5], way) * length, min(4 * self.point, length / 4)
        heads = [
            end
            + sense * size * way
            + np.outer([0.4, 0, -0.4], left_of(way)) * size
            - np.outer([0, 1, 0], sense * size * way)
            for end, sense in zip(ends, (1, -1), strict=True)
        ]
        self.lines([ends, *heads], colour, 0.7)
        self.keep_clear(shapely.LineString(ends).buffer(2 * self.point))

    def keep_clear(self, shape: Any) -> None:
        self._taken += list(shapely.get_parts(shape))

    def label(
        self,
        text: str,
        places: Iterable[tuple[Floats, Floats]],
        colour: str = INK,
        within: Any = None,
        size: float = TEXT,
        backing: str | None = None,
    ) -> bool:
        """At the first of the places, each a centre and a way, that is free. False if none is."""
        written = self.lang(text)
        font, rows = FontProperties(size=size), written.split("\n")
        width = max(text_to_path.get_text_width_height_descent(r, font, False)[0] for r in rows)
        half = floats([width + 2, 1.1 * size * len(rows)]) * self.point / 2
        corners = half * floats([(-1, -1), (1, -1), (1, 1), (-1, 1)])
        for centre, way in places:
            box = shapely.Polygon(centre + corners @ [way, left_of(way)])
            if (within or self._frame).contains(box) and not shapely.intersects(
                box, self._taken
            ).any():
                self._taken.append(box)
                angle = (degrees(atan2(way[1], way[0])) + 89.9) % 180 - 89.9
                style: Any = {"ha": "center", "va": "center", "rotation_mode": "anchor"}
                if backing:
                    style["bbox"] = {"facecolor": backing, "linewidth": 0, "pad": 0.3}
                x, y = centre
                self.axes.text(x, y, written, size=size, color=colour, rotation=angle, **style)
                return True
        return False

    def around(self, centre: Floats, reach: float) -> list[tuple[Floats, Floats]]:
        """Level places within a reach of a centre, the nearest first."""
        steps = floats(sorted(np.ndindex(9, 9), key=lambda at: np.hypot(at[0] - 4, at[1] - 4))) - 4
        return [(centre + step * reach / 4, LEVEL) for step in steps]

    def dimensions(self, origin: Floats, way: Floats, stations: Sequence[float]) -> None:
        """A chain along a line. A length that has no room above it goes below."""
        ticks, side = origin + np.outer(stations, way), left_of(way)
        slash = np.outer([-1, 1], way + side) * 1.5 * self.point
        self.lines([ticks[[0, -1]], *(tick + slash for tick in ticks)], INK, 0.4)
        for start, end in sorted(pairwise(stations), key=lambda pair: pair[0] - pair[1]):
            middle = origin + (start + end) / 2 * way
            places = [(middle + rise * self.point * side, way) for rise in (4.2, -5)]
            self.label(fixed(end - start), places, size=TEXT - 0.5)
