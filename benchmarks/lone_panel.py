"""One pier under a constant load, driven along a path of sways by the frame's own solver."""

import numpy as np

from tierod.building.lv3 import damage
from tierod.building.lv3.equilibrium import solve
from tierod.building.lv3.frame import Builder, Member, Node
from tierod.building.lv3.linear import Elastic
from tierod.building.lv3.solver import prepare
from tierod.core.geometry import Plane


def driven(section, height, load, sways, span=None, rocking=True, second_order=False):
    """Rows of the shear in kN and the head's uplift in m. It degrades as in a time history.

    The force acts at the height `span`, by default at its head, and moves by `sways`.
    """
    plane = Plane("wall", np.zeros(2), np.array([1.0, 0]))
    builder = Builder([plane], rocking, second_order)
    head = Node(0, span or height, builder.dof(), builder.dof(), builder.dof())
    member = Member(0, 1, section.kind, (-section.width / 2, 0, section.width / 2, height))
    nodes, ends = (builder.support(0, 0, 0), head), np.array([[0, 0], [0, height]])
    builder.add_member(member, section, nodes, ends)
    builder.add_weight(head.rise, load)
    builder.add_mass(head.sway, load, plane.along, plane.origin, height)
    frame = builder.frame(height)
    prepared = prepare(frame, Elastic(frame).solve(frame.gravity))

    system, solution = prepared.start()
    sway, rise = prepared.ordered(np.eye(builder.size)[:2])
    gravity, sections, rows = prepared.ordered(frame.gravity), system.members.sections, []
    for target in sways:
        solution.u[:] += sway * (target - sway @ solution.u)
        step = solve(system, solution, gravity, sway)
        assert step.converged
        rows.append((step.load_factor, rise @ (solution.u - system.upright)))
        damage.commit(sections, solution.states, True)
        damage.lose_strength(sections, solution.states, False)
    return np.array(rows)
