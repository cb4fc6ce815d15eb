"""Drafts and examples set no rank, and one check has one figure."""

import re

import pytest
from pytest import approx
from support import CASES, write

import tierod
from tierod.formats.building_file import STARTERS

CHURCH = (CASES / "church.yaml").read_text()
GABLE = "lv2:\n  - {name: gable, kind: gable, masonry: brick, base: 6.6, length: 7, height: 2, "
HOUSE = (CASES / "house.yaml").read_text().partition("designs:")[0] + GABLE + "thickness: 0.45}\n"


def rows_of(blocks):
    rows = (row for block in blocks for row in block.get("rows", ()))
    cells = [["".join(text for text, _ in cell) for cell in row] for row in rows]
    return {name: figures for name, *figures in cells if name.startswith("LV")}


def test_a_draft_sets_no_rank_in_the_list_or_for_the_commands(bench):
    bench.add(name="Pieve", typology="church", file=CHURCH, drafts=["church"])
    row = bench.listed()[1]
    # Table 7.1's index of a church about which nothing is known.
    assert (row["vulnerability_index"], row["acceleration_factor"]) == (0.89, None)
    assert tierod.scenario(bench.path, intensity=8).table["vulnerability_index"][0] == 0.89
    assert tierod.rank(bench.path).table["status"][0] == "cannot be used: it is a draft"
    bench.edit(1, drafts=[])
    row = bench.listed()[1]
    assert row["vulnerability_index"] == approx(0.67 + 0.55 * 0.6629, abs=1e-4)
    assert row["acceleration_factor"] == approx(
        tierod.rank(bench.path).table["acceleration_factor"][0]
    )


@pytest.mark.parametrize("starter", sorted(STARTERS.glob("*.yaml")), ids=lambda path: path.stem)
def test_a_starter_is_known_for_an_example_until_its_values_are_confirmed(bench, starter):
    bench.add(name="Real", typology="church", file=starter.read_text(encoding="utf-8"))
    row = bench.listed()[1]
    assert (row["mark"], row["level"], row["acceleration_factor"]) == ("example", 0, None)
    assert "example values" in tierod.rank(bench.path).table["status"][0]
    parts = bench.call("GET", "/buildings/1")["examples"]
    bench.edit(1, own_values=[part["fingerprint"] for part in parts])
    assert bench.listed()[1]["mark"] is None


@pytest.mark.parametrize("name", ["church", "house", "mechanisms", "palace", "tower"])
def test_another_building_is_not_taken_for_an_example(bench, name):
    bench.add(name="Real", file=(CASES / f"{name}.yaml").read_text())
    assert bench.listed()[1]["mark"] is None


def test_the_forms_give_the_figures_of_the_whole_analysis_and_no_verdict_without_it(
    bench, tmp_path
):
    bench.finish(bench.call("POST", f"/buildings/{bench.add(name='House', file=HOUSE)}/analysis"))
    whole = rows_of(bench.call("GET", "/buildings/1")["results"])
    del whole["LV3 Equivalent frame"]
    assert {"LV1 Palace", "LV2 gable"} <= whole.keys()
    for focus in ("lv1", "lv2"):
        blocks = bench.call("POST", "/previews/file", {"text": HOUSE, "focus": focus})["blocks"]
        assert {name: rows_of(blocks)[name] for name in whole} == whole
        assert "verdict" not in [block.get("style") for block in blocks]
    alone = tierod.assess(write(tmp_path / "house.yaml", HOUSE))
    assert bench.listed()[1]["acceleration_factor"] == approx(alone["acceleration_factor"])
    bench.edit(1, file=HOUSE.replace("height: 2,", "height: 3,"))
    assert bench.listed()[1]["acceleration_factor"] is None


def test_a_churchs_form_does_not_pass_a_building_whose_facade_fails(bench):
    text = CHURCH.replace("ag: 0.25", "ag: 0.08") + (
        "masonry: {stone: {type: rubble}}\nlv2:\n  - {name: facade, kind: overturning, "
        "masonry: stone, length: 8, storeys: [{height: 14, thickness: 0.4}]}\n"
    )
    blocks = bench.call("POST", "/previews/file", {"text": text, "focus": "lv1"})["blocks"]
    assert float(rows_of(blocks)["LV1 Church"][2]) > 1
    assert re.match("Fail. It falls short", blocks[0]["text"][0][0])


def test_a_form_changes_only_its_own_value_in_a_file_as_it_was_typed(bench):
    text = CHURCH.replace("      1: {", "      Facade overturning: {").replace(
        "{ag: 0.25, soil: B}", "{AG: 0,25, Soil: b}  # from the plan"
    )
    data = bench.call("POST", "/previews/form", {"text": text})["data"]
    data["lv1"]["church"]["mechanisms"]["1"]["weight"] = "0.9"
    edited = bench.call("POST", "/previews/text", {"text": text, "data": data})["text"]
    assert edited == text.replace("overturning: {weight: 1", "overturning: {weight: 0.9")


def test_a_form_leaves_a_file_of_format_1_in_that_format(bench):
    data = bench.call("POST", "/previews/form", {"text": HOUSE})["data"]
    data["lv2"][0]["height"] = "2.5"
    edited = bench.call("POST", "/previews/text", {"text": HOUSE, "data": data})["text"]
    assert edited == HOUSE.replace("height: 2,", "height: 2.5,")


def test_a_church_counts_as_a_named_part_too(bench):
    text = "parts:\n  - {name: nave, lv1: {church: {mechanisms: {1: {devices: {catene: 3}}}}}}\n"
    bench.add(name="Pieve", typology="church", file=text)
    assert (bench.listed()[1]["vulnerability_index"], bench.record(1)["file"]) == (
        0.67,
        text.replace("catene", "ties"),
    )
