"""`tierod budget`"""

import re
from pathlib import Path
from typing import Annotated

import tierod
from tierod.cli import options as shared
from tierod.cli.options import MODEL, decimal, option
from tierod.core.errors import InputError


def budget(
    inventory: shared.InventoryFile,
    amount: Annotated[str, option("MONEY", "The budget, in the currency of the costs.")],
    cost: Annotated[
        str | None, option("COLUMN", "Each row's cost of strengthening. Default: cost.")
    ] = None,
    benefit: Annotated[
        str | None, option("COLUMN", "The loss avoided, if you have your own figures.")
    ] = None,
    reduction: Annotated[
        float,
        decimal(
            "SHIFT", "What strengthening takes off the vulnerability index. Default: 0.16.", MODEL
        ),
    ] = 0.16,
    curves: Annotated[
        Path | None, option("FILE", "Hazard curves. Default: Italy's national grid.", MODEL)
    ] = None,
    calibration: shared.CalibrationFile = None,
    tables: shared.TablesFile = None,
    grid: shared.GridFile = None,
    soil: shared.Soil = None,
    output: shared.FigureOutputs = None,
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
) -> None:
    """Choose the buildings whose strengthening avoids the most loss within a budget."""
    parameters = dict(locals())
    from functools import partial

    from tierod.cli.answering import answer
    from tierod.cli.inventory_run import read
    from tierod.formats.output.files import check_targets

    if re.search(r"[.,]\d{3}(?!\d)", amount):
        raise InputError(f'Write --amount with no thousands mark, not as "{amount}".')
    check_targets(output or [], tierod.Answer.endings, [inventory])
    answer(partial(tierod.budget, read(parameters)), parameters)
