"""`tierod improve`"""

from pathlib import Path
from typing import Annotated

import tierod
from tierod.cli import options as shared
from tierod.cli.options import OUTPUT, decimal, option


def improve(
    building: shared.BuildingFile,
    target: Annotated[float | None, decimal("FACTOR", "The acceleration factor to reach.")] = None,
    life: Annotated[float | None, decimal("YEARS", "Or the nominal life to reach.")] = None,
    by: Annotated[
        str, option("WHAT", "Keep this least: invasiveness (default) or cost.")
    ] = "invasiveness",
    output: Annotated[
        list[Path] | None,
        option(
            "FILE",
            ".yaml: the building with the design; .png, .svg or .pdf: the curve; .csv, .json.",
            OUTPUT,
            "--output",
            "-o",
        ),
    ] = None,
    lang: shared.Lang = "en",
    json: shared.Json = False,
    grid: shared.GridFile = None,
    tables: shared.TablesFile = None,
) -> None:
    """Find the least invasive set of interventions that reaches a target."""
    from tierod.cli import console
    from tierod.cli.answering import conclude
    from tierod.formats.design_text import as_yaml
    from tierod.formats.output.files import check_targets
    from tierod.jobs.building.improve import Improved
    from tierod.report.language import language

    outputs, words = output or [], language(lang)
    check_targets(outputs, Improved.endings, [building, grid, tables])
    with console.progress_bar() as progress:
        result = tierod.improve(
            building,
            target=target,
            life=life,
            by=by,
            lang=lang,
            grid=grid,
            tables=tables,
            progress=progress,
        )
    assert isinstance(result, Improved)
    for path in outputs:
        result.save(path)
    conclude(result, result._improvement.blocks(), outputs, json, words)
    if not json and result["design"]["interventions"]:
        console.print_utf8(as_yaml({"designs": [result["design"]]}))
