"""A palace's storeys and capacity, step by step."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from tierod.building.basis.basis import Basis
from tierod.building.lv1.palace import PalaceResult, Storey, StoreyCheck
from tierod.core.phrases import fixed, formula, joined, say
from tierod.report.building import level1_drawings as drawings
from tierod.report.building.common import (
    DIRECTIVE,
    FACTOR,
    closing_steps,
    ground_step,
    guidelines,
    position,
    steps,
)
from tierod.report.documents.blocks import Block, Grid, Paragraph, Picture


def palace_blocks(result: PalaceResult, basis: Basis) -> Iterator[Block]:
    worst, demand = result.governing, basis.demand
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
                _spectral_acceleration(values, storey, worst),
                guidelines("5.2"),
            ),
            ground_step(
                worst.spectral_acceleration, demand.reported(worst.capacity), result.period, basis
            ),
            *closing_steps(worst.capacity, demand),
        ]
    )


def _spectral_acceleration(values: dict[str, Any], storey: Storey, check: StoreyCheck) -> str:
    """Thrusts at rest, H, use up strength. The earth and a neighbour, P, only add inertia."""
    thrust, pushing = (
        getattr(own, check.direction) / check.kappa for own in (storey.thrust, storey.pushing)
    )
    if thrust or pushing:
        return formula(
            "S~e~ = q (F − H) / (e* W + P) = {q:.2f} × ({strength:,.0f} − {thrust:,.0f}) / "
            "({e_star:.3f} × {weight:,.0f} + {pushing:,.0f}) = {spectral_acceleration:.3f} g",
            thrust=thrust,
            pushing=pushing,
            **values,
        )
    return formula(
        "S~e~ = q F / (e* W) = {q:.2f} × {strength:,.0f} / ({e_star:.3f} × "
        "{weight:,.0f}) = {spectral_acceleration:.3f} g",
        **values,
    )


def _tau0_of(tau_d: float, sigma0: float) -> float:
    """Eq. 5.8 read backwards, which for piers of several masonries gives their equivalent."""
    return float((sigma0**2 / 9 + tau_d**2) ** 0.5 - sigma0 / 3)
