"""Time histories against the pushovers' displacements (Circolare 2019, C8.7.1.3.1)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import inf

import numpy as np

from tierod.building.basis.basis import Basis
from tierod.building.basis.check import Check
from tierod.building.basis.modal import Modes
from tierod.building.lv3.n2 import Case
from tierod.building.lv3.time_history import TimeHistory
from tierod.core.arrays import Floats, floats
from tierod.core.phrases import joined, say
from tierod.hazard.ground_motion import GroundMotion
from tierod.hazard.records import response_spectrum
from tierod.hazard.spectrum import Spectrum

DIRECTIONS = ("+x", "-x", "+y", "-y")
FEWEST_RECORDS, RECORDS_FOR_A_MEAN = 3, 7
"""NTC 2018, 7.3.5."""
LEAST_RATIO, MOST_RATIO = 0.9, 1.3
"""Of the records' mean spectrum to the site's. NTC 2018, 3.2.3.6."""
_LENGTHENING = 2
"""The periods of interest are taken from the main one of an axis to this many times it."""


def displacement_limits(cases: Sequence[Case], state: str, circolare: int) -> Floats:
    """In m by DIRECTIONS, the least of the pushovers that way.

    Infinite along an axis that has no wall, and NaN where no pushover converged.
    """
    limits = []
    for direction in DIRECTIONS:
        own = [case.bilinear for case in cases if case.pushover.loading.direction == direction]
        found = (bilinear.limit(state, circolare) for bilinear in own if bilinear)
        limits.append(min(found, default=np.nan if own else inf))
    return floats(limits)


def peak_displacements(run: TimeHistory) -> Floats:
    """Of the control point in m, by DIRECTIONS."""
    x, y = run.displacements.T
    return floats([sway.max(initial=0) for sway in (x, -x, y, -y)])


def resisted_axes(limits: Floats) -> list[str]:
    return [axis for axis, limit in zip("xy", limits[::2], strict=True) if limit != inf]


def distinct(motions: Sequence[GroundMotion]) -> list[GroundMotion]:
    """Without those that only repeat another at a new scale."""
    found: list[tuple[GroundMotion, object, Floats]] = []
    for motion in motions:
        layout = [r and (len(r.acceleration), r.step) for r in (motion.x, motion.y)]
        shape = np.concatenate([r.acceleration for r in (motion.x, motion.y) if r])
        shape = shape / (np.abs(shape).max() or 1)
        if not any(layout == known and np.allclose(shape, other) for _, known, other in found):
            found.append((motion, layout, shape))
    return [motion for motion, _, _ in found]


@dataclass(frozen=True)
class Compatibility:
    """The mean spectrum of the records along one axis, over the site's at life safety."""

    axis: str
    periods: tuple[float, float]
    least: float
    most: float


@dataclass(frozen=True)
class DynamicCheck:
    """At life safety, which the records at their own scales stand for."""

    demands: Floats
    """In m, by DIRECTIONS. A run that stopped early counts with what it had reached."""
    capacities: Floats
    is_mean: bool
    """Whether the demands are the records' mean, or else their worst."""
    compatibility: Sequence[Compatibility]
    shortfalls: Sequence[str]
    """Why these runs can fail the building, but not pass it."""

    def check(self, part: str) -> Check:
        worst = int(np.nan_to_num(self.demands / self.capacities).argmax())
        demand, capacity = float(self.demands[worst]), float(self.capacities[worst])
        name = say("Displacement in the time histories")
        if self.shortfalls and not demand > capacity:
            return Check("lv3", part, "time_history", name, reason=joined(self.shortfalls, " "))
        return Check(
            "lv3",
            part,
            "time_history",
            name,
            demand=demand,
            capacity=capacity,
            unit="m",
            clause="C8.7.1.3.1",
        )

    @property
    def warnings(self) -> list[str]:
        return [
            say(
                "Along {axis} the records' mean spectrum reaches {most:.2f} times the site's, "
                "where NTC 3.2.3.6 allows 1.3. The time histories ask more than the code does.",
                axis=own.axis,
                most=own.most,
            )
            for own in self.compatibility
            if own.most > MOST_RATIO
        ]


def dynamic_check(
    runs: Sequence[TimeHistory], cases: Sequence[Case], modes: Modes, basis: Basis
) -> DynamicCheck:
    limits, motions = displacement_limits(cases, "SLV", basis.circolare), [r.motion for r in runs]
    peaks, count = floats([peak_displacements(run) for run in runs]), len(distinct(motions))
    periods = dict(zip("xy", modes.periods[modes.shares.argmax(axis=0)].tolist(), strict=True))
    compatibility = [
        _compatibility(motions, axis, periods[axis], basis.demand.spectrum)
        for axis in resisted_axes(limits)
        if any(getattr(motion, axis) for motion in motions)
    ]
    # A record that is repeated at a smaller scale would thin a mean.
    is_mean = count == len(runs) >= RECORDS_FOR_A_MEAN
    return DynamicCheck(
        peaks.mean(axis=0) if is_mean else peaks.max(axis=0),
        limits,
        is_mean,
        compatibility,
        list(_shortfalls(runs, count, limits, compatibility)),
    )


def _compatibility(
    motions: Sequence[GroundMotion], axis: str, period: float, site: Spectrum
) -> Compatibility:
    periods = np.minimum(np.geomspace(period, _LENGTHENING * period, 20), site.longest_period)
    records = filter(None, (getattr(motion, axis) for motion in motions))
    spectra = [response_spectrum(r.acceleration, r.step, periods)[0] for r in records]
    ratios = np.mean(spectra, axis=0) / site.elastic(periods)
    return Compatibility(axis, (period, float(periods[-1])), ratios.min(), ratios.max())


def _shortfalls(
    runs: Sequence[TimeHistory], count: int, limits: Floats, compatibility: Sequence[Compatibility]
) -> Iterator[str]:
    if count < FEWEST_RECORDS:
        yield say("NTC 7.3.5 asks for 3 different records, and the file has {count}.", count=count)
    if not all(getattr(run.motion, axis) for run in runs for axis in resisted_axes(limits)):
        yield say("NTC 7.3.5 asks for both horizontal components of each record at once.")
    for own in (own for own in compatibility if own.least < LEAST_RATIO):
        yield say(
            "Along {axis}, between {first:.2f} and {last:.2f} s, the records' mean spectrum falls "
            "to {least:.2f} of the site's, where NTC 3.2.3.6 asks for 0.9.",
            axis=own.axis,
            first=own.periods[0],
            last=own.periods[1],
            least=min(own.least, 0.89),
        )
    if np.isnan(limits).any():
        yield say("In one direction no pushover converged, so it has no displacement limit.")
    if any(run.ended != "record_end" for run in runs):
        yield say("A run stopped before the end of its record.")
