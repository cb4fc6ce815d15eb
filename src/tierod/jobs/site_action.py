"""The options of `tierod site` that state a hazard, checked and passed to `hazard.action`."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from tierod.core.arrays import within
from tierod.core.errors import InputError, listing, one_of
from tierod.core.phrases import say
from tierod.core.tables import Table
from tierod.formats.national_grid import find_grid
from tierod.formats.spectra import read_spectrum
from tierod.hazard import limit_states
from tierod.hazard.action import (
    Category,
    Requirement,
    RockHazard,
    SiteSpectra,
    acceleration_ratio,
    held_on_grid,
    zone_acceleration,
)
from tierod.hazard.codes import FIXED_SHAPES, GREEK_ZONES, MAX_AG
from tierod.hazard.grid import SiteHazard
from tierod.hazard.life import zone_return_period
from tierod.hazard.limit_states import EUROCODE_STATES, ITALIAN_STATES, STATES_2006
from tierod.hazard.spectrum import Spectrum
from tierod.jobs.national import locate_one


@dataclass(frozen=True)
class Earthquake:
    """The options that say which earthquake is wanted."""

    return_period: float | None
    limit_state: str | None
    nominal_life: float
    use_class: str
    inspections: int
    importance: float | str | None
    use: str | None

    def __post_init__(self) -> None:
        if self.return_period is not None and self.limit_state is not None:
            raise InputError("Give --return-period or --limit-state, not both.")
        if isinstance(self.importance, str) != (self.use is not None):
            raise InputError(
                "The 2006 rules take --importance (limited, average, elevated) together with "
                "--use (infrequent, frequent, very_frequent)."
            )
        if self.use is not None and self.return_period is not None:
            raise InputError("Importance and use set the return period; leave out --return-period.")
        if self.importance not in (None, 1) and not self.has_default_class():
            raise InputError("--importance and --use-class say the same thing; give one of them.")

    def has_default_class(self) -> bool:
        return limit_states.use_class_name(self.use_class) == "II"

    def is_stated(self) -> bool:
        """Whether the user chose an earthquake, in any of the ways that give a return period."""
        return (
            self.return_period is not None
            or self.limit_state is not None
            or self.nominal_life != limit_states.REFERENCE_YEARS
            or not self.has_default_class()
        )

    def states(self) -> tuple[str, ...]:
        if self.use is not None:
            return STATES_2006
        return (
            EUROCODE_STATES
            if (self.limit_state or "").upper() in EUROCODE_STATES
            else ITALIAN_STATES
        )

    def state(self) -> str:
        default = "SLV" if self.use is None else "SLU"
        return one_of("The limit state", self.limit_state or default, self.states())

    def requirement(self, spectra: SiteSpectra) -> Requirement:
        category = None if self.use is None else Category(str(self.importance), self.use)
        return Requirement(
            spectra.tables,
            self.nominal_life,
            self.use_class,
            self.inspections,
            category,
            spectra.code,
        )

    def factor(self) -> float:
        """The importance factor, where it was given as a number."""
        if self.importance is None or isinstance(self.importance, str):
            return 1
        return float(within("The importance factor", self.importance, 0.1, 3))


@dataclass
class Action:
    spectrum: Spectrum
    values: dict[str, Any] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)


def choose_source(**sources: object) -> str:
    given = [name for name, value in sources.items() if value is not None]
    if len(given) != 1:
        options = listing(f"--{name}" for name in (given or sources))
        raise InputError(f"Give the hazard in exactly one way: {options}.")
    return given[0]


def parameters(spectrum: Spectrum) -> dict[str, float]:
    names = ("ag", "f0", "soil_factor", "tb", "tc", "td", "pga")
    return {name: float(getattr(spectrum, name)) for name in names}


def on_grid(
    place: tuple[float, float, str],
    grid: str | Path | None,
    wanted: Earthquake,
    spectra: SiteSpectra,
) -> Action:
    hazard, warnings = locate_one(find_grid(grid), *place, spectra.tables)
    if wanted.return_period is not None:
        action = _at_return_period(hazard, wanted.return_period, spectra)
        action.warnings += warnings
        return action

    actions = {}
    for state in wanted.states():
        years = wanted.requirement(spectra).return_period(state)
        held = held_on_grid(years)
        actions[state] = _at_return_period(hazard, held, spectra)
        if held != years:
            warnings.append(
                say(
                    "{state}: {years:.0f} years is held at the grid's {held:.0f}.",
                    state=state,
                    years=years,
                    held=held,
                )
            )
    rows = [{"limit_state": s, **a.values, **parameters(a.spectrum)} for s, a in actions.items()]
    action = actions[wanted.state()]
    action.values |= {"limit_state": wanted.state(), "limit_states": rows}
    action.warnings += warnings
    return action


def _at_return_period(hazard: SiteHazard, years: float, spectra: SiteSpectra) -> Action:
    rock = RockHazard.on_grid(hazard, years)
    values = {"return_period": years, "tc_star": rock.tc_star}
    return Action(spectra.of_hazard(rock), values, [], [*spectra.tables_used()])


def typed_in(
    ag: float, f0: float | None, tc_star: float | None, wanted: Earthquake, spectra: SiteSpectra
) -> Action:
    within("ag", ag, 0.001, MAX_AG, "g")
    if spectra.code in FIXED_SHAPES:
        if f0 is not None or tc_star is not None:
            raise InputError(f"F0 and Tc* belong to the NTC's spectrum, not to {spectra.code}.")
        return _from_reference(ag, wanted, spectra)
    if f0 is None or tc_star is None:
        raise InputError(
            "The NTC's spectrum needs --f0 and --tc-star beside --ag. With ag alone, choose "
            f"--code {' or '.join(FIXED_SHAPES)}."
        )
    if wanted.use is not None:
        raise InputError(
            "ag, F0 and Tc* already fix the earthquake; leave out --importance and --use."
        )
    within("F0", f0, 2, 4)
    within("Tc*", tc_star, 0.05, 1, "s")
    spectrum = spectra.of_hazard(RockHazard(ag, f0, tc_star))
    return Action(spectrum, {"tc_star": tc_star}, _taken_as_given(wanted), [*spectra.tables_used()])


def in_zone(zone: str, wanted: Earthquake, spectra: SiteSpectra) -> Action:
    tables = spectra.tables
    name = one_of("The zone", zone, GREEK_ZONES.rows)
    action = typed_in(zone_acceleration(name, tables), None, None, wanted, spectra)
    action.tables.append(tables[GREEK_ZONES])
    action.warnings += spectra.zone_remarks()
    years = action.values.get("return_period", limit_states.REFERENCE_RETURN_PERIOD)
    if wanted.use is None and round(years) != limit_states.REFERENCE_RETURN_PERIOD:
        scaled = float(action.spectrum.ag) / wanted.factor()
        action.warnings.append(
            say(
                "The zone's ag is scaled to {years:.0f} years by Eurocode 8's cube root. `tierod "
                "life` follows Spyrakos's law for the zone, which gives {ag:.3f} g a return period "
                "of {other:.0f} years.",
                years=years,
                ag=scaled,
                other=zone_return_period(name, scaled, tables).years,
            )
        )
    return action


def from_file(path: Path, wanted: Earthquake) -> Action:
    if wanted.use is not None:
        raise InputError("With your own spectrum, give --importance as a factor, and no --use.")
    return Action(read_spectrum(path).scaled(wanted.factor()), warnings=_taken_as_given(wanted))


def _taken_as_given(wanted: Earthquake) -> list[str]:
    if not wanted.is_stated():
        return []
    return [
        say(
            "The hazard is taken as typed; the return period, limit state, nominal life or use "
            "class does not change it."
        )
    ]


def _from_reference(ag: float, wanted: Earthquake, spectra: SiteSpectra) -> Action:
    """From the acceleration at 475 years to that of the earthquake wanted."""
    values: dict[str, Any] = {}
    if wanted.use is not None or (wanted.is_stated() and wanted.return_period is None):
        state, requirement = wanted.state(), wanted.requirement(spectra)
        years = _within_power_law(requirement.return_period(state))
        values = {"limit_state": state, "return_period": years}
        ag *= requirement.over_reference(state)
    elif wanted.return_period is not None:
        years = _within_power_law(wanted.return_period)
        values = {"return_period": years}
        ag *= acceleration_ratio(years, limit_states.REFERENCE_RETURN_PERIOD)
    return Action(spectra.of_acceleration(ag), values, [], [*spectra.tables_used()])


def _within_power_law(years: float) -> float:
    return float(within("The return period", years, 10, 5000, "years"))
