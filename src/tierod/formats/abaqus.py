"""An Abaqus input file cut down to what meshio reads rightly, and the sets that it names.

meshio keeps only the last block of nodes, pairs sets with the wrong blocks, lacks most variants of
the solid elements, and opens whatever file an *INCLUDE names.
"""

import re
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from tierod.core.arrays import Ints
from tierod.core.errors import InputError

_NODES_OF = re.compile(r"C3D(4|6|8|10|15|20)[A-Z]*")
_CORNERS = {4: 4, 6: 6, 8: 8, 10: 4, 15: 6, 20: 8}
_MOST_IN_A_SET = 5_000_000

Card = tuple[str, dict[str, str], list[list[str]]]
Sets = dict[str, Ints]


def tidy_abaqus(text: str, source: str) -> tuple[str, Sets, Sets, list[str]]:
    """The nodes and solids alone; their sets, by place in that text; and the types left out."""
    cards = list(_cards(text))
    _check_flat(cards, source)
    nodes, elements = list[list[str]](), list[str]()
    numbers, others = list[int](), list[str]()
    members: dict[str, dict[str, list[int]]] = {k: defaultdict(list) for k in ("NSET", "ELSET")}
    for keyword, options, rows in cards:
        if keyword == "ELEMENT" and not options.get("TYPE", "C3D").upper().startswith("C3D"):
            others.append(options["TYPE"][:20])
        elif keyword == "ELEMENT":
            corners, rows = _elements(options.get("TYPE", ""), rows, source)
            elements += [f"*ELEMENT, TYPE=C3D{corners}", *map(",".join, rows)]
            numbers += [int(row[0]) for row in rows]
        elif keyword == "NODE":
            if odd := next((row for row in rows if len(row) != 4), None):
                raise InputError(f"{source}: node {odd[0][:20]} should have x, y and z only.")
            nodes += rows
        kind = {"NODE": "NSET", "ELEMENT": "ELSET"}.get(keyword, keyword)
        if kind in members and kind in options:
            listed = [[row[0]] for row in rows] if kind != keyword else rows
            members[kind][options[kind]] += _members(listed, options, members[kind], source)
    labels = [int(row[0]) for row in nodes]
    if len(set(labels)) < len(labels):
        raise InputError(f"{source}: two nodes have the same number.")
    if not (nodes and numbers):
        raise InputError(f"{source} needs a *NODE block, and solid elements such as C3D8.")
    regions, sets = (
        {name: np.flatnonzero(np.isin(known, own)) for name, own in members[kind].items()}
        for kind, known in (("ELSET", np.array(numbers)), ("NSET", np.array(labels)))
    )
    return (
        "\n".join(["*NODE", *map(",".join, nodes), *elements, ""]),
        {n: r for n, r in regions.items() if len(r)},
        sets,
        others,
    )


def _cards(text: str) -> Iterator[Card]:
    lines = (line.strip() for line in text.splitlines())
    kept = "\n".join(line for line in lines if line.strip(",") and not line.startswith("**"))
    for card in f"\n{kept}".split("\n*")[1:]:
        heading, *body = card.split("\n")
        keyword, *pairs = (part.partition("=") for part in heading.split(","))
        options = {key.strip().upper(): value.strip(' "') for key, _, value in pairs}
        rows = [[cell.strip() for cell in line.split(",") if cell.strip()] for line in body]
        yield keyword[0].strip().upper(), options, rows


def _check_flat(cards: list[Card], source: str) -> None:
    placed = [rows for keyword, _, rows in cards if keyword == "INSTANCE"]
    is_spread = any(
        "INPUT" in options or (keyword == "SYSTEM" and rows) for keyword, options, rows in cards
    )
    if is_spread or len(placed) > 1 or any(placed):
        raise InputError(
            f"{source} includes other files, or has moved parts or several instances. Write "
            'one file, with "Do not use parts and assemblies in input files".'
        )


def _elements(kind: str, rows: list[list[str]], source: str) -> tuple[int, list[list[str]]]:
    """Each one's number and corners. A long element runs over several lines."""
    match = _NODES_OF.fullmatch(kind.upper())
    if match is None:
        raise InputError(
            f'{source} has elements of type "{kind[:20]}". Only the solids C3D4, C3D6, C3D8, '
            "C3D10, C3D15 and C3D20 can be analysed."
        )
    count, cells = int(match[1]), [cell for row in rows for cell in row]
    if len(cells) % (count + 1):
        raise InputError(f"{source}: an element of type {kind} does not have {count} nodes.")
    corners = _CORNERS[count]
    return corners, [cells[i : i + corners + 1] for i in range(0, len(cells), count + 1)]


def _members(
    rows: list[list[str]], options: dict[str, str], known: dict[str, list[int]], source: str
) -> list[int]:
    found = set[int]()
    by_name = {name.upper(): own for name, own in known.items()}
    for row in rows:
        if "GENERATE" in options:
            span = range(int(row[0]), int(row[1]) + 1, int(row[2]) if row[2:] else 1)
            if len(span) + len(found) > _MOST_IN_A_SET:
                raise InputError(f"{source}: a set has over {_MOST_IN_A_SET:,} members.")
            found.update(span)
        else:
            for cell in row:
                found.update([int(cell)] if cell.isdigit() else by_name[cell.upper()])
    return list(found)
