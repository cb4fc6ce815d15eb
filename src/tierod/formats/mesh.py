"""Solid meshes from Gmsh, Abaqus and VTK files, through meshio."""

import io
import re
from codecs import BOM_UTF8, BOM_UTF16_BE, BOM_UTF16_LE
from collections import defaultdict
from collections.abc import Iterator
from contextlib import redirect_stderr
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from tierod.building.solid.mesh import MOST_ELEMENTS, Mesh, signed_volumes
from tierod.building.solid.shapes import SHAPES
from tierod.core.arrays import Floats, Ints, floats
from tierod.core.errors import InputError, listing
from tierod.core.extras import require
from tierod.core.phrases import say
from tierod.formats.abaqus import tidy_abaqus
from tierod.formats.text import MIB, check_readable, read_text

MAX_BYTES = 500 * MIB
FORMATS = {".msh": "Gmsh", ".inp": "Abaqus", ".vtk": "VTK", ".vtu": "VTK"}


def read_mesh(path: Path) -> Mesh:
    """Its solid elements. Faces, lines and points serve only to name sets of nodes."""
    require("solid", "meshio")
    if path.suffix.lower() not in FORMATS:
        raise InputError(f"{path}: a mesh ends in {listing(FORMATS)}.")
    check_readable(path, MAX_BYTES)
    try:
        with redirect_stderr(io.StringIO()):
            return _abaqus(path) if path.suffix.lower() == ".inp" else _solid(_parsed(path), path)
    except InputError:
        raise
    except Exception as error:  # meshio lets every kind of error through.
        detail = f" ({type(error).__name__}: {str(error)[:100]})" if str(error) else ""
        raise InputError(
            f"{path} cannot be read as a mesh of {FORMATS[path.suffix.lower()]}{detail}. It may be "
            "cut short or edited; export it again."
        ) from None


def _parsed(path: Path) -> Any:
    """`meshio.read` would end the whole program on a fault."""
    import meshio

    readers = {".msh": meshio.gmsh, ".vtk": meshio.vtk, ".vtu": meshio.vtu}
    with path.open("rb") as file:
        is_marked = file.read(3).startswith((BOM_UTF8, BOM_UTF16_LE, BOM_UTF16_BE))
    with TemporaryDirectory() as folder:
        plain = Path(folder) / path.name if is_marked else path
        if is_marked:
            plain.write_bytes(read_text(path, MAX_BYTES).utf8)
        return readers[path.suffix.lower()].read(str(plain))


def _abaqus(path: Path) -> Mesh:
    import meshio

    text, regions, sets, others = tidy_abaqus(read_text(path, MAX_BYTES).text, str(path))
    found = meshio.abaqus.read(io.StringIO(text))
    ends = np.cumsum([0, *map(len, found.cells)])
    found.point_sets = sets
    found.cell_sets = {
        name: [own[(own >= a) & (own < b)] - a for a, b in pairwise(ends)]
        for name, own in regions.items()
    }
    remark = say(
        "The mesh's elements of type {types} are not solids, and are left out.",
        types=listing(dict.fromkeys(others)),
    )
    return replace(_solid(found, path), remarks=(remark,) * bool(others))


def _solid(found: Any, path: Path) -> Mesh:
    blocks = defaultdict(list)
    for number, block in enumerate(found.cells):
        if block.dim == 3:
            blocks[re.sub(r"\d+$", "", block.type)].append(number)
    _check_kinds(found, set(blocks), path)
    cells = {
        kind: np.vstack([found.cells[n].data[:, : SHAPES[kind].corners] for n in numbers])
        for kind, numbers in blocks.items()
    }
    order = [number for numbers in blocks.values() for number in numbers]
    sizes = [len(found.cells[number]) for number in order]
    if sum(sizes) > MOST_ELEMENTS:
        raise InputError(f"{path} has {sum(sizes):,} elements; the limit is {MOST_ELEMENTS:,}.")
    used = np.unique(np.concatenate([nodes.ravel() for nodes in cells.values()]))
    points = floats(found.points)[used]
    if used[0] < 0 or points.shape[1] != 3 or not np.isfinite(points).all():
        raise InputError(f"{path}: an element has a node that is missing, or has no x, y and z.")
    cells = {kind: np.searchsorted(used, nodes) for kind, nodes in cells.items()}
    _check_distinct(cells, path)
    if "wedge" in cells and path.suffix.lower().startswith(".vt"):
        cells["wedge"] = _upright(points, cells["wedge"])
    firsts = dict(zip(order, np.cumsum([0, *sizes]), strict=False))
    regions, sets = defaultdict(list), defaultdict(list)
    for name, number, rows in _groups(found):
        sets[name].append(found.cells[number].data[rows].ravel())
        if number in firsts:
            regions[name].append(firsts[number] + rows)
    sets.update({name: [nodes] for name, nodes in found.point_sets.items()})
    is_curved = any(found.cells[number].type not in SHAPES for number in order)
    remark = say("The mesh's mid-side nodes are left out, so its curved edges become straight.")
    return Mesh(
        points,
        cells,
        {name: np.concatenate(parts) for name, parts in regions.items()},
        {n: np.flatnonzero(np.isin(used, np.concatenate(parts))) for n, parts in sets.items()},
        (remark,) * is_curved,
    )


def _check_kinds(found: Any, kinds: set[str], path: Path) -> None:
    if not kinds:
        held = listing(dict.fromkeys(block.type for block in found.cells)) or "nothing"
        raise InputError(
            f"{path} has no solid elements, only {held}. Mesh the volume; in Gmsh, also put it in "
            "a physical group."
        )
    if others := kinds - set(SHAPES):
        raise InputError(
            f"{path} has elements of the kind {listing(sorted(others))}. Use only tetrahedra, "
            "wedges and hexahedra."
        )


def _check_distinct(cells: dict[str, Ints], path: Path) -> None:
    for nodes in cells.values():
        if repeats := len(nodes) - len(np.unique(np.sort(nodes, axis=1), axis=0)):
            raise InputError(
                f"{path} has {repeats:,} element(s) twice, which would double their weight. In "
                "Gmsh, put each volume in one physical group only."
            )


def _upright(points: Floats, wedges: Ints) -> Ints:
    """Programs that write VTK disagree on which way round a wedge goes."""
    mirrored = wedges[:, [0, 2, 1, 3, 5, 4]]
    return mirrored if (signed_volumes(points, "wedge", mirrored) > 0).all() else wedges


def _groups(found: Any) -> Iterator[tuple[str, int, Ints]]:
    """Each name, with a block and its rows there. A numbered group goes by its number too."""
    for name, parts in found.cell_sets.items():
        if not name.startswith("gmsh:"):
            listed = (np.asarray([] if part is None else part, np.int64) for part in parts)
            yield from ((name, number, own) for number, own in enumerate(listed) if len(own))
    names = {tuple(v): name for name, v in found.field_data.items() if np.shape(v) == (2,)}
    tagged = [
        key
        for key, parts in found.cell_data.items()
        if key != "gmsh:geometrical"
        and all(p.dtype.kind in "iu" and p.size == len(p) for p in parts)
    ]
    for key in tagged:
        prefix = "" if key == "gmsh:physical" or len(tagged) == 1 else f"{key} "
        for number, tags in enumerate(found.cell_data[key]):
            values = np.unique(tags)
            # More values than this are the elements' own numbers.
            for tag in values if len(values) <= 500 else ():
                rows = np.flatnonzero(tags.ravel() == tag)
                yield f"{prefix}{tag}", number, rows
                if name := names.get((tag, found.cells[number].dim)):
                    yield name, number, rows
