"""Mesh the invented three-aisled church of the examples: python tools/make_basilica.py

The facade is at x = 0 and the apse is to the east. Walls are one cell thick, and the benchmark
cuts each cell into several.
"""

from itertools import product
from pathlib import Path

import numpy as np

TARGET = Path(__file__).parents[1] / "src" / "tierod" / "examples" / "basilica.inp"
CELL = 0.7
# In cells: the length, the outer faces of the aisles and of the nave, and three heights.
LENGTH, AISLE, NAVE, EAVES, APSE, TOP = 31, 11, 5, 9, 9, 14
BAY, SPRING, CROWN = 5, 5, 6
CUBE = np.array([(x, y, z) for z in (0, 1) for x, y in ((0, 0), (1, 0), (1, 1), (0, 1))])


def region(i, j, k):
    """What fills a cell, if anything does."""
    side, bay = (j if j >= 0 else -j - 1), i % BAY
    if k >= (TOP if side < NAVE else EAVES):
        return None
    if i == 0:
        door = (side < 2 and k < 5) or (side in (7, 8) and k < 4)
        return None if door or (side < 1 and k in (9, 10, 11)) else "facade"
    if i == LENGTH - 1:
        return None if side < NAVE - 1 and k < APSE - 1 else "walls"
    if side == AISLE - 1:
        return None if bay in (2, 3) and k in (4, 5, 6) else "walls"
    if side == NAVE - 1 and k < CROWN:
        return None if bay else "piers"
    if side == NAVE - 1:
        return None if bay in (2, 3) and k in (10, 11) else "walls"
    return "walls" if side >= NAVE and not bay and k >= CROWN else None


def in_metres(points):
    """The upper courses stretch to follow the slopes of the roofs."""
    x, y, z = points.T
    lean_to = np.interp(abs(y), (NAVE, AISLE - 1), (1.5, 0)) * np.interp(z, (CROWN, EAVES), (0, 1))
    gable = np.interp(abs(y), (0, NAVE - 1), (2, 0)) * np.interp(z, (TOP - 2, TOP), (0, 1))
    return CELL * np.column_stack([x, y, z + lean_to + gable])


def hexahedra(across=1, along=1, up=1):
    """Corners in metres by region, with each cell cut so many times in plan and in height."""
    parts = np.array(list(product(range(across), range(along), range(up))))
    unit = (parts[:, None] + CUBE) / (across, along, up)
    found = {}
    for cell in product(range(LENGTH), range(-AISLE, AISLE), range(TOP)):
        if name := region(*cell):
            found.setdefault(name, []).append(in_metres((unit + cell).reshape(-1, 3)))
    for step, k in product(range(14), range(APSE)):
        if step in (6, 7) and k in (3, 4, 5):
            continue
        turn, inward, z = (unit + np.array([step, 0, k])).reshape(-1, 3).T
        angle, radius = np.pi * (turn / 14 - 0.5), NAVE - inward
        points = in_metres(np.column_stack([0 * z, 0 * z + NAVE - 1, z]))
        points[:, 0] = CELL * (LENGTH + radius * np.cos(angle))
        points[:, 1] = CELL * radius * np.sin(angle)
        found.setdefault("apse", []).append(points)
    return {name: np.vstack(cells).reshape(-1, 8, 3) for name, cells in found.items()}


def haunches():
    """Wedges in the upper corners of the arcades."""
    found = []
    for pier, j, way in product(range(0, LENGTH - 1, BAY), (-NAVE, NAVE - 1), (1, -1)):
        i = pier + (1 if way > 0 else BAY)
        triangle = [(i, SPRING), (i, CROWN), (i + way, CROWN)][::way]
        found.append(in_metres(np.array([(x, y, z) for y in (j, j + 1) for x, z in triangle])))
    return np.array(found)


def merged(blocks):
    """Distinct points, and each block's cells as their numbers."""
    corners = np.vstack([block.reshape(-1, 3) for block in blocks])
    points, numbers = np.unique((corners + 1e-9).round(4), axis=0, return_inverse=True)
    ends = np.cumsum([block.size // 3 for block in blocks])[:-1]
    cells = np.split(numbers.ravel(), ends)
    return points, [c.reshape(block.shape[:2]) for c, block in zip(cells, blocks, strict=True)]


def text():
    blocks = [*hexahedra().items(), ("arches", haunches())]
    points, cells = merged([block for _, block in blocks])
    lines = ["*HEADING", "An invented basilica, from tools/make_basilica.py", "*NODE"]
    lines += [f"{n},{x + 0:g},{y + 0:g},{z + 0:g}" for n, (x, y, z) in enumerate(points, 1)]
    number = 0
    for (name, _), rows in zip(blocks, cells, strict=True):
        lines.append(f"*ELEMENT, TYPE=C3D{rows.shape[1]}, ELSET={name}")
        lines += [",".join(map(str, (n, *row + 1))) for n, row in enumerate(rows, number + 1)]
        number += len(rows)
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    TARGET.write_text(text(), encoding="utf-8", newline="\n")
