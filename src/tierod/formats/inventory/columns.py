"""Which column serves for what."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from tierod.core.errors import InputError, did_you_mean, one_of
from tierod.formats.inventory.vocabulary import Vocabulary
from tierod.formats.text import plain

_UNIT = re.compile(r"[(\[]([^()\[\]]*)[)\]]\s*$")


@dataclass(frozen=True)
class Columns:
    candidates: Mapping[str, Sequence[str]]
    """For each role, the columns that may serve, the likeliest first."""
    named_by_user: frozenset[str]

    def __getitem__(self, role: str) -> Sequence[str]:
        return self.candidates.get(role, ())


def unit_of(heading: str) -> str:
    """What stands in brackets at the end of a heading, as in `PGA (%g)`."""
    match = _UNIT.search(heading)
    return match[1].replace(" ", "").replace("²", "2").replace("^", "").lower() if match else ""


def without_unit(heading: str) -> str:
    return _UNIT.sub("", heading)


def _spellings(heading: str) -> set[str]:
    """A heading as it is, without its unit, and without the record that it is nested in."""
    forms = heading, without_unit(heading), re.sub(r"^\w{3,}\.(?=[a-z]\w*$)", "", heading)
    return {plain(form).replace(" ", "") for form in forms}


def heading_test(vocabulary: Vocabulary, named: Mapping[str, str]) -> Callable[[str], bool]:
    known = {word.replace(" ", "") for words in vocabulary.headings.values() for word in words}
    known |= {plain(heading).replace(" ", "") for heading in named.values() if heading}
    return lambda cell: len(cell) < 100 and not known.isdisjoint(_spellings(cell))


def find_columns(
    headings: Sequence[str], vocabulary: Vocabulary, named: Mapping[str, str], source: str
) -> Columns:
    """`named` gives the user's column for a role; an empty name turns the role off."""
    chosen = {
        one_of("The column role", role, vocabulary.headings): (
            [find_heading(heading, headings, source)] if heading else []
        )
        for role, heading in named.items()
    }
    if "typology" in chosen:
        chosen.setdefault("category", [])
    taken = {heading for found in chosen.values() for heading in found}
    by_spelling: dict[str, list[str]] = {}
    for heading in headings:
        for spelling in _spellings(heading) if heading not in taken else ():
            by_spelling.setdefault(spelling, []).append(heading)
    found = {
        role: list({h: None for word in words for h in by_spelling.get(word.replace(" ", ""), ())})
        for role, words in vocabulary.headings.items()
    }
    return Columns(found | chosen, frozenset(role for role in chosen if chosen[role]))


def find_heading(wanted: str, headings: Sequence[str], source: str) -> str:
    """The column that the user means, whatever its case and accents."""
    if wanted in headings:
        return wanted
    for heading in headings:
        if plain(heading) == plain(wanted):
            return heading
    raise InputError(f'{source} has no column "{wanted}". {did_you_mean(wanted, headings)}')
