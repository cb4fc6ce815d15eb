"""An inventory: a table, and the user's word on how to read it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from tierod.core.errors import one_of
from tierod.formats.inventory.columns import Columns, find_columns, heading_test
from tierod.formats.inventory.vocabulary import Vocabulary, load_vocabulary
from tierod.formats.sheets import Sheet, SheetOptions, read_sheet
from tierod.territory.typologies import TYPOLOGIES


@dataclass(frozen=True, repr=False)
class Inventory:
    """What `read_inventory` returns, to be passed on as it is. Its fields are private."""

    sheet: Sheet
    columns: Columns
    vocabulary: Vocabulary
    typology: str | None
    crs: str | None
    swap_axes: bool
    decimal_mark: str | None

    def __repr__(self) -> str:
        return f"<Inventory: {self.sheet.source}>"


def as_inventory(source: Any) -> Inventory:
    return source if isinstance(source, Inventory) else read_inventory(source)


def pieces(inventory: Inventory) -> Iterator[Inventory]:
    return (replace(inventory, sheet=sheet) for sheet in inventory.sheet.pieces())


def read_inventory(
    source: Any,
    *,
    columns: Mapping[str, str] | None = None,
    typology: str | None = None,
    words: Mapping[str, str] | None = None,
    vocabulary: str | Path | None = None,
    crs: str | int | None = None,
    swap_axes: bool = False,
    layer: str | None = None,
    encoding: str | None = None,
    decimal_mark: str | None = None,
) -> Inventory:
    """Read an inventory that needs options; any other can be given to `scenario` directly.

    Args:
        source: A file, a polars or pandas data frame, a dict of columns or a list of rows.
        columns: The column for a role, as in `{"typology": "DES"}`. An empty name turns it off.
        typology: The type of the rows whose type is not otherwise known.
        words: Meanings of single words, as in `{"Casa": "M3", "rudere": "very_bad"}`.
        vocabulary: A file of further words.
        crs: The coordinate system, as in `"EPSG:25830"`, where the file states none.
        swap_axes: Take the first coordinate for the second.
        layer: The sheet or layer, in a file with several.
        encoding: The text's encoding, if it is misjudged.
        decimal_mark: `"."` or `","`, where 1.234 could be read two ways.
    """
    default_type = None if typology is None else one_of("The type", typology, TYPOLOGIES)
    known = load_vocabulary(None if vocabulary is None else Path(vocabulary), words)
    named = columns or {}
    options = SheetOptions(heading_test(known, named), encoding, layer, decimal_mark)
    sheet = read_sheet(source, options)
    found = find_columns(sheet.frame.columns, known, named, sheet.source)
    system = None if crs is None else str(crs)
    return Inventory(sheet, found, known, default_type, system, swap_axes, decimal_mark)
