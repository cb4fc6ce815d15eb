"""The nominal life of a building or an intervention."""

from pathlib import Path

import numpy as np

from tierod.core.arrays import within
from tierod.core.errors import InputError, one_of
from tierod.core.phrases import say
from tierod.formats.curves import read_curves
from tierod.formats.national_grid import find_grid
from tierod.hazard import limit_states
from tierod.hazard.codes import MAX_AG
from tierod.hazard.geodesy import SITE_REACH_KM, nearest_sites
from tierod.hazard.grid import LONGEST, SHORTEST
from tierod.hazard.life import (
    ZONE_LAWS,
    ReturnPeriod,
    curve_return_period,
    nominal_life,
    solve_return_period,
    zone_return_period,
)
from tierod.jobs.answer import Answer
from tierod.jobs.arguments import converting
from tierod.jobs.coefficients import load_tables
from tierod.jobs.national import locate_one
from tierod.jobs.site_action import choose_source


@converting
def life(
    ag: float,
    *,
    zone: str | None = None,
    lon: float | None = None,
    lat: float | None = None,
    curves: str | Path | None = None,
    limit_state: str = "SD",
    importance: float = 1,
    use_class: str = "II",
    datum: str = "wgs84",
    grid: str | Path | None = None,
    tables: str | Path | None = None,
) -> Answer:
    """The return period of a capacity, and the years for which it meets a limit state.

    Args:
        ag: The acceleration on rock, in g, at which the building reaches the limit state.
        zone: Z1, Z2 or Z3 of Greece.
        lon: With `lat`, a site on Italy's grid, or the site to pick from `curves`.
        curves: A file of hazard curves of PGA.
        limit_state: DL, SD or NC of Eurocode 8, or SLO, SLD, SLV or SLC.
        importance: Eurocode 8's factor, whose cube divides the life.
        use_class: I to IV of the NTC, whose coefficient divides the life.
    """
    coefficients = load_tables(tables)
    within("ag", ag, 0.001, MAX_AG, "g")
    state = one_of("The limit state", limit_state, limit_states.EXCEEDANCE.rows)
    if (lon is None) != (lat is None):
        raise InputError("Give both --lon and --lat.")
    use_coefficient = limit_states.use_coefficient(use_class, coefficients)
    if importance != 1 and use_coefficient != 1:
        raise InputError("--importance and --use-class say the same thing; give one of them.")
    place = None if lon is None or lat is None else (lon, lat)
    choose_source(zone=zone, lon=None if curves else place, curves=curves)

    warnings: list[str] = []
    if zone is not None:
        found = zone_return_period(one_of("The zone", zone, ZONE_LAWS.rows), ag, coefficients)
        warnings.append(say("As in Spyrakos, g is 1000 cm/s2; with 981 the life is 7 % shorter."))
        if not SHORTEST <= found.years <= LONGEST:
            warnings.append(say("The zone's law is stretched beyond the usual 30 to 2475 years."))
    elif curves is not None:
        found = _on_curve(Path(curves), place, ag)
    else:
        assert place is not None
        hazard, warnings = locate_one(find_grid(grid), *place, datum, coefficients)
        found = solve_return_period(lambda years: float(hazard.at(years)[0][0]) / ag)
    if found.bound:
        warnings.append(
            say("The hazard ends here: the true figures are {bound} these.", bound=found.bound)
        )

    probability = limit_states.probability_of(state, coefficients)
    values = {
        "return_period": found.years,
        "years": nominal_life(found.years, probability, importance, use_coefficient),
        "bound": found.bound,
        "limit_state": state,
        "probability": probability,
    }
    return Answer(values, warnings)


def _on_curve(path: Path, place: tuple[float, float] | None, ag: float) -> ReturnPeriod:
    curves = read_curves(path)
    if curves.measure != "PGA":
        raise InputError(
            f"{path} holds curves of {curves.measure}; a nominal life needs those of PGA."
        )
    site = 0
    if place is not None and curves.lon is not None and curves.lat is not None:
        lon, lat = np.array([place]).T
        site = int(nearest_sites(lon, lat, curves.lon, curves.lat, SITE_REACH_KM)[0])
        if site < 0:
            raise InputError(f"{path} has no curve within {SITE_REACH_KM} km of that site.")
    elif len(curves.rates) > 1:
        raise InputError(
            f"{path} holds {len(curves.rates):,} sites; pick one with --lon and --lat."
        )
    return curve_return_period(*curves.known_part(site), ag)
