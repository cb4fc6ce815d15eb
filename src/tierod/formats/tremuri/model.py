"""The members, masses, supports and settings of a TREMURI model."""

from collections import defaultdict
from pathlib import Path

import numpy as np
import shapely

from tierod.building.description.imported import (
    ImportedBeam,
    ImportedFloor,
    ImportedMass,
    ImportedModel,
    ImportedPanel,
)
from tierod.core.arrays import Floats, floats
from tierod.core.errors import InputError
from tierod.formats.tremuri import remarks
from tierod.formats.tremuri.blocks import Blocks, Line, read_blocks
from tierod.formats.tremuri.materials import KN, read_materials
from tierod.formats.tremuri.nodes import read_nodes
from tierod.formats.tremuri.restraint import loose_parts

_PANELS = ("elementi", "elemento", "macroelemento", "macroelementocalibrato", "elementoopcm3274")
_READ = (
    *_PANELS,
    *("impostazioni", "pareti", "materiali", "materialemuratura", "nodi2d", "nodi3d"),
    *("traveelastica", "solaio", "masse", "ripartizione", "vincoli", "ad"),
)
_REFUSED = {
    "massedistr": "Give these masses in /masse",
    "travenonlineare": "Give these beams in /traveElastica, if they stay elastic",
    "floors": "Give these floors in /solaio, with 0 for a fourth node",
}
"""Blocks without which the model would be another building, each with its mend."""
_PIER, _SPANDREL, _AT_AN_ANGLE = range(3)
_SQUARE = 1e-3
"""In radians: the most by which a rounded angle misses the upright or the level."""
_LEVEL = 0.01
"""In m."""


def read_tremuri(path: Path) -> ImportedModel:
    blocks = read_blocks(path)
    if not blocks.lines("pareti") or not blocks.lines(*_PANELS):
        raise InputError(f"{path} is no TREMURI model: it has no /pareti, or no panels.")
    for name, mend in _REFUSED.items():
        for line in blocks.lines(name):
            raise line.fault(f"tierod cannot read /{name}, nor do without it. {mend}")
    if not blocks.lines("vincoli"):
        raise InputError(f"{path} has no /vincoli, so nothing holds the model up.")
    model = _Reader(blocks).model()
    if causes := list(loose_parts(model)):
        raise InputError(f"{path}: {' '.join(causes)}")
    return model


class _Reader:
    def __init__(self, blocks: Blocks) -> None:
        self.blocks, self.noted = blocks, remarks.Remarks()
        self.noted.add(remarks.BLOCKS, *(f"/{name}" for name in blocks.bodies if name not in _READ))
        self.walls = {
            number: (floats(line.numbers(2)), line.direction())
            for number, _, line in blocks.numbered("wall", "pareti")
        }
        self.materials = read_materials(blocks, self.noted)
        self.nodes = read_nodes(blocks, self.walls)
        self.corners = {name for name, node in self.nodes.items() if len(node.walls) > 1}
        self.nodes_by_wall: dict[int, set[int]] = defaultdict(set)
        for name, node in self.nodes.items():
            for wall in node.walls:
                self.nodes_by_wall[wall].add(name)

    def model(self) -> ImportedModel:
        lines = self.blocks.lines
        panels = [self._panel(line) for name in _PANELS for line in lines(name)]
        beams = [self._beam(line) for line in lines("traveelastica")]
        floors = [self._floor(line) for line in lines("solaio")]
        masses = [self._mass(line) for line in lines("masse")]
        carriers = dict(self._carriers(line) for line in lines("ripartizione"))
        fixed = frozenset(self._support(line) for line in lines("vincoli"))
        rayleigh, second_order = self._rayleigh(), self._second_order()

        held = {*self.corners, *carriers, *fixed, *(n for floor in floors for n in floor.nodes)}
        self.noted.add(remarks.UNCARRIED, *(name for name in self.nodes if name not in held))
        ground = min(self.nodes[name].z for name in fixed) + _LEVEL
        low = (name for name, node in self.nodes.items() if node.z < ground)
        self.noted.add(remarks.UNSUPPORTED, *(name for name in low if name not in fixed))
        return ImportedModel(
            self.walls,
            self.nodes,
            panels,
            beams,
            floors,
            masses,
            carriers,
            fixed,
            self.noted.sentences(),
            rayleigh,
            second_order,
        )

    def _ends(self, line: Line) -> tuple[int, tuple[int, int], Floats]:
        """A member's wall, its nodes, and the step in that wall from the first to the second."""
        wall = line.one_of(self.walls, "wall")
        own = self.nodes_by_wall[wall]
        first, second = (line.one_of(own, f"node of wall {wall} numbered") for _ in range(2))
        if first == second:
            raise line.fault("this member starts and ends at one node")
        start, end = self.nodes[first], self.nodes[second]
        step = floats([float((end.point - start.point) @ self.walls[wall][1]), end.z - start.z])
        return wall, (first, second), step

    def _panel(self, line: Line) -> ImportedPanel:
        number, (wall, nodes, step) = line.whole(), self._ends(line)
        (s, z), (width, length, thickness) = line.numbers(2), line.sizes(3)
        material = self.materials[line.one_of(self.materials, "material")]
        axis = self._axis(line, number)
        if abs(axis @ step) < 1e-6:
            raise line.fault("this panel's nodes do not lie towards its two ends; check its type")
        panel = ImportedPanel(
            number,
            wall,
            nodes,
            (s, z),
            axis * np.sign(axis @ step),
            width,
            length,
            thickness,
            material,
        )
        if min(material.e, material.g) <= 0:
            raise line.fault("this panel's material needs E and G above zero")
        if min(material.fm, material.tau0 + material.fv0 + panel.is_pier * material.friction) <= 0:
            raise line.fault("this panel's material has no strength")
        return panel

    def _axis(self, line: Line, number: int) -> Floats:
        kind = line.one_of((_PIER, _SPANDREL, _AT_AN_ANGLE), "type of panel")
        if kind != _AT_AN_ANGLE:
            return floats([0, 1] if kind == _PIER else [1, 0])
        axis = line.direction()
        if np.abs(axis).min() < _SQUARE:
            return axis.round()
        self.noted.add(remarks.INCLINED, number)
        return axis

    def _beam(self, line: Line) -> ImportedBeam:
        number, (wall, nodes, step) = line.whole(), self._ends(line)
        material = self.materials[line.one_of(self.materials, "material")]
        (area,), inertia = line.sizes(1), line.number()
        if inertia < 0 or material.e <= 0:
            raise line.fault("a size or a modulus here is not above zero")
        if any(line.optional(2)):
            self.noted.add(remarks.BEAM_COLUMNS, number)
        offsets = floats(line.numbers(4) if line.words else [0] * 4).reshape(2, 2)
        if np.hypot(*(step + offsets[1] - offsets[0])) < 1e-6:
            raise line.fault("this beam has no length")
        return ImportedBeam(wall, nodes, material, area, inertia, offsets)

    def _floor(self, line: Line) -> ImportedFloor:
        number, given = line.whole(), [line.whole() for _ in range(4)]
        if unknown := [name for name in given if name and name not in self.nodes]:
            raise line.fault(f"there is no node {unknown[0]}")
        names = tuple(name for name in dict.fromkeys(given) if name)
        if len(names) < 3:
            raise line.fault("a floor needs three or four different nodes")
        plan = shapely.Polygon([self.nodes[name].point for name in names])
        if not plan.is_valid or plan.area < 1e-6:
            raise line.fault("this floor's nodes must go round an area, in order")
        (thickness,), e1, e2 = line.sizes(1), line.modulus(), line.modulus()
        poisson, g, direction = line.number(), line.modulus(), line.direction()
        for remark, applies in (
            (remarks.POISSON, poisson != 0),
            (remarks.FLOOR_COLUMNS, any(line.rest())),
            (remarks.SLOPING, np.ptp([self.nodes[name].z for name in names]) > _LEVEL),
        ):
            if applies:
                self.noted.add(remark, number)
        ordered = names if plan.exterior.is_ccw else names[::-1]
        return ImportedFloor(ordered, thickness, (e1, e2, g), direction)

    def _mass(self, line: Line) -> ImportedMass:
        name, weight = line.one_of(self.nodes, "node"), line.mass() * KN
        if name in self.corners:
            offset = floats(line.optional(3))
        else:
            along, up = line.optional(2)
            offset = np.append(along * self.walls[self.nodes[name].walls[0]][1], up)
        if offset.any():
            self.noted.add(remarks.OFFSETS, name)
        if any(line.rest()):
            self.noted.add(remarks.ROTARY_INERTIA, name)
        return ImportedMass(name, weight, offset)

    def _carriers(self, line: Line) -> tuple[int, list[tuple[int, float]]]:
        """With the file's shares, or else by the lever rule."""
        name = line.one_of(self.nodes, "node")
        others = [line.one_of(self.corners, "3D node") for _ in range(2)]
        shares = floats(line.numbers(2) if line.words else [0, 0])
        if not shares.any():
            arms = [np.hypot(*(self.nodes[n].point - self.nodes[name].point)) for n in others]
            shares = np.maximum(arms[::-1], 1e-9)
        elif shares.min() < 0 or abs(shares.sum() - 1) > 0.011:
            raise line.fault("the two shares of a node's mass must add up to 1")
        return name, list(zip(others, (shares / shares.sum()).tolist(), strict=True))

    def _support(self, line: Line) -> int:
        name = line.one_of(self.nodes, "node")
        needed = 5 if name in self.corners else 3
        if len(line.words) < needed or any(flag.lower() not in ("v", "1") for flag in line.words):
            raise line.fault(f"tierod takes only supports that are fixed in all {needed} ways")
        return name

    def _rayleigh(self) -> tuple[float, float] | None:
        """After the count of steps, the tolerance, the most iterations and the time step."""
        found = []
        for position, line in enumerate(self.blocks.headings["ad"], 1):
            on_mass, on_stiffness = line.numbers(6)[4:]
            if min(on_mass, on_stiffness) < 0:
                raise line.fault("a factor of damping is below zero")
            found.append((on_mass, on_stiffness))
            if found[-1] != found[0]:
                self.noted.add(remarks.DAMPING, position)
        return found[0] if found else None

    def _second_order(self) -> bool | None:
        found = None
        for line in self.blocks.lines("impostazioni"):
            if (setting := line.word().lower()) == "pdelta":
                found = line.number() != 0
            elif setting != "default":
                self.noted.add(remarks.SETTINGS, setting[:40])
        return found
