"""A rocking panel in shear: elastic, plastic at its present strength, and degrading in cycles.

The spring's strain is its share of the sum of the end rotations, and its force is s in kNm. Its
cycles follow Takeda's rule, in the bilinear form that SeismoStruct's manual gives.
"""

from typing import Any, NamedTuple

from tierod.building.lv3.compiling import inlined
from tierod.building.lv3.member_state import SOFTEST

_UNLOADING = 0.4
"""It unloads with its first stiffness over its ductility to this power."""


class SpringForce(NamedTuple):
    force: float
    tangent: float


@inlined
def spring_force(spring: Any, strain: float, stiffness: float, strength: float) -> SpringForce:
    """It unloads with `stiffness`, and reloads towards its strength at its furthest strain."""
    sense = 1.0 if strain >= spring.last_strain else -1.0
    now, start, force = sense * strain, sense * spring.last_strain, sense * spring.last_force
    reach, slope = spring.forward_reach if sense > 0 else spring.backward_reach, stiffness
    if reach > 0 and force + stiffness * (now - start) > 0:
        start, force = start - min(force, 0.0) / stiffness, max(force, 0.0)
        if 0 < strength - force < stiffness * (reach - start):
            slope = (strength - force) / (reach - start)
    force += slope * (now - start)
    if abs(force) >= strength:
        return SpringForce(sense * max(min(force, strength), -strength), 0.0)
    return SpringForce(sense * force, slope)


@inlined
def degrade(spring: Any, first_stiffness: float) -> float:
    """Remember how far it has yielded; give the share of its stiffness with which it unloads."""
    at_yield = spring.peak / first_stiffness
    spring.forward_reach = max(spring.forward_reach, spring.strain, at_yield)
    spring.backward_reach = max(spring.backward_reach, -spring.strain, at_yield)
    ductility = max(spring.forward_reach, spring.backward_reach) / at_yield
    return float(max(ductility**-_UNLOADING, SOFTEST))
