"""`tierod upgrade`"""

from pathlib import Path
from typing import Annotated

from tierod.cli import options as shared
from tierod.cli.options import option


def upgrade(
    building: shared.BuildingFile,
    output: Annotated[Path, option("FILE", "The file to write.", None, "--output", "-o")],
) -> None:
    """Write a building file in the newest format, keeping its comments and layout."""
    from tierod.cli import console
    from tierod.formats.upgrade import FORMAT
    from tierod.jobs.building import upgrade as job
    from tierod.report.text import print_lines

    result = job.upgrade(building, output)
    print_lines(console.messages(), result.warnings, "yellow")
    done = f"in format {FORMAT}" if result.has_changed else f"unchanged: it is of format {FORMAT}"
    print_lines(console.results(), [f"Wrote {output}, {done}."])
