"""Sentences meant for people, kept apart from their numbers so that reports can translate them."""

from collections.abc import Mapping
from typing import Any


class Phrase(str):
    """An English sentence that remembers its template and the values put into it."""

    template: str
    values: Mapping[str, Any]


def say(template: str, /, **values: Any) -> Phrase:
    """Fill a `str.format` template."""
    phrase = Phrase(template.format(**values))
    phrase.template, phrase.values = template, values
    return phrase
