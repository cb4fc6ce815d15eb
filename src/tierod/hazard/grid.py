"""Italy's national hazard grid: ag, F0 and Tc* at any site and return period (NTC, Allegato A)."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.polynomial.polynomial import polyval2d, polyvander2d

from tierod.core.arrays import Bools, Floats, Ints, floats, within
from tierod.core.tables import PUBLISHED, Tables
from tierod.hazard.geodesy import distance_km
from tierod.hazard.islands import GROUP_OF, GROUPS, ISLAND_HAZARD, RETURN_PERIODS

NODES = 10_751
ROW_LENGTH = 222
"""Node ID + 1 is to the east, and ID + 222 to the south."""
SHORTEST, LONGEST = RETURN_PERIODS[0], RETURN_PERIODS[-1]

_DEGREES = (4, 4)
_CENTRE = (12.5, 42.0)
_NUDGES = ((0, 0), (-0.01, -0.01), (-0.01, 0.01), (0.01, -0.01), (0.01, 0.01))


@dataclass(frozen=True)
class NationalGrid:
    ids: Ints
    lon: Floats
    """On ED50, like `lat`."""
    lat: Floats
    values: Floats
    """By node, return period, and ag in g, F0, Tc*."""

    def misfit(self) -> Floats:
        """How far each node lies from where its ID puts it, in cells."""
        found = self._lattice_position(self.lon, self.lat)
        return floats(np.hypot(*(found - np.divmod(self.ids - 1, ROW_LENGTH))))

    def corners(self, lon: Floats, lat: Floats) -> Ints:
        """The nodes of the cell that holds each site: -1 for a missing one, all if under three."""
        corners = np.full((len(lon), 4), -1)
        near = (np.abs(lon - _CENTRE[0]) < 7) & (np.abs(lat - _CENTRE[1]) < 6.5)
        open_rows = np.flatnonzero(near)
        position = self._lattice_position(lon[open_rows], lat[open_rows])
        # A site on the very rim of the grid may round to the cell outside it.
        for nudge in _NUDGES:
            row, column = np.floor(position + np.array(nudge)[:, None]).astype(np.int64)
            ids = (row * ROW_LENGTH + column + 1)[:, None] + [0, 1, ROW_LENGTH, ROW_LENGTH + 1]
            nodes = self._node_by_id.take(ids, mode="clip")
            enough = (nodes >= 0).sum(axis=1) >= 3
            corners[open_rows[enough]] = nodes[enough]
            open_rows, position = open_rows[~enough], position[:, ~enough]
        return corners

    def _lattice_position(self, lon: Floats, lat: Floats) -> Floats:
        x, y = lon - _CENTRE[0], lat - _CENTRE[1]
        return floats(polyval2d(x, y, self._lattice_fit))

    @cached_property
    def _lattice_fit(self) -> Floats:
        """The lattice is curved; a polynomial gives its row and column to about ten metres."""
        terms = polyvander2d(self.lon - _CENTRE[0], self.lat - _CENTRE[1], _DEGREES)
        low_order = np.add.outer(*(np.arange(n + 1) for n in _DEGREES)).ravel() <= _DEGREES[0]
        fit = np.zeros((terms.shape[1], 2))
        place = np.column_stack(np.divmod(self.ids - 1, ROW_LENGTH))
        fit[low_order] = np.linalg.lstsq(terms[:, low_order], place)[0]
        return fit.reshape(_DEGREES[0] + 1, _DEGREES[1] + 1, 2)

    @cached_property
    def _node_by_id(self) -> Ints:
        nodes = np.full(self.ids.max() + 2, -1)
        nodes[self.ids] = np.arange(len(self.ids))
        return nodes


@dataclass(frozen=True)
class SiteHazard:
    """Each site as a weighted mean of up to four nodes."""

    values: Floats
    nodes: Ints
    weights: Floats
    """NaN for a site that has no hazard."""

    @property
    def covered(self) -> Bools:
        return ~np.isnan(self.weights[:, 0])

    def at(self, return_period: float) -> tuple[Floats, Floats, Floats]:
        """ag in g, F0 and Tc*: log-log between return periods, and then between nodes."""
        within("The return period", return_period, SHORTEST, LONGEST, "years")
        upper = max(int(np.searchsorted(RETURN_PERIODS, return_period)), 1)
        before, after = RETURN_PERIODS[upper - 1], RETURN_PERIODS[upper]
        share = np.log(return_period / before) / np.log(after / before)
        at_nodes = self.values[:, upper - 1] ** (1 - share) * self.values[:, upper] ** share
        ag, f0, tc_star = (np.einsum("ij,ij->i", v[self.nodes], self.weights) for v in at_nodes.T)
        return ag, f0, tc_star

    def take(self, sites: Ints) -> "SiteHazard":
        """Some of the sites, holding only their own nodes."""
        used, nodes = np.unique(self.nodes[sites], return_inverse=True)
        return SiteHazard(self.values[used], nodes.reshape(-1, 4), self.weights[sites])


def site_hazard(
    grid: NationalGrid | None, lon: Floats, lat: Floats, island: Ints, tables: Tables = PUBLISHED
) -> SiteHazard:
    """Sites on ED50, by inverse distance to their cell's corners, or from their island's group."""
    table = tables[ISLAND_HAZARD]
    values = floats(list(table.rows.values())).reshape(GROUPS, 3, -1).transpose(0, 2, 1)
    nodes = np.zeros((len(lon), 4), dtype=np.int64)
    weights = np.full((len(lon), 4), np.nan)
    if grid is not None:
        corners = grid.corners(lon, lat)
        distance = distance_km(lon[:, None], lat[:, None], grid.lon[corners], grid.lat[corners])
        closeness = np.where(corners >= 0, 1 / np.maximum(distance, 1e-9), 0)
        total = closeness.sum(axis=1, keepdims=True)
        weights = closeness / np.where(total > 0, total, np.nan)
        values, nodes = np.concatenate([values, grid.values]), np.maximum(corners, 0) + GROUPS
    on_island = island >= 0
    nodes[on_island] = GROUP_OF[island[on_island], None]
    weights[on_island] = 0.25
    return SiteHazard(values, nodes, weights)


def to_ed50(lon: Floats, lat: Floats) -> tuple[Floats, Floats]:
    """From WGS84, by the mean shift for western Europe, which is good to ten metres."""
    from pyproj import Transformer

    shift = Transformer.from_pipeline("EPSG:1133")
    north, east = shift.transform(lat, lon, direction="INVERSE")
    return np.nan_to_num(floats(east), posinf=0), np.nan_to_num(floats(north), posinf=0)
