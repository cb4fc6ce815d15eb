"""A section of masonry that takes no tension, and crushes.

It stands for a length of its panel, so its strains are an opening in m and a rotation.
"""

from typing import Any, NamedTuple

from tierod.building.lv3.compiling import inlined

_FLOOR = 1e-8
"""The share of its stiffness that an open joint keeps in its tangent, and never in its forces."""


class Bed(NamedTuple):
    """What a joint bears on, in kN and m."""

    width: float
    stiffness: float
    """For each metre of the width."""
    crushing: float
    """The shortening at which it crushes."""


class JointForces(NamedTuple):
    """In kN, pulling positive, and kNm, with the tangent flexibilities."""

    axial: float
    moment: float
    f_nn: float
    f_nm: float
    f_mm: float


class _Contact(NamedTuple):
    """Integrals along the width: of the elastic shortening, and of the part that is elastic."""

    shortening: float
    shortening_moment: float
    length: float
    first_moment: float
    second_moment: float


@inlined
def _contact(start: float, end: float, at_axis: float, slope: float, crushing: float) -> _Contact:
    """Between two distances from the axis, under a shortening that is linear in that distance."""
    if slope == 0:
        slope = 1e-300
    lifts, crushes = -at_axis / slope, (crushing - at_axis) / slope
    lifts, crushes = min(max(lifts, start), end), min(max(crushes, start), end)
    toe = end if slope > 0 else start
    length, centre = abs(crushes - lifts), (crushes + lifts) / 2
    crushed, crushed_centre = crushing * abs(toe - crushes), (toe + crushes) / 2
    elastic, inertia = length * (at_axis + slope * centre), length**3 / 12
    return _Contact(
        elastic + crushed,
        elastic * centre + slope * inertia + crushed * crushed_centre,
        length,
        length * centre,
        length * centre**2 + inertia,
    )


@inlined
def _added(a: _Contact, b: _Contact) -> _Contact:
    return _Contact(a[0] + b[0], a[1] + b[1], a[2] + b[2], a[3] + b[3], a[4] + b[4])


@inlined
def joint_forces(bed: Bed, joint: Any, opening: float, rotation: float) -> JointForces:
    """A toe that has crushed bears again only once its set has closed."""
    half, crushing = bed.width / 2, bed.crushing
    left, right = joint.left_length - half, half - joint.right_length
    contact = _contact(left, right, -opening, rotation, crushing)
    if joint.left_length > 0:
        wedge = joint.left_set / joint.left_length
        toe = _contact(-half, left, -opening - wedge * left, rotation + wedge, crushing)
        contact = _added(contact, toe)
    if joint.right_length > 0:
        wedge = joint.right_set / joint.right_length
        toe = _contact(right, half, -opening + wedge * right, rotation - wedge, crushing)
        contact = _added(contact, toe)
    area = contact.length + _FLOOR * bed.width
    inertia = contact.second_moment + _FLOOR * bed.width**3 / 12
    scale = 1 / (bed.stiffness * (area * inertia - contact.first_moment**2))
    return JointForces(
        -bed.stiffness * contact.shortening,
        bed.stiffness * contact.shortening_moment,
        scale * inertia,
        scale * contact.first_moment,
        scale * area,
    )


@inlined
def keep_crushing(bed: Bed, joint: Any) -> None:
    """Each toe keeps the largest wedge that has crushed.

    One that spanned them all would grow with every step, as the panel rolls over its tip.
    """
    tilt = abs(joint.rotation)
    excess = tilt * bed.width / 2 - joint.opening - bed.crushing
    if excess <= 0:
        return
    length = min(excess / tilt, bed.width / 2)
    if joint.rotation > 0 and excess * length > joint.right_set * joint.right_length:
        joint.right_set, joint.right_length = excess, length
    elif joint.rotation < 0 and excess * length > joint.left_set * joint.left_length:
        joint.left_set, joint.left_length = excess, length
