"""A building's verdict in the terminal."""

from collections.abc import Iterable

from rich.console import Console

from tierod.report.documents.blocks import Grid, Paragraph
from tierod.report.language import Language
from tierod.report.text import grid, print_lines


def print_blocks(console: Console, blocks: Iterable[Paragraph | Grid], lang: Language) -> None:
    for block in blocks:
        if isinstance(block, Grid):
            rows = ([lang(cell) for cell in row] for row in block.rows)
            console.print(grid([lang(cell) for cell in block.headings], rows, block.words))
        else:
            print_lines(console, [lang(block.text)], "bold" if block.style == "verdict" else "")
        console.print()
