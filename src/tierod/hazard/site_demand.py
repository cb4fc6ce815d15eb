"""From a building file's site to what it demands at every limit state."""

from dataclasses import dataclass, replace
from functools import cache

from tierod.core.phrases import say
from tierod.core.tables import Tables
from tierod.hazard import near_fault
from tierod.hazard.action import (
    Category,
    Requirement,
    RockHazard,
    SiteSpectra,
    held_on_grid,
    zone_acceleration,
)
from tierod.hazard.codes import GREEK_ZONES, Ground
from tierod.hazard.demand import POWER_LAW_REMARK, Demand, Level, power_law
from tierod.hazard.grid import SiteHazard
from tierod.hazard.ground_type import GROUND_TYPES
from tierod.hazard.life import zone_return_period
from tierod.hazard.limit_states import ITALIAN_STATES, REFERENCE_RETURN_PERIOD
from tierod.hazard.site import Site, SpectrumSpec
from tierod.hazard.spectrum import Spectrum

ORDINARY_CATEGORY = Category("elevated", "frequent")
"""The category of the 2006 rules whose importance factor is 1."""
_STATES_2006 = ("SLD", "SLV", "SLA")


@dataclass(frozen=True)
class SiteFiles:
    """What a site refers to, already read, and what was remarked in reading it."""

    hazard: SiteHazard | None = None
    spectrum: Spectrum | None = None
    remarks: tuple[str, ...] = ()


def site_demand(site: Site, requirement: Requirement, files: SiteFiles) -> Demand:
    if files.hazard is not None and requirement.category is None:
        return _on_grid(site, requirement, files.hazard, files.remarks)
    return _scaled_from_life_safety(site, requirement, files)


def with_pulses(demand: Demand, site: Site, tables: Tables) -> Demand:
    """With the near-fault spectra that the site asks for, if any."""
    fault = site.near_fault
    if fault is None:
        return demand
    period = fault.pulse_period or near_fault.median_pulse_period(fault.magnitude, tables)
    vs30 = tables[GROUND_TYPES].cell(site.soil or "A", "typical_vs30")
    bases = {
        say(
            "With a pulse, M {magnitude:g} at {distance:g} km",
            magnitude=fault.magnitude,
            distance=km,
        ): near_fault.predicted_base(fault.magnitude, km, vs30, fault.fault)
        for km in fault.distances
    }
    if not bases:
        name = say("With a pulse, M {magnitude:g}", magnitude=fault.magnitude)
        bases[name] = near_fault.Base.of(demand.spectrum)
    others: dict[str, Spectrum] = {
        name: near_fault.with_pulse(base, period, fault.pulse_period is None, 0, name, tables)
        for name, base in bases.items()
    }
    used = [*demand.tables, tables[near_fault.PULSE]]
    if fault.distances:
        used.append(tables[GROUND_TYPES].part("typical_vs30"))
    return replace(demand, others=others, tables=tuple(used))


def _spectra(site: Site, code: str, tables: Tables) -> SiteSpectra:
    ground = Ground.named(site.soil or "A", site.topography, site.relative_height)
    return SiteSpectra(code, ground, tables, site.importance_factor, site.td)


def _on_grid(
    site: Site, requirement: Requirement, hazard: SiteHazard, remarks: tuple[str, ...]
) -> Demand:
    spectra = _spectra(site, "ntc2018", requirement.tables)

    @cache
    def at(years: float) -> Spectrum:
        return spectra.of_hazard(RockHazard.on_grid(hazard, years))

    held = {state: held_on_grid(requirement.return_period(state)) for state in ITALIAN_STATES}
    return Demand(
        "it-2011",
        {state: Level(at(t), t, requirement.probability(state)) for state, t in held.items()},
        "grid",
        at_return_period=at,
        use_coefficient=requirement.use_coefficient(),
        remarks=remarks,
        tables=spectra.tables_used(),
    )


def _scaled_from_life_safety(site: Site, requirement: Requirement, files: SiteFiles) -> Demand:
    tables = requirement.tables
    code = site.code or ("ec8-type1" if site.zone else "ntc2018" if site.f0 else "opcm3274")
    spectra = _spectra(site, code, tables)
    if site.spectrum:
        spectrum = files.spectrum or _as_given(site.spectrum)
        ag = float(spectrum.ag)
    elif site.ag and site.f0 and site.tc_star:
        ag = site.ag
        spectrum = spectra.of_hazard(RockHazard(ag, site.f0, site.tc_star))
    else:
        # The reference acceleration is that of an ordinary building at life safety.
        ordinary = Requirement(tables).return_period("SLV")
        ag = _reference(site, files.hazard, tables) * requirement.over_reference("SLV", ordinary)
        spectrum = spectra.of_acceleration(ag)

    levels = {
        state: Level(
            spectrum.scaled(requirement.over_life_safety(state)),
            requirement.return_period(state),
            requirement.probability(state),
        )
        for state in (_STATES_2006 if requirement.category else ITALIAN_STATES)
    }
    remarks = files.remarks
    if site.spectrum and (site.soil or site.topography != "T1"):
        remarks += (say("Your spectrum is taken to include its soil and topography."),)
    demand = Demand(
        "it-2006" if requirement.category else "it-2011",
        levels,
        "power_law",
        years_of=power_law(ag, levels["SLV"].return_period),
        use_coefficient=requirement.use_coefficient(),
        importance_factor=site.importance_factor,
        remarks=(*remarks, POWER_LAW_REMARK),
        tables=() if site.spectrum else spectra.tables_used(),
    )
    if zone := site.zone:
        law = say("Return periods follow the law of the Greek zone (Spyrakos, eq. 1 to 3).")
        return replace(
            demand,
            basis="zone",
            years_of=lambda ag: zone_return_period(zone, ag, tables).years,
            remarks=(*remarks, law, *spectra.zone_remarks()),
            tables=(*demand.tables, tables[GREEK_ZONES]),
        )
    return demand


def _reference(site: Site, hazard: SiteHazard | None, tables: Tables) -> float:
    """The acceleration on rock at 475 years, in g."""
    if hazard is not None:
        return RockHazard.on_grid(hazard, REFERENCE_RETURN_PERIOD).ag
    return site.ag or zone_acceleration(str(site.zone), tables)


def _as_given(typed: SpectrumSpec) -> Spectrum:
    corners = typed.tb or 0, typed.tc or 0, typed.td or 0
    return Spectrum(typed.ag or 0, typed.soil_factor, typed.f0, *corners, say("As given"))
