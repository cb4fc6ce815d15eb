"""The frame against C8.7.1.3 of the Circolare of 2019 and 7.3 of the NTC, written out here."""

from itertools import pairwise
from math import pi, sqrt

import numpy as np
import pytest
from frames import BRICK, analysed, block, building, random_building, rectangle, wall
from pytest import approx

import tierod
from tierod.building.lv3 import sections
from tierod.building.lv3.linear import Elastic
from tierod.building.lv3.member_law import CONDITIONS
from tierod.building.lv3.n2 import bilinear_of
from tierod.building.lv3.pushover import Pushover
from tierod.core.tables import PUBLISHED
from tierod.masonry.materials import Masonry

T, H, GAMMA = 0.5, 3.0, 18


def spandrel(lintel="timber", tie=0, **keys):
    """1 m deep and 2 m long, with 0.1 MPa on its bed joints."""
    masonry = Masonry(**BRICK, fv0=0.13, **keys)
    return sections.spandrel(1, 2, T, masonry, 0.5, lintel, tie, 100, PUBLISHED)


@pytest.mark.parametrize(("lintel", "residual"), [("steel", 0.6), ("timber", 0.4), ("arch", 0.1)])
@pytest.mark.parametrize(("tie", "last"), [(0, 0.015), (50, 0.02)])
def test_a_spandrel_keeps_its_own_lintels_residual_and_lasts_longer_tied(
    lintel, residual, tie, last
):
    found = spandrel(lintel, tie)
    assert (found.shear_drift, found.bending_drift) == (0.005, last)
    # Eq. C8.7.1.16 with b = 1.5: unstressed at the peak, and under the tie's force once cracked.
    assert found.shear_strength == approx(T * 75 / 1.5)
    assert found.residual == approx(residual * sqrt(1 + tie / T / 75))


@pytest.mark.parametrize("units", [{"fb": 3}, {"fb": 20}])
def test_a_token_tie_neither_weakens_a_spandrel_nor_makes_it_last(units):
    bare, tied = spandrel(**units), spandrel(tie=0.1, **units)
    assert (tied.moment, tied.bending_drift, tied.is_brittle) == (
        bare.moment,
        0.015,
        bare.is_brittle,
    )


def test_a_spandrel_whose_joints_slide_is_plastic():
    tensile, crushing = 130 + 0.577 * 100, 0.85 * 1300
    compressed = tensile / (tensile + crushing)
    found = spandrel(fb=20)
    assert found.moment == approx(crushing * compressed * T / 2)
    assert not found.is_brittle


@pytest.mark.parametrize("units", [{"fb": 3}, {"fbt": 0.3, "fb": 20}])
def test_a_spandrel_whose_units_break_is_elastic_and_brittle_unless_tied(units):
    bare, tied = spandrel(**units), spandrel(tie=50, **units)
    assert (bare.moment, bare.is_brittle) == (approx(300 / 2 * T / 6), True)
    assert (tied.moment, tied.is_brittle) == (approx(25 * (1 - 50 / (0.85 * 1300 * T))), False)


def portal(masonry=BRICK, **more):
    door = {"storey": 1, "at": 1, "width": 2, "height": 2}
    return building(
        [H], [wall("w", [0, 0], [4, 0], openings=[door], **more)], masonry=masonry, panel="bilinear"
    )


def two_cantilevers():
    """The shear of the portal's piers when each rocks alone under its half of the weight."""
    axial = GAMMA * T * 5 / 2
    return 2 * axial / 2 * (1 - axial / (0.85 * 2600 * T)) / H


@pytest.mark.parametrize("more", [{}, {"ties": {"level": 1, "tie": 200}}])
def test_a_spandrel_with_no_sound_lintel_couples_nothing(more):
    pushover = analysed(portal(lintel="none", **more)).cases[0].pushover
    assert pushover.peak_shear == approx(two_cantilevers(), rel=0.01)
    assert analysed(portal(**more)).cases[0].pushover.peak_shear > 1.3 * pushover.peak_shear


def test_a_brittle_spandrel_fails_as_it_cracks():
    result = analysed(portal(BRICK | {"fb": 0.5}))
    kinds = result.frame.sections["kind"]
    assert CONDITIONS[result.cases[0].pushover.conditions[kinds == 1][0]] == "failed_bending"
    assert result.cases[0].pushover.curve[-1, 1] <= 1.01 * two_cantilevers()


def box(width, depth, load, masonry=BRICK, kind="rigid", inner=(), **lv3):
    corners = rectangle(0, 0, width, depth)
    walls = [wall(f"w{i}", corners[i], corners[(i + 1) % 4]) for i in range(4)]
    floor = {"level": 1, "outline": corners, "span": "y", "kind": kind, "load": load}
    return building([H], [*walls, *inner], [floor], masonry, **lv3)


def test_the_stress_of_sliding_stops_where_the_units_break():
    masonry = BRICK | {"tau0": 0.3, "fv0": 0.2, "fb": 1}
    keys = box(6, 20, 500 / 60, masonry, wall_by_wall=True)
    shear, axial = analysed(keys).walls["w0"][0].pushover.peak_shear, 500 + GAMMA * 6 * T * H / 2
    compressed = 3 * (6 / 2 - shear * H / axial)
    assert 0 < compressed < 6
    assert shear == approx(compressed * T * 0.065 * 1000 / 0.7, rel=0.01)


@pytest.mark.parametrize(
    ("storey_yield", "damage"), [(0.0005, 0.0012), (0.0013, 0.0013), (1, None)]
)
def test_sld_is_a_storeys_yield_but_not_before_three_quarters_of_the_peak(storey_yield, damage):
    loading = analysed(portal()).cases[0].pushover.loading
    curve = np.array([[0, 0], [0.001, 70], [0.0022, 100], [0.012, 100]])
    found = bilinear_of(Pushover(loading, curve, "storey_failure", np.zeros(1), 0, 0, storey_yield))
    elastic_limit = 0.012 - sqrt(0.012**2 - 2 * (0.035 + 0.102 + 0.98) / 70e3)
    assert found.limit("SLD", 2019) == approx(damage or elastic_limit)
    assert found.limit("SLO", 2019) == approx(2 / 3 * (damage or elastic_limit))
    assert (found.limit("SLV", 2019), found.limit("SLC", 2019)) == approx((0.009, 0.012))


def test_a_lone_piers_storey_yields_at_its_strength_over_its_stiffness():
    pushover = (
        analysed(box(6, 20, 500 / 60, wall_by_wall=True, refinement=8, panel="bilinear"))
        .walls["w0"][0]
        .pushover
    )
    flexibility = H**3 / (3 * 750e3 * T * 6**3 / 12) + 1.2 * H / (250e3 * T * 6)
    assert pushover.storey_yield == approx(pushover.peak_shear * flexibility, rel=0.02)


def test_one_walls_failure_ends_a_pushover_only_under_flexible_floors():
    # The thin inner wall's one short pier fails long before the blank outer walls.
    slots = [{"storey": 1, "at": at, "width": 0.8, "sill": 1, "height": 0.6} for at in (0, 2.2)]
    keys = box(3, 8, 6, inner=[wall("inner", [0, 4], [3, 4], 0.1, openings=slots)])
    floor = keys["lv3"]["floors"][0]
    floor["span"] = "x"
    rigid = analysed(keys).cases[0].pushover
    floor |= {"kind": "timber", "g": 5000, "e1": 10_000, "e2": 10_000}
    flexible = analysed(keys).cases[0].pushover
    assert (rigid.ended, flexible.ended) == ("strength_drop", "storey_failure")
    assert rigid.curve[-1, 0] > 1.5 * flexible.curve[-1, 0]


@pytest.mark.parametrize("circolare", [2009, 2019])
@pytest.mark.parametrize("seed", [1, 4, 9])
def test_every_limit_state_has_a_capacity_and_a_milder_one_never_the_greater(seed, circolare):
    result = analysed(random_building(seed) | {"circolare": circolare})
    for capacities in (result.capacities, *(case.capacities for case in result.valid)):
        on_rock = [capacities[state].on_rock for state in ("SLO", "SLD", "SLV", "SLC")]
        assert all(milder <= next_one * (1 + 1e-9) for milder, next_one in pairwise(on_rock))


def gravity_on(result, pier):
    frame = result.frame
    stretch = (frame.strains @ Elastic(frame).solve(frame.gravity))[3 * pier]
    return -frame.sections["ka"][pier] * stretch


def test_linear_analyses_halve_the_strength_and_add_the_eccentricity():
    """A square box, whose two loaded walls are strong, so that a bare one cracks diagonally."""
    side, tau0, load = 12, 0.01, 2
    result = analysed(box(side, side, load, BRICK | {"tau0": tau0}, q=2, panel="bilinear"))
    weight = 4 * GAMMA * side * T * H / 2 + load * side**2
    period = (
        2
        * pi
        * sqrt(
            weight
            / 9.81
            / 2
            * (H**3 / (3 * 750e3 * T * side**3 / 12) + 1.2 * H / (250e3 * T * side))
        )
    )
    check = next(one for one in result.linear if one.method == "lateral_force")
    assert check.base_shear[1] == approx(weight * 0.24 * (1 + 0.25 * period / 0.15), rel=0.02)

    # Four equal walls share a torque of 0.05 L V, at L / 2 each. The other action adds 30 % of it.
    share = 0.5 + 1.3 * 0.05 / 2
    axial, tensile = gravity_on(result, check.pier), 1.5 * 1000 * tau0 / 2
    strength = side * T * tensile * sqrt(1 + axial / (side * T * tensile))
    assert result.frame.planes[result.frame.members[check.pier].plane].name in ("w1", "w3")
    assert check.acceleration_factor == approx(strength / (share * check.base_shear[1]), rel=0.02)


def test_the_result_names_the_pier_that_governs_a_linear_analysis():
    pier = tierod.assess(portal())["lv3"]["linear"][0]["pier"]
    assert (pier["wall"], pier["storey"]) == ("w", 1)
    assert pier["at"] in (0, 3)


def patterns(keys, pattern=None):
    keys = keys | {"lv3": keys["lv3"] | {"pattern": pattern}}
    return list(dict.fromkeys(case.pushover.loading.pattern for case in analysed(keys).cases))


def test_the_adaptive_pattern_comes_beside_one_of_each_group():
    assert patterns(portal(), "adaptive") == ["uniform", "modal", "adaptive"]
    assert patterns(portal(), "linear") == ["uniform", "linear"]


def test_a_mode_that_moves_under_three_quarters_of_the_mass_is_no_pattern():
    keys = block(2, 2, storeys=2, kind="timber")
    keys["lv3"]["pattern"] = "modal"
    report = tierod.assess(keys)
    weak = [way for way in "xy" if max(m[f"mass_{way}"] for m in report["lv3"]["modes"]) < 0.75]
    used = {c["pattern"] for c in report["lv3"]["cases"] if c["direction"][1] in weak}
    assert used == {"uniform", "linear"}
    assert any("75 %" in warning for warning in report["warnings"])


def test_past_1_3_tc_the_modal_storey_forces_are_a_pattern_too():
    keys = block(1, 1, storeys=2)
    keys["site"] = {"spectrum": {"ag": 0.2, "tb": 0.02, "tc": 0.05, "td": 2}}
    result = analysed(keys)
    loadings = {c.pushover.loading.pattern: c.pushover.loading for c in result.cases[:9:3]}
    assert list(loadings) == ["uniform", "modal", "storey_forces"]

    # The two modes along x lie far apart, so their shears combine as the root of their squares.
    masses, modes = result.frame.masses, result.modes
    inertia = masses.values * masses.directions[:, 0]
    upper = masses.places[:, 2] > 4
    scale = modes.factors[:, 0] * np.minimum(0.05 / modes.periods, 1)
    top, base = (
        np.linalg.norm(inertia * above @ (masses.rows @ modes.shapes) * scale)
        for above in (upper, 1)
    )
    moves_top = np.linalg.lstsq(masses.rows.toarray(), masses.directions[:, 0] * upper)[0]
    assert loadings["storey_forces"].forces @ moves_top == approx(top / base, rel=0.01)
