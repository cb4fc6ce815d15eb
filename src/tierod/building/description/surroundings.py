"""The ground round a building, and its neighbours in an aggregate."""

from typing import Annotated, Any, Self

import numpy as np
from pydantic import Field, model_validator

from tierod.core.arrays import Floats, floats
from tierod.core.spec import (
    ONE_OR_MANY,
    Coordinate,
    Force,
    Height,
    Length,
    Name,
    Offset,
    Pressure,
    Span,
    Spec,
    UnitWeight,
)

PerMetre = Annotated[float, Span(0, 1000, "kN/m")]


class Ground(Spec):
    """A list alone is its points."""

    points: Annotated[
        tuple[tuple[Coordinate, Coordinate, Height], ...], Field(max_length=5000)
    ] = ()
    """Of the surface, as x, y and z. One is level ground, and three a plane."""
    weight: UnitWeight = 19
    friction_angle: Annotated[float, Span(10, 50, "degrees")] = 30
    surcharge: Pressure = 0
    bearing_capacity: Annotated[float, Span(10, 10_000, "kN/m2", (("MPa", 1000),))] | None = None
    """The design value, for the pressure under the footings."""
    settlement: bool = False
    """The building shows damage from its foundations, which makes their check due (NTC 8.3)."""

    @classmethod
    def _from_shorthand(cls, data: Any) -> Any:
        return {"points": data} if isinstance(data, list | tuple) else data

    @classmethod
    def __get_pydantic_json_schema__(cls, schema: Any, handler: Any) -> Any:
        described = handler(schema)
        handler.resolve_ref_schema(described)["type"] = ["object", "array"]
        return described

    def heights(self, places: Floats) -> Floats:
        """On triangles between the points, and beyond them on the plane that fits them best."""
        if not self.points:
            return np.zeros(len(places))
        points = floats(self.points)
        centre = points.mean(axis=0)
        offsets = points - centre
        gradient = np.linalg.lstsq(offsets[:, :2], offsets[:, 2], rcond=1e-6)[0]
        on_plane = centre[2] + (places - centre[:2]) @ gradient
        departures = offsets[:, 2] - offsets[:, :2] @ gradient
        if np.abs(departures).max() < 1e-6:
            return floats(on_plane)
        return floats(on_plane + _between(points[:, :2], departures, places))

    @model_validator(mode="after")
    def _one_height_a_place(self) -> Self:
        if len({point[:2] for point in self.points}) < len(set(self.points)):
            raise ValueError("two of its points give one place different heights")
        return self


def _between(points: Floats, values: Floats, places: Floats) -> Floats:
    """Linear on triangles, or along a line; outside them, the nearest point's value."""
    from scipy.interpolate import griddata

    offsets = points - points.mean(axis=0)
    _, spreads, axes = np.linalg.svd(offsets, full_matrices=False)
    if spreads[1] < 1e-6 * spreads[0]:
        order = np.argsort(points @ axes[0])
        return floats(np.interp(places @ axes[0], points[order] @ axes[0], values[order]))
    inside = griddata(points, values, places)
    return floats(np.where(np.isnan(inside), griddata(points, values, places, "nearest"), inside))


class Neighbour(Spec):
    """The next unit of an aggregate (Circolare C8.7.1.3.2; Guidelines 5.4.2)."""

    wall: Name
    """The wall that it stands against."""
    at: Offset = 0
    width: Length | None = None
    """Along that wall; by default to its end."""
    height: Length
    levels: Annotated[tuple[Length, ...], ONE_OR_MANY, Field(max_length=30)] = ()
    """The z of its floors and its roof."""
    shared: bool = False
    """It has no wall of its own there."""
    gap: Offset = 0
    """Of the joint between the two."""
    load: PerMetre | None = None
    """What each of its floors puts on a shared wall, in the seismic combination."""
    thrust: PerMetre = 0
    """Of its vaults or its roof, at each of its levels."""
    weight: Force | None = None
    """The part of its seismic weight that leans on this building, which may be 0."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if max(self.levels, default=0) > self.height + 1e-6:
            raise ValueError("one of its levels is above its height")
        if self.gap and (self.shared or self.thrust or self.weight):
            raise ValueError("across a gap there is no shared wall, thrust or weight")
        if (self.load or self.thrust) and not self.levels:
            raise ValueError("its load and thrust need its levels")
        if self.load and not self.shared:
            raise ValueError("its load is on a shared wall")
        return self
