"""Strength of a masonry panel in its plane, by NTC 2018 and the Circolare of 2019.

Forces are in kN with compression positive, lengths in m, and design strengths in kN/m2. The frame's
solver compiles these same functions, so they keep to plain arithmetic.
"""

from math import sqrt

from tierod.core.arrays import Floats, floats

FRICTION = 0.577
"""Of a joint, under eq. C8.7.1.17."""
SLIDING_FRICTION = 0.4
"""NTC 2018, 7.8.2.2.2."""


def beam_stiffness(bending: float, shear: float, length: float) -> Floats:
    """Timoshenko's matrix for the sway and the rotation at each end.

    `bending` is EI in kNm2, and `shear` is G As in kN.
    """
    phi, a = 12 * bending / (shear * length**2), 6 * length
    near, far = (4 + phi) * length**2, (2 - phi) * length**2
    matrix = [[12, a, -12, a], [a, near, -a, far], [-12, -a, 12, -a], [a, far, -a, near]]
    return floats(matrix) * bending / ((1 + phi) * length**3)


def bending_strength(axial: float, width: float, thickness: float, fd: float) -> float:
    """In-plane moment in kNm at which a pier's toe crushes. NTC 2018, 7.8.2.2.1, eq. 7.8.2.

    A pier that is not compressed has none.
    """
    return max(axial * width / 2 * (1 - axial / (0.85 * fd * width * thickness)), 0.0)


def diagonal_strength(
    axial: float, width: float, height: float, thickness: float, tensile: float
) -> float:
    """Shear in kN at diagonal cracking. Circolare 2019, eq. C8.7.1.16.

    `tensile` is 1.5 tau0d. With the units' fbtd in its place, this is 2.3 times eq. C8.7.1.18.
    """
    area, slenderness = width * thickness, min(max(height / width, 1.0), 1.5)
    return area * tensile / slenderness * sqrt(1 + max(axial, 0.0) / (area * tensile))


def stepped_strength(
    axial: float, width: float, height: float, thickness: float, fv0: float, interlocking: float
) -> float:
    """Shear in kN at a stepped crack through the joints. Circolare 2019, eq. C8.7.1.17.

    `interlocking` is the height of a course over the overlap of its units.
    """
    slenderness = min(max(height / width, 1.0), 1.5)
    return (fv0 * width * thickness + FRICTION * max(axial, 0.0)) / (
        slenderness * (1 + FRICTION * interlocking)
    )


def sliding_strength(
    axial: float, width: float, thickness: float, fv0: float, friction: float, shear_span: float
) -> float:
    """Shear in kN at sliding on a bed joint. NTC 2018, 7.8.2.2.2, eq. 7.8.3.

    Cohesion acts on the compressed length alone, under a linear stress with no tension.
    `shear_span` is the moment over the shear, in m.
    """
    if axial <= 0:
        return 0.0
    cohesion = fv0 * thickness
    cracked = (1.5 * width * cohesion + friction * axial) / (1 + 3 * cohesion * shear_span / axial)
    return min(cracked, width * cohesion + friction * axial)


def sliding_limit(fb: float) -> float:
    """The shear stress at which the units break, in the unit of fb. Eq. C8.7.1.14."""
    return 0.065 * fb / 0.7


def spandrel_tension(fv0: float, clamping: float, interlocking: float) -> float:
    """Horizontal tensile strength by sliding of the bed joints: eq. C8.7.1.15's second term.

    `clamping` is the vertical stress on the joints at the spandrel's ends.
    """
    return fv0 + FRICTION * clamping / interlocking


def interlocked_moment(depth: float, thickness: float, tensile: float, fhd: float) -> float:
    """A spandrel's moment in kNm where its joints slide: plastic in tension and compression.

    Circolare 2019, C8.7.1.3.1.1, with no axial force.
    """
    return tensile * thickness * depth**2 / (2 * (1 + tensile / (0.85 * fhd)))


def cracking_moment(depth: float, thickness: float, tensile: float) -> float:
    """A spandrel's moment in kNm where its units break: elastic, and then nothing.

    Circolare 2019, C8.7.1.3.1.1, with no axial force.
    """
    return tensile * thickness * depth**2 / 6


def strut_force(depth: float, thickness: float, fhd: float, tie: float) -> float:
    """Hp in kN, under which a spandrel bends as a pier does. NTC 2018, 7.8.2.2.4, eq. 7.8.5."""
    return min(tie, 0.4 * fhd * depth * thickness)
