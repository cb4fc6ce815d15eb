"""How a building file states its solid model."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from tierod.core.spec import (
    ONE_OR_MANY,
    Behaviour,
    Force,
    Length,
    MasonryName,
    Name,
    Span,
    Spec,
    Thickness,
)

MOST_MODES = 500
Place = Annotated[float, Span(-1e7, 1e7, "m")]
"""A surveyed mesh may keep its map coordinates."""
Range = Annotated[tuple[Place, ...], ONE_OR_MANY, Field(max_length=2)]


class Zone(Spec):
    """The nodes of a named set, within the ranges given. One number is a plane."""

    set: Name | None = None
    x: Range = ()
    y: Range = ()
    z: Range = ()

    @classmethod
    def _from_shorthand(cls, data: Any) -> Any:
        return {"set": data} if isinstance(data, str) else data

    @model_validator(mode="after")
    def _somewhere(self) -> Self:
        if not (self.set or self.x or self.y or self.z):
            raise ValueError("needs a set, or a range of x, y or z")
        return self


class Support(Zone):
    along: Literal["xyz", "x", "y", "z", "xy", "xz", "yz"] = "xyz"
    """The directions in which it holds."""


class Load(Zone):
    """A roof or a floor, as weight and mass shared equally between the nodes."""

    weight: Force


class Cut(Spec):
    """A level, rectangular section through one pier or wall."""

    name: Name
    start: Annotated[tuple[Place, Place], Field(alias="from")]
    """Of its centre line."""
    to: tuple[Place, Place]
    thickness: Thickness
    z: Place
    height: Length | None = None
    """Of the pier, for its strength in shear. By default it counts as slender."""

    @model_validator(mode="after")
    def _has_length(self) -> Self:
        if self.start == self.to:
            raise ValueError(f'cut "{self.name}" has no length')
        return self


class SolidSpec(Spec):
    """A mesh, or with none the file's own walls or tower. Lengths here are in m, with z up."""

    mesh: Name | None = None
    """A Gmsh .msh, Abaqus .inp, .vtk or .vtu file."""
    units: Literal["m", "cm", "mm"] = "m"
    """Of the mesh file."""
    masonry: MasonryName | None = None
    """Of all that `regions` leaves out."""
    regions: Annotated[dict[Name, MasonryName], Field(default_factory=dict, max_length=500)]
    """The masonry of each physical group or element set."""
    size: Annotated[float, Span(0.1, 5, "m", (("cm", 0.01), ("mm", 0.001)))] = 1
    """Of the elements, where there is no mesh file."""
    fixed: Annotated[tuple[Support, ...], ONE_OR_MANY, Field(max_length=200)] = ()
    """By default the lowest level."""
    loads: Annotated[tuple[Load, ...], ONE_OR_MANY, Field(max_length=1000)] = ()
    cuts: Annotated[tuple[Cut, ...], ONE_OR_MANY, Field(max_length=1000)] = ()
    stiffness: Annotated[float, Span(0.1, 1)] = 1
    """The share of the masonry's moduli that counts."""
    q: Behaviour = 1.5
    mass_share: Annotated[float, Span(0, 0.99, "", (("per cent", 0.01),))] = 0.85
    """Modes are added until they move this much of the mass in x and in y."""
    most_modes: Annotated[int, Span(1, MOST_MODES)] = 150
    spectra: Annotated[dict[Name, Name], Field(default_factory=dict, max_length=10)]
    """Further spectra, each a name and its file, such as that of `tierod site --records`."""
    time_history: bool = False
    """Also shake it with the file's records."""

    @classmethod
    def _from_shorthand(cls, data: Any) -> Any:
        return {} if str(data).lower() == "true" else data

    @model_validator(mode="before")
    @classmethod
    def _numbered_regions(cls, data: Any) -> Any:
        if isinstance(data, dict) and isinstance(regions := data.get("regions"), dict):
            return data | {"regions": {str(name): value for name, value in regions.items()}}
        return data

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.mesh and not (self.masonry or self.regions):
            raise ValueError("needs the masonry of its mesh")
        if not self.mesh and (self.masonry or self.regions or self.units != "m"):
            raise ValueError("masonry, regions and units go with a mesh")
        if self.mesh and "size" in self.model_fields_set:
            raise ValueError("size is for a model with no mesh file")
        return self
