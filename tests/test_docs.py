import re
import runpy
import shlex
import shutil
import subprocess
import sys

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
    for language, text in snippets(page):
        if language == "python":
            exec(text, {})
            continue
        if language == "yaml":
            write(tmp_path / "snippet.yaml", text)
            option = OPTIONS.get(page.stem)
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
