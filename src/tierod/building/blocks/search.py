"""The mechanisms of one direction in the first cut: the weakest, the next, and those higher up."""

from dataclasses import dataclass

import numpy as np

from tierod.building.blocks.focus import Collapsed, Focus
from tierod.building.blocks.model import BlockModel
from tierod.building.blocks.motion import Motion
from tierod.building.blocks.programme import Falls, Locked
from tierod.building.blocks.spec import vector_of
from tierod.core.arrays import Bools, Floats
from tierod.core.errors import NoEquilibriumError
from tierod.core.phrases import say

_OUT_OF_REACH = 2.0
_OVERSTATED, _MOST_TURNS = 1.7, 5
"""Associative friction picks each mechanism, and may overstate one that slides by this factor.

So the holding goes on while the next could still turn out to be the weakest.
"""


@dataclass(frozen=True)
class Push:
    """One question to the solver."""

    direction: str
    held: Bools
    """The bodies whose inertia is taken by props."""
    fixed: Bools
    near: Bools | None = None


def pushed(model: BlockModel, push: Push, most: float = np.inf) -> Collapsed | str | None:
    """The reason, where there is no result; None where nothing moves under `most`."""
    model = model.held(push.held)
    live = model.resultants(model.loads.pushed(vector_of(push.direction)))
    try:
        return Focus(model, live, push.fixed).collapse(push.near, most)
    except Locked:
        return None
    except Falls:
        return say("In these blocks it does not stand under its own weight.")
    except NoEquilibriumError as error:
        return error.message


def below(model: BlockModel, heights: Floats | None) -> Bools:
    """The blocks under a height of their own part."""
    if heights is None:
        return np.zeros(len(model), bool)
    return np.asarray(model.is_block & (model.centres[:, 2] < heights[model.part_of]))


def searched(
    model: BlockModel, heights: Floats, task: tuple[str, int]
) -> list[tuple[Push, Floats | None, Collapsed | str]]:
    """For a direction and how many to hold in turn. Each comes with where it is fixed."""
    (direction, count), nothing = task, np.zeros(len(model), bool)
    results: list[tuple[Push, Floats | None, Collapsed | str]] = []
    held, moved, least = nothing, list[Bools](), np.inf
    for turn in range(max(count, _MOST_TURNS)):
        most = np.inf if not turn else _OUT_OF_REACH if turn < count else _OVERSTATED * least
        found = pushed(model, push := Push(direction, held, nothing), most)
        if found is None and not results:
            found = say("No push in this direction makes it move.")
        if found is None:
            break
        results.append((push, None, found))
        if isinstance(found, str):
            break
        moved.append(Motion(model, found.solution.motion).moving)
        held, least = held | moved[-1], min(least, found.solution.multiplier)
    lowest = moved[0] if moved else nothing
    for above in heights:
        fixed = below(model, above)
        if not (fixed & lowest).any() or not (model.is_block & ~fixed).any():
            continue
        found = pushed(model, push := Push(direction, nothing, fixed), _OUT_OF_REACH)
        if found is not None:
            results.append((push, above, found))
        if isinstance(found, Collapsed):
            lowest = Motion(model, found.solution.motion).moving
    return results
