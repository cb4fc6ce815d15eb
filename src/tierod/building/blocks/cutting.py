"""A described building as a block model, at any fineness."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from tierod.building.basis.basis import Basis
from tierod.building.blocks.bonding import BodyAt, bonded
from tierod.building.blocks.decks import Deck, DeckBodies
from tierod.building.blocks.loading import (
    bearing_loads,
    carried_bearings,
    ring_beam_loads,
    standing_loads,
)
from tierod.building.blocks.model import NO_LINKS, BlockModel, Links, Loads, Part
from tierod.building.blocks.of_members import arcade_pieces, column_pieces
from tierod.building.blocks.of_vaults import Bay, VaultCutter, bay_of
from tierod.building.blocks.of_walls import WallCutter
from tierod.building.blocks.pieces import Coursing, Finder, Key, Piece, first_course, with_halves
from tierod.building.blocks.scope import masonry_supports
from tierod.building.blocks.solids import Solids
from tierod.building.blocks.spec import DETAILS, BlockOptions
from tierod.building.blocks.ties import Bar, Ties
from tierod.building.blocks.wall_ends import WallEnds
from tierod.building.description.rooms import Cover
from tierod.building.gravity.bearings import Bearing
from tierod.building.gravity.takedown import TakeDown
from tierod.core.arrays import Floats, floats

_ON_ITS_ABUTMENT = 0.5
"""In m: how far a springer may lie from the masonry that carries it."""


class Cutter:
    def __init__(self, gravity: TakeDown, options: BlockOptions, basis: Basis) -> None:
        self.gravity, self.layout = gravity, gravity.layout
        self.options, self.basis = options, basis
        self.cut = masonry_supports(gravity)
        self.ends = WallEnds(self.layout, {number for kind, number in self.cut if kind == "wall"})
        self.ties = Ties(gravity, self.ends, self.cut, basis)

    @cached_property
    def course(self) -> float:
        """The height of a course in the first cut, in m."""
        return self.options.course or first_course(self.layout.levels[-1], self.area)

    @cached_property
    def beds(self) -> list[float]:
        return with_halves(self.layout.levels, self.course)

    @cached_property
    def bays(self) -> dict[Cover, Bay]:
        """Of the vaults that can be cut, and whose springers all find masonry."""
        covers = (cover for cover in self.gravity.rooms.covers if cover.kind == "vault")
        bays = {cover: bay for cover in covers if (bay := bay_of(cover, self.gravity))}
        if not bays:
            return bays
        coursing = self._coursing(1)
        supports = Solids.of([piece.faces for piece in self._supports(coursing, [])])

        def is_seated(cover: Cover) -> bool:
            pieces = VaultCutter(cover, bays[cover], self.gravity, coursing, self.basis).pieces()
            seats = floats([p.springs_from for p in pieces if p.springs_from is not None])
            distances = Finder(supports).nearest(seats, np.arange(len(supports)))[1]
            return bool(distances.max() <= _ON_ITS_ABUTMENT)

        return {cover: bay for cover, bay in bays.items() if is_seated(cover)}

    def model(self, fineness: float = 1) -> BlockModel:
        coursing, bars = self._coursing(fineness), self.ties.bars(self.bays)
        pieces = list(self._supports(coursing, bars))
        for cover, bay in self.bays.items():
            pieces += VaultCutter(cover, bay, self.gravity, coursing, self.basis).pieces()
        solids = Solids.of([piece.faces for piece in pieces])
        weights = self._weights(pieces, solids.volumes)
        masonry, body_at = bonded(pieces, solids, weights, self._part, self.options, self.basis)
        return self._loaded(masonry, bars, body_at)

    def left_out(self) -> list[str]:
        """The names of the walls, columns, arches and vaults that are only loads."""
        supports, covers = self.gravity.supports, self.gravity.rooms.covers
        keys = [
            *(("wall", i) for i in range(len(self.layout.walls))),
            *(("column", i) for i in range(len(supports.columns))),
            *(("beam", i) for i, beam in enumerate(supports.beams) if beam.masonry),
        ]
        names = [self._part(key).name for key in keys if key not in self.cut]
        names += [own.name for own in covers if own.kind == "vault" and own not in self.bays]
        return list(dict.fromkeys(names))

    @cached_property
    def area(self) -> float:
        """In m2, of the walls' elevations and the vaults' surfaces."""
        walls = (e.length * (e.apex - e.foot) for e in self.layout.elevations)
        vaults = (1.5 * cover.area for cover in self.gravity.rooms.covers if cover.kind == "vault")
        return float(sum(walls) + sum(vaults))

    def _coursing(self, fineness: float) -> Coursing:
        elevations = self.layout.elevations
        lowest, highest = min(e.foot for e in elevations), max(e.apex for e in elevations)
        below = [lowest] if lowest < -self.course / 2 else []
        return Coursing.through([*below, *self.beds], self.course, fineness, highest)

    def _supports(self, coursing: Coursing, bars: list[Bar]) -> Iterator[Piece]:
        for kind, number in sorted(self.cut):
            if kind == "wall":
                cutter = WallCutter(self.gravity, number, coursing, self.basis)
                yield from cutter.pieces(self.ends, self.ties.stones(number, bars))
            elif kind == "column":
                yield from column_pieces(self.gravity, number, coursing)
            else:
                yield from arcade_pieces(self.gravity, number, coursing, self.basis)

    def _weights(self, pieces: list[Piece], volumes: Floats) -> Floats:
        """A vault's springers take what the take-down weighs beyond its free voussoirs."""
        units = floats([self.basis.masonry[p.masonry].weight * p.heavier for p in pieces])
        weights = volumes * units + [piece.load for piece in pieces]
        totals = {
            source.place: own @ self.gravity.combination for source, own in self.gravity.parts
        }
        for cover in self.bays:
            own = [i for i, piece in enumerate(pieces) if piece.part == ("vault", cover.place[1])]
            springers = [i for i in own if pieces[i].springs_from is not None]
            rest = max(totals[cover.place] - weights[own].sum(), 0)
            weights[springers] += rest * volumes[springers] / volumes[springers].sum()
        return floats(weights)

    def _part(self, key: Key) -> Part:
        (kind, number), description = key, self.layout.description
        if kind == "wall":
            return Part(self.layout.name_of(number), kind, number)
        return Part(getattr(description, f"{kind}s")[number].name, kind, number)

    def _loaded(self, model: BlockModel, bars: list[Bar], body_at: BodyAt) -> BlockModel:
        """With its ties, its floors and roofs, and all other loads."""
        gravity = self.gravity
        bearings = carried_bearings(gravity, self.cut, self.bays)
        loads, links = [model.loads], [NO_LINKS, *(_link_of(bar, body_at) for bar in bars)]
        for cover in (cover for cover in gravity.rooms.covers if cover.kind in ("floor", "roof")):
            own = [bearing for bearing in bearings if bearing.source.place == cover.place]
            # Rafters that push their walls apart cannot also hold them together.
            if own and not any(bearing.thrusts.any() for bearing in own):
                deck = self._deck(cover, own, body_at, len(model))
                model = _with_deck(model, deck, Part(cover.name, cover.kind, cover.place[1]))
                loads, links = [*loads, *deck.loads], [*links, *deck.links]
                bearings = [b for b in bearings if b.source.place != cover.place]
        loads += (own for b in bearings for own in bearing_loads(b, gravity, body_at))
        loads += (own for cover in self.bays for own in standing_loads(cover, gravity, body_at))
        loads += (
            own for wall in self.ends.walls for own in ring_beam_loads(wall, gravity, body_at)
        )
        return replace(model, loads=Loads.joined(loads), links=Links.joined(links))

    def _deck(self, cover: Cover, own: list[Bearing], body_at: BodyAt, first: int) -> DeckBodies:
        friction = self.basis.tables[DETAILS].cell("bearing_friction")
        return Deck(cover, self.gravity, body_at, first).bodies(own, self.ends.walls, friction)


def _link_of(bar: Bar, body_at: BodyAt) -> Links:
    bodies = [body_at(anchor.point[None], anchor.part)[0] for anchor in bar.anchors]
    ends = [anchor.point for anchor in bar.anchors]
    return Links.of(bodies, ends, bar.direction, bar.law.strength, bar.law.breaking_stretch)


def _with_deck(model: BlockModel, deck: DeckBodies, part: Part) -> BlockModel:
    count = len(deck.centres)
    return replace(
        model,
        centres=np.vstack([model.centres, deck.centres]),
        freedoms=np.vstack([model.freedoms, [deck.freedoms] * count]),
        parts=(*model.parts, part),
        part_of=np.append(model.part_of, [len(model.parts)] * count),
    )
