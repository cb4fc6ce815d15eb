"""What a register adds to a building's report: its marks, its surveyor, and what was seen there."""

import datetime
from collections.abc import Iterator, Sequence
from dataclasses import replace

from tierod.building.basis.church_form import FORM
from tierod.core.errors import listing
from tierod.core.phrases import fixed, formula, joined, say
from tierod.formats.register.examples import outermost
from tierod.formats.register.monument import Monument, StoredPhotograph
from tierod.formats.register.standing import Standing
from tierod.report.building.inputs import OUTCOMES, prose
from tierod.report.documents.blocks import Block, Document, Grid, Heading, Paragraph, Picture

FORM_NAMES = {
    "church": say("Church"),
    "tower": say("Tower"),
    "palace": say("Palace"),
    "mechanisms": say("Mechanisms"),
    "walls": say("Walls"),
    "file": say("Building file"),
}
_MARKS = {"draft": say("DRAFT"), "example": say("EXAMPLE VALUES")}


def with_survey_record(
    document: Document, monument: Monument, standing: Standing, images: Sequence[bytes]
) -> Document:
    """The cautions open the verdict, and the record follows it. A mark is on every page."""
    blocks = list(document.blocks)
    chapters = [i for i, b in enumerate(blocks) if isinstance(b, Heading) and b.level == 1]
    blocks[chapters[1] : chapters[1]] = _record(monument, images)
    blocks[1:1] = (Paragraph(text, "notice") for text in cautions(monument, standing))
    mark = [_MARKS[standing.mark]] if standing.mark else []
    return replace(
        document,
        title=joined([monument.name, *mark], " · "),
        footer=joined([*mark, document.footer], " · "),
        blocks=blocks,
    )


def cautions(monument: Monument, standing: Standing) -> Iterator[str]:
    """What a reader of the verdict must know, and the calculation does not."""
    if standing.examples:
        yield say(
            "These figures rest on example values, which are not this building's: {places}.",
            places=listing(outermost(standing.examples), most=6),
        )
    if standing.drafts:
        yield say(
            "This is a draft. Not finished: {forms}.",
            forms=joined(FORM_NAMES[form] for form in standing.drafts),
        )
    if monument.doubled_items:
        yield say("Some items of the church form were judged twice, and await review.")
    judged = sorted((i for i in monument.inspections if i.outcome), key=lambda i: i.date)
    if judged and (outcome := judged[-1].outcome) and outcome != "A":
        yield say(
            "The inspection of {date} gave outcome {outcome}, {meaning}.",
            date=_day(judged[-1].date),
            outcome=outcome,
            meaning=OUTCOMES[outcome],
        )
    for gauge in monument.gauges:
        if gauge.is_past_threshold:
            yield say(
                'Crack gauge "{name}" has moved {moved:.2f} mm, past its threshold of '
                "{limit:.2f} mm.",
                name=gauge.name,
                moved=gauge.movement,
                limit=gauge.threshold,
            )


def _day(date: datetime.date | None) -> str:
    return date.isoformat() if date else "–"


def _record(monument: Monument, images: Sequence[bytes]) -> Iterator[Block]:
    yield Heading(say("Survey and inspections"))
    yield Paragraph(
        say(
            "Surveyor: {name}. Date of the survey: {date}. Date of this report: {today}.",
            name=monument.surveyor or say("not stated"),
            date=_day(monument.surveyed) if monument.surveyed else say("not stated"),
            today=_day(datetime.date.today()),
        )
    )
    yield from _inspections(monument)
    yield from _gauges(monument)
    if monument.works_of_art:
        works = [[work.name, work.notes or ""] for work in monument.works_of_art]
        yield Grid([say("Works of art"), say("Notes")], works, (0, 1))
    for photograph, image in zip(monument.photographs, images, strict=True):
        yield Picture(image, _caption(photograph))


def _inspections(monument: Monument) -> Iterator[Block]:
    inspections = sorted(monument.inspections, key=lambda found: found.date)
    rows = [
        [
            _day(found.date),
            found.inspector or "–",
            formula("{o}: {meaning}", o=found.outcome, meaning=OUTCOMES[found.outcome])
            if found.outcome
            else "–",
            fixed(found.damage, 0),
        ]
        for found in inspections
    ]
    if rows:
        headings = [say("Inspection"), say("Inspector"), say("Outcome"), say("Damage grade")]
        yield Grid(headings, rows, (0, 1, 2))
    for found in inspections:
        yield from prose(found.notes and f"{_day(found.date)}: {found.notes}")


def _gauges(monument: Monument) -> Iterator[Block]:
    rows = [
        [
            gauge.name,
            " – ".join(_day(r.date) for r in (*gauge.by_date[:1], *gauge.by_date[1:][-1:])),
            str(len(gauge.readings)),
            fixed(gauge.movement if gauge.readings else None),
            fixed(gauge.threshold),
        ]
        for gauge in monument.gauges
    ]
    if rows:
        headings = [say("Crack gauge"), say("Dates"), say("Readings")]
        yield Grid(
            [*headings, say("Largest movement (mm)"), say("Threshold (mm)")],
            rows,
            (0, 1),
            [i for i, gauge in enumerate(monument.gauges) if gauge.is_past_threshold],
        )


def _caption(photograph: StoredPhotograph) -> str:
    names, mechanism = {entry.key: entry.name for entry in FORM.values()}, photograph.mechanism
    parts = (
        photograph.caption,
        mechanism and say("Mechanism: {name}", name=names.get(mechanism, mechanism)),
        photograph.gauge and say("Crack gauge: {name}", name=photograph.gauge),
        _day(photograph.date) if photograph.date else None,
    )
    return joined(filter(None, parts), " · ")
