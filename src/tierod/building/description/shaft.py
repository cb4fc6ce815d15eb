"""A tower described by its sectors, in place of walls."""

from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from tierod.building.description.tower_section import Sector
from tierod.core.spec import Force, Length, MasonryName, Name, Offset, Spec


class Restraint(Spec):
    """The height up to which adjoining buildings hold the tower, in each direction."""

    x: Offset = 0
    y: Offset = 0

    @classmethod
    def _from_shorthand(cls, data: Any) -> Any:
        return {"x": data, "y": data}


class AddedMass(Spec):
    """Bells, floors, vaults or a roof."""

    z: Length
    weight: Force
    name: Name | None = None


class Shaft(Spec):
    masonry: MasonryName
    sectors: Annotated[tuple[Sector, ...], Field(min_length=1, max_length=100)]
    """From the ground up."""
    masses: tuple[AddedMass, ...] = ()
    restraint: Restraint = Restraint()

    @property
    def height(self) -> float:
        return sum(sector.height for sector in self.sectors)

    @model_validator(mode="after")
    def _stands_free(self) -> Self:
        if max(self.restraint.x, self.restraint.y) > 0.95 * self.height:
            raise ValueError("is restrained up to its top, so it is no cantilever")
        if any(mass.z > 1.5 * self.height for mass in self.masses):
            raise ValueError("has a mass far above its top")
        return self
