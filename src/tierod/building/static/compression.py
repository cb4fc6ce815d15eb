"""Upright strips of masonry under eccentric load: the simplified method of NTC 2018, 4.5.6.2."""

from dataclasses import dataclass, fields
from typing import Self

import numpy as np

from tierod.building.basis.check import Check
from tierod.building.static.combinations import Combinations, Factors
from tierod.building.static.strength import MOST_ECCENTRICITY, TOLERANCE, reduction
from tierod.core.arrays import Floats, floats
from tierod.core.phrases import formula, joined, say
from tierod.core.tables import Tables
from tierod.masonry.materials import KPA

_CLAUSE = "NTC 4.5.6.2; C8.7.1.1"
_SECTIONS = (say("head"), say("lintel"), say("mid-height"), say("greatest moment"), say("foot"))
_SHARE_OF_E1 = floats([1, 1, 0.5, 0.5, 0])
"""Eq. 4.5.10, and Circolare C4.5.6.2 for the foot."""


@dataclass(frozen=True)
class Strips:
    """A row each, in kN and m. Loads end in an axis of load cases.

    Those by section have five: head, lintel, mid-height, greatest moment and foot.
    """

    station: Floats
    area: Floats
    thickness: Floats
    height: Floats
    slenderness: Floats
    strength: Floats
    from_above: Floats
    """By section: the masonry over it, and what the storeys above carry."""
    carried: Floats
    """By section: what rests on its own storey."""
    head_moment: Floats
    """The sum of N2 d2."""
    offsets: Floats
    """The least and the greatest d1 that the storey above may have."""
    moments: Floats
    """Mv, by section."""
    lintel: Floats
    """Its height over the head's: the share of the head's moment that is left there."""

    def where(self, chosen: np.ndarray) -> Self:
        return type(self)(*(getattr(self, field.name)[chosen] for field in fields(self)))

    def forces(self, factors: Factors) -> tuple[Floats, Floats]:
        """N and e, by combination, strip and section. Eq. 4.5.7 to 4.5.10."""
        above = np.inner(factors.steadying, self.from_above)
        axial = np.maximum(above + np.inner(factors.acting, self.carried), 1e-9)
        at_head = np.inner(factors.acting, self.head_moment)[..., None]
        e_s = np.abs(at_head + above[..., :1] * self.offsets).max(axis=2) / axial[..., 0]
        e_a = TOLERANCE * self.height
        e_v = np.abs(np.inner(factors.acting, self.moments)) / axial
        of_e1 = (e_s + e_a)[..., None] * _SHARE_OF_E1
        of_e1[..., 1] = e_s * self.lintel * axial[..., 0] / axial[..., 1] + e_a
        return axial, np.maximum(of_e1 + e_v, e_a[:, None])


def compression_check(
    part: str, storey: int, strips: Strips, combinations: Combinations, tables: Tables
) -> Check:
    """Of the weakest strip. Off Tab. 4.5.III it is not made, unless it fails even at the edge."""
    slenderness, thickness = strips.slenderness[:, None], strips.thickness[:, None]

    def response(factors: Factors) -> tuple[Floats, Floats]:
        axial, e = strips.forces(factors)
        phi = reduction(slenderness, e / thickness, tables).phi
        return axial, phi * (strips.strength * strips.area)[:, None]

    worst = combinations.worst(response)
    name = say("Compression of {part}, storey {storey}", part=part, storey=storey)
    ratios = strips.forces(combinations.as_given)[1] / thickness
    is_off = ~reduction(slenderness, ratios, tables).is_tabled
    if is_off.any() and worst.demand <= worst.capacity:
        row, strip, section = np.argwhere(is_off)[0]
        reason = say(
            "In storey {storey}, λ = {slenderness:.1f} with m = {m:.2f} is outside Table 4.5.III. "
            "It needs a second-order analysis.",
            storey=storey,
            slenderness=strips.slenderness[strip],
            m=6 * ratios[row, strip, section],
        )
        return Check("static", part, "slenderness", name, clause=_CLAUSE, reason=reason)
    strip, section = divmod(worst.section, len(_SECTIONS))
    e, t = strips.forces(worst.factors)[1][0, strip, section], strips.thickness[strip]
    fd, area = strips.strength[strip], strips.area[strip]
    place = _SECTIONS[section]
    if station := strips.station[strip]:
        place = say("{section}, {station:.1f} m along", section=place, station=station)
    if e > MOST_ECCENTRICITY * t:
        steps = formula("e = {e:.3f} m > 0.33 t = {most:.3f} m", e=e, most=MOST_ECCENTRICITY * t)
    else:
        steps = formula(
            "λ = {slenderness:.1f}; m = 6 e / t = 6 × {e:.3f} / {t:.2f} = {m:.2f}; N~Rd~ {sign} "
            "Φ f~d~ A = {phi:.3f} × {fd:.3f} MPa × {area:.3f} m² = {capacity:,.1f} kN",
            slenderness=strips.slenderness[strip],
            e=e,
            t=t,
            m=6 * e / t,
            sign="<" if is_off[:, strip, section].any() else "=",
            phi=worst.capacity / (fd * area),
            fd=fd / KPA,
            area=area,
            capacity=worst.capacity,
        )
    return worst.check(part, "compression", name, "kN", _CLAUSE, joined([place, steps], ": "))
