"""A frame that another program has already meshed, in kN, m and MPa."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from tierod.core.arrays import Floats


@dataclass(frozen=True)
class ImportedMaterial:
    e: float
    g: float
    weight: float
    fm: float = 0
    tau0: float = 0
    fv0: float = 0
    friction: float = 0
    drifts: tuple[float, float] | None = None


@dataclass(frozen=True)
class ImportedNode:
    walls: tuple[int, ...]
    point: Floats
    z: float
    weight: float
    shapes: Sequence[tuple[int, tuple[float, float, float, float]]]
    """Its rigid parts by wall, about the node."""


@dataclass(frozen=True)
class ImportedPanel:
    wall: int
    nodes: tuple[int, int]
    centre: tuple[float, float]
    width: float
    length: float
    thickness: float
    material: ImportedMaterial
    is_pier: bool


@dataclass(frozen=True)
class ImportedBeam:
    wall: int
    nodes: tuple[int, int]
    material: ImportedMaterial
    area: float
    inertia: float
    offsets: Floats


@dataclass(frozen=True)
class ImportedFloor:
    nodes: tuple[int, ...]
    thickness: float
    moduli: tuple[float, float, float]
    direction: Floats


@dataclass(frozen=True)
class ImportedModel:
    walls: Mapping[int, tuple[Floats, Floats]]
    """Each one's origin and direction."""
    nodes: Mapping[int, ImportedNode]
    panels: Sequence[ImportedPanel]
    beams: Sequence[ImportedBeam]
    floors: Sequence[ImportedFloor]
    added_weights: Mapping[int, float]
    carriers: Mapping[int, tuple[int, int]]
    """For a node of one wall, the two nodes that carry its mass out of the plane."""
    fixed: frozenset[int]
    remarks: Sequence[str]
