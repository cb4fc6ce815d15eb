"""Tuning a frame or a tower to measured frequencies. A solid model tunes itself."""

from dataclasses import replace

import numpy as np

from tierod.building.basis.basis import Basis
from tierod.building.basis.frequencies import Measured, Tuning, tune
from tierod.building.inputs.attachments import Attachments, basis_of, gravity_of
from tierod.building.inputs.building import Building
from tierod.building.lv1.tower import Tower, assess_tower
from tierod.core.arrays import floats
from tierod.core.errors import InputError

_ROUNDS = 40


def tuned(building: Building, attachments: Attachments) -> Attachments:
    """Ambient vibration cracks nothing, so the model is tuned with its whole stiffness."""
    tower = next((model.tower for model in building.models if model.tower), None)
    if building.walls and building.has_frame:
        return replace(attachments, tuning=_of_frame(building, attachments))
    if tower and not (tower.period or tower.measured_period):
        basis = basis_of(building, attachments, False)
        return replace(attachments, tuning=_of_tower(tower, building.frequencies, basis))
    if not building.solid:
        raise InputError(
            "frequencies: there is no model to tune. It takes a solid, walls and floors, or a "
            "tower whose period is not stated."
        )
    return attachments


def _of_tower(tower: Tower, measured: tuple[Measured, ...], basis: Basis) -> Tuning:
    """The cantilever has one mode each way, so only the lowest two frequencies count."""
    periods = assess_tower(tower.changed(stiffness=1), basis).periods
    frequencies = 1 / floats([periods["x"], periods["y"]])
    order, lowest = np.argsort(frequencies), sorted(measured, key=lambda one: one.frequency)[:2]
    return tune("tower", lowest, frequencies[order], np.eye(2)[order])


def _of_frame(building: Building, attachments: Attachments) -> Tuning:
    """Floors and beams keep their moduli, so the factor is found by repetition."""
    from tierod.building.lv3.idealisation import build_frame
    from tierod.building.lv3.linear import Elastic

    def step(so_far: Tuning | None) -> Tuning:
        basis = basis_of(building, replace(attachments, tuning=so_far), False)
        gravity = gravity_of(building, basis)
        assert gravity is not None
        modes = Elastic(
            build_frame(gravity, building.frame_options.changed(stiffness=1), basis)
        ).modes
        return tune("frame", building.frequencies, 1 / modes.periods, modes.shares)

    found = first = step(None)
    for _ in range(_ROUNDS):
        further = step(found)
        if abs(further.factor - 1) < 1e-4:
            pairs = zip(further.matches, first.matches, strict=True)
            matches = (replace(now, before=was.before, after=now.before) for now, was in pairs)
            return replace(found, matches=tuple(matches))
        found = replace(found, factor=found.factor * further.factor)
        if not 0.02 < found.factor < 50:
            break
    raise InputError(
        "frequencies: tuning the frame did not converge. The paired modes may depend on the "
        "floors more than on the masonry; give each frequency its `mode`."
    )
