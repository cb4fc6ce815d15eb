"""Invented churches for the benchmark of the block model."""

from itertools import pairwise

STONE = {"stone": {"type": "split_stone", "knowledge": "LC2"}}
SITE = {"ag": 0.2, "f0": 2.4, "tc_star": 0.33, "soil": "B"}


def _wall(name, start, end, thickness, bond, **more):
    own = {"name": name, "from": start, "to": end, "thickness": thickness, "masonry": "stone"}
    return own | {"bond": bond} | more


def _box(x0, y0, x1, y1):
    return [[x0, y0], [x1, y0], [x1, y1], [x0, y1]]


def one_nave(bond=0):
    """24 by 10 m, with gables and a roof of trusses."""
    gable = [[0, 10], [5, 12.5], [10, 10]]
    front = [
        {"storey": 1, "at": 4, "width": 2, "height": 4, "rise": 1},
        {"storey": 1, "at": 4.2, "width": 1.6, "sill": 7, "height": 1.6},
    ]
    windows = [{"storey": 1, "at": at, "width": 1.2, "sill": 6, "height": 2.4} for at in (5, 17)]
    roof = {"name": "roof", "outline": _box(0, 0, 24, 10), "eaves": 10, "structure": "trusses"}
    roof |= {"ridge": {"from": [0, 5], "to": [24, 5], "z": 12.5}, "g1": 0.5, "g2": 0.9, "snow": 1}
    return {
        "format": 2,
        "name": "Church of one nave",
        "site": SITE,
        "masonry": STONE,
        "levels": [10],
        "walls": [
            _wall("facade", [0, 0], [0, 10], 0.8, bond, top=gable, openings=front),
            _wall("rear", [24, 0], [24, 10], 0.8, bond, top=gable),
            _wall("south", [0, 0], [24, 0], 0.8, bond, openings=windows),
            _wall("north", [0, 10], [24, 10], 0.8, bond),
        ],
        "roofs": [roof],
        "blocks": {},
    }


def three_aisles(bond=30):
    """30 by 18 m: arcades under a clerestory, cross vaults over the aisles, an apse and a tower."""
    bays, low = [0, 6, 12, 18, 24, 30], {"storeys": 1}
    gable = [[0, 13], [4, 15], [8, 13]]
    door = {"storey": 1, "at": 2.8, "width": 2.4, "height": 4.5, "rise": 1.2}
    rose = {"storey": 2, "at": 3, "width": 2, "sill": 1.5, "height": 2.4, "rise": 1}
    chancel = {"storey": 1, "at": 1.5, "width": 5, "height": 6.5, "rise": 2.5}
    windows = [
        {"storey": 1, "at": x + 2.4, "width": 1.2, "sill": 2, "height": 2.4, "rise": 0.6}
        for x in bays[:-1]
    ]
    lights = [
        {"storey": 2, "at": x + 2.4, "width": 1.2, "sill": 2, "height": 1.8} for x in bays[:-1]
    ]
    bells = [{"storey": 4, "at": 1.7, "width": 1.6, "sill": 1, "height": 2.8, "rise": 0.8}]
    walls = [
        _wall("facade", [0, 5], [0, 13], 1.1, bond, storeys=2, top=gable, openings=[door, rose]),
        _wall("chancel", [30, 5], [30, 13], 1.1, bond, storeys=2, top=gable, openings=[chancel]),
        _wall("apse", [30, 5.5], [30, 12.5], 0.9, bond, through=[33.5, 9], **low),
    ]
    columns, beams, vaults = [], [], []
    for side, outer, inner in (("south", 0, 5), ("north", 18, 13)):
        upstairs = {"storeys": [2], "rests_on": f"{side} arcade", "openings": lights}
        walls += [
            _wall(side, [0, outer], [30, outer], 1.2, bond, openings=windows, **low),
            _wall(f"{side} front", [0, outer], [0, inner], 1.1, bond, **low),
            _wall(f"{side} end", [30, outer], [30, inner], 1.1, bond, **low),
            _wall(f"{side} clerestory", [0, inner], [30, inner], 0.7, bond, **upstairs),
        ]
        columns += [
            {"name": f"{side} pier {i}", "at": [x, inner], "masonry": "ashlar", "width": 1.2}
            | {"depth": 1.2, **low}
            for i, x in enumerate(bays[1:-1], 1)
        ]
        beams.append(
            {"name": f"{side} arcade", "level": 1, "from": [0, inner], "to": [30, inner]}
            | {"masonry": "ashlar", "width": 0.9, "depth": 0.6, "rise": 2.4}
        )
        vaults += [
            {"name": f"{side} vault {i}", "level": 1, "kind": "cross", "masonry": "stone"}
            | {"outline": _box(a, outer, b, inner), "springing": 5, "rise": 2.2, "thickness": 0.25}
            for i, (a, b) in enumerate(pairwise(bays), 1)
        ]
    corners = _box(24, 20, 29, 25)
    walls += [
        _wall(
            f"tower {i + 1}",
            corners[i],
            corners[(i + 1) % 4],
            [1.2, 1.1, 1, 0.8],
            45,
            openings=bells,
        )
        for i in range(4)
    ]
    loads = {"g1": 0.5, "g2": 0.9, "snow": 1, "structure": "trusses"}
    return {
        "format": 2,
        "name": "Church of three aisles",
        "site": SITE,
        "masonry": STONE | {"ashlar": {"type": "ashlar", "knowledge": "LC2"}},
        "levels": [8, 13, 19, 24],
        "walls": walls,
        "columns": columns,
        "beams": beams,
        "vaults": vaults,
        "roofs": [
            {"name": "nave roof", "outline": _box(0, 5, 30, 13), "eaves": 13, **loads}
            | {"ridge": {"from": [0, 9], "to": [30, 9], "z": 15}},
            {"name": "tower roof", "outline": corners, "eaves": 24, "span": "x", **loads},
        ],
        "blocks": {},
    }
