"""Drawings of a church's scores, a palace's plan and a tower's elevation."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from tierod.building.basis.church_form import FORM
from tierod.building.lv1.church import ChurchResult
from tierod.building.lv1.palace import PalaceResult
from tierod.building.lv1.tower import TowerResult
from tierod.core.phrases import say
from tierod.report.figures import BLUE, GREY, INK, PALE, VERMILION, new_figure
from tierod.report.language import Language


def church(result: ChurchResult, lang: Language) -> Figure:
    scores = result.scores[::-1]
    figure = new_figure(height=0.9 + 0.22 * len(scores))
    axes, rows = figure.subplots(), range(len(scores))
    axes.barh(rows, [-s.devices for s in scores], 0.65, color=BLUE, label=lang(say("Devices")))
    axes.barh(
        rows,
        [s.vulnerability for s in scores],
        0.65,
        color=VERMILION,
        label=lang(say("Vulnerability")),
    )
    axes.plot(
        [s.vulnerability - s.devices for s in scores],
        rows,
        "D",
        color=INK,
        markeredgecolor="white",
        label=lang(say("Balance")),
    )
    axes.set_yticks(rows, [f"{s.number}. {lang(FORM[s.number].name)}" for s in scores])
    axes.set_xticks(range(-3, 4), [str(abs(score)) for score in range(-3, 4)])
    axes.set_xlim(-3.2, 3.2)
    axes.grid(False, axis="y")
    figure.legend(loc="outside upper right", ncols=3)
    return figure


def palace(result: PalaceResult, lang: Language) -> Figure:
    worst, figure = result.governing, new_figure(height=3.4)
    axes = figure.subplots()
    for pier in result.palace.storeys[worst.storey - 1].piers:
        corner = pier.x - pier.length / 2, pier.y - pier.thickness / 2
        colour = INK if pier.share(worst.direction) else GREY
        axes.add_patch(
            Rectangle(
                corner,
                pier.length,
                pier.thickness,
                angle=pier.angle,
                rotation_point="center",
                color=colour,
            )
        )
    centre = {
        c.direction: c.walls.stiffness_centre for c in result.checks if c.storey == worst.storey
    }
    axes.plot(
        [],
        [],
        color=INK,
        linewidth=5,
        label=lang(say("Piers in {direction}", direction=worst.direction)),
    )
    axes.plot(
        *np.array(result.centres[worst.storey - 1]),
        "o",
        color=BLUE,
        label=lang(say("Centre of mass")),
    )
    axes.plot(
        np.array(centre["y"]),
        np.array(centre["x"]),
        "X",
        color=VERMILION,
        markersize=8,
        label=lang(say("Centre of stiffness")),
    )
    axes.set(aspect="equal", xlabel="x (m)", ylabel="y (m)")
    axes.legend(loc="center left", bbox_to_anchor=(1, 0.5))
    return figure


def tower(result: TowerResult, lang: Language) -> Figure:
    figure, bottom = new_figure(height=4), 0.0
    elevation, factors = figure.subplots(1, 2, sharey=True, width_ratios=(1, 2))
    for sector in result.tower.sectors:
        side, t = sector.sides[0], sector.thickness
        elevation.add_patch(
            Rectangle((-side / 2, bottom), side, sector.height, facecolor=GREY, edgecolor=INK)
        )
        elevation.add_patch(
            Rectangle((t - side / 2, bottom), side - 2 * t, sector.height, color=PALE)
        )
        for opening in (o for o in sector.openings if o.face in ("north", "south", "all")):
            for middle in bottom + (np.arange(opening.count) + 0.5) * sector.height / opening.count:
                elevation.add_patch(
                    Rectangle(
                        (-opening.width / 2, middle - opening.height / 2),
                        opening.width,
                        opening.height,
                        facecolor="white",
                        edgecolor=INK,
                        linewidth=0.6,
                    )
                )
        bottom += sector.height
    for mass in result.tower.masses:
        elevation.plot(0, mass.z, "o", color=INK)
    for direction, colour, style in (("x", BLUE, "o-"), ("y", VERMILION, "s--")):
        checks = [check for check in result.checks if check.direction == direction]
        factors.plot(
            [c.capacity.acceleration_factor for c in checks],
            [c.z for c in checks],
            style,
            color=colour,
            label=direction,
            clip_on=False,
        )
        if held := getattr(result.tower.restraint, direction):
            elevation.axhline(held, color=colour, linestyle=":")
    elevation.set(aspect="equal", xlabel="x (m)", ylabel="z (m)", ylim=(0, 1.03 * bottom))
    elevation.autoscale(axis="x")
    elevation.grid(False)
    factors.axvline(1, color=INK, linewidth=0.8)
    factors.set(xlabel=lang(say("Acceleration factor")), xlim=(0, None))
    factors.legend()
    return figure
