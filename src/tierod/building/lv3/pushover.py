"""A frame's pushover, its bilinear curve, and the N2 check of that (Circolare 2019, C7.3.4.2)."""

from copy import deepcopy
from dataclasses import dataclass
from math import pi, sqrt
from typing import Any

import numpy as np
from scipy import sparse

from tierod.building.lv3 import drivers
from tierod.building.lv3.drivers import APPLIED_SHEAR, BASE_SHEAR, DISPLACEMENT, LAG
from tierod.building.lv3.frame import Frame, Masses
from tierod.building.lv3.linear import Elastic
from tierod.building.lv3.member_law import CRACKED, FAILED
from tierod.building.lv3.solver import SettledFrame
from tierod.core.arrays import Floats, Ints, floats
from tierod.hazard.demand import Capacity, Demand, Ratio
from tierod.hazard.spectrum import Spectrum, performance_point
from tierod.hazard.units import G

DOMINANT_MODE = 0.75
ECCENTRICITIES = (0.0, 0.05, -0.05)
MOST_Q = {"SLV": 3.0, "SLC": 4.0}
"""Of q*. Circolare 2019, C8.7.1.3.1."""
CONDITIONS = ("elastic", "bending", "shear", "sliding", "failed_bending", "failed_shear")
_SECANT = 0.7
_FIRST_STEP = 0.02
"""As the share of the weight that it would take if elastic."""
_LONGEST_STEP, _EARLY_DRIFT, _LAST_DRIFT = 1e-4, 1e-3, 0.04
"""As shares of the height."""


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
    flexibility: float
    """The elastic displacement, for a base shear of 1, on which `forces` do work."""
    weights: Floats
    """For an adaptive pattern, what its level's displacement is multiplied by."""


@dataclass(frozen=True)
class Bilinear:
    """The equivalent oscillator: its period in s, and its yield and last points in g and m."""

    period: float
    ay: float
    dy: float
    du: float
    gamma: float

    def q_star(self, spectrum: Spectrum) -> float:
        """The elastic force over that at yield, as under eq. C7.3.8."""
        return float(spectrum.elastic(self.period)) / self.ay

    def demand(self, spectrum: Spectrum) -> float:
        """In m, on the building's control point. Eq. C7.3.4, C7.3.7 and C7.3.8."""
        return self.gamma * float(performance_point(spectrum, self.period, self.ay))

    def limit(self, state: str, circolare: int) -> float:
        """The control point's displacement in m at a limit state. C8.7.1.3.1."""
        last = {"SLC": 1, "SLV": 0.75 if circolare == 2019 else 1}
        if state in last:
            return self.gamma * self.du * last[state]
        return min(
            self.gamma * self.dy * (2 / 3 if state == "SLO" else 1), self.limit("SLV", circolare)
        )

    def ratio(self, state: str, circolare: int) -> Ratio:
        limit, most = self.limit(state, circolare), MOST_Q.get(state, np.inf)
        return lambda spectrum: max(self.demand(spectrum) / limit, self.q_star(spectrum) / most)


@dataclass(frozen=True)
class Pushover:
    loading: Loading
    curve: Floats
    """The capacity curve: rows of the control displacement in m and the base shear in kN."""
    ended: str
    conditions: Ints
    """Of each member at the end, as positions in CONDITIONS."""
    imbalance: float
    """The largest gap between the applied shear and the supports', as a share of the peak."""
    lag: float
    """The largest share by which a strength lagged behind its axial force."""

    @property
    def peak_shear(self) -> float:
        return float(self.curve[:, 1].max())

    @property
    def is_result(self) -> bool:
        return self.ended != "no_convergence" and self.peak_shear > 0

    def bilinear(self) -> Bilinear:
        """With the secant through 0.7 of the peak, and the same area up to the curve's end.

        Eq. C7.3.3, C7.3.4 and C7.3.6.
        """
        gamma, mass = self.loading.gamma, self.loading.mass
        d, force = self.curve.T / gamma
        if force[-1] < drivers.KEPT_STRENGTH * force.max():
            share = (force[-2] - drivers.KEPT_STRENGTH * force.max()) / (force[-2] - force[-1])
            d, force = (np.append(v[:-1], v[-2] + share * (v[-1] - v[-2])) for v in (d, force))
        past = int((force >= _SECANT * force.max()).argmax())
        stiffness = (
            _SECANT
            * force.max()
            / np.interp(_SECANT * force.max(), force[past - 1 : past + 1], d[past - 1 : past + 1])
        )
        du = float(d[-1])
        dy = du - sqrt(max(du**2 - 2 * float(np.trapezoid(force, d)) / stiffness, 0))
        return Bilinear(
            2 * pi * sqrt(mass / stiffness), float(stiffness * dy / (mass * G)), dy, du, gamma
        )


@dataclass(frozen=True)
class Case:
    pushover: Pushover
    bilinear: Bilinear | None
    capacities: dict[str, Capacity]
    """Empty for a push that stopped for a numerical reason."""


def checked(pushover: Pushover, demand: Demand, circolare: int) -> Case:
    if not pushover.is_result:
        return Case(pushover, None, {})
    bilinear = pushover.bilinear()
    states = [state for state in demand.levels if circolare == 2019 or state != "SLC"]
    return Case(
        pushover,
        bilinear,
        {state: demand.capacity(state, bilinear.ratio(state, circolare)) for state in states},
    )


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
) -> list[Loading]:
    """Both senses along an axis, under both patterns and each eccentricity."""
    frame, modes, masses = elastic.frame, elastic.modes, elastic.frame.masses
    along, main = masses.along(axis), int(((modes.factors @ axis) ** 2).argmax())
    is_dominant = (modes.factors[main] @ axis) ** 2 >= DOMINANT_MODE * masses.total(axis)
    second = pattern or ("modal" if is_dominant else "linear")
    rising = (masses.places[:, 2] - min(member.box[1] for member in frame.members)) * along
    if second == "modal":
        rising = _along_axis(masses, masses.rows @ modes.shapes[:, main], along) * np.sign(
            modes.factors[main] @ axis
        )

    # The oscillator takes the shape into which the second pattern bends the elastic frame.
    control = control_row(masses, axis)
    shape = elastic.solve(masses.rows.T @ (masses.values * rising))
    gamma, mass = _oscillator(masses, masses.rows @ shape / (control @ shape), along)

    found = []
    for sense, sign in (("+", 1), ("-", -1)):
        for label, profile in (("uniform", along), (second, rising)):
            for eccentricity in eccentricities:
                weights = masses.values * _tilt(
                    frame, masses.values * profile * along, axis, eccentricity
                )
                forces = masses.rows.T @ (weights * profile) / (weights @ (profile * along))
                flexibility = float(forces @ elastic.solve(forces))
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
                        flexibility,
                        weights,
                    )
                )
    return found


def _oscillator(masses: Masses, moved: Floats, along: Floats) -> tuple[float, float]:
    """Gamma of eq. C7.3.5, and m* in tonnes, from each level's mean displacement.

    Taken mass by mass, one light part on a soft diaphragm would shrink the mass that the walls must
    carry, and flatter the building.
    """
    totals = np.bincount(masses.levels, masses.values * along**2)
    moments = np.bincount(masses.levels, masses.values * along * moved)
    mass = float(moments.sum())
    return mass / float((moments**2 / np.maximum(totals, 1e-12)).sum()), mass


def _along_axis(masses: Masses, moved: Floats, along: Floats) -> Floats:
    """A shape without the masses that move square to the push."""
    return floats(moved * along**2 / np.maximum(along**2, 0.01))


def _tilt(frame: Frame, shears: Floats, axis: Floats, eccentricity: float) -> Floats:
    """Factors, straight across the plan, that shift each level's force by a share of its width."""
    across = np.abs(axis[::-1])
    offsets, levels = frame.masses.places[:, :2] @ across, frame.masses.places[:, 2].round(3)
    width = np.ptp(np.concatenate([points for _, points, _ in frame.tracks]) @ across)
    factors = np.ones(len(shears))
    for level in np.unique(levels) if eccentricity else ():
        here = levels == level
        if shears[here].sum() > 1e-12:
            arms = offsets[here] - np.average(offsets[here], weights=shears[here])
            spread = np.average(arms**2, weights=shears[here])
            if spread > 1e-6:
                factors[here] = np.maximum(1 + eccentricity * width * arms / spread, 0)
    return factors


def _adapting(masses: Masses, loading: Loading) -> tuple[Any, Floats]:
    """From displacements to an adaptive pattern's forces, and to their sum; empty for the others.

    Each level's force follows that level's mean displacement. Mass by mass, a soft floor would
    send the whole load to its weakest wall.
    """
    along, count = masses.along(loading.vector), len(masses.values)
    weights = loading.weights * along * (loading.pattern == "adaptive")
    by_level = sparse.csr_array((np.ones(count), (masses.levels, np.arange(count))))
    totals = np.maximum(by_level @ (masses.values * along**2), 1e-12)[masses.levels]
    means = by_level @ sparse.diags_array(masses.values * along / totals) @ masses.rows
    forces = by_level @ sparse.diags_array(weights) @ masses.rows
    forces.eliminate_zeros()
    return (forces.T @ means).tocsr(), floats(means.T @ (by_level @ (weights * along)))


def push(prepared: SettledFrame, refinement: float, loading: Loading) -> Pushover:
    """One that does not converge is tried once more, in shorter steps."""
    pushover = _push(prepared, refinement, loading)
    return pushover if pushover.is_result else _push(prepared, 2 * refinement, loading)


def _push(prepared: SettledFrame, refinement: float, loading: Loading) -> Pushover:
    # Threads that share arrays fight over their reference counts, so each push has its own.
    frame, system, solution = prepared.frame, deepcopy(prepared.system), prepared.start()
    inertia, resultant = _adapting(frame.masses, loading)
    longest = _LONGEST_STEP * frame.height
    steps = drivers.StepSizes(
        min(_FIRST_STEP * frame.weight * loading.flexibility, longest),
        longest,
        float(refinement),
        _EARLY_DRIFT * frame.height,
        _LAST_DRIFT * frame.height,
    )
    given = (
        prepared.ordered(frame.gravity),
        prepared.ordered(loading.forces),
        prepared.ordered(loading.control),
        loading.vector @ frame.base,
        frame.groups,
        steps,
        prepared.compressed(inertia),
        prepared.ordered(resultant),
    )
    rows, ending = drivers.pushover(system, solution, prepared.start(), *given, drivers.MOST_POINTS)
    shears = rows[:, APPLIED_SHEAR]
    peak = int(shears.argmax())
    lost = peak + np.flatnonzero(shears[peak:] < drivers.KEPT_STRENGTH * shears[peak])
    if len(lost) and lost[0] < len(rows) - 1 and ending != drivers.NO_CONVERGENCE:
        # The shear never came back above its peak, so that drop was the end. Push again to there.
        solution, ending = prepared.start(), drivers.STRENGTH_DROP
        rows = drivers.pushover(system, solution, prepared.start(), *given, int(lost[0]) + 1)[0]
    shears = rows[:, APPLIED_SHEAR]
    imbalance = np.abs(shears - rows[:, BASE_SHEAR]).max() / max(shears.max(), 1e-12)
    return Pushover(
        loading,
        np.maximum(rows[:, [DISPLACEMENT, APPLIED_SHEAR]], 0),
        drivers.ENDINGS[ending],
        conditions(solution.states),
        float(imbalance),
        float(rows[:, LAG].max()),
    )


def conditions(states: np.ndarray) -> Ints:
    in_shear = states["shear_flow"] > states["bending_flow"]
    tests = [
        (states["stage"] == FAILED) & in_shear,
        states["stage"] == FAILED,
        in_shear & (states["is_sliding"] > 0),
        in_shear | (states["stage"] == CRACKED),
        states["bending_flow"] > 0,
    ]
    names = ("failed_shear", "failed_bending", "sliding", "shear", "bending")
    return np.select(tests, [CONDITIONS.index(name) for name in names], 0).astype(np.int64)
