"""Distances on a spherical Earth."""

import numpy as np
from numpy.typing import ArrayLike

from tierod.core.arrays import Floats, floats

EARTH_RADIUS = 6371.0


def distance_km(lon1: ArrayLike, lat1: ArrayLike, lon2: ArrayLike, lat2: ArrayLike) -> Floats:
    """Great-circle distance between points in degrees, by the haversine formula."""
    x1, y1, x2, y2 = (np.radians(floats(angle)) for angle in (lon1, lat1, lon2, lat2))
    haversine = np.sin((y2 - y1) / 2) ** 2 + np.cos(y1) * np.cos(y2) * np.sin((x2 - x1) / 2) ** 2
    return floats(2 * EARTH_RADIUS * np.arcsin(np.sqrt(np.minimum(haversine, 1))))
