"""The capacity spectrum method: bilinear curves, the performance point and lognormal fragility."""

from dataclasses import dataclass
from functools import cache
from math import pi

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import betainc

from tierod.core.arrays import Bools, Floats, Ints, floats
from tierod.core.phrases import say
from tierod.core.tables import PUBLISHED, Mark, Table, Tables
from tierod.hazard.intensity import IntensityLaw
from tierod.hazard.shaking import PGA_SPECTRUM, Shaking
from tierod.hazard.spectrum import Spectrum, performance_point, to_displacement
from tierod.hazard.units import G
from tierod.masonry.damage_states import lognormal, with_destruction
from tierod.territory.curves import Curves, Damage
from tierod.territory.macroseismic import BETA_T
from tierod.territory.typologies import FAMILIES, MONUMENTS, TYPOLOGIES, family_of

# fmt: off
BARCELONA_CLASSES = Table(
    "capacity_classes",
    say("Barcelona's capacity and fragility curves, in cm and g"),
    say("Barbat et al., Tables 6.8 and 6.10"),
    Mark.PRINTED,
                        ("dy",  "ay",  "sd1", "sd2", "sd3", "sd4", "b1", "b2", "b3", "b4"),
    {
        "rc_low":       (0.700, 0.129, 0.49, 0.70, 1.84, 5.24, 0.28, 0.37, 0.82, 0.83),
        "rc_mid":       (1.418, 0.083, 0.99, 1.42, 2.34, 5.11, 0.28, 0.36, 0.50, 0.61),
        "rc_high":      (1.894, 0.059, 1.33, 1.89, 2.59, 4.68, 0.28, 0.29, 0.34, 0.45),
        "masonry_low":  (0.270, 0.651, 0.19, 0.27, 0.54, 1.36, 0.28, 0.37, 0.54, 0.72),
        "masonry_mid":  (0.630, 0.133, 0.44, 0.63, 1.20, 2.91, 0.40, 0.50, 0.75, 0.70),
        "masonry_high": (0.680, 0.105, 0.46, 0.68, 1.68, 2.61, 0.30, 0.65, 0.65, 0.65),
    },
    limits=(0.001, 100),
)
DWELLING_PERIODS = Table(
    "dwelling_periods",
    say("Period of dwellings, T = c (storeys x storey height)^0.75, and storeys if not known"),
    say("The usual code formula, with tierod's heights"),
    Mark.ASSUMED,
                       ("c",  "storey_height", "storeys"),
    {
        "masonry":     (0.050, 3, 2),
        "low_code":    (0.075, 3, 4),
        "medium_code": (0.075, 3, 4),
        "high_code":   (0.075, 3, 4),
        "unscored":    (0.075, 3, 2),
    },
    limits=(0.01, 20),
)
# fmt: on

LEAST_DUCTILITY = 2
"""At or below it, the thresholds of Table 7.3 fall out of order."""


@dataclass(frozen=True)
class CapacityCurves(Curves):
    period: Floats
    ay: Floats
    thresholds: Floats
    """Displacements in m of the four damage states, along a first axis."""
    dispersions: Floats
    tables: Tables = PUBLISHED

    def measures(self) -> list[str]:
        return ["PGA"]

    def displacement(self, demand: Spectrum) -> Floats:
        return performance_point(demand, self.period, self.ay)

    def damage(self, shaking: Shaking) -> Damage:
        demand = self.displacement(shaking.demand(self.tables))
        states = [
            lognormal(demand, *pair) for pair in zip(self.thresholds, self.dispersions, strict=True)
        ]
        # Curves of unequal dispersion cross in their tails; a worse state cannot be the likelier.
        return Damage.of(with_destruction(np.minimum.accumulate(states)))

    def where(self, rows: Bools, other: "CapacityCurves") -> "CapacityCurves":
        """`other` in those rows, and these curves in the rest."""
        names = ("period", "ay", "thresholds", "dispersions")
        mixed = (np.where(rows, getattr(other, name), getattr(self, name)) for name in names)
        period, ay, thresholds, dispersions = mixed
        return CapacityCurves(period, ay, thresholds, dispersions, self.tables)


def bilinear_from_index(
    index: ArrayLike,
    ductility_index: ArrayLike,
    period: ArrayLike,
    law: IntensityLaw,
    tables: Tables = PUBLISHED,
) -> tuple[Floats, Floats]:
    """Yield acceleration in g and ductility that match the macroseismic curve (eq. 7.15)."""
    plateau, tc = (tables[PGA_SPECTRUM].cell(name) for name in ("plateau", "tc"))
    v, q, stiffness = floats(index), floats(ductility_index), tc / floats(period)
    ay = 1.43 * plateau * law.c1 * law.c2 ** (8.1 - 6.25 * v - 0.95 * q) * np.minimum(stiffness, 1)
    return floats(ay), floats(1 + (0.7 * law.c2 ** (1.35 * q) - 1) * np.maximum(stiffness, 1))


def curves_from_ductility(
    period: Floats, ay: Floats, ductility: Floats, tables: Tables
) -> CapacityCurves:
    """Thresholds by Table 7.3 and dispersion by eq. 7.12; NaN where the ductility is too low."""
    mu = np.where(ductility > LEAST_DUCTILITY, ductility, np.nan)
    thresholds = np.stack(np.broadcast_arrays(0.7, 1.5, 0.5 * (1 + mu), mu)) * to_displacement(
        ay, period
    )
    return CapacityCurves(period, ay, thresholds, np.tile(0.4 * np.log(mu), (4, 1)), tables)


def typical_periods(typology: Ints, storeys: Floats | float, tables: Tables) -> Floats:
    of_monuments = floats([tables[MONUMENTS].rows.get(name, (np.nan,))[-1] for name in TYPOLOGIES])
    by_family = floats(
        [tables[DWELLING_PERIODS].rows.get(name, (np.nan,) * 3) for name in FAMILIES]
    )
    c, height, usual = by_family[family_of(typology)].T
    of_dwellings = c * (height * np.where(np.isnan(storeys), usual, storeys)) ** 0.75
    return np.where(np.isnan(of_dwellings), of_monuments[typology], of_dwellings)


def curves_from_points(
    dy: Floats, ay: Floats, du: Floats, tables: Tables = PUBLISHED
) -> CapacityCurves:
    """Thresholds by Table 6.7 and dispersions as in section 6.4.1, from m and g."""
    ratios, which = np.unique(np.nan_to_num(du / dy, nan=2).round(4), return_inverse=True)
    dispersions = fit_dispersions(_thresholds(np.ones_like(ratios), ratios))[:, which]
    return CapacityCurves(_period(dy, ay), ay, _thresholds(dy, du), dispersions, tables)


def barcelona_curves(tables: Tables) -> CapacityCurves:
    """The six classes with their fragility as printed."""
    columns = floats(list(tables[BARCELONA_CLASSES].rows.values())).T
    dy, ay = columns[0] / 100, columns[1]
    return CapacityCurves(_period(dy, ay), ay, columns[2:6] / 100, columns[6:], tables)


def _period(dy: Floats, ay: Floats) -> Floats:
    return floats(2 * pi * np.sqrt(dy / (ay * G)))


def _thresholds(dy: Floats, du: Floats) -> Floats:
    return np.stack([0.7 * dy, dy, dy + 0.25 * (du - dy), du])


@cache
def median_state_exceedances() -> Floats:
    """Table 6.9: row j holds the chance of reaching each state when that of state j is a half."""
    from scipy.optimize import brentq

    cuts = np.arange(1, 5) / 5

    def exceedance(r: float) -> Floats:
        return floats(1 - betainc(r, BETA_T - r, cuts))

    shapes = (brentq(lambda r, j=j: exceedance(r)[j] - 0.5, 0.1, BETA_T - 0.1) for j in range(4))
    return np.stack([exceedance(r) for r in shapes])


def fit_dispersions(thresholds: Floats) -> Floats:
    """Least squares of each state's lognormal through Table 6.9, by a grid that closes in."""
    observed = median_state_exceedances()[:, :, None]
    best, reach = np.full(thresholds.shape, np.log(0.4)), 3.0
    for _ in range(7):
        trials = best + reach * np.linspace(-1, 1, 9)[:, None, None]
        errors = [
            ((lognormal(thresholds[:, None], thresholds, np.exp(t)) - observed) ** 2).sum(axis=0)
            for t in trials
        ]
        best, reach = np.take_along_axis(trials, np.argmin(errors, axis=0)[None], 0)[0], reach / 4
    return floats(np.exp(best))
