"""`tierod tables`"""

from math import isnan
from typing import Annotated

import typer

from tierod.core.errors import one_of


def tables(
    name: Annotated[
        str | None, typer.Argument(help="The table to print.", show_default=False)
    ] = None,
) -> None:
    """List the coefficient tables, or print one as a file to edit and give to --tables."""
    from tierod.cli import console
    from tierod.formats.overrides import FORMAT
    from tierod.jobs.coefficients import catalogue
    from tierod.report.text import grid

    known = catalogue()
    if name is None:
        rows = ((t.name, t.marks, f"{t.title}. {t.source}") for t in known.values())
        console.results().print(grid(["Name", "Mark", "Content and source"], rows, left=(0, 1, 2)))
        return
    table = known[one_of("The table", name, known)]
    lines = [
        f"# {table.title}",
        f"# {table.source} [{table.marks}]",
        f"format: {FORMAT}",
        f"{table.name}:",
    ]
    for row, values in table.rows.items():
        cells = (f"{c}: {v:g}" for c, v in zip(table.columns, values, strict=True) if not isnan(v))
        lines.append(f"  {row}: {{{', '.join(cells)}}}")
    console.print_utf8("\n".join(lines))
