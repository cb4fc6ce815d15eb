"""An inventory's rows as records of the register."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from math import isnan
from typing import Any

import polars as pl

from tierod.core.phrases import say
from tierod.formats.inventory.exposed import read_exposed
from tierod.formats.inventory.inventory import Inventory
from tierod.formats.inventory.positions import read_positions
from tierod.formats.inventory.reading import Reading
from tierod.formats.inventory.stock import shares_of, words_for
from tierod.formats.inventory.types import EXCLUDED, read_types
from tierod.formats.inventory.vocabulary import GNDT_ROLES, NOT_A_BUILDING
from tierod.formats.register.import_plan import Row
from tierod.formats.register.monument import amount_text
from tierod.formats.register.store import AMOUNTS
from tierod.territory.survey import ANSWERS

AS_TYPED = (
    "soil",
    "topography",
    "storeys",
    "year",
    "church_index",
    "gndt_index",
    "regional_factor",
    *GNDT_ROLES,
)
SURVEYED = (*(item for item in ANSWERS if item != "storeys"), "importance", "use")
ROLES = (*SURVEYED, *AS_TYPED, *AMOUNTS)


class Import:
    """Words are stored by their meaning, so that a correction holds once it is made."""

    def __init__(self, inventory: Inventory) -> None:
        self.reading = reading = Reading(replace(inventory, sheet=inventory.sheet.whole()))
        types, positions = read_types(reading), read_positions(reading, needed=False)
        texts = {
            name: _text(reading.text(role)).str.head(300)
            for name, role in (("name", "name"), ("place", "municipality"))
        }
        ids = _text(reading.text("id"))
        self.identity = pl.DataFrame(
            {
                **texts,
                "typology": types.names().set(pl.Series(types.codes == EXCLUDED), NOT_A_BUILDING),
                "lon": positions.lon,
                "lat": positions.lat,
            },
            nan_to_null=True,
        ).with_columns(
            name=pl.coalesce(
                "name", ids.str.head(300), pl.format("#{}", pl.int_range(1, pl.len() + 1))
            )
        )
        if ids.drop_nulls().is_duplicated().any():
            reading.understanding.warnings.append(
                say("The identifiers repeat, so rows are known by their name and place.")
            )
            ids = ids.clear(len(ids))
        self.labels = _labels(self.identity.with_columns(id=ids, name=texts["name"]))
        survey = {
            role: _text(cells) for role in AS_TYPED if (cells := reading.cells(role)) is not None
        }
        survey |= {
            role: answers for role in SURVEYED if (answers := _answers(reading, role)) is not None
        }
        for role, values in read_exposed(reading).items():
            if role != "count" or role in reading.understanding.columns:
                survey[role] = pl.Series(
                    [None if isnan(v) else amount_text(v) for v in values.tolist()], dtype=pl.String
                )
        self.survey = pl.DataFrame(survey or {"": [None] * reading.size})

    def rows(self, collection: str) -> Iterator[Row]:
        seen, cells = Counter[str](), self.reading.sheet.frame
        cells = pl.DataFrame(
            [
                _text(column)
                for column in cells
                if not column.dtype.is_nested() and column.dtype != pl.Binary
            ]
        )
        rows = (frame.iter_rows(named=True) for frame in (self.identity, self.survey, cells))
        for label, identity, survey, columns in zip(self.labels, *rows, strict=True):
            key = f"{collection}/{label}"
            seen[key] += 1
            record = _filled({**identity, "survey": _filled(survey), "columns": _filled(columns)})
            yield Row.of(key if seen[key] == 1 else f"{key} ({seen[key]})", record)


def _labels(rows: pl.DataFrame) -> pl.Series:
    """What each row is known again by. Never its place in the file, which can move."""
    named = pl.concat_str("name", "place", separator=" ", ignore_nulls=True)
    placed = pl.concat_str(named, pl.col("lon", "lat").round(5), separator=" ", ignore_nulls=True)
    is_plain = pl.col("name").is_not_null() & named.is_unique()
    return rows.select(
        pl.coalesce("id", pl.when(is_plain).then(named).otherwise(placed))
    ).to_series()


def _text(cells: pl.Series) -> pl.Series:
    text = cells.dt.to_string() if cells.dtype.is_temporal() else cells.cast(pl.String)
    return text.str.strip_chars().replace("", None)


def _filled(values: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in values.items() if value is not None and value != {}}


def _answers(reading: Reading, role: str) -> pl.Series | None:
    words = (
        reading.inventory.vocabulary.answers[role]
        if role in ("importance", "use")
        else words_for(reading, role)
    )
    found = reading.words(role, partial(shares_of, words=words))
    if found is None:
        return None
    options, distinct = found
    written = [
        "; ".join(
            answer if share == 1 else f"{100 * share:g}% {answer}"
            for answer, share in option.items()
        )
        if option
        else None
        for option in options
    ]
    return pl.Series(written, dtype=pl.String).gather(distinct.which)
