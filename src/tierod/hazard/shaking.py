"""The shaking that an earthquake brings to each of many sites."""

from dataclasses import dataclass, field

import numpy as np

from tierod.core.arrays import Flags, Floats, within
from tierod.core.phrases import say
from tierod.core.tables import PUBLISHED, Tables
from tierod.hazard.geodesy import distance_km
from tierod.hazard.intensity import HIGHEST, IntensityLaw, attenuated_intensity
from tierod.hazard.shakemap import ShakeMap

# The attenuation law has no anelastic term and would still give damage a continent away, so
# tierod bounds it.
MAGNITUDES = (4.0, 8.0)
FAR_KM = 100
FARTHEST_KM = 300


@dataclass(frozen=True)
class Shaking:
    """Intensity and PGA (g) at each site; NaN at the sites that `refusals` explains."""

    intensity: Floats
    pga: Floats
    refusals: Flags = field(default_factory=dict)
    notes: Flags = field(default_factory=dict)


def completed(
    intensity: Floats,
    pga: Floats,
    law: IntensityLaw,
    refusals: Flags | None = None,
    notes: Flags | None = None,
) -> Shaking:
    """Shaking where whichever of intensity and PGA is NaN follows from the other."""
    intensity = np.where(np.isnan(intensity), law.intensity(pga), intensity)
    pga = np.where(np.isnan(pga), law.pga(intensity), pga)
    notes = {**(notes or {}), say("intensity held at XII"): intensity > HIGHEST}
    return Shaking(np.minimum(intensity, HIGHEST), pga, refusals or {}, notes)


def from_shakemap(shakemap: ShakeMap, lon: Floats, lat: Floats, law: IntensityLaw) -> Shaking:
    intensity, pga = (
        shakemap.interpolate(layer, lon, lat)
        if layer in shakemap.layers
        else np.full(len(lon), np.nan)
        for layer in ("MMI", "PGA")
    )
    refusals: Flags = {
        say("outside the ShakeMap"): ~shakemap.covers(lon, lat),
        say("the ShakeMap has no value here"): np.isnan(intensity) & np.isnan(pga),
    }
    notes: Flags = {
        say("the ShakeMap has no intensity here, so it follows from the PGA"): np.isnan(intensity),
        say("the ShakeMap has no PGA here, so it follows from the intensity"): np.isnan(pga),
    }
    return completed(intensity, pga, law, refusals, notes)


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
    return completed(
        np.where(too_far, np.nan, intensity),
        np.full(len(lon), np.nan),
        law,
        refusals={say("over 300 km from the epicentre, beyond the attenuation law"): too_far},
        notes={say("over 100 km from the epicentre, a rough intensity"): distance > FAR_KM},
    )
