"""Polyhedra, kept as flat arrays of faces. Lengths are in m."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tierod.core.arrays import Bools, Floats, Ints, floats

Faces = Sequence[Floats]
"""Of one solid. The corners of each go round anticlockwise, seen from outside."""


@dataclass(frozen=True)
class Solids:
    corners: Floats
    """Those of every face, one face after another."""
    face_of: Ints
    """By corner."""
    solid_of: Ints
    """By face."""

    @classmethod
    def of(cls, solids: Sequence[Faces]) -> "Solids":
        faces = [face for solid in solids for face in solid]
        return cls(
            np.concatenate(faces),
            np.repeat(np.arange(len(faces)), [len(face) for face in faces]),
            np.repeat(np.arange(len(solids)), [len(solid) for solid in solids]),
        )

    def __len__(self) -> int:
        return int(self.solid_of[-1]) + 1

    @cached_property
    def starts(self) -> Ints:
        """Each face's first corner."""
        return np.flatnonzero(np.diff(self.face_of, prepend=-1))

    @cached_property
    def owners(self) -> Ints:
        """Each corner's solid."""
        return self.solid_of[self.face_of]

    @cached_property
    def areas(self) -> Floats:
        return floats(np.linalg.norm(self._area_vectors, axis=1))

    @cached_property
    def normals(self) -> Floats:
        return self._area_vectors / np.maximum(self.areas, 1e-30)[:, None]

    @cached_property
    def bounds(self) -> tuple[Floats, Floats]:
        """The least and the greatest x, y and z of each solid."""
        firsts = np.flatnonzero(np.diff(self.owners, prepend=-1))
        return np.minimum.reduceat(self.corners, firsts), np.maximum.reduceat(self.corners, firsts)

    @cached_property
    def on_hull(self) -> Bools:
        """By face: whether its whole solid lies behind it, as all of a convex one does."""
        counts = np.bincount(self.owners)
        corners, face = ranges((np.cumsum(counts) - counts)[self.solid_of], counts[self.solid_of])
        arms = self.corners[corners] - self.corners[self.starts[face]]
        is_before = np.einsum("ij,ij->i", arms, self.normals[face]) > 1e-4
        return np.asarray(np.bincount(face, is_before) == 0)

    @cached_property
    def volumes(self) -> Floats:
        return floats(np.bincount(self.owners, self._tetrahedra[0]))

    @cached_property
    def centroids(self) -> Floats:
        volumes, centres = self._tetrahedra
        return summed(self.owners, volumes[:, None] * centres, len(self)) / self.volumes[:, None]

    def faces(self, chosen: Bools | None = None) -> list[Floats]:
        """The corners of all faces, or of those chosen."""
        ends = np.append(self.starts[1:], len(self.corners))
        which = slice(None) if chosen is None else chosen
        return [self.corners[a:b] for a, b in zip(self.starts[which], ends[which], strict=True)]

    @cached_property
    def _fans(self) -> tuple[Floats, Floats, Floats]:
        """A triangle for each corner, with its face's first corner and the one that follows."""
        first = self.starts[self.face_of]
        return self.corners[first], self.corners, self.corners[following(self.face_of)]

    @cached_property
    def _area_vectors(self) -> Floats:
        a, b, c = self._fans
        return summed(self.face_of, np.cross(b - a, c - a) / 2, len(self.starts))

    @cached_property
    def _tetrahedra(self) -> tuple[Floats, Floats]:
        (a, b, c), apex = self._fans, self.bounds[0][self.owners]
        volumes = np.einsum("ij,ij->i", a - apex, np.cross(b - apex, c - apex)) / 6
        return volumes, (a + b + c + apex) / 4


def following(rings: Ints) -> Ints:
    """For points that are listed ring by ring, the next one round the same ring."""
    after = np.arange(1, len(rings) + 1)
    after[np.diff(rings, append=-1) != 0] = np.flatnonzero(np.diff(rings, prepend=-1))
    return after


def ranges(starts: Ints, counts: Ints) -> tuple[Ints, Ints]:
    """Runs of consecutive numbers, joined; and the run that each number belongs to."""
    run = np.repeat(np.arange(len(counts)), counts)
    return starts[run] + np.arange(len(run)) - (np.cumsum(counts) - counts)[run], run


def summed(groups: Ints, rows: Floats, count: int) -> Floats:
    return floats(np.column_stack([np.bincount(groups, column, count) for column in rows.T]))


def prism(near: Floats, far: Floats) -> Faces:
    """The solid between two outlines with matching corners, whichever way they go round."""
    count = len(near)
    after = np.arange(1, count + 1) % count
    arms, (x, y, z) = near - near[0], (far - near).sum(axis=0)
    moments = arms.T @ arms[after]
    turn = moments - moments.T
    if x * turn[1, 2] + y * turn[2, 0] + z * turn[0, 1] < 0:
        near, far = far, near
    return [near[::-1], far, *np.stack([near, near[after], far[after], far], axis=1)]


def tangents(normals: Floats) -> tuple[Floats, Floats]:
    """Two directions in each plane, which make a right-handed frame with its normal."""
    helper = np.where(np.abs(normals[:, 2:]) > 0.9, [1.0, 0, 0], [0, 0, 1.0])
    first = np.cross(helper, normals)
    first /= np.linalg.norm(first, axis=1, keepdims=True)
    return first, floats(np.cross(normals, first))
