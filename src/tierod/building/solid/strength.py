"""A section cut against the strengths of a masonry panel, in and out of its plane."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from tierod.building.basis.modal import COMPANION, with_companions
from tierod.building.solid.actions import Action, Peaks
from tierod.building.solid.cuts import Section
from tierod.building.solid.fields import GRAVITY, SEISMIC
from tierod.core.arrays import Floats, floats
from tierod.masonry import panels
from tierod.masonry.materials import KPA, Masonry

CHECKS = ("shear_in_plane", "bending_in_plane", "shear_out_of_plane", "bending_out_of_plane")
"""In the order of the forces that follow the axial one."""
TENSILE_OVER_TAU0 = 1.5
MOST_FACTOR = 10.0


@dataclass(frozen=True)
class CutCheck:
    seismic: Floats
    """The peak of each force, from the earthquake alone."""
    factors: Floats
    """By `CHECKS`: the share of the earthquake that reaches the strength, up to `MOST_FACTOR`."""


def strengths(section: Section, masonry: Masonry) -> list[Callable[[float], float]]:
    """By `CHECKS`, each a function of the axial force."""
    width, t, fd = section.length, section.cut.thickness, KPA * masonry.fm
    height, cohesion = section.cut.height or 2 * width, KPA * (masonry.fv0 or masonry.tau0)
    tensile = TENSILE_OVER_TAU0 * KPA * masonry.tau0

    def sliding(n: float, depth: float, breadth: float, span: float) -> float:
        return panels.sliding_strength(n, depth, breadth, cohesion, panels.SLIDING_FRICTION, span)

    def shear(n: float) -> float:
        diagonal = panels.diagonal_strength(n, width, height, t, tensile)
        return min(diagonal, sliding(n, width, t, height / 2)) if masonry.fv0 else diagonal

    return [
        shear,
        lambda n: panels.bending_strength(n, width, t, fd),
        lambda n: sliding(n, t, width, height / 2),
        lambda n: panels.bending_strength(n, t, width, fd),
    ]


def check_cut(section: Section, masonry: Masonry, action: Action) -> CutCheck:
    standing, seismic = section.forces[:, GRAVITY], section.forces[:, SEISMIC]
    if isinstance(action, Peaks):
        by_axis = action.of(seismic)
        peaks = with_companions(by_axis)
        # Combined peaks have no sign, so each force meets the axial one in every way.
        combined = floats([[1, COMPANION], [COMPANION, 1]]) @ by_axis
        states = np.vstack([combined * [a, b, b, b, b] for a in (1, -1) for b in (1, -1)])
    else:
        states = action.weights @ seismic.T
        peaks = abs(states).max(axis=0)
    factors = [
        _factor(strength, standing[[0, i]], _outermost(states[:, [0, i]]))
        for i, strength in enumerate(strengths(section, masonry), 1)
    ]
    return CutCheck(peaks, floats(factors))


def _outermost(states: Floats) -> Floats:
    """The pairs of forces that reach furthest in each direction; the others cannot govern."""
    turns = np.linspace(0, 2 * np.pi, 64, endpoint=False)
    reach = states / (abs(states).max(axis=0) + 1e-30) @ [np.cos(turns), np.sin(turns)]
    return floats(states[np.unique(reach.argmax(axis=0))])


def _factor(strength: Callable[[float], float], standing: Floats, states: Floats) -> float:
    def excess(scale: float) -> float:
        # The tiny term makes a section with no strength left fail under no force at all.
        return float(max(abs(x) - strength(n) for n, x in standing + scale * states) + 1e-9)

    if excess(0) >= 0:
        return 0
    return MOST_FACTOR if excess(MOST_FACTOR) <= 0 else brentq(excess, 0, MOST_FACTOR, xtol=1e-7)
