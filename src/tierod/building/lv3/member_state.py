"""What the solver keeps of each member.

A member's strains are its stretch in m, and the sum and the difference of its end rotations from
the chord. Its forces are its axial force in kN, pulling positive, and the half sum s and half
difference d of its end moments in kNm. So its shear is 2 s / length, and its larger end moment
|s| + |d|.
"""

import numpy as np

from tierod.building.lv3.compiling import inlined

WHOLE, CRACKED, FAILED = range(3)
"""A member's stage. A cracked spandrel keeps the residual strength of its lintel."""
SOFTEST = 0.1
"""The least share of its stiffness that cycles leave."""


def _numbers(*names: str) -> list[tuple[str, type]]:
    return [(name, np.float64) for name in names]


JOINT = np.dtype(
    _numbers("opening", "rotation", "left_set", "left_length", "right_set", "right_length")
)
"""A no-tension section. Each crushed toe is a wedge, with its set at the edge and its length."""

SHEAR_SPRING = np.dtype(
    _numbers("strain", "last_strain", "last_force", "forward_reach", "backward_reach", "peak")
)
"""Its strain now, where the last step left it, and its extremes so far."""

STATE = np.dtype(
    [
        *_numbers("stretch", "rotation_sum", "rotation_difference"),
        *_numbers("axial", "s", "d"),
        # The tangent stiffness between those strains and forces.
        *_numbers("k_aa", "k_as", "k_ad", "k_ss", "k_sd", "k_dd"),
        # The present limits on |s| + |d| and on |s|, and how they are nearing the true ones.
        *_numbers("moment", "shear", "moment_gap", "shear_gap", "pace"),
        # The share of its first stiffness that cycles have left, and the share that is damped.
        *_numbers("stiffness", "damped"),
        *_numbers("stage", "bending_flow", "shear_flow", "in_shear", "is_sliding"),
        # Of the bilinear panel alone.
        *_numbers("plastic_s", "plastic_d", "place"),
        # Of the rocking panel alone.
        ("start", JOINT),
        ("middle", JOINT),
        ("end", JOINT),
        ("spring", SHEAR_SPRING),
    ],
    align=True,
)


def at_rest(count: int) -> np.ndarray:
    states = np.zeros(count, dtype=STATE)
    states["stiffness"] = states["damped"] = 1
    return states


@inlined
def softened(ductility: float) -> float:
    """The share of its first stiffness that a member keeps, and is damped on."""
    return max(float(max(ductility, 1.0) ** -0.5), SOFTEST)
