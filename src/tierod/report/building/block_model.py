"""The report's section on the limit analysis in blocks."""

from collections.abc import Iterator
from functools import partial
from math import isfinite

from tierod.building.basis.basis import Basis
from tierod.building.blocks.motion import Motion
from tierod.building.blocks.refinement import Trial
from tierod.building.blocks.results import BlockMechanism, BlockResult
from tierod.building.blocks.standing import MOST_THINNING
from tierod.core.phrases import fixed, formula, joined, say
from tierod.report.building import block_drawings as drawings
from tierod.report.building.block_scene import scene_of
from tierod.report.building.block_values import macro_elements
from tierod.report.building.common import FACTOR, closing_steps, steps
from tierod.report.building.level2 import checks_grid, oscillator_steps
from tierod.report.documents.blocks import Block, Grid, Heading, Paragraph, Picture, Scene

_MOST_NAMED, _MOST_AFTER = 4, 3


def blocks_section(result: BlockResult, basis: Basis) -> Iterator[Block]:
    if result.model is None:
        return
    yield Heading(say("LV3: limit analysis in blocks"))
    yield Paragraph(
        say(
            "The model has {count} rigid blocks. Their joints take no tension, and slide by "
            "Coulomb's friction without dilation. No mechanism is assumed: the solver finds the "
            "weakest in each direction, holds it, and finds the next. Each is checked by the "
            "Circolare of {year}.",
            count=int(result.model.is_block.sum()),
            year=str(basis.circolare),
        )
    )
    yield from _at_rest(result)
    if result.cases:
        yield _directions(result.cases)
        yield Paragraph(
            say(
                "Associative friction overstates the strength, and is given for comparison. Coarse "
                "blocks do too, so a cut building is cut again with twice as many blocks, until "
                "the multiplier changes by under 5 %."
            ),
            "small",
        )
    yield from _ranked(result)
    for own in result.mechanisms:
        yield Heading(_title(own), 2)
        yield from _mechanism(own, basis)
    yield from _settlements(result)


def blocks_after(result: BlockResult, basis: Basis) -> Iterator[Block]:
    """Of a design: its mechanisms as they are found again, with the weakest in full."""
    if result.model is None:
        return
    yield Heading(say("LV3: limit analysis in blocks"), 3)
    yield from _at_rest(result)
    yield from _ranked(result)
    for number, own in enumerate(result.mechanisms[:_MOST_AFTER]):
        yield from [_picture(own, basis)] if number else _mechanism(own, basis)


def _title(own: BlockMechanism) -> str:
    return joined([own.name, own.mechanism.direction])


def _at_rest(result: BlockResult) -> Iterator[Block]:
    if (standing := result.standing) is None or result.model is None:
        return
    if not standing.stands and standing.rates is not None:
        text = say(
            "It cannot stand under its own weight and thrusts, as described. Check the survey; "
            "if that is right, prop it."
        )
        yield Paragraph(text, "notice")
        motion = Motion(result.model, standing.rates)
        yield Picture(partial(drawings.movement, motion), say("How it gives way at rest."))
        return
    sentences = [say("It stands under its own weight.")]
    if isfinite(standing.load_factor):
        sentences.append(
            say(
                "All weights could grow {factor:.1f} times before it gives way.",
                factor=standing.load_factor,
            )
        )
    if factor := standing.geometric_factor:
        sentences.append(
            say(
                "Its geometric factor of safety, by which every joint could shrink, is {factor}.",
                factor=formula("≥ {value:g}", value=factor)
                if factor == MOST_THINNING
                else fixed(factor),
            )
        )
    yield Paragraph(joined(sentences, " "))


def _change(trial: Trial) -> str:
    change = trial.change
    return "–" if change is None else formula("{value:+.1%}", value=round(change, 3) + 0.0)


def _directions(cases: tuple[Trial, ...]) -> Grid:
    rows = [
        [case.push.direction, *["–"] * 4]
        if case.reason
        else [
            case.push.direction,
            fixed(case.mechanism.found.associative, 3),
            fixed(case.mechanism.alpha0, 3),
            joined([fixed(own.model.is_block.sum(), 0) for own in case.mechanisms], " → "),
            _change(case),
        ]
        for case in cases
    ]
    headings = [say("Direction"), say("α~0~, associative"), formula("α~0~"), say("Blocks")]
    return Grid([*headings, say("Last change")], rows)


def _ranked(result: BlockResult) -> Iterator[Block]:
    if not result.mechanisms:
        return
    rows = [
        [
            _title(own),
            str(own.form or "–"),
            fixed(own.mechanism.z, 1),
            *(fixed(f, 3) for f in (o.collapse.alpha0, o.collapse.e_star, o.a0, o.d0)),
            _change(own.trial),
            fixed(own.check.factor),
        ]
        for own, o in ((own, own.oscillator) for own in result.mechanisms)
    ]
    symbols = map(formula, ("z (m)", "α~0~", "e*", "a~0~ (g)", "d~0~ (m)"))
    yield Grid(
        [say("Mechanism"), say("No. in the form"), *symbols, say("Last change"), FACTOR],
        rows,
        strong=[0],
    )
    motions = [(_title(own), own.mechanism.motion) for own in result.mechanisms]
    yield Scene(
        partial(scene_of, [*motions, *_sinking(result)]),
        say(
            "Drag or use the arrow keys to turn it, and + or − to zoom. Movements are exaggerated."
        ),
    )


def _picture(own: BlockMechanism, basis: Basis) -> Picture:
    caption = say("{name}: the movement, exaggerated, and the capacity curve.", name=_title(own))
    return Picture(partial(drawings.mechanism, own, basis), caption)


def _mechanism(own: BlockMechanism, basis: Basis) -> Iterator[Block]:
    yield _picture(own, basis)
    rows = [
        [
            joined(
                [*element["parts"][:_MOST_NAMED], *["…"] * (len(element["parts"]) > _MOST_NAMED)]
            ),
            fixed(element["blocks"], 0),
            fixed(element["weight"], 0),
            formula("{share:.0%}", share=element["share"]),
        ]
        for element in macro_elements(own.mechanism)
    ]
    if rows:
        yield Grid(
            [say("Macro-element"), say("Blocks"), say("Weight (kN)"), say("Share of the work")],
            rows,
        )
    if not own.mechanism.alpha0:
        return
    multiplier = (
        say("Multiplier, with the gap between its two bounds"),
        formula(
            "α~0~ = {alpha:.4f} ± {gap:.3%}",
            alpha=own.mechanism.alpha0,
            gap=own.mechanism.found.solution.gap,
        ),
        say("Conic programme"),
    )
    capacity = own.capacities.chosen["SLV"]
    yield steps(
        [
            multiplier,
            *oscillator_steps(own.oscillator, basis),
            *closing_steps(capacity, basis.demand),
        ]
    )
    yield checks_grid(own.capacities.linear, own.capacities.nonlinear, capacity, basis)


def _sinking(result: BlockResult) -> Iterator[tuple[str, Motion]]:
    for name, sunk in result.settlements:
        assert result.model is not None
        motion = Motion(result.model, sunk.rates)
        if sunk.follows:
            yield say("Settlement of {name}", name=name), motion


def _settlements(result: BlockResult) -> Iterator[Block]:
    if not result.settlements:
        return
    yield Heading(say("Settlements"), 2)
    yield Paragraph(
        say(
            "The multiplier is the share of their load that the supports can lose before the "
            "masonry follows them down. It is found in the first cut, and enters no verdict."
        )
    )
    yield Grid(
        [say("Supports"), say("At rest (kN)"), say("Least reaction (kN)"), say("Multiplier")],
        [
            [name, fixed(own.reaction, 0), fixed(own.least_reaction, 0), fixed(own.multiplier, 3)]
            for name, own in result.settlements
        ],
    )
    for title, motion in _sinking(result):
        yield Picture(partial(drawings.movement, motion), joined([title, ""], "."))
