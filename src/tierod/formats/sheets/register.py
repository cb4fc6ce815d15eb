"""A register of the workbench, as an inventory."""

from pathlib import Path

from tierod.formats.register.store import Register, as_inventory
from tierod.formats.sheets.sheet import Sheet, SheetOptions


def read(path: Path, options: SheetOptions) -> Sheet:
    return Sheet(str(path), as_inventory(Register(path).listing()))
