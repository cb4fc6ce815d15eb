"""The least intervention that takes a building to a target."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from itertools import count
from math import ceil
from pathlib import Path
from typing import Any

import polars as pl

from tierod.building.assessment import pending_checks, require_factor
from tierod.building.inputs.attachments import demand_of
from tierod.building.interventions.catalogue import CATALOGUE
from tierod.building.interventions.design import invasiveness_of
from tierod.building.interventions.intervention import DesignLog, Intervention
from tierod.building.interventions.proposals import proposals
from tierod.building.interventions.search import Search, factor_for_life
from tierod.core.arrays import within
from tierod.core.errors import InputError, one_of
from tierod.core.phrases import joined, say
from tierod.core.progress import Progress, silent
from tierod.formats.design_text import with_design
from tierod.formats.national_grid import find_grid
from tierod.formats.output.files import check_targets, write_text
from tierod.jobs.answer import Answer
from tierod.jobs.arguments import converting
from tierod.jobs.building.loading import BuildingFile, load
from tierod.jobs.coefficients import load_tables
from tierod.jobs.parallel import workers
from tierod.report.building.improvement import PRICES, Improvement
from tierod.report.building.values import plain
from tierod.report.language import language


class Improved(Answer):
    endings = (".yaml", ".yml", *Answer.endings)

    def __init__(
        self, improvement: Improvement, loaded: BuildingFile, warnings: list[str], lang: str
    ) -> None:
        found, taken = improvement.found, {design.name for design in loaded.building.designs}
        last, stem = found.steps[-1], language(lang)(say("Least intervention"))
        name = next(
            n for n in (f"{stem} {i}" if i > 1 else stem for i in count(1)) if n not in taken
        )
        interventions = [
            improvement.interventions[i].model_dump(
                mode="json", exclude_defaults=True, warnings=False
            )
            for i in sorted(last.interventions)
        ]
        steps = [
            {
                "adding": label,
                improvement.by: step.price,
                "acceleration_factor": step.factor,
                "governing": step.governing,
            }
            for label, step in zip(improvement.labels, found.steps, strict=True)
        ]
        values = {
            "target": improvement.target,
            "reached": found.reached,
            "proven": found.proven,
            "acceleration_factor": last.factor,
            "governing": last.governing,
            improvement.by: last.price,
            "design": {"name": name, "interventions": interventions},
            "steps": steps,
        }
        super().__init__(
            plain(values),
            warnings,
            table=pl.DataFrame(plain(steps), strict=False),
            draw=lambda: improvement.figure(language(lang)),
        )
        self._improvement, self._text = improvement, loaded.text

    def save(self, path: str | Path, *, decimal_comma: bool = False) -> None:
        """As for any answer; and .yaml writes the building file with the design added."""
        if Path(path).suffix.lower() not in (".yaml", ".yml"):
            return super().save(path, decimal_comma=decimal_comma)
        check_targets([Path(path)], self.endings)
        return write_text(Path(path), with_design(self._text, self["design"]))


@converting
def improve(
    building: str | Path | Mapping[str, Any],
    *,
    target: float | None = None,
    life: float | None = None,
    by: str = "invasiveness",
    lang: str = "en",
    grid: str | Path | None = None,
    tables: str | Path | None = None,
    progress: Progress = silent,
) -> Answer:
    """Search the building's `allowed` interventions for the least set that reaches a target.

    Args:
        target: An acceleration factor at the life-safety limit.
        life: In its place, a nominal life in years.
        by: "invasiveness", or "cost" if every intervention has one.
    """
    if (target is None) == (life is None):
        raise InputError("Give one of --target (an acceleration factor) and --life (years).")
    if target is not None and not 0.05 <= target <= 5:
        raise InputError(
            "--target is an acceleration factor from 0.05 to 5; for years, use --life."
        )
    loaded, by = load(building), one_of("The price", by, PRICES)
    project, attachments = (
        loaded.building,
        loaded.attachments(lambda: find_grid(grid), load_tables(tables)),
    )
    require_factor(project)
    with loaded.naming_faults():
        log = DesignLog(attachments, partial(pending_checks, attachments))
        interventions: list[Intervention] = [*project.allowed] or proposals(project, log)
    if life is not None:
        if any(intervention.kind == "change_of_use" for intervention in interventions):
            raise InputError("A change of use changes what a nominal life asks for; give --target.")
        target = factor_for_life(
            demand_of(project, attachments),
            float(within("The nominal life", life, 1, 1000, "years")),
        )
        target = ceil(1000 * target) / 1000
    assert target is not None
    if by == "cost" and any(intervention.cost is None for intervention in interventions):
        raise InputError(
            "--by cost needs `allowed` in the file, with a cost for each intervention."
        )
    prices = [
        intervention.cost or 0
        if by == "cost"
        else invasiveness_of(intervention, project, attachments.tables)
        for intervention in interventions
    ]
    with workers() as mapper, loaded.naming_faults():
        running = replace(attachments, mapper=mapper, progress=progress)
        search = Search(
            project,
            interventions,
            prices,
            target,
            DesignLog(running, partial(pending_checks, running)),
        )
        found = search.run()
    notes = (
        (
            say(
                "The file allows nothing in particular, so these were tried: {kinds}. List others "
                "under `allowed`.",
                kinds=joined(
                    dict.fromkeys(
                        CATALOGUE[intervention.kind].name for intervention in interventions
                    )
                )
                or "–",
            ),
            not project.allowed,
        ),
        (
            say("The search stopped at its limit of trials, so a better set may exist."),
            not found.proven,
        ),
        (
            say("The LV1 score is not counted: it says nothing of the size of an intervention."),
            (project.lv2 or project.walls)
            and any(own.church or own.qualitative for own in project.models),
        ),
    )
    return Improved(
        Improvement(found, search.interventions, target, by),
        loaded,
        [note for note, applies in notes if applies],
        lang,
    )
