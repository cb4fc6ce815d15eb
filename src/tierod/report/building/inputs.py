"""The report's sections on what the building and its site are."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from matplotlib.figure import Figure

from tierod.building.assessment import Assessment
from tierod.building.inputs.masonry import masonry_on_walls
from tierod.core.phrases import fixed, formula, joined, say
from tierod.hazard.demand import Demand
from tierod.masonry.knowledge import Surveys
from tierod.masonry.materials import MasonrySpec
from tierod.report.building.assessed import AssessedProject
from tierod.report.building.common import LIMIT_STATE, guidelines, steps
from tierod.report.documents.blocks import Block, Grid, Heading, Paragraph, Picture
from tierod.report.figures import new_figure
from tierod.report.language import Language
from tierod.report.spectra import Curve, draw_spectra

WORDS = {
    "limited": say("limited"),
    "average": say("average"),
    "elevated": say("elevated"),
    "infrequent": say("infrequent"),
    "frequent": say("frequent"),
    "very_frequent": say("very frequent"),
    "rubble": say("rubble"),
    "rough_hewn": say("rough-hewn stone"),
    "split_stone": say("split stone"),
    "soft_stone_irregular": say("irregular soft stone"),
    "soft_stone_regular": say("regular soft stone"),
    "ashlar": say("ashlar"),
    "solid_brick": say("solid brick"),
    "perforated_brick": say("perforated brick"),
    "good_mortar": say("good mortar"),
    "courses": say("courses"),
    "cross_bond": say("cross bond"),
    "poor_mortar": say("poor mortar"),
    "thick_joints": say("thick joints"),
    "deep_wedges": say("deep wedges"),
    "grouting": say("grouting"),
    "reinforced_render": say("reinforced render"),
    "repointing": say("repointing"),
}
OUTCOMES = {
    "A": say("usable"),
    "B": say("usable after quick measures"),
    "C": say("partly unusable"),
    "D": say("to be inspected again"),
    "E": say("unusable"),
    "F": say("unusable through outside risk"),
}


def prose(text: str | None) -> Iterator[Block]:
    yield from (Paragraph(part.strip()) for part in (text or "").split("\n\n") if part.strip())


def building_section(assessed: AssessedProject) -> Iterator[Block]:
    account, usability = assessed.building.report, assessed.building.usability
    if account.history or assessed.photographs or usability or assessed.standing.gravity:
        yield Heading(say("The building"))
    yield from prose(account.history)
    for photograph, content in zip(account.photographs, assessed.photographs, strict=False):
        yield Picture(content, photograph.caption)
    if usability:
        yield Paragraph(
            say(
                "Inspection after the earthquake ({form}): outcome {outcome}, {meaning}.",
                form=joined(filter(None, (usability.form, usability.date))),
                outcome=usability.outcome,
                meaning=OUTCOMES[usability.outcome],
            )
        )
        yield from prose(usability.notes)


def action_section(assessed: AssessedProject) -> Iterator[Block]:
    building, demand = assessed.building, assessed.standing.basis.demand
    site, facts = building.site, []
    if site.lon is not None:
        facts.append(
            say(
                "The site is at longitude {lon:.4f} and latitude {lat:.4f}.",
                lon=site.lon,
                lat=site.lat,
            )
        )
    if site.spectrum:
        facts.append(say("The life-safety spectrum is the one given in the file."))
    else:
        facts.append(
            say(
                "The spectrum is that of {code}, on soil {soil} and topography {slope}.",
                code=demand.spectrum.name,
                soil=site.soil,
                slope=site.topography,
            )
        )
    if building.importance and building.use:
        facts.append(
            say(
                "The importance is {importance} and the use {use} (Guidelines, Table 2.1).",
                importance=WORDS[building.importance],
                use=WORDS[building.use],
            )
        )
    elif building.rules == "it-2011":
        facts.append(
            say(
                "The nominal life is {life:g} years, and the use class {name}.",
                life=building.nominal_life,
                name=building.use_class,
            )
        )
    if site.importance_factor != 1:
        facts.append(say("The importance factor is {factor:g}.", factor=site.importance_factor))
    yield Heading(say("Seismic action"))
    yield Paragraph(joined(facts, " "))
    yield from prose(building.report.seismic_action)
    yield Grid(
        [
            LIMIT_STATE,
            say("T~R~ (years)"),
            *map(formula, ("a~g~ (g)", "S", "F~0~", "T~B~ (s)", "T~C~ (s)", "T~D~ (s)")),
        ],
        [
            [
                demand.name_of(state),
                fixed(level.return_period, 0),
                *(
                    fixed(float(getattr(level.spectrum, name)), 3)
                    for name in ("ag", "soil_factor", "f0", "tb", "tc", "td")
                ),
            ]
            for state, level in demand.levels.items()
        ],
    )
    yield Picture(partial(_spectra, demand), say("Elastic spectra, at 5 % damping."))


def _spectra(demand: Demand, lang: Language) -> Figure:
    spectra = {
        demand.name_of(s): demand.levels[s].spectrum
        for s in ("SLV", "SLD", "SLC")
        if s in demand.levels
    }
    figure, curves = new_figure(height=2.5), []
    for name, spectrum in {**spectra, **demand.others}.items():
        periods = np.linspace(0, min(3, spectrum.longest_period), 400)
        curves.append(Curve(lang(name), periods, spectrum.elastic(periods)))
    axes = figure.subplots()
    draw_spectra(axes, curves)
    axes.set(xlabel=lang(say("Period (s)")), ylabel=lang(say("Spectral acceleration (g)")))
    axes.legend()
    return figure


def materials_section(assessed: AssessedProject) -> Iterator[Block]:
    building, basis = assessed.building, assessed.standing.basis
    yield Heading(say("Materials and knowledge"))
    yield from prose(building.report.diagnosis)
    if isinstance(building.confidence_factor, Surveys):
        terms = joined(map(fixed, building.confidence_factor.partial_factors(basis.tables)), " + ")
        yield steps(
            [
                (
                    say("Confidence factor: geometry, construction, materials, ground"),
                    formula(
                        "F~C~ = 1 + {terms} = {fc:.2f}", terms=terms, fc=basis.confidence_factor
                    ),
                    guidelines("4.1"),
                )
            ]
        )
    yield Paragraph(
        say(
            "The confidence factor is {fc:.2f}. It divides the strengths, and the accelerations "
            "of mechanisms.",
            fc=basis.confidence_factor,
        )
    )
    own = [
        formula("{name}, {strength}: {fc:.2f}", name=name, strength=strength, fc=factor)
        for name, masonry in basis.masonry.items()
        for strength, factor in masonry.own_confidence
        if factor != basis.confidence_factor and getattr(masonry, strength)
    ]
    if own:
        yield Paragraph(
            say(
                "Strengths that were tested, or were not, and so have a factor of their own "
                "(Circolare, C8.5.4): {factors}.",
                factors=joined(own, "; "),
            )
        )
    if basis.masonry:
        yield masonry_grid(assessed.standing, list(basis.masonry))


def masonry_grid(state: Assessment, names: list[str]) -> Grid:
    rows, specs = [], masonry_on_walls(state.building)
    for name in names:
        m = state.basis.masonry[name]
        rows.append(
            [
                name,
                _origin(specs[name], state),
                fixed(m.fm),
                fixed(m.tau0, 3),
                fixed(m.fv0, 3),
                fixed(m.e, 0),
                fixed(m.g, 0),
                fixed(m.weight, 1),
            ]
        )
    return Grid(
        [
            say("Masonry"),
            say("From"),
            *map(
                formula,
                ("f~m~ (MPa)", "τ~0~ (MPa)", "f~v0~ (MPa)", "E (MPa)", "G (MPa)", "w (kN/m^3^)"),
            ),
        ],
        rows,
        (0, 1),
    )


def _origin(spec: MasonrySpec, state: Assessment) -> str:
    gains = (
        formula("{name} × {factor:.2f}", name=WORDS[kind], factor=factor)
        for kind, factor in spec.gains(state.basis.tables).items()
    )
    return joined(
        [
            *([WORDS[spec.type], spec.level] if spec.type else [say("given values")]),
            *(WORDS[name] for name in spec.conditions()),
            *gains,
        ],
        "; ",
    )
