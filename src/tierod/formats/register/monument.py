"""All that the register keeps of one building."""

import datetime
import re
from typing import Annotated, Any, Literal

from pydantic import Field, ValidationError

from tierod.core.errors import InputError
from tierod.core.spec import Name, Span, Spec
from tierod.formats.building_file import refusal_of
from tierod.formats.numbers import parse_number
from tierod.formats.project import Outcome, Prose
from tierod.formats.yaml_file import MAX_BYTES, Document

_COULD_BE_THOUSANDS = re.compile(r"[1-9]\d{0,2}([.,]\d{3})+")
MOST_PHOTOGRAPHS = 500

Millimetres = Annotated[float, Span(-1000, 1000, "mm")]
Digest = Annotated[str, Field(pattern="^[0-9a-f]{64}$")]
Form = Literal["church", "tower", "palace", "mechanisms", "walls", "file"]


class Artwork(Spec):
    name: Name
    notes: Prose | None = None


class Inspection(Spec):
    date: datetime.date
    inspector: Name | None = None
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
    def by_date(self) -> list[GaugeReading]:
        return sorted(self.readings, key=lambda reading: reading.date)

    @property
    def movement(self) -> float:
        """The furthest that a reading is from the first, in mm."""
        widths = [reading.width for reading in self.by_date]
        return round(max((abs(width - widths[0]) for width in widths), default=0), 9)

    @property
    def is_past_threshold(self) -> bool:
        return self.movement > self.threshold


class StoredPhotograph(Spec):
    digest: Digest
    """Of the small copy."""
    caption: Prose = ""
    original: Digest | None = None
    """Of the file as it came. Registers of format 1 kept none."""
    name: Name | None = None
    date: datetime.date | None = None
    mechanism: Name | None = None
    """The key of one of a church's 28, or the name of one at LV2."""
    gauge: Name | None = None


class DoubledItem(Spec):
    """An item of the church form that was judged under more than one of its names."""

    mechanism: Name
    side: Literal["vulnerability", "devices"]
    item: Name
    entries: dict[str, str]
    kept: str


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
    photographs: Annotated[tuple[StoredPhotograph, ...], Field(max_length=MOST_PHOTOGRAPHS)] = ()
    surveyor: Name | None = None
    surveyed: datetime.date | None = None
    file: Annotated[str, Field(max_length=MAX_BYTES)] = ""
    """The text of its building file, which may have faults."""
    drafts: tuple[Form, ...] = ()
    """The forms that are not finished."""
    own_values: tuple[Name, ...] = ()
    """The parts of the file that equal an example's, and were confirmed as the building's own."""
    doubled_items: tuple[DoubledItem, ...] = ()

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
