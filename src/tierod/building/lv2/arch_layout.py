"""An arch, its piers and its fill as blocks in contact."""

from dataclasses import dataclass, field, replace
from math import ceil, radians

import numpy as np
import shapely

from tierod.building.lv2 import arch_profile
from tierod.building.lv2.arch_form import ArchForm, ArchTie, Piers, PointLoad
from tierod.building.lv2.chain import GROUND, Link, Weight, prism
from tierod.building.lv2.limit_analysis import (
    Assembly,
    Contact,
    State,
)
from tierod.building.lv2.mechanism import Setting
from tierod.core.arrays import Floats, floats
from tierod.core.errors import InputError
from tierod.core.geometry import rectangle

_STATIONS = 360
"""At least this many chords stand for a ring's curve, however few its voussoirs."""


@dataclass
class ArchLayout:
    """An arch as blocks. The left springing of the first intrados is the origin."""

    arch: ArchForm
    setting: Setting
    blocks: int = 0
    contacts: list[Contact] = field(default_factory=list)
    weights: list[Weight] = field(default_factory=list)
    links: list[Link] = field(default_factory=list)
    outlines: list[tuple[int, Floats]] = field(default_factory=list)
    rings: list[slice] = field(default_factory=list)
    """Each ring's contacts."""
    tops: list[tuple[int, Floats]] = field(default_factory=list)
    """Each block's upper face, from left to right."""

    def __post_init__(self) -> None:
        arch = self.arch
        faces, spans = self._faces(), max(len(arch.span), 1)
        piers = arch.piers * (spans + 1) if len(arch.piers) == 1 else arch.piers
        self.blocks = len(piers)
        supports = list(range(len(piers))) or [GROUND, GROUND]
        for i, (inner, outer) in enumerate(faces):
            shift = -inner[0] + ([faces[i - 1][0][-1, 0] + piers[i].width, 0] if i else 0)
            faces[i] = inner + shift, outer + shift
            self._add_ring(*faces[i], supports[i], supports[i + 1])
        for i, pier in enumerate(piers):
            self._add_pier(i, pier, faces[i - 1] if i else None, faces[i] if i < spans else None)
        self._add_fill(max(outer[:, 1].max() for _, outer in faces))
        for block, face in self.tops if arch.surcharge else ():
            weight = arch.surcharge * arch.depth * max(face[-1, 0] - face[0, 0], 0)
            x, y = face.mean(axis=0)
            self.weights.append(Weight(block, (x, y), weight))
        if arch.lunes:
            self._taper(faces[0][0][-1, 0] / 2)
        for load in arch.loads:
            self._add_load(load)
        self.springing, self.lowest = 0, min(outline[:, 1].min() for _, outline in self.outlines)
        self.assembly = Assembly(
            self.blocks, self.contacts, self.weights, self.links, self.outlines
        )

    @property
    def tied(self) -> float:
        """What the ties between the supports take off the first ring's thrust."""
        return sum(link.law.strength for link in self.links if link.block == link.other == GROUND)

    def thrust(self, state: State) -> float:
        contact, (first, second, shear) = (
            self.contacts[self.springing],
            state.forces[self.springing],
        )
        return float((first + second) * contact.normal[0] + shear * contact.along[0])

    def _faces(self) -> list[tuple[Floats, Floats]]:
        arch = self.arch
        is_pointed = bool(arch.rise and arch.rise > arch.span[0] / 2 * (1 + 1e-9))
        self.voussoirs = arch.voussoirs + (is_pointed and arch.voussoirs % 2)
        stations = self.voussoirs * ceil(_STATIONS / self.voussoirs)
        if arch.radius:
            return [
                arch_profile.circular(
                    arch.radius - arch.thickness / 2,
                    radians(arch.embrace),
                    arch.thickness,
                    stations,
                )
            ]
        if arch.points:
            return [arch_profile.through_points(floats(arch.points), arch.thickness, stations)]
        ratio = arch.rise / arch.span[0] if arch.rise else 0.5
        return [
            arch_profile.by_span_and_rise(span, ratio * span, arch.thickness, stations)
            for span in arch.span
        ]

    def _add_ring(self, inner: Floats, outer: Floats, left: int, right: int) -> None:
        arch, each = self.arch, (len(inner) - 1) // self.voussoirs
        if not shapely.Polygon([*inner, *outer[::-1]]).is_valid:
            raise InputError("its ring crosses itself: the curve is too tight for the thickness")
        free = np.flatnonzero(inner[::each, 1] >= (arch.backing or -np.inf))
        if len(free) < 4:
            raise InputError("its backing leaves too little of the ring to form hinges")
        first, last = free[0], free[-1]
        owners = (
            [left] * first
            + list(range(self.blocks, self.blocks + last - first))
            + [right] * (self.voussoirs - last)
        )
        self.blocks += last - first
        for i, block in enumerate(owners):
            part = slice(i * each, (i + 1) * each + 1)
            self._add_solid(block, np.vstack([inner[part], outer[part][::-1]]), arch.depth)
            self.tops.append((block, outer[part]))
        around = [left, *owners, right]
        self.rings.append(slice(len(self.contacts), len(self.contacts) + last - first + 1))
        self.contacts += [
            Contact(
                around[i + 1], around[i], floats([outer[i * each], inner[i * each]]), arch.depth
            )
            for i in range(first, last + 1)
        ]
        for tie in arch.ties:
            self._add_tie(tie, (inner + outer) / 2, [left, *np.repeat(owners, each)[1:], right])

    def _add_solid(self, block: int, outline: Floats, depth: float) -> None:
        self.outlines.append((block, outline))
        self.weights.append(prism(block, outline, depth, self.setting.masonry.weight))

    def _add_tie(self, tie: ArchTie, middle: Floats, owners: list[int]) -> None:
        above = np.flatnonzero(middle[:, 1] >= tie.height - 1e-9)
        if len(above) < 2:
            raise InputError(f"a tie at {tie.height:g} m lies above the ring")
        (x0, y0), (x1, y1) = middle[above[[0, -1]]]
        law = tie.tie.law(self.setting.masonry, self.arch.thickness, self.setting.basis.tables)
        if law.strength:
            self.links.append(
                Link(int(owners[above[0]]), (x0, y0), int(owners[above[-1]]), (x1, y1), law)
            )

    def _add_pier(
        self,
        block: int,
        pier: Piers,
        before: tuple[Floats, Floats] | None,
        after: tuple[Floats, Floats] | None,
    ) -> None:
        anchor = (
            before[0][-1] if before else after[0][0] - [pier.width, 0] if after else np.zeros(2)
        )
        (west, level), east = anchor, anchor[0] + pier.width
        left = before[1][-1] if before else None
        right = after[1][0] if after else None
        rise = max(point[1] for point in (left, right) if point is not None)
        top = floats(
            [[west, rise] if left is None else left, [east, rise] if right is None else right]
        )
        if top[1, 0] < top[0, 0] - 1e-9:
            raise InputError(f"pier {block + 1} is too narrow for the rings that spring from it")
        foot = rectangle(west, level - pier.height, east, level)
        self._add_solid(
            block, np.vstack([foot[:3], top[::-1], foot[3:]]), pier.depth or self.arch.depth
        )
        self.contacts.append(Contact(block, GROUND, foot[:2], pier.depth or self.arch.depth))
        self.tops.append((block, top))
        if pier.load:
            self.weights.append(Weight(block, ((west + east) / 2, rise), pier.load))

    def _add_fill(self, crown: float) -> None:
        if (fill := self.arch.fill) is None:
            return
        for block, face in self.tops:
            level = max(crown + fill.cover, face[:, 1].max())
            if face[:, 1].min() >= crown + fill.cover:
                continue
            column = np.vstack([face, [face[-1, 0], level], [face[0, 0], level]])
            if shapely.Polygon(column).area > 1e-9 and face[-1, 0] > face[0, 0]:
                self.weights.append(prism(block, column, self.arch.depth, fill.weight))

    def _taper(self, half_span: float) -> None:
        """The joints keep their depth, since near the crown the lunes lean on their neighbours."""
        self.weights = [
            replace(weight, value=weight.value * max(abs(weight.at[0] / half_span - 1), 1e-3))
            for weight in self.weights
        ]

    def _add_load(self, load: PointLoad) -> None:
        for block, face in self.tops:
            if face[0, 0] - 1e-9 <= load.x <= face[-1, 0] + 1e-9:
                self.weights.append(
                    Weight(block, (load.x, float(np.interp(load.x, *face.T))), load.load)
                )
                return
        raise InputError(f"a load at x = {load.x:g} m lies beside the arch")
