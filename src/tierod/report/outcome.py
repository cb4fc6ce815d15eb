"""Everything that a run over an inventory has to tell, in one value."""

import operator
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import polars as pl

from tierod.core.errors import listing
from tierod.core.phrases import formula, say
from tierod.core.tables import Table, caveat
from tierod.formats.inventory.reading import Understanding
from tierod.formats.output.spool import Spool
from tierod.report.language import stored
from tierod.report.quantities import COLOURS, GRADES, QUANTITIES
from tierod.territory.totals import PERCENTILES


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
    chances: str
    """The caption of the histogram."""
    means: tuple[str, ...]
    """The totals that are means over buildings, not sums."""
    colours: tuple[str, ...] = COLOURS


DAMAGE = View(
    title=say("Damage scenario"),
    measure="mean_damage",
    breaks=(0.5, 1.5, 2.5, 3.5, 4.5),
    classes=GRADES,
    ranking=("intensity", "mean_damage", "unusable"),
    details=("level", "intensity", "pga", "vulnerability_index", "unusable", "loss", "priority"),
    headlines={
        "mean_damage": say("mean damage grade, 0 to 5"),
        "unusable_buildings": say("expected to be unusable"),
        "collapsed_buildings": say("expected to collapse"),
        "loss": say("cost of repair"),
        "homeless": say("homeless"),
        "injured": say("injured"),
        "dead": say("dead"),
    },
    chances=say("Chance of each damage grade"),
    means=("mean_damage",),
)


SAFETY = View(
    title=say("Priority list"),
    measure="acceleration_factor",
    breaks=(0.2, 0.4, 0.6, 0.8, 1),
    classes=("",) * 6,
    ranking=("acceleration_factor", "nominal_life"),
    details=(
        "level",
        "capacity",
        "safety_index",
        "return_period",
        "nominal_life",
        "vulnerability_index",
    ),
    headlines={
        "unsafe_buildings": say("fall short of their demand"),
        "acceleration_factor": say("mean acceleration factor"),
    },
    chances="",
    means=("acceleration_factor",),
    colours=COLOURS[::-1],
)


def risk_view(years: float) -> View:
    return View(
        title=say("Yearly risk"),
        measure="rate_d3",
        breaks=(0.0001, 0.0004, 0.001, 0.004, 0.01),
        classes=("",) * 6,
        ranking=("pga", "rate_d3", "unusable"),
        details=(
            "level",
            "pga",
            "vulnerability_index",
            "rate_d5",
            "yearly_loss_ratio",
            "yearly_loss",
            "priority",
        ),
        headlines={
            "rate_d3": say("yearly rate of heavy damage or worse"),
            "unusable_buildings": say("made unusable within {years:g} years", years=years),
            "yearly_loss_ratio": say("of a building's value lost a year"),
            "yearly_loss": say("lost a year"),
            "yearly_dead": say("dead a year"),
        },
        chances=say("Worst grade in {years:g} years", years=years),
        means=("mean_damage", "yearly_loss_ratio", *(f"rate_d{grade}" for grade in range(1, 6))),
    )


class Tallies(NamedTuple):
    """Numbers of rows."""

    types: Counter[str]
    levels: Counter[int]
    reasons: Counter[str]
    notes: Counter[str]

    def plus(self, other: "Tallies") -> "Tallies":
        return Tallies(*map(operator.add, self, other))


@dataclass(frozen=True)
class Outcome:
    view: View
    source: str
    hazard: str
    rows: Spool
    ranked_by: str
    overall: Mapping[str, float | None]
    totals: pl.DataFrame
    by: tuple[str, ...]
    tallies: Tallies
    understanding: Understanding
    assumptions: tuple[str, ...]
    tables: tuple[Table, ...]
    epicentre: tuple[float, float] | None = None

    @property
    def ranking(self) -> tuple[str, ...]:
        """The columns of the ranking, the one that it is ordered by among them."""
        shown = self.view.ranking
        return shown if self.ranked_by in shown else (*shown[1:], self.ranked_by)

    def labels(self, rows: pl.Series) -> pl.DataFrame:
        """Of some rows, with a `name` for each: its own, else its identifier, else its number."""
        labels = self.rows.take("labels", rows, ["id", "name", "place", "count"])
        texts = pl.col("id", "name", "place").cast(pl.String).str.strip_chars().replace("", None)
        number = "#" + (rows + 1).cast(pl.String)
        return labels.with_columns(texts.str.head(200)).with_columns(
            name=pl.coalesce("name", "id", number)
        )

    def top_rows(self, most: int) -> pl.Series:
        ranks = self.rows.ranks
        near = (ranks <= most).arg_true()
        return near.to_frame("row").with_columns(ranks[near]).sort("rank", "row")["row"].head(most)

    def headlines(self) -> list[tuple[str, str, str]]:
        """Each headline's figure, its caption, and its range where there are many events."""
        lines = []
        for name, caption in self.view.headlines.items():
            if self.overall.get(name) is not None:
                low, middle, high = (
                    QUANTITIES[name].show(self.overall.get(f"{name}_{q}")) for q in PERCENTILES
                )
                spread = (
                    formula(
                        "5 %: {low} · 50 %: {middle} · 95 %: {high}",
                        low=low,
                        middle=middle,
                        high=high,
                    )
                    if f"{name}_q05" in self.overall
                    else ""
                )
                lines.append((QUANTITIES[name].show(self.overall[name]), caption, spread))
        return lines

    @property
    def type_counts(self) -> dict[str, int]:
        return _commonest_first(self.tallies.types)

    @property
    def reasons(self) -> dict[str, int]:
        """Why rows have no result, with the number of rows for each reason."""
        return _commonest_first(self.tallies.reasons)

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        lines = [not_assessed(reason, rows) for reason, rows in self.reasons.items()]
        for role, words in self.understanding.unknown_words.items():
            counted = listing((f"{word} ({rows:,})" for word, rows in words.most_common()), most=20)
            lines.append(say("Unknown words for {role}: {words}.", role=role, words=counted))
            lines.append(_mapping_advice(role, words.most_common()[0][0]))
        lines += [
            say("Note on {rows:,} row(s): {note}.", rows=rows, note=stored(note.rstrip(".")))
            for note, rows in _commonest_first(self.tallies.notes).items()
        ]
        return (*self.understanding.warnings, *filter(None, lines))

    def caveat(self) -> str | None:
        return caveat(self.tables)


def not_assessed(reason: str, rows: int) -> str:
    return say("Not assessed, {rows:,} row(s): {reason}.", rows=rows, reason=stored(reason))


def _commonest_first(counts: Counter[str]) -> dict[str, int]:
    return dict(sorted(counts.items(), key=lambda item: (-item[1], item[0])))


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
