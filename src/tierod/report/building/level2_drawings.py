"""A mechanism at rest and displaced, and its capacity curve against the demand."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure

from tierod.building.basis.basis import Basis
from tierod.building.basis.oscillator import Oscillator
from tierod.building.lv2.assess import VariantResult
from tierod.building.lv2.chain import Chain, merged, moved
from tierod.core.arrays import Floats, floats
from tierod.core.phrases import say
from tierod.report.figures import BLUE, GREEN, GREY, INK, PALE, PALETTE, VERMILION, new_figure
from tierod.report.language import Language

if TYPE_CHECKING:
    from tierod.building.lv2.rocking import Rocked

_MOST_ARROWS = 10


def mechanism(result: VariantResult, basis: Basis, lang: Language) -> Figure:
    figure, variant, oscillator = new_figure(height=3), result.variant, result.oscillator
    outlines = (
        [outline for _, outline in variant.chain.outlines] if variant.chain else variant.outlines
    )
    width, height = np.ptp(np.vstack(outlines), axis=0)
    if oscillator and result.stands:
        drawing, curve = figure.subplots(1, 2, width_ratios=(3, 2) if width > height else (2, 3))
        capacity_curve(curve, oscillator, basis, lang)
    else:
        drawing = figure.subplots()
    drawing.add_collection(PolyCollection(outlines, facecolor=PALE, edgecolor=GREY, linewidth=0.5))
    if variant.chain and oscillator:
        _displaced(drawing, variant.chain, oscillator, lang)
        _forces(drawing, variant.chain, 0.12 * max(width, height), lang)
    for i, line in enumerate(variant.thrust_lines):
        drawing.plot(
            *line.T, color=VERMILION, linewidth=1.2, label=None if i else lang(say("Thrust line"))
        )
    drawing.autoscale()
    drawing.set_aspect("equal", "datalim")
    drawing.set_xlabel(lang(say("In plan (m)")) if variant.chain and variant.chain.in_plan else "m")
    drawing.grid(False)
    if drawing.get_legend_handles_labels()[0]:
        figure.legend(loc="outside lower center", ncols=3, columnspacing=1.2, handlelength=1.5)
    return figure


def _displaced(axes: Axes, chain: Chain, oscillator: Oscillator, lang: Language) -> None:
    poses = oscillator.collapse.poses
    pose = poses[min(int(np.searchsorted(np.abs(poses[:, :, 2]).max(axis=1), 0.1)), len(poses) - 1)]
    shapes = [
        moved(pose, [block] * len(outline), outline)
        for block, outline in chain.outlines
        if block >= 0
    ]
    axes.add_collection(
        PolyCollection(
            shapes, facecolor="none", edgecolor=INK, linewidth=0.6 if len(shapes) < 20 else 0.25
        )
    )
    axes.plot(
        *floats([joint.at for joint in chain.joints]).T,
        "o",
        color="white",
        markeredgecolor=INK,
        markersize=5,
        zorder=5,
        label=lang(say("Hinge")),
    )


def _forces(axes: Axes, chain: Chain, length: float, lang: Language) -> None:
    weights = list(chain.weights)
    if len(weights) > _MOST_ARROWS:
        weights = [
            merged([w for w in weights if w.block == block]) for block in range(chain.blocks)
        ]
    pulls = [(link.at, floats(link.to) - link.at) for link in chain.links] + [
        (f.at, -floats(f.direction)) for f in chain.frictions
    ]
    groups = (
        (
            say("Weight and inertia"),
            GREY,
            [
                (w.at, floats(way))
                for w in weights
                for way in [(0.6, 0), (0, -1)][: 1 + (w.carried and not chain.in_plan)]
            ],
        ),
        (say("Thrust"), VERMILION, [(p.at, _unit(floats(p.force))) for p in chain.pushes]),
        (say("Tie or friction"), GREEN, [(at, _unit(way)) for at, way in pulls]),
    )
    for label, colour, arrows in groups:
        if arrows:
            starts, ways = (
                floats([at for at, _ in arrows]),
                length * floats([way for _, way in arrows]),
            )
            axes.quiver(
                *starts.T,
                *ways.T,
                color=colour,
                angles="xy",
                scale_units="xy",
                scale=1,
                units="inches",
                width=0.014,
                zorder=4,
            )
            axes.update_datalim(starts + ways)
            axes.plot([], [], ">", color=colour, label=lang(label))


def _unit(vector: Floats) -> Floats:
    return floats(vector / max(np.hypot(*vector), 1e-12))


def capacity_curve(axes: Axes, oscillator: Oscillator, basis: Basis, lang: Language) -> None:
    collapse, spectrum = oscillator.collapse, basis.demand.spectrum
    accelerations = [oscillator.acceleration(alpha) for alpha in collapse.multipliers]
    capacity, wanted = oscillator.limit("SLV")[0], oscillator.displacement_demand("SLV", spectrum)
    periods = np.linspace(0, min(4, spectrum.longest_period), 200)
    axes.plot(*spectrum.adrs(periods), color=GREY, linewidth=1, label=lang(say("Ground spectrum")))
    axes.plot(collapse.displacements, accelerations, color=BLUE, label=lang(say("Capacity curve")))
    axes.plot(
        capacity,
        oscillator.acceleration(collapse.multiplier_at(capacity * (1 - 1e-9))),
        "o",
        color=BLUE,
        label=lang(say("Displacement capacity")),
    )
    axes.axvline(
        wanted, color=VERMILION, linestyle="--", linewidth=1, label=lang(say("Displacement demand"))
    )
    axes.set(
        xlabel="d (m)",
        ylabel="a (g)",
        xlim=(0, 1.08 * max(collapse.d0, wanted)),
        ylim=(0, max(2 * max(accelerations), 1.1 * float(spectrum.pga))),
    )


def rocking(rocked: Sequence["Rocked"], lang: Language) -> Figure:
    figure = new_figure(height=2.4)
    axes = figure.subplots()
    for i, run in enumerate(rocked):
        axes.plot(
            run.times[::10],
            run.rotations[::10] / run.limit,
            color=PALETTE[i % len(PALETTE)],
            linewidth=0.8,
            label=lang(run.name),
        )
    axes.set(xlabel=lang(say("Time (s)")), ylabel="θ / θ₀")
    if len(rocked) <= len(PALETTE):
        axes.legend()
    return figure
