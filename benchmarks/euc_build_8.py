"""EUC-BUILD-8 under its records, beside TREMURI: `python euc_build_8.py FOLDER`, with its data.

Nothing is fitted to the records. The model's wall 2 is the slender one, and wall 1 the squat one.
"""

import sys
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
import polars as pl
from frames import SPECTRUM, frame_inputs

from tierod.building.lv3.imported import imported_frame
from tierod.building.lv3.linear import Elastic
from tierod.building.lv3.solver import prepare
from tierod.building.lv3.time_history import run_time_history
from tierod.core.threads import threads
from tierod.hazard.ground_motion import GroundMotion
from tierod.hazard.records import Record
from tierod.hazard.units import G

WALLS = {"slender_mm": "2", "squat_mm": "1"}
STRONG = 8
"""In mm, of TREMURI's sway of the slender wall."""


def model(folder, **lv3):
    keys = {"format": 2, "name": "EUC-BUILD-8", "site": {"spectrum": SPECTRUM}}
    keys |= {"confidence_factor": 1, "lv3": {"tremuri": str(folder / "euc_build_8.txt"), **lv3}}
    spec, _, basis = frame_inputs(keys)
    return imported_frame(spec, basis)


def tremuri_peaks(folder):
    return pl.read_csv(folder / "euc_build_8_peaks.csv")


def ratios(frame, folder, peaks):
    """By record, tierod's peak sway over TREMURI's on the slender and on the squat wall."""
    elastic = Elastic(frame)
    period = elastic.modes.main_period
    shake = partial(run_time_history, prepare(frame, elastic.solve(frame.gravity)), period, 1)
    records = (np.loadtxt(folder / f"euc_build_8_records/{name}.acc") for name in peaks["record"])
    with threads() as mapper:
        runs = list(
            mapper(shake, (GroundMotion("", Record(a / G, 0.005), None, 1) for a in records))
        )
    assert all(run.ended != "no_convergence" for run in runs)
    ours = np.array([[1000 * run.wall_sways[wall] for wall in WALLS.values()] for run in runs])
    return ours / peaks.select(*WALLS).to_numpy()


def median_and_deviation(found):
    return np.median(found, axis=0), np.log(found).std(axis=0, ddof=1)


if __name__ == "__main__":
    data = Path(sys.argv[1])
    reference, rocking = tremuri_peaks(data), model(data)
    strong = (reference["slender_mm"] > STRONG).to_numpy()
    print("Median ratio to TREMURI (deviation of its logarithm): slender, squat")
    for label, own in {
        "Rocking, the file's damping": rocking,
        "Rocking, tierod's damping": replace(rocking, rayleigh=None),
        "Bilinear, the file's damping": model(data, panel="bilinear"),
    }.items():
        found = ratios(own, data, reference)
        for name, chosen in (("all", found), ("strong", found[strong])):
            figures = (
                f"{m:.2f} ({s:.2f})" for m, s in zip(*median_and_deviation(chosen), strict=True)
            )
            print(f"{label}, {name} {len(chosen)}:", *figures)
