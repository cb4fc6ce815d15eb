"""`tierod rank`"""

from pathlib import Path
from typing import Annotated

import typer

import tierod
from tierod.cli import options as shared


def rank(
    buildings: Annotated[
        list[Path],
        typer.Argument(
            metavar="BUILDING...",
            help="Building files, folders, registers, or spreadsheets of churches and towers.",
        ),
    ],
    output: shared.Outputs = None,
    lang: shared.Lang = "en",
    decimal_comma: shared.DecimalComma = False,
    json: shared.Json = False,
    scheduler: shared.Scheduler = None,
    grid: shared.GridFile = None,
    tables: shared.TablesFile = None,
) -> None:
    """List and map buildings from the least safe up."""
    from tierod.cli import console
    from tierod.cli.inventory_run import show
    from tierod.formats.output.files import check_targets
    from tierod.jobs.territory.result import ENDINGS
    from tierod.report.language import language

    language(lang)
    check_targets(output or [], ENDINGS, [*buildings, grid, tables])
    with console.progress_bar() as progress:
        result = tierod.rank(
            buildings, grid=grid, tables=tables, scheduler=scheduler, progress=progress
        )
        for path in output or []:
            result.save(path, decimal_comma=decimal_comma, lang=lang)
    show(result, output or [], json)
