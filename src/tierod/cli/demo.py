"""`tierod demo`"""

from importlib.util import find_spec
from pathlib import Path
from typing import Annotated

import tierod
from tierod.cli.options import option

EXAMPLES = Path(tierod.__file__).with_name("examples")
EARTHQUAKE = (6.3, 13.42, 42.33)
REPORTS = {"l_shaped_palace": "en", "chiesa": "it", "pieve": "en"}


def demo(
    output: Annotated[
        Path, option("DIR", "The folder to fill. Default: tierod-demo.", None, "--output", "-o")
    ] = Path("tierod-demo"),
) -> None:
    """Run the shipped examples, and name the page to open."""
    from tierod.cli import console
    from tierod.cli.inventory_run import show
    from tierod.formats.output.files import write_text
    from tierod.report.text import print_lines

    # An example that is there already may hold the user's own changes.
    for example in EXAMPLES.iterdir():
        if example.is_file() and not (output / example.name).exists():
            write_text(output / example.name, example.read_text(encoding="utf-8"))

    inventory = output / "illustrative_valley.csv"
    written = [output / f"scenario{ending}" for ending in (".html", ".xlsx", ".gpkg")]
    result = tierod.scenario(inventory, earthquake=EARTHQUAKE, by="comune")
    for path in written:
        result.save(path)
    solids = {"basilica": "en"} if all(map(find_spec, ("meshio", "pymetis"))) else {}
    for name, lang in (REPORTS | solids).items():
        written.append(output / f"{name}.html")
        with console.progress_bar() as progress:
            tierod.assess(output / f"{name}.yaml", progress=progress).save(written[-1], lang=lang)
    show(result, written)

    earthquake = ",".join(map(str, EARTHQUAKE))
    lines = [
        "",
        "The buildings and the earthquake are invented. To run it yourself:",
        f"  tierod scenario {inventory} --earthquake {earthquake} --by comune -o map.html",
        f"  tierod assess {output / 'l_shaped_palace.yaml'} -o report.html",
        "",
        f"One building at every level: {(output / 'l_shaped_palace.html').resolve()}",
        f"A church that finds its own mechanisms: {(output / 'pieve.html').resolve()}",
        f"Open {written[0].resolve()}",
    ]
    print_lines(console.results(), lines)
