"""What the analysis of a solid model finds."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from tierod.building.basis.frequencies import Tuning
from tierod.building.basis.modal import Modes
from tierod.building.description.axes import Axes
from tierod.building.solid.cuts import Section
from tierod.building.solid.mesh import Mesh
from tierod.building.solid.spec import SolidSpec
from tierod.building.solid.strength import CutCheck
from tierod.core.arrays import Floats
from tierod.masonry.materials import Masonry


@dataclass(frozen=True)
class Case:
    """Gravity, alone or with one earthquake."""

    name: str
    method: str
    base_shear: Floats
    stresses: Floats
    """The greatest tension and compression at each node, as two rows, in MPa."""
    ratios: Floats
    """Those over the design strengths."""
    exceeded: Floats
    """The shares of the volume in which the ratios pass 1."""
    cuts: tuple[CutCheck, ...]

    @property
    def weakest(self) -> tuple[int, int, float] | None:
        """The cut, its check, and its factor."""
        if not self.cuts:
            return None
        factors = np.array([cut.factors for cut in self.cuts])
        cut, check = np.unravel_index(factors.argmin(), factors.shape)
        return int(cut), int(check), float(factors.min())


@dataclass(frozen=True)
class SolidResult:
    spec: SolidSpec
    mesh: Mesh
    masonry: dict[str, Masonry]
    """With design strengths."""
    unknowns: int
    weight: float
    reaction: float
    modes: Modes
    settlement: Floats
    """Each node's displacement under gravity."""
    sections: tuple[tuple[Section, Masonry], ...]
    cases: tuple[Case, ...]
    """Gravity alone; the site's spectrum by CQC; and then the rest."""
    tuning: Tuning | None
    warnings: tuple[str, ...]
    axes: Axes
    """Of the shares of mass and the base shears. All else is in the coordinates of the file."""
    is_described: bool
    """It was built from the file's walls, and not from a mesh or a tower."""

    @cached_property
    def squared_mesh(self) -> Mesh:
        """In the building's own axes, so that its facades can be drawn head on."""
        return replace(self.mesh, points=self.squared(self.mesh.points))

    def squared(self, vectors: Floats) -> Floats:
        return np.column_stack([self.axes.from_survey(vectors[:, :2]), vectors[:, 2]])

    @property
    def main(self) -> Case:
        return self.cases[1]

    @property
    def mass_reached(self) -> bool:
        return bool((self.modes.shares.sum(axis=0) >= self.spec.mass_share).all())
