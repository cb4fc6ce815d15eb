"""What a release promises: its interface, and the files that were stored with it."""

import runpy
import sqlite3
from contextlib import closing

from pytest import approx
from support import CASES, ROOT

import tierod


def test_the_public_interface_is_the_pinned_one():
    tool = runpy.run_path(ROOT / "tools" / "pin_interface.py")
    assert (
        tool["interface"]().splitlines() == tool["PINNED"].read_text(encoding="utf-8").splitlines()
    )


def test_a_register_of_format_1_opens_whole(tmp_path):
    with closing(sqlite3.connect(tmp_path / "r.db")) as database:
        database.executescript((CASES / "register_1.sql").read_text(encoding="utf-8"))
    assert tierod.rank(tmp_path / "r.db").table["safety_index"].to_list() == approx(
        [0.5246], abs=1e-4
    )
    assert tierod.scenario(tmp_path / "r.db", intensity=8).table["name"].to_list() == [
        "Pieve",
        "Torre",
    ]
