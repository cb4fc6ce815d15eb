"""What the commands that run over an inventory do before and after their calculation."""

from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

from tierod.cli import console
from tierod.cli.options import pairs
from tierod.core.progress import Progress
from tierod.formats.inventory.inventory import Inventory, read_inventory
from tierod.formats.output.files import check_targets
from tierod.jobs.result import ENDINGS, TABLE_ENDINGS, Result
from tierod.report.summary import print_summary, print_understanding
from tierod.report.text import print_lines

_AS_TYPED = ("typology", "vocabulary", "crs", "swap_axes", "layer", "encoding", "decimal_mark")


def read(path: Path, options: Mapping[str, Any]) -> Inventory:
    """The inventory, read with the reading options among a command's parameters."""
    return read_inventory(
        path,
        columns=pairs("--column", options["column"]),
        words=pairs("--word", options["word"]),
        **{name: options[name] for name in _AS_TYPED},
    )


def run(job: Callable[[Inventory, Progress], Result], options: Mapping[str, Any]) -> None:
    """Read, calculate, save and print, as a command's parameters say."""
    outputs, totals = options["output"] or [], options["totals"]
    inputs = [v for name, v in options.items() if isinstance(v, Path) and name != "totals"]
    check_targets(outputs, ENDINGS, inputs)
    check_targets([totals] if totals else [], TABLE_ENDINGS, [*inputs])

    with console.progress_bar() as progress:
        progress("Reading", 0)
        result = job(read(options["inventory"], options), progress)
        for path in outputs:
            result.save(path, decimal_comma=options["decimal_comma"], progress=progress)
        if totals:
            result.save_totals(totals, decimal_comma=options["decimal_comma"])
    show(result, [*outputs, *filter(None, [totals])], options["json"])


def show(result: Result, written: Iterable[Path], as_json: bool = False) -> None:
    print_understanding(console.messages(), result._outcome)
    if as_json:
        console.print_utf8(result.to_json())
        return
    print_summary(console.results(), result._outcome)
    lines = [f"Wrote {path}" for path in written]
    hint = "For a map and every row, add: -o map.html -o results.xlsx"
    print_lines(console.messages(), ["", *(lines or [hint])])
