"""A frame in OpenSeesPy: `python opensees_model.py MODEL.json RESULT.json`, in the peer's venv."""

import json
import sys
import time
from math import pi
from pathlib import Path

import openseespy.opensees as ops

HARDENING = 1e-5
"""With none, a mechanism makes the stiffness singular."""
SLIGHT = 1e-3
"""The stiffness out of a wall's plane, which tierod leaves out."""
LINK = 0.2
FIBRES = 20
OPEN = 1e-7
"""The share of its stiffness that keeps an open section from being singular."""


def bilinear_section(tag, panel):
    n, m, v, slight = range(4 * tag, 4 * tag + 4)
    ops.uniaxialMaterial("Elastic", n, panel["ea"])
    ops.uniaxialMaterial("Steel01", m, panel["moment"], panel["ei"], HARDENING)
    ops.uniaxialMaterial("Steel01", v, panel["shear"], panel["ga"], HARDENING)
    ops.uniaxialMaterial("Elastic", slight, SLIGHT)
    ops.section("Aggregator", tag, n, "P", m, "Mz", v, "Vy", slight, "My", slight, "T")


def no_tension_section(tag, panel):
    """Its fibres share a unit of area, and its shear is elastic."""
    masonry, elastic, v, fibres = 4 * tag, 4 * tag + 1, 4 * tag + 2, 10**6 + tag
    ops.uniaxialMaterial("ENT", masonry, panel["ea"])
    ops.uniaxialMaterial("Elastic", elastic, OPEN * panel["ea"])
    ops.uniaxialMaterial("Elastic", v, panel["ga"])
    ops.section("Fiber", fibres, "-GJ", SLIGHT)
    for i in range(FIBRES):
        ops.fiber(panel["depth"] * ((i + 0.5) / FIBRES - 0.5), 0, 1 / FIBRES, masonry)
    for y, z in ((-0.5, 0), (0.5, 0), (0, -0.5), (0, 0.5)):
        ops.fiber(panel["depth"] * y, z, 0.25, elastic)
    ops.section("Aggregator", tag, v, "Vy", "-section", fibres)


def build(model):
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    nodes = model["nodes"]
    for tag, node in enumerate(nodes, 1):
        ops.node(tag, *node["at"])
        ops.fix(tag, *([0, 0, 0, *node["along"], 0] if node["at"][2] else [1] * 6))
    for level in model["levels"]:
        level["tag"] = max(ops.getNodeTags()) + 1
        ops.node(level["tag"], *level["centre"], level["z"])
        ops.fix(level["tag"], 0, 0, 1, 1, 1, 0)
        ops.mass(level["tag"], level["mass"], level["mass"], 0, 0, 0, level["inertia"])
        on_it = [tag for tag, node in enumerate(nodes, 1) if node["at"][2] == level["z"]]
        ops.rigidDiaphragm(3, level["tag"], *on_it)

    def transform(tag, ends, points, normal):
        arms = [
            p[k] - nodes[n]["at"][k] for n, p in zip(ends, points, strict=True) for k in range(3)
        ]
        ops.geomTransf("Linear", tag, *normal, "-jntOffset", *arms)
        return [n + 1 for n in ends]

    for tag, panel in enumerate(model["panels"], 1):
        (no_tension_section if panel["rocks"] else bilinear_section)(tag, panel)
        ops.beamIntegration("Lobatto", tag, tag, 3)
        ends = transform(tag, panel["nodes"], panel["ends"], panel["normal"])
        ops.element("forceBeamColumn", tag, *ends, tag, tag, "-iter", 50, 1e-10)
    for tag, joint in enumerate(model["joints"], len(model["panels"]) + 1):
        x, y, z = joint["at"]
        ends = transform(tag, joint["nodes"], [(x, y, z), (x, y, z + LINK)], (1, 0, 0))
        area = joint["stiffness"] * LINK
        ops.element("elasticBeamColumn", tag, *ends, area, 1, 1, SLIGHT, SLIGHT, SLIGHT, tag)
    ops.constraints("Transformation")
    ops.numberer("RCM")
    ops.system("SparseGeneral")


def settle(model):
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    for panel in model["panels"]:
        ops.load(panel["nodes"][1] + 1, 0, 0, -panel["weight"], 0, 0, 0)
    ops.test("NormDispIncr", 1e-7, 25)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 1)
    ops.analysis("Static")
    if ops.analyze(1):
        sys.exit("The peer did not settle under gravity.")
    ops.loadConst("-time", 0)


def push(model, case):
    """Rows of the top's displacement and the base shear, as far as it converges."""
    build(model)
    axis, sign, levels = (
        "xy".index(case["direction"][1]),
        int(case["direction"][0] + "1"),
        model["levels"],
    )
    shares = [v["mass"] * (1 if case["pattern"] == "uniform" else v["z"]) for v in levels]
    arm = case["eccentricity"] * model["plan"][1 - axis] * (1 if axis else -1)
    settle(model)
    ops.pattern("Plain", 2, 1)
    for level, share in zip(levels, shares, strict=True):
        force = sign * share / sum(shares)
        ops.load(level["tag"], force * (1 - axis), force * axis, 0, 0, 0, force * arm)
    top, step = levels[-1]["tag"], sign * case["du"] / case["steps"]
    start = ops.nodeDisp(top, axis + 1)

    def advance(length, cuts=4):
        ops.integrator("DisplacementControl", top, axis + 1, length)
        return ops.analyze(1) == 0 or (
            cuts and all(advance(length / 4, cuts - 1) for _ in range(4))
        )

    curve = []
    while len(curve) < case["steps"] and advance(step):
        curve.append([abs(ops.nodeDisp(top, axis + 1) - start), ops.getLoadFactor(2)])
    return curve


if __name__ == "__main__":
    given, start = json.loads(Path(sys.argv[1]).read_text()), time.perf_counter()
    build(given)
    settle(given)
    periods = [2 * pi / value**0.5 for value in ops.eigen(4)]
    curves = [push(given, case) for case in given["cases"]]
    found = {"periods": periods, "curves": curves, "seconds": time.perf_counter() - start}
    Path(sys.argv[2]).write_text(json.dumps({"version": ops.version(), **found}))
