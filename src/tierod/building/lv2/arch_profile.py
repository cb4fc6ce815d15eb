"""The two faces of an arch's ring, from its left springing to its right."""

from math import acos, asin, pi

import numpy as np

from tierod.core.arrays import Floats, floats


def circular(
    radius: float, embrace: float, thickness: float, stations: int
) -> tuple[Floats, Floats]:
    """Of an intrados radius and an embrace in radians."""
    angles = np.linspace(-embrace / 2, embrace / 2, stations + 1)
    rays = np.column_stack([np.sin(angles), np.cos(angles)])
    return radius * rays, (radius + thickness) * rays


def by_span_and_rise(
    span: float, rise: float, thickness: float, stations: int
) -> tuple[Floats, Floats]:
    """Segmental or round up to a rise of half the span, and pointed above that."""
    half = span / 2
    if rise <= half * (1 + 1e-9):
        radius = (half**2 + rise**2) / (2 * rise)
        return circular(radius, 2 * asin(min(half / radius, 1)), thickness, stations)
    radius = (half**2 + rise**2) / span
    faces = []
    for r in (radius, radius + thickness):
        angles = np.linspace(0, acos((radius - half) / radius), stations // 2 + 1)
        # The outer arc runs on to the centre line, so that the crown's joint is upright.
        angles[-1] = acos((radius - half) / r)
        left = np.column_stack([radius - half + r * np.cos(pi - angles), r * np.sin(angles)])
        faces.append(np.vstack([left, left[-2::-1] * [-1, 1]]))
    return faces[0], faces[1]


def through_points(centre_line: Floats, thickness: float, stations: int) -> tuple[Floats, Floats]:
    """Along a smooth curve through the points, with joints square to it."""
    from scipy.interpolate import CubicSpline

    lengths = np.concatenate([[0], np.hypot(*np.diff(centre_line, axis=0).T).cumsum()])
    curve, along = CubicSpline(lengths, centre_line), np.linspace(0, lengths[-1], stations + 1)
    tangents = curve(along, 1)
    outwards = tangents[:, ::-1] * [-1, 1] / np.hypot(*tangents.T)[:, None] * thickness / 2
    return floats(curve(along) - outwards), floats(curve(along) + outwards)
