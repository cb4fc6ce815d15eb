"""The spectra that `site` sets beside the site's own: design, vertical, floor and near fault."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from tierod.core.arrays import Floats
from tierod.core.errors import InputError, one_of
from tierod.core.phrases import say
from tierod.core.tables import Tables
from tierod.hazard import near_fault
from tierod.hazard.floors import Floor, circolare_floor_spectrum, lagomarsino_floor_spectrum
from tierod.hazard.near_fault import FAULTS, Base
from tierod.hazard.spectrum import Spectrum

Ordinates = Callable[[Floats], Floats]


@dataclass(frozen=True)
class Series:
    """A column of the output. A band's two edges become columns `_low` and `_high`."""

    column: str
    label: str
    at: Ordinates
    band: tuple[Ordinates, Ordinates] | None = None
    elastic: bool = True


def _level(floor: Sequence[float]) -> Floor:
    if len(floor) != 4 or floor[3] != int(floor[3]):
        raise InputError(
            "A floor is its height, and the building's height, period and storeys: 9,12,0.3,3."
        )
    return Floor(floor[0], floor[1], floor[2], int(floor[3]))


def floor_warnings(ground: Spectrum, floor: Sequence[float], damping: float) -> list[str]:
    """The Circolare holds its spectrum above the ground's only past the building's period."""
    level = _level(floor)
    periods = np.linspace(0, level.period, 301)
    at_floor = circolare_floor_spectrum(ground, level, periods, damping)
    below = periods[at_floor < ground.elastic(periods, damping)]
    if not len(below):
        return []
    return [
        say(
            "The Circolare's floor spectrum falls below the ground's between {first:.2f} and "
            "{last:.2f} s. Wherever it does, the ground's governs.",
            first=below[0],
            last=below[-1],
        )
    ]


def floor_series(ground: Spectrum, floor: Sequence[float], damping: float) -> list[Series]:
    level = _level(floor)
    return [
        Series(
            "floor_circolare",
            say("At {z:g} m, Circolare 2019", z=level.z),
            partial(circolare_floor_spectrum, ground, level, damping=damping),
        ),
        Series(
            "floor_lagomarsino",
            say("At {z:g} m, Lagomarsino (5 %)", z=level.z),
            partial(lagomarsino_floor_spectrum, ground, level),
        ),
    ]


@dataclass(frozen=True)
class NearFault:
    magnitude: float
    fault: str
    along: float | None
    angle: float
    pulse_period: float | None

    def spectra(self, base: Base, name: str, tables: Tables) -> list[Spectrum]:
        """The mean, one sigma below it and one above."""
        uncertain = self.pulse_period is None
        return [
            near_fault.with_pulse(base, self.period(tables), uncertain, sigmas, name, tables)
            for sigmas in (0, -1, 1)
        ]

    def period(self, tables: Tables) -> float:
        median = near_fault.median_pulse_period(self.magnitude, tables)
        return median if self.pulse_period is None else self.pulse_period

    def at(
        self,
        distance: float | None,
        base: Spectrum,
        vs30: float | None,
        damping: float,
        tables: Tables,
    ) -> tuple[Series, dict[str, Any]]:
        """On the spectrum predicted for that distance and `vs30`, or with no `vs30` on `base`."""
        fault = one_of("The fault", self.fault, FAULTS)
        values: dict[str, Any] = {"magnitude": self.magnitude, "pulse_period": self.period(tables)}
        column, label = "near_fault", say("With a pulse, M {magnitude:g}", magnitude=self.magnitude)
        start = Base.of(base)
        if distance is not None:
            values["distance"] = distance
            column += f"_{distance:g}km"
            label = say("With a pulse, M {magnitude:g} at {distance:g} km", **values)
            if self.along is not None:
                values["pulse_probability"] = near_fault.pulse_probability(
                    fault, distance, self.along, self.angle, tables
                )
            if vs30 is not None:
                values["vs30"] = vs30
                start = near_fault.predicted_base(self.magnitude, distance, vs30, fault)
        mean, low, high = (
            partial(s.elastic, damping=damping) for s in self.spectra(start, label, tables)
        )
        return Series(column, say("{label}, mean and ±1σ", label=label), mean, (low, high)), values
