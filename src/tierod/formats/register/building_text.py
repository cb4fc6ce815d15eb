"""What can be told from a building file's text, whatever faults the rest of it has."""

from functools import lru_cache
from typing import Any

from pydantic import ValidationError

from tierod.building.lv1.church import Church, vulnerability_index
from tierod.core.errors import InputError
from tierod.core.spec import key_of
from tierod.formats.register.monument import Monument
from tierod.formats.yaml_file import parse_yaml
from tierod.hazard.site import Site

_SAME_PLACE = 0.002
"""In degrees."""


@lru_cache(maxsize=16)
def data_in(text: str) -> dict[str, Any]:
    """Empty if it is no YAML. The result is shared: copy it to change it."""
    try:
        return parse_yaml(text, "").data
    except InputError:
        return {}


def section(data: Any, *names: str) -> Any:
    for name in names:
        entries = data.items() if isinstance(data, dict) else ()
        data = next((value for key, value in entries if key_of(key) == name), None)
    return data


def level1_model(data: dict[str, Any], kind: str) -> Any:
    """The file's own, or else that of its first part that has one."""
    parts = section(data, "parts")
    holders = (data, *(parts if isinstance(parts, list) else ()))
    return next((m for holder in holders if (m := section(holder, "lv1", kind)) is not None), None)


def forms_in(text: str) -> list[str]:
    data = data_in(text)
    sections = {
        **{kind: level1_model(data, kind) for kind in ("church", "tower", "palace")},
        "mechanisms": section(data, "lv2") or None,
        "walls": section(data, "walls") or section(data, "lv3"),
        "file": text or None,
    }
    return [form for form, found in sections.items() if found is not None]


def church_mechanisms(data: dict[str, Any]) -> dict[str, Any]:
    found = section(level1_model(data, "church"), "mechanisms")
    return found if isinstance(found, dict) else {}


def mechanism_names(text: str) -> list[str]:
    """Of those written for LV2."""
    written = section(data_in(text), "lv2")
    names = (section(one, "name") for one in written) if isinstance(written, list) else ()
    return [name for name in names if isinstance(name, str)]


def church_index_in(text: str) -> float | None:
    try:
        return vulnerability_index(Church.model_validate(level1_model(data_in(text), "church")))
    except ValidationError:
        return None


def has_other_site(monument: Monument) -> bool:
    """Whether its building file puts it elsewhere, or on other soil."""
    try:
        site = Site.model_validate(section(data_in(monument.file), "site"))
    except ValidationError:
        return False
    pairs = ((site.lon, monument.lon), (site.lat, monument.lat))
    has_moved = any(a is not None and b is not None and abs(a - b) > _SAME_PLACE for a, b in pairs)
    return has_moved or (
        site.soil is not None and monument.survey.get("soil", site.soil).upper() != site.soil
    )
