import os
import shutil
import subprocess
import sys

import pytest
from pytest import approx
from support import CASES, write

from tierod.jobs.coefficients import catalogue, load_tables

INVENTORY = CASES / "inventory.csv"


def test_results_go_to_standard_output_and_the_understanding_to_standard_error(cli):
    done = cli("scenario", INVENTORY, "--intensity", "VIII")
    assert done.code == 0
    assert "1  Hill-top church" in done.out
    assert "church 2" in done.err
    assert "Columns:" in done.err


def test_json_is_one_object_with_the_promised_columns(cli):
    rows = cli("scenario", INVENTORY, "--pga", "0,17496", "--json").json["rows"]
    promised = "typology lon lat intensity pga vulnerability_index mean_damage p0 p5 rank status"
    assert set(promised.split()) <= set(rows[0])
    assert rows[0]["intensity"] == approx(8)  # 0.03 x 1.8^3 by eq. 7.14


def test_several_outputs_and_totals_are_written(cli, tmp_path):
    outputs = ("-o", "out/a.csv", "-o", "out/a.HTML", "--totals", "out/t.csv")
    assert (
        cli("scenario", INVENTORY, "--earthquake", "6.3,13.4,42.3", "--by", "level", *outputs).code
        == 0
    )
    assert {path.name for path in (tmp_path / "out").iterdir()} == {"a.csv", "a.HTML", "t.csv"}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["-o", "a.pdf"], ".gpkg"),
        (["-o", "mine.csv"], "is an input"),
        (["--by", "nmae"], 'Did you mean "name"'),
        (["--column", "typolgy=name"], 'Did you mean "typology"'),
        (["--column", "typology"], "="),
        (["--typology", "chruch"], 'Did you mean "church"'),
        (["--crs", "EPSG:0"], "not known"),
        (["--crs", "EPSG:32633"], "are degrees"),
        (["--encoding", "klingon"], "not known"),
        (["--regional-factor", "17"], "-0.5 to 0.5"),
        (["--vocabulary", "absent.yaml"], "no such file"),
    ],
)
def test_unusable_input_exits_2_with_the_mend(cli, tmp_path, arguments, message):
    shutil.copy(INVENTORY, tmp_path / "mine.csv")
    done = cli("scenario", "mine.csv", "--intensity", 8, *arguments)
    assert (done.code, done.out) == (2, "")
    assert message in done.err


def test_strict_names_the_line_of_the_first_fault_and_writes_nothing(cli, tmp_path):
    path = write(tmp_path / "a.csv", "Title\n\ntipo,nome\nTorre,A\n\nMulino,B\n")
    done = cli("scenario", path, "--intensity", 8, "--strict", "-o", "out.csv")
    assert done.code == 2
    assert "a.csv, line 6: unknown type: Mulino" in done.err
    assert not (tmp_path / "out.csv").exists()


def test_names_are_neither_markup_nor_control_codes_in_the_terminal(cli, tmp_path):
    path = write(tmp_path / "a.csv", "tipo,nome\nTorre,[/bold]\x1b[2J\n")
    done = cli("scenario", path, "--intensity", 8)
    assert "[/bold] [2J" in done.out


def test_the_demo_names_the_page_that_it_wrote(cli, tmp_path):
    done = cli("demo", "-o", "here")
    page = (tmp_path / "here" / "scenario.html").resolve()
    assert f"Open {page}" in done.out
    assert "Borgo Esempio" in page.read_text(encoding="utf-8")


@pytest.mark.parametrize("name", catalogue())
def test_a_printed_table_is_a_valid_override_of_itself(cli, tmp_path, name):
    table = catalogue()[name]
    read_back = load_tables(write(tmp_path / "t.yaml", cli("tables", name).out))[table]
    assert read_back.mark == "overridden"
    for row, values in table.rows.items():
        assert read_back[row] == approx(values, nan_ok=True)


def test_the_printed_vocabulary_is_a_valid_vocabulary(cli, tmp_path):
    words = write(tmp_path / "w.yaml", cli("vocabulary").out)
    assert cli("scenario", INVENTORY, "--intensity", 8, "--vocabulary", words, "--strict").code == 0


def run_process(*arguments, **environment):
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, check=True, env=os.environ | environment)


@pytest.mark.parametrize("command", [[], ["scenario"]])
def test_help_loads_no_numerical_library(command):
    imports = run_process("-X", "importtime", "-m", "tierod", *command, "--help").stderr.decode()
    loaded = {line.split("|")[-1].strip().split(".")[0] for line in imports.splitlines()}
    assert "typer" in loaded
    assert not loaded & {"numpy", "scipy", "polars", "numba", "matplotlib", "shapely", "pyproj"}


def test_a_terminal_gets_a_progress_bar(tmp_path):
    arguments = ["-m", "tierod", "scenario", INVENTORY, "--intensity", 8, "-o", tmp_path / "a.csv"]
    shown = run_process(*arguments, FORCE_COLOR="1", TERM="xterm", PYTHONUTF8="1").stderr.decode()
    assert "Assessing" in shown
    assert "━" in shown


def test_a_western_console_survives_greek_names(tmp_path):
    path = write(tmp_path / "a.csv", "name\nΝαός\n")
    done = run_process(
        "-m", "tierod", "scenario", path, "--intensity", 8, PYTHONIOENCODING="cp1252"
    )
    assert b"church" in done.stdout


def test_one_name_for_two_outputs_is_refused(cli, tmp_path):
    done = cli("scenario", INVENTORY, "--pga", 0.2, "-o", "r.csv", "--totals", tmp_path / "r.csv")
    assert (done.code, list(tmp_path.iterdir())) == (2, [])
    assert "two outputs" in done.err
