"""The report's section on LV1."""

from collections.abc import Iterator
from functools import partial

from tierod.building.assessment import MODEL_NAMES, Level1Result
from tierod.building.context import Context
from tierod.building.lv1.church import CHURCH_CAPACITY, QUALITATIVE, ChurchResult, QualitativeResult
from tierod.building.lv1.church_form import FORM
from tierod.building.lv1.palace import PalaceResult
from tierod.building.lv1.tower import TowerResult, tower_demand
from tierod.core.phrases import fixed, formula, joined, say
from tierod.report.building import level1_drawings as drawings
from tierod.report.building.common import (
    DIRECTIVE,
    FACTOR,
    Step,
    capacity_grid,
    closing_steps,
    guidelines,
    position,
    steps,
)
from tierod.report.documents.blocks import Block, Grid, Heading, Paragraph, Picture

_CLASSES = {"high": say("high"), "average": say("average"), "low": say("low")}


def level1_section(result: Level1Result, context: Context) -> Iterator[Block]:
    yield Heading(say("LV1: {model}", model=MODEL_NAMES[type(result)]))
    match result:
        case ChurchResult():
            yield from _church(result, context)
        case PalaceResult():
            yield from _palace(result, context)
        case TowerResult():
            yield from _tower(result, context)
        case QualitativeResult():
            least, most = context.tables[QUALITATIVE][result.vulnerability]
            yield Paragraph(
                say(
                    "The vulnerability is judged {judged}, to which note 10 of the Guidelines "
                    "gives a capacity from {least:.2f} to {most:.2f} g. The low end is used; the "
                    "high end would give {factor:.2f}.",
                    judged=_CLASSES[result.vulnerability],
                    least=least,
                    most=most,
                    factor=result.upper.acceleration_factor,
                )
            )
    yield capacity_grid(result.capacities, context.demand)


def _church(result: ChurchResult, context: Context) -> Iterator[Block]:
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
        c1, c2, c3, c4 = context.tables[CHURCH_CAPACITY][state]
        written = formula(
            "a~{state}~ = {c1:g} × {c2:g}^{c3:g} − {c4:g} × {index:.3f}^{divided} = {a:.3f} g",
            state=context.demand.name_of(state),
            c1=c1,
            c2=c2,
            c3=c3,
            c4=c4,
            index=index,
            a=result.capacities[state].at_surface,
            divided=formula(" / {fc:.2f}", fc=result.divisor) if result.divisor != 1 else "",
        )
        rows.append((say("Capacity, with the soil"), written, guidelines(equation)))
    yield steps([*rows, *closing_steps(result.capacities["SLV"], context.demand)])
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


def _palace(result: PalaceResult, context: Context) -> Iterator[Block]:
    worst, demand = result.governing, context.demand
    walls, storey = worst.walls, result.palace.storeys[worst.storey - 1]
    yield Paragraph(
        say(
            "Storey {storey} governs, in {direction}. The weight is {weight:,.0f} kN, the period "
            "{period:.2f} s and q is {q:.2f}.",
            storey=worst.storey,
            direction=worst.direction,
            weight=result.weight,
            period=result.period,
            q=result.q,
        )
    )
    yield Paragraph(
        joined(
            [
                say("The whole building is taken to collapse together.")
                if result.palace.collapse == "uniform"
                else say("Each storey is taken to collapse alone."),
                say("Its storeys count as alike in mass and height.")
                if result.equal_masses
                else say("Its storeys count with their own masses and heights."),
            ],
            " ",
        )
    )
    if storey.piers:
        yield Picture(
            partial(drawings.palace, result),
            say(
                "The piers of storey {storey}, with the centres of mass and of stiffness.",
                storey=worst.storey,
            ),
        )
    yield Grid(
        [
            say("Storey"),
            *map(
                formula,
                ("A (m^2^)", "σ~0~ (MPa)", "τ~d~ (MPa)", "μ", "β", "κ", "e*", "F (kN)", "S~e~ (g)"),
            ),
            FACTOR,
        ],
        [
            [
                f"{c.storey} {c.direction}",
                fixed(c.walls.area),
                fixed(c.sigma0, 3),
                fixed(c.walls.tau_d, 3),
                *map(fixed, (c.walls.mu, c.walls.beta, c.kappa, c.e_star)),
                fixed(c.strength, 0),
                fixed(c.spectral_acceleration, 3),
                fixed(c.capacity.acceleration_factor),
            ]
            for c in result.checks
        ],
        strong=position(result.checks, worst),
    )
    values = {
        **vars(walls),
        **vars(worst),
        "q": result.q,
        "weight": result.weight,
        "period": result.period,
    }
    beta: tuple[str, str] = (formula("β = {beta:.3f}", **values), say("given, or its upper limit"))
    if walls.spread and result.palace.beta == "exact":
        beta = (
            formula(
                "β = min(1 + e d A / Σ d~k~^2^A~k~; 1.25) = min(1 + {eccentricity:.2f} × "
                "{distance:.2f} × {area:.2f} / {spread:.1f}; 1.25) = {beta:.3f}",
                **values,
            ),
            guidelines("5.6"),
        )
    elif walls.distance:
        beta = (
            formula(
                "β = min(1 + 2 e / d; 1.25) = min(1 + 2 × {eccentricity:.2f} / {distance:.2f}; "
                "1.25) = {beta:.3f}",
                **values,
            ),
            guidelines("5.4"),
        )
    yield steps(
        [
            (
                say("Shear strength"),
                formula(
                    "τ~d~ = τ~0d~ √(1 + σ~0~ / (1.5 τ~0d~)) = {tau0:.4f} × √(1 + {sigma0:.3f} / "
                    "(1.5 × {tau0:.4f})) = {tau_d:.4f} MPa",
                    tau0=_tau0_of(walls.tau_d, worst.sigma0),
                    **values,
                ),
                guidelines("5.8"),
            ),
            (
                say("Homogeneity"),
                formula(
                    "μ = max(1 − 0.2 √(N ΣA~k~^2^ / A^2^ − 1); 0.8) = {mu:.3f}"
                    if storey.piers
                    else "μ = {mu:.3f}",
                    **values,
                ),
                guidelines("5.7"),
            ),
            (say("Irregularity in plan"), *beta),
            (
                say("Strength of the storey"),
                formula(
                    "F = μ ξ ζ A τ~d~ / (β κ) = {mu:.3f} × {xi:g} × {zeta:g} × {area:.2f} × "
                    "{tau_d:.4f} × 1000 / ({beta:.3f} × {kappa:.3f}) = {strength:,.0f} kN",
                    **values,
                ),
                guidelines("5.3") if demand.rules == "it-2006" else DIRECTIVE,
            ),
            (
                say("Participating mass"),
                formula("e* = (Σ m φ)^2^ / (M Σ m φ^2^) = {e_star:.3f}", **values),
                guidelines("5.10, 5.12, 5.13"),
            ),
            (
                say("Spectral acceleration"),
                formula(
                    "S~e~ = q F / (e* W) = {q:.2f} × {strength:,.0f} / ({e_star:.3f} × "
                    "{weight:,.0f}) = {spectral_acceleration:.3f} g",
                    **values,
                ),
                guidelines("5.2"),
            ),
            _ground_step(
                worst.spectral_acceleration, demand.reported(worst.capacity), result.period, context
            ),
            *closing_steps(worst.capacity, demand),
        ]
    )


def _tau0_of(tau_d: float, sigma0: float) -> float:
    """Eq. 5.8 read backwards, which for piers of several masonries gives their equivalent."""
    return float((sigma0**2 / 9 + tau_d**2) ** 0.5 - sigma0 / 3)


def _ground_step(spectral: float, ground: float, period: float, context: Context) -> Step:
    written = formula(
        "a~{state}~ = S~e~ / C({period:.2f} s) = {spectral:.3f} / {gain:.3f} = {ground:.3f} g",
        state=context.demand.name_of("SLV"),
        period=period,
        spectral=spectral,
        gain=spectral / ground if ground else 0,
        ground=ground,
    )
    return say("Capacity"), written, say("C is the spectrum's ordinate over the ground's")


def _tower(result: TowerResult, context: Context) -> Iterator[Block]:
    worst, tower, demand = result.governing, result.tower, context.demand
    origin = (
        say("as given")
        if tower.period
        else say("measured, times {factor:.2f}", factor=tower.cracking)
        if tower.measured_period
        else say("of a Timoshenko cantilever with {share:.0%} of the moduli", share=tower.stiffness)
    )
    yield Paragraph(
        say(
            "The section at {z:.2f} m governs, in {direction}. The weight is {weight:,.0f} kN and "
            "q is {q:.2f}. The periods, {origin}, are {x:.2f} s in x and {y:.2f} s in y.",
            z=worst.z,
            direction=worst.direction,
            weight=result.weight,
            q=result.q,
            origin=origin,
            **result.periods,
        )
    )
    yield Picture(
        partial(drawings.tower, result),
        say("The tower, and the acceleration factor of each section."),
    )
    yield Grid(
        [
            say("Direction"),
            *map(
                formula, ("z (m)", "N (kN)", "a (m)", "b (m)", "M~u~ (kNm)", "z~F~ (m)", "S~d~ (g)")
            ),
            FACTOR,
        ],
        [
            [
                c.direction,
                fixed(c.z),
                fixed(c.axial, 0),
                fixed(c.width),
                fixed(c.depth),
                fixed(c.moment, 0),
                fixed(c.lever),
                fixed(c.spectral_acceleration, 3),
                fixed(c.capacity.acceleration_factor),
            ]
            for c in result.checks
        ],
        strong=position(result.checks, worst),
    )
    values, period = (
        {**vars(worst), "weight": result.weight, "q": result.q},
        result.periods[worst.direction],
    )
    moment = formula(
        "M~u~ = N/2 (b − N / (0.85 a f~d~)) = {axial:,.0f}/2 × ({depth:.2f} − {axial:,.0f} / (0.85 "
        "× {width:.2f} × {fd:.3f} × 1000)) = {moment:,.0f} kNm",
        **values,
    )
    elastic = tower_demand(worst.capacity.spectrum, period, demand.rules)
    yield steps(
        [
            (say("Ultimate moment"), moment, guidelines("5.18"))
            if worst.by_equation
            else (
                say("Ultimate moment"),
                formula("M~u~ = {moment:,.0f} kNm", **values),
                say("stress block on the true section"),
            ),
            (
                say("Design acceleration"),
                formula(
                    "S~d~ = M~u~ / (0.85 W z~F~ F~hi~/F~h~) = {moment:,.0f} / (0.85 × "
                    "{weight:,.0f} × {lever:.2f} × {shear_share:.3f}) = "
                    "{spectral_acceleration:.3f} g",
                    **values,
                ),
                guidelines("5.19–5.23"),
            ),
            (
                say("Spectral acceleration"),
                formula(
                    "S~e~ = q S~d~ = {q:.2f} × {spectral_acceleration:.3f} = {elastic:.3f} g",
                    elastic=elastic,
                    **values,
                ),
                guidelines("5.24"),
            ),
            _ground_step(elastic, demand.reported(worst.capacity), period, context),
            *closing_steps(worst.capacity, demand),
        ]
    )
