"""Changed data put into the YAML text that it came from, keeping comments, order and layout."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from itertools import product
from typing import Any

from ruamel.yaml import YAML, events

from tierod.core.errors import InputError
from tierod.core.spec import key_of
from tierod.formats.yaml_file import parse_yaml

_WIDTH = 100
_MOST_PAIRS = 10_000
_PLAIN = re.compile(r"(?!(null|Null|NULL)$)[+-]?\w([\w .+/'()-]*[\w.+/')-])?")
_COMMENT = re.compile(r"(?<!\S)#.*")


def rewritten(text: str, data: dict[str, Any]) -> str:
    """`text`, changed only where `data` differs from it. The comments of a removed value stay.

    Where the text's layout leaves no place for a change, it is written afresh under its comments.
    """
    wanted = as_read(data)
    if not _COMMENT.sub("", text).strip():
        return _afresh(wanted, _COMMENT.findall(text))
    old, source = parse_yaml(text, "The file").data, _Source(text)
    for source.expands_aliases in (False, True):
        with suppress(InputError):
            if parse_yaml(edited := source.holding(old, wanted), "").data == wanted:
                return edited
    return _afresh(wanted, source.comments(0, len(text)))


def as_read(data: Any) -> Any:
    """With every key and single value as text, as `parse_yaml` gives them."""
    if isinstance(data, dict):
        return {str(key): as_read(value) for key, value in data.items()}
    if isinstance(data, list | tuple):
        return [as_read(item) for item in data]
    if data is None or isinstance(data, str):
        return data
    return json.dumps(data).removesuffix(".0")


def carried_over(typed: Any, before: Any, after: Any) -> Any:
    """`typed`, changed as `before` was into `after`. All three are `as_read`.

    `before` is `typed` tidied, as for a form: so what the form left alone keeps its spelling.
    """
    if before == after:
        return typed
    if all(isinstance(value, dict) for value in (typed, before, after)):
        spelt = _spellings(typed, before)
        if spelt is None:
            return after
        result = {key: value for key, value in typed.items() if key not in spelt.values()}
        return result | {
            spelt.get(key, key): carried_over(typed[spelt[key]], before[key], value)
            if key in spelt
            else value
            for key, value in after.items()
        }
    if all(isinstance(v, list) for v in (typed, before, after)) and len(typed) == len(before):
        return [
            after[j] if i is None else carried_over(typed[i], before[i], after[j])
            for i, j in _aligned(before, after)
            if j is not None
        ]
    return after


def _spellings(typed: dict[str, Any], tidy: dict[str, Any]) -> dict[str, str] | None:
    """The typed key of each tidy one. Those with another name pair off in their order."""
    by_key = {key_of(key): key for key in typed}
    spelt = {key: key if key in typed else by_key.get(key_of(key)) for key in tidy}
    found = {key: name for key, name in spelt.items() if name is not None}
    renamed = [key for key in tidy if key not in found]
    others = [key for key in typed if key not in found.values() and typed[key] is not None]
    return found | dict(zip(renamed, others, strict=True)) if len(renamed) == len(others) else None


def _aligned(old: list[Any], new: list[Any]) -> Iterator[tuple[int | None, int | None]]:
    """Each old item's position with that of the new one it became; None where there is none."""
    was, now = ([json.dumps(item, sort_keys=True) for item in items] for items in (old, new))
    for _, i, old_end, j, new_end in SequenceMatcher(None, was, now, autojunk=False).get_opcodes():
        yield from _paired(old, new, range(i, old_end), range(j, new_end))


def _paired(
    old: list[Any], new: list[Any], olds: range, news: range
) -> Iterator[tuple[int | None, int | None]]:
    if len(olds) == len(news):
        yield from zip(olds, news, strict=True)
    elif not 0 < len(olds) * len(news) <= _MOST_PAIRS:
        yield from ((i, None) for i in olds)
        yield from ((None, j) for j in news)
    else:
        i, j = max(product(olds, news), key=lambda pair: _shared(old[pair[0]], new[pair[1]]))
        yield from _paired(old, new, range(olds.start, i), range(news.start, j))
        yield i, j
        yield from _paired(old, new, range(i + 1, olds.stop), range(j + 1, news.stop))


def _shared(old: Any, new: Any) -> int:
    if isinstance(old, dict) and isinstance(new, dict):
        return sum(new.get(key) == value for key, value in old.items())
    return 0


def _afresh(data: dict[str, Any], comments: list[str]) -> str:
    return "\n".join([*comments, *(_entry(key, value, 0) for key, value in data.items())]) + "\n"


def _inline(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_inline(k)}: {_inline(v)}" for k, v in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_inline, value)) + "]"
    if value is None:
        return "null"
    if _PLAIN.fullmatch(value):
        return str(value)
    return json.dumps(value, ensure_ascii=not re.sub("[\n\t]", "", value).isprintable())


def _entry(key: str | None, value: Any, column: int) -> str:
    """A line of a mapping, or with no key of a list, that starts at `column`."""
    head, inline = "-" if key is None else f"{_inline(key)}:", _inline(value)
    is_short = "{" not in inline[1:] and column + len(head) + len(inline) < _WIDTH
    if is_short or not value or isinstance(value, str):
        return f"{head} {inline}"
    members = value.items() if isinstance(value, dict) else ((None, item) for item in value)
    below = "\n" + " " * (column + 2)
    lines = below.join(_entry(name, member, column + 2) for name, member in members)
    return head + (" " if key is None else below) + lines


@dataclass
class _Node:
    start: int
    end: int
    kind: type | None = None
    """dict, list, or None for a single value."""
    is_block: bool = False
    has_alias: bool = False
    members: list["_Member"] = field(default_factory=list)


@dataclass
class _Member:
    key: str | None
    start: int
    """Of its key, or of its dash."""
    value: _Node


class _Source:
    """A text, with the place of each value and comment in it."""

    def __init__(self, text: str) -> None:
        self.text, self.expands_aliases = text, False
        parsed = list(YAML(typ="safe", pure=True).parse(text))
        masked = list(text)
        for event in parsed:
            if isinstance(event, events.ScalarEvent):
                start, end = self._span(event)
                # The line that opens a block of text may end in a comment.
                start = self._line_end(start) if event.style in ("|", ">") else start
                masked[start:end] = "x" * (end - start)
        self._outside_values = "".join(masked)
        self._marks = _COMMENT.sub(lambda found: " " * len(found[0]), self._outside_values)
        self._events = iter(parsed[2:])
        self.root = self._node(next(self._events))

    def comments(self, start: int, end: int) -> list[str]:
        return [found[0] for found in _COMMENT.finditer(self._outside_values, start, end)]

    def holding(self, old: Any, new: Any) -> str:
        self._homeless: list[str] = []
        edited = self._edited(self.root, old, new) or _inline(new)
        above = "".join(f"{comment}\n" for comment in self._homeless)
        return above + self.text[: self.root.start] + edited + self.text[self.root.end :]

    def _span(self, event: Any) -> tuple[int, int]:
        start, end = event.start_mark.index, event.end_mark.index
        return start, start + len(self.text[start:end].rstrip())

    def _line_end(self, index: int) -> int:
        return len(self.text) if (end := self.text.find("\n", index)) < 0 else end

    def _node(self, event: Any) -> _Node:
        if not isinstance(event, events.CollectionStartEvent):
            return _Node(*self._span(event), has_alias=isinstance(event, events.AliasEvent))
        kind = dict if isinstance(event, events.MappingStartEvent) else list
        node = _Node(event.start_mark.index, 0, kind, is_block=not event.flow_style)
        while not isinstance(inner := next(self._events), events.CollectionEndEvent):
            (self._read_entry if kind is dict else self._read_item)(node, inner)
        node.end = inner.end_mark.index if inner.end_mark else 0
        if node.is_block:
            node.start = node.members[0].start
            node.end = self._line_end(node.members[-1].value.end)
        node.has_alias = any(member.value.has_alias for member in node.members)
        return node

    def _read_item(self, holder: _Node, event: Any) -> None:
        start = event.start_mark.index
        dash = self._marks.rfind("-", 0, start) if holder.is_block else start
        holder.members.append(_Member(None, dash, self._node(event)))

    def _read_entry(self, holder: _Node, key: Any) -> None:
        (start, end), value = self._span(key), self._node(next(self._events))
        if value.start == value.end:
            last = holder.members[-1].value if holder.members else None
            if last and key.value.isdigit() and self.text[last.end : start] == ",":
                last.end = end  # The decimals of {thickness: 0,45}.
                return
            value.start = value.end = end + self._marks[end:].lstrip(" ").startswith(":")
        holder.members.append(_Member(key.value, start, value))

    def _edited(self, node: _Node, old: Any, new: Any) -> str | None:
        """None if the value has to be written anew."""
        if old == new and not (self.expands_aliases and node.has_alias):
            return self.text[node.start : node.end]
        if node.kind is None or not isinstance(new, node.kind) or not new:
            return None
        return (self._edited_block if node.is_block else self._edited_inline)(node, old, new)

    def _fates(
        self, node: _Node, old: Any, new: Any
    ) -> Iterator[tuple[_Member | None, str | None, list[Any]]]:
        """Each member with its key, and its old and new value. One added or removed has fewer."""
        if node.kind is list:
            for i, j in _aligned(old, new):
                values = [] if j is None else [new[j]] if i is None else [old[i], new[j]]
                yield None if i is None else node.members[i], None, values
            return
        for member in node.members:
            key = member.key
            if key in old:
                yield member, key, [old[key], new[key]] if key in new else []
            else:  # The merge key, <<.
                yield member, key, [] if self.expands_aliases else [None, None]
        written = {member.key for member in node.members}
        for key, value in new.items():
            if key not in written and (self.expands_aliases or old.get(key, ()) != value):
                yield None, key, [value]

    def _edited_block(self, node: _Node, old: Any, new: Any) -> str:
        column = node.start - self.text.rfind("\n", 0, node.start) - 1
        below, parts, position = "\n" + " " * column, [], node.start
        for member, key, values in self._fates(node, old, new):
            if member is None:
                parts.append(below + _entry(key, values[0], column))
                continue
            lead = self.text[position : member.start] or below
            position = self._line_end(member.value.end)
            if values:
                parts.append(lead + self._edited_entry(member, values[0], values[1], column))
            else:
                left = self.comments(member.start, position)
                parts.append(lead.rpartition("\n")[0] + "".join(below + line for line in left))
        return "".join(parts).lstrip()

    def _edited_entry(self, member: _Member, old: Any, new: Any, column: int) -> str:
        value, end = member.value, self._line_end(member.value.end)
        head, tail = self.text[member.start : value.start], self.text[value.end : end]
        self._homeless, others = [], self._homeless
        edited = self._edited(value, old, new)
        above, self._homeless = self._homeless, others
        has_outgrown = (
            edited is not None
            and "\n" not in edited
            and len(edited) > max(_WIDTH - column - len(head), value.end - value.start + 8)
        )
        if edited is None or has_outgrown:
            above = self.comments(member.start, value.end)
            head, edited = "", _entry(member.key, new, column)
        return ("\n" + " " * column).join([*above, head + edited + tail])

    def _edited_inline(self, node: _Node, old: Any, new: Any) -> str:
        fates, parts = list(self._fates(node, old, new)), []
        for member, key, values in fates:
            head = "" if key is None else f"{_inline(key)}: "
            if member is None:
                parts.append(head + _inline(values[0]))
            elif not values:
                self._homeless += self.comments(member.start, member.value.end)
            elif (edited := self._edited(member.value, *values)) is None:
                self._homeless += self.comments(member.start, member.value.end)
                parts.append(head + _inline(values[1]))
            else:
                parts.append(self.text[member.start : member.value.start] + edited)
        starts = (node.start, *(member.value.end for member in node.members))
        ends = (*(member.start for member in node.members), node.end)
        gaps = list(zip(starts, ends, strict=True))
        if all(member and values for member, _, values in fates):
            between = (self.text[start:end] for start, end in gaps)
            return "".join(gap + part for gap, part in zip(between, [*parts, ""], strict=True))
        self._homeless += [comment for gap in gaps for comment in self.comments(*gap)]
        return ("{{{}}}" if node.kind is dict else "[{}]").format(", ".join(parts))
