"""What a description may hold, what is refused, and what must not change a result."""

import re

import pytest
from described import gravity_of, prepared, room
from pytest import approx
from random_buildings import random_building, rectangle, reordered, split, turned
from support import case

import tierod
from tierod.building.lv1.assess import Level1, assess_part
from tierod.building.lv1.palace import Palace
from tierod.building.lv3.idealisation import build_frame
from tierod.building.lv3.spec import FrameSpec
from tierod.building.solid.balance import solid_balance

FLOOR = {"level": 1, "outline": rectangle(0, 0, 8, 5), "span": "y", "kind": "timber", "g1": 1}
VAULT = {"name": "v", "level": 1, "kind": "barrel", "outline": rectangle(0, 0, 8, 5), "span": "y"}
VAULT |= {"springing": 2, "rise": 1.2, "thickness": 0.25, "masonry": "stone"}
WALL = {"name": "w", "from": [3, 0], "to": [3, 5], "thickness": 0.3, "masonry": "stone"}
GIRDER = {"name": "b", "level": 1, "from": [3, 0], "to": [3, 5], "steel": "IPE200"}
POST = {"name": "c", "at": [4, 2], "diameter": 0.4, "masonry": "stone"}


def with_parts(*walls, **parts):
    data = room(8, 5, levels=[4, 7], **parts)
    return data | {"walls": [*data["walls"], *walls]}


def figures(data):
    report = tierod.assess(data)
    found = {key: report[key]["acceleration_factor"] for key in ("lv1", "lv3") if key in report}
    for mechanism in report["lv2"]:
        name = re.sub(r"(\w+) b \+ \1|(\w+) \+ \2 b", r"\1\2", mechanism["name"])
        found[name] = mechanism["acceleration_factor"]
    return found | {"weight": report["weight"], "unchecked": len(report["unchecked"])}


def test_the_palazzo_runs_at_every_level_with_one_weight():
    report = tierod.assess(case("palazzo", designs=[], solid={}))
    weights = [report[key]["weight"] for key in ("lv1", "lv3", "solid")]
    assert weights == approx([report["weight"]] * 3, rel=0.005)
    walls = {mechanism.get("wall") for mechanism in report["lv2"]}
    assert walls >= {wall["name"] for wall in case("palazzo")["walls"]}


def test_the_nave_gets_its_mechanisms_and_its_facade_tips_as_a_rigid_block_does():
    found = {own["name"]: own for own in tierod.assess(case("nave", blocks=None))["lv2"]}
    assert found.keys() >= {"facade: gable", "south: overturning", "corner of facade and south"}
    # The rear wall is blind, 0.8 m thick, and carries nothing but its gable.
    wall, gable = 10 * 10, 10 * 2.5 / 2
    at_foot = found["rear: overturning"]["variants"][0]
    centre = (wall * 5 + gable * (10 + 2.5 / 3)) / (wall + gable)
    assert at_foot["alpha0"] == approx((0.4 - at_foot["hinge_setback"]) / centre, rel=0.005)


@pytest.mark.parametrize("seeds", [range(start, start + 50) for start in range(0, 200, 50)])
def test_reactions_equal_loads_and_every_analysis_has_one_weight(seeds):
    for seed in seeds:
        _, gravity, basis = prepared(random_building(seed))
        palace = assess_part("all", Level1(palace=Palace()), (), gravity, basis).result
        solid = solid_balance(gravity, basis)
        weights = {
            "solid": solid.weight,
            "the solid's reactions": solid.reactions[2],
            "reactions": sum(gravity.reactions.values()) @ gravity.combination,
            "masses": sum(mass.weights.sum() for mass in gravity.masses),
            "lv1": palace.weight + palace.palace.base_weight,
            "lv3": build_frame(gravity, FrameSpec(), basis).weight,
        }
        assert weights == approx(dict.fromkeys(weights, gravity.weight), rel=0.005), seed


@pytest.mark.parametrize("seed", [0, 2, 3, 5, 10, 11, 14, 18])
def test_splitting_reordering_turning_and_mirroring_move_no_result(seed):
    data = random_building(seed)
    changed = turned(reordered(split(data, "y0", 3.3), seed), 37 + 15 * seed, mirror=seed % 2)
    assert figures(changed) == approx(figures(data), rel=0.02)


def test_turning_the_palazzo_and_splitting_its_front_moves_no_result():
    data = case("palazzo", designs=[])
    changed = turned(reordered(split(data, "street", 9), 1), 128, mirror=True)
    assert figures(changed) == approx(figures(data), rel=0.02)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (with_parts(WALL | {"storeys": [2]}), r'wall "w" is left floating.*`rests_on`'),
        (
            with_parts(WALL | {"storeys": [2], "rests_on": "v"}),
            '"v" must name one vault, beam, floor or wall',
        ),
        (
            with_parts(columns=[POST | {"storeys": [2]}]),
            r'Column "c" stands on nothing.*`rests_on`',
        ),
        (
            with_parts(loads=[{"name": "safe", "level": 1, "at": [4, 2], "g1": 9}]),
            r'Load "safe" stands on nothing at \[4, 2\]',
        ),
        (
            with_parts(vaults=[VAULT | {"outline": rectangle(0, 0, 8, 3)}]),
            r'Vault "v" has no abutment near \[.*add the wall',
        ),
        (with_parts(floors=[FLOOR, FLOOR | {"outline": rectangle(2, 0, 8, 5)}]), "overlap"),
        (with_parts(floors=[FLOOR], vaults=[VAULT, VAULT | {"name": "u"}]), "overlap"),
        (
            with_parts(WALL | {"from": [2, 0], "to": [6, 0]}),
            r'"S" and "w" stand in the same place, at \[4, 0\]',
        ),
        (with_parts(columns=[POST, POST | {"name": "d", "at": [4.1, 2]}]), "overlap"),
        (
            with_parts(beams=[GIRDER, GIRDER | {"name": "c", "from": [3, 1]}]),
            r'"b" and "c" .*at \[',
        ),
        (with_parts(floors=[FLOOR | {"outline": rectangle(20, 0, 28, 5)}]), r"near \[|at \["),
        (with_parts(ground=[[0, 0, -2]]), r'Wall "S" stands on nothing at \[.*footing'),
    ],
)
def test_a_part_that_cannot_stand_is_named_with_its_place_and_the_mend(data, message):
    with pytest.raises(tierod.InputError, match=message):
        tierod.assess(data)


def test_a_room_with_no_floor_is_named_unless_it_is_a_void():
    data = with_parts(WALL, floors=[FLOOR | {"outline": rectangle(0, 0, 3, 5)}])
    bare = r"room at \[5.5, 2.5\] has no floor, vault or roof at level 1.*`voids`"
    assert any(re.search(bare, line) for line in tierod.assess(data)["warnings"])
    declared = tierod.assess(data | {"voids": [{"at": [5, 2]}]})
    assert not any(re.search(bare, line) for line in declared["warnings"])


def test_walls_that_miss_by_centimetres_are_joined_with_a_remark():
    exact = with_parts(WALL, floors=[FLOOR, FLOOR | {"level": 2}])
    rough = with_parts(WALL | {"to": [3, 4.95]}, floors=exact["floors"])
    rough["walls"][0]["to"] = [7.96, 0]
    report = tierod.assess(rough)
    assert any("were joined" in line for line in report["warnings"])
    assert report["lv3"]["alpha"] == approx(tierod.assess(exact)["lv3"]["alpha"], rel=0.02)


def test_a_wall_typed_storey_by_storey_is_one_wall():
    pieces = [WALL | {"storeys": [1]}, WALL | {"name": "upper", "storeys": [2]}]
    layouts = (gravity_of(with_parts(*walls)).layout for walls in (pieces, [WALL]))
    assert len({len(layout.walls) for layout in layouts}) == 1


def test_a_portico_has_its_arches_and_its_pillars_tip_with_their_loads():
    pillar = {"width": 0.6, "depth": 0.6, "masonry": "stone"}
    arcade = {"name": "arcade", "level": 1, "from": [0, -3], "to": [8, -3], "rise": 1.2}
    data = room(
        8,
        5,
        columns=[pillar | {"name": f"p{x}", "at": [x, -3]} for x in (0, 4, 8)],
        beams=[arcade | {"masonry": "stone", "width": 0.6, "depth": 0.4}],
        floors=[FLOOR | {"outline": rectangle(0, -3, 8, 0)}, FLOOR],
    )
    found = {own["name"]: own for own in tierod.assess(data)["lv2"]}
    first, second = (found[f"arcade: arch {number}"] for number in (1, 2))
    assert first["acceleration_factor"] == approx(second["acceleration_factor"], rel=0.01)
    # The middle pillar's two arches balance; an end one takes a whole thrust.
    assert found["p0: overturning"]["alpha0"] < 0.5 * found["p4: overturning"]["alpha0"]


def test_a_tower_with_an_open_top_storey_has_a_belfry_each_way():
    data = room(5, 5, levels=[9, 18, 22], thickness=0.9)
    for wall in data["walls"]:
        wall["openings"] = [{"storey": 3, "at": 1.5, "width": 2, "sill": 0.5, "height": 3}]
    belfries = [own for own in tierod.assess(data)["lv2"] if own["kind"] == "belfry"]
    assert len(belfries) == 2
    assert belfries[0]["alpha0"] == approx(belfries[1]["alpha0"])


def test_a_described_gable_is_the_gable_that_an_engineer_would_write():
    data = room(8, 6, levels=[5], thickness=0.5)
    data["walls"][2]["top"] = [[0, 5], [3, 6.5], [6, 5]]
    written = {"name": "own", "kind": "gable", "masonry": "stone", "base": 5, "length": 6}
    report = tierod.assess(data | {"lv2": [written | {"height": 1.5, "thickness": 0.5}]})
    own, derived = (m["acceleration_factor"] for m in report["lv2"] if m["kind"] == "gable")
    assert derived == approx(own, rel=0.01)
