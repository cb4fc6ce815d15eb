"""Invented inventories for the benchmarks."""

import numpy as np
import polars as pl

SITES = 10_000


def sites(count=SITES):
    lon, lat = np.random.default_rng(1).uniform((12.5, 41.5), (14.5, 43.0), (count, 2)).round(5).T
    intensity = 9 - np.log1p(100 * np.hypot(lon - 13.4, lat - 42.3)) * 0.8
    return pl.DataFrame({"lon": lon, "lat": lat, "intensity": intensity.round(6)})


def inventory(rows, places):
    """Dwellings of the six classes, spread over the places."""
    chance = np.random.default_rng(2)
    return places[chance.integers(places.height, size=rows)].select(
        pl.int_range(rows).alias("id"),
        pl.all(),
        typology=pl.Series(list("ABCDEF")).gather(chance.integers(6, size=rows)),
        number=pl.Series(chance.integers(1, 20, size=rows)),
    )
