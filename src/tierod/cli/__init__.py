"""The command line: one file a command, which parses, calls and prints."""

import atexit
import gc
import io
import sys
from typing import Annotated

import typer

from tierod.cli import (
    assess,
    budget,
    calibrate,
    curves,
    demo,
    improve,
    life,
    new,
    rank,
    record,
    risk,
    scenario,
    serve,
    site,
    tables,
    upgrade,
    vibration,
    vocabulary,
)
from tierod.core.errors import InputError
from tierod.core.version import VERSION

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
for module in (
    demo,
    scenario,
    risk,
    calibrate,
    curves,
    budget,
    new,
    assess,
    improve,
    rank,
    upgrade,
    serve,
    site,
    record,
    vibration,
    life,
    tables,
    vocabulary,
):
    app.command()(getattr(module, module.__name__.rpartition(".")[2]))


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"tierod {VERSION}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """Seismic assessment of historic masonry buildings. Start with: tierod demo"""


def _spare_the_collector() -> None:
    """Scanning the libraries' objects, as they load and at exit, takes a tenth of a short run."""
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)


def main(arguments: list[str] | None = None) -> None:
    if arguments is None:
        _spare_the_collector()
    for stream in (sys.stdout, sys.stderr):
        # A Windows console in a Western code page cannot show a Greek name.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    try:
        app(arguments, prog_name="tierod")
    except InputError as error:
        from tierod.cli.console import print_error

        print_error(str(error))
        sys.exit(2)
