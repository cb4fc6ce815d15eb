"""Against OpenSeesPy, whose figures benchmarks/opensees.py writes, and laboratory walls."""

import json

import opensees
import pytest
import wall_tests
from frames import analysed
from pytest import approx
from support import DATA, needs_data

PEER = json.loads(opensees.FIGURES.read_text())


@pytest.fixture(scope="module")
def result():
    return analysed(opensees.compared_building())


def test_periods_agree_with_opensees(result):
    assert result.modes.periods[:4] == approx(PEER["periods"], rel=0.02)


@pytest.mark.parametrize("case", PEER["curves"])
def test_a_push_with_fixed_strengths_agrees_with_opensees(result, case):
    (curve,) = opensees.fixed_curves(result, [int(case)])
    assert opensees.gap(curve, PEER["curves"][case]) < 0.02


@needs_data
def test_bending_strength_meets_the_44_stone_walls_that_failed_so():
    """The median and variation were computed apart from tierod, from Vanin et al. (2017)."""
    walls = [w for w in wall_tests.unstrengthened(DATA / "walls") if w["Failure type"] == "1.0"]
    ratios = [wall_tests.measured(wall) / wall_tests.limits(wall)[0] for wall in walls]
    assert len(ratios) == 44
    assert wall_tests.median_and_variation(ratios) == approx((1.04, 0.19), abs=0.005)
