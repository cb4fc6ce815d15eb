"""Distances on a spherical Earth."""

import numpy as np
from numpy.typing import ArrayLike

from tierod.core.arrays import Floats, Ints, distinct_rows, floats

EARTH_RADIUS = 6371.0
SITE_REACH_KM = 15
"""How far a building may be from the site whose field or curve it takes, as in OpenQuake."""


def distance_km(lon1: ArrayLike, lat1: ArrayLike, lon2: ArrayLike, lat2: ArrayLike) -> Floats:
    """Great-circle distance between points in degrees, by the haversine formula."""
    x1, y1, x2, y2 = (np.radians(floats(angle)) for angle in (lon1, lat1, lon2, lat2))
    haversine = np.sin((y2 - y1) / 2) ** 2 + np.cos(y1) * np.cos(y2) * np.sin((x2 - x1) / 2) ** 2
    return floats(2 * EARTH_RADIUS * np.arcsin(np.sqrt(np.minimum(haversine, 1))))


def nearest_sites(
    lon: Floats, lat: Floats, site_lon: Floats, site_lat: Floats, within_km: float
) -> Ints:
    """For each point, the position of the nearest site; -1 if none is near or it has no place."""
    from scipy.spatial import KDTree

    first, place = distinct_rows(lon, lat)
    lon, lat = lon[first], lat[first]
    placed = np.flatnonzero(~np.isnan(lon + lat))
    tree = KDTree(_on_sphere(site_lon, site_lat))
    chord = 2 * EARTH_RADIUS * np.sin(within_km / (2 * EARTH_RADIUS))
    _, found = tree.query(
        _on_sphere(lon[placed], lat[placed]), distance_upper_bound=chord, workers=-1
    )
    nearest = np.full(len(lon), -1)
    nearest[placed] = np.where(found < len(site_lon), found, -1)
    return nearest[place]


def _on_sphere(lon: Floats, lat: Floats) -> Floats:
    x, y = np.radians(lon), np.radians(lat)
    directions = [np.cos(y) * np.cos(x), np.cos(y) * np.sin(x), np.sin(y)]
    return floats(EARTH_RADIUS * np.column_stack(directions))
