"""`tierod serve`"""

import sys
from pathlib import Path
from typing import Annotated

import typer

from tierod.cli import options as shared
from tierod.cli.options import flag, option


def serve(
    register: Annotated[
        Path, typer.Argument(metavar="REGISTER", help="A .db file; it is made if absent.")
    ],
    port: Annotated[int, option("N", "Default: the register's own, or else any free one.")] = 0,
    no_browser: Annotated[bool, flag("--no-browser", "Only print the address.")] = False,
    grid: shared.GridFile = None,
) -> None:
    """Open the workbench in the browser: a register of monuments, with survey forms."""
    import webbrowser
    from threading import Thread

    from tierod.core.extras import require
    from tierod.formats.national_grid import find_grid
    from tierod.formats.output.files import check_targets
    from tierod.formats.register.store import ENDINGS

    require("workbench", "fastapi", "filelock", "uvicorn")
    check_targets([register], ENDINGS)
    find_grid(grid)
    from tierod.workbench.server import serve as run

    def announce(address: str) -> None:
        print(f"Open {address}\nStop with Ctrl-C.", flush=True)
        if not no_browser:
            Thread(target=webbrowser.open, args=(address,), daemon=True).start()

    run(register, port, grid, announce, lambda text: print(text, file=sys.stderr, flush=True))
