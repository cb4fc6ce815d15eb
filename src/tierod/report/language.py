"""Phrases in the reader's language and number format.

In a template ~x~ is a subscript, and in a formula ^x^ a superscript. Users' text is neither.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from string import Formatter
from typing import Any

from tierod.core.errors import one_of
from tierod.core.phrases import Formula, Phrase

LANGUAGES = ("en", "it")

Span = tuple[str, str]
"""Text, and "sub", "sup" or nothing."""

_SUB, _SUP = "\x0e", "\x0f"
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f\ufffe\uffff\ud800-\udfff]")
_COMMA_FOR_POINT = str.maketrans(".,", ",.")


class _Stored(Phrase):
    pass


def stored(text: str) -> str:
    """A row's status or notes, whose parts a table holds as bare text."""
    return _Stored(text)


@dataclass(frozen=True)
class Language(Formatter):
    code: str
    catalogue: Mapping[str, str]

    def __call__(self, text: object) -> str:
        return re.sub(f"[{_SUB}{_SUP}]", "", self._marked(text))

    def spans(self, text: object) -> list[Span]:
        parts = re.finditer(
            f"{_SUB}(?P<sub>.*?){_SUB}|{_SUP}(?P<sup>.*?){_SUP}|[^{_SUB}{_SUP}]+",
            self._marked(text),
        )
        return [(part[part.lastgroup or 0], part.lastgroup or "") for part in parts]

    def number(self, written: str) -> str:
        return written if self.code == "en" else written.translate(_COMMA_FOR_POINT)

    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, str):
            return self._marked(value)
        return self.number(format(value, format_spec))

    def _marked(self, text: object) -> str:
        if isinstance(text, _Stored):
            text = "".join(self.catalogue.get(part, part) for part in re.split("(; |: | = )", text))
        if not isinstance(text, Phrase):
            return _CONTROL.sub(" ", str(text))
        template = self.catalogue.get(text.template, text.template)
        if isinstance(text, Formula):
            template = re.sub(r"\d\.\d", lambda found: self.number(found[0]), text.template)
            template = template.replace("^", _SUP)
        return self.format(template.replace("~", _SUB), **text.values)


@cache
def language(name: str) -> Language:
    code = one_of("The language", name, LANGUAGES)
    if code == "en":
        return Language(code, {})
    from babel.messages.pofile import read_po

    catalogue: dict[str, str] = {}
    for path in sorted((Path(__file__).parent / "locale" / code).glob("*.po")):
        with path.open("rb") as file:
            catalogue |= {str(entry.id): str(entry.string) for entry in read_po(file)}
    return Language(code, catalogue)
