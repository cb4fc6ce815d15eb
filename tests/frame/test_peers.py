"""Against OpenSeesPy, whose figures benchmarks/opensees.py writes, TREMURI, and real tests."""

import json
from functools import cache

import euc_build_8
import numpy as np
import opensees
import pytest
import wall_tests
from frames import analysed
from pytest import approx
from support import DATA, needs_data

import tierod

PEER = json.loads(opensees.FIGURES.read_text())


@cache
def block(panel):
    return analysed(opensees.compared_building(panel))


@pytest.mark.parametrize("panel", PEER)
def test_periods_agree_with_opensees(panel):
    assert block(panel).modes.periods[:4] == approx(PEER[panel]["periods"], rel=0.02)


@pytest.mark.parametrize(("panel", "case"), [(p, case) for p in PEER for case in PEER[p]["curves"]])
def test_a_pushover_agrees_with_opensees_with_the_same_panel(panel, case):
    (curve,) = opensees.curves_as_in_the_peer(block(panel), [int(case)])
    assert opensees.gap(curve, PEER[panel]["curves"][case]) < 0.02


@needs_data
def test_euc_build_8_sways_as_in_tremuri():
    folder = DATA / "tremuri"
    peaks = euc_build_8.tremuri_peaks(folder)
    ratios = euc_build_8.ratios(euc_build_8.model(folder), folder, peaks)
    strong = (peaks["slender_mm"] > euc_build_8.STRONG).to_numpy()
    assert (len(ratios), strong.sum()) == (42, 19)
    for chosen, gap, most in ((ratios[strong], 0.25, 0.35), (ratios, 0.3, 0.4)):
        medians, deviations = euc_build_8.median_and_deviation(chosen)
        assert medians == approx(1, abs=gap)
        assert deviations.max() <= most


@cache
def pavia(variant=""):
    walls = tierod.assess(DATA.parent / "cases" / f"pavia{variant}.yaml")["lv3"]["walls"]
    return {wall["name"]: wall["cases"] for wall in walls}


@needs_data
def test_the_pavia_door_wall_has_the_strength_and_the_sway_of_its_test():
    """About 150 kN, and 25 mm reached: Magenes, Calvi and Kingsley (1995), unchecked."""
    for case in pavia()["door"]:
        assert case["peak_shear"] == approx(150, rel=0.15)
        assert 0.015 < case["du"] < 0.040


@needs_data
def test_ties_do_no_harm_to_a_wall_of_the_pavia_building():
    for name, tied in pavia("_timber_ties").items():
        before, after = (min(c["alpha"] for c in cases) for cases in (pavia("_timber")[name], tied))
        assert after > 0.9 * before


@needs_data
def test_two_walls_lose_the_energy_of_their_cyclic_tests():
    """CS01 and CT01 of Magenes et al. (2010)."""
    tests = list(wall_tests.cyclic_tests(wall_tests.unstrengthened(DATA / "walls"), DATA / "walls"))
    assert len(tests) == 2
    for wall, file in tests:
        sways, measured, found = wall_tests.cycled(wall, file)
        assert np.trapezoid(found, sways) == approx(np.trapezoid(measured, sways), rel=0.25)


@needs_data
def test_the_rocking_panel_meets_114_stone_walls_no_worse_than_the_circolares_formulas():
    walls = wall_tests.unstrengthened(DATA / "walls")
    rocking = np.array([wall_tests.measured(w) / wall_tests.rocking_strength(w) for w in walls])
    formulas = np.array([wall_tests.measured(w) / min(wall_tests.limits(w)) for w in walls])
    (median, variation), (their_median, theirs) = map(
        wall_tests.median_and_variation, (rocking, formulas)
    )
    assert (len(walls), median) == (114, approx(their_median, abs=0.01))
    assert variation <= theirs
    # The solver lets a strength lag by 0.2 %.
    assert (rocking > 0.997 * formulas).all()


@needs_data
def test_bending_strength_meets_the_44_stone_walls_that_failed_so():
    """The median and variation were computed apart from tierod, from Vanin et al. (2017)."""
    walls = [w for w in wall_tests.unstrengthened(DATA / "walls") if w["Failure type"] == "1.0"]
    ratios = [wall_tests.measured(wall) / wall_tests.limits(wall)[0] for wall in walls]
    assert len(ratios) == 44
    assert wall_tests.median_and_variation(ratios) == approx((1.04, 0.19), abs=0.005)
