"""Vaults and arches under their variable loads, on the whole span and on either half."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from tierod.building.basis.basis import Basis
from tierod.building.basis.check import Check
from tierod.building.description.coverings import Vault
from tierod.building.description.curves import ArchCurve
from tierod.building.description.loads import G1, G2
from tierod.building.gravity.beams import arch_between
from tierod.building.gravity.bearings import Support, middles
from tierod.building.gravity.takedown import TakeDown
from tierod.building.gravity.vaults import Ring
from tierod.building.static.combinations import Combinations, Factors, Worst
from tierod.building.static.strength import design_strength
from tierod.building.static.thrust_line import joints_of, least_flat_thickness, least_thickness
from tierod.core.arrays import Floats, floats
from tierod.core.phrases import formula, joined, say
from tierod.masonry.materials import KPA, STRESS_BLOCK

_CLAUSE = "NTC 2.5.3; C8.7.1.1"
_PATTERNS = (say("load on the whole span"), *[say("load on half of the span")] * 2)
_SLICES = 64
_FLAT = 0.25
"""A ring whose rise is under this share of its thickness works as a flat arch."""
_SPANDREL = 0.5
"""The share of an arch's rise up to which its solid spandrels count as abutment."""


def vault_checks(
    ring: Ring, gravity: TakeDown, basis: Basis, combinations: Combinations
) -> Iterator[Check]:
    """Other kinds are checked as a barrel over their longer span, which can only clear them."""
    vault = ring.cover.part
    assert isinstance(vault, Vault)
    if vault.rise is None:
        return
    curve, masonry = ArchCurve(ring.span / 2, vault.rise), basis.design(vault.masonry)
    edges = curve.half_span * np.sin(np.linspace(-np.pi / 2, np.pi / 2, _SLICES + 1))
    solid = np.maximum(curve.mean_heights(edges, vault.thickness), vault.backing)
    fill = np.maximum(gravity.layout.levels[vault.level - 1] - vault.springing - solid, 0)
    own = (solid - curve.mean_heights(edges)) * masonry.weight
    pressures = np.outer(own, G1) + np.outer(fill * vault.fill, G2) + ring.surcharge
    places = np.append(middles(edges), ring.places - curve.half_span)
    loads = np.vstack([pressures * np.diff(edges)[:, None], ring.loads])
    strength = STRESS_BLOCK * design_strength(masonry, basis.tables)
    worst = _worst(curve, vault.thickness, vault.backing, places, loads, strength, combinations)
    check = _check(vault.name, worst, strength)
    if check.fails and vault.kind != "barrel":
        reason = say(
            "As a barrel it would need a ring of {needed:.2f} m. It needs an analysis in space.",
            needed=worst.demand,
        )
        check = Check("static", vault.name, check.kind, check.name, reason=reason)
    yield check


def arch_checks(
    number: int, gravity: TakeDown, basis: Basis, combinations: Combinations
) -> Iterator[Check]:
    arch, bearings = gravity.supports.beams[number], gravity.on(Support("beam", number))
    stations = np.concatenate([bearing.stations for bearing in bearings])
    loads = np.vstack([own.weights for own in bearings]) / (arch.count * arch.section.width)
    strength = STRESS_BLOCK * design_strength(basis.design(arch.masonry or ""), basis.tables)
    for left, right in pairwise(gravity.seats[number]):
        curve, crown = arch_between(arch, left, right)
        over = np.abs(stations - crown) < curve.half_span
        sizes = curve, arch.section.depth, _SPANDREL * arch.rise
        worst = _worst(*sizes, stations[over] - crown, loads[over], strength, combinations)
        yield _check(arch.name, worst, strength)


def _worst(
    curve: ArchCurve,
    thickness: float,
    backing: float,
    places: Floats,
    loads: Floats,
    strength: float,
    combinations: Combinations,
) -> Worst:
    """`places` are from the crown. The permanent loads take their high and their low factors."""
    loaded = floats([np.ones(len(places)), places <= 1e-6, places >= -1e-6])
    permanent = G1 + G2

    def response(factors: Factors) -> tuple[Floats, Floats]:
        dead = np.inner(factors.steadying * permanent, loads)[:, None]
        live = np.inner(factors.acting * (1 - permanent), loads)[:, None]
        rows = (dead + live * loaded).reshape(-1, len(places))
        keys = rows @ np.linspace(1, 2, len(places))
        _, distinct, back = np.unique(keys, return_index=True, return_inverse=True)
        if curve.rise < _FLAT * thickness:
            needed = least_flat_thickness(2 * curve.half_span, places, rows[distinct], strength)
        else:
            joints = joints_of(curve, thickness, backing)
            needed = least_thickness(joints, places, rows[distinct], strength)
        return needed[back].reshape(-1, len(loaded)), floats(thickness)

    return combinations.worst(response)


def _check(part: str, worst: Worst, strength: float) -> Check:
    needed = formula(
        "t~min~ = max(2 e + N / f) = {t:.3f} m; f = 0.85 f~d~ = {f:.3f} MPa",
        t=worst.demand,
        f=strength / KPA,
    )
    name, working = (
        say("Ring of {part}", part=part),
        joined([_PATTERNS[worst.section], needed], ": "),
    )
    return worst.check(part, "live_load", name, "m", _CLAUSE, working)
