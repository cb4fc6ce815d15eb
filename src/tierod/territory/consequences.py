"""What damage costs in money, shelter and lives."""

import numpy as np
from numpy.typing import ArrayLike

from tierod.core.arrays import Floats, floats, positive, within
from tierod.core.phrases import say
from tierod.core.tables import Mark, Table, Tables

# fmt: off
CONSEQUENCES = Table(
    "consequences",
    say("Share of the value lost, and of the occupants injured and dead, by grade"),
    "Dolce et al. 2021",
    Mark.UNCHECKED,
                   ("d1", "d2", "d3", "d4", "d5"),
    {
        "loss":    (0.02, 0.10, 0.30, 0.60, 1.00),
        "injured": (0.00, 0.00, 0.00, 0.05, 0.30),
        "dead":    (0.00, 0.00, 0.00, 0.01, 0.10),
    },
    limits=(0, 1),
)
USABILITY = Table(
    "usability",
    say("Share of buildings unusable and collapsed, by grade"),
    say("Lagomarsino, section 7.3.1"),
    Mark.PRINTED,
                     ("d1", "d2", "d3", "d4", "d5"),
    {
        "unusable":  (0, 0, 1, 1, 1),
        "collapsed": (0, 0, 0, 0, 1),
    },
    limits=(0, 1),
)
# fmt: on

EXPOSED = {
    "unusable": "count",
    "collapsed": "count",
    "loss": "value",
    "homeless": "occupants",
    "injured": "occupants",
    "dead": "occupants",
}
"""What each consequence is a share of."""


def share(consequence: str, exceedance: Floats, tables: Tables) -> Floats:
    """The expected share, from the chances or rates of reaching grades 1 to 5 on the first axis."""
    by_grade = {
        name: floats(row) for t in (CONSEQUENCES, USABILITY) for name, row in tables[t].rows.items()
    }
    by_grade["homeless"] = np.maximum(by_grade["unusable"] - by_grade["dead"], 0)
    total = np.zeros(exceedance.shape[1:])
    for step, reached in zip(np.diff(by_grade[consequence], prepend=0), exceedance, strict=True):
        if step:
            total += step * reached
    return total


def economic_damage(damage: ArrayLike, cost: ArrayLike) -> Floats:
    """A floor's economic damage index: its elements' indices, weighted by replacement cost.

    Barbat, Lagomarsino and Pujades, "Vulnerability assessment of dwelling buildings", eq. 6.3.
    Elements run along the last axis.
    """
    indices, costs = np.broadcast_arrays(floats(damage), within("A cost", cost, 0, np.inf))
    return floats((indices * costs).sum(axis=-1) / positive("The total cost", costs.sum(axis=-1)))
