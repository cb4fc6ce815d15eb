"""Runs OpenQuake as a peer, from the virtual environment that OPENQUAKE_VENV names.

docs/validation.md says how to set that environment up.
"""

import os
import sys
from pathlib import Path

import polars as pl
from harness import measure


def run(folder):
    """Run folder/job.ini from CSV to CSV; give the time and the buildings in each state."""
    venv = os.environ.get("OPENQUAKE_VENV") or sys.exit(
        "Set OPENQUAKE_VENV; see docs/validation.md."
    )
    for source in Path(venv).glob("lib/*/site-packages/openquake/baselib/parallel.py"):
        if "0.0.0.0" in source.read_text():
            sys.exit(f"{source} would listen on every interface; change 0.0.0.0 to 127.0.0.1.")
    results = folder / "results"
    command = [Path(venv, "bin", "oq"), "engine", "--run", "job.ini", "--exports", "csv"]
    # CI stops its version check, and HOME keeps its database with the job.
    environment = os.environ | {"CI": "1", "HOME": str(folder)}
    taken = measure([*command, "-p", f"export_dir={results}"], cwd=folder, env=environment)
    damage = pl.read_csv(next(results.glob("avg_damages*.csv")), comment_prefix="#")
    return taken, damage.select("^structural-.*$").drop(
        "structural-losses", strict=False
    ).sum().row(0)
