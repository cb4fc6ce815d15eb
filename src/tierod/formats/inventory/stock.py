"""The columns that refine a type's vulnerability: survey answers, age and detailed indices."""

import re
from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from tierod.core.arrays import Floats, Ints
from tierod.core.errors import InputError, listing
from tierod.core.phrases import say
from tierod.core.tables import Tables
from tierod.formats.inventory.reading import Distinct, Reading
from tierod.formats.inventory.types import Types
from tierod.formats.inventory.vocabulary import GNDT_ROLES
from tierod.formats.numbers import parse_number
from tierod.formats.text import plain
from tierod.territory import gndt
from tierod.territory.survey import ANSWERS, YES_OR_NO, Answers, height_class
from tierod.territory.typologies import BARCELONA, BARCELONA_PERIODS, is_among
from tierod.territory.vulnerability import Stock

MAX_REGIONAL_FACTOR = 0.5
MAX_STOREYS = 200

_NUMBER = r"\d+(?:[.,]\d+)?"
_SHARE_FIRST = re.compile(rf"\s*({_NUMBER})\s*%\s*([^\d%;,+]+)[;,+]?")
_SHARE_LAST = re.compile(rf"\s*([^\d%;,+]+?)[\s:=]*({_NUMBER})\s*%\s*[;,+]?")


def read_stock(reading: Reading, types: Types, regional_factor: float, tables: Tables) -> Stock:
    """Every row of the inventory; those that were refused hold the first type."""
    typology = np.maximum(types.codes, 0)
    survey = {item: _answers(reading, item) for item in ANSWERS if item != "storeys"}
    storeys = _storeys(reading, types.storeys)
    survey["storeys"] = _heights(storeys)
    factors = reading.numbers("regional_factor", -MAX_REGIONAL_FACTOR, MAX_REGIONAL_FACTOR)
    church_index = reading.numbers("church_index", 0, 1)
    stock = Stock(
        typology,
        {item: answers for item, answers in survey.items() if answers is not None},
        year=_years(reading) if is_among(typology, BARCELONA.rows).any() else np.nan,
        storeys=storeys,
        church_index=np.nan if church_index is None else church_index,
        gndt_index=_gndt_index(reading, tables),
        regional_factor=regional_factor,
    )
    _point_out_survey_columns(reading)
    if factors is None:
        return stock
    return replace(stock, regional_factor=np.where(np.isnan(factors), regional_factor, factors))


def words_for(reading: Reading, item: str) -> Mapping[str, str]:
    scales = reading.inventory.vocabulary.answers.values()
    return next(scale for scale in scales if set(scale.values()) == set(ANSWERS[item]))


def _answers(reading: Reading, item: str) -> Answers | None:
    found = reading.words(item, partial(shares_of, words=words_for(reading, item)))
    if found is None:
        return None
    options, distinct = found
    return Answers(distinct.which, tuple(option or {} for option in options))


def shares_of(text: str, words: Mapping[str, str]) -> dict[str, float] | None:
    """A cell such as "bad", or for a group "30% bad; 20% good", as the share of each answer."""
    if answer := words.get(plain(text)):
        return {answer: 1.0}
    if (
        set(words.values()) == set(YES_OR_NO)
        and (number := parse_number(text.rstrip("% "))) is not None
    ):
        share = number / 100 if text.endswith("%") else number
        return {"yes": share} if 0 <= share <= 1 else None
    if len(text) > 200:
        return None
    if not _SHARE_FIRST.sub("", text):
        parts = _SHARE_FIRST.findall(text)
    elif not _SHARE_LAST.sub("", text):
        parts = [(percent, word) for word, percent in _SHARE_LAST.findall(text)]
    else:
        return None
    shares: dict[str, float] = {}
    for percent, word in parts:
        if (answer := words.get(plain(word))) is None:
            return None
        shares[answer] = shares.get(answer, 0) + float(percent.replace(",", ".")) / 100
    return shares if sum(shares.values()) <= 1 + 1e-9 else None


def _storeys(reading: Reading, from_taxonomy: Floats) -> Floats:
    def count(text: str) -> float | None:
        number = parse_number(text)
        return number if number is not None and 1 <= number <= MAX_STOREYS else None

    given = reading.coded("storeys", count)
    return np.where(np.isnan(given), from_taxonomy, given)


def _heights(storeys: Floats) -> Answers | None:
    if np.isnan(storeys).all():
        return None
    whole: Ints = np.minimum(np.nan_to_num(storeys), MAX_STOREYS).round().astype(np.int64)
    return Answers(whole, ({}, *({height_class(n): 1.0} for n in range(1, MAX_STOREYS + 1))))


def _years(reading: Reading) -> Floats | float:
    def year(text: str) -> float | None:
        if first_year := BARCELONA_PERIODS.get(text.upper()):
            return float(first_year)
        number = parse_number(text)
        return number if number is not None and 100 <= number <= 2200 else None

    return reading.coded("year", year)


def _gndt_index(reading: Reading, tables: Tables) -> Floats | float:
    """The index as given, or else from its eleven classes."""
    given = reading.numbers("gndt_index", 0, 100)
    index = np.nan if given is None else given
    missing = [role for role in GNDT_ROLES if not reading.inventory.columns[role]]
    if len(missing) == len(GNDT_ROLES):
        return index
    if missing:
        raise InputError(
            f"{reading.sheet.source}: the eleven-parameter index lacks the columns "
            f"{listing(missing)}."
        )
    positions = {name: i for i, name in enumerate(gndt.CLASSES)}
    classes = np.column_stack(
        [
            reading.coded(role, lambda text: positions.get(text.upper()), required=True)
            for role in GNDT_ROLES
        ]
    )
    answered = ~np.isnan(classes)
    complete = answered.all(axis=1)
    reading.note(
        np.asarray(answered.any(axis=1) & ~complete),
        say("some of the eleven parameters are blank, so none was used"),
    )
    computed = gndt.gndt_index(np.nan_to_num(classes).astype(np.int64), tables)
    return np.where(complete & np.isnan(index), computed, index)


def _point_out_survey_columns(reading: Reading) -> None:
    """A column of "buono" and "pessimo" under a strange heading may judge anything, so ask."""
    if "maintenance" in reading.understanding.columns or not reading.is_first:
        return
    qualities = reading.inventory.vocabulary.answers["quality"]
    claimed = {name for names in reading.inventory.columns.candidates.values() for name in names}
    for cells in reading.sheet.frame.head(50).drop(claimed):
        texts = [text for text in Distinct.of(cells).texts if text]
        if len(texts) > 1 and all(plain(text) in qualities for text in texts):
            reading.understanding.remarks.append(
                say(
                    'Column "{column}" holds judgements. If they are the state of upkeep, add '
                    '--column "maintenance={column}".',
                    column=cells.name,
                )
            )
