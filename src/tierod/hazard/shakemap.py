"""A ShakeMap as a regular grid of median shaking."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from tierod.core.arrays import Bools, Floats, Ints


@dataclass(frozen=True)
class ShakeMap:
    """Layers by name (`MMI`, `PGA`, `PSA03`, ...), rows from south to north, NaN for no value."""

    title: str
    west: float
    south: float
    east: float
    north: float
    layers: Mapping[str, Floats]
    epicentre: tuple[float, float] | None = None

    def covers(self, lon: Floats, lat: Floats) -> Bools:
        return (self._unwrapped(lon) <= self.east) & (lat >= self.south) & (lat <= self.north)

    def interpolate(self, layer: str, lon: Floats, lat: Floats) -> Floats:
        """Bilinear between the four nodes around each site.

        Nodes with no value are left out. NaN outside the map, and where such nodes hold more
        than half of the weight.
        """
        grid = self.layers[layer]
        inside = self.covers(lon, lat)
        across = (self._unwrapped(lon[inside]) - self.west) / (self.east - self.west)
        column, to_east = _cell(across, grid.shape[1])
        row, to_north = _cell((lat[inside] - self.south) / (self.north - self.south), grid.shape[0])

        total, weight = np.zeros((2, len(row)))
        for up, row_weight in enumerate((1 - to_north, to_north)):
            for right, column_weight in enumerate((1 - to_east, to_east)):
                node = grid[row + up, column + right]
                share = np.where(np.isnan(node), 0, row_weight * column_weight)
                total += share * np.nan_to_num(node)
                weight += share

        values = np.full(len(lon), np.nan)
        values[inside] = total / np.where(weight >= 0.5, weight, np.nan)
        return values

    def nearest_node(self, lon: Floats, lat: Floats) -> Ints:
        """Positions in a flattened layer; that of the rim for a site outside."""
        rows, columns = self.shape
        row = (lat - self.south) / (self.north - self.south) * (rows - 1)
        column = (self._unwrapped(lon) - self.west) / (self.east - self.west) * (columns - 1)
        place = np.nan_to_num([row, column]).round().astype(np.int64)
        return np.asarray(np.ravel_multi_index(tuple(place), self.shape, mode="clip"))

    @property
    def shape(self) -> tuple[int, ...]:
        return next(iter(self.layers.values())).shape

    def _unwrapped(self, lon: Floats) -> Floats:
        """Longitudes east of the western edge, so that a map may cross the 180th meridian."""
        return np.where(
            lon < self.west, lon + 360, np.where(lon >= self.west + 360, lon - 360, lon)
        )


def _cell(fraction: Floats, nodes: int) -> tuple[np.ndarray, Floats]:
    position = fraction * (nodes - 1)
    first = np.minimum(position.astype(np.int64), nodes - 2)
    return first, position - first
