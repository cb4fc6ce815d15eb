"""The pressure under the footings, and when NTC 2018, 8.3 asks for it."""

from collections.abc import Iterator

import numpy as np

from tierod.building.basis.check import BUILDING, Check
from tierod.building.description.layout import Layout
from tierod.building.description.surroundings import Ground
from tierod.building.static.combinations import Combinations, Factors
from tierod.core.arrays import Floats, floats
from tierod.core.phrases import formula, say

_SLOPE = 1
"""In m: ground that falls by more than this across the building counts as a slope."""


def footing_check(
    part: str,
    axial: Floats,
    moments: Floats,
    width: float,
    lengths: Floats,
    capacity: float,
    combinations: Combinations,
) -> Check:
    """On the width B - 2 e that is centred on the load. Loads are by strip and load case."""

    def effective(factors: Factors) -> tuple[Floats, Floats]:
        load = np.inner(factors.acting, axial)
        e = np.abs(np.inner(factors.acting, moments)) / load
        return load, np.maximum(width - 2 * e, width / 100)

    def response(factors: Factors) -> tuple[Floats, Floats]:
        load, widths = effective(factors)
        return load / (widths * lengths), floats(capacity)

    worst = combinations.worst(response)
    load, breadth = (values[0, worst.section] for values in effective(worst.factors))
    working = formula(
        "p = N / ((B − 2 e) L) = {load:,.1f} / ({breadth:.2f} × {length:.2f}) = {p:,.0f} kN/m²",
        load=load,
        breadth=breadth,
        length=lengths[worst.section],
        p=worst.demand,
    )
    name = say("Pressure under {part}", part=part)
    return worst.check(part, "foundations", name, "kN/m²", "NTC 8.3", working)


def foundations_due(layout: Layout) -> Iterator[Check]:
    description = layout.description
    ground = description.ground or Ground.model_construct()
    if ground.bearing_capacity:
        return
    ends = floats([end for wall in layout.walls for end in (wall.start, wall.to)])
    if ground.settlement:
        reason = say("The building has settled (NTC 8.3). Give the ground's `bearing_capacity`.")
    elif np.ptp(ground.heights(ends)) > _SLOPE:
        reason = say("It stands on a slope (NTC 8.3). Give the ground's `bearing_capacity`.")
    elif any(own.footing and own.footing.width for own in (*layout.walls, *description.columns)):
        reason = say("Its footings are described. Give the ground's `bearing_capacity`.")
    else:
        return
    yield Check("static", BUILDING, "foundations", say("Foundations"), reason=reason)
