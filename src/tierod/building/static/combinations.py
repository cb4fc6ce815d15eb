"""The worst of the fundamental combinations (NTC 2018, 2.5.3), and zeta_V (8.3)."""

from collections.abc import Callable, Iterable
from copy import copy
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from tierod.building.basis.basis import Basis
from tierod.building.basis.check import Check
from tierod.building.description.layout import Layout
from tierod.building.description.loads import (
    CASES,
    COMBINATION_FACTORS,
    G1,
    G2,
    IMPOSED,
    favourable_combination,
    fundamental_combinations,
)
from tierod.building.gravity.bearings import Bearing
from tierod.building.gravity.takedown import TakeDown, take_down
from tierod.core.arrays import Floats, floats
from tierod.core.tables import Tables

DWELLING = 2
"""In kN/m2: the imposed load taken for a floor that gives only its seismic `load`."""
MOST_ZETA_V = 10
_SHARES = floats([0, 0.25, 0.5, 0.75, 1, 1.5, 2, 3, 5, MOST_ZETA_V])
_AS_GIVEN = 4


class Factors(NamedTuple):
    """A row for each combination, and a column for each load case."""

    acting: Floats
    """On the loads that bend a part."""
    steadying: Floats
    """On the weight that runs down its middle, which may help."""


Response = Callable[[Factors], tuple[Floats, Floats]]
"""Demands and capacities: a row for each combination, and a column for each section."""


@dataclass(frozen=True)
class Worst:
    factors: Factors
    """Of its one combination."""
    section: int
    demand: float
    capacity: float
    zeta_v: float | None

    def check(self, part: str, kind: str, name: str, unit: str, clause: str, working: str) -> Check:
        figures = self.demand, self.capacity, unit, clause, working, self.zeta_v
        return Check("static", part, kind, name, {}, *figures)


class Combinations:
    """Each variable load leading, with the steadying weight high and low; and no variable load."""

    def __init__(self, tables: Tables) -> None:
        leading, low = (
            list(fundamental_combinations(tables).values()),
            favourable_combination(tables),
        )
        permanent = leading[0] * (G1 + G2)
        self.as_given = Factors(
            floats([*leading, *leading, permanent, permanent]),
            floats([*leading, low, low, permanent, low]),
        )

    def worst(self, response: Response) -> Worst:
        """zeta_V is the share of the imposed loads at which the first section reaches its limit."""
        demands, capacities, usage = self._under(_SHARES, response)
        # Among sections with no capacity at all, the most loaded is the one to name.
        ranks = np.where(capacities[_AS_GIVEN] > 0, usage[_AS_GIVEN], 1e9 + demands[_AS_GIVEN])
        row, section = np.unravel_index(ranks.argmax(), ranks.shape)
        is_imposed_on = not np.allclose(demands[0], demands[-1], rtol=1e-9, atol=1e-9)
        return Worst(
            Factors(*(own[row : row + 1] for own in self.as_given)),
            int(section),
            float(demands[_AS_GIVEN, row, section]),
            float(capacities[_AS_GIVEN, row, section]),
            self._share_borne(usage.max(axis=(1, 2)), response) if is_imposed_on else None,
        )

    def _under(self, shares: Floats, response: Response) -> tuple[Floats, Floats, Floats]:
        scales = 1 + IMPOSED * (shares[:, None, None] - 1)
        factors = Factors(*((own * scales).reshape(-1, len(CASES)) for own in self.as_given))
        demands, capacities = (
            values.reshape(len(shares), len(self.as_given.acting), -1)
            for values in np.broadcast_arrays(*response(factors))
        )
        return demands, capacities, demands / np.maximum(capacities, 1e-9)

    def _share_borne(self, usage: Floats, response: Response) -> float:
        if usage[0] > 1 or usage.max() <= 1:
            return 0 if usage[0] > 1 else MOST_ZETA_V
        first = int((usage > 1).argmax())
        shares = np.linspace(_SHARES[first - 1], _SHARES[first], 9)
        usage = self._under(shares, response)[2].max(axis=(1, 2))
        first = max(int((usage > 1).argmax()), 1)
        return float(np.interp(1, usage[first - 1 : first + 1], shares[first - 1 : first + 1]))


def weakest(checks: Iterable[Check]) -> list[Check]:
    """One for each name: a failure, or else one that was not made, or else the least factor."""
    found: dict[tuple[str, str], list[Check]] = {}
    for check in checks:
        found.setdefault((check.part, check.name), []).append(check)
    return [min(own, key=lambda c: (not c.fails, c.is_made, c.factor)) for own in found.values()]


def untied_thrusts(bearing: Bearing, factors: Floats) -> Floats:
    """By point and load case. Ties take their share of each case, as under `factors`."""
    whole = bearing.thrusts @ factors
    shares = bearing.net_thrusts(factors) / np.maximum(whole, 1e-12)
    return floats(bearing.thrusts * shares[:, None])


def within_ties(check: Check, bearings: Iterable[Bearing], factors: Floats) -> Check:
    """zeta_V rises above 1 only as far as ties take all the thrust that the further load adds."""
    if check.zeta_v is None or check.zeta_v <= 1:
        return check
    most = check.zeta_v
    for own in (own for own in bearings if own.tied.any()):
        spare = np.maximum(own.tied - own.thrusts @ factors, 0).sum()
        if imposed := (own.thrusts @ (factors * IMPOSED)).sum():
            most = min(most, 1 + float(spare / imposed))
    return replace(check, zeta_v=most)


def has_unsplit_loads(gravity: TakeDown) -> bool:
    return any(floor.load is not None for floor in gravity.layout.description.floors)


def by_load_case(gravity: TakeDown, basis: Basis) -> TakeDown:
    """With each floor's `load` as G2, and the part of a dwelling's load that it leaves out."""
    if not has_unsplit_loads(gravity):
        return gravity
    left_out = DWELLING * (1 - basis.tables[COMBINATION_FACTORS].cell("A", "psi2"))
    layout = copy(gravity.layout)
    layout.unrestrained = _with_split_loads(layout.unrestrained, left_out)
    return take_down(layout, {name: basis.design(name) for name in basis.masonry}, basis.tables)


@lru_cache(maxsize=16)
def _with_split_loads(layout: Layout, imposed: float) -> Layout:
    floors = tuple(
        own if own.load is None else own.changed(load=None, g2=own.load, q=imposed, category="A")
        for own in layout.description.floors
    )
    split = copy(layout)
    split.description, split.unrestrained = layout.description.changed(floors=floors), split
    return split
