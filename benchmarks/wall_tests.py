"""The pier's law against laboratory tests: `python wall_tests.py FOLDER`, with the walls' data.

Nothing is fitted. Shear strength is the middle of the Circolare's range for the wall's type.
"""

import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import polars as pl

from tierod.building.lv3 import member_law, sections
from tierod.building.lv3.frame import SECTION
from tierod.building.lv3.time_history import SOFTENING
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
    pier = sections.pier(width, thickness, masonry, 0.5, 2019, PUBLISHED)
    ks = 3 * pier.bending / height / (1 + 12 * pier.bending / (pier.shear * height**2))
    return np.array([(*pier, height, pier.axial / height, ks, pier.bending / height)], SECTION)[0]


def limits(wall):
    """The shear at which it fails in bending, and in shear."""
    section, span = section_of(wall), float(wall["H0 [mm]"]) / 1000
    half = section["length"] / 2
    forces = np.array([-float(wall["Ntot [kN]"]), half, span - half])
    moment, shear, _ = member_law.strengths(section, member_law.WHOLE, forces)
    return moment / span, shear / half


def measured(wall):
    return np.mean([float(wall[key]) for key in ("Vmax,+ [kN]", "Vmax,- [kN]") if wall[key]])


def median_and_variation(ratios):
    return np.median(ratios), np.std(ratios, ddof=1) / np.mean(ratios)


def cycled(wall, file):
    """Measured and predicted forces along the test's own displacements, with both ends fixed."""
    d, force, _ = np.loadtxt(file, delimiter=",", skiprows=4).T
    section, state = section_of(wall, float(wall["Ecompr [MPa]"])), np.zeros(1, member_law.STATE)[0]
    half, axial, found = section["length"] / 2, -float(wall["Ntot [kN]"]), []
    state["stiffness"] = 1
    state["moment"], state["shear"] = (v * half for v in limits(wall))
    for rotation in d / 1000 / half:
        s, _, place = member_law.return_mapping(section, state, rotation, 0.0)
        strains, forces = np.array([0, rotation, 0]), np.array([axial, s, 0])
        member_law.commit_plastic_strains(section, state, strains, forces, place, SOFTENING)
        if member_law.drift_ratio(section, state, strains, axial, place) >= 1:
            state["stage"], state["moment"], state["shear"] = member_law.FAILED, 0, 0
        found.append(s / half)
    return d, force, np.array(found), section["ks"] / half**2 / 1000


def print_strengths(walls):
    ratios = np.array([measured(wall) / min(limits(wall)) for wall in walls])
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
    for wall in (w for w in walls if w["Test unit name"] in ("CS01", "CT01")):
        name = wall["Test unit name"]
        d, test, ours, stiffness = cycled(wall, folder / f"cyclic_{name}.csv")
        both = {
            k: np.mean([float(wall[k.format(s)]) for s in "+-"])
            for k in ("Keff,{} [kN/mm]", "du,{} [%]")
        }
        print(
            f"{name}, test and tierod: peak {np.ptp(test) / 2:.0f} and {np.ptp(ours) / 2:.0f} kN; "
            f"stiffness {both['Keff,{} [kN/mm]']:.0f} and {stiffness:.0f} kN/mm; last drift "
            f"{both['du,{} [%]']:.2f} and {100 * section_of(wall)['shear_drift']:.2f} %; energy "
            f"{np.trapezoid(test, d) / 1000:.1f} and {np.trapezoid(ours, d) / 1000:.1f} kJ"
        )


if __name__ == "__main__":
    data = Path(sys.argv[1])
    print_strengths(unstrengthened(data))
    print_cycles(unstrengthened(data), data)
