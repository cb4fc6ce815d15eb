"""The result of a run over an inventory, and the files that it can be saved as."""

import json
from functools import cached_property
from pathlib import Path

import polars as pl

from tierod.core.phrases import say
from tierod.core.progress import Progress, silent
from tierod.core.version import VERSION
from tierod.formats.numbers import parse_numbers
from tierod.formats.output.files import check_targets, replacing
from tierod.formats.output.tables import typed, write_csv, write_json, write_parquet
from tierod.report.outcome import Outcome
from tierod.report.quantities import QUANTITIES

TABLE_ENDINGS = (".csv", ".xlsx", ".parquet", ".json")
ENDINGS = (*TABLE_ENDINGS, ".geojson", ".gpkg", ".html")


class Result:
    """A row for every row of the inventory, their totals, and what was assumed."""

    def __init__(self, outcome: Outcome) -> None:
        self._outcome = outcome

    def __repr__(self) -> str:
        outcome = self._outcome
        return f"<{outcome.view.title}: {outcome.hazard}; {outcome.results.height:,} rows>"

    @cached_property
    def table(self) -> pl.DataFrame:
        """The inventory's rows in their order, with its columns and then the results."""
        return typed(self._inputs).hstack(self._outcome.results)

    @property
    def totals(self) -> pl.DataFrame:
        """A row for each value of the columns given as `by`, or else for each type."""
        return self._outcome.totals

    @property
    def overall(self) -> dict[str, float | None]:
        """The same totals over the whole inventory."""
        return dict(self._outcome.overall)

    @property
    def warnings(self) -> tuple[str, ...]:
        """Rows left out, unknown words and other things to look at."""
        return self._outcome.warnings

    def save(
        self, path: str | Path, *, decimal_comma: bool = False, progress: Progress = silent
    ) -> None:
        """Write .csv, .xlsx, .parquet, .json, .geojson, .gpkg or .html, whole or not at all.

        `decimal_comma` writes CSV with semicolons, as Excel expects in Italy, Spain and Greece.
        """
        target, outcome = Path(path), self._outcome
        check_targets([target], ENDINGS)
        progress(say("Writing"), 0)
        with replacing(target) as draft:
            match target.suffix.lower():
                case ".html":
                    from tierod.report.map_page import map_page

                    draft.write_text(map_page(outcome), encoding="utf-8")
                case ".geojson" | ".gpkg":
                    from tierod.formats.output.layers import write_layer

                    write_layer(self.table, draft, outcome.footprints)
                case ".csv" if not decimal_comma:
                    write_csv(self._inputs.hstack(outcome.results), draft, progress=progress)
                case _:
                    sheets = {
                        "Buildings": self.table,
                        "Totals": self.totals,
                        "Method": self._method(),
                    }
                    _write_sheets(sheets, draft, decimal_comma, progress)

    def save_totals(self, path: str | Path, *, decimal_comma: bool = False) -> None:
        """Write the totals as .csv, .xlsx, .parquet or .json."""
        check_targets([Path(path)], TABLE_ENDINGS)
        with replacing(Path(path)) as draft:
            _write_sheets({"Totals": self.totals}, draft, decimal_comma, silent)

    def to_json(self) -> str:
        """One JSON object with the rows, the totals, and how the inventory was understood."""
        outcome, understood = self._outcome, self._outcome.understanding
        summary = {
            "tierod": VERSION,
            "hazard": outcome.hazard,
            "columns": understood.columns,
            "types": outcome.type_counts,
            "unknown_words": understood.unknown_words,
            "warnings": self.warnings,
            "assumptions": outcome.assumptions,
            "tables": {table.name: table.mark for table in outcome.tables},
            "overall": self.overall,
        }
        tables = f', "totals": {self.totals.write_json()}, "rows": {self.table.write_json()}}}'
        return json.dumps(summary, ensure_ascii=False).removesuffix("}") + tables

    @cached_property
    def _inputs(self) -> pl.DataFrame:
        """A column with a result's name gives way if it says the same, and is else renamed."""
        inputs, results = self._outcome.inputs, self._outcome.results
        for name in (name for name in results.columns if name in inputs.columns):
            if _says_the_same(inputs[name], results[name]):
                inputs = inputs.drop(name)
                continue
            kept = f"input_{name}"
            while kept in inputs.columns:
                kept = f"input_{kept}"
            inputs = inputs.rename({name: kept})
        return inputs

    def _method(self) -> pl.DataFrame:
        outcome = self._outcome
        lines = (outcome.hazard, *outcome.assumptions, outcome.caveat(), *self.warnings)
        return pl.DataFrame({f"tierod {VERSION}": [str(line) for line in lines if line]})


def _says_the_same(given: pl.Series, result: pl.Series) -> bool:
    cells = parse_numbers(given) if result.dtype.is_numeric() else given.cast(pl.String)
    return bool(cells.eq_missing(result).all())


def _write_sheets(
    sheets: dict[str, pl.DataFrame], path: Path, decimal_comma: bool, progress: Progress
) -> None:
    """A workbook takes every sheet, and the other formats the first."""
    first = next(iter(sheets.values()))
    match path.suffix.lower():
        case ".xlsx":
            from tierod.formats.output.workbook import write_workbook

            formats = {name: quantity.excel_format() for name, quantity in QUANTITIES.items()}
            write_workbook(sheets, path, formats, progress)
        case ".csv":
            write_csv(first, path, decimal_comma, progress)
        case ".parquet":
            write_parquet(first, path)
        case ".json":
            write_json(first, path)
