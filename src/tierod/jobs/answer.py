"""The result of a job that is about one site, record or model."""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import polars as pl

from tierod.core.tables import Table, caveat
from tierod.formats.output.files import check_targets, replacing
from tierod.formats.output.tables import write_csv

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Answer(Mapping[str, Any]):
    """The values that `--json` prints, by name. Some jobs add a table and a figure."""

    endings: tuple[str, ...] = (".csv", ".json", ".png", ".svg", ".pdf")

    def __init__(
        self,
        values: Mapping[str, Any],
        warnings: Iterable[str] = (),
        tables: Iterable[Table] = (),
        table: pl.DataFrame | None = None,
        draw: "Callable[[], Figure] | None" = None,
    ) -> None:
        self._values = {name: value for name, value in values.items() if value is not None}
        self._values["warnings"] = [*warnings, *filter(None, [caveat(tables)])]
        self._table, self._draw = table, draw

    def __getitem__(self, name: str) -> Any:
        return self._values[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __repr__(self) -> str:
        return f"Answer({self._values})"

    def to_json(self) -> str:
        return json.dumps(self._values, ensure_ascii=False, allow_nan=False)

    def save(self, path: str | Path, *, decimal_comma: bool = False) -> None:
        """Write the values as .json, the table as .csv, or the figure as .png, .svg or .pdf."""
        target = Path(path)
        check_targets([target], self.endings if self._draw else [".json"])
        with replacing(target) as draft:
            if target.suffix.lower() == ".json":
                draft.write_text(self.to_json(), encoding="utf-8")
            elif target.suffix.lower() == ".csv" and self._table is not None:
                write_csv([self._table], draft, decimal_comma)
            elif self._draw:
                from tierod.report.figures import save_figure, styled

                with styled():
                    save_figure(self._draw(), draft)
