"""A building file's text in the newest format, with its comments and its layout kept."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from ruamel.yaml.error import YAMLError

from tierod.core.errors import InputError
from tierod.core.spec import key_of
from tierod.formats.yaml_edit import as_read, rewritten
from tierod.formats.yaml_file import parse_yaml
from tierod.formats.yaml_layout import Entry, MappingText, comments, cut, outdented

_DESCRIPTION = ("levels", "walls", "floors")
_KEY = re.compile(r"""("[^"]*"|'[^']*'|[^:]*)\s*:""")


@dataclass(frozen=True)
class UpgradedText:
    text: str
    keeps_layout: bool


def upgraded_text(text: str, wanted: dict[str, Any]) -> UpgradedText:
    """The text of a file of format 1, edited until it reads as `wanted`, its data in format 2.

    Where moving lines cannot do that, as when an alias would come before its anchor, what
    changes is written afresh; the comments stay.
    """
    keeps_lv3 = any(key_of(key) == "lv3" for key in wanted)
    for description_first in (True, False):
        try:
            edited = _edited(text, keeps_lv3, description_first)
        except YAMLError:
            continue
        if reads_as(edited, wanted) and Counter(comments(edited)) == Counter(comments(text)):
            return UpgradedText(edited, keeps_layout=True)
    return UpgradedText(rewritten(text, wanted), keeps_layout=False)


def reads_as(text: str, wanted: dict[str, Any]) -> bool:
    try:
        return _comparable(parse_yaml(text, "").data) == _comparable(as_read(wanted))
    except InputError:
        return False


def _comparable(data: dict[str, Any]) -> dict[str, Any]:
    """A key left blank says nothing."""
    return {key_of(key): value for key, value in data.items() if value is not None}


def _edited(text: str, keeps_lv3: bool, description_first: bool) -> str:
    top = cut(text)
    if top is None or not top.entries:
        return text
    entries = []
    for entry in _with_format(top):
        is_lv3 = key_of(entry.key) == "lv3"
        entries += _lifted(entry, top, keeps_lv3, description_first) if is_lv3 else [entry]
    return _joined(replace(top, entries=entries))


def _with_format(top: MappingText) -> list[Entry]:
    entries = list(top.entries)
    for i, entry in enumerate(entries):
        if key_of(entry.key) == "format":
            entries[i] = replace(entry, body=re.sub(r"""1(\.0)?(?=["']?$)""", "2", entry.body))
            return entries
    first, *others = entries
    body = '"format": 2' if first.body.startswith('"') else "format: 2"
    return [Entry("format", first.above, body), replace(first, above=_spacing(top)), *others]


def _spacing(mapping: MappingText) -> str:
    """What goes before a new key: a line of its own, unless the others share theirs."""
    if mapping.in_braces and not any("\n" in entry.above for entry in mapping.entries):
        return " "
    return "\n" + " " * mapping.column


def _lifted(lv3: Entry, top: MappingText, keeps_lv3: bool, description_first: bool) -> list[Entry]:
    """The entries that take the place of lv3: its description, and what is left of it."""
    # The key may stand between braces, where its value needs no indent and its colon no space.
    wrapped = "{" + lv3.body + lv3.after + "\n}" if top.in_braces else lv3.body + lv3.after
    inner = cut(wrapped, top.column, within=True)
    if inner is None:
        return [lv3]
    if top.in_braces:
        inner = replace(inner, opening=inner.opening[1:], closing=inner.closing[:-2])
    moved = [_at_top(e, inner, top) for e in inner.entries if key_of(e.key) in _DESCRIPTION]
    if not moved:
        return [lv3]
    kept = [entry for entry in inner.entries if key_of(entry.key) not in _DESCRIPTION]
    rest = [_with_entries(lv3, inner, kept)] if kept else []
    if not kept:
        beside_key = "".join(re.findall(r"[ \t]*#.*|\n", inner.opening))
        left = ""
        for comment in re.findall(r"\s*#.*", inner.closing):
            left = _followed(left, comment, top)
        below = outdented(left, inner.column - top.column)
        if keeps_lv3:
            key = lv3.body[: lv3.body.index(":") + 1]
            rest = [Entry(lv3.key, "", f"{key} {{}}", _followed(beside_key, below, top))]
        else:
            own_line = f"\n{' ' * top.column}{beside_key.strip()}" if "#" in beside_key else ""
            moved[0] = replace(moved[0], above=_followed(own_line, moved[0].above, top))
            moved[-1] = replace(moved[-1], after=_followed(moved[-1].after, below, top))
    rest = [replace(entry, above=_spacing(top)) for entry in rest]
    first, *others = moved + rest if description_first else rest + moved
    return [replace(first, above=_stacked(lv3.above, first.above)), *others]


def _at_top(entry: Entry, inner: MappingText, top: MappingText) -> Entry:
    if "\n" in entry.above:
        entry = entry.outdented(inner.column - top.column)
    above = entry.above[: max(entry.above.rfind("\n"), 0)]
    body = entry.body
    if inner.in_braces and not top.in_braces:
        body = re.sub(rf"\A{_KEY.pattern}(?=\S)", r"\1: ", body)
    return replace(entry, above=above + _spacing(top), body=body)


def _with_entries(lv3: Entry, inner: MappingText, kept: Sequence[Entry]) -> Entry:
    """lv3 with only these entries."""
    if "\n" not in kept[0].above:
        kept = [replace(kept[0], above=""), *kept[1:]]
    end = re.search(r"\A(?:\s*#.*)*\s*\}" if inner.in_braces else r"\A", inner.closing)
    brace, after = (end[0], inner.closing[end.end() :]) if end else (inner.closing, "")
    return Entry(lv3.key, "", _joined(replace(inner, entries=kept, closing=brace)), after)


def _stacked(outer: str, inner: str) -> str:
    """What stood above lv3, then what stood above its first key."""
    if "#" not in inner and inner.count("\n") < 2:
        return outer
    return outer.rstrip(" ").removesuffix("\n") + inner if "\n" in outer else outer + inner


def _joined(mapping: MappingText) -> str:
    entries, before = [], mapping.opening
    for entry in mapping.entries:
        entries.append(replace(entry, above=_clear_of(before, entry.above, mapping)))
        before = entry.after
    closing = mapping.closing and _clear_of(before, mapping.closing, mapping)
    return replace(mapping, entries=entries, closing=closing).text()


def _followed(first: str, second: str, mapping: MappingText) -> str:
    return first + (second and _clear_of(first, second, mapping))


def _clear_of(before: str, text: str, mapping: MappingText) -> str:
    """The text, on a new line if a comment that ends `before` would swallow it."""
    if "#" not in before.rpartition("\n")[2] or text.startswith("\n"):
        return text
    return "\n" + " " * mapping.column + text.lstrip(" ")
