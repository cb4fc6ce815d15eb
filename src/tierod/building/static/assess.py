"""All the static checks of a described building."""

from collections.abc import Iterator
from dataclasses import replace

from tierod.building.basis.basis import Basis
from tierod.building.basis.check import Check
from tierod.building.description.loads import G1
from tierod.building.gravity.takedown import TakeDown
from tierod.building.static.beams import BeamChecks
from tierod.building.static.columns import ColumnChecks
from tierod.building.static.combinations import (
    Combinations,
    by_load_case,
    has_unsplit_loads,
    weakest,
    within_ties,
)
from tierod.building.static.compression import Strips, compression_check
from tierod.building.static.diaphragms import diaphragm_checks
from tierod.building.static.facets import strips_of
from tierod.building.static.footings import footing_check, foundations_due
from tierod.building.static.piers import Piers
from tierod.building.static.rings import arch_checks, vault_checks
from tierod.core.phrases import say


def static_checks(gravity: TakeDown, basis: Basis) -> tuple[Check, ...]:
    """The governing one of each part and storey. Where a floor's loads are unsplit, no zeta_V."""
    checks = weakest(_under_gravity(by_load_case(gravity, basis), basis))
    if has_unsplit_loads(gravity):
        checks = [replace(check, zeta_v=None) for check in checks]
    return (*checks, *foundations_due(gravity.layout), *diaphragm_checks(gravity, basis))


def _under_gravity(gravity: TakeDown, basis: Basis) -> Iterator[Check]:
    combinations = Combinations(basis.tables)
    leading = combinations.as_given.acting[0]
    walls = [Piers(gravity, number, basis, leading) for number in range(len(gravity.layout.walls))]
    for piers, strips in zip(walls, strips_of(walls), strict=True):
        for check in _of_wall(piers, strips, basis, combinations):
            yield within_ties(check, piers.bearings, leading)
    for number in range(len(gravity.supports.columns)):
        column = ColumnChecks(gravity, number, basis, combinations)
        yield from (within_ties(check, column.bearings, leading) for check in column.checks())
    for number, beam in enumerate(gravity.supports.beams):
        if beam.masonry:
            yield from arch_checks(number, gravity, basis, combinations)
        else:
            yield from BeamChecks(gravity, number, basis, combinations).checks()
    for ring in gravity.rings:
        yield from vault_checks(ring, gravity, basis, combinations)


def _is_buttressed(piers: Piers, storey: int) -> bool:
    """Whether buttresses reach the middle of a storey."""
    props, elevation = piers.wall.buttresses, piers.elevation
    middle = (elevation.bottom_of(storey) + elevation.z[storey]) / 2
    return props is not None and props.height >= middle


def _of_wall(
    piers: Piers, strips: Strips, basis: Basis, combinations: Combinations
) -> Iterator[Check]:
    wall, name = piers.wall, piers.layout.name_of(piers.number)
    for storey in piers.elevation.storeys:
        own = strips.where(piers.storey == storey)
        check = compression_check(name, storey, own, combinations, basis.tables)
        if check.fails and _is_buttressed(piers, storey):
            upright = replace(own, moments=0 * own.moments)
            if not compression_check(name, storey, upright, combinations, basis.tables).fails:
                reason = say("It needs its buttresses, which the static checks leave out.")
                check = Check("static", name, "buttresses", check.name, reason=reason)
        # The limits of Tab. 4.5.III are those of bearing walls.
        if check.is_made or wall.carries_floors or piers.bearings:
            yield check
    ground = piers.layout.description.ground
    if ground and ground.bearing_capacity and not wall.rests_on:
        first, footing = piers.elevation.first, wall.footing
        is_lowest = piers.storey == first
        lowest, lengths = piers.strips.where(is_lowest), piers.reach[is_lowest]
        width = (footing.width if footing else None) or wall.thickness_at(first)
        unit_weight = basis.masonry[wall.masonry_at(first)].weight
        own_weight = width * (footing.depth if footing else 0) * unit_weight * lengths
        axial = (lowest.from_above + lowest.carried)[:, -1] + own_weight[:, None] * G1
        sizes = width, lengths, ground.bearing_capacity
        yield footing_check(name, axial, lowest.moments[:, -1], *sizes, combinations)
