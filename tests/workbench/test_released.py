"""register_1.db, export_1.zip and register_1_answers.json were made by release 706ccb4."""

import io
import json
import sqlite3
import zipfile
from contextlib import closing

import pytest
from pytest import approx
from support import CASES, WorkbenchInProcess

import tierod
from tierod.building.basis.church_form import FORM
from tierod.core.spec import key_of
from tierod.formats.register.church_items import ITEMS

ANSWERS = json.loads((CASES / "register_1_answers.json").read_text(encoding="utf-8"))
TABLES = (
    "buildings",
    "versions",
    "files",
    "settings",
    "bin",
    "operations",
    "changes",
    "unsaved",
    "results",
)


def rows_of(path, table, columns="*"):
    with closing(sqlite3.connect(path)) as database:
        return set(database.execute(f"SELECT {columns} FROM {table}"))


def only_the_fields_of(old, new):
    if isinstance(old, dict):
        return {key: only_the_fields_of(value, new[key]) for key, value in old.items()}
    if isinstance(old, list):
        return [only_the_fields_of(*pair) for pair in zip(old, new, strict=True)]
    return new


def restore(bench, content):
    return bench.finish(bench.call("POST", "/register", bench.upload("r.zip", content)))


def test_a_migration_keeps_every_save_and_leaves_a_backup_of_the_old_file(released):
    with WorkbenchInProcess(released) as bench:
        [backup] = bench.call("GET", "/register")["backups"]
        assert bench.call("GET", "/collections")[0]["name"] == "valle/2024"
    for table in TABLES[:4]:
        old = rows_of(CASES / "register_1.db", table)
        assert rows_of(released.parent / backup["file"], table) == old
    saves = (("buildings", "id, version, record"), ("versions", "building, version, record"))
    before, after = (
        set().union(*(rows_of(path, *source) for source in saves))
        for path in (CASES / "register_1.db", released)
    )
    assert [save[:2] for save in after - before] == [(3, 3)]
    assert before < after
    assert rows_of(released, "files") == rows_of(CASES / "register_1.db", "files")


def test_its_routes_answer_as_they_did(released):
    with WorkbenchInProcess(released) as bench:
        # The release counted one item of this church twice. Put it back at the top, as it was.
        bench.edit(3, file=bench.record(3)["file"].replace("thrusts: 2", "thrusts: 3"))
        for path, old in ANSWERS.items():
            assert only_the_fields_of(old, bench.call("GET", path)) == old, path
        assert bench.call("GET", "/buildings/1")["results_are_old"]
        digest = bench.record(1)["photographs"][0]["digest"]
        assert bench.client.get(f"/photographs/{digest}").content.startswith(b"\xff\xd8")
        for path in ("/ranking.csv", "/ranking.gpkg", "/buildings/1/report.docx"):
            assert "attachment" in bench.client.get(path).headers["content-disposition"]
        assert bench.listed()[1]["acceleration_factor"] is not None
        assert not bench.call("GET", "/buildings/1")["results_are_old"]
        assert (bench.listed()[1]["outcome"], bench.listed()[4]["mark"]) == ("E", "example")


def test_a_command_reads_an_old_register_without_changing_it(released):
    table = tierod.scenario(released, intensity=8).table
    assert table["church_index"].cast(float)[2] == approx(2 / 6 + 0.5)
    assert released.read_bytes() == (CASES / "register_1.db").read_bytes()
    assert {"mark", "outcome", "file_digest"}.isdisjoint(table.columns)


def test_an_old_export_gives_the_same_buildings_as_its_register(released, bench):
    assert restore(bench, (CASES / "export_1.zip").read_bytes())["state"] == "done"
    with WorkbenchInProcess(released):
        columns = "id, key, version, record, imported"
        assert {row[:3] for row in rows_of(bench.path, "buildings", columns)} == {
            row[:3] for row in rows_of(released, "buildings", columns)
        }
    with WorkbenchInProcess(released) as migrated:
        for number in range(1, 6):
            assert bench.record(number) == migrated.record(number)
    assert rows_of(bench.path, "files") < rows_of(released, "files")
    assert len(rows_of(bench.path, "versions")) == len(rows_of(released, "versions"))


def test_an_item_judged_in_two_languages_counts_once_and_is_shown(released):
    with WorkbenchInProcess(released) as bench:
        record = bench.record(3)
        assert list(bench.listed(show="to_review")) == [3]
        shown = bench.call("POST", "/previews/file", {"text": record["file"]})
    # Eq. 5.14 with one mechanism of score 2.
    assert shown["church_index"] == approx(2 / 6 + 0.5)
    assert record["doubled_items"] == [
        {
            "mechanism": "1",
            "side": "vulnerability",
            "item": "thrusts",
            "entries": {"spinte": "2", "thrusts": "2"},
            "kept": "2",
        }
    ]


def test_labels_become_keys_at_any_save_and_the_more_cautious_judgement_stays(bench):
    text = """lv1:
  church:
    mechanisms:
      1:  # seen from the square
        vulnerability: {spinte: 3, thrusts: 1, my own: 1}
        devices: {catene longitudinali: 3, lengthwise ties: 1}
"""
    assert bench.record(bench.add(name="Pieve", file=text))["file"] == text.replace(
        "spinte: 3, thrusts: 1", "thrusts: 3"
    ).replace("catene longitudinali: 3, lengthwise ties", "lengthwise_ties")


def test_every_item_of_the_form_still_has_its_stored_key():
    prompts = (text for entry in FORM.values() for text in (entry.indicators, entry.devices))
    assert {key_of(item) for text in prompts for item in text.split("; ")} == {*ITEMS} - {"other"}


@pytest.fixture
def busy(released):
    """With something in every table."""
    with WorkbenchInProcess(released) as bench:
        bench.bring_in("id,name,type\n1,Rocca,fortino\n", words={"fortino": "castle"})
        bench.edit(2, photographs=[bench.photograph(taken="2019:05:04 10:00:00")], file="a: 1\r\n")
        bench.call("POST", "/buildings/2/merge", {"other": 6})
        bench.call("DELETE", "/buildings/4")
        bench.call("PUT", "/unsaved/one", {"building": 1, "name": "Pieve", "typing": "{}"})
        bench.served.note_missing_figures(lambda *_: None)
        yield bench


def test_an_export_restores_every_table_and_what_can_be_undone(busy, bench):
    assert restore(bench, busy.client.get("/register.zip").content)["state"] == "done"
    for table in TABLES[1:]:
        assert rows_of(bench.path, table) == rows_of(busy.path, table) != set(), table
    assert bench.served.register.everything() == busy.served.register.everything()
    for path in ("/overview", "/buildings/1", "/imports/settings?collection=list"):
        assert bench.call("GET", path) == busy.call("GET", path)
    assert bench.call("GET", "/buildings/1")["results"]
    bench.call("POST", "/bin/6/restoration")
    assert bench.record(6)["name"] == "Rocca"


@pytest.mark.parametrize(
    "lost", ["photographs/", "files/", "buildings/", "register.j", "register.g"]
)
def test_an_export_that_has_lost_a_part_restores_nothing(busy, bench, lost):
    whole = zipfile.ZipFile(io.BytesIO(busy.client.get("/register.zip").content))
    with zipfile.ZipFile(content := io.BytesIO(), "w") as partial:
        for name in whole.namelist():
            if not name.startswith(lost):
                partial.writestr(name, whole.read(name))
    assert "has lost or changed" in restore(bench, content.getvalue())["error"]
    assert [table for table in TABLES if rows_of(bench.path, table)] == []
