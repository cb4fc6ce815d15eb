"""The report's section on the static checks."""

from collections.abc import Iterator, Sequence

from tierod.building.assessment import Assessment
from tierod.building.basis.check import Check
from tierod.building.static.combinations import DWELLING, MOST_ZETA_V, has_unsplit_loads
from tierod.building.static.strength import STATIC_FACTOR
from tierod.building.verdict.verdict import zeta_v
from tierod.core.phrases import fixed, formula, say
from tierod.report.building.common import steps
from tierod.report.documents.blocks import Block, Grid, Heading, Paragraph

_MOST_WORKED = 12


def static_section(assessment: Assessment) -> Iterator[Block]:
    made = [check for check in assessment.static if check.is_made]
    if not (made and assessment.gravity):
        return
    kinds = list(dict.fromkeys(check.kind for check in made))
    made.sort(key=lambda check: kinds.index(check.kind))
    yield Heading(say("Static checks"))
    yield Paragraph(
        say(
            "Each row is the worst section of its part, under the worst fundamental combination "
            "(NTC 2.5.3). Masonry has f~d~ = f~m~ / (FC γ~M~), with γ~M~ = {factor:g}. Walls are "
            "hinged at the floors. Wind is not included.",
            factor=assessment.basis.tables[STATIC_FACTOR].cell("partial_factor"),
        )
    )
    if has_unsplit_loads(assessment.gravity):
        yield Paragraph(
            say(
                "A floor gives only its seismic load. That is taken as G~2~, with the rest of an "
                "imposed load of {load:g} kN/m² on top, and ζ~V~ is not given.",
                load=DWELLING,
            )
        )
    elif (least := zeta_v(made)) is not None:
        yield Paragraph(
            say(
                "Least share of the imposed load that a part bears (NTC 8.3), ζ~V~: {share}.",
                share=_share(least),
            )
        )
    yield Grid(
        [say("Check"), say("Demand"), say("Capacity"), say("Ratio"), formula("ζ~V~")],
        [[own.name, *_figures(own), fixed(_ratio(own)), _share(own.zeta_v)] for own in made],
        strong=[i for i, check in enumerate(made) if check.fails],
    )
    yield Paragraph(
        say("The ratio is capacity over demand. Rows in bold are not met."),
        "small",
    )
    yield steps((check.name, check.working, check.clause) for check in _governing(made))


def _ratio(check: Check) -> float | None:
    return (check.capacity or 0) / check.demand if check.demand else None


def _figures(check: Check) -> list[str]:
    digits = 3 if check.unit == "m" else 1
    return [
        formula("{value} {unit}", value=fixed(value, digits), unit=check.unit)
        for value in (check.demand, check.capacity)
    ]


def _share(share: float | None) -> str:
    return formula("≥ {most}", most=MOST_ZETA_V) if share == MOST_ZETA_V else fixed(share)


def _governing(checks: Sequence[Check]) -> list[Check]:
    """The weakest of each kind, and the worst of those that fail."""
    ordered = sorted(checks, key=lambda check: check.factor)
    weakest = {check.kind: check for check in reversed(ordered)}
    return [
        check
        for i, check in enumerate(ordered)
        if check is weakest[check.kind] or (check.fails and i < _MOST_WORKED)
    ]
