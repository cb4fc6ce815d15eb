"""`tierod record`"""

from pathlib import Path
from typing import Annotated

import typer

import tierod
from tierod.cli import options as shared
from tierod.cli.options import decimal, option

BARE = "Bare columns"
SCALING = "Scaling"


def record(
    path: Annotated[
        Path, typer.Argument(metavar="FILE", help="ESM, PEER, older ITACA or bare columns.")
    ],
    units: Annotated[str | None, option("UNIT", "g, m/s2 or cm/s2.", BARE)] = None,
    dt: Annotated[float | None, decimal("S", "The time step, if there are no times.", BARE)] = None,
    column: Annotated[
        str | None, option("N", "The column to read, from 1; or all, row by row.", BARE)
    ] = None,
    target: Annotated[
        Path | None, option("FILE", "A spectrum, as from `tierod site -o target.csv`.", SCALING)
    ] = None,
    period_range: Annotated[
        str | None, option("T,T", "Where to fit it. Default: 0.1,2.", SCALING)
    ] = None,
    scaled: Annotated[
        Path | None, option("FILE", "Write the scaled record as CSV.", SCALING)
    ] = None,
    periods: shared.Periods = None,
    damping: shared.Damping = 5,
    output: shared.FigureOutputs = None,
    decimal_comma: shared.DecimalComma = False,
    json: shared.Json = False,
) -> None:
    """Give an accelerogram's peak values, duration and response spectra."""
    parameters = dict(locals())
    from tierod.cli.answering import answer
    from tierod.formats.output.files import check_apart

    check_apart(output or [], [scaled])
    answer(tierod.record, parameters, lists=("periods", "period_range"))
