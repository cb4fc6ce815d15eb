"""What the commands that run over an inventory do before and after their calculation."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from tierod.cli import console
from tierod.cli.options import pairs
from tierod.formats.inventory.inventory import Inventory, read_inventory
from tierod.formats.openquake.job import JOB_FILES
from tierod.formats.output.files import check_apart, check_targets
from tierod.jobs.territory.result import ENDINGS, TABLE_ENDINGS, Result
from tierod.report.language import language
from tierod.report.summary import print_summary, print_understanding
from tierod.report.text import print_lines

_AS_TYPED = ("typology", "vocabulary", "crs", "swap_axes", "layer", "encoding", "decimal_mark")


def read(options: dict[str, Any]) -> Inventory:
    """The inventory. Takes it and its reading options out of a command's parameters."""
    return read_inventory(
        options.pop("inventory"),
        columns=pairs("--column", options.pop("column")),
        words=pairs("--word", options.pop("word")),
        **{name: options.pop(name) for name in _AS_TYPED},
    )


def run(job: Callable[..., Result], options: dict[str, Any]) -> None:
    """Read, calculate, save and print, as a command's parameters say."""
    outputs, totals, job_folder = (
        options.pop("output") or [],
        options.pop("totals"),
        options.pop("openquake", None),
    )
    decimal_comma, as_json = options.pop("decimal_comma"), options.pop("json")
    lang = language(options.pop("lang")).code
    inputs = [value for value in options.values() if isinstance(value, Path)]
    check_targets(outputs, ENDINGS, inputs)
    check_targets([totals] if totals else [], TABLE_ENDINGS, inputs)
    job_files = [job_folder / name for name in JOB_FILES] if job_folder else []
    check_targets(job_files, (".csv", ".xml", ".ini"), inputs)
    check_apart(outputs, [totals], job_files)

    with console.progress_bar() as progress:
        progress("Reading", 0)
        inventory = read(options)
        result = job(
            inventory, progress=progress, **{k: v for k, v in options.items() if v is not None}
        )
        for path in outputs:
            result.save(path, decimal_comma=decimal_comma, lang=lang, progress=progress)
        if totals:
            result.save_totals(totals, decimal_comma=decimal_comma)
        if job_folder:
            result.save_openquake(job_folder)
    show(result, [*outputs, *filter(None, [totals, job_folder])], as_json)


def show(result: Result, written: Iterable[Path], as_json: bool = False) -> None:
    print_understanding(console.messages(), result._outcome)
    if as_json:
        console.print_utf8(result.to_json())
        return
    print_summary(console.results(), result._outcome)
    lines = [f"Wrote {path}" for path in written]
    hint = "For a map and every row, add: -o map.html -o results.xlsx"
    print_lines(console.messages(), ["", *(lines or [hint])])
