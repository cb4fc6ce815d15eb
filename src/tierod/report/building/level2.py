"""The report's section on LV2."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import partial
from math import degrees, sqrt

from tierod.building.basis.basis import CRACKED, Basis
from tierod.building.basis.oscillator import Oscillator
from tierod.building.lv2.assess import MechanismResult, VariantResult
from tierod.core.phrases import fixed, formula, say
from tierod.hazard.demand import Capacity
from tierod.report.building import level2_drawings as drawings
from tierod.report.building.common import (
    FACTOR,
    LIMIT_STATE,
    Step,
    capacity_cells,
    capacity_headings,
    closing_steps,
    position,
    steps,
)
from tierod.report.documents.blocks import Block, Grid, Heading, Paragraph, Picture
from tierod.report.quantities import GRADES

CHECKS = {"linear": say("linear"), "nonlinear": say("nonlinear")}
_MOST_LISTED, _MOST_OF_A_KIND = 14, 6


def level2_section(
    results: Sequence[MechanismResult], written: Collection[str], basis: Basis
) -> Iterator[Block]:
    """`written` names those of the file, which are always worked out in full."""
    yield Heading(say("LV2: local mechanisms"))
    yield Paragraph(
        say(
            "Each mechanism is a chain of rigid blocks with no tensile strength, solved by virtual "
            "work and checked by the Circolare of {year}. The weakest one is the result of LV2.",
            year=str(basis.circolare),
        )
    )
    weakest = min(results, key=lambda result: result.capacities["SLV"].on_rock)
    yield _overview(
        [r.mechanism.name for r in results],
        [r.governing for r in results],
        position(results, weakest),
    )
    in_full = {*written, *weakest_of_their_kinds(results)}
    if len(in_full) < len(results):
        yield Paragraph(
            say(
                "Of those derived from the description, the weakest of each kind are shown in full."
            ),
            "small",
        )
    for result in (result for result in results if result.mechanism.name in in_full):
        yield Heading(result.mechanism.name, 2)
        yield from mechanism_blocks(result, basis)


def weakest_of_their_kinds(results: Sequence[MechanismResult]) -> Iterator[str]:
    """The names of the weakest of each kind, and of a few more of it that fail."""
    shown = Counter[str]()
    for result in sorted(results, key=lambda result: result.check.factor):
        kind = result.mechanism.kind
        if shown[kind] < (_MOST_OF_A_KIND if result.check.fails else 1):
            shown[kind] += 1
            yield result.mechanism.name


def _overview(names: Sequence[str], variants: Sequence[VariantResult], strong: list[int]) -> Grid:
    rows = []
    for name, variant in zip(names, variants, strict=True):
        o = variant.oscillator
        figures = (o.collapse.alpha0, o.collapse.e_star, o.a0, o.d0) if o else [None] * 4
        rows.append(
            [
                name,
                *(fixed(f, 3) for f in figures),
                CHECKS[variant.check],
                fixed(variant.capacities["SLV"].acceleration_factor),
            ]
        )
    return Grid(
        [
            say("Mechanism"),
            *map(formula, ("α~0~", "e*", "a~0~ (g)", "d~0~ (m)")),
            say("Check"),
            FACTOR,
        ],
        rows,
        (0, 5),
        strong,
    )


def mechanism_blocks(result: MechanismResult, basis: Basis) -> Iterator[Block]:
    worst, demand = result.governing, basis.demand
    values, oscillator = worst.variant.values, worst.oscillator
    if not worst.stands:
        yield Paragraph(
            say(
                "It cannot stand under its own weight and thrusts, as described. Check the survey; "
                "if that is right, prop it."
            ),
            "notice",
        )
    yield Picture(
        partial(drawings.mechanism, worst, basis),
        say("{name}: {label}.", name=result.mechanism.name, label=worst.variant.label),
    )
    if "least_thrust" in values:
        greatest = values["greatest_thrust"]
        yield Paragraph(
            say(
                "At rest the thrust is at least {least:,.1f} kN, and at most: {most}.",
                least=values["least_thrust"],
                most=say("no limit")
                if greatest is None
                else formula("{value:,.1f} kN", value=greatest),
            )
        )
    if len(result.variants) > 1:
        yield _overview(
            [v.variant.label for v in result.variants],
            result.variants,
            position(result.variants, worst),
        )
    if oscillator is None or not worst.stands:
        return
    yield from _forces(worst)
    yield steps(
        [
            _virtual_work(oscillator),
            *oscillator_steps(oscillator, basis),
            *closing_steps(worst.capacities["SLV"], demand),
        ]
    )
    yield checks_grid(worst.linear, worst.nonlinear, worst.capacities["SLV"], basis)
    yield from _further(result)


def checks_grid(
    linear: Mapping[str, Capacity],
    nonlinear: Mapping[str, Capacity],
    chosen: Capacity,
    basis: Basis,
) -> Grid:
    demand, kinds = basis.demand, zip(CHECKS.values(), (linear, nonlinear), strict=True)
    checked = [(kind, capacity) for kind, own in kinds for capacity in own.values()]
    return Grid(
        [LIMIT_STATE, say("Check"), *capacity_headings(demand)],
        [[demand.name_of(c.state), kind, *capacity_cells(c, demand)] for kind, c in checked],
        (0, 1),
        position([c for _, c in checked], chosen),
    )


def _forces(result: VariantResult) -> Iterator[Block]:
    """For a single block, whose moments about its hinge can be followed by hand."""
    chain = result.variant.chain
    if (
        chain is None
        or chain.blocks != 1
        or len(chain.joints) != 1
        or len(chain.weights) > _MOST_LISTED
    ):
        return
    x, y = chain.joints[0].at
    acting = [
        *(
            (say("Weight") if w.carried else say("Weight that only pushes"), w.value, w.at)
            for w in chain.weights
        ),
        *((say("Thrust"), p.force[0], p.at) for p in chain.pushes),
        *((say("Friction"), f.force, f.at) for f in chain.frictions),
        *((say("Restraint"), k.law.strength, k.at) for k in chain.links),
    ]
    yield Grid(
        [say("Force"), "kN", say("Inside the hinge (m)"), say("Above the hinge (m)")],
        [
            [name, fixed(value, 1), fixed(x - at[0], 3), fixed(at[1] - y, 3)]
            for name, value, at in acting
        ],
    )


def _virtual_work(oscillator: Oscillator) -> Step:
    return (
        say("Multiplier, for a unit sway of the centre of mass"),
        formula(
            "α~0~ = (Σ W δ~y~ − Σ F δ) / Σ W δ~x~ = {stabilising_work:,.2f} / "
            "{overturning_work:,.2f} = {alpha0:.4f}",
            **vars(oscillator.collapse),
        ),
        "Lagomarsino, eq. 7.16",
    )


def oscillator_steps(oscillator: Oscillator, basis: Basis) -> Iterator[Step]:
    collapse, spectrum, floor = oscillator.collapse, basis.demand.spectrum, oscillator.floor
    rules, support = f"Circolare {basis.circolare}", oscillator.support_acceleration(spectrum)
    values = {
        **vars(collapse),
        "fc": oscillator.confidence_factor,
        "a0": oscillator.a0,
        "q": oscillator.q("SLV"),
        "support": support,
    }
    yield (
        say("Participating mass"),
        formula("e* = (Σ W δ~x~)^2^ / (Σ W Σ W δ~x~^2^) = {e_star:.4f}", **values),
        rules,
    )
    yield (
        say("Activation"),
        formula(
            "a~0~ = α~0~ / (e* F~C~) = {alpha0:.4f} / ({e_star:.4f} × {fc:.2f}) = {a0:.4f} g",
            **values,
        ),
        rules,
    )
    if oscillator.own_period and basis.circolare == 2019:
        yield (
            say("Acceleration of a part that is free to vibrate"),
            formula(
                "T~0~ = 6.2 (L / t) L √(w / E g) = {whole:.3f} … {cracked:.3f} s; "
                "max S~e,z~(T~0~) = {support:.3f} g",
                whole=oscillator.own_period,
                cracked=oscillator.own_period / sqrt(CRACKED),
                support=support,
            ),
            "C8.7.1.2.1.3, C8.7.1.2.1.5",
        )
    elif floor:
        yield (
            say("Acceleration at height"),
            formula(
                "z / H = {z:.2f} / {height:.2f}; T~1~ = {period:.2f} s; a~z~ = max(a~g~ S; "
                "S~e~(T~1~) γ z / H{damped}) = {support:.3f} g",
                **vars(floor),
                support=support,
                damped=formula(" √(1 + 0.0004 ξ^2^)") if basis.circolare == 2019 else "",
            ),
            rules,
        )
    yield (
        say("Linear check"),
        formula(
            "q a~0~ = {q:g} × {a0:.4f} = {held:.3f} g {sign} {support:.3f} g",
            held=oscillator.q("SLV") * oscillator.a0,
            sign="≥" if oscillator.linear("SLV")(spectrum) <= 1 else "<",
            **values,
        ),
        rules,
    )
    (capacity, period), wanted = (
        oscillator.limit("SLV"),
        oscillator.displacement_demand("SLV", spectrum),
    )
    yield (
        say("Nonlinear check"),
        formula(
            "d = min({share:g} d~0~; d~u~) = {capacity:.3f} m {sign} S~De~({period:.2f} s) = "
            "{wanted:.3f} m",
            share=oscillator.rules.cell("SLV", "displacement"),
            capacity=capacity,
            period=period,
            wanted=wanted,
            sign="≥" if capacity >= wanted else "<",
        ),
        rules,
    )


def _further(result: MechanismResult) -> Iterator[Block]:
    if result.others:
        yield Grid(
            [say("Acceleration factor near the fault"), *CHECKS.values()],
            [[name, *map(fixed, factors.values())] for name, factors in result.others.items()],
        )
    if point := result.performance:
        yield Paragraph(
            say(
                "By Lagomarsino's eq. 7.21 to 7.29, with no confidence factor, the demand outruns "
                "the curve. The chances of damage are:"
            )
            if point.displacement is None
            else say(
                "By Lagomarsino's eq. 7.21 to 7.29, with no confidence factor, the performance "
                "point is at {d:.3f} m. The chances of damage are:",
                d=point.displacement,
            )
        )
        yield Grid(GRADES, [[formula("{p:.0%}", p=p) for p in point.grades]], ())
    if result.rocked:
        yield Picture(
            partial(drawings.rocking, result.rocked),
            say("Rocking under the records, as a share of the rotation that overturns."),
        )
        yield Grid(
            [say("Record"), say("Peak rotation (°)"), say("Limit (°)"), say("Outcome")],
            [
                [
                    r.name,
                    fixed(degrees(r.peak)),
                    fixed(degrees(r.limit)),
                    say("overturns") if r.overturns else say("stands"),
                ]
                for r in result.rocked
            ],
            (0, 3),
        )
