"""Each row's building type: from its type columns, else from its name, else the user's default."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import polars as pl

from tierod.core.arrays import Bools, Floats, Ints
from tierod.core.errors import InputError, listing
from tierod.core.phrases import say
from tierod.formats.inventory.reading import Distinct, Reading
from tierod.formats.inventory.vocabulary import NO_INFORMATION, NOT_A_BUILDING, Vocabulary
from tierod.formats.text import plain
from tierod.territory import gem
from tierod.territory.typologies import TYPOLOGIES

UNDECIDED, EXCLUDED = -1, -2

_CODES = {plain(name).replace(" ", ""): name for name in TYPOLOGIES}
_CLASS_WORDS = ("class", "classe", "clase", "κλαση")
_GREEK_LOOKALIKES = str.maketrans("αβεμ", "abem")


@dataclass(frozen=True)
class Types:
    codes: Ints
    """Positions in TYPOLOGIES; negative in the rows that were refused."""
    storeys: Floats
    """As far as a taxonomy string tells them."""

    def names(self) -> pl.Series:
        return pl.Series([*TYPOLOGIES, None, None], dtype=pl.String).gather(self.codes)


class _Verdict(NamedTuple):
    code: int
    word: str | None = None
    """The word that excluded the row, or that was not known."""
    storeys: float = np.nan


def read_types(reading: Reading, exempt: Bools | bool = False) -> Types:
    """Rows with no type are refused, but for the `exempt`, which bring their own curves."""
    codes = np.full(reading.size, UNDECIDED)
    storeys = np.full(reading.size, np.nan)
    words = pl.repeat(None, reading.size, dtype=pl.String, eager=True)
    sources = reading.understanding.type_sources

    for role in ("typology", "category", "name"):
        for column in reading.candidates(role):
            rows = np.flatnonzero(codes == UNDECIDED)
            distinct = Distinct.of(reading.sheet.frame[column].gather(rows))
            verdicts = [_judge(text, role, reading.inventory.vocabulary) for text in distinct.texts]
            found = distinct.spread([verdict.code for verdict in verdicts], np.int64)
            codes[rows] = found
            storeys[rows] = distinct.spread([verdict.storeys for verdict in verdicts])
            if any(verdict.word for verdict in verdicts):
                new = pl.Series([v.word for v in verdicts], dtype=pl.String).gather(distinct.which)
                keep_old = pl.Series(found == UNDECIDED) & words.gather(rows).is_not_null()
                words = words.scatter(rows, words.gather(rows).zip_with(keep_old, new))
            if (found != UNDECIDED).any():
                reading.use("typology", column)
                sources[column] += int((found >= 0).sum())

    if default := reading.inventory.typology:
        sources["--typology"] += int((codes == UNDECIDED).sum())
        codes[codes == UNDECIDED] = TYPOLOGIES.index(default)
    _refuse_untyped(reading, np.where(exempt, 0, codes), words)
    return Types(codes, storeys)


def _judge(text: str, role: str, vocabulary: Vocabulary) -> _Verdict:
    if not text:
        return _Verdict(UNDECIDED)
    verdict, word = vocabulary.classify(text)
    may_be_code = role == "typology" and plain(text) not in vocabulary.types
    if may_be_code and (coded := _from_code(text)):
        return coded
    shown = word.capitalize() if role == "name" else text
    if verdict == NO_INFORMATION:
        return _Verdict(UNDECIDED)
    if verdict == NOT_A_BUILDING:
        return _Verdict(EXCLUDED, shown)
    return _Verdict(TYPOLOGIES.index(verdict)) if verdict else _Verdict(UNDECIDED, shown or None)


def _from_code(text: str) -> _Verdict | None:
    words = plain(text).split()
    code = "".join(words[1:] if words and words[0] in _CLASS_WORDS else words)
    if name := _CODES.get(code) or _CODES.get(code.translate(_GREEK_LOOKALIKES)):
        return _Verdict(TYPOLOGIES.index(name))
    if translation := gem.translate(text):
        return _Verdict(TYPOLOGIES.index(translation.typology), None, translation.storeys or np.nan)
    return None


def _refuse_untyped(reading: Reading, codes: Ints, words: pl.Series) -> None:
    undecided = codes == UNDECIDED
    unknown = undecided & words.is_not_null().to_numpy()
    reading.count_unknown("typology", words.filter(unknown))
    if undecided.all() and reading.is_first:
        met = reading.understanding.unknown_words.get("typology")
        words_met = ""
        if met:
            counted = listing(f"{word} ({count:,})" for word, count in met.most_common())
            example = f'--word "{met.most_common()[0][0]}=TYPE"'
            words_met = f" Unknown words: {counted}; map one with {example}."
        raise InputError(
            f"{reading.sheet.source}: no row has a building type that tierod knows. Name the "
            "column that holds it (--column typology=NAME), or give all rows one type, as in "
            f"--typology church or --typology M3.{words_met} "
            f"The columns are: {listing(reading.sheet.frame.columns, most=30)}."
        )
    reading.refuse(codes == EXCLUDED, say("not a building"), words)
    reading.refuse(unknown, say("unknown type"), words)
    reading.refuse(undecided, say("no type given"))
