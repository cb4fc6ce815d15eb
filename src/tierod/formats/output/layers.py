"""A table with positions to GeoJSON or a GeoPackage, on WGS84."""

import warnings
from pathlib import Path

import numpy as np
import polars as pl
import pyogrio
import shapely
from pyogrio.errors import DataLayerError, DataSourceError

from tierod.formats.sheets.sheet import distinct_names

_GEOPACKAGE_OWN = ("fid", "geom")


def write_layer(frame: pl.DataFrame, path: Path, footprints: pl.Series | None = None) -> None:
    """Footprints where there are any, else points from `lon` and `lat`."""
    shapes, kind = _shapes(frame, footprints)
    is_geopackage = path.suffix.lower() == ".gpkg"
    # These formats ignore case in names. Results come last, and keep theirs.
    reserved = list(_GEOPACKAGE_OWN) if is_geopackage else []
    names = distinct_names([*reserved, *reversed(frame.columns)], path.name, ignore_case=True)
    try:
        with warnings.catch_warnings(action="ignore"):
            pyogrio.raw.write(
                str(path),
                shapely.to_wkb(shapes),
                [_field(column) for column in frame],
                names[len(reserved) :][::-1],
                field_mask=[column.is_null().to_numpy() for column in frame],
                layer="buildings",
                driver="GPKG" if is_geopackage else "GeoJSON",
                geometry_type=kind,
                crs="EPSG:4326",
                promote_to_multi=kind == "MultiPolygon",
                # The QGIS of many offices warns about GeoPackages newer than 1.2.
                dataset_options={"VERSION": "1.2"} if is_geopackage else None,
                layer_options=None if is_geopackage else {"RFC7946": "YES"},
            )
    except (DataSourceError, DataLayerError) as error:
        raise OSError(str(error)) from None


def _shapes(frame: pl.DataFrame, footprints: pl.Series | None) -> tuple[np.ndarray, str]:
    if footprints is None:
        shapes = shapely.points(frame["lon"].fill_null(0), frame["lat"].fill_null(0))
    else:
        shapes = shapely.from_wkb(footprints.to_numpy())
    shapes[frame["lon"].is_null().to_numpy()] = None
    kinds = set(np.unique(shapely.get_type_id(shapes))) - {shapely.GeometryType.MISSING}
    if kinds <= {shapely.GeometryType.POINT}:
        return shapes, "Point"
    areas = {shapely.GeometryType.POLYGON, shapely.GeometryType.MULTIPOLYGON}
    return shapes, "MultiPolygon" if kinds <= areas else "Unknown"


def _field(column: pl.Series) -> np.ndarray:
    if column.dtype.is_integer():
        return column.fill_null(0).cast(pl.Int64).to_numpy()
    if column.dtype.is_numeric():
        return column.cast(pl.Float64).to_numpy()
    if column.dtype == pl.Boolean:
        return column.fill_null(False).to_numpy()
    return (
        column.dt.to_string() if column.dtype.is_temporal() else column.cast(pl.String)
    ).to_numpy()
