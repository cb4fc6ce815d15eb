"""`tierod new`"""

from pathlib import Path
from typing import Annotated

import typer

from tierod.cli.options import option
from tierod.core.errors import InputError, one_of


def new(
    kind: Annotated[
        str,
        typer.Argument(
            metavar="KIND", help="church, tower, palace, mechanisms or frame; or schema."
        ),
    ],
    output: Annotated[
        Path | None, option("FILE", "Default: KIND.yaml.", None, "--output", "-o")
    ] = None,
) -> None:
    """Write a commented building file to start from, or the JSON Schema of such files."""
    from tierod.cli import console
    from tierod.formats.building_file import SCHEMA, STARTERS
    from tierod.formats.output.files import check_targets, write_text
    from tierod.report.text import print_lines

    kind = one_of(
        "The kind", kind, [*sorted(path.stem for path in STARTERS.glob("*.yaml")), "schema"]
    )
    source = STARTERS / (SCHEMA if kind == "schema" else f"{kind}.yaml")
    target = output or Path(source.name)
    check_targets([target], (".json",) if kind == "schema" else (".yaml", ".yml"))
    if target.exists():
        raise InputError(f"{target} exists already; name another file with -o.")
    write_text(target, source.read_text(encoding="utf-8"))
    advice = "" if kind == "schema" else f". Edit it, then: tierod assess {target} -o report.html"
    print_lines(console.results(), [f"Wrote {target}{advice}"])
