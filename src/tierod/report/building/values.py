"""An assessment as the plain values that `--json` prints."""

from collections.abc import Mapping
from dataclasses import asdict
from math import isfinite
from typing import TYPE_CHECKING, Any

import numpy as np

from tierod.building.assessment import Assessment, DesignResult
from tierod.building.basis.church_form import FORM
from tierod.building.lv1.assess import Level1Result
from tierod.building.lv1.church import ChurchResult
from tierod.building.lv1.palace import PalaceResult
from tierod.building.lv1.tower import TowerResult
from tierod.building.lv2.assess import MechanismResult, VariantResult
from tierod.hazard.demand import Capacity, Demand
from tierod.report.building.classes import purpose_values, risk_class_values
from tierod.report.building.common import position
from tierod.report.building.fragility_values import dynamic_check_values, fragility_values
from tierod.report.building.gravity_values import gravity_values, static_values

if TYPE_CHECKING:
    from tierod.building.lv3.assess import FrameResult
    from tierod.building.lv3.n2 import Case

Values = dict[str, Any]


def plain(value: Any) -> Any:
    """JSON's own types, without the keys that do not apply."""
    if isinstance(value, Mapping):
        return {str(k): kept for k, v in value.items() if (kept := plain(v)) is not None}
    if isinstance(value, np.ndarray | np.generic):
        return plain(value.tolist())
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, float) and not isfinite(value):
        return None
    return str(value) if isinstance(value, str) else value


def assessment_values(assessment: Assessment) -> Values:
    demand = assessment.basis.demand
    site = {
        demand.name_of(state): {
            "return_period": level.return_period,
            **{
                n: float(getattr(level.spectrum, n))
                for n in ("ag", "soil_factor", "f0", "tb", "tc", "td", "pga")
            },
        }
        for state, level in demand.levels.items()
    }
    verdict, parts = assessment.verdict, assessment.parts
    return {
        "verdict": verdict.outcome,
        **(_summary(assessment.capacities, demand) if assessment.checks else {}),
        "failed": [{"part": c.part, "check": c.kind, "factor": c.factor} for c in verdict.failed],
        "checked": [
            {"part": part, "check": kind}
            for part, kind in dict.fromkeys((c.part, c.kind) for c in verdict.checks if c.is_made)
        ],
        "unchecked": [
            {"part": c.part, "check": c.kind, "reason": c.reason} for c in verdict.unchecked
        ],
        "waived": [{"part": c.part, "check": c.kind, "reason": w.reason} for c, w in verdict.waived]
        or None,
        "risk_class": assessment.risk_class and risk_class_values(assessment.risk_class),
        "weight": assessment.weight,
        "gravity": assessment.gravity and gravity_values(assessment.gravity),
        "static": static_values(assessment.static),
        "governing": assessment.governing().name if assessment.checks else None,
        "confidence_factor": assessment.basis.confidence_factor,
        "site": site,
        "masonry": {name: asdict(masonry) for name, masonry in assessment.basis.masonry.items()},
        "lv1": assessment.lv1 and _level1(assessment.lv1, demand),
        "parts": [{"name": part.name, "lv1": _level1(part.result, demand)} for part in parts]
        if len(parts) > 1 or assessment.building.parts
        else None,
        "lv2": [_mechanism(result, demand) for result in assessment.lv2] or None,
        "lv3": assessment.lv3 and _frame(assessment.lv3, demand),
        "fragility": fragility_values(assessment),
        "blocks": _blocks(assessment),
        "solid": _solid(assessment),
        "tuning": [asdict(tuning) for tuning in assessment.tunings] or None,
    }


def _blocks(assessment: Assessment) -> Values | None:
    if assessment.blocks is None:
        return None
    from tierod.report.building.block_values import block_values

    return block_values(assessment.blocks, lambda own: _states(own, assessment.basis.demand))


def _solid(assessment: Assessment) -> Values | None:
    if assessment.solid is None:
        return None
    from tierod.report.building.solid_values import solid_values

    return solid_values(assessment.solid)


def design_values(result: DesignResult) -> Values:
    ties = [
        {
            "name": name,
            "force": tie.force,
            "count": tie.bars.count,
            "diameter": tie.bars.diameter,
            "plate": tie.bars.plate,
            "steel": tie.steel,
            "punching": tie.punching,
            "crushing": tie.crushing,
        }
        for name, tie in result.ties.items()
    ]
    return {
        "name": result.design.name,
        **assessment_values(result.assessment),
        **(purpose_values(result.purpose) if result.purpose else {}),
        "invasiveness": result.invasiveness,
        "cost": result.cost,
        "ties": ties or None,
        "tie_schedule": [bar._asdict() for bar in result.schedule],
        "flags": [*result.flags, *result.notes],
    }


def _capacity(capacity: Capacity, demand: Demand) -> Values:
    return {
        "capacity": demand.reported(capacity),
        "safety_index": capacity.safety_index,
        "acceleration_factor": capacity.acceleration_factor,
        "return_period": capacity.return_period.years,
        "bound": capacity.return_period.bound,
        "nominal_life": capacity.nominal_life,
        "zeta_e": demand.zeta_e(capacity),
    }


def _states(capacities: Mapping[str, Capacity], demand: Demand) -> Values:
    return {demand.name_of(state): _capacity(c, demand) for state, c in capacities.items()}


def _summary(capacities: Mapping[str, Capacity], demand: Demand) -> Values:
    return {**_capacity(capacities["SLV"], demand), "limit_states": _states(capacities, demand)}


def _level1(result: Level1Result, demand: Demand) -> Values:
    values = _summary(result.capacities, demand)
    if isinstance(result, ChurchResult):
        return values | {
            "model": "church",
            "vulnerability_index": result.vulnerability_index,
            "damage_index": result.damage_index,
            "unweighted_damage_index": result.unweighted_damage_index,
            "worst": [score.number for score in result.worst],
            "mechanisms": [{**asdict(s), "name": FORM[s.number].key} for s in result.scores],
        }
    if isinstance(result, PalaceResult):
        storeys = [
            {
                **{
                    n: getattr(c, n)
                    for n in ("storey", "direction", "sigma0", "kappa", "e_star", "strength")
                },
                **{n: getattr(c.walls, n) for n in ("area", "tau_d", "mu", "beta")},
                **_capacity(c.capacity, demand),
            }
            for c in result.checks
        ]
        worst = result.governing
        return values | {
            "model": "palace",
            "q": result.q,
            "period": result.period,
            "weight": result.weight + result.palace.base_weight,
            "swaying_weight": result.weight,
            "storey": worst.storey,
            "direction": worst.direction,
            "storeys": storeys,
        }
    if isinstance(result, TowerResult):
        sections = [
            {
                "direction": c.direction,
                "z": c.z,
                "axial": c.axial,
                "moment": c.moment,
                **_capacity(c.capacity, demand),
            }
            for c in result.checks
        ]
        weakest = result.governing
        return values | {
            "model": "tower",
            "q": result.q,
            "period": result.periods[weakest.direction],
            "periods": result.periods,
            "weight": result.weight,
            "z": weakest.z,
            "direction": weakest.direction,
            "sections": sections,
        }
    return values | {
        "model": "qualitative",
        "vulnerability": result.vulnerability,
        "upper": _capacity(result.upper, demand),
    }


def _variant(result: VariantResult, demand: Demand) -> Values:
    values = {"label": result.variant.label, "stands": result.stands, **result.variant.values}
    if oscillator := result.oscillator:
        collapse = oscillator.collapse
        values |= {
            "alpha0": collapse.alpha0,
            "e_star": collapse.e_star,
            "a0": oscillator.a0,
            "d0": oscillator.d0,
            "weight": collapse.weight,
            "hinge_setback": result.variant.setback,
        }
    elif not result.stands:
        values |= {"alpha0": 0.0, "a0": 0.0}
    return values | _capacity(result.capacities["SLV"], demand)


def _mechanism(result: MechanismResult, demand: Demand) -> Values:
    worst, oscillator = result.governing, result.governing.oscillator
    return {
        "name": result.mechanism.name,
        "kind": result.mechanism.kind,
        "wall": result.mechanism.wall,
        **_variant(worst, demand),
        "check": worst.check,
        "limit_states": _states(result.capacities, demand),
        "linear": _states(worst.linear, demand),
        "nonlinear": _states(worst.nonlinear, demand) or None,
        "curve": oscillator
        and [
            [d, oscillator.acceleration(alpha)]
            for d, alpha in zip(
                oscillator.collapse.displacements, oscillator.collapse.multipliers, strict=True
            )
        ],
        "thrust_lines": worst.variant.thrust_lines or None,
        "variants": [_variant(variant, demand) for variant in result.variants],
        "near_fault": [{"name": name, **factors} for name, factors in result.others.items()]
        or None,
        "performance": result.performance and asdict(result.performance),
        "rocking": [
            {"record": r.name, "peak_rotation": r.peak, "limit": r.limit, "overturns": r.overturns}
            for r in result.rocked
        ]
        or None,
    }


def _case(case: "Case", demand: Demand) -> Values:
    pushover, loading = case.pushover, case.pushover.loading
    values = {
        "direction": loading.direction,
        "pattern": loading.pattern,
        "eccentricity": loading.eccentricity,
        "ended": pushover.ended,
        "curve": pushover.curve,
    }
    if bilinear := case.bilinear:
        values |= {
            "peak_shear": pushover.peak_shear,
            "du": bilinear.gamma * bilinear.du,
            "dmax": bilinear.demand(demand.spectrum),
            "q_star": bilinear.q_star(demand.spectrum),
            "alpha": case.capacities["SLV"].acceleration_factor,
            "period": bilinear.period,
            "ay": bilinear.ay,
            "gamma": bilinear.gamma,
            "limit_states": _states(case.capacities, demand),
        }
    return values


def _frame(result: "FrameResult", demand: Demand) -> Values:
    from tierod.report.building.member_values import member_values

    modes = zip(result.modes.periods, result.modes.shares, strict=True)
    histories = [
        {"record": h.motion.name, "scale": h.motion.scale, "ended": h.ended}
        | (
            {}
            if h.ended == "no_convergence"
            else {
                "peak_displacement": np.abs(h.displacements).max(axis=0),
                "peak_shear": np.abs(h.shears).max(axis=0),
                "peak_drift": h.peak_drift,
                "walls": [{"name": n, "peak_displacement": d} for n, d in h.wall_sways.items()],
            }
        )
        for h in result.histories
    ]
    return {
        **_summary(result.capacities, demand),
        "alpha": result.capacities["SLV"].acceleration_factor,
        "weight": result.frame.weight,
        "panel": result.spec.panel,
        "members": len(result.frame.members),
        "modes": [{"period": period, "mass_x": x, "mass_y": y} for period, (x, y) in modes],
        "linear": [
            {
                "method": c.method,
                "base_shear": c.base_shear,
                "acceleration_factor": c.acceleration_factor,
                "pier": result.frame.place_of(c.pier),
            }
            for c in result.linear
        ],
        "cases": [_case(case, demand) for case in result.cases],
        "weakest_cases": {
            axis: position(result.cases, case)[0] for axis, case in result.weakest.items()
        },
        "member_results": member_values(result),
        "walls": [
            {"name": name, "cases": [_case(c, demand) for c in cases]}
            for name, cases in result.walls.items()
        ]
        or None,
        "time_history": histories or None,
        "time_history_check": result.dynamic and dynamic_check_values(result.dynamic),
    }
