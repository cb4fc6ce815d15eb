"""The lateral forces of a frame's pushovers (NTC 2018, 7.3.4.2; Circolare 2019, C8.7.1.3.1)."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from tierod.building.basis.modal import cqc
from tierod.building.lv3.eccentricity import eccentric_factors
from tierod.building.lv3.frame import Masses
from tierod.building.lv3.linear import Elastic
from tierod.core.arrays import Floats, floats
from tierod.hazard.spectrum import Spectrum

DOMINANT_MODE = 0.75
"""The share of the mass that a mode must move to serve as a pattern."""
LONG_PERIOD = 1.3
"""Times TC. Past it, the storey forces of a response spectrum analysis must be a pattern."""


@dataclass(frozen=True)
class Loading:
    direction: str
    vector: Floats
    pattern: str
    eccentricity: float
    forces: Floats
    """On the unknowns, for a base shear of 1."""
    control: Floats
    gamma: float
    mass: float
    """Of the equivalent oscillator, in tonnes."""
    deflection: Floats
    """Of the elastic frame under `forces`."""
    weights: Floats
    """For an adaptive pattern, what its level's displacement is multiplied by."""


class Oscillator(NamedTuple):
    gamma: float
    mass: float
    """m*, in tonnes."""


class Adaptation(NamedTuple):
    """From displacements to an adaptive pattern's forces, and to their sum."""

    forces: Any
    resultant: Floats


def control_row(masses: Masses, vector: Floats) -> Floats:
    """The mean displacement of the top level, weighted by mass. Circolare 2019, C8.7.1.3.1."""
    weights = masses.values * masses.along(vector) * masses.is_control
    return floats(masses.rows.T @ weights / max(float(weights @ masses.along(vector)), 1e-12))


def loadings(
    elastic: Elastic,
    name: str,
    axis: Floats,
    pattern: str | None,
    eccentricities: tuple[float, ...],
    spectrum: Spectrum,
) -> list[Loading]:
    """Both senses along an axis, under each pattern and each eccentricity."""
    frame, masses = elastic.frame, elastic.frame.masses
    along, profiles = masses.along(axis), _profiles(elastic, axis, pattern, spectrum)

    # The oscillator takes the shape into which the principal pattern bends the elastic frame.
    control, principal = (
        control_row(masses, axis),
        profiles["modal" if "modal" in profiles else "linear"],
    )
    shape = elastic.solve(masses.rows.T @ (masses.values * principal))
    gamma, mass = _oscillator(masses, masses.rows @ shape / (control @ shape), along)

    found = []
    for sense, sign in (("+", 1), ("-", -1)):
        for label, profile in profiles.items():
            for eccentricity in eccentricities:
                weights = masses.values * eccentric_factors(
                    frame, masses.values * profile * along, axis, eccentricity
                )
                forces = masses.rows.T @ (weights * profile) / (weights @ (profile * along))
                found.append(
                    Loading(
                        sense + name,
                        sign * axis,
                        label,
                        eccentricity,
                        sign * forces,
                        sign * control,
                        gamma,
                        mass,
                        sign * elastic.solve(forces),
                        weights,
                    )
                )
    return found


def _profiles(
    elastic: Elastic, axis: Floats, pattern: str | None, spectrum: Spectrum
) -> dict[str, Floats]:
    """Each mass's acceleration, to any scale, under each pattern.

    There are always the uniform one, of group 2, and one of group 1. The linear one may be that
    whatever the modes are, and the modal one only where its mode is dominant.
    """
    frame, modes, masses = elastic.frame, elastic.modes, elastic.frame.masses
    along, factors = masses.along(axis), modes.factors @ axis
    main = int((factors**2).argmax())
    linear = (masses.places[:, 2] - min(member.box[1] for member in frame.members)) * along
    profiles = {"uniform": along}
    if pattern != "linear" and factors[main] ** 2 >= DOMINANT_MODE * masses.total(axis):
        shape = _along_axis(masses.rows @ modes.shapes[:, main], along)
        profiles["modal"] = shape * np.sign(factors[main])
    else:
        profiles["linear"] = linear
    if modes.periods[main] > LONG_PERIOD * spectrum.tc:
        profiles["storey_forces"] = _storey_forces(elastic, axis, spectrum)
    if pattern == "adaptive":
        profiles["adaptive"] = linear
    return profiles


def _storey_forces(elastic: Elastic, axis: Floats, spectrum: Spectrum) -> Floats:
    """The accelerations in g that give the storey shears of the modes, combined by CQC."""
    modes, masses = elastic.modes, elastic.frame.masses
    along = masses.along(axis)
    ordinates = spectrum.elastic(np.minimum(modes.periods, spectrum.longest_period))
    accelerations = masses.rows @ modes.shapes * (modes.factors @ axis * ordinates)
    forces = _by_level(masses) @ ((masses.values * along)[:, None] * accelerations)
    shears = cqc(forces[::-1].cumsum(axis=0)[::-1], modes.periods)
    storey_forces = np.maximum(-np.diff(shears, append=0), 0)
    level_masses = np.maximum(np.bincount(masses.levels, masses.values * along**2), 1e-12)
    return floats((storey_forces / level_masses)[masses.levels] * along)


def _by_level(masses: Masses) -> Any:
    """Sums the masses' values level by level, from the lowest."""
    count = len(masses.values)
    return sparse.csr_array((np.ones(count), (masses.levels, np.arange(count))))


def _oscillator(masses: Masses, moved: Floats, along: Floats) -> Oscillator:
    """Gamma of eq. C7.3.5, and m* in tonnes, from each level's mean displacement.

    Taken mass by mass, one light part on a soft diaphragm would shrink the mass that the walls must
    carry, and flatter the building.
    """
    totals = np.bincount(masses.levels, masses.values * along**2)
    moments = np.bincount(masses.levels, masses.values * along * moved)
    mass = float(moments.sum())
    return Oscillator(mass / float((moments**2 / np.maximum(totals, 1e-12)).sum()), mass)


def _along_axis(moved: Floats, along: Floats) -> Floats:
    """A shape without the masses that move square to the push."""
    return floats(moved * along**2 / np.maximum(along**2, 0.01))


def adaptation(masses: Masses, loading: Loading) -> Adaptation:
    """Each level's force follows that level's mean displacement.

    Mass by mass, a soft floor would send the whole load to its weakest wall.
    """
    along, by_level = masses.along(loading.vector), _by_level(masses)
    weights = loading.weights * along
    totals = np.maximum(by_level @ (masses.values * along**2), 1e-12)[masses.levels]
    means = by_level @ sparse.diags_array(masses.values * along / totals) @ masses.rows
    forces = by_level @ sparse.diags_array(weights) @ masses.rows
    return Adaptation((forces.T @ means).tocsr(), floats(means.T @ (by_level @ (weights * along))))
