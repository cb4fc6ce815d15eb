"""Circular arches are held to linear programmes solved apart from tierod; the rest to statics."""

from math import cos, radians, sin

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from support import STONE, building

import tierod

ARCH = {"name": "a", "kind": "arch", "masonry": "stone", "hinge_setback": 0}


def arch(**keys):
    return tierod.assess(building(lv2=[ARCH | keys]))["lv2"][0]


@pytest.mark.parametrize(("embrace", "least"), [(180, 0.10748), (157.5, 0.06466), (120, 0.02285)])
def test_the_least_thickness_that_stands_is_milankovitchs_within_a_fifth_of_a_per_cent(
    embrace, least
):
    stands = [
        arch(radius=10, thickness=10 * least * factor, embrace=embrace, voussoirs=720)["stands"]
        for factor in (0.998, 1.002)
    ]
    assert stands == [False, True]


@pytest.mark.parametrize(
    ("embrace", "voussoirs", "expected"),
    [(157.5, 7, 0.3700), (180, 12, 0.1560), (180, 720, 0.1443)],
)
def test_collapse_multipliers_match_the_independent_values(embrace, voussoirs, expected):
    assert arch(radius=10, thickness=1.5, embrace=embrace, voussoirs=voussoirs)["alpha0"] == approx(
        expected, rel=0.002
    )


def test_oppenheims_arch_opens_at_joints_0_3_5_and_7():
    hinges = arch(radius=10, thickness=1.5, embrace=157.5, voussoirs=7)["hinges"]
    joints = [
        (radians(-78.75 + 22.5 * j), r) for j, r in ((0, 9.25), (3, 10.75), (5, 9.25), (7, 10.75))
    ]
    left = 9.25 * sin(radians(78.75))
    assert [x for x, _ in hinges] == approx(
        [left + r * sin(angle) for angle, r in joints], abs=1e-6
    )


@pytest.mark.parametrize(
    "keys",
    [
        {"span": 6, "rise": 1.5, "fill": {"cover": 0.3}},
        {"span": 4, "rise": 3, "piers": {"height": 4, "width": 1.6}},
        {"span": 5, "backing": 1, "loads": [{"x": 1.5, "load": 8}]},
        {"span": 5, "piers": {"height": 3, "width": 1}, "ties": {"tie": 15}},
        {"span": [6, 8, 6], "rise": 2.5, "piers": {"height": 3, "width": 2}, "fill": {}},
        {"points": [[0, 0], [1, 1.5], [3, 2.4], [5, 1.5], [6, 0]]},
        {"span": 5, "hinge_setback": None},
    ],
)
def test_the_static_and_kinematic_multipliers_agree(keys):
    for variant in arch(thickness=0.5, **keys)["variants"]:
        assert variant["alpha0"] == approx(variant["static_multiplier"], rel=1e-5)


def test_a_shallow_arch_has_the_least_thrust_of_three_hinges():
    half, inner, outer = radians(25), 9.7, 10.3
    weight = STONE["weight"] * half * (outer**2 - inner**2) / 2
    centroid = 2 / 3 * (outer**3 - inner**3) / (outer**2 - inner**2) * (1 - cos(half)) / half
    expected = weight * (inner * sin(half) - centroid) / (outer - inner * cos(half))
    found = arch(radius=10, thickness=0.6, embrace=50)
    assert found["least_thrust"] == approx(expected, rel=1e-3)
    assert found["greatest_thrust"] > found["least_thrust"]


def test_a_vault_loads_its_wall_with_its_least_thrust_and_half_its_weight():
    vault = ARCH | {"radius": 2, "thickness": 0.3}
    wall = ARCH | {
        "name": "w",
        "kind": "overturning",
        "length": 3,
        "storeys": [{"height": 4, "thickness": 1.2, "vault": "a", "thrust_height": 3}],
    }
    ring, found = tierod.assess(building(lv2=[vault, wall]))["lv2"]
    own, half = 4 * 1.2 * 20, 20 * 0.3 * 2 * radians(90)
    assert found["alpha0"] == approx(
        (own * 0.6 + half * 1.2 - ring["least_thrust"] * 3) / (own * 2 + half * 3), rel=1e-4
    )


@given(
    rise=st.floats(0.2, 0.8),
    thickness=st.floats(0.3, 0.8),
    pier=st.floats(0.9, 2.5),
    tie=st.sampled_from([0, 3, 15, 80]),
    height=st.floats(0, 0.8),
    spans=st.integers(1, 3),
    fill=st.sampled_from([None, {}]),
)
def test_any_arcade_is_solved_and_a_tie_never_weakens_it(
    rise, thickness, pier, tie, height, spans, fill
):
    keys = {
        "span": [5] * spans,
        "rise": 5 * rise,
        "thickness": thickness,
        "voussoirs": 16,
        "fill": fill,
        "piers": {"height": 3, "width": max(pier, 2.05 * thickness)},
    }
    bare, tied = (
        min(v["alpha0"] for v in arch(**keys, ties=ties)["variants"])
        for ties in ([], {"tie": tie, "height": height})
    )
    assert tied >= bare - 1e-6
