"""Columns, each hinged at the levels where something rests on it."""

from collections.abc import Iterator
from itertools import pairwise
from math import cos, radians, sin, sqrt

import numpy as np

from tierod.building.basis.basis import Basis
from tierod.building.basis.check import Check
from tierod.building.description.loads import CASES, G1
from tierod.building.gravity.bearings import Support
from tierod.building.gravity.takedown import TakeDown
from tierod.building.static import members
from tierod.building.static.beams import pushed_sideways
from tierod.building.static.combinations import Combinations, Factors, untied_thrusts
from tierod.building.static.compression import Strips, compression_check
from tierod.building.static.footings import footing_check
from tierod.building.static.strength import design_strength
from tierod.core.arrays import Floats, floats
from tierod.core.phrases import say

_SIDEWAYS = 0.005
"""Thrusts that cancel to within this share of a column's load count as balanced."""


class ColumnChecks:
    def __init__(
        self, gravity: TakeDown, number: int, basis: Basis, combinations: Combinations
    ) -> None:
        self.gravity, self.basis, self.combinations = gravity, basis, combinations
        self.column, self.per_metre = (
            gravity.supports.columns[number],
            gravity.column_weights[number],
        )
        self.support, self.leading = Support("column", number), combinations.as_given.acting[0]
        self.bearings, self.levels = gravity.on(self.support), gravity.layout.levels
        self.last = self.column.last_storey(self.levels)

    def checks(self) -> Iterator[Check]:
        column = self.column
        loaded = {b.source.level for b in self.bearings if b.source.level >= column.first_storey}
        hinges = sorted({min(level, self.last) for level in loaded} | {self.last})
        heights = [column.foot(self.levels), *(self.levels[level - 1] for level in hinges)]
        for storey, (foot, head) in zip(hinges, pairwise(heights), strict=True):
            if column.masonry:
                strips = self._strips(column.masonry, foot, head, storey)
                yield compression_check(
                    column.name, storey, strips, self.combinations, self.basis.tables
                )
            else:
                yield from self._of_buckling(foot, head, storey)
        yield from self._of_footing()

    def _weight_over(self, z: float) -> Floats:
        return floats(self.per_metre * (self.levels[self.last - 1] - z) * G1)

    def _carried(self, lowest: int, highest: float = np.inf) -> Floats:
        own = (b for b in self.bearings if lowest <= min(b.source.level, self.last) <= highest)
        return floats(sum((bearing.weights.sum(axis=0) for bearing in own), 0 * G1))

    def _thrusts(self, foot: float, head: float) -> tuple[Floats, Floats]:
        """Their heights, and their parts along the width and the depth by point and load case."""
        c, s = cos(radians(self.column.angle)), sin(radians(self.column.angle))
        heights, parts = [np.zeros(0)], [np.zeros((2, 0, len(CASES)))]
        for bearing in self.bearings:
            within = (bearing.z > foot) & (bearing.z <= head + 1e-6)
            ways = floats([[c, s], [-s, c]]) @ bearing.directions[within].T
            heights.append(bearing.z[within])
            parts.append(ways[..., None] * untied_thrusts(bearing, self.leading)[within])
        return np.concatenate(heights), np.concatenate(parts, axis=1)

    def _strips(self, masonry: str, foot: float, head: float, storey: int) -> Strips:
        """One for each way that it can bend. A round column is the square of equal slenderness."""
        column, height, section = self.column, head - foot, self.column.section
        sides = floats([section.width, section.depth]) * (sqrt(3) / 2 if column.diameter else 1)
        z, thrusts = self._thrusts(foot, head)

        def moments_at(cuts: Floats) -> Floats:
            low, high = np.minimum.outer(cuts, z), np.maximum.outer(cuts, z)
            return floats((low - foot) * (head - high) / height @ thrusts)

        tried = np.append((head + foot) / 2, z)
        greatest = tried[np.hypot(*(moments_at(tried) @ self.leading)).round(6).argmax()]
        cuts = floats([head, head, tried[0], greatest, foot])
        above = floats([self._weight_over(cut) + self._carried(storey + 1) for cut in cuts])
        strength = design_strength(self.basis.design(masonry), self.basis.tables)
        return Strips(
            station=np.zeros(2),
            area=np.full(2, column.count * section.area),
            thickness=sides,
            height=np.full(2, height),
            slenderness=(1 if self.bearings else 2) * height / sides,
            strength=np.full(2, strength),
            from_above=floats([above, above]),
            carried=np.tile(self._carried(storey, storey), (2, len(cuts), 1)),
            head_moment=np.zeros((2, len(CASES))),
            offsets=np.zeros((2, 2)),
            moments=moments_at(cuts),
            lintel=np.ones(2),
        )

    def _of_buckling(self, foot: float, head: float, storey: int) -> Iterator[Check]:
        column, load = self.column, self._carried(storey) + self._weight_over(foot)
        thrust = float(np.hypot(*self._thrusts(foot, head)[1].sum(axis=1) @ self.leading))
        if thrust > _SIDEWAYS * load @ self.leading:
            yield pushed_sideways(column.name, thrust)
        found = members.buckling_resistance(column, head - foot, self.basis)
        if found is None:
            reason = (
                say("Give its timber's `fc` and `e05`, or its `resistance`: `axial`.")
                if column.timber
                else say("Its bars are not known. Give its `resistance`: `axial`.")
            )
            yield Check("static", column.name, "strength", say("Strength"), reason=reason)
            return

        def kmod(factors: Factors) -> Floats:
            stated = column.resistance.axial
            return members.duration_factors(column, stated, load, factors.acting, self.basis)

        worst = self.combinations.worst(lambda f: ((f.acting @ load)[:, None], found[0] * kmod(f)))
        name = say("Buckling of {part}, storey {storey}", part=column.name, storey=storey)
        working = members.with_duration(found[1], kmod(worst.factors).item())
        yield worst.check(column.name, "buckling", name, "kN", members.clause_of(column), working)

    def _of_footing(self) -> Iterator[Check]:
        """A footing's `width` is the side of a square pad."""
        column, ground = self.column, self.gravity.layout.description.ground
        if column.rests_on or not (ground and ground.bearing_capacity):
            return
        section, footing = column.section, column.footing
        area = (
            column.count * section.width * section.depth
            if column.steel
            else column.count * section.area
        )
        side = (footing.width if footing else None) or sqrt(area)
        pad = side**2 * (footing.depth if footing else 0) * ground.weight
        load = (self.gravity.reactions[self.support] + pad * G1)[None]
        yield footing_check(
            column.name,
            load,
            0 * load,
            side,
            floats([side]),
            ground.bearing_capacity,
            self.combinations,
        )
