"""Several programs on one register, and servers that are killed."""

import random
import sqlite3
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress

import httpx
import pytest
from support import Workbench, wait_until

import tierod


def inventory(rows, edition=0):
    lines = (f"{i},church,13.{i:05},42.{i:05},{edition}" for i in range(rows))
    return "\n".join(["id,type,lon,lat,occupants", *lines])


def query(path, statement):
    with closing(sqlite3.connect(path)) as database:
        return database.execute(statement).fetchall()


def test_two_servers_four_clients_a_reader_and_imports_lose_none_of_400_saves(tmp_path):
    path, has_ended = tmp_path / "r.db", threading.Event()

    def client(number, server):
        confirmed = []
        for i in range(50):
            record = {"name": f"Church {number}.{i}", "typology": "church"}
            added = server.add(**record)
            server.call("GET", "/buildings")
            record |= {"history": f"Surveyed by {number}"}
            server.call("PUT", f"/buildings/{added}", {"version": 1, "record": record})
            confirmed += [
                (added, 1, record["name"], None),
                (added, 2, record["name"], record["history"]),
            ]
        return confirmed

    def repeat(work):
        for done in range(1000):
            work(done + 1)
            if has_ended.wait(0.1):
                break
        return done + 1

    def read(_):
        command = [sys.executable, "-m", "tierod", "scenario", path, "--intensity", "8", "--json"]
        finished = subprocess.run(command, capture_output=True, text=True)
        assert finished.returncode == 0, finished.stderr

    with Workbench(path) as first, Workbench(path) as second, ThreadPoolExecutor(6) as pool:
        first.bring_in(inventory(300))
        importer = pool.submit(repeat, lambda edition: first.bring_in(inventory(300, edition)))
        reader = pool.submit(repeat, read)
        try:
            saves = list(pool.map(client, range(4), (first, second) * 2))
        finally:
            has_ended.set()
        imports, _ = importer.result(), reader.result()

    assert query(path, "PRAGMA integrity_check") == [("ok",)]
    fields = "version, json_extract(record, '$.name'), json_extract(record, '$.history')"
    kept = query(
        path, f"SELECT id, {fields} FROM buildings UNION SELECT building, {fields} FROM versions"
    )
    confirmed = {save for own in saves for save in own}
    assert (len(confirmed), confirmed - set(kept)) == (400, set())
    versions = "SELECT DISTINCT version FROM buildings WHERE imported IS NOT NULL"
    assert query(path, versions) == [(imports + 1,)]


@pytest.mark.skipif(sys.platform == "win32", reason="only POSIX locks are lost in this way")
def test_reading_a_register_does_not_drop_this_processs_lock_on_it(bench):
    bench.bring_in(inventory(3))
    take_lock = "import sqlite3, sys; sqlite3.connect(sys.argv[1], 0).execute('BEGIN IMMEDIATE')"
    with bench.served.register.transaction():
        for path in ("/buildings", "/register", "/register.zip"):
            assert bench.client.get(path).is_success
        tierod.scenario(bench.path, intensity=8)
        other = subprocess.run([sys.executable, "-c", take_lock, bench.path], capture_output=True)
    assert b"database is locked" in other.stderr


class Saver(threading.Thread):
    """Saves building 1 over and over until the server dies."""

    def __init__(self, server, confirmed):
        super().__init__()
        self.server, self.confirmed, self.saves = server, confirmed, 0
        self.start()

    def run(self):
        with suppress(httpx.TransportError):
            first = self.server.call("GET", "/buildings/1")["version"]
            for version in range(first, first + 5000):
                record = {"name": f"Version {version + 1}", "history": "x" * 90_000}
                self.server.call("PUT", "/buildings/1", {"version": version, "record": record})
                self.confirmed.append(version + 1)
                self.saves += 1


def check_saves(path, confirmed):
    assert query(path, "PRAGMA integrity_check") == [("ok",)]
    name = "version, json_extract(record, '$.name')"
    kept = query(
        path,
        f"SELECT {name} FROM buildings WHERE id = 1 "
        f"UNION SELECT {name} FROM versions WHERE building = 1",
    )
    assert {(version, f"Version {version}") for version in confirmed} <= set(kept)
    assert [version for version, _ in kept] == list(range(1, len(kept) + 1))


def test_seven_kills_during_saves_lose_none_that_was_confirmed(tmp_path):
    path, chance, confirmed = tmp_path / "r.db", random.Random(1), []
    for kill in range(7):
        with Workbench(path) as server:
            if not kill:
                server.add(name="Pieve")
            saver, saves = Saver(server, confirmed), chance.randint(1, 30)
            wait_until(lambda saver=saver, saves=saves: saver.saves >= saves)
            time.sleep(chance.uniform(0, 0.02))
            server.process.kill()
            saver.join()
        check_saves(path, confirmed)


def test_seven_kills_during_imports_leave_each_whole_or_absent(tmp_path):
    path, chance, confirmed, cut_short = tmp_path / "r.db", random.Random(2), [], 0
    for edition in range(1, 8):
        with Workbench(path) as server:
            if edition == 1:
                server.add(name="Pieve")
                server.bring_in(inventory(1000))
            saver = Saver(server, confirmed)
            wait_until(lambda saver=saver: saver.saves)
            upload = server.upload("list.csv", inventory(3000, edition))
            task, moment = (
                server.call("POST", "/imports", upload)["task"],
                chance.uniform(0.4, 0.95),
            )
            while (found := server.call("GET", f"/tasks/{task}"))["done"] < moment:
                assert found["state"] == "running"
                time.sleep(0.005)
            server.process.kill()
            saver.join()
        check_saves(path, confirmed)
        [(occupants, rows)] = query(
            path,
            "SELECT json_extract(listed, '$.occupants'), count(*) FROM buildings "
            "WHERE id > 1 GROUP BY 1",
        )
        assert rows == (1000 if occupants == "0" else 3000)
        cut_short += occupants != str(edition)
    assert cut_short


def test_six_kills_during_a_migration_leave_a_register_that_opens_whole(released):
    with closing(sqlite3.connect(released)) as database, database:
        database.execute(
            """WITH RECURSIVE n(i) AS (SELECT 6 UNION ALL SELECT i + 1 FROM n WHERE i < 20000)
            INSERT INTO buildings SELECT i, 'list/' || i, 1, saved, record, imported, listed
            FROM n, buildings WHERE id = iif(i % 100, 2, 3)"""
        )
    saves = "SELECT id, version, record FROM buildings UNION SELECT building, version, record "
    before, chance = set(query(released, f"{saves} FROM versions")), random.Random(3)
    journal = released.with_name("old.db-journal")
    backups = released.with_name("old.db.backups")
    # The backup comes first, and the journal shows that the migration has begun to write.
    for sign, longest in [(backups, 0.02), *[(journal, 0.25)] * 5]:
        with Workbench.start(released) as process:
            try:
                wait_until(sign.exists)
                time.sleep(chance.uniform(0, longest))
            finally:
                process.kill()
        assert query(released, "PRAGMA integrity_check") == [("ok",)]
        assert query(released, "PRAGMA user_version") == [(1,)]
        assert set(query(released, f"{saves} FROM versions")) == before
        journal.unlink(missing_ok=True)  # SQLite leaves one that holds nothing to roll back.
    with Workbench(released) as server:
        assert server.call("GET", "/overview")["count"] == 20_000
        wait_until(lambda: server.call("GET", "/buildings/1")["ranking"]["acceleration_factor"])
    assert before <= set(query(released, f"{saves} FROM versions"))
    for backup in backups.iterdir():
        assert query(backup, "SELECT count(*) FROM buildings") == [(20_000,)]


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such signals")
def test_a_killed_servers_temporary_folder_goes_and_a_running_ones_stays(tmp_path):
    (temporary := tmp_path / "tmp").mkdir()

    def uploads():
        return {path.name for path in temporary.glob("*/*/*")}

    with Workbench(tmp_path / "r.db", TMPDIR=str(temporary)) as running:
        running.upload("running.csv", "a")
        with Workbench(tmp_path / "r.db", TMPDIR=str(temporary)) as killed:
            killed.upload("killed.csv", "a")
        assert uploads() == {"running.csv", "killed.csv"}
        with Workbench(tmp_path / "r.db", TMPDIR=str(temporary)) as later:
            assert uploads() == {"running.csv"}
            for server in (running, later):
                server.process.terminate()
                server.process.wait()
    assert list(temporary.iterdir()) == []
