"""Whether something holds every node of an imported model, so that a loose one can be named."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from tierod.building.description.imported import ImportedModel
from tierod.core.errors import listing


def loose_parts(model: ImportedModel) -> Iterator[str]:
    """A sentence for each cause."""
    standing = _standing(model)
    if hanging := [name for name in model.nodes if name not in standing]:
        yield f"No chain of panels or beams joins these nodes to a support: {listing(hanging)}."

    joined = {(name, member.wall) for member in model.members for name in member.nodes}
    held = {*model.fixed, *hanging, *(name for floor in model.floors for name in floor.nodes)}
    free: dict[int, list[int]] = defaultdict(list)
    for name, node in model.nodes.items():
        ways = [model.walls[wall][1] for wall in node.walls if (name, wall) in joined]
        if name not in held and len(node.walls) > 1 and np.linalg.matrix_rank(ways, 1e-3) < 2:
            free[next(wall for wall in node.walls if (name, wall) not in joined)].append(name)
    for wall, names in free.items():
        yield (
            f"These nodes are free to move along wall {wall}, since no panel or beam of that wall "
            f"reaches them, and no floor: {listing(names)}."
        )
    if free and not model.floors:
        yield "The file has no /solaio."


def _standing(model: ImportedModel) -> set[int]:
    neighbours = defaultdict(list)
    for first, second in (member.nodes for member in model.members):
        neighbours[first].append(second)
        neighbours[second].append(first)
    reached, waiting = set(model.fixed), list(model.fixed)
    while waiting:
        new = set(neighbours[waiting.pop()]) - reached
        reached |= new
        waiting += new
    return reached
