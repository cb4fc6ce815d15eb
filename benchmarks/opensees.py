"""Runs OpenSeesPy as a peer, from the virtual environment that OPENSEES_VENV names.

As a script, it compares periods and pushes, and rewrites the figures that the tests hold.
The peer takes the panels' outlines, strengths and weights from tierod. Its stiffnesses, masses,
lateral loads and kinematics come from the building's keys.
"""

import json
import os
import sys
import tempfile
from dataclasses import replace
from itertools import product
from pathlib import Path

import numpy as np
from frames import BRICK, analysed, block
from harness import measure

from tierod.building.lv3.frame import Kind
from tierod.building.lv3.linear import Elastic
from tierod.building.lv3.pushover import run_pushover
from tierod.building.lv3.solver import prepare

FIGURES = Path(__file__).parents[1] / "tests" / "frame" / "opensees.json"
E, G = (0.5 * 1000 * BRICK[name] for name in "eg")


def compared_building(panel="rocking"):
    keys = block(4, 2)
    keys["lv3"] |= {"pattern": "linear", "panel": panel}
    return keys


def as_in_the_peer(frame):
    """The frame with no drift limits, P-delta or slip, and with its strengths under gravity.

    A rocking pier keeps only its lack of tension, and so the weights. A bilinear one needs none.
    """
    states = prepare(frame, Elastic(frame).solve(frame.gravity)).settled.states[
        : len(frame.members)
    ]
    sections = frame.sections.copy()
    sections["moment"] = states["moment"]
    sections["shear_strength"] = 2 * states["shear"] / sections["length"]
    sections["fd"], sections["tensile"] = 1e9 * sections["rocks"], 0
    sections["shear_drift"] = sections["bending_drift"] = np.inf
    upright = replace(frame.leaning, heights=0 * frame.leaning.heights)
    gravity = frame.gravity * sections["rocks"].any()
    bonded = frame.junctions._replace(strengths=np.inf + frame.junctions.strengths)
    return replace(frame, sections=sections, gravity=gravity, leaning=upright, junctions=bonded)


def curves_as_in_the_peer(result, cases):
    frame = as_in_the_peer(result.frame)
    prepared = prepare(frame, Elastic(frame).solve(frame.gravity))
    return [run_pushover(prepared, 2, result.cases[i].pushover.loading).curve for i in cases]


def _levels(lv3):
    """Each level's mass, from a fine grid over the walls' faces and the floor's closed form."""
    z, parts = np.array([0, *lv3["levels"]]), [[] for _ in range(len(lv3["levels"]) + 1)]
    for wall, storey in product(lv3["walls"], range(1, len(z))):
        start, end = np.array([wall["from"], wall["to"]], dtype=float)
        length, height = np.hypot(*(end - start)), z[storey] - z[storey - 1]
        s, up = np.meshgrid(np.arange(0.025, length, 0.05), np.arange(0.025, height, 0.05))
        solid = np.ones(s.shape, dtype=bool)
        for o in (o for o in wall["openings"] if o["storey"] == storey):
            beside = abs(s - o["at"] - o["width"] / 2) > o["width"] / 2
            solid &= beside | (abs(up - o["sill"] - o["height"] / 2) > o["height"] / 2)
        for level, half in ((storey - 1, up < height / 2), (storey, up > height / 2)):
            points = start + np.outer(s[solid & half], (end - start) / length)
            mass = 0.05**2 * wall["thickness"] * BRICK["weight"] / 9.81
            parts[level].append(np.column_stack([points, np.full(len(points), mass)]))
    for floor in lv3["floors"]:
        size = np.array(floor["outline"][2])
        slab = floor["load"] * size.prod() / 9.81
        points, masses = np.split(np.vstack([*parts[floor["level"]], [*size / 2, slab]]), [2], 1)
        centre = np.average(points, 0, masses[:, 0])
        inertia = (masses * (points - centre) ** 2).sum() + slab * (size**2).sum() / 12
        yield {
            "z": z[floor["level"]],
            "centre": [*centre],
            "mass": masses.sum(),
            "inertia": inertia,
        }


def _weight_on(frame, member):
    """That on the node over a pier, whose rise is the unknown that stretches it."""
    if frame.members[member].kind != Kind.PIER:
        return 0
    return -frame.gravity[frame.strains[[3 * member]].toarray().argmax()]


def peer_model(keys, result, cases):
    """For a `block`: each pier has a node above and below it, on its axis."""
    lv3, frame = keys["lv3"], as_in_the_peer(result.frame)
    z, nodes, panels, joints = [0, *lv3["levels"]], {}, [], []
    piers = [m for m in frame.members if m.kind == Kind.PIER and m.storey == 1]

    def node(plane, s, level):
        boxes = [m.box for m in piers if m.plane == plane]
        box = next(b for b in boxes if b[0] - 1e-6 <= s <= b[2] + 1e-6)
        return nodes.setdefault((plane, (box[0] + box[2]) / 2, level), len(nodes))

    for i, (member, section) in enumerate(zip(frame.members, frame.sections, strict=True)):
        (s0, z0, s1, z1), plane, top = member.box, frame.planes[member.plane], member.storey
        if member.kind == Kind.PIER:
            depth, ends = s1 - s0, [((s0 + s1) / 2, z0, top - 1), ((s0 + s1) / 2, z1, top)]
        else:
            depth, ends = z1 - z0, [(s0, (z0 + z1) / 2, top), (s1, (z0 + z1) / 2, top)]
        area = depth * lv3["walls"][member.plane]["thickness"]
        panels.append(
            {"ea": E * area, "ei": E * area * depth**2 / 12, "ga": G * area / 1.2}
            | {"moment": section["moment"], "shear": section["shear_strength"]}
            | {"rocks": section["rocks"], "depth": depth, "weight": _weight_on(frame, i)}
            | {"nodes": [node(member.plane, s, level) for s, _, level in ends]}
            | {"ends": [[*plane.point(s), up] for s, up, _ in ends], "normal": [*plane.across, 0]}
        )
    planes = list(enumerate(frame.planes))
    for (i, a), (j, b), level in product(planes, planes, range(1, len(z))):
        if a.along[0] and b.along[1]:
            x, y = b.origin[0], a.origin[1]
            # tierod's own penalty for a junction that does not slip.
            stiffness = 40 * G * lv3["walls"][i]["thickness"] * (z[level] - z[level - 1])
            ends = [node(i, x, level), node(j, y, level)]
            joints.append({"at": [x, y, z[level]], "nodes": ends, "stiffness": stiffness})
    return {
        "nodes": [
            {
                "at": [*frame.planes[p].point(s), z[level]],
                "along": [*map(int, frame.planes[p].along)],
            }
            for p, s, level in nodes
        ],
        "panels": panels,
        "joints": joints,
        "levels": list(_levels(lv3)),
        "plan": lv3["floors"][0]["outline"][2],
        "cases": [
            {name: getattr(p.loading, name) for name in ("direction", "pattern", "eccentricity")}
            | {"du": p.curve[-1, 0], "steps": len(np.unique(p.curve[:, 0].round(9))) - 1}
            for p in (result.cases[i].pushover for i in cases)
        ],
    }


def run(model):
    """The whole process's time, and what the peer found."""
    venv = os.environ.get("OPENSEES_VENV") or sys.exit(
        "Set OPENSEES_VENV; see docs/validation-frame.md."
    )
    bundled = next(Path(venv).glob("lib/*/site-packages/openseespylinux/lib"), "")
    with tempfile.TemporaryDirectory() as folder:
        given, found = Path(folder, "model.json"), Path(folder, "result.json")
        given.write_text(json.dumps(model))
        script = Path(__file__).with_name("opensees_model.py")
        taken = measure(
            [Path(venv, "bin", "python"), script, given, found],
            env=os.environ | {"LD_LIBRARY_PATH": str(bundled)},
        )
        return taken, json.loads(found.read_text())


def gap(curve, peer):
    """The largest share by which tierod's shear differs, at the peer's displacements."""
    d, shear = np.transpose(peer)
    return np.abs(np.interp(d, *curve.T) / shear - 1).max()


def compare(panel):
    keys, chosen = compared_building(panel), [0, 10, 14, 21]
    result = analysed(keys)
    model = peer_model(keys, result, chosen)
    for case in model["cases"]:
        # In longer steps the peer overshoots its own elastic line, by 2 %, at the first yield.
        case["steps"] *= 2
    taken, found = run(model)
    print(f"{panel}: the peer took {taken}")
    print(f"Periods: {np.round(result.modes.periods[:4], 4)}, peer {np.round(found['periods'], 4)}")
    print(f"Largest gap {np.abs(result.modes.periods[:4] / found['periods'] - 1).max():.2%}")
    for case, ours, peer in zip(
        model["cases"], curves_as_in_the_peer(result, chosen), found["curves"], strict=True
    ):
        label = "{direction} {pattern} {eccentricity:+.0%}".format(**case)
        print(
            f"{label}: peer {peer[-1][1]:.0f} kN at {peer[-1][0]:.3f} of {case['du']:.3f} m, "
            f"gap {gap(ours, peer):.2%}"
        )
    return {
        "origin": f"OpenSeesPy {found['version']}, through benchmarks/opensees.py",
        "periods": np.round(found["periods"], 5).tolist(),
        "curves": {
            i: np.round(c[3::4], 6).tolist() for i, c in zip(chosen, found["curves"], strict=True)
        },
    }


if __name__ == "__main__":
    FIGURES.write_text(json.dumps({own: compare(own) for own in ("rocking", "bilinear")}) + "\n")
