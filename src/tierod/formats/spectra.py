"""A user's spectrum, and a soil profile."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import polars as pl

from tierod.core.errors import InputError
from tierod.formats.bare_columns import bare_columns
from tierod.formats.inventory.columns import unit_of
from tierod.formats.numbers import parse_number
from tierod.formats.numeric_table import NumericTable, read_numeric_table
from tierod.formats.text import MIB, read_text
from tierod.hazard.ground_type import Profile
from tierod.hazard.spectrum import LONGEST_PERIOD, Spectrum
from tierod.hazard.units import IN_G

_SPECTRUM = {
    "period": ("period", "t", "periodo", "periodi", "periods", "περιοδοσ"),
    "sa": ("sa", "se", "psa", "acceleration", "accelerazione", "aceleracion", "επιταχυνση"),
}
PROFILE = {
    "thickness": ("thickness", "h", "spessore", "espesor", "παχοσ"),
    "vs": ("vs",),
    "nspt": ("nspt", "n spt", "spt"),
    "cu": ("cu", "su"),
}
_LIKELY_MOST_PGA = 1.5
_LEAST_CU_IN_KPA = 2


def read_spectrum(path: Path) -> Spectrum:
    """Columns `period` and `sa`, or two bare columns. In g, unless the heading says otherwise."""
    table = read_numeric_table(path, _SPECTRUM)
    first = table.sheet.frame.columns[0].replace(";", " ").split()[0]
    is_bare = table.sheet.frame.width == 1 or parse_number(first) is not None
    if is_bare and path.suffix.lower() in (".txt", ".csv", ".dat", ".tsv"):
        above, block = bare_columns(read_text(path, 16 * MIB).text, str(path))
        if block.shape[1] != 2:
            raise InputError(f"{path} should have two columns, the period and the acceleration.")
        unit = unit_of(above.strip())
        periods, accelerations = block[:, 0], block[:, 1] * IN_G.get(unit, 1)
    else:
        unit = unit_of(table.required("sa"))
        periods = table.numbers("period", 0, LONGEST_PERIOD, {"s": 1, "sec": 1})
        accelerations = table.numbers("sa", 0, 1500, IN_G)
    if unit not in IN_G and accelerations[0] > _LIKELY_MOST_PGA:
        raise InputError(
            f"{path}: a PGA of {accelerations[0]:g} seems not to be in g. Put the unit in the "
            'heading, as in "sa (m/s2)".'
        )
    try:
        return Spectrum.from_table(periods, accelerations, path.name)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def read_profile(path: Path) -> Profile:
    """A row a layer from the top: `thickness`, with `vs`, or with `nspt` or `cu`."""
    return profile_of(read_numeric_table(path, PROFILE))


def profile_of(table: NumericTable) -> Profile:
    thickness = table.optional("thickness", 0, 1000, {"m": 1})
    table.required("thickness")
    if (blank := np.flatnonzero(~(thickness[:-1] > 0))).size:
        raise InputError(
            f"{table.sheet.where(int(blank[0]))}: only the last layer may have no thickness."
        )
    cu = table.optional("cu", 1e-4, 1500, {"kpa": 1e-3, "mpa": 1})
    # No clay is as weak as 2 kPa or as strong as 2 MPa, so the figures tell their own unit.
    if (cu >= _LEAST_CU_IN_KPA).any():
        cu = cu / 1000
    return Profile(
        np.where(thickness > 0, thickness, np.inf),
        table.optional("vs", 30, 5000, {"m/s": 1}),
        _with_refusals_counted(table).optional("nspt", 0.1, 300),
        cu,
    )


def _with_refusals_counted(table: NumericTable) -> NumericTable:
    """A test stopped at ">50" blows counts as 51, the fewest that it can have needed."""
    column = table.column("nspt")
    if column is None:
        return table
    cells = pl.col(column).cast(pl.String)
    least = cells.str.extract(r"^\s*>\s*(\d{1,3})\s*$").cast(pl.Int64) + 1
    frame = table.sheet.frame.with_columns(pl.coalesce(least.cast(pl.String), cells))
    return replace(table, sheet=replace(table.sheet, frame=frame))
