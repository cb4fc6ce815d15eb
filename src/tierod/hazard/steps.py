"""A hazard cut into steps of shaking, each with the yearly rate at which it occurs.

Shaking more frequent than the hazard's first point is left out. Past its last point the hazard
goes on at its last slope to four times that shaking, where all that remains is placed.
"""

from itertools import pairwise
from math import ceil, log

import numpy as np

from tierod.core.arrays import Flags, Floats, Ints, distinct_rows, floats
from tierod.core.phrases import say
from tierod.core.tables import Tables
from tierod.hazard.codes import Ground, ntc_spectrum
from tierod.hazard.curves import HazardCurves
from tierod.hazard.ensembles import Ensemble
from tierod.hazard.geodesy import SITE_REACH_KM, nearest_sites
from tierod.hazard.grid import SiteHazard
from tierod.hazard.intensity import IntensityLaw
from tierod.hazard.islands import RETURN_PERIODS
from tierod.hazard.shaking import Shaking
from tierod.hazard.spectrum import Spectrum

STEP = 0.04
"""In the logarithm of the shaking; it keeps the error of the sum near 0.1 %."""
EXTENSION = 4
_TAIL = np.linspace(0, log(EXTENSION), ceil(log(EXTENSION) / STEP) + 1)
_TAIL_STEPS = np.append((_TAIL[:-1] + _TAIL[1:]) / 2, _TAIL[-1])
_TYPICAL_SLOPE = 2.5


def _refined(points: Floats, step: float) -> Floats:
    parts = [np.linspace(a, b, ceil((b - a) / step), endpoint=False) for a, b in pairwise(points)]
    return np.concatenate([*parts, points[-1:]])


def _tail_rates(last_rate: Floats, slope: Floats) -> Floats:
    return floats(-np.diff(last_rate * np.exp(-slope * _TAIL[:, None]), axis=0, append=0))


def steps_of_curves(curves: HazardCurves, lon: Floats, lat: Floats, law: IntensityLaw) -> Ensemble:
    """Log-log between the curves' points; straight where a curve drops to a rate of zero."""
    site = np.zeros(len(lon), dtype=np.int64)
    if curves.lon is not None and curves.lat is not None:
        site = nearest_sites(lon, lat, curves.lon, curves.lat, SITE_REACH_KM)
    # A degree of intensity is already a ratio of shaking.
    is_intensity = curves.measure == "MMI"
    points = curves.levels * log(law.c2) if is_intensity else np.log(curves.levels)
    edges = _refined(points, STEP)
    interval = np.clip(np.searchsorted(points, edges, side="right") - 1, 0, len(points) - 2)
    along = ((edges - points[interval]) / np.diff(points)[interval])[:, None]
    middles = np.concatenate([(edges[:-1] + edges[1:]) / 2, points[-1] + _TAIL_STEPS])
    levels = middles / log(law.c2) if is_intensity else np.exp(middles)

    def rates(sites: Ints) -> Floats:
        known = curves.rates[sites].T
        known = np.minimum(known, np.where(np.isfinite(known), known, 0).max(axis=0))
        before, after = known[interval], known[interval + 1]
        exceeded = np.where(after > 0, before ** (1 - along) * after**along, before * (1 - along))
        fall = np.divide(known[-2], known[-1], out=np.ones(len(sites)), where=known[-1] > 0)
        tail = _tail_rates(known[-1], np.log(np.maximum(fall, 1)) / (points[-1] - points[-2]))
        return np.concatenate([np.maximum(-np.diff(exceeded, axis=0), 0), tail])

    def shake(sites: Ints) -> Shaking:
        return Shaking({curves.measure: np.repeat(levels[:, None], len(sites), axis=1)}, law)

    refusals: Flags = {
        say("no site within 15 km"): site < 0,
        say("the hazard curve is certain at every level"): np.isinf(curves.rates[:, -1])[site],
    }
    return Ensemble(site, len(levels), shake, rates, len(_TAIL_STEPS), refusals)


def steps_of_grid(
    hazard: SiteHazard, ground: Ground, law: IntensityLaw, tables: Tables
) -> Ensemble:
    """The national spectra from 30 to 2475 years on each row's ground; then the last, scaled up."""
    soil, slope = (
        np.broadcast_to(values, len(hazard.nodes)) for values in (ground.soil, ground.slope)
    )
    first, site = distinct_rows(*hazard.nodes.T, *hazard.weights.T, soil, slope)
    edges = np.exp(_refined(np.log(RETURN_PERIODS), _TYPICAL_SLOPE * STEP))
    periods = [*np.sqrt(edges[:-1] * edges[1:]), *[RETURN_PERIODS[-1]] * len(_TAIL_STEPS)]
    growth = np.concatenate([np.ones(len(edges) - 1), np.exp(_TAIL_STEPS)])[:, None]

    def spectra(sites: Ints, return_periods: list[float]) -> Spectrum:
        rows = first[sites]
        local = hazard.take(rows)
        found = {years: local.at(years) for years in set(return_periods)}
        ag, f0, tc_star = np.stack([found[years] for years in return_periods], axis=1)
        return ntc_spectrum(ag, f0, tc_star, Ground(soil[rows], slope[rows]), tables=tables)

    def rates(sites: Ints) -> Floats:
        before, last = RETURN_PERIODS[-2:]
        weaker, stronger = spectra(sites, [before, last]).pga
        tail = _tail_rates(
            np.full(len(sites), 1 / last),
            log(last / before) / np.log(np.maximum(stronger / weaker, 1.001)),
        )
        return np.concatenate([np.repeat(-np.diff(1 / edges)[:, None], len(sites), axis=1), tail])

    def shake(sites: Ints) -> Shaking:
        return Shaking.of_spectrum(spectra(sites, periods).scaled(growth), law)

    return Ensemble(site, len(periods), shake, rates, len(_TAIL_STEPS))
