"""Seismic assessment of historic masonry buildings.

The names in `__all__` are the public interface; everything in the packages below is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from tierod.core.errors import InputError
from tierod.core.version import VERSION as __version__

if TYPE_CHECKING:
    from tierod.formats.inventory.inventory import read_inventory
    from tierod.hazard.records import response_spectrum
    from tierod.hazard.spectrum import Spectrum
    from tierod.jobs.answer import Answer
    from tierod.jobs.building.assess import Report, assess
    from tierod.jobs.building.improve import improve
    from tierod.jobs.building.rank import rank
    from tierod.jobs.life import life
    from tierod.jobs.national import national_hazard
    from tierod.jobs.record import record
    from tierod.jobs.site import site
    from tierod.jobs.territory.budget import budget
    from tierod.jobs.territory.calibrate import calibrate
    from tierod.jobs.territory.curves import curves
    from tierod.jobs.territory.result import Result
    from tierod.jobs.territory.risk import risk
    from tierod.jobs.territory.scenario import scenario
    from tierod.jobs.vibration import vibration
    from tierod.territory.consequences import economic_damage
    from tierod.territory.macroseismic import beta_grades, binomial_grades, mean_damage

__all__ = [
    "Answer",
    "InputError",
    "Report",
    "Result",
    "Spectrum",
    "__version__",
    "assess",
    "beta_grades",
    "binomial_grades",
    "budget",
    "calibrate",
    "curves",
    "economic_damage",
    "improve",
    "life",
    "mean_damage",
    "national_hazard",
    "rank",
    "read_inventory",
    "record",
    "response_spectrum",
    "risk",
    "scenario",
    "site",
    "vibration",
]

# Imported on first use, so that `tierod --help` loads no numerical library.
_HOMES = {
    "formats.inventory.inventory": ("read_inventory",),
    "hazard.records": ("response_spectrum",),
    "hazard.spectrum": ("Spectrum",),
    "jobs.answer": ("Answer",),
    "jobs.building.assess": ("Report", "assess"),
    "jobs.building.improve": ("improve",),
    "jobs.building.rank": ("rank",),
    "jobs.life": ("life",),
    "jobs.national": ("national_hazard",),
    "jobs.record": ("record",),
    "jobs.site": ("site",),
    "jobs.territory.budget": ("budget",),
    "jobs.territory.calibrate": ("calibrate",),
    "jobs.territory.curves": ("curves",),
    "jobs.territory.result": ("Result",),
    "jobs.territory.risk": ("risk",),
    "jobs.territory.scenario": ("scenario",),
    "jobs.vibration": ("vibration",),
    "territory.consequences": ("economic_damage",),
    "territory.macroseismic": ("beta_grades", "binomial_grades", "mean_damage"),
}


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
