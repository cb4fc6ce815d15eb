"""Totals of tierod and OpenQuake on the same jobs: python benchmarks/agreement.py"""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import openquake
import polars as pl
from inputs import inventory, sites, write_job

import tierod


def agrees(title, result, folder, tolerance):
    ours = np.array([result.overall[f"buildings_d{grade}"] for grade in range(6)])
    theirs = np.array(openquake.run(folder)[1])
    gap = np.abs(ours / theirs - 1).max()
    print(
        f"{title}: at most {gap:.4%} apart\n  tierod    {ours.round(1)}\n  OpenQuake "
        f"{theirs.round(1)}"
    )
    return gap < tolerance


def main(scratch):
    places, job = sites(200), scratch / "job"
    write_job(job, 2000, places, events=20)
    files = {name: job / f"{name}.csv" for name in ("fields", "sites")}
    read = tierod.scenario(job / "exposure.xml", fragility=job / "fragility.xml", **files)
    verdicts = [agrees("Fields and NRML fragility", read, job, 0.001)]

    mixed = (
        inventory(2000, places)
        .drop("intensity")
        .with_columns(pl.col("typology").replace({"E": "church", "F": "tower"}))
    )
    exports = {
        "Macroseismic model, exported": {"earthquake": (6.8, 13.4, 42.3)},
        "Capacity model under fields, exported": {"method": "capacity", **files},
    }
    for number, (title, options) in enumerate(exports.items()):
        result = tierod.scenario(mixed, **options)
        result.save_openquake(scratch / str(number))
        verdicts.append(agrees(title, result, scratch / str(number), 0.005))
    return all(verdicts)


if __name__ == "__main__":
    with TemporaryDirectory() as name:
        sys.exit(not main(Path(name)))
