"""Imports show what they will do, mix nothing up, and can be undone."""

import pytest
from pytest import approx
from support import DATA, needs_data

HEAD = "id,name,comune,type,lon,lat\n"
ALTO = HEAD + "1,San Pietro,Alto,church,13.4,42.3\n2,Santa Maria,Alto,church,13.41,42.3\n"
BASSO = HEAD + "1,San Pietro,Basso,church,13.4,42.4\n2,San Rocco,Basso,church,13.41,42.4\n"
METRES_A_DEGREE = 111_195
"""Of latitude, on a sphere of radius 6,371 km."""


def plan(bench, text, **options):
    return bench.call("POST", "/imports/preview", bench.upload("list.csv", text) | options)["plan"]


def counts(bench, text, **options):
    return {name: n for name, n in plan(bench, text, **options)["counts"].items() if n}


def names(bench):
    return {number: (row["name"], row["municipality"]) for number, row in bench.listed().items()}


def undo_last(bench):
    operations = bench.call("GET", "/operations")["rows"]
    last = next(one for one in operations if one["kind"] == "import" and not one["undone"])
    return bench.call("POST", f"/operations/{last['number']}/undo")


def test_the_preview_names_what_is_added_renamed_moved_and_overwritten(bench):
    bench.bring_in(ALTO + "3,Torre,Alto,tower,13.5,42.3\n4,Rocca,Alto,castle,13.6,42.3\n")
    bench.edit(2, typology="monastery")
    text = HEAD + (
        "1,Chiesa di S. Pietro,Alto,church,13.4,42.301\n2,Santa Maria,Alto,palace,13.41,42.3\n"
        "3,Torre,Alto,tower,13.5,42.3\n5,Duomo,Alto,church,13.7,42.3\n"
    )
    assert counts(bench, text) == dict.fromkeys(
        ("added", "renamed", "moved", "overwritten", "unchanged", "absent"), 1
    ) | {"updated": 2}
    retyped, moved = plan(bench, text)["updated"]
    assert (retyped["overwrites"], moved["metres"]) == (["typology"], approx(111.195, abs=0.01))
    assert bench.record(1)["name"] == "San Pietro"


def test_a_second_towns_rows_never_take_the_first_towns_churches(bench):
    bench.bring_in(ALTO)
    bench.edit(1, history="Surveyed", photographs=[bench.photograph()])
    first = bench.record(1)
    assert [row["metres"] for row in plan(bench, BASSO)["other"]] == approx(
        [0.1 * METRES_A_DEGREE] * 2, abs=1
    )
    assert bench.bring_in(BASSO) == {"added": 2, "updated": 0, "unchanged": 0, "added_apart": 2}
    assert (bench.record(1), "history" in bench.record(3)) == (first, False)
    for text in (BASSO, ALTO):
        assert bench.bring_in(text) == {"added": 0, "updated": 0, "unchanged": 2}


@pytest.mark.parametrize(
    ("before", "after", "is_doubtful"),
    [
        ("Chiesa di San Pietro,Alto,13.4,42.3", "Chiesa di San Paolo,Alto,13.4,42.3", True),
        ("Torre 1,Alto,13.4,42.3", "Torre 12,Alto,13.4,42.3", True),
        ("San Pietro,Alto,,", "San Pietro,Basso,,", True),
        (",,13.4,42.3", ",,13.4,42.31", True),
        ("Sant'Antonio Abbate,Alto,13.4,42.3", "SANT ANTONIO ABATE,Alto,13.4,42.3", False),
        ("San Pietro,Alto,13.4,42.3", "San Pietro,Terre Unite,13.4,42.3", False),
        ("San Pietro,Alto,,", "San Pietro,Alto,13.4,42.3", False),
    ],
)
def test_a_correction_is_told_from_another_building(bench, before, after, is_doubtful):
    text = "id,type,name,comune,lon,lat\n9,tower,Mastio,Alto,13,42\n1,church,{}\n"
    bench.bring_in(text.format(before))
    assert ("other" in counts(bench, text.format(after))) == is_doubtful


def test_a_namesake_with_no_place_is_doubted_in_a_list_of_other_buildings(bench):
    text = "id,name,occupants\n1,San Rocco,{}\n2,{},1\n3,{},1\n"
    bench.bring_in(text.format(5, "Duomo", "Pieve"))
    assert counts(bench, text.format(9, "Duomo", "Pieve")) == {"updated": 1, "unchanged": 2}
    assert counts(bench, text.format(9, "Abbazia", "Oratorio")) == {"other": 3}


def test_a_list_that_has_lost_its_names_renames_nothing(bench):
    bench.bring_in(ALTO)
    bench.bring_in("id,type\n1,tower\n")
    assert [bench.record(1)[key] for key in ("name", "typology", "lon")] == [
        "San Pietro",
        "tower",
        13.4,
    ]


def test_each_doubtful_row_goes_as_it_was_decided(bench):
    bench.bring_in(ALTO)
    done = bench.bring_in(BASSO, by_doubt={"other": "skip"}, by_key={"list/1": "update"})
    assert (done["updated"], done["left_out"]) == (1, 1)
    assert names(bench) == {1: ("San Pietro", "Basso"), 2: ("Santa Maria", "Alto")}


def test_surveys_follow_their_buildings_when_a_list_is_renumbered(bench):
    bench.bring_in(ALTO)
    bench.edit(1, history="Of San Pietro")
    shifted = ALTO.replace("\n2,", "\n3,").replace("\n1,", "\n2,") + "1,Duomo,Alto,church,13,42\n"
    assert counts(bench, shifted) == {"twin": 2, "added": 1}
    bench.bring_in(shifted, by_doubt={"twin": "update"})
    assert [name for _, (name, _) in sorted(names(bench).items())] == [
        "San Pietro",
        "Santa Maria",
        "Duomo",
    ]
    assert (bench.record(1)["history"], counts(bench, shifted)) == (
        "Of San Pietro",
        {"unchanged": 3},
    )
    undo_last(bench)
    assert counts(bench, ALTO) == {"unchanged": 2}


def test_a_building_added_by_hand_keeps_what_was_typed_when_its_row_comes(bench):
    bench.add(name="San Pietro", place="Alto", typology="monastery")
    bench.bring_in(ALTO, by_doubt={"twin": "update"})
    record = bench.record(1)
    assert (record["typology"], record["lon"], len(names(bench))) == ("monastery", 13.4, 2)


@needs_data
def test_the_sicilian_castles_under_another_identifier_are_not_doubled(bench):
    text = (DATA / "inventories/it_sicilia_castelli.csv").read_bytes()
    assert bench.bring_in(text)["added"] == 123
    other = {"columns": {"id": "OBJECTID"}}
    assert counts(bench, text, **other) == {"twin": 123}
    assert bench.bring_in(text, **other)["left_out"] == 123
    bench.bring_in(text, **other, by_doubt={"twin": "add"})
    assert bench.call("GET", "/overview")["count"] == 246
    bench.call("POST", "/collections/merge", {"source": "list", "target": "list"})
    assert bench.call("GET", "/overview")["count"] == 123


def test_an_import_is_refused_if_the_register_has_changed_since_its_preview(bench):
    shown = plan(bench, BASSO)["fingerprint"]
    bench.bring_in(ALTO)
    order = bench.upload("list.csv", BASSO) | {
        "fingerprint": shown,
        "by_doubt": {"other": "update"},
    }
    assert "has changed" in bench.finish(bench.call("POST", "/imports", order))["error"]
    assert bench.record(1)["place"] == "Alto"


def test_undoing_an_import_keeps_what_has_been_done_since(bench):
    bench.bring_in(ALTO, words={"pieve": "church"})
    first = bench.record(1)
    more = "3,Duomo,Basso,church,13.7,42.3\n4,Torre,Basso,tower,13.8,42.3\n"
    bench.bring_in(BASSO + more, by_doubt={"other": "update"})
    bench.edit(1, history="Later")
    bench.edit(3, history="Later")
    assert "later imports" in bench.refusal("POST", "/operations/1/undo")
    assert undo_last(bench) == {"binned": 1, "kept": 1, "reverted": 2, "restored": 0}
    assert bench.record(1) == first | {"history": "Later"}
    assert bench.call("GET", "/imports/settings", collection="list") == {
        "words": {"pieve": "church"}
    }
    assert "already" in bench.refusal("POST", "/operations/2/undo")
    assert counts(bench, ALTO) == {"unchanged": 2, "absent": 1}
    undo_last(bench)
    assert set(names(bench)) == {1, 3}


def test_a_deleted_building_stays_deleted_but_a_deleted_collection_can_come_again(bench):
    bench.bring_in(ALTO)
    bench.call("DELETE", "/buildings/2")
    assert counts(bench, ALTO) == {"unchanged": 1, "in_bin": 1}
    bench.call("POST", "/bin/2/restoration")
    operation = bench.call("DELETE", "/collections", name="list")["operation"]
    assert bench.bring_in(ALTO)["added"] == 2
    bench.call("POST", f"/operations/{operation}/undo")
    assert set(names(bench)) == {1, 2, 3, 4}
