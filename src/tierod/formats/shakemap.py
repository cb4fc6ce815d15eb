"""ShakeMap `grid.xml`, versions 3.5 and 4."""

import io
import warnings
from pathlib import Path
from xml.etree.ElementTree import Element

import numpy as np

from tierod.core.arrays import Floats
from tierod.core.errors import InputError, listing
from tierod.formats.archives import members_ending, open_zip
from tierod.formats.numbers import parse_number
from tierod.formats.text import check_readable
from tierod.formats.xml_file import MAX_BYTES, named, number, only, parse_xml, read_xml
from tierod.hazard.shakemap import ShakeMap
from tierod.hazard.units import IN_G

_ACCELERATION_UNITS = {**IN_G, "pctg": IN_G["%g"]}


def read_shakemap(path: Path) -> ShakeMap:
    """Median shaking, with accelerations in g. Values of zero or less become NaN."""
    shakemap = read_grid(path)
    if not {"MMI", "PGA"} & set(shakemap.layers):
        raise InputError(
            f"{path} has neither MMI nor PGA, only {listing(shakemap.layers)}. "
            "Give the ShakeMap's grid.xml."
        )
    return shakemap


def read_grid(path: Path) -> ShakeMap:
    source, root = str(path), _root(path)
    if next(named(root, "grid_specification"), None) is None:
        raise InputError(f"{source} is not a ShakeMap grid. Give the file named grid.xml.")
    bounds = only(root, "grid_specification", source)
    west, south, east, north, columns, rows = (
        number(bounds, name, source)
        for name in ("lon_min", "lat_min", "lon_max", "lat_max", "nlon", "nlat")
    )
    east += 360 if east < west else 0
    if min(columns, rows) < 2 or east == west or north <= south:
        raise InputError(f"{source}: the grid's bounds or its numbers of nodes enclose no area.")

    fields = sorted(named(root, "grid_field"), key=lambda field: number(field, "index", source))
    nodes = _nodes(root, int(rows) * int(columns), len(fields), source)
    # Rows start in the north-west corner.
    grids = nodes.reshape(int(rows), int(columns), -1)[::-1]
    layers = {field.get("name", "").upper(): grids[..., i] for i, field in enumerate(fields)}
    _check_order(layers, (west, south, east, north), source)

    for field in fields:
        name = field.get("name", "").upper()
        if name == "PGA" or name.startswith("PSA"):
            layers[name] = layers[name] * _to_g(field, source)
    valid = {
        name: np.where(np.isfinite(grid) & (grid > 0), grid, np.nan)
        for name, grid in layers.items()
        if name not in ("LON", "LAT")
    }
    title, epicentre = _event(root, path)
    return ShakeMap(title, west, south, east, north, valid, epicentre)


def _root(path: Path) -> Element:
    if path.suffix.lower() != ".zip":
        return read_xml(path)
    check_readable(path, MAX_BYTES)
    with open_zip(path) as archive:
        names = members_ending(archive, (".xml",))
        if len(names) != 1:
            raise InputError(f"{path} should hold one XML file; unzip it and name grid.xml.")
        return parse_xml(archive.read(names[0]), str(path))


def _nodes(root: Element, count: int, width: int, source: str) -> Floats:
    text = only(root, "grid_data", source).text or ""
    try:
        with warnings.catch_warnings(action="ignore"):
            nodes = np.loadtxt(io.StringIO(text), ndmin=2)
    except ValueError as error:
        raise InputError(f"{source}: the grid's data are damaged: {error}") from None
    if nodes.shape != (count, width):
        raise InputError(
            f"{source} promises {count:,} nodes of {width} values, but holds {len(nodes):,} of "
            f"{nodes.shape[1]}. Download it again."
        )
    return nodes


def _check_order(layers: dict[str, Floats], bounds: tuple[float, ...], source: str) -> None:
    if "LON" not in layers or "LAT" not in layers:
        raise InputError(f"{source} has no LON and LAT fields.")
    west, south, east, north = bounds
    rows, columns = layers["LON"].shape
    lon, lat = np.meshgrid(np.linspace(west, east, columns), np.linspace(south, north, rows))
    fits_east = np.abs((layers["LON"] - lon + 180) % 360 - 180) < (east - west) / (columns - 1) / 2
    fits_north = np.abs(layers["LAT"] - lat) < (north - south) / (rows - 1) / 2
    if not (fits_east & fits_north).all():
        raise InputError(
            f"{source}: the nodes do not run from the north-west corner within the stated bounds."
        )


def _to_g(field: Element, source: str) -> float:
    unit = field.get("units", "").strip().lower()
    if unit not in _ACCELERATION_UNITS:
        raise InputError(
            f'{source}: {field.get("name")} is in "{unit}", not in {listing(_ACCELERATION_UNITS)}.'
        )
    return _ACCELERATION_UNITS[unit]


def _event(root: Element, path: Path) -> tuple[str, tuple[float, float] | None]:
    event = next(named(root, "event"), Element("event"))
    magnitude = event.get("magnitude")
    parts = (
        f"M {magnitude}" if magnitude else "",
        event.get("event_description", ""),
        event.get("event_timestamp", "")[:10],
    )
    lon, lat = (parse_number(event.get(name, "")) for name in ("lon", "lat"))
    epicentre = None if lon is None or lat is None else (lon, lat)
    return ", ".join(filter(None, parts)) or path.name, epicentre
