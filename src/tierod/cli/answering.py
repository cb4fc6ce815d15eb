"""What the commands that give one answer do before and after their calculation."""

from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

from tierod.cli import console
from tierod.cli.options import numbers
from tierod.formats.output.files import check_targets
from tierod.jobs.answer import Answer
from tierod.report.answers import print_answer
from tierod.report.building.terminal import print_blocks
from tierod.report.documents.blocks import Grid, Paragraph
from tierod.report.language import Language
from tierod.report.text import print_lines

_FOR_OUTPUT = ("output", "json", "decimal_comma")


def answer(
    job: Callable[..., Answer],
    options: Mapping[str, Any],
    lists: tuple[str, ...] = (),
    endings: tuple[str, ...] = Answer.endings,
) -> None:
    """Call a job with a command's parameters, of which `lists` hold several numbers each."""
    outputs = options.get("output") or []
    given = [*options.values(), *options.get("files", ()), *(options.get("records") or ())]
    check_targets(outputs, endings, [value for value in given if isinstance(value, Path)])
    result = job(
        **{
            name: numbers(f"--{name.replace('_', '-')}", value) if name in lists else value
            for name, value in options.items()
            if value is not None and name not in _FOR_OUTPUT
        }
    )
    for path in outputs:
        result.save(path, decimal_comma=options.get("decimal_comma", False))
    print_lines(console.messages(), result["warnings"], "yellow")
    if options["json"]:
        console.print_utf8(result.to_json())
    else:
        print_answer(console.results(), result)
        print_lines(console.messages(), (f"Wrote {path}" for path in outputs))


def conclude(
    result: Answer,
    blocks: Iterable[Paragraph | Grid],
    written: Iterable[Path],
    as_json: bool,
    lang: Language,
) -> None:
    """Print a job on buildings: its warnings, and then its JSON or its summary."""
    print_lines(console.messages(), map(lang, result["warnings"]), "yellow")
    if as_json:
        console.print_utf8(result.to_json())
    else:
        print_blocks(console.results(), blocks, lang)
        print_lines(console.messages(), (f"Wrote {path}" for path in written))
