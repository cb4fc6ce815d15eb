"""Samples of a ShakeMap, drawn about its medians with spatial correlation."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import ceil, cos, log, pi, radians, sqrt

import numpy as np
from scipy import fft

from tierod.core.arrays import Floats, Ints, distinct_rows
from tierod.core.phrases import say
from tierod.core.tables import Mark, Table, Tables
from tierod.hazard.ensembles import Ensemble
from tierod.hazard.geodesy import EARTH_RADIUS
from tierod.hazard.intensity import IntensityLaw
from tierod.hazard.shakemap import ShakeMap
from tierod.hazard.shaking import SHAKEMAP_MEASURES, Shaking, from_shakemap

CORRELATION = Table(
    "correlation",
    say("Correlation of samples, shared + (1 - shared) exp(-3 h / range), h in km"),
    say("Range recalled from Jayaram & Baker 2009; the shared part is tierod's choice"),
    Mark.ASSUMED,
    ("value",),
    {"range": (8.5,), "shared": (0.25,)},
    limits=(0, 200),
)


@dataclass(frozen=True)
class Sampler:
    """Scatter is drawn on the map's own nodes, so a sample does not depend on the inventory."""

    medians: ShakeMap
    sigmas: ShakeMap
    samples: int
    seed: int

    def at(self, lon: Floats, lat: Floats, law: IntensityLaw, tables: Tables) -> Ensemble:
        median = from_shakemap(self.medians, lon, lat, law)
        first, site = distinct_rows(lon, lat)
        sigmas = self._sigmas(lon[first], lat[first], law)
        at_sites = {name: v for name, v in median.take(first).given.items() if name in sigmas}
        nodes, node = np.unique(
            self.medians.nearest_node(lon[first], lat[first]), return_inverse=True
        )
        scatter = np.empty((self.samples, len(nodes)), dtype=np.float32)
        for i, sample in enumerate(self.scatter(tables)):
            scatter[i] = sample.ravel()[nodes]

        def shake(sites: Ints) -> Shaking:
            normal = scatter[:, node[sites]]
            shifts = {name: sigmas[name][sites] * normal for name in at_sites}
            given = {
                name: values[sites] + shifts[name]
                if name == "MMI"
                else values[sites] * np.exp(shifts[name])
                for name, values in at_sites.items()
            }
            return Shaking(given, law)

        return Ensemble(site, self.samples, shake, refusals=median.refusals, notes=median.notes)

    def scatter(self, tables: Tables) -> Iterator[Floats]:
        """Standard normal fields, by embedding the map in a torus on which the FFT is exact."""
        reach, shared = (tables[CORRELATION].cell(name) for name in ("range", "shared"))
        reach, shared = max(reach, 1e-6), min(shared, 1)
        (rows, columns), degree = self.medians.shape, EARTH_RADIUS * pi / 180
        south, north = self.medians.south, self.medians.north
        width = (self.medians.east - self.medians.west) * cos(radians((south + north) / 2))
        axes = []
        for nodes, span in ((rows, north - south), (columns, width)):
            spacing = span * degree / (nodes - 1)
            size = fft.next_fast_len(nodes + ceil(3 * reach / spacing))
            axes.append(np.minimum(np.arange(size), size - np.arange(size)) * spacing)
        correlation = np.exp(-3 * np.hypot(axes[0][:, None], axes[1]) / reach)
        gain = np.sqrt(np.maximum(fft.rfft2(correlation).real, 0))
        for sample in range(self.samples):
            chance = np.random.default_rng([self.seed, sample])
            local = fft.irfft2(
                gain * fft.rfft2(chance.standard_normal(correlation.shape)), correlation.shape
            )
            yield (
                sqrt(shared) * chance.standard_normal() + sqrt(1 - shared) * local[:rows, :columns]
            )

    def _sigmas(self, lon: Floats, lat: Floats, law: IntensityLaw) -> dict[str, Floats]:
        """A map gives 0 at a recording station. A measure with no sigma takes that of the PGA."""
        found = {
            measure: np.nan_to_num(self.sigmas.interpolate(f"STD{layer}", lon, lat))
            for layer, measure in SHAKEMAP_MEASURES.items()
            if f"STD{layer}" in self.sigmas.layers
        }
        return (
            dict.fromkeys(SHAKEMAP_MEASURES.values(), found["PGA"])
            | {"MMI": found["PGA"] / log(law.c2)}
            | found
        )
