"""The frame's 24 pushes beside OpenSeesPy's, their growth with size, and the first compiling."""

import json
import os
import tempfile
import time
from pathlib import Path

import opensees
from frames import analysed, block, frame_inputs
from harness import TIEROD, compare, measure, print_machine

from tierod.building.lv3.idealisation import build_frame
from tierod.building.lv3.linear import AXES, Elastic
from tierod.building.lv3.load_patterns import loadings
from tierod.building.lv3.pushover import run_pushover
from tierod.building.lv3.solver import prepare

SIZES = ((2, 1), (4, 2), (7, 5), (13, 10))


def timed(keys):
    start = time.perf_counter()
    return analysed(keys), time.perf_counter() - start


def beside_the_peer(folder):
    keys, file = opensees.compared_building(), folder / "block.json"
    file.write_text(json.dumps(keys))
    command = [*TIEROD, "assess", file, "--json"]
    first = measure(command, env=os.environ | {"NUMBA_CACHE_DIR": str(folder / "cache")})
    analysed(keys)
    result, seconds = timed(keys)
    whole = compare({"tierod": command})["tierod"]
    model = opensees.peer_model(keys, result, range(24))
    taken, found = opensees.run(model)
    done = sum(
        len(c) == case["steps"] for c, case in zip(found["curves"], model["cases"], strict=True)
    )
    print(f"{len(result.frame.members)} panels; the peer finished {done} of 24 cases")
    for label, ours, peer in (
        ("Analyses, one core each", seconds, found["seconds"]),
        ("Whole process", whole.seconds, taken.seconds),
    ):
        print(f"{label}: tierod {ours:.2f} s, OpenSeesPy {peer:.1f} s, {peer / ours:.1f} times")
    print(
        f"First run {first.seconds:.1f} s, of which compiling {first.seconds - whole.seconds:.1f} s"
    )


def growth():
    """Processor time of two pushes, in x and in y, since all 24 of the largest take minutes."""
    for size in SIZES:
        start = time.process_time()
        options, gravity, basis = frame_inputs(block(*size))
        frame = build_frame(gravity, options.stiffness, basis)
        elastic = Elastic(frame)
        prepared, ready = prepare(frame, elastic.solve(frame.gravity)), time.process_time()
        wanted = [
            loadings(elastic, "", axis, "linear", (0.05,), basis.demand.spectrum)[0]
            for axis in AXES
        ]
        endings = [run_pushover(prepared, 1, loading).ended for loading in wanted]
        print(
            f"{len(frame.members):5} panels: {ready - start:5.2f} s to mesh and settle, "
            f"{(time.process_time() - ready) / 2:6.2f} s a push, {endings}"
        )


if __name__ == "__main__":
    print_machine()
    with tempfile.TemporaryDirectory() as scratch:
        beside_the_peer(Path(scratch))
    growth()
