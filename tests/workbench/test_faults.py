"""A register that is damaged, read-only, renamed, held by another program, or on a full disk."""

import shutil
import sqlite3
import subprocess
from contextlib import closing
from pathlib import Path

import pytest
from support import CASES, Workbench, WorkbenchInProcess, jpeg, write

import tierod
from tierod.formats.register import database
from tierod.formats.register.store import Register

LIST = "id,name,type,lon,lat\n1,Pieve,church,13.4,42.3\n"
CHURCH = (CASES / "church.yaml").read_text()


def spoil(path, old, new):
    content = path.read_bytes()
    assert old in content
    path.write_bytes(content.replace(old, new))


@pytest.mark.parametrize(
    "damage",
    [
        lambda path: path.write_bytes(path.read_bytes()[:9000]),
        lambda path: path.write_bytes(b""),
        lambda path: spoil(path, b"SQLite format", b"\0" * 13),
        lambda path: spoil(path, b'{"name":"Pieve"', b'{"name"?"Pieve"'),
        lambda path: path.write_bytes(path.read_bytes().replace(b"list/1", b"list/7", 1)),
    ],
    ids=["cut short", "emptied", "header", "record", "index"],
)
def test_a_damaged_file_is_named_with_a_way_back_that_works(bench, damage, cli):
    bench.bring_in(LIST)
    bench.edit(1, history="Surveyed")
    bench.bring_in(LIST)
    damage(bench.path)
    content = bench.path.read_bytes()
    with pytest.raises(tierod.InputError, match="r.db is damaged") as refusal:
        Register(bench.path, create=True)
    done = cli("scenario", bench.path, "--intensity", 8)
    assert (done.code, "is damaged" in done.err, bench.path.read_bytes()) == (2, True, content)
    [backup] = Path(f"{bench.path}.backups").iterdir()
    assert str(backup) in str(refusal.value)
    shutil.copyfile(backup, bench.path)
    assert Register(bench.path).get(1).record["history"] == "Surveyed"


def test_the_last_three_backups_are_kept_and_a_damaged_file_replaces_none(bench):
    for occupants in range(6):
        bench.bring_in(f"id,name,occupants\n1,Pieve,{occupants}\n")
    for _ in range(2):
        bench.served.register.back_up_daily()
    spoil(bench.path, b'{"name":"Pieve"', b'{"name"?"Pieve"')
    started = bench.call("POST", "/imports", bench.upload("other.csv", LIST))
    assert "is damaged" in bench.finish(started)["error"]
    backups = bench.call("GET", "/register")["backups"]
    records = (Register(bench.path.parent / one["file"]).get(1).record for one in backups)
    assert [record["survey"]["occupants"] for record in records] == ["5", "4", "3", "2"]
    assert [one["occasion"] for one in backups] == ["daily", "import", "import", "import"]


def test_what_is_no_register_of_this_tierod_is_refused(tmp_path):
    Register(tmp_path / "newer.db", create=True)
    for name, statement in (("newer", "PRAGMA user_version = 99"), ("other", "CREATE TABLE t (x)")):
        with closing(sqlite3.connect(tmp_path / f"{name}.db")) as other:
            other.execute(statement)
    write(tmp_path / "text.db", "name,type\n" * 50)
    for name, message in (
        ("newer.db", "Upgrade tierod"),
        ("other.db", "not a tierod register"),
        ("text.db", "cannot be used"),
    ):
        with pytest.raises(tierod.InputError, match=message):
            Register(tmp_path / name, create=True)


@pytest.mark.parametrize("is_migrated", [False, True])
def test_a_read_only_register_says_so_and_still_gives_scenarios_and_reports(released, is_migrated):
    Register(released, create=is_migrated)
    released.chmod(0o444)
    content = released.read_bytes()
    with WorkbenchInProcess(released) as bench:
        [notice] = bench.call("GET", "/register")["notices"]
        assert "read-only" in notice
        assert bench.refusal("POST", "/buildings", {"record": {"name": "New"}}) == notice
        assert "sola lettura" in bench.refusal("DELETE", "/buildings/1", lang="it")
        bench.call("PUT", "/scenario", {"intensity": "6"})
        assert bench.listed()[1]["intensity"] == 6
        assert bench.finish(bench.call("POST", "/buildings/3/analysis"))["state"] == "done"
        assert bench.call("GET", "/buildings/3")["results"]
        assert "San Rocco" in bench.client.get("/buildings/3/report.html").text
        assert bench.client.get("/register.zip").is_success
    assert released.read_bytes() == content


def test_a_renamed_register_is_missed_and_no_empty_one_is_made(bench):
    bench.bring_in(LIST)
    moved = bench.path.rename(bench.path.with_name("moved.db"))
    for request in (("GET", "/buildings"), ("POST", "/buildings", {"record": {"name": "New"}})):
        assert bench.refusal(*request).startswith("r.db has been renamed, moved or deleted")
    assert not bench.path.exists()
    moved.rename(bench.path)
    assert bench.edit(1, history="Back") == {"version": 2}


def test_a_new_register_under_an_old_ones_name_says_so_and_spares_its_backups(released):
    Register(released, create=True)
    released.unlink()
    with Workbench(released) as server:
        [notice] = server.call("GET", "/register")["notices"]
    [backup] = released.parent.glob("old.db.backups-until-*/*")
    assert "new, empty register" in notice
    assert backup.parent.name in notice


def test_a_save_meant_for_another_registers_building_of_that_number_is_refused(bench, released):
    bench.add(name="Mine")
    bench.add(name="Mine too")
    page = bench.call("GET", "/buildings/2")
    Register(released, create=True)
    released.replace(bench.path)
    save = {key: page[key] for key in ("record", "version", "key")}
    assert bench.client.put("/buildings/2", json=save).status_code == 409
    assert "another building" in bench.refusal("POST", "/buildings/2/reconciliation", save)
    assert bench.listed()[2]["name"] == "Mastio"


def test_a_program_that_holds_the_file_is_waited_for_and_then_named(bench, monkeypatch):
    bench.bring_in(LIST)
    monkeypatch.setattr(database, "PATIENCE", 0.05)
    with closing(sqlite3.connect(bench.path)) as gis:
        gis.execute("BEGIN")
        gis.execute("SELECT * FROM buildings")
        assert bench.record(1)["name"] == "Pieve"
        save = {"version": 1, "record": {"name": "New"}}
        assert "Another program is holding r.db" in bench.refusal("PUT", "/buildings/1", save)
    assert bench.call("PUT", "/buildings/1", save) == {"version": 2}


def test_a_number_of_30_digits_gets_a_sentence(bench):
    bench.bring_in(LIST)
    huge, save = 10**29, {"version": 1, "record": {"name": "New"}}
    assert bench.refusal("GET", f"/buildings/{huge}") == f"The register has no building {huge}."
    for request in (
        ("PUT", f"/buildings/{huge}", save),
        ("DELETE", f"/buildings/{huge}"),
        ("GET", f"/buildings/{huge}/report.pdf"),
        ("GET", f"/buildings/{huge}/unsaved"),
        ("GET", f"/buildings/1/versions/{huge}"),
        ("POST", "/buildings/1/merge", {"other": huge}),
        ("POST", f"/bin/{huge}/restoration"),
        ("POST", f"/operations/{huge}/undo"),
        ("GET", f"/bin?start={huge}"),
    ):
        assert bench.refusal(*request).endswith(".")
    assert bench.call("GET", "/buildings", start=huge)["rows"] == []
    assert bench.client.put("/buildings/1", json=save | {"version": huge}).status_code == 409


@pytest.fixture
def small_disk(tmp_path):
    """A command prefix that gives its process a disk of 4 MiB, which nothing else sees."""
    (disk := tmp_path / "disk").mkdir()
    mount = 'mount -t tmpfs -o size=4m none "$0" && exec "$@"'
    launcher = ["unshare", "--map-root-user", "--mount", "sh", "-c", mount, disk]
    if not shutil.which("unshare") or subprocess.run([*launcher, "true"]).returncode:
        pytest.skip("a small disk needs Linux's user namespaces")
    return disk, launcher


def fill(server, disk):
    filler = Path(f"/proc/{server.process.pid}/root{disk}/filler")
    with pytest.raises(OSError, match="No space"):
        filler.write_bytes(bytes(5 * 2**20))
    return filler


def test_a_full_disk_is_called_that_and_loses_nothing(small_disk):
    disk, launcher = small_disk
    with Workbench(disk / "r.db", launcher=launcher) as server:
        server.bring_in(LIST)
        server.edit(1, file=CHURCH)
        filler = fill(server, disk)
        full = "The disk that holds r.db is full: free some space, and try again."
        save = {"version": 2, "record": {"name": "New", "history": "x" * 50_000}}
        assert server.refusal("PUT", "/buildings/1", save) == full
        assert server.refusal("POST", "/photographs", server.upload("a.jpg", jpeg())) == full
        started = server.call("POST", "/imports", server.upload("other.csv", LIST))
        assert "has space" in server.finish(started)["error"]
        assert "Pieve" in server.client.get("/buildings/1/report.html").text
        assert server.client.get("/register.zip").is_success
        filler.unlink()
        assert server.call("PUT", "/buildings/1", save) == {"version": 3}


def test_a_full_temporary_folder_is_called_that_and_saves_go_on(small_disk, tmp_path):
    disk, launcher = small_disk
    with Workbench(tmp_path / "r.db", launcher=launcher, TMPDIR=str(disk)) as server:
        server.bring_in(LIST)
        filler = fill(server, disk)
        server.edit(1, file=CHURCH)
        full = f"The temporary folder, {disk}, is full: free some space there, and try again."
        assert server.upload("big.csv", bytes(20 * 2**20)) == {"error": full}
        endings = ("csv", "xlsx", "gpkg", "html")
        for path in (
            "/register.zip",
            "/buildings/1/report.pdf",
            *(f"/ranking.{e}" for e in endings),
        ):
            assert server.refusal("GET", path) == full, path
        filler.unlink()
        assert server.client.get("/register.zip").is_success
