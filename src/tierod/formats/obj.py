"""Blocks from a Wavefront OBJ file: each object, or else each group, is one."""

import re
from collections import Counter
from collections.abc import Iterator
from math import isfinite
from pathlib import Path

from tierod.building.blocks.own_blocks import OwnBlocks
from tierod.building.blocks.spec import MOST_BLOCKS
from tierod.core.arrays import Floats, floats
from tierod.core.errors import InputError
from tierod.formats.text import MIB, read_text

MAX_BYTES = 20 * MIB
MOST_FACES = 200
"""Of one block."""
LARGEST = 200.0
"""In m."""
_IGNORED = {"vt", "vn", "vp", "s", "usemtl", "mtllib", "l", "p", "o", "g"}


def read_blocks(path: Path) -> OwnBlocks:
    text = read_text(path, MAX_BYTES).text
    try:
        names, points, objects = _parsed(text)
        return OwnBlocks.checked(names, [[points[face] for face in own] for own in objects])
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _parsed(text: str) -> tuple[list[str], Floats, list[list[list[int]]]]:
    divider = "o" if re.search(r"^[^\S\n]*o(\s|$)", text, re.IGNORECASE | re.MULTILINE) else "g"
    points: list[list[float]] = []
    names, objects = list[str](), list[list[list[int]]]()
    name: str | None = ""
    for number, (keyword, *words) in _statements(text):
        try:
            if keyword == divider:
                name = " ".join(words)
            elif keyword == "v":
                points.append(_point(words))
            elif keyword == "f":
                if name is not None:
                    names.append(name[:100] or f"block {len(names) + 1}")
                    objects.append([])
                    name = None
                objects[-1].append(_face(words, len(points)))
                _check_size(names, objects)
            elif keyword not in _IGNORED:
                raise ValueError(f'"{keyword[:30]}" is no part of a mesh. Export polygons as OBJ')
        except ValueError as error:
            raise InputError(f"line {number}: {error}.") from None
    if not objects:
        raise InputError("it has no faces. Export each block as a mesh of polygons.")
    corners = floats(points)
    if (size := float((corners.max(axis=0) - corners.min(axis=0)).max())) > LARGEST:
        raise InputError(
            f"it is {size:,.0f} m across, and the limit is {LARGEST:g}. Export it in metres."
        )
    return _distinct(names), corners, objects


def _statements(text: str) -> Iterator[tuple[int, list[str]]]:
    """Without comments, and with lines that end in a backslash joined to the next."""
    words: list[str] = []
    for number, line in enumerate(text.split("\n"), 1):
        line = line.partition("#")[0].strip()
        words += line.removesuffix("\\").split()
        if words and not line.endswith("\\"):
            yield number, [words[0].lower(), *words[1:]]
            words = []


def _point(words: list[str]) -> list[float]:
    """Some exporters follow the computer's language, and write a decimal comma."""
    try:
        point = [float(word.replace(",", ".").replace("−", "-")) for word in words[:3]]
    except ValueError:
        point = []
    if len(point) < 3 or not all(map(isfinite, point)):
        raise ValueError(f'a vertex needs three numbers, not "{" ".join(words)[:60]}"')
    return point


def _face(words: list[str], known: int) -> list[int]:
    """Vertices count from 1, or back from the last one."""
    if len(words) < 3 or not all(re.fullmatch(r"-?\d{1,9}(/.*)?", word) for word in words):
        raise ValueError(f'a face needs three or more vertices, not "{" ".join(words)[:60]}"')
    numbers = [int(word.partition("/")[0]) for word in words]
    if wrong := [own for own in numbers if not 0 < abs(own) <= known]:
        raise ValueError(f"there is no vertex {wrong[0]} among the {known} before this line")
    return [own - 1 if own > 0 else known + own for own in numbers]


def _check_size(names: list[str], objects: list[list[list[int]]]) -> None:
    if len(objects) > MOST_BLOCKS:
        raise ValueError(f"the limit is {MOST_BLOCKS:,} blocks. Join some, or assess it in parts")
    if len(objects[-1]) > MOST_FACES:
        raise ValueError(
            f'"{names[-1]}" has over {MOST_FACES} faces. Export each block as an object of its own'
        )


def _distinct(names: list[str]) -> list[str]:
    counts = Counter(names)
    return [name if counts[name] == 1 else f"{name} ({i})" for i, name in enumerate(names, 1)]
