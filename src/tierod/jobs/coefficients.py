"""Every coefficient table that tierod holds, by the name under which users override it."""

from pathlib import Path

from tierod.core.tables import PUBLISHED, Table, Tables
from tierod.formats.overrides import read_overrides
from tierod.hazard import intensity
from tierod.territory import gndt, survey, typologies, vulnerability

_MODULES = (typologies, survey, vulnerability, gndt, intensity)


def catalogue() -> dict[str, Table]:
    found = (value for module in _MODULES for value in vars(module).values())
    return {value.name: value for value in found if isinstance(value, Table)}


def load_tables(path: str | Path | None) -> Tables:
    return PUBLISHED if path is None else read_overrides(Path(path), catalogue())
