"""How the pushes of seeded random buildings end, and what halving the step changes."""

import sys
from collections import Counter

import numpy as np
from frames import analysed, random_building

from tierod.building.lv3.member_law import FIRST_FAILED
from tierod.core.errors import InputError


def halving(keys, result):
    """By case, the change in peak shear and in ultimate displacement."""
    finer = analysed({**keys, "lv3": {**keys["lv3"], "refinement": 2}})
    return [
        (
            abs(a.pushover.peak_shear / b.pushover.peak_shear - 1),
            abs(a.bilinear.du / b.bilinear.du - 1),
        )
        for a, b in zip(result.cases, finer.cases, strict=True)
        if a.bilinear and b.bilinear
    ], abs(result.capacities["SLV"].on_rock / finer.capacities["SLV"].on_rock - 1)


if __name__ == "__main__":
    endings, imbalance, changes, alphas = Counter(), 0, [], []
    unfailed = 0
    for seed in range(int(sys.argv[1]) if sys.argv[1:] else 100):
        keys = random_building(seed)
        try:
            result = analysed(keys)
        except InputError as error:
            print(f"Seed {seed}: {error}")
            endings["refused"] += 24
            continue
        endings.update(case.pushover.ended for case in result.cases)
        imbalance = max(imbalance, *(case.pushover.imbalance for case in result.valid))
        unfailed += sum(case.pushover.conditions.max() < FIRST_FAILED for case in result.valid)
        by_case, alpha = halving(keys, result)
        changes, alphas = changes + by_case, [*alphas, alpha]
        if alpha >= 0.02:
            print(f"Seed {seed}: halving the step moves alpha by {alpha:.1%}", flush=True)
    good = 1 - (endings["no_convergence"] + endings["refused"]) / endings.total()
    print(f"{dict(endings)}: {good:.2%} give a result, and {unfailed} end with no panel failed")
    print(f"Largest gap between applied and base shear: {imbalance:.1e} of the peak")
    for name, values in (
        *zip(("peak shear", "du"), np.transpose(changes), strict=True),
        ("alpha", np.array(alphas)),
    ):
        print(
            f"Halving the step moves {name} by 2 % or more in {(values >= 0.02).sum()} of "
            f"{len(values)}; median {np.median(values):.2%}, most {values.max():.1%}"
        )
    sys.exit(0 if good >= 0.999 else 1)
