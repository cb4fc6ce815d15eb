"""Sites on Italy's national grid, with the reason for those that are not on it."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import polars as pl
from numpy.typing import ArrayLike

from tierod.core.arrays import Bools, Flags, Floats, within
from tierod.core.errors import InputError, one_of
from tierod.core.phrases import say
from tierod.core.tables import PUBLISHED, Tables
from tierod.formats.countries import country_at, near
from tierod.formats.national_grid import MISSING, find_grid
from tierod.hazard.geodesy import distance_km
from tierod.hazard.grid import NationalGrid, SiteHazard, site_hazard, to_ed50
from tierod.hazard.islands import NAMES, SARDINIA, island_at

# The outlines are good to a kilometre or two, and lack Capri and the islets of the lagoons.
_BORDER_DEGREES = 0.02
_COAST_DEGREES = 0.06
_SARDINIAN_ISLETS_DEGREES = 0.12
_CAPRI = (14.23, 40.55)
_WEST, _SOUTH, _EAST, _NORTH = 6, 35, 19, 48
"""A box around Italy and its seas."""


@dataclass(frozen=True)
class Located:
    hazard: SiteHazard
    island: pl.Series
    refusals: Flags
    notes: Flags


def in_italy(lon: Floats, lat: Floats) -> Bools:
    return near("Italy", lon, lat, _COAST_DEGREES) | (island_at(lon, lat) >= 0)


def locate(
    grid: NationalGrid | None,
    lon: Floats,
    lat: Floats,
    datum: str = "wgs84",
    tables: Tables = PUBLISHED,
) -> Located:
    """Islands need no grid; any other site in Italy raises without one."""
    island = island_at(lon, lat)
    doubtful = np.flatnonzero(
        ~np.isnan(lon) & ~near("Italy", lon, lat, _BORDER_DEGREES) & np.isin(island, (-1, SARDINIA))
    )
    x, y = lon[doubtful], lat[doubtful]
    country = np.array([name or "" for name in country_at(x, y)], dtype=str)
    ashore = near("Italy", x, y, _COAST_DEGREES) | (distance_km(*_CAPRI, x, y) < 5)
    island[doubtful[~near("Italy", x, y, _SARDINIAN_ISLETS_DEGREES) | (country != "")]] = -1

    def flagged(rows: Bools) -> Bools:
        flags = np.zeros(len(lon), dtype=bool)
        flags[doubtful[rows]] = True
        return flags

    abroad, offshore = flagged(country != ""), flagged((country == "") & ~ashore)
    if grid is None and (~np.isnan(lon) & (island < 0) & ~abroad & ~offshore).any():
        raise InputError(MISSING)
    on_ed50 = (
        (lon, lat) if one_of("The datum", datum, ("wgs84", "ed50")) == "ed50" else to_ed50(lon, lat)
    )
    hazard = site_hazard(grid, *on_ed50, island, tables)
    hazard.weights[abroad] = np.nan
    refusals = {
        f"{say('outside Italy')}: {name}": flagged(country == name) for name in set(country) - {""}
    }
    far = (lon < _WEST) | (lon > _EAST) | (lat < _SOUTH) | (lat > _NORTH)
    refusals[say("outside Italy, the only country on the national grid")] = far & ~hazard.covered
    refusals[say("at sea, outside the national grid")] = offshore & ~hazard.covered
    refusals[say("outside the national grid")] = ~hazard.covered
    notes: Flags = {say("on the grid, but apparently at sea"): offshore & hazard.covered}
    return Located(hazard, pl.Series([*NAMES, None]).gather(island), refusals, notes)


def locate_one(
    grid: NationalGrid | None,
    lon: float,
    lat: float,
    datum: str = "wgs84",
    tables: Tables = PUBLISHED,
) -> tuple[SiteHazard, list[str]]:
    """One site's hazard and what to say about it, or an error that says where the site is."""
    x, y = within("The longitude", [lon], -180, 180), within("The latitude", [lat], -90, 90)
    located = locate(grid, x, y, datum, tables)
    for reason, rows in located.refusals.items():
        if rows[0]:
            mend = (
                "Longitude and latitude look swapped."
                if in_italy(y, x)[0]
                else "The national grid covers Italy only; elsewhere give ag or a spectrum."
            )
            raise InputError(f"Longitude {lon:g}, latitude {lat:g} is {reason}. {mend}")
    remarks: list[str] = [
        say("The site is {note}.", note=note) for note, rows in located.notes.items() if rows[0]
    ]
    if name := located.island[0]:
        remarks.append(say("{island} takes the decree's constant values.", island=name))
    return located.hazard.take(np.array([0])), remarks


def national_hazard(
    lon: ArrayLike,
    lat: ArrayLike,
    return_period: float,
    *,
    grid: str | Path | None = None,
    datum: str = "wgs84",
) -> pl.DataFrame:
    """`ag` in g, `f0`, `tc_star` and `status` at many sites, from Italy's national grid."""
    x, y = (np.atleast_1d(np.asarray(values, dtype=float)) for values in (lon, lat))
    if x.ndim != 1 or x.shape != y.shape:
        raise InputError("Give as many longitudes as latitudes, each in one row.")
    located = locate(find_grid(grid), x, y, datum)
    reasons = np.select(list(located.refusals.values()), range(len(located.refusals)), -1)
    columns = dict(zip(("ag", "f0", "tc_star"), located.hazard.at(return_period), strict=True))
    status = pl.Series([*map(str, located.refusals), "ok"]).gather(reasons)
    return pl.DataFrame(columns, nan_to_null=True).with_columns(status=status)
