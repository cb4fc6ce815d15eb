"""A church's scores and capacity, step by step."""

from collections.abc import Iterator
from functools import partial

from tierod.building.basis.basis import Basis
from tierod.building.basis.church_form import FORM
from tierod.building.lv1.church import CHURCH_CAPACITY, ChurchResult
from tierod.core.phrases import fixed, formula, joined, say
from tierod.report.building import level1_drawings as drawings
from tierod.report.building.common import (
    Step,
    closing_steps,
    guidelines,
    steps,
)
from tierod.report.documents.blocks import Block, Grid, Paragraph, Picture


def church_blocks(result: ChurchResult, basis: Basis) -> Iterator[Block]:
    scores, index, rows = result.scores, result.vulnerability_index, list[Step]()
    if scores:
        damaged = result.damage_index is not None
        yield Grid(
            [
                say("Mechanism"),
                say("Weight ρ"),
                say("Vulnerability v~ki~"),
                say("Devices v~kp~"),
                *[say("Damage d~k~")] * damaged,
            ],
            [
                [
                    formula("{n}. {name}", n=s.number, name=FORM[s.number].name),
                    fixed(s.weight, 1),
                    str(s.vulnerability),
                    str(s.devices),
                    *[fixed(s.damage, 0)] * damaged,
                ]
                for s in scores
            ],
            strong=[i for i, score in enumerate(scores) if score in result.worst],
        )
        yield Picture(
            partial(drawings.church, result),
            say("The mechanisms that can occur: devices to the left, vulnerability to the right."),
        )
        total, net = (
            sum(s.weight for s in scores),
            sum(s.weight * (s.vulnerability - s.devices) for s in scores),
        )
        rows.append(
            (
                say("Vulnerability index"),
                formula(
                    "i~v~ = Σρ(v~ki~ − v~kp~) / (6 Σρ) + 1/2 = {net:.1f} / (6 × {total:.1f}) + 0.5 "
                    "= {index:.3f}",
                    net=net,
                    total=total,
                    index=index,
                ),
                guidelines("5.14"),
            )
        )
        if damaged:
            rows.append(
                (
                    say("Damage index"),
                    formula(
                        "i~d~ = Σρ d~k~ / (5 Σρ) = {sum:.1f} / (5 × {total:.1f}) = {index:.3f}",
                        sum=sum(s.weight * (s.damage or 0) for s in scores),
                        total=total,
                        index=result.damage_index,
                    ),
                    guidelines("5.15"),
                )
            )
            rows.append(
                (say("The same, with no weights"), fixed(result.unweighted_damage_index, 3), "A-DC")
            )
    for state, equation in (("SLD", "5.16"), ("SLV", "5.17")):
        c1, c2, c3, c4 = basis.tables[CHURCH_CAPACITY][state]
        written = formula(
            "a~{state}~ = {c1:g} × {c2:g}^{c3:g} − {c4:g} × {index:.3f}^{divided} = {a:.3f} g",
            state=basis.demand.name_of(state),
            c1=c1,
            c2=c2,
            c3=c3,
            c4=c4,
            index=index,
            a=result.capacities[state].at_surface,
            divided=formula(" / {fc:.2f}", fc=result.divisor) if result.divisor != 1 else "",
        )
        rows.append((say("Capacity, with the soil"), written, guidelines(equation)))
    yield steps([*rows, *closing_steps(result.capacities["SLV"], basis.demand)])
    if result.worst:
        yield Paragraph(
            say(
                "Look first at: {names}.",
                names=joined((FORM[s.number].name for s in result.worst), "; "),
            ),
            "notice",
        )
    yield Paragraph(
        say("The capacity is divided by the confidence factor, as the file asks.")
        if result.divisor != 1
        else say(
            "As in the Guidelines' Table 5.2, the capacity is not divided by the confidence factor."
        )
    )
