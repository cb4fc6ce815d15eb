"""The verdict, for the top of the report and for the terminal."""

from collections.abc import Iterator

from tierod.building.assessment import Assessment
from tierod.core.phrases import fixed, formula, joined, say
from tierod.report.building.assessed import AssessedProject
from tierod.report.building.common import FACTOR, capacity_cells, capacity_headings, position, years
from tierod.report.documents.blocks import Grid, Paragraph


def sentence(state: Assessment) -> str:
    if state.solid and not state.checks:
        from tierod.report.building.solid_verdict import solid_sentence

        return solid_sentence(state.solid)
    worst = state.governing()
    capacity = worst.capacities["SLV"]
    if not worst.factor:
        return say("{name} has no seismic capacity as described.", name=worst.name)
    outcome = (
        say(
            "It meets the life-safety demand: its acceleration factor is {factor:.2f}.",
            factor=worst.factor,
        )
        if worst.factor >= 1
        else say(
            "It falls short of the life-safety demand: its acceleration factor is {factor:.2f}.",
            factor=min(worst.factor, 0.99),
        )
    )
    return joined(
        [
            outcome,
            say(
                "Governing check: {name} (LV{level}). Nominal life: {life} years.",
                name=worst.name,
                level=worst.level,
                life=years(capacity.nominal_life, capacity),
            ),
        ],
        " ",
    )


def _checks(standing: Assessment) -> Iterator[Paragraph | Grid]:
    demand = standing.basis.demand
    yield Paragraph(sentence(standing), "verdict")
    yield Grid(
        [say("Check"), *capacity_headings(demand)],
        [
            [
                formula("LV{level} {name}", level=c.level, name=c.name),
                *capacity_cells(c.capacities["SLV"], demand),
            ]
            for c in standing.checks
        ],
        strong=position(standing.checks, standing.governing()),
    )
    if standing.lv3 and (checks := getattr(standing.lv1, "checks", ())):
        rows = []
        for axis in "xy":
            case = standing.lv3.worst(axis)
            simple = min(
                check.capacity.acceleration_factor for check in checks if check.direction == axis
            )
            rows.append(
                [
                    axis,
                    fixed(simple),
                    fixed(case.capacities["SLV"].acceleration_factor if case else None),
                ]
            )
        yield Grid(
            [say("Direction"), formula("{f} LV1", f=FACTOR), formula("{f} LV3", f=FACTOR)], rows
        )


def verdict(assessed: AssessedProject) -> Iterator[Paragraph | Grid]:
    standing = assessed.standing
    if standing.checks:
        yield from _checks(standing)
    if standing.solid:
        from tierod.report.building.solid_verdict import solid_verdict

        yield from solid_verdict(standing.solid, alone=not standing.checks)
    for design in assessed.designs:
        yield Paragraph(
            say(
                'With "{design}": {verdict}',
                design=design.design.name,
                verdict=sentence(design.assessment),
            )
        )
