import random
from contextlib import suppress

import pytest
from support import CASES

from tierod import InputError
from tierod.formats.register import merges, operations
from tierod.formats.register.combining import three_way
from tierod.formats.register.import_plan import Decisions, Row
from tierod.formats.register.imports import import_rows
from tierod.formats.register.store import Register

CHURCH, TOWER = ((CASES / f"{name}.yaml").read_text() for name in ("church", "tower"))
LIST = "id,name,type,lon,lat\n1,Pieve,church,13.4,42.3\n2,Torre,tower,13.5,42.3\n"


def gauge(*widths):
    readings = [{"date": f"202{i}-01-01", "width": width} for i, width in enumerate(widths)]
    return {"name": "A", "threshold": 0.5, "readings": readings}


def test_a_deleted_building_comes_back_whole_and_its_number_is_never_reused(bench):
    bench.edit(bench.add(name="Pieve", typology="church"), file=CHURCH)
    before = bench.call("GET", "/buildings/1")
    bench.call("DELETE", "/buildings/1")
    save = {"version": 2, "record": {"name": "Late"}}
    assert bench.refusal("PUT", "/buildings/1", save) == "Pieve is in the bin."
    assert (bench.listed(), bench.add(name="Next")) == ({}, 2)
    assert bench.call("GET", "/bin", text="piev")["total"] == 1
    bench.call("POST", "/bin/1/restoration")
    assert bench.call("GET", "/buildings/1") == before


def test_a_merge_takes_all_that_the_other_has_and_its_undoing_gives_it_back(bench):
    photograph, seen = bench.photograph() | {"gauge": "A"}, {"date": "2016-11-04", "outcome": "E"}
    bench.add(name="Pieve", history="One", gauges=[gauge(1, 1.1)], inspections=[seen])
    bench.add(
        name="La Pieve",
        place="Alto",
        history="Two",
        gauges=[gauge(5)],
        inspections=[seen, {"date": "2017-01-01"}],
        photographs=[photograph],
        file=CHURCH,
        drafts=["church"],
    )
    kept, other = bench.record(1), bench.record(2)
    assert bench.call("GET", "/buildings/1/merge", other=2)["clashes"] == ["name"]
    bench.call("POST", "/buildings/1/merge", {"other": 2})
    assert bench.record(1) == other | {
        "name": "Pieve",
        "history": "One\n\nTwo",
        "gauges": [gauge(1, 1.1), gauge(5) | {"name": "A ~2"}],
        "photographs": [photograph | {"gauge": "A ~2"}],
    }
    bench.edit(1, surveyor="Later")
    bench.call("POST", "/bin/2/restoration")
    assert (bench.record(1), bench.record(2)) == (kept | {"surveyor": "Later"}, other)


def test_two_building_files_are_never_mixed(bench):
    bench.add(name="Pieve", file=CHURCH)
    bench.add(name="Pieve", file=TOWER, surveyor="Of the tower", drafts=["file"])
    assert bench.call("GET", "/buildings/1/merge", other=2)["clashes"] == ["file"]
    bench.call("POST", "/buildings/1/merge", {"other": 2})
    assert bench.record(1) == {"name": "Pieve", "file": CHURCH}
    assert "another building" in bench.refusal("POST", "/buildings/1/merge", {"other": 1})


def test_collections_merge_their_twins_and_part_again(bench):
    bench.bring_in(LIST, collection="a")
    bench.bring_in(LIST + "3,Rocca,castle,13.6,42.3\n", collection="b", by_doubt={"twin": "add"})
    twin = {row["name"]: n for n, row in sorted(bench.listed().items())}
    bench.edit(twin["Pieve"], history="Surveyed in b")
    bench.edit(2, file=TOWER)
    bench.edit(twin["Torre"], file=CHURCH)
    before = bench.call("GET", "/collections"), [bench.record(n) for n in range(1, 6)]
    done = bench.call("POST", "/collections/merge", {"source": "b", "target": "a"})
    assert [(one["name"], one["count"]) for one in bench.call("GET", "/collections")] == [("a", 4)]
    assert bench.record(1)["history"] == "Surveyed in b"
    assert bench.bring_in(LIST, collection="b")["added"] == 0
    bench.call("POST", f"/operations/{done['operation']}/undo")
    assert (bench.call("GET", "/collections"), [bench.record(n) for n in range(1, 6)]) == before


def test_two_peoples_changes_to_one_building_can_both_be_kept(bench):
    base = {"name": "Pieve", "gauges": [gauge(1)]}
    bench.add(**base)
    theirs = gauge(1, 1.2)
    bench.edit(1, place="Alto", history="Theirs", gauges=[theirs])
    mine = gauge(1)
    mine["readings"].append({"date": "2025-01-01", "width": 1.3})
    save = {"version": 1, "record": base | {"history": "Mine", "gauges": [mine]}}
    found = bench.call("POST", "/buildings/1/reconciliation", save)
    record = found["record"]
    assert (found["clashes"], record["place"], record["history"]) == (["history"], "Alto", "Mine")
    assert [reading["width"] for reading in record["gauges"][0]["readings"]] == [1, 1.3, 1.2]


def test_a_photograph_that_one_removes_and_another_captions_stays():
    base, captioned = ({"photographs": [{"digest": "a"} | more]} for more in ({}, {"caption": "b"}))
    assert three_way(base, {}, captioned).record == captioned


def act_at_random(register, chance):
    def collection():
        return chance.choice("ab")

    def building():
        return chance.randint(1, 8)

    def bring_in():
        name, places = collection(), chance.sample(range(6), 4)
        records = ({"name": f"Torre {i}", "lon": 13 + i / 10, "lat": 42.0} for i in places)
        rows = [Row.of(f"{name}/{i}", record) for i, record in enumerate(records)]
        decided = {doubt: chance.choice(["add", "update", "skip"]) for doubt in ("other", "twin")}
        import_rows(register, name, rows, {}, Decisions(decided))

    actions = (
        bring_in,
        bring_in,
        lambda: operations.delete_building(register, building()),
        lambda: operations.delete_collection(register, collection()),
        lambda: merges.merge_buildings(register, building(), building()),
        lambda: merges.merge_collections(register, collection(), collection(), set()),
    )
    with suppress(InputError):
        chance.choice(actions)()


def state_of(register):
    return [(b.id, b.key, b.collection, b.record, b.imported) for b in register.everything()]


@pytest.mark.parametrize("seed", range(12))
def test_any_run_of_operations_undone_from_the_last_leaves_the_register_as_it_was(tmp_path, seed):
    register, chance = Register(tmp_path / "r.db", create=True), random.Random(seed)
    for i in range(3):
        record = {"name": f"Torre {i}", "lon": 13 + i / 10, "lat": 42.0, "history": f"Of {i}"}
        register.add(f"added/{i}", record)
    before = {}
    for _ in range(15):
        before[operations.history(register, 0, 1)["total"] + 1] = state_of(register)
        act_at_random(register, chance)
    for number in range(operations.history(register, 0, 1)["total"], 0, -1):
        operations.undo(register, number)
        assert state_of(register) == before[number]
