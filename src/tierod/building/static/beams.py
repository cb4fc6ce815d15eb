"""Beams as simple spans, in bending and shear, and the masonry under their seats."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from tierod.building.basis.basis import Basis
from tierod.building.basis.check import Check
from tierod.building.description.walls import NEAR
from tierod.building.gravity.beams import Seat
from tierod.building.gravity.bearings import Support
from tierod.building.gravity.takedown import TakeDown
from tierod.building.static import members
from tierod.building.static.combinations import Combinations, Factors, untied_thrusts
from tierod.building.static.strength import design_strength
from tierod.core.arrays import Floats, floats
from tierod.core.phrases import formula, say
from tierod.masonry.materials import KPA

_SIDEWAYS = 0.02
"""A net thrust under this share of a beam's load is left to the floor beside it."""


class BeamChecks:
    def __init__(
        self, gravity: TakeDown, number: int, basis: Basis, combinations: Combinations
    ) -> None:
        self.gravity, self.number, self.basis = gravity, number, basis
        self.beam, self.seats = gravity.supports.beams[number], gravity.seats[number]
        self.combinations, self.bearings = combinations, gravity.on(Support("beam", number))
        self.stations = np.concatenate([bearing.stations for bearing in self.bearings])
        self.weights = np.vstack([bearing.weights for bearing in self.bearings])

    def checks(self) -> Iterator[Check]:
        yield from self._of_strength()
        yield from self._of_thrusts()
        places = [seat.station for seat in self.seats]
        for seat, own in zip(self.seats, np.eye(len(places)), strict=True):
            yield from self._of_seat(seat, np.interp(self.stations, places, own) @ self.weights)

    def _forces(self) -> tuple[Floats, Floats]:
        """Moments and shears by section and load case. An overhang relieves no span."""
        x, weights = self.stations, self.weights
        first, last = self.seats[0].station, self.seats[-1].station
        overhangs = np.maximum([first - x, x - last], 0)
        moments, shears = [overhangs @ weights], [(overhangs > 0) @ weights]
        for a, b in pairwise(seat.station for seat in self.seats):
            inside = (x > a + 1e-6) & (x < b - 1e-6)
            at, loads = x[inside], weights[inside]
            cuts = np.linspace(a, b, 21)
            cuts = np.unique(np.append(cuts, at).round(6))[:, None]
            moments.append(
                np.minimum((at - a) * (b - cuts), (cuts - a) * (b - at)) @ loads / (b - a)
            )
            before, after = (
                np.where(at > cuts + slack, b - at, a - at) @ loads / (b - a)
                for slack in (-1e-5, 1e-5)
            )
            leading = self.combinations.as_given.acting[0]
            is_before = np.abs(before @ leading) >= np.abs(after @ leading)
            shears.append(np.where(is_before[:, None], before, after))
        return np.vstack(moments), np.vstack(shears)

    def _of_strength(self) -> Iterator[Check]:
        beam, basis = self.beam, self.basis
        bending, shear = (
            members.bending_resistance(beam, basis),
            members.shear_resistance(beam, basis),
        )
        if bending is None or shear is None:
            reason = say("Its bars are not known. Give its `resistance`: `moment` and `shear`.")
            yield Check("static", beam.name, "strength", say("Strength"), reason=reason)
            return
        (moments, shears), total = self._forces(), self.weights.sum(axis=0)

        def kmod(factors: Factors, stated: float | None) -> Floats:
            return members.duration_factors(beam, stated, total, factors.acting, basis)

        def in_shear(factors: Factors) -> tuple[Floats, Floats]:
            demand = np.abs(np.inner(factors.acting, shears))
            return demand, shear[0] * kmod(factors, beam.resistance.shear)

        def in_bending(factors: Factors) -> tuple[Floats, Floats]:
            capacity = bending[0] * kmod(factors, beam.resistance.moment)
            if beam.steel:
                # Eq. 4.2.31 and 4.2.32: high shear takes the web's part of the modulus.
                rho = np.clip(2 * in_shear(factors)[0] / shear[0] - 1, 0, 1) ** 2
                web = beam.section.shear_area * beam.section.depth / 4
                capacity = capacity * (1 - rho * web / beam.section.modulus)
            return np.inner(factors.acting, moments), capacity

        for kind, name, unit, response, written, stated in (
            (
                "bending",
                say("Bending of {part}", part=beam.name),
                "kNm",
                in_bending,
                bending[1],
                beam.resistance.moment,
            ),
            (
                "shear",
                say("Shear of {part}", part=beam.name),
                "kN",
                in_shear,
                shear[1],
                beam.resistance.shear,
            ),
        ):
            worst = self.combinations.worst(response)
            working = members.with_duration(written, kmod(worst.factors, stated).item())
            yield worst.check(beam.name, kind, name, unit, members.clause_of(beam), working)

    def _of_thrusts(self) -> Iterator[Check]:
        leading = self.combinations.as_given.acting[0]
        across = self.gravity.supports.beam_planes[self.number].across
        net = sum(
            untied_thrusts(own, leading) @ leading @ (own.directions @ across)
            for own in self.bearings
        )
        if abs(net) > _SIDEWAYS * (self.weights @ leading).sum():
            yield pushed_sideways(self.beam.name, abs(net))

    def _of_seat(self, seat: Seat, reaction: Floats) -> Iterator[Check]:
        """The design strength on the seat's own area, with no gain for confinement."""
        beam, supports, (kind, number) = self.beam, self.gravity.supports, seat.support
        if kind == "wall":
            masonry: str | None = self.gravity.layout.walls[number].masonry_at(beam.level)
        else:
            masonry = (supports.columns if kind == "column" else supports.beams)[number].masonry
        if masonry is None:
            return
        z = self.gravity.layout.levels[beam.level - 1] - NEAR
        half = supports.half_width(seat.support, z)
        goes_on = min(seat.station, beam.length - seat.station) >= half
        length = 2 * half if goes_on else min(beam.bearing or half, 2 * half)
        width = max(beam.padstone or 0, beam.count * beam.section.width)
        width = min(width, 2 * half) if kind == "column" else width
        fd = design_strength(self.basis.design(masonry), self.basis.tables)
        worst = self.combinations.worst(
            lambda factors: (factors.acting @ reaction, floats(fd * length * width))
        )
        working = formula(
            "N~Rd~ = f~d~ a b = {fd:.3f} MPa × {a:.2f} m × {b:.2f} m = {capacity:,.1f} kN",
            fd=fd / KPA,
            a=length,
            b=width,
            capacity=worst.capacity,
        )
        name = say("Bearing of {beam} on {part}", beam=beam.name, part=supports.name(seat.support))
        yield worst.check(beam.name, "bearing", name, "kN", "NTC 4.5.6.1; 4.5.6.2", working)


def pushed_sideways(part: str, thrust: float) -> Check:
    reason = say("An untied thrust of {thrust:,.1f} kN bends it sideways.", thrust=thrust)
    return Check("static", part, "side_thrust", say("Bending under a thrust"), reason=reason)
