"""The class of a design's works, and the building's risk class: as values, sentences and tables."""

from collections.abc import Iterator, Sequence
from math import isfinite
from typing import Any

from tierod.building.assessment import Assessment, DesignResult
from tierod.building.interventions.purpose import Condition, PurposeResult
from tierod.building.verdict.risk_class import REPAIR_COSTS, RiskClass
from tierod.core.phrases import fixed, formula, joined, say
from tierod.report.building.common import STANDING, years
from tierod.report.documents.blocks import Block, Grid, Heading, Paragraph

_PURPOSES = {
    "local": say("local works (NTC 8.4.1)"),
    "improvement": say("an improvement (NTC 8.4.2)"),
    "upgrade": say("an upgrade (NTC 8.4.3)"),
}


def risk_class_values(risk: RiskClass) -> dict[str, Any]:
    return {
        "pam": risk.pam,
        "is_v": risk.is_v,
        "class": risk.name,
        "pam_class": risk.pam_class,
        "is_v_class": risk.is_v_class,
        "provisional": risk.is_provisional,
    }


def purpose_values(result: PurposeResult) -> dict[str, Any]:
    conditions = [
        own._asdict()
        | {"name": own.name.replace("~", ""), "met": None if own.value is None else not own.fails}
        for own in result.conditions
    ]
    storeys = [
        {
            "wall": wall,
            "storey": storey,
            "before": before and before._asdict(),
            "after": after and after._asdict(),
        }
        for wall, storey, before, after in result.storeys
    ]
    return {
        "purpose": result.purpose,
        "meets_purpose": result.outcome == "pass",
        "purpose_check": {"outcome": result.outcome, "conditions": conditions, "storeys": storeys},
    }


def purpose_sentence(design: DesignResult, standing: Assessment) -> str:
    result, after = design.purpose, design.assessment
    assert result is not None
    purpose, lines = _PURPOSES[result.purpose], []
    if result.outcome == "pass":
        lines.append(say("The works qualify as {purpose}.", purpose=purpose))
    elif result.outcome == "fail":
        names = joined([own.name for own in result.conditions if own.fails], "; ")
        lines.append(
            say(
                "The works do not qualify as {purpose}. See: {names}.", purpose=purpose, names=names
            )
        )
    else:
        lines.append(
            say(
                "The works meet what could be checked of {purpose}, but the test is incomplete.",
                purpose=purpose,
            )
        )
    if standing.checks and after.checks:
        lives = (own.capacities["SLV"] for own in (standing, after))
        before, now = (years(capacity.nominal_life, capacity) for capacity in lives)
        lines.append(
            say(
                "ζ~E~ goes from {was:.2f} to {zeta:.2f}, and the nominal life from {before} to "
                "{after} years.",
                was=standing.verdict.zeta_e(),
                zeta=after.verdict.zeta_e(),
                before=before,
                after=now,
            )
        )
    return joined(lines, " ")


def purpose_blocks(design: DesignResult, standing: Assessment) -> Iterator[Block]:
    result = design.purpose
    if result is None:
        return
    yield Paragraph(purpose_sentence(design, standing), "verdict")
    yield Grid(
        [say("Condition"), say("Clause"), say("Value"), say("Limit"), say("Outcome")],
        [
            [own.name, own.clause, _figure(own.value), _limit(own), _outcome(own)]
            for own in result.conditions
        ],
        (0, 1, 4),
    )
    if result.purpose == "improvement" and design.assessment.building.listed:
        yield Paragraph(
            say(
                "The building is listed, so it may stop at an improvement, and the thresholds of "
                "8.4.2 do not bind it. It must be assessed again within its nominal life."
            )
        )
    if result.storeys:
        yield from _storeys(result)


def _figure(value: float | None) -> str:
    return str(value) if isinstance(value, int) else fixed(value, 3)


def _limit(condition: Condition) -> str:
    least, most = condition.least, condition.most
    if isfinite(least) and isfinite(most):
        return formula("{least:.2f} – {most:.2f}", least=least, most=most)
    if isfinite(least):
        return formula("≥ {least:.3g}", least=least)
    return formula("≤ {most:g}", most=most) if isfinite(most) else "–"


def _outcome(condition: Condition) -> str:
    if condition.value is None:
        return say("Not checked")
    return say("Not met") if condition.fails else say("Met")


def _storeys(result: PurposeResult) -> Iterator[Block]:
    yield Grid(
        [say("Wall, storey"), "", *map(formula, ("K (kN/mm)", "V (kN)", "d~u~ (mm)"))],
        [
            [
                f"{wall}, {storey}",
                label,
                *(
                    (
                        fixed(own.stiffness / 1000, 1),
                        fixed(own.strength, 1),
                        fixed(1000 * own.displacement, 1),
                    )
                    if own
                    else ["–"] * 3
                ),
            ]
            for wall, storey, before, after in result.storeys
            for label, own in ((STANDING, before), (say("After"), after))
        ],
        (0, 1),
    )
    yield Paragraph(
        say(
            "The piers and the steel posts of the storey act side by side, each fixed at both "
            "ends, with the strengths and drift limits of C8.7.1.3.1.1. The curve ends where it "
            "has lost a fifth of its strength. The frame's beams and anchors are not checked."
        ),
        "small",
    )


def risk_class_sentence(risk: RiskClass) -> str:
    figures = {"name": risk.name, "pam": risk.pam, "is_v": risk.is_v}
    if risk.is_provisional:
        return say("Provisional risk class {name}: PAM {pam:.2f} %, IS-V {is_v:.1f} %.", **figures)
    return say("Risk class {name}: PAM {pam:.2f} %, IS-V {is_v:.1f} %.", **figures)


def risk_class_section(standing: Assessment, designs: Sequence[DesignResult]) -> Iterator[Block]:
    states = [(STANDING, standing), *((own.design.name, own.assessment) for own in designs)]
    classed = [(name, state.risk_class) for name, state in states if state.risk_class]
    if not classed:
        return
    risks = [risk for _, risk in classed]
    yield Heading(say("Risk class"))
    rows = [
        [
            say("Return period of {state}, in years; loss {cost} %", state=state, cost=cost),
            *(fixed(1 / risk.frequencies[state], 0) for risk in risks),
        ]
        for state, cost in REPAIR_COSTS.items()
    ]
    rows += [
        ["PAM", *(formula("{pam:.2f} % ({name})", pam=r.pam, name=r.pam_class) for r in risks)],
        [
            "IS-V",
            *(formula("{is_v:.1f} % ({name})", is_v=r.is_v, name=r.is_v_class) for r in risks),
        ],
        [say("Risk class"), *(risk.name for risk in risks)],
    ]
    yield Grid(["", *(name for name, _ in classed)], rows, strong=[len(rows) - 1])
    yield Paragraph(
        say(
            "By the conventional method of DM 58/2017, Allegato A, 2.1. Each return period is "
            "that of the demand, times PGA~C~ / PGA~D~ to the power 1 / 0.41, with PGA as a~g~ S. "
            "It is at least 10 years. PAM is the area under the losses against their yearly "
            "frequencies, and IS-V is ζ~E~ at SLV. The class is the worse of the two."
        ),
        "small",
    )
    if any(risk.is_provisional for risk in risks):
        yield Paragraph(
            say(
                "The class is provisional. The decree asks for an analysis of the whole building, "
                "and a check that was not made could lower it."
            ),
            "notice",
        )
