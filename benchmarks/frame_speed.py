"""The frame's 24 pushovers beside OpenSeesPy's, and their growth with size. Needs Linux."""

import json
import os
import tempfile
import time
from pathlib import Path

import numpy as np
import opensees
from frames import analysed, block
from harness import TIEROD, compare, measure, print_machine

SIZES = ((4, 2), (7, 5), (13, 10))
ONE_CORE = ["taskset", "-c", str(min(os.sched_getaffinity(0)))]


def command_for(keys, folder):
    file = folder / "block.json"
    file.write_text(json.dumps(keys))
    return [*TIEROD, "assess", file, "--json"]


def beside_the_peer(folder):
    keys = opensees.compared_building()
    command = command_for(keys, folder)
    first = measure(command, env=os.environ | {"NUMBA_CACHE_DIR": str(folder / "cache")})
    result = analysed(keys)
    ours = compare({"on all cores": command, "on one core": [*ONE_CORE, *command]}, 5)
    model = opensees.peer_model(keys, result, range(24))
    peer, found = opensees.run(model)
    done = sum(
        len(c) == case["steps"] for c, case in zip(found["curves"], model["cases"], strict=True)
    )
    print(f"{len(result.frame.members)} panels. OpenSeesPy {peer}, and it finished {done} of 24")
    for label, taken in ours.items():
        print(f"tierod {label} {taken}, {peer.seconds / taken.seconds:.1f} times faster")
    print(f"First run, which compiles: {first}")


def growth(folder, kind):
    """Of the whole process, and of the processor time that LV3 takes within it."""
    rows = []
    for size in SIZES:
        keys = block(*size, kind=kind)
        keys["lv3"]["pattern"] = "linear"
        whole, start = measure(command_for(keys, folder)), time.process_time()
        panels = len(analysed(keys).frame.members)
        rows.append((panels, whole.seconds, time.process_time() - start))
        print(f"{kind} floors, {panels:5} panels: whole {whole}, LV3 alone {rows[-1][2]:6.2f} s")
    panels, whole, alone = np.log(np.divide(rows[-1], rows[0]))
    print(f"Powers: whole process {whole / panels:.2f}, LV3 alone {alone / panels:.2f}")


if __name__ == "__main__":
    print_machine()
    with tempfile.TemporaryDirectory() as scratch:
        beside_the_peer(Path(scratch))
        for floors in ("rigid", "timber"):
            growth(Path(scratch), floors)
