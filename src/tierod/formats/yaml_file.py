"""YAML files that people type, read so that every error can name its line."""

import re
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import Any, TypeAlias

from ruamel.yaml import YAML, events
from ruamel.yaml.error import MarkedYAMLError, YAMLError

from tierod.core.errors import InputError, did_you_mean
from tierod.formats.numbers import parse_number
from tierod.formats.text import MIB, read_text

MAX_BYTES = 5 * MIB
MAX_DEPTH = 30
MAX_VALUES = 500_000

Place: TypeAlias = tuple[str | int, ...]
_NULLS = ("", "~", "null", "Null", "NULL")


@dataclass(frozen=True)
class Document:
    """Dictionaries, lists and text. Numbers stay text too: only the reader knows what is one."""

    source: str
    data: dict[str, Any]
    lines: dict[Place, int]

    def line(self, place: Place) -> int:
        """That of a value, or of the nearest value that holds it."""
        while place and place not in self.lines:
            place = place[:-1]
        return self.lines.get(place, 1)

    def where(self, place: Place) -> str:
        return f"{self.source}, line {self.line(place)}" if self.lines else self.source

    def error(self, place: Place, message: str) -> InputError:
        return InputError(f"{self.where(place)}: {message}")

    def mapping(self, place: Place, known: Any = None) -> dict[str, Any]:
        """The dictionary at a place, whose keys must be among `known` if that is given."""
        value: Any = self.data
        for key in place:
            value = (value or {}).get(key)
        if not isinstance(value, dict | None):
            raise self.error(place, f'"{place[-1]}" should hold lines of the form "name: value".')
        for key in value or {}:
            if known is not None and key not in known:
                raise self.error((*place, key), f'"{key}" is not known. {did_you_mean(key, known)}')
        return value or {}

    def number(self, place: Place, text: object, low: float, high: float) -> float:
        value = parse_number(str(text))
        if value is None or not low <= value <= high:
            name = ".".join(map(str, place))
            raise self.error(
                place, f'{name}: "{text or ""}" should be a number from {low:g} to {high:g}.'
            )
        return value

    def check_format(self, newest: int) -> None:
        """A file with no `format` line is of the first format."""
        version = str(self.data.get("format", "1")).removesuffix(".0")
        if version not in [str(number) for number in range(1, newest + 1)]:
            raise self.error(
                ("format",),
                f"this tierod reads formats up to {newest}, not {version}. Upgrade tierod.",
            )


def read_yaml(path: Path) -> Document:
    return parse_yaml(read_text(path, MAX_BYTES).text, str(path))


def parse_yaml(text: str, source: str) -> Document:
    builder = _Builder(source)
    try:
        data = builder.document(text)
    except MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        has_tab = "\t" in "".join(text.split("\n")[line - 1 : line])
        mend = "Use spaces, not tabs." if has_tab else "Check the indents, colons and brackets."
        raise InputError(f"{source}, line {line}: {error.problem}. {mend}") from None
    except (YAMLError, AssertionError) as error:
        raise InputError(f"{source} is not valid YAML: {str(error).splitlines()[0]}.") from None
    if not isinstance(data, dict):
        raise InputError(f'{source} should hold lines of the form "name: value".')
    return Document(source, data, builder.lines)


def _text(event: Any) -> str:
    """JSON escapes a character beyond 16 bits as two halves, which the parser leaves apart."""
    return str(event.value.encode("utf-16", "surrogatepass").decode("utf-16", "replace"))


def _is_split(first: Any, second: Any) -> bool:
    """Whether two values could be one number with a decimal comma."""
    return (
        all(isinstance(event, events.ScalarEvent) and not event.style for event in (first, second))
        and second.start_mark.index == first.end_mark.index + 1
        and re.fullmatch(r"[+-]?\d+,\d+", f"{first.value},{second.value}") is not None
    )


class _Builder:
    """Builds values from parser events, so that limits apply before anything has expanded."""

    def __init__(self, source: str) -> None:
        self.source = source
        self.lines: dict[Place, int] = {}
        self._anchors: dict[str, tuple[Any, int]] = {}
        self._values = 0

    def document(self, text: str) -> Any:
        self._events = iter(YAML(typ="safe", pure=True).parse(text))
        starts = (e for e in self._events if isinstance(e, events.DocumentStartEvent))
        data = self._value(next(self._events), ()) if next(starts, None) else None
        if (second := next(starts, None)) and self._value(next(self._events), ()) is not None:
            raise self._error(second, "a second document starts here; keep one a file.")
        return data

    def _error(self, event: Any, message: str) -> InputError:
        return InputError(f"{self.source}, line {event.start_mark.line + 1}: {message}")

    def _value(self, event: Any, place: Place) -> Any:
        self.lines.setdefault(place, event.start_mark.line + 1)
        if len(place) > MAX_DEPTH:
            raise self._error(event, f"values are nested more than {MAX_DEPTH} deep.")
        if isinstance(event, events.AliasEvent):
            if event.anchor not in self._anchors:
                raise self._error(event, f"*{event.anchor} refers to nothing above it.")
            value, size = self._anchors[event.anchor]
            self._count(event, size)
            return value

        before = self._values
        self._count(event, 1)
        if isinstance(event, events.MappingStartEvent):
            value = self._mapping(place)
        elif isinstance(event, events.SequenceStartEvent):
            value = self._sequence(place)
        else:
            value = None if event.style is None and event.value in _NULLS else _text(event)
        if event.anchor:
            self._anchors[event.anchor] = value, self._values - before
        return value

    def _count(self, event: Any, values: int) -> None:
        self._values += values
        if self._values > MAX_VALUES:
            raise self._error(event, f"the file expands to more than {MAX_VALUES:,} values.")

    def _members(self) -> Any:
        while not isinstance(event := next(self._events), events.CollectionEndEvent):
            yield event

    def _sequence(self, place: Place) -> list[Any]:
        read = [(item, self._value(item, (*place, i))) for i, item in enumerate(self._members())]
        splits = {_is_split(a, b) for (a, _), (b, _) in pairwise(read)}
        if len(splits) > 1 and not any("." in str(value) for _, value in read):
            raise self._error(
                read[0][0],
                "between [ ] a comma parts two items. Write decimal points, and a space "
                "after each comma.",
            )
        return [value for _, value in read]

    def _mapping(self, place: Place) -> dict[str, Any]:
        mapping: dict[str, Any] = {}
        name, last = "", None
        for key in self._members():
            event = next(self._events)
            # Between braces, YAML takes the decimals of 0,45 for a name with no value.
            if _is_split(last, key) and getattr(event, "value", None) == "":
                mapping[name] += f",{key.value}"
                continue
            if not isinstance(key, events.ScalarEvent):
                raise self._error(key, "a name must be plain text.")
            if key.value in mapping:
                raise self._error(key, f'"{key.value}" is given twice.')
            self.lines[(*place, key.value)] = key.start_mark.line + 1
            name, last = _text(key), event
            mapping[name] = self._value(event, (*place, name))
        if isinstance(mapping.get("<<"), dict):
            return {**mapping.pop("<<"), **mapping}
        return mapping
