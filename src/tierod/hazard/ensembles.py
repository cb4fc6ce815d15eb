"""Many events at once: ground-motion fields, samples of a ShakeMap, and the steps of a hazard."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import numpy as np

from tierod.core.arrays import Flags, Floats, Ints, floats
from tierod.core.phrases import say
from tierod.hazard.geodesy import SITE_REACH_KM, nearest_sites
from tierod.hazard.intensity import IntensityLaw
from tierod.hazard.shaking import Shaking

_NO_SHAKING = 1e-20


@dataclass(frozen=True)
class Ensemble:
    """Events at the sites of some rows. Rows that share a site share its shaking."""

    site: Ints
    events: int
    shake: Callable[[Ints], Shaking]
    """The shaking of some sites, by event and site."""
    rates: Callable[[Ints], Floats] | None = None
    """Yearly, by event and site. With none, the events are equally likely tellings of one."""
    beyond: int = 0
    """How many of the last events lie past the end of the known hazard."""
    refusals: Flags = field(default_factory=dict)
    notes: Flags = field(default_factory=dict)


@dataclass(frozen=True)
class Fields:
    lon: Floats
    lat: Floats
    values: Mapping[str, np.ndarray]
    """For each measure, by site and event; 0 where an event does not shake a site."""

    @property
    def events(self) -> int:
        return int(next(iter(self.values.values())).shape[1])

    def nearest(self, lon: Floats, lat: Floats) -> Ints:
        return nearest_sites(lon, lat, self.lon, self.lat, SITE_REACH_KM)

    def at(self, lon: Floats, lat: Floats, law: IntensityLaw) -> Ensemble:
        def shake(sites: Ints) -> Shaking:
            given = {
                name: np.ascontiguousarray(v[sites].T, dtype=float)
                for name, v in self.values.items()
            }
            if "MMI" in given:
                given["MMI"] = floats(np.where(given["MMI"] > _NO_SHAKING, given["MMI"], -np.inf))
            return Shaking(given, law)

        site = self.nearest(lon, lat)
        return Ensemble(site, self.events, shake, refusals={say("no site within 15 km"): site < 0})
