"""A building file of any format, as data of the newest one."""

from dataclasses import replace
from typing import Any

from tierod.core.spec import key_of
from tierod.formats.yaml_file import Document, Place

FORMAT = 2
_DESCRIPTION = ("levels", "walls", "floors")


def upgraded(document: Document) -> Document:
    """Format 1 held the levels, walls and floors under `lv3`. Each value keeps its line."""
    document.check_format(FORMAT)
    data, own = dict(document.data), _key(document.data, "format") or "format"
    is_newest = str(data.get(own)).removesuffix(".0") == str(FORMAT)
    lv3 = _key(data, "lv3") or ""
    frame = data.get(lv3) if isinstance(data.get(lv3), dict) else {}
    assert frame is not None
    moved = {key: value for key, value in frame.items() if key_of(key) in _DESCRIPTION}
    for key in moved:
        if is_newest or _key(data, key_of(key)):
            text = f"in format {FORMAT}, `{key}` stands at the top of the file, and not under lv3."
            raise document.error((lv3, key), text)
    if is_newest:
        return document
    data |= {own: str(FORMAT), **moved}
    if moved:
        data[lv3] = {key: value for key, value in frame.items() if key not in moved}
        # Floors bring the frame by themselves; without them it is asked for by name.
        if not data[lv3] and moved.get(_key(moved, "floors") or ""):
            del data[lv3]

    def lifted(place: Place) -> Place:
        return place[1:] if place[:1] == (lv3,) and place[1:2] and place[1] in moved else place

    return replace(document, data=data, lines={lifted(p): n for p, n in document.lines.items()})


def _key(data: dict[str, Any], name: str) -> str | None:
    """As it was typed."""
    return next((key for key in data if key_of(key) == name), None)
