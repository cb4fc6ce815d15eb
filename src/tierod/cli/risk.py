"""`tierod risk`"""

from pathlib import Path
from typing import Annotated

import tierod
from tierod.cli import options as shared
from tierod.cli.options import decimal, option


def risk(
    inventory: shared.InventoryFile,
    curves: Annotated[
        Path | None, option("FILE", "Hazard curves. Default: Italy's national grid.")
    ] = None,
    years: Annotated[float, decimal("YEARS", "The period for the chances. Default: 50.")] = 50,
    grid: shared.GridFile = None,
    soil: shared.Soil = None,
    topography: shared.Topography = "T1",
    output: shared.Outputs = None,
    by: shared.By = None,
    rank_by: shared.RankBy = "damage",
    totals: shared.TotalsFile = None,
    lang: shared.Lang = "en",
    decimal_comma: shared.DecimalComma = False,
    json: shared.Json = False,
    scheduler: shared.Scheduler = None,
    column: shared.Column = None,
    typology: shared.Typology = None,
    word: shared.Word = None,
    vocabulary: shared.VocabularyFile = None,
    crs: shared.Crs = None,
    swap_axes: shared.SwapAxes = False,
    layer: shared.Layer = None,
    encoding: shared.Encoding = None,
    decimal_mark: shared.DecimalMark = None,
    strict: shared.Strict = False,
    method: shared.Method = "macroseismic",
    fragility: shared.FragilityFile = None,
    calibration: shared.CalibrationFile = None,
    classes: shared.ClassesFile = None,
    regional_factor: shared.RegionalFactor = 0,
    intensity_law: shared.IntensityLaw = "lagomarsino",
    tables: shared.TablesFile = None,
) -> None:
    """Rank an inventory's buildings by their yearly rates of damage and loss."""
    parameters = dict(locals())
    from tierod.cli.inventory_run import run

    run(tierod.risk, parameters)
