"""Meshes of boxes, and small problems whose answers are known in closed form."""

from itertools import pairwise, permutations, product

import numpy as np
from scipy.signal import cont2discrete, lfilter

from tierod.building.solid.mesh import Mesh, check_mesh, signed_volumes
from tierod.building.solid.model import Model, elastic_constants
from tierod.building.solid.stresses import nodal_stresses
from tierod.hazard.records import Record
from tierod.hazard.soil_column import Column, respond
from tierod.hazard.units import G
from tierod.masonry.materials import Masonry

KINDS = ("hexahedron", "wedge", "tetra")
STONE = {"fm": 3.0, "tau0": 0.06, "e": 1500.0, "g": 500.0, "weight": 20.0}
E, POISSON, DENSITY = 1.5e6, 0.2, 20 / G
CUBE = [(x, y, z) for z in (0, 1) for x, y in ((0, 0), (1, 0), (1, 1), (0, 1))]


def box(kind, sizes, counts):
    """Of one kind of element; or "mixed", with wedges in the first half of x."""
    axes = [np.linspace(0, size, count + 1) for size, count in zip(sizes, counts, strict=True)]
    points = np.array(list(product(*axes)))
    numbers = np.arange(len(points)).reshape(np.add(counts, 1))
    cubes = np.array([[numbers[tuple(np.add(i, c))] for c in CUBE] for i in np.ndindex(*counts)])
    halves = [[0, 1, 2, 4, 5, 6], [0, 2, 3, 4, 6, 7]]
    if kind == "mixed":
        left, right = np.array_split(cubes, 2)
        return Mesh(points, {"wedge": left[:, halves].reshape(-1, 6), "hexahedron": right})
    if kind == "tetra":
        walks = [
            np.cumsum([(0, 0, 0), *np.eye(3, dtype=int)[list(p)]], 0)
            for p in permutations(range(3))
        ]
        cells = cubes[:, [[CUBE.index(tuple(c)) for c in walk] for walk in walks]].reshape(-1, 4)
        inverted = signed_volumes(points, kind, cells) < 0
        cells[inverted] = cells[inverted][:, [1, 0, 2, 3]]
        return Mesh(points, {kind: cells})
    return Mesh(points, {kind: cubes[:, halves].reshape(-1, 6) if kind == "wedge" else cubes})


def model_of(mesh, supports=None):
    check_mesh(mesh)
    materials = np.tile(elastic_constants(Masonry(**STONE)), (mesh.count, 1))
    return Model(mesh, materials, supports or [(mesh.points[:, 2] == 0, "xyz")])


def beam_frequency(length, depth, root=1.875104):
    """Euler and Bernoulli's cantilever; the second mode's root is 4.694091."""
    return root**2 / (2 * np.pi * length**2) * np.sqrt(E * depth**2 / 12 / DENSITY)


def cantilever_errors(kind):
    """The first two modes each way, with one element through the section."""
    found = 1 / model_of(box(kind, (0.3, 0.4, 12), (1, 1, 16))).modes(0, 4, 4).periods
    return found / [beam_frequency(12, d, r) for r in (1.875104, 4.694091) for d in (0.3, 0.4)] - 1


def plate_errors(kind, cells=12):
    """The first mode of Navier's simply supported thin plate, one element thick."""
    mesh, rigidity = box(kind, (6, 5, 0.1), (cells, cells, 1)), E * 0.1**3 / 12 / (1 - POISSON**2)
    x, y, _ = mesh.points.T
    model = model_of(mesh, [(x == 0, "yz"), (x == 6, "yz"), (y == 0, "xz"), (y == 5, "xz")])
    exact = np.pi / 2 * (1 / 6**2 + 1 / 5**2) * np.sqrt(rigidity / (DENSITY * 0.1))
    return 1 / model.modes(0, 1, 1).periods / exact - 1


def distorted(kind):
    mesh = box(kind, (3, 3, 3), (4, 3, 3))
    inner = ((mesh.points > 0) & (mesh.points < 3)).all(axis=1)
    mesh.points[inner] += np.random.default_rng(1).uniform(-0.18, 0.18, (inner.sum(), 3))
    return mesh, inner


def patch_error(kind):
    """A uniform strain imposed on the boundary of a distorted mesh, against Hooke's law."""
    mesh, inner = distorted(kind)
    model = model_of(mesh, [(~inner, "xyz")])
    gradient = 1e-4 * np.array([[1, 2, 3], [-1, 4, 0.5], [2, 1, -3]])
    moved = np.zeros((model.size, 3, 1))
    moved[np.flatnonzero(~inner), :, 0] = mesh.points[~inner] @ gradient.T
    moved -= model.solve((model.stiffness @ moved.ravel()).reshape(moved.shape))
    strain = (gradient + gradient.T) / 2
    exact = E / (1 + POISSON) * (strain + POISSON / (1 - 2 * POISSON) * strain.trace() * np.eye(3))
    exact = exact[[0, 1, 2, 0, 1, 2], [0, 1, 2, 1, 2, 0]]
    return abs(nodal_stresses(model, moved)[0][..., 0] - exact).max() / abs(exact).max()


def reaction_error(kind):
    model = model_of(distorted(kind)[0])
    loads = model.inertia(-G * model.rigid[:, :, 2:])
    found = model.reactions(model.solve(loads), loads[..., 0])
    return abs(found / (27 * STONE["weight"]) - [0, 0, 1]).max()


def noise(seconds=20, step=0.01, seed=0):
    count = round(seconds / step)
    return np.random.default_rng(seed).standard_normal(count) * np.hanning(count)


def layer_error(parts=1):
    """A damped layer on elastic rock: 1 / (cos kH + i α sin kH).

    The complex modulus is G (√(1 − 4 ξ²) + 2 i ξ), as pystrata defines it.
    """
    tops = np.linspace(0, 20, parts + 1)
    layers = [(b - a, 200, 18, 0, 5) for a, b in pairwise(tops)] + [(np.inf, 1000, 22, 0, 1)]
    found = respond(Column(*np.array(layers, float).T), Record(0.1 * noise(), 0.01))
    soil, rock = (
        vs * np.sqrt(np.sqrt(1 - 4 * xi**2) + 2j * xi) for vs, xi in ((200, 0.05), (1000, 0.01))
    )
    phase = 2 * np.pi * found.frequencies * 20 / soil
    exact = abs(1 / (np.cos(phase) + 1j * 18 * soil / (22 * rock) * np.sin(phase)))
    return abs(found.transfer / exact - 1)[found.frequencies <= 25].max()


def swaying(frequency, seconds=600, step=0.02, seed=0):
    """An oscillator with 1.5 % damping under white noise."""
    top, bottom, _ = cont2discrete(([1], [1, 0.03, 1]), 2 * np.pi * frequency * step, "foh")
    return lfilter(
        top[0], bottom, np.random.default_rng(seed).standard_normal(round(seconds / step))
    )
