"""The report's section on the solid model."""

from collections.abc import Iterator, Sequence
from functools import partial

from tierod.building.solid.fields import GRAVITY
from tierod.building.solid.mesh import place
from tierod.building.solid.results import SolidResult
from tierod.building.solid.strength import MOST_FACTOR, TENSILE_OVER_TAU0, strengths
from tierod.core.phrases import fixed, formula, joined, say
from tierod.report.building import solid_drawings as drawings
from tierod.report.building.common import STANDING, steps
from tierod.report.building.solid_values import heaviest_modes
from tierod.report.building.solid_verdict import METHODS, cases_grid, share
from tierod.report.documents.blocks import Block, Grid, Heading, Paragraph, Picture

_TENSION = say("Principal tension over tensile strength")
_COMPRESSION = say("Principal compression over compressive strength")
_CHECKS = (
    say("Shear in plane"),
    say("Bending in plane"),
    say("Shear out of plane"),
    say("Bending out of plane"),
)
_MOST_MODES, _MOST_CUTS, _MOST_PANELS = 10, 30, 8


def solid_section(
    result: SolidResult, designs: Sequence[tuple[str, SolidResult]]
) -> Iterator[Block]:
    yield Heading(say("Solid model"))
    yield Paragraph(
        say(
            "The Guidelines (5.2.2, 5.2.3) warn that a linear analysis says little about a complex "
            "masonry building. It finds tension that masonry cannot carry, and peaks at corners "
            "that depend on the mesh, so a local check may fail where the stresses would in truth "
            "spread safely. They do not count a response spectrum as reliable here, except for "
            "towers and the like. Spyrakos (section 3) adds that combined maxima overstate the "
            "response, and may lead to needlessly invasive works."
        ),
        "notice",
    )
    yield from _model(result)
    yield from _modes(result)
    yield from _stresses(result)
    if result.sections:
        yield from _cuts(result)
    if designs:
        yield from _designs(result, designs)


def _model(result: SolidResult) -> Iterator[Block]:
    yield Paragraph(
        say(
            "The model has {elements:,} elements and {unknowns:,} unknowns. It weighs "
            "{weight:,.0f} kN, and its supports carry {reaction:,.0f} kN.",
            elements=result.mesh.count,
            unknowns=result.unknowns,
            weight=result.weight,
            reaction=result.reaction,
        )
    )
    if result.is_described:
        yield Paragraph(
            say(
                "Walls and masonry columns are solids. Floors and roofs are membranes, and ties, "
                "ring beams and beams are springs, all taken to be well connected. Vaults, roofs "
                "and the earth put their weights and thrusts on the walls."
            )
        )
    yield Picture(partial(drawings.model, result), say("The mesh."))
    stiffer = result.spec.stiffness * (result.tuning.factor if result.tuning else 1)
    yield Grid(
        [
            say("Masonry"),
            say("E as used (MPa)"),
            *map(formula, ("ν", "f~d~ (MPa)", "f~td~ = 1.5 τ~0d~ (MPa)")),
        ],
        [
            [
                name,
                fixed(stiffer * m.e, 0),
                fixed(m.poisson),
                fixed(m.fm),
                fixed(TENSILE_OVER_TAU0 * m.tau0, 3),
            ]
            for name, m in result.masonry.items()
        ],
    )


def _modes(result: SolidResult) -> Iterator[Block]:
    modes = result.modes
    rows = [
        [str(i + 1), fixed(modes.periods[i], 3), *map(share, modes.shares[i])]
        for i in heaviest_modes(result, _MOST_MODES)
    ]
    total = say("All {count} modes", count=len(modes.periods))
    yield Heading(say("Modes"), 2)
    yield Grid(
        [say("Mode"), say("Period (s)"), say("Mass in x"), say("Mass in y")],
        [*rows, [total, "", *map(share, modes.shares.sum(axis=0))]],
    )
    yield Picture(
        partial(drawings.modes, result), say("The first mode, and those that move most mass.")
    )


def _stresses(result: SolidResult) -> Iterator[Block]:
    mesh, main = result.squared_mesh, result.main
    yield Heading(say("Stresses"), 2)
    yield cases_grid(result.cases)
    yield Paragraph(
        say(
            "Each earthquake is reduced by q = {q:g} and added to gravity. Spectra and forces act "
            "in full along one axis and at 30 % along the other, with either sign. V is the base "
            "shear, σ~t~ and σ~c~ the greatest principal tension and compression, and the "
            "percentages are shares of the volume. Under the life-safety spectrum by CQC, tension "
            "is worst at {place}.",
            q=result.spec.q,
            place=place(result.mesh.points[main.ratios[0].argmax()]).replace(",", ";"),
        ),
        "small",
    )
    for row, label in enumerate((_TENSION, _COMPRESSION)):
        if row == 0 or main.exceeded[row]:
            panels: list[drawings.Panel] = [
                (name, main.ratios[row], side) for name, side in drawings.FACADES.items()
            ]
            yield Picture(
                partial(drawings.facades, mesh, panels, label),
                say("Each facade from outside, under the life-safety spectrum by CQC."),
            )
    others = [case for case in result.cases if case.method in ("cqc", "time_history")]
    if len(others) > 1:
        facade, side = _worst_facade(result)
        for start in range(0, len(others), _MOST_PANELS):
            panels = [
                (joined([METHODS[c.method], c.name], ": "), c.ratios[0], side)
                for c in others[start : start + _MOST_PANELS]
            ]
            yield Picture(
                partial(drawings.facades, mesh, panels, _TENSION),
                say("The actions side by side. Facade: {facade}.", facade=facade),
            )


def _worst_facade(result: SolidResult) -> tuple[str, tuple[int, int]]:
    """That which faces the most area past the tensile strength."""
    skin = result.squared_mesh.skin
    areas = result.squared_mesh.areas(skin)[result.main.ratios[0][skin].mean(axis=1) > 1, :2]
    return max(drawings.FACADES.items(), key=lambda item: (areas @ item[1]).clip(0).sum())


def _factor(value: float) -> str:
    return formula("> {most:g}", most=MOST_FACTOR) if value >= MOST_FACTOR else fixed(value)


def _cuts(result: SolidResult) -> Iterator[Block]:
    checks = result.main.cuts
    order = sorted(range(len(checks)), key=lambda i: checks[i].factors.min())[:_MOST_CUTS]
    forces, factors = [], []
    for i in order:
        section = result.sections[i][0]
        pairs = zip(section.forces[:, GRAVITY], checks[i].seismic, strict=True)
        cells = [formula("{g:,.0f} ± {e:,.0f}", g=round(g) + 0.0, e=e) for g, e in pairs]
        size = formula("{l:.2f} × {t:.2f}", l=section.length, t=section.cut.thickness)
        forces.append([section.cut.name, size, *cells])
        factors.append([section.cut.name, *map(_factor, checks[i].factors)])
    yield Heading(say("Section cuts"), 2)
    yield Paragraph(
        say(
            "Gravity ± the life-safety spectrum by CQC, on the weakest {shown} of {count} cuts. "
            "∥ is in the wall's plane and ⊥ out of it. λ is the share of that earthquake at which "
            "a strength is reached, with the axial force as it then is; under 1, the check fails.",
            shown=len(order),
            count=len(checks),
        )
    )
    symbols = ("l × t (m)", "N (kN)", "V~∥~ (kN)", "M~∥~ (kNm)", "V~⊥~ (kN)", "M~⊥~ (kNm)")
    yield Grid([say("Cut"), *map(formula, symbols)], forces)
    yield Grid([say("λ of the cut"), *_CHECKS], factors, strong=[0])
    yield from _worked(result, order[0])


def _worked(result: SolidResult, number: int) -> Iterator[Block]:
    section, masonry = result.sections[number]
    axial = float(section.forces[0, GRAVITY])
    diagonal = "V = (l t f~td~ / b) √(1 + N / (l t f~td~))"
    sliding = "l′ t f~v0d~ + 0.4 N"
    written = (
        (f"min({diagonal[4:]}; {sliding})" if masonry.fv0 else diagonal) + " = {v:,.0f} kN",
        "M = (N l / 2) (1 − N / (0.85 f~d~ l t)) = {v:,.0f} kNm",
        f"V = l t′ {'f~v0d~' if masonry.fv0 else 'τ~0d~'} + 0.4 N" + " = {v:,.0f} kN",
        "M = (N t / 2) (1 − N / (0.85 f~d~ l t)) = {v:,.0f} kNm",
    )
    sources = (say("Circolare 2019"), say("Circolare 2019"), say("Sliding; unchecked"))
    yield Paragraph(
        say(
            'The strengths of "{name}" under its weight alone, N = {axial:,.0f} kN. A prime marks '
            "the compressed part, and b is the slenderness, from 1 to 1.5.",
            name=section.cut.name,
            axial=axial,
        )
    )
    rows = zip(_CHECKS, written, strengths(section, masonry), (*sources, sources[0]), strict=True)
    yield steps((name, formula(text, v=at(axial)), source) for name, text, at, source in rows)


def _designs(result: SolidResult, designs: Sequence[tuple[str, SolidResult]]) -> Iterator[Block]:
    yield Heading(say("The solid model, before and after"), 2)
    yield Grid(
        [say("Life-safety spectrum"), formula("T~1~ (s)"), say("Past f~td~"), say("Least λ")],
        [
            [
                name,
                fixed(state.modes.periods[0], 3),
                share(state.main.exceeded[0]),
                fixed(state.main.weakest[2] if state.main.weakest else None),
            ]
            for name, state in ((STANDING, result), *designs)
        ],
    )
    for name, state in designs:
        panels = [(title, state.main.ratios[0], side) for title, side in drawings.FACADES.items()]
        yield Picture(
            partial(drawings.facades, state.squared_mesh, panels, _TENSION),
            say('Each facade with "{design}".', design=name),
        )
