"""A frame that another program has already meshed, in kN, m and MPa."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import inf

from tierod.core.arrays import Floats


@dataclass(frozen=True)
class ImportedMaterial:
    e: float
    g: float
    weight: float
    fm: float = 0
    tau0: float = 0
    """In diagonal cracking; 0 for no such check."""
    fv0: float = 0
    friction: float = 0
    """With `fv0`, in sliding; both 0 for no such check."""
    sliding_limit: float = inf
    """The most shear stress in sliding."""
    shear_drift: float | None = None
    """None where the file gives no limit, and infinite where it switches the limit off."""
    bending_drift: float | None = None


@dataclass(frozen=True)
class ImportedShape:
    """Rigid masonry in one wall, measured from its node."""

    wall: int
    box: tuple[float, float, float, float]
    weight: float
    arm: float
    """Along the wall, to its centroid."""


@dataclass(frozen=True)
class ImportedNode:
    walls: tuple[int, ...]
    point: Floats
    z: float
    shapes: Sequence[ImportedShape]


@dataclass(frozen=True)
class ImportedMass:
    node: int
    weight: float
    offset: Floats
    """From the node, along x, y and z."""


@dataclass(frozen=True)
class ImportedPanel:
    number: int
    wall: int
    nodes: tuple[int, int]
    centre: tuple[float, float]
    axis: Floats
    """Its direction in its wall, from the first node's end to the second's."""
    width: float
    length: float
    thickness: float
    material: ImportedMaterial

    @property
    def is_pier(self) -> bool:
        return bool(abs(self.axis[1]) > abs(self.axis[0]))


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
    """Anticlockwise."""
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
    masses: Sequence[ImportedMass]
    carriers: Mapping[int, Sequence[tuple[int, float]]]
    """For a node of one wall, the nodes that carry its mass out of the plane, with their shares."""
    fixed: frozenset[int]
    remarks: Sequence[str]
    rayleigh: tuple[float, float] | None = None
    """The damping's factors on mass, in 1/s, and on stiffness, in s."""
    second_order: bool | None = None
    """Whether P-delta counts; None where the file does not say."""

    @property
    def members(self) -> list[ImportedPanel | ImportedBeam]:
        return [*self.panels, *self.beams]
