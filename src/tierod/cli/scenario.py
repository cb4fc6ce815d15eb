"""`tierod scenario`"""

from pathlib import Path
from typing import Annotated

import tierod
from tierod.cli import options as shared
from tierod.cli.options import GROUND, OUTPUT, decimal, numbers, option

EARTHQUAKE = "Earthquake (one of these, or else the inventory's intensity or pga column)"
SAMPLES = "Samples of a ShakeMap"


def scenario(
    inventory: shared.InventoryFile,
    intensity: Annotated[
        str | None, option("I", "One intensity: 8, VIII or VII-VIII.", EARTHQUAKE)
    ] = None,
    pga: Annotated[float | None, decimal("G", "One peak ground acceleration.", EARTHQUAKE)] = None,
    shakemap: Annotated[Path | None, option("FILE", "A ShakeMap's grid.xml.", EARTHQUAKE)] = None,
    earthquake: Annotated[
        str | None, option("MAG,LON,LAT", "Magnitude and epicentre.", EARTHQUAKE)
    ] = None,
    return_period: Annotated[
        float | None, decimal("YEARS", "Italy's national hazard.", EARTHQUAKE)
    ] = None,
    spectrum: Annotated[
        Path | None, option("FILE", "One spectrum: period, sa.", EARTHQUAKE)
    ] = None,
    fields: Annotated[
        Path | None, option("FILE", "OpenQuake's ground-motion fields.", EARTHQUAKE)
    ] = None,
    sites: Annotated[Path | None, option("FILE", "The sites of --fields.", EARTHQUAKE)] = None,
    samples: Annotated[int | None, option("N", "Draw this many, for percentiles.", SAMPLES)] = None,
    uncertainty: Annotated[
        Path | None, option("FILE", "Default: uncertainty.xml beside the map.", SAMPLES)
    ] = None,
    seed: Annotated[int, option("N", "Default: 1.", SAMPLES)] = 1,
    code: Annotated[
        str | None,
        option("NAME", "Take the PGA as on rock: ec8-type1, ec8-type2, opcm3274.", GROUND),
    ] = None,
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
    openquake: Annotated[
        Path | None, option("DIR", "Also write a job for OpenQuake.", OUTPUT)
    ] = None,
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
    """Rank an inventory's buildings by the damage that one earthquake does to them."""
    parameters = dict(locals())
    from tierod.cli.inventory_run import run

    if earthquake is not None:
        parameters["earthquake"] = numbers("--earthquake", earthquake)
    run(tierod.scenario, parameters)
