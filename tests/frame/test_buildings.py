"""Whole buildings: balance, symmetry, steps, junctions, options and refusals."""

from copy import deepcopy
from dataclasses import replace
from math import cos, radians, sin

import numpy as np
import pytest
from frames import analysed, block, building, random_building, rectangle, wall
from pytest import approx
from ruamel.yaml import YAML
from support import CASES

import tierod
from tierod.building.lv3 import assess
from tierod.building.lv3.frame import Kind
from tierod.building.lv3.linear import Elastic
from tierod.building.lv3.member_law import CONDITIONS
from tierod.building.lv3.solver import prepare
from tierod.core.errors import InputError

PALACE = CASES / "l_shaped_palace.yaml"


def read(path):
    keys = YAML(typ="safe").load(path)
    keys["lv3"]["derive"] = []
    return {name: value for name, value in keys.items() if name not in ("designs", "lv2")}


def house(**options):
    keys = read(CASES / "house.yaml")
    keys["lv3"] |= options
    return keys


def moved(keys, matrix):
    keys, matrix = deepcopy(keys), np.array(matrix)
    for w in keys["lv3"]["walls"]:
        w["from"], w["to"] = ((matrix @ w[end] + [103.7, -41.2]).tolist() for end in ("from", "to"))
    for floor in keys["lv3"]["floors"]:
        floor["outline"] = (floor["outline"] @ matrix.T + [103.7, -41.2]).tolist()
        x, y = matrix[:, "xy".index(floor["span"])]
        floor["span"] = float(np.degrees(np.arctan2(y, x)))
    return keys


def turning(degrees):
    c, s = cos(radians(degrees)), sin(radians(degrees))
    return [[c, -s], [s, c]]


def figures(case):
    return case.pushover.peak_shear, case.pushover.curve[-1, 0], case.capacities["SLV"].on_rock


def test_the_house_weighs_2034_kn_and_has_24_cases():
    lv3 = tierod.assess(house())["lv3"]
    assert lv3["weight"] == approx(2034, abs=0.5)
    assert len({(c["direction"], c["pattern"], c["eccentricity"]) for c in lv3["cases"]}) == 24
    assert lv3["alpha"] == min(case["alpha"] for case in lv3["cases"])


@pytest.mark.parametrize("seed", [1, 2, 3, 8, 12, 20, 21])
def test_random_buildings_balance_their_load_and_end_by_failing(seed):
    result = analysed(random_building(seed))
    for case in result.cases:
        pushover, b = case.pushover, case.bilinear
        assert pushover.ended in ("strength_drop", "storey_failure")
        assert pushover.imbalance < 1e-4
        assert pushover.lag < 0.02
        # A straight or a bent shape moves most of the mass, and none more than all.
        assert (
            0.7 < b.gamma * pushover.loading.mass / result.frame.masses.total(np.eye(2)[0]) < 1.001
        )


def test_a_spandrel_that_cracks_early_does_not_end_the_push():
    # Four storeys of rubble, whose own weight brings a spandrel to its limit.
    for case in analysed(random_building(2)).cases:
        assert case.pushover.curve[-1, 0] > 0.005


@pytest.mark.parametrize("path", [CASES / "house.yaml", PALACE], ids=["house", "palace"])
@pytest.mark.parametrize("matrix", [turning(90), [[-1, 0], [0, 1]]], ids=["turned", "mirrored"])
def test_results_turn_and_mirror_with_the_building(path, matrix):
    first, second = analysed(read(path)), analysed(moved(read(path), matrix))
    assert second.modes.periods[:6] == approx(first.modes.periods[:6], rel=1e-6)

    def key(case, by):
        loading = case.pushover.loading
        shift = loading.eccentricity * abs(loading.vector[::-1])
        return loading.pattern, *(by @ loading.vector).round(6), *(by @ shift).round(6)

    twins = {key(case, np.eye(2)): case for case in second.cases}
    for case in first.cases:
        assert figures(twins[key(case, np.array(matrix))]) == approx(figures(case), rel=0.005)


@pytest.mark.parametrize("degrees", [17, 41.5, 133])
def test_periods_and_weight_do_not_depend_on_the_plan_angle(degrees):
    first, second = analysed(read(PALACE)), analysed(moved(read(PALACE), turning(degrees)))
    assert second.modes.periods[:6] == approx(first.modes.periods[:6], rel=1e-4)
    assert second.frame.weight == approx(first.frame.weight)


@pytest.mark.parametrize("keys", [house(), read(PALACE)], ids=["house", "palace"])
def test_halving_the_step_moves_peak_and_last_displacement_under_two_per_cent(keys):
    finer = analysed({**keys, "lv3": keys["lv3"] | {"refinement": 2}})
    for case, fine in zip(analysed(keys).cases, finer.cases, strict=True):
        assert len(fine.pushover.curve) > len(case.pushover.curve)
        assert case.pushover.peak_shear == approx(fine.pushover.peak_shear, rel=0.02)
        assert case.bilinear.du == approx(fine.bilinear.du, rel=0.02)


def test_t_and_x_junctions_share_the_floors_load_with_walls_that_bear_none():
    keys = block(2, 2, storeys=1)
    frame = analysed(keys).frame
    axial = -prepare(frame, Elastic(frame).solve(frame.gravity)).forces[:, 0]
    piers = [(m, n) for m, n in zip(frame.members, axial, strict=True) if m.kind == Kind.PIER]
    # Above mid-height: 6 walls of 12 m, less the tops of 16 windows and 4 doors.
    own = 18 * 0.5 * (6 * 12 * 1.65 - 20 * 1.2 * 0.75)
    assert sum(n for _, n in piers) == approx(own + 4 * 144, rel=1e-4)
    inner = sum(n for m, n in piers if frame.planes[m.plane].name == "y1")
    assert inner > 1.2 * 18 * 0.5 * (12 * 1.65 - 2 * 1.2 * 0.75)


def test_a_wall_drawn_in_two_pieces_shares_its_sway_between_them():
    keys = house()
    whole = analysed(keys)
    keys["lv3"]["walls"][2:3] = [
        wall("a", [0, 0], [0, 3], 0.45, masonry="brick"),
        wall("b", [0, 7], [0, 3], 0.45, masonry="brick"),
    ]
    pieces = analysed(keys)
    assert pieces.frame.weight == approx(whole.frame.weight)
    assert pieces.modes.periods[:3] == approx(whole.modes.periods[:3], rel=0.1)


def test_a_short_wall_and_unaligned_openings_keep_their_weight():
    keys = house()
    keys["lv3"]["walls"].append(wall("short", [3.5, 0], [5, 7], 0.3, masonry="brick", storeys=1))
    for opening in keys["lv3"]["walls"][0]["openings"][3:]:
        opening["at"] += 0.9
    result = analysed(keys)
    assert result.frame.weight == approx(2034 + np.hypot(1.5, 7) * 3.4 * 0.3 * 18, abs=0.5)
    assert len(result.valid) == 24


@pytest.mark.parametrize("keys", [house(), read(PALACE)], ids=["house", "palace"])
def test_an_adaptive_pattern_lies_near_the_fixed_ones_and_ends_by_a_failure(keys):
    result, fixed = (
        analysed(keys | {"lv3": keys["lv3"] | {"pattern": name}}) for name in ("adaptive", "linear")
    )
    peaks = [
        [case.pushover.peak_shear for case in cases]
        for cases in (result.cases[6::9], fixed.cases[3::6])
    ]
    assert peaks[0] != approx(peaks[1], rel=1e-3)
    for direction in range(4):
        uniform, adaptive = (result.cases[9 * direction + i].pushover for i in (0, 6))
        linear = fixed.cases[6 * direction + 3].pushover
        assert adaptive.loading.pattern == "adaptive"
        assert CONDITIONS[adaptive.conditions.max()].startswith("failed")
        assert adaptive.imbalance < 1e-4
        assert 0.7 * linear.peak_shear < adaptive.peak_shear < 1.02 * uniform.peak_shear


def test_each_wall_is_pushed_alone_in_both_senses():
    walls = tierod.assess(house(wall_by_wall=True))["lv3"]["walls"]
    assert [w["name"] for w in walls] == ["south", "north", "west", "east"]
    for found in walls:
        peaks = [case["peak_shear"] for case in found["cases"]]
        # Every wall of the house is symmetric.
        assert peaks[:2] == approx(peaks[2:], rel=0.01)


def failing(monkeypatch, fails):
    real = assess.run_pushover

    def push(prepared, refinement, loading, **options):
        pushover = real(prepared, refinement, loading, **options)
        return replace(pushover, ended="no_convergence") if fails(loading) else pushover

    monkeypatch.setattr(assess, "run_pushover", push)


def test_a_case_that_did_not_converge_is_no_result(monkeypatch):
    failing(monkeypatch, lambda loading: "x" in loading.direction)
    report = tierod.assess(house())
    cases = report["lv3"]["cases"]
    assert not any("alpha" in case or "peak_shear" in case for case in cases[:12])
    assert report["lv3"]["alpha"] == min(case["alpha"] for case in cases[12:])
    assert any("12 of 24 pushes did not converge" in warning for warning in report["warnings"])


def test_a_solver_that_finds_no_equilibrium_gives_no_result(monkeypatch):
    def impossible(frame, displacements):
        prepared = prepare(frame, displacements)
        return replace(prepared, system=prepared.system._replace(tolerance=0.0))

    monkeypatch.setattr(assess, "prepare", impossible)
    with pytest.raises(InputError, match="No push of the frame converged"):
        analysed(building([3], [wall("w", [0, 0], [2, 0])]))


def _floor_on_nothing(lv3):
    outline = rectangle(10, 0, 16, 7)
    lv3["floors"].append(lv3["floors"][0] | {"name": "porch", "outline": outline})


def _overlap(lv3):
    lv3["walls"][1]["openings"][1]["at"] = 3


def _adrift(lv3):
    lv3["walls"].append(wall("folly", [20, 0], [24, 0], masonry="brick"))


def _upstairs_only(lv3):
    lv3["walls"].append(wall("partition", [3.5, 0], [3.5, 7], masonry="brick", storeys=[2]))


def _all_door(lv3):
    lv3["walls"][2]["openings"] = [{"storey": 1, "at": 0, "width": 7, "height": 2}]


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (_floor_on_nothing, 'Floor "porch" has no wall under it'),
        (_overlap, 'openings 1 and 2 of wall "north" overlap'),
        (_adrift, 'Wall "folly" is left floating'),
        (_upstairs_only, 'wall "partition" is left floating'),
        (_all_door, 'Wall "west" is left floating'),
    ],
)
def test_an_impossible_building_is_refused_by_name(spoil, message):
    keys = house()
    spoil(keys["lv3"])
    with pytest.raises(InputError, match=message):
        tierod.assess(keys)


def test_the_vtk_file_holds_each_panel_where_it_stands(tmp_path):
    meshio = pytest.importorskip("meshio")
    report = tierod.assess(house())
    report.save(tmp_path / "house.vtk")
    mesh = meshio.read(tmp_path / "house.vtk")
    assert [*mesh.points.min(axis=0), *mesh.points.max(axis=0)] == approx([0, 0, 0, 10, 7, 6.6])
    # Piers by wall and storey: 4 + 4, 3 + 3, 1 + 1 and 1 + 2.
    assert (mesh.cell_data["kind"][0] == Kind.PIER).sum() == 19
