"""A register of the workbench, as an inventory."""

from pathlib import Path

from tierod.formats.register.store import Register
from tierod.formats.sheets.sheet import Sheet, SheetOptions


def read(path: Path, options: SheetOptions) -> Sheet:
    return Sheet(str(path), Register(path).listing().drop("number", "has_file", strict=False))
