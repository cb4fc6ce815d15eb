"""What each member bears where a pushover reaches a limit state."""

from dataclasses import dataclass

import numpy as np

from tierod.building.lv3.damage import AXIAL, CONDITION, DRIFT, D, S
from tierod.building.lv3.frame import Frame
from tierod.building.lv3.pushover import Pushover
from tierod.core.arrays import Floats, Ints, floats


@dataclass(frozen=True)
class MemberForces:
    """By member, in kN and kNm."""

    axial: Floats
    """Compression is positive."""
    shear: Floats
    moments: Floats
    """At the start and at the end: a pier's foot and head, or a spandrel's two sides."""
    drift: Floats
    """The chord rotation that is set against its limit."""
    conditions: Ints
    """As places in CONDITIONS."""


def forces_at(frame: Frame, pushover: Pushover, displacement: float) -> MemberForces:
    """At a control displacement in m, between the two rows around it.

    At the pushover's end, the forces are those before the losses of strength that ended it, and
    the conditions those after them.
    """
    reached, rows = pushover.curve[:, 0], pushover.members
    after = int(np.clip(np.searchsorted(reached, displacement * (1 - 1e-9)), 1, len(reached) - 1))
    share = np.interp(displacement, reached[after - 1 : after + 1], [0, 1])
    earlier, later = floats(rows[after - 1 : after + 1])
    values = earlier + share * (later - earlier)
    is_the_end = after == len(reached) - 1 or displacement >= reached[-2] * (1 - 1e-9)
    s, d = values[:, S], values[:, D]
    return MemberForces(
        -values[:, AXIAL],
        2 * s / frame.sections["length"],
        np.column_stack([s + d, s - d]),
        values[:, DRIFT],
        (rows[-1] if is_the_end else later)[:, CONDITION].astype(np.int64),
    )
