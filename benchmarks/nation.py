"""Large scenarios, whole process and CSV to CSV: python benchmarks/nation.py [PART ...]

The parts are `openquake`, `growth` and `fields`; by default all.
"""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import openquake
import polars as pl
from harness import TIEROD, compare, measure, print_machine
from inputs import inventory, sites, write_job


def command(folder):
    files = {
        "--fields": "fields.csv",
        "--sites": "sites.csv",
        "--fragility": "fragility.xml",
        "-o": "out.csv",
    }
    return [
        *TIEROD,
        "scenario",
        folder / "exposure.csv",
        *(part for flag, name in files.items() for part in (flag, folder / name)),
    ]


def beside_openquake(scratch):
    for rows, events in ((1_000_000, 1), (100_000, 100)):
        write_job(folder := scratch / f"job{events}", rows, sites(), events)
        theirs, buildings = openquake.run(folder)
        ours = compare({"tierod": command(folder)})["tierod"]
        collapsed = pl.read_csv(folder / "out.csv").select(pl.col("p5").dot("number")).item()
        print(
            f"{rows:,} assets, {events} field(s); collapses differ by "
            f"{abs(collapsed / buildings[-1] - 1):.1e}"
        )
        print(
            f"  OpenQuake {theirs}\n  tierod    {ours}  "
            f"{theirs.seconds / ours.seconds:.1f} x faster"
        )


def growth(scratch):
    times = {}
    for rows in (1_200_000, 12_000_000):
        inventory(rows, sites()).write_csv(scratch / "in.csv")
        times[rows] = measure([*TIEROD, "scenario", scratch / "in.csv", "-o", scratch / "out.csv"])
        print(
            f"{rows:>10,} rows {times[rows]}  "
            f"{times[rows].seconds / times[1_200_000].seconds:.1f} x"
        )


def many_fields(scratch):
    write_job(folder := scratch / "job1000", 1_000_000, sites(), 1000)
    print(f"1,000,000 assets, 1,000 fields {measure(command(folder))}")


if __name__ == "__main__":
    print_machine()
    parts = {"openquake": beside_openquake, "growth": growth, "fields": many_fields}
    for name in sys.argv[1:] or parts:
        with TemporaryDirectory() as scratch:
            parts[name](Path(scratch))
