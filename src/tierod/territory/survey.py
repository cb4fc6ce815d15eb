"""What a quick survey adds to a type's vulnerability index."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from tierod.core.arrays import Bools, Flags, Floats, Ints
from tierod.core.phrases import say
from tierod.core.tables import Mark, Table, Tables
from tierod.territory.typologies import FAMILIES, family_of

# fmt: off
MONUMENT_SCORES = Table(
    "monument_scores",
    say("Survey scores of monuments"),
    say("Lagomarsino, Table 7.2"),
    Mark.PRINTED,
    ("monument",),
    {
        "maintenance.very_bad": ( 0.08,),
        "maintenance.bad":      ( 0.04,),
        "maintenance.medium":   ( 0.00,),
        "maintenance.good":     (-0.04,),
        "materials.bad":        ( 0.04,),
        "materials.medium":     ( 0.00,),
        "materials.good":       (-0.04,),
        "plan.irregular":       ( 0.04,),
        "plan.regular":         ( 0.00,),
        "plan.symmetrical":     (-0.04,),
        "elevation.irregular":  ( 0.02,),
        "elevation.regular":    (-0.02,),
        "position.corner":      ( 0.04,),
        "position.isolated":    ( 0.00,),
        "position.included":    (-0.04,),
        "retrofit.effective":   (-0.08,),
        "retrofit.none":        ( 0.00,),
        "morphology.ridge":     ( 0.08,),
        "morphology.slope":     ( 0.04,),
        "morphology.flat":      ( 0.00,),
    },
    limits=(-0.5, 0.5),
)

MASONRY_MODIFIERS = Table(
    "masonry_modifiers",
    say("Behaviour modifiers of masonry dwellings"),
    "Giovinazzi & Lagomarsino 2004",
    Mark.UNCHECKED,
    ("masonry",),
    {
        "maintenance.bad":          ( 0.04,),
        "maintenance.medium":       ( 0.00,),
        "maintenance.good":         (-0.04,),
        "storeys.low":              (-0.02,),
        "storeys.mid":              ( 0.02,),
        "storeys.high":             ( 0.06,),
        "structural_system.bad":    ( 0.04,),
        "structural_system.medium": ( 0.00,),
        "structural_system.good":   (-0.04,),
        "neighbours.bad":           ( 0.04,),
        "neighbours.medium":        ( 0.00,),
        "neighbours.good":          (-0.04,),
        "plan.irregular":           ( 0.04,),
        "plan.regular":             ( 0.00,),
        "elevation.irregular":      ( 0.02,),
        "elevation.regular":        ( 0.00,),
        "position.end":             ( 0.06,),
        "position.corner":          ( 0.04,),
        "position.isolated":        ( 0.00,),
        "position.included":        (-0.04,),
        "retrofit.harmful":         ( 0.08,),
        "retrofit.none":            ( 0.00,),
        "retrofit.effective":       (-0.08,),
        "morphology.ridge":         ( 0.04,),
        "morphology.slope":         ( 0.02,),
        "morphology.flat":          ( 0.00,),
        "soft_storey.yes":          ( 0.04,),
        "added_storeys.yes":        ( 0.04,),
        "heavy_roof.yes":           ( 0.04,),
        "stepped_foundation.yes":   ( 0.04,),
        "staggered_floors.yes":     ( 0.02,),
    },
    limits=(-0.5, 0.5),
)

CONCRETE_MODIFIERS = Table(
    "concrete_modifiers",
    say("Behaviour modifiers of concrete dwellings"),
    "Giovinazzi & Lagomarsino 2004",
    Mark.UNCHECKED,
    ("low_code", "medium_code", "high_code"),
    {
        "maintenance.bad":     ( 0.04,  0.02,  0.00),
        "maintenance.medium":  ( 0.00,  0.00,  0.00),
        "maintenance.good":    ( 0.00,  0.00,  0.00),
        "storeys.low":         (-0.04, -0.04, -0.04),
        "storeys.mid":         ( 0.00,  0.00,  0.00),
        "storeys.high":        ( 0.08,  0.06,  0.04),
        "plan.irregular":      ( 0.04,  0.02,  0.00),
        "plan.regular":        ( 0.00,  0.00,  0.00),
        "elevation.irregular": ( 0.04,  0.02,  0.00),
        "elevation.regular":   ( 0.00,  0.00,  0.00),
        "torsion.yes":         ( 0.02,  0.01,  0.00),
        "short_columns.yes":   ( 0.02,  0.01,  0.00),
    },
    limits=(-0.5, 0.5),
)
# fmt: on

SCORE_TABLES = (MONUMENT_SCORES, MASONRY_MODIFIERS, CONCRETE_MODIFIERS)

_QUALITIES = ("very_bad", "bad", "medium", "good")
YES_OR_NO = ("yes", "no")
ANSWERS = {
    "maintenance": _QUALITIES,
    "materials": _QUALITIES,
    "structural_system": _QUALITIES,
    "neighbours": _QUALITIES,
    "plan": ("irregular", "regular", "symmetrical"),
    "elevation": ("irregular", "regular", "symmetrical"),
    "position": ("end", "corner", "isolated", "included"),
    "retrofit": ("harmful", "none", "effective"),
    "morphology": ("ridge", "slope", "flat"),
    "storeys": ("low", "mid", "high"),
    "soft_storey": YES_OR_NO,
    "added_storeys": YES_OR_NO,
    "heavy_roof": YES_OR_NO,
    "stepped_foundation": YES_OR_NO,
    "staggered_floors": YES_OR_NO,
    "torsion": YES_OR_NO,
    "short_columns": YES_OR_NO,
}

_NEAREST = {"very_bad": "bad", "symmetrical": "regular", "end": "corner"}
"""Where a table lacks an answer, the one that scores in its place."""


@dataclass(frozen=True)
class Answers:
    """One survey item. Row i answered `options[choice[i]]`: the share of buildings by answer.

    A single building has one answer with share 1; an empty mapping is no answer.
    """

    choice: Ints
    options: tuple[Mapping[str, float], ...]

    def given(self) -> Bools:
        return np.array([bool(option) for option in self.options])[self.choice]


@dataclass(frozen=True)
class Scores:
    total: Floats
    surveyed: Floats
    """The share of its family's items that each row answered, from 0 to 1."""
    notes: Flags
    tables: tuple[Table, ...]


def height_class(storeys: float) -> str:
    return "low" if storeys < 3 else "mid" if storeys < 6 else "high"


def score(typology: Ints, survey: Mapping[str, Answers], tables: Tables) -> Scores:
    """The sum of scores, each weighted by the share of buildings that it affects.

    Eq. 7.7 for monuments; eq. 6.14 and 6.15 for dwellings.
    """
    family = family_of(typology)
    by_family = _scores_by_family(tables)
    total, answered = np.zeros((2, len(typology)))
    notes: dict[str, Bools] = {}
    for item, answers in survey.items():
        lookup = np.array(
            [
                [_weighted(scores.get(item), option) for option in answers.options]
                for scores in by_family
            ]
        )
        value = lookup[family, answers.choice]
        counted = ~np.isnan(value)
        total += np.where(counted, value, 0)
        answered += counted
        # Any register may list storeys, so their not counting is no news.
        if item != "storeys":
            notes[f"{say('no score for this type')}: {item}"] = answers.given() & ~counted

    items = np.array([max(len(scores), 1) for scores in by_family])
    scored = {list(FAMILIES)[i] for i in np.flatnonzero(np.bincount(family[answered > 0]))}
    used = tuple(tables[table] for table in SCORE_TABLES if scored & set(table.columns))
    return Scores(total, answered / items[family], notes, used)


def _scores_by_family(tables: Tables) -> list[dict[str, dict[str, float]]]:
    """For each family, the score by item and answer."""
    scores: dict[str, dict[str, dict[str, float]]] = {family: {} for family in FAMILIES}
    for table in (tables[table] for table in SCORE_TABLES):
        for family in table.columns:
            for row in table.rows:
                item, answer = row.split(".")
                scores[family].setdefault(item, {"no": 0.0})[answer] = table.cell(row, family)
    return list(scores.values())


def _weighted(scores: Mapping[str, float] | None, shares: Mapping[str, float]) -> float:
    if not scores or not shares:
        return np.nan
    return sum(
        share * scores.get(answer, scores.get(_NEAREST.get(answer, answer), np.nan))
        for answer, share in shares.items()
    )
