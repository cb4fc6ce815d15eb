"""From the description to an equivalent frame.

Only walls that reach the ground resist. Columns, and walls on vaults or beams, are carried along.
"""

import numpy as np

from tierod.building.basis.basis import Basis
from tierod.building.gravity.takedown import TakeDown
from tierod.building.lv3.diaphragms import Diaphragm
from tierod.building.lv3.frame import Builder, Frame, combined
from tierod.building.lv3.loading import FrameLoading
from tierod.building.lv3.spec import FrameSpec
from tierod.building.lv3.wall_frame import WallFrame
from tierod.core.arrays import Floats
from tierod.core.errors import InputError, PartError

MOST_PANELS = 20_000


def resisting_walls(gravity: TakeDown) -> list[int]:
    return [number for number, wall in enumerate(gravity.layout.walls) if not wall.rests_on]


def build_frame(
    gravity: TakeDown, spec: FrameSpec, basis: Basis, alone: int | None = None
) -> Frame:
    """The whole building, or one wall `alone`."""
    layout, stiffness = gravity.layout, spec.stiffness
    builder = Builder(layout.planes, spec.rocks, spec.has_second_order())
    numbers = resisting_walls(gravity) if alone is None else [alone]
    piers = sum(len(own) for w in numbers for own in layout.elevations[w].piers.values())
    if piers > MOST_PANELS // 2:
        raise InputError(f"The walls make more than {MOST_PANELS:,} panels, which is the limit.")
    top = max(layout.elevations[w].last for w in numbers)
    diaphragms: dict[int, Diaphragm] = {}
    if alone is None:
        _check_attached(gravity, numbers)
        for level in range(1, top + 1):
            diaphragms[level] = Diaphragm(
                builder, gravity, level, basis.tables, diaphragms.get(level - 1)
            )
    _check_braced(gravity, numbers, diaphragms)
    walls = {w: WallFrame(builder, layout, w, diaphragms, stiffness, basis) for w in numbers}
    FrameLoading(builder, gravity, walls, diaphragms).apply()
    for wall in walls.values():
        wall.add_members()
    for junction in (j for j in layout.junctions if walls.keys() >= set(j.walls)):
        first, second = (walls[w] for w in junction.walls)
        for level in sorted(set(first.elevation.storeys) & set(second.elevation.storeys)):
            (a, s), (b, t) = (wall.node_near(level, junction.point) for wall in (first, second))
            joint = min(first.joint_stiffness(level), second.joint_stiffness(level))
            bond = np.inf if junction.in_line else _bond(first, second, level, junction.point)
            builder.join(a.rise_at(s), b.rise_at(t), joint, bond)
            if junction.in_line:
                sense = float(np.sign(first.plane.along @ second.plane.along))
                builder.join(a.sway, combined((sense, b.sway)), joint)
                builder.join(a.turn, combined((sense, b.turn)), joint)
    # A lone wall that rises above the rest sways in its own plane only, so it cannot control.
    control = max((level for level, own in diaphragms.items() if own.anchors), default=top)
    return builder.frame(control_height=layout.levels[control - 1])


def _bond(first: WallFrame, second: WallFrame, level: int, point: Floats) -> float:
    """The vertical shear in kN with which a wall that rocks can lift the other, in one storey."""
    return min(wall.vertical_shear(level) * wall.sides_at(point) for wall in (first, second))


def _check_braced(gravity: TakeDown, numbers: list[int], floors: dict[int, Diaphragm]) -> None:
    layout = gravity.layout
    for level in (level for level, floor in floors.items() if floor.anchors):
        ways = [layout.planes[w].along for w in numbers if level in layout.elevations[w].storeys]
        if np.linalg.matrix_rank(ways, 1e-3) < 2:
            raise InputError(
                f"The floor of level {level} is left floating: all the walls of storey {level} run "
                "one way, so nothing in the frame holds it across them. Describe the cross walls."
            )


def _check_attached(gravity: TakeDown, numbers: list[int]) -> None:
    layout = gravity.layout
    for wall in (w for w in numbers if len(numbers) > 1 and not layout.junctions_of[w]):
        near = (layout.lines[wall].distance(cover.shape) for cover in gravity.rooms.covers)
        if min(near, default=np.inf) > layout.reach[wall]:
            raise PartError(
                layout.runs[wall].place,
                f'Wall "{layout.name_of(wall)}" is left floating: no cross wall or floor holds it. '
                "Join it to the building, or assess it in a file of its own",
            )
