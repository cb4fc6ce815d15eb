"""All that the register keeps of one building."""

import datetime
import re
from typing import Annotated, Any

from pydantic import Field, ValidationError

from tierod.building.lv1.church import Church, vulnerability_index
from tierod.core.errors import InputError
from tierod.core.spec import Name, Span, Spec, key_of
from tierod.formats.building_file import refusal_of
from tierod.formats.numbers import parse_number
from tierod.formats.project import Outcome, Prose
from tierod.formats.yaml_file import MAX_BYTES, Document, parse_yaml
from tierod.hazard.site import Site

_COULD_BE_THOUSANDS = re.compile(r"[1-9]\d{0,2}([.,]\d{3})+")
_NOT_THERE = (InputError, ValidationError, StopIteration, AttributeError)
_SAME_PLACE = 0.002
"""In degrees."""

Millimetres = Annotated[float, Span(-1000, 1000, "mm")]


class Artwork(Spec):
    name: Name
    notes: Prose | None = None


class Inspection(Spec):
    date: datetime.date
    damage: Annotated[int, Span(0, 5)] | None = None
    outcome: Outcome | None = None
    notes: Prose | None = None


class GaugeReading(Spec):
    date: datetime.date
    width: Millimetres


class Gauge(Spec):
    """A crack gauge (Guidelines 4.1.9)."""

    name: Name
    threshold: Annotated[float, Span(0.01, 1000, "mm")]
    """How far the crack may move from its first reading."""
    readings: tuple[GaugeReading, ...] = ()

    @property
    def is_past_threshold(self) -> bool:
        widths = [reading.width for reading in sorted(self.readings, key=lambda r: r.date)]
        return any(round(abs(width - widths[0]), 9) > self.threshold for width in widths)


class StoredPhotograph(Spec):
    digest: Annotated[str, Field(pattern="^[0-9a-f]{64}$")]
    caption: Prose = ""


class Monument(Spec):
    name: Name
    place: Name | None = None
    typology: Name | None = None
    lon: Annotated[float, Span(-180, 180, "degrees")] | None = None
    lat: Annotated[float, Span(-90, 90, "degrees")] | None = None
    survey: Annotated[dict[str, str], Field(default_factory=dict)]
    """By the roles of an inventory's columns."""
    columns: Annotated[dict[str, str], Field(default_factory=dict)]
    """The cells of its row as it was imported."""
    history: Prose | None = None
    works_of_art: tuple[Artwork, ...] = ()
    inspections: tuple[Inspection, ...] = ()
    gauges: tuple[Gauge, ...] = ()
    photographs: Annotated[tuple[StoredPhotograph, ...], Field(max_length=100)] = ()
    file: Annotated[str, Field(max_length=MAX_BYTES)] = ""
    """The text of its building file, which may be a draft with faults."""

    def stored(self) -> dict[str, Any]:
        kept = self.model_dump(mode="json", exclude_defaults=True)
        return {key: value for key, value in kept.items() if value != {}}


def monument_of(data: Any, source: str) -> Monument:
    try:
        return Monument.model_validate(data)
    except ValidationError as error:
        raise refusal_of(Document(source, data, {}), error) from None


def amount_text(value: float) -> str:
    """Written so that its decimals cannot be taken for thousands."""
    text = f"{value:.15g}"
    return f"{text}0" if _COULD_BE_THOUSANDS.fullmatch(text) else text


def amount_of(name: str, text: str) -> str:
    value = parse_number(text)
    if value is None or not 0 <= value < 1e16 or _COULD_BE_THOUSANDS.fullmatch(text.strip()):
        raise InputError(f'{name}: write "{text[:40]}" as a plain number with no thousands mark.')
    return amount_text(value)


def _section(text: str, *names: str) -> Any:
    section: Any = parse_yaml(text, "").data
    for name in names:
        section = next(value for key, value in section.items() if key_of(key) == name)
    return section


def church_index_in(text: str) -> float | None:
    """The index of a file's church survey, whatever the state of the rest of the file."""
    try:
        return vulnerability_index(Church.model_validate(_section(text, "lv1", "church")))
    except _NOT_THERE:
        return None


def has_other_site(monument: Monument) -> bool:
    """Whether its building file puts it elsewhere, or on other soil."""
    try:
        site = Site.model_validate(_section(monument.file, "site"))
    except _NOT_THERE:
        return False
    pairs = ((site.lon, monument.lon), (site.lat, monument.lat))
    has_moved = any(a is not None and b is not None and abs(a - b) > _SAME_PLACE for a, b in pairs)
    return has_moved or (
        site.soil is not None and monument.survey.get("soil", site.soil).upper() != site.soil
    )
