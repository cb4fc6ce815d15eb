"""Pieces, clusters and interrupted runs. Every server here is the test's own, on loopback."""

import os
import signal
import socket
import subprocess
import sys
import time

import numpy as np
import polars as pl
import pytest
from polars.testing import assert_frame_equal
from support import CASES, write, write_grid

import tierod
from tierod.formats.output import spool
from tierod.formats.sheets import delimited, sheet

ON_LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
posix_only = pytest.mark.skipif(os.name != "posix", reason="uses POSIX signals and limits")


def dwellings(path, rows):
    chance = np.random.default_rng(0)
    place = chance.uniform((13.1, 42.1), (13.9, 42.9), (50, 2)).round(4)[
        chance.integers(50, size=rows)
    ]
    columns = {"lon": place[:, 0], "lat": place[:, 1], "value": chance.integers(1, 9, rows)}
    pl.DataFrame({**columns, "typology": chance.choice(list("ABCD"), rows)}).write_csv(path)
    return path


@pytest.fixture
def job(tmp_path):
    fields = {
        "PGA": ("pctg", lambda x, _: 10 + 20 * (x - 13)),
        "STDPGA": ("ln(pctg)", lambda *_: 0.5),
    }
    return {
        "inventory": dwellings(tmp_path / "in.csv", 6000),
        "shakemap": write_grid(tmp_path / "grid.xml", fields),
        "samples": 20,
    }


@pytest.fixture
def small_pieces(monkeypatch):
    def use():
        monkeypatch.setattr(sheet, "PIECE_ROWS", 500)
        monkeypatch.setattr(delimited, "BLOCK_BYTES", 40_000)
        monkeypatch.setattr(spool, "IN_MEMORY", 100_000)

    return use


def test_a_run_in_pieces_has_the_ranks_and_totals_of_one_run(job, small_pieces):
    whole = tierod.scenario(**job)
    small_pieces()
    stages = []
    pieces = tierod.scenario(**job, progress=lambda *stage: stages.append(stage))
    assert len(stages) > 12
    assert_frame_equal(pieces.table, whole.table, rel_tol=1e-9)
    assert_frame_equal(pieces.totals, whole.totals, rel_tol=1e-9)


@pytest.fixture
def cluster(tmp_path):
    """A real scheduler and two worker processes, started away from the test's files."""
    (home := tmp_path / "elsewhere").mkdir()
    record = home / "scheduler.json"

    def start(*arguments):
        command = [
            sys.executable,
            "-m",
            "dask",
            *arguments,
            *ON_LOOPBACK,
            "--scheduler-file",
            record,
        ]
        return subprocess.Popen(
            command, cwd=home, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
        )

    processes = [
        start("scheduler", "--port", "0"),
        *(start("worker", "--no-nanny", "--nthreads", "1") for _ in range(2)),
    ]
    try:
        from distributed import Client

        with Client(scheduler_file=str(record), timeout=60, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=60)
            address = client.scheduler.address
        yield address, processes[1:]
    finally:
        for process in processes:
            process.kill()
            process.wait()


def test_a_cluster_that_loses_a_worker_writes_the_file_of_a_local_run(
    job, small_pieces, cluster, tmp_path
):
    address, workers = cluster
    small_pieces()
    tierod.scenario(**job).save(tmp_path / "local.csv")
    tierod.scenario(
        **job, scheduler=address, progress=lambda _, done: done > 0.3 and workers[0].kill()
    ).save(tmp_path / "cluster.csv")
    assert workers[0].wait(5) != 0
    assert (tmp_path / "cluster.csv").read_bytes() == (tmp_path / "local.csv").read_bytes()

    files = [CASES / "tower.yaml", CASES / "mechanisms.yaml"]
    assert_frame_equal(tierod.rank(files, scheduler=address).table, tierod.rank(files).table)
    assert (
        tierod.assess(CASES / "house.yaml", scheduler=address)["lv3"]
        == tierod.assess(CASES / "house.yaml")["lv3"]
    )


def test_a_local_cluster_gives_the_same_risk(tmp_path):
    curves = write(tmp_path / "hazard.csv", "pga,return period\n0.05,30\n0.25,475\n0.5,2475\n")
    inventory = dwellings(tmp_path / "in.csv", 200)
    command = [
        sys.executable,
        "-m",
        "tierod",
        "risk",
        inventory,
        "--curves",
        curves,
        "--scheduler",
        "local",
        "-o",
        tmp_path / "cluster.csv",
    ]
    subprocess.run(command, check=True, capture_output=True)
    tierod.risk(inventory, curves=curves).save(tmp_path / "local.csv")
    assert (tmp_path / "cluster.csv").read_bytes() == (tmp_path / "local.csv").read_bytes()


def test_a_scheduler_that_does_not_answer_is_named(cli):
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        done = cli("scenario", CASES / "inventory.csv", "--intensity", "8", "--scheduler", address)
    assert (done.code, f"No Dask scheduler answers at {address}" in done.err) == (2, True)


def scenario_process(tmp_path, rows, **options):
    write(tmp_path / "out.csv", "earlier")
    command = [
        sys.executable,
        "-m",
        "tierod",
        "scenario",
        dwellings(tmp_path / "in.csv", rows),
        "--intensity",
        "8",
        "-o",
        tmp_path / "out.csv",
    ]
    return subprocess.Popen(
        command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, **options
    )


@posix_only
@pytest.mark.parametrize("how", ["SIGKILL", "SIGINT"])
def test_a_run_stopped_while_it_writes_leaves_the_earlier_output(tmp_path, how):
    process = scenario_process(
        tmp_path,
        900_000,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    )
    while process.poll() is None and not any(tmp_path.glob(".tierod-*/out.csv")):
        time.sleep(0.002)
    process.send_signal(getattr(signal, how))
    assert "Traceback" not in process.communicate()[1]
    assert process.returncode in (-9, 130)
    assert (tmp_path / "out.csv").read_text() == "earlier"
    assert how == "SIGKILL" or not any(tmp_path.glob(".tierod-*"))


@posix_only
def test_a_run_with_no_room_to_write_leaves_the_earlier_output(tmp_path):
    import resource

    process = scenario_process(
        tmp_path,
        20_000,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (500_000, 500_000)),
    )
    assert "cannot be written" in process.communicate()[1]
    assert (process.returncode, (tmp_path / "out.csv").read_text()) == (2, "earlier")
