"""The least intervention that takes a building to a target."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import count
from math import ceil
from pathlib import Path
from typing import Any

import polars as pl

from tierod.building.assessment import require_factor
from tierod.building.resources import demand_of
from tierod.building.works.catalogue import CATALOGUE
from tierod.building.works.design import invasiveness_of
from tierod.building.works.proposals import proposals
from tierod.building.works.search import Search, factor_for_life
from tierod.building.works.work import Work
from tierod.core.arrays import within
from tierod.core.errors import InputError, one_of
from tierod.core.phrases import joined, say
from tierod.core.progress import Progress, silent
from tierod.formats.design_text import with_design
from tierod.formats.national_grid import find_grid
from tierod.formats.output.files import check_targets, write_text
from tierod.jobs.answer import Answer
from tierod.jobs.arguments import converting
from tierod.jobs.building.loading import Loaded, load
from tierod.jobs.coefficients import load_tables
from tierod.jobs.parallel import workers
from tierod.report.building.improvement import PRICES, Improvement
from tierod.report.building.values import plain
from tierod.report.language import language


class Improved(Answer):
    endings = (".yaml", ".yml", *Answer.endings)

    def __init__(
        self, improvement: Improvement, loaded: Loaded, warnings: list[str], lang: str
    ) -> None:
        found, taken = improvement.found, {design.name for design in loaded.building.designs}
        last, stem = found.steps[-1], language(lang)(say("Least intervention"))
        name = next(
            n for n in (f"{stem} {i}" if i > 1 else stem for i in count(1)) if n not in taken
        )
        works = [
            improvement.works[i].model_dump(mode="json", exclude_defaults=True, warnings=False)
            for i in sorted(last.works)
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
            "design": {"name": name, "interventions": works},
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
    fabric, resources = (
        loaded.building,
        loaded.resources(lambda: find_grid(grid), load_tables(tables)),
    )
    require_factor(fabric)
    works: list[Work] = [*fabric.allowed] or proposals(fabric, resources)
    if life is not None:
        if any(work.kind == "change_of_use" for work in works):
            raise InputError("A change of use changes what a nominal life asks for; give --target.")
        target = factor_for_life(
            demand_of(fabric, resources), float(within("The nominal life", life, 1, 1000, "years"))
        )
        target = ceil(1000 * target) / 1000
    assert target is not None
    if by == "cost" and any(work.cost is None for work in works):
        raise InputError(
            "--by cost needs `allowed` in the file, with a cost for each intervention."
        )
    prices = [
        work.cost or 0 if by == "cost" else invasiveness_of(work, fabric, resources.tables)
        for work in works
    ]
    with workers() as mapper:
        search = Search(
            fabric, works, prices, target, replace(resources, mapper=mapper, progress=progress)
        )
        found = search.run()
    notes = (
        (
            say(
                "The file allows nothing in particular, so these were tried: {kinds}. List others "
                "under `allowed`.",
                kinds=joined(dict.fromkeys(CATALOGUE[work.kind].name for work in works)) or "–",
            ),
            not fabric.allowed,
        ),
        (
            say("The search stopped at its limit of trials, so a better set may exist."),
            not found.proven,
        ),
        (
            say("The LV1 score is not counted: it says nothing of the size of an intervention."),
            fabric.lv2 and fabric.lv1 and (fabric.lv1.church or fabric.lv1.qualitative),
        ),
    )
    return Improved(
        Improvement(found, search.works, target, by),
        loaded,
        [note for note, applies in notes if applies],
        lang,
    )
