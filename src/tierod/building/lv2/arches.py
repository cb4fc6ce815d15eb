"""Arches and barrel vaults, alone or in a row, on rigid abutments or on piers."""

from dataclasses import replace
from typing import Any, Literal

import numpy as np

from tierod.building.lv2.arch_form import ArchForm
from tierod.building.lv2.arch_layout import ArchLayout
from tierod.building.lv2.limit_analysis import (
    MOST_MULTIPLIER,
    Assembly,
    Contact,
    State,
    mechanism,
    solve,
)
from tierod.building.lv2.mechanism import Reaction, Setting, Variant
from tierod.core.arrays import floats
from tierod.core.errors import InputError
from tierod.core.phrases import say

_MOST_ROUNDS = 40


class Arch(ArchForm):
    """Give radius and embrace; or span and rise; or points."""

    kind: Literal["arch"]

    def variants(self, setting: Setting) -> list[Variant]:
        layout = ArchLayout(self, setting)
        assembly, outlines = (
            layout.assembly,
            tuple(outline for _, outline in layout.assembly.outlines),
        )
        least = self._settled(assembly, setting, (layout.springing, 1))
        if least is None:
            return [
                Variant(
                    say("cannot stand under its own weight"),
                    None,
                    values={"stands": False},
                    outlines=outlines,
                )
            ]
        most = self._settled(assembly, setting, (layout.springing, -1))
        values = {
            "least_thrust": layout.thrust(least[1]),
            "greatest_thrust": most and layout.thrust(most[1]),
        }

        is_symmetric = (
            not (self.loads or self.points)
            and self.span == self.span[::-1]
            and self.piers == self.piers[::-1]
        )
        senses = {say("towards +x"): assembly} | (
            {} if is_symmetric else {say("towards -x"): _mirrored(assembly)}
        )
        variants = []
        for label, pushed in senses.items():
            found = self._settled(pushed, setting, None)
            if found is None:
                raise InputError("it stands, but no equilibrium was found under an earthquake")
            pushed, state = found
            if state.multiplier >= MOST_MULTIPLIER:
                variants.append(
                    Variant(say("no hinges can form"), None, values=values, outlines=outlines)
                )
                continue
            chain, line = mechanism(pushed, state), state.pressure_points(pushed.contacts)
            hinges: dict[str, Any] = {
                "static_multiplier": state.multiplier,
                "hinges": [list(map(float, j.at)) for j in chain.joints if j.along is None],
            }
            z = min(joint.at[1] for joint in chain.joints) - layout.lowest if self.piers else 0
            variants.append(
                Variant(
                    label,
                    chain,
                    max(z, 0),
                    0,
                    values | hinges,
                    tuple(line[ring] for ring in layout.rings),
                )
            )
        return variants

    def reaction(self, setting: Setting) -> Reaction:
        """On rigid supports and for each metre: the least thrust, which a yielding wall gets."""
        layout = ArchLayout(self.changed(piers=(), span=self.span[:1], backing=0), setting)
        found = self._settled(layout.assembly, setting, (layout.springing, 1))
        if found is None:
            raise InputError(f'its vault "{self.name}" cannot stand under its own weight')
        weight = sum(weight.value for weight in layout.assembly.weights)
        return Reaction(
            max(layout.thrust(found[1]) - layout.tied, 0) / self.depth, weight / 2 / self.depth
        )

    def _settled(
        self, assembly: Assembly, setting: Setting, thrust_of: tuple[int, int] | None
    ) -> tuple[Assembly, State] | None:
        """With each joint's hinges set back as far as its own force needs."""
        setbacks = np.full(len(assembly.contacts), self.hinge_setback or 0.0)
        depths = floats([contact.depth for contact in assembly.contacts])
        for _ in range(_MOST_ROUNDS):
            narrowed = replace(
                assembly, contacts=list(map(Contact.set_back, assembly.contacts, setbacks))
            )
            state = solve(narrowed, thrust_of)
            if state is None:
                return None
            needed = state.forces[:, :2].sum(axis=1) / (2 * setting.masonry.crushing * depths)
            if self.hinge_setback is not None or (needed - setbacks).max() < 1e-4 * self.thickness:
                return narrowed, state
            # Setbacks only grow, so the search ends, and on the safe side.
            setbacks = np.maximum(setbacks, np.minimum(needed, setbacks + 0.05 * self.thickness))
        return None


def _mirrored(assembly: Assembly) -> Assembly:
    def flip(at: tuple[float, float]) -> tuple[float, float]:
        return -at[0], at[1]

    return Assembly(
        assembly.blocks,
        [replace(c, ends=c.ends[::-1] * [-1, 1]) for c in assembly.contacts],
        [replace(w, at=flip(w.at)) for w in assembly.weights],
        [replace(k, at=flip(k.at), to=flip(k.to)) for k in assembly.links],
        [(block, outline * [-1, 1]) for block, outline in assembly.outlines],
    )
