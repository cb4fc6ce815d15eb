import io
import time

import httpx
from PIL import Image
from pytest import approx
from support import CASES, WorkbenchInProcess, write

import tierod
from tierod.formats.register.store import Register

LIST = """id;nome;tipo;lon;lat;manutenzione
1;Pieve;chiesa;13,4;42,3;buono
2;Mastio;donjon;13,5;42,3;così così
3;Torre Civica;stemma;13,5;42,4;
"""
CHURCH = (CASES / "church.yaml").read_text()


def test_only_its_own_page_with_the_token_is_answered(server):
    with httpx.Client(base_url=server.origin, trust_env=False) as stranger:
        paths = ("/", "/api/buildings", "/api/register.zip", "/?token=é")
        assert {stranger.get(path).status_code for path in paths} == {401}
    for header in (
        {"Host": "example.invalid"},
        {"Origin": "http://example.invalid"},
        {"Origin": "null"},
    ):
        assert server.client.get("/buildings", headers=header).status_code == 403
    assert server.client.post("/uploads?name=a.csv", content=iter([b"a"])).status_code == 411
    assert server.client.post("/previews/file", content=b" " * (2**24 + 1)).status_code == 413


def test_nothing_sent_can_name_another_file(bench, tmp_path):
    secret = write(tmp_path / "spectrum.csv", "period,sa\n0,0.2\n0.3,0.5\n4,0.05\n")
    text = CHURCH.replace("{ag: 0.25, soil: B}", f"{{spectrum: '{secret}'}}")
    assert (
        "can name no file"
        in bench.call("POST", "/previews/file", {"text": text})["errors"][0]["message"]
    )
    for upload in (
        bench.upload("../../exposure.xml", "<nrml/>"),
        {"upload": f"../{tmp_path.name}"},
    ):
        assert bench.client.post("/imports/preview", json=upload).status_code == 422


def test_importing_again_updates_and_keeps_what_was_edited(bench):
    shown = bench.call("POST", "/imports/preview", bench.upload("list.csv", LIST))
    assert shown["unknown"]["maintenance"] == [["così così", 1]]
    words = {"donjon": "tower", "così così": "medium"}
    assert bench.bring_in(LIST, words=words) == {"added": 3, "updated": 0, "unchanged": 0}
    bench.edit(1, name="Pieve di Santa Maria")
    assert bench.bring_in(LIST.replace("buono", "pessimo"), words=words) == {
        "added": 0,
        "updated": 1,
        "unchanged": 2,
    }
    rows = {row["name"]: row for row in bench.call("GET", "/buildings")["rows"]}
    assert rows["Pieve di Santa Maria"]["vulnerability_index"] == approx(0.89 + 0.08)
    assert (rows["Mastio"]["typology"], rows["Torre Civica"]["rank"]) == ("tower", None)


def test_a_stale_save_is_refused_and_every_version_is_kept(bench):
    bench.bring_in(LIST)
    bench.edit(1, history="First")
    stale = bench.client.put("/buildings/1", json={"version": 1, "record": {"name": "Second"}})
    assert (stale.status_code, bench.call("GET", "/buildings/1")["record"]["history"]) == (
        409,
        "First",
    )
    assert "history" not in bench.call("GET", "/buildings/1/versions/1")


def test_the_register_comes_back_whole_from_its_export_and_serves_the_commands(bench, tmp_path):
    bench.bring_in(LIST)
    Image.new("RGB", (8, 8)).save(picture := io.BytesIO(), "PNG")
    photograph = bench.call("POST", "/photographs", bench.upload("a.png", picture.getvalue()))
    readings = [{"date": "2020-01-01", "width": "1,0"}, {"date": "2021-01-01", "width": "1,6"}]
    bench.edit(
        1,
        file=CHURCH,
        photographs=[photograph],
        gauges=[{"name": "A", "threshold": 0.5, "readings": readings}],
    )
    assert bench.call("GET", "/buildings", show="alarm")["total"] == 1
    with WorkbenchInProcess(tmp_path / "new.db") as other:
        archive = other.upload("r.zip", bench.client.get("/register.zip").content)
        assert other.finish(other.call("POST", "/register", archive))["state"] == "done"
        assert "not empty" in other.finish(other.call("POST", "/register", archive))["error"]
    old, new = Register(tmp_path / "r.db"), Register(tmp_path / "new.db")
    assert (list(new.everything()), new.versions(1)) == (list(old.everything()), old.versions(1))
    assert new.file(photograph["digest"]) == old.file(photograph["digest"])
    assert tierod.scenario(new.path, intensity=8).table["vulnerability_index"][0] == approx(
        0.67 + 0.55 * 0.6629, abs=1e-4
    )
    assert tierod.rank(new.path).table["safety_index"].to_list() == approx([0.5246], abs=1e-4)


def many(rows):
    return "id,type,lon,lat\n" + "".join(f"{i},church,13.{i},42.{i}\n" for i in range(rows))


def test_a_cancelled_import_leaves_nothing(bench):
    started = bench.call("POST", "/imports", bench.upload("big.csv", many(60_000)))
    while not bench.call("GET", f"/tasks/{started['task']}")["done"]:
        time.sleep(0.01)
    bench.call("DELETE", f"/tasks/{started['task']}")
    assert (bench.finish(started)["state"], bench.call("GET", "/buildings")["total"]) == (
        "cancelled",
        0,
    )


def test_a_survey_stays_with_its_building_when_identifiers_repeat_and_rows_move(bench):
    rows = ["no,Burgio,castle,13.1,37.1", "no,Torre,tower,13.2,37.2", "no,Torre,tower,13.3,37.3"]
    bench.bring_in("\n".join(["id,name,type,lon,lat", *rows]), words={"x": "tower"})
    bench.edit(2, history="Surveyed")
    assert bench.bring_in("\n".join(["id,name,type,lon,lat", *rows[:0:-1]]))["unchanged"] == 2
    assert bench.call("GET", "/buildings/2")["record"]["lon"] == 13.2


def test_a_doubtful_amount_is_refused_and_a_stale_site_is_flagged(bench):
    bench.bring_in(LIST, words={"donjon": "tower"})
    assert bench.call("GET", "/imports/settings", collection="list") == {
        "words": {"donjon": "tower"}
    }
    for text in ("250.000", "-4"):
        record = {"name": "Pieve", "survey": {"value": text}}
        assert (
            bench.client.put("/buildings/1", json={"version": 1, "record": record}).status_code
            == 422
        )
    bench.edit(1, file=CHURCH, survey={"soil": "C", "value": "1,5"})
    page = bench.call("GET", "/buildings/1")
    assert (page["has_other_site"], page["record"]["survey"]["value"]) == (True, "1.5")
