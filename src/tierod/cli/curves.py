"""`tierod curves`"""

from pathlib import Path
from typing import Annotated

import typer

import tierod
from tierod.cli import options as shared
from tierod.cli.options import decimal, option


def curves(
    name: Annotated[str, typer.Argument(help="A type, a capacity class or a fragility function.")],
    storeys: Annotated[int | None, option("N", "Of a dwelling.")] = None,
    year: Annotated[
        int | None, option("YEAR", "Of construction, for Barcelona's types.", None, "--year")
    ] = None,
    period: Annotated[float | None, decimal("S", "In place of the type's own.")] = None,
    pga: Annotated[float | None, decimal("G", "The demand to set against the capacity.")] = None,
    spectrum: Annotated[Path | None, option("FILE", "Or this spectrum.")] = None,
    output: shared.FigureOutputs = None,
    json: shared.Json = False,
    method: shared.Method = "macroseismic",
    fragility: shared.FragilityFile = None,
    calibration: shared.CalibrationFile = None,
    classes: shared.ClassesFile = None,
    regional_factor: shared.RegionalFactor = 0,
    intensity_law: shared.IntensityLaw = "lagomarsino",
    tables: shared.TablesFile = None,
) -> None:
    """Give or draw the fragility curves of a type or class, and its capacity against a demand."""
    parameters = dict(locals())
    from tierod.cli.answering import answer

    answer(tierod.curves, parameters)
