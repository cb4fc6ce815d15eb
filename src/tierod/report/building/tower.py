"""A tower's sections and capacity, step by step."""

from collections.abc import Iterator
from functools import partial

from tierod.building.basis.basis import Basis
from tierod.building.lv1.tower import TowerResult, tower_demand
from tierod.core.phrases import fixed, formula, say
from tierod.report.building import level1_drawings as drawings
from tierod.report.building.common import (
    FACTOR,
    closing_steps,
    ground_step,
    guidelines,
    position,
    steps,
)
from tierod.report.documents.blocks import Block, Grid, Paragraph, Picture


def tower_blocks(result: TowerResult, basis: Basis) -> Iterator[Block]:
    worst, tower, demand = result.governing, result.tower, basis.demand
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
            ground_step(elastic, demand.reported(worst.capacity), period, basis),
            *closing_steps(worst.capacity, demand),
        ]
    )
