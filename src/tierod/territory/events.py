"""Damage under many events, worked out once for the rows that share a site and a curve."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from tierod.core.arrays import Floats, Ints
from tierod.core.threads import threads
from tierod.hazard.ensembles import Ensemble
from tierod.hazard.intensity import LOWEST
from tierod.hazard.limit_states import REFERENCE_RETURN_PERIOD
from tierod.hazard.shaking import Shaking
from tierod.territory.curves import Curves, Damage

_BLOCK = 2**16
"""Evaluations at a time: few enough to stay in the processor's cache."""


@dataclass(frozen=True)
class Expected:
    """Means over the events for each row, and each event's own sums for each group."""

    damage: Damage
    intensity: Floats
    pga: Floats
    by_event: Mapping[str, Floats]
    """For each weight: by mean and grade 1 to 5, group and event."""


@dataclass(frozen=True)
class Rates:
    exceedance: Floats
    """Yearly, of reaching grades 1 to 5."""
    beyond: Floats
    """The part of those that comes from past the end of the known hazard."""
    intensity: Floats
    pga: Floats
    """Like `intensity`, at 475 years."""


def _blocks(size: int, events: int) -> Iterator[slice]:
    length = max(_BLOCK // events, 64)
    return (slice(start, start + length) for start in range(0, size, length))


def _pairs(curves: Curves, site: Ints) -> tuple[Ints, Ints]:
    """As `Curves.alike`, with like curves side by side, so that most blocks hold only one."""
    first, pair = curves.alike(site)
    order = np.argsort(curves.take(first).alike()[1], kind="stable")
    return first[order], np.argsort(order)[pair]


def _levels(shaking: Shaking) -> Floats | float:
    return (
        np.stack([np.maximum(shaking.intensity, LOWEST), shaking.pga])
        if shaking.has("PGA")
        else np.nan
    )


def expected_damage(
    curves: Curves,
    site: Ints,
    ensemble: Ensemble,
    group: Ints,
    groups: int,
    weights: Mapping[str, Floats],
) -> Expected:
    from scipy import sparse

    first, pair = _pairs(curves, site)
    shares = {
        name: sparse.csc_array((weight, (group, pair)), shape=(groups, len(first)))
        for name, weight in weights.items()
    }

    def sums_of(block: slice) -> tuple[Floats, Ints, dict[str, Floats]]:
        damage = curves.take(first[block]).damage(ensemble.shake(site[first[block]]))
        stacked = np.concatenate([damage.mean[None], damage.exceedance])
        mean = stacked.mean(axis=1)
        stacked[:, :, np.isnan(mean[0])] = 0
        parts = {name: matrix[:, block] for name, matrix in shares.items()}
        present = np.unique(np.concatenate([part.indices for part in parts.values()]))
        by_pair = np.ascontiguousarray(stacked.reshape(-1, stacked.shape[-1]).T)
        return (
            mean,
            present,
            {name: part.tocsr()[present] @ by_pair for name, part in parts.items()},
        )

    means, blocks = np.empty((6, len(first))), list(_blocks(len(first), ensemble.events))
    by_event = {name: np.zeros((groups, 6, ensemble.events)) for name in weights}
    with threads() as mapped:
        for block, (mean, present, parts) in zip(blocks, mapped(sums_of, blocks), strict=True):
            means[:, block] = mean
            for name, part in parts.items():
                by_event[name][present] += part.reshape(-1, 6, ensemble.events)

    sites, place = np.unique(site, return_inverse=True)
    levels = np.empty((2, len(sites)))
    for block in _blocks(len(sites), ensemble.events):
        found = _levels(ensemble.shake(sites[block]))
        levels[:, block] = found if isinstance(found, float) else found.mean(axis=1)
    sums = {name: values.swapaxes(0, 1) for name, values in by_event.items()}
    return Expected(
        Damage(means[0, pair], means[1:, pair]), levels[0, place], levels[1, place], sums
    )


def yearly_rates(curves: Curves, site: Ints, ensemble: Ensemble) -> Rates:
    assert ensemble.rates is not None
    first, pair = curves.alike(site)
    total, beyond = np.empty((2, 5, len(first)))
    levels = np.empty((2, len(first)))
    for block in _blocks(len(first), ensemble.events):
        sites = site[first[block]]
        shaking, rates = ensemble.shake(sites), ensemble.rates(sites)
        reached = curves.take(first[block]).damage(shaking).exceedance * rates
        total[:, block], beyond[:, block] = (
            reached.sum(axis=1),
            reached[:, -ensemble.beyond :].sum(axis=1),
        )
        levels[:, block] = _at_reference(_levels(shaking), rates)
    return Rates(total[:, pair], beyond[:, pair], levels[0, pair], levels[1, pair])


def _at_reference(levels: Floats | float, rates: Floats) -> Floats | float:
    """Between the two steps on either side of 475 years; NaN for a hazard that starts rarer."""
    if isinstance(levels, float):
        return levels
    exceeded = rates[::-1].cumsum(axis=0)[::-1] - rates / 2
    after = np.clip((exceeded > 1 / REFERENCE_RETURN_PERIOD).sum(axis=0), 1, len(rates) - 1)
    sites = np.arange(rates.shape[1])
    high, low = exceeded[after - 1, sites], exceeded[after, sites]
    along = (high - 1 / REFERENCE_RETURN_PERIOD) / np.maximum(high - low, 1e-300)
    along = np.where((along >= 0) & (along <= 1), along, np.nan)
    return np.asarray(levels[:, after - 1, sites] * (1 - along) + levels[:, after, sites] * along)
