"""The lowest modes by block Lanczos, which can go on until there are enough.

ARPACK would start again for each larger count, and read the whole factor for every vector.
"""

from collections.abc import Callable

import numpy as np
from scipy.linalg import eigh

from tierod.core.arrays import Bools, Floats, floats
from tierod.core.errors import InputError

Operator = Callable[[Floats], Floats]

_BLOCK = 8
_RESIDUAL = 1e-5
"""Relative. The error of a frequency is about its square."""


def lowest_modes(
    solve: Operator,
    mass: Operator,
    free: Bools,
    pulls: Floats,
    enough: Callable[[Floats], int | None],
    most: int,
) -> tuple[Floats, Floats]:
    """Squared circular frequencies, and shapes of unit modal mass as columns.

    `enough` is given the products of the modes so far with `pulls`, and says how many to keep.
    """
    size, random = int(free.sum()), np.random.default_rng(0)
    most, limit = min(most, size), min(size, 6 * most + 40 * _BLOCK)
    basis: list[Floats] = []
    projected, pulled = np.zeros((limit, limit)), np.zeros((limit, pulls.shape[1]))
    block, done = random.standard_normal((len(free), _BLOCK)) * free[:, None], 0
    while done < limit:
        block = _orthonormal(block[:, : limit - done], mass)
        _remove(basis, block, mass)
        basis.append(block := _orthonormal(block, mass))
        last = slice(done, done := done + block.shape[1])
        pulled[last] = block.T @ pulls
        block = solve(mass(block))
        projected[:done, last] = _remove(basis, block, mass)
        values, vectors = (a[..., ::-1] for a in eigh(projected[:done, :done], lower=False))
        errors = np.einsum("im,ij,jm->m", vectors[last], block.T @ mass(block), vectors[last])
        is_sound = (errors <= (_RESIDUAL * values) ** 2) | (done == size)
        sound = min(int(np.cumprod(is_sound).sum()), most)
        if count := enough(vectors[:, :sound].T @ pulled[:done]) or (sound == most and most):
            shapes = np.zeros((len(free), count))
            for number, part in enumerate(basis):
                shapes += part @ vectors[_BLOCK * number : _BLOCK * (number + 1), :count]
            return 1 / values[:count], shapes
    raise InputError("The modes of the solid model did not converge. Look for very thin elements.")


def _remove(basis: list[Floats], block: Floats, mass: Operator) -> Floats:
    """Take from a block its parts along the basis, and return those."""
    inertia = mass(block)
    parts = [known.T @ inertia for known in basis]
    for known, part in zip(basis, parts, strict=True):
        block -= known @ part
    return np.vstack(parts) if parts else floats([])


def _orthonormal(block: Floats, mass: Operator) -> Floats:
    values, vectors = eigh(block.T @ mass(block))
    return floats(block @ (vectors / np.sqrt(np.maximum(values, 1e-15 * values[-1]))))
