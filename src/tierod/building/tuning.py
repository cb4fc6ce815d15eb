"""Tuning a frame or a tower to measured frequencies. A solid model tunes itself."""

from dataclasses import replace

import numpy as np

from tierod.building.context import Context
from tierod.building.fabric import Fabric
from tierod.building.lv1.tower import Tower, assess_tower
from tierod.building.lv3.plan import plan_of
from tierod.building.lv3.spec import FrameSpec
from tierod.building.measured import Measured, Tuning, tune
from tierod.building.resources import Resources, context_of
from tierod.core.arrays import floats
from tierod.core.errors import InputError

_ROUNDS = 40


def tuned(fabric: Fabric, resources: Resources) -> Resources:
    """Ambient vibration cracks nothing, so the model is tuned with its whole stiffness."""
    frame, tower = fabric.lv3, fabric.lv1 and fabric.lv1.tower
    if frame and frame.walls:
        return replace(resources, tuning=_of_frame(fabric, frame.changed(stiffness=1), resources))
    if tower and not (tower.period or tower.measured_period):
        context = context_of(fabric, resources, False)
        return replace(resources, tuning=_of_tower(tower, fabric.frequencies, context))
    if not fabric.solid:
        raise InputError(
            "frequencies: there is no model to tune. It takes a solid, the walls of lv3, or a "
            "tower whose period is not stated."
        )
    return resources


def _of_tower(tower: Tower, measured: tuple[Measured, ...], context: Context) -> Tuning:
    """The cantilever has one mode each way, so only the lowest two frequencies count."""
    periods = assess_tower(tower.changed(stiffness=1), context).periods
    frequencies = 1 / floats([periods["x"], periods["y"]])
    order, lowest = np.argsort(frequencies), sorted(measured, key=lambda one: one.frequency)[:2]
    return tune("tower", lowest, frequencies[order], np.eye(2)[order])


def _of_frame(fabric: Fabric, frame: FrameSpec, resources: Resources) -> Tuning:
    """Floors and beams keep their moduli, so the factor is found by repetition."""
    from tierod.building.lv3.linear import Elastic
    from tierod.building.lv3.mesh import build_frame

    def step(so_far: Tuning | None) -> Tuning:
        context = context_of(fabric, replace(resources, tuning=so_far), False)
        modes = Elastic(build_frame(plan_of(frame), context)).modes
        return tune("frame", fabric.frequencies, 1 / modes.periods, modes.shares)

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
