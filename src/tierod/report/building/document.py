"""The calculation report of one building, with the contents of the Guidelines' 6.4.3."""

from collections.abc import Iterator

from tierod.core.phrases import joined, say
from tierod.core.tables import caveat
from tierod.core.version import VERSION
from tierod.report.building.assessed import AssessedProject
from tierod.report.building.classes import risk_class_section
from tierod.report.building.description import description_section
from tierod.report.building.designs import designs_section
from tierod.report.building.inputs import action_section, building_section, materials_section, prose
from tierod.report.building.level1 import level1_section
from tierod.report.building.level2 import level2_section
from tierod.report.building.static import static_section
from tierod.report.building.tuning import tuning_section
from tierod.report.building.verdict import checks_made, design_sentence, sentence, verdict
from tierod.report.documents.blocks import Block, Bullets, Document, Grid, Heading, Paragraph
from tierod.report.quantities import MARKS

_RULES = {"it-2006": say("Guidelines of 2006"), "it-2011": say("Directive of 9 February 2011")}
_LEVELS = {
    1: say(
        "LV1 is a simplified model of the whole building, meant for comparing buildings and "
        "setting priorities."
    ),
    2: say(
        "LV2 checks the parts that can tip over, by limit analysis. It suits local works, and "
        "covers only the mechanisms listed."
    ),
    3: say(
        "LV3 checks the whole building by nonlinear static analysis. In the verdict it takes the "
        "place of LV1."
    ),
}
_BLOCKS = say(
    "The block model finds the mechanisms of the whole building by limit analysis. For a church "
    "it is LV3."
)
_SOLID = say("The solid model is linear. It shows where stresses gather, and enters no verdict.")


def building_document(assessed: AssessedProject) -> Document:
    building = assessed.building
    subtitle = joined(
        [
            say("Seismic assessment"),
            _RULES[building.rules],
            *filter(None, [building.report.author]),
        ],
        " · ",
    )
    footer = f"tierod {VERSION} · {assessed.source[:60]} · SHA-256 {assessed.checksum[:12]}"
    return Document(building.name, subtitle, list(_blocks(assessed)), footer)


def _blocks(assessed: AssessedProject) -> Iterator[Block]:
    standing, basis, account = assessed.standing, assessed.standing.basis, assessed.building.report
    yield Heading(say("Verdict"))
    yield from verdict(assessed)
    legend = Paragraph(
        joined(
            [
                say("Accelerations include the soil's amplification.")
                if basis.demand.rules == "it-2006"
                else say("Accelerations are on rock."),
                say(
                    "f~a~ is capacity over demand, T~R~ the return period of the capacity, and "
                    "V~N~ the nominal life that it gives. ζ~E~ is capacity over demand in a~g~ S "
                    "(Circolare C8.3)."
                ),
            ],
            " ",
        ),
        "small",
    )
    yield from [legend] * bool(standing.checks)
    yield from checks_made(standing.verdict)
    yield from (Paragraph(warning, "notice") for warning in assessed.warnings)
    yield from building_section(assessed)
    yield from description_section(standing.gravity)
    yield from action_section(assessed)
    yield from materials_section(assessed)
    yield Heading(say("Models and analyses"))
    made = {check.level for check in standing.checks if check.analysis != "blocks"}
    levels = [_LEVELS[level] for level in sorted(made)] + [_BLOCKS] * bool(standing.blocks)
    yield Bullets(levels + [_SOLID] * bool(standing.solid))
    yield from prose(account.model)
    yield from tuning_section(standing.tunings)
    yield from static_section(standing)
    for part in standing.parts:
        yield from level1_section(part, basis)
    if standing.lv2:
        yield from level2_section(standing.lv2, [own.name for own in standing.building.lv2], basis)
    if standing.lv3:
        from tierod.report.building.fragility import dynamic_check_section, fragility_section
        from tierod.report.building.level3 import level3_section

        yield from level3_section(standing.lv3, basis)
        if standing.lv3.dynamic:
            yield from dynamic_check_section(standing.lv3.dynamic)
        yield from fragility_section(assessed)
    if standing.blocks:
        from tierod.report.building.block_model import blocks_section

        yield from blocks_section(standing.blocks, basis)
    if standing.solid:
        from tierod.report.building.solid import solid_section

        after = [
            (d.design.name, d.assessment.solid) for d in assessed.designs if d.assessment.solid
        ]
        yield from solid_section(standing.solid, after)
    if assessed.designs:
        yield from designs_section(standing, assessed.designs)
    yield from risk_class_section(standing, assessed.designs)
    if assessed.designs or account.judgement:
        yield Heading(say("Final judgement"))
        yield Paragraph(joined([say("As it stands"), sentence(standing)], ". "))
        for design in assessed.designs:
            yield Paragraph(joined([design.design.name, design_sentence(design, standing)], ". "))
        yield from prose(account.judgement)
    yield from _assumptions(assessed)
    yield from _members(assessed)


def _members(assessed: AssessedProject) -> Iterator[Block]:
    if result := assessed.standing.lv3:
        from tierod.report.building.members import members_section

        yield from members_section(result)


def _assumptions(assessed: AssessedProject) -> Iterator[Block]:
    building, frame = assessed.building, assessed.building.frame_options
    doubtful = [table.title for table in assessed.tables if caveat([table])]
    lines = (
        (
            say(
                "The figures support an engineer's judgement, and do not replace it. The verdict "
                "holds for the building as it is described, and for the checks that it lists."
            ),
            True,
        ),
        (
            say(
                "The safety index and the LV1 factors of the 2011 Directive were not checked "
                "against its text."
            ),
            building.rules == "it-2011",
        ),
        (
            say(
                "The default weights of a church's mechanisms were not checked against the "
                "official list."
            ),
            any(model.church for model in building.models),
        ),
        (
            say(
                "Off the national grid, the other limit states are scaled from that of life safety."
            ),
            assessed.standing.basis.demand.basis != "grid",
        ),
        (
            say(
                "Mechanisms derived from the description are held only by the ties, anchors and "
                "bond that the file states."
            ),
            len(assessed.standing.lv2) > len(building.lv2),
        ),
        (
            say(
                "The frame uses {share:.0%} of the masonry's moduli, and includes P-delta.",
                share=frame.stiffness,
            )
            if frame.has_second_order()
            else say(
                "The frame uses {share:.0%} of the masonry's moduli, and leaves out "
                "second-order effects.",
                share=frame.stiffness,
            ),
            building.walls and building.has_frame,
        ),
        (
            say(
                "Unchecked or assumed coefficients were used: {names}.",
                names=joined(doubtful, "; "),
            ),
            doubtful,
        ),
    )
    yield Heading(say("Assumptions"))
    yield Bullets([line for line, applies in lines if applies])
    if assessed.tables:
        yield Grid(
            [say("Coefficients"), say("Source"), say("Mark")],
            [[t.title, t.source, MARKS[t.mark]] for t in assessed.tables],
            (0, 1, 2),
        )
    yield Paragraph(
        say(
            "Calculated with tierod {version} from {source}, whose SHA-256 is {checksum}.",
            version=VERSION,
            source=assessed.source,
            checksum=assessed.checksum,
        ),
        "small",
    )
