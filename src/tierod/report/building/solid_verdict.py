"""A solid model in a few lines, for the top of the report and for the terminal."""

from collections.abc import Iterator, Sequence

from tierod.building.solid.results import Case, SolidResult
from tierod.core.phrases import fixed, formula, joined, say
from tierod.report.documents.blocks import Grid, Paragraph

METHODS = {
    "gravity": "–",
    "cqc": "CQC",
    "srss": "SRSS",
    "uniform_forces": say("forces as the masses"),
    "modal_forces": say("forces as the main mode"),
    "time_history": say("time history"),
}


def share(value: float) -> str:
    return formula("{value:.1%}", value=value)


def solid_sentence(result: SolidResult) -> str:
    return say(
        "In the linear solid model, the life-safety spectrum takes {share:.0%} of the masonry past "
        "its tensile strength. That shows where to look, and gives no acceleration factor.",
        share=result.main.exceeded[0],
    )


def solid_verdict(result: SolidResult, alone: bool) -> Iterator[Paragraph | Grid]:
    first = say("Its first period is {period:.3f} s.", period=result.modes.periods[0])
    text = joined([solid_sentence(result), first], " ")
    yield Paragraph(text, "verdict" if alone else "plain")
    if alone:
        yield Paragraph(say("For a verdict on safety, add lv1, lv2 or lv3 to the file."))
        yield Grid(
            [
                say("Action"),
                say("Analysis"),
                say("Past tensile strength"),
                say("Share that the cuts bear"),
            ],
            [
                [
                    c.name,
                    METHODS[c.method],
                    share(c.exceeded[0]),
                    fixed(c.weakest[2] if c.weakest else None),
                ]
                for c in result.cases
                if c.method in ("cqc", "time_history")
            ],
            (0, 1),
        )


def cases_grid(cases: Sequence[Case]) -> Grid:
    has_cuts = any(case.cuts for case in cases)
    headings = [
        say("Action"),
        say("Analysis"),
        *map(formula, ("V~x~ (kN)", "V~y~ (kN)", "σ~t~ / f~td~")),
        say("Past f~td~"),
        formula("σ~c~ / f~d~"),
        say("Past f~d~"),
        *[say("Least λ")] * has_cuts,
    ]
    rows = [
        [
            case.name,
            METHODS[case.method],
            *(fixed(shear, 0) for shear in case.base_shear),
            fixed(case.ratios[0].max(), 1),
            share(case.exceeded[0]),
            fixed(case.ratios[1].max()),
            share(case.exceeded[1]),
            *[fixed(case.weakest[2] if case.weakest else None)] * has_cuts,
        ]
        for case in cases
    ]
    return Grid(headings, rows, (0, 1))
