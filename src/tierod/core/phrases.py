"""Sentences meant for people, kept apart from their numbers so that reports can translate them."""

from collections.abc import Iterable, Mapping
from typing import Any


class Phrase(str):
    """An English sentence that remembers its template and the values put into it."""

    template: str
    values: Mapping[str, Any]


class Formula(Phrase):
    """Symbols and numbers, which need no translating but for the decimal mark."""


def say(template: str, /, **values: Any) -> Phrase:
    """Fill a `str.format` template."""
    phrase = Phrase(template.format(**values))
    phrase.template, phrase.values = template, values
    return phrase


def formula(template: str, /, **values: Any) -> Formula:
    written = Formula(template.format(**values))
    written.template, written.values = template, values
    return written


def fixed(value: float | None, digits: int = 2) -> str:
    return "–" if value is None else formula(f"{{value:,.{digits}f}}", value=value + 0.0)


def joined(parts: Iterable[str], between: str = ", ") -> str:
    """Like `str.join`, but each part can still be translated."""
    named = {f"part{i}": part for i, part in enumerate(parts)}
    return formula(between.join(f"{{{name}}}" for name in named), **named)
