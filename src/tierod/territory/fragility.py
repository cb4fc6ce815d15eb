"""Fragility functions given by the user, with the meaning that OpenQuake gives them."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from tierod.core.arrays import Floats, Ints, floats
from tierod.hazard.shaking import Shaking
from tierod.masonry.damage_states import lognormal
from tierod.territory.curves import Curves, Damage

GRADES = 5


@dataclass(frozen=True)
class Continuous:
    measure: str
    medians: Floats
    dispersions: Floats
    least: float
    most: float
    no_damage: float

    def exceedance(self, level: Floats) -> Floats:
        held = np.clip(level, self.least, self.most)
        # As in OpenQuake, the limit meets the level only after that has been held.
        felt = (held > self.no_damage) & (level > 0)
        by_state = (slice(None), *[None] * level.ndim)
        return felt * lognormal(held, self.medians[by_state], self.dispersions[by_state])


@dataclass(frozen=True)
class Discrete:
    """Straight between its levels, and flat above the last."""

    measure: str
    levels: Floats
    chances: Floats
    no_damage: float

    def exceedance(self, level: Floats) -> Floats:
        felt = (level >= self.no_damage) & (level > 0)
        return floats(felt * np.stack([np.interp(level, self.levels, row) for row in self.chances]))


@dataclass(frozen=True)
class FragilitySet:
    name: str
    states: tuple[str, ...]
    functions: Mapping[str, Continuous | Discrete]


@dataclass(frozen=True)
class FragilityCurves(Curves):
    """Limit states become grades 1, 2 and so on; the grades beyond them are never reached."""

    function: Ints
    functions: tuple[Continuous | Discrete, ...]

    def measures(self) -> list[str]:
        return list(dict.fromkeys(self.functions[i].measure for i in np.unique(self.function)))

    def damage(self, shaking: Shaking) -> Damage:
        exceedance = np.zeros((GRADES, *next(iter(shaking.given.values())).shape))
        order = np.argsort(self.function, kind="stable")
        used, starts = np.unique(self.function[order], return_index=True)
        for number, rows in zip(used, np.split(order, starts[1:]), strict=False):
            function = self.functions[number]
            own = slice(None) if len(used) == 1 else rows
            level = shaking.measure(function.measure)[..., own]
            reached = function.exceedance(level)
            for grade in range(1, len(reached)):
                np.minimum(reached[grade - 1], reached[grade], out=reached[grade])
            exceedance[: len(reached), ..., own] = reached
        return Damage.of(exceedance)
