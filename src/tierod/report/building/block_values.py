"""A block model's results as the plain values that `--json` prints."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from tierod.building.blocks.mechanism import Mechanism
from tierod.building.blocks.refinement import Trial
from tierod.building.blocks.results import BlockMechanism, BlockResult
from tierod.building.blocks.settlement import Sunk
from tierod.building.description.axes import Axes
from tierod.hazard.demand import Capacity

Values = dict[str, Any]
States = Callable[[Mapping[str, Capacity]], Values]


def block_values(result: BlockResult, capacities: States) -> Values | None:
    if result.model is None:
        return None
    standing = result.standing
    return {
        "count": int(result.model.is_block.sum()),
        "alpha0": result.alpha0,
        "stands": standing and standing.stands,
        "load_factor": standing and standing.load_factor,
        "geometric_factor": standing and standing.geometric_factor,
        "cases": [_case(case) for case in result.cases],
        "mechanisms": [_mechanism(own, result.axes, capacities) for own in result.mechanisms],
        "settlements": [_settlement(name, own) for name, own in result.settlements] or None,
    }


def _case(trial: Trial) -> Values:
    if trial.reason:
        return {"direction": trial.push.direction, "status": trial.reason}
    mechanism = trial.mechanism
    return {
        "direction": mechanism.direction,
        "status": "ok",
        "associative": mechanism.found.associative,
        "alpha0": mechanism.alpha0,
        "gap": max(own.found.solution.gap for own in trial.mechanisms),
        "change": trial.change,
        "cuts": [
            {"count": int(own.model.is_block.sum()), "alpha0": own.alpha0}
            for own in trial.mechanisms
        ],
    }


def _mechanism(own: BlockMechanism, axes: Axes, capacities: States) -> Values:
    mechanism, oscillator, collapse = own.mechanism, own.oscillator, own.oscillator.collapse
    contacts = mechanism.model.joints.contacts
    values = {
        "name": own.name,
        "form": own.form,
        "parts": list(dict.fromkeys(part.name for part, _ in mechanism.parts)),
        **_case(own.trial),
        "e_star": collapse.e_star,
        "a0": oscillator.a0,
        "d0": oscillator.d0,
        "weight": collapse.weight,
        "z": mechanism.z,
        "acceleration_factor": own.check.factor,
        "limit_states": capacities(own.capacities.chosen),
        "linear": capacities(own.capacities.linear),
        "nonlinear": capacities(own.capacities.nonlinear) or None,
        "curve": [
            [d, oscillator.acceleration(alpha)]
            for d, alpha in zip(collapse.displacements, collapse.multipliers, strict=True)
        ],
        "macro_elements": macro_elements(mechanism),
        "cracks": axes.in_space(contacts.centres[mechanism.motion.fractures]).round(2),
    }
    has_no_curve = len(collapse.displacements) == 1 and collapse.alpha0 > 0
    return values | dict.fromkeys(("d0", "nonlinear", "curve") if has_no_curve else ())


def macro_elements(mechanism: Mechanism) -> list[Values]:
    motion = mechanism.motion
    model, elements = motion.model, motion.macro_elements
    weights = -model.resultants(model.loads.forces)[:, 2]
    return [
        {
            "parts": list(dict.fromkeys(model.parts[i].name for i in model.part_of[own])),
            "blocks": int(own.sum()),
            "weight": float(weights[own].sum()),
            "share": float(mechanism.shares[own].sum()),
        }
        for own in (elements == number for number in np.unique(elements[elements >= 0]))
    ]


def _settlement(name: str, sunk: Sunk) -> Values:
    return {
        "name": name,
        "reaction": sunk.reaction,
        "least_reaction": sunk.least_reaction,
        "associative": sunk.associative,
        "multiplier": sunk.multiplier,
        "gap": sunk.gap,
    }
