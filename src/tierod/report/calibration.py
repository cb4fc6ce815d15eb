"""The figure of a calibration: predicted against observed damage."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import polars as pl
from matplotlib.figure import Figure

from tierod.core.phrases import say
from tierod.report.figures import BLUE, GREY, INK, VERMILION, new_figure


def calibration_figure(
    places: pl.DataFrame, errors: Any, grades: Mapping[str, list[float]]
) -> Figure:
    figure = new_figure(9, 4.2)
    means, shares = figure.subplots(1, 2)
    observed, buildings = places["observed"].to_numpy(), places["buildings"].to_numpy()
    sizes = 15 + 220 * np.sqrt(buildings / buildings.max())
    published = say("As published, off by {error:.2f}", error=errors["uncalibrated"])
    held_out = say("Calibrated without that place, off by {error:.2f}", error=errors["calibrated"])
    means.scatter(
        observed,
        places["uncalibrated"],
        sizes,
        "none",
        marker="s",
        edgecolors=VERMILION,
        label=published,
    )
    means.scatter(
        observed, places["calibrated"], sizes, BLUE, alpha=0.6, linewidths=0, label=held_out
    )
    top = (
        0.8
        + places.select(pl.max_horizontal("observed", "uncalibrated", "calibrated").max()).item()
    )
    means.plot([0, top], [0, top], color=GREY, linewidth=1)
    means.set(
        title=say("Mean damage of each place"),
        xlabel=say("Observed"),
        ylabel=say("Predicted"),
        xlim=(-0.1, top),
        ylim=(-0.1, top),
    )
    means.legend(loc="upper left", markerscale=0.6)

    styles = (
        ("observed", say("Observed"), INK),
        ("uncalibrated", say("As published"), VERMILION),
        ("calibrated", say("Calibrated"), BLUE),
    )
    for i, (name, label, colour) in enumerate(styles):
        shares.bar(np.arange(6) + 0.27 * (i - 1), grades[name], 0.27, color=colour, label=label)
    shares.set(title=say("Share of buildings in each grade"), xlabel=say("Damage grade"))
    shares.legend()
    return figure
