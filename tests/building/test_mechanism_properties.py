"""What must hold of any building's mechanisms, on seeded random ones."""

from copy import deepcopy
from itertools import pairwise
from random import Random

import pytest
from described import prepared, room
from pytest import approx
from random_buildings import random_building, rectangle
from support import building

import tierod
from tierod.building.assessment import mechanisms_of
from tierod.building.lv2.assess import assess_mechanism

pytestmark = pytest.mark.parametrize("seed", range(12))
_SEARCH = 1.011
"""A hinge or a bay is reported in place of another only if it is 1 % weaker."""


def factors(data):
    described, gravity, basis = prepared(data)
    found = mechanisms_of(described, gravity, basis).mechanisms
    return {own.name: assess_mechanism(own, found, basis, False).check.factor for own in found}


def raised(before, after):
    return {
        name: (before[name], factor)
        for name, factor in after.items()
        if factor > _SEARCH * before.get(name, factor)
    }


def test_a_worse_soil_never_raises_a_mechanism(seed):
    data = random_building(seed)
    found = [factors(data | {"site": data["site"] | {"soil": soil}}) for soil in "ABC"]
    assert not any(raised(*pair) for pair in pairwise(found))


def test_a_thinner_wall_never_raises_its_mechanisms(seed):
    data = random_building(seed)
    for wall in data["walls"]:
        wall.pop("ties", None)
    thinner = deepcopy(data)
    thinner["walls"][0]["thickness"] = [0.8 * t for t in data["walls"][0]["thickness"]]
    assert not [name for name in raised(factors(data), factors(thinner)) if name.startswith("x0")]


def test_more_thrust_never_raises_a_wall(seed):
    random = Random(seed)
    length, width, z = random.uniform(6, 14), random.uniform(4, 7), random.uniform(3, 6)

    def under_rafters(rise):
        roof = {"name": "r", "outline": rectangle(0, 0, length, width), "eaves": z, "g1": 0.8}
        ridge = {"from": [0, width / 2], "to": [length, width / 2], "z": z + rise}
        roof |= {"structure": "rafters", "ridge": ridge}
        return factors(room(length, width, [z], roofs=[roof]))

    steep, flat = under_rafters(3), under_rafters(1.5)
    assert not raised(steep, flat)
    assert flat["S: overturning"] < steep["S: overturning"]


def test_a_tie_at_one_end_does_not_help_a_long_wall(seed):
    random = Random(seed)
    data = room(random.uniform(12, 30), 6, [random.uniform(3, 7)], random.uniform(0.4, 0.8))
    tied = deepcopy(data)
    tied["walls"][2]["ties"] = [{"level": 1, "tie": {"diameter": 0.03, "plate": 0.5}}]
    assert factors(tied)["S: overturning"] == approx(factors(data)["S: overturning"], rel=0.02)


def test_a_wall_typed_as_more_storeys_is_the_same_wall(seed):
    random = Random(seed)
    height, thickness = random.uniform(6, 12), random.uniform(0.6, 1.2)

    def written(count):
        storeys = [{"height": height / count, "thickness": thickness}] * count
        wall = {"name": "w", "kind": "overturning", "masonry": "stone", "length": 8}
        return tierod.assess(building(lv2=[wall | {"storeys": storeys}]))["acceleration_factor"]

    def described(count):
        levels = [height * (i + 1) / count for i in range(count)]
        return factors(room(8, 6, levels, thickness))["S: overturning"]

    assert (written(3), described(3)) == approx((written(1), described(1)), rel=0.02)


def test_a_tower_typed_as_more_sectors_shakes_its_belfry_alike(seed):
    random = Random(seed)
    height, side = random.uniform(15, 35), random.uniform(4, 7)

    def belfry(count):
        sectors = [{"height": height / count, "x": side, "y": side, "thickness": 1}] * count
        cell = {"name": "b", "kind": "belfry", "masonry": "stone", "base": height - 3}
        cell |= {"width": side, "height": 2.5, "thickness": 1, "cap_weight": 200}
        data = building(lv1={"tower": {"masonry": "stone", "sectors": sectors}}, lv2=[cell])
        return tierod.assess(data)["lv2"][0]["acceleration_factor"]

    assert belfry(8) == approx(belfry(1), rel=0.02)


def test_a_further_check_never_raises_the_result_and_milder_states_never_hold_more(seed):
    data = random_building(seed + 20)
    data["lv3"] = {}
    before = tierod.assess(data)
    # It names no wall, since it would then stand for that wall's overturning and be no further one.
    own = {"name": "own", "kind": "overturning", "masonry": "stone", "length": 5}
    after = tierod.assess(data | {"lv2": [own | {"storeys": [{"height": 3, "thickness": 2}]}]})
    assert after["acceleration_factor"] <= before["acceleration_factor"] * (1 + 1e-9)
    for report in (before, *before["lv2"], before["lv3"]):
        states = report["limit_states"]
        capacities = [states[s]["capacity"] for s in ("SLO", "SLD", "SLV", "SLC") if s in states]
        assert all(a <= b * (1 + 1e-9) for a, b in pairwise(capacities)), report.get("name")
