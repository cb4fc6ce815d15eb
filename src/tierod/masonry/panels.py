"""Strength of a masonry panel in its plane, by the Circolare 2019. In kN, m and kN/m2.

The frame's solver compiles these same functions, so they keep to plain arithmetic.
"""

from math import sqrt

from tierod.core.arrays import Floats, floats

FRICTION = 0.577
SLIDING_FRICTION = 0.4


def beam_stiffness(bending: float, shear: float, length: float) -> Floats:
    """Timoshenko's, from EI and G As, for the sway and the rotation at each end."""
    phi, a = 12 * bending / (shear * length**2), 6 * length
    near, far = (4 + phi) * length**2, (2 - phi) * length**2
    matrix = [[12, a, -12, a], [a, near, -a, far], [-12, -a, 12, -a], [a, far, -a, near]]
    return floats(matrix) * bending / ((1 + phi) * length**3)


def bending_strength(axial: float, width: float, thickness: float, fd: float) -> float:
    """The moment at which the toe crushes; nothing without compression."""
    return max(axial * width / 2 * (1 - axial / (0.85 * fd * width * thickness)), 0.0)


def diagonal_strength(
    axial: float, width: float, height: float, thickness: float, tensile: float
) -> float:
    """Shear at diagonal cracking, for a tensile strength such as 1.5 tau0."""
    area, slenderness = width * thickness, min(max(height / width, 1.0), 1.5)
    return area * tensile / slenderness * sqrt(1 + max(axial, 0.0) / (area * tensile))


def stepped_strength(
    axial: float, width: float, height: float, thickness: float, fv0: float, interlocking: float
) -> float:
    """Shear at a stepped crack through the joints of regular masonry."""
    slenderness = min(max(height / width, 1.0), 1.5)
    return (fv0 * width * thickness + FRICTION * max(axial, 0.0)) / (
        slenderness * (1 + FRICTION * interlocking)
    )


def sliding_strength(
    axial: float, width: float, thickness: float, fv0: float, friction: float, shear_span: float
) -> float:
    """Shear at sliding, with cohesion on the compressed length alone."""
    if axial <= 0:
        return 0.0
    cohesion = fv0 * thickness
    cracked = (1.5 * width * cohesion + friction * axial) / (1 + 3 * cohesion * shear_span / axial)
    return min(cracked, width * cohesion + friction * axial)


def spandrel_moment(
    depth: float, thickness: float, tensile: float, fhd: float, tie: float
) -> float:
    """By the interlocking of its units, or as a strut against a tie, whichever gives more."""
    interlocked = tensile * thickness * depth**2 / (2 * (1 + tensile / (0.85 * fhd)))
    strut = min(tie, 0.4 * fhd * depth * thickness)
    return max(interlocked, bending_strength(strut, depth, thickness, fhd))
