"""A YAML mapping's text cut into its entries, so that they can move with their comments."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ruamel.yaml import YAML, events, tokens

_COMMENT = re.compile(r"#.*")


@dataclass(frozen=True)
class Entry:
    key: str
    above: str
    """The line breaks, comments and indent before the key."""
    body: str
    """From the key to the end of its value."""
    after: str = ""
    """The rest of its last line, without a comma, and the comments indented under it."""

    def outdented(self, columns: int) -> "Entry":
        above, body, after = (outdented(t, columns) for t in (self.above, self.body, self.after))
        return replace(self, above=above, body=body, after=after)


@dataclass(frozen=True)
class MappingText:
    """`opening`, the entries and `closing` are the whole text, but for commas between entries."""

    opening: str
    entries: Sequence[Entry]
    closing: str
    in_braces: bool
    column: int
    """That of its first key."""

    def text(self) -> str:
        parts = [self.opening]
        for number, entry in enumerate(self.entries, 1):
            comma = "," if self.in_braces and number < len(self.entries) else ""
            parts += [entry.above, entry.body + comma, entry.after]
        return "".join([*parts, self.closing])


def outdented(text: str, columns: int) -> str:
    return re.sub(rf"\n {{0,{max(columns, 0)}}}", "\n", text)


def comments(text: str) -> list[str]:
    return [found[0].rstrip() for found in _comments(text)]


def cut(text: str, column: int = 0, within: bool = False) -> MappingText | None:
    """The mapping that the text holds or, if `within`, that its only key holds.

    `column` is where the text starts on its line. None if there is no such mapping.
    """
    padded = " " * column + text
    stream = list(YAML(typ="safe", pure=True).parse(padded))
    starts = [i for i, e in enumerate(stream) if isinstance(e, events.MappingStartEvent)]
    if len(starts) <= within:
        return None
    start = stream[starts[within]]
    *keys, end = _keys_and_end(stream[starts[within] + 1 :])
    bare = _without_comments(padded)
    if start.flow_style:
        first, last = start.end_mark.index, end.start_mark.index
    else:
        first, last = len(bare[: keys[0].start_mark.index].rstrip()), end.start_mark.index
    if not keys:
        return MappingText(padded[column:last], [], padded[last:], True, column)

    indent = keys[0].start_mark.column
    bounds = [*(key.start_mark.index for key in keys), last]
    reached = _end_of_line(padded, first, bounds[0]) if first > column else column
    opening, entries = padded[column:reached], []
    for key, begin, limit in zip(keys, bounds, bounds[1:], strict=False):
        above, stop = padded[reached:begin], begin + len(bare[begin:limit].rstrip())
        has_comma = start.flow_style and bare[stop - 1] == ","
        body_end = begin + len(bare[begin : stop - has_comma].rstrip())
        reached = _end_of_comments(padded, _end_of_line(padded, stop, limit), limit, indent)
        after = padded[body_end : stop - has_comma] + padded[stop:reached]
        entries.append(Entry(key.value, above, padded[begin:body_end], after))
    return MappingText(opening, entries, padded[reached:], bool(start.flow_style), indent)


def _keys_and_end(stream: Sequence[Any]) -> Iterator[Any]:
    """Of the mapping whose members the stream starts with."""
    depth, members, value = 0, 0, None
    for event in stream:
        if isinstance(event, events.CollectionEndEvent):
            depth -= 1
            if depth < 0:
                yield event
                return
            continue
        if depth == 0:
            if members % 2:
                value = event
            elif isinstance(event, events.ScalarEvent) and not _are_decimals(value, event):
                yield event
            members += 1
        depth += isinstance(event, events.CollectionStartEvent)


def _are_decimals(value: Any, key: Any) -> bool:
    """Between braces, YAML takes the decimals of 0,45 for a key."""
    touches = value is not None and key.start_mark.index == value.end_mark.index + 1
    return touches and key.value.isdigit()


def _end_of_line(text: str, start: int, limit: int) -> int:
    """`start` itself if the line goes on to `limit`."""
    found = text.find("\n", start, limit)
    return found if found >= 0 else limit if limit == len(text) else start


def _end_of_comments(text: str, start: int, limit: int, indent: int) -> int:
    deeper = re.compile(rf"(?:(?:\n *)*\n {{{indent + 1},}}#.*)*")
    found = deeper.match(text, start, limit)
    return found.end() if found else start


def _comments(text: str) -> Iterator[re.Match[str]]:
    """A # outside every scalar starts one."""
    reached = 0
    for token in YAML(typ="safe", pure=True).scan(text):
        if isinstance(token, tokens.ScalarToken):
            yield from _COMMENT.finditer(text, reached, token.start_mark.index)
            reached = token.end_mark.index
    yield from _COMMENT.finditer(text, reached)


def _without_comments(text: str) -> str:
    """Of the same length, with spaces in their place."""
    parts, reached = [], 0
    for found in _comments(text):
        parts += [text[reached : found.start()], " " * len(found[0])]
        reached = found.end()
    return "".join([*parts, text[reached:]])
