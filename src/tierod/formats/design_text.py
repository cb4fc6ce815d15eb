"""Writing building files: from plain data, or by adding a design to their text."""

import io
import json
import re
from collections.abc import Mapping
from textwrap import indent
from typing import Any

from ruamel.yaml import YAML

from tierod.core.errors import InputError
from tierod.core.spec import key_of
from tierod.formats.yaml_file import parse_yaml


def as_yaml(data: Any) -> str:
    writer, buffer = YAML(typ="safe", pure=True), io.StringIO()
    writer.sort_base_mapping_type_on_output, writer.width = False, 100  # type: ignore[assignment]
    writer.dump(data, buffer)
    return buffer.getvalue()


def with_design(text: str, design: Mapping[str, Any]) -> str:
    """A file laid out in some way that leaves no place for the lines is written out afresh."""
    data, entry = parse_yaml(text, "").data, as_yaml([design])
    key = next((key for key in data if key_of(key) == "designs"), "designs")
    wanted = data | {
        key: [*parse_yaml(f"designs:\n{entry}", "").data["designs"], *(data.get(key) or ())]
    }
    if found := re.search(
        rf"^{re.escape(key)}:.*\n(?=(?:\s*(?:#.*)?\n)*( *)-)", text, re.MULTILINE
    ):
        edited = text[: found.end()] + indent(entry, found[1]) + text[found.end() :]
    else:
        edited = f"{text.rstrip()}\ndesigns:\n{indent(entry, '  ')}"
    try:
        if parse_yaml(edited, "").data == wanted:
            return edited
    except InputError:
        pass
    return as_yaml(wanted)


def with_numbers(data: Any) -> Any:
    """With the texts that are plain numbers or truths as such, so that YAML does not quote them."""
    if isinstance(data, dict):
        return {with_numbers(key): with_numbers(value) for key, value in data.items()}
    if isinstance(data, list):
        return [with_numbers(item) for item in data]
    if isinstance(data, str) and re.fullmatch(r"true|false|-?(0|[1-9]\d{0,9})(\.\d*[1-9])?", data):
        return json.loads(data)
    return data
