"""What a design does that its engineer may not intend."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from tierod.building.basis.check import Check
from tierod.building.lv2.assess import MechanismResult
from tierod.core.phrases import say

LITTLE_GAIN, LOSS = 1.1, 0.98
OVERSTRENGTH = 2
"""A part raised to this many times what the whole building or the site needs."""


_BYSTANDERS = ("corner", "vertical_bending")
"""They gain from works that are meant for something else."""


class State(NamedTuple):
    checks: Sequence[Check]
    governing: Check
    lv2: Sequence[MechanismResult]


def flags_of(standing: State, after: State) -> list[str]:
    was, now = standing.governing, after.governing
    flags: list[str] = []
    if LOSS * was.factor <= now.factor < LITTLE_GAIN * was.factor or not now.factor:
        flags.append(
            say(
                "It gains little: the building goes from {before:.2f} to {after:.2f}, and "
                "{name} governs.",
                before=was.factor,
                after=now.factor,
                name=now.name,
            )
        )
    earlier = {(check.level, check.name): check.factor for check in standing.checks}
    for check in after.checks:
        before = earlier.get((check.level, check.name), check.factor)
        figures = {"name": check.name, "before": before, "after": check.factor}
        if check.factor < LOSS * before:
            flags.append(say("It makes {name} worse: from {before:.2f} to {after:.2f}.", **figures))
        elif check.kind not in _BYSTANDERS and check.factor > max(
            LITTLE_GAIN * before, OVERSTRENGTH * max(now.factor, 0.75)
        ):
            flags.append(
                say(
                    "It strengthens {name} far beyond the rest: from {before:.2f} to {after:.2f}.",
                    **figures,
                )
            )
    return [*flags, *_brittle(standing, after)]


def _brittle(standing: State, after: State) -> Iterator[str]:
    """Ties that break early raise the linear check and lower the nonlinear one."""
    was, now = (
        {
            m.mechanism.name: min(v.nonlinear["SLV"].acceleration_factor for v in m.variants)
            for m in state.lv2
            if all(v.nonlinear for v in m.variants)
        }
        for state in (standing, after)
    )
    for name, before in was.items():
        if now.get(name, before) < min(LOSS * before, 1):
            yield say(
                "The nonlinear check of {name} falls from {before:.2f} to {after:.2f}. Longer or "
                "more ductile ties would break later.",
                name=name,
                before=before,
                after=now[name],
            )
