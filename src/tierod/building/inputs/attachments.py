"""From a building and the files that it names to the context of its checks."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from typing import TYPE_CHECKING

import numpy as np

from tierod.building.basis.basis import Basis, GroundMotion
from tierod.building.basis.frequencies import Tuning
from tierod.building.description.imported import ImportedModel
from tierod.building.inputs.building import Building
from tierod.core.errors import InputError
from tierod.core.phrases import say
from tierod.core.progress import Mapper, Progress, silent
from tierod.core.tables import PUBLISHED, Tables
from tierod.hazard import codes, limit_states, near_fault
from tierod.hazard.codes import Ground
from tierod.hazard.demand import POWER_LAW_REMARK, Demand, Level, power_law
from tierod.hazard.grid import LONGEST, SHORTEST, SiteHazard
from tierod.hazard.ground_type import GROUND_TYPES
from tierod.hazard.life import zone_return_period
from tierod.hazard.limit_states import HAZARD_SLOPE, REFERENCE_RETURN_PERIOD
from tierod.hazard.records import Record, scale_to
from tierod.hazard.site import RecordSpec, Site
from tierod.hazard.spectrum import Spectrum

if TYPE_CHECKING:
    from tierod.building.solid.mesh import Mesh

_FITTED_PERIODS = (0.1, 2.0)


@dataclass(frozen=True)
class Attachments:
    """What a building file refers to, already read."""

    hazard: SiteHazard | None = None
    spectrum: Spectrum | None = None
    records: Mapping[str, Record] = field(default_factory=dict)
    imported: ImportedModel | None = None
    remarks: tuple[str, ...] = ()
    tables: Tables = PUBLISHED
    mapper: Mapper = map
    progress: Progress = silent
    mesh: "Mesh | None" = None
    spectra: Mapping[str, Spectrum] = field(default_factory=dict)
    tuning: Tuning | None = None
    """Of the frame or the tower, as the building stands; designs keep it."""
    solid_tuning: Tuning | None = None


def basis_of(building: Building, attachments: Attachments, in_full: bool = True) -> Basis:
    """Unless `in_full`, without the records and the near-fault spectra."""
    tables, demand = attachments.tables, demand_of(building, attachments)
    masonry = {}
    for name, spec in building.masonry.items():
        try:
            masonry[name] = spec.properties(tables)
        except InputError as error:
            raise InputError(f'Masonry "{name}": {error}') from None
    if tuning := attachments.tuning:
        k = tuning.factor
        masonry = {name: replace(m, e=k * m.e, g=k * m.g) for name, m in masonry.items()}
    if in_full and building.site.near_fault:
        demand = _with_pulses(demand, building.site, tables)
    return Basis(
        demand,
        building.confidence(tables),
        masonry,
        building.edition,
        tables,
        tuple(_motion(spec, attachments, demand) for spec in building.records if in_full),
        attachments.imported,
        attachments.mapper,
        attachments.progress,
    )


def demand_of(building: Building, attachments: Attachments) -> Demand:
    site, tables = building.site, attachments.tables
    ground = Ground.named(site.soil or "A", site.topography, site.relative_height)
    years, chances = _return_periods(building, tables)
    use = (
        1
        if building.rules == "it-2006"
        else limit_states.use_coefficient(building.use_class, tables)
    )
    if attachments.hazard is not None and building.rules == "it-2011":
        at = _on_grid(attachments.hazard, ground, tables)
        held = {state: float(np.clip(t, SHORTEST, LONGEST)) for state, t in years.items()}
        levels = {state: Level(at(t), t, chances[state]) for state, t in held.items()}
        used = codes.tables_of("ntc2018", tables)
        return Demand(
            building.rules, levels, "grid", at, None, use, 1, {}, attachments.remarks, used
        )

    code = site.code or ("ec8-type1" if site.zone else "ntc2018" if site.f0 else "opcm3274")
    used = () if site.spectrum else codes.tables_of(code, tables)
    spectrum, known = _life_safety(building, attachments, code, ground, years["SLV"])
    levels = {
        state: Level(spectrum.scaled(_share(building, state, years)), t, chances[state])
        for state, t in years.items()
    }
    remarks = attachments.remarks
    if site.spectrum and (site.soil or site.topography != "T1"):
        remarks += (say("Your spectrum is taken to include its soil and topography."),)
    demand = Demand(
        building.rules,
        levels,
        "power_law",
        None,
        power_law(*known),
        use,
        site.importance_factor,
        {},
        (*remarks, POWER_LAW_REMARK),
        used,
    )
    if zone := site.zone:
        return replace(
            demand,
            basis="zone",
            years_of=lambda ag: zone_return_period(zone, ag, tables).years,
            remarks=(
                *remarks,
                say("Return periods follow the law of the Greek zone (Spyrakos, eq. 1 to 3)."),
            ),
            tables=(*used, tables[codes.GREEK_ZONES]),
        )
    return demand


def _return_periods(
    building: Building, tables: Tables
) -> tuple[dict[str, float], dict[str, float]]:
    """Each limit state's, and the probability from which its nominal life follows."""
    if building.rules == "it-2011":
        years = {
            state: limit_states.demand_return_period(
                state,
                building.nominal_life,
                building.use_class,
                building.inspections,
                tables=tables,
            )
            for state in limit_states.ITALIAN_STATES
        }
    else:
        category = building.importance or "elevated", building.use or "frequent"
        damage, ultimate = (
            limit_states.return_period_2006(s, *category, tables) for s in limit_states.STATES_2006
        )
        years = {"SLD": damage, "SLV": ultimate, "SLA": damage * building.inspections}
        life = limit_states.REFERENCE_YEARS
        return years, {
            s: 1 - float(np.exp(-life / years["SLD" if s == "SLA" else s])) for s in years
        }
    return years, {state: limit_states.probability_of(state, tables) for state in years}


def _share(building: Building, state: str, years: Mapping[str, float]) -> float:
    """A limit state's acceleration over that of life safety, where no hazard curve gives it."""
    if building.rules == "it-2006" and state != "SLV":
        return float(
            (years[state] / years["SLD"]) ** (1 / HAZARD_SLOPE) / limit_states.SLU_OVER_SLD
        )
    return float((years[state] / years["SLV"]) ** (1 / HAZARD_SLOPE))


def _on_grid(hazard: SiteHazard, ground: Ground, tables: Tables) -> Callable[[float], Spectrum]:
    @cache
    def at(years: float) -> Spectrum:
        ag, f0, tc_star = (float(values[0]) for values in hazard.at(years))
        return codes.ntc_spectrum(ag, f0, tc_star, ground, tables=tables)

    return at


def _life_safety(
    building: Building, attachments: Attachments, code: str, ground: Ground, years: float
) -> tuple[Spectrum, tuple[float, float]]:
    """Its spectrum, and one acceleration on rock with its return period."""
    site, tables = building.site, attachments.tables
    if typed := site.spectrum:
        spectrum = attachments.spectrum or Spectrum(
            typed.ag or 0,
            typed.soil_factor,
            typed.f0,
            typed.tb or 0,
            typed.tc or 0,
            typed.td or 0,
            say("As given"),
        )
        return spectrum, (float(spectrum.ag), years)
    if site.ag and site.f0 and site.tc_star:
        spectrum = codes.ntc_spectrum(
            site.ag * site.importance_factor, site.f0, site.tc_star, ground, tables=tables
        )
        return spectrum, (site.ag, years)
    if attachments.hazard is not None:
        reference = float(attachments.hazard.at(REFERENCE_RETURN_PERIOD)[0][0])
    else:
        reference = site.ag or tables[codes.GREEK_ZONES].cell(str(site.zone))
    usual = limit_states.demand_return_period("SLV", tables=tables)
    factor = (years / usual) ** (1 / HAZARD_SLOPE)
    if building.importance and building.use:
        factor = limit_states.importance_factor(building.importance, building.use, tables)
    ag = reference * factor * site.importance_factor
    known = (reference * factor, years)
    return codes.fixed_shape_spectrum(code, ag, ground, tables), known


def _with_pulses(demand: Demand, site: Site, tables: Tables) -> Demand:
    fault = site.near_fault
    assert fault is not None
    period = fault.pulse_period or near_fault.median_pulse_period(fault.magnitude, tables)
    bases = {
        say(
            "With a pulse, M {magnitude:g} at {distance:g} km",
            magnitude=fault.magnitude,
            distance=km,
        ): near_fault.predicted_base(
            fault.magnitude,
            km,
            tables[GROUND_TYPES].cell(site.soil or "A", "typical_vs30"),
            fault.fault,
        )
        for km in fault.distances
    } or {
        say("With a pulse, M {magnitude:g}", magnitude=fault.magnitude): near_fault.Base.of(
            demand.spectrum
        )
    }
    others: dict[str, Spectrum] = {
        name: near_fault.with_pulse(base, period, fault.pulse_period is None, 0, name, tables)
        for name, base in bases.items()
    }
    return replace(demand, others=others, tables=(*demand.tables, tables[near_fault.PULSE]))


def _motion(spec: RecordSpec, attachments: Attachments, demand: Demand) -> GroundMotion:
    """Two components share the geometric mean of the factors that each would need."""
    records = [attachments.records[name] if name else None for name in (spec.x, spec.y)]
    scale = spec.scale
    if isinstance(scale, str):
        factors = [scale_to(r, demand.spectrum, *_FITTED_PERIODS).factor for r in records if r]
        scale = float(np.exp(np.log(factors).mean()))
    x, y = (record.scaled(scale) if record else None for record in records)
    return GroundMotion(", ".join(record.name for record in records if record), x, y, scale)
