"""`tierod vibration`"""

from pathlib import Path
from typing import Annotated

import typer

import tierod
from tierod.cli import options as shared
from tierod.cli.options import decimal, option

SEARCH = "Search"


def vibration(
    files: Annotated[
        list[Path],
        typer.Argument(metavar="FILES", help="miniSEED or columns, recorded at the same time."),
    ],
    dt: Annotated[float | None, decimal("S", "The time step, if there are no times.", None)] = None,
    band: Annotated[str | None, option("HZ,HZ", "Default: 0.2,25.", SEARCH)] = None,
    peaks: Annotated[int, option("N", "How many, from the lowest. Default: 8.", SEARCH)] = 8,
    segment: Annotated[
        float | None, decimal("S", "Longer parts closer modes. Default: up to 100.", SEARCH)
    ] = None,
    output: shared.FigureOutputs = None,
    decimal_comma: shared.DecimalComma = False,
    json: shared.Json = False,
) -> None:
    """Find natural frequencies and mode shapes in records of ambient vibration."""
    parameters = dict(locals())
    from tierod.cli.answering import answer

    answer(tierod.vibration, parameters, lists=("band",))
