"""Ground-motion fields and their sites, as OpenQuake reads and exports them."""

from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryFile

import numpy as np
import polars as pl

from tierod.core.errors import InputError, listing
from tierod.formats.numeric_table import checked_numbers, read_numeric_table
from tierod.formats.sheets import Sheet, SheetOptions, read_sheet
from tierod.formats.text import MIB, plain
from tierod.hazard.ensembles import Fields
from tierod.hazard.intensity import HIGHEST
from tierod.hazard.shaking import measure_name

MAX_VALUES = 2_000_000_000
MAX_ACCELERATION = 50
"""In g. Sampled fields have long tails, so only what is plainly another unit is refused."""
_IN_MEMORY = 256 * MIB
_PRESENT = 1e-30
"""Added to every value given, so that the cells filled can be counted against the rows read."""

_EVENT = ("event id", "eid")
_SITE = ("custom site id", "site id", "sid")
_SITES = {"site": _SITE, "lon": ("lon", "longitude"), "lat": ("lat", "latitude")}


def read_fields(path: Path, sites_path: Path) -> Fields:
    sheet = read_sheet(path, SheetOptions(lambda cell: plain(cell) in (*_EVENT, *_SITE)))
    event, site = (_column(sheet, words) for words in (_EVENT, _SITE))
    names = {name: measure_name(name.lower().removeprefix("gmv_")) for name in sheet.frame.columns}
    measures = {column: measure for column, measure in names.items() if measure}
    if not measures:
        raise InputError(
            f"{path} has no column gmv_PGA, gmv_MMI or gmv_SA(T), only {listing(names)}."
        )
    table = read_numeric_table(sites_path, {**_SITES, "site": (plain(site), *_SITE)})
    site_ids = _identifiers(table.sheet, table.required("site"))
    if site_ids.is_duplicated().any():
        raise InputError(
            f"{table.sheet.where(site_ids.is_duplicated().arg_true()[1])}: this site is "
            "listed twice."
        )

    # The number of events is known only at the end, so the pieces wait on disk until then.
    with TemporaryFile() as waiting:
        events, pieces = pl.Series(dtype=pl.String), 0
        for piece in sheet.pieces():
            event_ids = _identifiers(piece, event)
            events = pl.concat([events, event_ids.unique(maintain_order=True)]).unique(
                maintain_order=True
            )
            np.save(
                waiting,
                np.stack([_places(piece, site, site_ids, sites_path), _codes(event_ids, events)]),
            )
            np.save(waiting, np.stack(list(_values(piece, measures))))
            pieces += 1
        waiting.seek(0)
        values = _matrix((len(measures), len(site_ids), len(events)), path)
        rows = 0
        for _ in range(pieces):
            sites, numbers = np.load(waiting)
            values[:, sites, numbers] = np.load(waiting) + np.float32(_PRESENT)
            rows += len(sites)
    if np.count_nonzero(values[0]) < rows:
        raise InputError(f"{path} gives the same event and site more than once.")
    lon, lat = table.numbers("lon", -180, 180), table.numbers("lat", -90, 90)
    return Fields(lon, lat, dict(zip(measures.values(), values, strict=True)))


def _column(sheet: Sheet, words: tuple[str, ...]) -> str:
    for name in sheet.frame.columns:
        if plain(name) in words:
            return name
    wanted = words[-2].replace(" ", "_")
    raise InputError(
        f"{sheet.source} needs a column {wanted}; it has {listing(sheet.frame.columns)}."
    )


def _identifiers(sheet: Sheet, column: str) -> pl.Series:
    cells = sheet.frame[column].cast(pl.String).str.strip_chars()
    if cells.null_count():
        raise InputError(f'{sheet.where(cells.is_null().arg_true()[0])}: "{column}" is blank.')
    # A program that holds whole numbers as floats writes 7 as 7.0.
    has_marks = cells.str.contains_any([".", ","]).any()
    return cells.str.replace(r"^(\d+)[.,]00?$", "${1}") if has_marks else cells


def _codes(cells: pl.Series, known: pl.Series) -> np.ndarray:
    return (
        cells.cast(pl.Enum(known), strict=False)
        .to_physical()
        .cast(pl.Int32)
        .fill_null(-1)
        .to_numpy()
    )


def _places(piece: Sheet, column: str, site_ids: pl.Series, sites_path: Path) -> np.ndarray:
    cells = _identifiers(piece, column)
    places = _codes(cells, site_ids)
    if (places < 0).any():
        row = int(places.argmin())
        raise InputError(f'{piece.where(row)}: site "{cells[row]}" is not in {sites_path}.')
    return places


def _values(piece: Sheet, measures: dict[str, str]) -> Iterator[np.ndarray]:
    for column, measure in measures.items():
        most = 2 * HIGHEST if measure == "MMI" else MAX_ACCELERATION
        yield checked_numbers(piece, column, 0, most).astype(np.float32)


def _matrix(shape: tuple[int, int, int], path: Path) -> np.ndarray:
    size = shape[0] * shape[1] * shape[2]
    if size > MAX_VALUES:
        raise InputError(
            f"{path} spans {size:,} values of site, event and measure; the limit is {MAX_VALUES:,}."
        )
    if 4 * size <= _IN_MEMORY:
        return np.zeros(shape, dtype=np.float32)
    with TemporaryFile() as file:
        return np.memmap(file, dtype=np.float32, mode="w+", shape=shape)
