"""`tierod scenario`"""

from pathlib import Path
from typing import Annotated

import tierod
from tierod.cli import options as shared
from tierod.cli.options import number, numbers, option, optional_number

EARTHQUAKE = "Earthquake (one of these, or else the inventory's intensity or pga column)"


def scenario(
    inventory: shared.InventoryFile,
    intensity: Annotated[
        str | None, option("I", "One intensity: 8, VIII or VII-VIII.", EARTHQUAKE)
    ] = None,
    pga: Annotated[
        str | None, option("G", "One peak ground acceleration, in g.", EARTHQUAKE)
    ] = None,
    shakemap: Annotated[Path | None, option("FILE", "A ShakeMap's grid.xml.", EARTHQUAKE)] = None,
    earthquake: Annotated[
        str | None, option("MAG,LON,LAT", "Magnitude and epicentre.", EARTHQUAKE)
    ] = None,
    output: shared.Outputs = None,
    by: shared.By = None,
    totals: shared.TotalsFile = None,
    decimal_comma: shared.DecimalComma = False,
    json: shared.Json = False,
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
    regional_factor: shared.RegionalFactor = "0",
    intensity_law: shared.IntensityLaw = "lagomarsino",
    tables: shared.TablesFile = None,
) -> None:
    """Rank an inventory's buildings by the damage that one earthquake does to them."""
    parameters = dict(locals())
    from tierod.cli.inventory_run import run

    run(
        lambda buildings, progress: tierod.scenario(
            buildings,
            intensity=intensity,
            pga=optional_number("--pga", pga),
            shakemap=shakemap,
            earthquake=None if earthquake is None else numbers("--earthquake", earthquake),
            intensity_law=intensity_law,
            regional_factor=number("--regional-factor", regional_factor),
            tables=tables,
            by=by or (),
            strict=strict,
            progress=progress,
        ),
        parameters,
    )
