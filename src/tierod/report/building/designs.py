"""The report's section on strengthening: before and after."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np
from matplotlib.figure import Figure

from tierod.building.assessment import Assessment, DesignResult
from tierod.building.interventions.catalogue import CATALOGUE
from tierod.building.interventions.schedule import Bar
from tierod.core.phrases import fixed, formula, joined, say
from tierod.report.building.classes import purpose_blocks
from tierod.report.building.common import STANDING, capacity_grid, described, years
from tierod.report.building.inputs import masonry_grid
from tierod.report.building.level2 import mechanism_blocks, weakest_of_their_kinds
from tierod.report.building.verdict import not_made
from tierod.report.documents.blocks import Block, Bullets, Grid, Heading, Paragraph, Picture
from tierod.report.figures import GREY, INK, PALETTE, new_figure
from tierod.report.language import Language

_MOST_BARS = 25


def designs_section(standing: Assessment, designs: Sequence[DesignResult]) -> Iterator[Block]:
    if not standing.checks:
        yield Heading(say("Before and after"))
        for design in designs:
            yield from _design(design, standing)
        return
    states = [standing, *(design.assessment for design in designs)]
    names = [STANDING, *(design.design.name for design in designs)]
    factors = [_factors(state) for state in states]
    checks = list(dict.fromkeys(key for found in factors for key in found))
    rows = [
        [
            formula("LV{level} {name}", level=level, name=name),
            *(fixed(found.get((level, name))) for found in factors),
        ]
        for level, name in checks
    ]
    rows.append([say("The building"), *(fixed(state.governing().factor) for state in states)])
    yield Heading(say("Before and after"))
    yield Grid([say("Acceleration factor"), *names], rows, strong=[len(checks)])
    yield Picture(
        partial(_bars, names, factors, sorted(factors[0], key=factors[0].__getitem__)[:_MOST_BARS]),
        say("The acceleration factor of each check, before and after."),
    )
    yield Grid([say("Nominal life (years)"), *names], _lives(states))
    yield Paragraph(
        say(
            "Within its nominal life, the building meets that limit state with the code's "
            "probability. After it, it must be assessed again."
        ),
        "small",
    )
    for design in designs:
        yield from _design(design, standing)


def _factors(state: Assessment) -> dict[tuple[int, str], float]:
    """The block model finds other mechanisms in each state, so its weakest stands for it."""
    found: dict[tuple[int, str], float] = {}
    for check in state.checks:
        key = check.level, say("Block model") if check.analysis == "blocks" else check.name
        found[key] = min(found.get(key, check.factor), check.factor)
    return found


def _lives(states: Sequence[Assessment]) -> list[list[str]]:
    """Of the building at each limit state, and of each level alone where there are several."""
    demand, levels = states[0].basis.demand, sorted({check.level for check in states[0].checks})
    rows = {
        demand.name_of(name): [state.capacities.get(name) for state in states]
        for name in states[0].capacities
    }
    for level in levels if len(levels) > 1 else ():
        rows[f"{demand.name_of('SLV')}, LV{level}"] = [
            min(
                (c.capacities["SLV"] for c in state.checks if c.level == level),
                key=lambda c: c.on_rock,
                default=None,
            )
            for state in states
        ]
    return [
        [name, *(years(c.nominal_life, c) if c else "–" for c in found)]
        for name, found in rows.items()
    ]


def _design(result: DesignResult, standing: Assessment) -> Iterator[Block]:
    interventions, after = result.design.interventions, result.assessment
    yield Heading(result.design.name, 2)
    yield from purpose_blocks(result, standing)
    yield from (
        not_made(after.verdict) if after.verdict.unchecked != standing.verdict.unchecked else ()
    )
    yield Grid(
        [say("Intervention"), say("Purpose"), say("Reversibility")],
        [
            [
                described(intervention),
                CATALOGUE[intervention.kind].purpose,
                CATALOGUE[intervention.kind].reversibility,
            ]
            for intervention in interventions
        ],
        (0, 1, 2),
    )
    cost = [] if result.cost is None else [say("The cost is {cost:,.0f}.", cost=result.cost)]
    yield Paragraph(
        joined(
            [
                say("The invasiveness adds up to {score:g}.", score=result.invasiveness),
                *cost,
                *result.notes,
            ],
            " ",
        )
    )
    if cautions := [
        entry for entry in dict.fromkeys(CATALOGUE[w.kind] for w in interventions) if entry.caution
    ]:
        yield Bullets(
            [
                say(
                    "{name} (Guidelines {clause}): {caution}",
                    name=e.name,
                    clause=e.clause,
                    caution=e.caution,
                )
                for e in cautions
            ]
        )
    yield from (Paragraph(flag, "notice") for flag in result.flags)
    if result.ties:
        yield Grid(
            [
                say("Tie for"),
                say("Force (kN)"),
                say("Bars"),
                say("Plate (m)"),
                say("Steel (kN)"),
                say("Punching (kN)"),
                say("Crushing (kN)"),
            ],
            [
                [
                    name,
                    fixed(t.force, 1),
                    formula(
                        "{count} Ø {mm:g}", count=t.bars.count, mm=1000 * (t.bars.diameter or 0)
                    ),
                    fixed(t.bars.plate),
                    *(fixed(v, 1) for v in (t.steel, t.punching, t.crushing)),
                ]
                for name, t in result.ties.items()
            ],
        )
        yield Paragraph(
            say(
                "The force is that at each tied level, and the checks use it. The bars are S235. A "
                "square plate of side a on a wall of thickness t bears 4 (a + t) t τ~0d~ / γ~M~ in "
                "punching, less near the top of the wall, and a² f~d~ / γ~M~ in crushing."
            ),
            "small",
        )
    if result.schedule:
        yield _schedule(result.schedule)
    if treated := [name for name in after.basis.masonry if name not in standing.basis.masonry]:
        yield masonry_grid(after, treated)
    if after.checks:
        yield capacity_grid(after.capacities, after.basis.demand)
    if after.lv3 and standing.lv3:
        yield Picture(
            partial(_curves, standing, after),
            say("The weakest push in each direction, before and after."),
        )
    if after.blocks:
        from tierod.report.building.block_model import blocks_after

        yield from blocks_after(after.blocks, after.basis)
    before = {check.name: check.factor for check in standing.checks if check.level == 2}
    in_full = {*(own.name for own in after.building.lv2), *weakest_of_their_kinds(after.lv2)}
    for mechanism in (own for own in after.lv2 if own.mechanism.name in in_full):
        name, factor = mechanism.mechanism.name, mechanism.capacities["SLV"].acceleration_factor
        # One that passed before and still passes needs no second page.
        if factor != before.get(name) and min(factor, before.get(name, factor)) < 1:
            yield Heading(name, 3)
            yield from mechanism_blocks(mechanism, after.basis)


def _schedule(bars: Sequence[Bar]) -> Grid:
    return Grid(
        [
            say("Bar"),
            say("Along or on"),
            say("Level"),
            formula("Ø (mm)"),
            say("Length (m)"),
            say("Force (kN)"),
            say("Plate (m)"),
        ],
        [
            [
                str(number),
                bar.wall,
                str(bar.level),
                fixed(1000 * bar.diameter, 0),
                fixed(bar.length),
                fixed(bar.force, 1),
                fixed(bar.plate),
            ]
            for number, bar in enumerate(bars, 1)
        ],
        (0, 1),
    )


def _bars(
    names: Sequence[str],
    factors: Sequence[dict[tuple[int, str], float]],
    checks: Sequence[tuple[int, str]],
    lang: Language,
) -> Figure:
    figure = new_figure(height=min(1 + 0.16 * len(checks) * (len(names) + 0.5), 8.5))
    axes, height = figure.subplots(), 0.8 / len(names)
    for i, (name, found) in enumerate(zip(names, factors, strict=True)):
        axes.barh(
            np.arange(len(checks)) + (i + 0.5) * height - 0.4,
            [found.get(check, 0) for check in checks],
            height,
            color=PALETTE[(i - 1) % len(PALETTE)] if i else GREY,
            label=lang(name)[:50],
        )
    axes.axvline(1, color=INK, linewidth=0.8)
    axes.set_yticks(range(len(checks)), [f"LV{level} {lang(name)[:45]}" for level, name in checks])
    axes.set(xlabel=lang(say("Acceleration factor")), xlim=(0, min(axes.get_xlim()[1], 3)))
    axes.invert_yaxis()
    axes.grid(False, axis="y")
    figure.legend(loc="outside upper right", ncols=3)
    return figure


def _curves(standing: Assessment, after: Assessment, lang: Language) -> Figure:
    figure = new_figure(height=2.6)
    for axes, axis in zip(figure.subplots(1, 2, sharey=True), "xy", strict=True):
        for state, label, colour in ((standing, STANDING, GREY), (after, say("After"), PALETTE[0])):
            if state.lv3 and (case := state.lv3.worst(axis)):
                axes.plot(*(case.pushover.curve * [1000, 1]).T, color=colour, label=lang(label))
        axes.set(title=axis, xlabel="d (mm)", xlim=(0, None))
    figure.axes[0].set(ylabel=lang(say("Base shear (kN)")), ylim=(0, None))
    figure.axes[0].legend()
    return figure
