"""Text in the terminal. Users' words are never read as markup or control codes."""

import re
from collections.abc import Iterable, Sequence

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text


def text(words: object, style: str = "") -> Text:
    return Text(re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", str(words)), style=style)


def print_lines(console: Console, lines: Iterable[object], style: str = "") -> None:
    for line in lines:
        console.print(text(line, style), soft_wrap=True)


def grid(
    headings: Sequence[str], rows: Iterable[Sequence[object]], left: Sequence[int] = (0,)
) -> Table:
    """A table of figures; the columns in `left` hold words."""
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False, collapse_padding=True)
    for i, heading in enumerate(headings):
        table.add_column(text(heading), justify="left" if i in left else "right", overflow="fold")
    for row in rows:
        table.add_row(*map(text, row))
    return table
