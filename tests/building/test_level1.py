from math import cos, pi, radians, sqrt

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.optimize import brentq
from support import CASES, GRID, STONE, building, case, needs_data

import tierod
from tierod.building.lv1.church import church_acceleration, score_of
from tierod.building.lv1.palace import (
    Walls,
    collapse_acceleration,
    storey_strength,
    uniform_participation,
)

BRICK = case("palace")["masonry"]["brick"]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("church", {"vulnerability_index": 0.6629, "capacity": 0.1311, "safety_index": 0.5246}),
        ("tower", {"capacity": 0.4297, "safety_index": 1.7188}),
        ("palace", {"capacity": 0.1552, "safety_index": 0.8277}),
    ],
)
def test_the_cases_give_the_results_computed_apart_from_tierod(cli, name, expected):
    found = cli("assess", CASES / f"{name}.yaml", "--json").json["lv1"]
    assert {key: found[key] for key in expected} == approx(expected, abs=6e-5)


@pytest.mark.parametrize(
    ("ag", "ultimate", "damage"),
    [(0.35, 0.18, 0), (0.25, 0.34, 0.11), (0.15, 0.6, 0.37), (0.05, 1, 0.91)],
)
def test_church_limits_match_guidelines_table_5_2(ag, ultimate, damage):
    def greatest_index(state, demand):
        return min(max(brentq(lambda i: church_acceleration(state, i) - demand, -1, 2), 0), 1)

    assert greatest_index("SLV", ag) == approx(ultimate, abs=0.006)
    assert greatest_index("SLD", ag / 2.5) == approx(damage, abs=0.006)


@pytest.mark.parametrize(
    ("judged", "score"),
    [([], 0), ([1], 1), ([1, 1], 2), ([2], 2), ([2, 1], 2), ([2, 2], 3), ([3], 3)],
)
def test_scores_follow_guidelines_table_5_1(judged, score):
    assert score_of(judged) == score


def test_the_damage_index_follows_eq_5_15_and_the_worst_mechanisms_are_named():
    mechanisms = {1: {"vulnerability": 3, "damage": 4}, "porch": {"devices": 1, "damage": 1}}
    found = tierod.assess(
        building(lv1={"church": {"mechanisms": mechanisms}}, usability={"outcome": "e"})
    )
    assert found["lv1"]["damage_index"] == approx((4 + 0.5 * 1) / (5 * 1.5))
    assert found["lv1"]["unweighted_damage_index"] == approx(5 / 10)
    assert (found["lv1"]["worst"], found["usability"]["outcome"]) == ([1], "E")


@pytest.mark.parametrize(
    ("area", "tau", "beta", "kappa", "strength", "mass", "acceleration"),
    [
        (40.476, 0.071, 1.01, 0.5, 3642, 668.5, 18.2),
        (40.452, 0.072, 1.25, 0.5, 2989, 684, 14.6),
        (38.831, 0.077, 1.093, 1, 1751, 914.5, 6.4),
        (34.7184, 0.081, 1.25, 1, 1440, 1031.1, 4.6),
    ],
)
def test_centos_eq_5_to_12_follow_from_its_printed_inputs(
    area, tau, beta, kappa, strength, mass, acceleration
):
    found = storey_strength(Walls(area, tau, 0.8, beta), zeta=0.8, kappa=kappa)
    assert found == approx(strength, rel=0.003)
    assert 9.81 * collapse_acceleration(3, strength, 0.9, 9.81 * mass) == approx(
        acceleration, abs=0.06
    )


def test_centos_eq_13_and_14_follow_from_its_weakest_storey():
    assert uniform_participation(2, "it-2011") == approx(0.90, abs=0.005)
    totals = {"area": 34.7184, "mu": 0.8, "beta": 1.25}
    # The paper's F0 and demand, with its tau of 0.081 and its mass over e*, on one storey.
    palace = {
        "masonry": "stone",
        "q": 3,
        "period": 0.3,
        "spandrels": "weak",
        "storeys": [
            {"height": 4, "weight": 0.9 * 9.81 * 1031.1, "sigma0": 0, "x": totals, "y": totals}
        ],
    }
    site = {"spectrum": {"ag": 0.407, "f0": 2.59, "tb": 0.1, "tc": 0.5, "td": 2}}
    found = tierod.assess(
        building(site=site, masonry={"stone": STONE | {"tau0": 0.081}}, lv1={"palace": palace})
    )["lv1"]
    assert found["capacity"] == approx(0.18, abs=0.005)
    assert found["acceleration_factor"] == approx(0.44, rel=0.025)


def test_a_skew_pier_counts_by_its_cosine_in_the_nearer_direction():
    data = case("palace")
    data["lv1"]["palace"]["storeys"][0]["piers"].append(
        {"direction": 30, "length": 2, "thickness": 0.5, "x": 7, "y": 5}
    )
    x, y = tierod.assess(data)["lv1"]["storeys"][:2]
    assert (x["area"], y["area"]) == approx((22 * 0.6 + cos(radians(30)), 15 * 0.6 + 2))


def test_true_floor_masses_follow_eq_5_10():
    data = case("palace")
    data["lv1"]["palace"] |= {"collapse": "uniform"}
    data["lv1"]["palace"]["storeys"][1] |= {"weight": 800, "height": 2}
    expected = (2400 * 4 + 800 * 6) ** 2 / (3200 * (2400 * 16 + 800 * 36))
    assert tierod.assess(data)["lv1"]["storeys"][0]["e_star"] == approx(expected)


def tower(sectors, masonry=STONE, **keys):
    return tierod.assess(
        building(
            masonry={"stone": masonry},
            lv1={"tower": {"masonry": "stone", "sectors": sectors, **keys}},
        )
    )["lv1"]


def test_a_slender_tower_has_the_period_of_eulers_cantilever():
    inertia, area = (3**4 - 2**4) / 12, 3**2 - 2**2
    expected = 2 * pi / 1.8751**2 * 90**2 * sqrt(area * 20 / 9.81 / (1740e3 * inertia))
    found = tower([{"height": 90, "x": 3, "y": 3, "thickness": 0.5}], stiffness=1)
    assert found["period"] == approx(expected, rel=0.01)


def test_a_measured_period_is_lengthened_for_cracking():
    found = tower(
        [{"height": 20, "x": 5, "y": 5, "thickness": 1}], measured_period=0.5, cracking=1.6
    )
    assert found["period"] == approx(0.8)


def test_a_solid_round_tower_half_crushed_has_the_lever_of_a_half_disc():
    weight = 20 * pi * 2**2 * 30
    strength = weight / (pi * 2**2 / 2) / 0.85 / 1000
    found = tower([{"height": 30, "diameter": 4, "thickness": 2}], STONE | {"fm": strength})
    assert found["sections"][0]["moment"] == approx(weight * 4 * 2 / (3 * pi), rel=1e-3)


def test_restraint_moves_the_weakest_section_up_and_bells_add_to_its_weight():
    sector = {"height": 20, "x": 5, "y": 5, "thickness": 1}
    found = tower([sector], restraint={"x": 8}, masses=[{"z": 19, "weight": 50}])
    lowest = next(section for section in found["sections"] if section["direction"] == "x")
    assert (lowest["z"], lowest["axial"]) == approx((8, 16 * 12 * 20 + 50))


def test_a_qualitative_class_takes_the_low_end_of_note_10():
    found = tierod.assess(building(lv1={"qualitative": {"vulnerability": "average"}}))["lv1"]
    assert (found["capacity"], found["upper"]["capacity"]) == approx((0.2 / 1.2, 0.3 / 1.2))


def test_masonry_follows_the_circolares_table_and_the_surveys_table_4_1():
    masonry = {
        "stone": {"type": "rubble", "corrections": ["good_mortar", "courses", "cross_bond"]},
        "tested": {"type": "split_stone", "knowledge": "LC3", "tests": {"fm": [3.0, 4.0]}},
    }
    surveys = {
        "geometry": "complete",
        "construction": "extensive",
        "materials": "limited",
        "ground": "limited",
    }
    found = tierod.assess(
        building(masonry=masonry, confidence_factor=surveys, lv1={"church": {"index": 0.5}})
    )
    assert found["confidence_factor"] == approx(1.20)
    assert (found["masonry"]["stone"]["fm"], found["masonry"]["stone"]["e"]) == approx(
        (1.0 * 1.5 * 1.5, 870 * 1.5)
    )
    assert found["masonry"]["tested"]["fm"] == approx((7 + 3.2) / 3)


@needs_data
def test_on_the_grid_the_capacity_is_the_sites_own_earthquake_at_that_return_period():
    place = {"lon": 13.3995, "lat": 42.3499, "soil": "B"}
    found = tierod.assess(
        building(site=place, use_class="III", lv1={"church": {"index": 0.5}}), grid=GRID
    )["lv1"]
    there = tierod.site(**place, return_period=found["return_period"], grid=GRID)
    assert there["pga"] == approx(0.025 * 1.8 ** (5.1 - 3.44 * 0.5))
    assert found["safety_index"] == approx(found["return_period"] / 711.8, rel=1e-3)
    assert found["nominal_life"] == approx(found["return_period"] * 0.10536 / 1.5, rel=1e-4)


@needs_data
def test_a_capacity_past_the_grid_is_given_as_a_bound():
    found = tierod.assess(
        building(site={"lon": 9.19, "lat": 45.46, "soil": "A"}, lv1={"church": {"index": 0}}),
        grid=GRID,
    )["lv1"]
    assert (found["return_period"], found["bound"]) == (2475, "over")
    assert found["capacity"] == approx(0.025 * 1.8**5.1)


@given(name=st.sampled_from(["palace", "tower"]), gain=st.floats(1, 3), ag=st.floats(0.05, 0.15))
def test_stronger_masonry_or_a_weaker_earthquake_never_lowers_the_index(name, gain, ag):
    data = case(name)
    before = tierod.assess(data)["safety_index"]
    stronger = {"brick": BRICK | {"fm": gain * BRICK["fm"], "tau0": gain * BRICK["tau0"]}}
    assert tierod.assess(data | {"masonry": stronger})["safety_index"] >= before * (1 - 1e-9)
    assert tierod.assess(data | {"site": data["site"] | {"ag": ag}})["safety_index"] >= before * (
        1 - 1e-9
    )


@given(
    sides=st.tuples(st.floats(3, 9), st.floats(3, 9)),
    centre=st.tuples(st.floats(0, 14), st.floats(0, 10)),
)
def test_swapping_x_and_y_changes_nothing(sides, centre):
    towers = [
        tower([{"height": 22, "x": x, "y": y, "thickness": 1}])["capacity"]
        for x, y in (sides, sides[::-1])
    ]
    assert towers[0] == approx(towers[1])
    plain, swapped = case("palace"), case("palace")
    for one, other in zip(
        *(data["lv1"]["palace"]["storeys"] for data in (plain, swapped)), strict=True
    ):
        one["centre"], other["centre"] = centre, centre[::-1]
        for pier in other["piers"]:
            pier |= {"x": pier["y"], "y": pier["x"], "direction": "xy"[pier["direction"] == "x"]}
    assert tierod.assess(plain)["capacity"] == approx(tierod.assess(swapped)["capacity"])
