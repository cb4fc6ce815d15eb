"""The figure of an ambient vibration test."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter

from tierod.core.phrases import say
from tierod.hazard.ambient import Decomposition, Peak
from tierod.report.figures import BLUE, GREY, INK, VERMILION, new_figure

_MOST_SHAPES = 8


def vibration_figure(found: Decomposition, peaks: Sequence[Peak], names: Sequence[str]) -> Figure:
    shapes = peaks[:_MOST_SHAPES] if len(names) > 1 else ()
    heights = [3.6, 0.9 + 0.2 * len(names)] if shapes else [3.6]
    figure = new_figure(9, sum(heights))
    parts = figure.subfigures(len(heights), squeeze=False, height_ratios=heights)[:, 0]
    axes = parts[0].subplots()
    curves = ((say("First singular value"), BLUE, 3), (say("Second singular value"), GREY, 2))
    for levels, (label, colour, order) in zip(found.levels.T, curves, strict=False):
        axes.semilogx(found.frequencies, levels, color=colour, label=label, lw=1, zorder=order)
    for peak in peaks:
        top = peak.frequency, found.levels[abs(found.frequencies - peak.frequency).argmin(), 0]
        axes.plot(top[0], top[1] + 2, "v", color=VERMILION, markersize=4)
        axes.text(
            top[0], top[1] + 4, f"{peak.frequency:.3g}", rotation=90, ha="center", va="bottom"
        )
    axes.margins(x=0.01, y=0.15)
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axes.xaxis.set_major_formatter("{x:g}")
    axes.xaxis.set_minor_formatter(NullFormatter())
    axes.set(xlabel=say("Frequency (Hz)"), ylabel=say("Spectral density (dB)"))
    if len(names) > 1:
        parts[0].legend(loc="outside upper right", ncols=2)
    if shapes:
        row = parts[1].subplots(1, len(shapes), sharey=True, squeeze=False)[0]
        for axes, peak in zip(row, shapes, strict=True):
            axes.barh(np.arange(len(names)), peak.shape, 0.6, color=BLUE)
            axes.axvline(0, color=INK, linewidth=0.6)
            axes.set(xlim=(-1.1, 1.1), title=f"{peak.frequency:.3g} Hz")
        row[0].set_yticks(range(len(names)), [name[-30:] for name in names])
    return figure
