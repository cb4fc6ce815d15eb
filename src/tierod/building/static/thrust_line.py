"""The least ring that holds a line of thrust, by the safe theorem of limit analysis.

The ring is cut into voussoirs by radial joints. Forces are in kN for each metre of width.
"""

from dataclasses import dataclass
from math import acos, asin

import numpy as np

from tierod.building.description.curves import ArchCurve
from tierod.core.arrays import Floats, floats

_HALF_VOUSSOIRS, _ROUNDS = 16, 100


@dataclass(frozen=True)
class Joints:
    """From left to right: their centres, and the unit tangent of the ring at each."""

    x: Floats
    z: Floats
    along: Floats
    up: Floats


def joints_of(curve: ArchCurve, thickness: float, backing: float) -> Joints:
    """Of the part of a ring that is free: where its intrados stands above the solid `backing`."""
    radius = curve.radius
    shift = radius - curve.half_span if curve.is_pointed else 0
    drop = 0 if curve.is_pointed else radius - curve.rise
    lowest = min(backing, 0.9 * curve.rise)
    angles = np.linspace(asin(shift / radius), acos((drop + lowest) / radius), _HALF_VOUSSOIRS + 1)
    middle = radius + thickness / 2
    angles[0] = asin(shift / middle)
    x, z = middle * np.sin(angles) - shift, middle * np.cos(angles) - drop
    slopes = np.concatenate([angles[:0:-1], [0], -angles[1:]])
    return Joints(np.append(-x[:0:-1], x), np.append(z[:0:-1], z), np.cos(slopes), np.sin(slopes))


def least_thickness(joints: Joints, places: Floats, loads: Floats, strength: float) -> Floats:
    """For each row of `loads`, the greatest 2 |e| + N / f over the joints, on the best line found.

    Each load enters the ring at its x in `places`. Lawson's iteration seeks the line: a least
    squares fit, whose weights move to the joints that need most. Any line is on the safe side.
    """
    is_left = places < joints.x[:, None]
    passed, turning = loads @ is_left.T, loads @ (is_left * (joints.x[:, None] - places)).T
    # The unknowns are the thrust, and the upward force and the moment at the origin.
    arms = np.column_stack([-joints.z, joints.x, np.ones(len(joints.x))])
    pairs = (arms[:, :, None] * arms[:, None]).reshape(len(arms), -1)
    normals = np.vstack([joints.along, joints.up, 0 * joints.x])
    weights, axial = np.ones_like(passed), np.ones_like(passed)
    best = np.full(len(loads), np.inf)
    for _ in range(_ROUNDS):
        fit = weights / axial**2
        unknowns = np.linalg.solve(
            (fit @ pairs).reshape(-1, 3, 3), ((fit * turning) @ arms)[..., None]
        )[..., 0]
        axial = np.maximum(unknowns @ normals - passed * joints.up, 1e-3)
        needed = 2 * np.abs(unknowns @ arms.T - turning) / axial + axial / strength
        most = needed.max(axis=1, keepdims=True)
        best = np.minimum(best, most[:, 0])
        weights *= needed / most * np.sqrt(needed / most)
        weights = weights / weights.max(axis=1, keepdims=True) + 1e-6
    return floats(best)


def least_flat_thickness(span: float, places: Floats, loads: Floats, strength: float) -> Floats:
    """A flat arch carries M = H (t - H / f), which is at most f t^2 / 4."""
    cuts, at = np.linspace(0, span, 41)[:, None], np.clip(places + span / 2, 0, span)
    moments = loads @ np.minimum(at * (span - cuts), cuts * (span - at)).T / span
    return floats(2 * np.sqrt(moments.max(axis=1) / strength))
