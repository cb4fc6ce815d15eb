"""The walls of a frame as they were typed: in plan, and each in elevation."""

import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure

from tierod.building.description.coverings import span_directions
from tierod.building.description.layout import Layout
from tierod.core.geometry import rectangle
from tierod.report.figures import BLUE, GREY, INK, PALE, new_figure
from tierod.report.language import Language

_MOST_ELEVATIONS = 12


def plan_and_elevations(layout: Layout, lang: Language) -> Figure:
    spec, rows = layout.description, (min(len(layout.walls), _MOST_ELEVATIONS) + 1) // 2
    figure = new_figure(6, 3.2 + 1.5 * rows)
    cells = figure.add_gridspec(1 + rows, 2, height_ratios=[2.2, *[1] * rows])
    above = figure.add_subplot(cells[0, :])
    for floor in (floor for floor in spec.floors if floor.level == 1):
        above.fill(*np.transpose(floor.outline), color=PALE)
        middle = np.array(layout.snapped(floor.outline, 1).point_on_surface().coords[0])
        for way in span_directions(floor.span):
            above.annotate(
                "",
                tuple(middle - way),
                tuple(middle + way),
                arrowprops={"arrowstyle": "<->", "color": GREY},
            )
    for number, (wall, plane) in enumerate(zip(layout.walls, layout.planes, strict=True)):
        half, axes = wall.thickness[0] / 2, np.array([plane.along, plane.across])
        cuts = [
            (0, wall.length, INK),
            *((o.at, o.at + o.width, "white") for o in wall.openings if o.storey == 1),
        ]
        for start, end, colour in cuts:
            above.fill(
                *(plane.origin + rectangle(start, -half, end, half) @ axes).T,
                facecolor=colour,
                edgecolor=INK,
                linewidth=0.4,
            )
        above.annotate(
            lang(wall.name),
            tuple(plane.point(wall.length / 2)),
            (4, 6),
            textcoords="offset points",
            color=BLUE,
            fontsize=8,
        )
        if number < _MOST_ELEVATIONS:
            side, z = (
                figure.add_subplot(cells[1 + number // 2, number % 2]),
                layout.elevations[number].z,
            )
            storeys = [
                rectangle(0, z[s - 1], wall.length, z[s]) for s in layout.elevations[number].storeys
            ]
            voids = [
                rectangle(
                    o.at,
                    z[o.storey - 1] + o.sill,
                    o.at + o.width,
                    z[o.storey - 1] + o.sill + o.height,
                )
                for o in wall.openings
            ]
            for shapes, colour in ((storeys, PALE), (voids, "white")):
                side.add_collection(
                    PolyCollection(shapes, facecolor=colour, edgecolor=INK, linewidth=0.6)
                )
            side.autoscale()
            side.set(aspect="equal", title=lang(wall.name))
            side.grid(False)
    above.set(aspect="equal", xlabel="x (m)", ylabel="y (m)")
    return figure
