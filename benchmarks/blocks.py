"""The block model's speed, beside one plain conic programme a round on the full fine mesh.

python benchmarks/blocks.py [plain] [whole]
"""

import json
import sys
import tempfile
import time
from functools import cache, partial
from pathlib import Path

from churches import one_nave, three_aisles
from harness import TIEROD, measure, print_machine

from tierod.building.blocks.cutting import Cutter
from tierod.building.blocks.friction import without_dilation
from tierod.building.blocks.mechanism import Mechanism
from tierod.building.blocks.programme import Programme
from tierod.building.blocks.refinement import FINER, Trial, refined
from tierod.building.blocks.search import Push, pushed
from tierod.building.blocks.spec import vector_of
from tierod.building.inputs.attachments import Attachments, basis_of, gravity_of
from tierod.jobs.building.loading import load

PUSHES = {
    "one nave, unbonded": (one_nave(), "-x"),
    "one nave, bonded": (one_nave(30), "-x"),
    "one nave, bonded, across": (one_nave(30), "+y"),
    "three aisles": (three_aisles(), "+x"),
}
WHOLE = {"one nave": one_nave(), "three aisles": three_aisles()}


def focused(cutter, direction):
    """As `assess` does it: the first cut whole, and the finer ones where the mechanism is."""
    models = [cutter.model()]
    nothing = models[0].is_block & False
    push = Push(direction, nothing, nothing)
    trial = Trial(push, None, (Mechanism(models[0], direction, pushed(models[0], push)),))
    cuts = [cache(partial(cutter.model, FINER**step)) for step in range(1, 6)]
    return refined([trial], [lambda: models[0], *cuts], cutter.basis)[0].mechanisms


def plain(cutter, direction, step):
    """Every block is free, and each round poses its programme anew."""
    model = cutter.model(FINER**step)
    live = model.resultants(model.loads.pushed(vector_of(direction)))
    first = Programme(model, live).solve()
    return without_dilation(model, first, lambda play, _: Programme(model, live).solve(play))


def timed(function, *arguments):
    start = time.perf_counter()
    return function(*arguments), time.perf_counter() - start


def beside_plain():
    print("On one core: blocks; tierod and plain, each with its multiplier; speed-up; difference")
    for name, (data, direction) in PUSHES.items():
        building = load(data).building
        basis = basis_of(building, Attachments())
        cutter = Cutter(gravity_of(building, basis), building.blocks, basis)
        mechanisms, seconds = timed(focused, cutter, direction)
        whole, plain_seconds = timed(plain, cutter, direction, len(mechanisms) - 1)
        own = mechanisms[-1]
        print(
            f"{name:26} {own.model.is_block.sum():5} {seconds:6.1f} s {own.alpha0:.4f} "
            f"{plain_seconds:6.1f} s {whole.multiplier:.4f} {plain_seconds / seconds:5.1f} x "
            f"{own.alpha0 / whole.multiplier - 1:+.1%}",
            flush=True,
        )


def whole_buildings():
    print("`tierod assess`, on all cores")
    with tempfile.TemporaryDirectory() as folder:
        source, target = Path(folder, "church.yaml"), Path(folder, "church.json")
        for name, data in WHOLE.items():
            source.write_text(json.dumps(data, indent=1), encoding="utf-8")
            cost = measure([*TIEROD, "assess", source, "-o", target])
            found = json.loads(target.read_text(encoding="utf-8"))
            cases = found["blocks"]["cases"]
            cuts = [cut for case in cases for cut in case.get("cuts", ())]
            unmade = [own["reason"] for own in found["unchecked"] if own["check"] == "blocks"]
            print(
                f"{name:18} {cost}; {found['blocks']['count']} to {max(c['count'] for c in cuts)} "
                f"blocks; multiplier {found['blocks'].get('alpha0')}; worst gap "
                f"{max(case.get('gap', 0) for case in cases):.1e}; not made: {unmade}",
                flush=True,
            )


if __name__ == "__main__":
    print_machine()
    for word, benchmark in (("plain", beside_plain), ("whole", whole_buildings)):
        if word in sys.argv[1:] or not sys.argv[1:]:
            benchmark()
