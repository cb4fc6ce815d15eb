"""The mechanisms of described corners, apses and belfries."""

from collections.abc import Iterator
from dataclasses import replace
from math import degrees, radians, sqrt, tan
from typing import Any

import numpy as np
import shapely

from tierod.building.basis.basis import Basis
from tierod.building.description.curves import arc_through
from tierod.building.description.layout import Junction
from tierod.building.description.ties import Tie
from tierod.building.gravity.bearings import SPACING
from tierod.building.gravity.takedown import TakeDown
from tierod.building.lv2.collapse import activation
from tierod.building.lv2.mechanism import Mechanism, Setting, Variant
from tierod.building.lv2.parts import Apse, Belfry, Corner
from tierod.core.arrays import Floats, floats
from tierod.core.phrases import say

_CORNER_CRACK = radians(30)
"""From the vertical."""
_WEDGES = (1, 0.75, 0.5, 0.3)
"""The heights tried, as shares of the storey."""
_TOWER = 2
"""The least height of a tower, in widths."""


def _above(
    gravity: TakeDown, wall: int, low: float, top: float, near: float = 0, within: float = np.inf
) -> tuple[float, Floats]:
    """The weight on a wall above `low`, and the thrust at `top` that has its thrusts' moment."""
    weight, thrust = 0.0, np.zeros(2)
    for own in (b for b in gravity.on_wall(wall) if b.source.kind != "earth"):
        shares = np.clip(0.5 + (within - np.abs(own.stations - near)) / SPACING, 0, 1)
        shares *= own.z > low + 1e-6
        levers = np.minimum((own.z - low) / (top - low), 1)
        weight += float(shares @ own.weights @ gravity.combination)
        thrust += shares * levers * own.net_thrusts(gravity.combination) @ own.directions
    return weight, thrust


def _tie_strength(gravity: TakeDown, wall: int, level: int, basis: Basis) -> float:
    """Of the ties and ring beams along a wall, with their plates at the top of the masonry."""
    own = gravity.layout.walls[wall]
    masonry, thickness = basis.design(own.masonry_at(level)), own.thickness_at(level)
    laws = (t.tie.law(masonry, thickness, basis.tables, 0) for t in own.ties if t.level == level)
    beams = (beam.tension for beam in own.ring_beams if beam.level == level)
    return sum(law.strength for law in laws) + sum(beams)


def _as_ties(force: float) -> tuple[Tie, ...]:
    return (Tie(force=force),) if force > 0 else ()


class _Wedges(Mechanism):
    """Wedges of several heights at one corner, of which the weakest is the mechanism."""

    wedges: Any

    def variants(self, setting: Setting) -> list[Variant]:
        def score(variant: Variant) -> float:
            assert variant.chain is not None
            found = activation(variant.chain)
            return (
                found.alpha0 / found.e_star / float(setting.amplification(floats([variant.z]))[0])
            )

        return [min((replace(w.variants(setting)[0], z=w.base) for w in self.wedges), key=score)]


def corners(gravity: TakeDown, basis: Basis) -> Iterator[Mechanism]:
    """The top storey of each outer corner, which cracks at 30 degrees into both its walls."""
    layout = gravity.layout
    for junction in layout.junctions:
        if junction.in_line or any(layout.runs[wall].curve for wall in junction.walls):
            continue
        level = min(layout.elevations[wall].last for wall in junction.walls)
        if (ways := _ways_from_corner(junction, level, gravity)) is None:
            continue
        first, second = sorted(map(layout.name_of, junction.walls))
        bisector = -(ways[0] + ways[1]) / np.hypot(*(ways[0] + ways[1]))
        wedges = [_wedge(junction, level, bisector, share, gravity, basis) for share in _WEDGES]
        yield _Wedges.model_construct(
            name=say("corner of {first} and {second}", first=first, second=second),
            kind="corner",
            masonry=wedges[0].masonry,
            wall=first,
            wedges=tuple(wedges),
        )


def _wedge(
    junction: Junction, level: int, bisector: Floats, share: float, gravity: TakeDown, basis: Basis
) -> Corner:
    """Over a share of its storey's height."""
    layout, walls = gravity.layout, junction.walls
    stations = {wall: layout.planes[wall].station(junction.point) for wall in walls}
    top = min(float(layout.elevations[wall].top_at(s)) for wall, s in stations.items())
    height = share * max(top - max(0, *(layout.elevations[w].bottom_of(level) for w in walls)), 0.1)
    lengths = {w: min(height * tan(_CORNER_CRACK), layout.walls[w].length / 2) for w in walls}
    loads = [
        _above(gravity, wall, top - height, top, stations[wall], lengths[wall]) for wall in walls
    ]
    covers = gravity.rooms.covers_over(junction.point - 0.5 * bisector, level)
    held = sum(
        _tie_strength(gravity, wall, level, basis)
        + any(gravity.can_hold_back(cover, wall) for cover in covers)
        * length
        * sum(a.force for a in layout.walls[wall].anchors if a.level == level)
        for wall, length in lengths.items()
    )
    return Corner.model_construct(
        masonry=basis.weakest(layout.walls[wall].masonry_at(level) for wall in walls),
        base=top - height,
        height=height,
        thickness=min(layout.walls[wall].thickness_at(level) for wall in walls),
        lengths=tuple(sorted(lengths.values())),
        load=sum(weight for weight, _ in loads),
        thrust=max(float(sum(thrust for _, thrust in loads) @ bisector), 0),
        tie=_as_ties(held / sqrt(2)),
    )


def _ways_from_corner(junction: Junction, level: int, gravity: TakeDown) -> list[Floats] | None:
    """Along its two walls, if both end there and it juts into the open air."""
    layout, ways = gravity.layout, []
    for wall in junction.walls:
        s, (low, high) = layout.planes[wall].station(junction.point), layout.extents[wall]
        if min(s - low, high - s) > 0.5:
            return None
        ways.append(layout.planes[wall].along * (1 if s - low < high - s else -1))
        is_propped = any(
            c.wall == wall
            and c.start - 0.5 <= s <= c.end + 0.5
            and not c.neighbour.gap
            and c.neighbour.height > layout.levels[level - 1] - 0.5
            for c in gravity.contacts
        )
        if is_propped:
            return None
    here = [w for w in layout.walls_near(shapely.Point(junction.point)) if layout.is_at(w, level)]
    around = junction.point + 0.7 * floats([[1, 1], [1, -1], [-1, 1], [-1, -1]]) @ floats(ways)
    is_indoors = gravity.rooms.is_indoors(around, level)
    return ways if len(here) == 2 and not is_indoors[1:].any() else None


def apses(gravity: TakeDown, basis: Basis) -> Iterator[Apse]:
    """Each curved wall falls away from its chord. Of more than half a ring, half falls."""
    layout = gravity.layout
    for curve in dict.fromkeys(run.curve for run in layout.runs if run.curve):
        assert curve.through is not None
        facets = [wall for wall, run in enumerate(layout.runs) if run.curve == curve]
        arc, elevations = (
            arc_through(curve.start, curve.through, curve.to),
            [layout.elevations[w] for w in facets],
        )
        outwards = (floats(arc.point(arc.length / 2)) - arc.centre) / arc.radius
        base, thickness = max(elevations[0].foot, 0), min(curve.thickness)
        falling = [
            w
            for w in facets
            if (layout.planes[w].point(layout.walls[w].length / 2) - arc.centre) @ outwards > 0
        ]
        height = max(elevation.apex for elevation in elevations) - base
        loads = [_above(gravity, wall, base, base + height) for wall in falling]
        # A hoop pulls with both its legs; one lower down does less, by its height.
        hoops = sum(
            2
            * _tie_strength(gravity, facets[0], level, basis)
            * min((layout.levels[level - 1] - base) / height, 1)
            for level in elevations[0].storeys
        )
        embrace = min(degrees(abs(arc.sweep)), 180)
        yield Apse.model_construct(
            name=say("{wall}: overturning", wall=curve.name),
            kind="apse",
            masonry=basis.weakest(name for e in elevations for name in e.tiles["masonry"]),
            wall=curve.name,
            base=base,
            radius=arc.radius + thickness / 2,
            embrace=embrace,
            height=height,
            thickness=thickness,
            load=sum(weight for weight, _ in loads),
            thrust=max(float(sum(thrust for _, thrust in loads) @ outwards), 0),
            tie=_as_ties(hoops * np.sin(radians(embrace) / 2)),
        )


def belfries(gravity: TakeDown, basis: Basis) -> Iterator[Belfry]:
    """The top storey of a tower rocks on its corner piers, along each pair of pierced faces."""
    layout = gravity.layout
    for level in gravity.rooms.levels[1:]:
        for room in gravity.rooms.enclosures[level]:
            walls = [w for w in layout.walls_near(room) if layout.is_at(w, level)]
            if len(walls) != 4 or any(layout.elevations[wall].last != level for wall in walls):
                continue
            if layout.levels[level - 1] < _TOWER * max(layout.walls[wall].length for wall in walls):
                continue
            for wall in walls:
                way = layout.planes[wall].along
                pair = sorted(
                    (w for w in walls if abs(layout.planes[w].along @ way) > 0.7),
                    key=layout.name_of,
                )
                if (
                    wall == pair[0]
                    and len(pair) == 2
                    and all(len(layout.elevations[w].piers[level]) > 1 for w in pair)
                ):
                    yield _belfry(gravity, walls, pair, level, basis)


def _belfry(
    gravity: TakeDown, walls: list[int], pair: list[int], level: int, basis: Basis
) -> Belfry:
    layout = gravity.layout
    gaps = [gap for wall in pair for gap in layout.elevations[wall].gaps[level]]
    sill, head = min(gap.bottom for gap in gaps), max(gap.top for gap in gaps)
    thickness = min(layout.walls[wall].thickness_at(level) for wall in walls)
    piers = [layout.elevations[wall].piers[level][end] for wall in pair for end in (0, -1)]
    width = min(layout.walls[wall].length for wall in pair) + thickness
    pier = min(min(own.width for own in piers) + thickness / 2, 0.49 * width)
    masonry = basis.weakest(layout.walls[wall].masonry_at(level) for wall in walls)
    total, thrust = 0.0, 0.0
    for wall in walls:
        tiles, (load, pushed) = layout.elevations[wall].tiles, _above(gravity, wall, sill, head)
        shares = np.clip((tiles["top"] - sill) / (tiles["top"] - tiles["bottom"]), 0, 1)
        total += float(gravity.tile_weights[wall] @ shares) + load
        thrust = max(thrust, abs(float(pushed @ layout.planes[pair[0]].along)))
    own = 4 * pier * thickness * (head - sill) * basis.masonry[masonry].weight
    return Belfry.model_construct(
        name=say("belfry, along {wall}", wall=layout.name_of(pair[0])),
        kind="belfry",
        masonry=masonry,
        wall=layout.name_of(pair[0]),
        base=sill,
        width=width,
        height=head - sill,
        thickness=pier,
        depth=thickness,
        cap_weight=max(total - own, 1),
        cap_height=max(layout.levels[level - 1] - head, 0.1),
        thrust=thrust,
        tie=_as_ties(sum(_tie_strength(gravity, wall, level, basis) for wall in pair)),
    )
