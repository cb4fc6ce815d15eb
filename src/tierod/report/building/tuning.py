"""The report's section on measured frequencies."""

from collections.abc import Iterator, Sequence

from tierod.building.basis.frequencies import MODELS, Tuning
from tierod.core.phrases import fixed, formula, say
from tierod.report.documents.blocks import Block, Grid, Heading, Paragraph


def tuning_section(tunings: Sequence[Tuning]) -> Iterator[Block]:
    if not tunings:
        return
    yield Heading(say("Match with the measured frequencies"))
    yield Grid(
        [
            say("Model"),
            say("Factor on the moduli"),
            say("Mode"),
            say("Measured (Hz)"),
            say("Untuned (Hz)"),
            say("Tuned (Hz)"),
            say("Difference"),
        ],
        [
            [
                MODELS[tuning.model],
                fixed(tuning.factor, 3),
                str(match.mode),
                *(fixed(f) for f in (match.measured, match.before, match.after)),
                formula("{error:+.1%}", error=round(match.error, 3) + 0.0),
            ]
            for tuning in tunings
            for match in tuning.matches
        ],
    )
    yield Paragraph(
        say(
            "One factor multiplies the moduli of every masonry, and no strength. Ambient vibration "
            "finds the uncracked stiffness, so the analyses apply their cracked share on top of "
            "it. Designs keep this factor."
        ),
        "small",
    )
