"""Reading, preparing and checking a described building, beside its own 24 pushovers.

Usage: python benchmarks/description.py [--no-pushovers]. Times are of the processor, on one core.
"""

import json
import sys
import tempfile
import time
from contextlib import contextmanager
from itertools import pairwise
from pathlib import Path

from frames import rectangle
from harness import print_machine

from tierod.building.assessment import mechanisms_of
from tierod.building.inputs.attachments import Attachments, basis_of, gravity_of
from tierod.building.lv2.assess import assess_mechanism
from tierod.building.lv3.eccentricity import ECCENTRICITIES
from tierod.building.lv3.idealisation import build_frame
from tierod.building.lv3.linear import AXES, Elastic
from tierod.building.lv3.load_patterns import loadings
from tierod.building.lv3.pushover import run_pushover
from tierod.building.lv3.solver import prepare
from tierod.building.static.assess import static_checks
from tierod.jobs.building.loading import load

ROOM, LEVELS = 5.0, [3.8, 7.2, 10.4]
SIZES = ((6, 6), (9, 9), (12, 15), (18, 20))
"""Rows, and rooms in a row: 49, 100, 205 and 397 walls."""


def quarter(rows, rooms):
    """Rows of rooms under pitched roofs, with no two cross walls in line, and a vault a row."""
    length, parts = rooms * ROOM, {"walls": [], "floors": [], "vaults": [], "roofs": []}

    def add_wall(name, start, end, places, **more):
        openings = [
            {"storey": storey, "at": at, "width": 1.1, "height": 2.2}
            for storey in (1, 2, 3)
            for at in places
        ]
        wall = {"name": name, "from": start, "to": end, "thickness": 0.6, "masonry": "brick"}
        parts["walls"].append(wall | {"openings": openings, **more})

    for row in range(rows + 1):
        places = [ROOM * room + 2.6 for room in range(rooms)]
        add_wall(f"long {row}", [0, row * ROOM], [length, row * ROOM], places)
    for row in range(rows):
        south, north, inset = row * ROOM, (row + 1) * ROOM, row % 2 * 0.9
        xs = [inset, *(ROOM * room + inset for room in range(1, rooms)), length - inset]
        top = [[0, LEVELS[-1]], [ROOM / 2, LEVELS[-1] + 1], [ROOM, LEVELS[-1]]]
        for i, x in enumerate(xs):
            add_wall(f"cross {row}.{i}", [x, south], [x, north], [2], top=top)
        for i, (west, east) in enumerate(pairwise(xs)):
            room = {"outline": rectangle(west, south, east, north), "span": "y", "g2": 1, "q": 2}
            floor = room | {"kind": "double_planks", "g1": 0.7}
            parts["floors"] += [floor | {"level": level} for level in (1, 2)[i == 1 :]]
            if i == 1:
                ring = {"springing": 2.3, "rise": 1.2, "thickness": 0.25, "masonry": "brick"}
                vault = {"name": f"vault {row}", "level": 1, "kind": "barrel", "fill": 12}
                parts["vaults"].append(room | ring | vault)
        middle = south + ROOM / 2
        parts["roofs"].append(
            {"name": f"roof {row}", "outline": rectangle(xs[0], south, xs[-1], north)}
            | {"ridge": {"from": [xs[0], middle], "to": [xs[-1], middle], "z": LEVELS[-1] + 1}}
            | {"eaves": LEVELS[-1], "structure": "purlins", "g1": 0.5, "g2": 0.9, "snow": 1}
        )
    site = {"ag": 0.2, "f0": 2.4, "tc_star": 0.33, "soil": "B"}
    known = {"site": site, "masonry": {"brick": {"type": "solid_brick"}}, "levels": LEVELS}
    return {"format": 2, "name": "Quarter", **known, **parts}


def timed(path, with_pushovers):
    seconds = {}

    @contextmanager
    def step(name):
        start = time.process_time()
        yield
        seconds[name] = time.process_time() - start

    with step("read"):
        loaded = load(path)
        building = loaded.building
        basis = basis_of(building, loaded.attachments(lambda: None, Attachments().tables))
    with step("take-down"):
        gravity = gravity_of(building, basis)
    with step("frame"):
        frame = build_frame(gravity, building.frame_options, basis)
    with step("modes and gravity"):
        elastic = Elastic(frame)
        settled = prepare(frame, elastic.solve(frame.gravity))
    with step("mechanisms"):
        found = mechanisms_of(building, gravity, basis).mechanisms
        for mechanism in found:
            assess_mechanism(mechanism, found, basis)
    with step("static"):
        list(static_checks(gravity, basis))
    if with_pushovers:
        with step("pushovers"):
            for axis in AXES:
                for loading in loadings(
                    elastic, "", axis, None, ECCENTRICITIES, basis.demand.spectrum
                ):
                    run_pushover(settled, 1, loading)
    return len(gravity.layout.walls), len(frame.members), seconds


def main(with_pushovers):
    print_machine()
    with tempfile.TemporaryDirectory() as scratch:
        for size in ((1, 3), *SIZES):
            path = Path(scratch, "quarter.yaml")
            path.write_text(json.dumps(quarter(*size), indent=1))
            walls, panels, seconds = timed(path, with_pushovers and size != SIZES[-1])
            if size not in SIZES:
                continue  # It only loaded the libraries and the compiled solver.
            steps = ", ".join(f"{name} {value:.2f} s" for name, value in seconds.items())
            print(f"{walls} walls, {panels} panels: {steps}", flush=True)
            if pushovers := seconds.pop("pushovers", 0):
                checks = seconds.pop("mechanisms") + seconds.pop("static")
                print(
                    f"  Of the pushovers' time: preparing {sum(seconds.values()) / pushovers:.1%}, "
                    f"mechanisms and static checks {checks / pushovers:.1%}"
                )


if __name__ == "__main__":
    main("--no-pushovers" not in sys.argv)
