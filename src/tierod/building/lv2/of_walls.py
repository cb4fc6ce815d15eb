"""The mechanisms of one described wall: overturning, bending, its gable and its outer leaf."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from math import inf
from typing import Any

from tierod.building.basis.basis import Basis
from tierod.building.gravity.takedown import TakeDown
from tierod.building.lv2.faces import LEAST_HEIGHT, Bay, Face
from tierod.building.lv2.mechanism import Mechanism, Setting, Variant
from tierod.building.lv2.restraints import Holding
from tierod.building.lv2.strip import Overturn, Restraint, Strip
from tierod.building.lv2.strip_bending import Bulge
from tierod.core.phrases import say

_LEAST_SPAN = 1.2
_WEAKER = 0.99


class Derived(Mechanism):
    """Sections of described masonry, of which the weakest is the mechanism."""

    kind: str
    wholes: Any = ()
    """Each an `Overturn`, checked at every floor."""
    parts: Any = ()
    """Of `Overturn`, `KeyedBay` or `Bulge`. The weakest is kept, if weaker than the wholes."""

    def variants(self, setting: Setting) -> list[Variant]:
        found = [variant for whole in self.wholes for variant in whole.variants(self, setting)]
        if self.parts:
            (score, z), part = min(
                ((part.weakest(self, setting), part) for part in self.parts),
                key=lambda pair: pair[0],
            )
            bound = min((whole.weakest(self, setting)[0] for whole in self.wholes), default=None)
            if bound is None or score < bound - (1 - _WEAKER) * abs(bound):
                found.append(part.about(z, self, setting))
        return found


@dataclass(frozen=True)
class KeyedBay:
    """A bay is keyed into the rest of its wall, which lends it only what it has with no tie."""

    alone: Overturn
    friction: tuple[Restraint, ...]
    untied: tuple[Overturn, ...]
    """The whole stretch, or nothing if the bay is all of it."""

    @property
    def feet(self) -> tuple[float, ...]:
        return self.alone.feet

    def weakest(self, mechanism: Mechanism, setting: Setting) -> tuple[float, float]:
        return self._governing(mechanism, setting).weakest(mechanism, setting)

    def about(self, z: float, mechanism: Mechanism, setting: Setting) -> Variant:
        return self._governing(mechanism, setting).about(z, mechanism, setting)

    def _governing(self, mechanism: Mechanism, setting: Setting) -> Overturn:
        def score(own: Overturn) -> float:
            return own.weakest(mechanism, setting)[0]

        if not self.untied or score(self.alone) >= score(self.untied[0]):
            return self.alone
        strip = self.alone.strip
        keyed = replace(strip, restraints=(*strip.restraints, *self.friction))
        return min(replace(self.alone, strip=keyed), self.untied[0], key=score)


def horizontal_bending_of(wall: str) -> str:
    return say("{wall}: horizontal bending", wall=wall)


class WallMechanisms:
    def __init__(self, gravity: TakeDown, number: int, basis: Basis) -> None:
        layout = gravity.layout
        self.layout, self.number, self.name = layout, number, layout.name_of(number)
        self.wall, self.elevation = layout.walls[number], layout.elevations[number]
        self.faces = {side: Face(gravity, number, side) for side in (1, -1)}
        self.holdings = {side: Holding(face, basis) for side, face in self.faces.items()}
        self.masonry = basis.weakest(set(self.elevation.tiles["masonry"]))
        tops = (
            float(
                layout.elevations[other].top_at(
                    layout.planes[other].station(self.faces[1].plane.point(s))
                )
            )
            for s, other in layout.crossings(number)
        )
        self.free_above = max(tops, default=self.elevation.foot) - LEAST_HEIGHT
        """No side wall steadies it above this height."""
        level = layout.levels[self.elevation.last - 1]
        self.eaves = min(self.elevation.eaves, level)
        self.has_crest = self.elevation.apex > self.eaves + LEAST_HEIGHT

    def all(self) -> Iterator[Derived]:
        wholes, leaves = list[Overturn](), list[Overturn]()
        parts, between = list[KeyedBay](), list[KeyedBay]()
        bulges: dict[int, list[Bulge]] = defaultdict(list)
        for side, face in self.faces.items():
            holding = self.holdings[side]
            matters = [bay for bay in face.bays if self._matters(bay, side)]
            for bays in (bays for bays in face.stretches() if any(bay in matters for bay in bays)):
                bare = face.strip(bays[0].start, bays[-1].end)
                whole = replace(bare, restraints=holding.of_whole(bays))
                untied = self._overturn(bare, bays) if len(bays) > 1 else []
                wholes += [] if holding.is_propped(bays) else self._overturn(whole, bays)
                leaves += self._leaf(whole, bays)
                for bay in bays if len(bays) > 1 or holding.plates else ():
                    strip = face.strip(bay.start, bay.end)
                    strip = replace(strip, restraints=holding.of_bay(bay, strip))
                    for alone in self._overturn(strip, [bay]):
                        keyed = KeyedBay(alone, tuple(holding.keyed(bay, strip)), tuple(untied))
                        (between if holding.is_between_plates(bay) else parts).append(keyed)
            for bay in matters:
                for bulge in self._bulges(bay, side):
                    bulges[self.elevation.storey_at(bulge.high)].append(bulge)
        name = self.name
        yield from self._derived(
            "overturning", say("{wall}: overturning", wall=name), wholes, parts
        )
        yield from self._derived("horizontal_bending", horizontal_bending_of(name), [], between)
        for storey, own in sorted(bulges.items()):
            title = say("{wall}: bending in storey {storey}", wall=name, storey=storey)
            yield from self._derived("vertical_bending", title, [], own)
        yield from self._derived("outer_leaf", say("{wall}: outer leaf", wall=name), leaves, [])
        if self.elevation.apex > self.elevation.eaves + LEAST_HEIGHT:
            yield from self._derived("gable", say("{wall}: gable", wall=name), self._crests(), [])
        elif self.has_crest:
            yield from self._derived(
                "parapet", say("{wall}: parapet", wall=name), self._crests(), []
            )

    def _derived(
        self, kind: str, name: str, wholes: Sequence[Any], parts: Sequence[Any]
    ) -> Iterator[Derived]:
        if wholes or parts:
            yield Derived.model_construct(
                name=name,
                kind=kind,
                masonry=self.masonry,
                wall=self.name,
                wholes=tuple(dict.fromkeys(wholes)),
                parts=tuple(dict.fromkeys(parts)),
            )

    def _matters(self, bay: Bay, side: int) -> bool:
        """An outer wall that can fall outwards does that first, unless something pushes it in."""
        other = next(own for own in self.faces[-side].bays if own.start == bay.start)
        is_outwards_worse = other.is_outdoors and not bay.is_outdoors and len(other.stops) == 1
        return not is_outwards_worse or self.faces[side].is_pushed(bay)

    def _place(self, start: float, end: float) -> str:
        if end - start > self.elevation.length - 1e-6:
            return ""
        return say("from {start:.1f} to {end:.1f} m along it", start=start, end=end)

    def _overturn(self, strip: Strip, bays: list[Bay]) -> list[Overturn]:
        """Below its gable or parapet, which is a mechanism of its own."""
        lowest, highest = min(bay.lowest_hinge for bay in bays), self.eaves - LEAST_HEIGHT
        if lowest > min(highest, strip.top - LEAST_HEIGHT):
            return []
        others = (*self.layout.levels, *([strip.props.height] if strip.props else []))
        feet = (lowest, *sorted({z for z in others if lowest + 1e-6 < z <= highest}))
        return [
            Overturn(
                strip, feet, highest, self.free_above, self._place(bays[0].start, bays[-1].end)
            )
        ]

    def _leaf(self, strip: Strip, bays: list[Bay]) -> list[Overturn]:
        """Floors bear on the inner leaf, and the side walls are bonded to that one."""
        leaf = self.wall.leaf
        if leaf is None or not any(bay.is_outdoors for bay in bays):
            return []
        alone = Strip(
            tuple(course._replace(thickness=leaf) for course in strip.courses),
            tuple(force._replace(weight=0, pushing=0) for force in strip.forces if force.thrust),
            tuple(r for r in strip.restraints if any(r.law is p.law for p in self._plates())),
        )
        return self._overturn(alone, bays)

    def _plates(self) -> list[Any]:
        return [plate for holding in self.holdings.values() for plate in holding.plates]

    def _bulges(self, bay: Bay, side: int) -> Iterator[Bulge]:
        face = self.faces[side]
        top = face.top_between(bay.start, bay.end)
        held = sorted({*bay.stops, *((z, z) for z in self.holdings[side].held_heights(bay))})
        reached, spans = held[0][1], []
        for bottom, upper in held[1:]:
            if min(bottom, top) - reached >= _LEAST_SPAN:
                spans.append((reached, min(bottom, top)))
            reached = max(reached, upper)
        if spans:
            strip = Strip(face.courses(bay.start, bay.end), face.forces(bay.start, bay.end))
            place = self._place(bay.start, bay.end)
            yield from (Bulge(strip, low, min(high, strip.top), place) for low, high in spans)

    def _crests(self) -> list[Overturn]:
        """What rises above its last floor: as a whole, on each side to which it is free."""
        found = []
        for side, face in self.faces.items():
            for bays in face.stretches():
                start, end = bays[0].start, bays[-1].end
                foot = max(self.eaves, min(bay.lowest_hinge for bay in bays))
                if face.top_between(start, end) > foot + LEAST_HEIGHT:
                    held = tuple(r for r in self.holdings[side].of_whole(bays) if r.z > foot + 1e-6)
                    strip = Strip(face.courses(start, end), face.forces(start, end), held)
                    apex, place = face.top_between(start, end), self._place(start, end)
                    # Above its highest restraint it vibrates freely, which may be far worse.
                    feet = {foot, max((own.z for own in held), default=foot)}
                    feet = {z for z in feet if z == foot or z < strip.top - LEAST_HEIGHT}
                    found.append(
                        Overturn(strip, tuple(sorted(feet)), inf, self.free_above, place, apex)
                    )
        return found
