"""The words by which columns, building types and survey answers are recognised."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from tierod.core.errors import InputError, one_of
from tierod.formats.text import plain
from tierod.formats.yaml_file import Document, Place, read_yaml
from tierod.territory.gndt import PARAMETERS
from tierod.territory.typologies import TYPOLOGIES

FORMAT = 1
BUILT_IN = Path(__file__).with_name("vocabulary.yaml")

NOT_A_BUILDING = "not_a_building"
NO_INFORMATION = "no_information"
VERDICTS = (*TYPOLOGIES, NOT_A_BUILDING, NO_INFORMATION)

GNDT_ROLES = tuple(f"gndt_{number}" for number in range(1, len(PARAMETERS.rows) + 1))

_LONGEST_PHRASE = 4
_END_OF_ENGLISH_HEAD = re.compile(r"[,(;]|\s(?:of|at|in|on|to|and|with|&|-)\s", re.IGNORECASE)


@dataclass(frozen=True)
class Vocabulary:
    """Every word is held in its `plain` form."""

    headings: Mapping[str, tuple[str, ...]]
    types: Mapping[str, str]
    english_types: Mapping[str, str]
    fillers: frozenset[str]
    answers: Mapping[str, Mapping[str, str]]
    """For each scale, such as `quality`, the answer that each word means."""

    def classify(self, text: str) -> tuple[str | None, str]:
        """What a type or a name says that a thing is, if anything, and the word that decided.

        Only the head of the phrase counts, so the "Escudo del Palacio" is no palace.
        """
        words = plain(text).split()
        whole = " ".join(words)
        if verdict := self.types.get(whole) or self.english_types.get(whole):
            return verdict, whole
        while len(words) > 1 and words[0] in self.fillers and not self._leading(words):
            words = words[1:]
        leading = self._leading(words)
        if leading and self.types[leading] != NO_INFORMATION:
            return self.types[leading], leading
        head = plain(_END_OF_ENGLISH_HEAD.split(text, maxsplit=1)[0]).split()
        for length in range(_LONGEST_PHRASE, 0, -1):
            if (trailing := " ".join(head[-length:])) in self.english_types:
                return self.english_types[trailing], trailing
        return (NO_INFORMATION, leading) if leading else (None, " ".join(words[:1]))

    def _leading(self, words: list[str]) -> str | None:
        phrases = (" ".join(words[:length]) for length in range(_LONGEST_PHRASE, 0, -1))
        return next((phrase for phrase in phrases if phrase in self.types), None)


def load_vocabulary(path: Path | None = None, words: Mapping[str, str] | None = None) -> Vocabulary:
    """The built-in words, then the file's, then single `words` with their meanings."""
    vocabulary = _built_in()
    if path is not None:
        vocabulary = _extended(vocabulary, read_yaml(path))
    return _with_words(vocabulary, words) if words else vocabulary


@cache
def _built_in() -> Vocabulary:
    document = read_yaml(BUILT_IN)
    headings: dict[str, tuple[str, ...]] = {
        role: (plain(role),) for role in document.data["columns"]
    }
    headings |= {role: (plain(role), role.replace("_", "")) for role in GNDT_ROLES}
    answers = {
        scale: {plain(answer): answer for answer in entries}
        for scale, entries in document.data["answers"].items()
    }
    return _extended(Vocabulary(headings, {}, {}, frozenset(), answers), document)


def _extended(base: Vocabulary, document: Document) -> Vocabulary:
    document.check_format(FORMAT)
    document.mapping((), ("format", "columns", "types", "english_types", "fillers", "answers"))

    def meanings(place: Place, known: Iterable[str]) -> Iterator[tuple[str, str]]:
        for meaning, entry in document.mapping(place, list(known)).items():
            yield from ((word, meaning) for word in _words(document, (*place, meaning), entry))

    roles = dict(meanings(("columns",), base.headings))
    document.mapping(("answers",), base.answers)
    return Vocabulary(
        headings={
            role: (*(w for w in roles if roles[w] == role), *(w for w in known if w not in roles))
            for role, known in base.headings.items()
        },
        types={**base.types, **dict(meanings(("types",), VERDICTS))},
        english_types={**base.english_types, **dict(meanings(("english_types",), VERDICTS))},
        fillers=base.fillers.union(_words(document, ("fillers",), document.data.get("fillers"))),
        answers={
            scale: {**known, **dict(meanings(("answers", scale), dict.fromkeys(known.values())))}
            for scale, known in base.answers.items()
        },
    )


def _words(document: Document, place: Place, entry: object) -> list[str]:
    parts = entry.split(",") if isinstance(entry, str) else entry or []
    if not isinstance(parts, list) or not all(isinstance(part, str) for part in parts):
        raise document.error(place, f'"{place[-1]}" should hold words with commas between them.')
    return [word for part in parts if (word := plain(part))]


def _with_words(base: Vocabulary, words: Mapping[str, str]) -> Vocabulary:
    types = dict(base.types)
    answers = {scale: dict(known) for scale, known in base.answers.items()}
    known_answers = {answer: None for scale in answers.values() for answer in scale.values()}
    for word, text in words.items():
        if not plain(word):
            raise InputError(f'"{word}" has no letters or digits, so it cannot be given a meaning.')
        meaning = one_of(f'For the word "{word}", the meaning', text, (*VERDICTS, *known_answers))
        if meaning in VERDICTS:
            types[plain(word)] = meaning
        for scale in answers.values():
            if meaning in scale.values():
                scale[plain(word)] = meaning
    return Vocabulary(base.headings, types, base.english_types, base.fillers, answers)
