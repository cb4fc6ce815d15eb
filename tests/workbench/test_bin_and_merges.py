from support import CASES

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
