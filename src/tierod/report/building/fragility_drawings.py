"""The figure of an incremental dynamic analysis."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from tierod.building.lv3.fragility import Fragility
from tierod.building.lv3.intensity_search import STATES
from tierod.core.phrases import say
from tierod.report.figures import BLUE, GREEN, GREY, ORANGE, VERMILION, new_figure
from tierod.report.language import Language

_COLOURS = dict(zip(STATES, (BLUE, GREEN, ORANGE, VERMILION), strict=True))
_MARKERS = dict(zip(STATES, "os^D", strict=True))


def incremental_figure(fragility: Fragility, lang: Language) -> Figure:
    figure = new_figure(height=3.6)
    left, right = figure.subplots(1, 2, gridspec_kw={"wspace": 0.06})
    label = f"{lang.number(fragility.measure.name)} (g)"
    top = 1.1 * max(
        own.intensity or own.below for t in fragility.traces for own in [t.thresholds["SLC"]]
    )
    _draw_traces(left, fragility)
    left.set(
        xlabel=lang(say("Peak displacement of the top level (mm)")),
        ylabel=label,
        ylim=(0, top or 1),
    )
    _draw_curves(right, fragility, top or 1)
    right.set(xlabel=label, ylabel=lang(say("Chance of reaching the state")), ylim=(0, 1.01))
    figure.legend(*left.get_legend_handles_labels(), loc="outside upper center", ncols=len(STATES))
    return figure


def _draw_traces(axes: Axes, fragility: Fragility) -> None:
    """Each runs level from its collapse, past which the displacement has no bound."""
    limits = fragility.limits["SLC"]
    standing = [
        [run for run in trace.runs if run.intensity <= trace.thresholds["SLC"].below]
        for trace in fragility.traces
    ]
    furthest = max((run.peaks.max() for runs in standing for run in runs), default=0)
    edge = 1200 * max(furthest, limits.min())
    for trace, runs in zip(fragility.traces, standing, strict=True):
        points = [(0, 0), *((1000 * run.peaks.max(), run.intensity) for run in runs)]
        if collapse := trace.thresholds["SLC"].intensity:
            points += [(points[-1][0], collapse), (edge, collapse)]
        axes.plot(*zip(*points, strict=True), color=GREY, linewidth=0.6)
    for state in STATES:
        marks = []
        for trace in fragility.traces:
            if (own := trace.thresholds[state]).intensity:
                before = next(run for run in trace.runs if run.intensity == own.below)
                marks.append((1000 * before.peaks.max(), own.intensity))
        x, y = np.reshape(marks, (-1, 2)).T
        axes.plot(x, y, _MARKERS[state], color=_COLOURS[state], markersize=3.5, label=state)
    axes.set_xlim(0, edge)


def _draw_curves(axes: Axes, fragility: Fragility, top: float) -> None:
    levels = np.linspace(0, top, 600)[1:]
    for state, chances in fragility.exceedance(levels).items():
        curve, colour = fragility.curves[state], _COLOURS[state]
        found = sorted(filter(None, (t.thresholds[state].intensity for t in fragility.traces)))
        shares = np.arange(len(found) + 1) / len(fragility.traces)
        axes.step([found[0], *found], shares, where="post", color=colour, linewidth=0.6)
        axes.plot(levels, chances, color=colour)
        # Each at a height of its own, so that intervals that overlap can be told apart.
        height = 0.53 - 0.02 * STATES.index(state)
        axes.plot(curve.median_range, [height] * 2, "|-", color=colour, linewidth=1, markersize=4)
        axes.plot(curve.median, height, _MARKERS[state], color=colour, markersize=4.5)
    axes.set_xlim(0, top)
