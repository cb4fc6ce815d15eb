"""Words and tables that several sections of the report use."""

from collections.abc import Iterable, Mapping, Sequence

from tierod.building.basis.basis import Basis
from tierod.building.interventions.catalogue import CATALOGUE
from tierod.building.interventions.intervention import Intervention
from tierod.core.phrases import fixed, formula, joined, say
from tierod.hazard.demand import Capacity, Demand
from tierod.report.documents.blocks import Grid

Step = tuple[str, str, str]
"""What is worked out, the formula with its numbers, and the clause."""

LIMIT_STATE, FACTOR = say("Limit state"), formula("f~a~")


DIRECTIVE = say("Directive 2011")
STANDING = say("As it stands")
_SIZES = {
    "factor": say("factor {value:g}", value=0),
    "target": say("sized for {value:g}", value=0),
    "force": say("{value:g} kN/m", value=0),
    "angle": say("wedges of {value:g}°", value=0),
    "share": say("{value:.0%} less", value=0),
    "depth": say("depth {value:g} m", value=0),
    "width": say("width {value:g} m", value=0),
    "added_load": say("{value:+g} kN/m²", value=0),
    "use_class": say("class {value}", value=""),
}


def steps(rows: Iterable[Step]) -> Grid:
    return Grid((say("Quantity"), say("Calculation"), say("Source")), list(rows), (0, 1, 2))


def guidelines(equation: str) -> str:
    return say("Guidelines, eq. {number}", number=equation)


def years(value: float, capacity: Capacity) -> str:
    sign = {"under": "< ", "over": "> ", None: ""}[capacity.return_period.bound]
    return formula("{sign}{value}", sign=sign, value=fixed(value, 0 if value >= 10 else 1))


def capacity_headings(demand: Demand) -> list[str]:
    has_index = demand.basis == "grid" or demand.rules == "it-2006"
    return [
        say("Capacity (g)"),
        say("Demand (g)"),
        FACTOR,
        *[formula("I~S~")] * has_index,
        say("T~R~ (years)"),
        say("V~N~ (years)"),
    ]


def capacity_cells(capacity: Capacity, demand: Demand) -> list[str]:
    wanted = demand.levels[capacity.state].spectrum
    return [
        fixed(demand.reported(capacity), 3),
        fixed(float(wanted.pga if demand.rules == "it-2006" else wanted.ag), 3),
        fixed(capacity.acceleration_factor),
        *([] if capacity.safety_index is None else [fixed(capacity.safety_index)]),
        years(capacity.return_period.years, capacity),
        years(capacity.nominal_life, capacity),
    ]


def capacity_grid(capacities: Mapping[str, Capacity], demand: Demand) -> Grid:
    rows = [
        [demand.name_of(s), *capacity_cells(capacities[s], demand)]
        for s in demand.levels
        if s in capacities
    ]
    return Grid([LIMIT_STATE, *capacity_headings(demand)], rows)


def closing_steps(capacity: Capacity, demand: Demand) -> list[Step]:
    """From the spectrum at which a check is just met to the figures of the verdict."""
    level = demand.levels[capacity.state]
    figures = {
        "a": capacity.on_rock,
        "wanted": float(level.spectrum.ag),
        "f": capacity.acceleration_factor,
    }
    if demand.rules == "it-2006":
        index = formula(
            "I~S~ = a~SLU~ / (γ~I~ S a~g~) = {a:.3f} / {b:.3f} = {f:.2f}",
            a=capacity.at_surface,
            b=float(level.spectrum.pga),
            f=figures["f"],
        )
        return [(say("Safety index"), index, guidelines("5.1"))]
    rows: list[Step] = [
        (
            say("Acceleration factor"),
            formula("f~a~ = a~SLV~ / a~g~ = {a:.3f} / {wanted:.3f} = {f:.2f}", **figures),
            DIRECTIVE,
        )
    ]
    if capacity.safety_index is not None:
        ratio = formula(
            "I~S~ = T~SLV~ / T~R~ = {t} / {wanted:,.0f} = {index:.2f}",
            t=years(capacity.return_period.years, capacity),
            wanted=level.return_period,
            index=capacity.safety_index,
        )
        rows.append((say("Safety index"), ratio, DIRECTIVE))
    return rows


def position(items: Sequence[object], wanted: object) -> list[int]:
    return [i for i, item in enumerate(items) if item is wanted]


def described(intervention: Intervention) -> str:
    parts = [
        say(known.template, value=value)
        for name, known in _SIZES.items()
        if (value := getattr(intervention, name, None))
    ]
    if tie := getattr(intervention, "tie", None):
        parts.append(
            formula("{force:g} kN", force=tie.force)
            if tie.diameter is None
            else formula("{count} Ø {mm:g} mm", count=tie.count, mm=1000 * tie.diameter)
        )
    places = [
        *getattr(intervention, "walls", ()),
        *getattr(intervention, "along", ()),
        *map(str, getattr(intervention, "mechanisms", ())),
    ]
    return joined(
        [CATALOGUE[intervention.kind].name, *([joined(places)] if places else []), *parts], " · "
    )


def ground_step(spectral: float, ground: float, period: float, basis: Basis) -> Step:
    written = formula(
        "a~{state}~ = S~e~ / C({period:.2f} s) = {spectral:.3f} / {gain:.3f} = {ground:.3f} g",
        state=basis.demand.name_of("SLV"),
        period=period,
        spectral=spectral,
        gain=spectral / ground if ground else 0,
        ground=ground,
    )
    return say("Capacity"), written, say("C is the spectrum's ordinate over the ground's")
