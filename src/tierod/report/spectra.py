"""Figures of spectra and records."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import cycle

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from tierod.core.arrays import Floats
from tierod.core.phrases import say
from tierod.hazard.spectrum import to_displacement
from tierod.report.figures import INK, PALETTE, new_figure

_DASHES = ("-", "--", "-.", (0, (5, 1, 1, 1, 1, 1)))


@dataclass(frozen=True)
class Curve:
    label: str
    periods: Floats
    acceleration: Floats
    low: Floats | None = None
    high: Floats | None = None
    elastic: bool = True


def draw_spectra(axes: Axes, curves: Sequence[Curve], as_adrs: bool = False) -> None:
    for curve, colour, dashes in zip(curves, cycle((INK, *PALETTE)), cycle(_DASHES)):
        if not as_adrs:
            axes.plot(
                curve.periods, curve.acceleration, color=colour, linestyle=dashes, label=curve.label
            )
            if curve.low is not None and curve.high is not None:
                axes.fill_between(
                    curve.periods, curve.low, curve.high, color=colour, alpha=0.12, linewidth=0
                )
        elif curve.elastic:
            displacement = to_displacement(curve.acceleration, curve.periods)
            axes.plot(displacement, curve.acceleration, color=colour, linestyle=dashes)
    axes.set_xlabel(say("Spectral displacement (m)") if as_adrs else say("Period (s)"))
    axes.set_ylabel(say("Spectral acceleration (g)"))
    axes.set_xlim(0, None if as_adrs else max(curve.periods[-1] for curve in curves))
    axes.set_ylim(0)


def spectra_figure(title: str, curves: Sequence[Curve]) -> Figure:
    figure = new_figure(9, 4)
    by_period, by_displacement = figure.subplots(1, 2, sharey=True, width_ratios=(3, 2))
    draw_spectra(by_displacement, curves, as_adrs=True)
    by_period.set_autoscaley_on(True)
    draw_spectra(by_period, curves)
    by_displacement.set_ylabel("")
    by_period.set_title(title)
    by_period.legend()
    return figure


def record_figure(
    title: str, times: Floats, acceleration: Floats, curves: Sequence[Curve]
) -> Figure:
    figure = new_figure(8, 6)
    history, spectra = figure.subplots(2, height_ratios=(2, 3))
    history.plot(times, acceleration, color=INK, linewidth=0.5)
    history.set(
        title=title, xlabel=say("Time (s)"), ylabel=say("Acceleration (g)"), xlim=(0, times[-1])
    )
    draw_spectra(spectra, curves)
    spectra.legend()
    return figure
