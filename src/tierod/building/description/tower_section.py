"""A tower's sectors: their plan, weight and bending strength."""

from functools import cached_property
from math import pi
from typing import Annotated, Any, Literal, NamedTuple, Self

import shapely
from pydantic import model_validator
from scipy.optimize import brentq
from shapely import affinity

from tierod.core.geometry import Figure, figure_of
from tierod.core.spec import Count, Length, MasonryName, Span, Spec, Thickness

Side = Annotated[float, Span(0.3, 60, "m", (("cm", 0.01), ("mm", 0.001)))]
FACE_TURNS = {"east": 0, "north": 90, "west": 180, "south": 270}
_SEGMENTS = 90


class TowerOpening(Spec):
    face: Literal["north", "south", "east", "west", "all"]
    """East is towards +x, and north towards +y."""
    width: Length
    """Of all the openings side by side in that face."""
    height: Length
    count: Count = 1
    """How many stand one above the other."""

    def faces(self) -> list[str]:
        return list(FACE_TURNS) if self.face == "all" else [self.face]


class Sector(Spec):
    """A stretch of one section. Its openings count as if they cut the section at its base."""

    height: Length
    x: Side | None = None
    """Outer side along x."""
    y: Side | None = None
    diameter: Side | None = None
    thickness: Thickness
    openings: tuple[TowerOpening, ...] = ()
    masonry: MasonryName | None = None

    @model_validator(mode="after")
    def _fits(self) -> Self:
        if self.model_fields_set & {"x", "y", "diameter"} not in ({"x", "y"}, {"diameter"}):
            raise ValueError("needs its sides x and y, or else a diameter")
        if 2 * self.thickness > min(self.sides) + 1e-9:
            raise ValueError("its walls are thicker than half its side")
        for opening in self.openings:
            if opening.height * opening.count > self.height:
                raise ValueError("an opening is taller than the sector")
            for face in opening.faces():
                if opening.width > self.sides[face in ("east", "west")] - 2 * self.thickness + 1e-9:
                    raise ValueError("an opening is wider than the inside of its face")
        return self

    @property
    def sides(self) -> tuple[float, float]:
        return self.x or self.diameter or 0, self.y or self.diameter or 0

    def cut(self, face: str) -> float:
        return max((o.width for o in self.openings if face in o.faces()), default=0)


class Figures(NamedTuple):
    gross: Figure
    net: Figure
    pierced: float
    """The share of the height that is net."""


class UltimateMoment(NamedTuple):
    moment: float
    """In kNm."""
    by_equation: bool
    """Whether eq. 5.18 gave it."""


class Section:
    """A sector's plan, centred on the origin."""

    def __init__(self, sector: Sector) -> None:
        self.sector = sector
        (x, y), t = sector.sides, sector.thickness
        if sector.diameter:
            outer, inner = (shapely.Point(0, 0).buffer(r, _SEGMENTS) for r in (x / 2, x / 2 - t))
        else:
            outer, inner = (
                shapely.box(-x / 2 + d, -y / 2 + d, x / 2 - d, y / 2 - d) for d in (0, t)
            )
        self.gross: Any = outer - inner if inner.area else outer
        self.net: Any = self.gross
        for face in FACE_TURNS:
            if sector.cut(face):
                self.net -= self._slot(face, sector.cut(face))

    def _slot(self, face: str, width: float) -> Any:
        slot = shapely.box(0, -width / 2, max(self.sector.sides), width / 2)
        return affinity.rotate(slot, FACE_TURNS[face], origin=(0, 0))

    @cached_property
    def volume(self) -> float:
        voids = (
            (self.gross & self._slot(face, o.width)).area * o.height * o.count
            for o in self.sector.openings
            for face in o.faces()
        )
        return float(self.gross.area * self.sector.height - sum(voids))

    @cached_property
    def figures(self) -> Figures:
        pierced = max((o.height * o.count for o in self.sector.openings), default=0)
        return Figures(figure_of(self.gross), figure_of(self.net), pierced / self.sector.height)

    def shear_area(self, axis: int, figure: Figure) -> float:
        """In m2: the walls along the shear, in the measure that openings leave them whole."""
        gross = self.gross.area
        along = (
            gross / 2
            if self.sector.diameter
            else 2 * self.sector.thickness * self.sector.sides[axis]
        )
        solid = (
            pi * self.sector.sides[0] ** 2 / 4
            if self.sector.diameter
            else self.sector.sides[0] * self.sector.sides[1]
        )
        # Thick walls tend to the solid section's five sixths.
        share = along / gross + (5 / 6 - along / gross) * (gross / solid) ** 4
        return float(share * figure.area)

    def compressed_width(self, axis: int) -> float:
        """a of eq. 5.18, in m: the side across the action, less its faces' wider opening."""
        faces = ("east", "west") if axis == 0 else ("north", "south")
        return self.sector.sides[1 - axis] - max(map(self.sector.cut, faces))

    def moment(self, axis: int, axial: float, crushing: float) -> UltimateMoment:
        """The ultimate moment in the weaker sense, under `axial` kN and a stress block in kN/m2.

        Eq. 5.18 of the Guidelines 2006 holds while the compressed zone stays within one flat wall.
        """
        a, b, needed = self.compressed_width(axis), self.sector.sides[axis], axial / crushing
        if not self.sector.diameter and needed <= a * self.sector.thickness:
            return UltimateMoment(axial / 2 * (b - needed / a), by_equation=True)
        if needed >= self.net.area:
            return UltimateMoment(0, by_equation=False)
        turned = (affinity.rotate(self.net, turn - 90 * axis, origin=(0, 0)) for turn in (0, 180))
        lever = min(_lever(shape, needed) for shape in turned)
        return UltimateMoment(max(axial * lever, 0), by_equation=False)


def _lever(shape: Any, area: float) -> float:
    """How far along x lies the centroid of the outermost part of that area."""
    west, south, east, north = shape.bounds

    def beyond(x: float) -> Any:
        return shape & shapely.box(x, south - 1, east + 1, north + 1)

    return float(beyond(brentq(lambda x: beyond(x).area - area, west, east, xtol=1e-9)).centroid.x)
