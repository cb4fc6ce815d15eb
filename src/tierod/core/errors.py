"""The one error that tierod raises on purpose, and helpers to word it."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """Input that cannot be used. The message names the place, the cause and the mend."""


class PartError(InputError):
    """A fault of one part of a building. `place` holds the keys that lead to it in its file."""

    def __init__(self, place: tuple[str | int, ...], message: str) -> None:
        super().__init__(place, message)
        self.place = place

    def __str__(self) -> str:
        return ended(self.args[1])


class NoEquilibriumError(InputError):
    """An analysis found no result. With `gives_way`, the model cannot even stand at rest."""

    def __init__(self, message: str, gives_way: bool = False) -> None:
        super().__init__(message, gives_way)
        self.message, self.gives_way = message, gives_way

    def __str__(self) -> str:
        return str(self.message)


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known word, or else lists them."""
    by_lower_case = {name.lower(): name for name in known}
    if near := get_close_matches(word.lower(), by_lower_case, n=1):
        return f'Did you mean "{by_lower_case[near[0]]}"?'
    return f"Choose from: {listing(by_lower_case.values(), most=40)}."


def ended(clause: object) -> str:
    """With a full stop, unless it has its own."""
    text = str(clause).rstrip()
    return text if text.endswith((".", "?")) else f"{text}."


def listing(words: Iterable[object], most: int = 12) -> str:
    """Words joined by commas, cut short after `most`."""
    items = [str(word) for word in words]
    rest = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(items[:most]) + rest


def one_of(name: str, word: str, known: Iterable[str]) -> str:
    """The known word that `word` spells, in any letter case."""
    choices = list(known)
    for choice in choices:
        if choice.lower() == word.strip().lower():
            return choice
    raise InputError(f'{name} "{word}" is not known. {did_you_mean(word, choices)}')
