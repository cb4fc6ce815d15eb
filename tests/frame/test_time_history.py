from dataclasses import replace
from math import pi

import numpy as np
import pytest
from frames import analysed, block, building, wall
from pytest import approx
from scipy import signal
from support import DATA, needs_data

import tierod
from tierod.building.lv3.linear import Elastic
from tierod.building.lv3.solver import prepare
from tierod.building.lv3.time_history import run_time_history
from tierod.formats.records import read_record
from tierod.hazard.ground_motion import GroundMotion
from tierod.hazard.records import Record, response_spectrum

PIER = building([4], [wall("w", [0, 0], [1, 0])])


def noise(seed, pga):
    values = np.convolve(np.random.default_rng(seed).normal(size=600), np.hanning(7), "same")
    values *= np.hanning(600)
    return Record(values * pga / abs(values).max(), 0.01)


def shaken(keys, x, y=None, refinement=1, vertical_mass=1):
    result = analysed(keys)
    frame = replace(result.frame, vertical_mass=vertical_mass * result.frame.vertical_mass)
    prepared = prepare(frame, Elastic(frame).solve(frame.gravity))
    period = result.modes.periods[0]
    return result, run_time_history(prepared, period, refinement, GroundMotion("", x, y, 1))


def assert_meets_the_spectrum(record):
    result, run = shaken(PIER, record)
    period = result.modes.periods[0]
    sa = response_spectrum(record.acceleration, record.step, period)[0]
    assert (run.ended, run.conditions.max()) == ("record_end", 0)
    assert abs(run.displacements).max() == approx(sa * 9.81 * (period / (2 * pi)) ** 2, rel=0.01)
    assert abs(run.shears).max() == approx(sa * 18 * 0.5 * 2, rel=0.01)


def test_an_elastic_pier_meets_the_spectrum_of_a_made_record():
    assert_meets_the_spectrum(noise(1, 0.01))


@needs_data
def test_an_elastic_pier_meets_the_spectrum_of_a_real_record():
    assert_meets_the_spectrum(read_record(DATA / "records/peer/RSN125_1.AT2").scaled(0.02))


def test_an_elastic_building_under_two_components_meets_modal_superposition():
    x, y = noise(2, 1e-4), noise(3, 1e-4)
    keys = block(1, 1, storeys=2, kind="timber")
    # The modes know neither P-delta nor the vertical masses.
    keys["lv3"]["second_order"] = False
    result, run = shaken(keys, x, y, refinement=4, vertical_mass=0)
    modes, masses = result.modes, result.frame.masses
    ground = 9.81 * np.array(
        [np.interp(run.times, r.times, r.acceleration, right=0) for r in (x, y)]
    )
    top = (masses.values * masses.is_control)[:, None] * masses.directions
    top = (masses.rows @ modes.shapes).T @ top / (top * masses.directions).sum(axis=0)
    first, expected = 2 * pi / modes.periods[0], 0
    for period, factors, at_top in zip(modes.periods, modes.factors, top, strict=True):
        omega = 2 * pi / period
        # Rayleigh's damping, 5 % at the first frequency and at a third of it.
        ratio = 0.05 * (first / omega + 3 * omega / first) / 4
        oscillator = ([-1], [1, 2 * ratio * omega, omega**2])
        expected += np.outer(signal.lsim(oscillator, factors @ ground, run.times)[1], at_top)
    assert abs(run.displacements - expected).max() < 0.02 * abs(expected).max()


def test_a_strong_record_is_held_to_the_piers_strength_and_fails_it():
    result, run = shaken(PIER | {"lv3": PIER["lv3"] | {"panel": "bilinear"}}, noise(1, 1.5))
    assert run.ended == "storey_failure"
    assert abs(run.shears).max() == approx(result.cases[0].pushover.peak_shear, rel=0.01)
    assert run.peak_drift == approx(0.01, rel=0.1)


def test_a_pier_that_has_rocked_comes_back_to_rest_where_it_stood():
    record = noise(1, 0.3)
    result, run = shaken(PIER, Record(np.append(record.acceleration, np.zeros(600)), 0.01))
    sways = abs(run.displacements[:, 0])
    opens_at = 1 / 6 / 4 * 9.81 * (result.modes.periods[0] / (2 * pi)) ** 2
    assert run.ended == "record_end"
    assert sways.max() > 10 * opens_at
    assert sways[-1] < 1e-3 * sways.max()
    assert run.wall_sways == {"w": approx(sways.max())}


def test_a_building_file_is_shaken_by_its_records(tmp_path):
    np.savetxt(tmp_path / "r.txt", noise(4, 0.25).acceleration)
    record = {"x": str(tmp_path / "r.txt"), "y": str(tmp_path / "r.txt"), "units": "g", "dt": 0.01}
    keys = block(1, 1, storeys=2) | {"records": [record | {"scale": 0.2}, record]}
    keys["lv3"]["time_history"] = True
    lv3 = tierod.assess(keys)["lv3"]
    weak, strong = lv3["time_history"]
    assert weak["ended"] == strong["ended"] == "record_end"
    sways = {wall["name"]: wall["peak_displacement"] for wall in strong["walls"]}
    # The box is symmetric and its floors rigid, so each wall goes as the top floor does.
    assert sways == approx(
        dict(zip(("x0", "x1", "y0", "y1"), np.repeat(strong["peak_displacement"], 2), strict=True)),
        rel=0.1,
    )
    assert strong["peak_shear"][0] < 4 * weak["peak_shear"][0]
    assert max(strong["peak_shear"]) < 1.15 * max(case["peak_shear"] for case in lv3["cases"])


def test_a_time_history_without_records_is_refused():
    with pytest.raises(tierod.InputError, match="records"):
        tierod.assess({**PIER, "lv3": PIER["lv3"] | {"time_history": True}})
