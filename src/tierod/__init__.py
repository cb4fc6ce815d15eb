"""Seismic assessment of historic masonry buildings.

The names in `__all__` are the public interface; everything in the packages below is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from tierod.core.errors import InputError
from tierod.core.version import VERSION as __version__

if TYPE_CHECKING:
    from tierod.formats.inventory.inventory import read_inventory
    from tierod.jobs.result import Result
    from tierod.jobs.scenario import scenario
    from tierod.territory.macroseismic import beta_grades, binomial_grades, mean_damage

__all__ = [
    "InputError",
    "Result",
    "__version__",
    "beta_grades",
    "binomial_grades",
    "mean_damage",
    "read_inventory",
    "scenario",
]

# Imported on first use, so that `tierod --help` loads no numerical library.
_HOMES = {
    "formats.inventory.inventory": ("read_inventory",),
    "jobs.result": ("Result",),
    "jobs.scenario": ("scenario",),
    "territory.macroseismic": ("beta_grades", "binomial_grades", "mean_damage"),
}


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
