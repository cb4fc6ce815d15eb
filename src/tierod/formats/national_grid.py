"""The ministry's table of the national hazard grid, and its place in the user's data folder."""

import os
from dataclasses import replace
from pathlib import Path

import numpy as np
import polars as pl
from platformdirs import user_data_path

from tierod.core.errors import InputError
from tierod.formats.numbers import parse_numbers
from tierod.formats.numeric_table import checked_numbers, read_numeric_table
from tierod.formats.output.files import replacing
from tierod.formats.sheets import Sheet
from tierod.hazard.grid import NODES, NationalGrid
from tierod.hazard.islands import RETURN_PERIODS

MISSING = (
    "This needs Italy's national hazard grid: Table 1 of Allegato B to the decree of 14 January "
    "2008, with ag, F0 and Tc* at 10,751 nodes. The Consiglio Superiore dei Lavori Pubblici "
    "publishes it as a spreadsheet, and tierod does not ship it. Give it with --grid FILE, or keep "
    "it for every command with `tierod site --install FILE`. For one site you can type ag, F0 and "
    "Tc* in instead: --ag, --f0 and --tc-star, or ag, f0 and tc_star in a building file."
)

_HEADINGS = {"id": ("id",), "lon": ("lon", "longitudine", "long"), "lat": ("lat", "latitudine")}
_PARAMETERS = {"ag": (1e-4, 1000.0), "F0": (2.0, 3.6), "Tc": (0.05, 0.9)}
_TENTHS = 10
_NATIONAL_MEDIAN = (0.05, 0.4)
"""What the median ag at 475 years, about 0.14 g, must lie within."""


def installed_path() -> Path:
    folder = os.environ.get("TIEROD_DATA") or user_data_path("tierod", appauthor=False)
    return Path(folder, "ntc_grid.csv")


def find_grid(path: str | Path | None) -> NationalGrid | None:
    """The grid in that file, or else the installed one if there is one."""
    if path is not None:
        return read_grid(Path(path))
    return read_grid(installed_path()) if installed_path().is_file() else None


def install_grid(path: Path) -> Path:
    """Check a grid, and keep it in the ministry's own layout."""
    grid = read_grid(path)
    columns = {"ID": grid.ids, "LON": grid.lon, "LAT": grid.lat}
    for i, period in enumerate(RETURN_PERIODS):
        values = grid.values[:, i] * [_TENTHS, 1, 1]
        columns |= {
            f"T{period}{name}": values[:, j].round(10) for j, name in enumerate(_PARAMETERS)
        }
    with replacing(installed_path()) as draft:
        pl.DataFrame(columns).write_csv(draft)
    return installed_path()


def read_grid(path: Path) -> NationalGrid:
    table = read_numeric_table(path, _HEADINGS)
    identifier, lon, lat = (table.required(role) for role in _HEADINGS)
    sheet = _without_second_header(table.sheet, lon)
    names = sheet.frame.columns
    columns = names[max(map(names.index, (identifier, lon, lat))) + 1 :]
    if len(columns) < 3 * len(RETURN_PERIODS):
        raise InputError(
            f"{path} has {len(columns)} columns after ID, LON and LAT; the grid has 27, for ag, F0 "
            "and Tc* at nine return periods."
        )
    if sheet.frame.height != NODES:
        cause = "rows are missing" if sheet.frame.height < NODES else "it has rows too many"
        raise InputError(f"{path} has {sheet.frame.height:,} nodes, not {NODES:,}: {cause}.")
    limits = list(_PARAMETERS.values()) * len(RETURN_PERIODS)
    figures = [
        checked_numbers(sheet, name, *span) for name, span in zip(columns, limits, strict=False)
    ]
    grid = NationalGrid(
        checked_numbers(sheet, identifier, 1, 100_000).astype(np.int64),
        checked_numbers(sheet, lon, 6, 19),
        checked_numbers(sheet, lat, 36, 48),
        np.column_stack(figures).reshape(NODES, -1, 3) / [_TENTHS, 1, 1],
    )
    _check(grid, sheet)
    return grid


def _without_second_header(sheet: Sheet, lon: str) -> Sheet:
    has_number = parse_numbers(sheet.frame[lon].head(3)).fill_nan(None).is_not_null()
    first = has_number.arg_max() or 0
    return replace(
        sheet, frame=sheet.frame[first:], lines=None if sheet.lines is None else sheet.lines[first:]
    )


def _check(grid: NationalGrid, sheet: Sheet) -> None:
    ag = grid.values[..., 0]
    median = float(np.median(ag[:, RETURN_PERIODS.index(475)]))
    if not _NATIONAL_MEDIAN[0] < median < _NATIONAL_MEDIAN[1]:
        unit = "in g" if median < _NATIONAL_MEDIAN[0] else "in another unit"
        raise InputError(
            f"{sheet.source}: ag seems to be {unit}, with a median of "
            f"{median * _TENTHS:.3g} at 475 "
            "years. The ministry's table gives it in tenths of g; use that table as published."
        )
    if (falling := (np.diff(ag) < 0).any(axis=1)).any():
        raise InputError(
            f"{sheet.where(int(falling.argmax()))}: ag falls as the return period grows."
        )
    if len(np.unique(grid.ids)) < NODES:
        raise InputError(f"{sheet.source} has a node twice, and so lacks another.")
    misfit = grid.misfit()
    if np.median(misfit) > 0.5:
        raise InputError(
            f"{sheet.source}: ID does not hold the nodes' numbers. OBJECTID will not do."
        )
    if misfit.max() > 0.1:
        raise InputError(
            f"{sheet.where(int(misfit.argmax()))}: this node is not where its ID puts it."
        )
