"""Every mechanism that a described building can form."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from tierod.building.basis.basis import Basis, Structure
from tierod.building.gravity.takedown import TakeDown
from tierod.building.lv2 import of_arches, of_columns, of_parts
from tierod.building.lv2.mechanism import Mechanism
from tierod.building.lv2.of_walls import Derived, WallMechanisms
from tierod.core.phrases import say

_SLENDER = 3
"""The height, in widths, above which a building sways as a cantilever."""


@dataclass(frozen=True)
class Candidates:
    mechanisms: list[Mechanism]
    replaced: list[tuple[str, str]]
    """The names of those that the file replaces, each with the name of its own."""


def candidates(
    gravity: TakeDown, written: Sequence[Mechanism], basis: Basis, wall: str | None = None
) -> Candidates:
    """A mechanism of the file replaces one of the same kind, on the whole of the same wall."""
    layout, kept, replaced = gravity.layout, [], []
    pieces = {
        layout.name_of(w): {piece.name for piece in run.pieces} for w, run in enumerate(layout.runs)
    }
    for mechanism in _derived(gravity, basis, wall):
        alike = {
            own.wall: own.name
            for own in written
            if own.kind == mechanism.kind and _is_as_high(own, mechanism)
        }
        covered = pieces.get(mechanism.wall or "", set())
        if covered and covered <= alike.keys() and mechanism.kind not in ("corner", "belfry"):
            replaced.append((mechanism.name, alike[min(covered)]))
        else:
            kept.append(mechanism)
    return Candidates(kept, replaced)


def _is_as_high(own: Mechanism, derived: Mechanism) -> bool:
    """One storey's bending, or the overturning of an upper part, does not stand for the rest."""
    sections = [*getattr(derived, "wholes", ()), *getattr(derived, "parts", ())]
    feet = [min(getattr(section, "feet", None) or [section.low]) for section in sections]
    return abs(own.base - min(feet, default=derived.base)) < 0.5


def _derived(gravity: TakeDown, basis: Basis, wall: str | None) -> Iterator[Mechanism]:
    layout = gravity.layout
    whole = structure_of(gravity)
    outer = set(gravity.rooms.outer_walls)
    own = {
        layout.name_of(w): structure_of(gravity, [w])
        for w in outer
        if layout.elevations[w].last < len(layout.levels)
    }
    facets: dict[str, Derived] = {}
    found: list[Mechanism] = []
    for number, run in enumerate(layout.runs):
        if wall not in (None, layout.name_of(number)):
            continue
        mechanisms = WallMechanisms(gravity, number, basis).all()
        if run.curve is None:
            found += mechanisms
        elif (
            any(b.thrusts.any() for b in gravity.on_wall(number) if b.source.kind != "earth")
            and not run.wall.ties
        ):
            # With no hoop, a thrust can split a curved wall into upright staves.
            for stave in (m for m in mechanisms if m.kind == "overturning"):
                name = say("{wall}: splitting into staves", wall=run.curve.name)
                before = facets[name].parts if name in facets else ()
                facets[name] = stave.changed(
                    name=name, kind="staves", wholes=(), parts=(*before, *stave.wholes)
                )
    found += [*facets.values(), *of_parts.apses(gravity, basis), *of_parts.corners(gravity, basis)]
    found += [*of_columns.porticoes(gravity, basis), *of_parts.belfries(gravity, basis)]
    for ring in gravity.rings if wall is None else ():
        arch = of_arches.ring_as_arch(
            ring, layout.levels[ring.cover.level - 1], gravity.combination
        )
        found += [arch] if arch else []
    found += of_arches.arcades(gravity, basis) if wall is None else ()
    for mechanism in found:
        yield mechanism.changed(structure=own.get(mechanism.wall or "", whole))


def structure_of(gravity: TakeDown, walls: Sequence[int] = ()) -> Structure:
    """The building up to the top of these walls, or of all. An empty level is no storey."""
    layout = gravity.layout
    last = max((layout.elevations[wall].last for wall in walls), default=len(layout.levels))
    storeys = sum(bool(gravity.rooms.covers_at(level)) for level in range(1, last + 1))
    height, width = (
        layout.levels[last - 1],
        max(layout.walls[w].length for w in layout.walls_at(last)),
    )
    return Structure.model_construct(
        height=height, storeys=max(storeys, 1), cantilever=height > _SLENDER * width
    )
