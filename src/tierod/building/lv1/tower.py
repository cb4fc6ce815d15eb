"""A tower as a cantilever that fails in bending (Guidelines 2006, section 5.4.4)."""

from dataclasses import dataclass
from itertools import pairwise
from math import pi
from typing import Annotated, Any, Self

import numpy as np
from pydantic import model_validator
from scipy.linalg import eigh

from tierod.building.basis.basis import CRACKED, Basis
from tierod.building.description.shaft import Restraint, Shaft
from tierod.building.description.tower_section import Section
from tierod.core.arrays import Floats, floats
from tierod.core.spec import Behaviour, Period, Span, Spec
from tierod.hazard.demand import Capacity, Ratio, over
from tierod.hazard.spectrum import Spectrum, is_tabulated
from tierod.hazard.units import G
from tierod.masonry.materials import KPA, Masonry
from tierod.masonry.panels import beam_stiffness

DIRECTIONS = ("x", "y")
MODAL_SHARE = 0.85
_ELEMENTS = 40


class Periods(Spec):
    """One number serves both directions."""

    x: Period
    y: Period

    @classmethod
    def _from_shorthand(cls, data: Any) -> Any:
        return {"x": data, "y": data}


class Tower(Shaft):
    q: Behaviour | None = None
    """By default 3 if regular, else 2.25; 3.6 and 2.8 under the 2011 rules."""
    regular: bool = False
    """Free-standing, with no sudden change of stiffness."""
    period: Periods | None = None
    """Cracked; computed from the sectors when left out."""
    measured_period: Periods | None = None
    """From ambient vibration; multiplied by `cracking`."""
    cracking: Annotated[float, Span(1.4, 1.75)] = 1.4
    stiffness: Annotated[float, Span(0.1, 1)] = CRACKED
    """The share of the moduli that a computed period uses."""
    partial_factor: Annotated[float, Span(1, 3)] = 1
    """A further divisor of the strength."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.period and self.measured_period:
            raise ValueError("takes period or measured_period, not both")
        return self


@dataclass(frozen=True)
class SectionCheck:
    """The section at height `z`, in m, kN, kNm and MPa."""

    direction: str
    z: float
    sector: int
    axial: float
    width: float
    depth: float
    fd: float
    moment: float
    by_equation: bool
    shear_share: float
    """Of the base shear, by eq. 5.20."""
    lever: float
    """Of that shear over the section, by eq. 5.21."""
    spectral_acceleration: float
    """Sd of eq. 5.23, in g."""
    capacity: Capacity


@dataclass(frozen=True)
class TowerResult:
    tower: Tower
    q: float
    periods: dict[str, float]
    weight: float
    checks: tuple[SectionCheck, ...]

    @property
    def governing(self) -> SectionCheck:
        return min(self.checks, key=lambda check: check.capacity.on_rock)

    @property
    def capacities(self) -> dict[str, Capacity]:
        return {"SLV": self.governing.capacity}


@dataclass(frozen=True)
class _Stretch:
    bottom: float
    top: float
    sector: int
    section: Section
    masonry: Masonry

    @property
    def weight_per_metre(self) -> float:
        return self.section.volume * self.masonry.weight / self.section.sector.height


def assess_tower(tower: Tower, basis: Basis, slices: int = 1) -> TowerResult:
    """Each section's moment against that of the lateral forces. Eq. 5.18 to 5.24.

    Each sector's weight acts at its middle, or at those of its `slices`.
    """
    demand = basis.demand
    regular, irregular = (3, 2.25) if demand.rules == "it-2006" else (3.6, 2.8)
    q = tower.q or (regular if tower.regular and tower.restraint == Restraint() else irregular)
    masonry = [basis.design(sector.masonry or tower.masonry) for sector in tower.sectors]
    checks, periods = [], {}
    for axis, direction in enumerate(DIRECTIONS):
        held = getattr(tower.restraint, direction)
        stretches = _stretches(tower, masonry, held)
        periods[direction] = period = _period(tower, stretches, axis)
        middles = (np.arange(slices) + 0.5) / slices
        z = floats(
            [s.bottom + m * (s.top - s.bottom) for s in stretches for m in middles]
            + [m.z for m in tower.masses]
        )
        weights = floats(
            [s.weight_per_metre * (s.top - s.bottom) / slices for s in stretches for _ in middles]
            + [m.weight for m in tower.masses]
        )
        forces = weights * np.maximum(z - held, 0)
        for stretch in (s for s in stretches if s.bottom >= held - 1e-9):
            above = z > stretch.bottom + 1e-9
            axial, share = float(weights[above].sum()), float(forces[above].sum() / forces.sum())
            lever = float(np.average(z[above], weights=forces[above])) - stretch.bottom
            design = stretch.masonry.over(tower.partial_factor)
            moment, by_equation = stretch.section.moment(axis, axial, design.crushing)
            limit = moment / (MODAL_SHARE * float(weights.sum()) * lever * share)
            capacity = demand.capacity("SLV", _ratio(period, q * limit, demand.rules))
            width, depth = (
                stretch.section.compressed_width(axis),
                stretch.section.sector.sides[axis],
            )
            checks.append(
                SectionCheck(
                    direction,
                    stretch.bottom,
                    stretch.sector,
                    axial,
                    width,
                    depth,
                    design.fm,
                    moment,
                    by_equation,
                    share,
                    lever,
                    limit,
                    capacity,
                )
            )
    return TowerResult(tower, q, periods, float(weights.sum()), tuple(checks))


def _ratio(period: float, limit: float, rules: str) -> Ratio:
    return lambda spectrum: over(tower_demand(spectrum, period, rules), limit)


def tower_demand(spectrum: Spectrum, period: float, rules: str) -> float:
    """The elastic acceleration in g at a period in s.

    Eq. 5.24 has no rising branch, and in 2006 no last one either.
    """
    if is_tabulated(spectrum):
        return float(spectrum.elastic(period))
    if rules == "it-2006":
        return float(spectrum.pga * spectrum.f0 * min(1, float(spectrum.tc) / period))
    return float(spectrum.elastic(max(period, float(spectrum.tb))))


def _stretches(tower: Tower, masonry: list[Masonry], held: float) -> list[_Stretch]:
    stretches, bottom = [], 0.0
    for number, (sector, material) in enumerate(zip(tower.sectors, masonry, strict=True), 1):
        top, section = bottom + sector.height, Section(sector)
        cuts = [bottom, held, top] if bottom + 1e-6 < held < top - 1e-6 else [bottom, top]
        stretches += [_Stretch(a, b, number, section, material) for a, b in pairwise(cuts)]
        bottom = top
    return stretches


def _period(tower: Tower, stretches: list[_Stretch], axis: int) -> float:
    direction = DIRECTIONS[axis]
    if tower.period:
        return float(getattr(tower.period, direction))
    if tower.measured_period:
        return float(getattr(tower.measured_period, direction) * tower.cracking)
    held = getattr(tower.restraint, direction)
    return _cantilever_period([s for s in stretches if s.bottom >= held - 1e-6], tower, axis)


def _cantilever_period(stretches: list[_Stretch], tower: Tower, axis: int) -> float:
    """In s, by Timoshenko elements with lumped mass and rotary inertia, fixed at the foot."""
    free = stretches[-1].top - stretches[0].bottom
    parts = [(s, max(round(_ELEMENTS * (s.top - s.bottom) / free), 1)) for s in stretches]
    elements = [(s, (s.top - s.bottom) / count) for s, count in parts for _ in range(count)]
    size = 2 * len(elements) + 2
    stiffness, mass = np.zeros((size, size)), np.zeros(size)
    for i, (stretch, length) in enumerate(elements):
        gross, net, pierced = stretch.section.figures
        # Whole and pierced lengths bend and shear in series.
        inertia = 1 / ((1 - pierced) / gross.inertia[axis] + pierced / net.inertia[axis])
        area = 1 / sum(
            share / stretch.section.shear_area(axis, f)
            for share, f in ((1 - pierced, gross), (pierced, net))
        )
        e, g = (
            tower.stiffness * KPA * modulus for modulus in (stretch.masonry.e, stretch.masonry.g)
        )
        ends = slice(2 * i, 2 * i + 4)
        stiffness[ends, ends] += beam_stiffness(e * inertia, g * area, length)
        half = stretch.weight_per_metre * length / (2 * G)
        mass[ends] += half * np.tile([1, gross.inertia[axis] / gross.area], 2)
    levels: Floats = stretches[0].bottom + np.cumsum([0, *(length for _, length in elements)])
    for added in tower.masses:
        mass[2 * np.abs(levels - added.z).argmin()] += added.weight / G
    lowest = eigh(stiffness[2:, 2:], np.diag(mass[2:]), eigvals_only=True, subset_by_index=(0, 0))[
        0
    ]
    return float(2 * pi / np.sqrt(lowest))
