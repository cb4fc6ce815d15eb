"""A user's library of bilinear capacity curves."""

from pathlib import Path

from tierod.core.arrays import Floats
from tierod.core.errors import InputError
from tierod.formats.numeric_table import read_numeric_table
from tierod.formats.text import plain
from tierod.hazard.units import IN_G

LENGTHS = {"m": 1.0, "cm": 0.01, "mm": 0.001}
DY, AY, DU = (1e-5, 0.25), (0.005, 5.0), (1e-5, 2.0)
"""In m and g. A yield displacement beyond these was typed in centimetres."""


def read_classes(path: Path) -> tuple[list[str], Floats, Floats, Floats]:
    """Each class's name in `plain` form, dy, ay and du."""
    headings = {
        "name": ("name", "class", "capacity class"),
        "dy": ("dy",),
        "ay": ("ay",),
        "du": ("du",),
    }
    table = read_numeric_table(path, headings)
    names = [plain(str(name or "")) for name in table.sheet.frame[table.required("name")]]
    dy, ay, du = (
        table.numbers("dy", *DY, LENGTHS),
        table.numbers("ay", *AY, IN_G),
        table.numbers("du", *DU, LENGTHS),
    )
    seen = {""}
    for row, name in enumerate(names):
        if name in seen:
            raise InputError(f"{table.sheet.where(row)}: each class needs a name of its own.")
        if du[row] <= dy[row]:
            raise InputError(f"{table.sheet.where(row)}: du must be greater than dy.")
        seen.add(name)
    return names, dy, ay, du
