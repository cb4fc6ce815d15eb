"""From pieces to blocks and the joints between them."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from tierod.building.basis.basis import Basis
from tierod.building.blocks.contacts import GROUND, Contacts, contacts_of
from tierod.building.blocks.model import BlockModel, Joints, Loads, Part, joined_groups
from tierod.building.blocks.pieces import Finder, Key, Piece
from tierod.building.blocks.solids import Solids, summed
from tierod.building.blocks.spec import BlockOptions
from tierod.core.arrays import Bools, Floats, Ints, floats
from tierod.masonry.panels import FRICTION

BodyAt = Callable[[Floats, Key], Ints]
"""The block of a part at each of some points."""


def bonded(
    pieces: Sequence[Piece],
    solids: Solids,
    weights: Floats,
    part_of: Callable[[Key], Part],
    options: BlockOptions,
    basis: Basis,
) -> tuple[BlockModel, BodyAt]:
    """The masonry alone, under its own weight."""
    contacts = contacts_of(solids, floats([piece.foot for piece in pieces]))
    finder = Finder(solids, [piece.part for piece in pieces])
    blocks, volumes = _blocks(pieces, contacts, finder), solids.volumes
    count, keys = int(blocks.max()) + 1, sorted({piece.part for piece in pieces})
    crushing = {
        name: basis.design(name).crushing if options.crushing else np.inf for name in basis.masonry
    }
    strengths = floats([crushing[piece.masonry] for piece in pieces])
    largest = np.lexsort((volumes, blocks))[np.cumsum(np.bincount(blocks)) - 1]
    moments = summed(blocks, volumes[:, None] * solids.centroids, count)
    model = BlockModel(
        solids,
        blocks,
        moments / np.bincount(blocks, volumes)[:, None],
        np.ones((count, 6), bool),
        tuple(map(part_of, keys)),
        np.array([keys.index(pieces[own].part) for own in largest]),
        _joints(pieces, contacts, blocks, strengths, options.friction or FRICTION),
        Loads.of(blocks, solids.centroids, weights),
    )
    return model, lambda points, part: blocks[
        finder.among(points, [part] if part in keys else keys)[0]
    ]


def _blocks(pieces: Sequence[Piece], contacts: Contacts, finder: Finder) -> Ints:
    """The block that each piece is part of."""
    firsts: dict[Hashable, int] = {}
    pairs = [
        (firsts.setdefault(piece.stone, i), i) for i, piece in enumerate(pieces) if piece.stone
    ]
    pairs += _teeth_and_slivers(pieces, contacts)
    seats = {i: p.springs_from for i, p in enumerate(pieces) if p.springs_from is not None}
    if seats:
        uprights = {piece.part for piece in pieces if piece.part[0] in ("wall", "column")}
        arches = {piece.part for piece in pieces if piece.part[0] == "beam"}
        for kind, hosts in (("beam", uprights), ("vault", uprights | arches)):
            if own := [i for i in seats if pieces[i].part[0] == kind]:
                found = finder.among(floats([seats[i] for i in own]), sorted(hosts))[0]
                pairs += zip(own, found.tolist(), strict=True)
    return joined_groups(np.array(pairs, np.int64), len(pieces))


def _joints(
    pieces: Sequence[Piece], contacts: Contacts, blocks: Ints, strengths: Floats, friction: float
) -> Joints:
    """`strengths` are those of the pieces, in kN/m2."""
    pairs = np.append(blocks, GROUND)[contacts.pairs]
    joints = Joints(
        replace(contacts, pairs=pairs),
        np.where(_is_unbonded(pieces, contacts), 0, friction),
        contacts.areas * np.append(strengths, np.inf)[contacts.pairs].min(axis=1),
    )
    return joints.where(pairs[:, 0] != pairs[:, 1])


def _is_upright(contacts: Contacts) -> Bools:
    return np.abs(contacts.normals[:, 2]) < 0.01


def _teeth_and_slivers(pieces: Sequence[Piece], contacts: Contacts) -> Iterator[tuple[int, int]]:
    """Each tooth or sliver, with the whole piece that it touches most; failing one, with any."""
    best: dict[int, tuple[tuple[bool, float], int]] = {}
    rows = zip(contacts.pairs.tolist(), contacts.areas.round(6), _is_upright(contacts), strict=True)
    for pair, area, is_upright in rows:
        for own, other in (pair, pair[::-1]) if GROUND not in pair else ():
            piece, host = pieces[own], pieces[other]
            if piece.bonded_to == host.part and (is_upright or not piece.only_sideways):
                rank = host.bonded_to is None, area
                if own not in best or rank > best[own][0]:
                    best[own] = rank, other
    return ((own, other) for own, (_, other) in best.items())


def _is_unbonded(pieces: Sequence[Piece], contacts: Contacts) -> Bools:
    """Upright joints between two walls with no teeth, or beside a vault, may gape: no friction."""
    toothed = {frozenset((p.part, p.bonded_to)) for p in pieces if p.bonded_to}
    found = _is_upright(contacts)
    for i in np.flatnonzero(found):
        parts = frozenset(pieces[own].part for own in contacts.pairs[i])
        kinds = {kind for kind, _ in parts}
        found[i] = (
            len(parts) > 1 and parts not in toothed and (kinds == {"wall"} or "vault" in kinds)
        )
    return found
