"""Invented buildings for the equivalent frame's benchmarks and tests, as building files' keys."""

from itertools import pairwise

import numpy as np

from tierod.building.inputs.attachments import Attachments, basis_of, gravity_of
from tierod.building.lv3.assess import assess_frame
from tierod.jobs.building.loading import load

BRICK = {"fm": 2.6, "tau0": 0.05, "e": 1500, "g": 500, "weight": 18}
SPECTRUM = {"ag": 0.2, "soil_factor": 1.2, "tb": 0.15, "tc": 0.5, "td": 2.0}
TYPES = ("rubble", "rough_hewn", "split_stone", "soft_stone_regular", "ashlar", "solid_brick")
FLOORS = ("rigid", "timber", "double_planks", "steel_and_tile", "vault")
ROOM, STOREY = 6.0, 3.3


def building(levels, walls, floors=(), masonry=BRICK, **lv3):
    return {
        "format": 1,
        "name": "Invented",
        "rules": "it-2011",
        "site": {"spectrum": SPECTRUM},
        "confidence_factor": 1,
        "masonry": {"m": masonry},
        "lv3": {"levels": levels, "walls": walls, "floors": list(floors), "derive": [], **lv3},
    }


def wall(name, start, end, thickness=0.5, **more):
    return {"name": name, "from": start, "to": end, "thickness": thickness, "masonry": "m", **more}


def rectangle(x0, y0, x1, y1):
    return [[x0, y0], [x1, y0], [x1, y1], [x0, y1]]


def frame_inputs(keys):
    loaded = load(keys)
    attachments = loaded.attachments(lambda: None, Attachments().tables)
    basis = basis_of(loaded.building, attachments)
    return loaded.building.frame_options, gravity_of(loaded.building, basis), basis


def analysed(keys):
    """LV3 alone, with all that its result holds, on one core."""
    return assess_frame(*frame_inputs(keys))


def loaded_box(width, load, masonry=BRICK, **lv3):
    """3 m high and 20 m deep, with `load` in kN on each of its two walls along x."""
    corners = rectangle(0, 0, width, 20)
    walls = [wall(f"w{i}", corners[i], corners[(i + 1) % 4]) for i in range(4)]
    floor = {
        "level": 1,
        "outline": corners,
        "span": "y",
        "kind": "rigid",
        "load": load / width / 10,
    }
    return building([3.0], walls, [floor], masonry, **lv3)


def block(across, deep, storeys=3, kind="rigid"):
    """A grid of rooms, with two windows a room in outer walls and a door in inner ones."""

    def openings(rooms, is_outer):
        places, sill = ((1.1, 3.7), 0.9) if is_outer else ((2.0,), 0)
        return [
            {"storey": s + 1, "at": r * ROOM + at, "width": 1.2, "sill": sill, "height": 2.4 - sill}
            for s in range(storeys)
            for r in range(rooms)
            for at in places
        ]

    x, y = across * ROOM, deep * ROOM
    walls = [
        wall(f"x{j}", [0, j * ROOM], [x, j * ROOM], openings=openings(across, j in (0, deep)))
        for j in range(deep + 1)
    ] + [
        wall(f"y{i}", [i * ROOM, 0], [i * ROOM, y], openings=openings(deep, i in (0, across)))
        for i in range(across + 1)
    ]
    floors = [
        {"level": s + 1, "outline": rectangle(0, 0, x, y), "load": 4, "span": "y", "kind": kind}
        for s in range(storeys)
    ]
    return building([STOREY * (s + 1) for s in range(storeys)], walls, floors)


def random_building(seed):
    """One to four storeys over up to 3 by 2 rooms, often skew, turned, or lower at one end."""
    rng = np.random.default_rng(seed)
    storeys = int(rng.integers(1, 5))
    xs, ys = (np.append(0, rng.uniform(3.5, 7, rng.integers(1, n)).cumsum()) for n in (4, 3))
    skew, angle = rng.choice([0, rng.uniform(-0.3, 0.3)]), rng.choice([0, rng.uniform(0, np.pi)])
    turn = np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])
    low = int(rng.integers(1, storeys + 1)) if len(xs) > 2 and rng.random() < 0.4 else storeys

    def point(x, y):
        return (turn @ [x + skew * y, y]).tolist()

    main = xs[-2] if low < storeys else xs[-1]
    lines = [(point(0, y), point(main, y), storeys) for y in ys]
    lines += [(point(main, y), point(xs[-1], y), low) for y in ys if low < storeys]
    lines += [(point(x, 0), point(x, ys[-1]), storeys if x <= main else low) for x in xs]
    thickness = rng.uniform(0.4, 0.6) + 0.06 * storeys
    device = rng.choice(["none", "ties", "ring_beams"], p=[0.5, 0.3, 0.2])
    walls = [_random_wall(rng, f"w{i}", *line, thickness, device) for i, line in enumerate(lines)]
    kinds = rng.choice(FLOORS, storeys)
    floors = [
        {
            "level": level + 1,
            "outline": [point(*corner) for corner in rectangle(x0, 0, x1, ys[-1])],
            "load": float(rng.uniform(1.5, 5)),
            "span": float(np.degrees(angle + rng.choice([0, np.arctan2(1, skew)]))),
            "kind": str(kinds[level] if rng.random() < 0.8 else rng.choice(FLOORS)),
        }
        for x0, x1 in pairwise(xs)
        for level in range(storeys if x1 <= main else low)
    ]
    masonry = {"type": str(rng.choice(TYPES)), "knowledge": "LC2"}
    return building(rng.uniform(2.9, 4.2, storeys).cumsum().tolist(), walls, floors, masonry)


def _random_wall(rng, name, start, end, storeys, thickness, device):
    length = float(np.hypot(*np.subtract(end, start)))
    count, is_aligned = int(length / rng.uniform(2.6, 5)), rng.random() < 0.6
    openings = []
    for bay in range(count):
        width, shift = rng.uniform(0.8, 1.4), rng.uniform(-0.3, 0.3)
        for storey in range(1, storeys + 1):
            shift = shift if is_aligned else rng.uniform(-0.5, 0.5)
            sill = float(rng.choice([0, 0.9], p=[0.3, 0.7]))
            if is_aligned or rng.random() < 0.85:
                at = (bay + 0.5) * length / count + shift - width / 2
                size = {"width": width, "sill": sill, "height": 2.3 - sill}
                openings.append({"storey": storey, "at": at, **size})
    extra = {"ties": {"tie": {"diameter": 0.024}}, "ring_beams": {}}
    held = [{"level": s + 1, **extra[device]} for s in range(storeys) if device in extra]
    return wall(
        name,
        start,
        end,
        [thickness - 0.06 * s for s in range(storeys)],
        storeys=storeys,
        openings=openings,
        lintel=str(rng.choice(["steel", "timber", "arch"])),
        **({str(device): held} if held else {}),
    )
