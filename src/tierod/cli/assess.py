"""`tierod assess`"""

from pathlib import Path
from typing import Annotated

import tierod
from tierod.cli import options as shared
from tierod.cli.options import OUTPUT, option


def assess(
    building: shared.BuildingFile,
    output: Annotated[
        list[Path] | None,
        option(
            "FILE",
            "The report as .html, .pdf or .docx; .json; the model as .vtk or .vtu; fragility "
            "curves as NRML, .xml. May repeat.",
            OUTPUT,
            "--output",
            "-o",
        ),
    ] = None,
    lang: shared.Lang = "en",
    json: shared.Json = False,
    scheduler: shared.Scheduler = None,
    grid: shared.GridFile = None,
    tables: shared.TablesFile = None,
) -> None:
    """Check one building at LV1, LV2 and LV3, as it stands and as strengthened."""
    from tierod.cli import console
    from tierod.cli.answering import conclude
    from tierod.formats.output.files import check_targets
    from tierod.report.building.verdict import verdict
    from tierod.report.documents.writers import check_extras
    from tierod.report.language import language

    outputs, words = output or [], language(lang)
    check_targets(outputs, tierod.Report.endings, [building, grid, tables])
    for path in outputs:
        check_extras(path.suffix)
    with console.progress_bar() as progress:
        report = tierod.assess(
            building, grid=grid, tables=tables, scheduler=scheduler, progress=progress
        )
        for path in outputs:
            progress(f"Writing {path}", 0)
            report.save(path, lang=lang)
    blocks = list(verdict(report._assessed))
    if "fragility" in report:
        from tierod.report.building.fragility import curves_grid

        blocks += curves_grid(report._assessed.standing)
    conclude(report, blocks, outputs, json, words)
