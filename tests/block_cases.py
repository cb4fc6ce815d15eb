"""Small block models, and the steps that several tests of them share."""

from itertools import pairwise

import numpy as np
from described import prepared, room
from support import STONE, building, write

from tierod.building.blocks.cutting import Cutter
from tierod.building.blocks.focus import Focus
from tierod.building.blocks.mechanism import Mechanism
from tierod.building.blocks.own_blocks import OwnBlocks
from tierod.building.blocks.solids import Solids, prism
from tierod.building.blocks.spec import BlockOptions, vector_of


def extruded(outline, depth=1.0):
    """An outline in x and z, along y."""
    x, z = np.transpose(outline).astype(float)
    return prism(*(np.column_stack([x, y + 0 * x, z]) for y in (0, depth)))


def box(x0, z0, x1, z1, depth=1.0):
    return extruded([[x0, z0], [x1, z0], [x1, z1], [x0, z1]], depth)


def model_of(solids, friction=2.0, crushing=np.inf):
    """Of 20 kN/m3. Its solids need not be convex."""
    names = tuple(map(str, range(len(solids))))
    return OwnBlocks(names, Solids.of(solids)).model(20, friction, crushing)


def arch(embrace, thickness, count, radius=10.0):
    """Voussoirs with curved faces, on two wide abutments. `thickness` is over the radius."""
    inner, outer = radius * (1 - thickness / 2), radius * (1 + thickness / 2)
    angles = np.radians(np.linspace(-embrace / 2, embrace / 2, count + 1))
    stones = []
    for a, b in pairwise(angles):
        turns = np.linspace(a, b, 2 + 120 // count)
        rays = np.column_stack([np.sin(turns), np.cos(turns)])
        stones.append(np.vstack([inner * rays, outer * rays[::-1]]) + np.array([0, 2]))
    (x0, z0), (x1, z1) = stones[0][0], stones[0][-1]
    foot = np.array([[x0, 0], [x0, z0], [x1, z1], [x1 - 30, z1], [x1 - 30, 0]])
    return [extruded(own, 10) for own in (*stones, foot, foot * [-1, 1])]


def pushed(model, direction="+x"):
    live = model.resultants(model.loads.pushed(vector_of(direction)))
    return Mechanism(model, direction, Focus(model, live, np.zeros(len(model), bool)).collapse())


def cutter_of(data, **options):
    _, gravity, basis = prepared(data)
    return Cutter(gravity, BlockOptions(**options), basis)


def obj_text(solids):
    lines, count = [], 0
    for number, faces in enumerate(solids, 1):
        lines.append(f"o stone{number}")
        for face in faces:
            lines += ["v {:.6f} {:.6f} {:.6f}".format(*point) for point in face]
            lines.append("f " + " ".join(str(count + i + 1) for i in range(len(face))))
            count += len(face)
    return "\n".join(lines) + "\n"


def with_own(folder, text, **options):
    """A building file that has only the blocks of an OBJ text."""
    path = write(folder / "blocks.obj", text)
    return building(format=2, blocks={"file": str(path), **options})


def chapel(bond=0, **blocks):
    """7 by 5 m and 5 m high, with a gabled facade W, its door, and a roof of trusses."""
    roof = {"name": "roof", "outline": [[0, 0], [7, 0], [7, 5], [0, 5]], "eaves": 5, "g1": 1}
    roof |= {"structure": "trusses", "ridge": {"from": [0, 2.5], "to": [7, 2.5], "z": 6.2}}
    data = room(
        7, 5, [5], roofs=[roof], masonry={"stone": STONE}, blocks={"course": 1.25, **blocks}
    )
    for wall in data["walls"]:
        wall["bond"] = bond
    for wall in data["walls"][2:]:
        wall["top"] = [[0, 5], [2.5, 6.2], [5, 5]]
    data["walls"][2]["openings"] = [{"storey": 1, "at": 1.9, "width": 1.2, "height": 2.4}]
    return data
