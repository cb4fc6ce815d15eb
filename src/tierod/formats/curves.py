"""Hazard curves: OpenQuake's exports, or one site's table of PGA and return period."""

import re
from pathlib import Path

import numpy as np

from tierod.core.errors import InputError
from tierod.formats.numbers import parse_number
from tierod.formats.numeric_table import NumericTable, checked_numbers, read_numeric_table
from tierod.hazard.curves import HazardCurves
from tierod.hazard.shaking import measure_name
from tierod.hazard.units import IN_G, MAX_PGA

_HEADINGS = {
    "lon": ("lon",),
    "lat": ("lat",),
    "pga": ("pga", "ag"),
    "return_period": ("return period", "tr", "periodo di ritorno", "periodo de retorno"),
    "rate": ("rate", "annual rate", "yearly rate"),
}
_UNITS = {**IN_G, "g/10": 0.1}
"""Italy's decree gives ag in tenths of g."""


def read_curves(path: Path) -> HazardCurves:
    table = read_numeric_table(path, _HEADINGS)
    columns = [name for name in table.sheet.frame.columns if name.lower().startswith("poe-")]
    curves = _from_openquake(table, columns) if columns else _from_table(table)
    if len(curves.levels) < 2 or (np.diff(curves.levels) <= 0).any():
        raise InputError(f"{path} needs two or more levels of shaking, each given once.")
    finite = np.minimum(curves.rates, 1e9)
    if (rising := (finite[:, 1:] > 1.001 * finite[:, :-1]).any(axis=1)).any():
        where = table.sheet.where(int(rising.argmax())) if columns else str(path)
        raise InputError(
            f"{where}: stronger shaking is more frequent than weaker, which cannot be."
        )
    return curves


def _from_openquake(table: NumericTable, columns: list[str]) -> HazardCurves:
    sheet = table.sheet
    time = re.search(r"investigation_time\s*=\s*(\d+(?:\.\d*)?)", sheet.preamble, re.IGNORECASE)
    measure = re.search(r"imt\s*=\s*['\"]?([\w().]+)", sheet.preamble, re.IGNORECASE)
    if not time or not measure or not float(time[1]):
        raise InputError(
            f"{sheet.source} has lost its first line, which must state the years that its "
            "probabilities are for, and the measure: # investigation_time=50.0, imt='PGA'"
        )
    levels = np.array([parse_number(name[len("poe-") :]) or 0 for name in columns])
    if (levels <= 0).any():
        raise InputError(f'{sheet.source}: "{columns[levels.argmin()]}" should be as in poe-0.05.')
    order = np.argsort(levels)
    chances = np.column_stack([checked_numbers(sheet, columns[i], 0, 1) for i in order])
    with np.errstate(divide="ignore"):
        rates = -np.log1p(-chances) / float(time[1])
    lon, lat = table.numbers("lon", -180, 180), table.numbers("lat", -90, 90)
    return HazardCurves(measure_name(measure[1]) or measure[1], levels[order], rates, lon, lat)


def _from_table(table: NumericTable) -> HazardCurves:
    levels = table.numbers("pga", 1e-6, MAX_PGA, _UNITS)
    if table.column("rate"):
        rates = table.numbers("rate", 0, 1000)
    else:
        rates = 1 / table.numbers("return_period", 0.001, 1e9)
    order = np.argsort(levels)
    return HazardCurves("PGA", levels[order], rates[order][None])
