"""Computed against measured frequencies of towers: python benchmarks/towers.py TURRIS.xlsx"""

import sys

import numpy as np
import polars as pl

import tierod

SECTORS = 6


def towers(path):
    """One row a tower, where the plan is square or round and all its sizes are known."""
    sizes = ("f0", "H", "Heff", "width", "length", "min_wall_thickness", "max_wall_thickness")
    table = pl.read_excel(path, sheet_name="in").with_columns(
        pl.col(*sizes).cast(pl.String).str.strip_chars().cast(pl.Float64, strict=False)
    )
    known = table.filter(
        pl.all_horizontal(pl.col(*sizes) > 0),
        pl.col("Heff") <= pl.col("H"),
        pl.col("shape").is_in(["SQ", "REC", "CIR", "CIRC"]),
        2 * pl.col("max_wall_thickness") <= pl.min_horizontal("width", "length"),
    )
    return known.unique(["building_name", "town"], keep="first", maintain_order=True)


def frequency(tower):
    """Uncracked solid brick at the middle of its range, with walls that taper evenly."""
    plan = (
        {"diameter": tower["width"]}
        if tower["shape"].startswith("CIR")
        else {"x": tower["width"], "y": tower["length"]}
    )
    walls = np.linspace(tower["max_wall_thickness"], tower["min_wall_thickness"], SECTORS)
    model = {
        "masonry": "brick",
        "stiffness": 1,
        "restraint": tower["H"] - tower["Heff"],
        "sectors": [{"height": tower["H"] / SECTORS, "thickness": t, **plan} for t in walls],
    }
    found = tierod.assess(
        {
            "name": "tower",
            "site": {"ag": 0.2, "soil": "A"},
            "masonry": {"brick": {"type": "solid_brick"}},
            "lv1": {"tower": model},
        }
    )
    return 1 / max(found["lv1"]["periods"].values())


def errors(path):
    """By group and method, the number of towers, the median ratio and the median error."""
    table = towers(path)
    measured, height = table["f0"].to_numpy(), table["H"].to_numpy()
    slope, intercept = np.polyfit(np.log(height), np.log(measured), 1)
    predicted = {
        "cantilever": np.array([frequency(row) for row in table.iter_rows(named=True)]),
        "0.05 H^0.75": 1 / (0.05 * height**0.75),
        "fitted c H^n": np.exp(intercept) * height**slope,
    }
    groups = {
        "all": np.ones(len(height), bool),
        "isolated": (table["relation"] == "isolated").to_numpy(),
    }
    return {
        (group, method): (
            int(rows.sum()),
            np.median((f / measured)[rows]),
            np.median(np.abs(f / measured - 1)[rows]),
        )
        for group, rows in groups.items()
        for method, f in predicted.items()
    }


if __name__ == "__main__":
    for (group, method), (count, ratio, error) in errors(sys.argv[1]).items():
        print(
            f"{group:9}{method:14}{count:4} towers  computed/measured {ratio:.2f}  "
            f"error {error:.0%}"
        )
