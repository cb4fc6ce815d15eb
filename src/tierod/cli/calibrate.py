"""`tierod calibrate`"""

from pathlib import Path
from typing import Annotated

import typer

import tierod
from tierod.cli import options as shared
from tierod.cli.options import MODEL, OUTPUT, option


def calibrate(
    inventory: Annotated[
        Path,
        typer.Argument(metavar="SURVEY", help="An inventory with damage, and intensity or pga."),
    ],
    output: Annotated[
        list[Path] | None,
        option(
            "FILE",
            ".yaml or .json for --calibration; .png, .svg, .pdf or .csv. May repeat.",
            OUTPUT,
            "--output",
            "-o",
        ),
    ] = None,
    json: shared.Json = False,
    term: Annotated[
        list[str] | None, option("COLUMN", "A further column to try. May repeat.", MODEL)
    ] = None,
    intensity_law: shared.IntensityLaw = "lagomarsino",
    tables: shared.TablesFile = None,
    column: shared.Column = None,
    typology: shared.Typology = None,
    word: shared.Word = None,
    vocabulary: shared.VocabularyFile = None,
    crs: shared.Crs = None,
    swap_axes: shared.SwapAxes = False,
    layer: shared.Layer = None,
    encoding: shared.Encoding = None,
    decimal_mark: shared.DecimalMark = None,
) -> None:
    """Fit the macroseismic method to a survey of observed damage."""
    parameters = dict(locals())
    from tierod.cli.answering import answer
    from tierod.cli.inventory_run import read
    from tierod.formats.output.files import check_targets
    from tierod.jobs.territory.calibrate import Calibrated

    check_targets(output or [], Calibrated.endings, [inventory])
    parameters |= {"survey": read(parameters), "terms": parameters.pop("term")}
    answer(tierod.calibrate, parameters, endings=Calibrated.endings)
