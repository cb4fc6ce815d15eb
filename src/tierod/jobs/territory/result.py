"""The result of a run over an inventory, and the files that it can be saved as."""

import json
from collections.abc import Iterable, Iterator
from functools import cached_property
from pathlib import Path

import polars as pl

from tierod.core.errors import InputError
from tierod.core.phrases import say
from tierod.core.progress import Progress, silent
from tierod.core.version import VERSION
from tierod.formats.inventory.inventory import Inventory
from tierod.formats.output.files import check_targets, replacing
from tierod.formats.output.tables import number_types, write_csv, write_json, write_parquet
from tierod.jobs.territory.piece import Plan
from tierod.report.language import language
from tierod.report.outcome import Outcome
from tierod.report.quantities import quantity

TABLE_ENDINGS = (".csv", ".xlsx", ".parquet", ".json")
ENDINGS = (*TABLE_ENDINGS, ".geojson", ".gpkg", ".html")


class Result:
    """A row for every row of the inventory, their totals, and what was assumed."""

    def __init__(
        self, outcome: Outcome, differing: set[str], job: tuple[Plan, Inventory] | None = None
    ) -> None:
        self._outcome, self._differing = outcome, differing
        self._job = job

    def __repr__(self) -> str:
        outcome = self._outcome
        return f"<{outcome.view.title}: {outcome.hazard}; {outcome.rows.rows:,} rows>"

    @cached_property
    def table(self) -> pl.DataFrame:
        """The inventory's rows in their order, with its columns and then the results."""
        return pl.concat(self._pieces(typed=True), how="vertical_relaxed")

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
        self,
        path: str | Path,
        *,
        decimal_comma: bool = False,
        lang: str = "en",
        progress: Progress = silent,
    ) -> None:
        """Write .csv, .xlsx, .parquet, .json, .geojson, .gpkg or .html, whole or not at all.

        `decimal_comma` writes CSV with semicolons, as Excel expects in Italy, Spain and Greece.
        """
        target, outcome = Path(path), self._outcome
        check_targets([target], ENDINGS)
        progress(say("Writing"), 0)
        with replacing(target) as draft:
            match ending := target.suffix.lower():
                case ".html":
                    from tierod.report.map_page import map_page

                    draft.write_text(map_page(outcome, language(lang)), encoding="utf-8")
                case ".geojson" | ".gpkg":
                    from tierod.formats.output.layers import write_layer

                    shapes = outcome.rows.whole("labels", ["footprint"]).to_series()
                    write_layer(self.table, draft, shapes if shapes.count() else None)
                case ".xlsx":
                    sheets = {
                        "Buildings": self.table,
                        "Totals": self.totals,
                        "Method": self._method(),
                    }
                    _write_workbook(sheets, draft, progress)
                case _:
                    pieces = self._pieces(ending != ".csv" or decimal_comma, progress)
                    _write_pieces(pieces, draft, decimal_comma)

    def save_totals(self, path: str | Path, *, decimal_comma: bool = False) -> None:
        """Write the totals as .csv, .xlsx, .parquet or .json."""
        check_targets([Path(path)], TABLE_ENDINGS)
        with replacing(Path(path)) as draft:
            if draft.suffix.lower() == ".xlsx":
                _write_workbook({"Totals": self.totals}, draft, silent)
            else:
                _write_pieces([self.totals], draft, decimal_comma)

    def save_openquake(self, folder: str | Path) -> None:
        """Write a scenario's assessed rows, model and shaking as a job: `oq run job.ini`."""
        from tierod.jobs.territory.export import export_job

        if self._job is None:
            raise InputError("Only a scenario can be written as an OpenQuake job.")
        export_job(*self._job, Path(folder))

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

    def _pieces(self, typed: bool, progress: Progress = silent) -> Iterator[pl.DataFrame]:
        """An input column with a result's name gives way if it says the same, or is renamed."""
        spool, done = self._outcome.rows, 0
        types = number_types(spool.parts("inputs")) if typed else {}
        for inputs, results in zip(spool.parts("inputs"), spool.parts("results"), strict=True):
            inputs = inputs.with_columns(pl.col(name).cast(dtype) for name, dtype in types.items())
            for name in (name for name in results.columns if name in inputs.columns):
                kept = f"input_{name}"
                while kept in inputs.columns:
                    kept = f"input_{kept}"
                inputs = (
                    inputs.rename({name: kept}) if name in self._differing else inputs.drop(name)
                )
            yield inputs.hstack(results) if inputs.width else results
            done += results.height
            progress(say("Writing"), done / spool.rows)

    def _method(self) -> pl.DataFrame:
        outcome = self._outcome
        lines = (outcome.hazard, *outcome.assumptions, outcome.caveat(), *self.warnings)
        return pl.DataFrame({f"tierod {VERSION}": [str(line) for line in lines if line]})


def _write_workbook(sheets: dict[str, pl.DataFrame], path: Path, progress: Progress) -> None:
    from tierod.formats.output.workbook import write_workbook

    names = {name for frame in sheets.values() for name in frame.columns}
    formats = {name: known.excel_format() for name in names if (known := quantity(name))}
    write_workbook(sheets, path, formats, progress)


def _write_pieces(pieces: Iterable[pl.DataFrame], path: Path, decimal_comma: bool) -> None:
    if path.suffix.lower() == ".csv":
        write_csv(pieces, path, decimal_comma)
    else:
        (write_json if path.suffix.lower() == ".json" else write_parquet)(pieces, path)
