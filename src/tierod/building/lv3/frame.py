"""An equivalent frame as matrices, and the builder that gathers it piece by piece."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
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
    JUNCTION = 4
    """The bond between two walls, which the solver alone takes for a member."""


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
    strut: float = 0
    """The compression under which a spandrel rocks, where the frame cannot be trusted for it."""
    rocks: bool = False
    """Whether it is the no-tension panel, and not the bilinear one."""
    is_limited_in_cycles: bool = True
    """Whether its drift limits hold in a time history too."""


SECTION = np.dtype([(name, np.float64) for name in (*Section._fields, "length", "ka", "ks", "kd")])


def stiffnesses(sections: np.ndarray) -> Floats:
    """By member, its elastic stiffness against each of its three strains."""
    return np.column_stack([sections[name] for name in ("ka", "ks", "kd")])


def combined(*terms: tuple[float, Row]) -> Row:
    total: Row = defaultdict(float)
    for factor, row in terms:
        for dof, value in row.items():
            total[dof] += factor * value
    return {dof: value for dof, value in total.items() if abs(value) > 1e-13}


def ground_sway(way: Floats) -> Row:
    return combined((way[0], {GROUND_X: 1}), (way[1], {GROUND_Y: 1}))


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
class Leaning:
    """Heights that tilt under a load: each has a row for its tilt, and a length in m."""

    rows: Any
    ground: Floats
    """By x and y, each one's tilt for a unit of the ground's sway."""
    heights: Floats
    piers: Ints
    """The member whose compression each carries, or -1."""
    weights: Floats
    """What each carries besides, in kN."""

    def second_order(self, compressions: Floats) -> tuple[Any, Floats]:
        """The stiffness that P-delta takes away, and by x and y the base shear that it adds."""
        loads = self.weights + np.where(self.piers >= 0, compressions[self.piers], 0)
        moments = sparse.diags_array(loads * self.heights) @ self.rows
        return self.rows.T @ moments, floats(self.ground @ moments)


class Junctions(NamedTuple):
    """Where one wall may slip up or down another: the rows of that slip, in kN and m."""

    rows: Any
    stiffnesses: Floats
    strengths: Floats

    @property
    def matrix(self) -> Any:
        return self.rows.T @ sparse.diags_array(self.stiffnesses) @ self.rows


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
    """The stiffness of floors, and of the junctions that cannot slip."""
    junctions: Junctions
    masses: Masses
    gravity: Floats
    weight: float
    tracks: Sequence[tuple[int, Floats, Any]]
    """For drawing each wall at each level: the level, its points, and their motion in x and y."""
    solids: Sequence[tuple[int, tuple[float, float, float, float]]]
    """For drawing: the rigid parts, by plane."""
    vertical_mass: Any
    leaning: Leaning
    tops: Mapping[int, Any]
    """By plane, the row of each wall's sway at its top."""
    remarks: Sequence[str] = ()
    rayleigh: tuple[float, float] | None = None
    """An imported model's own damping: the factors on mass, in 1/s, and on stiffness, in s."""

    @cached_property
    def mass(self) -> Any:
        """In a time history, where the weights also move up and down."""
        return self.masses.matrix + self.vertical_mass

    @cached_property
    def stiffness(self) -> Any:
        members = (
            self.strains.T @ sparse.diags_array(stiffnesses(self.sections).ravel()) @ self.strains
        )
        return (members + self.linear + self.junctions.matrix).tocsc()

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

    @cached_property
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


def _on_ground(rows: Sequence[Row]) -> Floats:
    return floats([[row.get(ground, 0) for row in rows] for ground in (GROUND_X, GROUND_Y)])


class Builder:
    def __init__(self, planes: Sequence[Plane], rocking: bool, second_order: bool) -> None:
        """With `rocking`, the masonry that can be compressed gets the no-tension panel."""
        self.planes, self.rocking, self.second_order = planes, rocking, second_order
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
        self._weights: list[tuple[float, Row]] = []
        self._leans: list[tuple[Row, float, int, float]] = []
        self._junctions: list[tuple[Row, float, float]] = []
        self._tops: dict[int, Row] = {}

    def dof(self) -> Row:
        self.size += 1
        return {self.size - 1: 1.0}

    def support(self, plane: int, s: float, z: float) -> Node:
        return Node(s, z, ground_sway(self.planes[plane].along))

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
        if member.kind == Kind.PIER:
            arms = (ends[:, 1] - [node.z for node in nodes]) * [1, -1] * np.sign(sin)
            for tilt, height in zip(
                (chord, nodes[0].turn, nodes[1].turn), (length, *arms), strict=True
            ):
                self.add_lean(tilt, height, pier=len(self.members))
        self.members.append(member)
        self.sections.append(section._replace(rocks=self.rocking and section.fd > 0))
        self._lengths.append(length)

    def add_lean(self, tilt: Row, height: float, pier: int = -1, weight: float = 0) -> None:
        """A height that tilts under a pier's compression, or under a weight."""
        if self.second_order and tilt and height:
            self._leans.append((tilt, height, pier, weight))

    def add_top(self, plane: int, sways: Sequence[Row]) -> None:
        self._tops[plane] = combined(*((1 / len(sways), sway) for sway in sways))

    def add_stiffness(self, rows: Sequence[Row], matrix: Floats) -> None:
        self._springs.append((rows, matrix))

    def join(self, first: Row, second: Row, stiffness: float, strength: float = np.inf) -> None:
        """Bilinear panels never lift, so between them the strength is left out."""
        gap = combined((1, first), (-1, second))
        if gap and self.rocking and np.isfinite(strength):
            self._junctions.append((gap, stiffness, strength))
        elif gap:
            self.add_stiffness([gap], floats([[stiffness]]))

    def add_mass(self, row: Row, weight: float, direction: Floats, place: Floats, z: float) -> None:
        if weight > 0 and any(dof >= 0 for dof in row):
            self._masses.append((row, weight / G, direction, np.append(place, z)))

    def add_weight(self, rise: Row, weight: float) -> None:
        self.weight += weight
        self._weights.append((weight, rise))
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
        rises = self._matrix([rise for _, rise in self._weights])
        return Frame(
            self.planes,
            self.members,
            sections,
            self._matrix(self._strains),
            -_on_ground(self._strains),
            (coupled.T @ blocks @ coupled).tocsr(),
            Junctions(
                self._matrix([gap for gap, *_ in self._junctions]),
                *floats([own for _, *own in self._junctions]).reshape(-1, 2).T,
            ),
            Masses(
                self._matrix(rows), floats(values), floats(directions), floats(places), is_control
            ),
            self._matrix([combined(*self._loads)]).toarray()[0],
            self.weight,
            [(level, points, self._matrix(rows)) for level, points, rows in self._tracks],
            self.solids,
            rises.T @ sparse.diags_array(floats([w / G for w, _ in self._weights])) @ rises,
            self._leaning(),
            {plane: self._matrix([row]) for plane, row in sorted(self._tops.items())},
            remarks,
        )

    def _leaning(self) -> Leaning:
        tilts = [tilt for tilt, *_ in self._leans]
        heights, piers, weights = floats([own for _, *own in self._leans]).reshape(-1, 3).T
        return Leaning(self._matrix(tilts), _on_ground(tilts), heights, piers.astype(int), weights)

    def _matrix(self, rows: Sequence[Row]) -> Any:
        entries = [
            (i, dof, value) for i, row in enumerate(rows) for dof, value in row.items() if dof >= 0
        ]
        i, j, values = floats(entries).reshape(-1, 3).T
        return sparse.csr_array(
            (values, (i.astype(int), j.astype(int))), shape=(len(rows), self.size)
        )
