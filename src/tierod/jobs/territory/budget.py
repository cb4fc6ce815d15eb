"""Where a budget for strengthening avoids the most loss."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import polars as pl

from tierod.core.arrays import Floats, floats, within
from tierod.core.errors import InputError
from tierod.core.phrases import say
from tierod.core.progress import Progress, silent
from tierod.core.tables import Table
from tierod.formats.inventory.columns import find_heading, without_unit
from tierod.formats.inventory.inventory import as_inventory
from tierod.formats.text import plain
from tierod.jobs.answer import Answer
from tierod.jobs.arguments import converting
from tierod.jobs.territory.models import choose_model
from tierod.jobs.territory.risk import risk_plan
from tierod.jobs.territory.run import run
from tierod.report.outcome import not_assessed
from tierod.territory.budget import by_worth, choose

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_COSTS = ("cost", "costo", "coste", "κοστοσ", "retrofit cost", "strengthening cost")
_CURVE_POINTS = 200


@converting
def budget(
    inventory: Any,
    amount: float,
    *,
    cost: str | None = None,
    benefit: str | None = None,
    reduction: float = 0.16,
    curves: str | Path | None = None,
    grid: str | Path | None = None,
    soil: str | None = None,
    calibration: str | Path | None = None,
    tables: str | Path | None = None,
    progress: Progress = silent,
) -> Answer:
    """Choose the rows to strengthen that avoid the most yearly loss for `amount`.

    Args:
        cost: The column of each row's cost of strengthening; by default "cost".
        benefit: A column of the loss that strengthening avoids. Without one, that is the yearly
            loss of `risk` less the same with each vulnerability index lowered by `reduction`.
    """
    within("The budget", amount, 0, 1e15)
    within("The reduction", reduction, 0.01, 0.6)
    buildings = as_inventory(inventory)
    sheet = buildings.sheet.whole()
    headings = sheet.frame.columns
    cost = cost or next((h for h in headings if plain(without_unit(h)) in _COSTS), None)
    if cost is None:
        raise InputError(f"{sheet.source} has no column of costs. Name one with --cost NAME.")
    costs = sheet.large_numbers(find_heading(cost, headings, sheet.source)).to_numpy().astype(float)
    warnings, used, status = (
        list[str](),
        list[Table](),
        pl.repeat("ok", sheet.frame.height, eager=True),
    )
    if benefit is not None:
        benefits = (
            sheet.large_numbers(find_heading(benefit, headings, sheet.source))
            .to_numpy()
            .astype(float)
        )
    else:
        model = choose_model("macroseismic", None, calibration, None, 0, "lagomarsino", tables)
        plan = partial(risk_plan, buildings, curves, 50, grid, soil, "T1", rank_by="loss", by=())
        before, after = (
            run(plan(model=m), buildings, False, None, progress)
            for m in (model, replace(model, reduction=reduction))
        )
        benefits = (before.table["yearly_loss"] - after.table["yearly_loss"]).to_numpy()
        status, used = before.table["status"], [*before._outcome.tables]
        warnings = [
            *before.warnings,
            say(
                "Strengthening is taken to lower each vulnerability index by {shift:g}.",
                shift=reduction,
            ),
        ]
    reasons = {
        say("no usable cost"): ~(np.isfinite(costs) & (costs >= 0)),
        say("no benefit known"): ~np.isfinite(benefits),
    }
    for reason, rows in reasons.items():
        if lacking := int((rows := (status == "ok") & pl.Series(rows)).sum()):
            status = status.set(rows, str(reason))
            warnings.append(not_assessed(reason, lacking))
    usable = (status == "ok").to_numpy()
    results = {"avoided_loss": pl.Series(benefits, nan_to_null=True), "status": status}
    costs, benefits = np.where(usable, costs, 0), np.where(usable, benefits, 0)
    choice, curve = choose(costs, benefits, amount), _curve(costs, benefits)
    if choice.shortfall:
        warnings.append(
            say("The best of all choices could avoid up to {more:.3g} more.", more=choice.shortfall)
        )
    table = sheet.frame.rename(
        lambda name: f"input_{name}" if name in (*results, "strengthen") else name
    ).with_columns(strengthen=pl.Series(choice.chosen), **results)
    values: dict[str, Any] = {
        "budget": amount,
        "spent": float(costs[choice.chosen].sum()),
        "avoided_loss": float(benefits[choice.chosen].sum()),
        "strengthened": int(choice.chosen.sum()),
        "chosen": (np.flatnonzero(choice.chosen) + 1).tolist(),
        "curve": curve.tolist(),
    }
    return Answer(
        values, warnings, used, table, partial(_figure, curve, amount, values["avoided_loss"])
    )


def _curve(costs: Floats, benefits: Floats) -> Floats:
    """Buildings taken in order of worth. At each such budget no other choice does better."""
    order = by_worth(costs, benefits)
    points = np.vstack([[0, 0], np.column_stack([costs[order], benefits[order]]).cumsum(axis=0)])
    return floats(points[np.unique(np.linspace(0, len(order), _CURVE_POINTS).round().astype(int))])


def _figure(curve: Floats, amount: float, avoided: float) -> "Figure":
    from tierod.report.figures import BLUE, VERMILION, new_figure

    figure = new_figure()
    axes = figure.subplots()
    axes.plot(*curve.T, color=BLUE)
    axes.plot(amount, avoided, "o", color=VERMILION, label=say("This budget"))
    axes.set(xlabel=say("Budget"), ylabel=say("Loss avoided"), xlim=(0, None), ylim=(0, None))
    axes.xaxis.set_major_formatter("{x:,.0f}")
    axes.locator_params(axis="x", nbins=5)
    axes.legend()
    return figure
