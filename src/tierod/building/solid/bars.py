"""Ties, ring beams and beams, as springs along their length. In kN and m."""

from collections.abc import Iterator, Mapping
from itertools import pairwise
from math import pi, tau
from typing import Any

import numpy as np
from scipy.sparse import vstack

from tierod.building.description.members import Beam
from tierod.building.description.membranes import MEMBRANES
from tierod.building.description.ties import TIES, Tie
from tierod.building.description.walls import RingBeamSection
from tierod.building.gravity.bearings import Bearing, Support, divided
from tierod.building.gravity.takedown import TakeDown
from tierod.building.solid.attachment import Attachment
from tierod.building.solid.springs import Springs
from tierod.core.arrays import Floats, floats
from tierod.core.tables import Tables
from tierod.masonry.materials import KPA, Masonry

_OPPOSITE = -0.99
"""The cosine under which two thrusts are the two ends of one tie."""


def tie_rigidity(tie: Tie, tables: Tables) -> float:
    """E A in kN. One given as a bare force is mild steel of that strength."""
    area = (tie.force or 0) / (KPA * tie.fy) if tie.diameter is None else pi * tie.diameter**2 / 4
    return KPA * tables[TIES].cell("modulus") * tie.count * area


class Bars:
    def __init__(
        self, springs: Springs, gravity: TakeDown, attachment: Attachment, tables: Tables
    ) -> None:
        self.springs, self.gravity, self.attachment = springs, gravity, attachment
        self.layout, self.tables = gravity.layout, tables

    def add_along_walls(self, step: float) -> None:
        """A tie joins the two ends of its wall. A ring beam is bonded to it, and bends in plan."""
        for number in self.attachment.meshed.walls:
            wall, plane = self.layout.walls[number], self.layout.planes[number]
            support, extent = Support("wall", number), self.layout.extents[number]
            for own in wall.ties:
                ends = self.attachment.on(support, extent, self.layout.levels[own.level - 1])
                rigidity = tie_rigidity(own.tie, self.tables)
                self._stretch(ends[1:] - ends[:1], plane.along, rigidity / np.ptp(extent))
            for beam in wall.ring_beams:
                stations = divided(extent, step)
                at = self.attachment.on(support, stations, self.layout.levels[beam.level - 1])
                apart, rigidity = stations[1] - stations[0], KPA * beam.e * beam.depth * beam.width
                self._stretch(at[1:] - at[:-1], plane.along, rigidity / apart)
                bending = rigidity * beam.width**2 / 12 / apart**3
                self._stretch(at[2:] - 2 * at[1:-1] + at[:-2], plane.across, bending)

    def add_beams(self, masonry: Mapping[str, Masonry]) -> None:
        """Each is a strut, pinned to the meshed walls and columns that it rests on."""
        supports = self.gravity.supports
        for number, seats in self.gravity.seats.items():
            beam, plane = supports.beams[number], supports.beam_planes[number]
            rigidity = KPA * self._modulus(beam, masonry) * beam.count * beam.section.area
            z = self.layout.levels[beam.level - 1]
            held = [
                (seat.station, self.attachment.on(seat.support, at, z))
                for seat in seats
                if self.attachment.holds(seat.support)
                for at in [supports.plane(seat.support).station(plane.point(seat.station))]
            ]
            for (start, first), (end, second) in pairwise(held):
                self._stretch(second - first, plane.along, rigidity / (end - start))

    def add_across_vaults(self) -> None:
        """A vault's ties are spread as its thrust is, each part to the abutment opposite."""
        for number, vault in enumerate(self.layout.description.vaults):
            if vault.tie and (own := list(self._tied(("vaults", number)))):
                ends = {"barrel": 2, "dome": tau}.get(vault.kind, 4)
                self._across(own, tie_rigidity(vault.tie, self.tables) * ends / 2)

    def _tied(self, place: tuple[str, int]) -> Iterator[Bearing]:
        return (b for b in self.gravity.on_uprights() if b.source.place == place and b.tied.any())

    def _across(self, bearings: list[Bearing], rigidity: float) -> None:
        """Each pair of ends is met twice, so `rigidity` is half that of all the ends."""
        planes = map(self.gravity.supports.plane, (b.support for b in bearings))
        places = np.vstack([p.points(b.stations) for p, b in zip(planes, bearings, strict=True)])
        ways, tied = (
            np.vstack([b.directions for b in bearings]),
            np.hstack([b.tied for b in bearings]),
        )
        shares = vstack([self.attachment.on(b.support, b.stations, b.z) for b in bearings], "csr")
        offsets = places[:, None] - places
        spans = np.einsum("ijx,ix->ij", offsets, ways)
        misses = np.linalg.norm(offsets - spans[..., None] * ways[:, None], axis=2)
        misses[(ways @ ways.T > _OPPOSITE) | (spans < 0.3)] = np.inf
        near, far = np.nonzero(misses < misses.min(axis=1, keepdims=True) + 1e-6)
        parts = tied[near] / tied.sum() / np.bincount(near)[near]
        self._stretch(shares[near] - shares[far], ways[near], rigidity * parts / spans[near, far])

    def _stretch(self, between: Any, ways: Floats, stiffness: Any) -> None:
        self.springs.add(self.springs.along(between, ways), floats(stiffness))

    def _modulus(self, beam: Beam, masonry: Mapping[str, Masonry]) -> float:
        """In MPa: as of ties, planks and ring beams."""
        if beam.masonry:
            return masonry[beam.masonry].e
        if beam.steel:
            return self.tables[TIES].cell("modulus")
        return self.tables[MEMBRANES].cell("timber", "e1") if beam.timber else RingBeamSection().e
