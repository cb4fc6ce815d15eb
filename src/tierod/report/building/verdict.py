"""The verdict, for the top of the report and for the terminal."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from tierod.building.assessment import Assessment, DesignResult
from tierod.building.basis.check import BUILDING, Check
from tierod.building.verdict.verdict import SEVERITY, Verdict
from tierod.core.phrases import fixed, formula, joined, say
from tierod.report.building.assessed import AssessedProject
from tierod.report.building.classes import purpose_sentence, risk_class_sentence
from tierod.report.building.common import (
    FACTOR,
    LIMIT_STATE,
    capacity_cells,
    capacity_headings,
    position,
    years,
)
from tierod.report.documents.blocks import Grid, Paragraph

OUTCOMES = {"pass": say("Pass."), "fail": say("Fail."), "incomplete": say("Incomplete.")}
_MOST_NAMED, _MOST_ROWS = 6, 12


def sentence(state: Assessment) -> str:
    if state.solid and not state.checks:
        from tierod.report.building.solid_verdict import solid_sentence

        return solid_sentence(state.solid)
    return joined([OUTCOMES[state.verdict.outcome], *_seismic(state), *_others(state.verdict)], " ")


def design_sentence(design: DesignResult, standing: Assessment) -> str:
    """Works with a purpose are judged by it first, since an improvement may stop short of 1."""
    after = design.assessment
    lines = [sentence(after)]
    if design.purpose:
        lines = [
            purpose_sentence(design, standing),
            *_against_a_new_building(after),
            *_others(after.verdict),
        ]
    return joined(
        [*lines, *([risk_class_sentence(after.risk_class)] if after.risk_class else [])], " "
    )


def _against_a_new_building(state: Assessment) -> Iterator[str]:
    if state.checks:
        worst = state.governing()
        yield say("Governing check: {name} (LV{level}).", name=worst.name, level=worst.level)
        if worst.fails:
            yield say("The building stays under the safety that is asked of a new one.")


def _seismic(state: Assessment) -> Iterator[str]:
    if not state.checks:
        return
    worst = state.governing()
    capacity, factor = worst.capacities["SLV"], worst.factor
    if not factor:
        yield say("{name} has no seismic capacity as described.", name=worst.name)
        return
    if factor < 1:
        yield say(
            "It falls short of the life-safety demand: its acceleration factor is {factor:.2f}.",
            factor=min(factor, 0.99),
        )
    elif state.verdict.outcome == "pass":
        yield say(
            "It meets the life-safety demand: its acceleration factor is {factor:.2f}.",
            factor=factor,
        )
    elif state.gravity:
        yield say(
            "The seismic checks that were made give an acceleration factor of {factor:.2f}.",
            factor=factor,
        )
    else:
        yield say(
            "The parts that the file lists have an acceleration factor of {factor:.2f}. That says "
            "nothing of the rest of the building.",
            factor=factor,
        )
    yield say(
        "Governing check: {name} (LV{level}). Nominal life: {life} years.",
        name=worst.name,
        level=worst.level,
        life=years(capacity.nominal_life, capacity),
    )


def _others(found: Verdict) -> Iterator[str]:
    if failed := [check for check in found.failed if not check.capacities]:
        yield say("Not met: {names}.", names=_named(failed))
    if found.failed_states:
        yield say(
            "Use class IV also asks for {states}, which it does not meet.",
            states=joined(found.failed_states),
        )
    if found.unchecked:
        yield say("Due, and not checked: {names}.", names=_named(found.unchecked))
    if found.waived:
        yield say("Waived by the engineer: {names}.", names=_named([c for c, _ in found.waived]))


def _part(check: Check) -> str:
    return say("The building") if check.part == BUILDING else check.part


def _named(checks: Sequence[Check]) -> str:
    names = [
        check.name
        if check.part == BUILDING or check.part in check.name
        else formula("{name} ({part})", name=check.name, part=check.part)
        for check in checks
    ]
    if len(names) > _MOST_NAMED:
        names[_MOST_NAMED:] = [say("and {count} more", count=len(names) - _MOST_NAMED)]
    return joined(names, "; ")


def not_made(found: Verdict) -> Iterator[Grid]:
    rows = [
        *([_part(c), c.name, formula("{key}", key=c.kind), c.reason] for c in found.unchecked),
        *(
            [
                _part(c),
                c.name,
                formula("{key}", key=c.kind),
                say("Waived: {reason}", reason=w.reason),
            ]
            for c, w in found.waived
        ),
    ]
    if rows:
        yield Grid([say("Part"), say("Not checked"), say("Key"), say("Reason")], rows, range(4))


def checks_made(found: Verdict) -> Iterator[Grid]:
    """Part by part, all the checks that were made."""
    parts: dict[str, list[Check]] = defaultdict(list)
    for check in (check for check in found.checks if check.is_made):
        parts[_part(check)].append(check)
    rows = [
        [
            part,
            joined([_with_factor(check) for check in checks], "; "),
            say("not met") if any(check.fails for check in checks) else say("met"),
        ]
        for part, checks in parts.items()
    ]
    if rows:
        headings = [say("Part"), say("Checks made, with capacity over demand"), say("Outcome")]
        yield Grid(headings, rows, range(3))


def _with_factor(check: Check) -> str:
    factor = min(check.factor, 0.99) if check.fails else check.factor
    shown = fixed(factor) if factor < 100 else formula("> 100")
    return formula("{name} ({factor})", name=check.name, factor=shown)


def _checks(standing: Assessment) -> Iterator[Paragraph | Grid]:
    demand, found = standing.basis.demand, standing.verdict
    yield Paragraph(sentence(standing), "verdict")
    if standing.risk_class:
        yield Paragraph(risk_class_sentence(standing.risk_class))
    yield from not_made(found)
    weakest = sorted(standing.checks, key=lambda check: check.factor)[:_MOST_ROWS]
    shown = [c for c in standing.checks if c.level != 2 or any(c is own for own in weakest)]
    yield Grid(
        [
            say("Check") if len(shown) == len(standing.checks) else say("Weakest checks"),
            *capacity_headings(demand),
        ],
        [
            [
                formula("LV{level} {name}", level=c.level, name=c.name),
                *capacity_cells(c.capacities["SLV"], demand),
            ]
            for c in shown
        ],
        strong=position(shown, standing.governing()),
    )
    yield Grid(
        [LIMIT_STATE, say("Governing check"), FACTOR, formula("ζ~E~")],
        [
            [
                demand.name_of(state),
                found.governing(state).name,
                fixed(found.capacities[state].acceleration_factor),
                fixed(found.zeta_e(state)),
            ]
            for state in SEVERITY
            if state in found.capacities
        ],
        (0, 1),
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
    elif standing.blocks:
        yield Paragraph(sentence(standing), "verdict")
        yield from not_made(standing.verdict)
    if standing.solid:
        from tierod.report.building.solid_verdict import solid_verdict

        yield from solid_verdict(standing.solid, alone=not standing.checks)
    for design in assessed.designs:
        yield Paragraph(
            say(
                'With "{design}": {verdict}',
                design=design.design.name,
                verdict=design_sentence(design, standing),
            )
        )
