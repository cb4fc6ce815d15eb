"""Bilinear piers and portals against beam theory and the Circolare's formulas, written out here."""

from math import pi, sqrt

import numpy as np
import pytest
from frames import BRICK, analysed, building, frame_inputs, loaded_box, wall
from pytest import approx

from tierod.building.lv3.member_law import CONDITIONS
from tierod.building.lv3.n2 import Bilinear, bilinear_of, n2_check
from tierod.building.lv3.pushover import Pushover

E, G, FD, TAU, GAMMA, T, H = 750e3, 250e3, 2600, 50, 18, 0.5, 3.0


def cantilever_flexibility(width, height=H):
    return height**3 / (3 * E * T * width**3 / 12) + 1.2 * height / (G * T * width)


def toe_moment(axial, width):
    stress = axial / (width * T)
    return width**2 * T * stress / 2 * (1 - stress / (0.85 * FD))


def diagonal_shear(axial, width, height):
    b = min(max(height / width, 1), 1.5)
    return width * T * 1.5 * TAU / b * sqrt(1 + axial / (width * T) / (1.5 * TAU))


def alone(width, load, masonry=BRICK):
    """A blank wall of a box, pushed alone. It carries `load` and half its own weight."""
    result = analysed(loaded_box(width, load, masonry, panel="bilinear", wall_by_wall=True))
    return result.walls["w0"][0], load + GAMMA * width * T * H / 2


@pytest.mark.parametrize("width", [0.8, 2, 6])
def test_a_pier_has_timoshenkos_stiffness_and_period(width):
    case, axial = alone(width, 40)
    d, shear = case.pushover.curve[1]
    assert d / shear == approx(cantilever_flexibility(width), rel=1e-3)
    period = 2 * pi * sqrt(axial / 9.81 * cantilever_flexibility(width))
    assert case.bilinear.period == approx(period, rel=0.01)


def test_a_slender_pier_rocks_at_its_toe_moment_until_a_drift_of_one_per_cent():
    case, axial = alone(1.5, 60)
    assert case.pushover.peak_shear == approx(toe_moment(axial, 1.5) / H, rel=1e-3)
    assert case.pushover.curve[-1, 0] == approx(0.01 * H, rel=0.01)
    assert CONDITIONS[case.pushover.conditions[0]] == "failed_bending"


def test_a_squat_pier_cracks_diagonally_until_a_drift_of_half_a_per_cent():
    case, axial = alone(6, 500)
    assert case.pushover.peak_shear == approx(diagonal_shear(axial, 6, H), rel=1e-3)
    # The mean of the end rotations leaves out half of what its top turns.
    turn = case.pushover.peak_shear * H**2 / (2 * E * T * 6**3 / 12)
    assert case.pushover.curve[-1, 0] == approx((0.005 + turn / 2) * H, rel=0.01)
    assert CONDITIONS[case.pushover.conditions[0]] == "failed_shear"


def test_a_pier_slides_on_its_compressed_length():
    case, axial = alone(6, 100, BRICK | {"fv0": 0.02})
    shear = case.pushover.peak_shear
    compressed = 3 * (6 / 2 - shear * H / axial)
    assert 0 < compressed < 6
    assert shear == approx(compressed * T * 20 + 0.4 * axial, rel=0.01)


def test_regular_masonry_cracks_in_steps():
    case, axial = alone(6, 500, BRICK | {"fv0": 0.1, "fbt": 2, "interlocking": 2})
    assert case.pushover.peak_shear == approx((100 * 6 * T + 0.577 * axial) / 2.154, rel=0.01)


def portal(**more):
    """Piers of 1 m beside a door 2 m wide and 2 m high, under a spandrel 1 m deep."""
    door = {"storey": 1, "at": 1, "width": 2, "height": 2}
    return building([H], [wall("w", [0, 0], [4, 0], openings=[door], **more)], panel="bilinear")


def test_a_portal_has_the_stiffness_and_period_of_virtual_work():
    # Each pier deforms up to 2.5 m, the mean of the door and the storey; the spandrel's axis is
    # there too. The redundant is the spandrel's shear at mid-span, where its moment vanishes.
    ei, ga, ea, h = E * T / 12, G * T / 1.2, E * T, 2.5
    sway = (H**3 - (H - h) ** 3) / (3 * ei) + h / ga
    coupling = 1.5 * (H * h - h**2 / 2) / ei
    gap = 1.5**2 * h / ei + h / ea + 1 / (3 * ei) + 1 / ga
    flexibility = (sway - coupling**2 / gap) / 2
    result = analysed(portal())
    d, shear = result.cases[0].pushover.curve[1]
    assert d / shear == approx(flexibility, rel=0.01)
    mass = GAMMA * T * (4 * 1.5 - 2 * 0.5) / 9.81
    assert result.modes.periods[0] == approx(2 * pi * sqrt(mass * flexibility), rel=0.01)


def test_a_portal_collapses_with_strengths_that_follow_the_axial_forces():
    # A tie makes the spandrel strong, so both piers hinge at both ends, and the overturning
    # moment moves load from one pier to the other.
    keys = portal(ties={"level": 1, "tie": 200})
    weight, shear = GAMMA * T * 5, 0
    for _ in range(50):
        feet = shear * 2.5 / 2
        shift = (shear * H - feet) / 3
        shear = 2 * (toe_moment(weight / 2 + shift, 1) + toe_moment(weight / 2 - shift, 1)) / 2.5
    assert analysed(keys).cases[0].pushover.peak_shear == approx(shear, rel=0.01)


def test_ties_and_ring_beams_strengthen_a_portal():
    bare, tied, ringed = (
        analysed(portal(**more)).cases[0].pushover.peak_shear
        for more in ({}, {"ties": {"level": 1, "tie": 200}}, {"ring_beams": {"level": 1}})
    )
    assert bare < tied < ringed


def test_a_bilinear_curve_has_the_secant_at_seven_tenths_and_the_same_area():
    loading = alone(2, 40)[0].pushover.loading
    curve = np.array([[0, 0], [0.001, 70], [0.003, 100], [0.009, 100], [0.013, 60]])
    found = bilinear_of(Pushover(loading, curve, "strength_drop", np.zeros(1), 0, 0))
    area, du, stiffness = 0.035 + 0.17 + 0.6 + 0.18, 0.011, 70e3
    strength = stiffness * (du - sqrt(du**2 - 2 * area / stiffness))
    assert (found.du, found.ay * 9.81 * loading.mass) == approx((du, strength), rel=1e-3)


@pytest.mark.parametrize(("q_star", "alpha"), [(3.438, 0.873), (3.380, 0.888)])
def test_centos_alpha_in_y_follows_from_its_q_star(q_star, alpha):
    """Formisano and Marzo, Tables 1 and 3. They print no period; 0.08 s gives about their dmax."""
    demand = frame_inputs(portal())[2].demand
    ay = float(demand.spectrum.elastic(0.08)) / q_star
    bilinear = Bilinear(0.08, ay, ay * 9.81 * (0.08 / (2 * pi)) ** 2, 0.0132, 1)
    assert bilinear.demand(demand.spectrum) < 0.0132
    found = demand.capacity("SLV", bilinear.ratio("SLV", 2009))
    assert found.acceleration_factor == approx(alpha, abs=5e-4)


def test_where_displacement_governs_alpha_inverts_n2():
    case, _ = alone(6, 500)
    b, demand = case.bilinear, frame_inputs(portal())[2].demand
    q_star = 1 + (0.75 * b.du / b.dy - 1) * b.period / 0.5
    assert q_star < 3
    assert b.period < 0.15
    alpha = n2_check(case.pushover, demand, 2019).capacities["SLV"].acceleration_factor
    assert alpha == approx(q_star * b.ay / (0.24 * (1 + 1.5 * b.period / 0.15)), rel=1e-3)
