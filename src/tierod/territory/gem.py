"""GEM taxonomy strings as EMS-98 types. The mapping is model-labelled."""

import re
from dataclasses import dataclass

_CODE_LEVELS = (("CDH", "DUH"), ("CDM", "DUM", "DUC"))
_FRAMES = {"LFM", "LFINF", "LFLS", "LFLSINF", "LPB", "LFBR"}
_WALLS = {"LWAL", "LDUAL"}
_HEIGHT = re.compile(r"(?:^|[/+])H(?:EX|BET|APP)?:(\d{1,3})(?:[-,](\d{1,3}))?")


@dataclass(frozen=True)
class Translation:
    typology: str
    storeys: int | None
    """The fewest that the string allows."""


def translate(taxonomy: str) -> Translation | None:
    """The type of a string such as `MUR+STRUB/LWAL+CDN/H:2`, or None if it has none."""
    text = taxonomy.strip().upper()
    material, *attributes = re.split(r"[/+]", text)
    typology = _typology(material, set(attributes))
    if typology is None:
        return None
    height = _HEIGHT.search(text)
    return Translation(typology, min(int(n) for n in height.groups() if n) if height else None)


def _typology(material: str, attributes: set[str]) -> str | None:
    if material == "CR":
        high, medium = (not attributes.isdisjoint(codes) for codes in _CODE_LEVELS)
        level = 2 if high else 1 if medium else 0
        has_walls = bool(attributes & _WALLS) and not attributes & _FRAMES
        return f"RC{(4 if has_walls else 1) + level}"
    if material == "MUR":
        return _unreinforced(attributes)
    return {"MCF": "M7", "MR": "M7", "EU": "M2", "ER": "M2", "S": "S", "W": "W"}.get(material)


def _unreinforced(attributes: set[str]) -> str:
    if "STRUB" in attributes:
        return "M1"
    if "ADO" in attributes:
        return "M2"
    if any(re.fullmatch(r"FC\d*", attribute) for attribute in attributes):
        return "M6"
    # Dressed stone too is M3: M4 is the massive stone of monuments, not of houses.
    return "M3" if any(attribute.startswith("ST") for attribute in attributes) else "M5"
