"""The register's buildings under one earthquake."""

from typing import Any

import polars as pl

from tierod.core.errors import InputError
from tierod.formats.register.store import as_inventory
from tierod.jobs.territory.result import Result
from tierod.jobs.territory.scenario import scenario

_LISTED: dict[str, Any] = {
    "number": pl.Int64,
    **dict.fromkeys(("name", "municipality", "typology"), pl.String),
    **dict.fromkeys(("lon", "lat"), pl.Float64),
    **dict.fromkeys(("gauge_alarm", "to_review"), pl.Boolean),
    **dict.fromkeys(("mark", "outcome", "form", "file_digest"), pl.String),
}
_RANKED: dict[str, Any] = {
    "rank": pl.Int64,
    "level": pl.Int64,
    **dict.fromkeys(("intensity", "vulnerability_index", "mean_damage"), pl.Float64),
    "status": pl.String,
}


class Ranking:
    """A register that cannot be assessed is still listed. `tied` counts the others of a rank."""

    def __init__(self, listing: pl.DataFrame, earthquake: dict[str, Any]) -> None:
        self.result: Result | None = None
        self.error: InputError | None = None
        try:
            if not listing.is_empty():
                self.result = scenario(as_inventory(listing), **earthquake)
        except InputError as error:
            self.error = error
        outcome = self.result and self.result._outcome
        both = listing.hstack(outcome.rows.whole("results", [*_RANKED])) if outcome else listing
        columns = (
            pl.col(name).cast(kind) if name in both.columns else pl.lit(None, kind).alias(name)
            for name, kind in (_LISTED | _RANKED).items()
        )
        words = pl.concat_str("name", "municipality", separator=" ", ignore_nulls=True)
        self.rows = both.select(columns).with_columns(
            words=searchable(words),
            tied=pl.when(pl.col("rank").is_not_null()).then(pl.len().over("rank") - 1),
        )


def searchable(text: pl.Expr) -> pl.Expr:
    return text.str.to_lowercase().str.normalize("NFD").str.replace_all(r"\p{M}", "")
