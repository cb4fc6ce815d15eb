from math import pi, sqrt

import pytest
from frames import analysed, building
from pytest import approx
from support import CASES, DATA, needs_data, write

import tierod
from tierod.core.errors import InputError

BOX = (CASES / "box_tremuri.txt").read_text(encoding="utf-8")


def importing(path):
    return building([], []) | {"lv3": {"tremuri": str(path)}}


@pytest.mark.parametrize("encoding", ["latin-1", "utf-8", "utf-16"])
def test_an_imported_box_of_cantilevers_meets_the_closed_forms(tmp_path, encoding):
    result = analysed(importing(write(tmp_path / "box.txt", BOX, encoding)))
    flexibility = 27 / (3e6 * 0.4 / 12) + 1.2 * 3 / (4e5 * 0.4)
    axial = 9.81 * 10 / 2
    assert result.frame.weight == approx(8 * axial, rel=1e-3)
    assert result.modes.periods[0] == approx(2 * pi * sqrt(10 * flexibility), rel=0.01)
    pushover = result.cases[0].pushover
    assert pushover.peak_shear == approx(4 * axial / 2 * (1 - axial / 1020) / 3, rel=0.01)
    assert pushover.curve[-1, 0] == approx(0.006 * 3, rel=0.01)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("1 1 11 21 0 1.5 1 3 0.4 1 0", "1 1 11 21 0 1.5", "line 19: this line is cut short"),
        ("2 1 12 22", "2 1 12 99", "line 20: there is no node of wall 1 numbered 99"),
        ("21 10000", "21 heavy", 'line 30: "heavy" is not a number'),
        ("21 10000", "21 -10000", "line 30: a mass is below zero"),
        ("/vincoli", "/other", "no /vincoli"),
        ("/pareti", "/walls", "no TREMURI model"),
        ("11 v v v v v", "11 v v l v v", "line 35: tierod takes only supports that are fixed"),
        ("12 2 1 4 0", "11 2 1 4 0", "line 11: node 11 is given twice"),
        ("/solaio", "/solaio\n2 21 22 23 24 0 1 1 0 1 0", "line 28: a size or a modulus"),
        (" 10000", " 0", "no mass"),
        ("0.004 0.006", "0.004 O.006", 'line 8: "O.006" is not a number'),
    ],
)
def test_a_damaged_model_is_refused_with_its_cause(tmp_path, old, new, message):
    with pytest.raises(InputError, match=message):
        tierod.assess(importing(write(tmp_path / "box.txt", BOX.replace(old, new))))


@needs_data
def test_euc_build_8_imports_runs_and_names_what_is_left_out():
    report = tierod.assess(importing(DATA / "tremuri" / "euc_build_8.txt"))
    # Counted in the file: 19 piers, 8 spandrels and 14 beams.
    assert report["lv3"]["members"] == 41
    assert {case["ended"] for case in report["lv3"]["cases"]} <= {"strength_drop", "storey_failure"}
    assert any("/impostazioni" in warning and "/ad" in warning for warning in report["warnings"])
