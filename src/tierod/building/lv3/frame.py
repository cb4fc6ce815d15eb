"""An equivalent frame as matrices, and the builder that gathers it piece by piece."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from tierod.core.arrays import Floats, Ints, floats
from tierod.core.errors import InputError
from tierod.core.geometry import Plane
from tierod.core.phrases import say
from tierod.hazard.units import G

Row = dict[int, float]
"""A displacement as a sum of degrees of freedom, each with its factor."""

GROUND_X, GROUND_Y = -1, -2
"""The ground's own sway, which gives the base shear and is no unknown."""


class Kind(IntEnum):
    PIER = 0
    SPANDREL = 1
    BEAM = 2
    TIE = 3


class Section(NamedTuple):
    """What the solver knows of a member, in kN and m. Its length is added when it is placed."""

    kind: Kind
    axial: float
    """EA."""
    bending: float = 0
    """EI."""
    shear: float = np.inf
    """G times the shear area."""
    width: float = 0
    thickness: float = 0
    fd: float = 0
    tensile: float = 0
    """In diagonal cracking; 0 for no such check, like `fv0` and `interlocking`."""
    fv0: float = 0
    friction: float = 0
    interlocking: float = 0
    moment: float = np.inf
    """Fixed strengths, for all but piers."""
    shear_strength: float = np.inf
    tension: float = np.inf
    prestress: float = 0
    shear_drift: float = np.inf
    bending_drift: float = np.inf
    crushing_drift: float = 0
    """Times 1 - s / fd, a further limit in bending under a high stress s."""
    residual: float = 0
    """The share of the shear strength left past `shear_drift`, until `bending_drift`."""
    sliding_limit: float = np.inf
    """The most shear stress on the compressed length, at which the units break."""
    is_brittle: bool = False
    """Whether it fails as soon as it reaches `moment`."""


SECTION = np.dtype([(name, np.float64) for name in (*Section._fields, "length", "ka", "ks", "kd")])


def combined(*terms: tuple[float, Row]) -> Row:
    total: Row = defaultdict(float)
    for factor, row in terms:
        for dof, value in row.items():
            total[dof] += factor * value
    return {dof: value for dof, value in total.items() if abs(value) > 1e-13}


@dataclass(frozen=True)
class Node:
    """A rigid part of a wall: its sway along the wall, its rise, and its rotation."""

    s: float
    z: float
    sway: Row
    rise: Row = field(default_factory=dict)
    turn: Row = field(default_factory=dict)

    def sway_at(self, z: float) -> Row:
        return combined((1, self.sway), (self.z - z, self.turn))

    def rise_at(self, s: float) -> Row:
        return combined((1, self.rise), (s - self.s, self.turn))


@dataclass(frozen=True)
class Member:
    plane: int
    storey: int
    kind: Kind
    box: tuple[float, float, float, float]
    """Its least s and z, then its greatest."""


@dataclass(frozen=True)
class Masses:
    """Each is a mass in tonnes that moves along one horizontal direction."""

    rows: Any
    values: Floats
    directions: Floats
    places: Floats
    is_control: np.ndarray

    def along(self, direction: Floats) -> Floats:
        return floats(self.directions @ direction)

    def total(self, direction: Floats) -> float:
        return float(self.values @ self.along(direction) ** 2)

    @cached_property
    def levels(self) -> Ints:
        return np.unique(self.places[:, 2].round(3), return_inverse=True)[1].astype(np.int64)

    @cached_property
    def matrix(self) -> Any:
        return (self.rows.T @ sparse.diags_array(self.values) @ self.rows).tocsr()


@dataclass(frozen=True)
class Frame:
    planes: Sequence[Plane]
    members: Sequence[Member]
    sections: np.ndarray
    strains: Any
    """Three rows a member: its stretch, and the sum and difference of its end rotations."""
    base: Floats
    """By x and y, the base shear that a unit of each of those forces gives."""
    linear: Any
    """The stiffness of floors and junctions."""
    masses: Masses
    gravity: Floats
    weight: float
    tracks: Sequence[tuple[int, Floats, Any]]
    """For drawing each wall at each level: the level, its points, and their motion in x and y."""
    solids: Sequence[tuple[int, tuple[float, float, float, float]]]
    """For drawing: the rigid parts, by plane."""
    remarks: Sequence[str] = ()

    @cached_property
    def stiffness(self) -> Any:
        elastic = np.column_stack([self.sections[name] for name in ("ka", "ks", "kd")]).ravel()
        return (self.strains.T @ sparse.diags_array(elastic) @ self.strains + self.linear).tocsc()

    @cached_property
    def groups(self) -> Ints:
        """For each pier, a number for its wall and storey; -1 for other members."""
        numbers: dict[tuple[int, int], int] = {}
        return np.array(
            [
                numbers.setdefault((m.plane, m.storey), len(numbers)) if m.kind == Kind.PIER else -1
                for m in self.members
            ]
        )

    @property
    def height(self) -> float:
        return float(
            self.masses.places[self.masses.is_control, 2].max()
            - min(m.box[1] for m in self.members)
        )

    def place_of(self, member: int) -> dict[str, Any]:
        """Its wall, its storey, and the distance in m from the wall's start to its near side."""
        found = self.members[member]
        return {"wall": self.planes[found.plane].name, "storey": found.storey, "at": found.box[0]}

    def name_of(self, member: int) -> str:
        found = self.members[member]
        return say(
            'the masonry of wall "{wall}" at {station:.2f} m in storey {storey}',
            wall=self.planes[found.plane].name,
            station=found.box[0],
            storey=found.storey,
        )


class Builder:
    def __init__(self, planes: Sequence[Plane]) -> None:
        self.planes = planes
        self.size = 0
        self.weight = 0.0
        self.members: list[Member] = []
        self.sections: list[Section] = []
        self.solids: list[tuple[int, tuple[float, float, float, float]]] = []
        self._lengths: list[float] = []
        self._strains: list[Row] = []
        self._springs: list[tuple[Sequence[Row], Floats]] = []
        self._masses: list[tuple[Row, float, Floats, Floats]] = []
        self._loads: list[tuple[float, Row]] = []
        self._tracks: list[tuple[int, Floats, list[Row]]] = []

    def dof(self) -> Row:
        self.size += 1
        return {self.size - 1: 1.0}

    def support(self, plane: int, s: float, z: float) -> Node:
        x, y = self.planes[plane].along
        return Node(s, z, combined((x, {GROUND_X: 1}), (y, {GROUND_Y: 1})))

    def add_member(
        self, member: Member, section: Section, nodes: tuple[Node, Node], ends: Floats
    ) -> None:
        """From one node to the other, rigid up to its two `ends` and deformable between them."""
        length = float(np.hypot(*(ends[1] - ends[0])))
        cos, sin = (ends[1] - ends[0]) / length
        sway = combined((1, nodes[1].sway_at(ends[1, 1])), (-1, nodes[0].sway_at(ends[0, 1])))
        rise = combined((1, nodes[1].rise_at(ends[1, 0])), (-1, nodes[0].rise_at(ends[0, 0])))
        chord = combined((cos / length, rise), (-sin / length, sway))
        self._strains += [
            combined((cos, sway), (sin, rise)),
            combined((1, nodes[0].turn), (1, nodes[1].turn), (-2, chord)),
            combined((1, nodes[0].turn), (-1, nodes[1].turn)),
        ]
        self.members.append(member)
        self.sections.append(section)
        self._lengths.append(length)

    def add_stiffness(self, rows: Sequence[Row], matrix: Floats) -> None:
        self._springs.append((rows, matrix))

    def join(self, first: Row, second: Row, stiffness: float) -> None:
        if gap := combined((1, first), (-1, second)):
            self.add_stiffness([gap], floats([[stiffness]]))

    def add_mass(self, row: Row, weight: float, direction: Floats, place: Floats, z: float) -> None:
        if weight > 0 and any(dof >= 0 for dof in row):
            self._masses.append((row, weight / G, direction, np.append(place, z)))

    def add_weight(self, rise: Row, weight: float) -> None:
        self.weight += weight
        self._loads.append((-weight, rise))

    def add_force(self, motion: Row, force: float) -> None:
        """One that lasts, such as a thrust."""
        self._loads.append((force, motion))

    def add_track(self, level: int, points: Floats, rows: list[Row]) -> None:
        self._tracks.append((level, points, rows))

    def frame(self, control_height: float, remarks: Sequence[str] = ()) -> Frame:
        if not self._masses:
            raise InputError("The frame has no mass above its supports.")
        sections = np.array(
            [(*s, length, 0, 0, 0) for s, length in zip(self.sections, self._lengths, strict=True)],
            dtype=SECTION,
        )
        length, bending = sections["length"], sections["bending"]
        sections["ka"], sections["kd"] = sections["axial"] / length, bending / length
        sections["ks"] = (
            3 * bending / (length * (1 + 12 * bending / (sections["shear"] * length**2)))
        )
        coupled = self._matrix([row for rows, _ in self._springs for row in rows])
        blocks = sparse.block_diag([matrix for _, matrix in self._springs] or [np.zeros((0, 0))])
        rows, values, directions, places = zip(*self._masses, strict=True)
        is_control = np.abs(floats(places)[:, 2] - control_height) < 1e-6
        return Frame(
            self.planes,
            self.members,
            sections,
            self._matrix(self._strains),
            -floats(
                [[row.get(ground, 0) for row in self._strains] for ground in (GROUND_X, GROUND_Y)]
            ),
            (coupled.T @ blocks @ coupled).tocsr(),
            Masses(
                self._matrix(rows), floats(values), floats(directions), floats(places), is_control
            ),
            self._matrix([combined(*self._loads)]).toarray()[0],
            self.weight,
            [(level, points, self._matrix(rows)) for level, points, rows in self._tracks],
            self.solids,
            remarks,
        )

    def _matrix(self, rows: Sequence[Row]) -> Any:
        entries = [
            (i, dof, value) for i, row in enumerate(rows) for dof, value in row.items() if dof >= 0
        ]
        i, j, values = floats(entries).reshape(-1, 3).T
        return sparse.csr_array(
            (values, (i.astype(int), j.astype(int))), shape=(len(rows), self.size)
        )
