"""From a stated coordinate system to longitude and latitude on WGS84."""

import numpy as np
import polars as pl
import pyproj
import shapely

from tierod.core.arrays import Bools, Floats
from tierod.core.errors import InputError

# Countries stretch one zone over all their land, well past its official bounds.
_MARGIN_DEGREES = 10


class Projection:
    def __init__(self, crs: str) -> None:
        try:
            self._crs = pyproj.CRS.from_user_input(crs)
            self._transformer = pyproj.Transformer.from_crs(self._crs, 4326, always_xy=True)
        except pyproj.exceptions.ProjError:
            raise InputError(
                f'The coordinate system "{crs[:80]}" is not known. Give its code, as in '
                "--crs EPSG:32633."
            ) from None
        self.name: str = self._crs.name
        self.in_degrees: bool = self._crs.is_geographic

    def to_degrees(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        """NaN for a point far outside the area that the system is made for."""
        lon, lat = (np.asarray(angle) for angle in self._transformer.transform(x, y))
        fits = self._fits(lon, lat)
        return np.where(fits, lon, np.nan), np.where(fits, lat, np.nan)

    def shapes_to_degrees(self, wkb: pl.Series, swap_axes: bool) -> pl.Series:
        def move(points: Floats) -> Floats:
            x, y = points.T[::-1] if swap_axes else points.T
            return np.column_stack(self._transformer.transform(x.tolist(), y.tolist()))

        shapes = shapely.transform(shapely.from_wkb(wkb.to_numpy(), on_invalid="ignore"), move)
        return pl.Series(shapely.to_wkb(shapes).tolist(), dtype=pl.Binary)

    def _fits(self, lon: Floats, lat: Floats) -> Bools:
        area = self._crs.area_of_use
        west, south, east, north = area.bounds if area else (-180, -90, 180, 90)
        fits = (lat >= south - _MARGIN_DEGREES) & (lat <= north + _MARGIN_DEGREES)
        if west < east:
            fits &= (lon >= west - _MARGIN_DEGREES) & (lon <= east + _MARGIN_DEGREES)
        return fits


def points_of(wkb: pl.Series) -> tuple[Floats, Floats, bool]:
    """A point on each shape, and whether any shape is more than a point."""
    shapes = shapely.from_wkb(wkb.to_numpy(), on_invalid="ignore")
    with np.errstate(invalid="ignore"):
        x, y, _, _ = shapely.bounds(shapely.centroid(shapes)).T
    return x, y, bool((shapely.get_type_id(shapes) > 0).any())


def wkt_as_wkb(cells: pl.Series) -> tuple[pl.Series, str | None]:
    """Shapes from WKT, and the coordinate system if PostGIS put one before them."""
    text = cells.cast(pl.String).str.strip_chars()
    codes = text.str.extract(r"(?i)^SRID=(\d+);").drop_nulls().unique()
    if len(codes) > 1:
        raise InputError(f'Column "{cells.name}" mixes coordinate systems; convert it to one.')
    bare = text.str.replace(r"(?i)^SRID=\d+;", "")
    # Nested collections are parsed by recursion, which a long enough chain would overflow.
    bare = bare.set((bare.str.count_matches("(?i)collection") > 10).fill_null(False), None)
    with np.errstate(invalid="ignore", over="ignore"):
        shapes = shapely.from_wkt(bare.to_numpy(), on_invalid="ignore")
    wkb = pl.Series(shapely.to_wkb(shapely.force_2d(shapes)).tolist(), dtype=pl.Binary)
    return wkb, f"EPSG:{codes[0]}" if len(codes) else None
