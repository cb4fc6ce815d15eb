"""Incremental dynamic analysis: each record scaled up until the frame collapses."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from math import pi

import numpy as np

from tierod.building.basis.basis import Basis
from tierod.building.lv3.dynamic_check import (
    FEWEST_RECORDS,
    displacement_limits,
    distinct,
    peak_displacements,
    resisted_axes,
)
from tierod.building.lv3.fragility import Fragility, Measure, Trace
from tierod.building.lv3.intensity_search import LOWEST, STATES, Run, Search
from tierod.building.lv3.n2 import Case
from tierod.building.lv3.solver import SettledFrame
from tierod.building.lv3.spec import IncrementalSpec
from tierod.building.lv3.time_history import run_time_history
from tierod.core.arrays import Floats
from tierod.core.errors import InputError
from tierod.core.phrases import say
from tierod.core.progress import Progress
from tierod.hazard.ground_motion import GroundMotion
from tierod.hazard.records import response_spectrum
from tierod.hazard.units import G

_HIGHEST_PGA, _HIGHEST_SA = 3.0, 8.0
"""In g."""
_FIRST_SHARE = 0.5
"""Of the least displacement limit: where an elastic oscillator is under the first run."""
_STAGE = say("Scaling the records")

_Trial = tuple[GroundMotion, float, float]
"""A motion, its own intensity, and that to which it is scaled."""


def incremental_analysis(
    spec: IncrementalSpec,
    prepared: SettledFrame,
    period: float,
    refinement: float,
    cases: Sequence[Case],
    basis: Basis,
) -> Fragility:
    """`period` is that of the mode that moves most mass, in s; `cases` give the limit states."""
    limits = {state: displacement_limits(cases, state, basis.circolare) for state in STATES}
    motions = _usable(basis.motions, resisted_axes(limits["SLC"]))
    ordinate = (spec.period or max(round(period, 2), 0.01)) if spec.is_spectral else 0.0
    measure = Measure(ordinate, spec.component)
    highest = spec.highest or (_HIGHEST_SA if ordinate else _HIGHEST_PGA)
    search = Search(spec.step, spec.precision, highest)
    traces: list[Trace] = []
    if not np.isnan(limits["SLC"]).any():
        own = [measure.of_motion(motion) for motion in motions]
        first = [
            min(max(intensity * _first_factor(motion, period, limits["SLO"]), LOWEST), highest)
            for motion, intensity in zip(motions, own, strict=True)
        ]
        shake = partial(_run, prepared, period, refinement, limits)
        traces = _traces(shake, list(zip(motions, own, first, strict=True)), search, basis)
    return Fragility(measure, search, limits, traces, len(basis.motions) - len(motions))


def _usable(given: Sequence[GroundMotion], axes: Sequence[str]) -> list[GroundMotion]:
    motions = distinct(given)
    if len(motions) < FEWEST_RECORDS:
        raise InputError(
            f"lv3.incremental needs {FEWEST_RECORDS} or more different `records`, and the file has "
            f"{len(motions)}. One record at several scales counts once."
        )
    for motion in motions:
        if not all(record.pga for record in (motion.x, motion.y) if record):
            raise InputError(f"{motion.name} has a component that is all zeros; leave it out.")
        if not any(getattr(motion, axis) for axis in axes):
            raise InputError(
                f"{motion.name} does not shake along {axes[0]}, the frame's only direction."
            )
    return motions


def _first_factor(motion: GroundMotion, period: float, limits: Floats) -> float:
    records = filter(None, (motion.x, motion.y))
    strongest = max(float(response_spectrum(r.acceleration, r.step, period)[0]) for r in records)
    return _FIRST_SHARE * float(limits.min()) / (strongest * G * (period / (2 * pi)) ** 2)


def _run(
    prepared: SettledFrame,
    period: float,
    refinement: float,
    limits: Mapping[str, Floats],
    trial: _Trial,
) -> Run:
    motion, own, intensity = trial
    x, y = (record and record.scaled(intensity / own) for record in (motion.x, motion.y))
    scaled = replace(motion, x=x, y=y, scale=motion.scale * intensity / own)
    history = run_time_history(prepared, period, refinement, scaled)
    peaks = peak_displacements(history)
    passed = frozenset(state for state in STATES if (peaks >= limits[state]).any())
    return Run(intensity, peaks, history.peak_drift, history.ended, passed)


def _traces(
    shake: Callable[[_Trial], Run], first: Sequence[_Trial], search: Search, basis: Basis
) -> list[Trace]:
    """Round by round, so that all the records' next runs are shared among the workers."""
    runs: list[list[Run]] = [[] for _ in first]
    wanted, shown = [(i, trial[2]) for i, trial in enumerate(first)], 0.0
    while wanted:
        unfinished = {i for i, _ in wanted}
        left = sum(max(search.usual_runs - len(runs[i]), 0) for i in unfinished)
        share = (1 - shown) * len(wanted) / max(left, 2 * len(wanted))
        in_round = replace(basis, progress=partial(_part_of, basis.progress, shown, share))
        trials = [(*first[i][:2], intensity) for i, intensity in wanted]
        for (i, _), run in zip(wanted, in_round.run(_STAGE, shake, trials), strict=True):
            runs[i].append(run)
        wanted = [(i, level) for i, own in enumerate(runs) for level in search.wanted(own)]
        shown += share
    basis.progress(_STAGE, 1)
    return [
        Trace(
            motion.name,
            intensity / motion.scale,
            "".join(axis for axis in "xy" if getattr(motion, axis)),
            sorted(own, key=lambda run: run.intensity),
        )
        for (motion, intensity, _), own in zip(first, runs, strict=True)
    ]


def _part_of(progress: Progress, start: float, share: float, stage: str, done: float) -> None:
    progress(stage, start + share * done)
