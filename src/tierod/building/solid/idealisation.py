"""What a solid model is assembled from, in the coordinates of the file."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from tierod.building.description.axes import Axes
from tierod.building.solid.mesh import TOLERANCE, Mesh
from tierod.building.solid.model import Held, Model, elastic_constants
from tierod.building.solid.spec import Cut, SolidSpec
from tierod.building.solid.springs import Coupling
from tierod.core.arrays import Bools, Floats, floats
from tierod.hazard.units import G
from tierod.masonry.materials import Masonry


@dataclass(frozen=True)
class Idealisation:
    mesh: Mesh
    masonry: Any
    """Each element's, by name."""
    weights: Floats
    """Added at each node, in kN."""
    cuts: tuple[Cut, ...] = ()
    restraints: tuple[Held, ...] = ()
    remarks: tuple[str, ...] = ()
    axes: Axes = field(default_factory=Axes)
    """Along which the earthquake acts."""
    footings: Bools | None = None
    """The nodes on the ground, if they are not just the lowest."""
    unit_weights: Floats | None = None
    """By element, in place of those of the masonry."""
    forces: Floats | None = None
    """By node and axis, beyond the weights: under gravity, and for 1 m/s2 along each of `axes`."""
    coupling: Coupling | None = None
    on_columns: float = 0
    """In kN: what reaches the ground past the mesh."""

    @property
    def is_described(self) -> bool:
        return self.footings is not None


def assembled(source: Idealisation, spec: SolidSpec, masonry: Mapping[str, Masonry]) -> Model:
    """With the loads and the supports that the file adds by hand."""
    mesh, weights = source.mesh, source.weights.copy()
    for number, load in enumerate(spec.loads, 1):
        nodes = mesh.within(load, f"solid.loads[{number}]")
        weights[nodes] += load.weight / nodes.sum()
    z = mesh.points[:, 2]
    supports: list[Held] = [
        (mesh.within(support, f"solid.fixed[{number}]"), support.along)
        for number, support in enumerate(spec.fixed, 1)
    ] or [(z <= z.min() + TOLERANCE if source.footings is None else source.footings, "xyz")]
    constants = {name: elastic_constants(own) for name, own in masonry.items()}
    materials = floats([constants[name] for name in source.masonry])
    if source.unit_weights is not None:
        materials[:, 2] = source.unit_weights / G
    supports += source.restraints
    return Model(mesh, materials, supports, weights, source.coupling, source.axes.matrix)
