"""Coasts and borders from Natural Earth: 1:10 million around the Mediterranean, 1:110 elsewhere."""

import gzip
import json
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from tierod.core.arrays import Bools, Floats

FILE = Path(__file__).with_name("countries.json.gz")
STEPS_PER_DEGREE = 1000


@cache
def countries() -> dict[str, Any]:
    """Each country's land as a shapely geometry. Rings are stored as steps from point to point."""

    def polygon(rings: list[list[int]]) -> Any:
        shell, *holes = (np.reshape(r, (-1, 2)).cumsum(axis=0) / STEPS_PER_DEGREE for r in rings)
        return shapely.Polygon(shell, holes)

    stored = json.loads(gzip.decompress(FILE.read_bytes()))
    return {name: shapely.MultiPolygon(map(polygon, parts)) for name, parts in stored.items()}


def outlines(west: float, south: float, east: float, north: float) -> list[list[list[float]]]:
    """Rings of [lon, lat] of the land in a box, simplified to suit its size."""
    clipped = shapely.clip_by_rect(list(countries().values()), west, south, east, north)
    parts = shapely.get_parts(shapely.simplify(clipped, (east - west) / 10_000))
    areas = parts[shapely.get_type_id(parts) == shapely.GeometryType.POLYGON]
    return [np.round(area.exterior.coords, 3).tolist() for area in areas if not area.is_empty]


def near(country: str, lon: Floats, lat: Floats, degrees: float) -> Bools:
    """Which points lie on a country's land or within some degrees of it."""
    return np.asarray(shapely.contains_xy(_widened(country, degrees), lon, lat))


@cache
def _widened(country: str, degrees: float) -> Any:
    area = shapely.buffer(countries()[country], degrees, quad_segs=3)
    shapely.prepare(area)
    return area


def country_at(lon: Floats, lat: Floats) -> list[str | None]:
    """The country that each point is in; None at sea."""
    found = np.full(len(lon), None)
    for name, land in countries().items():
        west, south, east, north = land.bounds
        boxed = np.flatnonzero((lon >= west) & (lon <= east) & (lat >= south) & (lat <= north))
        found[boxed[shapely.contains_xy(land, lon[boxed], lat[boxed])]] = name
    return list(found)
