"""Every coefficient table that tierod holds, by the name under which users override it."""

from importlib import import_module
from pathlib import Path

from tierod.core.tables import PUBLISHED, Table, Tables
from tierod.formats.overrides import read_overrides

_MODULES = {
    "territory": ("typologies", "survey", "vulnerability", "gndt", "capacity", "consequences"),
    "hazard": (
        "intensity",
        "shaking",
        "sampling",
        "codes",
        "islands",
        "limit_states",
        "ground_type",
        "life",
        "near_fault",
    ),
    "masonry": ("types", "testing", "knowledge"),
    "building": (
        "description.ties",
        "description.loads",
        "description.members",
        "description.membranes",
        "static.strength",
        "static.members",
        "static.diaphragms",
        "lv1.church",
        "basis.oscillator",
        "lv3.sections",
        "blocks.spec",
        "interventions.catalogue",
        "interventions.purpose",
    ),
}


def catalogue() -> dict[str, Table]:
    modules = (f"tierod.{folder}.{name}" for folder, names in _MODULES.items() for name in names)
    found = (value for module in modules for value in vars(import_module(module)).values())
    return {value.name: value for value in found if isinstance(value, Table)}


def load_tables(path: str | Path | None) -> Tables:
    return PUBLISHED if path is None else read_overrides(Path(path), catalogue())
