"""Everything that a run over an inventory has to tell, in one value."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import polars as pl

from tierod.core.errors import listing
from tierod.core.phrases import say
from tierod.core.tables import Table, caveat
from tierod.formats.inventory.reading import Understanding
from tierod.report.quantities import GRADES


@dataclass(frozen=True)
class View:
    """Which results lead, for one kind of run."""

    title: str
    measure: str
    """The column that colours the map."""
    breaks: tuple[float, ...]
    classes: tuple[str, ...]
    ranking: tuple[str, ...]
    details: tuple[str, ...]
    headlines: Mapping[str, str]
    """Totals for the top of the page, each with its caption."""


DAMAGE = View(
    title=say("Damage scenario"),
    measure="mean_damage",
    breaks=(0.5, 1.5, 2.5, 3.5, 4.5),
    classes=GRADES,
    ranking=("intensity", "mean_damage", "unusable"),
    details=("level", "intensity", "pga", "vulnerability_index", "unusable"),
    headlines={
        "mean_damage": say("mean damage grade, 0 to 5"),
        "unusable_buildings": say("expected to be unusable"),
        "buildings_d5": say("expected to be destroyed"),
    },
)


@dataclass(frozen=True)
class Outcome:
    view: View
    source: str
    hazard: str
    inputs: pl.DataFrame
    results: pl.DataFrame
    labels: pl.DataFrame
    """`id`, `name`, `place` and `count` of each row."""
    overall: Mapping[str, float | None]
    totals: pl.DataFrame
    by: tuple[str, ...]
    understanding: Understanding
    assumptions: tuple[str, ...]
    tables: tuple[Table, ...]
    footprints: pl.Series | None = None
    epicentre: tuple[float, float] | None = None

    def names(self, rows: pl.Series) -> pl.Series:
        """What to call some rows: their name, else their identifier, else their number."""
        labels = self.labels[rows].select(
            pl.col("name", "id").cast(pl.String).str.strip_chars().replace("", None)
        )
        number = "#" + (rows + 1).cast(pl.String)
        return labels["name"].fill_null(labels["id"]).fill_null(number).str.head(200)

    def top_rows(self, most: int) -> pl.Series:
        ranks = self.results.select("rank").with_row_index("row").drop_nulls()
        return ranks.bottom_k(most, by=["rank", "row"]).sort("rank", "row")["row"]

    @cached_property
    def type_counts(self) -> dict[str, int]:
        return _counted(self.results["typology"])

    @cached_property
    def level_counts(self) -> dict[int, int]:
        return dict(self.results["level"].drop_nulls().value_counts().sort("level").rows())

    @cached_property
    def reasons(self) -> dict[str, int]:
        """Why rows have no result, with the number of rows for each reason."""
        status = self.results["status"]
        return _counted(status.filter(status != "ok").str.replace(r"(?s): .*", ""))

    @cached_property
    def notes(self) -> dict[str, int]:
        remarks = self.results["note"].drop_nulls().str.split("; ").explode()
        return _counted(remarks.str.replace(r"(?s) = .*", ""))

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        lines: list[str] = [
            say("Not assessed, {rows:,} row(s): {reason}.", rows=rows, reason=reason)
            for reason, rows in self.reasons.items()
        ]
        for role, words in self.understanding.unknown_words.items():
            counted = listing((f"{word} ({rows:,})" for word, rows in words.most_common()), most=20)
            lines.append(say("Unknown words for {role}: {words}.", role=role, words=counted))
            lines.append(_mapping_advice(role, words.most_common()[0][0]))
        lines += [
            say("Note on {rows:,} row(s): {note}.", rows=rows, note=note)
            for note, rows in self.notes.items()
        ]
        return (*self.understanding.warnings, *filter(None, lines))

    def caveat(self) -> str | None:
        return caveat(self.tables)


def _counted(texts: pl.Series) -> dict[str, int]:
    counts = texts.alias("text").drop_nulls().value_counts()
    return dict(counts.sort("count", "text", descending=[True, False]).rows())


def _mapping_advice(role: str, word: str) -> str:
    if role in ("storeys", "year"):
        return ""
    if role == "typology":
        return say(
            'Map a word with --word "{word}=TYPE" (palace, M3, not_a_building, ...), many with '
            "--vocabulary FILE, or give all the rest one type with --typology.",
            word=word,
        )
    return say(
        'Map a word with --word "{word}=ANSWER"; `tierod vocabulary` lists the answers.', word=word
    )
