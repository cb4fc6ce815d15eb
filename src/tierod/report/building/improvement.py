"""What a search for the least intervention found, in words and as a figure."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from tierod.building.interventions.intervention import Intervention
from tierod.building.interventions.search import Found
from tierod.core.phrases import fixed, say
from tierod.report.building.common import FACTOR, STANDING, described
from tierod.report.documents.blocks import Grid, Paragraph
from tierod.report.language import Language

if TYPE_CHECKING:
    from matplotlib.figure import Figure

PRICES = {"invasiveness": say("Invasiveness"), "cost": say("Cost")}


@dataclass(frozen=True)
class Improvement:
    found: Found
    interventions: Sequence[Intervention]
    target: float
    by: str

    @property
    def labels(self) -> list[str]:
        return [
            described(self.interventions[step.interventions[-1]])
            if step.interventions
            else STANDING
            for step in self.found.steps
        ]

    def sentence(self) -> str:
        last = self.found.steps[-1]
        figures = {"target": self.target, "factor": last.factor, "name": last.governing}
        if not self.found.reached:
            return say(
                "The target of {target:.2f} is out of reach with these interventions. The best set "
                "found gives {factor:.2f}, and {name} governs.",
                **figures,
            )
        if not last.interventions:
            return say("The building already reaches {target:.2f}: it has {factor:.2f}.", **figures)
        return say(
            "The target of {target:.2f} is reached: the design gives {factor:.2f}, and "
            "{name} governs.",
            **figures,
        )

    def blocks(self) -> Iterator[Paragraph | Grid]:
        yield Paragraph(self.sentence(), "verdict")
        rows = [
            [label, fixed(step.price, 0), fixed(step.factor), step.governing]
            for label, step in zip(self.labels, self.found.steps, strict=True)
        ]
        yield Grid([say("Adding"), PRICES[self.by], FACTOR, say("Governing check")], rows, (0, 3))

    def figure(self, lang: Language) -> "Figure":
        from tierod.report.figures import BLUE, INK, new_figure

        figure, steps = new_figure(), self.found.steps
        axes = figure.subplots()
        axes.step([s.price for s in steps], [s.factor for s in steps], where="post", color=BLUE)
        for number, (step, label) in enumerate(zip(steps, self.labels, strict=True)):
            axes.plot(
                step.price, step.factor, "o", color=BLUE, label=f"{number}  {lang(label)[:50]}"
            )
            axes.annotate(
                str(number), (step.price, step.factor), (-8, 5), textcoords="offset points"
            )
        axes.axhline(
            self.target, color=INK, linestyle="--", linewidth=0.8, label=lang(say("Target"))
        )
        axes.set(
            xlabel=lang(PRICES[self.by]),
            ylabel=lang(say("Acceleration factor")),
            ylim=(0, 1.15 * max(self.target, steps[-1].factor)),
        )
        figure.legend(loc="outside right upper")
        return figure
