"""The take-down and the static checks, as the plain values that `--json` prints."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np

from tierod.building.basis.check import Check
from tierod.building.gravity.takedown import TakeDown
from tierod.building.verdict.verdict import zeta_v
from tierod.core.arrays import Floats


def gravity_values(gravity: TakeDown) -> dict[str, Any]:
    """In the seismic combination. A curved wall's facets are taken together."""
    combination, name_of = gravity.combination, gravity.supports.name
    parts: dict[tuple[str, str], float] = defaultdict(float)
    for source, load in gravity.parts:
        parts[source.kind, source.name] += float(load @ combination)
    reactions: dict[str, float] = defaultdict(float)
    for support, load in gravity.reactions.items():
        reactions[name_of(support)] += float(load @ combination)
    carried: dict[tuple[str, str], Floats] = defaultdict(lambda: np.zeros(3))
    for support, bearings in gravity.bearings.items():
        for own in bearings:
            thrusts = own.thrusts @ combination
            sums = (own.weights @ combination).sum(), thrusts.sum(), thrusts @ own.z
            carried[own.source.name, name_of(support)] += sums
    return {
        "axes": gravity.layout.axes.angle,
        "parts": [{"kind": kind, "name": name, "weight": w} for (kind, name), w in parts.items()],
        "bearings": [
            {
                "part": part,
                "on": on,
                "weight": weight,
                "thrust": thrust,
                "z": moment / thrust if thrust else None,
            }
            for (part, on), (weight, thrust, moment) in carried.items()
        ],
        "reactions": [{"part": name, "weight": weight} for name, weight in reactions.items()],
    }


def static_values(checks: Sequence[Check]) -> dict[str, Any] | None:
    if not (made := [check for check in checks if check.is_made]):
        return None
    return {
        "holds": not any(check.fails for check in made),
        "zeta_v": zeta_v(made),
        "checks": [
            {
                "part": check.part,
                "check": check.kind,
                "name": check.name,
                "demand": check.demand,
                "capacity": check.capacity,
                "unit": check.unit,
                "clause": check.clause,
            }
            for check in made
        ],
    }
