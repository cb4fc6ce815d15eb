import re
import runpy
import shlex
import shutil
import subprocess
import sys

import numpy as np
import pytest
from support import ROOT, Workbench, write

import tierod

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
INVENTORY = "tierod-demo/illustrative_valley.csv"
# How to try a page's YAML, where it is not a building file.
OPTIONS = {
    "coefficients": "--tables",
    "inventories": "--vocabulary",
    "risk-and-calibration": "--calibration",
}


# What a page's excerpt of a building file leaves out.
REST = """name: Excerpt
site: {ag: 0.2, soil: B}
masonry: {stone: {type: split_stone}, ashlar: {type: ashlar}, brick: {type: solid_brick}}
lv1: {tower: {masonry: stone, sectors: [{height: 15, x: 5, y: 5, thickness: 1}]}}
"""


def write_users_files(page, folder):
    """Stand-ins for the measurements that a page's commands name."""
    if profile := re.search(r"(?s)```csv\n(.*?)```", page.read_text(encoding="utf-8")):
        write(folder / "soil.csv", profile[1])
    times, noise = np.arange(6000) / 100, np.random.default_rng(0).normal(0, 0.05, (3, 6000))
    np.savetxt(
        folder / "top.csv", np.column_stack([times, noise[0] + np.sin(20 * times)]), delimiter=","
    )
    for name, values in zip("cab", noise[:, :1000], strict=True):
        header = "PEER\nInvented\nACCELERATION TIME SERIES IN UNITS OF G\nNPTS= 1000, DT= .01 SEC"
        np.savetxt(folder / f"{name}.AT2", values, header=header, comments="")


def snippets(page):
    return re.findall(r"(?ms)^```(sh|python|yaml)\n(.*?)^```", page.read_text(encoding="utf-8"))


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    folder = tmp_path_factory.mktemp("demo")
    subprocess.run(
        [sys.executable, "-m", "tierod", "demo", "-o", folder], check=True, capture_output=True
    )
    return folder


@pytest.mark.xdist_group("docs")
@pytest.mark.parametrize(
    "page", [page for page in PAGES if snippets(page)], ids=lambda page: page.stem
)
def test_every_command_and_snippet_runs(page, demo, cli, tmp_path):
    shutil.copytree(demo, tmp_path / "tierod-demo")
    write_users_files(page, tmp_path)
    for language, text in snippets(page):
        if language == "python":
            exec(text, {})
            continue
        if language == "yaml":
            option = OPTIONS.get(page.stem)
            write(tmp_path / "snippet.yaml", text if option or "site:" in text else REST + text)
            text = (
                f"tierod scenario {INVENTORY} --pga 0.2 {option} snippet.yaml"
                if option
                else "tierod assess snippet.yaml"
            )
        for line in text.splitlines():
            program, command, *arguments = shlex.split(line, comments=True)
            assert program == "tierod"
            if command == "serve":
                with Workbench(*arguments) as bench:
                    assert bench.call("GET", "/overview")["count"] == 0
            else:
                done = cli(command, *arguments)
                assert done.code == 0, f"{line}\n{done.err}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_every_link_leads_somewhere(page):
    links = re.findall(r"\]\((?!http)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []


def test_the_page_of_coefficients_lists_todays_tables():
    tool = runpy.run_path(ROOT / "tools" / "make_coefficients_page.py")
    assert tool["PAGE"].read_text(encoding="utf-8") == tool["page"]()


def test_the_architecture_page_names_every_folder_and_the_python_page_every_name():
    folders = {path.name for path in (ROOT / "src" / "tierod").iterdir() if path.is_dir()}
    named = re.findall(
        r"(?m)^  (\w+)/", (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    )
    assert set(named) == folders - {"__pycache__"}
    page = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    assert [name for name in tierod.__all__ if f"`{name}`" not in page] == ["__version__"]
