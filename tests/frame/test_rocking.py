"""The no-tension panel and P-delta against closed forms, written out here, and OpenSeesPy."""

from dataclasses import replace
from math import pi, sqrt

import numpy as np
import pytest
from frames import (
    BRICK,
    analysed,
    block,
    building,
    frame_inputs,
    loaded_box,
    random_building,
    rectangle,
    wall,
)
from lone_panel import driven
from pytest import approx
from scipy.optimize import brentq

import tierod
from tierod.building.lv3 import sections
from tierod.building.lv3.frame import Kind
from tierod.building.lv3.idealisation import build_frame
from tierod.building.lv3.linear import Elastic
from tierod.building.lv3.member_law import CONDITIONS
from tierod.building.lv3.n2 import n2_check
from tierod.building.lv3.solver import prepare

WIDTH, T, HEIGHT, E, G, LOAD = 1, 0.25, 2.5, 2e6, 6e5, 100
UNBREAKABLE = sections.elastic(Kind.PIER, WIDTH, T, E / 1000, G / 1000)._replace(fd=1e9)


def path(*turns, step=2e-4):
    ends = np.array([0, *turns])
    legs = [
        np.linspace(a, b, round(abs(b - a) / step) + 1)[1:]
        for a, b in zip(ends, turns, strict=False)
    ]
    return np.concatenate(legs)


def test_a_cantilever_rocks_lifts_and_comes_back_as_in_opensees():
    """With `forceBeamColumn`, three Lobatto points and `ENT` fibres."""
    shear, uplift = driven(UNBREAKABLE, HEIGHT, LOAD, np.array([1, 5, 10, 25, 0]) / 1000).T
    assert shear == approx([6.894, 15.526, 17.054, 18.220, 0], rel=1e-3, abs=0.01)
    assert 1000 * uplift == approx([0, 0.329, 1.045, 3.529, 0], rel=3e-3, abs=1e-3)


def test_p_delta_takes_the_load_times_the_sway_from_the_moment():
    first, second = (
        driven(UNBREAKABLE, HEIGHT, LOAD, path(0.025), second_order=on)[-1, 0]
        for on in (False, True)
    )
    assert first - second == approx(LOAD * 0.025 / HEIGHT, rel=0.01)


@pytest.mark.parametrize("fd", [800, 2000, 6000])
def test_the_moment_tends_to_that_of_the_code_from_below(fd):
    shear = driven(UNBREAKABLE._replace(fd=fd), HEIGHT, LOAD, path(0.1, step=1e-3))[:, 0]
    code = LOAD * WIDTH / 2 * (1 - LOAD / (0.85 * fd * WIDTH * T)) / HEIGHT
    assert (np.diff(shear) > -0.01).all()
    assert 0.995 * code < shear[-1] < 1.0005 * code


def test_a_crushed_toe_keeps_its_set_and_the_pier_still_comes_back():
    sways = path(0.04, 0, 0.04)
    shear = driven(UNBREAKABLE._replace(fd=2000), HEIGHT, LOAD, sways)[:, 0]
    loading, unloading, reloading = shear.reshape(3, -1)
    left_over = sways[200:400][unloading > 0].min()
    assert 0 < left_over < 0.1 * 0.04
    assert reloading[49] < 0.9 * loading[49]
    assert reloading[-1] == approx(loading[-1], rel=0.01)


def test_a_cracked_pier_unloads_and_reloads_by_takedas_rule():
    tensile = 20
    strength = WIDTH * T * tensile / 1.5 * sqrt(1 + 400 / (WIDTH * T * tensile))
    bending, shear = HEIGHT**3 / (E * T * WIDTH**3), 1.2 * HEIGHT / (G * T * WIDTH)
    sways = path(0.01, -0.01, 0.01, step=1e-5)
    forces = driven(UNBREAKABLE._replace(fd=1e5, tensile=tensile), HEIGHT, 400, sways, HEIGHT / 2)[
        :, 0
    ]
    assert forces.max() == approx(strength, rel=1e-3)

    slip = 0.01 - strength * bending
    left_over = slip - strength * shear * (slip / (strength * shear)) ** 0.4
    unloading, reloading = slice(1000, 3000), slice(3000, None)
    assert np.interp(0, -forces[unloading], sways[unloading]) == approx(left_over, rel=0.01)
    on_the_way = np.interp(0, sways[reloading], forces[reloading])
    assert on_the_way == approx(strength * left_over / (left_over + 0.01), rel=0.01)


def test_a_pier_that_slides_loses_the_energy_of_friction_and_no_stiffness():
    sways = path(0.01, -0.01, 0.01, step=2e-5)
    forces = driven(UNBREAKABLE._replace(fd=1e5, friction=0.1), HEIGHT, LOAD, sways, HEIGHT / 2)[
        :, 0
    ]
    elastic = 10 * (HEIGHT**3 / (E * T * WIDTH**3) + 1.2 * HEIGHT / (G * T * WIDTH))
    assert np.trapezoid(forces[499:], sways[499:]) == approx(4 * 10 * (0.01 - elastic), rel=0.005)


H, THICK, FD, GAMMA = 3.0, 0.5, 2600, 18


def alone(width, load, **lv3):
    pushover = analysed(loaded_box(width, load, wall_by_wall=True, **lv3)).walls["w0"][0].pushover
    return pushover, load + GAMMA * width * THICK * H / 2


def test_a_slender_wall_rocks_until_a_drift_of_one_per_cent():
    pushover, axial = alone(1.5, 60, second_order=False)
    stiffness, crushing = 750e3 * THICK / (H / 6), 0.85 * FD * THICK

    def sway(moment):
        """The foot's joint with a crushed toe, the middle one cracked, and the shear."""
        elastic = sqrt(24 * (axial * (0.75 - axial / (2 * crushing)) - moment) / crushing)
        bearing = 3 * (0.75 - moment / 2 / axial)
        middle = 2 * axial / (stiffness / 4 * bearing**2)
        return (
            crushing / stiffness / elastic * H
            + middle * H / 2
            + 1.2 * moment / (250e3 * THICK * 1.5)
        )

    most = axial * (0.75 - axial / (2 * crushing))
    moment = brentq(lambda m: sway(m) - 0.01 * H, 0.8 * most, most * (1 - 1e-9))
    assert pushover.peak_shear == approx(moment / H, rel=0.002)
    assert pushover.curve[-1, 0] == approx(0.01 * H, rel=0.005)
    assert CONDITIONS[pushover.conditions[0]] == "failed_bending"


def test_a_squat_wall_cracks_at_the_codes_shear_and_fails_at_half_a_per_cent():
    pushover, axial = alone(6, 900)
    assert pushover.peak_shear == approx(3 * 75 * sqrt(1 + axial / 3 / 75), rel=0.01)
    assert 0.005 * H < pushover.curve[-1, 0] < 0.0055 * H
    assert CONDITIONS[pushover.conditions[0]] == "failed_shear"


def test_perforated_blocks_fail_in_shear_at_four_fifths_of_that_drift():
    """Circolare 2019, the end of C8.7.1.3.1.1."""
    found = (
        analysed(loaded_box(6, 900, {"type": kind})) for kind in ("perforated_brick", "solid_brick")
    )
    assert [result.frame.sections["shear_drift"][0] for result in found] == [0.004, 0.005]


def test_walls_across_the_pushover_lean_on_it_too():
    """All the weight above mid-height leans, whichever wall bears it."""
    upright, leaning = (
        analysed(loaded_box(6, 500, second_order=on)).cases[0].pushover for on in (False, True)
    )
    weight = 2 * 500 + GAMMA * 52 * THICK * H / 2
    at = 0.9 * min(upright.curve[-1, 0], leaning.curve[-1, 0])
    lost = np.interp(at, *upright.curve.T) - np.interp(at, *leaning.curve.T)
    assert lost == approx(weight * at / H, rel=0.1)


def test_a_wall_lifts_its_cross_wall_only_as_far_as_their_bond_holds():
    """The cross wall weighs 270 kN; a corner of this masonry holds 1.5 tau0 t h = 22.5 kN."""
    keys = loaded_box(2, 0.001, BRICK | {"tau0": 0.01}, second_order=False)
    frame = analysed(keys).frame
    assert frame.junctions.strengths == approx([1.5 * 10 * THICK * H] * 4)
    keys["lv3"]["walls"][0]["masonry"] = keys["lv3"]["walls"][2]["masonry"] = "strong"
    keys["masonry"]["strong"] = BRICK | {"tau0": 1, "fm": 80, "e": 15_000, "g": 5000}
    own = GAMMA * 2 * THICK * H / 2
    # As it rocks on one corner, it lifts the far one's bond over its whole length.
    assert analysed(keys).cases[0].pushover.peak_shear == approx(2 * (own + 2 * 22.5) / H, rel=0.03)


def test_a_tied_spandrel_rocks_towards_the_strut_of_the_code():
    door = {"storey": 1, "at": 1.5, "width": 2, "height": 2}
    tied = wall("w", [0, 0], [5, 0], openings=[door], ties={"level": 1, "tie": 12})
    masonry = BRICK | {"tau0": 0.3, "fb": 0.5}
    result = analysed(building([H], [tied], masonry=masonry))
    (spandrel,) = np.flatnonzero(result.frame.sections["kind"] == Kind.SPANDREL)
    strut = 12 * 1 / 2 * (1 - 12 / (0.85 * 1300 * THICK))
    moment = np.abs(result.cases[0].members["SLC"].moments[spandrel]).max()
    assert result.frame.sections["rocks"][spandrel]
    assert 0.95 * strut < moment < strut


def test_the_weights_move_up_and_down_in_a_time_history():
    frame = analysed(building([H], [wall("w", [0, 0], [2, 0])])).frame
    settlement = Elastic(frame).solve(frame.gravity)
    mass = settlement @ frame.mass @ settlement
    period = 2 * pi * sqrt(mass / (settlement @ frame.gravity))
    assert period == approx(2 * pi * sqrt(GAMMA * H / 2 / 9.81 * H / 750e3), rel=1e-3)


@pytest.mark.parametrize("panel", ["rocking", "bilinear"])
@pytest.mark.parametrize("seed", [2, 5, 30])
def test_no_pushover_ends_before_a_panel_has_failed(seed, panel):
    keys = random_building(seed)
    keys["lv3"]["panel"] = panel
    for case in analysed(keys).cases:
        assert CONDITIONS[case.pushover.conditions.max()].startswith("failed")


def test_the_members_of_each_limit_state_balance_the_weight_and_the_base_shear():
    lv3 = tierod.assess(
        block(1, 1, storeys=2) | {"lv3": block(1, 1, storeys=2)["lv3"] | {"second_order": False}}
    )["lv3"]
    members = lv3["member_results"]
    assert [member["number"] for member in members] == list(range(1, lv3["members"] + 1))
    # All but the lower half of the ground storey: four walls of 6 m, less the windows' feet.
    weight = lv3["weight"] - GAMMA * THICK * 4 * (6 * 1.65 - 2 * 1.2 * 0.75)
    feet = [m for m in members if (m["kind"], m["storey"]) == ("pier", 1)]
    for axis in "xy":
        case = lv3["cases"][lv3["weakest_cases"][axis]]
        assert list(feet[0][axis]) == ["SLO", "SLD", "SLV", "SLC"]
        for state, at in (("SLV", 0.75 * case["du"]), ("SLO", None), ("SLD", None), ("SLC", None)):
            assert sum(m[axis][state]["axial"] for m in feet) == approx(weight, rel=1e-3)
            shear = sum(m[axis][state]["shear"] for m in feet if m["wall"].startswith(axis))
            if at:
                assert abs(shear) == approx(np.interp(at, *np.transpose(case["curve"])), rel=1e-3)
        assert {m[axis]["SLO"]["state"][:6] for m in members}.isdisjoint({"failed"})
        failed = [m[axis]["SLC"] for m in members if m[axis]["SLC"]["state"].startswith("failed")]
        assert max(own["drift"] for own in failed) > 0.0049


def test_a_pier_that_gives_way_under_gravity_is_the_one_named():
    frame = analysed(block(1, 1, storeys=1)).frame
    pier = [i for i, member in enumerate(frame.members) if member.kind == Kind.PIER][7]
    frame.sections["fd"][frame.sections["kind"] == Kind.PIER] = 200
    frame.sections["fd"][pier] = 1
    with pytest.raises(tierod.InputError, match=f'wall "{frame.place_of(pier)["wall"]}"'):
        prepare(frame, Elastic(frame).solve(frame.gravity))


def test_a_pier_that_slides_ends_at_the_drift_of_its_foot():
    """C8.7.1.3.1.1. A cantilever's chord rotation there is its sway over its height."""
    pushover, _ = alone(3, 150, masonry=BRICK | {"tau0": 0.3, "fv0": 0.02})
    assert CONDITIONS[pushover.conditions[0]] == "failed_shear"
    assert pushover.curve[-1, 0] == approx(0.005 * H, rel=0.01)


@pytest.mark.parametrize("walls", [1, 2])
@pytest.mark.parametrize("place", [{"at": [1, 0]}, {"from": [0, 0], "to": [4, 0]}])
def test_a_load_keeps_its_inertia_where_no_walls_meet(walls, place):
    ends = [([0, 0], [4, 0]), ([0, 5], [4, 5])][:walls]
    own = [wall(f"w{i}", *pair) for i, pair in enumerate(ends)]
    roof = {"name": "roof", "outline": rectangle(0, 0, 4, 5), "eaves": H, "g1": 1}
    roof |= {"ridge": {"from": [0, 2.5], "to": [4, 2.5], "z": H + 1}, "structure": "trusses"}
    keys = building([H], own) | {"format": 2, "levels": [H], "walls": own, "lv3": {"derive": []}}
    keys |= {"roofs": [roof] * (walls - 1)}
    load = {"name": "tank", "level": 1, "g1": 400, **place}
    bare, loaded = (
        build_frame(gravity, spec, basis).masses.total(np.eye(2)[0])
        for spec, gravity, basis in map(frame_inputs, (keys, keys | {"loads": [load]}))
    )
    assert 9.81 * (loaded - bare) == approx(400, rel=1e-3)


def test_a_floor_on_parallel_walls_alone_is_refused_by_its_storey():
    keys = loaded_box(6, 100)
    del keys["lv3"]["walls"][1::2]
    with pytest.raises(tierod.InputError, match="walls of storey 1 run one way"):
        analysed(keys)


def test_a_pass_that_rests_on_a_drop_just_under_a_fifth_is_marked_narrow():
    keys = loaded_box(6, 900, wall_by_wall=True)
    pushover, demand = analysed(keys).walls["w0"][0].pushover, frame_inputs(keys)[2].demand
    found = []
    for left in (0.84, 0.86):
        shape = [[0, 0], [0.002, 1], [0.003, 1], [0.003, left], [0.06, left]]
        case = n2_check(replace(pushover, curve=np.array(shape) * [1, 400]), demand, 2019)
        found.append((case.capacities["SLV"].acceleration_factor > 1, case.is_narrow))
    assert found == [(True, True), (True, False)]
