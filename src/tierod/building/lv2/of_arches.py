"""The mechanisms of described vaults and arcades, each on firm abutments."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from tierod.building.basis.basis import Basis
from tierod.building.description.coverings import Vault
from tierod.building.gravity.beams import arch_between
from tierod.building.gravity.bearings import Support
from tierod.building.gravity.takedown import TakeDown
from tierod.building.gravity.vaults import Ring
from tierod.building.lv2.arch_form import Fill, PointLoad
from tierod.building.lv2.arches import Arch
from tierod.core.arrays import Floats
from tierod.core.phrases import say

_VOUSSOIRS = 36
_FLAT = 0.01
"""In m: the rise that stands for a flat arch."""


def ring_as_arch(ring: Ring, level: float, combination: Floats) -> Arch | None:
    """A strip of a vault on firm abutments; of a dome or a cloister, two lunes."""
    vault = ring.cover.part
    assert isinstance(vault, Vault)
    if vault.rise is None:
        return None
    cover = level - vault.springing - vault.rise - vault.thickness
    loads = zip(ring.places.round(4).tolist(), (ring.loads @ combination).tolist(), strict=True)
    return Arch.model_construct(
        name=vault.name,
        kind="arch",
        masonry=vault.masonry,
        base=max(vault.springing, 0),
        span=(round(ring.span, 4),),
        rise=vault.rise,
        thickness=vault.thickness,
        voussoirs=_VOUSSOIRS,
        fill=Fill.model_construct(cover=cover, weight=vault.fill) if vault.fill else None,
        backing=vault.backing,
        surcharge=float(ring.surcharge @ combination),
        loads=tuple(PointLoad.model_construct(x=x, load=load) for x, load in loads),
        lunes=vault.kind in ("dome", "cloister"),
    )


def arcades(gravity: TakeDown, basis: Basis) -> Iterator[Arch]:
    """Each span of a beam of masonry, whose spandrels weigh on it as fill does."""
    for number, beam in enumerate(gravity.supports.beams):
        if beam.masonry is None:
            continue
        carried = [
            b for b in gravity.on(Support("beam", number)) if b.source.place != ("beams", number)
        ]
        stations = np.concatenate([[], *(bearing.stations for bearing in carried)])
        weights = np.concatenate([[], *(b.weights @ gravity.combination for b in carried)])
        springing = gravity.layout.levels[beam.level - 1] - beam.section.depth - beam.rise
        for count, seats in enumerate(pairwise(gravity.seats[number]), 1):
            curve, crown = arch_between(beam, *seats)
            inside = np.abs(stations - crown) < curve.half_span
            places = stations[inside] - crown + curve.half_span
            loads = zip(places.round(4).tolist(), weights[inside].tolist(), strict=True)
            yield Arch.model_construct(
                name=say("{beam}: arch {number}", beam=beam.name, number=count),
                kind="arch",
                masonry=beam.masonry,
                base=max(springing, 0),
                span=(round(2 * curve.half_span, 4),),
                rise=max(beam.rise, _FLAT),
                thickness=beam.section.depth,
                depth=beam.count * beam.section.width,
                voussoirs=_VOUSSOIRS,
                fill=Fill.model_construct(cover=0, weight=basis.masonry[beam.masonry].weight),
                loads=tuple(PointLoad.model_construct(x=x, load=load) for x, load in loads),
            )
