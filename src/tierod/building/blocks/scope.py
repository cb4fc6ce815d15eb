"""Which walls, columns and arches are cut into blocks: those of masonry that stand on masonry."""

from tierod.building.blocks.pieces import Key
from tierod.building.gravity.takedown import TakeDown


def masonry_supports(gravity: TakeDown) -> set[Key]:
    layout, supports = gravity.layout, gravity.supports
    named: dict[str, list[Key]] = {
        **{name: [("wall", run) for run in runs] for name, runs in layout.runs_named.items()},
        **{beam.name: [("beam", number)] for number, beam in enumerate(supports.beams)},
    }

    def under(carrier: str | None) -> list[Key]:
        return named.get(carrier, [("covering", 0)]) if carrier else []

    needs: dict[Key, list[Key]] = {
        **{("wall", i): under(wall.rests_on) for i, wall in enumerate(layout.walls)},
        **{("column", i): under(c.rests_on) for i, c in enumerate(supports.columns) if c.masonry},
        **{
            ("beam", i): [seat.support for seat in gravity.seats[i]]
            for i, beam in enumerate(supports.beams)
            if beam.masonry
        },
    }
    found: set[Key] = set()
    while more := {key for key, own in needs.items() if key not in found and found.issuperset(own)}:
        found |= more
    return found
