"""The report's drawings and tables of the described building, and of its take-down."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from tierod.building.description.coverings import Vault
from tierod.building.description.layout import Layout
from tierod.building.description.loads import G1, G2, IMPOSED, SNOW
from tierod.building.gravity.takedown import TakeDown
from tierod.core.arrays import Floats, floats
from tierod.core.phrases import fixed, formula, joined, say
from tierod.report.building import elevations
from tierod.report.building.axonometry import axonometry
from tierod.report.building.part_names import kind_of, section_of
from tierod.report.building.plans import plan
from tierod.report.documents.blocks import Block, Grid, Heading, Paragraph, Picture

_MOST_ELEVATIONS, _MOST_ROWS = 36, 40
_CASES = (*map(formula, ("G~1~", "G~2~", "Q")), say("Snow"), say("Seismic"))
_PART, _LEVEL = say("Part"), say("Level")


def description_section(gravity: TakeDown | None) -> Iterator[Block]:
    """It goes on under the heading "The building"."""
    if gravity is None:
        return
    yield Heading(say("Drawings"), 2)
    yield from _drawings(gravity.layout)
    yield Heading(say("Parts"), 2)
    yield from _parts(gravity)
    yield Heading(say("Weights, thrusts and reactions"), 2)
    yield Paragraph(
        say(
            "Each part's own load in kN, by load case. The seismic combination is G~1~ + G~2~ + "
            "Σ ψ~2~ Q (NTC 2018, 2.5.3). Walls are weighed along their centre lines."
        )
    )
    own = [((source.kind, source.name), load) for source, load in gravity.parts]
    yield from _by_case(_PART, own, gravity)
    yield from _thrusts(gravity)
    yield Paragraph(say("What each wall and column puts on the ground, in kN."))
    name_of = gravity.supports.name
    reactions = [((part.kind, name_of(part)), load) for part, load in gravity.reactions.items()]
    yield from _by_case(say("Reaction of"), reactions, gravity)


def _drawings(layout: Layout) -> Iterator[Block]:
    yield Picture(partial(axonometry, layout), say("The building as it is described."))
    for level, z in enumerate(layout.levels, 1):
        caption = say(
            "Storey {level}, with what covers it at {z:.2f} m. Each wall has the length of its "
            "centre line and its thickness, in m.",
            level=level,
            z=z,
        )
        yield Picture(partial(plan, layout, level), caption)
    walls, count = elevations.chosen(layout, _MOST_ELEVATIONS), len(layout.description.walls)
    caption = say(
        "Elevations in m, each with its start on the left. Openings show their height and, with +, "
        "their sill. Numbered chains place each storey's openings. The thick line is the ground."
    )
    for page in elevations.pages(elevations.arranged(layout, walls)):
        yield Picture(partial(elevations.elevations, layout, page), caption)
    if len(walls) < count:
        text = say(
            "Of the {count} walls, the {shown} with most openings are drawn in elevation.",
            count=count,
            shown=len(walls),
        )
        yield Paragraph(text, "small")


def _abridged(
    headings: Sequence[str], rows: list[list[str]], words: Sequence[int]
) -> Iterator[Block]:
    if rows:
        yield Grid(headings, rows[:_MOST_ROWS], words)
    if len(rows) > _MOST_ROWS:
        text = say(
            "These are the first {shown} of {count} rows.", shown=_MOST_ROWS, count=len(rows)
        )
        yield Paragraph(text, "small")


def _storeys(first: int, last: int) -> str:
    return str(first) if first == last else f"{first}–{last}"


def _parts(gravity: TakeDown) -> Iterator[Block]:
    own, levels = gravity.layout.description, gravity.layout.levels
    walls = [
        [
            wall.name,
            joined(dict.fromkeys([*wall.masonry, *(patch.masonry for patch in wall.patches)])),
            _storeys(wall.first_storey, wall.last_storey(levels)),
            fixed(wall.length),
            joined(map(fixed, wall.thickness), " / "),
            str(len(wall.openings)),
        ]
        for wall in own.walls
    ]
    sizes = say("Storeys"), say("Length (m)"), say("Thickness (m)"), say("Openings")
    yield from _abridged([say("Wall"), say("Masonry"), *sizes], walls, (0, 1))
    members = [
        *(
            [c.name, section_of(c), _storeys(c.first_storey, c.last_storey(levels))]
            for c in own.columns
        ),
        *([beam.name, section_of(beam), str(beam.level)] for beam in own.beams),
    ]
    yield from _abridged([say("Column or beam"), say("Section (m)"), _LEVEL], members, (0, 1))
    covers = []
    for cover in gravity.rooms.covers:
        part, kind = cover.part, [kind_of(cover.part)]
        if isinstance(part, Vault) and part.rise:
            kind.append(
                say("rise {rise:.2f} m, ring {ring:.2f} m", rise=part.rise, ring=part.thickness)
            )
        loads = (fixed(float(part.cases() @ case)) for case in (G1, G2, IMPOSED, SNOW))
        covers.append([cover.name, joined(kind), str(cover.level), fixed(cover.area, 1), *loads])
    headings = say("Covering, with its loads in kN/m²"), say("Kind"), _LEVEL, say("Area (m²)")
    yield from _abridged([*headings, *_CASES[:4]], covers, (0, 1))


def _by_case(
    heading: str, loads: Sequence[tuple[tuple[str, str], Floats]], gravity: TakeDown
) -> Iterator[Block]:
    """A curved wall's facets are taken together, and so are the lightest parts of too many."""
    cases = floats([G1, G2, IMPOSED, SNOW, gravity.combination])
    sums: dict[tuple[str, str], Floats] = defaultdict(lambda: np.zeros(len(cases)))
    for part, load in loads:
        sums[part] = sums[part] + cases @ load
    parts = [part for part in sums if sums[part].any()]
    rest = sorted(parts, key=lambda part: -sums[part][-1])[_MOST_ROWS:]
    rows = [(part[1], sums[part]) for part in parts if part not in rest]
    if rest:
        rows.append(
            (say("{count} lighter parts", count=len(rest)), np.sum([sums[p] for p in rest], 0))
        )
    rows.append((say("In all"), np.sum(list(sums.values()), 0)))
    cells = [[name, *(fixed(value, 1) for value in values)] for name, values in rows]
    yield Grid([heading, *_CASES], cells, strong=[len(cells) - 1])


def _thrusts(gravity: TakeDown) -> Iterator[Block]:
    sums: dict[tuple[str, str], Floats] = defaultdict(lambda: np.zeros(3))
    for bearing in gravity.on_uprights():
        thrusts = bearing.thrusts @ gravity.combination
        untied = bearing.net_thrusts(gravity.combination).sum()
        key = bearing.source.name, gravity.supports.name(bearing.support)
        sums[key] = sums[key] + [thrusts.sum(), untied, thrusts @ bearing.z]
    rows = [
        [*names, fixed(thrust, 1), fixed(untied, 1), fixed(moment / thrust)]
        for names, (thrust, untied, moment) in sorted(
            sums.items(), key=lambda item: -round(item[1][0], 6)
        )
        if thrust > 1e-6
    ]
    if rows:
        yield Paragraph(
            say("Thrusts in the seismic combination, with the height of each resultant.")
        )
    headings = (
        say("Thrust of"),
        say("Acts on"),
        formula("H (kN)"),
        say("Less its ties (kN)"),
        formula("z (m)"),
    )
    yield from _abridged(headings, rows, (0, 1))
