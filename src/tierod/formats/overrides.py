"""A user's replacements for cells of the coefficient tables."""

from collections.abc import Mapping
from pathlib import Path

from tierod.core.tables import Table, Tables
from tierod.formats.yaml_file import Document, read_yaml

FORMAT = 1


def read_overrides(path: Path, catalogue: Mapping[str, Table]) -> Tables:
    """A file of `table: {row: {column: value}}`; a one-column table takes `{row: value}` too."""
    document = read_yaml(path)
    document.check_format(FORMAT)
    names = [name for name in document.mapping((), ["format", *catalogue]) if name != "format"]
    return Tables({name: _overridden(document, catalogue[name]) for name in names})


def _overridden(document: Document, table: Table) -> Table:
    low, high = table.limits
    cells: dict[str, dict[str, float]] = {}
    for row, entry in document.mapping((table.name,), table.rows).items():
        place = (table.name, row)
        is_bare = len(table.columns) == 1 and not isinstance(entry, dict)
        given = {table.columns[0]: entry} if is_bare else document.mapping(place, table.columns)
        cells[row] = {c: document.number((*place, c), text, low, high) for c, text in given.items()}
    return table.with_cells(cells)
