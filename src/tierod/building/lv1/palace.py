"""A palace by the shear strength of its storeys (Guidelines 2006, section 5.4.2).

The 2011 form is that of Formisano and Marzo (2016), eq. 1 to 4.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import cos, radians, sin, sqrt
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from tierod.building.basis.basis import Basis, code_period
from tierod.core.arrays import Floats, floats
from tierod.core.errors import InputError
from tierod.core.spec import (
    Area,
    Behaviour,
    Coordinate,
    Force,
    Length,
    MasonryName,
    Offset,
    Period,
    Point,
    Span,
    Spec,
    StoreyHeight,
    Stress,
    Thickness,
)
from tierod.hazard.demand import Capacity, Ratio, over
from tierod.masonry.materials import KPA, Masonry

DIRECTIONS = ("x", "y")
MOST_BETA, LEAST_MU, WEAKNESS = 1.25, 0.8, 0.8
_ALIKE = 1.1
"""Storeys whose weights and heights differ by less than this ratio count as constant."""

Failure = Literal["shear", "flexure"]


class Pier(Spec):
    direction: Literal["x", "y"] | Annotated[float, Span(-360, 360, "degrees")]
    """Or its angle from x."""
    length: Length
    thickness: Thickness
    x: Coordinate
    y: Coordinate
    masonry: MasonryName | None = None
    wall: str | None = None
    """The wall that it belongs to, for interventions to name."""

    @property
    def angle(self) -> float:
        return (
            {"x": 0, "y": 90}[self.direction] if isinstance(self.direction, str) else self.direction
        )

    def design(self, default: str | None, basis: Basis) -> Masonry:
        return _design(self.masonry or default, basis)

    def share(self, direction: str) -> float:
        """Of its area: the cosine of its angle from the direction, up to 45 degrees."""
        angle = radians(self.angle)
        cosine = abs(cos(angle) if direction == "x" else sin(angle))
        return cosine if cosine > sqrt(0.5) - 1e-9 else 0


class Totals(Spec):
    """A storey's walls in one direction, where the piers were not surveyed one by one."""

    area: Area
    mu: Annotated[float, Span(LEAST_MU, 1)] = LEAST_MU
    beta: Annotated[float, Span(1, MOST_BETA)] | None = None
    """By default from eccentricity and distance (eq. 5.4), or else 1.25."""
    eccentricity: Offset | None = None
    distance: Length | None = None

    @model_validator(mode="after")
    def _paired(self) -> Self:
        if (self.eccentricity is None) != (self.distance is None):
            raise ValueError("eccentricity and distance go together")
        return self


class ByAxis(Spec):
    x: Force = 0
    y: Force = 0


class Storey(Spec):
    height: StoreyHeight
    weight: Annotated[float, Span(10, 1e6, "kN", (("N", 0.001), ("thousands", 1000)))]
    """The seismic weight lumped at the storey's top."""
    centre: Point | None = None
    """Of mass; by default that of the piers."""
    piers: Annotated[tuple[Pier, ...], Field(max_length=5000)] = ()
    x: Totals | None = None
    y: Totals | None = None
    sigma0: Stress | None = None
    """Mean vertical stress; by default the weight at and above the storey over its piers."""
    masonry: MasonryName | None = None
    failure: Failure | None = None
    thrust: ByAxis = ByAxis()
    """Its shear at rest, from the earth or a neighbour."""
    pushing: ByAxis = ByAxis()
    """Weight that rests elsewhere and pushes on it, such as a neighbour's (section 5.4.2)."""

    @model_validator(mode="after")
    def _has_walls(self) -> Self:
        if self.piers and (self.x or self.y):
            raise ValueError("takes piers or the totals x and y, not both")
        for direction in DIRECTIONS:
            if not getattr(self, direction) and not any(p.share(direction) for p in self.piers):
                raise ValueError(f"has no wall in {direction}; give piers, or the totals x and y")
        return self


class Palace(Spec):
    masonry: MasonryName | None = None
    storeys: Annotated[tuple[Storey, ...], Field(max_length=30)] = ()
    """From the ground up; by default those of the described walls."""
    base_weight: Force = 0
    """Of the lower half of the ground storey, which moves with the ground."""
    q: Behaviour | None = None
    """By default 3 if regular, else 2.25."""
    regular: bool = False
    """In elevation."""
    period: Period | None = None
    collapse: Literal["storey", "uniform"] = "storey"
    failure: Failure = "shear"
    spandrels: Literal["strong", "weak"] = "strong"
    """Counts under the 2011 rules only."""
    beta: Literal["exact", "simplified"] = "exact"
    """Eq. 5.6 or 5.4, for piers."""
    masses: Literal["equal", "actual"] | None = None
    """Eq. 5.12 and 5.13, or 5.10; by default "equal" only if the storeys are within 10 %."""


@dataclass(frozen=True)
class Walls:
    """One storey in one direction, in m, m2 and MPa."""

    area: float
    tau_d: float
    mu: float
    beta: float
    stiffness_centre: float | None = None
    eccentricity: float | None = None
    distance: float | None = None
    spread: float | None = None
    """The sum of area times squared distance from the centre of stiffness."""


@dataclass(frozen=True)
class StoreyCheck:
    storey: int
    direction: str
    walls: Walls
    sigma0: float
    xi: float
    zeta: float
    kappa: float
    e_star: float
    strength: float
    spectral_acceleration: float
    capacity: Capacity


@dataclass(frozen=True)
class PalaceResult:
    palace: Palace
    q: float
    period: float
    weight: float
    """In kN, of the storeys that sway."""
    equal_masses: bool
    centres: tuple[Floats | None, ...]
    checks: tuple[StoreyCheck, ...]

    @property
    def governing(self) -> StoreyCheck:
        return min(self.checks, key=lambda check: check.spectral_acceleration)

    @property
    def capacities(self) -> dict[str, Capacity]:
        return {"SLV": self.governing.capacity}


def shear_strength(tau0d: float, sigma0: float) -> float:
    """The piers' design shear strength under the mean vertical stress, all in MPa. Eq. 5.8."""
    return tau0d * sqrt(1 + sigma0 / (1.5 * tau0d))


def homogeneity(areas: Floats) -> float:
    """mu, from the areas of a storey's piers in one direction. Eq. 5.7."""
    return max(
        1 - 0.2 * sqrt(max(len(areas) * (areas**2).sum() / areas.sum() ** 2 - 1, 0)), LEAST_MU
    )


def storey_strength(walls: Walls, xi: float = 1, zeta: float = 1, kappa: float = 1) -> float:
    """A storey's shear strength in kN: eq. 5.3, with zeta and kappa of the 2011 form.

    xi is for the piers' kind of failure, zeta for the spandrels, and kappa is the storey's share of
    the base shear.
    """
    return walls.mu * xi * zeta * walls.area * walls.tau_d * KPA / (walls.beta * kappa)


def collapse_acceleration(q: float, strength: float, e_star: float, weight: float) -> float:
    """The elastic spectral acceleration at collapse in g, from kN and kN. Eq. 5.2."""
    return q * strength / (e_star * weight)


def uniform_participation(storeys: int, rules: str) -> float:
    """e*, the share of the mass that moves in a uniform collapse of equal storeys.

    Eq. 5.13, whose exponent the 2011 text changes.
    """
    return float(0.75 + 0.25 * storeys ** (-0.7 if rules == "it-2006" else -0.75))


def participation(weights: Floats, shape: Floats) -> float:
    """e*, the share of the mass that moves in a collapse of that shape. Eq. 5.10."""
    return float((weights @ shape) ** 2 / (weights.sum() * (weights @ shape**2)))


def assess_palace(palace: Palace, basis: Basis) -> PalaceResult:
    storeys, rules = palace.storeys, basis.demand.rules
    weights, heights = floats([s.weight for s in storeys]), floats([s.height for s in storeys])
    alike = all(values.max() <= _ALIKE * values.min() for values in (weights, heights))
    equal = alike if palace.masses is None else palace.masses == "equal"
    masses, levels = (
        (np.ones(len(storeys)), np.arange(1.0, len(storeys) + 1))
        if equal
        else (weights, heights.cumsum())
    )
    q = palace.q or (3 if palace.regular else 2.25)
    period = palace.period or code_period(heights.sum())
    zeta = WEAKNESS if palace.spandrels == "weak" and rules != "it-2006" else 1

    checks, centres = [], []
    for i, storey in enumerate(storeys):
        # Under the 2006 rules only the ground storey can collapse with the whole building.
        if palace.collapse == "uniform" and (i == 0 or rules != "it-2006"):
            e_star = (
                uniform_participation(len(storeys), rules)
                if equal
                else participation(masses, levels)
            )
            kappa = float(masses[i:] @ levels[i:] / (masses @ levels))
        else:
            e_star, kappa = participation(masses, floats(np.arange(len(storeys)) >= i)), 1
        xi = WEAKNESS if (storey.failure or palace.failure) == "flexure" else 1
        sigma0 = (
            weights[i:].sum() / _whole_area(storey) / KPA
            if storey.sigma0 is None
            else storey.sigma0
        )
        centres.append(_centre(storey))
        for direction in DIRECTIONS:
            walls = _walls(palace, storey, direction, sigma0, basis)
            strength = storey_strength(walls, xi, zeta, kappa)
            thrust, pushing = (
                getattr(own, direction) / kappa for own in (storey.thrust, storey.pushing)
            )
            swaying = weights.sum() + pushing / e_star
            limit = collapse_acceleration(q, max(strength - thrust, 0), e_star, swaying)
            capacity = basis.demand.capacity("SLV", _ratio(period, limit))
            checks.append(
                StoreyCheck(
                    i + 1,
                    direction,
                    walls,
                    sigma0,
                    xi,
                    zeta,
                    kappa,
                    e_star,
                    strength,
                    limit,
                    capacity,
                )
            )
    return PalaceResult(
        palace, q, period, float(weights.sum()), equal, tuple(centres), tuple(checks)
    )


def _ratio(period: float, limit: float) -> Ratio:
    return lambda spectrum: over(float(spectrum.elastic(period)), limit)


def _areas(piers: Sequence[Pier]) -> Floats:
    return floats([pier.length * pier.thickness for pier in piers])


def _whole_area(storey: Storey) -> float:
    return (
        storey.x.area + storey.y.area
        if storey.x and storey.y
        else float(_areas(storey.piers).sum())
    )


def _centre(storey: Storey) -> Floats | None:
    if storey.centre is not None or not storey.piers:
        return None if storey.centre is None else floats(storey.centre)
    return floats(
        np.average([(p.x, p.y) for p in storey.piers], axis=0, weights=_areas(storey.piers))
    )


def _design(name: str | None, basis: Basis) -> Masonry:
    if name is None:
        raise InputError("lv1.palace needs a masonry, for itself or for each storey or pier.")
    return basis.design(name)


def _walls(palace: Palace, storey: Storey, direction: str, sigma0: float, basis: Basis) -> Walls:
    """With the centre of stiffness of eq. 5.5, and the irregularity beta of eq. 5.4 or 5.6."""

    default = storey.masonry or palace.masonry

    def tau_d(masonry: Masonry) -> float:
        return shear_strength(masonry.tau0, sigma0)

    if totals := getattr(storey, direction):
        estimate = (
            MOST_BETA if totals.distance is None else 1 + 2 * totals.eccentricity / totals.distance
        )
        beta = totals.beta or min(estimate, MOST_BETA)
        return Walls(
            totals.area,
            tau_d(_design(default, basis)),
            totals.mu,
            beta,
            None,
            totals.eccentricity,
            totals.distance,
        )

    piers = [pier for pier in storey.piers if pier.share(direction)]
    areas = _areas(piers) * [pier.share(direction) for pier in piers]
    across = 1 - DIRECTIONS.index(direction)
    places, mass_centre = floats([(pier.x, pier.y)[across] for pier in piers]), _centre(storey)
    assert mass_centre is not None
    centre = float(np.average(places, weights=areas))
    eccentricity, distance = abs(centre - mass_centre[across]), float(np.abs(places - centre).max())
    spread = float(areas @ (places - centre) ** 2)
    beta = MOST_BETA
    if distance > 1e-6:
        gain = 2 / distance if palace.beta == "simplified" else distance * areas.sum() / spread
        beta = min(1 + eccentricity * gain, MOST_BETA)
    strength = float(
        np.average([tau_d(pier.design(default, basis)) for pier in piers], weights=areas)
    )
    return Walls(
        float(areas.sum()),
        strength,
        homogeneity(areas),
        float(beta),
        centre,
        float(eccentricity),
        distance,
        spread,
    )
