"""A job over all the pieces of an inventory, and their results put together."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import chain, islice
from pathlib import Path

from tierod.core.errors import InputError
from tierod.core.phrases import say
from tierod.core.progress import Progress
from tierod.core.tables import Table
from tierod.formats.inventory.columns import find_heading
from tierod.formats.inventory.inventory import Inventory, pieces
from tierod.formats.output.spool import Spool
from tierod.jobs.parallel import workers
from tierod.jobs.territory.piece import RESULT_KEYS, Assessed, Plan, assess_piece
from tierod.jobs.territory.result import Result
from tierod.report.outcome import Outcome
from tierod.territory.totals import rank


def group_names(inventory: Inventory, by: str | Sequence[str]) -> tuple[str, ...]:
    sheet, wanted = inventory.sheet, [by] if isinstance(by, str) else by
    names = (
        find_heading(name, [*RESULT_KEYS, *sheet.frame.columns], sheet.source)
        for name in wanted or ["typology"]
    )
    return tuple(dict.fromkeys(names))


def run(
    plan: Plan, inventory: Inventory, strict: bool, scheduler: str | None, progress: Progress
) -> Result:
    spool = Spool()
    parts = _assessed(plan, inventory, scheduler)
    progress(say("Assessing"), 0)
    first = next(parts)
    sums, tallies, understanding = first.sums, first.tallies, first.understanding
    assumptions: dict[str, None] = {}
    tables: dict[str, Table] = {}
    differing: set[str] = set()
    fault = None
    for part in chain([first], parts):
        if part is not first:
            sums, tallies = sums + part.sums, tallies.plus(part.tallies)
            understanding.absorb(part.understanding)
        assumptions |= dict.fromkeys(part.assumptions)
        tables |= {table.name: table for table in part.tables}
        differing |= part.differing
        fault = fault or part.first_fault
        spool.add(part.piece)
        progress(say("Assessing"), min(spool.rows / inventory.sheet.expected_rows(), 1))

    spool.ranks = rank(spool.whole("results", [plan.rank_by]).to_series())
    means = [name for name in sums.sums if name in plan.view.means]
    worst_by = plan.rank_by if plan.rank_by in sums.sums else plan.view.measure
    outcome = Outcome(
        view=plan.view,
        source=Path(inventory.sheet.source).name,
        hazard=plan.hazard.title,
        rows=spool,
        ranked_by=plan.rank_by,
        overall=sums.overall().table(means).row(0, named=True),
        totals=sums.table(means, worst_by),
        by=plan.by,
        tallies=tallies,
        understanding=understanding,
        assumptions=tuple(assumptions),
        tables=tuple(tables.values()),
        epicentre=plan.hazard.epicentre,
    )
    if strict and (fault or understanding.warnings):
        raise InputError(
            "\n".join([*filter(None, [fault]), *outcome.warnings, "Stopped because of --strict."])
        )
    return Result(outcome, differing, (plan, inventory))


def _assessed(plan: Plan, inventory: Inventory, scheduler: str | None) -> Iterator[Assessed]:
    """The first piece goes alone, since it settles how the others are read."""
    remaining, ahead = pieces(inventory), list[Inventory]()

    def first_alone() -> Iterator[Inventory]:
        yield next(remaining)
        ahead.extend(islice(remaining, 2))  # Read while that one is being assessed.

    with workers(scheduler) as mapped:
        (first,) = mapped(partial(assess_piece, plan, None), first_alone())
        yield first
        yield from mapped(partial(assess_piece, plan, first.decisions), chain(ahead, remaining))
