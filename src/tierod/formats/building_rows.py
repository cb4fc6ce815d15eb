"""A spreadsheet with a row for each church or tower, as building files."""

import re
from collections.abc import Mapping
from typing import Any

from tierod.core.errors import InputError
from tierod.formats.inventory.columns import unit_of, without_unit
from tierod.formats.numbers import parse_number
from tierod.formats.text import plain

_PLACES = {
    (): ("name", "rules", "importance", "use", "nominal_life", "use_class", "confidence_factor"),
    ("site",): ("lon", "lat", "soil", "topography", "ag", "zone"),
    ("masonry",): ("masonry", "knowledge", "fm", "tau0", "e", "g", "weight"),
    ("tower",): ("q", "period", "measured_period", "restraint"),
    ("sector",): ("height", "x", "y", "diameter", "thickness"),
    ("church",): ("vulnerability_index",),
}
_SYNONYMS = {
    "nome": "name",
    "denominazione": "name",
    "longitude": "lon",
    "longitudine": "lon",
    "latitude": "lat",
    "latitudine": "lat",
    "suolo": "soil",
    "topografia": "topography",
    "fc": "confidence_factor",
    "iv": "vulnerability_index",
    "altezza": "height",
    "spessore": "thickness",
    "diametro": "diameter",
    "muratura": "masonry",
    "periodo": "period",
    "classe_d_uso": "use_class",
    "classe_duso": "use_class",
    "vita_nominale": "nominal_life",
    "side_x": "x",
    "side_y": "y",
}
_UNITS = ("", "m", "s", "g", "mpa", "kn/m3", "years", "anni", "°")
_SCORE = re.compile(r"(vulnerability|devices|weight|damage)_?(\d\d?)")
_SECTORS = 10
"""A tower of one section is cut into this many, as its forces depend on how its mass is lumped."""


def role_of(heading: str) -> str | None:
    word = plain(without_unit(heading[:100])).replace(" ", "_")
    word = _SYNONYMS.get(word, re.sub(r"^device(?=_?\d)", "devices", word))
    return (
        word if _SCORE.fullmatch(word) or any(word in keys for keys in _PLACES.values()) else None
    )


def roles_of(headings: list[str], source: str) -> dict[str, str]:
    """The column for each role."""
    roles: dict[str, str] = {}
    for heading in headings:
        if role := role_of(heading):
            if role in roles:
                raise InputError(f'{source}: "{roles[role]}" and "{heading}" both give {role}.')
            if unit_of(heading) not in _UNITS:
                raise InputError(f'{source}, column "{heading}": use m, s, g, MPa and kN/m3.')
            roles[role] = heading
    if not any(
        role in ("height", "vulnerability_index") or _SCORE.fullmatch(role) for role in roles
    ):
        raise InputError(
            f"{source} needs a tower's height, or a church's vulnerability_index or its scores: "
            "vulnerability_1, devices_1 and so on."
        )
    return roles


def building_data(row: Mapping[str, Any], roles: Mapping[str, str], unnamed: str) -> dict[str, Any]:
    cells = {
        role: text
        for role, heading in roles.items()
        if row[heading] is not None and (text := str(row[heading]).strip())
    }
    top, site, masonry, tower, sector, church = (
        {key: cells[key] for key in keys if key in cells} for keys in _PLACES.values()
    )
    mechanisms: dict[str, dict[str, str]] = {}
    for role, text in cells.items():
        if score := _SCORE.fullmatch(role):
            mechanisms.setdefault(str(int(score[2])), {})[score[1]] = text
    data = {"name": unnamed, **top, "site": site}
    if mechanisms or church:
        survey = {"mechanisms": mechanisms, "index": church.get("vulnerability_index")}
        is_tower_too = {"height", "thickness"} <= sector.keys()
        return (
            data | {"lv1": {"church": survey}}
            if not is_tower_too
            else data | _tower(masonry, tower, sector, church=survey)
        )
    return data | _tower(masonry, tower, sector)


def _tower(
    masonry: dict[str, str], tower: dict[str, str], sector: dict[str, str], **others: Any
) -> dict[str, Any]:
    masonry = {key.replace("masonry", "type"): value for key, value in masonry.items()}
    return {
        "masonry": {"masonry": masonry},
        "lv1": {**others, "tower": {**tower, "masonry": "masonry", "sectors": _cut(sector)}},
    }


def _cut(sector: dict[str, str]) -> list[dict[str, Any]]:
    height = parse_number(sector.get("height", ""))
    if height is None or not 1 <= height <= 200:
        return [sector]
    return [{**sector, "height": height / _SECTORS}] * _SECTORS
