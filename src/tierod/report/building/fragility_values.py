"""What the records say of a frame, as plain values, and its fragility curves as NRML."""

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

from tierod.building.assessment import Assessment
from tierod.core.arrays import Floats
from tierod.core.errors import InputError
from tierod.core.phrases import joined, say
from tierod.core.version import VERSION
from tierod.report.building.assessed import AssessedProject

if TYPE_CHECKING:
    from tierod.building.lv3.dynamic_check import DynamicCheck
    from tierod.building.lv3.fragility import Fragility, Trace

SCOPE = say(
    "The fragility curves hold the walls' response in their own plane, and the scatter from record "
    "to record, and nothing else. Local mechanisms, and the doubt of the materials, the model and "
    "the limit states, are not in them."
)
_MOST_NAMED = 3


def fragility_of(assessment: Assessment) -> "Fragility | None":
    return assessment.lv3.fragility if assessment.lv3 else None


def taxonomy_of(assessment: Assessment) -> str:
    spec = assessment.building.frame_options.incremental
    return (spec and spec.taxonomy) or _identifier(assessment.building.name) or "building"


def _identifier(name: str) -> str:
    from tierod.formats.text import plain

    return "_".join(re.findall("[a-z0-9]+", plain(name)))[:60]


def weaker_mechanisms(assessment: Assessment, fragility: "Fragility") -> list[tuple[str, float]]:
    """Those that reach life safety under the frame's median, with that intensity in g."""
    curve = fragility.curves.get("SLV")
    median = curve.median if curve else fragility.search.highest
    found = (
        (result.mechanism.name, fragility.measure.of_spectrum(result.capacities["SLV"].spectrum))
        for result in assessment.lv2
    )
    weaker = [(name, own) for name, own in found if own is not None and own < median]
    return sorted(weaker, key=lambda pair: pair[1])


def caveats(assessment: Assessment) -> Iterator[str]:
    """What the curves leave out."""
    if (fragility := fragility_of(assessment)) is None or not fragility.curves:
        return
    yield SCOPE
    if not assessment.lv2:
        yield say("No local mechanism was checked, and one may come well before these curves.")
    elif weaker := weaker_mechanisms(assessment, fragility):
        yield say(
            "The curves flatter the building: {count} of its {all} local mechanisms reach life "
            "safety under the frame's median. The weakest, in {measure}: {names}.",
            count=len(weaker),
            all=len(assessment.lv2),
            measure=fragility.measure.name,
            names=joined(
                (say("{name}, at {value:.3f} g", name=n, value=v) for n, v in weaker[:_MOST_NAMED]),
                "; ",
            ),
        )


def _by_direction(values: Floats) -> dict[str, float]:
    from tierod.building.lv3.dynamic_check import DIRECTIONS

    return dict(zip(DIRECTIONS, values.tolist(), strict=True))


def dynamic_check_values(check: "DynamicCheck") -> dict[str, Any]:
    return {
        "rule": "mean" if check.is_mean else "worst",
        "demand": _by_direction(np.where(np.isinf(check.capacities), np.nan, check.demands)),
        "capacity": _by_direction(check.capacities),
        "spectrum": [vars(own) for own in check.compatibility],
        "shortfalls": check.shortfalls,
    }


def site_chance(assessment: Assessment, state: str) -> tuple[float | None, float | None]:
    """The intensity in g of the site's earthquake for a state, and the chance of reaching it."""
    fragility, level = fragility_of(assessment), assessment.basis.demand.levels.get(state)
    intensity = fragility.measure.of_spectrum(level.spectrum) if fragility and level else None
    if fragility is None or intensity is None or state not in fragility.curves:
        return intensity, None
    return intensity, float(fragility.exceedance(intensity)[state])


def pushover_intensity(assessment: Assessment, state: str) -> float | None:
    """That in g at which the weakest pushover reaches the state, by the N2 method."""
    frame = assessment.lv3
    if not (frame and frame.fragility and state in frame.capacities):
        return None
    return frame.fragility.measure.of_spectrum(frame.capacities[state].spectrum)


def fragility_values(assessment: Assessment) -> dict[str, Any] | None:
    if (fragility := fragility_of(assessment)) is None:
        return None
    return {
        "taxonomy": taxonomy_of(assessment),
        "measure": fragility.measure.name,
        "component": fragility.measure.component,
        **vars(fragility.search),
        "limit_states": {s: _state_values(assessment, fragility, s) for s in fragility.limits},
        "records": [_trace_values(trace) for trace in fragility.traces],
        "weaker_mechanisms": [
            {"name": name, "intensity": intensity}
            for name, intensity in weaker_mechanisms(assessment, fragility)
        ],
        "caveats": [*caveats(assessment), *fragility.warnings],
    }


def _state_values(assessment: Assessment, fragility: "Fragility", state: str) -> dict[str, Any]:
    intensity, chance = site_chance(assessment, state)
    return {
        **(vars(fragility.curves[state]) if state in fragility.curves else {}),
        "reason": fragility.refusals.get(state),
        "censored": fragility.count(state, "not_reached"),
        "unconverged": fragility.count(state, "no_convergence"),
        "displacement": _by_direction(fragility.limits[state]),
        "pushover_intensity": pushover_intensity(assessment, state),
        "site_intensity": intensity,
        "site_probability": chance,
    }


def _trace_values(trace: "Trace") -> dict[str, Any]:
    runs = [
        {"intensity": run.intensity, "ended": run.ended}
        | (
            {}
            if run.ended == "no_convergence"
            else {"peak_displacement": _by_direction(run.peaks), "peak_drift": run.peak_drift}
        )
        for run in trace.runs
    ]
    return {
        "record": trace.name,
        "recorded_intensity": trace.recorded,
        "limit_states": {
            state: {"intensity": own.intensity, "cause": own.cause}
            for state, own in trace.thresholds.items()
        },
        "runs": runs,
    }


def named_states(assessed: AssessedProject) -> dict[str, Assessment]:
    """The building as it stands, and under each design, by the taxonomy of its curves."""
    taxonomy = taxonomy_of(assessed.standing)
    found = {taxonomy: assessed.standing}
    for number, design in enumerate(assessed.designs, 1):
        name = f"{taxonomy}+{_identifier(design.design.name) or number}"
        found[f"{name}+{number}" if name in found else name] = design.assessment
    return found


def fragility_nrml(assessed: AssessedProject) -> str:
    """As tables, since lognormals of unlike dispersion would cross."""
    from tierod.building.lv3.intensity_search import STATES
    from tierod.formats.openquake.nrml import fragility_model, nrml
    from tierod.report.language import language
    from tierod.territory.fragility import Discrete

    if not assessed.building.frame_options.incremental:
        raise InputError(
            "An .xml file holds the building's fragility curves, and this building has none. "
            "Give it `records`, and `incremental: true` under `lv3`."
        )
    functions, notes = {}, [f"Incremental dynamic analysis by tierod {VERSION}.", SCOPE]
    for taxonomy, assessment in named_states(assessed).items():
        fragility = fragility_of(assessment)
        if fragility is None:
            raise InputError(f"{taxonomy} has no fragility curves, since its frame has no result.")
        for reason in fragility.refusals.values():
            raise InputError(f"The curves of {taxonomy} cannot be written. {reason}")
        levels = fragility.levels()
        chances = np.array(list(fragility.exceedance(levels).values()))
        functions[taxonomy] = Discrete(fragility.measure.name, levels, chances, 0)
        fits = (f"{s} {c.median:.4g} g, {c.dispersion:.3f}" for s, c in fragility.curves.items())
        notes.append(f"Medians and dispersions of {taxonomy}: {'; '.join(fits)}.")
        notes += [line for line in (*caveats(assessment), *fragility.warnings) if line != SCOPE]
    # The language turns control characters in users' names into spaces.
    return nrml(fragility_model(language("en")(joined(notes, " ")), STATES, functions))
