"""Figures of fragility curves, and of capacity against demand."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from tierod.core.arrays import Floats
from tierod.core.phrases import say
from tierod.hazard.spectrum import Spectrum
from tierod.report.figures import BLUE, GREY, INK, new_figure
from tierod.report.quantities import COLOURS, GRADES


def curves_figure(
    values: Mapping[str, Any],
    measure: str,
    levels: Floats,
    reached: Floats,
    demand: Spectrum | None,
) -> Figure:
    has_capacity = "states" in values
    figure = new_figure(9 if has_capacity else 6, 4)
    panels = figure.subplots(1, 1 + has_capacity, squeeze=False)[0]
    for grade, chances in enumerate(reached, 1):
        panels[-1].plot(
            levels, chances, color=COLOURS[grade], linewidth=2, label=f"D{grade} {GRADES[grade]}"
        )
    panels[-1].set(
        title=say("Fragility of {name}", name=values["name"]),
        xlabel=say("Intensity") if measure == "MMI" else f"{measure} (g)",
        ylabel=say("Chance of reaching the grade"),
        xlim=(levels[0], levels[-1]),
        ylim=(0, 1.01),
    )
    panels[-1].legend()
    if has_capacity:
        _draw_capacity(panels[0], values, demand)
    return figure


def _draw_capacity(axes: Axes, values: Mapping[str, Any], demand: Spectrum | None) -> None:
    dy, ay, last = values["dy"], values["ay"], values["states"][-1]["sd"]
    axes.plot([0, dy, last], [0, ay, ay], color=INK, label=say("Capacity"))
    for state in values["states"]:
        point = state["sd"], ay * min(state["sd"] / dy, 1)
        axes.plot(*point, "o", color=COLOURS[state["state"]], markeredgecolor=INK)
        axes.annotate(f"D{state['state']}", point, xytext=(4, -12), textcoords="offset points")
    reach = last
    if demand is not None:
        periods = np.linspace(0.01, min(4, demand.longest_period), 400)
        axes.plot(*demand.adrs(periods), color=BLUE, linestyle="--", label=say("Elastic demand"))
        elastic = demand.adrs(np.array([values["period"]]))
        axes.plot([0, elastic[0][0]], [0, elastic[1][0]], color=GREY, linestyle=":")
        point = values["performance_point"]
        axes.plot(
            point,
            ay * min(point / dy, 1),
            "*",
            color=BLUE,
            markersize=13,
            label=say("Performance point"),
        )
        reach = max(last, point)
    axes.set(
        title=say("Capacity and demand, T = {period:.2f} s", period=values["period"]),
        xlabel=say("Spectral displacement (m)"),
        ylabel=say("Spectral acceleration (g)"),
        xlim=(0, 1.4 * reach),
        ylim=(0, None),
    )
    axes.legend()
