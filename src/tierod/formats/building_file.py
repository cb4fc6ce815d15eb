"""Building files, with every fault named at once, each at its line."""

import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from tierod.building.interventions.design import check_names
from tierod.core.errors import InputError, did_you_mean, ended
from tierod.core.spec import key_of
from tierod.formats.project import Project
from tierod.formats.upgrade import upgraded
from tierod.formats.yaml_file import Document, Place

STARTERS = Path(__file__).parents[1] / "starters"
SCHEMA = "building.schema.json"
MOST_FAULTS = 40

_PLAIN = {
    "missing": "is missing",
    "float_parsing": "should be a number, with no unit or thousands mark",
    "float_type": "should be a number",
    "date_from_datetime_parsing": "should be a date, as 2016-08-24",
    "finite_number": "should be a number",
    "int_parsing": "should be a whole number",
    "int_type": "should be a whole number",
    "bool_parsing": "should be true or false",
    "string_type": "should be text",
    "tuple_type": 'should be a list: [a, b], or lines that start with "- "',
    "union_tag_not_found": "needs a kind",
    **dict.fromkeys(
        ("model_type", "dict_type", "model_attributes_type"),
        'should hold entries of the form "name: value"',
    ),
}


def project_of(document: Document) -> Project:
    """Raises one error that lists every fault."""
    document = upgraded(document)
    masonry = next((v for k, v in document.data.items() if key_of(k) == "masonry"), None)
    try:
        building = Project.model_validate(
            document.data, context={"masonry": list(masonry) if isinstance(masonry, dict) else []}
        )
    except ValidationError as error:
        raise refusal_of(document, error) from None
    interventions: list[tuple[Place, Any]] = [
        (("allowed", i), intervention) for i, intervention in enumerate(building.allowed)
    ]
    interventions += [
        (("designs", d, "interventions", i), intervention)
        for d, design in enumerate(building.designs)
        for i, intervention in enumerate(design.interventions)
    ]
    faults = {typed_place(document, fault.place): str(fault) for fault in building.faults()}
    for place, intervention in interventions:
        try:
            check_names(intervention, building)
        except InputError as error:
            faults[place] = str(error)
    if faults:
        raise _refusal(document, faults)
    return building


def typed_place(document: Document, place: Place) -> Place:
    """With its keys in the letter case that the file gives them."""
    return _place(document.data, place, False)


def schema() -> dict[str, Any]:
    """For editors. It is stricter than the reader about letter case and decimal commas."""
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        **Project.model_json_schema(),
    }


def refusal_of(document: Document, error: ValidationError) -> InputError:
    return _refusal(document, dict(_faults(document, error)))


def _refusal(document: Document, faults: Mapping[Place, str]) -> InputError:
    # With no lines to tell them apart, a fault that repeats is named once.
    first = {(place[-1:], text): place for place, text in reversed(list(faults.items()))}
    ordered = sorted(faults if document.lines else first.values(), key=document.line)
    lines = [
        f"{document.where(place)}: {_path(place)}{ended(faults[place])}"
        for place in ordered[:MOST_FAULTS]
    ]
    more = [f"And {len(ordered) - MOST_FAULTS} more."] if len(ordered) > MOST_FAULTS else []
    return InputError("\n".join(lines + more))


def _path(place: Place) -> str:
    steps = (f"[{step + 1}]" if isinstance(step, int) else f".{step[:60]}" for step in place)
    return "".join(steps).lstrip(".") + ": " if place else ""


def _faults(document: Document, error: ValidationError) -> Iterator[tuple[Place, str]]:
    """One for each place. Of a union's branches, that which came nearest speaks."""
    found = [
        (_place(document.data, e["loc"], e["type"] == "missing"), e)
        for e in error.errors(include_url=False)
    ]
    holders = {place[:depth] for place, _ in found for depth in range(len(place))}
    meant = {
        (*place[:-1], near)
        for place, e in found
        if e["type"] == "extra_forbidden"
        for near in re.findall(r'mean "(\w+)"', str(e["input"]))
    }
    for place, fault in sorted(
        found,
        key=lambda pair: (pair[1]["type"] == "value_error", pair[1]["type"] == "literal_error"),
    ):
        if place not in holders and not (fault["type"] == "missing" and place in meant):
            yield place, _message(fault)


def _place(data: Any, location: tuple[Any, ...], is_missing: bool) -> Place:
    """The keys as the user typed them, without the names that pydantic gives to branches."""
    place: list[str | int] = []
    for step in location:
        if isinstance(data, dict):
            key = next((key for key in data if key_of(key) == key_of(step)), None)
            if key is not None and not (
                step == key_of(data.get("kind"))
                and step != location[-1]
                and not isinstance(data[key], dict | list)
            ):
                place.append(key)
                data = data[key]
        elif isinstance(data, list) and isinstance(step, int) and step < len(data):
            place.append(step)
            data = data[step]
    return (*place, location[-1]) if is_missing and location[-1] not in place[-1:] else tuple(place)


def _message(fault: Any) -> str:
    kind, given, details = fault["type"], fault["input"], fault.get("ctx", {})
    if kind == "extra_forbidden":
        return f"is not known here. {given}"
    if kind in ("literal_error", "union_tag_invalid"):
        choices = re.findall(r"'([^']+)'", details.get("expected") or details["expected_tags"])
        word = str(details.get("tag", given))[:60]
        return f'"{word}" is not known. {did_you_mean(word, choices)}'
    if kind == "too_long":
        hint = " If these are decimal commas, write points." if details["max_length"] == 2 else ""
        return f"takes {details['max_length']} items at most.{hint}"
    if kind in _PLAIN:
        return (
            f'"{given[:60]}" {_PLAIN[kind]}'
            if isinstance(given, str) and kind != "missing"
            else _PLAIN[kind]
        )
    return str(fault["msg"]).removeprefix("Value error, ")
