"""Results go to standard output; progress, warnings and errors to standard error."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from rich.console import Console

from tierod.core.progress import Progress, silent
from tierod.report.text import print_lines


def results() -> Console:
    return Console(highlight=False)


def messages() -> Console:
    return Console(stderr=True, highlight=False)


def print_error(message: str) -> None:
    print_lines(messages(), f"Error: {message}".split("\n"), "red")


def print_utf8(text: str) -> None:
    """For JSON and other files sent to standard output, whatever the console's code page."""
    sys.stdout.flush()
    sys.stdout.buffer.write(text.rstrip("\n").encode() + b"\n")
    sys.stdout.buffer.flush()


@contextmanager
def progress_bar() -> Iterator[Progress]:
    console = messages()
    if not console.is_terminal:
        yield silent
        return

    from rich import progress

    columns = progress.TextColumn("{task.description}", markup=False), progress.BarColumn()
    with progress.Progress(
        *columns, progress.TimeElapsedColumn(), console=console, transient=True
    ) as bar:
        task = bar.add_task("Starting", total=1)
        yield lambda stage, done: bar.update(
            task, description=stage, completed=done, refresh=not done
        )
