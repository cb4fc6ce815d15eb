"""The equivalent-linear response of level soil layers to rising shear waves, through pystrata."""

from dataclasses import dataclass
from math import ceil
from typing import Any

import numpy as np

from tierod.core.arrays import Floats, floats
from tierod.core.errors import InputError
from tierod.core.extras import require
from tierod.hazard.records import Record
from tierod.hazard.units import G

MOST_SUBLAYERS = 400
_HIGHEST_HZ, _SHARE_OF_WAVE = 25, 0.2
_AT_REST = 0.5
"""K0, for the mean stress on which Darendeli's curves depend."""
_STRAIN_RATIO, _ROUNDS, _SETTLED = 0.65, 40, 0.02
_LEAST_DAMPING = 1e-9
"""pystrata divides by it."""
_QUIET = 10
"""Seconds of rest after a record, so that its ringing does not wrap round to the start."""


@dataclass(frozen=True)
class Column:
    """Layers from the top, in m, m/s and kN/m3. The last is the bedrock, which has no bottom."""

    thickness: Floats
    vs: Floats
    weight: Floats
    plasticity: Floats
    damping: Floats
    """In per cent for a layer that stays linear, and otherwise NaN."""
    water_table: float = np.inf

    @property
    def period(self) -> float:
        """In s: four times the travel time, at small strains."""
        return float(4 * (self.thickness / self.vs)[:-1].sum())

    @property
    def vs30(self) -> float:
        """In m/s. NTC 2018, eq. 3.2.1, with H = 30 m."""
        tops = np.r_[0, self.thickness[:-1].cumsum()]
        return float(30 / (np.clip(30 - tops, 0, np.r_[self.thickness[:-1], 30]) / self.vs).sum())


@dataclass(frozen=True)
class Response:
    surface: Record
    frequencies: Floats
    transfer: Floats
    """The amplitude at the surface over that on outcropping rock."""
    peak_strain: float
    converged: bool


def respond(column: Column, rock: Record) -> Response:
    """`rock` is the motion where the bedrock crops out."""
    require("site", "pystrata")
    import pystrata

    profile = _profile(column)
    padded = np.r_[rock.acceleration, np.zeros(ceil(_QUIET / rock.step))]
    motion = pystrata.motion.TimeSeriesMotion("", "", rock.step, padded)
    base, top = profile.location("outcrop", index=-1), profile.location("outcrop", index=0)
    # pystrata's own limit on strain would raise every strain to that limit.
    solver = pystrata.propagation.EquivalentLinearCalculator(_STRAIN_RATIO, 0.1, _ROUNDS, None)
    solver(motion, profile, base)
    transfer = solver.calc_accel_tf(base, top)
    surface = motion.calc_time_series(transfer)[: len(padded)]
    if not np.isfinite(surface).all():
        raise InputError(f"The soil column is too deep and soft to carry {rock.name}.")
    return Response(
        Record(surface, rock.step, rock.name),
        floats(motion.freqs),
        floats(abs(transfer)),
        max(float(layer.strain_max) for layer in profile[:-1]),
        # It reports its last change in per cent, and not whether it gave up.
        all(abs(layer.max_error) < 100 * _SETTLED for layer in profile[:-1]),
    )


def _profile(column: Column) -> Any:
    """Each soil is cut thin enough to follow the strain, and takes the curves of its depth."""
    from pystrata import site

    is_linear = ~np.isnan(column.damping)
    counts = np.ceil((column.thickness * _HIGHEST_HZ / _SHARE_OF_WAVE / column.vs)[:-1])
    counts = np.where(is_linear[:-1], 1, counts).astype(int)
    if counts.sum() > MOST_SUBLAYERS:
        raise InputError(
            f"The soil column needs {counts.sum():,} thin layers; the limit is {MOST_SUBLAYERS}. "
            "Give the deep, stiff layers a damping, which keeps them linear."
        )
    layers, depth, overburden = [], 0.0, 0.0
    for i, count in enumerate([*counts, 1]):
        weight, height = column.weight[i], column.thickness[i] / count if i < len(counts) else 0
        for _ in range(count):
            water = G * max(depth + height / 2 - column.water_table, 0)
            mean = max(overburden + weight * height / 2 - water, 1) * (1 + 2 * _AT_REST) / 3
            soil = (
                site.SoilType("", weight, None, max(column.damping[i] / 100, _LEAST_DAMPING))
                if is_linear[i]
                else site.DarendeliSoilType(weight, column.plasticity[i], stress_mean=mean)
            )
            layers.append(site.Layer(soil, height, column.vs[i]))
            depth, overburden = depth + height, overburden + weight * height
    return site.Profile(layers)
