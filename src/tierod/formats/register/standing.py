"""What a building's file may count for. A draft or an example sets no rank."""

from dataclasses import dataclass
from typing import Any, get_args

from tierod.core.errors import InputError
from tierod.core.phrases import say
from tierod.formats.project import Outcome
from tierod.formats.register.building_text import church_index_in, data_in, forms_in, section
from tierod.formats.register.examples import CHURCH, Part, example_parts
from tierod.formats.register.monument import Gauge
from tierod.formats.register.record import Record, digest_of


@dataclass(frozen=True)
class Standing:
    drafts: list[str]
    """The forms in the file that are not finished."""
    examples: list[Part]

    @property
    def mark(self) -> str | None:
        return "example" if self.examples else "draft" if self.drafts else None


def standing_of(record: Record) -> Standing:
    text = record.get("file", "")
    drafts = [form for form in forms_in(text) if form in record.get("drafts", ())]
    confirmed = record.get("own_values", ())
    parts = example_parts(text, is_draft=bool(set(drafts) - {"church"}))
    return Standing(drafts, [part for part in parts if part.fingerprint not in confirmed])


def finished_file(record: Record) -> str:
    """The text of the building file, if it may set a rank."""
    match standing_of(record).mark:
        case "example":
            raise InputError(say("it still holds example values"))
        case "draft":
            raise InputError(say("it is a draft"))
    return str(record["file"])


def counted_church_index(record: Record) -> float | None:
    """A finished church survey counts even while another form of the file is a draft."""
    standing = standing_of(record)
    is_example = any(part.place == CHURCH for part in standing.examples)
    is_finished = not (is_example or {"church", "file"} & {*standing.drafts})
    return church_index_in(record.get("file", "")) if is_finished else None


def latest_outcome(record: Record) -> str | None:
    """Of the latest inspection that has one, or else of the building file."""
    judged = [found for found in record.get("inspections", ()) if found.get("outcome")]
    if judged:
        return str(sorted(judged, key=lambda found: found["date"])[-1]["outcome"])
    stated = str(section(data_in(record.get("file", "")), "usability", "outcome")).upper()
    return stated if stated in get_args(Outcome) else None


def listed_facts(record: Record) -> dict[str, Any]:
    text, index = record.get("file", ""), counted_church_index(record)
    facts: dict[str, Any] = {} if index is None else {"church_index": str(index), "form": "church"}
    if text or record.get("gauges"):
        gauges = (Gauge(**gauge) for gauge in record.get("gauges", ()))
        facts |= {"has_file": bool(text), "gauge_alarm": any(g.is_past_threshold for g in gauges)}
    return facts | {
        "file_digest": digest_of(text) if text else None,
        "mark": standing_of(record).mark,
        "outcome": latest_outcome(record),
        "to_review": bool(record.get("doubled_items")),
    }
