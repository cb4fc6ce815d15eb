"""A million rows from CSV to CSV, beside a bare script: python benchmarks/scenario.py"""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import polars as pl
from harness import TIEROD, compare, print_machine
from inputs import SITES, inventory, sites

ROWS = 1_000_000
BARE = [sys.executable, Path(__file__).with_name("bare_scenario.py")]


def main(folder):
    print_machine()
    source, ours, theirs = (folder / name for name in ("in.csv", "tierod.csv", "bare.csv"))
    for count in (SITES, ROWS):
        inventory(ROWS, sites(count)).write_csv(source)
        times = compare(
            {"tierod": [*TIEROD, "scenario", source, "-o", ours], "bare": [*BARE, source, theirs]}
        )
        gap = (pl.read_csv(ours)["p3"] - pl.read_csv(theirs)["p3"]).abs().max()
        print(f"{ROWS:,} rows on {count:,} sites; results differ by at most {gap:.0e}")
        for name, taken in times.items():
            print(f"  {name:8}{taken}  {taken.seconds / times['bare'].seconds:.2f} x bare")


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        main(Path(scratch))
