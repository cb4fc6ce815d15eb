"""A run over an inventory, summed up in the terminal."""

import polars as pl
from rich.console import Console
from rich.table import Table

from tierod.core.errors import listing
from tierod.report.outcome import Outcome
from tierod.report.quantities import QUANTITIES
from tierod.report.text import grid, print_lines

SHOWN_ROWS = 10
SHOWN_GROUPS = 25


def print_understanding(console: Console, outcome: Outcome) -> None:
    understood = outcome.understanding
    columns = (
        role if names == [role] else f"{role} = {' + '.join(names)}"
        for role, names in understood.columns.items()
    )
    sources = (f"{name} ({rows:,})" for name, rows in understood.type_sources.items() if rows)
    types = (f"{name} {rows:,}" for name, rows in outcome.type_counts.items())
    levels = (
        f"{rows:,} at level {level}" for level, rows in sorted(outcome.tallies.levels.items())
    )
    facts = {
        "Columns:": listing(columns, most=60),
        "Types:": listing(types, most=60),
        "Types from:": listing(sources),
        "Levels:": listing(levels),
    }
    print_lines(console, [f"Read {outcome.rows.rows:,} rows from {outcome.source}"], "bold")
    print_lines(
        console,
        [
            *(f"  {label:12}{words}" for label, words in facts.items() if words),
            *(f"  {remark}" for remark in understood.remarks),
        ],
    )
    print_lines(console, outcome.warnings, "yellow")
    console.print()


def print_summary(console: Console, outcome: Outcome) -> None:
    view, overall = outcome.view, outcome.overall
    print_lines(console, [f"{view.title}: {outcome.hazard}"], "bold")
    buildings = QUANTITIES["buildings"].show
    total, left_out = overall["buildings"] or 0, overall["unassessed_buildings"] or 0
    lines = [f"  {buildings(total - left_out)} of {buildings(total)} buildings assessed"]
    lines += [
        f"  {figure} {caption}{f' ({spread})' if spread else ''}"
        for figure, caption, spread in outcome.headlines()
    ]
    print_lines(console, lines)
    if total > left_out:
        console.print()
        console.print(_ranking(outcome))
        console.print()
        console.print(_totals(outcome))
        if (more := outcome.totals.height - SHOWN_GROUPS) > 0:
            print_lines(console, [f"... and {more:,} more; --totals FILE writes them all."])
    if caveat := outcome.caveat():
        console.print()
        print_lines(console, [caveat], "dim")


def _ranking(outcome: Outcome) -> Table:
    rows = outcome.top_rows(SHOWN_ROWS)
    columns = outcome.ranking
    verdicts = ["verdict"] * ("verdict" in outcome.rows.columns)
    top = outcome.rows.take("results", rows, ["rank", "typology", *columns, *verdicts])
    labels = [*(QUANTITIES[name].label for name in columns), *map(str.capitalize, verdicts)]
    return grid(
        ["Rank", "Building", "Type", *labels],
        zip(
            top["rank"],
            outcome.labels(rows)["name"].str.head(60),
            top["typology"],
            *(_shown(top[name]) for name in columns),
            *(top[name] for name in verdicts),
            strict=True,
        ),
        left=(1, 2),
    )


def _totals(outcome: Outcome) -> Table:
    totals = outcome.totals.head(SHOWN_GROUPS)
    keys = totals.columns[: len(outcome.by)]
    figures = ["buildings", "unassessed_buildings"]
    figures += [name for name in outcome.view.headlines if name in totals.columns][:4]
    return grid(
        [*keys, *(QUANTITIES[name].label for name in figures)],
        zip(
            *(totals[key].cast(pl.String).fill_null("(blank)") for key in keys),
            *(_shown(totals[name]) for name in figures),
            strict=True,
        ),
        left=range(len(keys)),
    )


def _shown(column: pl.Series) -> list[str]:
    return [QUANTITIES[column.name].show(value) for value in column]
