"""Walls as straight runs: pieces in line or one on another are joined, and arcs are faceted.

So a result does not depend on where the surveyor happened to end one wall and start the next.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from math import ceil, dist, pi
from typing import Any

import numpy as np
import shapely

from tierod.building.description.curves import arc_through
from tierod.building.description.walls import NEAR, Patch, Wall
from tierod.core.arrays import floats
from tierod.core.errors import PartError

_FACET = pi / 6
_JAMB = 0.2
"""In m: the least masonry that a facet keeps beside an opening."""
_SHARED_ALONG = (
    *("storeys", "thickness", "footing", "rests_on", "carries_floors", "leaf"),
    *("ties", "ring_beams", "anchors", "gable_anchors", "bond", "toothing", "buttresses"),
)


@dataclass(frozen=True)
class Piece:
    """A wall of the file, and the stations of its start and its end along the run."""

    name: str
    number: int
    start: float
    end: float


@dataclass(frozen=True)
class Run:
    wall: Wall
    """Straight, with its storeys listed, and a thickness and a masonry for each."""
    pieces: tuple[Piece, ...]
    curve: Wall | None = None
    """The curved wall of which it is a facet."""
    stretch: float = 1
    """The length of that facet's arc over its chord."""

    @property
    def place(self) -> tuple[str, int]:
        return "walls", self.pieces[0].number


def runs_of(
    walls: Sequence[Wall], levels: tuple[float, ...]
) -> tuple[list[Run], list[tuple[str, str]]]:
    """With the names of each pair of pieces that was joined across a small gap."""
    runs = [
        Run(_listed(wall, levels), (Piece(wall.name, number, 0, wall.length),))
        for number, wall in enumerate(walls)
    ]
    runs, gaps = _joined_in_line(_stacked(runs), levels)
    return [part for run in runs for part in (_facets(run) if run.wall.through else [run])], gaps


def _listed(wall: Wall, levels: tuple[float, ...]) -> Any:
    storeys, top = tuple(wall.storey_range(levels)), wall.top
    if top:
        inner = (point for point in top if 0 < point[0] < wall.length)
        ends = np.interp([0, wall.length], *np.transpose(top)).tolist()
        top = ((0, ends[0]), *inner, (wall.length, ends[1]))
    return wall.changed(
        storeys=storeys,
        thickness=tuple(map(wall.thickness_at, storeys)),
        masonry=tuple(map(wall.masonry_at, storeys)),
        top=top,
    )


def _moved(run: Run, origin: float, scale: float, **changes: Any) -> Run:
    """With every station s at origin + scale s, where the scale is near 1 or near -1."""

    def moved(part: Any) -> Any:
        ends = origin + scale * part.at, origin + scale * (part.at + part.width)
        return part.changed(at=max(min(ends), 0), width=abs(ends[1] - ends[0]))

    wall = run.wall.changed(
        openings=tuple(map(moved, run.wall.openings)),
        patches=tuple(map(moved, run.wall.patches)),
        top=tuple((origin + scale * s, z) for s, z in run.wall.top[:: 1 if scale > 0 else -1]),
        **changes,
    )
    pieces = (
        replace(p, start=origin + scale * p.start, end=origin + scale * p.end) for p in run.pieces
    )
    return Run(wall, tuple(pieces))


def _along(run: Run, start: Any, end: Any) -> Run:
    """The same run, turned round if it goes from `end` towards `start`."""
    wall = run.wall
    if np.subtract(wall.to, wall.start) @ np.subtract(end, start) > 0:
        return run
    return _moved(run, wall.length, -1, start=wall.to, to=wall.start)


def _stacked(runs: list[Run]) -> list[Run]:
    """A wall that starts upstairs, right over another, becomes that wall's upper storeys."""
    kept = dict(enumerate(runs))
    names = {run.wall.name for run in runs}
    upstairs = [i for i, run in kept.items() if run.wall.first_storey > 1 and not run.wall.footing]
    for i in sorted(upstairs, key=lambda i: runs[i].wall.first_storey):
        wall = runs[i].wall
        if wall.rests_on and wall.rests_on not in names:
            continue
        below = next((j for j, run in kept.items() if _is_right_under(run.wall, wall)), None)
        if below is None and wall.rests_on:
            continue
        if below is None:
            raise PartError(
                runs[i].place,
                f'wall "{wall.name}" is left floating: no wall with the same ends stands under '
                f"storey {wall.first_storey}. Give it `rests_on` with a vault, beam, floor or "
                "wall, or a `footing`; or cut the wall below where this one ends",
            )
        kept[below] = _on_top(kept[below], kept.pop(i))
    return list(kept.values())


def _is_right_under(lower: Wall, upper: Wall) -> bool:
    if lower.storeys[-1] != upper.first_storey - 1 or lower.top:
        return False
    slack = NEAR + (lower.thickness[-1] - upper.thickness[0]) / 2
    ends = [(upper.start, upper.to), (upper.to, upper.start)]
    is_same_line = any(max(dist(lower.start, a), dist(lower.to, b)) <= slack for a, b in ends)
    return is_same_line and abs(lower.length - upper.length) <= 2 * slack


def _on_top(lower: Run, upper: Run) -> Run:
    upper = _along(upper, lower.wall.start, lower.wall.to)
    upper = _moved(upper, 0, lower.wall.length / upper.wall.length)
    a, b = lower.wall, _with_own_lintels(upper.wall, lower.wall)
    lists = ("storeys", "thickness", "masonry", "openings", "patches", "ties", "ring_beams")
    wall = a.changed(
        **{key: (*getattr(a, key), *getattr(b, key)) for key in (*lists, "anchors")},
        name=f"{a.name} + {b.name}",
        top=b.top,
        gable_anchors=b.gable_anchors,
        bond=min(a.bond, b.bond),
        toothing=a.toothing if a.toothing == b.toothing else None,
        leaf=min(filter(None, (a.leaf, b.leaf)), default=None),
    )
    return Run(wall, (*lower.pieces, *upper.pieces))


def _with_own_lintels(wall: Wall, host: Wall) -> Any:
    if wall.lintel == host.lintel:
        return wall
    openings = (
        o if o.lintel or o.rise or o.frame else o.changed(lintel=wall.lintel) for o in wall.openings
    )
    return wall.changed(openings=tuple(openings))


def _joined_in_line(
    runs: list[Run], levels: tuple[float, ...]
) -> tuple[list[Run], list[tuple[str, str]]]:
    ends = shapely.points([end for run in runs for end in (run.wall.start, run.wall.to)])
    touching = shapely.STRtree(ends).query(ends, "dwithin", NEAR + 1e-9).T
    owner, kept, gaps = list(range(len(runs))), dict(enumerate(runs)), []

    def root(i: int) -> int:
        while owner[i] != i:
            owner[i] = i = owner[owner[i]]
        return i

    for p, q in sorted(map(tuple, touching.tolist())):
        a, b = sorted((root(p // 2), root(q // 2)))
        if a != b and (joined := _in_line(kept[a], kept[b], levels)):
            kept[a], owner[b] = joined, a
            del kept[b]
            if shapely.distance(ends[p], ends[q]) > 0.005:
                gaps.append((runs[p // 2].wall.name, runs[q // 2].wall.name))
    return list(kept.values()), gaps


def _in_line(first: Run, second: Run, levels: tuple[float, ...]) -> Run | None:
    """One run in the direction of `first`, or None if they differ or do not follow on."""
    a, b = first.wall, second.wall
    if a.through or b.through or any(getattr(a, k) != getattr(b, k) for k in _SHARED_ALONG):
        return None
    second = _along(second, a.start, a.to)
    if dist(a.to, second.wall.start) > dist(second.wall.to, a.start):
        first, second = second, first
    a, b = first.wall, second.wall
    line = shapely.LineString([a.start, b.to])
    kink = max(line.distance(shapely.Point(end)) for end in (a.to, b.start))
    if dist(a.to, b.start) > NEAR + 1e-9 or kink > min(
        NEAR / 2, 0.02 * min(a.length, b.length) + 0.01
    ):
        return None
    joint = line.project(shapely.Point((floats(a.to) + b.start) / 2))
    if not 0 < joint < line.length:
        return None
    level = levels[a.storeys[-1] - 1]
    parts = [
        _moved(
            replace(run, wall=_spelt_out(run.wall, a, level, bool(a.top or b.top))), origin, scale
        )
        for run, origin, scale in (
            (first, 0, joint / a.length),
            (second, joint, (line.length - joint) / b.length),
        )
    ]
    wall = a.changed(
        **{
            key: tuple(item for part in parts for item in getattr(part.wall, key))
            for key in ("openings", "patches", "top")
        },
        name=f"{a.name} + {b.name}",
        to=b.to,
        buttresses=a.buttresses and a.buttresses.changed(count=2 * a.buttresses.count),
    )
    return Run(wall, (*parts[0].pieces, *parts[1].pieces))


def _spelt_out(wall: Wall, host: Wall, level: float, has_top: bool) -> Any:
    """With what differs from the run's first piece written into its patches and openings."""
    patches = [
        Patch.model_construct(storey=s, at=0, width=wall.length, masonry=wall.masonry_at(s))
        for s in wall.storeys
        if wall.masonry_at(s) != host.masonry_at(s)
    ]
    top = wall.top or (((0, level), (wall.length, level)) if has_top else ())
    return _with_own_lintels(wall, host).changed(patches=(*patches, *wall.patches), top=top)


def _facets(run: Run) -> Iterator[Run]:
    """Chords of about 30 degrees, whose ends keep clear of the openings."""
    wall = run.wall
    assert wall.through is not None
    arc = arc_through(wall.start, wall.through, wall.to)
    cuts = np.linspace(0, arc.length, max(ceil(abs(arc.sweep) / _FACET - 1e-6), 2) + 1)
    clear = shapely.union_all(
        [shapely.box(o.at - _JAMB, 0, o.at + o.width + _JAMB, 1) for o in wall.openings]
    )
    for low, _, high, _ in shapely.bounds(shapely.get_parts(clear)):
        if ((cuts > low) & (cuts < high)).any():
            cuts = np.append(cuts[(cuts < low - _JAMB) | (cuts > high + _JAMB)], [low, high])
    inner = np.unique(cuts[(cuts > _JAMB) & (cuts < arc.length - _JAMB)].round(9))
    for number, (start, end) in enumerate(pairwise([0, *inner.tolist(), arc.length]), 1):
        ends = arc.point(start), arc.point(end)
        scale = dist(*ends) / (end - start)
        part = _moved(replace(run, wall=_between(wall, start, end)), -start * scale, scale)
        facet = part.wall.changed(
            name=f"{wall.name} ({number})", start=ends[0], to=ends[1], through=None, buttresses=None
        )
        yield Run(facet, part.pieces, wall, 1 / scale)


def _between(wall: Wall, start: float, end: float) -> Any:
    def clipped(parts: Sequence[Any]) -> tuple[Any, ...]:
        spans = ((part, max(part.at, start), min(part.at + part.width, end)) for part in parts)
        return tuple(part.changed(at=a, width=b - a) for part, a, b in spans if b - a > 1e-6)

    stations = [start, *(s for s, _ in wall.top if start < s < end), end]
    heights = np.interp(stations, *np.transpose(wall.top)).tolist() if wall.top else []
    top = tuple(zip(stations, heights, strict=False))
    return wall.changed(openings=clipped(wall.openings), patches=clipped(wall.patches), top=top)
