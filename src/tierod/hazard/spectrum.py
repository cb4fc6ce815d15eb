"""The one type behind every response spectrum."""

from dataclasses import dataclass, replace
from math import pi, sqrt
from typing import Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from tierod.core.arrays import Floats, Ints, floats, positive, within
from tierod.core.errors import InputError
from tierod.hazard.units import G

Parameter: TypeAlias = float | Floats

LONGEST_PERIOD = 100.0
DESIGN_FLOOR = 0.2
_PARAMETERS = ("ag", "soil_factor", "f0", "tb", "tc", "td")


def damping_factor(damping: float) -> float:
    """Eta, for a viscous damping in per cent. NTC 2018, eq. 3.2.4."""
    return max(sqrt(10 / (5 + float(within("The damping", damping, 0, 50, "per cent")))), 0.55)


def to_displacement(acceleration: ArrayLike, period: ArrayLike) -> Floats:
    """Spectral displacement in m, from a pseudo-acceleration in g. NTC 2018, eq. 3.2.10."""
    return floats(floats(acceleration) * G * (floats(period) / (2 * pi)) ** 2)


@dataclass(frozen=True)
class Spectrum:
    """A response spectrum in g. Its parameters may be arrays, one value a site.

    It has the four branches of the codes, from ag x soil_factor at zero period to a plateau f0
    times as high, unless it follows a table.
    """

    ag: Parameter
    soil_factor: Parameter
    f0: Parameter
    tb: Parameter
    tc: Parameter
    td: Parameter
    name: str = ""
    _design_start: float = 1.0
    """The design spectrum at zero period, as a share of the PGA."""
    _table: tuple[Floats, Floats] | None = None
    """Periods, and the spectrum at each over the PGA."""

    @classmethod
    def from_table(cls, periods: ArrayLike, accelerations: ArrayLike, name: str = "") -> Self:
        """A spectrum at 5 % damping, straight between its points, from 0.05 s or less.

        Its TC is where the peak acceleration would meet the peak pseudo-velocity.
        """
        t = within("A period", periods, 0, LONGEST_PERIOD, "s")
        sa = within(
            "A spectral acceleration",
            positive("A spectral acceleration", accelerations),
            1e-12,
            20,
            "g",
        )
        if t.ndim != 1 or t.shape != sa.shape or len(t) < 3 or (np.diff(t) <= 0).any():
            raise InputError("A spectrum needs three or more rising periods, each with its value.")
        if t[0] > 0.05:
            raise InputError(f"The spectrum starts at {t[0]:g} s; add its PGA at period 0.")
        tc = float((sa * t).max() / sa.max())
        return cls(
            float(sa[0]),
            1.0,
            float(sa.max() / sa[0]),
            tc / 3,
            tc,
            float(t[-1]),
            name,
            1.0,
            (t, sa / sa[0]),
        )

    @property
    def pga(self) -> Floats:
        """Peak acceleration at the surface, ag S, in g."""
        return floats(self.ag * self.soil_factor)

    @property
    def longest_period(self) -> float:
        return LONGEST_PERIOD if self._table is None else float(self._table[0][-1])

    def elastic(self, period: ArrayLike, damping: float = 5) -> Floats:
        """Pseudo-acceleration in g at a period in s, for a damping in per cent.

        NTC 2018, eq. 3.2.2.
        """
        return self._ordinates(period, damping_factor(damping), 1)

    def design(self, period: ArrayLike, q: float) -> Floats:
        """Acceleration in g reduced by a behaviour factor, and never under 0.2 ag.

        NTC 2018, 3.2.3.5.
        """
        within("The behaviour factor q", q, 1, 8)
        return np.maximum(
            self._ordinates(period, 1 / q, self._design_start), DESIGN_FLOOR * self.ag
        )

    def displacement(self, period: ArrayLike, damping: float = 5) -> Floats:
        """Elastic displacement in m. NTC 2018, eq. 3.2.10."""
        return to_displacement(self.elastic(period, damping), period)

    def adrs(self, period: ArrayLike, damping: float = 5) -> tuple[Floats, Floats]:
        """Displacement in m and acceleration in g at each period."""
        return self.displacement(period, damping), self.elastic(period, damping)

    def scaled(self, factor: Parameter) -> Self:
        """The same shape, `factor` times as strong."""
        return replace(self, ag=self.ag * factor)

    def _ordinates(self, period: ArrayLike, reduction: float, start: float) -> Floats:
        t = within(
            f"The period on {self.name or 'the spectrum'}", period, 0, self.longest_period, "s"
        )
        ramp = np.minimum(t / self.tb, 1)
        if self._table is not None:
            return floats(self.pga * np.interp(t, *self._table) * (1 + (reduction - 1) * ramp))
        rise = start + (self.f0 * reduction - start) * ramp
        decay = self.tc / np.maximum(t, self.tc) * self.td / np.maximum(t, self.td)
        return floats(self.pga * rise * decay)


def at_sites(spectrum: Spectrum, rows: Ints) -> Spectrum:
    """The spectrum of some of its sites."""
    values = {name: getattr(spectrum, name) for name in _PARAMETERS}
    return replace(spectrum, **{name: v[..., rows] for name, v in values.items() if np.ndim(v)})


def is_tabulated(spectrum: Spectrum) -> bool:
    return spectrum._table is not None


def performance_point(demand: Spectrum, period: ArrayLike, ay: ArrayLike) -> Floats:
    """Displacement in m of a bilinear oscillator of that period in s, which yields at `ay` g.

    Circolare 2019, eq. C7.3.7 and C7.3.8; Lagomarsino, eq. 7.8.
    """
    elastic = demand.elastic(period)
    excess = np.maximum(elastic - floats(ay), 0) * np.maximum(demand.tc / floats(period) - 1, 0)
    return to_displacement(elastic + excess, period)
