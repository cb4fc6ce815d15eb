"""One storey of one wall, as its piers and steel posts side by side, each fixed at both ends."""

import numpy as np

from tierod.building.basis.basis import Basis
from tierod.building.basis.wall_storey import StoreyCapacity
from tierod.building.gravity.takedown import TakeDown
from tierod.building.lv3.endings import KEPT_STRENGTH
from tierod.building.lv3.frame import Kind
from tierod.building.lv3.idealisation import build_frame, resisting_walls
from tierod.building.lv3.linear import Elastic
from tierod.building.lv3.solver import prepare
from tierod.building.lv3.spec import FrameSpec
from tierod.building.lv3.strengths import all_strengths, bending_drift_limits
from tierod.core.arrays import Floats
from tierod.core.errors import NoEquilibriumError


def storey_capacity(
    spec: FrameSpec, gravity: TakeDown, basis: Basis, wall: int, storey: int
) -> StoreyCapacity | None:
    """With each pier's load under gravity. None for a wall that is carried, or does not stand."""
    if wall not in resisting_walls(gravity):
        return None
    frame = build_frame(gravity, spec.changed(panel="bilinear"), basis, alone=wall)
    try:
        axial = prepare(frame, Elastic(frame).solve(frame.gravity)).forces[:, 0]
    except NoEquilibriumError:
        return None
    is_upright = [
        member.storey == storey and (member.kind == Kind.PIER or member.box[0] == member.box[2])
        for member in frame.members
    ]
    sections, axial = frame.sections[is_upright], axial[is_upright]
    height = sections["length"]
    moment, shear = all_strengths(sections, np.column_stack([axial, height, 0 * height]))
    drift = np.where(shear < moment, sections["shear_drift"], bending_drift_limits(sections, axial))
    stiffness, strength = 4 * sections["ks"] / height**2, 2 * np.minimum(moment, shear) / height
    return side_by_side(stiffness, strength, drift * height)


def side_by_side(stiffness: Floats, strength: Floats, last: Floats) -> StoreyCapacity:
    """Of springs in kN and m, each elastic, then plastic, and lost past its `last` displacement.

    Steel has no such limit, so the curve is followed only as far as some masonry lasts.
    """
    losses = np.unique(last[np.isfinite(last)])
    forces = np.minimum(np.outer(losses, stiffness), strength)
    before, after = (
        (forces * stands).sum(axis=1)
        for stands in (last >= losses[:, None], last > losses[:, None])
    )
    peak = int(before.argmax())
    has_dropped = np.append(after[peak:-1] < KEPT_STRENGTH * before[peak], True)
    return StoreyCapacity(
        float(stiffness.sum()), float(before[peak]), float(losses[peak + has_dropped.argmax()])
    )
