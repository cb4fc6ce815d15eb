"""The pier's law against laboratory tests: `python wall_tests.py FOLDER`, with the walls' data.

Nothing is fitted. Shear strength is the middle of the Circolare's range for the wall's type.
"""

import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import polars as pl
from lone_panel import driven

from tierod.building.lv3 import sections
from tierod.building.lv3.frame import SECTION
from tierod.building.lv3.strengths import all_strengths
from tierod.core.tables import PUBLISHED
from tierod.masonry.materials import MasonrySpec

TYPES = {
    "A": "rubble",
    "B": "rough_hewn",
    "C": "split_stone",
    "D": "soft_stone_irregular",
    "E": "ashlar",
    "E1": "ashlar",
}
"""Model-labelled, from the database's descriptions of its types."""
FAILURES = {"1.0": "bending", "0.5": "mixed", "0.0": "shear"}


def unstrengthened(folder):
    walls = pl.read_csv(folder / "stone_tests.csv", infer_schema=False)
    return walls.filter(pl.col("Unretrofitted / Retrofitted") == "0.0").to_dicts()


def section_of(wall, e=None):
    height, width, thickness = (float(wall[f"{name} [mm]"]) / 1000 for name in "HLt")
    kind = TYPES[wall["Stone masonry typology"]]
    spec = MasonrySpec(type=kind, knowledge="LC2").changed(fm=float(wall["fc [MPa]"] or 0) or None)
    masonry = spec.properties(PUBLISHED)
    if e:
        masonry = replace(masonry, e=e, g=e * masonry.g / masonry.e)
    return sections.pier(width, thickness, masonry, 0.5, 2019, PUBLISHED), height


def limits(wall):
    """By the Circolare's formulas, the shear at which it fails in bending, and in shear."""
    (section, height), span = section_of(wall), float(wall["H0 [mm]"]) / 1000
    forces = np.array([[-float(wall["Ntot [kN]"]), height / 2, span - height / 2]])
    moment, shear = all_strengths(np.array([(*section, height, 0, 0, 0)], SECTION), forces)[:, 0]
    return moment / span, shear / (height / 2)


def rocking_strength(wall):
    """The rocking panel's peak up to its drift limit, with the test's own shear span."""
    (section, height), span = section_of(wall), float(wall["H0 [mm]"]) / 1000
    sways = np.linspace(0, 0.011 * height, 111)
    return driven(section, height, float(wall["Ntot [kN]"]), sways, span=span)[:, 0].max()


def measured(wall):
    return np.mean([float(wall[key]) for key in ("Vmax,+ [kN]", "Vmax,- [kN]") if wall[key]])


def median_and_variation(ratios):
    return np.median(ratios), np.std(ratios, ddof=1) / np.mean(ratios)


def cycled(wall, file, rocking=True):
    """The test's displacements in mm, and the measured and the predicted forces along them."""
    d, force, _ = np.loadtxt(file, delimiter=",", skiprows=4).T
    section, height = section_of(wall, float(wall["Ecompr [MPa]"]))
    found = driven(section, height, float(wall["Ntot [kN]"]), d / 1000, height / 2, rocking)
    return d, force, found[:, 0]


def cyclic_tests(walls, folder):
    for wall in (w for w in walls if w["Test unit name"] in ("CS01", "CT01")):
        yield wall, folder / f"cyclic_{wall['Test unit name']}.csv"


def print_strengths(walls, strength):
    ratios = np.array([measured(wall) / strength(wall) for wall in walls])
    seen = np.array([FAILURES[wall["Failure type"]] for wall in walls])
    kinds = np.array([wall["Stone masonry typology"] for wall in walls])
    bends = np.array([np.argmin(limits(wall)) == 0 for wall in walls])
    groups = {"All": ratios > 0} | {f"Failed in {f}": seen == f for f in FAILURES.values()}
    print("Walls | count | test/tierod | variation | least | most | under 0.8 | bending foreseen")
    for name, chosen in (groups | {f"Type {kind}": kinds == kind for kind in TYPES}).items():
        r, (median, variation) = ratios[chosen], median_and_variation(ratios[chosen])
        print(
            f"{name} | {len(r)} | {median:.2f} | {variation:.2f} | {r.min():.2f} | {r.max():.2f} | "
            f"{(r < 0.8).sum()} | {bends[chosen].sum()}"
        )
    alone = [measured(w) / limits(w)[0] for w in walls if w["Failure type"] == "1.0"]
    print(
        "Bending formula alone: median {:.2f}, variation {:.2f}".format(
            *median_and_variation(alone)
        )
    )
    print(
        "Under 0.8:", {w["ID"]: f"{r:.2f}" for w, r in zip(walls, ratios, strict=True) if r < 0.8}
    )


def print_cycles(walls, folder):
    for wall, file in cyclic_tests(walls, folder):
        d, test, rocking = cycled(wall, file)
        forces = {"test": test, "rocking": rocking, "bilinear": cycled(wall, file, False)[2]}
        for name, force in forces.items():
            peak, energy = np.ptp(force) / 2, np.trapezoid(force, d) / 1000
            print(f"{wall['Test unit name']}, {name}: peak {peak:.0f} kN, energy {energy:.1f} kJ")


if __name__ == "__main__":
    data = Path(sys.argv[1])
    print("The rocking panel")
    print_strengths(unstrengthened(data), rocking_strength)
    print("The bilinear panel")
    print_strengths(unstrengthened(data), lambda wall: min(limits(wall)))
    print_cycles(unstrengthened(data), data)
