"""The shaking that an earthquake brings to each of many sites."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from tierod.core.arrays import Flags, Floats, Ints, within
from tierod.core.phrases import say
from tierod.core.tables import PUBLISHED, Mark, Table, Tables
from tierod.hazard.geodesy import distance_km
from tierod.hazard.intensity import HIGHEST, IntensityLaw, attenuated_intensity
from tierod.hazard.shakemap import ShakeMap
from tierod.hazard.spectrum import Spectrum, at_sites

# The attenuation law has no anelastic term and would still give damage a continent away, so
# tierod bounds it.
MAGNITUDES = (4.0, 8.0)
FAR_KM = 100
FARTHEST_KM = 300
_TINY = 1e-12


PGA_SPECTRUM = Table(
    "pga_spectrum",
    say("The spectrum that goes with a bare PGA"),
    say("Lagomarsino, section 7.3.2.2; TD as in Eurocode 8"),
    Mark.PRINTED,
    ("value",),
    {"plateau": (2.5,), "tc": (0.4,), "td": (2.0,)},
    limits=(0.05, 10),
)
SHAKEMAP_MEASURES = {
    "MMI": "MMI",
    "PGA": "PGA",
    "PSA03": "SA(0.3)",
    "PSA10": "SA(1.0)",
    "PSA30": "SA(3.0)",
}


def measure_name(text: str) -> str | None:
    """`MMI`, `PGA` or `SA(T)` in one spelling; None for any other measure."""
    name = text.strip().upper()
    if match := re.fullmatch(r"SA\((\d+\.?\d*)\)", name):
        return f"SA({float(match[1])})"
    return name if name in ("MMI", "PGA") else None


@dataclass(frozen=True)
class Shaking:
    """Arrays by site, or by event and site. NaN at the sites that `refusals` explains."""

    given: Mapping[str, Floats]
    """By `measure_name`, with accelerations in g."""
    law: IntensityLaw
    spectrum: Spectrum | None = None
    refusals: Flags = field(default_factory=dict)
    notes: Flags = field(default_factory=dict)

    @classmethod
    def of_spectrum(cls, spectrum: Spectrum, law: IntensityLaw, sites: int = 1) -> "Shaking":
        return cls({"PGA": spectrum.pga * np.ones(sites)}, law, spectrum)

    @cached_property
    def intensity(self) -> Floats:
        return np.minimum(self._completed("MMI", "PGA", self.law.intensity), HIGHEST)

    @cached_property
    def pga(self) -> Floats:
        return self._completed("PGA", "MMI", self.law.pga)

    def has(self, measure: str) -> bool:
        if measure in ("MMI", "PGA"):
            return "MMI" in self.given or "PGA" in self.given
        return measure in self.given or self.spectrum is not None

    def measure(self, name: str) -> Floats:
        if name in ("MMI", "PGA"):
            return self.intensity if name == "MMI" else self.pga
        if name in self.given or self.spectrum is None:
            return self.given[name]
        return self.spectrum.elastic(float(name[3:-1])) * np.ones_like(self.pga)

    def demand(self, tables: Tables) -> Spectrum:
        """Its own spectrum; else one through its ordinates; else the shape that goes with a PGA."""
        if self.spectrum is not None:
            return self.spectrum
        plateau, tc, td = (tables[PGA_SPECTRUM].cell(name) for name in PGA_SPECTRUM.rows)
        if not self.has_ordinates():
            return Spectrum(self.pga, 1.0, plateau, _TINY, tc, td)
        pga, at_one = np.maximum(self.pga, _TINY), np.maximum(self.given["SA(1.0)"], _TINY)
        top = np.maximum(self.given["SA(0.3)"], at_one)
        corner = at_one / top
        last = np.maximum(9 * self.given["SA(3.0)"] / at_one, 1) if "SA(3.0)" in self.given else td
        return Spectrum(pga, 1.0, top / pga, corner / 5, corner, last)

    def has_ordinates(self) -> bool:
        return "SA(0.3)" in self.given and "SA(1.0)" in self.given

    def take(self, sites: Ints) -> "Shaking":
        spectrum = None if self.spectrum is None else at_sites(self.spectrum, sites)
        return Shaking({name: v[..., sites] for name, v in self.given.items()}, self.law, spectrum)

    def _completed(self, name: str, other: str, convert: Callable[[Floats], Floats]) -> Floats:
        if name not in self.given:
            return convert(self.given[other])
        values = self.given[name]
        if other in self.given and np.isnan(values).any():
            return np.where(np.isnan(values), convert(self.given[other]), values)
        return values


def from_shakemap(shakemap: ShakeMap, lon: Floats, lat: Floats, law: IntensityLaw) -> Shaking:
    given = {
        measure: shakemap.interpolate(layer, lon, lat)
        for layer, measure in SHAKEMAP_MEASURES.items()
        if layer in shakemap.layers
    }
    no_intensity, no_pga = (np.isnan(given.get(name, lon * np.nan)) for name in ("MMI", "PGA"))
    refusals: Flags = {
        say("outside the ShakeMap"): ~shakemap.covers(lon, lat),
        say("the ShakeMap has no value here"): no_intensity & no_pga,
    }
    notes: Flags = {
        say("the ShakeMap has no intensity here, so it follows from the PGA"): no_intensity,
        say("the ShakeMap has no PGA here, so it follows from the intensity"): no_pga,
    }
    return Shaking(given, law, None, refusals, notes)


@dataclass(frozen=True)
class Epicentre:
    magnitude: float
    lon: float
    lat: float

    def __post_init__(self) -> None:
        within("The magnitude", self.magnitude, *MAGNITUDES)
        within("The epicentre's longitude", self.lon, -180, 180, "degrees")
        within("The epicentre's latitude", self.lat, -90, 90, "degrees")

    def distance(self, lon: Floats, lat: Floats) -> Floats:
        return distance_km(self.lon, self.lat, lon, lat)


def from_epicentre(
    epicentre: Epicentre, lon: Floats, lat: Floats, law: IntensityLaw, tables: Tables = PUBLISHED
) -> Shaking:
    distance = epicentre.distance(lon, lat)
    too_far = distance > FARTHEST_KM
    intensity = attenuated_intensity(epicentre.magnitude, distance, tables)
    return Shaking(
        {"MMI": np.where(too_far, np.nan, intensity)},
        law,
        refusals={say("over 300 km from the epicentre, beyond the attenuation law"): too_far},
        notes={say("over 100 km from the epicentre, a rough intensity"): distance > FAR_KM},
    )
