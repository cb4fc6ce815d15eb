"""Each expected value is a closed form derived here, by moments about the hinges."""

from math import atan, pi, radians, sqrt, tan

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from support import CASES, STONE, building

import tierod

W = STONE["weight"]
FC = 1.35
"""Of a hinge on the very edge, which ignores crushing (Circolare C8.7.1.2.1.3)."""


def mechanism(kind, sections=(), **keys):
    entry = {"name": "m", "kind": kind, "masonry": "stone", "hinge_setback": 0, **keys}
    return tierod.assess(building(lv2=[entry], **dict(sections)))["lv2"][0]


def wall(height=5, thickness=0.6, length=4, keys=(), sections=(), **top):
    storeys = [{"height": height, "thickness": thickness, **top}]
    return mechanism("overturning", sections, length=length, storeys=storeys, **dict(keys))


def test_the_case_gives_the_results_computed_apart_from_tierod(cli):
    north, arch = cli("assess", CASES / "mechanisms.yaml", "--json").json["lv2"]
    assert (north["alpha0"], north["e_star"], north["a0"], arch["alpha0"]) == approx(
        (0.1096, 0.9151, 0.0888, 0.3700), abs=6e-5
    )


def test_overturning_is_checked_at_every_hinge_level():
    storeys = [
        {"height": 4, "thickness": 0.8},
        {"height": 3, "thickness": 0.4, "load": 20, "thrust": 2},
    ]
    lower, upper = 4 * 0.8 * W, 3 * 0.4 * W
    whole = (lower * 0.4 + (upper + 20) * 0.2 - 2 * 7) / (lower * 2 + upper * 5.5 + 20 * 7)
    top = ((upper + 20) * 0.2 - 2 * 3) / (upper * 1.5 + 20 * 3)
    found = mechanism("overturning", length=1, storeys=storeys)
    assert [variant["alpha0"] for variant in found["variants"]] == approx([whole, top])


def test_the_hinge_moves_in_by_half_the_stress_block():
    setback = 5 * 0.6 * W / (2 * 0.85 * 2600)
    assert wall(keys={"hinge_setback": None})["alpha0"] == approx((0.3 - setback) / 2.5)


def test_openings_pushing_weights_and_ties_enter_the_moments():
    solid, void = 4 * 5 * 0.6 * W, 1 * 2 * 0.6 * W
    found = wall(openings=[{"width": 1, "height": 2, "sill": 1}], pushing=30, tie=8)
    assert found["alpha0"] == approx(
        ((solid - void) * 0.3 + 8 * 5) / (solid * 2.5 - void * 2 + 30 * 5)
    )


def test_an_outer_leaf_tips_by_its_own_thickness():
    storeys = [{"height": 3, "thickness": 0.7, "load": 50}]
    assert mechanism("outer_leaf", length=2, leaf=0.24, storeys=storeys)["alpha0"] == approx(
        0.24 / 3
    )


def test_side_wedges_add_their_triangles():
    reach, own = 5 * tan(radians(20)), 4 * 5 * 0.6 * W
    wedges = 2 * 0.4 * reach * 5 / 2 * W
    expected = (own * 0.3 + wedges * (0.6 + reach / 3)) / (own * 2.5 + wedges * 10 / 3)
    assert wall(keys={"wedges": {"angle": 20, "thickness": 0.4}})["alpha0"] == approx(expected)


def test_toothing_adds_the_circolares_friction():
    courses, overlap = 25, 0.15
    friction = 0.4 * courses * (courses + 1) * (0.2 / overlap) * 0.577 * overlap**2 * 0.4 * W
    found = wall(
        keys={"toothing": {"course_height": 0.2, "overlap": overlap, "thickness": 0.4, "count": 1}}
    )
    assert found["alpha0"] == approx((240 * 0.3 + friction * 5 / 3) / (240 * 2.5))


def test_a_corner_is_two_triangles_on_the_bisector():
    assert mechanism("corner", height=3, thickness=0.6, lengths=[1.8, 1.8])["alpha0"] == approx(
        (1.8 / 3 + 0.3) / sqrt(2) / 2
    )


@pytest.mark.parametrize(
    ("kind", "keys", "expected"),
    [
        ("gable", {"length": 8, "height": 3, "thickness": 0.5}, 0.25 / (3 / 3)),
        ("parapet", {"height": 1.5, "thickness": 0.3}, 0.3 / 1.5),
        ("pinnacle", {"height": 4, "thickness": 0.6}, 0.3 / (4 / 4)),
        (
            "statue",
            {"weight": 9, "centre_height": 1.1, "thickness": 0.6, "offset": 0.08},
            0.22 / 1.1,
        ),
    ],
)
def test_one_block_tips_at_the_slope_of_its_centroid(kind, keys, expected):
    assert mechanism(kind, **keys)["alpha0"] == approx(expected)


def test_an_apse_tips_with_the_centroid_of_half_a_ring():
    centroid = 4 / (3 * pi) * (3**3 - 2.4**3) / (3**2 - 2.4**2)
    assert mechanism("apse", radius=3, height=8, thickness=0.6, crack="vertical")[
        "alpha0"
    ] == approx((3 - centroid) / 4)


def test_a_belfry_is_a_rocking_frame_whatever_its_cap_weighs():
    assert mechanism("belfry", width=4, height=3, thickness=0.7, cap_weight=300)[
        "alpha0"
    ] == approx(0.7 / 3)


def test_vertical_bending_finds_its_weakest_height():
    h, t, load = 4, 0.4, 30
    own, z = h * t * W, np.linspace(0.05, 3.95, 20_000)
    # For a unit sway at the crack, the top turns by 1 / (h - z) and the foot by 1 / z.
    upper_rise = t / z + t / 2 / (h - z)
    work = own * z / h * t / 2 / z + (own * (h - z) / h + load) * upper_rise
    found = mechanism("vertical_bending", length=1, height=h, thickness=t, load=load)
    assert found["alpha0"] == approx((work / (own / 2)).min(), rel=1e-5)
    assert found["hinge_height"] == approx(z[work.argmin()], abs=0.01)


def test_horizontal_bending_is_a_flat_arch_on_its_tie_or_its_strength():
    strip, line_load = {"length": 6, "height": 1.5, "thickness": 0.5}, 1.5 * 0.5 * W
    assert mechanism("horizontal_bending", tie=40, **strip)["alpha0"] == approx(
        8 * 40 * 0.5 / (line_load * 36)
    )
    crushing = 0.85 * 2600 * 1.5 * 0.25
    confined = mechanism("horizontal_bending", confined=True, hinge_setback=None, **strip)
    assert confined["alpha0"] == approx(8 * crushing * 0.25 / (line_load * 36))


def test_a_spandrel_wall_holds_rankines_thrust_and_its_wedge():
    own, fill = 2 * 0.9 * W, 18 * 2**2 / 2
    expected = (own * 0.45 - fill / 3 * 2 / 3) / (own * 1 + fill / sqrt(3) * 4 / 3)
    assert mechanism("spandrel_wall", height=2, thickness=0.9, friction_angle=30)[
        "alpha0"
    ] == approx(expected)


BLOCK = {"name": "b", "outline": [[-1, 0], [0, 0], [0, 4], [-1, 4]], "depth": 1}
TOE = {"between": ["b", "ground"], "at": [0, 0]}


def test_the_curve_of_a_block_is_the_true_tangent_and_not_a_line():
    found = mechanism("chain", blocks=[BLOCK], hinges=[TOE])
    d, a = np.array(found["curve"]).T
    assert a * FC == approx((0.5 - d) / np.sqrt(0.5**2 + 2**2 - (0.5 - d) ** 2), abs=1e-8)
    assert found["d0"] == approx(0.5)


def test_a_block_on_a_slider_goes_at_its_friction():
    found = mechanism(
        "chain",
        blocks=[BLOCK],
        sliders=[TOE | {"angle": 0, "turns": False}],
        frictions=[{"block": "b", "at": [0, 0], "force": 24, "reach": 0.2}],
    )
    assert (found["alpha0"], found["d0"]) == approx((24 / 80, 0.2))


def test_a_bar_stretches_yields_and_breaks():
    strength = pi * 0.02**2 / 4 * 235e3 / 1.05
    d, a = np.array(wall(tie={"diameter": 0.02, "length": 4, "elongation": 0.02})["curve"]).T
    assert a[0] * FC == approx(0.6 / 5)
    assert a.max() * FC == approx(0.6 / 5 + strength * 5 / (240 * 2.5), rel=0.01)
    assert d[np.diff(a).argmin()] == approx(0.08 / 2, rel=0.01)


@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        ({"hinges": []}, "3 degrees of freedom"),
        ({"hinges": [TOE, TOE | {"at": [-1, 0]}]}, "no degrees of freedom"),
        ({"blocks": [BLOCK | {"outline": [[0, 0], [1, 1], [1, 0], [0, 1]]}]}, "crosses itself"),
    ],
)
def test_a_chain_that_is_no_mechanism_is_refused_with_the_reason(keys, reason):
    with pytest.raises(tierod.InputError, match=reason):
        mechanism("chain", **{"blocks": [BLOCK], "hinges": [TOE], **keys})


@pytest.mark.parametrize(("a0", "passes"), [(0.185, True), (0.142, False)])
def test_the_rigid_verdicts_of_spyrakos_table_1_follow_from_his_accelerations(a0, passes):
    site = {"site": {"zone": "Z2", "soil": "B", "importance_factor": 1.2}, "circolare": 2009}
    found = wall(thickness=5 * a0, sections=site)
    assert found["a0"] / found["acceleration_factor"] == approx(0.173, abs=5e-4)
    assert (found["acceleration_factor"] >= 1) is passes


def test_the_checks_of_2009_at_height_follow_the_circolare():
    sections = {"circolare": 2009, "structure": {"height": 10, "storeys": 2, "period": 0.3}}
    found = mechanism("parapet", sections, height=2, thickness=0.5, base=10)
    plateau, gamma = 0.288 * 1.2 * 2.5, 6 / 5
    assert found["linear"]["SLV"]["acceleration_factor"] == approx(2 * 0.25 / (plateau * gamma))
    ds = 0.16 * 0.25
    secant = 2 * pi * sqrt(ds / (9.81 * (0.25 - ds) / sqrt(0.25**2 + 1 - (0.25 - ds) ** 2)))
    r, to_metres = secant / 0.3, 9.81 / (2 * pi) ** 2
    demand = max(
        plateau * 0.5 * secant * to_metres,
        plateau * 0.09 * to_metres * gamma * r**2 / sqrt((1 - r) ** 2 + 0.02 * r),
    )
    assert found["nonlinear"]["SLV"]["acceleration_factor"] == approx(0.1 / demand, rel=2e-3)


def test_the_checks_of_2019_on_the_ground_follow_the_circolare():
    found = wall()
    assert found["linear"]["SLD"]["capacity"] == approx(0.12 / FC / 1.2)
    assert found["linear"]["SLV"]["capacity"] == approx(2 * 0.12 / FC / 1.2)
    period = 1.68 * pi * sqrt(0.12 * FC / (9.81 * 0.18 / sqrt(0.3**2 + 2.5**2 - 0.18**2)))
    per_g = 1.2 * 2.5 * sqrt(10 / 13) * 0.5 * min(period, 2) * 9.81 / (2 * pi) ** 2
    assert found["nonlinear"]["SLV"]["capacity"] == approx(0.12 / per_g, rel=2e-3)
    assert "SLA" in found["limit_states"]


def test_a_pulse_lowers_the_nonlinear_factor_and_the_grades_sum_to_one():
    found = wall(sections={"site": {"ag": 0.25, "soil": "B", "near_fault": {"magnitude": 6.5}}})
    assert found["near_fault"][0]["nonlinear"] < found["nonlinear"]["SLV"]["acceleration_factor"]
    assert sum(found["performance"]["grades"]) == approx(1)


def test_a_wall_that_its_thrust_topples_has_no_capacity_and_says_so():
    report = tierod.assess(
        building(
            lv2=[
                {
                    "name": "m",
                    "kind": "parapet",
                    "masonry": "stone",
                    "height": 3,
                    "thickness": 0.3,
                    "thrust": 9,
                }
            ]
        )
    )
    assert (report["acceleration_factor"], report["lv2"][0]["stands"]) == (0, False)
    assert any("cannot stand" in warning for warning in report["warnings"])


@given(
    height=st.floats(2, 9),
    thickness=st.floats(0.3, 1),
    more=st.floats(1.05, 2),
    tie=st.floats(0, 200),
)
def test_ties_and_thickness_raise_the_multiplier_and_scale_leaves_it(height, thickness, more, tie):
    bare = wall(height, thickness)["alpha0"]
    assert wall(height, thickness, tie=tie)["alpha0"] >= bare
    assert wall(height, more * thickness)["alpha0"] > bare
    assert wall(more * height, more * thickness, more * 4)["alpha0"] == approx(bare)


def free_block(height, thickness):
    from tierod.building.lv2.chain import GROUND, Chain, Joint, prism
    from tierod.building.lv2.collapse import collapse
    from tierod.building.lv2.rocking import rocker

    outline = [[-thickness, 0], [0, 0], [0, height], [-thickness, height]]
    chain = Chain(1, [Joint(0, GROUND, (0, 0))], [prism(0, outline, 1, W)])
    return rocker(chain, collapse(chain), two_sided=True)


@pytest.mark.parametrize("share", [0.1, 0.5, 0.8])
def test_free_rocking_has_housners_period_and_loss(share):
    from tierod.building.lv2.rocking import rock
    from tierod.hazard.records import Record

    slope, p = atan(0.4 / 4), sqrt(3 * 9.81 / (2 * np.hypot(0.4, 4)))
    run = rock(free_block(4, 0.4), Record(np.zeros(2), 0.01), share * slope)
    assert 4 * run.times[(run.rotations < 0).argmax()] == approx(
        4 / p * np.arccosh(1 / (1 - share)), rel=0.005
    )
    kept = (1 - 1.5 * np.sin(slope) ** 2) ** 2
    assert -run.rotations.min() / slope == approx(
        1 - sqrt(1 - kept * (1 - (1 - share) ** 2)), rel=0.005
    )


@pytest.mark.parametrize(("peak", "rocks"), [(0.19, False), (0.3, True)])
def test_a_block_rocks_only_once_the_record_passes_its_slope(tmp_path, peak, rocks):
    np.savetxt(tmp_path / "sine.txt", peak * np.sin(np.arange(200) * 0.01 * 4 * pi))
    sections = {"records": [{"x": str(tmp_path / "sine.txt"), "units": "g", "dt": 0.01}]}
    (run,) = mechanism("parapet", sections, height=2, thickness=0.4, rocking=True)["rocking"]
    assert (run["peak_rotation"] > 0) is rocks
