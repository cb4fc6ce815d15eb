"""The report's sections on what the records say of a frame: their check, and its fragility."""

from collections.abc import Iterator
from functools import partial
from math import isfinite

from tierod.building.assessment import Assessment
from tierod.building.lv3.dynamic_check import DIRECTIONS, DynamicCheck
from tierod.building.lv3.fragility import Fragility
from tierod.building.lv3.intensity_search import STATES, Threshold
from tierod.core.phrases import fixed, formula, joined, say
from tierod.report.building import fragility_values as values
from tierod.report.building.assessed import AssessedProject
from tierod.report.building.common import LIMIT_STATE, STANDING
from tierod.report.documents.blocks import Block, Grid, Heading, Paragraph, Picture

_COMPONENTS = {
    "geometric_mean": say("the geometric mean of a record's components"),
    "larger": say("the larger of a record's components"),
}
_MARKS = {"storey_failure": " †", "no_convergence": " ‡"}


def dynamic_check_section(check: DynamicCheck) -> Iterator[Block]:
    yield Heading(say("Time histories against the pushovers"), 2)
    yield Paragraph(
        say(
            "The records stand for the earthquake of life safety. In each direction their peak "
            "displacement is set against the least that the pushovers give (Circolare, "
            "C8.7.1.3.1): the mean of seven or more records, or else the worst (NTC, 7.3.5)."
        )
    )
    yield Grid(
        [
            say("Direction"),
            say("Mean peak (mm)") if check.is_mean else say("Worst peak (mm)"),
            formula("d~SLV~ (mm)"),
            say("Capacity over demand"),
        ],
        [
            [name, _millimetres(d), _millimetres(c), fixed(c / d if d > c / 100 else None)]
            for name, d, c in zip(DIRECTIONS, check.demands, check.capacities, strict=True)
            if isfinite(c)
        ],
    )
    spectra = (
        say(
            "Along {axis}, between {first:.2f} and {last:.2f} s, the records' mean spectrum is "
            "{least:.2f} to {most:.2f} times the site's.",
            first=own.periods[0],
            last=own.periods[1],
            **vars(own),
        )
        for own in check.compatibility
    )
    yield Paragraph(joined(spectra, " "), "small")
    if check.shortfalls:
        lead = say("These runs can fail the building, but cannot pass it.")
        yield Paragraph(joined([lead, *check.shortfalls], " "), "notice")


def _millimetres(metres: float) -> str:
    return fixed(1000 * metres if isfinite(metres) else None, 1)


def curves_grid(assessment: Assessment) -> Iterator[Grid]:
    if (fragility := values.fragility_of(assessment)) is None or not fragility.curves:
        return
    rows = []
    for state, curve in fragility.curves.items():
        intensity, chance = values.site_chance(assessment, state)
        rows.append(
            [
                state,
                fixed(curve.median, 3),
                joined((fixed(end, 3) for end in curve.median_range), " – "),
                fixed(curve.dispersion),
                fixed(values.pushover_intensity(assessment, state), 3),
                fixed(intensity, 3),
                "–" if chance is None else _chance(chance),
            ]
        )
    headings = [
        LIMIT_STATE,
        say("Median {measure} (g)", measure=fragility.measure.name),
        say("Its 90 % interval"),
        formula("β"),
        say("By pushover (g)"),
        say("Site (g)"),
        say("Chance at the site"),
    ]
    yield Grid(headings, rows)


def _chance(value: float) -> str:
    sign = "< " if value < 0.01 else "> " if value > 0.99 else ""
    return formula("{sign}{value:.0%}", sign=sign, value=min(max(value, 0.01), 0.99))


def fragility_section(assessed: AssessedProject) -> Iterator[Block]:
    standing = assessed.standing
    if (fragility := values.fragility_of(standing)) is None:
        return
    yield Heading(say("Fragility curves"))
    for line in (joined(values.caveats(standing), " "), joined(fragility.warnings, " ")):
        yield from [Paragraph(line, "notice")] * bool(line)
    if not fragility.traces:
        return
    yield Paragraph(_method(fragility))
    yield from curves_grid(standing)
    yield Paragraph(
        say(
            "β is the standard deviation of the logarithm. Beside each median are the intensity at "
            "which the weakest pushover reaches that state, that of the site's earthquake for it, "
            "and the chance of reaching it in that earthquake. All include the soil's "
            "amplification. The curves do not enter the verdict."
        ),
        "small",
    )
    from tierod.report.building.fragility_drawings import incremental_figure

    yield Picture(
        partial(incremental_figure, fragility),
        say(
            "Left, each record as it is scaled up, with a mark where it first reaches each state. "
            "Right, the fitted curves, the records' own steps, and each median's 90 % interval."
        ),
    )
    yield from _tables(fragility)
    if assessed.designs:
        yield Heading(say("Before and after strengthening"), 2)
        yield _designs(assessed)


def _method(fragility: Fragility) -> str:
    return say(
        "Incremental dynamic analysis, in {runs} time histories. Each of {count} records was "
        "scaled up in steps of {step:.0%}, and the intensity at which it first reaches each limit "
        "state was bisected to {precision:.1%}. The intensity is {measure}, as {component}. A "
        "state is reached when the top level passes the pushovers' displacement in any direction, "
        "or a storey fails. Each curve is a lognormal fitted by maximum likelihood, and is never "
        "lower than that of a severer state.",
        runs=sum(len(trace.runs) for trace in fragility.traces),
        count=len(fragility.traces),
        step=fragility.search.step,
        precision=fragility.search.precision,
        measure=fragility.measure.name,
        component=_COMPONENTS[fragility.measure.component],
    )


def _tables(fragility: Fragility) -> Iterator[Block]:
    yield Grid(
        [say("Displacement limits (mm)"), *STATES],
        [
            [name, *(_millimetres(fragility.limits[state][i]) for state in STATES)]
            for i, name in enumerate(DIRECTIONS)
            if isfinite(fragility.limits["SLC"][i])
        ],
    )
    yield Grid(
        [say("Record"), say("As recorded (g)"), *(formula("{s} (g)", s=s) for s in STATES)],
        [
            [trace.name, fixed(trace.recorded, 3), *map(_threshold, trace.thresholds.values())]
            for trace in fragility.traces
        ],
    )
    yield Paragraph(
        say(
            "† A storey failed first. ‡ A run did not converge, and counts as a collapse. > The "
            "state was not reached, and the fit takes the record as censored."
        ),
        "small",
    )


def _threshold(own: Threshold) -> str:
    if own.first is None:
        return formula("> {value:.3f}", value=own.below)
    return formula("{value:.3f}{mark}", value=own.intensity, mark=_MARKS.get(own.cause, ""))


def _designs(assessed: AssessedProject) -> Grid:
    names, rows = [STANDING, *(design.design.name for design in assessed.designs)], []
    for name, assessment in zip(names, values.named_states(assessed).values(), strict=True):
        fragility = values.fragility_of(assessment)
        curves = fragility.curves if fragility else {}
        cells = (
            formula("{median:.3f} ({dispersion:.2f})", **vars(curves[s])) if s in curves else "–"
            for s in STATES
        )
        weaker = len(values.weaker_mechanisms(assessment, fragility)) if fragility else 0
        measure = fragility.measure.name if fragility else "–"
        rows.append([name, measure, *cells, str(weaker) if assessment.lv2 and curves else "–"])
    headings = [say("Median in g, and β"), say("Measure"), *STATES, say("Weaker mechanisms")]
    return Grid(headings, rows, (0, 1))
