"""TREMURI's text models, as far as their layout is known from examples; no manual was at hand."""

import re
from collections import defaultdict
from collections.abc import Container, Iterator
from dataclasses import dataclass
from math import cos, radians, sin
from pathlib import Path

import numpy as np

from tierod.building.description.imported import (
    ImportedBeam,
    ImportedFloor,
    ImportedMaterial,
    ImportedModel,
    ImportedNode,
    ImportedPanel,
)
from tierod.core.arrays import Floats, floats
from tierod.core.errors import InputError, listing
from tierod.core.geometry import figure_within, left_of, rectangle
from tierod.core.phrases import say
from tierod.formats.numbers import parse_number
from tierod.formats.text import MIB, read_text
from tierod.hazard.units import G

_PANELS = ("elementi", "elemento", "macroelemento", "macroelementocalibrato", "elementoopcm3274")
_READ = (
    *_PANELS,
    "pareti",
    "materiali",
    "materialemuratura",
    "nodi2d",
    "nodi3d",
    "traveelastica",
    "solaio",
    "masse",
    "ripartizione",
    "vincoli",
)
_MPA, _KN = 1e-6, G / 1000
_LARGEST_DRIFT = 0.05
_SMALLEST, _LARGEST = 1e-9, 1e15


@dataclass
class _Line:
    where: str
    words: list[str]

    def word(self) -> str:
        if not self.words:
            raise InputError(f"{self.where}: this line is cut short.")
        return self.words.pop(0)

    def number(self) -> float:
        word = self.word()
        value = parse_number(word.rstrip("°º"))
        if value is None:
            raise InputError(f'{self.where}: "{word[:40]}" is not a number.')
        if abs(value) > _LARGEST:
            raise InputError(f"{self.where}: {value:g} is far too large.")
        return radians(value) if word.endswith(("°", "º")) else value

    def numbers(self, count: int) -> list[float]:
        return [self.number() for _ in range(count)]

    def sizes(self, count: int) -> list[float]:
        values = self.numbers(count)
        if min(values) < _SMALLEST:
            raise InputError(f"{self.where}: a size or a modulus here is not above zero.")
        return values

    def mass(self) -> float:
        if (value := self.number()) < 0:
            raise InputError(f"{self.where}: a mass is below zero.")
        return value

    def one_of(self, known: Container[int], what: str) -> int:
        name = int(self.number())
        if name not in known:
            raise InputError(f"{self.where}: there is no {what} {name}.")
        return name

    def direction(self) -> Floats:
        angle = self.number()
        return floats([cos(angle), sin(angle)]).round(15)


def read_tremuri(path: Path) -> ImportedModel:
    blocks = _blocks(path)
    if not blocks["pareti"] or not any(blocks[name] for name in _PANELS):
        raise InputError(f"{path} is no TREMURI model: it has no /pareti, or no panels.")
    reader = _Reader(blocks)
    panels = [reader.panel(line) for name in _PANELS for line in blocks[name]]
    beams = [reader.beam(line) for line in blocks["traveelastica"]]
    floors = [reader.floor(line) for line in blocks["solaio"]]
    added: dict[int, float] = defaultdict(float)
    for line in blocks["masse"]:
        name = line.one_of(reader.nodes, "node")
        added[name] += line.mass() * _KN
    carriers = {
        line.one_of(reader.nodes, "node"): (
            line.one_of(reader.corners, "3D node"),
            line.one_of(reader.corners, "3D node"),
        )
        for line in blocks["ripartizione"]
    }
    fixed = frozenset(reader.support(line) for line in blocks["vincoli"])
    if not fixed:
        raise InputError(f"{path} has no /vincoli, so nothing holds the model up.")

    remarks = [
        say(
            "Panels follow tierod's own law, with the file's moduli and strengths; the parameters "
            "of TREMURI's macroelement are left out."
        ),
        say(
            "Blocks left out: {blocks}.",
            blocks=listing((f"/{name}" for name in blocks if name not in (*_READ, "fine")), most=40)
            or "–",
        ),
    ]
    if any(panel.material.drifts is None for panel in panels):
        remarks.append(
            say("Where the file sets no drift limit under 5 %, the code's limits apply.")
        )
    held = {*reader.corners, *carriers, *fixed}
    if loose := [name for name in reader.nodes if name not in held]:
        remarks.append(
            say(
                "Nodes whose mass no other carries out of their plane: {nodes}.",
                nodes=listing(loose),
            )
        )
    return ImportedModel(
        reader.walls, reader.nodes, panels, beams, floors, added, carriers, fixed, remarks
    )


def _blocks(path: Path) -> dict[str, list[_Line]]:
    blocks: dict[str, list[_Line]] = defaultdict(list)
    current = None
    for number, text in enumerate(read_text(path, 64 * MIB).text.split("\n"), 1):
        words = text.partition("!")[0].replace("|", " ").split()
        if words and words[0].startswith("/"):
            current = blocks[words[0][1:].lower()]
        elif words and current is not None:
            current.append(_Line(f"{path}, line {number}", words))
    return blocks


def _check_numbered_once(lines: list[_Line], what: str) -> None:
    seen = set()
    for line in lines:
        name = int(_Line(line.where, line.words[:1]).number())
        if name in seen:
            raise InputError(f"{line.where}: {what} {name} is given twice.")
        seen.add(name)


class _Reader:
    def __init__(self, blocks: dict[str, list[_Line]]) -> None:
        _check_numbered_once(blocks["pareti"], "wall")
        _check_numbered_once(blocks["materiali"] + blocks["materialemuratura"], "material")
        _check_numbered_once(blocks["nodi2d"] + blocks["nodi3d"], "node")
        self.walls = {
            int(line.number()): (floats(line.numbers(2)), line.direction())
            for line in blocks["pareti"]
        }
        self.materials = {
            int(line.number()): _material(line, False) for line in blocks["materiali"]
        }
        self.materials |= {
            int(line.number()): _material(line, True) for line in blocks["materialemuratura"]
        }
        self.corners = {int(line.number()): self._corner(line) for line in blocks["nodi3d"]}
        self.nodes = {
            int(line.number()): self._in_wall(line) for line in blocks["nodi2d"]
        } | self.corners
        self.nodes_by_wall: dict[int, set[int]] = defaultdict(set)
        for name, node in self.nodes.items():
            for wall in node.walls:
                self.nodes_by_wall[wall].add(name)

    def _in_wall(self, line: _Line) -> ImportedNode:
        wall, (s, z) = line.one_of(self.walls, "wall"), line.numbers(2)
        origin, along = self.walls[wall]
        shapes = list(_shapes(line))
        return ImportedNode(
            (wall,),
            origin + s * along,
            z,
            sum(w for w, _ in shapes),
            [(wall, box) for _, box in shapes],
        )

    def _corner(self, line: _Line) -> ImportedNode:
        walls = tuple(line.one_of(self.walls, "wall") for _ in range(int(line.number())))
        normals = floats([left_of(self.walls[wall][1]) for wall in walls])
        if len(walls) < 2 or np.linalg.matrix_rank(normals, 1e-3) < 2:
            raise InputError(f"{line.where}: this node's walls do not cross.")
        point = np.linalg.lstsq(
            normals, [n @ self.walls[w][0] for n, w in zip(normals, walls, strict=True)]
        )[0]
        z, shapes = line.number(), list(_shapes(line))
        # Which wall each shape lies in matters only to the drawing, which leaves them out.
        return ImportedNode(walls, point, z, sum(weight for weight, _ in shapes), [])

    def _ends(self, line: _Line) -> tuple[int, tuple[int, int]]:
        line.word()
        wall = line.one_of(self.walls, "wall")
        own = self.nodes_by_wall[wall]
        first, second = (line.one_of(own, f"node of wall {wall} numbered") for _ in range(2))
        if first == second:
            raise InputError(f"{line.where}: this member starts and ends at one node.")
        return wall, (first, second)

    def panel(self, line: _Line) -> ImportedPanel:
        (wall, nodes), (s, z), (width, length, thickness) = (
            self._ends(line),
            line.numbers(2),
            line.sizes(3),
        )
        material = self.materials[line.one_of(self.materials, "material")]
        if material.fm <= 0 or max(material.tau0, material.fv0) <= 0:
            raise InputError(f"{line.where}: this panel's material has no strength.")
        return ImportedPanel(
            wall, nodes, (s, z), width, length, thickness, material, line.number() == 0
        )

    def beam(self, line: _Line) -> ImportedBeam:
        wall, nodes = self._ends(line)
        material, (area,), inertia = (
            self.materials[line.one_of(self.materials, "material")],
            line.sizes(1),
            line.number(),
        )
        offsets = floats(line.numbers(6)[2:] if len(line.words) >= 6 else [0] * 4).reshape(2, 2)
        return ImportedBeam(wall, nodes, material, area, inertia, offsets)

    def floor(self, line: _Line) -> ImportedFloor:
        line.word()
        nodes = tuple(dict.fromkeys(line.one_of({0, *self.corners}, "3D node") for _ in range(4)))
        corners = tuple(name for name in nodes if name)
        if len(corners) < 3:
            raise InputError(f"{line.where}: a floor needs three or four different nodes.")
        (thickness, e1), (e2, _), (g,) = line.sizes(2), line.numbers(2), line.sizes(1)
        return ImportedFloor(corners, thickness, (e1 * _MPA, e2 * _MPA, g * _MPA), line.direction())

    def support(self, line: _Line) -> int:
        name = line.one_of(self.nodes, "node")
        if any(flag.lower() != "v" for flag in line.words):
            raise InputError(
                f"{line.where}: tierod takes only supports that are fixed in every way."
            )
        return name


def _material(line: _Line, is_masonry_block: bool) -> ImportedMaterial:
    (e, g), density = (value * _MPA for value in line.sizes(2)), line.mass()
    # Further columns tune TREMURI's own macroelement.
    rest = line.numbers(min(len(line.words), 13 if is_masonry_block else 7)) + [0.0] * 13
    if is_masonry_block:
        fm, _, cohesion, friction = rest[:4]
        is_sliding, drifts = True, rest[11:13]
    else:
        fm, cohesion, _, criterion, *drifts, friction = rest[:7]
        is_sliding = criterion != 0
    tau0, fv0 = (0, cohesion * _MPA) if is_sliding else (cohesion * _MPA, 0)
    limits = (drifts[0], drifts[1]) if 0 < min(drifts) <= max(drifts) < _LARGEST_DRIFT else None
    return ImportedMaterial(e, g, density * _KN, fm * _MPA, tau0, fv0, friction, limits)


def _shapes(line: _Line) -> Iterator[tuple[float, tuple[float, float, float, float]]]:
    """The weight and the bounds of each rigid part that the rest of a node's line gives."""
    while line.words:
        kind = line.word().upper()
        if kind == "N":
            continue
        if not re.fullmatch("R|P[1-4]?", kind):
            raise InputError(f'{line.where}: "{kind[:40]}" is no shape of a node.')
        density, thickness = line.mass(), line.number()
        if kind == "R":
            left, right, up, down = map(abs, line.numbers(4))
            corners = rectangle(-left, -down, right, up)
        else:
            corners = floats(line.numbers(8)).reshape(4, 2)
        if np.ptp(corners, axis=0).min() > 0:
            (s0, z0), (s1, z1) = corners.min(axis=0), corners.max(axis=0)
            yield figure_within(corners).area * thickness * density * _KN, (s0, z0, s1, z1)
