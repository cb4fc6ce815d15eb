"""Where each row stands, as longitude and latitude on WGS84."""

from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from tierod.core.arrays import Bools, Floats
from tierod.core.errors import InputError
from tierod.core.phrases import say
from tierod.formats.inventory.coordinates import parse_coordinates
from tierod.formats.inventory.reading import Reading

# West, south, east, north. Swapped, each lands in Africa or Arabia.
_HOME_COUNTRIES = {
    "Italy": (6.5, 35.4, 18.6, 47.1),
    "Spain": (-9.4, 35.9, 4.4, 43.8),
    "Greece": (19.3, 34.7, 29.7, 41.8),
}
_WGS84 = ("EPSG:4326", "OGC:CRS84", "4326", "urn:ogc:def:crs:OGC:1.3:CRS84")


@dataclass(frozen=True)
class Positions:
    lon: Floats
    lat: Floats
    footprints: pl.Series | None = None
    """WKB on WGS84, where the inventory has more than points."""

    def known(self) -> Bools:
        return ~np.isnan(self.lon)


@dataclass(frozen=True)
class _Stated:
    """Coordinates as the file has them."""

    x: Floats
    y: Floats
    origin: str
    crs: str | None = None
    shapes: pl.Series | None = None

    def middle(self, reading: Reading) -> tuple[float, float]:
        """A typical position, by which the whole inventory's coordinates are judged."""
        known = np.flatnonzero(~np.isnan(self.x))[:: max(len(self.x) // 10_000, 1)]
        return reading.decide(
            "middle", lambda: (float(np.median(self.x[known])), float(np.median(self.y[known])))
        )


class _UnplacedError(InputError):
    """There are no positions to be had as things stand, which only some jobs mind."""


def read_positions(reading: Reading, needed: bool) -> Positions:
    """If they are `needed`, a row without one is refused, and an inventory without any too."""
    try:
        stated = _stated(reading)
        positions = _in_degrees(reading, stated) if stated else None
    except _UnplacedError as error:
        if needed:
            raise
        reading.understanding.warnings.append(
            say("{cause} Until then the results have no positions.", cause=error.args[0])
        )
        positions = None
    if positions is None and needed and reading.is_first:
        raise InputError(
            f"{reading.sheet.source} has no coordinates, and this shaking varies with place. Name "
            "them with --column lon=NAME --column lat=NAME, or give one --intensity or --pga."
        )
    positions = positions or Positions(*np.full((2, reading.size), np.nan))
    if needed:
        reading.refuse(~positions.known(), say("no usable position"))
    return positions


def _stated(reading: Reading) -> _Stated | None:
    named = reading.inventory.columns.named_by_user
    if named & {"lon", "lat"}:
        stated = _from_columns(reading)
    elif "geometry" in named:
        stated = _from_wkt(reading)
    else:
        stated = _from_shapes(reading) or _from_columns(reading) or _from_wkt(reading)
    if stated is None:
        return None
    x, y = (stated.y, stated.x) if reading.inventory.swap_axes else (stated.x, stated.y)
    # Registers write 0 for "unknown", but the Greenwich meridian does cross Spain.
    near_meridian = ((x != 0) & (np.abs(x) < 1)).any()
    blank = np.isnan(x) | np.isnan(y) | (y == 0) | ((x == 0) & ~near_meridian)
    if blank.all():
        return None
    return replace(stated, x=np.where(blank, np.nan, x), y=np.where(blank, np.nan, y))


def _from_columns(reading: Reading) -> _Stated | None:
    if not (reading.candidates("lon") and reading.candidates("lat")):
        return None
    first, second = reading.text("lon"), reading.text("lat")
    x, y = parse_coordinates(reading, first), parse_coordinates(reading, second)
    return _Stated(x, y, f"{first.name}, {second.name}")


def _from_shapes(reading: Reading) -> _Stated | None:
    if reading.sheet.geometry is None:
        return None
    stated = _shapes(reading.sheet.geometry, "geometry", reading.sheet.crs)
    if stated:
        reading.understanding.columns["geometry"] = [say("the file's own shapes")]
    return stated


def _from_wkt(reading: Reading) -> _Stated | None:
    for column in reading.candidates("geometry"):
        from tierod.formats.inventory.projection import wkt_as_wkb

        wkb, crs = wkt_as_wkb(reading.sheet.frame[column])
        if stated := _shapes(wkb, column, crs):
            reading.use("geometry", column)
            return stated
    return None


def _shapes(wkb: pl.Series, origin: str, crs: str | None) -> _Stated | None:
    from tierod.formats.inventory.projection import points_of

    x, y, has_footprints = points_of(wkb)
    return (
        None if np.isnan(x).all() else _Stated(x, y, origin, crs, wkb if has_footprints else None)
    )


def _in_degrees(reading: Reading, stated: _Stated) -> Positions:
    crs = reading.inventory.crs or stated.crs or _WGS84[0]
    where = f"{reading.sheet.source} ({stated.origin})"
    if crs in _WGS84:
        _check_degrees(reading, stated, where)
    if crs in _WGS84 and stated.shapes is None:
        lon, lat, footprints = stated.x, stated.y, None
    else:
        lon, lat, footprints = _projected(reading, stated, crs, where)
    valid = (np.abs(lon) <= 180) & (np.abs(lat) <= 90)
    return Positions(np.where(valid, lon, np.nan), np.where(valid, lat, np.nan), footprints)


def _check_degrees(reading: Reading, stated: _Stated, where: str) -> None:
    x, y = stated.middle(reading)
    if max(abs(x), abs(y)) > 180:
        looks_swapped = 3.5e6 < x < 6e6 and 0 < y < 3e6
        raise _UnplacedError(
            say(
                "{where}: coordinates such as {x:.0f}, {y:.0f} are projected, and no system is "
                "stated. Give it with --crs, as in {examples}.{swapped}",
                where=where,
                x=x,
                y=y,
                examples=_likely_systems(min(x, y)),
                swapped=say(" {advice}", advice=swap_advice(reading)) if looks_swapped else "",
            )
        )
    if abs(y) > 90:
        raise _UnplacedError(say("{where}: {advice}", where=where, advice=swap_advice(reading)))
    for country, (west, south, east, north) in _HOME_COUNTRIES.items():
        if west < y < east and south < x < north:
            reading.understanding.warnings.append(
                say(
                    "Longitude {x:.2f}, latitude {y:.2f} would be in {country} the "
                    "other way round. "
                    "{advice}",
                    x=x,
                    y=y,
                    country=country,
                    advice=swap_advice(reading),
                )
            )


def _likely_systems(easting: float) -> str:
    if 1.2e6 < easting < 3e6:
        return "EPSG:3003 (Gauss-Boaga W)" if easting < 2.1e6 else "EPSG:3004 (Gauss-Boaga E)"
    return "EPSG:32632, EPSG:32633 (UTM, IT), EPSG:25830 (UTM, ES), EPSG:2100 (GR)"


def swap_advice(reading: Reading) -> str:
    if reading.inventory.swap_axes:
        return say("The axes look swapped: leave out --swap-axes.")
    return say("The axes look swapped: add --swap-axes.")


def _projected(
    reading: Reading, stated: _Stated, crs: str, where: str
) -> tuple[Floats, Floats, pl.Series | None]:
    from tierod.formats.inventory.projection import Projection

    projection = Projection(crs)
    x, y = stated.middle(reading)
    example = f"{where}: coordinates such as {x:.7g}, {y:.7g}"
    if not projection.in_degrees and max(abs(x), abs(y)) <= 180:
        raise InputError(f"{example} are degrees, not {projection.name}. Give --crs EPSG:4326.")
    as_stated, swapped = ~np.isnan(projection.to_degrees(np.array([x, y]), np.array([y, x]))[0])
    if not as_stated:
        mend = swap_advice(reading) if swapped else "Give the right system with --crs."
        raise InputError(f"{example} lie outside the area of {projection.name}. {mend}")
    if crs not in _WGS84:
        reading.understanding.remarks.append(
            say("Coordinates converted from {system}.", system=projection.name)
        )
    shapes = stated.shapes
    if shapes is not None:
        shapes = projection.shapes_to_degrees(shapes, reading.inventory.swap_axes)
    return (*projection.to_degrees(stated.x, stated.y), shapes)
